//! Side effects inside an expression become statements before it. They run from left to right, so a value that was
//! read before one of them is kept in a temporary local.

use super::types::Range;
use super::value::{Value, is_nonzero, number_of};
use super::{Context, Elaborator, Expanded};
use crate::model::{Action, Comparison, Condition, Place, Span, Statement, Term, Variable};
use crate::syntax::uppaal::tree::{Expression, Form};

impl<'t> Elaborator<'t> {
    pub(super) fn emit(&mut self, action: Action, span: Span) -> Expanded<()> {
        self.may_change(span)?;
        self.front.program.push(Statement { action, span });
        self.spend(1, span)
    }

    /// Refuses a side effect where there must be none.
    pub(super) fn may_change(&mut self, span: Span) -> Expanded<()> {
        let place = match self.front.context {
            Context::Program => return Ok(()),
            Context::Declaration => "a declaration",
            Context::Guard => "a guard",
            Context::Invariant => "an invariant",
            Context::Channel => "the index of a channel",
            Context::Query => "a query",
        };
        Err(self.error(span, format!("{} changes a variable or a clock, which {place} must not do", self.quoted(span))))
    }

    /// Keeps the statements that `inner` makes out of the block at hand.
    pub(super) fn apart<T>(&mut self, inner: impl FnOnce(&mut Self) -> Expanded<T>) -> Expanded<(T, Vec<Statement>)> {
        let outer = std::mem::take(&mut self.front.program);
        let outcome = inner(self);
        let statements = std::mem::replace(&mut self.front.program, outer);
        Ok((outcome?, statements))
    }

    pub(super) fn temporary(&mut self, range: Range, span: Span) -> Expanded<Variable> {
        let local = self.add_locals(1, range, span)?;
        self.front.frame.temporaries += 1;
        self.model.locals[local].name = format!("#{}", self.front.frame.temporaries);
        Ok(Variable::Local(Place::fixed(local)))
    }

    /// Keeps the value as it was when the block had `mark` statements, if more have come since.
    pub(super) fn hold(&mut self, value: &mut Value, mark: usize, span: Span) -> Expanded<()> {
        self.before(mark, span, |this| this.pin(value, span))
    }

    /// Puts the statements that `keep` makes before those from `mark` on, if there are any.
    pub(super) fn before(
        &mut self,
        mark: usize,
        span: Span,
        keep: impl FnOnce(&mut Self) -> Expanded<()>,
    ) -> Expanded<()> {
        if self.front.program.len() == mark {
            return Ok(());
        }
        let later = self.front.program.split_off(mark);
        self.spend(later.len(), span)?;
        keep(self)?;
        self.front.program.extend(later);
        Ok(())
    }

    /// Keeps the value as it is now. Of a variable, it keeps which one it is.
    pub(super) fn pin(&mut self, value: &mut Value, span: Span) -> Expanded<()> {
        match value {
            Value::Integer(term) => self.pin_term(term, span),
            Value::Cells(_, cells) => cells.iter_mut().try_for_each(|cell| self.pin_term(cell, span)),
            Value::Stored(reference) => {
                *reference = self.tested(reference.clone());
                reference.varying.iter_mut().try_for_each(|varying| self.pin_term(&mut varying.term, span))
            }
            Value::Truth(condition) => {
                let mut bit = number_of(self.discrete(std::mem::replace(condition, Condition::TRUE), span)?);
                self.pin_term(&mut bit, span).map(|()| *condition = is_nonzero(bit))
            }
            Value::Time(_) => Err(self.error(span, "a side effect cannot follow a clock in one expression")),
            Value::Nothing => Ok(()),
        }
    }

    pub(super) fn pin_term(&mut self, term: &mut Term, span: Span) -> Expanded<()> {
        if term.as_constant().is_some() {
            return self.spend(1, span);
        }
        let (least, greatest) = self.interval(term);
        let kept = self.temporary(Range::bounded(least, greatest), span)?;
        let value = std::mem::replace(term, Term::Read(kept.clone()));
        self.emit(Action::Assign(kept, value), span)
    }

    /// Runs an expression whose value nothing uses.
    pub(super) fn perform(&mut self, expression: &'t Expression<'t>) -> Expanded<()> {
        let (span, mark) = (expression.span, self.front.program.len());
        self.discard(expression)?;
        let hint = match &expression.form {
            _ if self.front.program.len() > mark => return Ok(()),
            Form::Compare(Comparison::Equal, _) => ", since `==` compares: `=` assigns",
            Form::Compare(..) | Form::Name(_) | Form::Index(_) | Form::Member(..) | Form::Arithmetic(..) => "",
            _ => return Ok(()),
        };
        self.warn(span, format!("{} changes nothing{hint}", self.quoted(span)));
        Ok(())
    }

    fn discard(&mut self, expression: &'t Expression<'t>) -> Expanded<()> {
        let span = expression.span;
        let mut value = match &expression.form {
            Form::Sequence(parts) => return parts.iter().try_for_each(|part| self.perform(part)),
            Form::Conditional(parts) => return self.perform_one_of(parts, span, &Self::discard),
            Form::Assign(operator, pair) => self.deeper(span, |this| this.assignment(*operator, pair, span, false))?,
            Form::Postfix(operator, target) => {
                self.deeper(span, |this| this.postfix(*operator, target, span, false))?
            }
            _ => self.value(expression)?,
        };
        // A call may still fault, or never return.
        match &value {
            Value::Integer(term) if term.may_fault(&self.model) => self.pin(&mut value, span),
            _ => Ok(()),
        }
    }

    /// Performs one side of a `?:` whose value nothing uses, so its two sides need not be of one type.
    pub(super) fn perform_one_of(
        &mut self,
        [test, then, otherwise]: &'t [Expression<'t>; 3],
        span: Span,
        perform: &dyn Fn(&mut Self, &'t Expression<'t>) -> Expanded<()>,
    ) -> Expanded<()> {
        self.deeper(span, |this| {
            let condition = this.discrete_condition(test)?;
            if let Condition::Constant(truth) = condition {
                return perform(this, if truth { then } else { otherwise });
            }
            let ((), then) = this.apart(|this| perform(this, then))?;
            let ((), otherwise) = this.apart(|this| perform(this, otherwise))?;
            this.emit(Action::If { condition, then, otherwise }, span)
        })
    }

    pub(super) fn sequence(&mut self, parts: &'t [Expression<'t>]) -> Expanded<Value> {
        let Some((last, earlier)) = parts.split_last() else { return Ok(Value::Nothing) };
        earlier.iter().try_for_each(|part| self.perform(part))?;
        self.value(last)
    }
}
