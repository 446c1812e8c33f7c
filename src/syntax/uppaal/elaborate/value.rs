//! The value of an expression, and arithmetic.

use super::reference::{Reference, Store};
use super::types::{Range, Type};
use super::{Elaborator, Expanded};
use crate::model::{Checked, CheckedAs, Comparison, Condition, Operator, Span, Term, Time, Variable};
use crate::syntax::expand::{Stop, if_then_else};
use crate::syntax::uppaal::tree::{Binder, Expression, Feature, Fold, Form};

pub enum Value {
    Integer(Term),
    Truth(Condition),
    /// A sum with a clock in it.
    Time(Time),
    /// A variable that has not been read yet.
    Stored(Reference),
    /// An array or a struct that is no variable, in the order of an initialiser.
    Cells(Type, Vec<Term>),
    /// What a `void` function gives.
    Nothing,
}

impl Value {
    pub fn of(&self) -> Type {
        match self {
            Value::Integer(_) => Type::Integer(Range::INT),
            Value::Truth(_) => Type::Integer(Range::BOOL),
            Value::Time(_) => Type::Clock,
            Value::Stored(Reference { of, .. }) | Value::Cells(of, _) => of.clone(),
            Value::Nothing => Type::Void,
        }
    }

    pub fn of_cells(of: &Type, mut cells: Vec<Term>) -> Value {
        if of.is_compound() { Value::Cells(of.clone(), cells) } else { Value::Integer(cells.remove(0)) }
    }
}

/// 1 or 0.
pub fn number_of(condition: Condition) -> Term {
    match condition {
        Condition::Constant(truth) => Term::Constant(truth.into()),
        condition => if_then_else(condition, Term::Constant(1), Term::Constant(0)),
    }
}

pub fn is_nonzero(term: Term) -> Condition {
    match term {
        Term::If { condition, then, otherwise }
            if (then.as_constant(), otherwise.as_constant()) == (Some(1), Some(0)) =>
        {
            *condition
        }
        term => Condition::compare(Comparison::Unequal, term, Term::Constant(0)),
    }
}

impl<'t> Elaborator<'t> {
    pub(super) fn value(&mut self, expression: &'t Expression<'t>) -> Expanded<Value> {
        let span = expression.span;
        self.deeper(span, |this| match &expression.form {
            Form::Number(value) => Ok(Value::Integer(Term::Constant(*value))),
            Form::Name(name) => this.named(*name),
            Form::Index(pair) => this.indexed(&pair[0], &pair[1]),
            Form::Member(owner, name) => this.member(owner, *name),
            Form::Call(name, arguments) => this.call(*name, arguments, span),
            Form::MemberCall(name, parts) => this.member_call(&parts[0], *name, &parts[1..], span),
            Form::Negate(inner) => this.negation(inner),
            Form::Complement(inner) => this.complement(inner, span),
            Form::Arithmetic(operator, pair) => this.arithmetic(*operator, pair, span),
            Form::Compare(comparison, pair) => this.comparison(*comparison, pair, span).map(Value::Truth),
            Form::Xor(pair) => this.exclusive_or(pair).map(Value::Truth),
            Form::Quantified(Fold::Sum, binder, body) => this.sum(binder, body, span),
            Form::Not(_) | Form::All(_) | Form::Any(_) | Form::Imply(_) | Form::Quantified(..) => {
                this.connective(expression).map(Value::Truth)
            }
            Form::Conditional(parts) => this.conditional(parts, span),
            Form::Assign(operator, pair) => this.assignment(*operator, pair, span, true),
            Form::Postfix(operator, target) => this.postfix(*operator, target, span, true),
            Form::Sequence(parts) => this.sequence(parts),
            Form::Rate(_) => Err(this.report(Feature::Stopwatch.refusal(span))),
            Form::Unsupported(feature) => Err(this.report(feature.refusal(span))),
        })
    }

    /// A value that is not [`Value::Stored`], unless it holds channels or several clocks.
    pub(super) fn loaded(&mut self, expression: &'t Expression<'t>) -> Expanded<Value> {
        match self.value(expression)? {
            Value::Stored(clock @ Reference { of: Type::Clock, .. }) => Ok(Value::Time(Time::Clock(clock.place()))),
            Value::Stored(integer @ Reference { of: Type::Integer(_), .. }) => self.read(integer).map(Value::Integer),
            Value::Stored(whole) if whole.of.is_data() => {
                Ok(Value::Cells(whole.of.clone(), self.cells(Value::Stored(whole), expression.span)?))
            }
            value => Ok(value),
        }
    }

