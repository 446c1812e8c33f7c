//! Answers the queries of one model, a slice at a time.

mod doubts;

use std::collections::VecDeque;

use serde::Serialize;

use super::attempt::{Attempt, Conclusion};
use super::narrate::Narrator;
use super::queries::queries;
use super::source::Source;
use super::survey::{prepare, reductions};
use super::{Answer, Cause, Diagnostic, Options, Report, Run, Stats, Verdict, summary};
use crate::model::{self, Condition, Model, Quantifier, Subject};
use crate::run::{Value, Witness};
use crate::spec::Query;
use crate::syntax;

/// Answers everything that the options ask of the model.
///
/// This reads no clock, and so ignores [`Options::timeout`]; a [`Checker`] does not.
///
/// ```
/// let model = "
///     event request, reply
///     process Server {
///       clock x
///       initial location idle
///       location busy invariant x <= 4
///       idle -> busy on request do reset x
///       busy -> idle on reply when x >= 2
///     }
///     check always on request: until(reply) <= 3";
/// let report = zonelab::check(model, &zonelab::Options::default());
/// let answer = &report.results[0];
/// assert_eq!(answer.holds, Some(Some(false)));
/// assert_eq!(answer.witness.as_ref().unwrap().steps[1].delay, "4");
/// ```
pub fn check(text: &str, options: &Options) -> Report {
    // A timeout that never comes must not lift the limit on a search that may not end.
    let mut checker = Checker::new(text, &Options { timeout: None, ..options.clone() });
    while !checker.advance(0.0) {}
    checker.report
}

/// How far a [`Checker`] has got.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Progress {
    /// The query that is being worked on.
    pub query: String,
    /// How many queries have their answer. It equals `count` while answers that hold are looked at again.
    pub index: usize,
    /// How many queries there are.
    pub count: usize,
    /// The size of the current search so far.
    pub stats: Stats,
    /// The nodes in its waiting list.
    pub waiting: u64,
}

/// A search that is to be run.
struct Task {
    query: Query,
    /// Empty if the search gives an answer of its own. Otherwise it asks whether these checks hold for
    /// the wrong reason; each is given by its index among the answers and among the checks.
    doubted: Vec<(usize, usize)>,
}

/// The slices that a second look gets, on top of a multiple of those that the answers took.
const SECOND_LOOK: (u64, u64) = (500, 10);

/// Past the timeout, searches still begin for this many seconds, so that small ones get their answer.
const GRACE: f64 = 0.5;

/// The slices spent on finding a clearer witness.
const QUICK_LOOK: u64 = 5;

/// A check in progress, for callers that show progress, keep time or let the user stop it.
pub struct Checker {
    source: Source,
    model: Model,
    options: Options,
    tasks: VecDeque<Task>,
    /// The search for the first task.
    attempt: Option<Attempt>,
    count: usize,
    slices_for_answers: u64,
    report: Report,
}

impl Checker {
    /// Reads the model. Whatever is wrong with it or with the options goes into the report.
    pub fn new(text: &str, options: &Options) -> Checker {
        let (source, mut reading) = (Source::new(text), syntax::read(text));
        let queries = reading.model.as_ref().map_or(Ok(Vec::new()), |model| queries(model, reading.language, options));
        let queries = queries.map_err(|error| reading.diagnostics.push(error)).unwrap_or_default();
        let diagnostics = reading.diagnostics.iter().map(|diagnostic| source.diagnostic(diagnostic)).collect();
        Checker {
            model: reading.model.unwrap_or_default(),
            options: options.clone(),
            count: queries.len(),
            tasks: queries.into_iter().map(|query| Task { query, doubted: Vec::new() }).collect(),
            attempt: None,
            slices_for_answers: 0,
            report: Report::new(diagnostics),
            source,
        }
    }

