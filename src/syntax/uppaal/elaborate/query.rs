//! UPPAAL's queries become checks. One that fails becomes a refusal, and leaves no error behind.

use super::value::Value;
use super::{Context, Elaborator, Expanded};
use crate::model::{Check, Condition, Extreme, Measure, Quantifier, Quantity, Span, Subject, Time};
use crate::syntax::expand::Cases;
use crate::syntax::uppaal::lexer::{Kind, Lexer};
use crate::syntax::uppaal::tree::{Expression, Formula, Query};

impl<'t> Elaborator<'t> {
    pub(super) fn queries(&mut self, queries: &'t [Query<'t>]) {
        self.front.context = Context::Query;
        for (number, query) in (1..).zip(queries) {
            let name = self.on_one_line(query.span);
            match &query.formula {
                Formula::Heading => {}
                Formula::Bounds(extreme, condition, quantities) => {
                    let head = self.on_one_line(Span { end: quantities[0].span.start, ..query.span });
                    for quantity in quantities {
                        let own = format!("{head} {}", self.on_one_line(quantity.span));
                        self.add_check(
                            if quantities.len() == 1 { name.clone() } else { own },
                            number,
                            query.span,
                            |this| {
                                this.spend(head.len() / 32, query.span)?;
                                Ok((
                                    Quantifier::Reach,
                                    Subject::Bound(this.measure(*extreme, condition.as_ref(), quantity)?),
                                ))
                            },
                        );
                    }
                }
                formula => self.add_check(name, number, query.span, |this| this.claim(formula)),
            }
        }
    }

    fn add_check(
        &mut self,
        name: String,
        number: usize,
        span: Span,
        read: impl FnOnce(&mut Self) -> Expanded<(Quantifier, Subject)>,
    ) {
        let (quantifier, subject) =
            self.by_itself(span, read).unwrap_or_else(|error| (Quantifier::Reach, Subject::Refused(error)));
        self.model.checks.push(Check { name, number: Some(number), quantifier, subject, span });
    }

    /// The text without its comments and line breaks.
    fn on_one_line(&self, span: Span) -> String {
        let (mut line, mut end) = (String::new(), 0);
        for token in Lexer::new(self.source(span)).filter(|token| token.kind != Kind::Comment) {
            line.extend((token.span.start > end).then_some(' '));
            line += token.text;
            end = token.span.end;
        }
        line
    }

    fn claim(&mut self, formula: &'t Formula<'t>) -> Expanded<(Quantifier, Subject)> {
        let (quantifier, trigger, response) = match formula {
            Formula::States(quantifier, condition) => {
                return Ok((*quantifier, Subject::States(self.condition(condition)?)));
            }
            Formula::Inevitably(goal) => (Quantifier::Always, None, self.along_paths(goal)?),
            Formula::PossiblyAlways(kept) => (Quantifier::Reach, None, self.along_paths(kept)?.negated()),
            Formula::LeadsTo(trigger, response) => {
                (Quantifier::Always, Some(self.along_paths(trigger)?), self.along_paths(response)?)
            }
            Formula::Refused(error) => return Err(self.report(error.clone())),
            Formula::Heading | Formula::Bounds(..) => unreachable!("neither is a claim"),
        };
        Ok((quantifier, Subject::Paths { trigger, response }))
    }

    fn along_paths(&mut self, expression: &'t Expression<'t>) -> Expanded<Condition> {
        let condition = self.condition(expression)?;
        match condition.mention_of_stuck() {
            Some(span) => Err(self.error(span, "`deadlock` cannot stand in `A<>`, `E[]` or `-->`, here as in UPPAAL")),
            None => Ok(condition),
        }
    }

    fn measure(
        &mut self,
        extreme: Extreme,
        condition: Option<&'t Expression<'t>>,
        quantity: &'t Expression<'t>,
    ) -> Expanded<Measure> {
        let condition = condition.map_or(Ok(Condition::TRUE), |condition| self.condition(condition))?;
        Ok(Measure { extreme, quantity: self.quantity(quantity)?, span: quantity.span, events: None, condition })
    }

    fn quantity(&mut self, expression: &'t Expression<'t>) -> Expanded<Quantity> {
        let (Cases { options, fault }, span) = (self.cases(&mut |this| this.loaded(expression))?, expression.span);
        if let [(Condition::Constant(true), Value::Time(Time::Clock(place)))] = &options[..]
            && let Some(clock) = place.as_fixed()
        {
            return Ok(Quantity::Clock { clock, negated: false });
        }
        let mut terms = Vec::new();
        for (when, value) in options {
            if let Value::Time(_) = value {
                return Err(self
                    .error(span, "zonelab finds the bounds of an integer or of one fixed clock, and this is neither"));
            }
            terms.push((when, self.integer(value, span)?));
        }
        Ok(Quantity::Integer(Cases { options: terms, fault }.into_term()))
    }
}
