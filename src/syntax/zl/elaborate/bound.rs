//! `max` and `min`, and what they can measure.

use super::{Context, Elaborated, Elaborator};
use crate::model::{self, Condition, Place, Quantity, Time};
use crate::syntax::zl::tree::{Expression, Measure};

impl<'t> Elaborator<'t> {
    pub(super) fn measure(&mut self, measure: &'t Measure<'t>) -> Elaborated<model::Measure> {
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

    fn quantity(&mut self, expression: &'t Expression<'t>) -> Elaborated<Quantity> {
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
