//! The `zonelab` command. `docs/command.md` is its manual.

mod answers;
mod arguments;
mod check;
mod diagnostics;
mod export;
mod input;
mod lasso;
mod link;
mod memory;
mod progress;
mod run_table;
mod terminal;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use zonelab::{Report, Severity, Verdict};

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Answered = 0,
    CheckFails = 1,
    BadInput = 2,
    CutShort = 3,
}

impl Status {
    fn of(report: &Report) -> Status {
        if report.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            Status::BadInput
        } else if report.results.iter().any(|answer| answer.holds == Some(Some(false))) {
            Status::CheckFails
        } else if report.results.iter().any(|answer| answer.verdict == Verdict::Unknown) {
            Status::CutShort
        } else {
            Status::Answered
        }
    }
}

fn main() -> ExitCode {
    let status = match Arguments::try_parse().map(|arguments| arguments.command) {
        Ok(Command::Check(arguments)) => check::check(&arguments),
        Ok(Command::Link(arguments)) => link::link(&arguments),
        Ok(Command::Dot(arguments)) => export::dot(&arguments),
        Ok(Command::Export(arguments)) => export::uppaal(&arguments),
        Err(error) => usage(&error),
    };
    ExitCode::from(status as u8)
}

/// Prints the help that was asked for, or what is wrong with the arguments.
fn usage(error: &clap::Error) -> Status {
    // Nothing can be said about a failure to print this.
    let _ = error.print();
    if !error.use_stderr() {
        return Status::Answered;
    }
    if std::env::args_os().take_while(|argument| argument != "--").any(|argument| argument == "--json") {
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        print_json(&Report::refusal(cause.split_whitespace().collect::<Vec<_>>().join(" ")));
    }
    Status::BadInput
}

fn print_json(report: &Report) -> Status {
    terminal::print(Status::of(report), |out| {
        serde_json::to_writer(&mut *out, report)?;
        writeln!(out)
    })
}
