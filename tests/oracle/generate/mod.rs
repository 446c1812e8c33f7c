//! Random cases.
//!
//! A mistake in pruning shows only where different zones meet in one discrete state and a later test tells them
//! apart, and any other test of the same clocks can mask it. So models are small and sparse, and each draws its own
//! few features instead of having a little of everything.

mod calculations;
mod channels;
pub mod claims;
mod conditions;
mod expressions;
mod feature;
mod functions;
pub mod growth;
mod ladder;
pub mod long_run;
pub mod meeting;
pub mod networks;
mod programs;
mod rivals;
mod rounds;

use std::ops::RangeInclusive;

use fastrand::Rng;

use self::expressions::Scope;
pub use self::feature::Feature;
use crate::model::{Dialect, Integer, Kind, Model, Style, Term};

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
    /// The variables of the enclosing template, loop or quantifier: as they are written, or else their values.
    counters: Vec<Term>,
    in_template: bool,
    scope: Scope,
}

const EVENTS: usize = 3;
const WIDTH_EDGES: [i64; 7] = [1 << 6, 1 << 7, 1 << 14, 1 << 15, 1 << 30, 1 << 31, 1 << 41];

impl<'a> Builder<'a> {
    fn new(family: &Family, rng: &'a mut Rng) -> Self {
        let mut builder = Builder::undeclared(family, rng);
        builder.declare();
        builder
    }

    /// With so few clocks and such small constants that the model has few regions.
    fn small(family: &Family, rng: &'a mut Rng) -> Self {
        let mut builder = Builder::undeclared(family, rng);
        if builder.has(Feature::LargeConstants) {
            builder.features.retain(|&feature| feature != Feature::LargeConstants);
            builder.model.stretch = builder.pick(&WIDTH_EDGES) / builder.rng.i64(1..=4) - builder.rng.i64(0..=1);
        }
        let clocks = &mut builder.model.clocks;
        builder.rng.shuffle(clocks);
        clocks.truncate(if builder.rng.u8(..4) == 0 { 3 } else { 2 });
        if clocks.len() == 2 && !clocks.contains(&Kind::Plain) && builder.rng.bool() {
            clocks.push(Kind::Plain);
        }
        clocks.sort_by_key(|&kind| kind != Kind::Plain);
        builder.largest = builder.largest.min(if clocks.len() == 2 { 2 } else { 1 });
        builder.declare();
        builder
    }

    fn undeclared(family: &Family, rng: &'a mut Rng) -> Self {
        let dialect = family.dialects[rng.usize(..family.dialects.len())];
        let drawn = family.sometimes.iter().filter(|_| rng.u8(..4) == 0);
        let features = family.always.iter().chain(drawn).copied().filter(|it| it.exists_in(dialect)).collect();
        let mut clocks = family.clocks.to_vec();
        rng.shuffle(&mut clocks);
        clocks.truncate(rng.usize(2..=4).min(rng.usize(2..=5)));
        clocks.sort_by_key(|&kind| kind != Kind::Plain);
        let (largest, process_count) = (rng.i64(1..=5), rng.usize(family.processes.clone()));
        let model = Model::new(dialect, EVENTS + 1, clocks);
        Builder {
            rng,
            features,
            model,
            largest,
            scale: 1,
            process: 0,
            process_count,
            free_integers: 0,
            counters: Vec::new(),
            in_template: false,
            scope: Scope::default(),
        }
    }

    fn declare(&mut self) {
        use Feature::*;
        if self.has(LargeConstants) {
            // Constants, or their sums, come near the edge of each width.
            let edge = self.pick(&WIDTH_EDGES);
            self.scale = (edge / self.rng.i64(1..=3 * self.largest) - self.rng.i64(0..=1)).max(1);
            self.model.is_scaled = self.scale > 1;
        }
        if self.features.iter().any(|it| it.needs_integers()) {
            self.free_integers = if self.has(PrivateIntegers) { self.process_count } else { self.rng.usize(1..=2) };
        }
        for _ in 0..self.free_integers {
            let max = if self.uses(Flags, 50) { 1 } else { self.rng.i64(1..=3) };
            self.model.integers.push(Integer { max, start: self.rng.i64(0..=max) });
        }
        if self.has(IntegerArray) {
            let (cells, max) = (self.process_count.max(2), self.rng.i64(1..=3));
            let cell = Integer { max, start: self.rng.i64(0..=max) };
            self.model.integers.splice(..0, vec![cell; cells]);
            (self.model.cells, self.free_integers) = (cells, self.free_integers + cells);
        }
        if self.has(ClockArray) {
            self.model.array = self.model.clocks.iter().filter(|&&kind| kind == Kind::Plain).count();
        }
        if self.has_many_channels() {
            self.declare_channels();
        } else if self.has(Channels) && self.process_count > 1 {
            self.model.events[self.rng.usize(..EVENTS)].is_channel = true;
        }
        if self.model.dialect == Dialect::Uppaal {
            // An `int` would not fault where the oracle's range ends, and would be a huge bound for a clock.
            let plain_integers = ![Faults, VariableBounds, Shifts].iter().any(|&it| self.has(it)) && self.rng.bool();
            let [words, structs, local_functions] = [30, 40, 40].map(|percent| self.chance(percent));
            self.model.style = Style { plain_integers, words, structs, local_functions, ..Style::default() };
        }
        // A `bool` takes any number as true.
        self.model.style.booleans = self.has(Flags) && !self.has(Faults);
        if self.has(Functions) {
            self.add_functions();
        }
    }

    /// Draws something with a counter in it: as it is written, and then with each value from 0 to `last`.
    fn with_counter<T>(&mut self, name: char, last: i64, draw: impl FnMut(&mut Self) -> T) -> (T, Vec<T>) {
        self.with_values(name, (0..=last).map(Term::Constant).collect(), draw)
    }

    fn with_values<T>(&mut self, name: char, values: Vec<Term>, mut draw: impl FnMut(&mut Self) -> T) -> (T, Vec<T>) {
        let start = self.rng.clone();
        let mut instance = |counter| {
            *self.rng = start.clone();
            self.counters.push(counter);
            let drawn = draw(self);
            self.counters.pop();
            drawn
        };
        (instance(Term::Counter(name)), values.into_iter().map(instance).collect())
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
