//! The zone graph and G, on models small enough to work out by hand.

use std::sync::Arc;

use super::*;
use crate::model::Variables;
use crate::slices::{Meter, finish};
use crate::spec::{self, Query};
use crate::syntax;
use crate::zone::{Atom, Slot, Weight, ZERO};

/// The first two clocks that a model declares.
const X: Slot = 1;
const Y: Slot = 2;

/// The system for the first check of a model, or for a full exploration if it has none.
pub fn system(text: &str) -> Arc<System> {
    let reading = syntax::read(text);
    let model = reading.model.unwrap_or_else(|| panic!("{:?}", reading.diagnostics));
    let query = if model.checks.is_empty() { Query::Explore } else { Query::Check(0) };
    let problem = finish(spec::problem(&model, &query, &mut Meter::default())).unwrap();
    Arc::new(finish(System::new(problem, Reductions::NONE, &mut Meter::default())))
}

/// How the remaining transitions end, and the states that they reach.
fn drain(graph: &mut ZoneGraph<i64>) -> (Vec<StepResult>, Vec<SymbolicState<i64>>) {
    let (mut results, mut states) = (Vec::new(), Vec::new());
    while let Some(result) = graph.next(&mut Meter::default()).unwrap() {
        results.push(result);
        states.extend((result == StepResult::Reached).then(|| graph.reached()));
    }
    (results, states)
}

/// The graph of a model, and its one initial state.
fn start(text: &str) -> (ZoneGraph<i64>, SymbolicState<i64>) {
    let mut graph = ZoneGraph::new(&system(text));
    graph.initial();
    let [state] = drain(&mut graph).1.try_into().unwrap();
    (graph, state)
}

/// The least and the greatest value of a clock.
fn range(state: &SymbolicState<i64>, clock: Slot) -> (i64, Option<i64>) {
    (-state.zone.bound(ZERO, clock).constant().unwrap(), state.zone.bound(clock, ZERO).constant())
}

fn initial_g(text: &str) -> Vec<Atom> {
    let (graph, state) = start(text);
    let analysis = finish(Analysis::new(graph.system(), &mut Meter::default()));
    assert_eq!(analysis.diverges, None);
    let mut atoms: Vec<_> = analysis.atoms(graph.system(), &state.key).collect();
    atoms.sort_unstable();
    atoms.dedup();
    atoms
}

#[test]
fn a_state_holds_all_of_its_delays_unless_it_is_urgent() {
    let initial_range = |location| range(&start(&format!("clock x process P {{ initial {location} }}")).1, X);
    assert_eq!(initial_range("location l"), (0, None));
    assert_eq!(initial_range("location l invariant x <= 4"), (0, Some(4)));
    assert_eq!(initial_range("urgent location l"), (0, Some(0)));
    assert_eq!(initial_range("committed location l"), (0, Some(0)));
}

#[test]
fn each_transition_says_how_it_ends() {
    let (mut graph, state) = start(
        "clock x, y  int n in 0..1
         process P {
           initial location a invariant x <= 4
           urgent location b
           a -> b when n == 1
           a -> b when x > 4
           a -> b do n := 2
           a -> b when x >= 3 do reset y
         }",
    );
    graph.successors(state.as_ref());
    let (results, states) = drain(&mut graph);
    assert!(matches!(results[0], StepResult::Disabled(_)));
    assert_eq!(results[1..], [StepResult::Empty, StepResult::Fault, StepResult::Reached]);
    assert_eq!([range(&states[0], X), range(&states[0], Y)], [(3, Some(4)), (0, Some(0))]);
    assert_eq!(graph.system().layout.state(&states[0].key).location(0), 1);
}

