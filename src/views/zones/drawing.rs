//! The part of the zone graph that is drawn: all of it if it is small, and else a neighbourhood.

use std::iter::successors;
use std::ops::Range;

use serde::Serialize;

use super::constraints::constraints;
use super::story::number;
use super::trace::{Component, NEVER, SuccessorKind, Trace, TraceEntry};
use super::wording::{counted, numeral};
use crate::search::{End, NodeId};
use crate::views::observer_step::ObserverStep;

/// The steps of a search that is drawn whole. A longer one is drawn a stretch at a time, within which nothing moves.
const WHOLE: usize = 400;
const STRETCH: usize = 100;
/// The generations drawn above the successors of a stretch.
const ANCESTORS: usize = 2;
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
    /// When it is found to be a node of the accepting component.
    pub component: Option<usize>,
    /// When the arrow into it is found to lie on the accepting cycle.
    pub cycle: Option<usize>,
    /// What the arrow into it says.
    pub label: String,
    pub state: String,
    pub zone: Vec<String>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct GraphDrawing {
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
    last: Option<GraphDrawing>,
) -> GraphDrawing {
    let whole = trace.has_ended() && trace.len() <= WHOLE;
    // A stretch ends on a round number, as a trace that is cut short does.
    let first = if whole { 0 } else { at.saturating_sub(1) / STRETCH * STRETCH };
    let (mut steps, mut around) =
        (stretch(trace, first..trace.len().min(first + 1 + if whole { WHOLE } else { STRETCH })), None);
    let is_drawn = |step: usize| steps.binary_search(&step).is_ok();
    if let Some(component) = trace.component.as_ref().filter(|_| !whole && at + 1 == trace.len())
        && subject == Some(trace.history(component.entry).born)
    {
        steps = cycle(trace, component);
        around = Some("the cycle".into());
    } else if !subject.is_none_or(|step| is_drawn(step) && parent_step(trace, step).is_none_or(is_drawn)) {
        steps = neighbourhood(trace, subject, anchor);
        around = Some(anchor.map_or("the start".into(), |node| format!("node {}", number(node))));
    } else if first > 0 {
        around = Some(format!("the steps from {} on", numeral(first)));
    }
    let nodes = counted(trace.nodes.partition_point(|history| history.born <= at), "node");
    let note = around.map(|around| format!("Of {nodes}, only those near {around} are drawn"));
    match last {
        Some(last) if last.steps == steps && last.traced == trace.entries.len() => GraphDrawing { note, ..last },
        _ => {
            let successors = steps.iter().filter_map(|&step| successor(trace, step, CLOCKS)).collect();
            GraphDrawing { successors, note, steps, traced: trace.entries.len() }
        }
    }
}

fn parent_step(trace: &Trace, step: usize) -> Option<usize> {
    Some(trace.history(trace.successor(step)?.0.parent?).born)
}

/// The successors that these steps make or take up, with their nearest ancestors, in order.
fn stretch(trace: &Trace, range: Range<usize>) -> Vec<usize> {
    let about = |step: usize| match trace.entries[step] {
        TraceEntry::Successor(..) => Some(step),
        TraceEntry::Popped(node) | TraceEntry::FinalGuardFails(node) | TraceEntry::End(End::Finding(node)) => {
            Some(trace.history(node).born)
        }
        TraceEntry::End(_) | TraceEntry::Cut(_) => None,
    };
    let lineage = |step| successors(Some(step), |&step| parent_step(trace, step)).take(1 + ANCESTORS);
    let mut steps: Vec<_> = range.filter_map(about).flat_map(lineage).collect();
    steps.sort_unstable();
    steps.dedup();
    steps
}

/// The arcs of the cycle and the nodes that they leave, in order. Of a long cycle, the oldest.
fn cycle(trace: &Trace, component: &Component) -> Vec<usize> {
    let ends = |&arc: &usize| [Some(arc), parent_step(trace, arc)];
    let mut steps: Vec<_> = component.arcs.iter().take(STRETCH).flat_map(ends).flatten().collect();
    steps.sort_unstable();
    steps.dedup();
    steps
}

fn neighbourhood(trace: &Trace, mut subject: Option<usize>, mut node: Option<NodeId>) -> Vec<usize> {
    let mut steps = Vec::new();
    for _ in 0..GENERATIONS {
        let children = trace.children(node);
        let place = subject.filter(|step| children.contains(step)).map_or(0, |step| step - children.start);
        steps.extend(children.skip(place - place % SIBLINGS).take(SIBLINGS).rev());
        subject = node.map(|node| trace.history(node).born);
        let Some(child) = node else { break };
        node = trace.parent(child);
    }
    steps.extend(subject);
    steps.reverse();
    steps
}

/// Writes out the zone if it has at most this many clocks.
pub fn successor(trace: &Trace, step: usize, clocks: usize) -> Option<Successor> {
    let ((origin, kind), wording) = (trace.successor(step)?, trace.wording());
    let arrival = trace.arrival(origin);
    let label = match (wording.events(&arrival.hop.edges), arrival.hop.edges.first()) {
        (events, Some(edge)) if events.is_empty() && wording.model().processes.len() > 1 => {
            wording.model().processes[edge.process as usize].name.clone()
        }
        (events, _) => events,
    };
    let label = ObserverStep::of(&trace.system.problem, &arrival.hop.edges).map_or(label, |own| own.label().into());
    let (node, by) = match kind {
        SuccessorKind::New(node) => (Some(node), trace.remover(node)),
        SuccessorKind::Covered(by) => (None, Some(by)),
        SuccessorKind::Empty => (None, None),
    };
    let history = node.map(|node| trace.history(node));
    let found = matches!(trace.entries.last(), Some(TraceEntry::End(End::Finding(found))) if Some(*found) == node);
    let (component, end) = (trace.component.as_ref(), trace.entries.len() - 1);
    let has_zone = kind != SuccessorKind::Empty && trace.system.dim <= clocks + 1;
    Some(Successor {
        step,
        parent: parent_step(trace, step),
        node: node.map(number),
        by: by.map(number),
        popped: history.map(|history| history.popped).filter(|&step| step != NEVER),
        removed: history.map(|history| history.removed).filter(|&step| step != NEVER),
        found: found.then_some(end),
        component: component
            .zip(node)
            .and_then(|(component, node)| component.nodes.binary_search(&node).ok())
            .map(|_| end),
        cycle: component.and_then(|component| component.arcs.binary_search(&step).ok()).map(|_| end),
        label,
        state: if kind == SuccessorKind::Empty { String::new() } else { wording.state(&arrival.after.key, 12) },
        zone: if has_zone { constraints(wording, &arrival.after.zone, 40) } else { Vec::new() },
    })
}
