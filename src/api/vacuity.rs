//! Whether a check that holds does so for the wrong reason: what it speaks of never happens, or time cannot pass.

use super::conclusion::Conclusion;
use super::report::{Answer, Doubt, Run};
use super::summary;
use crate::model::{Check, ClockKind, Condition, Diagnostic, Model, Quantifier, Subject};
use crate::spec::{Obligation, Query};

/// The queries that find out, for a check that found no counterexample or a finite bound.
pub fn queries(model: &Model, index: usize) -> Vec<Query> {
    let check = &model.checks[index];
    if check.holds_if_found() == Some(true) {
        return Vec::new();
    }
    // Time that stops refutes a claim on maximal paths, so only its trigger can be in doubt.
    if let Subject::Paths { trigger, .. } = &check.subject {
        return trigger.iter().map(|_| Query::Premise(index)).collect();
    }
    let (is_endless, is_deadline) =
        (Obligation::of_claim(model, check).is_some(), Obligation::of_deadline(model, check).is_some());
    let mut looks_ahead = is_deadline;
    check.for_each_condition(&mut |condition| {
        condition.for_each_clock(&mut |clock| looks_ahead |= model.clocks[clock.first].kind == ClockKind::Future);
    });
    let (is_claim, is_on_states) = (check.quantifier != Quantifier::Reach, matches!(check.subject, Subject::Runs(_)));
    let has_trigger = check.events().is_some() || check.premise().is_some();
    // A wrong prediction blocks a run by design, so with predictions a timelock means nothing.
    let has_timelocks = model.prediction().is_none();
    let needs_time = is_endless || is_deadline;
    let finite_runs_tell = !is_endless || may_end_anywhere(model, check);
    let queries = [
        check.events().filter(|_| is_claim && finite_runs_tell).map(|events| Query::Occurrence(events.to_vec())),
        check.premise().filter(|_| finite_runs_tell).map(|_| Query::Premise(index)),
        ((needs_time || matches!(check.subject, Subject::Zeno)) && model.copied_prediction().is_none())
            .then_some(Query::AnyRun),
        (has_timelocks && is_on_states).then_some(Query::PendingTimelock(index)),
        (has_timelocks && !is_on_states && looks_ahead && (is_claim || is_deadline)).then_some(Query::Timelock),
        needs_time.then_some(Query::PendingZeno(index)),
        (is_endless && has_trigger).then_some(Query::Triggered(index)),
    ];
    queries.into_iter().flatten().collect()
}

/// Whether each path to the premise of the check is a finite run, since nothing can be left owing there.
fn may_end_anywhere(model: &Model, check: &Check) -> bool {
    let mut predicts = model.prediction().is_some();
    check.premise().inspect(|it| it.for_each_clock(&mut |clock| predicts |= model.is_prophecy(clock.first)));
    !predicts && model.finally == Condition::TRUE
}

/// What the [`queries`] have found about one answer.
#[derive(Default)]
pub struct Doubts {
    /// The summary before any of them.
    plain: String,
    /// Why the check has nothing to test.
    vacuous: Option<String>,
    /// No run lets time pass for ever.
    time_always_stops: bool,
    /// One place at which time stops, in sentences.
    stop: Option<String>,
}

impl Doubts {
    pub fn about(answer: &Answer) -> Doubts {
        Doubts { plain: answer.summary.clone(), ..Doubts::default() }
    }

