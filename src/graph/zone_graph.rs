//! The zone graph as a transition system: its initial states, and the successors of a state.

use std::sync::Arc;

use super::compile::{EdgeRef, Operation, System, copy_key};
use super::exceeded::Exceeded;
use super::state::{StateRef, SymbolicState};
use super::state_bounds::StateBounds;
use super::step::{AfterMove, BranchEnd, Branches, FinalGuard, MAX_BATCH, StepBatch};
use crate::model::{Fault, Span};
use crate::slices::Meter;
use crate::zone::{Atom, Bounds, Cell, Dbm, ZoneError};

/// Names a transition among those of its source. It does not depend on the width of cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TransitionId {
    /// The number of the move, or of the combination of initial locations.
    pub step: u32,
    /// The number of the way through its disjunctions.
    pub branch: u16,
}

/// How a transition ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepResult {
    /// In a state: see [`ZoneGraph::reached`].
    Reached,
    /// The integers rule the move out, at this text.
    Disabled(Span),
    /// The zone became empty, at the last of [`ZoneGraph::taken`].
    Empty,
    /// At an error of the model: see [`ZoneGraph::fault`].
    Fault,
    /// It has not ended yet, but has done a slice's work.
    Unfinished,
}

/// How a search applies the invariants after a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invariants {
    /// As operations of the step, so that [`ZoneGraph::taken`] shows which of them emptied a zone.
    OneByOne,
    /// As one row of upper bounds, if they all are constant upper bounds.
    AtOnce,
}

/// A state that was just reached, with what a search needs to store it.
#[derive(Clone, Copy)]
pub struct Successor<'a, W> {
    pub key: &'a [u64],
    pub zone: &'a Dbm<W>,
    /// G(q).
    pub bounds: &'a Bounds<W>,
    /// The place of its step in the last [`StepBatch`].
    pub place: usize,
}

/// A cursor over transitions. Call [`ZoneGraph::initial`] or [`ZoneGraph::successors`], and then [`ZoneGraph::next`]
/// until it gives `None`. The other methods describe the transition that `next` gave last.
///
/// Transitions come in TChecker's order. The cursor reuses its memory, so a transition allocates nothing.
#[derive(Debug)]
pub struct ZoneGraph<W> {
    system: Arc<System>,
    source: SymbolicState<W>,
    steps: StepBatch,
    branches: Branches<W>,
    /// How many steps from the source were begun, and how many branches of the last one have ended.
    steps_begun: u32,
    branches_ended: u16,
    fault: usize,
    after_move: AfterMove,
    /// What follows the steps that are being enumerated. It differs from `after_move` for the initial states.
    after_step: AfterMove,
    /// Time is counted in units this many times smaller than the model's.
    scale: i64,
    bounds: Option<StateBounds<W>>,
}

impl<W: Cell> ZoneGraph<W> {
    /// The zone graph of the paper: each state holds all of its own delays.
    pub fn new(system: &Arc<System>) -> Self {
        ZoneGraph::over(system, system.universe())
    }

    /// The same graph for a search. It knows G(q) of each successor, and prepares steps in batches.
    pub fn for_search(system: &Arc<System>, bounds: StateBounds<W>, invariants: Invariants) -> Self {
        let at_once = invariants == Invariants::AtOnce && system.plain_invariants;
        ZoneGraph {
            steps: StepBatch::with_capacity(MAX_BATCH),
            after_move: if at_once { AfterMove::Nothing } else { AfterMove::InvariantsAndDelay },
            bounds: Some(bounds),
            ..ZoneGraph::new(system)
        }
    }

    /// A graph for concrete runs, in which time passes only in [`ZoneGraph::delay`], in units of `1 / scale`.
    /// Zones are shaped like `template`, which may have more history clocks after those of the system.
    pub fn with_explicit_delays(system: &Arc<System>, template: Dbm<W>, scale: i64) -> Self {
        ZoneGraph { after_move: AfterMove::Invariants, scale, ..ZoneGraph::over(system, template) }
    }

    fn over(system: &Arc<System>, template: Dbm<W>) -> Self {
        ZoneGraph {
            system: system.clone(),
            steps: StepBatch::with_capacity(1),
            branches: Branches::over(template.clone()),
            source: SymbolicState { key: system.layout.initial.clone(), zone: template },
            steps_begun: 0,
            branches_ended: 0,
            fault: 0,
            after_move: AfterMove::InvariantsAndDelay,
            after_step: AfterMove::InvariantsAndDelay,
            scale: 1,
            bounds: None,
        }
    }

