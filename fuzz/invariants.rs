//! What must be true of every report, whatever the input.

use zonelab::{Checker, Options, Report, Verdict};

const MOST_NODES: u64 = 200;
const MOST_MEGABYTES: u64 = 200;
const MOST_SLICES: u32 = 20;

/// Reads the text, and searches nothing.
pub fn read(text: &str) {
    let mut checker = Checker::new(text, &Options::default());
    checker.stop();
    inspect(text, "", &checker.report());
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
    inspect(text, options.claim.as_deref().unwrap_or_default(), &report);
    report
}

fn inspect(text: &str, claim: &str, report: &Report) {
    let [model_units, claim_units] = [text, claim].map(|text| text.encode_utf16().count() as u32);
    for diagnostic in &report.diagnostics {
        let units = if diagnostic.in_claim { claim_units } else { model_units };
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
