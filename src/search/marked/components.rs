//! The strongly connected components that hold an accepting cycle.

use fixedbitset::FixedBitSet;

use super::marks::ASSIGNMENT;
use super::{ArcId, MarkedGraph};
use crate::search::store::NodeId;
use crate::slices::Meter;
use crate::small_module::sort;
use crate::spec::CycleKind;

/// The work of looking at one arc, in the units of a `Meter`.
pub(super) const ARC_WORK: u64 = 12;

pub struct Components<'a> {
    pub(super) graph: &'a MarkedGraph,
    /// The nodes of each. Its arcs that are not deleted stay within it, and together they make an accepting cycle.
    pub accepting: Vec<Vec<NodeId>>,
    /// Arcs that no accepting cycle takes.
    pub(super) deleted: FixedBitSet,
    /// For each node, its place on the stack of the last split, and afterwards the number of its component.
    number: Vec<u32>,
}

const UNSEEN: u32 = 0;

impl MarkedGraph {
    /// A component that lacks a mark which one of its arcs asks for loses those arcs, and is split again.
    pub async fn components(&mut self, meter: &mut Meter) -> Components<'_> {
        self.skip_covered_nodes();
        meter.spend(2 * self.arcs.len() as u64).await;
        let (graph, len) = (&*self, self.vertices.len());
        let deleted = FixedBitSet::with_capacity(graph.arcs.len());
        let mut components = Components { graph, accepting: Vec::new(), deleted, number: vec![UNSEEN; len] };
        let mut all = graph.current.clone();
        all.clear();
        graph.marks.iter().for_each(|marks| all.add(marks));
        let mut parts: Vec<Vec<_>> =
            if graph.required.is_subset(&all.has) { vec![(0..len as NodeId).collect()] } else { Vec::new() };
        while let Some(part) = parts.pop() {
            for mut component in components.split(&part, None, meter).await {
                all.clear();
                for &node in &component {
                    for arc in graph.arcs_from(node) {
                        if components.number[graph.target_of(arc) as usize] != components.number[node as usize] {
                            components.deleted.insert(arc as usize);
                        } else if !components.deleted[arc as usize] {
                            all.add(graph.marks_of(arc));
                        }
                    }
                    meter.spend(2 * ARC_WORK * graph.arcs_from(node).len() as u64).await;
                }
                if !graph.required.is_subset(&all.has) {
                    continue;
                }
                all.asks.difference_with(&all.has);
                all.excludes.intersect_with(&all.has);
                let mut has_shrunk = !all.asks.is_clear();
                if has_shrunk {
                    let is_unanswered = |_: &Components, _, arc| !graph.marks_of(arc).asks.is_disjoint(&all.asks);
                    components.delete(&component, &is_unanswered, meter).await;
                } else if graph.acceptance.kind == CycleKind::Zeno && !all.has[ASSIGNMENT] {
                    for reset in all.excludes.ones() {
                        has_shrunk |= components.delete_slow_arcs(&component, reset, meter).await;
                    }
                }
                sort(&mut component);
                if has_shrunk { &mut parts } else { &mut components.accepting }.push(component);
            }
        }
        components
    }
}

impl Components<'_> {
    /// A Zeno run that often needs a clock to be 1 or more stops resetting it. So this deletes each such arc that
    /// lies on no cycle without the reset, and returns whether there was one.
    async fn delete_slow_arcs(&mut self, component: &[NodeId], reset: usize, meter: &mut Meter) -> bool {
        let numbers: Vec<_> = component.iter().map(|&node| self.number[node as usize]).collect();
        self.split(component, Some(reset), meter).await;
        let is_slow = |this: &Components, node: NodeId, arc| {
            let (marks, target) = (this.graph.marks_of(arc), this.graph.target_of(arc));
            marks.excludes[reset] && (marks.has[reset] || this.number[target as usize] != this.number[node as usize])
        };
        let has_shrunk = self.delete(component, &is_slow, meter).await;
        // The components beside this one are still told from it by its old number.
        component.iter().zip(numbers).for_each(|(&node, number)| self.number[node as usize] = number);
        has_shrunk
    }

    /// Deletes the arcs from these nodes that pass the test. Returns whether any was left to delete.
    async fn delete(
        &mut self,
        nodes: &[NodeId],
        test: &(dyn Fn(&Components, NodeId, ArcId) -> bool + Sync),
        meter: &mut Meter,
    ) -> bool {
        let mut has_shrunk = false;
        for &node in nodes {
            for arc in self.graph.arcs_from(node) {
                has_shrunk |= test(self, node, arc) && !self.deleted.put(arc as usize);
            }
            meter.spend(ARC_WORK * self.graph.arcs_from(node).len() as u64).await;
        }
        has_shrunk
    }

    /// The strongly connected components of these nodes that have a cycle, by Gabow's path-based search. It takes
    /// no arc that is deleted or has the mark `avoided`. No other arc may lead out of the nodes.
    async fn split(&mut self, nodes: &[NodeId], avoided: Option<usize>, meter: &mut Meter) -> Vec<Vec<NodeId>> {
        let (graph, mut found) = (self.graph, Vec::new());
        nodes.iter().for_each(|&node| self.number[node as usize] = UNSEEN);
        // Components are numbered downward from the top, so that they are told from places on the stack.
        let (mut stack, mut next_component) = (Vec::<NodeId>::new(), u32::MAX);
        // For each component that is open: the place of its first node, and whether it has a cycle yet.
        let (mut roots, mut path) = (Vec::<(u32, bool)>::new(), Vec::new());
        let mut starts = nodes.iter().copied();
        loop {
            meter.spend(ARC_WORK).await;
            let reached =
                match path.last_mut().map(|(node, arcs): &mut (_, std::ops::Range<ArcId>)| (*node, arcs.next())) {
                    None => match starts.next() {
                        Some(start) => start,
                        None => return found,
                    },
                    Some((_, Some(arc))) => {
                        if self.deleted[arc as usize] || avoided.is_some_and(|mark| graph.marks_of(arc).has[mark]) {
                            continue;
                        }
                        graph.target_of(arc)
                    }
                    Some((node, None)) => {
                        path.pop();
                        if let Some((place, has_cycle)) = roots.pop_if(|root| root.0 == self.number[node as usize]) {
                            let component = &stack[place as usize - 1..];
                            component.iter().for_each(|&member| self.number[member as usize] = next_component);
                            found.extend(has_cycle.then(|| component.to_vec()));
                            stack.truncate(place as usize - 1);
                            next_component -= 1;
                        }
                        continue;
                    }
                };
            let place = self.number[reached as usize];
            if place == UNSEEN {
                stack.push(reached);
                self.number[reached as usize] = stack.len() as u32;
                roots.push((stack.len() as u32, false));
                path.push((reached, graph.arcs_from(reached)));
            } else if place <= stack.len() as u32 {
                while roots.pop_if(|root| root.0 > place).is_some() {}
                roots.last_mut().expect("a node on the stack has a root").1 = true;
            }
        }
    }
}
