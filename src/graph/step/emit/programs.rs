//! Runs compiled code: it changes the integers at once, and emits what it does to clocks.

use super::{Emitted, Emitter, Halt};
use crate::graph::compile::{ClockAssignment, Code, GuardMode, Host, Interpreted, Op, Operation, RunningState, System};
use crate::model::{Call, Fault, FaultKind, Place, Span, Term, Variable, Variables, limits};
use crate::zone::{Atom, Slot, ZERO};

/// A loop with a long body counts as endless sooner: once its step has run this many statements, or
/// left this many operations.
const MAX_TURNS: u64 = 64 * limits::LOOP_STEPS as u64;
const MAX_OPERATIONS: usize = 4 * limits::LOOP_STEPS as usize;

impl Emitter {
    #[inline(always)]
    pub(super) fn run(&mut self, system: &System, code: &[Code]) -> Emitted {
        for code in code {
            match code {
                Code::Require(requirement) if requirement.holds(&self.key) => {}
                Code::Require(requirement) => return Err(Halt::Disabled(requirement.span)),
                Code::Store { field, offset, .. } => field.set(&mut self.key, *offset),
                Code::Emit(operation) => self.ops.push(*operation),
                Code::Interpreted(interpreted, span) => self.interpret(system, interpreted, *span)?,
            }
        }
        Ok(())
    }

    pub(super) fn state<'a>(&'a self, system: &'a System) -> RunningState<'a> {
        RunningState { runtime: system.runtime(&self.machine), key: &self.key }
    }

    pub(super) fn slot(&self, system: &System, clock: Option<&Place>) -> Result<Slot, Box<Fault>> {
        clock.map_or(Ok(ZERO), |clock| Ok(system.slots[self.state(system).resolve(clock)?]))
    }

    fn interpret(&mut self, system: &System, interpreted: &Interpreted, span: Span) -> Emitted {
        match interpreted {
            Interpreted::Guard(guard, mode) => self.guard(system, guard, *mode, span)?,
            Interpreted::ObserverGuard(code) => self.observer_guard(system, code)?,
            Interpreted::Change(clock) => {
                let slot = self.slot(system, Some(clock))?;
                self.ops.push(if system.is_future(slot) { Op::Release(slot) } else { Op::Reset(slot) }.at(span));
            }
            Interpreted::SetClock { clock, source, offset, may_be_undefined } => {
                let state = self.state(system);
                let (clock, source) = (state.resolve(clock)?, source.as_ref().map(|it| state.resolve(it)).transpose()?);
                let (offset, may_be_undefined) = (state.value(offset)?, *may_be_undefined);
                let assignment = ClockAssignment { clock, source, offset, may_be_undefined, span };
                Effects { system, key: &mut self.key, ops: &mut self.ops }.set_clock(assignment)?;
            }
            Interpreted::Call(call) => self.call(system, call)?,
            Interpreted::Assign(variable, value) => self.assign(system, variable, value, span)?,
            Interpreted::Decide(bits) => {
                for (int, guards) in bits {
                    self.any(guards, span, |emitter, value, guard| {
                        emitter.guard(system, guard, GuardMode::default(), span)?;
                        emitter.ops.push(Op::Decide { int: *int as u32, value: value == 1 }.at(span));
                        Ok(())
                    })?;
                }
                self.decides = true;
            }
            Interpreted::Declare(cells) => self.clear_locals(system, cells),
            Interpreted::If { condition, then, otherwise } => {
                self.run(system, if self.state(system).holds(condition)? { then } else { otherwise })?;
            }
            Interpreted::While { condition, body } => {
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

    /// A check reads only the steps that happen, so a fault in its guard waits for the end of the step.
    fn observer_guard(&mut self, system: &System, code: &[Code]) -> Emitted {
        let (start, faults_before) = (self.ops.len(), self.faults.len());
        match self.run(system, code) {
            Err(halt @ Halt::Disabled(_)) if self.faults.len() == faults_before => return Err(halt),
            Err(halt) => self.record(halt),
            Ok(()) => {}
        }
        let resume = self.ops.len() as u32;
        for operation in &mut self.ops[start..] {
            if let Op::Fault(fault) = operation.op {
                operation.op = Op::DeferFault { fault, resume };
            }
        }
        Ok(())
    }

    fn call(&mut self, system: &System, call: &Call) -> Emitted {
        self.state(system).pass_arguments(call)?;
        system.runtime(&self.machine).run(call, &mut Effects { system, key: &mut self.key, ops: &mut self.ops })?;
        Ok(())
    }

    fn assign(&mut self, system: &System, variable: &Variable, value: &Term, span: Span) -> Emitted {
        let (Variable::Global(place) | Variable::Local(place)) = variable;
        let (cell, value) = (self.state(system).resolve(place)?, self.state(system).value(value)?);
        if let Variable::Local(_) = variable {
            system.runtime(&self.machine).set_locals(cell..cell + 1, value);
            return Ok(());
        }
        let (field, least) = system.layout.ints[cell];
        field.set(&mut self.key, system.model().checked_value(cell, value, span)?.abs_diff(least));
        Ok(())
    }
}

/// What a program changes.
struct Effects<'a> {
    system: &'a System,
    key: &'a mut [u64],
    ops: &'a mut Vec<Operation>,
}

impl Host for Effects<'_> {
    #[inline]
    fn key(&self) -> &[u64] {
        self.key
    }

    #[inline]
    fn key_mut(&mut self) -> &mut [u64] {
        self.key
    }

    fn set_clock(&mut self, assignment: ClockAssignment) -> Result<(), Box<Fault>> {
        let ClockAssignment { clock, source, offset, may_be_undefined, span } = assignment;
        if offset < 0 {
            return Err(FaultKind::NegativeClockOffset(offset).at(span));
        }
        let (clock, source) = (self.system.slots[clock], source.map_or(ZERO, |source| self.system.slots[source]));
        let assign = Op::Assign { clock, source, offset };
        if !may_be_undefined {
            self.ops.push(if (source, offset) == (ZERO, 0) { Op::Reset(clock) } else { assign }.at(span));
            return Ok(());
        }
        // "Equal and finite, or both undefined" is no zone, so a source that may be undefined makes two cases.
        let (start, future) = (self.ops.len() as u32, self.system.is_future(source));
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
        Ok(())
    }
}
