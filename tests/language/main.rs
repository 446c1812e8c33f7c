//! What `.zl` texts mean: the gallery, the reference, and the corners of the language.
#![cfg(not(target_arch = "wasm32"))]

mod advice;
mod after_uppaal;
mod channels;
mod claims;
mod data;
mod fractions;
mod gallery;
mod meaning;
mod mends;
mod random_edits;
mod reference;

use zonelab::{Answer, Options, Report, Severity, SourceRange, Verdict};

fn check(text: &str) -> Report {
    let mut options = Options::default();
    options.max_nodes = Some(100_000);
    zonelab::check(text, &options)
}

fn messages(report: &Report, severity: Severity) -> Vec<&str> {
    report.diagnostics.iter().filter(|each| each.severity == severity).map(|each| each.message.as_str()).collect()
}

/// The part of an ASCII text that a diagnostic points at.
fn slice(text: &str, range: SourceRange) -> &str {
    &text[range.from as usize..range.to as usize]
}

/// An answer as the comments of the manual and of the gallery give it.
fn outcome(answer: &Answer) -> String {
    match (answer.holds.flatten(), &answer.bound) {
        (Some(holds), _) => if holds { "holds" } else { "fails" }.into(),
        (None, Some(bound)) if bound.attained || bound.value.ends_with("inf") => format!("is {}", bound.value),
        (None, Some(bound)) => format!("nears {}", bound.value),
        (None, None) => if answer.verdict == Verdict::Unknown { "unknown" } else { "has no value" }.into(),
    }
}

/// Asserts the [`outcome`] in the comment on the first line of each check.
#[track_caller]
fn assert_claims(text: &str) -> Report {
    let report = check(text);
    assert_eq!(messages(&report, Severity::Error), [""; 0], "{text}");
    let mut answers = report.results.iter().peekable();
    for line in text.lines().filter(|line| line.trim_start().starts_with("check ") && !line.contains("check ->")) {
        let (_, expected) = line.rsplit_once("# ").unwrap_or_else(|| panic!("no claim on: {line}"));
        let first = answers.next().unwrap_or_else(|| panic!("no answer to: {line}"));
        // A check in a `for` has one answer for each turn.
        let stem = |query: &str| query.rsplit_once(" (").map(|(stem, _)| stem.to_owned());
        let turns = std::iter::from_fn(|| {
            answers.next_if(|next| stem(&next.query).is_some() && stem(&next.query) == stem(&first.query))
        });
        for answer in [first].into_iter().chain(turns) {
            assert_eq!(outcome(answer), expected, "{}: {}\n{text}", answer.query, answer.summary);
        }
    }
    assert!(answers.next().is_none() && !report.results.is_empty(), "{text}");
    report
}

/// Asserts that the only error has these words, and comes with a run of so many steps.
#[track_caller]
fn assert_fault(text: &str, words: &str, steps: usize) {
    let report = check(text);
    let errors: Vec<_> = report.diagnostics.iter().filter(|each| each.severity == Severity::Error).collect();
    let [error] = errors[..] else { panic!("{report:#?}") };
    assert!(error.message.contains(words), "{}", error.message);
    assert_eq!(error.run.as_ref().map(|run| run.steps.len()), Some(steps), "{}", error.message);
}
