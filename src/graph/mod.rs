//! The zone graph of a model. It has no order and no pruning: those belong to `search`.
//!
//! - `compile` turns a problem into a [`System`]: packed states, flat code, bytecode and a table of moves.
//! - `step` takes one step, in two phases: its integers first, then its operations on a zone.
//! - [`ZoneGraph`] enumerates the initial states and the successors of a state.
//! - [`Analysis`] computes G, and [`StateBounds`] looks it up for a state.
//! - [`TargetTest`] says whether a state is one that the query looks for.

// A new kind of operation, action or condition must fail to compile wherever it needs a meaning.
#![deny(clippy::wildcard_enum_match_arm)]

mod analysis;
mod compile;
mod exceeded;
mod path;
mod state;
mod state_bounds;
mod step;
mod stuck;
mod target;
#[cfg(test)]
pub mod tests;
mod zone_graph;

pub use analysis::{Analysis, ClockUses, Prospect, Reading, Site};
pub use compile::{DisabledMoves, EdgeRef, Op, Operation, Reductions, System, Urgent, copy_key, starts_with_key};
pub use exceeded::Exceeded;
pub use path::{Ending, Hop, Lasso, Leg, Path};
pub use state::{StateRef, SymbolicState};
pub use state_bounds::StateBounds;
pub use step::{FinalGuard, MAX_BATCH, StepBatch, apply, moves};
pub use target::{Finding, TargetTest};
pub use zone_graph::{Invariants, StepResult, Successor, TransitionId, ZoneGraph};
