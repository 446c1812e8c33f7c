//! The regions and the checker against answers that follow by argument, where random models seldom go.

use crate::harness::{Setting, agrees_with_regions, verify};
use crate::model::Comparison::*;
use crate::model::{Action, Case, Condition, Dialect, Edge, Kind, Model, Process, Quantifier, Subject, Summand};
use crate::regions;

const X: usize = 0;
const Y: usize = 1;
const F: usize = 2;
const G: usize = 3;

fn edge(source: usize, target: usize, guard: Condition, changed: usize, afterwards: Condition) -> Edge {
    let test = (!afterwards.is_true()).then_some(Action::Test(afterwards));
    let program = [Action::Change(changed.into())].into_iter().chain(test).collect();
    Edge { source, target, event: Some(0), sends: false, guard, program }
}

/// Whether location 1 recurs on some run, and on one that takes infinite time.
fn assert_recurs(clocks: usize, edges: Vec<Edge>, at_all: bool, for_ever: bool) {
    let kinds = [Kind::Plain, Kind::Plain, Kind::Future, Kind::Future];
    let mut model = Model::new(Dialect::LiveRgta, 1, kinds[..clocks].to_vec());
    model.processes.push(Process { edges, ..Process::with_locations(3) });
    for (zeno, expected) in [(true, at_all), (false, for_ever)] {
        let subject = Subject::Cycle { places: vec![Condition::At { process: 0, location: 1 }], zeno };
        let case = Case { model: model.clone(), quantifier: Quantifier::Reach, subject };
        assert_eq!(regions::answer(&case, 50_000).map(|answer| answer.found), Ok(expected), "zeno: {zeno}");
        verify(0, case, |case| agrees_with_regions(case, &Setting::each_order()));
    }
}

const ANY: Condition = Condition::TRUE;

#[test]
fn ever_smaller_delays() {
    let lap = edge(1, 1, Condition::bound(X, Greater, 0).and(Condition::bound(Y, Less, 1)), X, ANY);
    assert_recurs(2, vec![edge(0, 1, ANY, Y, ANY), lap], true, false);
}

/// One step comes at each whole time, and the other ever sooner after it.
#[test]
fn no_valuation_comes_back() {
    let enter = edge(0, 1, Condition::bound(X, Greater, 0).and(Condition::bound(X, Less, 1)), Y, ANY);
    let sooner = edge(2, 1, Condition::bound(X, Greater, 0).and(Condition::bound(Y, Less, 1)), Y, ANY);
    assert_recurs(2, vec![enter, edge(1, 2, Condition::bound(X, Equal, 1), X, ANY), sooner], true, true);
}

/// Any finite number of laps fits before the prediction.
#[test]
fn a_prediction_that_is_never_kept() {
    let enter = edge(0, 1, finite(F), X, ANY);
    assert_recurs(3, vec![enter, edge(1, 1, Condition::bound(X, AtLeast, 1), X, ANY)], false, false);
}

#[test]
fn predictions_of_the_present() {
    let lap = edge(1, 1, Condition::bound(F, Equal, 0), F, Condition::bound(F, Equal, 0));
    assert_recurs(3, vec![edge(0, 1, ANY, X, ANY), lap], true, false);
}

/// The order of two predictions is fixed while both are far off, and binds when they come true.
#[test]
fn an_order_of_distant_predictions() {
    for (order, is_kept) in [(Greater, true), (Less, false)] {
        let enter =
            edge(0, 2, Condition::bound(F, Less, -1).and(finite(G)).and(Condition::difference(F, G, order, 0)), X, ANY);
        let first =
            edge(2, 1, Condition::bound(F, Equal, 0).and(Condition::bound(G, Less, 0)), F, Condition::stopped(F));
        let second = edge(1, 1, Condition::bound(G, Equal, 0), G, ANY);
        assert_recurs(4, vec![enter, first, second], is_kept, is_kept);
    }
}

fn finite(clock: usize) -> Condition {
    Condition::Clocks(vec![Summand::clock(clock)], Greater, vec![Summand::infinity().negate()])
}
