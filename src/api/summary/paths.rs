//! The sentences about UPPAAL's maximal paths, which say what kind of path was found.

use super::endless::{quoted, repetition};
use super::{locations, number};
use crate::api::narrate::{Moment, Narrator};
use crate::api::report::Run;
use crate::model::{Condition, Model, Quantifier};
use crate::run::Value;
use crate::small_module::assume_full;

pub(super) fn none(model: &Model, quantifier: Quantifier, trigger: Option<&Condition>, response: &Condition) -> String {
    assume_full();
    match trigger {
        Some(trigger) => {
            format!("on every path, {} is followed by {}", quoted(model, trigger), quoted(model, response))
        }
        None if quantifier == Quantifier::Reach => {
            format!("no path has {} all along", quoted(model, &response.clone().negated()))
        }
        None => format!("every path gets to {}", quoted(model, response)),
    }
}

pub(super) fn found(
    narrator: &Narrator,
    quantifier: Quantifier,
    trigger: Option<&Condition>,
    response: &Condition,
    moment: &Moment,
    run: &Run,
) -> String {
    assume_full();
    let quoted = |condition: &Condition| quoted(narrator.model(), condition);
    let finding = match trigger {
        Some(trigger) => {
            let time = number(Value::Finite(moment.time));
            format!("Fails: {} holds at time {time}, and {} never follows", quoted(trigger), quoted(response))
        }
        None if quantifier == Quantifier::Reach => {
            format!("Holds: a path has {} all along", quoted(&response.clone().negated()))
        }
        None => format!("Fails: a path never gets to {}", quoted(response)),
    };
    match &narrator.problem.cycle {
        None => format!(
            "{finding}; it ends in a timelock, with {}: no step is possible, and time cannot go on. UPPAAL counts such a path.",
            locations(run)
        ),
        Some(cycle) if cycle.kind.takes_time() => format!("{finding}; {}.", repetition(run)),
        Some(_) => format!(
            "{finding}; {}. UPPAAL counts such a Zeno path, which takes infinitely many steps in bounded time.",
            repetition(run)
        ),
    }
}
