//! The concrete semantics, straight from the definitions.
//!
//! A clock is the present minus a time stamp, or is undefined. Each delay and each release adds an unknown point in
//! time, and each test adds a difference constraint between points. Nothing is abstracted and no bound is infinite:
//! whether a clock is defined is decided by splitting into cases. With every time known, the same code replays a run.

mod condition;
mod deadlock;
mod explore;
mod horizon;
mod machine;
mod moves;
mod step;
mod timeline;
mod words;

pub use explore::Findings;
pub use horizon::{FAR, Horizon, Promise, UNIT};
pub use moves::Move;
pub use timeline::{Instant, Timeline};
pub use words::Letter;

use crate::model::{Comparison, Condition, Dialect, Kind, Model};

/// A non-empty set of configurations that agree on locations, integers, and which clocks are defined.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub locations: Vec<usize>,
    pub integers: Vec<i64>,
    pub now: Instant,
    /// When each clock was or will be 0; `None` if it is undefined.
    pub stamps: Vec<Option<Instant>>,
    /// When the run ends. Only a formula on a whole word knows.
    pub end: Option<Instant>,
    pub timeline: Timeline,
    /// What has been assumed of future clocks that lie beyond a [`Horizon`].
    pub promises: Vec<Promise>,
}

impl State {
    /// The parts that can go on to one of these later states, and the parts that cannot.
    pub fn split(&self, later: &[State]) -> (Vec<State>, Vec<State>) {
        let (mut can, mut cannot) = (Vec::new(), vec![self.timeline.clone()]);
        for later in later {
            for piece in std::mem::take(&mut cannot) {
                let (inside, outside) = piece.split_by(&later.timeline);
                can.extend(inside);
                cannot.extend(outside);
            }
        }
        let states = |pieces: Vec<_>| pieces.into_iter().map(|timeline| State { timeline, ..self.clone() }).collect();
        (states(can), states(cannot))
    }
}

/// An integer leaves its range, an index its array, or something is divided by zero.
#[derive(Clone, Copy, Debug)]
pub struct Fault;

/// The cases into which an operation splits a state.
pub type Cases = Result<Vec<State>, Fault>;

pub fn then(states: Vec<State>, mut operation: impl FnMut(State) -> Cases) -> Cases {
    let mut results = Vec::new();
    for state in states {
        results.extend(operation(state)?);
    }
    Ok(results)
}

pub struct Semantics<'a> {
    pub model: &'a Model,
    /// Ticks in one unit of time, so that the fractions of a run are whole numbers.
    pub unit: i128,
    /// The clocks that the steps maintain. An `until` that only a claim reads is taken from the word instead.
    pub kept: Vec<bool>,
    /// If there is one, all times are known, and a free clock takes one value from each region.
    pub horizon: Option<Horizon>,
}

impl<'a> Semantics<'a> {
    pub fn new(model: &'a Model, unit: i128) -> Self {
        let keeps = |(clock, kind): (usize, &Kind)| !matches!(kind, Kind::Until(_)) || model.reads(clock);
        Semantics { model, unit, kept: model.clocks.iter().enumerate().map(keeps).collect(), horizon: None }
    }

    pub fn initial_states(&self) -> Cases {
        let model = self.model;
        let mut states = vec![State {
            locations: Vec::new(),
            integers: model.integers.iter().map(|integer| integer.start).collect(),
            now: Instant::known(0),
            stamps: vec![None; model.clocks.len()],
            end: None,
            timeline: Timeline::new(),
            promises: Vec::new(),
        }];
        for process in &model.processes {
            states = then(states, |state| {
                let initial = (0..process.locations.len()).filter(|&location| process.locations[location].initial);
                let extend =
                    |location| State { locations: [&state.locations[..], &[location]].concat(), ..state.clone() };
                Ok(initial.map(extend).collect())
            })?;
        }
        for (clock, kind) in model.clocks.iter().enumerate().filter(|&(clock, _)| self.kept[clock]) {
            states = then(states, |mut state| {
                match kind {
                    _ if model.initially.reads(clock) => return Ok(self.free(state, clock)),
                    Kind::Plain | Kind::Observer => state.stamps[clock] = Some(state.now),
                    Kind::History | Kind::Since(_) => {}
                    Kind::Timer if model.dialect == Dialect::Zl => {}
                    Kind::Timer | Kind::Future | Kind::Until(_) => return Ok(self.free(state, clock)),
                }
                Ok(vec![state])
            })?;
        }
        then(self.all_assume(states, &model.initially)?, |state| self.within_invariants(state))
    }

    /// The part of a state in which a run may end.
    pub fn may_end(&self, state: State) -> Cases {
        let owed = self.model.clocks.iter().zip(&state.stamps).any(|(kind, stamp)| {
            let must_stop = if self.model.dialect == Dialect::Zl { kind.is_event_clock() } else { true };
            kind.is_future() && must_stop && stamp.is_some()
        });
        if owed { Ok(Vec::new()) } else { self.assume(state, &self.model.finally, true) }
    }

    /// Gives a clock any value of its domain.
    fn free(&self, mut state: State, clock: usize) -> Vec<State> {
        self.restamp(&mut state, clock, None);
        if let Some(horizon) = &self.horizon {
            return horizon.samples(state, clock, self.model.clocks[clock].is_future());
        }
        let undefined = state.clone();
        let side = if self.model.clocks[clock].is_future() { Comparison::AtLeast } else { Comparison::AtMost };
        state.stamps[clock] = Some(state.timeline.new_point(side, state.now));
        vec![undefined, state]
    }

    pub fn within_invariants(&self, state: State) -> Cases {
        let locations = state.locations.clone();
        self.model.processes.iter().zip(locations).try_fold(vec![state], |states, (process, location)| {
            self.all_assume(states, &process.locations[location].invariant)
        })
    }

    fn all_assume(&self, states: Vec<State>, condition: &Condition) -> Cases {
        then(states, |state| self.assume(state, condition, true))
    }
}
