//! Evaluation of integer terms and discrete conditions.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use hashbrown::HashMap;

use super::{
    Action, Call, Condition, Fault, FaultKind, LocationId, Operator, Place, ProcessId, Statement, Term, Variable,
    limits,
};
use crate::small_module::assume_full;

impl Operator {
    /// Division truncates, as in C.
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Result<i64, FaultKind> {
        let value = match self {
            Operator::Divide | Operator::Remainder if right == 0 => return Err(FaultKind::DivisionByZero),
            Operator::Power | Operator::ShiftLeft | Operator::ShiftRight if right < 0 => {
                return Err(FaultKind::NegativeExponent(right));
            }
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right),
            Operator::Remainder => left.checked_rem(right),
            // Only the powers of 0, 1 and −1 fit with a larger exponent, and they depend on its parity alone.
            Operator::Power => left.checked_pow(right.min(64 + right % 2) as u32),
            Operator::ShiftLeft => left.checked_mul(1 << right.min(62)),
            Operator::ShiftRight => Some(left >> right.min(63)),
            Operator::BitAnd => Some(left & right),
            Operator::BitOr => Some(left | right),
            Operator::BitXor => Some(left ^ right),
            Operator::Min => Some(left.min(right)),
            Operator::Max => Some(left.max(right)),
        };
        match value {
            Some(value) if (-limits::CONSTANT..=limits::CONSTANT).contains(&value) => Ok(value),
            _ => Err(FaultKind::TooLarge),
        }
    }
}

/// A discrete state, and the locals of the program that is running.
pub trait Variables: Sized {
    fn int(&self, int: usize) -> i64;
    /// 0 where no program runs.
    fn local(&self, local: usize) -> i64;
    fn location(&self, process: ProcessId) -> LocationId;

    #[inline]
    fn resolve(&self, place: &Place) -> Result<usize, Box<Fault>> {
        let Some(index) = &place.index else { return Ok(place.first) };
        Ok(place.first + index.offset(self.value(&index.term)?)?)
    }

    /// The value of a call in a term.
    fn call(&self, call: &Call) -> Result<i64, Box<Fault>> {
        self.call_within(call, &Cell::new(limits::CALL_STEPS))
    }

    /// Like [`Variables::call`], but its operations count against `steps_left`.
    fn call_within(&self, call: &Call, steps_left: &Cell<u64>) -> Result<i64, Box<Fault>> {
        assume_full();
        let caller = Caller { int: &|id| self.int(id), local: &|id| self.local(id), location: &|id| self.location(id) };
        Interpreter { caller, outermost: call, locals: RefCell::default(), steps_left }.call(call)
    }

    fn value(&self, term: &Term) -> Result<i64, Box<Fault>> {
        Ok(match term {
            Term::Constant(value) => *value,
            Term::Read(Variable::Global(place)) => self.int(self.resolve(place)?),
            Term::Read(Variable::Local(place)) => self.local(self.resolve(place)?),
            Term::Negate(inner) => -self.value(inner)?,
            Term::Binary { operator, left, right, span } => {
                operator.apply(self.value(left)?, self.value(right)?).map_err(|kind| kind.at(*span))?
            }
            Term::If { condition, then, otherwise } => {
                self.value(if self.holds(condition)? { then } else { otherwise })?
            }
            Term::Checked(checked) => checked.check(self.value(&checked.term)?)?,
            Term::Call(call) => self.call(call)?,
        })
    }

    /// The truth of a discrete condition.
    fn holds(&self, condition: &Condition) -> Result<bool, Box<Fault>> {
        self.holds_with(condition, &mut |_| unreachable!("a discrete condition reads no clock"))
    }

    /// The truth of any condition, where `timed` decides the leaves that depend on clocks.
    fn holds_with(
        &self,
        condition: &Condition,
        timed: &mut dyn FnMut(&Condition) -> Result<bool, Box<Fault>>,
    ) -> Result<bool, Box<Fault>> {
        Ok(match condition {
            Condition::Constant(value) => *value,
            Condition::Compare(comparison, left, right) => comparison.holds(self.value(left)?, self.value(right)?),
            Condition::At(process, location) => self.location(*process) == *location,
            Condition::Clocks(_) | Condition::Stuck(..) => timed(condition)?,
            Condition::Not(inner) => !self.holds_with(inner, timed)?,
            Condition::All(parts) | Condition::Any(parts) => {
                let decisive = matches!(condition, Condition::Any(_));
                for part in parts {
                    if self.holds_with(part, timed)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
        })
    }
}

/// What a call in a term can read. It is not generic, so that the interpreter is compiled once.
struct Caller<'a> {
    int: &'a dyn Fn(usize) -> i64,
    local: &'a dyn Fn(usize) -> i64,
    location: &'a dyn Fn(ProcessId) -> LocationId,
}

/// Runs a call in a term as it was written. The search runs compiled functions instead.
struct Interpreter<'a> {
    caller: Caller<'a>,
    outermost: &'a Call,
    /// The locals that the call has set.
    locals: RefCell<HashMap<usize, i64>>,
    steps_left: &'a Cell<u64>,
}

impl Variables for Interpreter<'_> {
    fn int(&self, int: usize) -> i64 {
        (self.caller.int)(int)
    }

    fn local(&self, local: usize) -> i64 {
        self.locals.borrow().get(&local).copied().unwrap_or_else(|| (self.caller.local)(local))
    }

    fn location(&self, process: ProcessId) -> LocationId {
        (self.caller.location)(process)
    }

    fn call(&self, Call { function, arguments, .. }: &Call) -> Result<i64, Box<Fault>> {
        self.spend(1 + arguments.len())?;
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Result<Vec<_>, _>>()?;
        self.locals.borrow_mut().extend(function.parameters.iter().copied().zip(values));
        _ = self.run(&function.body)?;
        Ok(function.result.map_or(0, |result| self.local(result)))
    }
}

impl Interpreter<'_> {
    fn spend(&self, steps: usize) -> Result<(), Box<Fault>> {
        let Call { function, span, .. } = self.outermost;
        let left = self.steps_left.get().checked_sub(steps as u64);
        self.steps_left.set(left.ok_or_else(|| FaultKind::EndlessCall(function.name.clone()).at(*span))?);
        Ok(())
    }

    /// Breaks at a `return`.
    fn run(&self, body: &[Statement]) -> Result<ControlFlow<()>, Box<Fault>> {
        self.spend(1 + body.len())?;
        for statement in body {
            match &statement.action {
                Action::Assign(Variable::Local(place), value) => {
                    let (cell, value) = (self.resolve(place)?, self.value(value)?);
                    self.locals.borrow_mut().insert(cell, value);
                }
                Action::Declare(cells) => {
                    self.spend(cells.len())?;
                    self.locals.borrow_mut().extend(cells.clone().map(|cell| (cell, 0)));
                }
                Action::If { condition, then, otherwise } => {
                    if self.run(if self.holds(condition)? { then } else { otherwise })?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                Action::While { condition, body } => {
                    while self.holds(condition)? {
                        if self.run(body)?.is_break() {
                            return Ok(ControlFlow::Break(()));
                        }
                    }
                }
                Action::Call(call) => _ = self.call(call)?,
                Action::Return => return Ok(ControlFlow::Break(())),
                Action::Assign(Variable::Global(_), _)
                | Action::Guard(_)
                | Action::Change(_)
                | Action::SetClock { .. }
                | Action::Timer(..)
                | Action::Decide(_) => unreachable!("a call in a term changes only locals"),
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
