//! What is true or false at the moment that decides a check.

use super::summary::{brief, list};
use super::values::{cell, clock_value, integers_read};
use crate::model::{Condition, Model};
use crate::run::{Snapshot, Standstill};

/// Says which tests give the condition this truth value, with the values that they read.
pub fn finding(
    model: &Model,
    condition: &Condition,
    truth: bool,
    state: &Snapshot,
    standstill: Option<&Standstill>,
) -> Option<String> {
    let (mut tests, stuck) = (Vec::new(), |kind| standstill.is_some_and(|it| it.is(kind)));
    decisive_tests(condition, truth, &|part| state.satisfies(part, &stuck), &mut tests);
    let (mut clauses, mut values) = (Vec::new(), Vec::new());
    let is_stuck = |&(test, truth): &(&Condition, bool)| truth && matches!(test, Condition::Stuck(..));
    clauses.extend(tests.iter().any(is_stuck).then(|| "the run is stuck".to_owned()));
    tests.retain(|test| !is_stuck(test));
    for truth in [true, false] {
        let tests = tests.iter().filter(|&&(_, own)| own == truth);
        let texts: Vec<_> = tests.map(|(test, _)| format!("`{}`", brief(model, test))).collect();
        if !texts.is_empty() {
            let verb = if texts.len() == 1 { "is" } else { "are" };
            clauses.push(format!("{} {verb} {truth}", list(texts, "and")));
        }
    }
    for (test, _) in tests {
        let mut read = integers_read(model, test, state);
        test.for_each_clock(&mut |place| read.extend(cell(place, state).map(|id| clock_value(model, id, state))));
        for value in read {
            if !values.contains(&value) && clauses.iter().all(|clause| !clause.contains(&value)) {
                values.push(value);
            }
        }
    }
    let values = if values.is_empty() { String::new() } else { format!(", as {}", list(values, "and")) };
    (!clauses.is_empty()).then(|| clauses.join(" and ") + &values)
}

/// Where one part settles a conjunction or a disjunction, the others are left out.
fn decisive_tests<'a>(
    condition: &'a Condition,
    truth: bool,
    evaluate: &dyn Fn(&Condition) -> Option<bool>,
    tests: &mut Vec<(&'a Condition, bool)>,
) {
    match condition {
        Condition::Constant(_) => {}
        Condition::Not(inner) => decisive_tests(inner, !truth, evaluate, tests),
        Condition::All(parts) | Condition::Any(parts) => {
            let needed = if matches!(condition, Condition::All(_)) == truth { parts.len() } else { 1 };
            for part in parts.iter().filter(|part| evaluate(part) == Some(truth)).take(needed) {
                decisive_tests(part, truth, evaluate, tests);
            }
        }
        test => tests.push((test, truth)),
    }
}
