//! The arcs that an exploration has taken, with their marks, and the accepting cycles among them.

mod components;
mod marks;
mod routes;

use std::ops::Range;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

pub use self::components::Components;
use self::marks::Marks;
use super::store::NodeId;
use crate::graph::{System, TransitionId, ZoneGraph};
use crate::model::Variables;
use crate::spec::Acceptance;
use crate::zone::Cell;

/// An index into the arcs.
type ArcId = u32;

#[derive(Clone, Copy, Debug)]
struct Arc {
    /// The node that the successor is, or that covers it.
    target: NodeId,
    /// An index into the distinct sets of marks.
    marks: u32,
    transition: TransitionId,
}

#[derive(Clone, Debug)]
struct Vertex {
    arcs: Range<ArcId>,
    /// The node itself, or a newer one that covers it and so stands for it.
    representative: NodeId,
}

#[derive(Debug)]
pub struct MarkedGraph {
    acceptance: Acceptance,
    required: FixedBitSet,
    vertices: Vec<Vertex>,
    arcs: Vec<Arc>,
    marks: Vec<Marks>,
    numbers: HashMap<Marks, u32>,
    /// The node whose successors are being computed, unless no cycle can pass through it.
    source: Option<NodeId>,
    /// The marks of the last transition.
    current: Marks,
    /// The nodes that meet the target.
    pub targets: Vec<NodeId>,
}

impl MarkedGraph {
    pub fn new(system: &System, acceptance: &Acceptance) -> MarkedGraph {
        MarkedGraph {
            acceptance: acceptance.clone(),
            required: Marks::required(system, acceptance),
            vertices: Vec::new(),
            arcs: Vec::new(),
            marks: Vec::new(),
            numbers: HashMap::new(),
            source: None,
            current: Marks::none(system, acceptance),
            targets: Vec::new(),
        }
    }

    /// Whether an accepting cycle, or the way from it to the target, may pass through the discrete state.
    pub fn concerns(&self, system: &System, key: &[u64]) -> bool {
        system.layout.state(key).holds(&self.acceptance.within) == Ok(true)
    }

    /// Adds the next node, which covers these older ones.
    pub fn add_node(&mut self, covered: &[NodeId]) {
        let representative = self.vertices.len() as NodeId;
        self.vertices.push(Vertex { arcs: 0..0, representative });
        covered.iter().for_each(|&old| self.vertices[old as usize].representative = representative);
    }

    /// The arcs that follow start at this node.
    pub fn leave(&mut self, node: NodeId, system: &System, key: &[u64]) {
        self.source = self.concerns(system, key).then_some(node);
        self.vertices[node as usize].arcs = self.arcs.len() as ArcId..self.arcs.len() as ArcId;
        self.current.mark_source(system, &self.acceptance, key);
    }

    /// Adds the transition that the graph gave last.
    pub fn add_arc<W: Cell>(&mut self, graph: &ZoneGraph<W>, target: NodeId) {
        let Some(source) = self.source else { return };
        self.current.mark_transition(graph, &self.acceptance);
        let repeated = self.arcs.last().map(|arc| arc.marks).filter(|&last| self.marks[last as usize] == self.current);
        let marks = repeated.or_else(|| self.numbers.get(&self.current).copied()).unwrap_or_else(|| {
            self.numbers.insert(self.current.clone(), self.marks.len() as u32);
            self.marks.push(self.current.clone());
            self.marks.len() as u32 - 1
        });
        self.arcs.push(Arc { target, marks, transition: graph.transition() });
        self.vertices[source as usize].arcs.end += 1;
    }

    /// Leads each arc to the stored node that stands for its target, and takes the arcs of covered nodes away.
    fn skip_covered_nodes(&mut self) {
        // A node is covered by a newer one only.
        for node in (0..self.vertices.len()).rev() {
            let newer = self.vertices[node].representative as usize;
            if newer != node {
                self.vertices[node] = Vertex { arcs: 0..0, representative: self.vertices[newer].representative };
            }
        }
        let targets = self.arcs.iter_mut().map(|arc| &mut arc.target).chain(&mut self.targets);
        targets.for_each(|target| *target = self.vertices[*target as usize].representative);
    }

    fn arcs_from(&self, node: NodeId) -> Range<ArcId> {
        self.vertices[node as usize].arcs.clone()
    }

    fn target_of(&self, arc: ArcId) -> NodeId {
        self.arcs[arc as usize].target
    }

    fn marks_of(&self, arc: ArcId) -> &Marks {
        &self.marks[self.arcs[arc as usize].marks as usize]
    }

    /// Counts the lists three times over, which is what they take while they grow or are searched.
    pub fn bytes(&self) -> u64 {
        let marks = self.marks.len() * 2 * (size_of::<Marks>() + self.required.len() / 2);
        (3 * (size_of_val(self.arcs.as_slice()) + size_of_val(self.vertices.as_slice())) + marks) as u64
    }
}
