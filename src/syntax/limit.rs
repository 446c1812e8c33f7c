//! Refusals that name a limit, worded alike in both languages.

use crate::model::{Condition, Diagnostic, Model, Span, limits};

const REFUSAL: &str = "this passes the limit of";

/// The most of something that a model may have.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    /// What is counted, in the plural.
    pub what: &'static str,
}

impl Limit {
    pub const NESTING: Limit = Limit { most: limits::NESTING, what: "levels of nesting" };
    pub const CLOCKS: Limit = Limit { most: limits::CLOCKS, what: "clocks" };
    pub const INTEGERS: Limit = Limit { most: limits::INTEGERS, what: "integer variables" };
    pub const LOCALS: Limit = Limit { most: limits::LOCALS, what: "local variables on one edge" };
    pub const PROCESSES: Limit = Limit { most: limits::PROCESSES, what: "processes" };
    pub const EVENTS: Limit = Limit { most: limits::EVENTS, what: "events" };
    pub const LOCATIONS: Limit = Limit { most: limits::LOCATIONS, what: "locations" };
    pub const EDGES: Limit = Limit { most: limits::EDGES, what: "edges" };
    pub const SYNC_PARTS: Limit = Limit { most: limits::SYNC_PARTS, what: "parts of synchronisations" };
    pub const INITIAL_STATES: Limit = Limit { most: limits::INITIAL_STATES, what: "combinations of initial locations" };

    pub const ALL_LOCALS: Limit = Limit { most: 1_000_000, what: "local variables on all edges together" };
    /// Bounds the memory of trees and compiled guards, which are far larger than their text.
    pub const TOKENS: Limit = Limit { most: 3_000_000, what: "names, numbers and signs in a file" };
    /// Each cell of an array repeats its name.
    pub const NAME: Limit = Limit { most: 256, what: "bytes in a name" };

    /// Refuses a count past the limit. Call it before allocating, with a count that saturates.
    pub fn check(self, count: usize, span: Span) -> Result<(), Diagnostic> {
        if count <= self.most { Ok(()) } else { Err(self.refusal(span)) }
    }

    #[cold]
    pub fn refusal(self, span: Span) -> Diagnostic {
        Diagnostic::error(span, format!("{REFUSAL} {} {}", self.most, self.what))
    }

    pub fn is_refusal(diagnostic: &Diagnostic) -> bool {
        diagnostic.message.starts_with(REFUSAL)
    }
}

/// To keep alternatives apart, a test may be compiled once more for each `and` or `or` around it.
pub fn check_nested_tests(model: &Model) -> Result<(), Diagnostic> {
    const LIMIT: Limit = Limit { most: 2_000_000, what: "tests in nested conditions, counted once for each level" };
    let (mut count, mut outcome) = (0, Ok(()));
    let mut visit = |condition: &Condition| {
        let mut first_test = None;
        condition.for_each_clock_test(&mut |test| first_test = first_test.or(Some(test.span)));
        if let (Some(span), Ok(())) = (first_test, &outcome) {
            count += nested_tests(condition, 0);
            outcome = LIMIT.check(count, span);
        }
    };
    model.for_each_condition(&mut visit);
    model.checks.iter().for_each(|check| check.for_each_condition(&mut visit));
    outcome
}

fn nested_tests(condition: &Condition, depth: usize) -> usize {
    match condition {
        Condition::Not(inner) => nested_tests(inner, depth),
        Condition::All(parts) | Condition::Any(parts) => parts.iter().map(|part| nested_tests(part, depth + 1)).sum(),
        _ => depth.saturating_sub(1),
    }
}

/// The value of a run of decimal digits.
pub fn constant(digits: &str, span: Span) -> Result<i64, Diagnostic> {
    let value = digits.parse().ok().filter(|&value| value <= limits::CONSTANT);
    value.ok_or_else(|| Diagnostic::error(span, "this number passes the limit of 10^15 on constants"))
}
