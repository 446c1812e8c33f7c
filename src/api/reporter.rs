//! Writes conclusions and warnings into the report.

use std::sync::Arc;

use super::conclusion::Conclusion;
use super::limits::CutShort;
use super::queries::name;
use super::report::{Answer, Cause, Diagnostic, Doubt, Report, Run, Stats, Verdict};
use super::solver::Inputs;
use super::summary;
use super::vacuity::Doubts;
use crate::model::{self, Check, Condition, Model, Subject};
use crate::spec::{Obligation, Query};

/// A check that holds, by its index among the answers and among the model's checks.
#[derive(Clone, Copy)]
pub struct HeldCheck {
    pub answer: usize,
    pub check: usize,
}

pub struct Reporter {
    inputs: Arc<Inputs>,
    pub report: Report,
    /// One for each answer.
    doubts: Vec<Doubts>,
}

impl Reporter {
    pub fn new(inputs: Arc<Inputs>, diagnostics: &[model::Diagnostic]) -> Reporter {
        let diagnostics = inputs.source.diagnostics(diagnostics);
        Reporter { report: Report::new(diagnostics), inputs, doubts: Vec::new() }
    }

    pub fn warn_once(&mut self, warning: &model::Diagnostic) {
        let warning = self.inputs.source.diagnostic(warning);
        if !self.report.diagnostics.contains(&warning) {
            self.report.diagnostics.push(warning);
        }
    }

    pub fn answer(&mut self, query: &Query, conclusion: Conclusion, stats: Stats) {
        let inputs = self.inputs.clone();
        let mut answer = Answer {
            query: name(&inputs.model, query),
            verdict: Verdict::Unknown,
            holds: None,
            bound: None,
            summary: String::new(),
            doubt: None,
            path: None,
            reason: None,
            cause: None,
            stats,
            witness: None,
        };
        let mut cut_short = None;
        match conclusion {
            Conclusion::Reachable { summary, run, bound, path } => {
                (answer.bound, answer.path) = (bound, path);
                (answer.verdict, answer.summary, answer.witness) = (Verdict::Reachable, summary, Some(run));
            }
            Conclusion::Unreachable => {
                answer.verdict = Verdict::Unreachable;
                answer.summary = summary::unreachable(&inputs.model, query, stats);
                if lacks_start(&inputs.model, query, stats) {
                    self.warn_once(&no_start(&inputs.model, query));
                    if query.check(&inputs.model).and_then(Check::holds_if_found) == Some(false) {
                        answer.summary = "Holds, but only because no run can start.".into();
                        answer.doubt = Some(Doubt::Vacuous);
                    }
                }
            }
            Conclusion::Unknown(why) => cut_short = Some(why),
            Conclusion::Fault(error, run) => cut_short = Some(self.fail(query, error, Some(run))),
            Conclusion::Error(error) => cut_short = Some(self.fail(query, error, None)),
        }
        if let Some(why) = cut_short {
            (answer.summary, answer.cause, answer.reason) = (why.summary(), Some(why.cause), Some(why.reason));
        }
        if let Some(wanted) = query.check(&inputs.model).and_then(Check::holds_if_found) {
            answer.holds =
                Some((answer.verdict != Verdict::Unknown).then_some((answer.verdict == Verdict::Reachable) == wanted));
        }
        self.doubts.push(Doubts::about(&answer));
        self.report.results.push(answer);
    }

    /// Adds what a query on the vacuity of a check has found.
    pub fn amend(&mut self, held: HeldCheck, query: &Query, conclusion: &Conclusion) {
        let (model, doubts) = (&self.inputs.model, &mut self.doubts[held.answer]);
        let found = doubts.add(model, &model.checks[held.check], query, conclusion);
        doubts.amend(&mut self.report.results[held.answer], model, &model.checks[held.check]);
        if let Some((diagnostic, run)) = found {
            self.note(&Query::Check(held.check), &diagnostic, run);
        }
    }

    fn fail(&mut self, query: &Query, error: model::Diagnostic, run: Option<Run>) -> CutShort {
        self.note(query, &error, run);
        CutShort::new(Cause::Error, error.message)
    }

    fn note(&mut self, query: &Query, diagnostic: &model::Diagnostic, run: Option<Run>) {
        let query = Some(name(&self.inputs.model, query));
        self.report.diagnostics.push(Diagnostic { query, run, ..self.inputs.source.diagnostic(diagnostic) });
    }
}

/// Whether the search had no initial state. The observer of `eventually C` has none either where `C` holds at once.
pub fn lacks_start(model: &Model, query: &Query, stats: Stats) -> bool {
    stats.discrete == 0 && query.check(model).is_none_or(|check| Obligation::of_claim(model, check).is_none())
}

/// The warning for a search that had no initial state.
fn no_start(model: &Model, query: &Query) -> model::Diagnostic {
    if let Query::Check(index) = *query
        && let Subject::Automaton(automaton) = &model.checks[index].subject
        && automaton.locations.iter().all(|at| !at.initial || at.invariant != Condition::TRUE)
    {
        let message = "this automaton and the model have no initial state together, so it accepts nothing. Each \
                       needs an initial location whose invariant holds at the start";
        return model::Diagnostic::warning(automaton.span, message);
    }
    let mut spans = Vec::new();
    model.initially.for_each_clock_test(&mut |test| spans.push(test.span));
    let locations = model.processes.iter().flat_map(|process| &process.locations);
    spans.extend(locations.filter(|at| at.initial && at.invariant != Condition::TRUE).map(|at| at.span));
    let message = "the model has no initial state, so nothing is reachable. Each process needs an initial \
                   location whose invariant holds at the start, together with the initial guard";
    model::Diagnostic::warning(spans.first().copied().unwrap_or_default(), message)
}