    /// Takes in the conclusion of one query. Returns the diagnostic, if one is due.
    pub fn add(
        &mut self,
        model: &Model,
        check: &Check,
        query: &Query,
        conclusion: &Conclusion,
    ) -> Option<(Diagnostic, Option<Run>)> {
        let (doubt, fact) = match check.holds_if_found() {
            Some(_) => ("this check may hold only because", "this check holds"),
            None => ("this bound may be so low only because", "this is the bound"),
        };
        let (message, run) = match (query, conclusion) {
            (Query::Occurrence(_) | Query::Premise(_) | Query::Triggered(_), Conclusion::Unreachable) => {
                if self.vacuous.is_some() {
                    return None;
                }
                let reason = self.vacuous.insert(never_triggered(model, check, query)?);
                // Where time stops, that has its warning already.
                (self.stop.is_none() && !self.time_always_stops).then_some(())?;
                (format!("this check holds only because {reason}"), None)
            }
            (Query::AnyRun, Conclusion::Unreachable) => {
                self.time_always_stops = true;
                if Obligation::of_claim(model, check).is_some() {
                    self.vacuous.get_or_insert("the model has no run on which time passes for ever".into());
                }
                (format!("{doubt} the model has no run on which time passes for ever"), None)
            }
            (Query::Timelock | Query::PendingTimelock(_), Conclusion::Reachable { run, .. }) => {
                let place = &run.stuck.as_ref()?.summary;
                self.stop.get_or_insert(place.clone());
                (format!("{doubt} time stops in a timelock: {}", place.trim_end_matches('.')), Some(run.clone()))
            }
            (Query::PendingZeno(_), Conclusion::Reachable { run, .. }) => {
                let how = format!("with {}, {}", summary::locations(run), summary::repetition(run));
                self.stop.get_or_insert(format!("In a Zeno loop, {how}."));
                (format!("{doubt} time stops in a Zeno loop: {how}"), Some(run.clone()))
            }
            (Query::Timelock | Query::PendingTimelock(_) | Query::PendingZeno(_), Conclusion::Unknown(_)) => {
                let sought = if matches!(query, Query::PendingZeno(_)) { "Zeno loop" } else { "timelock" };
                let claim = if matches!(query, Query::PendingZeno(_)) { "zeno" } else { "timelock" };
                let message = format!(
                    "{fact}, but a {sought} could stop time before a wait gets too long, and the search for one was \
                     cut short. To be sure, check `never {claim}`"
                );
                (message, None)
            }
            (_, Conclusion::Error(error)) => return Some((error.clone(), None)),
            _ => return None,
        };
        Some((Diagnostic::warning(check.span, message), run))
    }

    /// Puts the doubts into the answer.
    pub fn amend(&self, answer: &mut Answer, model: &Model, check: &Check) {
        let stops = if self.time_always_stops { "time stops on every run" } else { "time can stop" };
        let (doubt, opening) = match &self.vacuous {
            Some(reason) => (Doubt::Vacuous, format!("Holds, but only because {reason}.")),
            None if self.stop.is_none() && !self.time_always_stops => return,
            None if check.holds_if_found().is_none() => {
                (Doubt::TimeStops, format!("{} But {stops}, which may cut a longer wait short.", self.plain))
            }
            None if Obligation::of_claim(model, check).is_some() => {
                (Doubt::TimeStops, "Holds, but it ignores the runs on which time stops, and there is one.".into())
            }
            None => (Doubt::TimeStops, format!("Holds, but perhaps only because {stops}.")),
        };
        answer.doubt = Some(doubt);
        answer.summary = self.stop.iter().fold(opening, |opening, stop| format!("{opening} {stop}"));
    }
}

/// Why the check has nothing to test, given that this query found no run.
fn never_triggered(model: &Model, check: &Check, query: &Query) -> Option<String> {
    let is_plain = may_end_anywhere(model, check);
    let Some(premise) = check.premise().map(|premise| summary::brief(model, premise)) else {
        let events = summary::events(model, check.events()?);
        return Some(match query {
            Query::Triggered(_) if is_plain => format!("time stops on every run that has {events}"),
            Query::Triggered(_) => format!("no endless run has {events}"),
            _ => format!("{events} never happens"),
        });
    };
    Some(match query {
        Query::Triggered(_) if is_plain => format!("time stops on every run that gets to `{premise}`"),
        Query::Triggered(_) => format!("no endless run gets to `{premise}`"),
        _ if is_plain => format!("no run gets to `{premise}`"),
        _ => format!("no run ends with `{premise}`"),
    })
}
