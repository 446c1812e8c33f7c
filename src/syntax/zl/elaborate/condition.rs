//! Expressions that are true or false.

use super::boolean::is_set;
use super::{Context, Elaborator, Expanded, Stop};
use crate::model::{ClockTest, Comparison, Condition, Purpose, Span, Stuck, Time};
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Binder, Connective, Expression, Form, Path};

/// The parts of an `and` or an `or`, which stops at the first that decides it.
struct Junction {
    is_and: bool,
    parts: Vec<Condition>,
    decided: bool,
}

impl Junction {
    fn new(connective: Connective) -> Self {
        Junction { is_and: connective == Connective::And, parts: Vec::new(), decided: false }
    }

    fn push(&mut self, part: Condition) {
        self.decided = constant_truth(&part) == Some(!self.is_and);
        if part != Condition::Constant(self.is_and) {
            self.parts.push(part);
        }
    }

    fn finish(self) -> Condition {
        if self.is_and { Condition::all(self.parts) } else { Condition::any(self.parts) }
    }
}

/// Whether the condition is false whatever the state, as `n == 0 and 3 < 3` is.
pub fn never_holds(condition: &Condition) -> bool {
    constant_truth(condition) == Some(false)
}

/// The truth of a condition that constants decide. An `and` or `or` keeps the parts before the deciding constant,
/// since they may fault, so that constant is its last part.
pub fn constant_truth(condition: &Condition) -> Option<bool> {
    match condition {
        Condition::Constant(value) => Some(*value),
        Condition::Not(inner) => constant_truth(inner).map(|value| !value),
        Condition::All(parts) => parts.last().and_then(constant_truth).filter(|value| !value),
        Condition::Any(parts) => parts.last().and_then(constant_truth).filter(|&value| value),
        _ => None,
    }
}

impl<'t> Elaborator<'t> {
    pub(super) fn condition(&mut self, expression: &'t Expression<'t>) -> Expanded<Condition> {
        self.spend(1, expression.span)?;
        self.descend(expression.span)?;
        let condition = self.condition_by_form(expression);
        self.front.depth -= 1;
        condition
    }

    fn condition_by_form(&mut self, expression: &'t Expression<'t>) -> Expanded<Condition> {
        match &expression.form {
            Form::Truth(value) => Ok(Condition::Constant(*value)),
            Form::Not(inner) => self.condition(inner).map(|inner| self.negation(inner)),
            Form::Connected(connective, operands) => self.connected(*connective, operands),
            Form::Quantified(connective, binders, body) => self.quantified(*connective, binders, body),
            Form::Chain(operands, comparisons) => self.chain(operands, comparisons),
            Form::Path(path) => self.by_cases(&mut |this| this.proposition(path, expression)),
            Form::If(parts) if self.is_condition(expression) => self.conditional(parts, Self::bit).map(is_set),
            _ => self.by_cases(&mut |this| Err(this.not_a_condition(expression))),
        }
    }

