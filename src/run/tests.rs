//! The times of witnesses, what the replay refuses, and whether one state is stuck.

use super::replay::{Refusal, Replay};
use super::stuck::standstill;
use super::*;
use crate::graph::EdgeRef;
use crate::graph::tests::system;
use crate::model::Stuck;
use crate::search::tests::{PAPER, search};
use crate::slices::{Meter, SLICE, finish};

fn found(text: &str) -> Witness {
    let (system, meter) = (system(text), &mut Meter::default());
    let trail = finish(Trail::to_end(&system, &search(text, PAPER, SLICE).0.path, meter)).unwrap();
    finish(trail.witness(&system, meter)).unwrap()
}

fn times(witness: &Witness) -> Vec<String> {
    witness.steps.iter().map(|step| step.time.to_string()).collect()
}

#[test]
fn a_witness_takes_whole_and_early_times_where_it_can() {
    let model = |first: &str, second: &str| {
        format!(
            "clock x, y
             process P {{ initial location a; location b, c; a -> b when {first} do reset y; b -> c when {second} }}
             check reach P.c"
        )
    };
    assert_eq!(times(&found(&model("x > 1", "y >= 2"))), ["2", "4"]);
    assert_eq!(times(&found(&model("x >= 1", "y <= 1 and x >= 7"))), ["6", "7"]);
    assert_eq!(times(&found(&model("x > 0", "y > 0 and x < 1"))), ["1/3", "2/3"]);
}

#[test]
fn a_witness_keeps_its_predictions() {
    let witness = found(
        "event a, b
         process P { initial location s; location t, u; s -> t on a when until(b) == 3; t -> u on b }
         check reach P.u",
    );
    assert_eq!(times(&witness), ["0", "3"]);
}

#[test]
fn a_witness_of_a_fault_ends_before_the_step_that_meets_it() {
    let witness = found("clock x  int n in 0..0 process P { initial location l; l -> l when x == 2 do n := 1 }");
    assert!(witness.fault.is_some() && witness.before_step && witness.steps.is_empty());
    assert_eq!(witness.duration, Rational::from(2));
}

#[test]
fn the_replay_refuses_what_the_model_does_not_allow() {
    let system = system(
        "clock x  channel c
         process P { initial location a invariant x <= 4; committed location b; a -> b when x >= 2; a -> a on c! }
         process Q { initial location l; l -> l; l -> l on c? }",
    );
    let edge = |process, edge| EdgeRef { process, edge };
    let complaint = |steps: &[(i128, &[EdgeRef])]| {
        let mut replay = Replay::start(system.model(), vec![0, 0], vec![Value::ZERO]).unwrap();
        let replayed = steps.iter().try_for_each(|&(delay, edges)| {
            replay.wait(delay.into())?;
            replay.step(edges, &[]).map(drop)
        });
        replayed.err().map(|refusal| if let Refusal::Invalid(complaint) = refusal { complaint } else { "a fault" })
    };
    assert_eq!(complaint(&[(1, &[edge(0, 1), edge(1, 1)]), (1, &[edge(0, 0)])]), None);
    assert_eq!(complaint(&[(1, &[edge(0, 0)])]), Some("a guard fails"));
    assert_eq!(complaint(&[(5, &[edge(0, 0)])]), Some("an invariant fails"));
    assert_eq!(complaint(&[(0, &[edge(0, 1)])]), Some("edges move together that may not"));
    assert_eq!(complaint(&[(2, &[edge(0, 0)]), (0, &[edge(1, 0)])]), Some("a committed process is passed over"));
    assert_eq!(complaint(&[(2, &[edge(0, 0)]), (1, &[edge(1, 0)])]), Some("time passes where it may not"));
}

#[test]
fn a_state_is_stuck_if_no_delay_leads_to_a_step() {
    let stuck_at = |invariant: &str, halves: i128| {
        let model = format!("clock x process P {{ initial location l invariant {invariant}; l -> l when x == 2 }}");
        let clocks = vec![Value::Finite(Rational::new(halves, 2))];
        let state = Snapshot { locations: vec![0], ints: Vec::new(), clocks };
        finish(standstill(&system(&model), &state, &mut Meter::default())).unwrap().map(|standstill| standstill.kind)
    };
    assert_eq!([stuck_at("true", 1), stuck_at("true", 4), stuck_at("true", 5)], [None, None, Some(Stuck::Deadlock)]);
    assert_eq!([stuck_at("x <= 3", 5), stuck_at("x < 2", 1)], [Some(Stuck::Timelock); 2]);
}
