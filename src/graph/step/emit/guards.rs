//! Guards that were not decided ahead of the search: their integer parts are evaluated, and the rest emitted.

use super::{Emitted, Emitter, Halt};
use crate::graph::compile::{GuardMode, OnFault, Op, System};
use crate::model::{Alternative, Difference, Guard, Span, Time, Variables};
use crate::zone::{Atom, Weight, ZERO};

impl Emitter {
    pub(super) fn guard(&mut self, system: &System, guard: &Guard, mode: GuardMode, span: Span) -> Emitted {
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
                    Time::Clock(_) | Time::Integer(_) | Time::Infinity | Time::Negate(_) | Time::Add(..) => {}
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
                    emitter.guard(system, earlier, mode.for_negation(), span)?;
                }
                emitter.guard(system, guard, mode, span)
            }),
        };
        let Err(Halt::Fault(_)) = emitted else { return emitted };
        match mode.on_fault {
            OnFault::False => Err(Halt::Disabled(span)),
            // `Evaluate` heads a conjunction with the atoms of its test. The fault goes up, to make all of that true.
            OnFault::True if !matches!(guard, Guard::Evaluate(_)) => Ok(()),
            OnFault::True | OnFault::Raise => emitted,
        }
    }

    fn atom(&mut self, system: &System, difference: &Difference, mode: GuardMode) -> Emitted {
        let (plus, minus) =
            (self.slot(system, difference.plus.as_ref())?, self.slot(system, difference.minus.as_ref())?);
        let weight = difference.limit.weight(|term| self.state(system).value(term))?;
        if plus != minus {
            self.ops.push(mode.constraint(Atom { plus, minus, weight }).at(difference.span));
        } else if weight < Weight::ZERO {
            return Err(Halt::Disabled(difference.span));
        } else if plus != ZERO {
            // `x − x` is 0 only where `x` is defined.
            self.ops.push(Op::Constrain(Atom::defined(plus, system.is_future(plus))).at(difference.span));
        }
        Ok(())
    }

    /// Emits the alternatives that the integers leave open, up to the first that they make true.
    pub(super) fn any<T>(
        &mut self,
        items: &[T],
        span: Span,
        mut emit: impl FnMut(&mut Self, usize, &T) -> Emitted,
    ) -> Emitted {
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
