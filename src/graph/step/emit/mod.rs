//! The first phase of a step: runs its integer part, and leaves the operations on clocks.

mod blockers;
mod guards;
mod programs;

use std::ops::Range;

pub use self::blockers::Blocker;
use super::stuck_parts::StuckParts;
use crate::graph::compile::{Code, EdgeCode, EdgeRef, Machine, Op, Operation, System, set_key};
use crate::model::{ClockId, Event, Fault, ProcessId, Span, Variables, limits};
use crate::zone::{Atom, Slot, Weight};

/// How many instructions of a function take the time of one statement that is evaluated as a tree.
const INSTRUCTIONS_PER_TURN: u64 = 4;

/// What follows the edges of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterMove {
    /// Nothing: the caller applies the invariants and the delay.
    Nothing,
    Invariants,
    InvariantsAndDelay,
}

/// Whether a state meets the target only where a run may end in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinalGuard {
    Tested,
    Ignored,
}

/// Why emitting ends early.
enum Halt {
    /// The integers rule it out, at this text.
    Disabled(Span),
    Fault(Box<Fault>),
}

impl From<Box<Fault>> for Halt {
    fn from(fault: Box<Fault>) -> Halt {
        Halt::Fault(fault)
    }
}

type Emitted = Result<(), Halt>;

/// One of the clocks of each event of a move. They tick once, however many edges carry the event.
fn event_clocks<'a>(
    system: &'a System,
    edges: &'a [EdgeRef],
    pick: fn(&Event) -> Option<ClockId>,
) -> impl Iterator<Item = (Slot, Span)> + 'a {
    let clock = move |edge: &EdgeRef| pick(&system.model().events[edge.get(system.model()).port?.event]);
    edges.iter().enumerate().filter_map(move |(index, edge)| {
        let own = clock(edge).filter(|&own| edges[..index].iter().all(|earlier| clock(earlier) != Some(own)))?;
        Some((system.slots[own], edge.get(system.model()).span))
    })
}

/// Each method that returns a `Result` fills `key`, `ops` and `faults`, or gives the text at which the
/// integers alone rule the step out.
#[derive(Debug, Default)]
pub struct Emitter {
    /// The discrete state after the step.
    pub key: Vec<u64>,
    pub ops: Vec<Operation>,
    pub faults: Vec<Fault>,
    /// About how many statements in loops, instructions of functions and parts of guards the step ran, which measures its work.
    pub turns: u64,
    turns_left: u32,
    /// Some step has had an [`Op::Decide`].
    decides: bool,
    pub machine: Machine,
    /// What `deadlock` and `timelock` mean in the zone whose target is emitted.
    pub stuck: Option<StuckParts>,
}

impl Emitter {
    /// The start in the combination of initial locations with this number, from the universe.
    #[inline(never)]
    pub fn initial(&mut self, system: &System, mut combination: usize, after: AfterMove) -> Result<(), Span> {
        self.begin(&system.layout.initial);
        for (process, field) in system.model().processes.iter().zip(&system.layout.locations) {
            let initial = || process.locations.iter().enumerate().filter(|(_, location)| location.initial);
            let count = initial().count();
            let (location, _) = initial().nth(combination % count).expect("the remainder is below the count");
            field.set(&mut self.key, location as u64);
            combination /= count;
        }
        let emitted = self.run(system, &system.initially).and_then(|()| self.arrive(system, after));
        self.finish(emitted)
    }

    #[inline]
    pub fn step(
        &mut self,
        system: &System,
        key: &[u64],
        edges: &[EdgeRef],
        blockers: &[Blocker],
        after: AfterMove,
    ) -> Result<(), Span> {
        self.begin(key);
        let mut emitted = match &system.departures {
            None => self.fire(system, edges, blockers),
            Some((location, tests)) => self.depart(system, &tests[location.get(key) as usize], edges, blockers),
        };
        if after != AfterMove::Nothing {
            emitted = emitted.and_then(|()| self.arrive(system, after));
        }
        self.finish(emitted)
    }

    /// A move with the invariants after it, as if there were no observer and no priorities. It may have no edges.
    pub fn unobserved_step(&mut self, system: &System, key: &[u64], edges: &[EdgeRef]) -> Result<(), Span> {
        self.begin(key);
        let fired = if edges.is_empty() { Ok(()) } else { self.fire(system, edges, &[]) };
        let mut own = system.with_invariants.iter().filter(|&&process| Some(process) != system.model().observer());
        let emitted = fired.and_then(|()| own.try_for_each(|&process| self.invariant(system, process)));
        self.finish(emitted)
    }

    /// The truth of an edge's leading guard, unless it depends on clocks. One that is sure to fault counts as true.
    pub fn truth_of_guard(&mut self, system: &System, key: &[u64], edge: EdgeRef) -> Option<bool> {
        self.begin(key);
        let emitted = self.run(system, &system.edge(edge).guard);
        match (self.finish(emitted), &self.ops[..]) {
            (Err(_), _) => Some(false),
            (Ok(()), [] | [Operation { op: Op::Fault(_), .. }]) => Some(true),
            (Ok(()), _) => None,
        }
    }

    /// A step that changes nothing.
    pub fn stay(&mut self, key: &[u64]) {
        self.begin(key);
    }

