//! An endless run in the user's own names: which part repeats, and what never comes.

use super::narrate::{Moment, Narrator, time};
use super::report::{Decision, Interval, Repetition, Run, State};
use super::summary;
use crate::model::{Check, Liveness, Purpose, Quantifier, Subject};
use crate::run::{Rational, Value, Witness};
use crate::slices::Meter;

impl Narrator<'_> {
    /// Like [`Narrator::run`], with the repetition if the witness has one. The moment is that of the check's trigger.
    pub async fn endless_run(&self, witness: &Witness, check: Option<(&Check, &Moment<'_>)>, meter: &mut Meter) -> Run {
        let mut run = self.run(witness, check.map(|(_, moment)| moment).filter(|it| it.step.is_some()), meter).await;
        let shown_before =
            |end: usize| witness.steps[..end].iter().filter(|step| !self.edges(&step.edges).is_empty()).count();
        let (mut awaited, mut shown_until) = (None, Rational::ZERO);
        if let Some((check, moment)) = check {
            // The observer may notice a trigger between two steps, in the state that the earlier one led to.
            let step = moment.step.and_then(|step| shown_before(step + 1).checked_sub(1));
            let begin = moment.step.map_or(Rational::ZERO, |_| moment.time);
            run.decided = run.decided.filter(|_| step.is_some()).map(|decision| Decision { step, ..decision });
            (awaited, shown_until) = (self.awaited(check, moment), begin);
            if let Subject::Runs(Liveness::Response { response, deadline: Some(deadline), .. }) = &check.subject {
                shown_until += i128::from(*deadline);
                let (clock, due) = (format!("until({})", summary::brief(self.model(), response)), time(shown_until));
                let interval = Interval { clock, from: time(begin), to: due.clone(), deadline: Some(due) };
                let values = run.decided.take().map(|decision| decision.values).unwrap_or_default();
                run.decided = Some(Decision { step, values, intervals: vec![interval], finding: None });
            }
        }
        let Some(repetition) = witness.repetition else { return run };
        let mut from = Some(shown_before(repetition.from)).filter(|&from| from < run.steps.len());
        if let (Some(from), Some(_)) = (&mut from, repetition.period) {
            begin_lap_earlier(&mut run, from, shown_until);
        }
        run.repetition = Some(Repetition { from, period: from.and(repetition.period).map(time), awaited });
        run
    }

    fn awaited(&self, check: &Check, moment: &Moment) -> Option<String> {
        let model = self.model();
        match &check.subject {
            Subject::Runs(
                Liveness::Response { response: awaited, deadline: None, .. } | Liveness::Recurrence(awaited),
            ) => Some(summary::brief(model, awaited)),
            Subject::Paths { response, .. } if check.quantifier == Quantifier::Always => {
                Some(summary::brief(model, response))
            }
            Subject::Events(..) => self.clocks_read(moment).into_iter().find_map(|clock| {
                let Purpose::Event(event) = model.clocks[clock].purpose else { return None };
                (moment.state.clocks[clock] == Value::MinusInfinity).then(|| model.events[event].name.clone())
            }),
            _ => None,
        }
    }
}

/// The observer may need a lap to settle, which the reader does not see. While the step before the lap is the lap's
/// last step over again, the lap can begin there. The run still goes past the decision and the time `shown_until`.
fn begin_lap_earlier(run: &mut Run, from: &mut usize, shown_until: Rational) {
    fn before(run: &Run, step: usize) -> &State {
        step.checked_sub(1).map_or(&run.initial, |earlier| &run.steps[earlier].state)
    }
    let first_free = run.decided.as_ref().and_then(|decision| decision.step).map_or(0, |step| step + 1);
    let clocks = before(run, *from).clocks.values().zip(run.end.clocks.values());
    let grows: Vec<bool> = clocks.map(|(first, last)| first != last).collect();
    while *from > first_free {
        let last = run.steps.len() - 1;
        let [(step, state), (copy, later)] = [*from - 1, last].map(|index| (&run.steps[index], before(run, index)));
        let mut clocks = state.clocks.values().zip(later.clocks.values()).zip(&grows);
        let is_same = (&step.edges, &step.delay, &state.locations, &state.ints)
            == (&copy.edges, &copy.delay, &later.locations, &later.ints)
            && clocks.all(|((first, last), &grows)| grows || first == last);
        let new_end = &run.steps[last - 1];
        if !is_same || !new_end.time.parse().is_ok_and(|end: Rational| end >= shown_until) {
            break;
        }
        (run.duration, run.end) = (new_end.time.clone(), new_end.state.clone());
        run.steps.pop();
        *from -= 1;
    }
    // A wait for an event that never comes is drawn to the end of the run.
    for interval in run.decided.iter_mut().flat_map(|decision| &mut decision.intervals) {
        if interval.to.parse::<Rational>().ok() > run.duration.parse().ok() {
            interval.to.clone_from(&run.duration);
        }
    }
}
