//! The sentences about endless runs.

use super::{brief, labels, locations, number};
use crate::api::narrate::Moment;
use crate::api::report::{Repetition, Run};
use crate::model::{Condition, Liveness, Model};
use crate::run::{LAPS_SHOWN, Value};

pub(super) fn quoted(model: &Model, condition: &Condition) -> String {
    format!("`{}`", brief(model, condition))
}

fn within(deadline: Option<i64>) -> String {
    deadline.map_or(String::new(), |deadline| format!(" within {deadline}"))
}

pub(super) fn holds(model: &Model, claim: &Liveness) -> String {
    let quoted = |condition| quoted(model, condition);
    match claim {
        Liveness::Response { trigger: None, response, deadline } => {
            format!("every run gets to {}{}", quoted(response), within(*deadline))
        }
        Liveness::Response { trigger: Some(trigger), response, deadline } => {
            format!("on every run, {} is followed by {}{}", quoted(trigger), quoted(response), within(*deadline))
        }
        Liveness::Recurrence(condition) => format!("on every run, {} holds again and again", quoted(condition)),
        Liveness::Persistence(condition) => format!("on every run, {} stays true from some time on", quoted(condition)),
    }
}

pub(super) fn fails(model: &Model, claim: &Liveness, moment: &Moment) -> String {
    let (quoted, time) = (|condition| quoted(model, condition), number(Value::Finite(moment.time)));
    match claim {
        Liveness::Response { trigger: None, response, deadline: None } => {
            format!("a run never gets to {}", quoted(response))
        }
        Liveness::Response { trigger: None, response, deadline } => {
            format!("a run does not get to {}{}", quoted(response), within(*deadline))
        }
        Liveness::Response { trigger: Some(trigger), response, deadline } => {
            let verb = if deadline.is_some() { "does not follow" } else { "never follows" };
            format!("{} holds at time {time}, and {} {verb}{}", quoted(trigger), quoted(response), within(*deadline))
        }
        Liveness::Recurrence(condition) => {
            format!("on some run, {} is never true after time {time}", quoted(condition))
        }
        Liveness::Persistence(condition) => {
            format!("on some run, {} is false again and again", quoted(condition))
        }
    }
}

pub(super) fn recurring(wanted: &[String]) -> String {
    match wanted {
        [] => "takes infinitely many steps".into(),
        _ => format!("shows {} again and again", labels(wanted)),
    }
}

/// How an endless run goes on, as a clause.
pub fn repetition(run: &Run) -> String {
    let Some(Repetition { from: Some(from), period, .. }) = &run.repetition else {
        return format!("the run waits for ever, with {}", locations(run));
    };
    let laps = if period.is_some() { 1 } else { LAPS_SHOWN };
    let steps = match (from + 1, from + (run.steps.len() - from) / laps) {
        (first, last) if first == last => format!("step {first} repeats"),
        (first, last) if first + 1 == last => format!("steps {first} and {last} repeat"),
        (first, last) => format!("steps {first} to {last} repeat"),
    };
    match period.as_deref() {
        Some("0") => format!("{steps} for ever, and no time passes"),
        Some("1") => format!("{steps} for ever, once in every time unit"),
        Some(period) => format!("{steps} for ever, every {period} time units"),
        None => format!("{steps} for ever, with other delays each time"),
    }
}
