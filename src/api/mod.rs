//! The JSON interface, shared by the command and the wasm module.

mod attempt;
mod checker;
#[cfg(feature = "cli")]
mod link;
mod narrate;
mod options;
mod queries;
mod report;
mod source;
mod summary;
mod survey;
mod views;

pub use checker::{Checker, Progress, check};
#[cfg(feature = "cli")]
pub use link::link_fragment;
pub use options::*;
pub use report::*;
pub use views::{Playground, automata_dot, zone_graph_dot};
