//! The second phase of a step: applies its operations to a zone, once for each way through its disjunctions.

use crate::graph::compile::{Op, Operation, System};
use crate::graph::exceeded::Exceeded;
use crate::slices::{Meter, SLICE};
use crate::zone::{Atom, Cell, Dbm, Slot, Weight, ZoneError};

/// Each open disjunction keeps a matrix.
const MAX_FORK_BYTES: usize = 128 << 20;

/// How one way through the operations ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BranchEnd {
    /// With a zone: see [`Branches::zone`].
    Zone,
    /// Empty at the last operation of [`Branches::trail`].
    Empty,
    /// At this fault of the emitter.
    Fault(usize),
    /// Not yet: it has done a slice's work, and the next call goes on with it.
    Unfinished,
}

/// Where the next call takes up the operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Resume {
    AtStart,
    At(usize),
    /// At the last fork, if there is one.
    AtFork,
}

/// A disjunction with alternatives left to try.
#[derive(Debug)]
struct Fork<W> {
    zone: Dbm<W>,
    next: usize,
    trail: usize,
    deferred: Option<u32>,
}

/// Enumerates the branches in an order that does not depend on the width of cells, reusing its memory.
#[derive(Debug)]
pub struct Branches<W> {
    zone: Dbm<W>,
    /// The first `depth` are in use.
    forks: Vec<Fork<W>>,
    depth: usize,
    resume: Resume,
    trail: Vec<u32>,
    /// The fault of an [`Op::DeferFault`] on the trail.
    deferred: Option<u32>,
    /// Since the last restart, a disjunction was settled by an alternative that holds throughout the zone.
    pub skipped_alternatives: bool,
    ceilings: Vec<W>,
    operation_work: u64,
    operations_per_slice: usize,
}

/// The zone after operations without disjunctions, if they leave one.
pub fn apply(system: &System, zone: &Dbm<i64>, ops: &[Operation]) -> Option<Dbm<i64>> {
    let mut branches = Branches::over(zone.clone());
    branches.restart();
    loop {
        match branches.next(system, zone, ops, &mut Meter::default()).ok()? {
            BranchEnd::Zone => return Some(branches.zone),
            BranchEnd::Empty | BranchEnd::Fault(_) => return None,
            BranchEnd::Unfinished => {}
        }
    }
}

impl<W: Cell> Branches<W> {
    /// For zones like this one, which may have more history clocks after those of the system.
    pub fn over(zone: Dbm<W>) -> Self {
        Branches {
            ceilings: zone.no_ceilings(),
            operation_work: zone.operation_work(),
            operations_per_slice: SLICE.div_ceil(zone.operation_work()) as usize,
            zone,
            forks: Vec::new(),
            depth: 0,
            resume: Resume::AtFork,
            trail: Vec::new(),
            deferred: None,
            skipped_alternatives: false,
        }
    }

    /// Starts over: the next branch is the first of its operations.
    #[inline]
    pub fn restart(&mut self) {
        (self.resume, self.depth, self.skipped_alternatives) = (Resume::AtStart, 0, false);
    }

    /// Forgets the branches that are left.
    #[inline]
    pub fn abandon(&mut self) {
        (self.resume, self.depth) = (Resume::AtFork, 0);
    }

    #[inline]
    pub fn has_next(&self) -> bool {
        self.resume != Resume::AtFork || self.depth > 0
    }

    #[inline]
    pub fn zone(&self) -> &Dbm<W> {
        &self.zone
    }

    #[inline]
    pub fn zone_mut(&mut self) -> &mut Dbm<W> {
        &mut self.zone
    }

    /// The indices of the operations on the last branch, without those that only steer.
    #[inline]
    pub fn trail(&self) -> &[u32] {
        &self.trail
    }

    /// The operations on the last branch: a list without disjunctions.
    pub fn taken(&self, ops: &[Operation]) -> impl DoubleEndedIterator<Item = Operation> {
        self.trail.iter().map(|&index| ops[index as usize])
    }

    /// Follows the next branch, which must exist. The source and the operations stay the same until a restart.
    #[inline(always)]
    pub fn next(
        &mut self,
        system: &System,
        source: &Dbm<W>,
        ops: &[Operation],
        meter: &mut Meter,
    ) -> Result<BranchEnd, Exceeded> {
        let start = match std::mem::replace(&mut self.resume, Resume::AtFork) {
            Resume::AtStart => {
                self.trail.clear();
                // Most steps that fail do so on one leading bound, which is seen without copying the matrix.
                for (index, operation) in ops.iter().enumerate() {
                    let Op::Constrain(atom) = operation.op else { break };
                    if system.keeps_clocks_of(operation.op) && !source.admits(atom) {
                        self.trail.extend(0..=index as u32);
                        meter.count(4 * self.trail.len() as u64);
                        return Ok(BranchEnd::Empty);
                    }
                }
                self.zone.load(source.cells());
                self.deferred = None;
                0
            }
            Resume::At(index) => index,
            Resume::AtFork => self.backtrack(ops),
        };
        let applied_before = self.trail.len();
        let end = self.run(system, ops, start);
        meter.count((1 + self.trail.len() - applied_before) as u64 * self.operation_work);
        end
    }

