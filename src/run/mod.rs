//! Concrete runs, in exact rationals: witnesses, their replay, and the simulator.

// A new kind of operation or action must fail to compile wherever it needs a meaning.
#![deny(clippy::wildcard_enum_match_arm)]

mod constraints;
mod replay;
mod simulator;
mod stuck;
#[cfg(test)]
mod tests;
mod timing;
mod value;
mod value_ranges;
mod witness;
mod word;

pub use replay::Snapshot;
pub use simulator::{Deadline, LimitReached, Obstacle, Position, Simulator};
pub use value::{Rational, Value};
pub use value_ranges::{ValueRange, value_ranges};
pub use witness::{Witness, WitnessError, witness};
pub use word::{Acceptance, Letter, WordReader};
