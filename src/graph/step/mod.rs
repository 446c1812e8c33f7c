//! One step of a network, in two phases.
//!
//! `moves` says which edges can move together. `emit` runs their integer part on the packed discrete state, and
//! leaves a flat list of operations on clocks. `branches` applies that list to a zone. Whatever needs the meaning of
//! a step reads that same list, as `priorities` does to find where a higher move blocks it.

mod batch;
mod branches;
mod emit;
mod moves;
mod precondition;
mod priorities;
mod stuck_parts;

pub use batch::{MAX_BATCH, StepBatch};
pub use branches::{BranchEnd, Branches, apply};
pub use emit::{AfterMove, Emitter, FinalGuard};
pub use moves::moves;
pub use stuck_parts::{StuckParts, Union};
