//! The families must get into the situations that they are for. The checker has no part in this.

use fastrand::Rng;

use super::uppaal_families::*;
use crate::generate::Family;
use crate::model::{Action, Term};
use crate::semantics::{Cases, Findings, Move, Semantics, State, then};

const CASES: u64 = 100;

#[derive(Clone, Copy, Debug)]
enum Situation {
    LeftOutInPartOfAZone,
    SeveralReceivers,
    ChoiceOfReceivingEdges,
    OnlyAReceiverIsCommitted,
    UrgentChannelStopsTime,
    UrgentButImpossible,
    BlockedEverywhere,
    BlockedInPartOfAZone,
    SparedByAnInvariant,
    CallSetsAClock,
    CallSetsAnInteger,
}
use Situation::*;

fn exists(cases: Cases) -> bool {
    cases.is_ok_and(|states| !states.is_empty())
}

fn is_possible(semantics: &Semantics, state: &State, step: &[Move]) -> bool {
    exists(semantics.execute(state.clone(), step).and_then(|it| then(it, |it| semantics.within_invariants(it))))
}

fn is_met(situation: Situation, semantics: &Semantics, state: &State, step: &[Move]) -> bool {
    let guards_hold = |state: &State, step: &[Move]| exists(semantics.execute(state.clone(), step));
    let taken = || semantics.fire(state.clone(), step).unwrap_or_default();
    let event = semantics.edge(step[0]).event.map(|event| semantics.model.events[event]).unwrap_or_default();
    let has_alternative = |wanted: &dyn Fn(&[Move]) -> bool| {
        let is_alternative = |other: &[Move]| other[0] == step[0] && other != step && wanted(other);
        semantics.steps(state).iter().any(|other| is_alternative(other) && is_possible(semantics, state, other))
    };
    let processes = |step: &[Move]| step.iter().map(|it| it.process).collect::<Vec<_>>();
    let is_committed = |taken: &Move| semantics.location(state, taken.process).committed;
    let mut actions = step.iter().flat_map(|&it| &semantics.edge(it).program);
    let only_calls = actions.all(|action| matches!(action, Action::Evaluate(Term::Call(..))));
    let is_possible = is_possible(semantics, state, step);
    match situation {
        UrgentButImpossible => event.is_urgent && guards_hold(state, step) && !is_possible,
        _ if !is_possible => false,
        LeftOutInPartOfAZone => has_alternative(&|other| other.len() > step.len()),
        SeveralReceivers => step.len() > 2,
        ChoiceOfReceivingEdges => event.is_broadcast && has_alternative(&|other| processes(other) == processes(step)),
        OnlyAReceiverIsCommitted => event.is_broadcast && !is_committed(&step[0]) && step.iter().any(is_committed),
        UrgentChannelStopsTime => event.is_urgent && !semantics.has_urgent_location(state),
        BlockedEverywhere => taken().is_empty(),
        BlockedInPartOfAZone => {
            let (_, blocked) = state.split(&semantics.unblocked(state.clone(), step).unwrap_or_default());
            !taken().is_empty() && blocked.iter().any(|piece| guards_hold(piece, step))
        }
        SparedByAnInvariant => taken().into_iter().any(|after| {
            let before = State { timeline: after.timeline, ..state.clone() };
            semantics.steps_above(state, step).iter().any(|higher| guards_hold(&before, higher))
        }),
        CallSetsAClock => only_calls && taken().iter().any(|after| after.stamps != state.stamps),
        CallSetsAnInteger => only_calls && taken().iter().any(|after| after.integers != state.integers),
    }
}

/// Each must be met in one model in twenty.
fn assert_meets(family: Family, wanted: &[Situation]) {
    let mut counts: Vec<_> = wanted.iter().map(|&situation| (situation, 0)).collect();
    for seed in 0..CASES {
        let case = family.lively_ladder(&mut Rng::with_seed(seed));
        let (semantics, states) = (Semantics::new(&case.model, 1), Findings::of(&case, 200).states);
        for (situation, count) in &mut counts {
            let is_in = |state| semantics.steps(state).iter().any(|step| is_met(*situation, &semantics, state, step));
            *count += u64::from(states.iter().any(is_in));
        }
    }
    println!("of {CASES} models: {counts:?}");
    assert!(counts.iter().all(|(_, count)| 20 * count >= CASES), "too few of {CASES} models: {counts:?}");
}

#[test]
fn broadcasts() {
    assert_meets(
        BROADCASTS,
        &[LeftOutInPartOfAZone, SeveralReceivers, ChoiceOfReceivingEdges, OnlyAReceiverIsCommitted],
    );
    assert_meets(BROADCASTS_TO_EVERY_CLOCK, &[LeftOutInPartOfAZone, ChoiceOfReceivingEdges]);
}

#[test]
fn urgent_channels() {
    assert_meets(URGENT_CHANNELS, &[UrgentChannelStopsTime, UrgentButImpossible]);
}

#[test]
fn priorities() {
    for family in [PRIORITIES_OF_CHANNELS, PRIORITIES_OF_PROCESSES] {
        assert_meets(family, &[BlockedEverywhere, BlockedInPartOfAZone, SparedByAnInvariant]);
    }
}

#[test]
fn calls() {
    assert_meets(FUNCTIONS, &[CallSetsAClock, CallSetsAnInteger]);
}
