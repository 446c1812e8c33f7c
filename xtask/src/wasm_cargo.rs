//! Cargo for the library on wasm, with the target set up if it is missing.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::debian_rust::DebianRust;
use crate::process::{Run, command, is_installed};

const TARGET: &str = "wasm32-unknown-unknown";

/// On a closed network rustup may wait for ever.
const RUSTUP_TIME_LIMIT: Duration = Duration::from_secs(90);

/// The Rust that builds for wasm.
pub enum WasmCargo {
    Own,
    Debian(DebianRust),
}

impl WasmCargo {
    /// The user's own Rust is chosen whenever it has the target, so the fallback never outlasts its cause.
    pub fn set_up() -> Result<WasmCargo> {
        if Path::new(&command("rustc --print target-libdir --target").arg(TARGET).read()?).is_dir() {
            return Ok(WasmCargo::Own);
        }
        if let Some(debian) = DebianRust::unpacked() {
            return Ok(WasmCargo::Debian(debian));
        }
        if is_installed("rustup") && rustup_adds_target()? {
            return Ok(WasmCargo::Own);
        }
        let advice = format!("Rust's wasm target is missing: run `rustup target add {TARGET}`");
        DebianRust::unpack().map(WasmCargo::Debian).context(advice)
    }

    pub fn command(&self, subcommand: &str) -> Result<Command> {
        let mut cargo = match self {
            WasmCargo::Own => command(&format!("cargo {subcommand}")),
            WasmCargo::Debian(debian) => debian.cargo(subcommand)?,
        };
        cargo.args(["--locked", "--lib", "--no-default-features", "--target", TARGET]);
        Ok(cargo)
    }
}

/// Runs a build, and returns the path of the module that it made.
pub fn built_module(cargo: &mut Command) -> Result<PathBuf> {
    let messages = cargo.arg("--message-format=json-render-diagnostics").read()?;
    let messages = messages.lines().rev().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut files = messages.filter_map(|message| message["filenames"].as_array().cloned()).flatten();
    let module = files.find_map(|file| file.as_str().filter(|path| path.ends_with(".wasm")).map(PathBuf::from));
    module.context("cargo made no wasm module")
}

fn rustup_adds_target() -> Result<bool> {
    eprintln!("Adding Rust's {TARGET} target");
    let mut rustup = command("rustup target add").arg(TARGET).spawn()?;
    let start = Instant::now();
    while start.elapsed() < RUSTUP_TIME_LIMIT {
        if let Some(status) = rustup.try_wait()? {
            return Ok(status.success());
        }
        sleep(Duration::from_millis(200));
    }
    rustup.kill()?;
    rustup.wait()?;
    Ok(false)
}
