//! Whether a node holds a state that the query looks for.

use super::branches::{Branches, Outcome};
use super::emit::Emitter;
use super::op::{Op, Operation};
use super::stuck::StuckZones;
use super::system::System;
use crate::model::{Condition, Fault, Stuck};
use crate::zone::{Atom, Cell, Dbm, Slot, Weight, ZERO};

/// What stops the search from going on exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    /// A bound needs wider cells.
    Width,
    /// A cell of a signature needs the full width of the matrix.
    SignatureWidth,
    /// One step or test splits into too many cases.
    Cases,
}

/// Ways through the disjunctions of the target that one node may cost.
const MAX_CASES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    Nothing,
    Target,
    Fault(Fault),
}

#[derive(Debug)]
pub struct TargetTest<W> {
    emitter: Emitter,
    branches: Branches<W>,
    asks_if_stuck: bool,
    asks_nothing: bool,
    /// Cases tried since this was last cleared, for those who ration their work.
    pub cases: usize,
}

impl<W: Cell> TargetTest<W> {
    pub fn new(system: &System) -> Self {
        let asks_if_stuck = system.problem.target.mention_of_stuck().is_some();
        let asks_nothing = system.problem.target == Condition::FALSE;
        TargetTest {
            emitter: Emitter::default(),
            branches: Branches::new(system),
            asks_if_stuck,
            asks_nothing,
            cases: 0,
        }
    }

    /// Tests the target, and with `ending` the final guard too.
    #[inline]
    pub fn test(&mut self, system: &System, key: &[u64], zone: &Dbm<W>, ending: bool) -> Result<Finding, Exceeded> {
        if self.asks_nothing { Ok(Finding::Nothing) } else { self.evaluate(system, key, zone, ending) }
    }

    #[inline(never)]
    fn evaluate(&mut self, system: &System, key: &[u64], zone: &Dbm<W>, ending: bool) -> Result<Finding, Exceeded> {
        if self.asks_if_stuck {
            self.emitter.stuck = Some(StuckZones::new(system, key, zone, &mut self.cases)?);
        }
        let emitted = self.emitter.target(system, key, ending);
        self.cases += self.emitter.turns as usize / 8;
        if emitted.is_err() {
            return Ok(Finding::Nothing);
        }
        self.branches.restart();
        for _ in 0..MAX_CASES {
            self.cases += 1;
            match self.branches.next(system, zone, &self.emitter.ops) {
                None => return Ok(Finding::Nothing),
                Some(Outcome::Empty) => {}
                Some(Outcome::Zone) => return Ok(Finding::Target),
                Some(Outcome::Fault(fault)) => return Ok(Finding::Fault(self.emitter.faults[fault].clone())),
                Some(Outcome::Overflow) => return Err(self.branches.exceeded()),
            }
        }
        Err(Exceeded::Cases)
    }

    /// The constraints that led to the last finding. For a timelock they include waiting for as long as
    /// time can pass, where there is such a last moment.
    pub fn taken(&self, system: &System) -> Vec<Operation> {
        let (mut ops, zone) = (self.branches.taken(&self.emitter.ops), self.branches.zone());
        if let Condition::Stuck(Stuck::Timelock, span) = system.problem.target {
            let at_its_largest = |slot| Some(Atom::lower(slot, Weight::at_most(-zone.bound(slot, ZERO).constant()?)));
            let last_moment = (1..system.dim as Slot).filter_map(at_its_largest).find(|&atom| zone.admits(atom));
            ops.extend(last_moment.map(|atom| Op::Constrain(atom).at(span)));
        }
        ops
    }
}
