//! A stretch of a run, as a table of exact values and as curves.

mod decided;
mod moments;

use serde::{Deserialize, Serialize};

use self::decided::{Decided, decided};
use self::moments::{Exact, Snapshot, approximate, exact, snapshot, sum, title};
pub use self::moments::{deciding_moment, last_moment, typeset};
use super::lasso::{Lasso, lasso};
use crate::api::{Run, State, TakenEdge};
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

/// A value of this variable.
pub fn spelt(int: &Integer, value: i64) -> String {
    if int.boolean { (value != 0).to_string() } else { typeset(&value.to_string()) }
}

/// Whether the clock is shown as the time that is left, which is minus its value in the paper.
fn counts_down(clock: &Clock) -> bool {
    clock.named_negated || clock.purpose == Purpose::Timer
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
        Purpose::Plain if future => {
            ("undefined".into(), "is a future clock: it is negative, and rises until it gets to 0".into())
        }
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