    fn connected(&mut self, connective: Connective, operands: &'t [Expression<'t>]) -> Expanded<Condition> {
        let mut junction = Junction::new(connective);
        let mut failed = false;
        for (position, operand) in operands.iter().enumerate() {
            // After an operand with an error it is unknown whether the later ones are evaluated, so they are skipped.
            if junction.decided || failed {
                self.skip(|this| this.condition(operand))?;
                continue;
            }
            let is_premise = connective == Connective::Implies && position + 1 < operands.len();
            match self.attempt(|this| this.condition(operand))? {
                Some(part) => junction.push(if is_premise { self.negation(part) } else { part }),
                None => failed = true,
            }
        }
        if failed { Err(Stop::Failed) } else { Ok(junction.finish()) }
    }

    fn quantified(
        &mut self,
        connective: Connective,
        binders: &'t [Binder<'t>],
        body: &'t Expression<'t>,
    ) -> Expanded<Condition> {
        let mut junction = Junction::new(connective);
        self.for_each_value(binders, &mut |this| {
            junction.push(this.condition(body)?);
            // In a skipped part one instance is enough to find mistakes. Go on while the value is still constant,
            // since it may choose the event of an edge that is never taken.
            Ok(!junction.decided && (!this.skipping || junction.parts.is_empty()))
        })?;
        Ok(junction.finish())
    }

    fn chain(&mut self, operands: &'t [Expression<'t>], comparisons: &[Comparison]) -> Expanded<Condition> {
        let mut junction = Junction::new(Connective::And);
        for (pair, &comparison) in operands.windows(2).zip(comparisons) {
            let compare = |this: &mut Self| this.by_cases(&mut |this| this.comparison(&pair[0], comparison, &pair[1]));
            if junction.decided { self.skip(compare)? } else { junction.push(compare(self)?) }
        }
        Ok(junction.finish())
    }

    fn by_cases(&mut self, build: &mut dyn FnMut(&mut Self) -> Expanded<Condition>) -> Expanded<Condition> {
        Ok(self.cases(build)?.into_condition())
    }

    fn comparison(
        &mut self,
        left: &'t Expression<'t>,
        comparison: Comparison,
        right: &'t Expression<'t>,
    ) -> Expanded<Condition> {
        let span = left.span.to(right.span);
        self.no_location_as_value(left, right)?;
        if self.compares_conditions(left, right) {
            return self.deeper(1, |this| this.equivalence(left, comparison, right));
        }
        let (sides, truncations) = self.with_truncations(|this| Ok((this.time(left)?, this.time(right)?)));
        let (first, second) = match sides? {
            (Time::Integer(first), Time::Integer(second)) => return Ok(Condition::compare(comparison, first, second)),
            sides => sides,
        };
        let Some(test) = ClockTest::new(first, comparison, second, span) else {
            let message = "a comparison takes one clock or the difference of two, as in `x - y <= 3`: clocks cannot \
                           be added up; to measure a longer stretch, use a clock that is reset at its start";
            return Err(self.error(span, message));
        };
        if let ([None, None], Some(ordering)) = (test.clocks(), test.infinite_ordering(&self.model, [false; 2])) {
            return Ok(self.after_evaluating(&test, comparison.accepts(ordering)));
        }
        self.warn_of_truncations(&truncations);
        self.warn_of_wrong_sign(&test, left, right);
        Ok(test.into())
    }

    /// A comparison with `inf` and no clock has a constant truth, but its terms are still evaluated and may fault.
    fn after_evaluating(&self, test: &ClockTest, truth: bool) -> Condition {
        let mut parts = Vec::new();
        test.for_each_summand(&mut |summand, _| {
            if let Time::Integer(term) = summand
                && term.may_fault(&self.model)
            {
                parts.push(Condition::compare(Comparison::Equal, term.clone(), term.clone()));
            }
        });
        let never = Condition::all(parts.into_iter().chain([Condition::FALSE]));
        if truth { never.negated() } else { never }
    }

    /// `P == idle` for `P.idle`.
    fn no_location_as_value(&mut self, left: &Expression, right: &Expression) -> Expanded<()> {
        let (Form::Path(process), Form::Path(location)) = (&left.form, &right.form) else { return Ok(()) };
        let name = process.last.name;
        if process.process.is_some() || !self.front.templates.contains_key(name.text) || self.find_value(name).is_some()
        {
            return Ok(());
        }
        let mended = format!("{}.{}", self.source(process.span), self.source(location.span));
        let negated = self.source(Span { start: left.span.end, end: right.span.start }).contains(['!', '≠']);
        let mended = if negated { format!("not {mended}") } else { mended };
        let message = format!("a process is not compared with its location: write {}", quote(&mended));
        Err(self.correct(left.span.to(right.span), mended, message))
    }

    /// A name that stands alone: a `bool`, a definition, a location, a label, `accepting`, `deadlock` or `timelock`.
    fn proposition(&mut self, path: &'t Path<'t>, expression: &'t Expression<'t>) -> Expanded<Condition> {
        let owner = path.process.as_ref().map(|process| self.process(process)).transpose()?;
        if let Some(condition) = self.declared_condition(owner, path)? {
            return Ok(condition);
        }
        let name = path.last.name;
        if let Some(process) = owner {
            // The index of a variable need not be constant, so it is not read as that of a location.
            let scope = &self.front.scopes[process];
            let is_cell = path.last.span != name.span && scope.values.contains_key(name.text);
            if !is_cell || scope.has_indexed_location(name.text) {
                let location = self.location_name(&path.last)?;
                if let Some(&location) = self.front.scopes[process].locations.get(&location) {
                    return Ok(Condition::At(process, location));
                }
            }
        } else if path.span == name.span {
            if let Some(locations) = self.front.labels.get(name.text) {
                let tests: Vec<_> =
                    locations.iter().map(|&(process, location)| Condition::At(process, location)).collect();
                self.spend(tests.len(), name.span)?;
                return Ok(Condition::any(tests));
            }
            match name.text {
                "accepting" => return self.accepting(name.span),
                "deadlock" => return self.stuck(Stuck::Deadlock, name.span),
                "timelock" => return self.stuck(Stuck::Timelock, name.span),
                _ => {}
            }
        }
        Err(self.not_a_condition(expression))
    }

    fn accepting(&mut self, span: Span) -> Expanded<Condition> {
        self.spend(self.locations, span)?;
        let accepting = self.model.accepting();
        if accepting == Condition::TRUE && self.errors == 0 {
            self.warn(
                span,
                "no location is accepting, so `accepting` is always true: mark one with `accepting location`",
            );
        }
        Ok(accepting)
    }

    fn stuck(&mut self, stuck: Stuck, span: Span) -> Expanded<Condition> {
        if matches!(self.front.context, Context::StateCheck | Context::Unused) {
            return Ok(Condition::Stuck(stuck, span));
        }
        let word = self.source(span);
        if self.front.context == Context::RunCheck {
            let message = format!("a claim on runs cannot test `{word}`: ask `check never {word}` beside it");
            return Err(self.error(span, message));
        }
        Err(self.error(span, format!("`{word}` may stand only in a check on states: write `check never {word}`")))
    }

    fn not_a_condition(&mut self, expression: &'t Expression<'t>) -> Stop {
        let (span, written) = (expression.span, self.source(expression.span));
        if let Form::Number(bit @ (0 | 1)) = expression.form {
            let truth = (bit == 1).to_string();
            return self.correct(span, &truth, format!("`{bit}` is a number, not a condition: write `{truth}`"));
        }
        match self.time(expression) {
            Ok(Time::Integer(_)) => {
                let mended = format!("{written} != 0");
                self.correct(
                    span,
                    &mended,
                    format!("{} is a number, not a condition: write {}", quote(written), quote(&mended)),
                )
            }
            Ok(Time::Clock(place)) if self.model.clocks[place.first].purpose == Purpose::Timer => {
                let (running, due) =
                    (quote(&format!("until({written}) < inf")), quote(&format!("do timeout {written}")));
                self.error(
                    span,
                    format!(
                        "{} is a time, not a condition: it runs if {running}, and {due} waits for it",
                        quote(written)
                    ),
                )
            }
            Ok(_) => {
                let example = quote(&format!("{written} <= 3"));
                self.error(span, format!("{} is a time, not a condition: compare it, as in {example}", quote(written)))
            }
            Err(stop) => stop,
        }
    }
}
