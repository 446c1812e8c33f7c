//! Verdicts, counts of discrete states, witnesses and faults, on every kind of model.

use crate::generate::Feature::*;
use crate::generate::{Family, growth};
use crate::harness::against_oracle;
use crate::model::Dialect::*;
use crate::model::Kind::*;

/// Both shapes of model, half and half.
fn test(quick: u64, family: Family) {
    against_oracle(quick, |rng| if rng.bool() { family.ladder(rng) } else { family.meeting(rng) });
}

const TIMED: Family = Family {
    dialects: &[TChecker, TChecker, Prototype, LiveRgta, Zl],
    clocks: &[Plain; 3],
    processes: 1..=1,
    always: &[],
    sometimes: &[Invariants, Urgency, SeveralInitial, Programs, Integers, BoundedCycles, LargeConstants],
};

const MIXED: Family = Family {
    dialects: &[Prototype, Zl],
    clocks: &[Plain, Plain, History, Future, Timer, Since(0), Until(0), Until(1)],
    processes: 1..=2,
    always: &[Infinities],
    sometimes: &[
        Diagonals,
        Diagonals,
        Invariants,
        Urgency,
        Programs,
        Integers,
        Boolean,
        Finally,
        Channels,
        LargeConstants,
    ],
};

#[test]
fn timed_automata() {
    test(240, TIMED);
}

#[test]
fn diagonals() {
    test(240, Family { always: &[Diagonals], ..TIMED });
}

#[test]
fn invariants() {
    test(
        160,
        Family { always: &[Invariants], processes: 1..=2, sometimes: &[Diagonals, Urgency, VariableBounds], ..TIMED },
    );
}

#[test]
fn event_clocks() {
    test(160, Family { clocks: &[Since(0), Until(0), Since(1), Until(1), Until(2)], ..MIXED });
}

#[test]
fn timers() {
    let sometimes = &[Infinities, Invariants, Urgency, Programs, VariableBounds, BoundedCycles, LargeConstants];
    test(160, Family { clocks: &[Timer, Timer, Timer, Plain], always: &[], sometimes, ..MIXED });
}

#[test]
fn mixed_clocks() {
    test(160, MIXED);
}

#[test]
fn undefined_clocks_in_diagonals() {
    test(
        240,
        Family {
            dialects: &[Prototype, LiveRgta, Zl],
            clocks: &[History, History, Future, Future],
            processes: 1..=1,
            always: &[Diagonals, Infinities],
            sometimes: &[Boolean, Programs, FreeReleases, Initially, Invariants],
        },
    );
}

#[test]
fn outside_the_safe_class() {
    test(
        160,
        Family {
            dialects: &[Prototype, LiveRgta, Zl],
            clocks: &[Future, Future, Future, Plain],
            processes: 1..=2,
            always: &[Diagonals, FreeReleases],
            sometimes: &[Infinities, Programs, Copies, Initially, BoundedCycles, Cycles, LargeConstants],
        },
    );
}

#[test]
fn shared_clocks() {
    test(240, Family { processes: 2..=3, sometimes: &[Diagonals, Diagonals, Copies, Invariants, Programs], ..TIMED });
}

#[test]
fn diagonals_on_clocks_that_another_process_resets() {
    test(200, Family { processes: 2..=2, always: &[Diagonals], sometimes: &[], ..TIMED });
}

#[test]
fn diagonals_on_clocks_that_another_process_releases() {
    let always = &[Diagonals, FreeReleases];
    test(200, Family { clocks: &[Plain, Future], processes: 2..=2, always, sometimes: &[], ..MIXED });
}

#[test]
fn diagonals_on_the_events_of_another_process() {
    let (dialects, clocks) = (&[Prototype], &[Plain, Since(0), Since(1), Until(0)]);
    test(200, Family { dialects, clocks, processes: 2..=2, always: &[Diagonals], sometimes: &[] });
}

#[test]
fn synchronisation() {
    let sometimes = &[Urgency, Urgency, Invariants, Integers, Programs, SeveralInitial, PrivateClocks];
    let family = Family { processes: 2..=3, always: &[WeakSyncs, Channels], sometimes, ..TIMED };
    against_oracle(160, |rng| family.ladder(rng));
}

#[test]
fn variable_bounds() {
    let sometimes = &[Diagonals, Invariants, BoundedCycles, LargeConstants, PrivateIntegers];
    test(240, Family { dialects: &[TChecker, Zl], processes: 1..=2, always: &[VariableBounds], sometimes, ..TIMED });
}

#[test]
fn variable_bounds_of_diagonals() {
    let sometimes = &[Invariants, BoundedCycles, Cycles, LargeConstants, IntegerArray, Copies, Shifts];
    let always = &[VariableBounds, Diagonals];
    test(160, Family { dialects: &[TChecker, Zl], processes: 1..=2, always, sometimes, ..TIMED });
}

