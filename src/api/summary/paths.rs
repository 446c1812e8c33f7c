//! The sentences about UPPAAL's maximal paths, which say what kind of path was found.

use super::endless::{quoted, repetition};
use super::number;
use crate::api::narrate::{Moment, Narrator};
use crate::api::report::{PathKind, Run};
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
            format!("on no path does {} stay true to the end", quoted(model, &response.clone().negated()))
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
    path: Option<PathKind>,
) -> String {
    assume_full();
    let quoted = |condition: &Condition| quoted(narrator.model(), condition);
    let finding = match trigger {
        Some(trigger) => {
            let time = number(Value::Finite(moment.time));
            format!("Fails: {} holds at time {time}, and {} never follows", quoted(trigger), quoted(response))
        }
        None if quantifier == Quantifier::Reach => {
            format!("Holds: on some path, {} is true all along", quoted(&response.clone().negated()))
        }
        None => format!("Fails: a path never gets to {}", quoted(response)),
    };
    if let Some(stuck) = &run.stuck {
        return format!("{finding}; it ends in a timelock, where {}", stuck.summary);
    }
    let remark = match run.repetition.as_ref().and_then(|it| it.period.as_ref()) {
        _ if path != Some(PathKind::Zeno) => "",
        Some(_) => " UPPAAL counts such a Zeno path.",
        None => " UPPAAL counts it even if it is a Zeno path, whose delays add up to a finite time.",
    };
    format!("{finding}; {}.{remark}", repetition(run))
}
