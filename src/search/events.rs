//! What the explorer tells of its work: each thing that it does, its counts, and why it ends.

use super::target::Exceeded;
use crate::model::Span;

/// Nodes are numbered from 0 as they are stored.
pub type NodeId = u32;

/// How a successor arises. [`Path`](super::Path) turns a chain of these back into edges and zones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// `None` for an initial node.
    pub parent: Option<NodeId>,
    /// The number of the parent's move, or of the combination of initial locations.
    pub step: u32,
    /// The number of the way through its disjunctions.
    pub branch: u16,
}

/// One thing that the explorer does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Popped(NodeId),
    /// The node just popped satisfies the target, but nowhere together with the final guard.
    FinalGuardFails(NodeId),
    /// The integers rule the move out, at this text.
    Disabled(Origin, Span),
    /// The zone became empty, at the operation that comes from this text.
    Empty(Origin, Span),
    Covered {
        origin: Origin,
        by: NodeId,
    },
    New(Origin, NodeId),
    /// Follows `New`: the old node leaves the stored and waiting lists.
    Covers {
        new: NodeId,
        old: NodeId,
    },
}

pub trait Listener {
    /// With `false`, nothing is computed for it.
    const LISTENS: bool = true;

    fn hear(&mut self, event: Event);
}

impl Listener for () {
    const LISTENS: bool = false;

    #[inline]
    fn hear(&mut self, _: Event) {}
}

impl Listener for Vec<Event> {
    fn hear(&mut self, event: Event) {
        self.push(event);
    }
}

/// Why the search is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Nothing waits: the target is unreachable.
    Exhausted,
    /// Testing the target in this node found it, or met a fault.
    Finding(NodeId),
    /// This step meets a fault.
    Fault(Origin),
    NodeLimit,
    Exceeded(Exceeded),
}

impl From<Exceeded> for End {
    fn from(exceeded: Exceeded) -> End {
        End::Exceeded(exceeded)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub visited: u64,
    pub stored: u64,
    pub discrete: u64,
    pub transitions: u64,
    pub waiting: u64,
}
