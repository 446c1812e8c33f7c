//! The region of one valuation, and the regions that come next as time passes.

use super::ceilings::Diagonal;
use crate::semantics::{FAR, Horizon, Instant, Promise, State, UNIT};

/// `2k` for exactly `k` units, and `2k + 1` for anything between `k` and `k + 1`.
pub fn halves(ticks: i128) -> i64 {
    2 * (ticks >> UNIT.ilog2()) as i64 + i64::from(ticks & (UNIT - 1) != 0)
}

/// Equal for two states just if they lie in one region.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Region {
    numbers: Vec<i16>,
    promises: Vec<Promise>,
}

impl Region {
    pub fn of(state: &State, horizon: &Horizon, diagonals: &[Diagonal]) -> Region {
        const UNDEFINED: i16 = i16::MIN;
        let clamped = |ticks, ceiling: i128| {
            let beyond = (2 * ceiling as i64 + 1).max(0);
            halves(ticks).clamp(-beyond, beyond) as i16
        };
        let mut numbers = Vec::with_capacity(32);
        numbers.extend(state.locations.iter().map(|&location| location as i16));
        numbers.extend(state.integers.iter().map(|&value| value as i16));
        let fractions: Vec<_> = (0..state.stamps.len()).map(|clock| horizon.fraction(state, clock)).collect();
        for ((stamp, &ceiling), fraction) in state.stamps.iter().zip(&horizon.ceilings).zip(&fractions) {
            numbers.push(stamp.map_or(UNDEFINED, |stamp| clamped(stamp.ticks(), ceiling)));
            let rank = |own| fractions.iter().flatten().chain([&0]).filter(|&&other| other < own).count() as i16;
            numbers.push(fraction.map_or(UNDEFINED, rank));
        }
        numbers.extend(diagonals.iter().map(|diagonal| match diagonal.clocks.map(|clock| state.stamps[clock]) {
            [Some(first), Some(second)] => clamped(first.ticks() - second.ticks(), diagonal.ceiling),
            _ => UNDEFINED,
        }));
        Region { numbers, promises: state.promises.clone() }
    }
}

/// Moves the fractions apart, in their order, so that there is room between them again.
pub fn spread(state: &mut State) {
    let fraction = |stamp: Instant| stamp.ticks() & (UNIT - 1);
    let mut fractions: Vec<_> = state.stamps.iter().flatten().map(|&stamp| fraction(stamp)).chain([0]).collect();
    fractions.sort_unstable();
    fractions.dedup();
    let gap = UNIT / fractions.len().next_power_of_two() as i128;
    for stamp in state.stamps.iter_mut().flatten() {
        let rank = fractions.partition_point(|&other| other < fraction(*stamp));
        *stamp = stamp.plus(rank as i128 * gap - fraction(*stamp));
    }
}

/// A valuation of each region that a delay enters next. They differ in which far clocks reach their ceilings.
pub fn next_regions(state: &State, horizon: &Horizon) -> Vec<State> {
    let clocks = || 0..state.stamps.len();
    let fractions = || clocks().filter_map(|clock| horizon.fraction(state, clock));
    let to_boundary = fractions().filter(|&fraction| fraction > 0).min().unwrap_or(UNIT);
    let far: Vec<_> = clocks().filter(|&clock| state.stamps[clock] == Some(FAR)).collect();
    let after = |delay: i128, arriving: usize| {
        let mut later = state.clone();
        later.stamps.iter_mut().flatten().filter(|stamp| **stamp != FAR).for_each(|stamp| *stamp = stamp.plus(-delay));
        for (_, &clock) in far.iter().enumerate().filter(|(bit, _)| arriving >> bit & 1 == 1) {
            later.stamps[clock] = Some(Instant::known(horizon.ceilings[clock] * UNIT));
        }
        horizon.review_promises(later)
    };
    if fractions().any(|fraction| fraction == 0) {
        return after(to_boundary / 2, 0).into_iter().collect();
    }
    let subsets = 0..1 << far.len();
    let early = subsets.clone().skip(1).filter_map(|arriving| after(to_boundary / 2, arriving));
    subsets.filter_map(|arriving| after(to_boundary, arriving)).chain(early).collect()
}
