//! The questions that can be put to a model: those of a user, and those that help to answer them.

use crate::model::{Check, EventId, Model, Subject};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Query {
    /// Looks for nothing, and so explores everything.
    Explore,
    Labels(Vec<String>),
    /// Is there a run with infinitely many steps that shows each label infinitely often? With `zeno`, its time need
    /// not grow.
    Cycle {
        labels: Vec<String>,
        zeno: bool,
    },
    /// An index into the model's checks. For a bound: does its condition ever hold? For one on maximal paths, see
    /// [`Query::searches`].
    Check(usize),
    /// Does a maximal path that ends in a timelock leave this check waiting?
    FinitePath(usize),
    /// Does a path with infinitely many steps leave this check waiting, whether or not time grows on it?
    InfinitePath(usize),
    /// Does the quantity of this bound get as far as the threshold?
    Probe(usize, Threshold),
    /// Can a cycle that takes time drive the clock of this bound as far as one likes?
    Pump(usize),
    /// Like a query on events, but every event that it waits for must really come.
    Fulfilled(Box<Query>),
    /// Like a query on cycles, but each tick takes a fixed time. That proves that time grows, and costs more.
    FixedTick(Box<Query>),
    /// Does one of these events happen in some run?
    Occurrence(Vec<EventId>),
    /// Does some run get to the [premise](Check::premise) of this check?
    Premise(usize),
    /// Can time get stuck, whatever the final guard says?
    Timelock,
    /// Is there a run that takes infinite time?
    AnyRun,
    /// Does the trigger of this check happen on such a run?
    Triggered(usize),
    /// Can time get stuck while this check waits for something?
    PendingTimelock(usize),
    /// Can infinitely many steps be taken in bounded time while this check waits for something?
    PendingZeno(usize),
}

impl Query {
    /// The check that it asks, if it is one.
    pub fn check<'m>(&self, model: &'m Model) -> Option<&'m Check> {
        if let Query::Check(index) = self { Some(&model.checks[*index]) } else { None }
    }

    /// The searches that answer it, of which the first to find a run decides. Maximal paths are of three kinds, and
    /// runs on which time grows come first, as the most telling.
    pub fn searches(&self, model: &Model) -> Vec<Query> {
        match *self {
            Query::Check(index) if matches!(model.checks[index].subject, Subject::Paths { .. }) => {
                vec![Query::Check(index), Query::FinitePath(index), Query::InfinitePath(index)]
            }
            _ => vec![self.clone()],
        }
    }

    pub fn is_pump(&self) -> bool {
        matches!(self, Query::Pump(_)) || matches!(self, Query::FixedTick(query) if query.is_pump())
    }
}

/// How far a quantity gets toward its extreme: upward for `max`, and downward for `min`, where it counts negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Threshold {
    /// Beyond −∞.
    Finite,
    Level(Level),
}

/// `≥ k` is `2k`, and `> k` is `2k + 1`. Zones tell no values apart within one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub i64);

impl Level {
    pub fn new(constant: i64, strict: bool) -> Level {
        Level(2 * constant + i64::from(strict))
    }

    pub fn constant(self) -> i64 {
        self.0 >> 1
    }

    pub fn is_strict(self) -> bool {
        self.0 & 1 == 1
    }
}
