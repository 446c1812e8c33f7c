//! Reachability on small graphs: its order, its pruning, its ends, and its slices.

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
    let [Event::New(_, _), Event::Popped(_), Event::New(_, small), Event::New(_, large), covers, popped, ..] =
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