    /// Goes back to the last fork, and returns where its next alternative begins.
    #[inline(never)]
    fn backtrack(&mut self, ops: &[Operation]) -> usize {
        let fork = &mut self.forks[self.depth - 1];
        self.zone.load(fork.zone.cells());
        self.trail.truncate(fork.trail);
        self.deferred = fork.deferred;
        let choice = fork.next;
        if let Op::Choice { next: Some(next) } = ops[choice].op {
            fork.next = next as usize;
        } else {
            self.depth -= 1;
        }
        choice + 1
    }

    #[inline(never)]
    fn run(&mut self, system: &System, ops: &[Operation], mut at: usize) -> Result<BranchEnd, Exceeded> {
        let end_of_slice = self.trail.len() + self.operations_per_slice;
        while let Some(&Operation { op, .. }) = ops.get(at) {
            if self.trail.len() == end_of_slice {
                self.resume = Resume::At(at);
                return Ok(BranchEnd::Unfinished);
            }
            let index = at as u32;
            at += 1;
            let applied = match op {
                Op::Jump(target) => {
                    at = target as usize;
                    continue;
                }
                Op::Choice { next } => {
                    at = self.choose(ops, index as usize, next)? + 1;
                    continue;
                }
                Op::Fault(fault) => {
                    self.trail.push(index);
                    return Ok(BranchEnd::Fault(fault as usize));
                }
                Op::DeferFault { fault, resume } => {
                    (self.deferred, at) = (Some(fault), resume as usize);
                    Ok(())
                }
                Op::Constrain(atom) | Op::Ceiling(atom) if system.keeps_clocks_of(op) => self.zone.constrain(atom),
                Op::Reset(clock) if system.keeps_clocks_of(op) => {
                    self.zone.reset(clock);
                    Ok(())
                }
                Op::Release(clock) if system.keeps_clocks_of(op) => {
                    self.zone.release(clock);
                    Ok(())
                }
                Op::Assign { clock, source, offset } if system.keeps_clocks_of(op) => {
                    self.zone.assign(clock, source, offset)
                }
                Op::Constrain(_) | Op::Ceiling(_) | Op::Reset(_) | Op::Release(_) | Op::Assign { .. } => Ok(()),
                Op::Undefine(clock) => self.undefine(clock, system.is_future(clock)),
                Op::Elapse => self.elapse(system, ops),
                Op::Blocked => Err(ZoneError::Empty),
                Op::Decide { .. } => Ok(()),
            };
            self.trail.push(index);
            match applied {
                Ok(()) => {}
                Err(ZoneError::Empty) => return Ok(BranchEnd::Empty),
                Err(ZoneError::Overflow) => return Err(Exceeded::Width),
            }
        }
        Ok(self.deferred.map_or(BranchEnd::Zone, |fault| BranchEnd::Fault(fault as usize)))
    }

    #[inline(never)]
    fn undefine(&mut self, clock: Slot, future: bool) -> Result<(), ZoneError> {
        self.zone.free(clock, future);
        self.zone.constrain(Atom::undefined(clock, future))
    }

    #[inline(never)]
    fn elapse(&mut self, system: &System, ops: &[Operation]) -> Result<(), ZoneError> {
        self.ceilings.fill(W::INFINITY);
        let future = system.future_slots().map(|slot| Atom::upper(slot, Weight::ZERO));
        for atom in self.trail.iter().filter_map(|&index| ops[index as usize].op.as_ceiling()).chain(future) {
            let ceiling = &mut self.ceilings[usize::from(atom.plus)];
            *ceiling = W::from_weight(atom.weight).ok_or(ZoneError::Overflow)?.min(*ceiling);
        }
        self.zone.elapse(&self.ceilings)
    }

    /// Picks the alternative to follow first, and remembers the others unless it holds throughout the zone.
    #[inline(never)]
    fn choose(&mut self, ops: &[Operation], first: usize, second: Option<u32>) -> Result<usize, Exceeded> {
        if self.depth * size_of_val(self.zone.cells()) > MAX_FORK_BYTES {
            return Err(Exceeded::Cases);
        }
        let Some(second) = second else { return Ok(first) };
        if let Some(implied) = self.implied_alternative(ops, first) {
            self.skipped_alternatives = true;
            return Ok(implied);
        }
        if self.depth == self.forks.len() {
            self.forks.push(Fork { zone: self.zone.clone(), next: 0, trail: 0, deferred: None });
        }
        let fork = &mut self.forks[self.depth];
        fork.zone.load(self.zone.cells());
        (fork.next, fork.trail, fork.deferred) = (second as usize, self.trail.len(), self.deferred);
        self.depth += 1;
        Ok(first)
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
            if ops[choice..next as usize]
                .iter()
                .any(|operation| matches!(operation.op, Op::Fault(_) | Op::DeferFault { .. }))
            {
                return None;
            }
            choice = next as usize;
        }
    }

    pub fn bytes(&self) -> usize {
        self.forks.len() * size_of_val(self.zone.cells())
    }
}
