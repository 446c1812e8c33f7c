//! The tasks, and the order of their steps.

use anyhow::Result;

use crate::process::{Run, command};
use crate::wasm_cargo::WasmCargo;
use crate::{apt, browsers, fuzz, install, lanes, modules, npm, wasm_tests};

pub struct Task {
    pub name: &'static str,
    about: &'static str,
    pub run: fn() -> Result<()>,
}

pub const ALL: &[Task] = &[
    Task { name: "run", about: "build the site and serve it", run },
    Task { name: "site", about: "write the site to www/dist", run: site },
    Task { name: "package", about: "write the npm package to www/package", run: package },
    Task { name: "wasm", about: "write the wasm modules to www/wasm; QUICK=1 skips the slow optimisation", run: wasm },
    Task { name: "measure", about: "measure the first download, typing, dragging and Stop", run: measure },
    Task { name: "bench", about: "run the benchmark: see docs/performance.md", run: bench },
    Task { name: "quick", about: "the tests for everyday work", run: quick },
    Task { name: "test", about: "all that follows", run: test },
    Task { name: "lint", about: "formatters, linters and type checks", run: lint },
    Task { name: "test-native", about: "the library, the command and the oracle", run: test_native },
    Task { name: "test-wasm", about: "the library as wasm, in Node", run: wasm_tests::run },
    Task { name: "test-browser", about: "the page in Chromium, and the npm package", run: test_browser },
    Task { name: "test-engines", about: "a short pass in Firefox and WebKit", run: test_engines },
    Task { name: "test-install", about: "`cargo install`, from git and from the packaged crate", run: install::test },
    Task { name: "test-fuzz", about: "compile the fuzz targets, and run each once", run: fuzz::run_on_seeds },
    Task { name: "help", about: "this list", run: help },
];

fn help() -> Result<()> {
    println!("Usage: make TASK, or cargo xtask TASK\n");
    for Task { name, about, .. } in ALL {
        println!("  {name:14}{about}");
    }
    Ok(())
}

fn run() -> Result<()> {
    site()?;
    npm::script("serve").run()
}

fn site() -> Result<()> {
    wasm()?;
    npm::script("build").run()
}

fn package() -> Result<()> {
    wasm()?;
    npm::script("package").run()
}

fn wasm() -> Result<()> {
    npm::install_packages()?;
    modules::build()
}

fn measure() -> Result<()> {
    site()?;
    in_chromium("measure")
}

fn bench() -> Result<()> {
    wasm()?;
    command("cargo build --locked --release").run()?;
    in_chromium("bench")
}

fn quick() -> Result<()> {
    // In full, the oracle's random models take half of the time of `cargo test`.
    command("cargo test --locked").env("ZONELAB_CASES", "24").run()
}

fn test() -> Result<()> {
    // What may ask the user, and what both lanes read, comes first.
    npm::install_packages()?;
    browsers::chromium()?;
    fuzz::install_compiler()?;
    let mut first_lane = vec!["test-browser", "test-engines", "test-install"];
    let skipped = match browsers::other_engines() {
        Ok(_) => None,
        Err(reason) if apt::is_debian() => return Err(reason),
        // Only on Debian can they be installed, and macOS and Windows have no driver for WebKit at all.
        Err(reason) => {
            first_lane.retain(|&task| task != "test-engines");
            Some(reason)
        }
    };
    wasm()?;
    build_command()?;
    lanes::run_tasks(&first_lane, &["test-native", "lint", "test-wasm", "test-fuzz"])?;
    if let Some(reason) = skipped {
        println!("== test-engines: SKIPPED, because {reason:#}");
    }
    Ok(())
}

fn lint() -> Result<()> {
    // The page's types come from the module.
    wasm()?;
    fuzz::install_compiler()?;
    command("cargo fmt --all --check").run()?;
    command("cargo clippy --locked --workspace --all-targets -- -D warnings").run()?;
    WasmCargo::set_up()?.command("clippy")?.args(["--", "-D", "warnings"]).run()?;
    npm::script("lint").run()
}

fn test_native() -> Result<()> {
    command("cargo test --locked").run()?;
    command("cargo test --locked --package xtask").run()
}

fn test_browser() -> Result<()> {
    // The tests open links that the command made, and install the npm package.
    site()?;
    npm::script("package").run()?;
    build_command()?;
    in_chromium("test")
}

fn test_engines() -> Result<()> {
    let engines = browsers::other_engines()?;
    site()?;
    npm::script("test:engines").envs(engines).run()
}

/// With one of the tests the features are those of `cargo test`, so the library is compiled once for both.
fn build_command() -> Result<()> {
    command("cargo build --locked --bin zonelab --test command").run()
}

fn in_chromium(script: &str) -> Result<()> {
    npm::script(script).env("CHROMIUM", browsers::chromium()?).run()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_makefile_has_a_target_for_each_task_and_no_other() {
        let makefile = include_str!("../../Makefile").replace("\\\n", "");
        let targets = makefile.lines().find_map(|line| line.strip_prefix("TASKS =")).unwrap();
        let tasks: Vec<_> = super::ALL.iter().map(|task| task.name).collect();
        assert_eq!(targets.split_whitespace().collect::<Vec<_>>(), tasks);
    }
}
