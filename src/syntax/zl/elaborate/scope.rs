//! What a name stands for.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::rc::Rc;

use crate::model::{EventId, LocationId, ProcessId, Span};
use crate::syntax::zl::tree::ClockForm;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Constant,
    Integer,
    Clock(ClockForm),
    Event,
    Channel,
    /// Its declaration has an error, so its uses say nothing more.
    Broken,
}

impl Sort {
    pub fn noun(self) -> &'static str {
        match self {
            Sort::Constant => "a constant",
            Sort::Integer => "an integer",
            Sort::Clock(ClockForm::Clock | ClockForm::History) => "a clock",
            Sort::Clock(ClockForm::Future) => "a future clock",
            Sort::Clock(ClockForm::Timer) => "a timer",
            Sort::Event => "an event",
            Sort::Channel => "a channel",
            Sort::Broken => "a name",
        }
    }
}

/// The indices of an array in one direction.
#[derive(Clone, Copy)]
pub struct Dimension {
    pub lowest: i64,
    pub len: usize,
}

impl Dimension {
    /// The length saturates, for a limit to refuse.
    pub fn new(lowest: i64, highest: i64) -> Self {
        Dimension { lowest, len: (highest - lowest + 1).max(0).try_into().unwrap_or(usize::MAX) }
    }

    pub fn highest(self) -> i64 {
        self.lowest + self.len as i64 - 1
    }

    pub fn values(self) -> std::ops::RangeInclusive<i64> {
        self.lowest..=self.highest()
    }

    pub fn offset(self, index: i64) -> Option<usize> {
        usize::try_from(index - self.lowest).ok().filter(|&offset| offset < self.len)
    }
}

pub fn cell_count(dimensions: &[Dimension]) -> usize {
    dimensions.iter().fold(1, |count, dimension| count.saturating_mul(dimension.len))
}

/// The names of an array's cells, with the last index running fastest.
pub fn cell_names<'a>(array: &'a str, dimensions: &'a [Dimension]) -> impl Iterator<Item = String> + 'a {
    let count = cell_count(dimensions);
    (0..count).map(move |cell| {
        let (mut name, mut stride) = (array.to_owned(), count);
        for dimension in dimensions {
            stride /= dimension.len;
            name += &format!("[{}]", dimension.lowest + (cell / stride % dimension.len) as i64);
        }
        name
    })
}

/// A declared constant, integer, clock or event, or an array of them.
pub struct Entry {
    pub sort: Sort,
    /// As a check would spell it.
    pub name: String,
    /// Its first cell, in the table for its sort.
    pub first: usize,
    pub dimensions: Vec<Dimension>,
    pub span: Span,
}

/// The names of one process.
#[derive(Default)]
pub struct Scope<'t> {
    /// The name in the text, which the instances of a template share.
    pub template: &'t str,
    /// `P(1)`
    pub name: String,
    pub parameters: BTreeMap<&'t str, i64>,
    pub values: BTreeMap<&'t str, Rc<Entry>>,
    pub locations: BTreeMap<Cow<'t, str>, LocationId>,
    /// The events that the edges of an automaton name, even those whose ends a constant guard excuses.
    pub watched: BTreeSet<EventId>,
    /// A declaration of locations has an error, so some may be missing.
    pub lacks_locations: bool,
}

impl Scope<'_> {
    pub fn has_indexed_location(&self, name: &str) -> bool {
        let stem = format!("{name}[");
        let mut from_stem = self.locations.range::<str, _>((Bound::Included(&*stem), Bound::Unbounded));
        from_stem.next().is_some_and(|(location, _)| location.starts_with(&stem))
    }
}

/// A `process` declaration, with or without parameters.
pub struct Template {
    /// For each parameter, from its least value to its greatest. `None` if the declaration has an error.
    pub parameters: Option<Vec<Dimension>>,
    pub instances: BTreeMap<Vec<i64>, ProcessId>,
    pub span: Span,
}
