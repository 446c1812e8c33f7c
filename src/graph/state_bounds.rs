//! G(q) and the upper bounds of the invariants of a discrete state, merged from a table with an entry for each
//! control state of each process.

use super::analysis::{Analysis, ControlStates};
use super::compile::{Field, Machine, System};
use super::exceeded::Exceeded;
use crate::slices::Meter;
use crate::zone::{Atom, Bounds, BoundsTable, Cell, Dbm, Weight, ZoneError};

/// Only a model near several limits at once has a larger table.
const MAX_TABLE_BYTES: usize = 256 << 20;

/// The most memory for the rows of one [`MergedGroup`], which should stay in the nearest cache.
const MAX_GROUP_BYTES: u64 = 8 << 10;

/// An entry for each control state of one process.
#[derive(Debug)]
struct PerControlState<T> {
    control_states: ControlStates,
    entries: Vec<T>,
}

impl<T> PerControlState<T> {
    #[inline]
    fn entry(&self, system: &System, key: &[u64]) -> &T {
        &self.entries[self.control_states.of(&system.layout, key)]
    }
}

/// Processes whose locations are neighbours in the packed state, with their rows merged ahead of the search.
#[derive(Debug)]
struct MergedGroup {
    locations: Field,
    /// For each value of those bits.
    rows: Vec<u32>,
}

#[derive(Debug)]
pub struct StateBounds<W> {
    table: BoundsTable<W>,
    /// The first also has the rows that every state has. Processes that bound nothing are left out.
    groups: Vec<MergedGroup>,
    /// The processes whose rows depend on integers too, and so cannot be merged.
    unmerged: Vec<PerControlState<u32>>,
    /// The time-independent atoms of G, which rows cannot hold: those of each process, and those of every state.
    local_atoms: Vec<PerControlState<Vec<Atom>>>,
    common_atoms: Vec<Atom>,
    /// Of the state that was selected last.
    rows: Vec<u32>,
    selected: Bounds<W>,
}

impl<W: Cell> StateBounds<W> {
    pub async fn new(system: &System, analysis: &Analysis, meter: &mut Meter) -> Result<Self, Exceeded> {
        let zone = system.universe();
        let bounds = |atoms: &[Atom], ceilings: &[Atom]| Bounds::new(&zone, atoms, ceilings).or(Err(Exceeded::Width));
        let future: Vec<_> = system.future_slots().map(|slot| Atom::upper(slot, Weight::ZERO)).collect();
        let (common, mut table) = (bounds(analysis.common(), &future)?, BoundsTable::new(&zone));
        let neutral = table.insert(&bounds(&[], &[])?);
        let mut this = StateBounds {
            groups: vec![MergedGroup { locations: Field::EMPTY, rows: vec![table.insert(&common)] }],
            unmerged: Vec::new(),
            local_atoms: Vec::new(),
            common_atoms: common.time_independent,
            rows: Vec::new(),
            selected: bounds(&[], &[])?,
            table,
        };
        let row_work = 200 + 3 * size_of_val(this.selected.ceilings()) as u64;
        for (id, code) in system.processes.iter().enumerate() {
            let (control_states, atoms) = analysis.of_process(id);
            let (mut rows, mut local_atoms) = (Vec::new(), Vec::new());
            for (control_state, atoms) in atoms.iter().enumerate() {
                let bounds = bounds(atoms, &code.ceilings(control_states.location(control_state)).unwrap_or_default())?;
                rows.push(this.table.insert(&bounds));
                local_atoms.push(bounds.time_independent);
                if this.table.bytes() > MAX_TABLE_BYTES {
                    return Err(Exceeded::Cases);
                }
                meter.spend(row_work + 10 * atoms.len() as u64).await;
            }
            if local_atoms.iter().any(|atoms| !atoms.is_empty()) {
                this.local_atoms.push(PerControlState { control_states: control_states.clone(), entries: local_atoms });
            }
            match control_states.tracked().next() {
                _ if rows.iter().all(|&rows| rows == neutral) => {}
                Some(_) => {
                    this.unmerged.push(PerControlState { control_states: control_states.clone(), entries: rows })
                }
                None => this.add_to_groups(system, MergedGroup { locations: system.layout.locations[id], rows }),
            }
            meter.spend(MAX_GROUP_BYTES).await;
        }
        this.rows.resize(this.groups.len() + this.unmerged.len(), neutral);
        Ok(this)
    }

    /// Merges one process into the last group if there is room, and else starts a group with it.
    fn add_to_groups(&mut self, system: &System, new: MergedGroup) {
        let last = self.groups.last_mut().expect("there is a group for the common rows");
        let room = MAX_GROUP_BYTES / (3 * size_of_val(self.selected.ceilings()) as u64);
        let Some(locations) = last.locations.up_to(new.locations).filter(|joint| joint.values() <= room) else {
            return self.groups.push(new);
        };
        let mut key = system.layout.initial.clone();
        let rows = (0..locations.values()).map(|bits| {
            locations.set(&mut key, bits);
            // Some values of the bits are no location, and are never looked up.
            let rows = [&*last, &new].map(|group| group.rows[group.locations.get(&key) as usize % group.rows.len()]);
            self.table.merge(&rows, &mut self.selected);
            self.table.insert(&self.selected)
        });
        *last = MergedGroup { locations, rows: rows.collect() };
    }

    #[inline(always)]
    pub(super) fn select(&mut self, system: &System, key: &[u64]) {
        let (of_groups, of_unmerged) = self.rows.split_at_mut(self.groups.len());
        for (group, rows) in self.groups.iter().zip(of_groups) {
            *rows = group.rows[group.locations.get(key) as usize];
        }
        for (process, rows) in self.unmerged.iter().zip(of_unmerged) {
            *rows = *process.entry(system, key);
        }
        self.table.merge(&self.rows, &mut self.selected);
        if !self.local_atoms.is_empty() || !self.common_atoms.is_empty() {
            self.select_atoms(system, key);
        }
    }

    #[inline(never)]
    fn select_atoms(&mut self, system: &System, key: &[u64]) {
        self.selected.time_independent.clear();
        for atoms in self.local_atoms.iter().map(|process| process.entry(system, key)).chain([&self.common_atoms]) {
            // There are too few for a call to `memcpy`.
            atoms.iter().for_each(|&atom| self.selected.time_independent.push(atom));
        }
    }

    #[inline]
    pub(super) fn selected(&self) -> &Bounds<W> {
        &self.selected
    }

    /// Applies the invariants of the selected state `key`, and lets time pass in it. This is right only for a system
    /// with [`System::plain_invariants`].
    #[inline(always)]
    pub(super) fn invariants_and_delay(
        &self,
        system: &System,
        key: &[u64],
        machine: &Machine,
        zone: &mut Dbm<W>,
    ) -> Result<(), ZoneError> {
        let ceilings = self.selected.ceilings();
        zone.confine(ceilings)?;
        if system.urgency_on(key, machine).is_none() { zone.elapse(ceilings) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn selection_work(&self) -> u64 {
        let rows = self.rows.len() * (4 + size_of_val(self.selected.ceilings()) / 16);
        (rows + 8 * (self.local_atoms.len() + self.selected.time_independent.len())) as u64
    }

    pub(super) fn bytes(&self) -> u64 {
        self.table.bytes() as u64
    }
}
