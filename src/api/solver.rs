//! Finds a checked run for a query: prepares it, searches under its limits, and replays what the search found.

use super::conclusion::Conclusion;
use super::limits::{CutShort, Limits};
use super::options::{Options, Order, Pruning};
use super::prepare::{Prepared, prepare, reductions};
use super::report::Cause;
use super::source::Source;
use crate::model::{Diagnostic, Model, Span};
use crate::run::{Trail, Witness, WitnessError, lasso_witness};
use crate::search::{Counts, End, Finished, Search, Strategy};
use crate::slices::{Meter, SLICE, Shared, pause};
use crate::spec::Query;

/// The work that the search for a shorter witness gets at the least.
const SHORTENING_WORK: u64 = 50 * SLICE;

/// The work that each of the searches of one query gets in turn, before any is run to its end.
const SHORT_TURNS: [u64; 2] = [25 * SLICE, 200 * SLICE];

/// What the queries of one checker share.
pub struct Inputs {
    pub source: Source,
    pub model: Model,
    pub options: Options,
}

/// What a [`Solver`] and its caller tell each other between slices.
#[derive(Default)]
pub struct Status {
    /// The caller keeps the time.
    pub elapsed_seconds: f64,
    /// Of the searches that decide the verdict.
    pub counts: Counts,
    pub warnings: Vec<Diagnostic>,
    /// The conclusion so far, while a clearer witness is looked for.
    pub provisional: Option<Conclusion>,
}

/// A checked run: to the target, to a fault, or around a cycle.
pub struct Found {
    pub query: Query,
    pub prepared: Prepared,
    pub witness: Witness,
    /// The path of a run to the target.
    pub trail: Option<Trail>,
}

pub struct Solver<'a> {
    pub inputs: &'a Inputs,
    pub status: &'a Shared<Status>,
    pub meter: Meter,
}

impl<'a> Solver<'a> {
    pub fn new(inputs: &'a Inputs, status: &'a Shared<Status>) -> Self {
        Solver { inputs, status, meter: Meter::default() }
    }

    /// The work of its searches so far.
    pub fn work(&self) -> u64 {
        self.status.lock().counts.work
    }

    /// Like [`Solver::find`], over all the searches that answer the query. If there are several, each gets some short
    /// turns first, since one may find at once what another would need the whole graph to rule out.
    pub async fn find_any(&mut self, query: &Query, limits: Limits) -> Result<Found, Conclusion> {
        let (mut open, mut conclusion) = (query.searches(&self.inputs.model), Conclusion::Unreachable);
        let short_turns = if open.len() > 1 { &SHORT_TURNS[..] } else { &[] };
        for turn in short_turns.iter().map(Some).chain([None]) {
            conclusion = Conclusion::Unreachable;
            for search in std::mem::take(&mut open) {
                let limits = turn.map_or(limits, |work| limits.with_max_work(self.work() + work));
                match self.find(search.clone(), limits).await {
                    Err(Conclusion::Unreachable) => {}
                    Err(unknown @ Conclusion::Unknown(_)) => {
                        conclusion = unknown;
                        open.push(search);
                    }
                    settled => return settled,
                }
            }
        }
        Err(conclusion)
    }

    /// A run, or else the conclusion without one.
    pub async fn find(&mut self, mut query: Query, limits: Limits) -> Result<Found, Conclusion> {
        loop {
            let (inputs, meter) = (self.inputs, &mut self.meter);
            let prepared =
                prepare(&inputs.model, &query, reductions(&inputs.options), meter).await.map_err(Conclusion::Error)?;
            let (finished, system) = (self.search(&query, &prepared, limits).await?, &prepared.system);
            let (model, meter) = (system.model(), &mut self.meter);
            let values = (model.processes.len() + model.ints.len() + model.clocks.len() + 4) as u64;
            let Some(cycle) = finished.cycle else {
                limits.check_witness(finished.path.len() as u64, values).map_err(Conclusion::Unknown)?;
                let trail =
                    Trail::to_end(system, &finished.path, meter).await.map_err(|error| refusal(model, error))?;
                let witness = trail.witness(system, meter).await.map_err(|error| refusal(model, error))?;
                return Ok(Found { query, witness, trail: Some(trail), prepared });
            };
            let states = cycle.lasso.stem.len() + 10 * cycle.lasso.lap.len() + cycle.lasso.exit.len();
            limits.check_witness(states as u64, values).map_err(Conclusion::Unknown)?;
            if let Some(witness) =
                lasso_witness(system, &cycle.lasso, meter).await.map_err(|error| refusal(model, error))?
            {
                return Ok(Found { query, witness, trail: None, prepared });
            }
            // The cheap tick misses no run, but its cycle may be one on which time converges.
            if !system.problem.cycle.as_ref().is_some_and(|cycle| cycle.has_cheap_tick()) {
                let reason = "the search found a cycle, but no delays with which it can repeat for ever";
                return Err(Conclusion::Unknown(CutShort::new(Cause::Capacity, reason)));
            }
            query = Query::FixedTick(Box::new(query));
        }
    }

