//! Running tasks in two lanes, side by side.

use std::fs::{self, File};
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, thread};

use anyhow::{Result, ensure};

const LOGS: &str = "target/logs";

/// Runs two lists of tasks, each in its order, and names all the tasks that failed.
pub fn run_tasks(first: &[&str], second: &[&str]) -> Result<()> {
    fs::create_dir_all(LOGS)?;
    let [first, second] = thread::scope(|scope| {
        let lanes = [first, second].map(|tasks| scope.spawn(|| failures_among(tasks)));
        lanes.map(|lane| lane.join().expect("a lane panicked"))
    });
    let failed = [first?, second?].concat();
    ensure!(failed.is_empty(), "these tasks failed, and their output is in {LOGS}: {}", failed.join(", "));
    Ok(())
}

/// A task's output is printed when it ends, so that the two lanes do not mix their lines.
fn failures_among<'a>(tasks: &[&'a str]) -> Result<Vec<&'a str>> {
    let mut failed = Vec::new();
    for &task in tasks {
        let (path, start) = (format!("{LOGS}/{task}.log"), Instant::now());
        println!("== {task}: started, writing to {path}");
        let log = File::create(&path)?;
        let mut xtask = Command::new(env::current_exe()?);
        let passed = xtask.arg(task).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log).status()?.success();

        let mut out = io::stdout().lock();
        out.write_all(&fs::read(path)?)?;
        writeln!(out, "== {task}: {} after {} s", if passed { "ok" } else { "FAILED" }, start.elapsed().as_secs())?;
        failed.extend((!passed).then_some(task));
    }
    Ok(failed)
}
