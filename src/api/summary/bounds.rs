//! The sentences about a `max` or a `min`.

use super::endless::quoted;
use super::{events, number, when};
use crate::api::narrate::Narrator;
use crate::api::report::Run;
use crate::api::solver::Found;
use crate::model::{Condition, Extreme, Measure, Model, Purpose, Quantity, Time};
use crate::run::Value;

/// The start of a sentence, which says where the quantity is measured.
fn opening(model: &Model, measure: &Measure) -> String {
    let condition = (measure.condition != Condition::TRUE).then(|| quoted(model, &measure.condition));
    match (measure.events.as_ref().map(|on| events(model, on)), condition) {
        (None, None) => "The".into(),
        (None, Some(condition)) => format!("Where {condition} holds, the"),
        (Some(on), None) => format!("At {on}, the"),
        (Some(on), Some(condition)) => format!("At {on} with {condition}, the"),
    }
}

fn subject(model: &Model, measure: &Measure) -> String {
    let printer = model.printer();
    let text = match measure.quantity {
        Quantity::Integer(ref term) => printer.term(term),
        Quantity::Clock { clock, negated: false } => printer.clock(clock),
        Quantity::Clock { clock, negated: true } => printer.time(&Time::clock(clock).negated()),
        Quantity::Time => return "time".into(),
    };
    format!("value of `{text}`")
}

/// `max on a: until(b)` and its `min`, in plain words.
fn wait(model: &Model, measure: &Measure) -> Option<String> {
    let Quantity::Clock { clock, negated: true } = measure.quantity else { return None };
    let Purpose::Event(awaited) = model.clocks[clock].purpose else { return None };
    let on = measure.events.as_ref().filter(|_| measure.condition == Condition::TRUE && model.is_prophecy(clock))?;
    Some(format!("wait from {} to the next {}", events(model, on), events(model, &[awaited])))
}

pub(super) fn no_value(model: &Model, measure: &Measure) -> String {
    let condition = quoted(model, &measure.condition);
    let reason = match (&measure.events, measure.condition == Condition::TRUE) {
        (None, true) => "the model has no run".into(),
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
    let (subject, is_max) = (subject(narrator.model(), measure), measure.extreme == Extreme::Max);
    let (sample, is_time) = (narrator.quantity(measure, &found.witness), matches!(measure.quantity, Quantity::Time));
    let [extreme, moment, side, limit] =
        if is_max { ["greatest", "latest", "below", "upper"] } else { ["least", "earliest", "above", "lower"] };
    let (the, bound, shown) = (opening(narrator.model(), measure), number(value), number(sample));
    let (the, subject, extreme) = match wait(narrator.model(), measure) {
        Some(wait) => ("The".to_owned(), wait, if is_max { "longest" } else { "shortest" }),
        None => (the, subject, extreme),
    };
    match value {
        Value::Finite(_) if !attained => format!(
            "{the} {subject} stays {side} {bound}, but can get arbitrarily close to it. The run shown gets to {shown}."
        ),
        Value::Finite(_) if is_time => format!("{the} {moment} {subject} is {bound}."),
        Value::Finite(_) if measure.events.is_some() => format!("{the} {extreme} {subject} is {bound}."),
        Value::Finite(_) => format!("{the} {extreme} {subject} is {bound}, reached {}.", when(run)),
        _ if (value == Value::Infinity) != is_max => format!("{the} {subject} is always {bound}."),
        _ => {
            let how = match sample {
                Value::Finite(_) if found.query.is_pump() => {
                    format!("gets to {shown}, and can repeat a loop to get as far as you like")
                }
                Value::Finite(_) => format!("gets to {shown}, and with other delays it gets as far as you like"),
                _ => format!("has the value {shown}"),
            };
            format!("{the} {subject} has no {limit} bound. The run shown {how}.")
        }
    }
}