    pub fn system(&self) -> &Arc<System> {
        &self.system
    }

    /// Begins the transitions into the initial states.
    pub fn initial(&mut self) {
        self.initial_within(&self.system.universe(), 0..self.system.initial_combinations());
    }

    /// Like [`ZoneGraph::initial`], for some valuations and some combinations of initial locations.
    pub fn initial_within(&mut self, zone: &Dbm<W>, combinations: std::ops::Range<usize>) {
        self.leave(StateRef::new(&self.system.clone().layout.initial, zone));
        if self.after_move == AfterMove::Nothing {
            self.after_step = AfterMove::InvariantsAndDelay;
        }
        self.steps.begin_starts(combinations);
    }

    /// Begins the transitions from a state.
    #[inline]
    pub fn successors(&mut self, state: StateRef<W>) {
        self.leave(state);
        self.steps.begin_moves(&self.system, state.key);
    }

    /// Begins the transitions of one move.
    pub fn successors_by(&mut self, state: StateRef<W>, edges: &[EdgeRef]) {
        self.leave(state);
        self.steps.begin_move(&self.system, state.key, edges, self.after_step);
        self.rescale();
    }

    /// Begins the ways in which time can pass in a state: one for each alternative of its invariants.
    pub fn delay(&mut self, state: StateRef<W>) {
        self.leave(state);
        let step = self.steps.begin_single();
        step.disabled = step.emitter.invariants_and_delay(&self.system, state.key).err();
        self.rescale();
    }

    /// Begins one transition that leads to this very state.
    pub fn stay(&mut self, state: StateRef<W>) {
        self.leave(state);
        let step = self.steps.begin_single();
        step.emitter.stay(state.key);
        step.disabled = None;
    }

    /// Begins the parts of a state that satisfy the target, which must not ask whether the state is stuck.
    pub fn target_parts(&mut self, state: StateRef<W>, final_guard: FinalGuard) {
        self.leave(state);
        let step = self.steps.begin_single();
        step.disabled = step.emitter.target(&self.system, state.key, final_guard).err();
        self.rescale();
    }

    #[inline]
    fn leave(&mut self, state: StateRef<W>) {
        copy_key(&mut self.source.key, state.key);
        self.source.zone.load(state.cells);
        self.branches.abandon();
        (self.steps_begun, self.after_step) = (0, self.after_move);
    }

    #[inline]
    fn rescale(&mut self) {
        if self.scale != 1 {
            self.steps.prepared_mut().iter_mut().for_each(|step| step.emitter.rescale(self.scale));
        }
    }

    /// Passes over one step without computing it, before any call to `next`. Returns whether there was one.
    pub fn skip_step(&mut self) -> bool {
        self.steps_begun += 1;
        self.steps.skip(&self.system)
    }

    /// Computes the next transition, and counts its work.
    pub fn next(&mut self, meter: &mut Meter) -> Result<Option<StepResult>, Exceeded> {
        self.next_with(meter, |_| {})
    }

    /// Like [`ZoneGraph::next`]. `preview` sees each new batch of steps, before any of its zones is computed.
    #[inline(never)]
    pub fn next_with(
        &mut self,
        meter: &mut Meter,
        mut preview: impl FnMut(&StepBatch),
    ) -> Result<Option<StepResult>, Exceeded> {
        while !self.branches.has_next() {
            if self.steps.advance() {
                self.steps_begun = self.steps_begun.checked_add(1).ok_or(Exceeded::Cases)?;
                self.branches_ended = 0;
                if let Some(span) = self.steps.current().disabled {
                    self.branches_ended = 1;
                    return Ok(Some(StepResult::Disabled(span)));
                }
                self.branches.restart();
            } else if self.steps.has_remaining() {
                meter.count(self.steps.refill(&self.system, &self.source.key, self.after_step)?);
                self.rescale();
                preview(&self.steps);
            } else {
                return Ok(None);
            }
        }
        self.follow_branch(meter).map(Some)
    }

    #[inline(always)]
    fn follow_branch(&mut self, meter: &mut Meter) -> Result<StepResult, Exceeded> {
        let ops = &self.steps.current().emitter.ops;
        let result = match self.branches.next(&self.system, &self.source.zone, ops, meter)? {
            BranchEnd::Unfinished => return Ok(StepResult::Unfinished),
            BranchEnd::Zone => self.arrive(meter)?,
            BranchEnd::Empty => StepResult::Empty,
            BranchEnd::Fault(fault) => {
                self.fault = fault;
                StepResult::Fault
            }
        };
        self.branches_ended = self.branches_ended.checked_add(1).ok_or(Exceeded::Cases)?;
        Ok(result)
    }

