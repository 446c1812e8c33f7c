//! The fewest constraints that describe a zone (after Larsen, Larsson, Pettersson and Yi, 1997).

use super::wording::Wording;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

/// Each constraint costs a pass over the matrix. A list is cut short once it has cost this many cells.
const MAX_CELLS: usize = 100_000_000;

pub struct Minimal {
    /// The two bounds on one difference are neighbours.
    pub atoms: Vec<Atom>,
    pub complete: bool,
}

/// Atoms that give the zone, beside what goes without saying: the sign of each clock, and that the clocks of a timed
/// automaton are finite.
pub fn minimal(wording: Wording, zone: &Dbm<i64>) -> Minimal {
    let system = wording.system;
    let atom = |plus, minus| Atom { plus, minus, weight: zone.bound(plus, minus) };
    // Clocks at a fixed distance form a class, and only its first needs any other bound. An undefined clock needs none.
    let (mut atoms, mut undefined, mut firsts, mut known) = (Vec::new(), Vec::new(), vec![ZERO], Vec::new());
    for slot in 1..zone.dim() as Slot {
        let future = system.is_future(slot);
        let is_tied = |&first: &Slot| zone.bound(slot, first) + zone.bound(first, slot) == Weight::ZERO;
        if zone.implies(Atom::undefined(slot, future)) {
            undefined.push(Atom::undefined(slot, future));
        } else if let Some(class) = firsts.iter().position(is_tied) {
            let (first, class) = (firsts[class], class as Slot);
            let [below, above] = [atom(first, slot), atom(slot, first)];
            atoms.extend([below, above]);
            // The sign of this clock is a bound on the first.
            let sign = if future { Atom::upper(class, below.weight) } else { Atom::lower(class, above.weight) };
            known.extend([sign, Atom::defined(class, system.is_future(first))].into_iter().filter(|_| class != ZERO));
        } else {
            known.extend(wording.is_plain(slot).then(|| Atom::defined(firsts.len() as Slot, false)));
            firsts.push(slot);
        }
    }

    // What the atoms so far say about the first clocks, which are numbered anew here.
    let future: Vec<_> = firsts.iter().map(|&first| system.is_future(first)).collect();
    let mut said = Dbm::<i64>::universe(&future, system.may_be_undefined());
    // Every atom is true of the zone, so none empties this.
    known.into_iter().for_each(|atom| _ = said.constrain(atom));
    let most = atoms.len() + MAX_CELLS / said.cells().len();
    let is_essential = |atom: Atom| {
        let detour = |via: Slot| zone.bound(atom.plus, via) + zone.bound(via, atom.minus) <= atom.weight;
        atom.weight.is_finite() && !firsts.iter().any(|&via| via != atom.plus && via != atom.minus && detour(via))
    };
    // The second round adds which clocks are defined. Both begin with single clocks, which say it best.
    for finite in [true, false] {
        for one in 0..firsts.len() {
            for (plus, minus) in (one + 1..firsts.len()).flat_map(|other| [(one, other), (other, one)]) {
                let atom = atom(firsts[plus], firsts[minus]);
                let renumbered = Atom { plus: plus as Slot, minus: minus as Slot, ..atom };
                if !said.implies(renumbered) && (!finite || is_essential(atom)) {
                    _ = said.constrain(renumbered);
                    atoms.push(atom);
                }
                if atoms.len() > most {
                    return Minimal { atoms, complete: false };
                }
            }
        }
    }
    atoms.extend(undefined);
    Minimal { atoms, complete: true }
}

/// The minimal constraints as people write them, with an ellipsis past `most`.
pub fn constraints(wording: Wording, zone: &Dbm<i64>, most: usize) -> Vec<String> {
    let Minimal { atoms, complete } = minimal(wording, zone);
    let mut texts = wording.atoms(&atoms);
    if !complete || texts.len() > most {
        texts.truncate(most);
        texts.push("…".into());
    }
    texts
}
