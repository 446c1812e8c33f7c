//! The zone graph and its exploration.
//!
//! A step is computed in two phases. `emit` runs its integer part on the packed discrete state and
//! leaves a flat list of operations on clocks; `branches` applies that list to a zone. Everything else
//! that needs the meaning of a step (witnesses, deadlocks, the page) reads the same list.

mod analysis;
mod arena;
mod branches;
mod code;
mod covering;
mod directory;
mod emit;
mod events;
mod exits;
mod explorer;
mod layout;
mod moves;
mod op;
mod passed;
mod path;
mod profiles;
mod steps;
mod strategy;
mod stuck;
mod system;
mod target;
mod waiting;
mod widening;

pub use arena::MAX_BYTES;
pub use branches::{Branches, Outcome};
pub use emit::Emitter;
pub use events::{End, Event, NodeId, Origin};
pub use exits::EdgeRef;
pub use explorer::Explorer;
pub use moves::Moves;
pub use op::{Op, Operation};
pub use path::{Ending, Hop, Path};
pub use strategy::{Order, Pruning, Strategy};
pub use system::{Reductions, System};
pub use target::Exceeded;
pub use widening::Search;
