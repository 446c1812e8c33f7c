//! Where no search need end, the checker warns, stays right, and never takes a limit for an answer.

use zonelab::{Cause, Order, Pruning, Severity, Verdict};

use crate::harness::Setting;

fn assert_warns_and_answers(text: &str, expected: Verdict) {
    let setting = Setting { order: Order::Bfs, pruning: Pruning::Simulation, bits: 8 };
    let report = setting.check(text, Some(vec!["goal".into()]), 100);
    assert_eq!(report.results[0].verdict, expected);
    assert_eq!(report.results[0].cause, (expected == Verdict::Unknown).then_some(Cause::Nodes));
    assert!(report.diagnostics.iter().any(|it| it.severity == Severity::Warning), "no warning");
}

/// Each turn moves `x − y` by 1, and a guard tells every such value from the others.
#[test]
fn periods_that_drift_apart_take_a_zone_for_each_turn() {
    let text = "clock x, y
        process P {
          initial location a  location b, c
          a -> b when y == 2001 do reset y
          b -> c do reset x
          b -> c
          c -> a when x == 2000 do reset x
        }";
    for setting in Setting::each_order() {
        let answer = setting.check(text, None, 100_000).results.remove(0);
        assert_eq!(answer.verdict, Verdict::Unreachable);
        assert!((2_000..=20_000).contains(&answer.stats.stored), "{:?}", answer.stats);
    }
}

#[test]
fn future_clocks_that_count() {
    let text = "
        system:counter
        event:a
        clock:normal:x
        clock:prophecy:f
        clock:prophecy:g
        process:P
        location:P:start{initial:}
        location:P:count{}
        location:P:odd{labels:goal}
        edge:P:start:count:a{{provided:f==0 && g==0; do:;}}
        edge:P:count:count:a{{provided:x==0; do:f; provided:f-g==-2; do:g; provided:g-f==0; do:;}}
        edge:P:count:odd:a{{provided:x==0 && f==-3; do:f,g;}}";
    assert_warns_and_answers(text, Verdict::Unknown);
}

#[test]
fn a_shift_that_makes_the_constraints_diverge() {
    let text = "
        system:shift
        event:a
        clock:1:x
        clock:1:y
        process:P
        location:P:shift{initial:}
        location:P:far{labels:goal}
        edge:P:shift:far:a{provided:x-y==9}
        edge:P:shift:shift:a{do:x=x+1}";
    assert_warns_and_answers(text, Verdict::Reachable);
}
