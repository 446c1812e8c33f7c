//! Driving a model: by hand, or by a timed word. The same reasons explain how a run of the checker ends.

mod broadcasts;
mod by_hand;
mod by_word;
mod ending;
mod exits;
mod priorities;
mod reasons;
mod stays;
mod story;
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
pub use ending::{Ending, EndingRequest, ending};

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

/// For the command: the list of [`ending`] as lines, for a run in the report on this file with these options.
#[cfg(feature = "cli")]
pub fn edges_at_end(file: &str, options: &crate::Options, check: Option<&str>, run: &crate::Run) -> Vec<String> {
    let (source, reading) = crate::api::source::Source::read(file, options);
    let Some(model) = reading.model else { return Vec::new() };
    let check = model.checks.iter().find(|own| Some(&*own.name) == check);
    let (Ending { processes, omissions, .. }, mut lines) = (ending(&system(&model), &source, check, run), Vec::new());
    for process in processes {
        lines.push(process.text);
        lines.extend(process.exits.iter().map(|exit| {
            let on = if exit.event.is_empty() { String::new() } else { format!(" on {}", exit.event) };
            let verdict = if exit.blocked { "blocked:" } else { "possible" };
            format!("  {}{on} (line {}) is {verdict} {}.", exit.change, exit.at.line, exit.text)
        }));
    }
    lines.into_iter().chain(omissions).collect()
}
