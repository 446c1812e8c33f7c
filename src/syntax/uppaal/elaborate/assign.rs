//! Assignments to integers, clocks, and whole arrays and structs.

use super::reference::{Reference, Store};
use super::types::{Range, Spelling, Type};
use super::value::{Value, is_nonzero, number_of};
use super::{Context, Elaborator, Expanded};
use crate::model::{Action, CheckedAs, Local, Operator, Span, Term, Time, Variable};
use crate::syntax::uppaal::tree::{Expression, Form};

impl<'t> Elaborator<'t> {
    /// The value is [`Value::Nothing`] unless it `is_used`.
    pub(super) fn assignment(
        &mut self,
        operator: Option<Operator>,
        [left, right]: &'t [Expression<'t>; 2],
        span: Span,
        is_used: bool,
    ) -> Expanded<Value> {
        if operator.is_none() && self.front.context != Context::Program {
            let between = Span { start: left.span.end, end: right.span.start };
            let message = "`=` assigns, which only an update or a function may do: compare with `==`";
            return Err(self.correct(between, " == ", message));
        }
        let mut target = self.target(left, span)?;
        if let (Type::Clock, None, Form::Conditional(_), false) = (target.of(), operator, &right.form, is_used) {
            self.pin(&mut target, left.span)?;
            let Value::Stored(clock) = target else { unreachable!("a target is a variable") };
            return self.set_clock_by_cases(&clock, right, span).map(|()| Value::Nothing);
        }
        let mark = self.front.program.len();
        let source = if target.of().is_compound() { self.value(right)? } else { self.loaded(right)? };
        self.hold(&mut target, mark, left.span)?;
        if is_used || target.of().is_compound() {
            self.pin(&mut target, left.span)?;
        }
        let Value::Stored(target) = target else { unreachable!("a target is a variable") };
        // In `x = y = 0` the clock `x` is reset, and is no copy of `y`.
        let start = match (&target.of, &source) {
            (Type::Clock, Value::Integer(start @ Term::Constant(_))) => Some(Value::Integer(start.clone())),
            _ => None,
        };
        self.assign(target.clone(), operator, source, right.span, span)?;
        Ok(if is_used {
            start.unwrap_or(Value::Stored(Reference { constant: true, ..target }))
        } else {
            Value::Nothing
        })
    }

    /// `n++` or `n--`, whose value is the old one.
    pub(super) fn postfix(
        &mut self,
        operator: Operator,
        operand: &'t Expression<'t>,
        span: Span,
        is_used: bool,
    ) -> Expanded<Value> {
        let mut target = self.target(operand, span)?;
        if is_used {
            self.pin(&mut target, span)?;
        }
        let Value::Stored(target) = target else { unreachable!("a target is a variable") };
        let mut old = Value::Nothing;
        if is_used {
            old = Value::Integer(self.integer(Value::Stored(target.clone()), operand.span)?);
            self.pin(&mut old, span)?;
        }
        self.assign(target, Some(operator), Value::Integer(Term::Constant(1)), span, span).map(|()| old)
    }

    fn target(&mut self, expression: &'t Expression<'t>, span: Span) -> Expanded<Value> {
        self.may_change(span)?;
        let what = match self.value(expression)? {
            Value::Stored(Reference { of: Type::Channel { .. }, .. }) => "a channel",
            Value::Stored(Reference { constant: true, .. }) | Value::Integer(Term::Constant(_)) => "constant",
            variable @ Value::Stored(_) => return Ok(variable),
            _ => "no variable",
        };
        Err(self
            .error(expression.span, format!("{} is {what}, so it cannot be assigned", self.quoted(expression.span))))
    }

    fn assign(
        &mut self,
        target: Reference,
        operator: Option<Operator>,
        mut source: Value,
        at: Span,
        span: Span,
    ) -> Expanded<()> {
        match (&target.of, operator) {
            (Type::Integer(_), None) => {
                let term = self.integer(source, at)?;
                self.store(target, term, span)
            }
            (Type::Integer(_), Some(operator)) => {
                self.spend(target.cost(), span)?;
                let term = Term::binary(operator, self.read(target.clone())?, self.integer(source, at)?, span);
                self.store(target, term, span)
            }
            (Type::Clock, None) => self.set_clock(target, source, at, span),
            (of, None) if of.is_data() => {
                // The cells are copied one by one, which must not change what the later ones are.
                self.pin(&mut source, at)?;
                let cells = self.cells_as(of, source, at)?;
                self.store_all(target, cells, span)
            }
            (_, None) => Err(self.error(span, "what holds clocks or channels cannot be assigned as a whole")),
            (of, Some(_)) => Err(self.error(span, format!("{} can only be assigned with `=`", of.noun()))),
        }
    }

    /// `x = c ? 0 : x`, whose sides may be integers or clocks.
    fn set_clock_by_cases(&mut self, clock: &Reference, value: &'t Expression<'t>, span: Span) -> Expanded<()> {
        if let Form::Conditional(parts) = &value.form {
            return self.perform_one_of(parts, span, &|this, side| this.set_clock_by_cases(clock, side, span));
        }
        match self.loaded(value)? {
            Value::Time(Time::Clock(source)) if source == clock.clone().place() => Ok(()),
            source => self.set_clock(clock.clone(), source, value.span, span),
        }
    }

    fn set_clock(&mut self, clock: Reference, value: Value, at: Span, span: Span) -> Expanded<()> {
        let Some((source, offset)) = self.time(value, at)?.into_source_and_offset(span) else {
            return Err(self.error(at, "a clock can be set to an integer, or to another clock plus an integer"));
        };
        self.front.frame.writes_state = true;
        let action = match (source, offset) {
            (None, Term::Constant(0)) => Action::Change(clock.place()),
            (source, offset) => Action::SetClock { clock: clock.place(), source, offset },
        };
        self.emit(action, span)
    }

    pub(super) fn store_all(&mut self, whole: Reference, cells: Vec<Term>, span: Span) -> Expanded<()> {
        self.parts(whole, span)?.into_iter().zip(cells).try_for_each(|(part, term)| self.store(part, term, span))
    }

    fn store(&mut self, target: Reference, term: Term, span: Span) -> Expanded<()> {
        let action = if target.store() == Store::Locals {
            self.front.frame.note_write_of_local(target.first());
            let term = self.for_local(&target, term, span);
            Action::Assign(Variable::Local(target.place()), term)
        } else {
            self.front.frame.writes_state = true;
            let term = self.converted(&target.of, term);
            Action::Assign(Variable::Global(target.place()), term)
        };
        self.emit(action, span)
    }

    /// A boolean takes anything but 0 as 1.
    pub(super) fn converted(&self, of: &Type, term: Term) -> Term {
        let is_bool = matches!(of, Type::Integer(Range { spelling: Spelling::Bool, .. }));
        if is_bool && !matches!(self.interval(&term), (0.., ..=1)) { number_of(is_nonzero(term)) } else { term }
    }

    /// The term to store in a local, whose range the model does not know.
    pub(super) fn for_local(&self, local: &Reference, term: Term, span: Span) -> Term {
        let Local { min, max, .. } = self.model.locals[local.first()];
        self.checked(self.converted(&local.of, term), Range::bounded(min, max), &local.path, CheckedAs::Value, span)
    }
}
