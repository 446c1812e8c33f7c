//! The static analysis for G (the paper's equation "fixpoint").
//!
//! G(q) is the union of a common part and of one part for each process. Since processes may share
//! clocks, each part is closed under whatever the other processes do to them.

mod atom_set;
mod clock_uses;
mod clock_writes;
mod control_states;
mod effects;
mod fixpoint;
mod pre;
mod ranges;
mod values;

use self::atom_set::AtomSet;
pub use self::clock_uses::{ClockUses, Prospect, Reading, Site};
use self::clock_writes::ClockWrites;
pub use self::control_states::ControlStates;
use self::effects::Summariser;
use self::pre::{Diverges, Pre};
use self::ranges::Ranges;
use super::compile::System;
use crate::model::{ProcessId, Span};
use crate::slices::Meter;
use crate::small_module::sort;
use crate::zone::{Atom, Weight};

/// One process's part of G.
#[derive(Debug)]
struct Part {
    control_states: ControlStates,
    /// For each control state.
    atoms: Vec<Vec<Atom>>,
}

/// G, for every discrete state of a system.
#[derive(Debug, Default)]
pub struct Analysis {
    common: Vec<Atom>,
    /// For each process.
    parts: Vec<Part>,
    largest_constant: u64,
    /// Set if G is infinite or too large, to the text that is most likely to blame. It is then empty.
    pub diverges: Option<Span>,
    /// The test that puts the most diagonals into G.
    pub widest_diagonal: Option<Span>,
}

impl Analysis {
    pub async fn new(system: &System, meter: &mut Meter) -> Analysis {
        analyse(system, meter).await.unwrap_or_else(|Diverges(span)| {
            let parts = (0..system.processes.len()).map(|process| {
                let control_states = ControlStates::locations_of(system, process);
                Part { atoms: vec![Vec::new(); control_states.len()], control_states }
            });
            Analysis { parts: parts.collect(), diverges: Some(span), ..Analysis::default() }
        })
    }

    /// G(q). Some of its atoms may be repeated, or weaker than others.
    pub fn atoms(&self, system: &System, key: &[u64]) -> impl Iterator<Item = Atom> {
        let local = self.parts.iter().flat_map(|part| &part.atoms[part.control_states.of(&system.layout, key)]);
        local.chain(&self.common).copied()
    }

    /// The atoms that every G(q) has.
    pub(super) fn common(&self) -> &[Atom] {
        &self.common
    }

    /// The control states of a process, and the atoms of each.
    pub(super) fn of_process(&self, process: ProcessId) -> (&ControlStates, &[Vec<Atom>]) {
        (&self.parts[process].control_states, &self.parts[process].atoms)
    }

    pub fn largest_constant(&self) -> u64 {
        self.largest_constant
    }

    /// Lists a set as it goes into G.
    fn finish(&mut self, system: &System, mut set: AtomSet, relation: Relation) -> Vec<Atom> {
        if relation == Relation::Bisimulation {
            set.add_negations(system);
        }
        let mut atoms: Vec<_> = set.atoms().collect();
        sort(&mut atoms);
        let constants = atoms.iter().filter_map(|atom| atom.weight.constant()).map(i64::unsigned_abs);
        self.largest_constant = constants.fold(self.largest_constant, u64::max);
        atoms
    }
}

/// What G is to make of the valuations that it compares.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Simulation,
    /// The covering state of a simulation can do more. That hides deadlocks, and with priorities it blocks lower
    /// steps. With the negation of each atom the relation becomes symmetric.
    Bisimulation,
}

async fn analyse(system: &System, meter: &mut Meter) -> Result<Analysis, Diverges> {
    let ranges = Ranges::new(system.model(), &system.problem.target, meter).await;
    let mut summariser = Summariser::new(system, &ranges);
    let writes = ClockWrites::new(system, &mut summariser, meter).await.map_err(Diverges)?;
    let needs_symmetry = system.has_priorities || system.problem.target.mention_of_stuck().is_some();
    let relation = if needs_symmetry { Relation::Bisimulation } else { Relation::Simulation };
    let (mut analysis, mut pre) = (Analysis::default(), Pre::new(system, &writes, meter));

    // The target and the final guard may be tested anywhere, like a loop of a process that changes nothing.
    let mut common = AtomSet::default();
    for code in [&system.target, &system.finally] {
        pre.apply(&summariser.effects(code), &mut common).await?;
    }
    // A future clock stops time at 0, whoever reads it.
    for slot in system.future_slots() {
        common.add(Atom::upper(slot, Weight::ZERO));
    }
    analysis.common = analysis.finish(system, common, relation);

    for control_states in ControlStates::of_each(system, &ranges.ints) {
        pre.process = Some(control_states.process);
        let mut atoms = Vec::new();
        for set in fixpoint::solve(system, &control_states, &mut summariser, &mut pre).await? {
            pre.meter.spend(100 + 80 * set.len() as u64).await;
            atoms.push(analysis.finish(system, set, relation));
        }
        analysis.parts.push(Part { control_states, atoms });
    }
    Ok(Analysis { widest_diagonal: pre.widest_diagonal.map(|(_, span)| span), ..analysis })
}
