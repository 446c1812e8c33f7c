//! The rule of conclusive evidence.
//!
//! On a finite word `until(a)` is ∞ as soon as the run stops before `a`, which would refute every deadline.
//! So wherever the sought condition bounds an `until` from below, the bound must hold for the time to
//! the end of the run as well. One more future clock measures that time: it is 0 at the end.

use crate::model::{
    Clock, ClockId, ClockKind, ClockTest, Comparison, Condition, Diagnostic, Lowering, Model, Place, Span, Time,
};

/// The sought condition, strengthened by the rule. Adds the clock to the model if it is needed.
pub fn conclusive(model: &mut Model, sought: &Condition, span: Span) -> Result<Condition, Diagnostic> {
    let mut rule = Rule::new(model);
    let (condition, end) = (rule.condition(sought, true)?, rule.end);
    if rule.applied {
        model.clocks.push(Clock::of_observer("until(the end)", ClockKind::Future, span));
        let ends = ClockTest::equals(Place::fixed(end), Time::constant(0), span);
        model.finally = Condition::all([model.finally.clone(), ends.into()]);
    }
    Ok(condition)
}

/// Whether a part of the sought condition asks that an event never comes, which no finite run shows.
pub fn is_lacking(model: &Model, sought: &Condition) -> bool {
    Rule::new(model).condition(sought, true).is_err()
}

struct Rule<'a> {
    model: &'a Model,
    lowering: Lowering<'a>,
    end: ClockId,
    applied: bool,
}

impl<'a> Rule<'a> {
    fn new(model: &'a Model) -> Self {
        Rule { model, lowering: Lowering::new(model), end: model.clocks.len(), applied: false }
    }

    /// The negation normal form of the condition, or with `false` of its negation, under the rule.
    fn condition(&mut self, condition: &Condition, wanted: bool) -> Result<Condition, Diagnostic> {
        match condition {
            Condition::Not(inner) => self.condition(inner, !wanted),
            Condition::All(parts) | Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.condition(part, wanted)).collect::<Result<Vec<_>, _>>()?;
                let conjunction = matches!(condition, Condition::All(_)) == wanted;
                Ok(if conjunction { Condition::all(parts) } else { Condition::any(parts) })
            }
            Condition::Clocks(test) => {
                self.test(test, if wanted { test.comparison } else { test.comparison.negated() })
            }
            Condition::Constant(_) | Condition::Compare(..) | Condition::At(..) | Condition::Stuck(..) => {
                Ok(if wanted { condition.clone() } else { condition.clone().negated() })
            }
        }
    }

    fn test(&mut self, test: &ClockTest, comparison: Comparison) -> Result<Condition, Diagnostic> {
        use Comparison::*;
        // `until(e)` is minus a future clock: it is bounded from below where the clock is from above.
        let bounded_above_if_added = match comparison {
            Equal => return Ok(Condition::all([self.test(test, AtMost)?, self.test(test, AtLeast)?])),
            Unequal => return Ok(Condition::any([self.test(test, Less)?, self.test(test, Greater)?])),
            Less | AtMost => true,
            Greater | AtLeast => false,
        };
        let test = ClockTest { comparison, ..test.clone() };
        let bounded = test.clocks()[usize::from(!bounded_above_if_added)].map(|place| place.first);
        let Some(clock) = bounded.filter(|&clock| self.model.is_prophecy(clock)) else { return Ok(test.into()) };
        if self.asks_for_never(&test, bounded_above_if_added) {
            let message = format!(
                "a bound is found on finite runs, and none shows that `{0}` is infinite, since the event may still \
                 come. Compare it with a number instead, as in `{0} > 10`",
                self.model.clocks[clock].name
            );
            return Err(Diagnostic::error(test.span, message));
        }
        self.applied = true;
        let left = self.substitute(&test.left, bounded_above_if_added);
        let right = self.substitute(&test.right, !bounded_above_if_added);
        let evidence = ClockTest { left, right, ..test.clone() };
        Ok(Condition::all([test.into(), evidence.into()]))
    }

    /// The test can hold, but only where the `until` that is added, or else subtracted, is infinite.
    fn asks_for_never(&self, test: &ClockTest, added: bool) -> bool {
        let other = test.clocks()[usize::from(added)];
        let other_may_be_undefined = other.is_some_and(|other| self.lowering.may_be_undefined(other));
        let may_hold = |infinite: bool| {
            [false, other_may_be_undefined].into_iter().any(|other| {
                let undefined = if added { [infinite, other] } else { [other, infinite] };
                test.infinite_ordering(self.model, undefined).is_none_or(|ordering| test.comparison.accepts(ordering))
            })
        };
        may_hold(true) && !may_hold(false)
    }

    /// Puts the end of the run in place of the clock that is added, or with `false`, that is subtracted.
    fn substitute(&self, time: &Time, added: bool) -> Time {
        match time {
            Time::Clock(_) if added => Time::clock(self.end),
            Time::Negate(inner) => Time::Negate(Box::new(self.substitute(inner, !added))),
            Time::Add(left, right) => self.substitute(left, added).plus(self.substitute(right, added)),
            other => other.clone(),
        }
    }
}
