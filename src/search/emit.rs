//! The first phase of a step: runs its integer part, and leaves the operations on clocks.

use super::code::{Code, General, constraint};
use super::layout::{State, copy_key};
use super::moves::EdgeRef;
use super::op::{Op, Operation};
use super::stuck::StuckZones;
use super::system::System;
use crate::model::{
    Alternative, ClockId, Difference, Event, Fault, FaultKind, Guard, Place, Span, Term, Time, Urgency, Variable,
    Variables, limits,
};
use crate::zone::{Atom, Slot, Weight, ZERO};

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

/// A loop with a long body counts as endless sooner: once its step has run this many statements, or
/// left this many operations.
const MAX_TURNS: u64 = 64 * limits::LOOP_STEPS as u64;
const MAX_OPERATIONS: usize = 4 * limits::LOOP_STEPS as usize;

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

/// How the atoms of a guard are emitted.
#[derive(Clone, Copy, Default)]
struct Mode {
    invariant: bool,
    /// A fault counts as false.
    quiet: bool,
}

/// Each method that returns a `Result` fills `key`, `ops` and `faults`, or gives the text at which the
/// integers alone rule the step out.
#[derive(Debug, Default)]
pub struct Emitter {
    /// The discrete state after the step.
    pub key: Vec<u64>,
    pub ops: Vec<Operation>,
    pub faults: Vec<Fault>,
    /// About how many statements in loops and parts of guards the step ran, for those who ration their work.
    pub turns: u64,
    turns_left: u32,
    /// Some step has had an [`Op::Decide`].
    decides: bool,
    locals: Vec<i64>,
    /// What `deadlock` and `timelock` mean in the zone whose target is emitted.
    pub(super) stuck: Option<StuckZones>,
}

impl Emitter {
    /// The start in the combination of initial locations with this number, from the universe.
    pub fn initial(&mut self, system: &System, mut combination: usize) -> Result<(), Span> {
        self.begin(&system.layout.initial);
        for (process, field) in system.model().processes.iter().zip(&system.layout.locations) {
            let initial = || process.locations.iter().enumerate().filter(|(_, location)| location.initial);
            let count = initial().count();
            let (location, _) = initial().nth(combination % count).expect("the remainder is below the count");
            field.set(&mut self.key, location as u64);
            combination /= count;
        }
        let emitted = self.run(system, &system.initially).and_then(|()| self.arrive(system));
        self.finish(emitted)
    }

    /// One move, up to and including the time that passes after it.
    #[inline]
    pub fn step(&mut self, system: &System, key: &[u64], edges: &[EdgeRef]) -> Result<(), Span> {
        self.begin(key);
        let emitted = self.fire(system, edges).and_then(|()| self.arrive(system));
        self.finish(emitted)
    }

    /// One move, without the invariants and the time that come after it.
    #[inline]
    pub(super) fn bare_step(&mut self, system: &System, key: &[u64], edges: &[EdgeRef]) -> Result<(), Span> {
        self.begin(key);
        let emitted = self.fire(system, edges);
        self.finish(emitted)
    }

    /// The invariants of a state and the time that passes in it.
    pub fn dwell(&mut self, system: &System, key: &[u64]) -> Result<(), Span> {
        self.begin(key);
        let emitted = self.arrive(system);
        self.finish(emitted)
    }

    /// Completes `key` for the way through the operations that has this trail.
    #[inline]
    pub(super) fn settle(&mut self, system: &System, trail: &[u32]) {
        for &index in if self.decides { trail } else { &[] } {
            if let Op::Decide { int, value } = self.ops[index as usize].op {
                system.layout.ints[int as usize].0.set(&mut self.key, value.into());
            }
        }
    }

    /// The target, and after it the final guard if `ending`.
    pub fn target(&mut self, system: &System, key: &[u64], ending: bool) -> Result<(), Span> {
        self.begin(key);
        let mut emitted = self.run(system, &system.target);
        if ending {
            emitted = emitted.and_then(|()| self.run(system, &system.finally));
        }
        self.finish(emitted)
    }

    #[inline]
    fn begin(&mut self, key: &[u64]) {
        self.key.resize(key.len(), 0);
        copy_key(&mut self.key, key);
        self.ops.clear();
        self.faults.clear();
        self.turns = 0;
    }

