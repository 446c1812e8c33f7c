//! Whether a check that holds does so for the wrong reason: its trigger never happens, or time cannot pass.

use super::conclusion::Conclusion;
use super::report::{Answer, Run};
use super::summary;
use crate::model::{Check, ClockKind, Diagnostic, Liveness, Model, Quantifier, Subject};
use crate::spec::{Obligation, Query};

/// The queries that find out, for a check that found no counterexample or a finite bound.
pub fn queries(model: &Model, index: usize) -> Vec<Query> {
    let check = &model.checks[index];
    if check.holds_if_found() == Some(true) {
        return Vec::new();
    }
    // Time that stops refutes a claim on maximal paths, so only its trigger can be in doubt.
    if let Subject::Paths { trigger, .. } = &check.subject {
        return trigger.iter().map(|_| Query::Triggered(index)).collect();
    }
    let (is_endless, is_deadline) =
        (Obligation::of_claim(model, check).is_some(), Obligation::of_deadline(model, check).is_some());
    let mut looks_ahead = is_deadline;
    check.for_each_condition(&mut |condition| {
        condition.for_each_clock(&mut |clock| looks_ahead |= model.clocks[clock.first].kind == ClockKind::Future);
    });
    let (is_claim, is_on_states) = (check.quantifier != Quantifier::Reach, matches!(check.subject, Subject::Runs(_)));
    let has_trigger =
        check.events().is_some() || matches!(check.subject, Subject::Runs(Liveness::Response { trigger: Some(_), .. }));
    // A wrong prediction blocks a run by design, so with predictions a timelock means nothing.
    let has_timelocks = model.prediction().is_none();
    let needs_time = is_endless || is_deadline;
    let queries = [
        check.events().filter(|_| is_claim && !is_endless).map(|events| Query::Occurrence(events.to_vec())),
        ((needs_time || matches!(check.subject, Subject::Zeno)) && model.copied_prediction().is_none())
            .then_some(Query::AnyRun),
        (has_timelocks && is_on_states).then_some(Query::PendingTimelock(index)),
        (has_timelocks && !is_on_states && looks_ahead && (is_claim || is_deadline)).then_some(Query::Timelock),
        needs_time.then_some(Query::PendingZeno(index)),
        (is_endless && has_trigger).then_some(Query::Triggered(index)),
    ];
    queries.into_iter().flatten().collect()
}

/// Amends the answer to a check by the conclusion of one of its [`queries`]. Returns the diagnostic, if one is due.
pub fn amend(
    answer: &mut Answer,
    model: &Model,
    check: &Check,
    query: &Query,
    conclusion: &Conclusion,
) -> Option<(Diagnostic, Option<Run>)> {
    let (doubt, fact) = match check.holds_if_found() {
        Some(_) => ("this check may hold for the wrong reason", "this check holds"),
        None => ("this bound may be too good to be true", "this is the bound"),
    };
    let consequence = match Obligation::of_claim(model, check) {
        Some(_) => "A path on which time stops never counts as a counterexample",
        None => "No deadline passes once time has stopped",
    };
    let (message, run) = match (query, conclusion) {
        (Query::Occurrence(_) | Query::Triggered(_), Conclusion::Unreachable) => {
            let reason = match (&check.subject, query) {
                (
                    Subject::Runs(Liveness::Response { trigger: Some(trigger), .. })
                    | Subject::Paths { trigger: Some(trigger), .. },
                    _,
                ) => {
                    format!("no run gets to `{}`", summary::brief(model, trigger))
                }
                (_, Query::Triggered(_)) => format!("no endless run has {}", summary::events(model, check.events()?)),
                _ => format!("{} never happens", summary::events(model, check.events()?)),
            };
            answer.summary = format!("Holds, but only because {reason}.");
            (format!("this check holds only because {reason}"), None)
        }
        (Query::AnyRun, Conclusion::Unreachable) => {
            answer.summary.push_str(" But the model has no run on which time passes for ever.");
            (format!("{doubt}: the model has no run on which time passes for ever"), None)
        }
        (Query::Timelock | Query::PendingTimelock(_), Conclusion::Reachable { run, .. }) => {
            let (place, when) = (summary::locations(run), summary::when(run));
            answer.summary.push_str(" But time can get stuck, so this may mislead.");
            let message = format!("{doubt}: the model has a timelock, with {place} {when}. {consequence}");
            (message, Some(run.clone()))
        }
        (Query::PendingZeno(_), Conclusion::Reachable { run, .. }) => {
            let (place, how) = (summary::locations(run), summary::repetition(run));
            answer.summary.push_str(" But a Zeno loop can stop time, so this may mislead.");
            (format!("{doubt}: the model has a Zeno loop, with {place}: {how}. {consequence}"), Some(run.clone()))
        }
        (Query::Timelock | Query::PendingTimelock(_) | Query::PendingZeno(_), Conclusion::Unknown(_)) => {
            let sought = if matches!(query, Query::PendingZeno(_)) { "Zeno loop" } else { "timelock" };
            (
                format!(
                    "{fact}, but the search for a {sought}, which could hide a wait that never ends, was cut short"
                ),
                None,
            )
        }
        (_, Conclusion::Error(error)) => return Some((error.clone(), None)),
        _ => return None,
    };
    Some((Diagnostic::warning(check.span, message), run))
}
