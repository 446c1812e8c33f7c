//! What a name stands for.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::rc::Rc;

use crate::model::{Array, EventId, LocationId, Span};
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
