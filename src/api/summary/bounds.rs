//! The sentences about a `max` or a `min`.

use super::endless::quoted;
use super::{events, number, when};
use crate::api::narrate::Narrator;
use crate::api::report::Run;
use crate::api::solver::Found;
use crate::model::{Condition, Extreme, Measure, Model, Quantity, Time};
use crate::run::Value;

fn quantity(model: &Model, measure: &Measure) -> String {
    let printer = model.printer();
    match measure.quantity {
        Quantity::Integer(ref term) => format!("`{}`", printer.term(term)),
        Quantity::Clock { clock, negated: false } => format!("`{}`", printer.clock(clock)),
        Quantity::Clock { clock, negated: true } => format!("`{}`", printer.time(&Time::clock(clock).negated())),
        Quantity::Time => "the time".into(),
    }
}

/// Where the quantity is measured, as ` at `a` where `C``.
fn occasion(model: &Model, measure: &Measure) -> String {
    let at = measure.events.as_ref().map(|on| format!(" at {}", events(model, on)));
    let when = (measure.condition != Condition::TRUE).then(|| format!(" when {}", quoted(model, &measure.condition)));
    at.unwrap_or_default() + &when.unwrap_or_default()
}

pub(super) fn no_value(model: &Model, measure: &Measure) -> String {
    let condition = quoted(model, &measure.condition);
    let reason = match (&measure.events, measure.condition == Condition::TRUE) {
        (None, true) => "no run may end anywhere".into(),
        (None, false) => format!("no run gets to {condition}"),
        (Some(on), true) => format!("{} never happens", events(model, on)),
        (Some(on), false) => format!("{} never happens when {condition}", events(model, on)),
    };
    format!("There is nothing to measure: {reason}.")
}

pub fn bound(
    measure: &Measure,
    narrator: &Narrator,
    (value, attained): (Value, bool),
    found: &Found,
    run: &Run,
) -> String {
    let model = narrator.model();
    let subject = quantity(model, measure) + &occasion(model, measure);
    let (sample, is_max) = (narrator.quantity(measure, &found.witness), measure.extreme == Extreme::Max);
    let [extreme, side, limit] = if is_max { ["greatest", "below", "upper"] } else { ["least", "above", "lower"] };
    let shown = number(sample);
    let how = match measure.quantity {
        _ if found.query.is_pump() => {
            format!("The run shown gets to {shown}, and can repeat a loop as often as it likes")
        }
        Quantity::Clock { .. } if sample.finite().is_none() && measure.events.is_some() => {
            "On the run shown, what it measures is missing altogether".into()
        }
        _ if sample.finite().is_none() => "On the run shown it is undefined".into(),
        _ => format!("The run shown gets to {shown}, and can take as long as it likes"),
    };
    match value {
        Value::Finite(_) if attained && matches!(measure.quantity, Quantity::Time) => {
            format!("The {} time{} is {shown}.", if is_max { "latest" } else { "earliest" }, occasion(model, measure))
        }
        Value::Finite(_) if attained && measure.events.is_some() => {
            format!("The {extreme} value of {subject} is {shown}.")
        }
        Value::Finite(_) if attained => format!("The {extreme} value of {subject} is {shown}, reached {}.", when(run)),
        Value::Finite(_) => format!(
            "The value of {subject} stays {side} {}, but comes as near to it as one likes. The run shown gets to {shown}.",
            number(value)
        ),
        _ if (value == Value::Infinity) == is_max => format!("There is no {limit} bound on {subject}. {how}."),
        _ => format!("The value of {subject} is always {}.", number(value)),
    }
}
