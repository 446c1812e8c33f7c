//! Driving a model: by hand, or by a timed word.

mod broadcasts;
mod by_hand;
mod by_word;
mod priorities;
mod telling;
#[cfg(test)]
mod tests;
mod times;

use std::sync::Arc;

use serde::Deserialize;

use crate::graph::{Reductions, System};
use crate::model::Model;
use crate::slices::{Meter, finish};
use crate::spec::Problem;

pub use by_hand::{Simulation, by_hand};
pub use by_word::{WordReading, by_word};

#[derive(Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct SimulateRequest {
    /// The choices made by hand, with commas between them, or the word.
    pub text: String,
    /// Show the state after this many letters of the word.
    pub after: Option<usize>,
}

/// The model alone, with every clock that an answer shows, and its accepting locations as the target.
pub fn system(model: &Model) -> Arc<System> {
    let problem = Problem::new(model, model.accepting());
    Arc::new(finish(System::new(problem, Reductions::NONE, &mut Meter::default())))
}