    /// Both values, each as it is before the side effects of what follows it.
    pub(super) fn both(&mut self, [left, right]: &'t [Expression<'t>; 2]) -> Expanded<[Value; 2]> {
        let mut first = self.loaded(left)?;
        let mark = self.front.program.len();
        let second = self.loaded(right)?;
        self.hold(&mut first, mark, left.span)?;
        Ok([first, second])
    }

    pub(super) fn term(&mut self, expression: &'t Expression<'t>) -> Expanded<Term> {
        let value = self.value(expression)?;
        self.integer(value, expression.span)
    }

    pub(super) fn integer(&mut self, value: Value, span: Span) -> Expanded<Term> {
        match value {
            Value::Integer(term) => Ok(term),
            Value::Truth(condition) => self.discrete(condition, span).map(number_of),
            Value::Stored(integer @ Reference { of: Type::Integer(_), .. }) => self.read(integer),
            other => Err(self.mismatch(&other, span, "an integer")),
        }
    }

    pub(super) fn read(&mut self, integer: Reference) -> Expanded<Term> {
        match integer.store() {
            Store::Constants => self.read_constant(integer.place()),
            Store::Locals => Ok(Term::Read(Variable::Local(integer.place()))),
            _ => {
                self.front.frame.reads_state = true;
                Ok(Term::Read(Variable::Global(integer.place())))
            }
        }
    }

    /// The integers of a value, in the order of an initialiser.
    pub(super) fn cells(&mut self, value: Value, span: Span) -> Expanded<Vec<Term>> {
        match value {
            Value::Cells(_, cells) => Ok(cells),
            Value::Stored(whole) if whole.of.is_data() => {
                self.parts(whole, span)?.into_iter().map(|part| self.read(part)).collect()
            }
            Value::Stored(whole) if whole.of.is_compound() => Err(self
                .error(span, format!("{} holds clocks or channels, so it has no value as a whole", self.quoted(span)))),
            single => Ok(vec![self.integer(single, span)?]),
        }
    }

    #[cold]
    pub(super) fn mismatch(&mut self, value: &Value, span: Span, wanted: &str) -> Stop {
        let text = self.quoted(span);
        let message = match value.of() {
            Type::Void => format!("{text} gives no value, but {wanted} is needed here"),
            Type::Clock if wanted == "an integer" => format!(
                "{text} is a clock, but an integer is needed here: a clock can only be set, or compared with an \
                 integer or another clock"
            ),
            of => format!("{text} is {}, but {wanted} is needed here", of.noun()),
        };
        self.error(span, message)
    }

    /// The term, with a test of the range if it can leave it.
    pub(super) fn checked(&self, term: Term, range: Range, name: &str, role: CheckedAs, span: Span) -> Term {
        let (least, greatest) = self.interval(&term);
        if range.contains(least) && range.contains(greatest) {
            return term;
        }
        Term::Checked(Box::new(Checked { term, min: range.min, max: range.max, name: name.to_owned(), role, span }))
    }

    pub(super) fn time(&mut self, value: Value, span: Span) -> Expanded<Time> {
        if let Value::Time(time) = value { Ok(time) } else { self.integer(value, span).map(Time::Integer) }
    }

    fn negation(&mut self, inner: &'t Expression<'t>) -> Expanded<Value> {
        match self.loaded(inner)? {
            Value::Time(time) => Ok(Value::Time(time.negated())),
            value => Ok(Value::Integer(self.integer(value, inner.span)?.negated())),
        }
    }

    fn complement(&mut self, inner: &'t Expression<'t>, span: Span) -> Expanded<Value> {
        Ok(Value::Integer(Term::binary(Operator::Subtract, self.term(inner)?.negated(), Term::Constant(1), span)))
    }

    fn arithmetic(&mut self, operator: Operator, pair: &'t [Expression<'t>; 2], span: Span) -> Expanded<Value> {
        let operands = self.both(pair)?;
        self.combine(operator, operands, [pair[0].span, pair[1].span], span)
    }

    fn combine(&mut self, operator: Operator, operands: [Value; 2], spans: [Span; 2], span: Span) -> Expanded<Value> {
        let is_timed = operands.iter().any(|operand| matches!(operand, Value::Time(_)));
        let [left, right] = operands;
        if is_timed && matches!(operator, Operator::Add | Operator::Subtract) {
            let (left, right) = (self.time(left, spans[0])?, self.time(right, spans[1])?);
            return Ok(Value::Time(if operator == Operator::Add { left.plus(right) } else { left.minus(right) }));
        }
        Ok(Value::Integer(Term::binary(operator, self.integer(left, spans[0])?, self.integer(right, spans[1])?, span)))
    }

    fn sum(&mut self, binder: &'t Binder<'t>, body: &'t Expression<'t>, span: Span) -> Expanded<Value> {
        let mut terms = Vec::new();
        self.for_each_value(std::slice::from_ref(binder), &mut |this| {
            let mark = this.front.program.len();
            let mut value = Value::Integer(this.cases(&mut |this| this.term(body))?.into_term());
            if this.front.program.len() > mark {
                this.pin(&mut value, span)?;
            }
            terms.push(this.integer(value, span)?);
            Ok(true)
        })?;
        Ok(Value::Integer(total(terms, span)))
    }
}

/// Halving keeps it shallow.
fn total(mut terms: Vec<Term>, span: Span) -> Term {
    if terms.len() <= 1 {
        return terms.pop().unwrap_or(Term::Constant(0));
    }
    let rest = terms.split_off(terms.len().div_ceil(2));
    Term::binary(Operator::Add, total(terms, span), total(rest, span), span)
}