    /// Works for a few milliseconds, and returns whether everything is answered. The caller gives the
    /// time since the start, against which the timeout is measured.
    pub fn advance(&mut self, elapsed_seconds: f64) -> bool {
        let overdue = self.options.timeout.filter(|timeout| elapsed_seconds >= timeout + GRACE);
        if let (Some(timeout), None) = (overdue, &self.attempt) {
            self.conclude(Conclusion::out_of_time(timeout));
        } else if !self.tasks.is_empty() {
            let conclusion = match self.attempt.take().map_or_else(|| self.begin(), Ok) {
                Ok(attempt) => self.attempt.insert(attempt).advance(elapsed_seconds),
                Err(error) => Some(Conclusion::Error(error)),
            };
            conclusion.into_iter().for_each(|conclusion| self.conclude(conclusion));
        }
        self.tasks.is_empty()
    }

    /// `None` once everything is answered.
    pub fn progress(&self) -> Option<Progress> {
        let task = self.tasks.front()?;
        Some(Progress {
            query: self.name(&task.doubted.first().map_or(task.query.clone(), |&(_, check)| Query::Check(check))),
            index: self.report.results.len(),
            count: self.count,
            stats: self.attempt.as_ref().map(Attempt::stats).unwrap_or_default(),
            waiting: self.attempt.as_ref().map_or(0, Attempt::waiting),
        })
    }

    /// Gives up: every query that has no answer yet becomes unknown.
    pub fn stop(&mut self) {
        while !self.tasks.is_empty() {
            self.conclude(Conclusion::Unknown(Cause::Stopped, "the search was stopped".into()));
        }
    }

    /// The answers so far.
    pub fn report(&self) -> Report {
        self.report.clone()
    }

    fn begin(&mut self) -> Result<Attempt, model::Diagnostic> {
        let prepared = prepare(&self.model, &self.tasks[0].query, reductions(&self.options))?;
        let mut attempt = Attempt::new(&prepared, &self.options);
        if !self.tasks[0].doubted.is_empty() {
            attempt.patience = SECOND_LOOK.0 + SECOND_LOOK.1 * self.slices_for_answers;
        }
        prepared.warnings.iter().for_each(|warning| self.warn_once(warning));
        Ok(attempt)
    }

    fn warn_once(&mut self, warning: &model::Diagnostic) {
        let warning = self.source.diagnostic(warning);
        if !self.report.diagnostics.contains(&warning) {
            self.report.diagnostics.push(warning);
        }
    }

    fn warn_of_no_start(&mut self, query: &Query) {
        if let Query::Check(index) = *query
            && let Subject::Automaton(automaton) = &self.model.checks[index].subject
            && automaton.locations.iter().all(|at| !at.initial || at.invariant != Condition::TRUE)
        {
            let message = "this automaton and the model have no initial state together, so it accepts nothing. Each \
                           needs an initial location whose invariant holds at the start";
            return self.warn_once(&model::Diagnostic::warning(automaton.span, message));
        }
        let mut spans = Vec::new();
        self.model.initially.for_each_clock_test(&mut |test| spans.push(test.span));
        let locations = self.model.processes.iter().flat_map(|process| &process.locations);
        spans.extend(locations.filter(|at| at.initial && at.invariant != Condition::TRUE).map(|at| at.span));
        let message = "the model has no initial state, so nothing is reachable. Each process needs an initial \
                       location whose invariant holds at the start, together with the initial guard";
        self.warn_once(&model::Diagnostic::warning(spans.first().copied().unwrap_or_default(), message));
    }

    fn name(&self, query: &Query) -> String {
        match query {
            Query::Check(index) => self.model.checks[*index].name.clone(),
            Query::Labels(labels) => labels.join(","),
            _ => String::new(),
        }
    }

    fn note(&mut self, query: &Query, diagnostic: &model::Diagnostic, run: Option<Run>) {
        self.report.diagnostics.push(Diagnostic {
            query: Some(self.name(query)),
            run,
            ..self.source.diagnostic(diagnostic)
        });
    }

    fn conclude(&mut self, conclusion: Conclusion) {
        let (Some(task), attempt) = (self.tasks.pop_front(), self.attempt.take()) else { return };
        if task.doubted.is_empty() {
            self.slices_for_answers += attempt.as_ref().map_or(0, |attempt| attempt.slices);
            self.answer(&task.query, conclusion, attempt);
        } else {
            task.doubted
                .iter()
                .for_each(|&doubted| self.settle_doubt(&task.query, doubted, &conclusion, attempt.as_ref()));
        }
    }

