//! Comparisons, connectives and `?:`. What a constant rules out is not read at all.

use super::types::{Range, Type};
use super::value::{Value, is_nonzero, number_of};
use super::{Context, Elaborator, Expanded};
use crate::model::{Action, ClockTest, Comparison, Condition, Span, Statement, Term};
use crate::syntax::expand::if_then_else;
use crate::syntax::uppaal::tree::{Expression, Fold, Form};

/// A comparison stays a comparison, which the search tests fastest.
fn negation(condition: Condition) -> Condition {
    match condition {
        Condition::Compare(comparison, left, right) => Condition::Compare(comparison.negated(), left, right),
        other => other.negated(),
    }
}

/// The truth that it has wherever evaluating it is no fault, if constants decide that.
pub fn settled(condition: &Condition) -> Option<bool> {
    match condition {
        Condition::Constant(truth) => Some(*truth),
        Condition::All(parts) => settled(parts.last()?).filter(|&truth| !truth),
        Condition::Any(parts) => settled(parts.last()?).filter(|&truth| truth),
        _ => None,
    }
}

/// A conjunction or a disjunction while it is read.
struct Junction {
    /// The truth of a part that ends it: `false` for a conjunction.
    decisive: bool,
    parts: Vec<Condition>,
}

impl Junction {
    fn take(&mut self) -> Condition {
        let parts = std::mem::take(&mut self.parts);
        if self.decisive { Condition::any(parts) } else { Condition::all(parts) }
    }
}

impl<'t> Elaborator<'t> {
    pub(super) fn condition(&mut self, expression: &'t Expression<'t>) -> Expanded<Condition> {
        let mut read = |this: &mut Self| {
            let value = this.value(expression)?;
            this.truth(value, expression.span)
        };
        if self.front.context == Context::Query { Ok(self.cases(&mut read)?.into_condition()) } else { read(self) }
    }

    fn truth(&mut self, value: Value, span: Span) -> Expanded<Condition> {
        match value {
            Value::Truth(condition) => Ok(condition),
            value if matches!(value.of(), Type::Integer(_)) => self.integer(value, span).map(is_nonzero),
            other => Err(self.mismatch(&other, span, "a condition")),
        }
    }

    pub(super) fn discrete_condition(&mut self, expression: &'t Expression<'t>) -> Expanded<Condition> {
        let condition = self.condition(expression)?;
        self.discrete(condition, expression.span)
    }

    pub(super) fn discrete(&mut self, condition: Condition, span: Span) -> Expanded<Condition> {
        if condition.is_discrete() {
            return Ok(condition);
        }
        let what = if condition.mention_of_stuck().is_some() { "`deadlock`" } else { "a comparison of clocks" };
        let message = format!(
            "{what} has no value to store, compute with or branch on: it can only be a part of a guard, an invariant \
             or a query, joined by `&&`, `||`, `!` and `imply`"
        );
        Err(self.error(span, message))
    }

    pub(super) fn connective(&mut self, expression: &'t Expression<'t>) -> Expanded<Condition> {
        let decisive = !matches!(expression.form, Form::All(_) | Form::Quantified(Fold::Forall, ..));
        let mut junction = Junction { decisive, parts: Vec::new() };
        match &expression.form {
            Form::Not(inner) => return self.condition(inner).map(negation),
            Form::Quantified(_, binder, body) => {
                self.for_each_value(std::slice::from_ref(binder), &mut |this| this.join(&mut junction, body, false))?;
            }
            form => {
                for (position, part) in form.operands().iter().enumerate() {
                    if !self.join(&mut junction, part, position == 0 && matches!(form, Form::Imply(_)))? {
                        break;
                    }
                }
            }
        }
        Ok(junction.take())
    }

    /// Adds a part, and says whether later ones can matter. Its side effects run only if the earlier ones let them.
    fn join(&mut self, junction: &mut Junction, part: &'t Expression<'t>, negated: bool) -> Expanded<bool> {
        let (condition, effects) = self.apart(|this| this.condition(part))?;
        let mut condition = if negated { negation(condition) } else { condition };
        let goes_on = settled(&condition) != Some(junction.decisive);
        if !effects.is_empty() {
            let earlier = self.discrete(junction.take(), part.span)?;
            let undecided = if junction.decisive { negation(earlier) } else { earlier };
            let decided = (Value::Truth(Condition::Constant(junction.decisive)), Vec::new());
            let value = self.branch(undecided, [(Value::Truth(condition), effects), decided], part.span)?;
            condition = self.truth(value, part.span)?;
        }
        junction.parts.push(condition);
        Ok(goes_on)
    }

