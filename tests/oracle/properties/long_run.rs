//! Claims on endless runs, cycles and bounds against the region graph.

use fastrand::Rng;

use super::families::*;
use crate::generate::Family;
use crate::generate::Feature::*;
use crate::generate::long_run::Question;
use crate::harness::{Failure, against_regions, ensure, seeds, verify};
use crate::model::Comparison::{AtLeast, AtMost, Greater, Less};
use crate::model::Dialect::*;
use crate::model::Kind::*;
use crate::model::{Case, Extreme, Subject};
use crate::regions::{self, Bound};
use crate::semantics::Findings;

/// A test for each family, with the least percentage of its cases that the regions must decide.
macro_rules! every_question {
    ($($name:ident: $family:ident, $decided:literal;)*) => {$(
        #[test]
        fn $name() {
            against_regions(50, $decided, &[], |rng| $family.long_run(Question::ALL, rng));
        }
    )*};
}

every_question! {
    timed_automata: TIMED, 85;
    diagonals: DIAGONALS, 85;
    invariants: INVARIANTS, 85;
    event_clocks: EVENT_CLOCKS, 85;
    timers: TIMERS, 85;
    mixed_clocks: MIXED, 85;
    undefined_clocks_in_diagonals: UNDEFINED_CLOCKS_IN_DIAGONALS, 85;
    outside_the_safe_class: OUTSIDE_THE_SAFE_CLASS, 75;
    shared_clocks: SHARED_CLOCKS, 85;
    diagonals_on_clocks_that_another_process_resets: DIAGONALS_ON_CLOCKS_THAT_ANOTHER_PROCESS_RESETS, 85;
    diagonals_on_clocks_that_another_process_releases: DIAGONALS_ON_CLOCKS_THAT_ANOTHER_PROCESS_RELEASES, 85;
    diagonals_on_the_events_of_another_process: DIAGONALS_ON_THE_EVENTS_OF_ANOTHER_PROCESS, 85;
    synchronisation: SYNCHRONISATION, 85;
    variable_bounds: VARIABLE_BOUNDS, 85;
    variable_bounds_of_diagonals: VARIABLE_BOUNDS_OF_DIAGONALS, 80;
    private_integers: PRIVATE_INTEGERS, 85;
    clock_arrays: CLOCK_ARRAYS, 85;
    integer_arrays: INTEGER_ARRAYS, 85;
    loops_and_locals: LOOPS_AND_LOCALS, 85;
    quantifiers: QUANTIFIERS, 85;
    templates: TEMPLATES, 85;
    invariants_with_alternatives: INVARIANTS_WITH_ALTERNATIVES, 85;
    faults_that_or_never_gets_to: FAULTS_THAT_OR_NEVER_GETS_TO, 60;
    conditional_resets: CONDITIONAL_RESETS, 85;
    copies: COPIES, 75;
    shifts: SHIFTS, 85;
    shifts_in_diagonals: SHIFTS_IN_DIAGONALS, 70;
    initial_and_final_guards: INITIAL_AND_FINAL_GUARDS, 85;
    boolean_guards: BOOLEAN_GUARDS, 85;
    large_constants: LARGE_CONSTANTS, 85;
    faults_behind_clock_guards: FAULTS_BEHIND_CLOCK_GUARDS, 55;
    cyclic_timed_automata: CYCLIC_TIMED_AUTOMATA, 85;
    cyclic_models_of_every_clock: CYCLIC_MODELS_OF_EVERY_CLOCK, 85;
}

const CLOCKS: Family =
    Family { processes: 1..=2, sometimes: &[Invariants, Urgency, Urgency, Diagonals, Integers], ..TIMED };

const PREDICTIONS: Family = Family {
    dialects: &[LiveRgta, LiveRgta, Prototype, Zl],
    clocks: &[Plain, Future],
    processes: 1..=1,
    always: &[Infinities],
    sometimes: &[FreeReleases, Diagonals, Programs, Urgency],
};

const LASSOS_AND_WARNINGS: [&str; 4] = ["periodic", "waiting for ever", "without a run", "with a warning's run"];

#[test]
fn cycles_of_clocks() {
    let family = Family { dialects: &[TChecker], ..CLOCKS };
    against_regions(300, 95, &["periodic"], |rng| family.long_run(&[Question::Cycle], rng));
}

#[test]
fn cycles_of_predictions() {
    let family = Family { dialects: &[LiveRgta, Prototype], ..PREDICTIONS };
    against_regions(300, 95, &["periodic"], |rng| family.long_run(&[Question::Cycle], rng));
}

#[test]
fn claims_on_clocks() {
    let questions = [Question::Response, Question::Response, Question::Deadline, Question::Limit];
    against_regions(300, 95, &LASSOS_AND_WARNINGS, |rng| CLOCKS.long_run(&questions, rng));
}

#[test]
fn claims_on_predictions() {
    against_regions(150, 95, &LASSOS_AND_WARNINGS, |rng| {
        PREDICTIONS.long_run(&[Question::Response, Question::Limit], rng)
    });
}

#[test]
fn events_of_joint_steps() {
    let family = Family { processes: 2..=2, sometimes: &[WeakSyncs, Channels, Channels, Urgency], ..TIMED };
    against_regions(150, 95, &["periodic", "attained"], |rng| {
        family.long_run(&[Question::Occurrence, Question::Bound], rng)
    });
}

#[test]
fn bounds() {
    against_regions(200, 95, &["attained", "only neared", "infinite", "with no bound"], |rng| {
        CLOCKS.long_run(&[Question::Bound], rng)
    });
}

/// A bound is defined by claims on finite runs, which the oracle can also judge path by path. True if it could.
fn paths_confirm(case: &Case) -> Result<bool, Failure> {
    let (Subject::Bound(measure), Ok(answer)) = (&case.subject, regions::answer(case, 2_000)) else { return Ok(false) };
    let (past, up_to) = if measure.extreme == Extreme::Max { (Greater, AtLeast) } else { (Less, AtMost) };
    let searches = match answer.bound {
        Some(Bound::Finite { value, attained }) => vec![(Some((past, value)), false), (Some((up_to, value)), attained)],
        Some(Bound::Infinite { negative }) => {
            vec![(Some((past, if negative { -5 } else { 5 })), negative == (past == Less))]
        }
        None => vec![(None, false)],
    };
    searches.into_iter().try_fold(true, |confirmed, (limit, expected)| {
        let findings = Findings::of(&measure.search(&case.model, limit), 100);
        let is_decided = findings.found || findings.complete;
        ensure(!is_decided || findings.found == expected, "regions against paths", || {
            format!("{answer:?}, {limit:?}")
        })?;
        Ok(confirmed && is_decided)
    })
}

#[test]
fn regions_agree_with_paths() {
    let families = [MIXED, TIMERS, DIAGONALS, UNDEFINED_CLOCKS_IN_DIAGONALS, INITIAL_AND_FINAL_GUARDS, SHIFTS];
    let draw =
        |seed: u64| families[seed as usize % families.len()].long_run(&[Question::Bound], &mut Rng::with_seed(seed));
    let confirmed: Vec<bool> = seeds(120).map(|seed| verify(seed, draw(seed), paths_confirm)).collect();
    let count = confirmed.iter().filter(|&&it| it).count();
    println!("{} bounds: {count} confirmed", confirmed.len());
    assert!(confirmed.len() < 120 || 2 * count >= confirmed.len(), "the paths decide too few");
}
