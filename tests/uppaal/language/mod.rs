//! What UPPAAL's text means, and what is said of its mistakes.

mod data;
mod functions;
mod half_typed;
mod limits;
mod mistakes;
mod network;
mod paths;
mod queries;

use zonelab::{Answer, Options, Report, Severity};

fn options() -> Options {
    let mut options = Options::default();
    options.max_nodes = Some(10_000);
    options
}

fn check(text: &str) -> Report {
    zonelab::check(text, &options())
}

fn messages(report: &Report, severity: Severity) -> Vec<&str> {
    report.diagnostics.iter().filter(|each| each.severity == severity).map(|each| each.message.as_str()).collect()
}

fn outcome(answer: &Answer) -> String {
    match (answer.holds.flatten(), &answer.bound) {
        (Some(holds), _) => if holds { "holds" } else { "fails" }.into(),
        (None, Some(bound)) => bound.value.clone(),
        (None, None) => "no answer".into(),
    }
}

/// Asserts the outcomes that follow `// =>`, in their order.
#[track_caller]
fn assert_answers(text: &str) -> Report {
    let report = check(text);
    assert_eq!(messages(&report, Severity::Error), [""; 0], "{text}");
    let expected: Vec<_> =
        text.lines().filter_map(|line| line.split_once("// => ")).flat_map(|(_, it)| it.split(", ")).collect();
    assert_eq!(report.results.len(), expected.len(), "{text}");
    assert!(!expected.is_empty());
    for (answer, expected) in report.results.iter().zip(expected) {
        assert_eq!(outcome(answer), expected, "{}: {}", answer.query, answer.summary);
    }
    report
}

/// A model whose one process `P` goes from `a` to `b` with these labels.
fn one_edge(declarations: &str, labels: &str, queries: &str) -> String {
    format!(
        "{declarations}\nprocess P() {{ state a, b; init a; trans a -> b {{ {labels} }}; }}\nsystem P;\n{queries}\n"
    )
}

/// Asserts that the update can run, and that the condition holds after it.
#[track_caller]
fn assert_after(declarations: &str, update: &str, condition: &str) {
    let queries = format!("E<> P.b // => holds\nA[] P.b imply ({condition}) // => holds");
    assert_answers(&one_edge(declarations, &format!("assign {update};"), &queries));
}

/// Asserts that there is one error, which says this about that part of the text.
#[track_caller]
fn assert_error(text: &str, part: &str, said: &str) {
    let report = check(text);
    let errors: Vec<_> = report.diagnostics.iter().filter(|each| each.severity == Severity::Error).collect();
    assert_eq!(errors.len(), 1, "{:?}\n{text}", messages(&report, Severity::Error));
    assert!(errors[0].message.contains(said), "{}\n{text}", errors[0].message);
    let units: Vec<_> = text.encode_utf16().collect();
    let marked = String::from_utf16_lossy(&units[errors[0].range.from as usize..errors[0].range.to as usize]);
    assert_eq!(marked, part, "{}", errors[0].message);
}
