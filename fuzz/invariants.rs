//! What must be true of every report, whatever the input.

use serde_json::{Value, json};
use zonelab::uppaal::{add_queries, to_text, to_xml};
use zonelab::{Checker, Options, Playground, Report, Verdict};

const MOST_NODES: u64 = 200;
const MOST_MEGABYTES: u64 = 200;
const MOST_SLICES: u32 = 20;

/// Reads the text, and searches nothing.
pub fn read(text: &str) {
    let mut checker = Checker::new(text, &Options::default());
    checker.stop();
    inspect(text, &Options::default(), &checker.report());
}

/// Answers the queries as far as a short search can.
pub fn search(text: &str, mut options: Options) -> Report {
    options.max_nodes = Some(options.max_nodes.unwrap_or(u64::MAX).min(MOST_NODES));
    options.max_memory = Some(options.max_memory.unwrap_or(u64::MAX).min(MOST_MEGABYTES));
    let mut checker = Checker::new(text, &options);
    if !(0..MOST_SLICES).any(|slice| checker.advance(slice.into())) {
        serde_json::to_vec(&checker.progress()).expect("progress is JSON");
        checker.stop();
    }
    let report = checker.report();
    inspect(text, &options, &report);
    report
}

/// Opens an UPPAAL file, with the `.q` file that follows a form feed. The file and its text get the same answers.
pub fn open(files: &str) {
    let (file, queries) = files.split_once('\x0c').map_or((files, None), |(file, queries)| (file, Some(queries)));
    let mut options = Options::default();
    options.queries = queries.map(String::from);
    let report = search(file, options);
    let Ok(converted) = to_text(file, queries) else { return };
    assert_eq!(verdicts(&report), verdicts(&search(&converted.text, Options::default())), "{}", converted.text);
    if let Some(added) = queries.and_then(|queries| add_queries(&converted.text, queries).ok()) {
        read(&added);
    }
    export(&converted.text);
}

/// UPPAAL text gives XML that opens again. If the text has answers, that XML has the same.
pub fn export(text: &str) {
    let before = search(text, Options::default());
    let Ok(xml) = to_xml(text) else { return };
    let again = match to_text(&xml, None) {
        Ok(again) => again,
        // Where the system line has an error, what follows it stays in `<system>`.
        Err(errors) if before.results.is_empty() && errors[0].message.contains("system line") => return,
        Err(errors) => panic!("{errors:?} in {xml}"),
    };
    assert_eq!(again.warnings, [], "{xml}");
    if !before.results.is_empty() {
        assert_eq!(verdicts(&before), verdicts(&search(&again.text, Options::default())), "{}", again.text);
    }
}

/// The text after the changes of a gesture. They are sorted and disjoint, and leave a text that reads.
pub fn edit(text: &str, changes: &[Value]) -> String {
    let (mut units, mut end): (Vec<_>, _) = (text.encode_utf16().collect(), usize::MAX);
    for change in changes.iter().rev() {
        let [from, to] = ["from", "to"].map(|key| change[key].as_u64().expect("an offset") as usize);
        assert!(from <= to && to < end, "{changes:?}");
        units.splice(from..to, change["insert"].as_str().expect("a text").encode_utf16());
        end = from;
    }
    let edited = String::from_utf16(&units).expect("no change splits a character");
    let inspection = Playground::new(&edited).answer(json!({ "inspect": {} })).expect("any text can be inspected");
    let inspection = serde_json::to_value(inspection).expect("a response is JSON");
    assert!(inspection["inspect"]["outline"].is_object(), "{inspection} for {edited}");
    edited
}

fn verdicts(report: &Report) -> Vec<Verdict> {
    report.results.iter().map(|answer| answer.verdict).collect()
}

fn inspect(text: &str, options: &Options, report: &Report) {
    let [model_units, claim_units, query_units] = [Some(text), options.claim.as_deref(), options.queries.as_deref()]
        .map(|text| text.unwrap_or_default().encode_utf16().count() as u32);
    for diagnostic in &report.diagnostics {
        let units = match (diagnostic.in_claim, diagnostic.in_queries) {
            (true, _) => claim_units,
            (_, true) => query_units,
            _ => model_units,
        };
        assert!(!diagnostic.message.starts_with("internal error"), "{diagnostic:?}");
        for range in diagnostic.mend.iter().map(|mend| mend.range).chain([diagnostic.range]) {
            assert!(range.line >= 1 && range.column >= 1, "{diagnostic:?}");
            assert!(range.from <= range.to && range.to <= units, "{diagnostic:?}");
        }
    }
    for answer in &report.results {
        assert_eq!(answer.verdict == Verdict::Reachable, answer.witness.is_some());
        assert_eq!(answer.verdict == Verdict::Unknown, answer.reason.is_some());
    }
    assert!(!report.results.is_empty() || !report.diagnostics.is_empty(), "no answer and no reason");
    serde_json::to_vec(report).expect("a report is JSON");
}
