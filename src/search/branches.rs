//! The second phase of a step: applies its operations to a zone, once for each way through its disjunctions.

use super::op::{Op, Operation};
use super::system::System;
use super::target::Exceeded;
use crate::zone::{Atom, Cell, Dbm, Lost, Slot, Weight};

/// Each open disjunction keeps a matrix.
const MAX_FORK_BYTES: usize = 128 << 20;

/// How one way through the operations ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// With a zone: see [`Branches::zone`].
    Zone,
    /// Empty at the last operation of [`Branches::trail`].
    Empty,
    /// At this fault of the emitter.
    Fault(usize),
    /// Without an exact result: see [`Branches::exceeded`].
    Overflow,
}

/// A disjunction with alternatives left to try.
#[derive(Debug)]
struct Fork<W> {
    zone: Dbm<W>,
    next: usize,
    trail: usize,
}

/// Enumerates outcomes in an order that does not depend on the width of cells, reusing its own room.
#[derive(Debug)]
pub struct Branches<W> {
    zone: Dbm<W>,
    /// The first `depth` are in use.
    forks: Vec<Fork<W>>,
    depth: usize,
    /// The next outcome is the first.
    fresh: bool,
    trail: Vec<u32>,
    ceilings: Vec<W>,
}

impl<W: Cell> Branches<W> {
    pub fn new(system: &System) -> Self {
        Branches::over(system.universe())
    }

    /// For zones like this one, which may have more history clocks after those of the system.
    pub fn over(zone: Dbm<W>) -> Self {
        Branches { ceilings: zone.no_ceilings(), zone, forks: Vec::new(), depth: 0, fresh: false, trail: Vec::new() }
    }

    /// Starts over: the next outcome is the first of its operations.
    #[inline]
    pub fn restart(&mut self) {
        (self.fresh, self.depth) = (true, 0);
    }

    #[inline]
    pub fn has_next(&self) -> bool {
        self.fresh || self.depth > 0
    }

    #[inline]
    pub fn zone(&self) -> &Dbm<W> {
        &self.zone
    }

    #[inline]
    pub(super) fn zone_mut(&mut self) -> &mut Dbm<W> {
        &mut self.zone
    }

    /// The indices of the operations on the way to the last outcome, without those that only steer.
    #[inline]
    pub fn trail(&self) -> &[u32] {
        &self.trail
    }

    /// The operations on the way to the last outcome: a list without disjunctions.
    pub fn taken(&self, ops: &[Operation]) -> Vec<Operation> {
        self.trail.iter().map(|&index| ops[index as usize]).collect()
    }

    /// The next outcome. The source and the operations must stay the same until there is none.
    #[inline]
    pub fn next(&mut self, system: &System, source: &Dbm<W>, ops: &[Operation]) -> Option<Outcome> {
        if std::mem::take(&mut self.fresh) {
            self.trail.clear();
            // Most steps that fail do so on one leading bound, which is seen without copying the matrix.
            for (index, operation) in ops.iter().enumerate() {
                let Op::Constrain(atom) = operation.op else { break };
                if system.keeps(atom) && !source.admits(atom) {
                    self.trail.extend(0..=index as u32);
                    return Some(Outcome::Empty);
                }
            }
            self.zone.load(source.cells());
            return Some(self.run(system, ops, 0));
        }
        let fork = &mut self.forks[self.depth.checked_sub(1)?];
        self.zone.load(fork.zone.cells());
        self.trail.truncate(fork.trail);
        let choice = fork.next;
        match ops[choice].op {
            Op::Choice { next: Some(next) } => fork.next = next as usize,
            _ => self.depth -= 1,
        }
        Some(self.run(system, ops, choice + 1))
    }

    fn run(&mut self, system: &System, ops: &[Operation], mut at: usize) -> Outcome {
        while let Some(&Operation { op, .. }) = ops.get(at) {
            at = match op {
                Op::Jump(target) => target as usize,
                Op::Choice { .. } if self.is_too_deep() => return Outcome::Overflow,
                Op::Choice { next } => self.choose(ops, at, next) + 1,
                _ => {
                    self.trail.push(at as u32);
                    match (op, self.apply(system, ops, op)) {
                        (Op::Fault(fault), _) => return Outcome::Fault(fault as usize),
                        (_, Err(Lost::Empty)) => return Outcome::Empty,
                        (_, Err(Lost::Overflow)) => return Outcome::Overflow,
                        (_, Ok(())) => at + 1,
                    }
                }
            };
        }
        Outcome::Zone
    }

