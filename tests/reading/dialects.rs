//! Each folder has models and an `expected.tsv`, whose rows are a file, a query and its answer.

use std::fs::read_to_string;
use std::path::Path;

use zonelab::{Options, Order, Report, Verdict};

use crate::first_error;

fn answer(report: &Report, query: &str) -> String {
    match (first_error(report), report.results.as_slice()) {
        (Some(error), _) if error.run.is_some() => "fault".into(),
        (Some(_), _) => "error".into(),
        (None, [answer]) if answer.holds == Some(Some(true)) => "holds".into(),
        (None, [answer]) if answer.holds == Some(Some(false)) => "fails".into(),
        (None, [answer]) if query == "explore" => format!("discrete={}", answer.stats.discrete),
        (None, [answer]) if answer.verdict == Verdict::Reachable && answer.witness.is_some() => "reachable".into(),
        (None, [answer]) if answer.verdict == Verdict::Unreachable => "unreachable".into(),
        _ => "unknown".into(),
    }
}

fn run_folder(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading").join(name);
    let table = read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(!table.is_empty());
    for row in table.lines() {
        let [file, query, expected] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("bad row: {row}") };
        let text = read_to_string(folder.join(file)).unwrap();
        for order in [Order::Auto, Order::Bfs, Order::Dfs] {
            let mut options = Options::default();
            options.order = order;
            options.max_nodes = Some(100_000);
            options.labels = query.strip_prefix("labels=").map(|list| list.split(',').map(String::from).collect());
            options.check = query.strip_prefix("check=").map(String::from);
            let report = zonelab::check(&text, &options);
            assert_eq!(answer(&report, query), expected, "{row} in {order:?}: {:#?}", report.diagnostics);
        }
    }
}

#[test]
fn corners_of_the_semantics() {
    run_folder("corners");
}

#[test]
fn rules_of_the_dialects() {
    run_folder("rules");
}

#[test]
fn examples_of_the_language() {
    run_folder("language");
}

#[test]
fn random_specifications() {
    run_folder("specs");
}

#[test]
fn deadlocks_and_timelocks() {
    run_folder("deadlock");
}

#[test]
fn examples_of_the_manual() {
    let examples: Vec<_> = include_str!("../../docs/tchecker.md").split("```tck\n").skip(1).collect();
    assert_eq!(examples.len(), 4);
    for example in examples {
        let mut options = Options::default();
        options.labels = Some(vec!["goal".into()]);
        let report = zonelab::check(example.split("```").next().unwrap(), &options);
        assert_eq!((answer(&report, "labels=goal").as_str(), report.diagnostics), ("reachable", vec![]));
    }
}
