//! A model checker for generalized timed automata: clocks, timers and event clocks.
//!
//! [`check`] takes the text of a model, in the `.zl` language or in the format of TChecker or UPPAAL, and returns a
//! [`Report`]; its page has an example. A [`Checker`] does the same in slices, for callers that show progress or let
//! the user stop.
//! [`decode`] turns the bytes of a saved file into text. Nothing here does I/O or starts a thread.

mod api;
mod graph;
mod model;
mod run;
mod search;
mod slices;
mod small_module;
mod spec;
mod syntax;
mod views;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod zone;

#[cfg(feature = "cli")]
pub use api::link_fragment;
pub use api::{
    Answer, Bound, Cause, Checker, Decision, Diagnostic, Doubt, Interval, Mend, Options, Order, PathKind, Progress,
    Pruning, Repetition, Report, Run, Severity, SourceRange, Standstill, State, Stats, Step, TakenEdge, Verdict, check,
    uppaal,
};
pub use syntax::decode;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use views::edges_at_end;
pub use views::{Playground, automata_dot, zone_graph_dot};
