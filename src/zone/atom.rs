//! Atomic constraints.

use super::Weight;

/// A row and column of a matrix.
pub type Slot = u16;

/// The slot of the constant clock.
pub const ZERO: Slot = 0;

/// `plus − minus ◁ weight`: the entry in row `minus` and column `plus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub plus: Slot,
    pub minus: Slot,
    pub weight: Weight,
}

impl Atom {
    /// `clock ◁ weight`
    pub fn upper(clock: Slot, weight: Weight) -> Atom {
        Atom { plus: clock, minus: ZERO, weight }
    }

    /// `−clock ◁ weight`
    pub fn lower(clock: Slot, weight: Weight) -> Atom {
        Atom { plus: ZERO, minus: clock, weight }
    }

    /// The clock is finite.
    pub fn defined(clock: Slot, future: bool) -> Atom {
        if future { Atom::lower(clock, Weight::BELOW_INFINITY) } else { Atom::upper(clock, Weight::BELOW_INFINITY) }
    }

    /// The clock is −∞ if it is a future clock, and +∞ if not.
    pub fn undefined(clock: Slot, future: bool) -> Atom {
        if future { Atom::upper(clock, Weight::MINUS_INFINITY) } else { Atom::lower(clock, Weight::MINUS_INFINITY) }
    }

    pub fn is_diagonal(self) -> bool {
        self.plus != ZERO && self.minus != ZERO
    }

    /// No delay changes its truth.
    pub fn is_time_independent(self) -> bool {
        self.is_diagonal() || !self.weight.is_finite()
    }

    /// The negation of a non-trivial atom, except that a diagonal and its mirror both fail where its
    /// clocks are of one kind and both undefined.
    pub fn mirrored(self) -> Atom {
        let weight = match self.weight {
            Weight::MINUS_INFINITY => Weight::BELOW_INFINITY,
            Weight::BELOW_INFINITY => Weight::MINUS_INFINITY,
            finite => finite.complement(),
        };
        Atom { plus: self.minus, minus: self.plus, weight }
    }
}
