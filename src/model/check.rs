//! The claims that a model makes about itself, and the bounds that it asks for.

use super::{ClockId, ClockKind, Condition, Diagnostic, EventId, Model, Process, Span, Term};

#[derive(Clone, Debug)]
pub struct Check {
    /// As given, or else the text of the claim.
    pub name: String,
    /// Its place among UPPAAL's queries, from 1. One query may give several checks.
    pub number: Option<usize>,
    /// `Always` for [`Subject::Runs`], and `Reach` for [`Subject::Bound`].
    pub quantifier: Quantifier,
    pub subject: Subject,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Reach,
    Never,
    Always,
}

#[derive(Clone, Debug)]
pub enum Subject {
    /// The states in which a run may end.
    States(Condition),
    /// The occurrences of these events, where the condition is read like a leading guard.
    Events(Vec<EventId>, Condition),
    /// The words of the model. The automaton's edges have the role [`Role::Plain`](super::Role::Plain).
    Automaton(Process),
    /// The runs that take infinite time.
    Runs(Liveness),
    /// The paths that take infinitely many steps in bounded time.
    Zeno,
    Bound(Measure),
    /// UPPAAL's `trigger --> response`, or with no trigger, `A<> response`, under `Always`. Under `Reach` it looks for
    /// what refutes that, as `E[] not response` does. Unlike [`Subject::Runs`] it is about all maximal paths, so Zeno
    /// paths count, and those that end in a timelock. Its conditions do not ask whether a state is stuck.
    Paths {
        trigger: Option<Condition>,
        response: Condition,
    },
    /// A query that has no answer, for this reason. It spoils no other.
    Refused(Diagnostic),
}

/// A claim about a run that takes infinite time. Its conditions do not ask whether a state is stuck.
#[derive(Clone, Debug)]
pub enum Liveness {
    /// `trigger leads to response`, or with no trigger, `eventually response`. A deadline is at least 0.
    Response { trigger: Option<Condition>, response: Condition, deadline: Option<i64> },
    /// `always eventually`
    Recurrence(Condition),
    /// `eventually always`
    Persistence(Condition),
}

/// `max on events: quantity when condition`
#[derive(Clone, Debug)]
pub struct Measure {
    pub extreme: Extreme,
    pub quantity: Quantity,
    /// The text of the quantity.
    pub span: Span,
    /// `None` if it is measured in states.
    pub events: Option<Vec<EventId>>,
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
    /// With the paper's sign, unless it is `negated` as in `until(a)`.
    Clock {
        clock: ClockId,
        negated: bool,
    },
    /// The time since the start.
    Time,
}

impl Measure {
    /// Whether the extreme is sought in the direction in which the quantity may have no bound.
    pub fn may_be_unbounded(&self, model: &Model) -> bool {
        let is_nonnegative = match self.quantity {
            Quantity::Integer(_) => return false,
            Quantity::Clock { clock, negated } => negated == (model.clocks[clock].kind == ClockKind::Future),
            Quantity::Time => true,
        };
        is_nonnegative == (self.extreme == Extreme::Max)
    }

    /// Whether more laps of a cycle can drive it further. In a state, a future clock measures time beyond the end of
    /// the run, which no lap adds to.
    pub fn may_be_pumped(&self, model: &Model) -> bool {
        let is_future =
            matches!(self.quantity, Quantity::Clock { clock, .. } if model.clocks[clock].kind == ClockKind::Future);
        self.may_be_unbounded(model) && (self.events.is_some() || !is_future)
    }
}

impl Check {
    /// Whether the check holds if the run that it looks for exists. A bound neither holds nor fails.
    pub fn holds_if_found(&self) -> Option<bool> {
        (!matches!(self.subject, Subject::Bound(_) | Subject::Refused(_)))
            .then_some(self.quantifier == Quantifier::Reach)
    }

    /// The events that follow its `on`.
    pub fn events(&self) -> Option<&[EventId]> {
        match &self.subject {
            Subject::Events(events, _) => Some(events),
            Subject::Bound(measure) => measure.events.as_deref(),
            Subject::States(_) | Subject::Automaton(_) | Subject::Runs(_) | Subject::Zeno => None,
            Subject::Paths { .. } | Subject::Refused(_) => None,
        }
    }

    /// The states that it speaks of: `A` in `A leads to B` and in `always A implies B`.
    pub fn premise(&self) -> Option<&Condition> {
        match &self.subject {
            Subject::Runs(Liveness::Response { trigger, .. }) | Subject::Paths { trigger, .. } => trigger.as_ref(),
            Subject::States(Condition::Any(parts)) if self.quantifier == Quantifier::Always => match parts.first() {
                // That no deadlock is reached is what `deadlock implies done` hopes for.
                Some(Condition::Not(premise)) if premise.mention_of_stuck().is_none() => Some(premise),
                _ => None,
            },
            _ => None,
        }
    }

    /// Visits the conditions that it tests, those of its automaton included.
    pub fn for_each_condition<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        match &self.subject {
            Subject::States(condition)
            | Subject::Events(_, condition)
            | Subject::Runs(Liveness::Recurrence(condition) | Liveness::Persistence(condition))
            | Subject::Bound(Measure { condition, .. }) => visit(condition),
            Subject::Runs(Liveness::Response { trigger, response, .. }) | Subject::Paths { trigger, response } => {
                trigger.iter().chain([response]).for_each(visit);
            }
            Subject::Automaton(automaton) => automaton.for_each_condition(visit),
            Subject::Zeno | Subject::Refused(_) => {}
        }
    }
}
