//! Concrete runs, in exact rationals: witnesses, their replay, and the simulator.

// A new kind of operation or action must fail to compile wherever it needs a meaning.
#![deny(clippy::wildcard_enum_match_arm)]

mod constraints;
mod deadline;
mod lasso;
mod period;
mod replay;
mod simulator;
mod stretch;
mod stuck;
#[cfg(test)]
mod tests;
mod timing;
mod value;
mod value_ranges;
mod witness;
mod word;

pub use lasso::{LAPS_SHOWN, lasso_witness};
pub use replay::Snapshot;
pub use simulator::{LimitReached, Obstacle, Position, Simulator};
pub use stuck::{Standstill, common_units};
pub use value::{Rational, Value};
pub use value_ranges::{ValueRange, value_ranges};
pub use witness::{Trail, Witness, WitnessError};
pub use word::{Acceptance, Letter, WordReader};
