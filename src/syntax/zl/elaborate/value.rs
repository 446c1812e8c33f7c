//! Expressions that stand for an integer or a time.

use super::condition::constant_truth;
use super::lookup::Named;
use super::scope::{Entry, Sort};
use super::{Context, Elaborator, Expanded, Stop};
use crate::model::{ClockKind, Condition, Operator, Span, Term, Time, Variable};
use crate::syntax::characters::quote;
use crate::syntax::expand::{failed_operation, if_then_else};
use crate::syntax::truncation::Truncation;
use crate::syntax::zl::tree::{ClockForm, Expression, Form, Path, Segment};

impl<'t> Elaborator<'t> {
    /// An expression without clocks or `inf` comes back as one [`Time::Integer`].
    pub(super) fn time(&mut self, expression: &'t Expression<'t>) -> Expanded<Time> {
        self.spend(1, expression.span)?;
        self.descend(expression.span)?;
        let time = self.time_by_form(expression);
        self.front.depth -= 1;
        time
    }

    fn time_by_form(&mut self, expression: &'t Expression<'t>) -> Expanded<Time> {
        match &expression.form {
            Form::Number(value) => Ok(Time::constant(*value)),
            Form::Infinity => Ok(Time::Infinity),
            Form::Path(path) => self.read(path, expression),
            Form::Negate(inner) => Ok(self.time(inner)?.negated()),
            Form::Arithmetic(operator, operands) => {
                let (left, right) = (self.time(&operands[0])?, self.time(&operands[1])?);
                self.arithmetic(*operator, left, right, expression.span)
            }
            Form::If(parts) => self.conditional(parts, Self::term).map(Time::Integer),
            Form::Sum(binders, body) => self.sum(binders, body, expression.span).map(Time::Integer),
            _ => Err(self.not_a_number(expression)),
        }
    }

    pub(super) fn term(&mut self, expression: &'t Expression<'t>) -> Expanded<Term> {
        match self.time(expression)? {
            Time::Integer(term) => Ok(term),
            Time::Infinity => {
                Err(self.error(expression.span, "an integer is needed here, and `inf` is none: give a finite value"))
            }
            _ => {
                let message = format!(
                    "an integer is needed here, but {} is a time: clocks can only be compared",
                    self.quoted(expression.span)
                );
                Err(self.error(expression.span, message))
            }
        }
    }

    /// A term that picks among the cases of its own indices, so that they are evaluated only when it is.
    pub(super) fn term_by_cases(&mut self, expression: &'t Expression<'t>) -> Expanded<Term> {
        Ok(self.cases(&mut |this| this.term(expression))?.into_term())
    }

    pub(super) fn constant(&mut self, expression: &'t Expression<'t>) -> Expanded<i64> {
        match self.term(expression) {
            Ok(Term::Constant(value)) => Ok(value),
            Ok(term) => Err(match failed_operation(&term) {
                Some((fault, span)) => self.constant_fault(&fault, span),
                None => self.must_be_constant(expression.span),
            }),
            Err(Stop::Choose(choice)) => Err(self.must_be_constant(choice.span)),
            Err(stop) => Err(stop),
        }
    }

    fn arithmetic(&mut self, operator: Operator, left: Time, right: Time, span: Span) -> Expanded<Time> {
        Ok(match (operator, left, right) {
            (_, Time::Integer(left), Time::Integer(right)) => {
                self.note_truncation(Truncation::of(operator, &left, &right, span));
                Time::Integer(Term::binary(operator, left, right, span))
            }
            (Operator::Add, left, right) => left.plus(right),
            (Operator::Subtract, left, right) => left.minus(right),
            _ => {
                let message = "a clock cannot be multiplied or divided: for `x / 2 <= K` write `x <= 2 * K`; for \
                               `2 * x <= K` write `x <= K`, and double every other time in the model";
                return Err(self.error(span, message));
            }
        })
    }

