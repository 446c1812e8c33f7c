//! A model checker for generalized timed automata.

mod api;
mod model;
mod run;
mod search;
mod spec;
mod syntax;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod zone;

pub use api::*;
pub use syntax::decode;
