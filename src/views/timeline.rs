//! A stretch of a run, as a table of exact values and as curves.
//!
//! A run is seen at its moments: the start, just after each step, and the end if time passes after the last step.

use std::collections::BTreeMap;

use num_rational::Ratio;
use serde::{Deserialize, Serialize};

use super::lasso::{Lasso, lasso};
use crate::api::{Interval, Run, State, TakenEdge};
use crate::model::{Clock, ClockKind, Integer, Model, Purpose};

/// The most moments in one response.
const MOMENTS: usize = 200;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TimelineRequest {
    run: usize,
    /// The first moment to show.
    from: usize,
    /// The last one.
    to: usize,
    /// The check that the run is about.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Timeline {
    processes: Vec<String>,
    ints: Vec<String>,
    clocks: Vec<Curve>,
    moments: Vec<Moment>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decided: Option<Decided>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lasso: Option<Lasso>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Moment {
    number: usize,
    time: String,
    /// Since the previous moment.
    delay: String,
    /// The same, to draw by.
    length: f64,
    /// Empty at the start and at the end.
    edges: Vec<TakenEdge>,
    /// The distinct events of those edges.
    events: Vec<String>,
    locations: Vec<String>,
    ints: Vec<Cell>,
    clocks: Vec<Cell>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Cell {
    /// The value after the delay, if the step then changed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<String>,
    value: String,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Curve {
    name: String,
    /// What the curve and the cells show: `until(t)` for a timer `t`, and else the name.
    title: String,
    future: bool,
    /// Its values are at most 0.
    negative: bool,
    /// What it means that it has no value.
    undefined: String,
    /// A sentence on how to read it, unless it is a plain clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    meaning: Option<String>,
    /// For each moment, the value on arriving there and the value on leaving; null where undefined.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "[number | null, number | null][]"))]
    points: Vec<[Option<f64>; 2]>,
    /// The value farthest from 0, exactly.
    extreme: String,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Decided {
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

type Exact = Ratio<i128>;

/// `None` for an infinity.
fn exact(time: &str) -> Option<Exact> {
    let (numerator, denominator) = time.split_once('/').unwrap_or((time, "1"));
    Some(Exact::new_raw(numerator.parse().ok()?, denominator.parse().ok()?))
}

fn sum(a: Exact, b: Exact) -> Option<Exact> {
    let common = (a.denom() / num_integer::gcd(*a.denom(), *b.denom())).checked_mul(*b.denom())?;
    let scaled = |value: Exact| value.numer().checked_mul(common / value.denom());
    Some(Exact::new(scaled(a)?.checked_add(scaled(b)?)?, common))
}

fn approximate(value: Exact) -> f64 {
    *value.numer() as f64 / *value.denom() as f64
}

pub fn typeset(value: &str) -> String {
    value.replace("inf", "∞").replace('-', "−")
}

/// A value of this variable.
pub fn spelt(int: &Integer, value: i64) -> String {
    if int.boolean { (value != 0).to_string() } else { typeset(&value.to_string()) }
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
struct Snapshot<'a> {
    time: &'a str,
    delay: &'a str,
    edges: &'a [TakenEdge],
    state: &'a State,
}

fn snapshot(run: &Run, moment: usize) -> Snapshot<'_> {
    match moment.checked_sub(1).map(|step| run.steps.get(step)) {
        None => Snapshot { time: "0", delay: "0", edges: &[], state: &run.initial },
        Some(Some(step)) => Snapshot { time: &step.time, delay: &step.delay, edges: &step.edges, state: &step.state },
        Some(None) => Snapshot { time: &run.duration, delay: &run.final_delay, edges: &[], state: &run.end },
    }
}

/// Whether the clock is shown as the time that is left, which is minus its value in the paper.
fn counts_down(clock: &Clock) -> bool {
    clock.named_negated || clock.purpose == Purpose::Timer
}

fn title(clock: &Clock) -> String {
    if clock.purpose == Purpose::Timer { format!("until({})", clock.name) } else { clock.name.clone() }
}

/// A clock's value on arriving at a moment and on leaving it, as it is shown; `None` where undefined.
fn passage(run: &Run, moment: usize, clock: &Clock) -> [Option<Exact>; 2] {
    let value = |moment| {
        let value = exact(snapshot(run, moment).state.clocks.get(&clock.name)?)?;
        Some(if clock.named_negated { -value } else { value })
    };
    let delay = exact(snapshot(run, moment).delay);
    let arriving = value(moment.saturating_sub(1)).zip(delay).and_then(|(value, delay)| sum(value, delay));
    [arriving, value(moment)].map(|value| value.map(|value| if counts_down(clock) { -value } else { value }))
}

fn clock_cell(clock: &Clock, [arriving, leaving]: [Option<Exact>; 2]) -> Cell {
    let show = |value: Option<Exact>| match value {
        Some(value) => typeset(&value.to_string()),
        None if clock.purpose == Purpose::Timer => "stopped".to_owned(),
        None if clock.kind == ClockKind::Future && !clock.named_negated => "−∞".to_owned(),
        None => "∞".to_owned(),
    };
    let (before, value) = (show(arriving), show(leaving));
    Cell { before: (before != value).then_some(before), value }
}

pub fn timeline(model: &Model, runs: &[Run], request: &TimelineRequest) -> Result<Timeline, String> {
    let run = runs.get(request.run).ok_or("there is no such run")?;
    let last = last_moment(run);
    if request.from > last.min(request.to) {
        return Err(format!("the run has the moments 0 to {last}"));
    }
    let shown = request.from..=request.to.min(last).min(request.from + MOMENTS);

    // The report sorts names; people expect them in the order of their declarations.
    let processes = model.processes.iter().map(|process| &process.name);
    let processes: Vec<_> = processes.filter(|name| run.initial.locations.contains_key(*name)).cloned().collect();
    let ints: Vec<_> = model.ints.iter().filter(|int| run.initial.ints.contains_key(&int.name)).collect();
    let clocks: Vec<_> = model.clocks.iter().filter(|clock| run.initial.clocks.contains_key(&clock.name)).collect();

    let moment = |number: usize| {
        let Snapshot { time, delay, edges, state } = snapshot(run, number);
        let previous = snapshot(run, number.saturating_sub(1)).state;
        let mut events = Vec::new();
        for event in edges.iter().filter_map(|edge| edge.event.as_ref()) {
            if !events.contains(event) {
                events.push(event.clone());
            }
        }
        let int_cell = |int: &&Integer| {
            let show = |state: &State| state.ints.get(&int.name).map(|&value| spelt(int, value)).unwrap_or_default();
            let (before, value) = (show(previous), show(state));
            Cell { before: (before != value).then_some(before), value }
        };
        Moment {
            number,
            time: time.to_owned(),
            delay: delay.to_owned(),
            length: exact(delay).map_or(0.0, approximate),
            edges: edges.to_vec(),
            events,
            locations: processes.iter().map(|name| state.locations.get(name).cloned().unwrap_or_default()).collect(),
            ints: ints.iter().map(int_cell).collect(),
            clocks: clocks.iter().map(|clock| clock_cell(clock, passage(run, number, clock))).collect(),
        }
    };
    let moments = shown.clone().map(moment).collect();
    let curves =
        clocks.iter().map(|clock| curve(model, clock, shown.clone().map(|at| passage(run, at, clock)).collect()));
    let check = model.checks.iter().find(|check| Some(&check.name) == request.check.as_ref());
    let lasso = lasso(model, check, run, deciding_moment(run), last);
    let ints = ints.iter().map(|int| int.name.clone()).collect();
    Ok(Timeline { clocks: curves.collect(), moments, decided: decided(model, run), lasso, processes, ints })
}

fn curve(model: &Model, clock: &Clock, mut passages: Vec<[Option<Exact>; 2]>) -> Curve {
    // What came before the first moment is not in the picture.
    passages[0][0] = passages[0][1];
    let size = |value: &&Exact| approximate(**value).abs();
    let extreme = passages.iter().flatten().flatten().max_by(|a, b| size(a).total_cmp(&size(b)));
    let (name, future) = (&clock.name, clock.kind == ClockKind::Future);
    let (undefined, meaning) = match clock.purpose {
        Purpose::Event(event) => match &model.events[event].name {
            event if future => (format!("no more {event}"), format!("counts down to the next `{event}`")),
            event => (format!("no {event} yet"), format!("is the time since the last `{event}`")),
        },
        Purpose::Timer => ("stopped".into(), format!("is the time left on the timer `{name}`")),
        Purpose::Plain if future => ("undefined".into(), "is a future clock: it is negative, and rises until it gets to 0".into()),
        Purpose::Plain => ("undefined".into(), String::new()),
    };
    Curve {
        name: name.clone(),
        title: title(clock),
        future,
        negative: future && !counts_down(clock),
        undefined,
        meaning: (!meaning.is_empty()).then(|| format!("`{}` {meaning}.", title(clock))),
        extreme: extreme.map_or("0".to_owned(), |value| typeset(&value.to_string())),
        points: passages.iter().map(|passage| passage.map(|value| value.map(approximate))).collect(),
    }
}

fn decided(model: &Model, run: &Run) -> Option<Decided> {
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