#[test]
fn private_integers() {
    let sometimes = &[VariableBounds, Conditionals, ClockArray, PrivateClocks, BoundedCycles, Boolean, Invariants];
    test(160, Family { dialects: &[TChecker, Zl], processes: 1..=2, always: &[PrivateIntegers], sometimes, ..TIMED });
}

#[test]
fn clock_arrays() {
    let sometimes = &[Diagonals, Invariants, Copies, BoundedCycles];
    test(200, Family { dialects: &[TChecker, Zl], processes: 1..=2, always: &[ClockArray], sometimes, ..TIMED });
}

#[test]
fn integer_arrays() {
    let sometimes = &[VariableBounds, VariableBounds, PrivateIntegers, ClockArray, Diagonals, Invariants, Faults];
    test(160, Family { dialects: &[TChecker, Zl], processes: 1..=2, always: &[IntegerArray], sometimes, ..TIMED });
}

#[test]
fn loops_and_locals() {
    let sometimes = &[ClockArray, ClockArray, IntegerArray, Diagonals, Conditionals, Copies, Shifts, VariableBounds];
    test(160, Family { dialects: &[TChecker], processes: 1..=2, always: &[Loops], sometimes, ..TIMED });
}

#[test]
fn quantifiers() {
    let always = &[Quantifiers, ClockArray, VariableBounds];
    test(120, Family { dialects: &[Zl], always, sometimes: &[IntegerArray, Diagonals, Programs], ..TIMED });
}

#[test]
fn templates() {
    let always = &[ClockArray, IntegerArray, VariableBounds];
    let sometimes = &[Invariants, Invariants, Channels, Diagonals, Quantifiers, Copies, Urgency];
    let family = Family { dialects: &[Zl], processes: 2..=2, always, sometimes, ..TIMED };
    against_oracle(120, |rng| family.template(rng));
}

#[test]
fn invariants_with_alternatives() {
    let sometimes = &[Integers, VariableBounds, VariableBounds, ClockArray, Infinities, Boolean];
    let (clocks, always) = (&[Plain, Plain, Plain, History, Timer], &[Invariants, Alternatives]);
    test(120, Family { dialects: &[Zl], clocks, processes: 1..=2, always, sometimes });
}

#[test]
fn faults_that_or_never_gets_to() {
    test(120, Family { dialects: &[Zl], always: &[Faults, Boolean], sometimes: &[Diagonals, Programs], ..TIMED });
}

#[test]
fn conditional_resets() {
    let sometimes = &[Diagonals, Invariants, Copies];
    test(200, Family { dialects: &[TChecker], processes: 1..=2, always: &[Conditionals], sometimes, ..TIMED });
}

#[test]
fn copies() {
    let clocks = &[Plain, Plain, History, History, Future, Future];
    test(140, Family { dialects: &[LiveRgta], clocks, always: &[Copies, Infinities], ..MIXED });
}

#[test]
fn shifts() {
    let sometimes = &[Invariants, VariableBounds, BoundedCycles, Cycles, LargeConstants];
    test(160, Family { dialects: &[TChecker, Zl], processes: 1..=2, always: &[Copies, Shifts], sometimes, ..TIMED });
}

#[test]
fn shifts_in_diagonals() {
    let sometimes = &[Invariants, VariableBounds, Conditionals];
    test(160, Family { dialects: &[TChecker], always: &[Copies, Shifts, Diagonals], sometimes, ..TIMED });
}

#[test]
fn initial_and_final_guards() {
    test(
        200,
        Family {
            dialects: &[Zl],
            clocks: &[Plain, Plain, History, Future, Timer],
            processes: 1..=1,
            always: &[Initially, Finally],
            sometimes: &[Diagonals, Diagonals, Infinities, Infinities, Boolean, Invariants],
        },
    );
}

#[test]
fn boolean_guards() {
    test(140, Family { dialects: &[Zl], always: &[Boolean, Infinities, Diagonals], ..MIXED });
}

#[test]
fn large_constants() {
    test(160, Family { always: &[LargeConstants], processes: 1..=1, ..MIXED });
}

#[test]
fn faults_behind_clock_guards() {
    let sometimes = &[Diagonals, ClockArray, Programs, Boolean, Invariants, BoundedCycles];
    test(200, Family { dialects: &[TChecker, Zl], processes: 1..=2, always: &[Faults], sometimes, ..TIMED });
}

#[test]
fn cyclic_timed_automata() {
    let sometimes = &[Diagonals, Invariants, Invariants, Urgency, Integers, Copies, VariableBounds];
    let family = Family { processes: 1..=2, always: &[Cycles], sometimes, ..TIMED };
    against_oracle(150, |rng| family.ladder(rng));
}

#[test]
fn cyclic_models_of_every_clock() {
    let family = Family { always: &[Cycles, Infinities], ..MIXED };
    against_oracle(100, |rng| family.ladder(rng));
}

#[test]
fn zones_that_outgrow_the_constants() {
    let shapes =
        [growth::widening_gap, growth::receding_prediction, growth::chained_predictions, growth::shifting_clock];
    against_oracle(150, |rng| shapes[rng.usize(..shapes.len())](rng));
}
