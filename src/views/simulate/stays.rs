//! The states of a reported run, as positions of the simulator.

use std::ops::Range;

use crate::api::{Run, State};
use crate::graph::EdgeRef;
use crate::model::{Clock, Model, Process};
use crate::run::{LimitReached, Position, Rational, Simulator, Snapshot, Value, common_units};

/// A state of a run, with the time of arriving there, and that of leaving, which may be infinite.
pub struct Visit {
    pub state: Snapshot,
    from: Value,
    to: Value,
}

/// The states that a run passes between two steps, or after its last. Their stopwatches start at `time`.
pub struct Stay {
    pub time: i64,
    pub arrival: Position,
    pub positions: Vec<Position>,
    pub moves: Vec<Vec<EdgeRef>>,
}

fn exact(text: &str) -> Result<Value, LimitReached> {
    match text {
        "inf" => Ok(Value::Infinity),
        "-inf" => Ok(Value::MinusInfinity),
        _ => text.parse::<Rational>().map(Value::Finite).map_err(|_| LimitReached),
    }
}

/// A state of a report, by its names. The clocks that it leaves out are those that the model does not read.
fn snapshot(model: &Model, state: &State) -> Option<Snapshot> {
    let location = |process: &Process| {
        process.locations.iter().position(|location| Some(&location.name) == state.locations.get(&process.name))
    };
    let clock = |clock: &Clock| {
        let value = state.clocks.get(&clock.name).map_or(Ok(Value::Infinity), |value| exact(value)).ok()?;
        Some(if clock.named_negated { -value } else { value })
    };
    Some(Snapshot {
        locations: model.processes.iter().map(location).collect::<Option<_>>()?,
        ints: model.ints.iter().map(|int| state.ints.get(&int.name).copied().unwrap_or(int.initial)).collect(),
        clocks: model.clocks.iter().map(clock).collect::<Option<_>>()?,
    })
}

impl Visit {
    fn new(model: &Model, state: &State, from: &str, to: &str) -> Result<Visit, LimitReached> {
        Ok(Visit { state: snapshot(model, state).ok_or(LimitReached)?, from: exact(from)?, to: exact(to)? })
    }

    /// From the end of the run on.
    pub fn of_end(model: &Model, run: &Run) -> Result<Visit, LimitReached> {
        Visit::new(model, &run.end, &run.duration, "inf")
    }

    /// For each of these numbers, the state after so many steps, until the next step if there is one.
    pub fn after(model: &Model, run: &Run, steps: Range<usize>) -> Result<Vec<Visit>, LimitReached> {
        let visit = |steps: usize| {
            let left = run.steps.get(steps).map_or("inf", |next| &next.time);
            match steps.checked_sub(1).map(|last| &run.steps[last]) {
                Some(step) => Visit::new(model, &step.state, &step.time, left),
                None => Visit::new(model, &run.initial, "0", left),
            }
        };
        steps.map(visit).collect()
    }

    /// The scale of a simulator in which all of these are exact.
    pub fn scale<'a>(visits: impl Iterator<Item = &'a Visit>) -> Result<i64, LimitReached> {
        Ok(common_units(visits.flat_map(|it| it.state.clocks.iter().chain([&it.from, &it.to])).copied())?)
    }

    pub fn stay(&self, simulator: &mut Simulator, scale: i64) -> Result<Stay, LimitReached> {
        let units = |time: Value| i64::try_from((time.finite()? * i128::from(scale)).to_integer()).ok();
        let (arrival, time) = (simulator.place(&self.state, scale)?, units(self.from).ok_or(LimitReached)?);
        let mut positions = simulator.wait(&arrival)?;
        if let Some(to) = units(self.to) {
            positions = positions.iter().filter_map(|at| simulator.at(at, to - time, false)).collect();
        }
        positions.first().ok_or(LimitReached)?;
        Ok(Stay { time, positions, moves: simulator.moves(&arrival.key)?, arrival })
    }
}
