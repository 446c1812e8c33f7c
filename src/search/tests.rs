//! Searches on small graphs: their order, their pruning, their ends, and their slices.

use std::sync::Arc;

use super::*;
use crate::graph::tests::system;
use crate::graph::{Analysis, TransitionId};
use crate::slices::{Meter, SLICE, finish};

pub const PAPER: Strategy =
    Strategy { order: Order::Bfs, pruning: Pruning::Simulation, max_visited: 50, signature_bits: 8, logs_events: true };

/// Each turn of the loop gives a zone that no earlier one includes.
const DRIFTING: &str = "clock x, y process P { initial location l; l -> l when x == 1 do reset x }";

pub fn search(text: &str, strategy: Strategy, slice: u64) -> (Finished, Counts, Vec<Event>) {
    let system = system(text);
    let analysis = Arc::new(finish(Analysis::new(&system, &mut Meter::default())));
    let mut search = Search::new(system, analysis, strategy, slice);
    let finished = std::iter::repeat_with(|| search.advance()).flatten().next().unwrap();
    (finished, search.counts(), search.take_events())
}

#[test]
fn the_simulation_ends_a_search_that_inclusion_does_not() {
    let (finished, counts, _) = search(DRIFTING, PAPER, SLICE);
    assert_eq!((finished.end, counts.visited, counts.stored), (End::Exhausted, 1, 1));
    let (finished, counts, _) = search(DRIFTING, Strategy { pruning: Pruning::Inclusion, ..PAPER }, SLICE);
    assert_eq!((finished.end, counts.visited), (End::NodeLimit, 50));
}

#[test]
fn a_new_node_removes_the_waiting_node_that_it_covers() {
    let model = "clock x process P { initial location a; location b; a -> b when x >= 2; a -> b; b -> b when x <= 1 }";
    let (_, counts, events) = search(model, PAPER, SLICE);
    let [Event::New(..), Event::Popped(_), Event::New(_, small, _), Event::New(_, large, _), covers, popped, ..] =
        events[..]
    else {
        panic!("{events:?}")
    };
    assert_eq!([covers, popped], [Event::Covers { new: large, old: small }, Event::Popped(large)]);
    assert_eq!((counts.visited, counts.stored, counts.discrete), (2, 2, 2));
}

#[test]
fn breadth_first_finds_the_short_path_and_depth_first_the_last_one() {
    let model = "process P { initial location a; location near, far, farther, goal
                   a -> near; a -> far; near -> goal; far -> farther; farther -> goal }
                 check reach P.goal";
    let steps = |order| {
        let path = search(model, Strategy { order, ..PAPER }, SLICE).0.path;
        path.iter().map(|&TransitionId { step, .. }| step).collect::<Vec<_>>()
    };
    assert_eq!(steps(Order::Bfs), [0, 0, 0]);
    assert_eq!(steps(Order::Dfs), [0, 1, 0, 0]);
}

#[test]
fn a_fault_ends_the_search_with_the_path_to_it() {
    let (finished, ..) = search("int n in 0..2 process P { initial location l; l -> l do n := n + 1 }", PAPER, SLICE);
    assert!(matches!(finished.end, End::Fault(_)));
    assert_eq!(finished.path.len(), 4);
}

#[test]
fn neither_the_length_of_a_slice_nor_the_width_of_cells_changes_anything() {
    let model = "clock x, y, z  int n in 0..3
        process P { initial location l; l -> l when x >= 1 do reset x; l -> l when y - x >= 2 and n < 3 do reset y, n := n + 1 }
        process Q { initial location l invariant z <= 3; l -> l when z - x >= 1 do reset z }";
    let events = search(model, PAPER, SLICE).2;
    assert!(events.iter().any(|event| matches!(event, Event::Covered { .. })), "{events:?}");
    assert_eq!(search(model, PAPER, 1).2, events);
    assert_eq!(search(model, Strategy { signature_bits: 64, ..PAPER }, SLICE).2, events);
}

#[test]
fn an_overflow_starts_the_search_again_in_wider_cells() {
    let model = "clock x, y  int n in 0..40
                 process P { initial location l; l -> l when x == 1000 and n < 40 do reset x, n := n + 1 }";
    let (finished, counts, _) = search(model, PAPER, SLICE);
    assert_eq!((finished.end, counts.visited), (End::Exhausted, 41));
}

