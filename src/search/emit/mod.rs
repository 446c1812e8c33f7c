//! The first phase of a step: runs its integer part, and leaves the operations on clocks.

mod guards;

use self::guards::Mode;
use super::code::{Code, General};
use super::exits::EdgeRef;
use super::layout::{State, set_key};
use super::op::{Op, Operation};
use super::stuck::StuckZones;
use super::system::{EdgeCode, System};
use crate::model::{ClockId, Event, Fault, FaultKind, Place, Span, Term, Urgency, Variable, Variables, limits};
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
    #[inline(never)]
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
    #[inline(never)]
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
        set_key(&mut self.key, key);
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
        // With their number known, the loops over the edges go away.
        match edges {
            [lone] => self.fire_all(system, edges, std::iter::once(code(lone))),
            [first, second] => self.fire_all(system, edges, [code(first), code(second)].iter().copied()),
            _ => self.fire_all(system, edges, edges.iter().map(code)),
        }
    }

    #[inline(never)]
    fn fire_all<'a>(
        &mut self,
        system: &System,
        edges: &[EdgeRef],
        codes: impl Iterator<Item = &'a EdgeCode> + Clone,
    ) -> Emitted {
        if system.has_event_clocks {
            self.keep_prophecies(system, edges);
        }
        for code in codes.clone() {
            self.run(system, &code.guard)?;
        }
        for code in codes.clone() {
            self.turns_left = limits::LOOP_STEPS;
            if code.locals > 0 {
                self.clear_locals(code.locals);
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
    fn clear_locals(&mut self, count: usize) {
        self.locals.clear();
        self.locals.resize(count, 0);
        self.turns += count as u64 / 8;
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
}
