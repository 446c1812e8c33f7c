//! Whether a symbolic state holds a state that the query looks for.

use std::sync::Arc;

use super::compile::{Op, Operation, System};
use super::exceeded::Exceeded;
use super::step::{BranchEnd, Branches, Emitter, FinalGuard, StuckParts};
use super::stuck::stuck_parts;
use super::zone_graph::ZoneGraph;
use crate::model::{Condition, Fault, Stuck};
use crate::slices::Meter;
use crate::zone::{Atom, Cell, Dbm, Slot, Weight, ZERO};

/// Ways through the disjunctions of the target that one state may cost.
const MAX_CASES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    Nothing,
    Target,
    Fault(Box<Fault>),
}

#[derive(Debug)]
pub struct TargetTest<W> {
    system: Arc<System>,
    emitter: Emitter,
    branches: Branches<W>,
    /// For a target that asks whether a state is stuck, which depends on its successors.
    successors: Option<ZoneGraph<W>>,
    is_false: bool,
    may_fault: bool,
}

impl<W: Cell> TargetTest<W> {
    pub fn new(system: &Arc<System>) -> Self {
        TargetTest {
            system: system.clone(),
            emitter: Emitter::default(),
            branches: Branches::over(system.universe()),
            successors: system.problem.target.mention_of_stuck().map(|_| ZoneGraph::new(system)),
            is_false: system.problem.target == Condition::FALSE,
            may_fault: system.problem.target.may_fault(system.model()),
        }
    }

    /// The query looks for nothing, so no test can find anything.
    #[inline]
    pub fn is_false(&self) -> bool {
        self.is_false
    }

    pub async fn test(
        &mut self,
        key: &[u64],
        zone: &Dbm<W>,
        final_guard: FinalGuard,
        meter: &mut Meter,
    ) -> Result<Finding, Exceeded> {
        if let Some(graph) = &mut self.successors {
            // The stuck parts are dear, and needless where the rest of the target is false.
            self.emitter.stuck = Some(StuckParts::whichever_is_asked());
            if !self.may_fault && self.emitter.target(&self.system, key, final_guard).is_err() {
                return Ok(Finding::Nothing);
            }
            self.emitter.stuck = Some(Box::pin(stuck_parts(graph, key, zone, meter)).await?);
        }
        let emitted = self.emitter.target(&self.system, key, final_guard);
        meter.count(8 * self.emitter.turns);
        if emitted.is_err() {
            return Ok(Finding::Nothing);
        }
        self.branches.restart();
        let mut cases = 0;
        while self.branches.has_next() {
            match self.branches.next(&self.system, zone, &self.emitter.ops, meter)? {
                BranchEnd::Zone => return Ok(Finding::Target),
                BranchEnd::Fault(fault) => return Ok(Finding::Fault(Box::new(self.emitter.faults[fault].clone()))),
                BranchEnd::Empty if cases == MAX_CASES => return Err(Exceeded::Cases),
                BranchEnd::Empty => cases += 1,
                BranchEnd::Unfinished => {}
            }
            meter.spend(zone.operation_work()).await;
        }
        Ok(Finding::Nothing)
    }

    /// The constraints that led to the last finding. For a timelock they include waiting for as long as
    /// time can pass, where there is such a last moment.
    pub fn taken(&self) -> Vec<Operation> {
        let (mut ops, zone) = (self.branches.taken(&self.emitter.ops).collect::<Vec<_>>(), self.branches.zone());
        let target = &self.system.problem.target;
        let last_part = if let Condition::All(parts) = target { parts.last() } else { Some(target) };
        if let Some(&Condition::Stuck(Stuck::Timelock, span)) = last_part {
            let at_its_largest = |slot| Some(Atom::lower(slot, Weight::at_most(-zone.bound(slot, ZERO).constant()?)));
            let last_moment = (1..self.system.dim as Slot).filter_map(at_its_largest).find(|&atom| zone.admits(atom));
            ops.extend(last_moment.map(|atom| Op::Constrain(atom).at(span)));
        }
        ops
    }
}
