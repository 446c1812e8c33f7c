//! Sets of atoms, without those that others imply.

use hashbrown::{HashMap, HashSet};

use crate::graph::compile::System;
use crate::zone::{Atom, Slot, Weight, ZERO};

#[derive(Clone, Debug, Default)]
pub struct AtomSet {
    /// For `x ◁ c` only the weakest matters, and for `−y ◁ c` the strongest: under delays they imply the rest.
    bounds: HashMap<(Slot, Slot), Weight>,
    time_independent: HashSet<Atom>,
}

impl AtomSet {
    pub fn time_independent_len(&self) -> usize {
        self.time_independent.len()
    }

    pub fn len(&self) -> usize {
        self.bounds.len() + self.time_independent.len()
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        let bounds = self.bounds.iter().map(|(&(plus, minus), &weight)| Atom { plus, minus, weight });
        bounds.chain(self.time_independent.iter().copied())
    }

    /// Returns whether that changed the set.
    pub fn add(&mut self, atom: Atom) -> bool {
        if atom.is_time_independent() {
            return self.time_independent.insert(atom);
        }
        let old = self.bounds.get(&(atom.plus, atom.minus));
        let matters = old.is_none_or(|&old| if atom.minus == ZERO { atom.weight > old } else { atom.weight < old });
        if matters {
            self.bounds.insert((atom.plus, atom.minus), atom.weight);
        }
        matters
    }

    /// Adds a set that is closed like this one. Returns whether that changed it.
    pub fn absorb(&mut self, other: &AtomSet) -> bool {
        other.atoms().fold(false, |changed, atom| self.add(atom) | changed)
    }

    pub fn retain(&mut self, keep: impl Fn(&Atom) -> bool) {
        self.bounds.retain(|&(plus, minus), &mut weight| keep(&Atom { plus, minus, weight }));
        self.time_independent.retain(keep);
    }

    pub fn add_negations(&mut self, system: &System) {
        for atom in self.atoms().collect::<Vec<_>>() {
            self.add(atom.mirrored());
            if atom.is_diagonal() && system.may_be_undefined() {
                let undefined = [atom.plus, atom.minus].map(|clock| Atom::undefined(clock, system.is_future(clock)));
                self.time_independent.extend(undefined);
            }
        }
    }
}
