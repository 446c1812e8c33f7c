//! The compiled problem.

use super::bytecode::Bytecode;
use super::code::{Code, EdgeCode, ProcessCode};
use super::compiler::Compiler;
use super::layout::{Field, Layout};
use super::machine::{Machine, RunningState, Runtime};
use super::move_table::{DisabledMoves, EdgeRef, MoveTable};
use super::op::Op;
use crate::model::{
    ClockId, ClockKind, Condition, Lowering, Model, Presence, Process, ProcessId, Span, Start, Sync, Urgency, Variables,
};
use crate::slices::Meter;
use crate::spec::Problem;
use crate::zone::{Cell, Dbm, Slot};

/// What the search may leave out. None of it changes a verdict or the set of discrete states.
#[derive(Clone, Copy, Debug)]
pub struct Reductions {
    /// Matrices leave out the clocks that nothing reads. Otherwise they have every clock that an answer shows.
    pub unread_clocks: bool,
    pub disabled_moves: DisabledMoves,
    /// G depends on the integers that are private to a process, as well as on its location.
    pub private_integers: bool,
}

impl Reductions {
    /// The zone graph as the paper defines it.
    pub const NONE: Reductions =
        Reductions { unread_clocks: false, disabled_moves: DisabledMoves::Formed, private_integers: false };
}

/// Why no time may pass.
#[derive(Clone, Copy, Debug)]
pub enum Urgent<'a> {
    /// This process is in an urgent or committed location.
    Location(ProcessId),
    /// The guards of this synchronisation on an urgent channel hold.
    Sync(&'a Sync),
}

#[derive(Debug)]
pub struct System {
    pub problem: Problem,
    pub layout: Layout,
    /// The slot of each clock. Those from `dim` on are in no matrix, and operations on them are skipped.
    pub slots: Vec<Slot>,
    /// The clock of each slot but the constant's.
    clocks: Vec<ClockId>,
    /// For each slot, whether it holds a future clock.
    pub future: Vec<bool>,
    pub dim: usize,
    /// Some clock may be undefined.
    extended: bool,
    pub(in crate::graph) reductions: Reductions,
    pub(in crate::graph) has_event_clocks: bool,
    pub(in crate::graph) has_priorities: bool,
    /// It has priorities, or receivers that a clock can leave out.
    pub(in crate::graph) has_exclusions: bool,
    pub(in crate::graph) processes: Vec<ProcessCode>,
    bytecode: Bytecode,
    /// The processes that have an invariant.
    pub(in crate::graph) with_invariants: Vec<ProcessId>,
    /// The processes that have an urgent or committed location, each with a flag for every location.
    with_urgency: Vec<(ProcessId, Field, Vec<bool>)>,
    /// The invariants can be applied after a step as one row: all are constant upper bounds, and no fault waits
    /// for the end of a step.
    pub(in crate::graph) plain_invariants: bool,
    /// If an invariant of the observer is not convex: where its location is, and what each tests before a step.
    pub(in crate::graph) departures: Option<(Field, Vec<Vec<Code>>)>,
    pub(in crate::graph) moves: MoveTable,
    pub(in crate::graph) initially: Vec<Code>,
    pub(in crate::graph) target: Vec<Code>,
    pub(in crate::graph) finally: Vec<Code>,
}

impl System {
    pub async fn new(problem: Problem, reductions: Reductions, meter: &mut Meter) -> System {
        let model = &problem.model;
        let read = model.clocks_read(&problem.target);
        let shown = |clock: ClockId| model.clocks[clock].presence == Presence::Always;
        let kept = |clock: &ClockId| read[*clock] || (!reductions.unread_clocks && shown(*clock));
        let (mut clocks, dropped): (Vec<_>, Vec<_>) = (0..model.clocks.len()).partition(kept);
        let dim = clocks.len() + 1;
        let extended = clocks
            .iter()
            .any(|&clock| model.clocks[clock].start != Start::Zero || model.clocks[clock].kind == ClockKind::Future);
        clocks.extend(dropped);
        let (mut slots, mut future) = (vec![0; clocks.len()], vec![false]);
        for (index, &clock) in clocks.iter().enumerate() {
            slots[clock] = index as Slot + 1;
            future.push(model.clocks[clock].kind == ClockKind::Future);
        }

        let layout = Layout::new(model);
        let weak = model.syncs.iter().flat_map(|sync| &sync.parts).filter(|part| part.weak);
        let (weak, lowering) = (weak.map(|part| (part.process, part.port)).collect(), Lowering::new(model));
        let bytecode = Bytecode::new(model, &layout, lowering, meter).await;
        let compiler = Compiler { model, lowering, layout: &layout, slots: &slots, weak };
        let mut processes = Vec::new();
        for id in 0..model.processes.len() {
            processes.push(compiler.process(id, meter).await);
        }
        let moves = MoveTable::new(model, &layout, &processes, reductions.disabled_moves, meter).await;
        let has_invariant =
            |&id: &usize| model.processes[id].locations.iter().any(|at| at.invariant != Condition::TRUE);
        let urgency = model.processes.iter().enumerate().filter_map(|(id, process)| {
            let flags: Vec<_> = process.locations.iter().map(|location| location.urgency != Urgency::None).collect();
            flags.contains(&true).then(|| (id, layout.locations[id], flags))
        });
        let only_ceilings = |code: &ProcessCode| (0..code.invariants.len()).all(|at| code.ceilings(at).is_some());
        let defers_faults = |id: ProcessId| model.processes[id].edges.iter().any(|edge| edge.guard.may_fault(model));
        let departures = model.observer().map(|id| {
            let tests = model.processes[id].locations.iter().map(|location| compiler.departure(location));
            (layout.locations[id], tests.collect::<Vec<_>>())
        });
        System {
            departures: departures.filter(|(_, tests)| tests.iter().any(|test| !test.is_empty())),
            with_invariants: (0..processes.len()).filter(has_invariant).collect(),
            with_urgency: urgency.collect(),
            plain_invariants: processes.iter().all(only_ceilings) && !model.observer().is_some_and(defers_faults),
            initially: compiler.initially(),
            target: compiler.guard(&problem.target, Span::default()),
            finally: compiler.finally(),
            has_event_clocks: model.events.iter().any(|event| event.recording.or(event.prophecy).is_some()),
            has_priorities: model.has_priorities(),
            has_exclusions: model.has_priorities() || moves.has_timed_weak_parts(),
            bytecode,
            reductions,
            moves,
            processes,
            layout,
            slots,
            clocks,
            future,
            dim,
            extended,
            problem,
        }
    }

