//! The oracle's own description of a model and of a question about it.

mod case;
mod condition;

pub use case::{Case, Extreme, Liveness, Measure, Quantifier, Quantity, Subject};
pub use condition::{Clock, Comparison, Condition, Operand, Summand, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    TChecker,
    Prototype,
    LiveRgta,
    Zl,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A history clock that starts at 0.
    Plain,
    /// A history clock that starts undefined.
    History,
    Future,
    Timer,
    Since(usize),
    Until(usize),
    /// A clock of the automaton in a check, or the `time` of a bound.
    Observer,
}

impl Kind {
    pub fn is_future(self) -> bool {
        matches!(self, Kind::Future | Kind::Timer | Kind::Until(_))
    }

    pub fn is_event_clock(self) -> bool {
        matches!(self, Kind::Since(_) | Kind::Until(_))
    }
}

#[derive(Clone, Debug)]
pub struct Model {
    pub dialect: Dialect,
    pub events: usize,
    /// The event that is a channel, if any.
    pub channel: Option<usize>,
    pub clocks: Vec<Kind>,
    /// How many of the first clocks form an array.
    pub array: usize,
    pub integers: Vec<Integer>,
    /// How many of the first integers form an array.
    pub cells: usize,
    pub processes: Vec<Process>,
    /// If the processes are written as one template, its text. Each of them then owns one cell of either array.
    pub template: Option<Process>,
    /// The `sync` lines of the TChecker family.
    pub syncs: Vec<Vec<SyncPart>>,
    pub initially: Condition,
    pub finally: Condition,
    /// Its constants are multiples of a large number, or next to one.
    pub is_scaled: bool,
    /// The text has every time multiplied by this, so that large constants cost the oracle no regions.
    pub stretch: i64,
}

/// Ranges over `0..=max`.
#[derive(Clone, Copy, Debug)]
pub struct Integer {
    pub max: i64,
    pub start: i64,
}

#[derive(Clone, Debug, Default)]
pub struct Process {
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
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
    If(Condition, Box<Action>),
    /// Runs `written` while a local `k` counts from 0 and is below the bound. That means each turn under an `If`.
    While {
        bound: Term,
        written: Box<Action>,
        turns: Vec<Action>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyncPart {
    pub process: usize,
    pub event: usize,
    pub weak: bool,
}

impl Action {
    /// Itself, or what it may run.
    fn parts(&self) -> Vec<&Action> {
        match self {
            Action::If(_, inner) => inner.parts(),
            Action::While { turns, .. } => turns.iter().flat_map(Action::parts).collect(),
            other => vec![other],
        }
    }
}

impl Process {
    /// Locations `0..count`, of which the first is initial.
    pub fn with_locations(count: usize) -> Process {
        let locations = (0..count).map(|index| Location { initial: index == 0, ..Location::default() }).collect();
        Process { locations, edges: Vec::new() }
    }

    pub fn has_edge_on(&self, event: usize) -> bool {
        self.edges.iter().any(|edge| edge.event == Some(event))
    }

    fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let tests = self.edges.iter().flat_map(|edge| &edge.program).filter_map(|action| match action {
            Action::Test(condition) => Some(condition),
            _ => None,
        });
        let invariants = self.locations.iter().map(|location| &location.invariant);
        self.edges.iter().map(|edge| &edge.guard).chain(tests).chain(invariants)
    }
}

impl Model {
    pub fn new(dialect: Dialect, events: usize, clocks: Vec<Kind>) -> Model {
        Model {
            dialect,
            events,
            channel: None,
            clocks,
            array: 0,
            integers: Vec::new(),
            cells: 0,
            processes: Vec::new(),
            template: None,
            syncs: Vec::new(),
            initially: Condition::TRUE,
            finally: Condition::TRUE,
            is_scaled: false,
            stretch: 1,
        }
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.processes.iter().flat_map(Process::conditions).chain([&self.initially, &self.finally])
    }

    /// Those inside `if` and `while` take their place.
    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.processes.iter().flat_map(|process| &process.edges).flat_map(|edge| &edge.program).flat_map(Action::parts)
    }

    /// Whether it copies one future clock to another or, unless `future`, one history clock.
    pub fn copies(&self, future: bool) -> bool {
        self.actions().any(|action| match action {
            Action::Set { source: Some(source), .. } => self.clocks[source.first].is_future() == future,
            _ => false,
        })
    }

    /// The clock of this kind, which is added if there is none.
    pub fn clock_of(&mut self, kind: Kind) -> usize {
        self.clocks.iter().position(|&it| it == kind).unwrap_or_else(|| {
            self.clocks.push(kind);
            self.clocks.len() - 1
        })
    }

    /// Only the prototype's dialect declares event clocks. Elsewhere they are `since(a)` and `until(a)`.
    pub fn declares_event_clocks(&self) -> bool {
        self.dialect == Dialect::Prototype
    }

    pub fn reads(&self, clock: usize) -> bool {
        self.conditions().any(|condition| condition.reads(clock))
    }

    /// A part of the paper's safe class, in which a search with simulation must end.
    pub fn is_surely_safe(&self, claim: &[&Condition]) -> bool {
        let has_future = self.clocks.iter().any(|kind| kind.is_future());
        let shifts = self.actions().any(|action| match action {
            Action::Set { offset, .. } => has_future || !matches!(offset, Term::Constant(0)),
            _ => false,
        });
        let free_start = (0..self.clocks.len()).any(|clock| self.initially.reads(clock));
        let mut free_diagonal = false;
        for condition in self.conditions().chain(claim.iter().copied()) {
            condition.for_each_test(&mut |clocks, _| {
                let kinds = || clocks.iter().map(|clock| self.clocks[clock.first]);
                free_diagonal |=
                    clocks.len() == 2 && kinds().all(Kind::is_future) && !kinds().all(Kind::is_event_clock);
            });
        }
        !(shifts || free_start || free_diagonal)
    }
}
