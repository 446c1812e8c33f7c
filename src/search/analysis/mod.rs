//! The static analysis for G (the paper's equation "fixpoint").
//!
//! G(q) is the union of a common part and of one part for each process. Since processes may share
//! clocks, each part is closed under whatever the other processes do to them.

mod atoms;
mod controls;
mod effects;
mod fixpoint;
mod intervals;

use self::atoms::{AtomSet, Diverges, Foreign};
pub(super) use self::controls::Controls;
use self::effects::Summariser;
use self::intervals::Ranges;
use super::layout::Layout;
use super::strategy::Pruning;
use super::system::System;
use crate::model::{LocationId, ProcessId, Span};
use crate::zone::{Atom, Weight};

/// One process's part of G.
#[derive(Debug)]
struct Part {
    controls: Controls,
    /// For each control state.
    atoms: Vec<Vec<Atom>>,
}

#[derive(Debug, Default)]
pub struct Analysis {
    common: Vec<Atom>,
    /// For each process.
    parts: Vec<Part>,
    /// Set if G is infinite or too large, to the text that is most likely to blame.
    pub diverges: Option<Span>,
}

impl Analysis {
    pub fn new(system: &System, private_integers: bool) -> Analysis {
        analyse(system, private_integers).unwrap_or_else(|Diverges(span)| {
            let empty = |controls: Controls| Part { atoms: vec![Vec::new(); controls.len()], controls };
            let parts = Controls::of_each(system, &[], false).into_iter().map(empty).collect();
            Analysis { common: Vec::new(), parts, diverges: Some(span) }
        })
    }

    /// Without G, inclusion stands in for the simulation.
    pub fn possible(&self, pruning: Pruning) -> Pruning {
        if pruning == Pruning::Simulation && self.diverges.is_some() { Pruning::Inclusion } else { pruning }
    }

    /// The atoms that every G(q) has.
    pub fn common(&self) -> &[Atom] {
        &self.common
    }

    /// The other atoms of G(q), process by process. Some may be repeated, or weaker than others.
    #[inline]
    pub fn local<'a>(&'a self, layout: &'a Layout, key: &'a [u64]) -> impl Iterator<Item = &'a [Atom]> {
        self.parts.iter().map(move |part| part.atoms[part.controls.of(layout, key)].as_slice())
    }

    /// The location and the atoms of each control state of a process.
    pub(super) fn of_process(&self, process: ProcessId) -> impl Iterator<Item = (LocationId, &[Atom])> {
        let part = &self.parts[process];
        part.atoms.iter().enumerate().map(|(control, atoms)| (part.controls.location(control), atoms.as_slice()))
    }

    pub(super) fn controls(&self, process: ProcessId) -> &Controls {
        &self.parts[process].controls
    }

    pub fn largest_constant(&self) -> u64 {
        let atoms = self.parts.iter().flat_map(|part| part.atoms.iter().flatten()).chain(&self.common);
        atoms.filter_map(|atom| atom.weight.constant()).map(i64::unsigned_abs).max().unwrap_or(0)
    }
}

fn analyse(system: &System, private_integers: bool) -> Result<Analysis, Diverges> {
    let ranges = Ranges::new(system.model());
    let mut summariser = Summariser::new(system, &ranges);
    let foreign = Foreign::new(system, &mut summariser)?;
    // A simulation hides deadlocks, since the covering state can do more. With the negation of each
    // atom it becomes symmetric.
    let symmetric = system.problem.target.mention_of_stuck().is_some();
    let finish = |set: AtomSet| set.into_atoms(system, symmetric);

    // The target and the final guard may be tested anywhere, like a loop of a process that changes nothing.
    let mut common = AtomSet::default();
    let mut closure = foreign.seen_by(None);
    for code in [&system.target, &system.finally] {
        closure.pre(&summariser.effects(code), &mut common)?;
    }

    // A future clock stops time at 0, whoever reads it.
    for slot in system.future_slots() {
        common.add(Atom::upper(slot, Weight::ZERO));
    }

    let mut parts = Vec::new();
    for controls in Controls::of_each(system, &ranges.ints, private_integers) {
        closure.belongs_to(controls.process);
        let sets = fixpoint::solve(system, &controls, &mut summariser, &mut closure)?;
        parts.push(Part { controls, atoms: sets.into_iter().map(finish).collect() });
    }
    Ok(Analysis { common: finish(common), parts, diverges: None })
}
