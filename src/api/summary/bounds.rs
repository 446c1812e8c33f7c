//! The sentences about a `max` or a `min`.

use super::endless::quoted;
use super::{events, number, when};
use crate::api::narrate::Narrator;
use crate::api::report::Run;
use crate::api::solver::Found;
use crate::model::{Condition, Extreme, Measure, Model, Quantity, Time};
use crate::run::Value;

/// The quantity, and where it is measured.
fn subject(model: &Model, measure: &Measure) -> String {
    let (printer, is_time) = (model.printer(), matches!(measure.quantity, Quantity::Time));
    let mut subject = match measure.quantity {
        Quantity::Integer(ref term) => format!("value of `{}`", printer.term(term)),
        Quantity::Clock { clock, negated: false } => format!("value of `{}`", printer.clock(clock)),
        Quantity::Clock { clock, negated: true } => {
            format!("value of `{}`", printer.time(&Time::clock(clock).negated()))
        }
        Quantity::Time => "time".into(),
    };
    if let Some(on) = &measure.events {
        subject += &format!(" {} {}", if is_time { "of" } else { "at" }, events(model, on));
    }
    if measure.condition != Condition::TRUE {
        let word = if is_time && measure.events.is_none() { "at which" } else { "while" };
        subject += &format!(" {word} {} holds", quoted(model, &measure.condition));
    }
    subject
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
    let (subject, is_max) = (subject(narrator.model(), measure), measure.extreme == Extreme::Max);
    let (sample, is_time) = (narrator.quantity(measure, &found.witness), matches!(measure.quantity, Quantity::Time));
    let [extreme, moment, side, limit] =
        if is_max { ["greatest", "latest", "below", "upper"] } else { ["least", "earliest", "above", "lower"] };
    let (bound, shown) = (number(value), number(sample));
    match value {
        Value::Finite(_) if !attained => format!(
            "The {subject} stays {side} {bound}, but comes as near to it as one likes. The run shown gets to {shown}."
        ),
        Value::Finite(_) if is_time => format!("The {moment} {subject} is {bound}."),
        Value::Finite(_) if measure.events.is_some() => format!("The {extreme} {subject} is {bound}."),
        Value::Finite(_) => format!("The {extreme} {subject} is {bound}, reached {}.", when(run)),
        _ if (value == Value::Infinity) != is_max => format!("The {subject} is always {bound}."),
        _ => {
            let how = match sample {
                Value::Finite(_) if found.query.is_pump() => {
                    format!("gets to {shown}, and could repeat a loop any number of times")
                }
                Value::Finite(_) => format!("gets to {shown}, and the same steps allow any value beyond"),
                _ => format!("has the value {shown}"),
            };
            format!("The {subject} has no {limit} bound. The run shown {how}.")
        }
    }
}
