//! Questions on endless runs and bounds, about models that are small enough for regions.

use fastrand::Rng;

use super::Feature::*;
use super::{Builder, EVENTS, Family};
use crate::model::Comparison::{AtLeast, Equal, Less, Unequal};
use crate::model::{Case, Condition, Extreme, Kind, Liveness, Measure, Quantifier, Quantity, Subject, Summand};
use crate::regions::{self, Bound, Obstacle};

#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    /// Where there are no labels, `always eventually` takes its place.
    Cycle,
    /// `eventually` and `leads to`
    Response,
    Deadline,
    /// `always eventually` and `eventually always`
    Limit,
    /// Whether an event is followed by another, sooner or later.
    Occurrence,
    Zeno,
    Bound,
    /// UPPAAL's `A<>`, `E[]` and `-->`.
    Paths,
}

impl Question {
    pub const ALL: &[Question] = {
        use Question::*;
        &[Cycle, Cycle, Response, Response, Deadline, Limit, Occurrence, Zeno, Bound, Bound]
    };
}

const DRAWS: usize = 4;
/// Regions that are spent on judging a draw.
const BUDGET: usize = 400;

impl Family {
    /// Left to chance, most models would have no run or a trivial one, so it draws again for a verdict picked at random.
    pub fn long_run(&self, questions: &[Question], rng: &mut Rng) -> Case {
        let (question, wanted) = (questions[rng.usize(..questions.len())], rng.bool());
        let is_telling = |case: &Case| match regions::answer(case, BUDGET) {
            Ok(answer) if question == Question::Bound => {
                answer.bound.is_some_and(|bound| wanted || !matches!(bound, Bound::Finite { value: 0, .. }))
            }
            Ok(answer) if question == Question::Paths => answer.found == wanted,
            Ok(answer) => answer.found == wanted && answer.has_run != Some(false) && answer.has_loop,
            Err(obstacle) => obstacle == Obstacle::TooLarge,
        };
        (1..DRAWS)
            .map(|_| self.any_long_run(question, rng))
            .find(is_telling)
            .unwrap_or_else(|| self.any_long_run(question, rng))
    }

    fn any_long_run(&self, question: Question, rng: &mut Rng) -> Case {
        let mut builder = Builder::small(self, rng);
        if matches!(question, Question::Bound | Question::Paths) && !builder.has(Template) && builder.chance(30) {
            builder.add_ladders();
        } else {
            let pace = builder.pick(if question == Question::Cycle { &[0, 0, 30, 60] } else { &[30, 70, 100, 100] });
            builder.add_rounds(pace);
        }
        if question == Question::Paths && !builder.has(Template) {
            builder.slow_down_loops();
        }
        builder.complete(match question {
            Question::Paths => 100,
            Question::Bound => 65,
            _ => 0,
        });
        if builder.uses(Initially, 100) {
            builder.model.initially = builder.guard_without(Kind::is_event_clock);
        }
        if builder.uses(Finally, 100) {
            builder.model.finally = builder.guard_without(|kind| matches!(kind, Kind::Until(_)));
        }
        let (quantifier, subject) = builder.ask(question);
        Case { model: builder.model, quantifier, subject }
    }
}

