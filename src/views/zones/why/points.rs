//! Single valuations, which the page calls points: picking one from a zone, and finding one that simulates it.

use crate::graph::System;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

/// The parts of a time unit in which points are looked for, until one kind will do.
pub const SCALES: [i64; 4] = [1, 10, 1_000, 1_000_000];

/// A value for each slot, or `None` where the clock is undefined.
pub type Point = Vec<Option<i64>>;

/// What a stand-in has to satisfy, and the atom of G that asks for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Demand {
    pub atom: Atom,
    pub test: Atom,
}

/// Points whose values are whole numbers of this many parts of a time unit. Zones and demands count in those parts,
/// and the atoms of G in whole units.
#[derive(Clone, Copy)]
pub struct Grid<'a> {
    pub system: &'a System,
    pub scale: i64,
}

impl Grid<'_> {
    pub fn scaled(self, atom: Atom) -> Atom {
        Atom { weight: atom.weight.scaled(self.scale), ..atom }
    }

    pub fn passes(self, point: &Point, test: Atom) -> bool {
        let is_future = |slot| self.system.is_future(slot);
        let difference = match (point[usize::from(test.plus)], point[usize::from(test.minus)]) {
            (Some(plus), Some(minus)) => Weight::at_most(plus - minus),
            (None, _) if !is_future(test.plus) => Weight::INFINITY,
            (_, None) if is_future(test.minus) => Weight::INFINITY,
            _ => Weight::MINUS_INFINITY,
        };
        difference <= self.scaled(test).weight
    }

    /// The part of the zone in which the atom fails, or one such part if undefined clocks make several.
    pub fn violating(self, zone: &Dbm<i64>, atom: Atom) -> Option<Dbm<i64>> {
        let mut ways = vec![atom.mirrored()];
        for (slot, future) in [(atom.plus, false), (atom.minus, true)] {
            ways.extend((slot != ZERO && self.system.is_future(slot) == future).then(|| Atom::undefined(slot, future)));
        }
        let possible = |way: &Atom| self.system.may_be_undefined() || way.weight.is_finite();
        ways.into_iter().filter(possible).find_map(|way| within(zone, [way]))
    }

    /// A point of the zone with round values near 0.
    pub fn pick(self, zone: &Dbm<i64>) -> Option<Point> {
        self.nearest(zone.clone(), &vec![Some(0); zone.dim()])
    }

    fn nearest(self, mut zone: Dbm<i64>, wanted: &Point) -> Option<Point> {
        let mut point = vec![Some(0)];
        for slot in 1..zone.dim() as Slot {
            let defined = Atom::defined(slot, self.system.is_future(slot));
            if self.system.may_be_undefined() && zone.constrain(defined).is_err() {
                point.push(None);
                continue;
            }
            let limit = |bound: Weight| bound.constant().map_or(i64::MAX / 2, |it| it - i64::from(bound.is_strict()));
            let (least, most) = (-limit(zone.bound(ZERO, slot)), limit(zone.bound(slot, ZERO)));
            let wanted = wanted[usize::from(slot)].unwrap_or(0);
            let divisors = [1, 2, 10, 100, 1_000, 10_000, 100_000, 1_000_000].into_iter();
            let value = divisors.map(|divisor| (self.scale / divisor).max(1)).find_map(|stride| {
                let (first, last) = (-(-least).div_euclid(stride), most.div_euclid(stride));
                (first <= last).then(|| wanted.div_euclid(stride).clamp(first, last) * stride)
            })?;
            self.exactly(slot, Some(value)).into_iter().try_for_each(|atom| zone.constrain(atom)).ok()?;
            point.push(Some(value));
        }
        Some(point)
    }

    pub fn exactly(self, slot: Slot, value: Option<i64>) -> [Atom; 2] {
        match value {
            Some(value) => [Atom::upper(slot, Weight::at_most(value)), Atom::lower(slot, Weight::at_most(-value))],
            None => [Atom::undefined(slot, self.system.is_future(slot)); 2],
        }
    }

    /// Another point satisfies these exactly if, after any delay, it passes each test that this one passes.
    pub fn demands(self, point: &Point, tests: &[Atom]) -> Vec<Demand> {
        let demand = |&test: &Atom| {
            let (passes, slot) = (self.passes(point, test), test.plus.max(test.minus));
            let atom = match point[usize::from(slot)] {
                _ if test.is_time_independent() => passes.then(|| self.scaled(test)),
                value if test.minus == ZERO => passes.then(|| self.exactly(slot, value)[0]),
                _ if passes => Some(self.scaled(test)),
                Some(value) => Some(self.exactly(slot, Some(value))[1]),
                None => None,
            };
            atom.map(|atom| Demand { atom, test })
        };
        tests.iter().filter_map(demand).collect()
    }

    /// A point of the zone that simulates this one. It keeps what values it can, first those of the tested clocks.
    pub fn stand_in(self, point: &Point, zone: &Dbm<i64>, tests: &[Atom]) -> Option<Point> {
        let mut zone = within(zone, self.demands(point, tests).iter().map(|demand| demand.atom))?;
        let is_tested = |slot: &Slot| tests.iter().any(|test| [test.plus, test.minus].contains(slot));
        let (tested, untested): (Vec<_>, Vec<_>) = (1..zone.dim() as Slot).partition(is_tested);
        for slot in tested.into_iter().chain(untested) {
            let same = self.exactly(slot, point[usize::from(slot)]);
            if same.iter().all(|&atom| zone.admits(atom)) {
                same.into_iter().try_for_each(|atom| zone.constrain(atom)).ok()?;
            }
        }
        self.nearest(zone, point)
    }
}

/// The part of the zone that satisfies the atoms, if there is one.
pub fn within(zone: &Dbm<i64>, atoms: impl IntoIterator<Item = Atom>) -> Option<Dbm<i64>> {
    let mut part = zone.clone();
    atoms.into_iter().try_for_each(|atom| part.constrain(atom)).ok()?;
    Some(part)
}
