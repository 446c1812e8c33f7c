//! Zones over the extended reals: weights, matrices and the simulation test. Knows nothing of models.

mod atom;
mod bounds;
mod cell;
mod dbm;
mod kernels;
mod signature;
mod simulation;
#[cfg(test)]
mod tests;
mod vector;
mod weight;

pub use atom::{Atom, Slot, ZERO};
pub use bounds::{Bounds, BoundsTable};
pub use cell::Cell;
pub use dbm::{Dbm, ZoneError};
pub use signature::{Relation, Signature};
pub use simulation::{DiagonalTest, Simulation};
pub use weight::Weight;
