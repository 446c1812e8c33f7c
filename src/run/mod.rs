//! Concrete runs, in exact rationals.

mod constraints;
mod replay;
mod simulator;
mod stuck;
mod timing;
mod value;
mod witness;
mod word;

pub use replay::Snapshot;
pub use simulator::{Deadline, Interval, Obstacle, Position, Simulator, TooMuch, values};
pub use value::{Rational, Value};
pub use witness::{Witness, WitnessError, witness};
pub use word::{Acceptance, Letter, WordReader};
