//! The JSON interface, shared by the command and the wasm module.

mod attempt;
mod checker;
#[cfg(feature = "cli")]
mod link;
mod narrate;
mod options;
pub(crate) mod queries;
mod report;
pub(crate) mod source;
mod summary;
pub(crate) mod survey;

pub use checker::{Checker, Progress, check};
#[cfg(feature = "cli")]
pub use link::link_fragment;
pub use options::*;
pub use report::*;
