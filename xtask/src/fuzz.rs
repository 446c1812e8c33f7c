//! Compiles the fuzz targets and runs each on two models, so that they do not rot between rounds of fuzzing.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::Result;

use crate::apt;
use crate::process::{Run, command, is_installed};

const SEEDS: [&str; 2] = ["models/deadline.zl", "tests/reading/rules/timers.tck"];

/// libFuzzer is written in C++, and its crate compiles it even for clippy.
pub fn install_compiler() -> Result<()> {
    let is_missing = env::var_os("CXX").is_none() && !is_installed("c++");
    if is_missing && apt::is_debian() { apt::install("g++") } else { Ok(()) }
}

pub fn run_on_seeds() -> Result<()> {
    install_compiler()?;
    // With one of zonelab's tests the features are those of `cargo test`, so the library is not compiled again.
    command("cargo build --locked --package zonelab-fuzz --package zonelab --bins --test command").run()?;
    let built = Path::new(&env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into())).join("debug");
    for source in fs::read_dir("fuzz/targets")? {
        Command::new(built.join(source?.path().file_stem().unwrap_or_default())).args(SEEDS).run()?;
    }
    Ok(())
}
