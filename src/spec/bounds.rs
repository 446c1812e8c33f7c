//! The questions from whose answers a `max` or a `min` is found.

use super::acceptance::{Acceptance, CycleKind};
use super::observer::{Builder, compare};
use super::query::Threshold;
use super::{Problem, evidence};
use crate::model::{
    ClockKind, ClockTest, Comparison, Condition, Diagnostic, Extreme, Measure, Quantity, Span, Term, Time,
};

impl Problem {
    /// Looks for a state or an occurrence that satisfies the condition, where the quantity passes the threshold.
    pub(super) fn probe(
        &mut self,
        measure: &Measure,
        threshold: Option<Threshold>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let quantity = self.quantity(measure);
        let toward = |comparison: Comparison, bound: Time| {
            let (comparison, bound) = match measure.extreme {
                Extreme::Max => (comparison, bound),
                Extreme::Min => (comparison.mirrored(), bound.negated()),
            };
            test(quantity.clone(), comparison, bound, measure.span)
        };
        let passes = match (threshold, &quantity) {
            // The term is evaluated, so that its fault is met here.
            (None, Time::Integer(term)) => Condition::compare(Comparison::Equal, term.clone(), term.clone()),
            (None, _) => Condition::TRUE,
            (Some(Threshold::Finite), _) => toward(Comparison::Greater, Time::Infinity.negated()),
            (Some(Threshold::Level(level)), _) => {
                let comparison = if level.is_strict() { Comparison::Greater } else { Comparison::AtLeast };
                toward(comparison, Time::Integer(Term::Constant(level.constant())))
            }
        };
        let sought = Condition::all([measure.condition.clone(), passes]);
        match &measure.events {
            None => self.seek_states(sought),
            Some(events) => self.seek_events(events, &sought, span),
        }
    }

    /// Looks for a cycle with a tick inside the stretch of time that the clock measures. The observer marks a part
    /// of that stretch with a clock of its own, which the quantity must be no less than.
    pub(super) fn pump(&mut self, measure: &Measure, span: Span) -> Result<(), Diagnostic> {
        let quantity = self.quantity(measure);
        let magnitude = if measure.extreme == Extreme::Max { quantity } else { quantity.negated() };
        let looks_ahead = matches!(magnitude, Time::Negate(_));
        let kind = if looks_ahead { ClockKind::Future } else { ClockKind::History };
        let (part, clock) =
            (self.add_clock("part", kind, span), self.add_clock("since(tick)", ClockKind::History, span));
        let length = if looks_ahead { Time::clock(part).negated() } else { Time::clock(part) };
        let spans_part = match measure.quantity {
            Quantity::Time => Condition::TRUE,
            _ => test(magnitude, Comparison::AtLeast, length, measure.span),
        };

        let mut observer = Builder::new(span);
        let (watching, pumping) = (observer.location("watching"), observer.location("pumping"));
        let tick = observer.tick(pumping, Condition::TRUE, clock);
        let (last, target) = match &measure.events {
            None => {
                observer.silent(watching, pumping, Condition::TRUE, &[part, clock]);
                (pumping, Condition::all([measure.condition.clone(), spans_part]))
            }
            Some(events) => {
                let condition = evidence::conclusive(&mut self.model, &measure.condition, span)?;
                let (sought, done) = (Condition::all([condition, spans_part]), observer.location("done"));
                if looks_ahead {
                    observer.on_events(watching, pumping, events, &sought, &[clock]);
                    observer.silent(pumping, done, compare(part, Comparison::Equal, 0, span), &[part]);
                } else {
                    observer.silent(watching, pumping, Condition::TRUE, &[part, clock]);
                    observer.on_events(pumping, done, events, &sought, &[]);
                }
                observer.decide_on_entering(if looks_ahead { pumping } else { done });
                (done, Condition::TRUE)
            }
        };
        let id = self.add_observer(observer, last);
        self.target = Condition::all([Condition::At(id, last), target]);
        let within = Condition::At(id, watching).negated();
        self.cycle = Some(Acceptance {
            kind: CycleKind::Pump,
            within,
            recurring: Vec::new(),
            needs_step: false,
            tick: Some(tick),
        });
        Ok(())
    }

    /// The quantity, with a new clock for `time`.
    fn quantity(&mut self, measure: &Measure) -> Time {
        match measure.quantity {
            Quantity::Integer(ref term) => Time::Integer(term.clone()),
            Quantity::Time => Time::clock(self.add_clock("time", ClockKind::History, measure.span)),
            Quantity::Clock { clock, negated } => {
                self.show_clock(clock);
                if negated { Time::clock(clock).negated() } else { Time::clock(clock) }
            }
        }
    }
}

fn test(left: Time, comparison: Comparison, right: Time, span: Span) -> Condition {
    match (left, right) {
        (Time::Integer(left), Time::Integer(right)) => Condition::compare(comparison, left, right),
        (left, right) => ClockTest::new(left, comparison, right, span).expect("its clocks differ in sign").into(),
    }
}
