//! A problem compiled for the search.

use super::analysis::Analysis;
use super::code::{Code, Compiler, General};
use super::exits::MoveTable;
use super::layout::{Field, Layout};
use super::op::{Op, Operation};
use crate::model::{ClockId, ClockKind, Condition, Guard, Lowering, Model, Place, Presence, Span, Start, Urgency};
use crate::spec::Problem;
use crate::zone::{Atom, Cell, Dbm, Slot, Weight};

/// What the search may leave out. None of it changes a verdict or the set of discrete states.
#[derive(Clone, Copy, Debug)]
pub struct Reductions {
    /// Matrices leave out the clocks that nothing reads. Otherwise they have every clock that an answer shows.
    pub unread_clocks: bool,
    /// Moves whose integer guards plainly fail are never formed.
    pub disabled_moves: bool,
    /// G depends on the integers that are private to a process, as well as on its location.
    pub private_integers: bool,
}

impl Reductions {
    /// The zone graph as the paper defines it.
    pub const NONE: Reductions = Reductions { unread_clocks: false, disabled_moves: false, private_integers: false };
}

#[derive(Debug)]
pub struct EdgeCode {
    pub guard: Vec<Code>,
    pub program: Vec<Code>,
    pub locals: usize,
    /// Where its process keeps its location.
    pub location: Field,
    pub target: u64,
}

#[derive(Debug)]
pub struct ProcessCode {
    pub edges: Vec<EdgeCode>,
    /// For each location.
    pub invariants: Vec<Vec<Code>>,
}

impl ProcessCode {
    /// The invariant of a location, if it consists of constant upper bounds alone.
    pub fn ceilings(&self, location: usize) -> Option<Vec<Atom>> {
        let ceiling = |code: &Code| match code {
            Code::Emit(Operation { op: Op::Ceiling(atom), .. }) => Some(*atom),
            _ => None,
        };
        self.invariants[location].iter().map(ceiling).collect()
    }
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
    pub(super) has_event_clocks: bool,
    pub(super) processes: Vec<ProcessCode>,
    /// The processes that have an invariant or an urgent location.
    pub(super) restricting: Vec<usize>,
    /// Every invariant consists of constant upper bounds, so that `Profiles` can apply them all at once.
    pub(super) plain_invariants: bool,
    pub(super) moves: MoveTable,
    /// Cuts the initial zones out of the universe.
    pub(super) initially: Vec<Code>,
    pub(super) target: Vec<Code>,
    pub(super) finally: Vec<Code>,
    pub analysis: Analysis,
}

impl System {
    pub fn new(problem: Problem, reductions: Reductions) -> System {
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
        let compiler = Compiler { model, lowering: Lowering::new(model), layout: &layout, slots: &slots };
        let processes: Vec<_> = (0..model.processes.len()).map(|process| compiler.process(process)).collect();
        let restricts = |location: &crate::model::Location| {
            location.invariant != Condition::TRUE || location.urgency != Urgency::None
        };
        let restricting = (0..processes.len()).filter(|&id| model.processes[id].locations.iter().any(restricts));
        let mut system = System {
            restricting: restricting.collect(),
            plain_invariants: processes
                .iter()
                .all(|code| (0..code.invariants.len()).all(|at| code.ceilings(at).is_some())),
            moves: MoveTable::new(model, &layout, &processes, reductions.disabled_moves),
            initially: compiler.initially(),
            target: compiler.guard(&problem.target, Span::default()),
            finally: compiler.finally(),
            analysis: Analysis::default(),
            has_event_clocks: model.events.iter().any(|event| event.recording.or(event.prophecy).is_some()),
            processes,
            layout,
            slots,
            clocks,
            future,
            dim,
            extended,
            problem,
        };
        system.analysis = Analysis::new(&system, reductions.private_integers);
        system
    }

    pub fn model(&self) -> &Model {
        &self.problem.model
    }

    /// Every valuation of the clocks that matrices keep.
    pub fn universe<W: Cell>(&self) -> Dbm<W> {
        Dbm::universe(&self.future[..self.dim], self.extended)
    }

    /// Whether the matrices have every clock of the atom.
    #[inline]
    pub fn keeps(&self, atom: Atom) -> bool {
        usize::from(atom.plus.max(atom.minus)) < self.dim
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

impl Compiler<'_> {
    fn process(&self, process: usize) -> ProcessCode {
        let (process, location) = (&self.model.processes[process], self.layout.locations[process]);
        let edges = process.edges.iter().map(|edge| EdgeCode {
            guard: self.guard(&edge.guard, edge.span),
            program: self.program(&edge.program),
            locals: edge.locals.len(),
            location,
            target: edge.target as u64,
        });
        let invariants = process.locations.iter().map(|location| self.invariant(&location.invariant, location.span));
        ProcessCode { edges: edges.collect(), invariants: invariants.collect() }
    }

    fn initially(&self) -> Vec<Code> {
        let (mut code, mut splits) = (Vec::new(), Vec::new());
        for (id, clock) in self.model.clocks.iter().enumerate() {
            let (slot, future) = (self.slots[id], clock.kind == ClockKind::Future);
            let op = match clock.start {
                Start::Zero if future => Op::Constrain(Atom::lower(slot, Weight::ZERO)),
                Start::Zero => Op::Reset(slot),
                Start::Undefined => Op::Constrain(Atom::undefined(slot, future)),
                Start::Anywhere if future => continue,
                // Signatures need each history clock to be defined in all of a zone or in none of it.
                Start::Anywhere => {
                    let cases = [false, true].map(|case| self.lowering.undefined(&Place::fixed(id), case, clock.span));
                    splits.push(Code::General(Box::new(General::Guard(Guard::any(cases))), clock.span));
                    continue;
                }
            };
            code.push(Code::Emit(op.at(clock.span)));
        }
        code.extend(self.guard(&self.model.initially, Span::default()));
        code.extend(splits);
        code
    }

    fn finally(&self) -> Vec<Code> {
        let mut code = self.guard(&self.model.finally, Span::default());
        for clock in self.model.events.iter().filter_map(|event| event.prophecy) {
            let nothing_owed = Op::Constrain(Atom::undefined(self.slots[clock], true));
            code.push(Code::Emit(nothing_owed.at(self.model.clocks[clock].span)));
        }
        code
    }
}