    fn answer(&mut self, query: &Query, conclusion: Conclusion, attempt: Option<Attempt>) {
        let stats = attempt.as_ref().map(Attempt::stats).unwrap_or_default();
        let (verdict, summary) = (Verdict::Unknown, String::new());
        let mut answer = Answer {
            query: self.name(query),
            verdict,
            holds: None,
            summary,
            reason: None,
            cause: None,
            stats,
            witness: None,
        };
        let mut error = None;
        match (conclusion, attempt) {
            (Conclusion::Run(witness), Some(attempt)) => {
                let narrator = Narrator::new(&attempt.system().problem, &self.source);
                if let Some(fault) = &witness.fault {
                    let run = narrator.run(&witness, None);
                    let moment = summary::fault_moment(&run, witness.before_step);
                    let message = format!("{}. {moment}", fault.kind.describe(narrator.model()));
                    error = Some((model::Diagnostic::error(fault.span, message), Some(run)));
                } else {
                    let clearer = self.clearer_run(query, &narrator, &witness);
                    let (summary, run) = clearer.unwrap_or_else(|| self.tell(query, &narrator, &witness));
                    (answer.verdict, answer.summary, answer.witness) = (Verdict::Reachable, summary, Some(run));
                }
            }
            (Conclusion::Unknown(cause, reason), _) => (answer.cause, answer.reason) = (Some(cause), Some(reason)),
            (Conclusion::Error(diagnostic), _) => error = Some((diagnostic, None)),
            (Conclusion::Unreachable, _) => {
                (answer.verdict, answer.summary) =
                    (Verdict::Unreachable, summary::unreachable(&self.model, query, stats));
                if stats.discrete == 0 {
                    self.warn_of_no_start(query);
                } else {
                    self.raise_doubts(query);
                }
            }
            (Conclusion::Run(_), None) => unreachable!("only a search finds a run"),
        }
        if let Some((diagnostic, run)) = error {
            (answer.cause, answer.reason) = (Some(Cause::Error), Some(diagnostic.message.clone()));
            self.note(query, &diagnostic, run);
        }
        if let Some(reason) = &answer.reason {
            answer.summary =
                format!("{}: {reason}.", if answer.cause == Some(Cause::Error) { "Error" } else { "Unknown" });
        }
        if let Query::Check(index) = query {
            let wanted = self.model.checks[*index].quantifier == Quantifier::Reach;
            answer.holds =
                Some((answer.verdict != Verdict::Unknown).then_some((answer.verdict == Verdict::Reachable) == wanted));
        }
        self.report.results.push(answer);
    }

    /// "The reply comes after 4" says more than a run that stops while the reply is still awaited. So where
    /// the witness is of that kind, this takes a quick look for one in which the event comes.
    fn clearer_run(&self, query: &Query, narrator: &Narrator, witness: &Witness) -> Option<(String, Run)> {
        let Query::Check(index) = *query else { return None };
        let moment = narrator.moment(witness);
        let awaited = |&clock: &usize| moment.state.clocks[clock] == Value::MinusInfinity;
        if !matches!(self.model.checks[index].subject, Subject::Events(..))
            || !narrator.clocks_read(&moment).iter().any(awaited)
        {
            return None;
        }
        let prepared = prepare(&self.model, &Query::Fulfilled(index), reductions(&self.options)).ok()?;
        let mut attempt = Attempt::new(&prepared, &self.options);
        match (0..QUICK_LOOK).find_map(|_| attempt.advance(0.0))? {
            Conclusion::Run(witness) if witness.fault.is_none() => {
                Some(self.tell(query, &Narrator::new(&attempt.system().problem, &self.source), &witness))
            }
            _ => None,
        }
    }

    fn tell(&self, query: &Query, narrator: &Narrator, witness: &Witness) -> (String, Run) {
        if let Query::Check(index) = query {
            let moment = narrator.moment(witness);
            let run = narrator.run(witness, Some(&moment));
            return (summary::decided(&self.model.checks[*index], narrator, witness, &moment, &run), run);
        }
        let run = narrator.run(witness, None);
        let labels = if let Query::Labels(labels) = query { labels.as_slice() } else { &[] };
        (summary::labels_reached(labels, &run), run)
    }
}
