//! The part of the zone graph that is drawn: all of it if it is small, and else a neighbourhood.

use serde::Serialize;

use super::constraints::constraints;
use super::story::number;
use super::trace::{Fate, NEVER, Step, Trace};
use super::wording::counted;
use crate::search::{End, NodeId};

/// The steps of a search that is drawn whole, and those of a longer one that are drawn as its beginning.
const WHOLE: usize = 400;
const BEGINNING: usize = 60;
/// A neighbourhood has this many generations, and this many successors of each node in it.
const GENERATIONS: usize = 5;
const SIBLINGS: usize = 24;
/// A node with more clocks than this leaves its zone to the side pane.
const CLOCKS: usize = 4;

/// A node, or a successor that did not become one. Steps say when it appears and changes.
#[derive(Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Successor {
    pub step: usize,
    /// The step of its parent, unless it is initial.
    pub parent: Option<usize>,
    pub node: Option<u32>,
    /// The number of the node that covers it: from the start, or if it is a node, from `removed` on.
    pub by: Option<u32>,
    popped: Option<usize>,
    pub removed: Option<usize>,
    /// When the target is found in it.
    pub found: Option<usize>,
    /// What the arrow into it says.
    pub label: String,
    pub state: String,
    pub zone: Vec<String>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct ZoneGraph {
    /// Parents come before their children.
    successors: Vec<Successor>,
    /// Set if this is not the whole graph.
    note: Option<String>,
    #[serde(skip)]
    steps: Vec<usize>,
    #[serde(skip)]
    traced: usize,
}

/// `subject` is the step of the successor in view, and `anchor` the node whose successors matter most.
pub fn draw(
    trace: &Trace,
    at: usize,
    subject: Option<usize>,
    anchor: Option<NodeId>,
    last: Option<ZoneGraph>,
) -> ZoneGraph {
    let whole = trace.has_ended() && trace.len() <= WHOLE;
    let (steps, note) = if whole || at < BEGINNING {
        let steps =
            (0..trace.len().min(if whole { WHOLE } else { BEGINNING })).filter(|&step| trace.successor(step).is_some());
        (steps.collect(), None)
    } else {
        let around = anchor.map_or("the start".into(), |node| format!("node {}", number(node)));
        let nodes = counted(trace.nodes.partition_point(|life| life.born <= at), "node");
        (neighbourhood(trace, subject, anchor), Some(format!("Only the neighbourhood of {around}, among {nodes}")))
    };
    match last {
        Some(last) if last.steps == steps && last.traced == trace.steps.len() => ZoneGraph { note, ..last },
        _ => {
            let successors = steps.iter().filter_map(|&step| successor(trace, step, CLOCKS)).collect();
            ZoneGraph { successors, note, steps, traced: trace.steps.len() }
        }
    }
}

fn neighbourhood(trace: &Trace, mut subject: Option<usize>, mut node: Option<NodeId>) -> Vec<usize> {
    let mut steps = Vec::new();
    for _ in 0..GENERATIONS {
        let children = trace.children(node);
        let place = subject.filter(|step| children.contains(step)).map_or(0, |step| step - children.start);
        steps.extend(children.skip(place - place % SIBLINGS).take(SIBLINGS).rev());
        subject = node.map(|node| trace.life(node).born);
        let Some(child) = node else { break };
        node = trace.parent(child);
    }
    steps.extend(subject);
    steps.reverse();
    steps
}

/// Writes out the zone if it has at most this many clocks.
pub fn successor(trace: &Trace, step: usize, clocks: usize) -> Option<Successor> {
    let ((origin, fate), wording) = (trace.successor(step)?, trace.wording());
    let arrival = trace.arrival(origin);
    let label = match (wording.events(&arrival.hop.edges), arrival.hop.edges.first()) {
        (events, Some(edge)) if events.is_empty() && wording.model().processes.len() > 1 => {
            wording.model().processes[edge.process as usize].name.clone()
        }
        (events, _) => events,
    };
    let (node, by) = match fate {
        Fate::New(node) => (Some(node), trace.remover(node)),
        Fate::Covered(by) => (None, Some(by)),
        Fate::Empty => (None, None),
    };
    let life = node.map(|node| trace.life(node));
    let found = matches!(trace.steps.last(), Some(Step::End(End::Finding(found))) if Some(*found) == node);
    let has_zone = fate != Fate::Empty && trace.system.dim <= clocks + 1;
    Some(Successor {
        step,
        parent: origin.parent.map(|parent| trace.life(parent).born),
        node: node.map(number),
        by: by.map(number),
        popped: life.map(|life| life.popped).filter(|&step| step != NEVER),
        removed: life.map(|life| life.removed).filter(|&step| step != NEVER),
        found: found.then(|| trace.steps.len() - 1),
        label,
        state: if fate == Fate::Empty { String::new() } else { wording.state(&arrival.after.key, 12) },
        zone: if has_zone { constraints(wording, &arrival.after.zone, 40) } else { Vec::new() },
    })
}