    /// `if … then … else …`, where `value` reads a branch.
    pub(super) fn conditional(
        &mut self,
        [condition, then, otherwise]: &'t [Expression<'t>; 3],
        value: fn(&mut Self, &'t Expression<'t>) -> Expanded<Term>,
    ) -> Expanded<Term> {
        match self.ignoring_truncations(|this| this.condition(condition))? {
            Condition::Constant(holds) => {
                let (taken, other) = if holds { (then, otherwise) } else { (otherwise, then) };
                self.skip(|this| value(this, other))?;
                value(self, taken)
            }
            discrete if discrete.is_discrete() => {
                let mut branch = |expression, taken_if: bool| match constant_truth(&discrete) == Some(!taken_if) {
                    true => self.skip(|this| value(this, expression)).map(|()| Term::Constant(0)),
                    false => Ok(self.cases(&mut |this| value(this, expression))?.into_term()),
                };
                let (then, otherwise) = (branch(then, true)?, branch(otherwise, false)?);
                Ok(if_then_else(discrete, then, otherwise))
            }
            _ => Err(self.error(condition.span, "`if` cannot read clocks: write two edges with a `when` each")),
        }
    }

    fn not_a_number(&mut self, expression: &Expression) -> Stop {
        let (span, written) = (expression.span, self.source(expression.span));
        if let Form::Truth(truth) = expression.form {
            let number = u8::from(truth).to_string();
            return self.correct(
                span,
                &number,
                format!("a number is needed here: write `{number}` instead of `{written}`, or declare the variable with `bool`"),
            );
        }
        let mended = format!("(if {written} then 1 else 0)");
        self.correct(span, &mended, format!("this is a condition, but a number is needed: write {}", quote(&mended)))
    }

    fn read(&mut self, path: &'t Path<'t>, expression: &Expression) -> Expanded<Time> {
        if let Some(function) = self.function_called(path) {
            return match function {
                "since" => self.since_or_until(&path.last, ClockKind::History),
                "until" => self.since_or_until(&path.last, ClockKind::Future),
                _ => self.deeper(1, |this| this.integer_function(&path.last)).map(Time::Integer),
            };
        }
        let entry = match self.named_value(path)? {
            Named::Bound(value) => return Ok(Time::constant(value)),
            Named::Argument(argument) => return self.copy_of(&argument, path.span).map(Time::Integer),
            Named::Declared(entry) => entry,
        };
        match entry.sort {
            // UPPAAL's `bool` is a number too.
            Sort::Boolean if self.front.is_seeded => {}
            Sort::Boolean => return Err(self.not_a_number(expression)),
            Sort::Definition(id) if self.defines_condition(id) => return Err(self.not_a_number(expression)),
            Sort::Definition(id) => return self.write_out(id, &path.last, Self::time),
            _ => {}
        }
        let place = self.cell(&entry, &path.last)?;
        Ok(match entry.sort {
            Sort::Constant => {
                self.note_read_of_constant(&place, path.span);
                Time::Integer(self.read_constant(place)?)
            }
            Sort::Integer | Sort::Boolean => {
                self.warn_if_initially_sets(&place, path.span);
                Time::Integer(Term::Read(Variable::Global(place)))
            }
            _ => Time::Clock(place),
        })
    }

    fn since_or_until(&mut self, call: &'t Segment<'t>, kind: ClockKind) -> Expanded<Time> {
        let word = call.name.text;
        let ([Expression { form: Form::Path(path), .. }], []) = (&call.arguments[..], &call.indices[..]) else {
            return Err(self.error(call.span, format!("`{word}` takes one event: write `{word}(a)`")));
        };
        let name = path.last.name;
        let is_event = path.process.is_none() && self.front.events.contains_key(name.text);
        let variable = match self.find_value(name) {
            _ if path.process.is_some() => Some(self.named_value(path)?),
            found => found,
        };
        match variable {
            Some(Named::Declared(entry)) if kind == ClockKind::Future && is_future_clock(&entry) => {
                if is_event && entry.array.name == name.text {
                    let message =
                        format!("`{}` is both an event and {}: rename one of them", name.text, entry.sort.noun());
                    return Err(self.error(name.span, message));
                }
                Ok(Time::Clock(self.cell(&entry, &path.last)?).negated())
            }
            Some(Named::Declared(entry)) if !is_event => Err(self.not_an_event(&entry, call, path)),
            _ => self.event_time(call, &path.last, kind),
        }
    }

    fn event_time(&mut self, call: &Segment, event: &'t Segment<'t>, kind: ClockKind) -> Expanded<Time> {
        let entry = self.event_entry(event.name)?;
        if kind == ClockKind::Future && matches!(self.front.context, Context::StateCheck | Context::RunCheck) {
            let ours = format!("always on request: {} <= 4", self.source(call.span));
            let advice = match self.front.context {
                Context::RunCheck => "a claim on runs cannot read it: use `on`",
                _ => "the check needs `on`: write `on` and the event after `always`, `never`, `reach`, `max` or `min`",
            };
            let message =
                format!("{} looks ahead from an event, so {advice}, as in {}", self.quoted(call.span), quote(&ours));
            return Err(self.error(call.span, message));
        }
        let event = self.event(&entry, event)?;
        let clock = Time::clock(self.event_clock(event, kind, call.span)?);
        Ok(if kind == ClockKind::Future { clock.negated() } else { clock })
    }

    fn not_an_event(&mut self, entry: &Entry, call: &Segment, path: &Path) -> Stop {
        let (word, name) = (call.name.text, self.source(path.span));
        let is = format!("`{word}` takes an event, but {} is {}", quote(name), entry.sort.noun());
        match entry.sort {
            Sort::Broken => Stop::Failed,
            _ if is_future_clock(entry) => {
                let mended = format!("until({name})");
                self.correct(call.span, &mended, format!("{is}: the time that it has left is {}", quote(&mended)))
            }
            Sort::Clock(_) => self.correct(
                call.span,
                name,
                format!("{is}, which is itself the time since its reset: write {}", quote(name)),
            ),
            _ => self.error(path.span, format!("{is}: put an event on the edge that changes it")),
        }
    }
}

pub fn is_future_clock(entry: &Entry) -> bool {
    matches!(entry.sort, Sort::Clock(ClockForm::Future | ClockForm::Timer))
}