impl Builder<'_> {
    fn ask(&mut self, question: Question) -> (Quantifier, Subject) {
        // A claim is in the zonelab language, whatever the model is in.
        self.features.push(Boolean);
        self.features.extend((!self.model.style.query).then_some(Infinities));
        self.features.retain(|&feature| feature != PrivateClocks);
        if self.chance(25) {
            self.features.push(Diagonals);
        }
        let liveness = match question {
            Question::Cycle if self.model.dialect.is_tck() => {
                let places = (0..self.pick(&[1, 1, 2])).map(|_| self.any_place()).collect();
                return (Quantifier::Reach, Subject::Cycle { places, zeno: self.chance(40) });
            }
            Question::Occurrence => return self.occurrence(),
            Question::Zeno => {
                return (self.pick(&[Quantifier::Never, Quantifier::Never, Quantifier::Reach]), Subject::Zeno);
            }
            Question::Bound => return (Quantifier::Reach, Subject::Bound(self.measure())),
            Question::Paths => {
                let trigger = self.chance(50).then(|| self.trigger());
                let quantifier =
                    if trigger.is_none() && self.rng.bool() { Quantifier::Reach } else { Quantifier::Always };
                return (quantifier, Subject::Paths { trigger, response: self.state_condition() });
            }
            Question::Response | Question::Deadline => Liveness::Response {
                trigger: self.chance(65).then(|| self.trigger()),
                response: self.state_condition(),
                deadline: (question == Question::Deadline).then(|| self.rng.i64(0..=self.largest + 1)),
            },
            Question::Limit if self.rng.bool() => Liveness::Persistence(self.state_condition()),
            Question::Limit | Question::Cycle => Liveness::Recurrence(self.state_condition()),
        };
        (Quantifier::Always, Subject::Runs(liveness))
    }

    fn any_place(&mut self) -> Condition {
        let process = if self.chance(70) { 0 } else { self.rng.usize(..self.process_count) };
        Condition::At { process, location: self.rng.usize(..self.model.processes[process].locations.len()) }
    }

    /// Sometimes a location that is made committed for it, so that it holds only between two steps.
    fn trigger(&mut self) -> Condition {
        if self.has(Template) || !self.uses(Urgency, 50) {
            return self.state_condition();
        }
        let location = self.rng.usize(..self.model.processes[0].locations.len());
        self.model.processes[0].locations[location].committed = true;
        Condition::At { process: 0, location }
    }

    /// It reads no `until` of an event.
    fn state_condition(&mut self) -> Condition {
        let depth = self.pick(&[0, 0, 1, 1, 2]);
        self.formula(depth, &mut |builder| {
            if builder.free_integers > 0 && builder.chance(15) {
                return builder.integer_test();
            }
            let test = builder.clock_test();
            let kinds = builder.model.clocks.iter().enumerate();
            let predicts = kinds.clone().any(|(clock, kind)| matches!(kind, Kind::Until(_)) && test.reads(clock));
            if predicts || builder.chance(45) { builder.any_place() } else { test }
        })
    }

    fn spoken_event(&mut self) -> usize {
        let events = self.spoken_events();
        if events.is_empty() { self.rng.usize(..EVENTS) } else { self.pick(&events) }
    }

    fn watched_events(&mut self) -> Vec<usize> {
        let mut events: Vec<_> = (0..self.pick(&[1, 1, 1, 2])).map(|_| self.spoken_event()).collect();
        events.dedup();
        events
    }

    fn occurrence(&mut self) -> (Quantifier, Subject) {
        let (events, awaited, quantifier) = (self.watched_events(), self.spoken_event(), self.quantifier());
        let is_endless = self.chance(80);
        let side = match self.rng.u8(..10) {
            0..5 => None,
            5..8 => Some(self.state_condition()),
            _ if is_endless => {
                let other = Kind::Until(self.spoken_event());
                let clock = self.model.clock_of(other);
                Some(self.test_of(clock, None))
            }
            _ => None,
        };
        let until = Summand::clock(self.model.clock_of(Kind::Until(awaited))).negate();
        let is_sought = quantifier != Quantifier::Always;
        let comparison =
            self.pick(if is_endless == is_sought { &[Equal, Equal, AtLeast] } else { &[Less, Less, Unequal] });
        let test = Condition::Clocks(vec![until], comparison, vec![Summand::infinity()]);
        let condition = match side {
            None => test,
            Some(side) if is_sought => side.and(test),
            Some(side) => Condition::Implies(Box::new(side), Box::new(test)),
        };
        (
            quantifier,
            if is_endless { Subject::EndlessEvents(events, condition) } else { Subject::Events(events, condition) },
        )
    }

    fn measure(&mut self) -> Measure {
        let is_query = self.model.style.query;
        let events = if !is_query && self.chance(40) { self.watched_events() } else { Vec::new() };
        let model = &self.model;
        let predicts = model.clocks.iter().any(|kind| matches!(kind, Kind::Future | Kind::Until(_)));
        let may_be_stuck = events.is_empty() && !predicts && !model.dialect.is_tck() && model.initially.is_true();
        let condition = match self.rng.u8(..10) {
            0 if may_be_stuck => {
                if is_query || self.rng.bool() {
                    Condition::Deadlock
                } else {
                    Condition::Timelock
                }
            }
            0..5 if !events.is_empty() => Condition::TRUE,
            0..6 => self.late_location(0),
            6..8 => self.late_location(0).and(self.state_condition()),
            _ => self.state_condition(),
        };
        let extreme = self.pick(&[Extreme::Max, Extreme::Max, Extreme::Min]);
        Measure { extreme, quantity: self.quantity(!events.is_empty()), events, condition }
    }

    fn quantity(&mut self, is_on_events: bool) -> Quantity {
        let (event, own) = (self.spoken_event(), self.any_clock());
        let clock = match self.rng.u8(..10) {
            0 | 1 if self.free_integers > 0 => {
                return Quantity::Integer(self.operand().with("*", self.pick(&[1, 1, -2, 7])));
            }
            _ if self.model.style.query => own,
            0..4 if is_on_events => self.model.clock_of(Kind::Until(event)),
            4 | 5 if is_on_events => self.model.clock_of(Kind::Since(event)),
            2 | 3 | 6 => self.model.clock_of(Kind::Observer),
            _ if !is_on_events && matches!(self.model.clocks[own], Kind::Until(_)) => {
                self.model.clock_of(Kind::Observer)
            }
            _ => own,
        };
        let kind = self.model.clocks[clock];
        Quantity::Clock { clock, negated: matches!(kind, Kind::Until(_)) || (kind.is_future() && self.chance(75)) }
    }
}
