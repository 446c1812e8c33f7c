//! Answers the queries of one model, a slice at a time.

use std::collections::VecDeque;
use std::sync::Arc;

use serde::Serialize;

use super::attempt::Attempt;
use super::conclusion::Conclusion;
use super::limits::{CutShort, Limits};
use super::options::Options;
use super::queries::{name, queries};
use super::report::{Cause, Report, Stats};
use super::reporter::{HeldCheck, Reporter, lacks_start};
use super::solver::Inputs;
use super::source::Source;
use super::stopwatch::Stopwatch;
use super::vacuity;
use crate::search::Counts;
use crate::slices::SLICE;
use crate::spec::Query;

/// A query on vacuity gets this much work, and a multiple of what the answers took.
const VACUITY_WORK: u64 = 500 * SLICE;
const VACUITY_MULTIPLE: u64 = 10;

/// Searches stop at the timeout. For this many seconds more, a run that was found is still checked and told, and
/// small queries still get their answer.
const GRACE: f64 = 0.5;

/// Answers everything that the options ask of the model.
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
    let stopwatch = options.timeout.map(|_| Stopwatch::start());
    let mut checker = Checker::new(text, options);
    while !checker.advance(stopwatch.as_ref().map_or(0.0, Stopwatch::seconds)) {}
    checker.reporter.report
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

/// A query that is to be answered.
struct Task {
    query: Query,
    /// The checks whose vacuity it tests. Empty if it gives an answer of its own.
    vacuity_of: Vec<HeldCheck>,
}

/// A check in progress, for callers that show progress, keep time or let the user stop it.
pub struct Checker {
    inputs: Arc<Inputs>,
    tasks: VecDeque<Task>,
    /// The work on the first task.
    attempt: Option<Attempt>,
    count: usize,
    work_for_answers: u64,
    reporter: Reporter,
}

impl Checker {
    /// Reads the model. Whatever is wrong with it or with the options goes into the report.
    pub fn new(text: &str, options: &Options) -> Checker {
        let (source, mut reading) = Source::read(text, options);
        let queries = reading.model.as_ref().map_or(Ok(Vec::new()), |model| queries(model, reading.language, options));
        let queries = queries.map_err(|error| reading.diagnostics.push(error)).unwrap_or_default();
        let inputs = Arc::new(Inputs { source, model: reading.model.unwrap_or_default(), options: options.clone() });
        Checker {
            count: queries.len(),
            tasks: queries.into_iter().map(|query| Task { query, vacuity_of: Vec::new() }).collect(),
            attempt: None,
            work_for_answers: 0,
            reporter: Reporter::new(inputs.clone(), &reading.diagnostics),
            inputs,
        }
    }

    /// Works for a few milliseconds, and returns whether everything is answered. The caller gives the
    /// time since the start, against which the timeout is measured.
    pub fn advance(&mut self, elapsed_seconds: f64) -> bool {
        let Some(task) = self.tasks.front() else { return true };
        let overdue = self.inputs.options.timeout.filter(|timeout| elapsed_seconds >= timeout + GRACE);
        if self.attempt.is_none() && overdue.is_none() {
            let mut limits = Limits::new(&self.inputs.options);
            if !task.vacuity_of.is_empty() {
                limits = limits.with_max_work(VACUITY_WORK + VACUITY_MULTIPLE * self.work_for_answers);
            }
            self.attempt = Some(Attempt::new(self.inputs.clone(), task.query.clone(), limits));
        }
        let conclusion = self.attempt.as_mut().and_then(|attempt| attempt.advance(elapsed_seconds));
        for warning in self.attempt.iter_mut().flat_map(Attempt::take_warnings) {
            self.reporter.warn_once(&warning);
        }
        match (conclusion, overdue) {
            (Some(conclusion), _) => self.conclude(conclusion),
            (None, Some(timeout)) => self.give_up(CutShort::by_time(timeout)),
            (None, None) => {}
        }
        self.tasks.is_empty()
    }

    /// `None` once everything is answered.
    pub fn progress(&self) -> Option<Progress> {
        let (task, counts) = (self.tasks.front()?, self.counts());
        let query = task.vacuity_of.first().map_or(task.query.clone(), |held| Query::Check(held.check));
        Some(Progress {
            query: name(&self.inputs.model, &query),
            index: self.reporter.report.results.len(),
            count: self.count,
            stats: stats(counts),
            waiting: counts.waiting,
        })
    }

    /// Gives up: every query that has no answer yet becomes unknown.
    pub fn stop(&mut self) {
        while !self.tasks.is_empty() {
            self.give_up(CutShort::new(Cause::Stopped, "the search was stopped"));
        }
    }

    /// The answers so far.
    pub fn report(&self) -> Report {
        self.reporter.report.clone()
    }

    fn counts(&self) -> Counts {
        self.attempt.as_ref().map(Attempt::counts).unwrap_or_default()
    }

    fn give_up(&mut self, why: CutShort) {
        let provisional = self.attempt.as_mut().and_then(Attempt::take_provisional);
        self.conclude(provisional.unwrap_or(Conclusion::Unknown(why)));
    }

    /// Ends the first task.
    fn conclude(&mut self, conclusion: Conclusion) {
        let counts = self.counts();
        self.attempt = None;
        let Some(Task { query, vacuity_of }) = self.tasks.pop_front() else { return };
        if !vacuity_of.is_empty() {
            return vacuity_of.into_iter().for_each(|held| self.reporter.amend(held, &query, &conclusion));
        }
        let has_no_counterexample = match &conclusion {
            Conclusion::Unreachable => {
                let is_claim = query.check(&self.inputs.model).is_some_and(|check| check.holds_if_found().is_some());
                is_claim && !lacks_start(&self.inputs.model, &query, stats(counts))
            }
            Conclusion::Reachable { bound: Some(bound), .. } => !bound.value.ends_with("inf"),
            _ => false,
        };
        if let (Query::Check(check), true) = (&query, has_no_counterexample) {
            self.test_vacuity(HeldCheck { answer: self.reporter.report.results.len(), check: *check });
        }
        self.work_for_answers += counts.work;
        self.reporter.answer(&query, conclusion, stats(counts));
    }

    /// Checks that need the same query share its task.
    fn test_vacuity(&mut self, held: HeldCheck) {
        for query in vacuity::queries(&self.inputs.model, held.check) {
            match self.tasks.iter_mut().find(|task| task.query == query) {
                Some(task) => task.vacuity_of.push(held),
                None => self.tasks.push_back(Task { query, vacuity_of: vec![held] }),
            }
        }
    }
}

fn stats(Counts { visited, stored, discrete, transitions, .. }: Counts) -> Stats {
    Stats { visited, stored, discrete, transitions }
}
