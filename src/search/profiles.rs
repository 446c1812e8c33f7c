//! G(q) and the ceilings of a discrete state, merged from a table with an entry for each control state.

use super::analysis::Controls;
use super::system::System;
use super::target::Exceeded;
use crate::model::Urgency;
use crate::zone::{Atom, Bounds, BoundsTable, Cell, Dbm, Lost, Weight};

/// Only a model near several limits at once has a larger table.
const MAX_TABLE_BYTES: usize = 256 << 20;

#[derive(Debug, PartialEq)]
struct Entry {
    rows: u32,
    steady: Vec<Atom>,
    urgent: bool,
}

#[derive(Debug)]
pub struct Profiles<W> {
    table: BoundsTable<W>,
    common: Entry,
    /// The processes that ask anything of zones, each with an entry for each of its control states.
    parts: Vec<(Controls, Vec<Entry>)>,
    rows: Vec<u32>,
    steady: Vec<Atom>,
    /// Of the state that was selected last.
    bounds: Bounds<W>,
    urgent: bool,
}

impl<W: Cell> Profiles<W> {
    /// The ceilings are right only for a system with [`System::plain_invariants`].
    pub fn new(system: &System) -> Result<Self, Exceeded> {
        let zone = system.universe();
        let mut table = BoundsTable::new(&zone);
        let mut entry = |atoms: &[Atom], ceilings: &[Atom], urgent| {
            let (rows, steady) = table.insert(Bounds::new(&zone, atoms, ceilings).map_err(|_| Exceeded::Width)?);
            if table.bytes() > MAX_TABLE_BYTES { Err(Exceeded::Cases) } else { Ok(Entry { rows, steady, urgent }) }
        };
        let future: Vec<_> = system.future_slots().map(|slot| Atom::upper(slot, Weight::ZERO)).collect();
        let (common, neutral) = (entry(system.analysis.common(), &future, false)?, entry(&[], &[], false)?);
        let mut parts = Vec::new();
        for (id, process) in system.model().processes.iter().enumerate() {
            let entries = system.analysis.of_process(id).map(|(location, atoms)| {
                let urgent = process.locations[location].urgency != Urgency::None;
                entry(atoms, &system.processes[id].ceilings(location).unwrap_or_default(), urgent)
            });
            let entries = entries.collect::<Result<Vec<_>, _>>()?;
            if entries.iter().any(|entry| *entry != neutral) {
                parts.push((system.analysis.controls(id).clone(), entries));
            }
        }
        let bounds = Bounds::new(&zone, &[], &[]).map_err(|_| Exceeded::Width)?;
        let (rows, steady) = (vec![common.rows; parts.len() + 1], common.steady.clone());
        Ok(Profiles { table, common, parts, rows, steady, bounds, urgent: false })
    }

    #[inline]
    pub fn select(&mut self, system: &System, key: &[u64]) {
        self.steady.truncate(self.common.steady.len());
        self.urgent = false;
        for ((controls, entries), rows) in self.parts.iter().zip(&mut self.rows) {
            let entry = &entries[controls.of(&system.layout, key)];
            *rows = entry.rows;
            self.urgent |= entry.urgent;
            if !entry.steady.is_empty() {
                self.steady.extend(&entry.steady);
            }
        }
        self.table.merge(&self.rows, &self.steady, &mut self.bounds);
    }

    #[inline]
    pub fn bounds(&self) -> &Bounds<W> {
        &self.bounds
    }

    /// Applies the invariants of the selected state, and lets time pass in it.
    #[inline]
    pub fn dwell(&self, zone: &mut Dbm<W>) -> Result<(), Lost> {
        zone.confine(self.bounds.ceilings())?;
        if self.urgent { Ok(()) } else { zone.elapse(self.bounds.ceilings()) }
    }

    /// The work of one selection, in the explorer's units.
    pub fn cost(&self) -> u64 {
        (self.rows.len() * (4 + size_of_val(self.bounds.ceilings()) / 16) + 4 * self.steady.len()) as u64
    }

    pub fn bytes(&self) -> u64 {
        self.table.bytes() as u64
    }
}
