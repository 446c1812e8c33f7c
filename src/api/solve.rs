//! Answers one query: prepares it, searches under its limits, and tells the run that it finds.

use super::conclusion::Conclusion;
use super::limits::{CutShort, Limits};
use super::narrate::Narrator;
use super::options::{Options, Order, Pruning};
use super::prepare::{Prepared, prepare, reductions};
use super::report::Cause;
use super::source::Source;
use super::summary;
use crate::graph::TransitionId;
use crate::model::{Diagnostic, Model, Span, Subject};
use crate::run::{self, Value, Witness, WitnessError};
use crate::search::{Counts, End, Finished, Search, Strategy};
use crate::slices::{Meter, SLICE, Shared, pause};
use crate::spec::Query;

/// The work that the search for a shorter witness gets at the least.
const SHORTENING_WORK: u64 = 50 * SLICE;
/// The work that the search for a clearer witness gets.
const CLARIFYING_WORK: u64 = 5 * SLICE;

/// What the queries of one checker share.
pub struct Inputs {
    pub source: Source,
    pub model: Model,
    pub options: Options,
}

/// What [`solve`] and its caller tell each other between slices.
#[derive(Default)]
pub struct Status {
    /// The caller keeps the time.
    pub elapsed_seconds: f64,
    /// Of the search that decides the verdict.
    pub counts: Counts,
    pub warnings: Vec<Diagnostic>,
    /// The conclusion so far, while a clearer witness is looked for.
    pub provisional: Option<Conclusion>,
}

/// A checked run, to the target or to a fault.
struct Found {
    prepared: Prepared,
    witness: Witness,
}

pub async fn solve(inputs: &Inputs, query: &Query, limits: Limits, status: &Shared<Status>) -> Conclusion {
    let meter = &mut Meter::default();
    let found = match find(inputs, query, limits, status, meter).await {
        Ok(found) => found,
        Err(conclusion) => return conclusion,
    };
    let conclusion = tell(inputs, query, &found, meter).await;
    let Some(clearer_query) = clearer_query(inputs, query, &found) else { return conclusion };
    status.lock().provisional = Some(conclusion);
    // Its counts and warnings are no part of the answer.
    let own_status = Shared::default();
    match find(inputs, &clearer_query, limits.with_max_work(CLARIFYING_WORK), &own_status, meter).await {
        Ok(clearer) if clearer.witness.fault.is_none() => tell(inputs, query, &clearer, meter).await,
        _ => status.lock().provisional.take().expect("a caller that takes it ends the job"),
    }
}

/// A run, or else the conclusion without one.
async fn find(
    inputs: &Inputs,
    query: &Query,
    mut limits: Limits,
    status: &Shared<Status>,
    meter: &mut Meter,
) -> Result<Found, Conclusion> {
    let options = &inputs.options;
    let prepared = prepare(&inputs.model, query, reductions(options), meter).await.map_err(Conclusion::Error)?;
    status.lock().warnings.clone_from(&prepared.warnings);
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
    let mut is_weakened = false;
    let finished = search(&prepared, strategy, |counts| {
        let mut status = status.lock();
        if counts.pruning_weakened && !std::mem::replace(&mut is_weakened, true) {
            status.warnings.push(prepared.weakened_pruning());
            limits.may_not_end_after(counts.work);
        }
        status.counts = counts;
        limits.check_search(&counts, status.elapsed_seconds)
    });
    let finished = finished.await.map_err(Conclusion::Unknown)?;
    let counts = status.lock().counts;
    let mut path = match finished.end {
        End::Finding(_) | End::Fault(_) => finished.path,
        End::Exhausted => return Err(Conclusion::Unreachable),
        End::NodeLimit => return Err(Conclusion::Unknown(CutShort::by_nodes(counts.visited))),
        End::Exceeded(exceeded) => return Err(Conclusion::Unknown(CutShort::by_capacity(exceeded))),
    };
    if finished.reordered && matches!(finished.end, End::Finding(_)) {
        // It gets about twice the work again, so that the answer keeps most of what the better order gained.
        let limits = limits.with_max_work(2 * counts.work + SHORTENING_WORK);
        let breadth_first = Strategy { order: Order::Bfs, ..strategy };
        let shorter =
            search(&prepared, breadth_first, |counts| limits.check_search(&counts, status.lock().elapsed_seconds));
        if let Ok(shorter @ Finished { end: End::Finding(_) | End::Fault(_), .. }) = shorter.await {
            path = shorter.path;
        }
    }
    Ok(Found { witness: witness(&prepared, &path, limits, meter).await?, prepared })
}

/// Runs a search. `after_slice` may cut it short, but not in its last slice: a small search always gets its answer.
async fn search(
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

async fn witness(
    prepared: &Prepared,
    path: &[TransitionId],
    limits: Limits,
    meter: &mut Meter,
) -> Result<Witness, Conclusion> {
    let model = prepared.system.model();
    let values = model.processes.len() + model.ints.len() + model.clocks.len() + 4;
    limits.check_witness(path.len() as u64, values as u64).map_err(Conclusion::Unknown)?;
    run::witness(&prepared.system, path, meter).await.map_err(|error| match error {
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
    })
}

async fn tell(inputs: &Inputs, query: &Query, Found { prepared, witness }: &Found, meter: &mut Meter) -> Conclusion {
    let narrator = Narrator::new(&prepared.system.problem, &inputs.source);
    if let Some(fault) = &witness.fault {
        let run = narrator.run(witness, None, meter).await;
        let moment = summary::fault_moment(&run, witness.before_step);
        let message = format!("{}. {moment}", fault.kind.describe(narrator.model()));
        return Conclusion::Fault(Diagnostic::error(fault.span, message), run);
    }
    if let Query::Check(index) = query {
        let moment = narrator.moment(witness);
        let run = narrator.run(witness, Some(&moment), meter).await;
        let summary = summary::decided(&inputs.model.checks[*index], &narrator, witness, &moment, &run);
        return Conclusion::Reachable { summary, run };
    }
    let run = narrator.run(witness, None, meter).await;
    let labels = if let Query::Labels(labels) = query { labels.as_slice() } else { &[] };
    Conclusion::Reachable { summary: summary::labels_reached(labels, &run), run }
}

/// "The reply comes after 4" says more than a run that stops while the reply is still awaited. So for a witness of
/// the second kind, this gives the query for one in which the event comes.
fn clearer_query(inputs: &Inputs, query: &Query, Found { prepared, witness }: &Found) -> Option<Query> {
    let Query::Check(index) = *query else { return None };
    if witness.fault.is_some() || !matches!(inputs.model.checks[index].subject, Subject::Events(..)) {
        return None;
    }
    let narrator = Narrator::new(&prepared.system.problem, &inputs.source);
    let moment = narrator.moment(witness);
    let is_awaited = |&clock: &usize| moment.state.clocks[clock] == Value::MinusInfinity;
    narrator.clocks_read(&moment).iter().any(is_awaited).then_some(Query::Fulfilled(index))
}
