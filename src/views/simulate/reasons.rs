//! Why a move or an edge cannot be taken.

use super::super::zones::{Stages, Wording};
use super::priorities::{may_be_outranked, rival};
use super::telling::false_part;
use crate::api::values::integers_read;
use crate::graph::EdgeRef;
use crate::model::{Condition, Edge, ProcessId, RuledOut, SyncPart, Urgency, Variables};
use crate::run::{LimitReached, Obstacle, Position, Simulator};

/// The values that a false guard is given with.
const MAX_VALUES: usize = 3;

/// Where the move leads from any of these positions, which share their discrete state, or why it leads nowhere.
pub fn attempt(
    wording: Wording,
    simulator: &mut Simulator,
    from: &[Position],
    edges: &[EdgeRef],
) -> Result<Result<Vec<Position>, String>, LimitReached> {
    let (mut reached, mut obstacle) = (Vec::new(), None);
    for position in from {
        let arrivals = simulator.fire(position, edges)?;
        for position in arrivals.reached {
            simulator.add(&mut reached, position)?;
        }
        if !matches!(obstacle, Some(Obstacle::Fault(_))) {
            obstacle = arrivals.obstacle.or(obstacle);
        }
    }
    let Some(obstacle) = obstacle.filter(|_| reached.is_empty()) else { return Ok(Ok(reached)) };
    let key = &from[0].key;
    let outranked = if may_be_outranked(wording, key, edges, &obstacle) { from } else { &[] };
    let why = rival(wording, simulator, outranked, edges)?;
    Ok(Err(why.unwrap_or_else(|| blockage(wording, key, edges, &obstacle))))
}

/// Why a move from the state `key` is blocked. Without edges, why there is no start.
pub fn blockage(wording: Wording, key: &[u64], edges: &[EdgeRef], obstacle: &Obstacle) -> String {
    let model = wording.model();
    match obstacle {
        Obstacle::Fault(fault) => format!("it meets an error of the model: {}", fault.kind.describe(model)),
        Obstacle::Clocks(ops, zone) => Stages::new(wording, key, edges, ops).failure(zone),
        Obstacle::Integers(span) => {
            let guard = edges.iter().find_map(|edge| false_guard(wording, key, edge.get(model)));
            let after = model.processes.iter().enumerate().map(|(id, process)| {
                let entered = edges.iter().find(|edge| edge.process as usize == id).map(|edge| edge.get(model).target);
                (process, &process.locations[entered.unwrap_or(wording.system.layout.state(key).location(id))])
            });
            // The instances of a template share their text, which then does not tell whose invariant it is.
            let owners: Vec<_> = after.filter(|(_, location)| location.span == *span && !edges.is_empty()).collect();
            guard.unwrap_or_else(|| match owners[..] {
                [(process, location)] => {
                    let invariant = model.printer().inside(&process.name).condition(&location.invariant);
                    format!("the invariant `{invariant}` of `{}.{}` would be false", process.name, location.name)
                }
                [(_, location), ..] => format!("the invariant of `{}` would be false", location.name),
                [] => "a test on integers would fail, after an assignment or in an invariant".into(),
            })
        }
    }
}

/// Says which part of the edge's guard the integers make false, if they do.
pub fn false_guard(wording: Wording, key: &[u64], edge: &Edge) -> Option<String> {
    let part = false_part(wording, key, edge)?;
    if *part == Condition::FALSE {
        return Some("the constants make the guard false".into());
    }
    let values = integers_read(wording.model(), part, &wording.system.layout.state(key));
    let values = match values.len() {
        1..=MAX_VALUES => format!(", as {}", values.join(" and ")),
        _ => String::new(),
    };
    Some(format!("the guard `{}` is false{values}", wording.printer().condition(part)))
}

/// The edges of this process that leave its location, and that constants rule out, each with that reason.
pub fn ruled_out<'a>(wording: Wording<'a>, key: &[u64], process: ProcessId) -> Vec<(&'a RuledOut, String)> {
    let location = wording.system.layout.state(key).location(process);
    let here = wording.model().processes[process].ruled_out.iter().filter(|edge| edge.source == location);
    here.map(|edge| (edge, format!("the constants make the guard `{}` false", edge.guard))).collect()
}

/// The edges out of the current location of this process.
pub fn leaving(wording: Wording, key: &[u64], process: ProcessId) -> Vec<EdgeRef> {
    let location = wording.system.layout.state(key).location(process);
    let edges = (0..).zip(&wording.model().processes[process].edges).filter(|(_, edge)| edge.source == location);
    edges.map(|(edge, _)| EdgeRef { process: process as u32, edge }).collect()
}

/// Why an edge out of the current locations is part of no move.
pub fn in_no_move(wording: Wording, key: &[u64], reference: EdgeRef) -> String {
    let (model, state) = (wording.model(), wording.system.layout.state(key));
    let (process, edge) = (reference.process as usize, reference.get(model));
    let is_committed = |id: usize| model.processes[id].locations[state.location(id)].urgency == Urgency::Committed;
    if let Some(first) = (0..model.processes.len()).find(|&id| is_committed(id) && !is_committed(process)) {
        return format!("`{}` is in a committed location, and must move first", model.processes[first].name);
    }
    let is_absent = |part: &&SyncPart| {
        let offers = |edge: &Edge| edge.source == state.location(part.process) && edge.port == Some(part.port);
        !part.weak && !model.processes[part.process].edges.iter().any(offers)
    };
    let names_edge = |part: &SyncPart| part.process == process && Some(part.port) == edge.port;
    let syncs = model.syncs.iter().filter(|sync| sync.parts.iter().any(names_edge));
    let mut absent = syncs.filter_map(|sync| sync.parts.iter().find(is_absent));
    let Some(first) = absent.next() else {
        return false_guard(wording, key, edge).unwrap_or("no other process can join it".into());
    };
    let (partner, port) = (&model.processes[first.process], model.printer().port(first.port));
    if absent.any(|other| other.process != first.process) {
        return format!("it needs `{port}`, and no process has such an edge from where it is");
    }
    let location = &partner.locations[state.location(first.process)].name;
    format!("it waits for `{}`, which cannot do `{port}` while it is in `{location}`", partner.name)
}
