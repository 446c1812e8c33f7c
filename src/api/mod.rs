//! The JSON interface, shared by the command and the wasm module.

mod attempt;
mod checker;
mod conclusion;
mod extremum;
mod finding;
mod lasso;
mod limits;
mod lines;
#[cfg(feature = "cli")]
mod link;
mod narrate;
mod options;
pub(crate) mod prepare;
pub(crate) mod queries;
mod report;
mod reporter;
mod solve;
mod solver;
pub(crate) mod source;
pub(crate) mod stopwatch;
pub(crate) mod summary;
pub(crate) mod survey;
pub mod uppaal;
mod vacuity;
pub(crate) mod values;

pub use checker::{Checker, Progress, check};
#[cfg(feature = "cli")]
pub use link::link_fragment;
pub use options::*;
pub use report::*;