#[test]
fn a_disjunction_gives_branches_that_a_path_finds_again() {
    let (mut graph, state) =
        start("clock x process P { initial location a; urgent location b; a -> a; a -> b when x <= 1 or x >= 5 }");
    graph.successors(state.as_ref());
    let states = drain(&mut graph).1;
    assert_eq!([range(&states[1], X), range(&states[2], X)], [(0, Some(1)), (5, None)]);

    let mut path = Path::new(graph.system(), Some(state.clone()));
    let hop = finish(path.follow(TransitionId { step: 1, branch: 1 }, &mut Meter::default())).unwrap();
    assert_eq!((hop.edges, hop.ending), (vec![EdgeRef { process: 0, edge: 1 }], Ending::Zone));
    assert_eq!(range(path.end().unwrap(), X), (5, None));
    let mut path = Path::new(graph.system(), Some(state));
    assert!(finish(path.follow(TransitionId { step: 0, branch: 1 }, &mut Meter::default())).is_none());
}

#[test]
fn synchronisations_come_first_and_a_committed_process_must_move() {
    let movers = |urgency: &str| {
        let (graph, state) = start(&format!(
            "channel c
             process A {{ initial location l; l -> l; l -> l on c! }}
             process B {{ initial {urgency} location l; l -> l on c? }}
             process C {{ initial location l; l -> l on c? }}"
        ));
        let processes = |edges: Vec<EdgeRef>| edges.iter().map(|edge| edge.process).collect::<Vec<_>>();
        moves(graph.system(), &state.key).map(processes).collect::<Vec<_>>()
    };
    assert_eq!(movers(""), [vec![0, 1], vec![0, 2], vec![0]]);
    assert_eq!(movers("committed"), [vec![0, 1]]);
}

#[test]
fn a_deadlock_is_the_part_of_a_zone_that_cannot_wait_for_a_step() {
    let finding = |target: &str| {
        let (graph, state) =
            start(&format!("clock x process P {{ initial location l; l -> l when 1 <= x <= 2 }} check reach {target}"));
        finish(TargetTest::new(graph.system()).test(&state.key, &state.zone, FinalGuard::Tested, &mut Meter::default()))
    };
    assert_eq!(finding("deadlock and x < 3"), Ok(Finding::Target));
    assert_eq!(finding("deadlock and x <= 2"), Ok(Finding::Nothing));
    assert_eq!(finding("timelock"), Ok(Finding::Nothing));
}

#[test]
fn g_has_the_guards_ahead_up_to_a_reset() {
    let g = |update: &str| {
        initial_g(&format!(
            "clock x, y process P {{ initial location a; location b; a -> b {update}; b -> b when x <= 3 and y >= 2 }}"
        ))
    };
    let (on_x, on_y) = (Atom::upper(X, Weight::at_most(3)), Atom::lower(Y, Weight::at_most(-2)));
    assert!(g("").contains(&on_x) && g("").contains(&on_y));
    assert_eq!(g("do reset x"), [on_y]);
}

#[test]
fn g_has_a_diagonal_for_each_value_of_its_bound_and_none_in_between() {
    for (declarations, bound) in [
        ("const T[0..1] = [10, 200]", "T[m]"),
        ("", "(if m == 0 then 10 else 200)"),
        ("", "10 + 190 * m"),
        ("int k in 0..999 = 10  process K { initial location l; l -> l do k := 200 }", "k"),
    ] {
        let g = initial_g(&format!(
            "clock x, y  int m in 0..1  {declarations}
             process P {{ initial location l; l -> l do m := 1; l -> l when x - y <= {bound} }}"
        ));
        let diagonal = |constant| Atom { plus: X, minus: Y, weight: Weight::at_most(constant) };
        assert_eq!(g, [diagonal(10), diagonal(200)], "{bound}");
    }
}

#[test]
fn a_shift_in_a_cycle_makes_g_infinite() {
    let system = system("clock x, y process P { initial location l; l -> l when x - y <= 1 do x := x + 1 }");
    assert!(finish(Analysis::new(&system, &mut Meter::default())).diverges.is_some());
}
