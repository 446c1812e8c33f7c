//! What a name stands for.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::rc::Rc;

use crate::model::{Array, Dimension, EventId, LocationId, ProcessId, Span, TemplateId};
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

/// A declared constant, integer, clock or event, or an array of them.
pub struct Entry {
    pub sort: Sort,
    /// The cells of a constant are among the elaborator's constants.
    pub array: Array,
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
    /// The events that the edges of an automaton name, even on edges that a constant guard rules out.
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

/// The processes that one `process` declaration makes.
pub struct Instances {
    pub template: TemplateId,
    /// For each parameter, from its least value to its greatest. `None` if the declaration has an error.
    pub parameters: Option<Vec<Dimension>>,
    pub by_arguments: BTreeMap<Vec<i64>, ProcessId>,
    pub span: Span,
}

impl Instances {
    pub fn new(template: TemplateId, arity: usize, by_arguments: BTreeMap<Vec<i64>, ProcessId>, span: Span) -> Self {
        let range = |position: usize| {
            let values = || by_arguments.keys().map(|arguments| arguments[position]);
            Dimension::new(values().min().unwrap_or(1), values().max().unwrap_or(0))
        };
        Instances { template, parameters: Some((0..arity).map(range).collect()), by_arguments, span }
    }

    /// For arguments that name no process: the first position at which no instance agrees with them, and the range
    /// of that parameter given the ones before it. A range with gaps is cut off before the argument.
    pub fn first_out_of_range(&self, arguments: &[i64]) -> (usize, Dimension) {
        let between = |low: &[i64], high: &[i64]| {
            self.by_arguments.range(low.to_vec()..[high, &[i64::MAX]].concat()).map(|(arguments, _)| arguments)
        };
        let is_unknown = |&position: &usize| between(&arguments[..=position], &arguments[..=position]).next().is_none();
        let position = (0..arguments.len()).find(is_unknown).expect("the arguments name no process");
        let prefix = &arguments[..position];
        let value = |instance: Option<&Vec<i64>>| instance.map(|arguments| arguments[position]);
        let lowest = value(between(prefix, prefix).next());
        let below = value(between(prefix, &arguments[..=position]).next_back());
        let highest = below.or(value(between(prefix, prefix).next_back()));
        (position, Dimension::new(lowest.unwrap_or(1), highest.unwrap_or(0)))
    }
}
