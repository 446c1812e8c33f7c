//! Broadcast, urgent channels and priorities: alone, with each other, and under every kind of question.

use super::families::{TEMPLATES, TIMED};
use super::uppaal_families::*;
use crate::generate::Family;
use crate::generate::Feature::*;
use crate::generate::claims::{self, Words};
use crate::generate::long_run::Question;
use crate::harness::{against_oracle, against_regions};
use crate::model::Dialect::*;
use crate::model::Kind::*;

/// For each family a module of tests, with the least percentage of its cases that the regions must decide.
macro_rules! reachability_and_long_run {
    ($($name:ident: $family:ident, $decided:literal;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn reachability() {
                let meeting = Family { processes: 1..=2, ..$family };
                against_oracle(40, |rng| match rng.u8(..3) {
                    0 => meeting.meeting(rng),
                    _ => $family.lively_ladder(rng),
                });
            }

            #[test]
            fn long_run() {
                against_regions(25, $decided, &[], |rng| $family.long_run(Question::ALL, rng));
            }
        }
    )*};
}
pub(super) use reachability_and_long_run;

reachability_and_long_run! {
    broadcasts: BROADCASTS, 85;
    broadcasts_to_every_clock: BROADCASTS_TO_EVERY_CLOCK, 75;
    urgent_channels: URGENT_CHANNELS, 85;
    priorities_of_channels: PRIORITIES_OF_CHANNELS, 85;
    priorities_of_processes: PRIORITIES_OF_PROCESSES, 85;
    all_of_uppaal: ALL_OF_UPPAAL, 60;
}

#[test]
fn templates() {
    let sometimes =
        &[Invariants, UrgentChannels, ChannelPriorities, ProcessPriorities, Urgency, Functions, Blocks, Flags];
    let always = &[Template, ClockArray, IntegerArray, VariableBounds, Broadcasts];
    let family = Family { dialects: &[Uppaal, Zl], always, sometimes, ..TEMPLATES };
    against_oracle(40, |rng| family.template(rng));
}

#[test]
fn deadlocks() {
    let timers = Family { clocks: &[Timer, Timer, Plain, History, Since(0)], ..BROADCASTS_TO_EVERY_CLOCK };
    let families = [BROADCASTS, timers, URGENT_CHANNELS, PRIORITIES_OF_CHANNELS, PRIORITIES_OF_PROCESSES];
    against_oracle(80, |rng| claims::deadlock(&families[rng.usize(..families.len())], rng));
}

#[test]
fn formulas() {
    against_oracle(60, |rng| claims::formula(Words::Channels, rng));
}

#[test]
fn automata() {
    against_oracle(30, |rng| claims::automaton(Words::Channels, rng));
}

/// The observer of such a claim takes steps of its own, and predicts those of the model.
#[test]
fn claims_that_watch_priorities() {
    let families = [PRIORITIES_OF_CHANNELS, PRIORITIES_OF_PROCESSES].map(|it| Family { processes: 2..=2, ..it });
    let questions = [Question::Occurrence, Question::Occurrence, Question::Deadline, Question::Bound];
    against_regions(25, 85, &[], |rng| families[rng.usize(..2)].long_run(&questions, rng));
}

/// The checker shows a loop in no time only if it finds no other path, which without channels is rare.
const KINDS_OF_PATH: [&str; 4] = ["in no time", "periodic", "waiting for ever", "ending in a timelock"];

#[test]
fn maximal_paths() {
    let sometimes = &[Invariants, Invariants, Urgency, Diagonals, Integers, Alternatives, Shifts, Broadcasts];
    let family = Family { dialects: &[Uppaal], processes: 1..=2, sometimes, ..TIMED };
    against_regions(100, 95, &KINDS_OF_PATH[1..], |rng| family.long_run(&[Question::Paths], rng));
}

#[test]
fn maximal_paths_with_channels() {
    let families = [BROADCASTS, URGENT_CHANNELS, PRIORITIES_OF_CHANNELS, PRIORITIES_OF_PROCESSES, ALL_OF_UPPAAL];
    let families = families.map(|family| Family { dialects: &[Uppaal], ..family });
    against_regions(60, 85, &KINDS_OF_PATH, |rng| {
        families[rng.usize(..families.len())].long_run(&[Question::Paths], rng)
    });
}
