//! Formulas and automata against their direct evaluation on timed words.

use crate::generate::claims::{Words, automaton, formula};
use crate::harness::against_oracle;

#[test]
fn formulas_on_one_word() {
    against_oracle(500, |rng| formula(Words::Single, rng));
}

#[test]
fn formulas_on_models() {
    against_oracle(300, |rng| formula(Words::Ladder, rng));
}

#[test]
fn formulas_on_steps_with_several_events() {
    against_oracle(200, |rng| formula(Words::Synchronised, rng));
}

#[test]
fn automata_on_one_word() {
    against_oracle(300, |rng| automaton(Words::Single, rng));
}

#[test]
fn automata_on_models() {
    against_oracle(200, |rng| automaton(Words::Ladder, rng));
}
