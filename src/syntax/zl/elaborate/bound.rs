//! `max` and `min`, and what they can measure.

use super::{Context, Elaborator, Expanded};
use crate::model::{self, Condition, Place, Quantity, Time};
use crate::small_module::require_full;
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Expression, Form, Measure};

impl<'t> Elaborator<'t> {
    pub(super) fn measure(&mut self, measure: &'t Measure<'t>) -> Expanded<model::Measure> {
        require_full().map_err(|left_out| self.report(left_out.into()))?;
        if measure.events.is_none() {
            self.no_until_of_event(&measure.quantity)?;
        }
        let context = if measure.events.is_some() { Context::EventCheck } else { Context::StateCheck };
        self.in_context(context, |this| {
            Ok(model::Measure {
                extreme: measure.extreme,
                events: measure.events.as_ref().map(|ports| this.watched_events(ports)).transpose()?,
                quantity: this.quantity(&measure.quantity)?,
                span: measure.quantity.span,
                condition: this.optional_condition(measure.condition.as_ref())?,
            })
        })
    }

    /// `max until(b)` does not say from where the time counts. The mend proposes the first other event.
    fn no_until_of_event(&mut self, quantity: &Expression) -> Expanded<()> {
        let Form::Path(call) = &quantity.form else { return Ok(()) };
        let (None, "until", [argument]) = (&call.process, call.last.name.text, &call.last.arguments[..]) else {
            return Ok(());
        };
        if !self.is_event(argument) {
            return Ok(());
        }
        let awaited = self.source(argument.span);
        let other = self.model.events.iter().map(|event| event.name.as_str()).find(|&name| name != awaited);
        let ours = format!("on {}: {}", other.unwrap_or(awaited), self.source(quantity.span));
        let message = format!(
            "{} looks ahead from an event: name the one from which the time counts, as in {}",
            self.quoted(quantity.span),
            quote(&ours)
        );
        Err(self.correct(quantity.span, ours, message))
    }

    fn quantity(&mut self, expression: &'t Expression<'t>) -> Expanded<Quantity> {
        if self.is_built_in(expression, "time") {
            return Ok(Quantity::Time);
        }
        let cases = self.cases(&mut |this| this.time(expression))?;
        if cases.options.iter().all(|(_, time)| matches!(time, Time::Integer(_))) {
            return self.term_by_cases(expression).map(Quantity::Integer);
        }
        let Some((place, negated)) = cases.options.first().and_then(|(_, time)| single_clock(time)) else {
            let message = format!(
                "a bound measures one clock, an integer or `time`, but {} is none of these: measure one clock, or \
                 test a value with `always`",
                self.quoted(expression.span)
            );
            return Err(self.error(expression.span, message));
        };
        match place.as_fixed() {
            Some(clock) if cases.options.len() == 1 && cases.fault == Condition::FALSE => {
                Ok(Quantity::Clock { clock, negated })
            }
            _ => {
                let message = "a bound measures one fixed clock, so its index must be a constant within the array: \
                               ask once for each, as in `for i in 1..N { check max x[i] when n == i }`";
                Err(self.error(expression.span, message))
            }
        }
    }
}

/// The clock, and whether it is negated.
fn single_clock(time: &Time) -> Option<(&Place, bool)> {
    match time {
        Time::Clock(place) => Some((place, false)),
        Time::Negate(inner) => single_clock(inner).map(|(place, negated)| (place, !negated)),
        _ => None,
    }
}
