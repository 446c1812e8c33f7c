//! Functions, operators, and what the zonelab language has in their place.

use super::channels::reachability_and_long_run;
use super::uppaal_families::*;
use crate::generate::Feature::*;
use crate::generate::long_run::Question;
use crate::generate::{Family, claims};
use crate::harness::{against_oracle, against_regions};

reachability_and_long_run! {
    calls: FUNCTIONS, 80;
    definitions_and_blocks: DEFINITIONS_AND_BLOCKS, 80;
}

#[test]
fn operators_and_side_effects() {
    let families = [FUNCTIONS, Family { always: &[Operators], ..FUNCTIONS }, DEFINITIONS_AND_BLOCKS];
    against_oracle(100, |rng| families[rng.usize(..3)].calculation(rng));
}

#[test]
fn faults_inside_calls() {
    let family = Family { always: &[Functions, Faults], ..FUNCTIONS };
    against_oracle(40, |rng| if rng.bool() { family.ladder(rng) } else { family.calculation(rng) });
}

#[test]
fn deadlocks() {
    let families = [FUNCTIONS, DEFINITIONS_AND_BLOCKS];
    against_oracle(30, |rng| claims::deadlock(&families[rng.usize(..2)], rng));
}
