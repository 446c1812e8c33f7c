//! Processes, and what their edges do.

use std::ops::Range;

use super::{Clock, Condition, Term};

#[derive(Clone, Debug, Default)]
pub struct Process {
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
    pub selections: Vec<Selection>,
}

/// Edges in a row that are written as one.
#[derive(Clone, Debug)]
pub struct Selection {
    pub edges: Range<usize>,
    pub written: Edge,
    /// The last value of the counter `s`, if it has one.
    pub last: Option<i64>,
    /// Takes the place of the written event, as an index into the array of channels.
    pub index: Option<Term>,
}

#[derive(Clone, Debug, Default)]
pub struct Location {
    pub initial: bool,
    pub accepting: bool,
    pub urgent: bool,
    pub committed: bool,
    pub invariant: Condition,
}

#[derive(Clone, Debug, Default)]
pub struct Edge {
    pub source: usize,
    pub target: usize,
    pub event: Option<usize>,
    /// On a channel: `!` rather than `?`.
    pub sends: bool,
    pub guard: Condition,
    pub program: Vec<Action>,
}

#[derive(Clone, Debug)]
pub enum Action {
    Test(Condition),
    /// Resets a history clock, releases a future clock.
    Change(Clock),
    /// `clock = source + offset`.
    Set {
        clock: Clock,
        source: Option<Clock>,
        offset: Term,
    },
    Start(usize, Term),
    Timeout(usize),
    Stop(usize),
    Assign(usize, Term),
    /// An index into the array of integers, and a value.
    AssignCell(Term, Term),
    /// For its side effects.
    Evaluate(Term),
    If(Condition, Vec<Action>, Vec<Action>),
    /// `for k in 0..last { written }`, which means the turns.
    For {
        last: i64,
        written: Vec<Action>,
        turns: Vec<Action>,
    },
    /// Runs `written` while a local `k` counts from 0 and is below the bound. That means each turn under an `If`.
    While {
        bound: Term,
        written: Box<Action>,
        turns: Vec<Action>,
    },
}

impl Action {
    /// Itself, or what it may run.
    pub(super) fn parts(&self) -> Vec<&Action> {
        match self {
            Action::If(_, then, otherwise) => then.iter().chain(otherwise).flat_map(Action::parts).collect(),
            Action::While { turns, .. } | Action::For { turns, .. } => turns.iter().flat_map(Action::parts).collect(),
            other => vec![other],
        }
    }
}

impl Edge {
    /// The tests that come before its first change.
    pub fn leading_tests(&self) -> impl Iterator<Item = &Condition> {
        let tests = self.program.iter().map_while(|action| match action {
            Action::Test(test) => Some(test),
            _ => None,
        });
        [&self.guard].into_iter().chain(tests)
    }
}

impl Process {
    /// Locations `0..count`, of which the first is initial.
    pub fn with_locations(count: usize) -> Process {
        let locations = (0..count).map(|index| Location { initial: index == 0, ..Location::default() }).collect();
        Process { locations, ..Process::default() }
    }

    pub fn has_edge_on(&self, event: usize) -> bool {
        self.edges.iter().any(|edge| edge.event == Some(event))
    }

    pub(super) fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let tests = self.edges.iter().flat_map(|edge| &edge.program).filter_map(|action| match action {
            Action::Test(condition) => Some(condition),
            _ => None,
        });
        let invariants = self.locations.iter().map(|location| &location.invariant);
        self.edges.iter().map(|edge| &edge.guard).chain(tests).chain(invariants)
    }
}