    /// Ends at a finding, a fault or a cycle.
    async fn search(&self, query: &Query, prepared: &Prepared, mut limits: Limits) -> Result<Finished, Conclusion> {
        let (options, earlier) = (&self.inputs.options, self.status.lock().counts);
        // What a pump's observer adds to the model is no concern of the user's.
        let warn = |warnings: &[Diagnostic]| {
            self.status.lock().warnings.extend_from_slice(if query.is_pump() { &[] } else { warnings })
        };
        warn(&prepared.warnings);
        if !prepared.warnings.is_empty() || options.pruning != Pruning::Simulation {
            limits.may_not_end_after(0);
        }
        let strategy = Strategy {
            order: options.order,
            pruning: options.pruning,
            max_visited: options.max_nodes.unwrap_or(u64::MAX),
            signature_bits: options.min_bits.unwrap_or(8),
            logs_events: false,
        };
        let (mut is_weakened, mut own) = (false, Counts::default());
        let finished = run_in_slices(prepared, strategy, |counts| {
            let total = counts.after(earlier);
            if counts.pruning_weakened && !std::mem::replace(&mut is_weakened, true) {
                warn(&[prepared.weakened_pruning()]);
                limits.may_not_end_after(total.work);
            }
            let mut status = self.status.lock();
            (own, status.counts) = (counts, total);
            limits.check_search(&total, status.elapsed_seconds)
        });
        let finished = finished.await.map_err(Conclusion::Unknown)?;
        match finished.end {
            End::Finding(_) if finished.reordered && !matches!(query, Query::Probe(..)) => {}
            End::Finding(_) | End::Fault(_) | End::Cycle => return Ok(finished),
            End::Exhausted => return Err(Conclusion::Unreachable),
            End::NodeLimit => return Err(Conclusion::Unknown(CutShort::by_nodes(own.visited))),
            End::Exceeded(exceeded) => return Err(Conclusion::Unknown(CutShort::by_capacity(exceeded))),
        }
        // A shorter path gets about twice the work again, so that the answer keeps most of what the better order gained.
        let limits = limits.with_max_work(2 * own.work + SHORTENING_WORK);
        let breadth_first = Strategy { order: Order::Bfs, ..strategy };
        let within_limits = |counts| limits.check_search(&counts, self.status.lock().elapsed_seconds);
        Ok(match run_in_slices(prepared, breadth_first, within_limits).await {
            Ok(shorter @ Finished { end: End::Finding(_) | End::Fault(_), .. }) => shorter,
            _ => finished,
        })
    }
}

/// Runs a search. `after_slice` may cut it short, but not in its last slice: a small search always gets its answer.
async fn run_in_slices(
    prepared: &Prepared,
    strategy: Strategy,
    mut after_slice: impl FnMut(Counts) -> Result<(), CutShort>,
) -> Result<Finished, CutShort> {
    let mut search = Search::new(prepared.system.clone(), prepared.analysis.clone(), strategy, SLICE);
    loop {
        let (finished, within_limits) = (search.advance(), after_slice(search.counts()));
        match finished {
            Some(finished) => return Ok(finished),
            None => within_limits?,
        }
        pause().await;
    }
}

/// The conclusion for a path that has no checked run.
pub fn refusal(model: &Model, error: WitnessError) -> Conclusion {
    match error {
        WitnessError::FaultAtStart(fault) => {
            let message = format!("{}, in the initial state", fault.kind.describe(model));
            Conclusion::Error(Diagnostic::error(fault.span, message))
        }
        WitnessError::TooLarge => Conclusion::Unknown(CutShort::new(
            Cause::Capacity,
            "a run was found, but its values are too large to check",
        )),
        WitnessError::Internal(complaint) => {
            let message = format!("internal error: the search found a run, but {complaint}. Please report this model");
            Conclusion::Error(Diagnostic::error(Span::default(), message))
        }
    }
}
