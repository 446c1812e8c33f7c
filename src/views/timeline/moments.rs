//! A run is seen at its moments: the start, just after each step, and the end if time passes after the last step.

use num_rational::Ratio;

use crate::api::{Run, State, TakenEdge};
use crate::model::{Clock, Purpose};

pub type Exact = Ratio<i128>;

/// `None` for an infinity.
pub fn exact(time: &str) -> Option<Exact> {
    let (numerator, denominator) = time.split_once('/').unwrap_or((time, "1"));
    Some(Exact::new_raw(numerator.parse().ok()?, denominator.parse().ok()?))
}

pub fn sum(a: Exact, b: Exact) -> Option<Exact> {
    let common = (a.denom() / num_integer::gcd(*a.denom(), *b.denom())).checked_mul(*b.denom())?;
    let scaled = |value: Exact| value.numer().checked_mul(common / value.denom());
    Some(Exact::new(scaled(a)?.checked_add(scaled(b)?)?, common))
}

pub fn approximate(value: Exact) -> f64 {
    *value.numer() as f64 / *value.denom() as f64
}

pub fn typeset(value: &str) -> String {
    value.replace("inf", "∞").replace('-', "−")
}

pub fn last_moment(run: &Run) -> usize {
    run.steps.len() + usize::from(run.final_delay != "0")
}

pub fn deciding_moment(run: &Run) -> Option<usize> {
    // An endless run has no end to decide it.
    let without_step = if run.repetition.is_some() { 0 } else { last_moment(run) };
    Some(run.decided.as_ref()?.step.map_or(without_step, |step| step + 1))
}

/// One moment of a run, as the report has it.
pub struct Snapshot<'a> {
    pub time: &'a str,
    pub delay: &'a str,
    pub edges: &'a [TakenEdge],
    pub state: &'a State,
}

pub fn snapshot(run: &Run, moment: usize) -> Snapshot<'_> {
    match moment.checked_sub(1).map(|step| run.steps.get(step)) {
        None => Snapshot { time: "0", delay: "0", edges: &[], state: &run.initial },
        Some(Some(step)) => Snapshot { time: &step.time, delay: &step.delay, edges: &step.edges, state: &step.state },
        Some(None) => Snapshot { time: &run.duration, delay: &run.final_delay, edges: &[], state: &run.end },
    }
}

/// What a clock is shown as. A timer goes by the time that it has left.
pub fn title(clock: &Clock) -> String {
    if clock.purpose == Purpose::Timer { format!("until({})", clock.name) } else { clock.name.clone() }
}
