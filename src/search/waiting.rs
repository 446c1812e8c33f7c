//! The waiting list: the order in which nodes are visited.

use std::collections::VecDeque;

use super::store::{NodeId, Nodes, Status};

/// Where a new node joins the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Priority {
    Last,
    First,
    /// Before the ordinary nodes, but after those that were already let ahead.
    Ahead,
}

const PREFETCHED_AT_ONCE: usize = 16;

/// A node that was removed from the store stays here, and is skipped when its turn comes.
#[derive(Debug, Default)]
pub struct WaitingList {
    queue: VecDeque<NodeId>,
    ahead: VecDeque<NodeId>,
    /// How many nodes at the front of `queue` are likely to be in the cache.
    prefetched: usize,
}

impl WaitingList {
    #[inline]
    pub fn push(&mut self, node: NodeId, priority: Priority) {
        match priority {
            Priority::Last => self.queue.push_back(node),
            Priority::First => self.queue.push_front(node),
            Priority::Ahead => self.ahead.push_back(node),
        }
    }

    #[inline]
    pub fn pop(&mut self, nodes: &Nodes) -> Option<NodeId> {
        loop {
            let node = self.ahead.pop_front().or_else(|| self.pop_queue(nodes))?;
            if nodes.status(node) == Status::Waiting {
                return Some(node);
            }
        }
    }

    #[inline]
    fn pop_queue(&mut self, nodes: &Nodes) -> Option<NodeId> {
        if self.prefetched == 0 {
            self.queue.iter().take(PREFETCHED_AT_ONCE).for_each(|&node| nodes.prefetch(node));
            self.prefetched = PREFETCHED_AT_ONCE;
        }
        self.prefetched -= 1;
        self.queue.pop_front()
    }

    /// Counts the lists three times over, which is what they take while they grow.
    pub fn bytes(&self) -> u64 {
        (3 * size_of::<NodeId>() * (self.queue.len() + self.ahead.len())) as u64
    }
}
