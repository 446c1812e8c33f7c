//! Whether a check that holds does so for the wrong reason.

use super::conclusion::Conclusion;
use super::report::{Answer, Run};
use super::summary;
use crate::model::{Check, ClockKind, Diagnostic, Model, Quantifier, Subject};
use crate::spec::Query;

/// A check that holds for want of a counterexample may do so because its event never happens, or because time
/// gets stuck before its deadline. These queries find out.
pub fn queries(model: &Model, check: &Check) -> Vec<Query> {
    let mut queries = Vec::new();
    if check.quantifier == Quantifier::Reach {
        return queries;
    }
    if let Subject::Events(events, _) = &check.subject {
        queries.push(Query::Occurrence(events.clone()));
    }
    let mut looks_ahead = false;
    check.for_each_condition(&mut |condition| {
        condition.for_each_clock(&mut |clock| looks_ahead |= model.clocks[clock.first].kind == ClockKind::Future);
    });
    if looks_ahead && model.prediction().is_none() {
        queries.push(Query::Timelock);
    }
    queries
}

/// Amends the answer to a check by the conclusion of one of its [`queries`]. Returns the diagnostic, if one is due.
pub fn amend(
    answer: &mut Answer,
    model: &Model,
    check: &Check,
    query: &Query,
    conclusion: &Conclusion,
) -> Option<(Diagnostic, Option<Run>)> {
    let (message, run) = match (query, conclusion) {
        (Query::Occurrence(events), Conclusion::Unreachable) => {
            let events = summary::events(model, events);
            answer.summary = format!("Holds, but only because {events} never happens.");
            (format!("this check holds only because {events} never happens"), None)
        }
        (Query::Timelock, Conclusion::Reachable { run, .. }) => {
            let (place, when) = (summary::locations(run), summary::when(run));
            answer.summary.push_str(" But time can get stuck, which keeps any deadline.");
            let message = format!(
                "this check may hold for the wrong reason: the model has a timelock, and no deadline passes where \
                 time is stuck. That happens with {place} {when}"
            );
            (message, Some(run.clone()))
        }
        (Query::Timelock, Conclusion::Unknown(_)) => (
            "this check holds, but the search for a timelock, which would keep any deadline, was cut short".into(),
            None,
        ),
        (_, Conclusion::Error(error)) => return Some((error.clone(), None)),
        _ => return None,
    };
    Some((Diagnostic::warning(check.span, message), run))
}