    #[inline(always)]
    fn apply(&mut self, system: &System, ops: &[Operation], op: Op) -> Result<(), Lost> {
        let kept = |clock| usize::from(clock) < system.dim;
        match op {
            Op::Constrain(atom) | Op::Ceiling(atom) if system.keeps(atom) => self.zone.constrain(atom)?,
            Op::Reset(clock) if kept(clock) => self.zone.reset(clock),
            Op::Release(clock) if kept(clock) => self.zone.release(clock),
            Op::Assign { clock, source, offset } if kept(clock) => self.zone.assign(clock, source, offset)?,
            Op::Undefine(clock) => self.undefine(clock, system.is_future(clock))?,
            Op::Elapse => self.elapse(system, ops)?,
            Op::Blocked => return Err(Lost::Empty),
            _ => {}
        }
        Ok(())
    }

    #[inline(never)]
    fn undefine(&mut self, clock: Slot, future: bool) -> Result<(), Lost> {
        self.zone.free(clock, future);
        self.zone.constrain(Atom::undefined(clock, future))
    }

    #[inline(never)]
    fn elapse(&mut self, system: &System, ops: &[Operation]) -> Result<(), Lost> {
        self.ceilings.fill(W::INFINITY);
        let future = system.future_slots().map(|slot| Atom::upper(slot, Weight::ZERO));
        for atom in ceilings(&self.trail, ops).chain(future) {
            let ceiling = &mut self.ceilings[usize::from(atom.plus)];
            *ceiling = W::from_weight(atom.weight).ok_or(Lost::Overflow)?.min(*ceiling);
        }
        self.zone.elapse(&self.ceilings)
    }

    /// Picks the alternative to follow first, and remembers the others unless it holds throughout the zone.
    #[inline(never)]
    fn choose(&mut self, ops: &[Operation], first: usize, second: Option<u32>) -> usize {
        let Some(second) = second else { return first };
        if let Some(implied) = self.implied_alternative(ops, first) {
            return implied;
        }
        if self.depth == self.forks.len() {
            self.forks.push(Fork { zone: self.zone.clone(), next: 0, trail: 0 });
        }
        let fork = &mut self.forks[self.depth];
        fork.zone.load(self.zone.cells());
        (fork.next, fork.trail) = (second as usize, self.trail.len());
        self.depth += 1;
        first
    }

    fn implied_alternative(&self, ops: &[Operation], mut choice: usize) -> Option<usize> {
        loop {
            let implied =
                |operation: &&Operation| matches!(operation.op, Op::Constrain(atom) if self.zone.implies(atom));
            if matches!(ops[choice + 1..].iter().find(|operation| !implied(operation))?.op, Op::Jump(_)) {
                return Some(choice);
            }
            let Op::Choice { next: Some(next) } = ops[choice].op else { return None };
            // Skipping an alternative must not skip its fault.
            if ops[choice..next as usize].iter().any(|operation| matches!(operation.op, Op::Fault(_))) {
                return None;
            }
            choice = next as usize;
        }
    }

    /// Whether an invariant on the way to the last outcome stops a history clock from growing for ever.
    pub fn has_ceiling(&self, system: &System, ops: &[Operation]) -> bool {
        ceilings(&self.trail, ops).any(|atom| !system.is_future(atom.plus))
    }

    fn is_too_deep(&self) -> bool {
        self.depth * size_of_val(self.zone.cells()) > MAX_FORK_BYTES
    }

    /// Why the last outcome was an overflow.
    pub fn exceeded(&self) -> Exceeded {
        if self.is_too_deep() { Exceeded::Cases } else { Exceeded::Width }
    }

    pub fn bytes(&self) -> usize {
        self.forks.len() * size_of_val(self.zone.cells())
    }
}

fn ceilings(trail: &[u32], ops: &[Operation]) -> impl Iterator<Item = Atom> {
    trail.iter().filter_map(|&index| if let Op::Ceiling(atom) = ops[index as usize].op { Some(atom) } else { None })
}
