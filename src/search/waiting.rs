//! The nodes of a search: how each was reached, and the full state of those that still need one.

use std::collections::VecDeque;

use super::arena::{Arena, Handle};
use super::events::{NodeId, Origin};
use super::layout::copy_key;
use crate::zone::{Cell, Dbm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Waiting,
    Visited,
    /// A newer node covers it. It keeps its link, since it may be an ancestor of the target.
    Removed,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    parent: NodeId,
    step: u32,
    branch: u16,
    status: Status,
    /// The covering test reads its matrix, so that outlives the wait.
    keeps_state: bool,
    state: Handle,
}

/// Where a new node joins the waiting list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Priority {
    Last,
    First,
    /// Before the ordinary nodes, but after those that were already let ahead.
    Ahead,
}

const FETCHED_AT_ONCE: usize = 16;

#[derive(Debug, Default)]
pub struct Nodes {
    nodes: Vec<Node>,
    /// A removed node stays in its queue, and is skipped when its turn comes.
    queue: VecDeque<NodeId>,
    ahead: VecDeque<NodeId>,
    waiting: usize,
    /// How many nodes at the front of `queue` are likely to be in the cache.
    fetched: usize,
    /// Each block is a discrete state and then a matrix.
    states: Arena,
    free: Vec<Handle>,
    key_words: usize,
    state_words: usize,
}

impl Nodes {
    pub fn new<W: Cell>(key: &[u64], zone: &Dbm<W>) -> Nodes {
        Nodes { key_words: key.len(), state_words: key.len() + size_of_val(zone.cells()) / 8, ..Nodes::default() }
    }

    #[inline(never)]
    pub fn push<W: Cell>(&mut self, origin: Origin, key: &[u64], zone: &Dbm<W>, keeps_state: bool) -> NodeId {
        let state = self.free.pop().unwrap_or_else(|| self.states.allocate(self.state_words));
        let (stored_key, cells) = self.states.get_mut(state)[..self.state_words].split_at_mut(self.key_words);
        copy_key(stored_key, key);
        bytemuck::cast_slice_mut(cells).copy_from_slice(zone.cells());
        let (parent, status) = (origin.parent.unwrap_or(NodeId::MAX), Status::Waiting);
        self.nodes.push(Node { parent, step: origin.step, branch: origin.branch, status, keeps_state, state });
        self.waiting += 1;
        self.nodes.len() as NodeId - 1
    }

    #[inline]
    pub fn enqueue(&mut self, node: NodeId, priority: Priority) {
        match priority {
            Priority::Last => self.queue.push_back(node),
            Priority::First => self.queue.push_front(node),
            Priority::Ahead => self.ahead.push_back(node),
        }
    }

    /// Takes the next waiting node, and reads its state into `key` and `zone`.
    #[inline]
    pub fn pop<W: Cell>(&mut self, key: &mut [u64], zone: &mut Dbm<W>) -> Option<NodeId> {
        loop {
            let id = self.ahead.pop_front().or_else(|| self.pop_queue())?;
            let node = &mut self.nodes[id as usize];
            if node.status == Status::Waiting {
                node.status = Status::Visited;
                self.waiting -= 1;
                let node = *node;
                copy_key(key, &self.states.get(node.state)[..self.key_words]);
                zone.load(self.cells(id));
                if !node.keeps_state {
                    self.free.push(node.state);
                }
                return Some(id);
            }
        }
    }

    #[inline]
    fn pop_queue(&mut self) -> Option<NodeId> {
        if self.fetched == 0 {
            for &id in self.queue.iter().take(FETCHED_AT_ONCE) {
                self.states.fetch(self.nodes[id as usize].state, self.state_words.min(64));
            }
            self.fetched = FETCHED_AT_ONCE;
        }
        self.fetched -= 1;
        self.queue.pop_front()
    }

    /// Marks a stored node as covered. Returns whether it had been visited.
    #[inline]
    pub fn remove(&mut self, id: NodeId) -> bool {
        let node = &mut self.nodes[id as usize];
        let visited = std::mem::replace(&mut node.status, Status::Removed) == Status::Visited;
        if !visited || node.keeps_state {
            self.free.push(node.state);
        }
        self.waiting -= usize::from(!visited);
        visited
    }

    /// The matrix of a node that is waiting, or is stored and keeps its state.
    #[inline]
    pub fn cells<W: Cell>(&self, id: NodeId) -> &[W] {
        bytemuck::cast_slice(&self.states.get(self.nodes[id as usize].state)[self.key_words..self.state_words])
    }

    pub fn origin(&self, id: NodeId) -> Origin {
        let node = self.nodes[id as usize];
        Origin { parent: (node.parent != NodeId::MAX).then_some(node.parent), step: node.step, branch: node.branch }
    }

    pub fn waiting(&self) -> usize {
        self.waiting
    }

    /// Counts the lists three times over, which is what they take while they grow.
    pub fn bytes(&self) -> u64 {
        let lists = size_of_val(self.nodes.as_slice()) + 4 * (self.queue.len() + self.ahead.len());
        self.states.bytes() + 3 * lists as u64
    }
}
