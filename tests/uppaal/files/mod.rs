//! UPPAAL's files: XML to text and back, `.q` files, and where messages point.

mod bad_xml;
mod coordinates;
mod labels;
mod queries;
mod round_trip;
mod shape;

use zonelab::uppaal::{to_text, to_xml};
use zonelab::{Diagnostic, Options, Report, Severity};

const KETTLE: &str = include_str!("kettle.xml");

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The text with its one `old` replaced.
#[track_caller]
fn edit(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "`{old}` in {text}");
    text.replace(old, new)
}

/// A file with `n`, `x` and a process `P`, whose one edge from `a` to `b` has these labels.
fn file(labels: &[(&str, &str)], formulas: &[&str]) -> String {
    let labels = labels.iter().map(|(kind, text)| format!("<label kind=\"{kind}\">{}</label>\n", escape(text)));
    let queries = formulas.iter().map(|text| format!("<query><formula>{}</formula></query>\n", escape(text)));
    format!(
        "<nta><declaration>int n; clock x;</declaration>\n<template><name>P</name><declaration>int m;</declaration>\n\
         <location id=\"id0\"><name>a</name></location>\n<location id=\"id1\"><name>b</name></location>\n\
         <init ref=\"id0\"/>\n<transition><source ref=\"id0\"/><target ref=\"id1\"/>\n{}</transition></template>\n\
         <system>system P;</system>\n<queries>{}</queries></nta>",
        labels.collect::<String>(),
        queries.collect::<String>(),
    )
}

#[track_caller]
fn text_of(file: &str) -> String {
    to_text(file, None).unwrap().text
}

#[track_caller]
fn back(file: &str) -> String {
    to_xml(&text_of(file)).unwrap()
}

fn ask(file: &str, choose: impl FnOnce(&mut Options)) -> Report {
    let mut options = Options::default();
    choose(&mut options);
    zonelab::check(file, &options)
}

/// `holds`, `fails`, a bound, or the verdict, for each query.
fn answers(report: &Report) -> Vec<String> {
    let words = report.results.iter().map(|answer| match (&answer.bound, answer.holds.flatten()) {
        (Some(bound), _) => bound.value.clone(),
        (None, Some(holds)) => if holds { "holds" } else { "fails" }.into(),
        (None, None) => format!("{:?}", answer.verdict).to_lowercase(),
    });
    words.collect()
}

fn answers_of(file: &str) -> Vec<String> {
    answers(&ask(file, |_| ()))
}

#[track_caller]
fn first_error(report: &Report) -> &Diagnostic {
    report.diagnostics.iter().find(|each| each.severity == Severity::Error).unwrap_or_else(|| panic!("{report:?}"))
}

/// The text that a diagnostic points at.
fn marked(file: &str, diagnostic: &Diagnostic) -> String {
    let units: Vec<_> = file.encode_utf16().collect();
    String::from_utf16_lossy(&units[diagnostic.range.from as usize..diagnostic.range.to as usize])
}

/// The file has no answer, and its first error says this and points at that.
#[track_caller]
fn assert_refused(file: &str, message: &str, place: &str) {
    let report = ask(file, |_| ());
    let error = first_error(&report);
    assert!(report.results.is_empty() && error.message.contains(message), "`{message}` in {report:?}");
    assert!(marked(file, error).starts_with(place), "`{}` for `{place}` in {error:?}", marked(file, error));
}
