//! What was written against release 0.1.0 (commit 24f8c04) must keep working: programs, scripts, models and lessons.
//!
//! If one of these tests fails, mend the product. The fixtures and `library.rs` are frozen.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod command;
mod lessons;
mod library;
#[cfg(unix)]
mod look_alikes;
mod make_targets;
mod pattern;
mod words;
