//! A search ends, or else says that it may not and keeps to its limits. No test here looks at how long anything takes.

use std::fmt::Write;

use zonelab::{Cause, Checker, Options, Report, Verdict, check};

fn with_max_nodes(max_nodes: u64) -> Options {
    let mut options = Options::default();
    options.max_nodes = Some(max_nodes);
    options
}

fn may_not_end(report: &Report) -> bool {
    report.diagnostics.iter().any(|diagnostic| diagnostic.message.contains("may not end"))
}

/// The zones drift apart for ever, so only the simulation can end the search.
fn two_diagonals(declarations: &str, update: &str, bound: &str) -> String {
    format!(
        "{declarations}  clock x, y, z
         process Env {{ initial location s; s -> s do reset y; s -> s do reset z; s -> s {update} }}
         process Tick {{ clock t; initial location s invariant t <= 900; s -> s when t == 900 do reset t }}
         check never Tick.t > 900 and x - y >= {bound} and x - z >= {bound}"
    )
}

#[test]
fn a_diagonal_with_few_values_keeps_the_promise_that_the_search_ends() {
    for (declarations, update, bound) in [
        ("const T[0..1] = [20, 700]  int m in 0..1", "do m := 1", "T[m]"),
        ("const T[0..1][0..1] = [20, 5, 700, 9]  int m in 0..1", "do m := 1", "T[m][0] + 1"),
        ("int m in 0..1", "do m := 1", "(if m == 0 then 20 else 700)"),
        ("int m in 0..1", "do m := 1", "20 + 680 * m"),
        ("int k in 0..1000 = 20", "do k := 700", "k"),
        ("int k[0..1] in 0..1000 = [20, 300], m in 0..1", "do m := 1, k[m] := k[0] + 680", "k[m]"),
    ] {
        let report = check(&two_diagonals(declarations, update, bound), &with_max_nodes(500));
        assert_eq!(report.results[0].verdict, Verdict::Unreachable, "{bound}");
        assert!(!may_not_end(&report), "{bound}");
    }
}

#[test]
fn a_simulation_test_that_gives_up_withdraws_the_promise() {
    let model = two_diagonals("int k in 10..400", "when k < 400 do k := k + 1", "k");
    let mut checker = Checker::new(&model, &Options::default());
    while !may_not_end(&checker.report()) {
        assert!(!checker.advance(0.0), "{:#?}", checker.report());
    }
    let warning = checker.report().diagnostics.remove(0);
    assert!(model[warning.range.from as usize..warning.range.to as usize].ends_with(">= k"), "{warning:?}");
}

#[test]
fn check_keeps_to_its_timeout() {
    let mut options = Options::default();
    options.timeout = Some(0.05);
    let counter = "int n in 0..1000000000000 process P { initial location l; l -> l do n := n + 1 } check reach n < 0";
    assert_eq!(check(counter, &options).results[0].cause, Some(Cause::Time));
}

fn chain(edges: usize) -> String {
    let mut text = format!("clock x, y process P {{ initial location start; location l[0..{edges}]; start -> l[0]\n");
    (0..edges).for_each(|at| writeln!(text, "l[{at}] -> l[{}] when x - y <= {} do reset x", at + 1, at % 7).unwrap());
    text + &format!("}} check reach P.l[{edges}]")
}

/// The number of nodes visited before each call of `advance`.
fn slices(model: &str) -> Vec<u64> {
    let (mut checker, mut visited) = (Checker::new(model, &Options::default()), Vec::new());
    while let Some(progress) = checker.progress() {
        visited.push(progress.stats.visited);
        checker.advance(0.0);
    }
    assert_eq!(checker.report().results[0].verdict, Verdict::Reachable);
    visited
}

#[test]
fn the_analysis_and_the_witness_come_in_slices_too() {
    let visited = slices(&chain(10_000));
    let slices_at = |count: u64| visited.iter().filter(|&&each| each == count).count();
    assert!(slices_at(0) >= 5 && slices_at(*visited.last().unwrap()) >= 5, "{visited:?}");
}

#[test]
fn a_check_can_be_given_up_after_any_slice() {
    let model = chain(1_500);
    let mut options = Options::default();
    options.timeout = Some(1.0);
    for slices_done in 0..slices(&model).len() - 1 {
        let mut checker = Checker::new(&model, &options);
        (0..slices_done).for_each(|_| assert!(!checker.advance(0.0)));
        assert!(checker.advance(5.0));
        let answer = &checker.report().results[0];
        assert_eq!((answer.verdict, answer.cause), (Verdict::Unknown, Some(Cause::Time)));
    }
}
