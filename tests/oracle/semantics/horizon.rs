//! Free clocks among known times, as the region graph needs them.
//!
//! A future clock beyond its ceiling has no value yet: it is just far, and passes every test of one clock alike. The
//! region graph later picks the moment at which it reaches the ceiling. A test of its distance from another future
//! clock may go either way, and is kept as a promise until the values are known.

use std::cell::Cell;

use super::{Instant, Semantics, State, Timeline};
use crate::model::Comparison;

/// Ticks in a unit of time: enough to halve the gap between two fractions many times in one step.
pub const UNIT: i128 = 1 << 30;
/// The stamp of a future clock beyond its ceiling. The present is at 0.
pub const FAR: Instant = Instant::known(UNIT << 30);

/// The stamp of `left`, plus `ticks`, compares so with that of `right`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Promise {
    pub left: usize,
    pub ticks: i128,
    pub comparison: Comparison,
    pub right: usize,
}

pub struct Horizon {
    /// For each clock, the magnitude above which no test tells its values apart; −1 if none ever does.
    pub ceilings: Vec<i128>,
    /// The clocks whose fraction matters above the ceiling too, because their units are counted.
    pub counted: Vec<usize>,
    /// Each region that free history clocks can start in has a valuation below this.
    pub latest_start: i128,
    /// A clock was released while a promise about it was open. Outside the safe class regions cannot follow that.
    pub lost_track: Cell<bool>,
}

impl Horizon {
    pub fn is_below_ceiling(&self, clock: usize, stamp: Instant) -> bool {
        stamp.ticks().abs() <= self.ceilings[clock] * UNIT
    }

    /// The time until this clock is next a whole number, unless that makes no difference.
    pub fn fraction(&self, state: &State, clock: usize) -> Option<i128> {
        let matters = |&stamp: &Instant| self.is_below_ceiling(clock, stamp) || self.counted.contains(&clock);
        state.stamps[clock].filter(matters).map(|stamp| stamp.ticks() & (UNIT - 1))
    }

    /// The state in which the clock is undefined, and one for each region in which it is not.
    pub(super) fn samples(&self, undefined: State, clock: usize, is_future: bool) -> Vec<State> {
        let fraction = |other: usize| match is_future {
            true => self.fraction(&undefined, other),
            false => undefined.stamps[other].map(|stamp| stamp.ticks() & (UNIT - 1)),
        };
        let mut fractions: Vec<_> = (0..undefined.stamps.len()).filter_map(fraction).chain([0, UNIT]).collect();
        fractions.sort_unstable();
        fractions.dedup();
        let offsets = || fractions.windows(2).flat_map(|pair| [pair[0], pair[0].midpoint(pair[1])]);
        let units = if is_future { 0..self.ceilings[clock] } else { -self.latest_start..0 };
        let last = units.end * UNIT;
        let stamps = units.flat_map(|unit| offsets().map(move |offset| unit * UNIT + offset)).chain([last]);
        let stamps = stamps.map(Instant::known).chain(is_future.then_some(FAR));
        let with = |stamp| {
            let mut state = undefined.clone();
            state.stamps[clock] = stamp;
            state
        };
        stamps.map(Some).chain([None]).map(with).collect()
    }

    pub(super) fn promise(&self, mut state: State, promise: Promise) -> Option<State> {
        let halves = match promise.comparison {
            Comparison::Equal => vec![Comparison::AtMost, Comparison::AtLeast],
            inequality => vec![inequality],
        };
        state.promises.extend(halves.into_iter().map(|comparison| Promise { comparison, ..promise }));
        self.review_promises(state)
    }

    /// `None` if they cannot all be kept. Those that can no longer be broken are dropped.
    pub fn review_promises(&self, mut state: State) -> Option<State> {
        if state.promises.is_empty() {
            return Some(state);
        }
        let mut open = Timeline::new();
        let mut place = |(stamp, ceiling): (&Option<Instant>, &i128)| match *stamp {
            Some(FAR) => open.new_point(Comparison::Greater, Instant::known(ceiling * UNIT)),
            known => known.unwrap_or(FAR),
        };
        let instants: Vec<_> = state.stamps.iter().zip(&self.ceilings).map(&mut place).collect();
        let require = |timeline: &mut Timeline, it: &Promise, truth| {
            timeline.require(instants[it.left].plus(it.ticks), it.comparison.being(truth), instants[it.right])
        };
        let mut kept = open.clone();
        if !state.promises.iter().all(|promise| require(&mut kept, promise, true)) {
            return None;
        }
        state.promises.retain(|promise| require(&mut open.clone(), promise, false));
        state.promises.sort_unstable();
        state.promises.dedup();
        Some(state)
    }
}

impl Semantics<'_> {
    /// Replaces the value of a clock that may be a future one.
    pub(super) fn restamp(&self, state: &mut State, clock: usize, stamp: Option<Instant>) {
        let is_promised = state.promises.iter().any(|promise| promise.left == clock || promise.right == clock);
        if let Some(horizon) = self.horizon.as_ref().filter(|_| is_promised) {
            horizon.lost_track.set(true);
        }
        state.stamps[clock] = stamp;
    }
}