    pub fn model(&self) -> &Model {
        &self.problem.model
    }

    /// Every valuation of the clocks that matrices keep.
    pub fn universe<W: Cell>(&self) -> Dbm<W> {
        Dbm::universe(&self.future[..self.dim], self.extended)
    }

    /// Whether the matrices have the clocks of the operation. If not, it is skipped.
    #[inline(always)]
    pub fn keeps_clocks_of(&self, op: Op) -> bool {
        usize::from(op.clock()) < self.dim
    }

    #[inline(always)]
    pub(in crate::graph) fn edge(&self, edge: EdgeRef) -> &EdgeCode {
        &self.processes[edge.process as usize].edges[edge.edge as usize]
    }

    #[inline(always)]
    pub(in crate::graph) fn runtime<'a>(&'a self, machine: &'a Machine) -> Runtime<'a> {
        Runtime { model: self.model(), layout: &self.layout, bytecode: &self.bytecode, machine }
    }

    /// The priority of a move, unless the observer takes it alone.
    pub fn priority(&self, edges: &[EdgeRef]) -> Option<(i32, i32)> {
        let own = edges.iter().map(|edge| (edge.process as usize, edge.edge as usize));
        let mut own = own.filter(|&(process, _)| Some(process) != self.model().observer()).peekable();
        own.peek().is_some().then(|| self.model().priority(own))
    }

    /// What lets no time pass in this discrete state, if anything. This is the only place that decides urgency,
    /// apart from the replay, which checks it.
    pub fn urgency(&self, key: &[u64]) -> Option<Urgent<'_>> {
        self.urgency_on(key, &Machine::default())
    }

    /// Like [`System::urgency`], on a machine that is used again.
    #[inline]
    pub(in crate::graph) fn urgency_on(&self, key: &[u64], machine: &Machine) -> Option<Urgent<'_>> {
        match self.with_urgency.iter().find(|(_, location, flags)| flags[location.get(key) as usize]) {
            Some(&(process, ..)) => Some(Urgent::Location(process)),
            None if self.moves.urgent.is_empty() => None,
            None => self.urgent_sync(key, machine).map(Urgent::Sync),
        }
    }

    /// A guard that faults counts as true here. The step that tests it reports the fault.
    #[inline(never)]
    fn urgent_sync(&self, key: &[u64], machine: &Machine) -> Option<&Sync> {
        let (state, table) = (RunningState { runtime: self.runtime(machine), key }, &self.moves);
        let is_ready = |endpoint: u32| {
            let mut edges = table.endpoints[endpoint as usize].outgoing(key).iter();
            edges.any(|it| it.may_fire(key) && state.holds(&it.edge.get(self.model()).guard) != Ok(false))
        };
        let mut syncs = table.urgent.iter().filter(|(first, _)| is_ready(*first)).flat_map(|(_, syncs)| syncs);
        let has_partners =
            |&&sync: &&u32| table.syncs[sync as usize][1..].iter().all(|&(endpoint, weak)| weak || is_ready(endpoint));
        syncs.find(has_partners).map(|&sync| &self.model().syncs[sync as usize])
    }

    /// The discrete state with the observer moved to the last location in which it forbids nothing, if it has one.
    pub fn unobserved(&self, key: &[u64]) -> Vec<u64> {
        let mut key = key.to_vec();
        if let Some(id) = self.model().observer()
            && let Some(aside) =
                self.model().processes[id].locations.iter().rposition(|at| at.invariant == Condition::TRUE)
        {
            self.layout.locations[id].set(&mut key, aside as u64);
        }
        key
    }

    /// How many combinations of initial locations there are.
    pub fn initial_combinations(&self) -> usize {
        self.model().processes.iter().map(Process::initial_count).fold(1, usize::saturating_mul)
    }

    pub fn may_be_undefined(&self) -> bool {
        self.extended
    }

    /// The clock in a slot other than the constant's.
    pub fn clock(&self, slot: Slot) -> ClockId {
        self.clocks[usize::from(slot) - 1]
    }

    pub fn is_future(&self, slot: Slot) -> bool {
        self.future[usize::from(slot)]
    }

    /// The slots of the future clocks that matrices keep.
    pub fn future_slots(&self) -> impl Iterator<Item = Slot> + '_ {
        (1..self.dim as Slot).filter(|&slot| self.is_future(slot))
    }
}
