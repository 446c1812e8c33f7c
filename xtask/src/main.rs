//! Builds and tests zonelab, on any system that has Rust and Node. Each task is also a target of the Makefile.

mod apt;
mod browsers;
mod debian_rust;
mod function_order;
mod fuzz;
mod install;
mod lanes;
mod modules;
mod npm;
mod process;
mod tasks;
mod wasm_cargo;
mod wasm_tests;

use std::env;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    // Every path in this crate is relative to the root of the repository.
    let manifest_folder = env::var_os("CARGO_MANIFEST_DIR").context("start this with `cargo xtask`")?;
    env::set_current_dir(Path::new(&manifest_folder).join(".."))?;

    let name = env::args().nth(1).unwrap_or_else(|| "help".to_owned());
    let task = tasks::ALL.iter().find(|task| task.name == name);
    (task.with_context(|| format!("there is no task `{name}`: `cargo xtask help` lists them"))?.run)()
}