    #[inline(always)]
    fn arrive(&mut self, meter: &mut Meter) -> Result<StepResult, Exceeded> {
        let emitter = &mut self.steps.current_mut().emitter;
        emitter.apply_integers(&self.system, self.branches.trail());
        let Some(bounds) = &mut self.bounds else { return Ok(StepResult::Reached) };
        bounds.select(&self.system, &emitter.key);
        meter.count(bounds.selection_work());
        if self.after_step != AfterMove::Nothing {
            return Ok(StepResult::Reached);
        }
        match bounds.invariants_and_delay(&self.system, &emitter.key, &emitter.machine, self.branches.zone_mut()) {
            Ok(()) => Ok(StepResult::Reached),
            Err(ZoneError::Empty) => Ok(StepResult::Empty),
            Err(ZoneError::Overflow) => Err(Exceeded::Width),
        }
    }

    /// Goes on to the next transition that reaches a state or a fault. Returns whether there is one.
    pub async fn next_enabled(&mut self, meter: &mut Meter) -> Result<bool, Exceeded> {
        while let Some(result) = self.next(meter)? {
            meter.spend(0).await;
            if matches!(result, StepResult::Reached | StepResult::Fault) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Like [`ZoneGraph::next_enabled`], but passes over the steps that the observer takes alone, other than its
    /// [escape](crate::spec::Problem::escape).
    pub async fn next_of_model(&mut self, meter: &mut Meter) -> Result<bool, Exceeded> {
        while self.next_enabled(meter).await? {
            if self.observer_edge().is_none_or(|edge| Some(edge) == self.system.problem.escape) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Lets time pass in a state that lies within one alternative of its invariants. Returns whether urgency or an
    /// invariant puts an end to that. A running future clock does so too, but is not looked at.
    pub async fn wait(&mut self, state: StateRef<'_, W>, meter: &mut Meter) -> Result<bool, Exceeded> {
        self.delay(state);
        let waited = self.next_enabled(meter).await?;
        debug_assert!(waited, "a state satisfies its invariants");
        let is_history_bound = |atom: Atom| !self.system.is_future(atom.plus);
        Ok(self.system.urgency(state.key).is_some()
            || self.taken().filter_map(|operation| operation.op.as_ceiling()).any(is_history_bound))
    }

    /// The state whose transitions are being enumerated.
    #[inline]
    pub fn source(&self) -> &SymbolicState<W> {
        &self.source
    }

    #[inline]
    pub fn transition(&self) -> TransitionId {
        TransitionId { step: self.steps_begun - 1, branch: self.branches_ended - 1 }
    }

    /// The edges of the move, in the order in which their programs run. A graph for a search does not keep them.
    pub fn edges(&self) -> &[EdgeRef] {
        self.steps.edges()
    }

    /// The index of the observer's edge, if it moves alone.
    pub fn observer_edge(&self) -> Option<usize> {
        let leader = self.steps.current().leader?;
        (self.system.model().observer() == Some(leader.process as usize)).then_some(leader.edge as usize)
    }

    /// Whether the transition stands for other ways through its disjunctions too, whose tests it did not take.
    pub fn skipped_alternatives(&self) -> bool {
        self.branches.skipped_alternatives
    }

    /// The operations of the transition, without disjunctions. They include those on clocks that matrices leave out.
    pub fn taken(&self) -> impl DoubleEndedIterator<Item = Operation> {
        self.branches.taken(&self.steps.current().emitter.ops)
    }

    /// About how many statements the integer part of the step ran.
    pub fn statements_run(&self) -> u64 {
        self.steps.current().emitter.turns
    }

    pub fn fault(&self) -> &Fault {
        &self.steps.current().emitter.faults[self.fault]
    }

    pub fn reached(&self) -> SymbolicState<W> {
        SymbolicState { key: self.steps.current().emitter.key.clone(), zone: self.branches.zone().clone() }
    }

    /// Like [`ZoneGraph::reached`], without a copy. Only a graph that was made for a search has this.
    #[inline]
    pub fn successor(&self) -> Successor<'_, W> {
        Successor {
            key: &self.steps.current().emitter.key,
            zone: self.branches.zone(),
            bounds: self.bounds.as_ref().expect("a search has bounds").selected(),
            place: self.steps.place(),
        }
    }

    pub fn bytes(&self) -> u64 {
        self.branches.bytes() as u64 + self.bounds.as_ref().map_or(0, StateBounds::bytes)
    }
}
