//! A question about a model.

use super::{Comparison, Condition, Model, Process, Summand, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Reach,
    Never,
    Always,
}

#[derive(Clone, Debug)]
pub enum Subject {
    /// In the TChecker family this is a conjunction of locations, asked for by their labels.
    States(Condition),
    Events(Vec<usize>, Condition),
    Automaton(Process),
    /// Locations, asked for by their labels, that a run with infinitely many steps must each show infinitely often.
    Cycle {
        places: Vec<Condition>,
        zeno: bool,
    },
    Runs(Liveness),
    /// Written like `Events`, but what is sought needs an infinite `until`, which only an endless run can show.
    EndlessEvents(Vec<usize>, Condition),
    Zeno,
    /// UPPAAL's `trigger --> response` and `A<> response` or, with `Reach`, `E[] not response`.
    Paths {
        trigger: Option<Condition>,
        response: Condition,
    },
    Bound(Measure),
}

#[derive(Clone, Debug)]
pub enum Liveness {
    /// `trigger leads to response` or, with no trigger, `eventually response`.
    Response { trigger: Option<Condition>, response: Condition, deadline: Option<i64> },
    /// `always eventually`
    Recurrence(Condition),
    /// `eventually always`
    Persistence(Condition),
}

#[derive(Clone, Debug)]
pub struct Measure {
    pub extreme: Extreme,
    pub quantity: Quantity,
    /// Empty if it is measured in states.
    pub events: Vec<usize>,
    /// It reads no `until` of an event.
    pub condition: Condition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    Max,
    Min,
}

#[derive(Clone, Debug)]
pub enum Quantity {
    Integer(Term),
    /// With the paper's sign: `until(t)` is negated.
    Clock {
        clock: usize,
        negated: bool,
    },
}

/// A model and one claim about it.
#[derive(Clone, Debug)]
pub struct Case {
    pub model: Model,
    pub quantifier: Quantifier,
    pub subject: Subject,
}

impl Case {
    pub fn reach(model: Model, target: Condition) -> Case {
        Case { model, quantifier: Quantifier::Reach, subject: Subject::States(target) }
    }

    /// Those of the claim.
    pub fn conditions(&self) -> Vec<&Condition> {
        match &self.subject {
            Subject::States(condition)
            | Subject::Events(_, condition)
            | Subject::EndlessEvents(_, condition)
            | Subject::Runs(Liveness::Recurrence(condition) | Liveness::Persistence(condition))
            | Subject::Bound(Measure { condition, .. }) => vec![condition],
            Subject::Runs(Liveness::Response { trigger, response, .. }) | Subject::Paths { trigger, response } => {
                [response].into_iter().chain(trigger).collect()
            }
            Subject::Automaton(automaton) => automaton.conditions().collect(),
            Subject::Cycle { places, .. } => places.iter().collect(),
            Subject::Zeno => Vec::new(),
        }
    }

    pub fn claim_reads(&self, clock: usize) -> bool {
        self.conditions().iter().any(|condition| condition.reads(clock))
    }

    /// Whether the run that decides the claim satisfies its subject, or violates it.
    pub fn sought_truth(&self) -> bool {
        self.quantifier != Quantifier::Always
    }

    /// The run that it looks for goes on for ever.
    pub fn is_endless(&self) -> bool {
        matches!(self.subject, Subject::Cycle { .. } | Subject::Runs(_) | Subject::EndlessEvents(..) | Subject::Zeno)
    }

    /// The question is put by labels, and not by a check.
    pub fn asks_for_labels(&self) -> bool {
        self.model.dialect.is_tck() && matches!(self.subject, Subject::States(_) | Subject::Cycle { .. })
    }

    /// The `holds` of the answer, given whether the sought run exists.
    pub fn holds(&self, found: bool) -> Option<bool> {
        let is_claim = !self.asks_for_labels() && !matches!(self.subject, Subject::Bound(_));
        is_claim.then_some(found == (self.quantifier == Quantifier::Reach))
    }
}

impl Measure {
    /// The search for a finite run on which the condition holds and, if a limit is given, the quantity passes it.
    pub fn search(&self, model: &Model, limit: Option<(Comparison, i64)>) -> Case {
        let passes = limit.map(|(comparison, value)| match &self.quantity {
            Quantity::Integer(term) => Condition::Integers(term.clone(), comparison, Term::Constant(value)),
            &Quantity::Clock { clock, negated } => {
                let quantity = Summand { negated, ..Summand::clock(clock) };
                Condition::Clocks(vec![quantity], comparison, vec![Summand::constant(value)])
            }
        });
        let sought = self.condition.clone().and(passes.unwrap_or_default());
        let subject =
            if self.events.is_empty() { Subject::States(sought) } else { Subject::Events(self.events.clone(), sought) };
        Case { model: model.clone(), quantifier: Quantifier::Reach, subject }
    }
}