/// The visited nodes and the length of the lap, if the claim of the model has an accepting cycle.
fn cycle(text: &str, order: Order, slice: u64) -> (u64, Option<usize>) {
    let (finished, counts, _) =
        search(text, Strategy { order, max_visited: 5_000, logs_events: false, ..PAPER }, slice);
    assert_eq!(finished.end, if finished.cycle.is_some() { End::Cycle } else { End::Exhausted });
    (counts.visited, finished.cycle.map(|cycle| cycle.lasso.lap.len()))
}

#[test]
fn covering_rules_a_cycle_out_with_fewer_nodes_than_merging() {
    let model = "clock x, y
        process P { initial location a invariant y <= 40; location b; a -> a when x >= 1 do reset x; a -> b }
        check eventually P.b";
    let [(covering, none), (merging, neither)] = [Order::Auto, Order::Bfs].map(|order| cycle(model, order, SLICE));
    assert_eq!((none, neither), (None, None));
    assert!(10 * covering < merging, "{covering} and {merging}");
}

#[test]
fn a_component_that_loses_its_bounded_arcs_keeps_its_other_cycle() {
    let model = "clock x, y
        process P { initial location a invariant y <= 1; location b invariant y <= 1; location c
          a -> a when x <= 5 do reset y; a -> b; b -> a when y == 1 do reset y }
        check eventually P.c";
    for order in [Order::Auto, Order::Bfs, Order::Dfs] {
        assert!(cycle(model, order, SLICE).1.is_some_and(|lap| lap >= 3), "two edges and a tick");
        assert_eq!(cycle(model, order, 1), cycle(model, order, SLICE));
    }
}

#[test]
fn a_test_that_one_zone_happens_to_imply_does_not_stop_time() {
    let model = "clock x, y
        process P { initial location a invariant y <= 1; location b; a -> a when y == 1 and (x <= 5 or y >= 1) do reset y }
        check eventually P.b";
    assert!(cycle(model, Order::Auto, SLICE).1.is_some());
}

#[test]
fn a_clock_that_is_reset_and_must_reach_1_rules_out_a_zeno_cycle_unless_it_is_set() {
    let model = |action| {
        format!(
            "clock x process P {{ initial location a; location b, c; a -> b do reset x; b -> c {action}; c -> a when x >= 1 }}
             check never zeno"
        )
    };
    assert_eq!(cycle(&model(""), Order::Auto, SLICE).1, None);
    assert_eq!(cycle(&model("do x := 1"), Order::Auto, SLICE).1, Some(3));
}

/// Three counters that grow one by one, so the graph has some n³/6 nodes within n steps.
fn counters(limit: u32, rest: &str) -> String {
    format!(
        "int a in 0..{limit}, b in 0..{limit}, c in 0..{limit}
         process P {{ initial urgent location l; location end
           l -> l when a < {limit} do a := a + 1; l -> l when b < {limit} do b := b + 1
           l -> l when c < {limit} do c := c + 1; {rest}"
    )
}

const AUTO: Strategy = Strategy { order: Order::Auto, max_visited: 140_000, logs_events: false, ..PAPER };

#[test]
fn a_probe_finds_a_goal_that_is_too_deep_for_breadth_first() {
    // Plain depth first raises `c` alone, so the second goal takes a probe that shuffles.
    for goal in ["c == 300", "a > 100 and b > 100 and c < 300"] {
        let (finished, ..) = search(&counters(2_000, &format!("}} check reach {goal}")), AUTO, SLICE);
        assert!(matches!(finished.end, End::Finding(_)) && finished.reordered, "{goal}: {:?}", finished.end);
    }
}

#[test]
fn a_probe_finds_a_cycle_that_is_too_deep_for_breadth_first() {
    let model = counters(2_000, "l -> end when c == 300 } check eventually false");
    assert_eq!(search(&model, AUTO, SLICE).0.end, End::Cycle);
}

#[test]
fn probes_that_find_nothing_are_not_counted() {
    let (finished, counts, _) = search(&counters(40, "} check reach P.end"), AUTO, SLICE);
    assert_eq!((finished.end, counts.visited, counts.discrete), (End::Exhausted, 41 * 41 * 41, 41 * 41 * 41));
}
