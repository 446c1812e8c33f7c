//! Verdicts, counts of discrete states, witnesses and faults, on every kind of model.

use super::families::*;
use crate::generate::{Family, growth};
use crate::harness::against_oracle;

/// Both shapes of model, half and half.
fn test(quick: u64, family: Family) {
    against_oracle(quick, |rng| if rng.bool() { family.ladder(rng) } else { family.meeting(rng) });
}

#[test]
fn timed_automata() {
    test(240, TIMED);
}

#[test]
fn diagonals() {
    test(240, DIAGONALS);
}

#[test]
fn invariants() {
    test(160, INVARIANTS);
}

#[test]
fn event_clocks() {
    test(160, EVENT_CLOCKS);
}

#[test]
fn timers() {
    test(160, TIMERS);
}

#[test]
fn mixed_clocks() {
    test(160, MIXED);
}

#[test]
fn undefined_clocks_in_diagonals() {
    test(240, UNDEFINED_CLOCKS_IN_DIAGONALS);
}

#[test]
fn outside_the_safe_class() {
    test(160, OUTSIDE_THE_SAFE_CLASS);
}

#[test]
fn shared_clocks() {
    test(240, SHARED_CLOCKS);
}

#[test]
fn diagonals_on_clocks_that_another_process_resets() {
    test(200, DIAGONALS_ON_CLOCKS_THAT_ANOTHER_PROCESS_RESETS);
}

#[test]
fn diagonals_on_clocks_that_another_process_releases() {
    test(200, DIAGONALS_ON_CLOCKS_THAT_ANOTHER_PROCESS_RELEASES);
}

#[test]
fn diagonals_on_the_events_of_another_process() {
    test(200, DIAGONALS_ON_THE_EVENTS_OF_ANOTHER_PROCESS);
}

#[test]
fn synchronisation() {
    against_oracle(160, |rng| SYNCHRONISATION.ladder(rng));
}

#[test]
fn variable_bounds() {
    test(240, VARIABLE_BOUNDS);
}

#[test]
fn variable_bounds_of_diagonals() {
    test(160, VARIABLE_BOUNDS_OF_DIAGONALS);
}

#[test]
fn private_integers() {
    test(160, PRIVATE_INTEGERS);
}

#[test]
fn clock_arrays() {
    test(200, CLOCK_ARRAYS);
}

#[test]
fn integer_arrays() {
    test(160, INTEGER_ARRAYS);
}

#[test]
fn loops_and_locals() {
    test(160, LOOPS_AND_LOCALS);
}

#[test]
fn quantifiers() {
    test(120, QUANTIFIERS);
}

#[test]
fn templates() {
    against_oracle(120, |rng| TEMPLATES.template(rng));
}

#[test]
fn invariants_with_alternatives() {
    test(120, INVARIANTS_WITH_ALTERNATIVES);
}

#[test]
fn faults_that_or_never_gets_to() {
    test(120, FAULTS_THAT_OR_NEVER_GETS_TO);
}

#[test]
fn conditional_resets() {
    test(200, CONDITIONAL_RESETS);
}

#[test]
fn copies() {
    test(140, COPIES);
}

#[test]
fn shifts() {
    test(160, SHIFTS);
}

#[test]
fn shifts_in_diagonals() {
    test(160, SHIFTS_IN_DIAGONALS);
}

#[test]
fn initial_and_final_guards() {
    test(200, INITIAL_AND_FINAL_GUARDS);
}

#[test]
fn boolean_guards() {
    test(140, BOOLEAN_GUARDS);
}

#[test]
fn large_constants() {
    test(160, LARGE_CONSTANTS);
}

#[test]
fn faults_behind_clock_guards() {
    test(200, FAULTS_BEHIND_CLOCK_GUARDS);
}

#[test]
fn cyclic_timed_automata() {
    against_oracle(150, |rng| CYCLIC_TIMED_AUTOMATA.ladder(rng));
}

#[test]
fn cyclic_models_of_every_clock() {
    against_oracle(100, |rng| CYCLIC_MODELS_OF_EVERY_CLOCK.ladder(rng));
}

#[test]
fn zones_that_outgrow_the_constants() {
    let shapes =
        [growth::widening_gap, growth::receding_prediction, growth::chained_predictions, growth::shifting_clock];
    against_oracle(150, |rng| shapes[rng.usize(..shapes.len())](rng));
}
