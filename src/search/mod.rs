//! Algorithms over the zone graph, and the store of nodes that they share.
//!
//! An algorithm is an `async fn` that is generic in the width of cells. [`Search`] picks the width, and runs it in
//! slices.

mod cell_width;
mod census;
mod cycles;
mod events;
mod exploration;
mod handle;
mod marked;
mod probes;
mod reachability;
mod store;
mod strategy;
#[cfg(test)]
pub mod tests;
mod waiting;

pub use census::census;
pub use events::{Counts, Cycle, End, Event, Finished};
pub use handle::Search;
pub use store::{MAX_BYTES, NodeId, Origin};
pub use strategy::{Order, Pruning, Strategy};