    /// The invariants of a state and the time that passes in it.
    pub fn invariants_and_delay(&mut self, system: &System, key: &[u64]) -> Result<(), Span> {
        self.begin(key);
        let emitted = self.arrive(system, AfterMove::InvariantsAndDelay);
        self.finish(emitted)
    }

    pub fn target(&mut self, system: &System, key: &[u64], final_guard: FinalGuard) -> Result<(), Span> {
        self.begin(key);
        let mut emitted = self.run(system, &system.target);
        if final_guard == FinalGuard::Tested {
            emitted = emitted.and_then(|()| self.run(system, &system.finally));
        }
        self.finish(emitted)
    }

    /// Completes `key` with the integers that depend on the branch, which has this trail.
    #[inline]
    pub fn apply_integers(&mut self, system: &System, trail: &[u32]) {
        for &index in if self.decides { trail } else { &[] } {
            if let Op::Decide { int, value } = self.ops[index as usize].op {
                system.layout.ints[int as usize].0.set(&mut self.key, value.into());
            }
        }
    }

    /// Counts time in units `factor` times smaller.
    #[cold]
    pub fn rescale(&mut self, factor: i64) {
        self.ops.iter_mut().for_each(|operation| operation.op = operation.op.scaled(factor));
    }

    #[inline]
    fn begin(&mut self, key: &[u64]) {
        set_key(&mut self.key, key);
        self.ops.clear();
        self.faults.clear();
        self.turns = 0;
    }

    /// A fault counts only if the clocks get that far, so the operations before it must still be tried.
    #[inline]
    fn finish(&mut self, emitted: Emitted) -> Result<(), Span> {
        self.turns += self.machine.take_work() / INSTRUCTIONS_PER_TURN;
        match emitted {
            Ok(()) => {}
            Err(Halt::Disabled(span)) if self.faults.is_empty() => return Err(span),
            Err(halt) => self.record(halt),
        }
        Ok(())
    }

    #[cold]
    fn record(&mut self, halt: Halt) {
        self.ops.push(match halt {
            Halt::Disabled(span) => Op::Blocked.at(span),
            Halt::Fault(fault) => {
                let operation = Op::Fault(self.faults.len() as u32).at(fault.span);
                self.faults.push(*fault);
                operation
            }
        });
    }

    #[inline(never)]
    fn depart(&mut self, system: &System, test: &[Code], edges: &[EdgeRef], blockers: &[Blocker]) -> Emitted {
        self.run(system, test)?;
        self.fire(system, edges, blockers)
    }

    #[inline]
    fn fire(&mut self, system: &System, edges: &[EdgeRef], blockers: &[Blocker]) -> Emitted {
        let code = |edge: &EdgeRef| system.edge(*edge);
        // With their number known, the loops over the edges go away.
        match edges {
            [lone] => self.fire_all(system, edges, blockers, std::iter::once(code(lone))),
            [first, second] => self.fire_all(system, edges, blockers, [code(first), code(second)].iter().copied()),
            _ => self.fire_all(system, edges, blockers, edges.iter().map(code)),
        }
    }

    #[inline(never)]
    fn fire_all<'a>(
        &mut self,
        system: &System,
        edges: &[EdgeRef],
        blockers: &[Blocker],
        codes: impl Iterator<Item = &'a EdgeCode> + Clone,
    ) -> Emitted {
        if system.has_event_clocks {
            self.keep_prophecies(system, edges);
        }
        for code in codes.clone() {
            self.run(system, &code.guard)?;
        }
        if system.has_exclusions {
            self.exclude(system, edges, blockers)?;
        }
        for code in codes.clone() {
            self.turns_left = limits::LOOP_STEPS;
            if !code.locals.is_empty() {
                self.clear_locals(system, &code.locals);
            }
            self.run(system, &code.program)?;
        }
        if system.has_event_clocks {
            self.record_events(system, edges);
        }
        for code in codes {
            code.location.set(&mut self.key, code.target);
        }
        Ok(())
    }

    #[inline(never)]
    fn clear_locals(&mut self, system: &System, cells: &Range<usize>) {
        system.runtime(&self.machine).set_locals(cells.clone(), 0);
        self.turns += cells.len() as u64 / 8;
    }

    #[inline(never)]
    fn keep_prophecies(&mut self, system: &System, edges: &[EdgeRef]) {
        for (clock, span) in event_clocks(system, edges, |event| event.prophecy) {
            self.ops.extend([Op::Constrain(Atom::lower(clock, Weight::ZERO)).at(span), Op::Release(clock).at(span)]);
        }
    }

    #[inline(never)]
    fn record_events(&mut self, system: &System, edges: &[EdgeRef]) {
        let clocks = event_clocks(system, edges, |event| event.recording);
        self.ops.extend(clocks.map(|(clock, span)| Op::Reset(clock).at(span)));
    }

    #[inline(always)]
    fn invariant(&mut self, system: &System, process: ProcessId) -> Emitted {
        let location = system.layout.state(&self.key).location(process);
        self.run(system, &system.processes[process].invariants[location])
    }

    #[inline(never)]
    fn arrive(&mut self, system: &System, after: AfterMove) -> Emitted {
        for &process in &system.with_invariants {
            self.invariant(system, process)?;
        }
        if after == AfterMove::InvariantsAndDelay && system.urgency_on(&self.key, &self.machine).is_none() {
            self.ops.push(Op::Elapse.at(Span::default()));
        }
        Ok(())
    }
}