    /// A fault counts only if the clocks get that far, so the operations before it must still be tried.
    #[inline]
    fn finish(&mut self, emitted: Emitted) -> Result<(), Span> {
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

    #[inline]
    fn fire(&mut self, system: &System, edges: &[EdgeRef]) -> Emitted {
        let code = |edge: &EdgeRef| &system.processes[edge.process as usize].edges[edge.edge as usize];
        let ticks = edges.iter().any(|edge| code(edge).ticks);
        if ticks {
            for (clock, span) in event_clocks(system, edges, |event| event.prophecy) {
                self.ops
                    .extend([Op::Constrain(Atom::lower(clock, Weight::ZERO)).at(span), Op::Release(clock).at(span)]);
            }
        }
        for edge in edges {
            self.run(system, &code(edge).guard)?;
        }
        for code in edges.iter().map(code) {
            self.turns_left = limits::LOOP_STEPS;
            if code.locals > 0 {
                self.locals.clear();
                self.locals.resize(code.locals, 0);
                self.turns += code.locals as u64 / 8;
            }
            self.run(system, &code.program)?;
        }
        if ticks {
            self.ops.extend(
                event_clocks(system, edges, |event| event.recording).map(|(clock, span)| Op::Reset(clock).at(span)),
            );
        }
        for edge in edges {
            system.layout.locations[edge.process as usize].set(&mut self.key, code(edge).target);
        }
        Ok(())
    }

    #[inline]
    fn arrive(&mut self, system: &System) -> Emitted {
        let mut urgent = false;
        for &process in &system.restricting {
            let location = system.layout.state(&self.key).location(process);
            urgent |= system.model().processes[process].locations[location].urgency != Urgency::None;
            self.run(system, &system.processes[process].invariants[location])?;
        }
        if !urgent {
            self.ops.push(Op::Elapse.at(Span::default()));
        }
        Ok(())
    }

    #[inline(always)]
    fn run(&mut self, system: &System, code: &[Code]) -> Emitted {
        for code in code {
            match code {
                Code::Require(requirement) if requirement.holds(&self.key) => {}
                Code::Require(requirement) => return Err(Halt::Disabled(requirement.span)),
                Code::Store { field, offset, .. } => field.set(&mut self.key, *offset),
                Code::Emit(operation) => self.ops.push(*operation),
                Code::General(general, span) => self.general(system, general, *span)?,
            }
        }
        Ok(())
    }

    fn state<'a>(&'a self, system: &'a System) -> State<'a> {
        State { layout: &system.layout, key: &self.key, locals: &self.locals }
    }

    fn slot(&self, system: &System, clock: Option<&Place>) -> Result<Slot, Box<Fault>> {
        clock.map_or(Ok(ZERO), |clock| Ok(system.slots[self.state(system).resolve(clock)?]))
    }

    fn general(&mut self, system: &System, general: &General, span: Span) -> Emitted {
        match general {
            General::Guard(guard) => self.guard(system, guard, Mode::default(), span)?,
            General::Invariant(guard, quiet) => {
                self.guard(system, guard, Mode { invariant: true, quiet: *quiet }, span)?
            }
            General::Change(clock) => {
                let slot = self.slot(system, Some(clock))?;
                self.ops.push(if system.is_future(slot) { Op::Release(slot) } else { Op::Reset(slot) }.at(span));
            }
            General::SetClock { clock, source, offset, may_be_undefined } => {
                let (clock, source) = (self.slot(system, Some(clock))?, self.slot(system, source.as_ref())?);
                let offset = self.state(system).value(offset)?;
                if offset < 0 {
                    return Err(FaultKind::NegativeClockOffset(offset).at(span).into());
                }
                self.set_clock(
                    Op::Assign { clock, source, offset },
                    may_be_undefined.then(|| system.is_future(source)),
                    span,
                );
            }
            General::Assign(variable, value) => self.assign(system, variable, value, span)?,
            General::Decide(bits) => {
                for (int, guards) in bits {
                    self.any(guards, span, |emitter, value, guard| {
                        emitter.guard(system, guard, Mode::default(), span)?;
                        emitter.ops.push(Op::Decide { int: *int as u32, value: value == 1 }.at(span));
                        Ok(())
                    })?;
                }
                self.decides = true;
            }
            General::Declare(cells) => {
                self.turns += cells.len() as u64 / 8;
                self.locals[cells.clone()].fill(0);
            }
            General::If { condition, then, otherwise } => {
                self.run(system, if self.state(system).holds(condition)? { then } else { otherwise })?;
            }
            General::While { condition, body } => {
                while self.state(system).holds(condition)? {
                    if self.turns_left == 0 || self.turns > MAX_TURNS || self.ops.len() > MAX_OPERATIONS {
                        return Err(FaultKind::EndlessLoop.at(span).into());
                    }
                    self.turns_left -= 1;
                    self.turns += 1 + body.len() as u64;
                    self.run(system, body)?;
                }
            }
        }
        Ok(())
    }

    /// "Equal and finite, or both undefined" is no zone, so a source that may be undefined makes two cases.
    fn set_clock(&mut self, assign: Op, split_on_future: Option<bool>, span: Span) {
        let (Op::Assign { clock, source, .. }, Some(future)) = (assign, split_on_future) else {
            return self.ops.push(assign.at(span));
        };
        let start = self.ops.len() as u32;
        let cases = [
            Op::Choice { next: Some(start + 4) },
            Op::Constrain(Atom::defined(source, future)),
            assign,
            Op::Jump(start + 8),
            Op::Choice { next: None },
            Op::Constrain(Atom::undefined(source, future)),
            Op::Undefine(clock),
            Op::Jump(start + 8),
        ];
        self.ops.extend(cases.map(|op| op.at(span)));
    }

    fn assign(&mut self, system: &System, variable: &Variable, value: &Term, span: Span) -> Emitted {
        let (Variable::Global(place) | Variable::Local(place)) = variable;
        let (cell, value) = (self.state(system).resolve(place)?, self.state(system).value(value)?);
        if let Variable::Local(_) = variable {
            self.locals[cell] = value;
            return Ok(());
        }
        let (field, least) = system.layout.ints[cell];
        field.set(&mut self.key, system.model().checked_value(cell, value, span)?.abs_diff(least));
        Ok(())
    }

    fn guard(&mut self, system: &System, guard: &Guard, mode: Mode, span: Span) -> Emitted {
        self.turns += 1;
        let emitted = match guard {
            Guard::Discrete(condition) => match self.state(system).holds(condition) {
                Ok(true) => Ok(()),
                Ok(false) => Err(Halt::Disabled(span)),
                Err(fault) => Err(fault.into()),
            },
            Guard::Atom(difference) => self.atom(system, difference, mode),
            Guard::Evaluate(test) => {
                let (state, mut evaluated) = (self.state(system), Ok(()));
                test.for_each_summand(&mut |summand, _| match summand {
                    Time::Clock(place) if evaluated.is_ok() => evaluated = state.resolve(place).map(drop),
                    Time::Integer(term) if evaluated.is_ok() => evaluated = state.value(term).map(drop),
                    _ => {}
                });
                evaluated.map_err(Halt::Fault)
            }
            Guard::Stuck(stuck, wanted) => {
                let zones = self.stuck.take().expect("the zones are found before the target is emitted");
                let emitted = self.any(zones.union(*stuck, *wanted), span, |emitter, _, atoms| {
                    emitter.ops.extend(atoms.iter().map(|&atom| Op::Constrain(atom).at(span)));
                    Ok(())
                });
                self.stuck = Some(zones);
                emitted
            }
            Guard::All(parts) => parts.iter().try_for_each(|part| self.guard(system, part, mode, span)),
            Guard::Any(alternatives) => self.any(alternatives, span, |emitter, index, Alternative { guard, .. }| {
                // Alternatives that exclude each other come first, so this stops at once where none does.
                for earlier in alternatives[..index].iter().map_while(|earlier| earlier.otherwise.as_ref()) {
                    emitter.guard(system, earlier, Mode { quiet: true, ..mode }, span)?;
                }
                emitter.guard(system, guard, mode, span)
            }),
        };
        match emitted {
            Err(Halt::Fault(_)) if mode.quiet => Err(Halt::Disabled(span)),
            other => other,
        }
    }

    fn atom(&mut self, system: &System, difference: &Difference, mode: Mode) -> Emitted {
        let (plus, minus) =
            (self.slot(system, difference.plus.as_ref())?, self.slot(system, difference.minus.as_ref())?);
        let weight = difference.limit.weight(|term| self.state(system).value(term))?;
        if plus != minus {
            self.ops.push(constraint(Atom { plus, minus, weight }, mode.invariant).at(difference.span));
        } else if weight < Weight::ZERO {
            return Err(Halt::Disabled(difference.span));
        } else if plus != ZERO {
            // `x − x` is 0 only where `x` is defined.
            self.ops.push(Op::Constrain(Atom::defined(plus, system.is_future(plus))).at(difference.span));
        }
        Ok(())
    }

    /// Emits the alternatives that the integers leave open, up to the first that they make true.
    fn any<T>(&mut self, items: &[T], span: Span, mut emit: impl FnMut(&mut Self, usize, &T) -> Emitted) -> Emitted {
        let (start, faults_before) = (self.ops.len(), self.faults.len());
        let mut previous: Option<usize> = None;
        for (index, item) in items.iter().enumerate() {
            let (choice, faults) = (self.ops.len(), self.faults.len());
            self.ops.push(Op::Choice { next: None }.at(span));
            let emitted = emit(self, index, item);
            let unconditional = self.ops.len() == choice + 1;
            match emitted {
                Ok(()) if unconditional && self.faults.len() == faults_before => {
                    self.ops.truncate(start);
                    return Ok(());
                }
                Ok(()) => {}
                Err(Halt::Disabled(_)) if self.faults.len() == faults => {
                    self.ops.truncate(choice);
                    continue;
                }
                Err(halt) => self.record(halt),
            }
            self.ops.push(Op::Jump(u32::MAX).at(span));
            if let Some(previous) = previous.replace(choice) {
                self.ops[previous].op = Op::Choice { next: Some(choice as u32) };
            }
            if unconditional {
                break;
            }
        }
        let end = self.ops.len() as u32;
        let open = self.ops[start..].iter_mut().filter(|operation| operation.op == Op::Jump(u32::MAX));
        open.for_each(|operation| operation.op = Op::Jump(end));
        if previous.is_some() { Ok(()) } else { Err(Halt::Disabled(span)) }
    }
}
