//! How a run that is stuck, or that goes on for ever, answers its check: in a few sentences, each at its moment.

use serde::Serialize;

use super::super::timeline::{deciding_moment, last_moment};
use crate::api::Run;
use crate::api::summary::{brief, events, repetition};
use crate::model::{Check, Liveness, Model, Quantifier, Subject};

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Remark {
    text: String,
    /// The moment of the run that it is about.
    moment: usize,
}

/// What the run waits for in vain, if anything.
pub fn awaited(model: &Model, check: Option<&Check>, run: &Run) -> Option<String> {
    match check.map(|check| (&check.subject, check.quantifier)) {
        Some((Subject::Paths { response, .. }, Quantifier::Always)) => Some(brief(model, response)),
        _ => run.repetition.as_ref()?.awaited.clone(),
    }
}

pub fn heading(model: &Model, check: Option<&Check>, run: &Run) -> String {
    match (awaited(model, check, run), &run.stuck) {
        (Some(awaited), _) => format!("Why `{awaited}` never comes"),
        (None, Some(stuck)) if stuck.until.is_some() => "A timelock: a deadlock in which time stops too".into(),
        (None, Some(_)) => "A deadlock".into(),
        (None, None) => "How the run goes on for ever".into(),
    }
}

pub fn story(model: &Model, check: Option<&Check>, run: &Run) -> Vec<Remark> {
    let mut remarks: Vec<_> = check.and_then(|check| trigger(model, check, run)).into_iter().collect();
    let then = if remarks.is_empty() { "In the end" } else { "Then" };
    let is_path = check.is_some_and(|check| matches!(check.subject, Subject::Paths { .. }));
    if let Some(stuck) = &run.stuck {
        let text = match is_path {
            true => format!("In the end {} UPPAAL counts a path that ends in such a timelock.", stuck.summary),
            false => stuck.summary.clone(),
        };
        remarks.push(Remark { text, moment: last_moment(run) });
    }
    if let Some(lap) = &run.repetition {
        let how = match (lap.from, run.steps.len()) {
            (Some(_), _) => format!("{then} {}", repetition(run)),
            (None, 0) => "The run takes no step at all, and time passes for ever".into(),
            (None, last) => format!("After step {last} the run takes no more steps, and time passes for ever"),
        };
        let zeno = match (lap.period.as_deref(), is_path) {
            (Some("0"), true) => " That is a Zeno loop, and UPPAAL counts it.",
            (Some("0"), false) => " That is a Zeno loop.",
            _ => "",
        };
        let moment = lap.from.map_or(last_moment(run), |from| from + 1);
        remarks.push(Remark { text: format!("{how}.{zeno}"), moment });
    }
    remarks
}

/// The moment from which the check waits.
fn trigger(model: &Model, check: &Check, run: &Run) -> Option<Remark> {
    let moment = deciding_moment(run).unwrap_or(0);
    let step = moment.checked_sub(1).and_then(|step| run.steps.get(step));
    let place =
        |word| step.map_or("At the start".into(), |step| format!("{word} step {moment}, at time {}", step.time));
    let text = match &check.subject {
        Subject::Runs(Liveness::Response { trigger: Some(trigger), .. })
        | Subject::Paths { trigger: Some(trigger), .. } => match (trigger.is_discrete(), step) {
            (true, _) => format!("{}, `{}` holds.", place("After"), brief(model, trigger)),
            (false, Some(_)) => {
                format!("After step {moment}, a moment comes at which `{}` holds.", brief(model, trigger))
            }
            (false, None) => format!("Before any step, a moment comes at which `{}` holds.", brief(model, trigger)),
        },
        Subject::Events(on, _) => format!("{}, {} happens.", place("In"), events(model, on)),
        _ => return None,
    };
    Some(Remark { text, moment })
}
