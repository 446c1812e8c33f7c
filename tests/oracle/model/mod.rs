//! The oracle's own description of a model and of a question about it.

mod case;
mod condition;
mod function;
mod process;
mod term;

pub use case::{Case, Extreme, Liveness, Measure, Quantifier, Quantity, Subject};
pub use condition::{Comparison, Condition, Operand, Summand};
pub use function::{Function, LoopForm, Slot, Statement, Writes};
pub use process::{Action, Edge, Location, Process, Selection};
pub use term::{Argument, Clock, ClockName, Operator, Term};

/// No integer is larger, and no term that stands for one.
pub const LARGEST_VALUE: i64 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    TChecker,
    Prototype,
    LiveRgta,
    Zl,
    Uppaal,
}

impl Dialect {
    /// One of TChecker's family, which has labels and `sync` lines, and no silent edges.
    pub fn is_tck(self) -> bool {
        !matches!(self, Dialect::Zl | Dialect::Uppaal)
    }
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
    pub events: Vec<Event>,
    /// How many of the first events form an array of channels.
    pub channel_array: usize,
    /// That of silent edges.
    pub default_priority: u8,
    pub clocks: Vec<Kind>,
    /// How many of the first clocks form an array.
    pub array: usize,
    pub integers: Vec<Integer>,
    /// How many of the first integers form an array.
    pub cells: usize,
    pub processes: Vec<Process>,
    /// If the processes are written as one template, its text. Each of them then owns one cell of either array.
    pub template: Option<Process>,
    /// The processes at which the `system` line has a `<`.
    pub priority_rises: Vec<usize>,
    pub functions: Vec<Function>,
    /// Named conditions, with the counter `p` for their parameter.
    pub definitions: Vec<Condition>,
    /// The `sync` lines of the TChecker family.
    pub syncs: Vec<Vec<SyncPart>>,
    pub initially: Condition,
    pub finally: Condition,
    /// Its constants are multiples of a large number, or next to one.
    pub is_scaled: bool,
    /// The text has every time multiplied by this, so that large constants cost the oracle no regions.
    pub stretch: i64,
    pub style: Style,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Event {
    pub is_channel: bool,
    pub is_broadcast: bool,
    pub is_urgent: bool,
    pub priority: u8,
}

/// Ways to write a case that do not change its answer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Whatever ranges over `0..=1` is a `bool`.
    pub booleans: bool,
    /// Whatever goes up to the largest value is an `int` without a range.
    pub plain_integers: bool,
    /// `and`, `or` and `not`, in place of UPPAAL's signs.
    pub words: bool,
    /// The array of integers is one of structs with one field.
    pub structs: bool,
    /// Each template declares the functions for itself.
    pub local_functions: bool,
    /// The question is one of UPPAAL's queries, and not a claim of the zonelab language.
    pub query: bool,
}

/// Ranges over `0..=max`.
#[derive(Clone, Copy, Debug)]
pub struct Integer {
    pub max: i64,
    pub start: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyncPart {
    pub process: usize,
    pub event: usize,
    pub weak: bool,
}

impl Model {
    pub fn new(dialect: Dialect, events: usize, clocks: Vec<Kind>) -> Model {
        Model {
            dialect,
            events: vec![Event::default(); events],
            channel_array: 0,
            default_priority: 0,
            clocks,
            array: 0,
            integers: Vec::new(),
            cells: 0,
            processes: Vec::new(),
            template: None,
            priority_rises: Vec::new(),
            functions: Vec::new(),
            definitions: Vec::new(),
            syncs: Vec::new(),
            initially: Condition::TRUE,
            finally: Condition::TRUE,
            is_scaled: false,
            stretch: 1,
            style: Style::default(),
        }
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.processes.iter().flat_map(Process::conditions).chain([&self.initially, &self.finally])
    }

    /// Those inside `if` and `while` take their place.
    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.processes.iter().flat_map(|process| &process.edges).flat_map(|edge| &edge.program).flat_map(Action::parts)
    }

    /// The values that functions give to clocks.
    pub fn settings(&self) -> impl Iterator<Item = &Term> {
        self.functions.iter().flat_map(|function| &function.body).flat_map(Statement::settings)
    }

    pub fn has_priorities(&self) -> bool {
        !self.priority_rises.is_empty() || self.events.iter().any(|event| event.priority != self.default_priority)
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
        let shifts = shifts || self.settings().any(|value| !matches!(value, Term::Constant(0)));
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
