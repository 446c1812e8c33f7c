//! G(q) and the ceilings of a discrete state, merged from a table with an entry for each control state.

use super::analysis::Controls;
use super::layout::Field;
use super::system::System;
use super::target::Exceeded;
use crate::model::Urgency;
use crate::zone::{Atom, Bounds, BoundsTable, Cell, Dbm, Lost, Weight, ZERO};

/// Only a model near several limits at once has a larger table.
const MAX_TABLE_BYTES: usize = 256 << 20;

/// Urgency, as a ceiling on the constant clock.
const NO_DELAY: Atom = Atom { plus: ZERO, minus: ZERO, weight: Weight::ZERO };

/// The most room for the rows of one [`Team`], which should stay in the nearest cache.
const MAX_TEAM_BYTES: u64 = 8 << 10;

/// What one process asks of zones in each of its control states.
#[derive(Debug)]
struct Part<T> {
    controls: Controls,
    entries: Vec<T>,
}

impl<T> Part<T> {
    #[inline]
    fn entry(&self, system: &System, key: &[u64]) -> &T {
        &self.entries[self.controls.of(&system.layout, key)]
    }
}

/// Processes whose locations are neighbours in the packed state, with their rows merged ahead of the search.
#[derive(Debug)]
struct Team {
    locations: Field,
    /// For each value of those bits.
    rows: Vec<u32>,
}

#[derive(Debug)]
pub struct Profiles<W> {
    table: BoundsTable<W>,
    /// The first also has the rows that every state has. Processes that ask nothing are left out.
    teams: Vec<Team>,
    /// The processes whose rows depend on integers too.
    loners: Vec<Part<u32>>,
    steady: Vec<Part<Vec<Atom>>>,
    common_steady: Vec<Atom>,
    /// Of the state that was selected last.
    rows: Vec<u32>,
    bounds: Bounds<W>,
}

impl<W: Cell> Profiles<W> {
    /// The ceilings are right only for a system with [`System::plain_invariants`].
    pub fn new(system: &System) -> Result<Self, Exceeded> {
        let zone = system.universe();
        let bounds = |atoms: &[Atom], ceilings: &[Atom]| Bounds::new(&zone, atoms, ceilings).or(Err(Exceeded::Width));
        let future: Vec<_> = system.future_slots().map(|slot| Atom::upper(slot, Weight::ZERO)).collect();
        let (common, mut table) = (bounds(system.analysis.common(), &future)?, BoundsTable::new(&zone));
        let neutral = table.insert(&bounds(&[], &[])?);
        let mut profiles = Profiles {
            teams: vec![Team { locations: Field::EMPTY, rows: vec![table.insert(&common)] }],
            loners: Vec::new(),
            steady: Vec::new(),
            common_steady: common.steady,
            rows: Vec::new(),
            bounds: bounds(&[], &[])?,
            table,
        };
        for (id, process) in system.model().processes.iter().enumerate() {
            let (mut rows, mut steady) = (Vec::new(), Vec::new());
            for (location, atoms) in system.analysis.of_process(id) {
                let mut ceilings = system.processes[id].ceilings(location).unwrap_or_default();
                ceilings.extend((process.locations[location].urgency != Urgency::None).then_some(NO_DELAY));
                let bounds = bounds(atoms, &ceilings)?;
                rows.push(profiles.table.insert(&bounds));
                steady.push(bounds.steady);
                if profiles.table.bytes() > MAX_TABLE_BYTES {
                    return Err(Exceeded::Cases);
                }
            }
            let controls = system.analysis.controls(id);
            if steady.iter().any(|atoms| !atoms.is_empty()) {
                profiles.steady.push(Part { controls: controls.clone(), entries: steady });
            }
            match controls.tracked().next() {
                _ if rows.iter().all(|&rows| rows == neutral) => {}
                Some(_) => profiles.loners.push(Part { controls: controls.clone(), entries: rows }),
                None => profiles.recruit(system, Team { locations: system.layout.locations[id], rows }),
            }
        }
        profiles.rows.resize(profiles.teams.len() + profiles.loners.len(), neutral);
        Ok(profiles)
    }

    /// Merges one process into the last team if there is room, and else starts a team with it.
    fn recruit(&mut self, system: &System, new: Team) {
        let last = self.teams.last_mut().expect("there is a team for the common rows");
        let room = MAX_TEAM_BYTES / (3 * size_of_val(self.bounds.ceilings()) as u64);
        let Some(locations) = last.locations.up_to(new.locations).filter(|joint| joint.values() <= room) else {
            return self.teams.push(new);
        };
        let mut key = system.layout.initial.clone();
        let rows = (0..locations.values()).map(|bits| {
            locations.set(&mut key, bits);
            // Some values of the bits are no location, and are never looked up.
            let rows = [&*last, &new].map(|team| team.rows[team.locations.get(&key) as usize % team.rows.len()]);
            self.table.merge(&rows, &mut self.bounds);
            self.table.insert(&self.bounds)
        });
        *last = Team { locations, rows: rows.collect() };
    }

    #[inline]
    pub fn select(&mut self, system: &System, key: &[u64]) {
        let (of_teams, of_loners) = self.rows.split_at_mut(self.teams.len());
        for (team, rows) in self.teams.iter().zip(of_teams) {
            *rows = team.rows[team.locations.get(key) as usize];
        }
        for (part, rows) in self.loners.iter().zip(of_loners) {
            *rows = *part.entry(system, key);
        }
        self.table.merge(&self.rows, &mut self.bounds);
        if !self.steady.is_empty() || !self.common_steady.is_empty() {
            self.select_steady(system, key);
        }
    }

    #[inline(never)]
    fn select_steady(&mut self, system: &System, key: &[u64]) {
        self.bounds.steady.clear();
        for atoms in self.steady.iter().map(|part| part.entry(system, key)).chain([&self.common_steady]) {
            // There are too few for a call to `memcpy`.
            atoms.iter().for_each(|&atom| self.bounds.steady.push(atom));
        }
    }

    #[inline]
    pub fn bounds(&self) -> &Bounds<W> {
        &self.bounds
    }

    /// Applies the invariants of the selected state, and lets time pass in it.
    #[inline]
    pub fn dwell(&self, zone: &mut Dbm<W>) -> Result<(), Lost> {
        let ceilings = self.bounds.ceilings();
        zone.confine(ceilings)?;
        if ceilings[0] == W::INFINITY { zone.elapse(ceilings) } else { Ok(()) }
    }

    /// The work of one selection, in the explorer's units.
    pub fn cost(&self) -> u64 {
        let rows = self.rows.len() * (4 + size_of_val(self.bounds.ceilings()) / 16);
        (rows + 4 * (self.steady.len() + self.bounds.steady.len())) as u64
    }

    pub fn bytes(&self) -> u64 {
        self.table.bytes() as u64
    }
}
