//! Ways through the marked graph: an accepting cycle of a component, and what lies between cycles and the target.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::ArcId;
use super::components::{ARC_WORK, Components};
use crate::search::store::{NodeId, Origin};
use crate::slices::Meter;
use crate::small_module::sort;
use crate::spec::CycleKind;

/// An arc with its source.
type Hop = (NodeId, ArcId);

impl Components<'_> {
    /// A short accepting cycle through a node of an accepting component.
    pub async fn cycle(&self, start: NodeId, meter: &mut Meter) -> Vec<Origin> {
        let (graph, mut wanted) = (self.graph, self.graph.required.clone());
        let is_kept = |arc: ArcId| !self.deleted[arc as usize];
        loop {
            let (mut hops, mut at, mut marks) = (Vec::new(), start, graph.current.clone());
            marks.clear();
            while hops.is_empty() || at != start || !wanted.is_subset(&marks.has) {
                let missing: FixedBitSet = wanted.difference(&marks.has).collect();
                let is_goal = |arc| match missing.is_clear() {
                    true => graph.target_of(arc) == start,
                    false => !graph.marks_of(arc).has.is_disjoint(&missing),
                };
                let route = self.route(at, &is_kept, &is_goal, meter).await.expect("the component has each mark");
                for (source, arc) in route {
                    hops.push((source, arc));
                    marks.add(graph.marks_of(arc));
                    at = graph.target_of(arc);
                }
            }
            if marks.asks.is_subset(&marks.has) {
                return self.origins(hops);
            }
            wanted.union_with(&marks.asks);
        }
    }

    /// A cycle counts only if the target can be reached from it.
    pub fn needs_exit(&self) -> bool {
        self.graph.acceptance.kind == CycleKind::Pump
    }

    /// A shortest way from a node to the target, which it must be able to reach.
    pub async fn exit(&self, start: NodeId, meter: &mut Meter) -> Vec<Origin> {
        let targets: FixedBitSet = self.graph.targets.iter().map(|&node| node as usize).collect();
        if targets.contains(start as usize) {
            return Vec::new();
        }
        let is_goal = |arc| targets.contains(self.graph.target_of(arc) as usize);
        self.origins(self.route(start, &|_| true, &is_goal, meter).await.expect("the node leads to the target"))
    }

    /// Keeps the components that lead to the target. Returns the nodes that lie on the way.
    pub async fn keep_those_with_exit(&mut self, meter: &mut Meter) -> Vec<NodeId> {
        let graph = self.graph;
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(graph.vertices.len()), self.accepting.concat());
        let mut backward = Vec::new();
        while let Some(node) = pending.pop() {
            if !seen.put(node as usize) {
                pending.extend(graph.arcs_from(node).map(|arc| graph.target_of(arc)));
                backward.extend(graph.arcs_from(node).map(|arc| (graph.target_of(arc), node)));
                meter.spend(4 * ARC_WORK * graph.arcs_from(node).len() as u64).await;
            }
        }
        sort(&mut backward);
        pending.extend(graph.targets.iter().filter(|&&node| seen[node as usize]));
        seen.clear();
        while let Some(node) = pending.pop() {
            if !seen.put(node as usize) {
                let arcs = &backward[backward.partition_point(|&(target, _)| target < node)..];
                pending.extend(arcs.iter().take_while(|&&(target, _)| target == node).map(|&(_, source)| source));
                meter.spend(20 * ARC_WORK).await;
            }
        }
        self.accepting.retain(|component| seen[component[0] as usize]);
        seen.ones().map(|node| node as NodeId).collect()
    }

    /// The fewest allowed arcs from a node that end with a goal.
    async fn route(
        &self,
        start: NodeId,
        is_allowed: &(dyn Fn(ArcId) -> bool + Sync),
        is_goal: &(dyn Fn(ArcId) -> bool + Sync),
        meter: &mut Meter,
    ) -> Option<Vec<Hop>> {
        let mut entered_by: HashMap<NodeId, Option<Hop>> = HashMap::from([(start, None)]);
        let mut pending = VecDeque::from([start]);
        while let Some(node) = pending.pop_front() {
            for arc in self.graph.arcs_from(node).filter(|&arc| is_allowed(arc)) {
                if is_goal(arc) {
                    let backward = std::iter::successors(Some((node, arc)), |(source, _)| entered_by[source]);
                    let mut hops: Vec<_> = backward.collect();
                    hops.reverse();
                    return Some(hops);
                }
                entered_by.entry(self.graph.target_of(arc)).or_insert_with_key(|&target| {
                    pending.push_back(target);
                    Some((node, arc))
                });
            }
            meter.spend(4 * ARC_WORK * self.graph.arcs_from(node).len() as u64).await;
        }
        None
    }

    fn origins(&self, hops: Vec<Hop>) -> Vec<Origin> {
        let origin =
            |(source, arc): Hop| Origin { parent: Some(source), transition: self.graph.arcs[arc as usize].transition };
        hops.into_iter().map(origin).collect()
    }
}
