//! The moment at which a run decides its check, and the stretches of time that the check measures.

use std::collections::BTreeMap;

use serde::Serialize;

use super::moments::{Snapshot, approximate, deciding_moment, exact, last_moment, snapshot, sum, title, typeset};
use crate::api::{Interval, Run};
use crate::model::{ClockKind, Model, Purpose};

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Decided {
    moment: usize,
    /// The names of what the check read, each with a formula for its value.
    values: Vec<(String, String)>,
    /// What is true or false there.
    #[serde(skip_serializing_if = "Option::is_none")]
    finding: Option<String>,
    measures: Vec<Measure>,
}

/// What an event clock measures. Its ends count in moments: 1.5 is halfway through the delay before moment 2.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Measure {
    clock: String,
    future: bool,
    from: f64,
    to: f64,
    label: String,
    /// Where the deadline falls, and its time; absent unless that is within the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    deadline: Option<(f64, String)>,
}

pub fn decided(model: &Model, run: &Run) -> Option<Decided> {
    let (decision, moment) = (run.decided.as_ref()?, deciding_moment(run)?);
    // The lasso shows the wait for what never comes.
    let awaited = run.repetition.as_ref().and_then(|repetition| repetition.awaited.as_ref());
    let spans =
        decision.intervals.iter().filter(|span| awaited.is_none_or(|event| span.clock != format!("until({event})")));
    let measures = spans.filter_map(|span| measure(model, run, moment, span, &decision.values));
    let formula = |name: &String, value: &str| match model.clocks.iter().find(|clock| clock.name == *name) {
        Some(timer) if timer.purpose == Purpose::Timer => {
            format!("{} = {}", title(timer), value.trim_start_matches('−'))
        }
        _ => format!("{name} = {value}"),
    };
    let values = decision.values.iter().map(|(name, value)| (name.clone(), formula(name, &typeset(value))));
    Some(Decided { moment, values: values.collect(), finding: decision.finding.clone(), measures: measures.collect() })
}

fn measure(
    model: &Model,
    run: &Run,
    decided: usize,
    interval: &Interval,
    values: &BTreeMap<String, String>,
) -> Option<Measure> {
    let clock = model.clocks.iter().find(|clock| clock.name == interval.clock);
    if clock.is_none() && run.repetition.is_some() {
        return time_allowed(run, decided, interval);
    }
    let future = clock.is_none_or(|clock| clock.kind == ClockKind::Future);
    // Several steps may share one time, so the event is looked for before the time is.
    let occurrence = clock.and_then(|clock| {
        let Purpose::Event(event) = clock.purpose else { return None };
        let name = Some(&model.events[event].name);
        let carries = |moment: &usize| snapshot(run, *moment).edges.iter().any(|edge| edge.event.as_ref() == name);
        let at_end = usize::from(run.decided.as_ref()?.step.is_none());
        if future { (decided + 1..=last_moment(run)).find(carries) } else { (0..decided + at_end).rfind(carries) }
    });
    let far_end = match occurrence {
        Some(moment) => moment as f64,
        None if future && interval.to == run.duration => last_moment(run) as f64,
        None => position(run, if future { &interval.to } else { &interval.from })?,
    };
    let (from, to) = if future { (decided as f64, far_end) } else { (far_end, decided as f64) };
    let length = sum(exact(&interval.to)?, -exact(&interval.from)?)?;
    let label = match values.get(&interval.clock).map(String::as_str) {
        Some("inf") if future => format!("{}: still waiting after {length}", interval.clock),
        Some("inf") => format!("{} = ∞", interval.clock),
        _ => format!("{} = {length}", interval.clock),
    };
    let deadline = interval.deadline.as_ref().and_then(|time| {
        let at = position(run, time)?;
        Some((if future { at.max(from) } else { at }, time.clone()))
    });
    Some(Measure { clock: interval.clock.clone(), future, from, to, label, deadline })
}

/// The time that a claim with `within` allows. It may begin in the middle of a delay.
fn time_allowed(run: &Run, decided: usize, Interval { clock, from, to, .. }: &Interval) -> Option<Measure> {
    let awaited = clock.strip_prefix("until(")?.strip_suffix(')')?;
    let label = format!("no {awaited} within {}", sum(exact(to)?, -exact(from)?)?);
    let [start, end] = [from, to].map(|time| Some(position(run, time)?.max(decided as f64)));
    let deadline = end.map(|end| (end, to.clone()));
    Some(Measure {
        clock: clock.clone(),
        future: true,
        from: start?,
        to: end.unwrap_or(last_moment(run) as f64),
        label,
        deadline,
    })
}

/// The first point of the run with this time, counted in moments.
fn position(run: &Run, time: &str) -> Option<f64> {
    let wanted = exact(time).filter(|time| *time.numer() >= 0)?;
    (0..=last_moment(run)).find_map(|moment| {
        let Snapshot { time, delay, .. } = snapshot(run, moment);
        let early = approximate(sum(exact(time)?, -wanted)?);
        let share = if early > 0.0 { early / approximate(exact(delay)?) } else { 0.0 };
        (early >= 0.0).then_some(moment as f64 - share)
    })
}
