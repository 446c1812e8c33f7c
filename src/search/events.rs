//! What a search tells of its work: each thing that it does, its counts, and why it ends.

use super::store::{NodeId, Origin};
use crate::graph::{Exceeded, Lasso, TransitionId};

/// One thing that a search does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Popped(NodeId),
    /// The node just popped satisfies the target, but nowhere together with the final guard.
    FinalGuardFails(NodeId),
    /// The integers rule the move out.
    Disabled(Origin),
    /// The zone became empty.
    Empty(Origin),
    Covered {
        origin: Origin,
        by: NodeId,
    },
    /// With a hash of its discrete state.
    New(Origin, NodeId, u32),
    /// Follows `New`: the old node leaves the stored and waiting lists.
    Covers {
        new: NodeId,
        old: NodeId,
    },
}

/// Why the search is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Nothing waits: the target is unreachable, or no cycle is accepting.
    Exhausted,
    /// Testing the target in this node found it, or met a fault.
    Finding(NodeId),
    /// This step meets a fault.
    Fault(Origin),
    /// See [`Finished::cycle`].
    Cycle,
    NodeLimit,
    Exceeded(Exceeded),
}

impl From<Exceeded> for End {
    fn from(exceeded: Exceeded) -> End {
        End::Exceeded(exceeded)
    }
}

#[derive(Debug)]
pub struct Finished {
    pub end: End,
    /// The way to the finding or to the fault, if the search ended at one.
    pub path: Vec<TransitionId>,
    /// `Order::Auto` has left the breadth-first order, so the path may be needlessly long.
    pub reordered: bool,
    pub cycle: Option<Cycle>,
}

impl From<End> for Finished {
    fn from(end: End) -> Finished {
        Finished { end, path: Vec::new(), reordered: false, cycle: None }
    }
}

/// An accepting cycle of the merged graph. Its nodes are those of the events, unless the order is `Auto`.
#[derive(Debug)]
pub struct Cycle {
    /// The strongly connected component in which it lies.
    pub component: Vec<NodeId>,
    pub arcs: Vec<Origin>,
    pub lasso: Lasso,
    /// The first node of the stem.
    pub(super) seed: NodeId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub visited: u64,
    pub stored: u64,
    pub discrete: u64,
    pub transitions: u64,
    pub waiting: u64,
    pub bytes: u64,
    /// In the units of a `Meter`.
    pub work: u64,
    /// Some test of the simulation gave up, so the search is no longer sure to end.
    pub pruning_weakened: bool,
}

impl Counts {
    /// With those of the searches before it, which are over. `stored` and `discrete` are of the largest.
    pub fn after(self, earlier: Counts) -> Counts {
        Counts {
            visited: earlier.visited + self.visited,
            stored: earlier.stored.max(self.stored),
            discrete: earlier.discrete.max(self.discrete),
            transitions: earlier.transitions + self.transitions,
            work: earlier.work + self.work,
            ..self
        }
    }
}

/// What a search has to tell at the end of a slice.
#[derive(Debug, Default)]
pub struct Log {
    pub counts: Counts,
    /// Since they were last taken, if the strategy asks for them.
    pub events: Vec<Event>,
}
