//! The sentences about UPPAAL's maximal paths, which say what kind of path was found.

use super::endless::{quoted, repetition};
use super::{locations, number};
use crate::api::narrate::{Moment, Narrator};
use crate::api::report::{Repetition, Run};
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
    let (Some(cycle), Some(Repetition { period, .. })) = (&narrator.problem.cycle, &run.repetition) else {
        let place = locations(run);
        return format!(
            "{finding}; it ends in a timelock, with {place}: no step is possible, and time cannot go on. UPPAAL counts \
             such a path."
        );
    };
    let remark = match period.as_deref() {
        _ if cycle.kind.takes_time() => "",
        Some("0") => " UPPAAL counts such a Zeno path, which takes infinitely many steps in bounded time.",
        Some(_) => "",
        None => " UPPAAL counts it even if it is a Zeno path, whose delays add up to a bounded time.",
    };
    format!("{finding}; {}.{remark}", repetition(run))
}
