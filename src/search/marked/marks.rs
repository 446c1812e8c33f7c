//! The marks on an arc of the zone graph, from which a cycle is known to be accepting.
//!
//! A cycle must *have* the marks that the query requires, and each mark that one of its own arcs *asks* for:
//!
//! | An arc that | Asks that the cycle | Because |
//! | --- | --- | --- |
//! | bounds a history clock from above | resets it | else time cannot grow |
//! | leaves a future clock finite | releases it | else its prediction stays open |
//!
//! The second rule is the same as to require, for each future clock, an arc that releases it or lets it be −∞.

// A new kind of operation must fail to compile until it has its marks.
#![deny(clippy::wildcard_enum_match_arm)]

use fixedbitset::FixedBitSet;

use crate::graph::{Op, System, ZoneGraph};
use crate::model::Variables;
use crate::spec::{Acceptance, CycleKind};
use crate::zone::{Atom, Cell, Slot, Weight, ZERO};

/// The model takes a step.
const STEP: usize = 0;
const TICK: usize = 1;
/// A clock is set to something other than 0.
pub const ASSIGNMENT: usize = 2;
/// A mark for each slot follows: its clock is changed. Then comes one for each recurring condition.
const CHANGE: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Marks {
    pub has: FixedBitSet,
    pub asks: FixedBitSet,
    /// In a search for a Zeno cycle, the marks of the clocks that it needs to be 1 or more. To have one of these
    /// marks as well, on every lap, takes time.
    pub excludes: FixedBitSet,
}

impl Marks {
    pub fn none(system: &System, acceptance: &Acceptance) -> Marks {
        let empty = FixedBitSet::with_capacity(CHANGE + system.dim + acceptance.recurring.len());
        Marks { has: empty.clone(), asks: empty.clone(), excludes: empty }
    }

    /// Those that every accepting cycle has.
    pub fn required(system: &System, acceptance: &Acceptance) -> FixedBitSet {
        let mut required = Marks::none(system, acceptance).has;
        required.set(STEP, acceptance.needs_step);
        required.set(TICK, acceptance.tick.is_some());
        required.insert_range(CHANGE + system.dim..);
        required
    }

    pub fn clear(&mut self) {
        [&mut self.has, &mut self.asks, &mut self.excludes].into_iter().for_each(FixedBitSet::clear);
    }

    pub fn add(&mut self, other: &Marks) {
        self.has.union_with(&other.has);
        self.asks.union_with(&other.asks);
        self.excludes.union_with(&other.excludes);
    }

    /// Sets the marks that all arcs from this discrete state share.
    pub fn mark_source(&mut self, system: &System, acceptance: &Acceptance, key: &[u64]) {
        for (index, condition) in acceptance.recurring.iter().enumerate() {
            self.has.set(CHANGE + system.dim + index, system.layout.state(key).holds(condition) == Ok(true));
        }
    }

    /// Sets the other marks, to those of the transition that the graph gave last.
    pub fn mark_transition<W: Cell>(&mut self, graph: &ZoneGraph<W>, acceptance: &Acceptance) {
        let (system, kind, observer_edge) = (graph.system(), acceptance.kind, graph.observer_edge());
        self.has.remove_range(..CHANGE + system.dim);
        self.asks.clear();
        self.excludes.clear();
        self.has.set(STEP, observer_edge.is_none());
        self.has.set(TICK, acceptance.tick.is_some_and(|tick| observer_edge == Some(tick.edge)));
        if kind == CycleKind::AnyTime && system.future_slots().next().is_none() {
            return;
        }
        for op in graph.taken().map(|operation| operation.op).filter(|&op| system.keeps_clocks_of(op)) {
            match op {
                // A run that this arc stands for may have taken another alternative, without this test.
                Op::Constrain(_) if graph.skipped_alternatives() => {}
                Op::Constrain(atom) | Op::Ceiling(atom) => self.mark_test(system, kind, atom),
                Op::Reset(clock) | Op::Release(clock) => self.has.insert(change(clock)),
                Op::Assign { clock, .. } | Op::Undefine(clock) => self.has.extend([change(clock), ASSIGNMENT]),
                Op::Elapse | Op::Decide { .. } | Op::Choice { .. } | Op::Jump(_) => {}
                Op::Blocked | Op::Fault(_) | Op::DeferFault { .. } => {}
            }
        }
        if kind.keeps_predictions() {
            let is_finite = |&slot: &Slot| !graph.successor().zone.admits(Atom::undefined(slot, true));
            self.asks.extend(system.future_slots().filter(is_finite).map(change));
        }
    }

    fn mark_test(&mut self, system: &System, kind: CycleKind, Atom { plus, minus, weight }: Atom) {
        let is_history = |slot| slot != ZERO && !system.is_future(slot);
        if kind.takes_time() && weight.is_finite() && is_history(plus) && !is_history(minus) {
            self.asks.insert(change(plus));
        }
        if kind == CycleKind::Zeno && plus == ZERO && is_history(minus) && weight <= Weight::at_most(-1) {
            self.excludes.insert(change(minus));
        }
    }
}

fn change(clock: Slot) -> usize {
    CHANGE + usize::from(clock)
}
