//! The nodes of a search: how each was reached, and the full state of those that still need one.

use super::arena::{Arena, Handle};
use crate::graph::{StateRef, TransitionId, copy_key};
use crate::zone::{Cell, Dbm};

/// Nodes are numbered from 0 as they are stored.
pub type NodeId = u32;

/// How a successor arises. A [`Path`](crate::graph::Path) turns a chain of these back into edges and zones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// `None` for an initial node.
    pub parent: Option<NodeId>,
    pub transition: TransitionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Waiting,
    Visited,
    /// A newer node covers it. It keeps its link, since it may be an ancestor of the target.
    Removed,
}

/// An [`Origin`] and more, in 16 bytes.
#[derive(Clone, Copy, Debug)]
struct Node {
    parent: NodeId,
    step: u32,
    branch: u16,
    status: Status,
    keeps_state: bool,
    state: Handle,
}

#[derive(Debug, Default)]
pub struct Nodes {
    nodes: Vec<Node>,
    /// Each block is a discrete state and then a matrix.
    states: Arena,
    free: Vec<Handle>,
    key_words: usize,
    state_words: usize,
    /// How many nodes wait, how many were visited, and how many of those a later node covered.
    pub waiting: u64,
    pub visited: u64,
    pub visited_in_vain: u64,
}

impl Nodes {
    /// For states of this shape.
    pub fn new<W: Cell>(key: &[u64], zone: &Dbm<W>) -> Nodes {
        Nodes { key_words: key.len(), state_words: key.len() + size_of_val(zone.cells()) / 8, ..Nodes::default() }
    }

    /// Adds a waiting node.
    #[inline(never)]
    pub fn push<W: Cell>(&mut self, origin: Origin, key: &[u64], zone: &Dbm<W>) -> NodeId {
        let state = self.free.pop().unwrap_or_else(|| self.states.allocate(self.state_words));
        let (stored_key, cells) = self.states.get_mut(state)[..self.state_words].split_at_mut(self.key_words);
        copy_key(stored_key, key);
        bytemuck::cast_slice_mut(cells).copy_from_slice(zone.cells());
        let (parent, TransitionId { step, branch }) = (origin.parent.unwrap_or(NodeId::MAX), origin.transition);
        self.nodes.push(Node { parent, step, branch, status: Status::Waiting, keeps_state: false, state });
        self.waiting += 1;
        self.nodes.len() as NodeId - 1
    }

    /// Lets the state of a node outlive its visit.
    pub fn keep_state(&mut self, id: NodeId) {
        self.nodes[id as usize].keeps_state = true;
    }

    /// Marks a waiting node as visited, and gives its state for the last time unless it is kept.
    #[inline]
    pub fn visit<W: Cell>(&mut self, id: NodeId) -> StateRef<'_, W> {
        let node = &mut self.nodes[id as usize];
        node.status = Status::Visited;
        if !node.keeps_state {
            self.free.push(node.state);
        }
        self.waiting -= 1;
        self.visited += 1;
        self.state(id)
    }

    /// Marks a stored node as covered.
    #[inline]
    pub fn remove(&mut self, id: NodeId) {
        let node = &mut self.nodes[id as usize];
        let visited = std::mem::replace(&mut node.status, Status::Removed) == Status::Visited;
        if !visited || node.keeps_state {
            self.free.push(node.state);
        }
        self.waiting -= u64::from(!visited);
        self.visited_in_vain += u64::from(visited);
    }

    #[inline]
    pub fn status(&self, id: NodeId) -> Status {
        self.nodes[id as usize].status
    }

    /// The state of a node that is waiting, or is stored and keeps its state.
    #[inline]
    pub fn state<W: Cell>(&self, id: NodeId) -> StateRef<'_, W> {
        let (key, cells) = self.states.get(self.nodes[id as usize].state)[..self.state_words].split_at(self.key_words);
        StateRef { key, cells: bytemuck::cast_slice(cells) }
    }

    /// Brings the state of a node into the cache.
    #[inline]
    pub fn prefetch(&self, id: NodeId) {
        self.states.fetch(self.nodes[id as usize].state, self.state_words.min(64));
    }

    pub fn origin(&self, id: NodeId) -> Origin {
        let Node { parent, step, branch, .. } = self.nodes[id as usize];
        Origin { parent: (parent != NodeId::MAX).then_some(parent), transition: TransitionId { step, branch } }
    }

    /// The transitions from before the initial states up to and including this one.
    pub fn path(&self, last: Origin) -> Vec<TransitionId> {
        let origins = std::iter::successors(Some(last), |origin| Some(self.origin(origin.parent?)));
        let mut path: Vec<_> = origins.map(|origin| origin.transition).collect();
        path.reverse();
        path
    }

    /// Counts the list three times over, which is what it takes while it grows.
    pub fn bytes(&self) -> u64 {
        self.states.bytes() + 3 * size_of_val(self.nodes.as_slice()) as u64
    }
}
