//! The checker against an oracle that shares no code with it. `docs/testing.md` gives the overview.
//!
//! `generate` draws a `model`, `print` writes it as text for `zonelab::check`, `semantics` works out the answer
//! from the definitions, `regions` does so for endless runs and bounds, and `harness` compares the answers. The tests
//! are in `properties`.
#![cfg(not(target_arch = "wasm32"))]

mod generate;
mod harness;
mod model;
mod print;
mod properties;
mod regions;
mod semantics;
