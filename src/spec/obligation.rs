//! What a claim waits for, in the one form that all claims about endless runs share.

use super::evidence;
use crate::model::{
    Check, ClockId, ClockTest, Condition, EventId, Extreme, Liveness, Measure, Model, Place, Quantifier, Quantity,
    Subject,
};

/// A run breaks it by meeting the trigger, and then leaving it unmet.
#[derive(Clone, Debug)]
pub struct Obligation {
    pub trigger: Trigger,
    /// Holds at every moment from the trigger on: up to the deadline, or else for ever.
    pub unmet: Condition,
    pub deadline: Option<i64>,
    /// Holds at arbitrarily late times.
    pub recurring: Condition,
}

#[derive(Clone, Debug)]
pub enum Trigger {
    Start,
    State(Condition),
    Event(Vec<EventId>, Condition),
}

impl Obligation {
    /// Every run that meets the trigger breaks this one.
    pub fn after(trigger: Trigger) -> Obligation {
        Obligation { trigger, unmet: Condition::TRUE, deadline: None, recurring: Condition::TRUE }
    }

    /// The obligation of a check that is judged on endless runs.
    pub fn of_claim(model: &Model, check: &Check) -> Option<Obligation> {
        let awaiting = |trigger, response: &Condition, deadline| Obligation {
            unmet: response.clone().negated(),
            deadline,
            ..Obligation::after(trigger)
        };
        match &check.subject {
            Subject::Runs(Liveness::Response { trigger, response, deadline }) => {
                Some(awaiting(trigger.clone().map_or(Trigger::Start, Trigger::State), response, *deadline))
            }
            Subject::Paths { trigger, response } => {
                Some(awaiting(trigger.clone().map_or(Trigger::Start, Trigger::State), response, None))
            }
            Subject::Runs(Liveness::Recurrence(condition)) => {
                Some(awaiting(Trigger::State(Condition::TRUE), condition, None))
            }
            Subject::Runs(Liveness::Persistence(condition)) => {
                Some(Obligation { recurring: condition.clone().negated(), ..Obligation::after(Trigger::Start) })
            }
            Subject::Events(events, condition) => {
                let sought = sought(check, condition);
                evidence::is_lacking(model, &sought).then(|| Obligation::after(Trigger::Event(events.clone(), sought)))
            }
            Subject::States(_) | Subject::Automaton(_) | Subject::Zeno | Subject::Bound(_) | Subject::Refused(_) => {
                None
            }
        }
    }

    /// For a deadline or a longest wait on events: the occurrences that would break it if time passed, since an
    /// event that they wait for never comes.
    pub fn of_deadline(model: &Model, check: &Check) -> Option<Obligation> {
        let (events, condition, read) = match &check.subject {
            Subject::Events(events, condition) => {
                let mut read = Vec::new();
                condition.for_each_clock(&mut |place| read.push(place.first));
                (events, sought(check, condition), read)
            }
            Subject::Bound(Measure {
                extreme: Extreme::Max,
                quantity: Quantity::Clock { clock, negated: true },
                events: Some(events),
                condition,
                ..
            }) => (events, condition.clone(), vec![*clock]),
            _ => return None,
        };
        let never_comes = |clock: ClockId| ClockTest::stopped(Place::fixed(clock), check.span).into();
        let awaited = Condition::any(read.into_iter().filter(|&clock| model.is_prophecy(clock)).map(never_comes));
        (awaited != Condition::FALSE)
            .then(|| Obligation::after(Trigger::Event(events.clone(), Condition::all([awaited, condition]))))
    }
}

/// What proves a `reach`, or refutes a `never` or an `always`.
pub fn sought(check: &Check, condition: &Condition) -> Condition {
    if check.quantifier == Quantifier::Always { condition.clone().negated() } else { condition.clone() }
}
