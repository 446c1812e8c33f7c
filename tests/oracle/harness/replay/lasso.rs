//! Follows a lasso for many laps, and checks that it is the endless run that was asked for.

use std::ops::Range;

use super::json::{Repetition, Run};
use super::{Purpose, Replayer, Trace};
use crate::harness::{Failure, ensure};
use crate::model::{Action, Condition, Liveness, Subject, Term};
use crate::print::clock_name;
use crate::regions::{self, Route, largest_constant};
use crate::semantics::State;

/// So much of an endless run that the rest is only more of its last lap.
pub(super) struct Unrolled {
    pub trace: Trace,
    pub end: State,
    /// The steps of the last lap; none if the run waits for ever.
    pub lap: Range<usize>,
}

impl Replayer<'_> {
    pub(super) fn goes_on(&self, run: &Run, repetition: &Repetition, trace: Trace, end: State) -> Result<(), Failure> {
        let is_path = matches!(self.case.subject, Subject::Paths { .. });
        let may_loop = is_path || self.case.is_endless();
        let is_wanted = self.purpose == Purpose::Warning || (self.purpose == Purpose::Claim && may_loop);
        ensure(is_wanted, "a loop on a finite run", String::new)?;
        let period = repetition.period.as_deref().map(|period| self.ticks(period)).transpose()?;
        let unrolled = match repetition.from {
            Some(from) => {
                ensure(from < run.steps.len() && run.final_delay == "0", "a loop that is not closed", String::new)?;
                match period {
                    Some(period) => self.repeat(run, from, period, trace)?,
                    None => self.three_laps(from, trace)?,
                }
            }
            None => {
                ensure(period.is_none() && run.final_delay != "0", "a wait that is no wait", String::new)?;
                self.wait_for_ever(trace, &end)?
            }
        };
        if self.purpose == Purpose::Warning || matches!(self.case.subject, Subject::Zeno) {
            let is_zeno = !unrolled.lap.is_empty() && period.is_none_or(|period| period == 0);
            return ensure(is_zeno, "a Zeno loop that takes infinite time", String::new);
        }
        let may_stall = is_path || matches!(self.case.subject, Subject::Cycle { zeno: true, .. });
        ensure(may_stall || period != Some(0), "a loop that takes no time", String::new)?;
        self.leaves_no_prediction_open(run, &unrolled)?;
        ensure(self.is_sought(run, &unrolled), "a lasso that does not decide the claim", String::new)
    }

    /// A path without a loop must end in a timelock, and the time that is left there must not bring the response.
    pub(super) fn is_maximal(&self, run: &Run, trace: Trace, end: State) -> Result<(), Failure> {
        ensure(self.holds(&end, &Condition::Timelock), "a path that could go on", String::new)?;
        let response = self.case.conditions()[0];
        let later = self.semantics.delay(end.clone()).unwrap_or_default();
        ensure(!later.iter().any(|it| self.holds(it, response)), "a path that stops before its response", String::new)?;
        let unrolled = Unrolled { end, lap: trace.steps.len()..trace.steps.len(), trace };
        ensure(self.is_sought(run, &unrolled), "a path that does not decide the query", String::new)
    }

    /// After this long, a clock that is not reset has passed every constant, and so has a deadline.
    fn settling_time(&self) -> i128 {
        let deadline = match self.case.subject {
            Subject::Runs(Liveness::Response { deadline: Some(deadline), .. }) => deadline.into(),
            _ => 0,
        };
        (largest_constant(self.case) + deadline + 2) * self.semantics.unit
    }

    fn repeat(&self, run: &Run, from: usize, period: i128, mut trace: Trace) -> Result<Unrolled, Failure> {
        let (start, end) = (&trace.states[from], trace.last());
        ensure(end.now == start.now.plus(period), "a period that is not the sum of its delays", String::new)?;
        let model = &self.case.model;
        let assigns = model.actions().any(|action| matches!(action, Action::Set { .. }))
            || model.settings().any(|value| !matches!(value, Term::Constant(0)));
        let comes_back = |clock: usize| {
            let may_grow =
                !self.case.model.clocks[clock].is_future() && (assigns || start.stamps[clock] == end.stamps[clock]);
            may_grow || end.stamps[clock] == start.stamps[clock].map(|stamp| stamp.plus(period))
        };
        let is_listed = |&clock: &usize| run.end.clocks.contains_key(&clock_name(&self.case.model, clock));
        let is_closed = is_same_place(start, end) && (0..start.stamps.len()).filter(is_listed).all(comes_back);
        ensure(is_closed, "a lap that does not come back", String::new)?;
        // In a lap that takes no time, a clock may still be shifted by 1.
        let progress = if period == 0 { self.semantics.unit } else { period };
        let lap = &run.steps[from..];
        for _ in 0..(self.settling_time() / progress + 3).min(200) {
            for (position, step) in (from..).zip(lap) {
                let moves = trace.steps[position].clone();
                self.take(&mut trace, step, Some(moves))?;
            }
        }
        Ok(Unrolled { end: trace.last().clone(), lap: trace.steps.len() - lap.len()..trace.steps.len(), trace })
    }

    /// The delays differ from lap to lap, so it takes the regions to tell that these steps can go on for ever.
    fn three_laps(&self, from: usize, trace: Trace) -> Result<Unrolled, Failure> {
        let steps = &trace.steps[from..];
        let length = steps.len() / 3;
        let are_alike = steps.len().is_multiple_of(3) && steps[length..] == steps[..2 * length];
        let lap = trace.steps.len() - length..trace.steps.len();
        let is_closed = is_same_place(&trace.states[lap.start], trace.last());
        ensure(are_alike && is_closed, "not three laps of the same steps", String::new)?;
        let mut case = self.case.clone();
        if self.purpose == Purpose::Warning {
            case.subject = Subject::Zeno;
        }
        let route = Route { steps: &trace.steps[..from + length], from };
        let goes_on = !regions::answer_along(&case, Some(route), 20_000).is_ok_and(|answer| !answer.found);
        ensure(goes_on, "laps that cannot go on for ever", String::new)?;
        Ok(Unrolled { end: trace.last().clone(), lap, trace })
    }

    fn wait_for_ever(&self, trace: Trace, end: &State) -> Result<Unrolled, Failure> {
        let is_due =
            self.case.model.clocks.iter().zip(&end.stamps).any(|(kind, stamp)| kind.is_future() && stamp.is_some());
        ensure(!is_due, "waiting for ever with a future clock running", String::new)?;
        let end = self.wait(end, self.settling_time())?;
        Ok(Unrolled { end, lap: trace.steps.len()..trace.steps.len(), trace })
    }

    fn leaves_no_prediction_open(&self, run: &Run, unrolled: &Unrolled) -> Result<(), Failure> {
        let lap = &unrolled.trace.steps[unrolled.lap.clone()];
        for (clock, kind) in self.case.model.clocks.iter().enumerate() {
            let is_open = kind.is_future()
                && unrolled.end.stamps[clock].is_some()
                && !lap.iter().any(|step| self.semantics.releases(step, clock));
            ensure(!is_open, "a prediction that stays open", || format!("clock {clock}"))?;
        }
        let recurs = |event| lap.iter().any(|step| self.semantics.carries(step, event));
        self.predictions_come_true(run, &unrolled.trace.word, recurs)
    }

    fn is_sought(&self, run: &Run, unrolled: &Unrolled) -> bool {
        let Unrolled { trace, end, lap } = unrolled;
        match &self.case.subject {
            Subject::Cycle { places, .. } => {
                places.iter().all(|place| trace.states[lap.clone()].iter().any(|state| self.holds(state, place)))
            }
            Subject::Runs(claim) => self.refutes(unrolled, claim),
            Subject::Paths { trigger, response } => {
                let (trigger, response) = (trigger.clone(), response.clone());
                self.refutes(unrolled, &Liveness::Response { trigger, response, deadline: None })
            }
            Subject::EndlessEvents(events, condition) => {
                let sought = if self.case.sought_truth() { condition.clone() } else { condition.clone().negate() };
                let steps = self.semantics.occurrences(events, &sought, &trace.word, end).unwrap_or_default();
                // From within the last lap, the word is too short to show that an event never comes.
                let marked = run.decided.as_ref().and_then(|decision| decision.step);
                marked.is_some_and(|step| step < lap.start && steps.contains(&step))
            }
            _ => unreachable!("not a claim on runs"),
        }
    }

    pub(super) fn holds(&self, state: &State, condition: &Condition) -> bool {
        self.semantics.assume(state.clone(), condition, true).is_ok_and(|states| !states.is_empty())
    }
}

fn is_same_place(one: &State, other: &State) -> bool {
    one.locations == other.locations && one.integers == other.integers
}
