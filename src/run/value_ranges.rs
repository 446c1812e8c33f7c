//! The values that one clock takes in a set of zones.

use super::simulator::Position;
use crate::graph::System;
use crate::zone::{Atom, Slot, Weight, ZERO};

/// An interval of a clock's values, as the bounds on its negation and on itself.
pub type ValueRange = (Weight, Weight);

/// The finite values of a clock, or of its negation, over some positions: disjoint, and in ascending order.
pub fn value_ranges(system: &System, positions: &[Position], slot: Slot, negated: bool) -> Vec<ValueRange> {
    let future = usize::from(slot) < system.dim && system.is_future(slot);
    let (plus, minus) = if negated { (ZERO, slot) } else { (slot, ZERO) };
    let mut disjoint: Vec<ValueRange> = Vec::new();
    for Position { zone, .. } in positions.iter().filter(|at| !at.zone.implies(Atom::undefined(slot, future))) {
        let (mut lower, mut upper) = (zone.bound(minus, plus), zone.bound(plus, minus));
        // Two intervals join unless a value lies between them, as 1 does between `< 1` and `> 1`.
        let precedes =
            |upper: Weight, lower: Weight| upper.is_finite() && upper.complement() > lower && lower.is_finite();
        let first = disjoint.iter().take_while(|old| precedes(old.1, lower)).count();
        while let Some(&old) = disjoint.get(first).filter(|old| !precedes(upper, old.0)) {
            (lower, upper) = (lower.max(old.0), upper.max(old.1));
            disjoint.remove(first);
        }
        disjoint.insert(first, (lower, upper));
    }
    disjoint
}