    pub(super) fn exclusive_or(&mut self, pair: &'t [Expression<'t>; 2]) -> Expanded<Condition> {
        let [left, right] = self.both(pair)?;
        let mut bit = |value, span| {
            let condition = self.truth(value, span)?;
            self.discrete(condition, span).map(number_of)
        };
        Ok(Condition::compare(Comparison::Unequal, bit(left, pair[0].span)?, bit(right, pair[1].span)?))
    }

    pub(super) fn comparison(
        &mut self,
        comparison: Comparison,
        pair: &'t [Expression<'t>; 2],
        span: Span,
    ) -> Expanded<Condition> {
        let operands = self.both(pair)?;
        self.compare(comparison, operands, [pair[0].span, pair[1].span], span)
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        operands: [Value; 2],
        at: [Span; 2],
        span: Span,
    ) -> Expanded<Condition> {
        match operands {
            [Value::Cells(of, left), right] if matches!(comparison, Comparison::Equal | Comparison::Unequal) => {
                let right = self.cells_as(&of, right, at[1])?;
                let pairs =
                    left.into_iter().zip(right).map(|(left, right)| Condition::compare(comparison, left, right));
                Ok(if comparison == Comparison::Equal { Condition::all(pairs) } else { Condition::any(pairs) })
            }
            [left @ Value::Time(_), right] | [left, right @ Value::Time(_)] => {
                let (left, right) = (self.time(left, at[0])?, self.time(right, at[1])?);
                let message = "a comparison may hold one clock, or the difference of two, but not their sum";
                ClockTest::new(left, comparison, right, span)
                    .map(Condition::from)
                    .ok_or_else(|| self.error(span, message))
            }
            [left, right] => Ok(match (self.integer(left, at[0])?, self.integer(right, at[1])?) {
                (left @ Term::Constant(_), right @ Term::Read(_)) => {
                    Condition::compare(comparison.mirrored(), right, left)
                }
                (left, right) => Condition::compare(comparison, left, right),
            }),
        }
    }

    /// The integers of a value that must be of this type.
    pub(super) fn cells_as(&mut self, of: &Type, value: Value, span: Span) -> Expanded<Vec<Term>> {
        if of.fits(&value.of()) { self.cells(value, span) } else { Err(self.mismatch(&value, span, &of.noun())) }
    }

    pub(super) fn conditional(
        &mut self,
        [test, then, otherwise]: &'t [Expression<'t>; 3],
        span: Span,
    ) -> Expanded<Value> {
        let before = self.steps;
        let condition = self.discrete_condition(test)?;
        let cost = self.steps - before;
        if let Condition::Constant(truth) = condition {
            return self.loaded(if truth { then } else { otherwise });
        }
        let branches = [self.apart(|this| this.loaded(then))?, self.apart(|this| this.loaded(otherwise))?];
        // Each cell holds a copy of the condition.
        self.spend(cost.saturating_mul(branches[0].0.of().size().cells), span)?;
        self.branch(condition, branches, span)
    }

    /// One of two values, each after the statements that it needs.
    fn branch(&mut self, condition: Condition, branches: [(Value, Vec<Statement>); 2], span: Span) -> Expanded<Value> {
        let [(first, mut then), (second, mut otherwise)] = branches;
        if let Condition::Constant(truth) = condition {
            self.front.program.extend(if truth { then } else { otherwise });
            return Ok(if truth { first } else { second });
        }
        let is_timed = |value: &Value| matches!(value, Value::Truth(condition) if !condition.is_discrete());
        let is_pure = then.is_empty() && otherwise.is_empty();
        if is_pure && (is_timed(&first) || is_timed(&second)) {
            let (first, second) = (self.truth(first, span)?, self.truth(second, span)?);
            let implied = [Condition::any([negation(condition.clone()), first]), Condition::any([condition, second])];
            return Ok(Value::Truth(Condition::all(implied)));
        }
        let of = first.of();
        if !of.fits(&second.of()) || !(of.is_data() || matches!(of, Type::Void)) {
            let message = format!("`?:` cannot choose between {} and {}", of.noun(), second.of().noun());
            return Err(self.error(span, message));
        }
        if let Type::Void = of {
            return self.emit(Action::If { condition, then, otherwise }, span).map(|()| Value::Nothing);
        }
        let (first, second) = (self.cells(first, span)?, self.cells(second, span)?);
        let mut cells = Vec::new();
        for (first, second) in first.into_iter().zip(second) {
            cells.push(if is_pure {
                if_then_else(condition.clone(), first, second)
            } else {
                let ((a, b), (c, d)) = (self.interval(&first), self.interval(&second));
                let chosen = self.temporary(Range::bounded(a.min(c), b.max(d)), span)?;
                then.push(Statement { action: Action::Assign(chosen.clone(), first), span });
                otherwise.push(Statement { action: Action::Assign(chosen.clone(), second), span });
                Term::Read(chosen)
            });
        }
        if !is_pure {
            self.emit(Action::If { condition, then, otherwise }, span)?;
        }
        Ok(Value::of_cells(&of, cells))
    }
}
