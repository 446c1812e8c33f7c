//! `deadlock` and `timelock` against their definitions.

use crate::generate::Feature::*;
use crate::generate::{Family, claims};
use crate::harness::against_oracle;
use crate::model::Dialect::Zl;
use crate::model::Kind::*;

const TIMED: Family = Family {
    dialects: &[Zl],
    clocks: &[Plain; 3],
    processes: 1..=2,
    always: &[],
    sometimes: &[
        Invariants,
        Invariants,
        Urgency,
        Urgency,
        Diagonals,
        Boolean,
        Programs,
        VariableBounds,
        Channels,
        Finally,
        Cycles,
    ],
};

#[test]
fn with_clocks() {
    against_oracle(400, |rng| claims::deadlock(&TIMED, rng));
}

#[test]
fn with_timers_and_undefined_clocks() {
    let family = Family { clocks: &[Timer, Timer, Plain, History, Since(0)], always: &[Infinities], ..TIMED };
    against_oracle(400, |rng| claims::deadlock(&family, rng));
}

#[test]
fn with_alternatives_in_invariants() {
    let sometimes = &[VariableBounds, VariableBounds, Diagonals, Urgency];
    let family = Family { always: &[Invariants, Alternatives, Integers], sometimes, ..TIMED };
    against_oracle(200, |rng| claims::deadlock(&family, rng));
}

#[test]
fn with_assignments_to_clocks() {
    let sometimes = &[Invariants, Invariants, Diagonals, Programs, Infinities];
    let family = Family { clocks: &[Plain, Plain, History], always: &[Copies, Shifts], sometimes, ..TIMED };
    against_oracle(200, |rng| claims::deadlock(&family, rng));
}
