//! The search for an accepting cycle.
//!
//! A cycle is real only in the *merged* graph, where a node stands for another if each simulates the other. That
//! graph can be far larger than the one with covering. But every run has a path in the graph with covering, if each
//! covered successor counts as an arc to the node that covers it. So [`Order::Auto`] explores with covering, and builds
//! the merged graph only from the nodes of accepting components: a run that stays in one starts at such a node.

use std::sync::Arc;

use super::events::{Cycle, End, Finished, Log};
use super::exploration::Exploration;
use super::marked::{Components, MarkedGraph};
use super::probes::{NODES_OF_A_PROBE, Probes};
use super::store::{Covering, NodeId, Origin};
use super::strategy::{Order, Strategy};
use crate::graph::{Analysis, Lasso, Leg, System};
use crate::slices::{Meter, Shared};
use crate::small_module::sort;
use crate::zone::Cell;

/// Components are looked for each time that this many times more nodes were visited, which finds a cycle early
/// in a large graph and adds little to the cost of a small one.
const GROWTH: u64 = 4;
/// The nodes before the first look. A small graph is explored in full, which gives the shortest lasso.
const FIRST_ROUND: u64 = 512;

pub async fn search<W: Cell>(
    system: &Arc<System>,
    analysis: &Analysis,
    strategy: Strategy,
    meter: &mut Meter,
    log: &Shared<Log>,
) -> Result<Finished, End> {
    let covering = if strategy.order == Order::Auto { Covering::OneWay } else { Covering::Mutual };
    let mut whole = Exploration::<W>::new(system, analysis, strategy, covering, meter, log).await?;
    if covering == Covering::Mutual {
        return Ok(search_merged(&mut whole, strategy.max_visited, meter).await);
    }
    let (mut round, mut visited_in_parts) = (FIRST_ROUND, 0);
    let mut probes = Probes { system, analysis, log, made: 0 };
    loop {
        let allowed = strategy.max_visited.saturating_sub(visited_in_parts);
        let end = explore(&mut whole, round.min(allowed), meter).await;
        if !matches!(end, End::Exhausted | End::NodeLimit) {
            return Ok(whole.finish(end));
        }
        let (components, region) = accepting_components(whole.marked(), meter).await;
        let mut seeds = components.accepting.concat();
        let mut is_settled = end == End::Exhausted;
        if !seeds.is_empty() {
            sort(&mut seeds);
            let breadth_first = Strategy { order: Order::Bfs, ..strategy };
            let mut part = Exploration::new(system, analysis, breadth_first, Covering::Mutual, meter, log).await?;
            part.confine_to(&mut whole, &seeds, &region, meter).await;
            // While the whole graph is unfinished, a large part must not keep the search from a cycle elsewhere.
            let share = if is_settled { u64::MAX } else { 2 * round };
            let mut finished =
                search_merged(&mut part, share.min(allowed.saturating_sub(whole.visited())), meter).await;
            if let Some(Cycle { lasso, seed, .. }) = &mut finished.cycle {
                lasso.stem.splice(..1, whole.path_to(seeds[*seed as usize]));
            }
            if !matches!(finished.end, End::Exhausted | End::NodeLimit) {
                return Ok(finished);
            }
            is_settled &= finished.end == End::Exhausted;
            visited_in_parts += part.visited();
            whole.count_work_of(&part, meter);
        }
        if is_settled {
            return Ok(whole.finish(End::Exhausted));
        }
        if end == End::Exhausted || whole.visited() + visited_in_parts >= strategy.max_visited {
            return Ok(whole.finish(End::NodeLimit));
        }
        while let Some(mut probe) = probes.next(&mut whole, Covering::Mutual, meter).await? {
            let finished = search_merged(&mut probe, NODES_OF_A_PROBE, meter).await;
            if finished.end == End::Cycle {
                return Ok(finished);
            }
        }
        round = round.saturating_mul(GROWTH);
    }
}

/// Explores the merged graph until it has an accepting cycle.
async fn search_merged<W: Cell>(merged: &mut Exploration<'_, W>, max_visited: u64, meter: &mut Meter) -> Finished {
    // A view of the search should stop as soon as a cycle closes.
    let is_watched = merged.strategy.logs_events;
    let mut round = if is_watched { 1 } else { FIRST_ROUND };
    loop {
        let end = explore(merged, round.min(max_visited), meter).await;
        if !matches!(end, End::Exhausted | End::NodeLimit) {
            return merged.finish(end);
        }
        if let Some(cycle) = accepting_cycle(merged, meter).await {
            return Finished { cycle: Some(cycle), ..merged.finish(End::Cycle) };
        }
        if end == End::Exhausted || round >= max_visited {
            return merged.finish(end);
        }
        round = if is_watched { round + 1 + round / 64 } else { round.saturating_mul(GROWTH) };
    }
}

/// Goes on until this many nodes are visited, noting those that meet the target.
async fn explore<W: Cell>(exploration: &mut Exploration<'_, W>, max_visited: u64, meter: &mut Meter) -> End {
    loop {
        match exploration.run(max_visited, meter).await {
            End::Finding(node) => exploration.marked().targets.push(node),
            end => return end,
        }
    }
}

/// The accepting components, and the nodes that a lasso may need from its cycle on.
async fn accepting_components<'a>(graph: &'a mut MarkedGraph, meter: &mut Meter) -> (Components<'a>, Vec<NodeId>) {
    let mut components = graph.components(meter).await;
    let region = if components.needs_exit() {
        components.keep_those_with_exit(meter).await
    } else {
        components.accepting.concat()
    };
    (components, region)
}

async fn accepting_cycle<W: Cell>(merged: &mut Exploration<'_, W>, meter: &mut Meter) -> Option<Cycle> {
    let (components, _) = accepting_components(merged.marked(), meter).await;
    let component = components.accepting.iter().min_by_key(|component| component[0])?.clone();
    let arcs = components.cycle(component[0], meter).await;
    let exit = if components.needs_exit() { components.exit(component[0], meter).await } else { Vec::new() };
    let legs = |arcs: &[Origin]| -> Vec<Leg> {
        arcs.iter().map(|arc| (merged.wide_state(arc.parent.expect("an arc has a source")), arc.transition)).collect()
    };
    let lasso = Lasso { stem: merged.path_to(component[0]), lap: legs(&arcs), exit: legs(&exit) };
    Some(Cycle { seed: merged.root_of(component[0]), component, arcs, lasso })
}
