//! Marks the answer to a lesson's exercise. An `Err` is a fault of the lesson, never of the answer.

mod cell;
mod changes;
mod claim;
mod hint;
mod matrix;
mod mend;

use serde::{Deserialize, Serialize};

use super::lesson::{self, ExerciseKind};
use crate::api::{Answer, Checker, Diagnostic, Options, Report, Severity};

pub use matrix::clocks;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MarkRequest {
    file: String,
    /// A model, a check, or a DBM with a line for each row and `|` between cells.
    answer: String,
}

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Mark {
    passed: bool,
    /// Model text stands in backticks.
    message: String,
    /// Markdown; empty if the answer passed, or if no hint fits it.
    hint: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample>,
    /// The row and the column of the cell that the message is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<(usize, usize)>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Counterexample {
    /// The model and its check. It is the answer itself, if that has them as they were marked.
    model: String,
    check: String,
    /// What happens in the run, or why there is none.
    story: String,
    /// The timed word of the run, if there is a run.
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<String>,
    /// Why the model cannot follow a word that it should allow.
    #[serde(skip_serializing_if = "Option::is_none")]
    rejection: Option<String>,
    /// The run goes on for ever, and the word is its beginning.
    endless: bool,
    /// The run is this check's witness. Otherwise the solution found it, and the check has none like it.
    witness: bool,
}

impl Mark {
    fn pass(message: String) -> Mark {
        Mark { passed: true, message, ..Mark::default() }
    }

    fn fail(message: String) -> Mark {
        Mark { message, ..Mark::default() }
    }
}

pub fn mark(request: &MarkRequest) -> Result<Mark, String> {
    let exercise = lesson::read(&request.file)?.exercise;
    match exercise.kind {
        ExerciseKind::Mend => mend::mark(&exercise, &request.answer),
        ExerciseKind::Check => claim::mark(&exercise, &request.answer),
        ExerciseKind::Dbm => matrix::mark(&exercise, &request.answer),
    }
}

/// The slices of a few milliseconds that one model gets. What is unanswered by then is unknown, and does not pass.
const SLICES: usize = 30;

fn check(text: &str) -> Report {
    answer(text, None)
}

/// The answer to one claim in the place of the model's checks; `None` if it cannot be read there.
fn ask(text: &str, claim: &str) -> Option<Answer> {
    answer(text, Some(claim.into())).results.pop()
}

fn answer(text: &str, claim: Option<String>) -> Report {
    let mut checker = Checker::new(text, &Options { max_memory: Some(100), claim, ..Options::default() });
    for _ in 0..SLICES {
        // The second look at checks that hold changes no verdict.
        if checker.advance(0.0) || checker.progress().is_some_and(|progress| progress.index == progress.count) {
            break;
        }
    }
    checker.stop();
    checker.report()
}

fn first_error(report: &Report) -> Option<&Diagnostic> {
    report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error)
}

/// The answer's sentence without its verdict.
fn story(answer: &Answer) -> String {
    answer.summary.split_once(": ").map_or(&*answer.summary, |(_, story)| story).into()
}

fn is_endless(answer: &Answer) -> bool {
    answer.witness.as_ref().is_some_and(|run| run.repetition.is_some())
}

/// The witness as the simulator reads it: `a@0 b@3/2`.
fn timed_word(answer: &Answer) -> Option<String> {
    let mut word = String::new();
    for step in &answer.witness.as_ref()?.steps {
        if let Some(event) = step.edges.iter().find_map(|edge| edge.event.as_ref()) {
            word += &format!(" {event}@{}", step.time);
        }
    }
    Some(word.trim_start().into())
}
