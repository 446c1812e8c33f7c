//! What a name stands for.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::rc::Rc;

use crate::model::{Array, EventId, LocationId, Span, Term};
use crate::syntax::zl::tree::{ChannelForm, ClockForm, Definition, Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Constant,
    Integer,
    Boolean,
    /// With its place among the definitions.
    Definition(usize),
    Clock(ClockForm),
    Event,
    Channel(ChannelForm),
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
            Sort::Boolean => "a `bool`",
            Sort::Definition(_) => "a definition",
            Sort::Channel(_) => "a channel",
            Sort::Broken => "a name",
        }
    }
}

/// A declared constant, variable, definition or event, or an array of them.
pub struct Entry {
    pub sort: Sort,
    /// The cells of a constant are among the elaborator's constants.
    pub array: Array,
    pub span: Span,
}

/// A `define`. A template has one for each of its processes.
#[derive(Clone, Copy)]
pub struct Defined<'t> {
    pub name: Name<'t>,
    pub definition: &'t Definition<'t>,
    /// The scope in which its names are looked up.
    pub owner: Option<usize>,
    pub is_used: bool,
}

/// An argument of a definition that reads variables. Each use of the parameter is a copy of it.
pub struct Argument {
    pub term: Term,
    /// In steps of expansion.
    pub size: usize,
    pub height: usize,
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
