//! What an expression is worth, and which operations its type allows.

use super::Result;
use super::problems::error;
use crate::model::{ClockTest, Comparison, Condition, Operator, Span, Term, Time};
use crate::syntax::truncation::Truncation;

#[derive(Clone)]
pub enum Value {
    /// An integer term, or a sum that has a clock or infinity in it.
    Number(Time),
    Truth(Condition),
}

#[derive(Clone)]
pub struct Operand {
    /// Boxed to keep the frames of the recursive descent small.
    pub value: Box<Value>,
    pub span: Span,
    /// The height of its tree.
    pub depth: usize,
}

impl Operand {
    pub fn time(self) -> Result<Time> {
        match *self.value {
            Value::Number(time) => Ok(time),
            Value::Truth(_) => error(self.span, "a condition is not a number; write `(if … then 1 else 0)`"),
        }
    }

    pub fn integer(self) -> Result<Term> {
        let span = self.span;
        match self.time()? {
            Time::Integer(term) => Ok(term),
            _ => error(span, "an integer is needed here; clocks and infinity can only be added and compared"),
        }
    }

    /// An integer is true unless it is 0.
    pub fn condition(self) -> Result<Condition> {
        match *self.value {
            Value::Truth(condition) => Ok(condition),
            Value::Number(Time::Integer(term)) => Ok(Condition::compare(Comparison::Unequal, term, Term::Constant(0))),
            Value::Number(_) => error(self.span, "this is a time, not a condition; compare it, as in `x <= 3`"),
        }
    }

    /// The condition of an `if` or a `while`.
    pub fn discrete_condition(self) -> Result<Condition> {
        let span = self.span;
        let condition = self.condition()?;
        if !condition.is_discrete() {
            return error(
                span,
                "`if` and `while` cannot test a clock; write one edge for each case, with a guard on the values \
                that the clocks have before the step",
            );
        }
        Ok(condition)
    }

    /// Its truth as a condition, if that is constant.
    pub fn constant_truth(&self) -> Option<bool> {
        match *self.value {
            Value::Truth(Condition::Constant(truth)) => Some(truth),
            Value::Number(Time::Integer(Term::Constant(value))) => Some(value != 0),
            _ => None,
        }
    }

    pub fn truncation(&self, operator: Operator, right: &Operand) -> Option<Truncation> {
        match (&*self.value, &*right.value) {
            (Value::Number(Time::Integer(first)), Value::Number(Time::Integer(second))) => {
                Truncation::of(operator, first, second, self.span.to(right.span))
            }
            _ => None,
        }
    }

    pub fn apply(self, operator: Operator, right: Operand) -> Result<Value> {
        let span = self.span.to(right.span);
        let is_integer = |operand: &Operand| matches!(*operand.value, Value::Number(Time::Integer(_)));
        let has_time = !is_integer(&self) || !is_integer(&right);
        Ok(Value::Number(match operator {
            Operator::Add if has_time => self.time()?.plus(right.time()?),
            Operator::Subtract if has_time => self.time()?.minus(right.time()?),
            _ => Time::Integer(Term::binary(operator, self.integer()?, right.integer()?, span)),
        }))
    }

    pub fn compare(self, comparison: Comparison, right: Operand) -> Result<Condition> {
        let span = self.span.to(right.span);
        let test = match (self.time()?, right.time()?) {
            (Time::Integer(left), Time::Integer(right)) => return Ok(Condition::compare(comparison, left, right)),
            (left, right) => ClockTest::new(left, comparison, right, span),
        };
        match test {
            Some(test) if test.clocks() != [None, None] => Ok(test.into()),
            Some(_) => error(span, "only a clock, or a difference of two, can be compared with infinity"),
            None => error(span, "clocks cannot be added up; compare one clock, or a difference like `x - y`"),
        }
    }

    /// `(if self then … else …)`.
    pub fn choose(self, then: Operand, otherwise: Operand) -> Result<Value> {
        let (condition, then, otherwise) = (self.discrete_condition()?, then.integer()?, otherwise.integer()?);
        Ok(Value::Number(Time::Integer(match condition {
            Condition::Constant(true) => then,
            Condition::Constant(false) => otherwise,
            _ => Term::If { condition: Box::new(condition), then: Box::new(then), otherwise: Box::new(otherwise) },
        })))
    }
}
