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
    /// How many nodes have joined at the front since the last was taken.
    siblings: u64,
    /// The state of a generator that shuffles those, or 0 if they keep their order.
    random: u64,
}

impl WaitingList {
    #[inline]
    pub fn push(&mut self, node: NodeId, priority: Priority) {
        match priority {
            Priority::Last => self.queue.push_back(node),
            Priority::First => self.push_first(node),
            Priority::Ahead => self.ahead.push_back(node),
        }
    }

    pub fn shuffle_with(&mut self, seed: u64) {
        self.random = seed;
    }

    fn push_first(&mut self, node: NodeId) {
        self.queue.push_front(node);
        self.siblings += 1;
        if self.random != 0 {
            // Knuth's linear congruential generator. Its low bits are poor.
            self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            self.queue.swap(0, ((self.random >> 33) % self.siblings) as usize);
        }
    }

    #[inline]
    pub fn pop(&mut self, nodes: &Nodes) -> Option<NodeId> {
        self.siblings = 0;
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
