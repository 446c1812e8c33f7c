//! Random cases.
//!
//! A mistake in pruning shows only where different zones meet in one discrete state and a later test tells them
//! apart, and any other test of the same clocks can mask it. So models are small and sparse, and each draws its own
//! few features instead of having a little of everything.

pub mod claims;
mod conditions;
pub mod growth;
mod ladder;
pub mod meeting;
pub mod networks;
mod programs;

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::model::{Dialect, Integer, Kind, Model};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Diagonals,
    /// Comparisons with ±∞.
    Infinities,
    Invariants,
    Urgency,
    SeveralInitial,
    /// Guards in the middle of a program.
    Programs,
    /// Future clocks are released whatever their value.
    FreeReleases,
    Integers,
    /// Each integer belongs to one process.
    PrivateIntegers,
    /// Each clock belongs to one process.
    PrivateClocks,
    VariableBounds,
    ClockArray,
    Conditionals,
    /// `x = y`.
    Copies,
    /// `x = c` and `x = y + c`.
    Shifts,
    WeakSyncs,
    Channels,
    /// `or`, `not`, `implies`, `!=`, and clocks on both sides of a comparison.
    Boolean,
    Initially,
    Finally,
    Faults,
    /// Back edges that count their turns.
    BoundedCycles,
    Cycles,
    LargeConstants,
}

impl Feature {
    fn exists_in(self, dialect: Dialect) -> bool {
        use Feature::*;
        match self {
            Conditionals | Shifts | WeakSyncs => dialect == Dialect::TChecker,
            Copies => matches!(dialect, Dialect::TChecker | Dialect::LiveRgta),
            VariableBounds | ClockArray | Faults => matches!(dialect, Dialect::TChecker | Dialect::Zl),
            Infinities | Programs => dialect != Dialect::TChecker,
            Channels | Boolean | Initially | Finally => dialect == Dialect::Zl,
            _ => true,
        }
    }
}

/// A kind of model.
#[derive(Clone)]
pub struct Family {
    pub dialects: &'static [Dialect],
    /// Each model has two or more of these clocks.
    pub clocks: &'static [Kind],
    pub processes: RangeInclusive<usize>,
    /// Features of every model, where its dialect has them.
    pub always: &'static [Feature],
    /// Features of about one model in four.
    pub sometimes: &'static [Feature],
}

/// The choices that hold for the whole of one model, and the model so far.
struct Builder<'a> {
    rng: &'a mut Rng,
    features: Vec<Feature>,
    model: Model,
    /// Constants are up to `largest` times `scale`.
    largest: i64,
    scale: i64,
    /// The process being built.
    process: usize,
    process_count: usize,
    /// The integers that guards and updates are free to use come first.
    free_integers: usize,
}

const EVENTS: usize = 3;

impl<'a> Builder<'a> {
    fn new(family: &Family, rng: &'a mut Rng) -> Self {
        let dialect = family.dialects[rng.usize(..family.dialects.len())];
        let drawn = family.sometimes.iter().filter(|_| rng.u8(..4) == 0);
        let features = family.always.iter().chain(drawn).copied().filter(|it| it.exists_in(dialect)).collect();
        let mut clocks = family.clocks.to_vec();
        rng.shuffle(&mut clocks);
        clocks.truncate(rng.usize(2..=4).min(rng.usize(2..=5)));
        clocks.sort_by_key(|&kind| kind != Kind::Plain);
        let (largest, process_count) = (rng.i64(1..=5), rng.usize(family.processes.clone()));
        let model = Model::new(dialect, EVENTS + 1, clocks);
        let mut builder =
            Builder { rng, features, model, largest, scale: 1, process: 0, process_count, free_integers: 0 };
        builder.declare();
        builder
    }

    fn declare(&mut self) {
        use Feature::*;
        if self.has(LargeConstants) {
            // Constants, or their sums, come near the edge of each width.
            let edge = self.pick(&[1 << 6, 1 << 7, 1 << 14, 1 << 15, 1 << 30, 1 << 31, 1 << 41]);
            self.scale = (edge / self.rng.i64(1..=3 * self.largest) - self.rng.i64(0..=1)).max(1);
        }
        if [Integers, PrivateIntegers, VariableBounds, ClockArray, Conditionals, Faults].iter().any(|&it| self.has(it))
        {
            self.free_integers = if self.has(PrivateIntegers) { self.process_count } else { self.rng.usize(1..=2) };
        }
        for _ in 0..self.free_integers {
            let max = self.rng.i64(1..=3);
            self.model.integers.push(Integer { max, start: self.rng.i64(0..=max) });
        }
        if self.has(ClockArray) {
            self.model.array = self.model.clocks.iter().filter(|&&kind| kind == Kind::Plain).count();
        }
        if self.has(Channels) && self.process_count > 1 {
            self.model.channel = Some(self.rng.usize(..EVENTS));
        }
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn uses(&mut self, feature: Feature, percent: u8) -> bool {
        self.has(feature) && self.chance(percent)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }
}
