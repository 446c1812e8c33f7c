//! Processes, their locations and edges, and how they move together.
//!
//! One step of a network does the following, in this order.
//!
//! 1. The prophecy clock of each of its events is tested for 0 and released.
//! 2. Every edge's [`Edge::guard`] is tested. No weak part that is left out has an edge whose guard holds, and no
//!    step of a higher [`Model::priority`] is possible.
//! 3. Every edge's [`Edge::program`] runs, in the order of the [`Sync`]; an observer's comes last.
//! 4. The recording clock of each of its events is reset, and the processes move.
//! 5. The invariants of all locations are tested.

use std::ops::Range;
use std::sync::Arc;

use super::{Arrays, Check, Condition, Function, Instance, Span, Statement, Template, limits};

pub type ClockId = usize;
pub type EventId = usize;
pub type ProcessId = usize;
/// An index into the locations of one process.
pub type LocationId = usize;

#[derive(Clone, Debug)]
pub struct Model {
    pub clocks: Vec<Clock>,
    pub ints: Vec<Integer>,
    /// Those of all edges and functions.
    pub locals: Vec<Local>,
    pub functions: Vec<Arc<Function>>,
    pub events: Vec<Event>,
    /// The [`Event::priority`] of silent edges.
    pub silent_priority: i32,
    pub arrays: Arrays,
    pub templates: Vec<Template>,
    pub processes: Vec<Process>,
    /// In the order in which their steps are tried, which is before any lone edge.
    pub syncs: Vec<Sync>,
    /// The initial guard, on top of each clock's [`Start`].
    pub initially: Condition,
    /// The final guard. Besides, a run may end only where every prophecy clock of an event is −∞.
    pub finally: Condition,
    pub checks: Vec<Check>,
}

impl Default for Model {
    fn default() -> Self {
        Model {
            clocks: Vec::new(),
            ints: Vec::new(),
            locals: Vec::new(),
            functions: Vec::new(),
            events: Vec::new(),
            silent_priority: 0,
            arrays: Arrays::default(),
            templates: Vec::new(),
            processes: Vec::new(),
            syncs: Vec::new(),
            initially: Condition::TRUE,
            finally: Condition::TRUE,
            checks: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockKind {
    /// In [0, +∞].
    History,
    /// In [−∞, 0].
    Future,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Zero,
    Undefined,
    /// Any value of its kind, the undefined one included, that the initial guard allows.
    Anywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Plain,
    /// A future clock that was declared as a timer, and so makes no prediction.
    Timer,
    /// The recording or prophecy clock of an event.
    Event(EventId),
}

/// When a clock or an integer appears in an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Always,
    /// Only if the model or the check at hand reads it: `since(a)` and `until(a)`.
    WhereRead,
    /// Never: it belongs to the observer of some check.
    Observer,
}

#[derive(Clone, Debug)]
pub struct Clock {
    /// As a check would spell it: `P(1).x`, `y[0]`, `until(a)`.
    pub name: String,
    pub kind: ClockKind,
    pub start: Start,
    pub purpose: Purpose,
    pub presence: Presence,
    /// The name stands for minus the clock, as `until(a)` does.
    pub named_negated: bool,
    pub span: Span,
}

impl Clock {
    /// A history clock that starts at 0, or a prediction that is named by the time until it is due.
    pub fn of_observer(name: &str, kind: ClockKind, span: Span) -> Clock {
        let named_negated = kind == ClockKind::Future;
        let start = if named_negated { Start::Anywhere } else { Start::Zero };
        Clock {
            name: name.into(),
            kind,
            start,
            purpose: Purpose::Plain,
            presence: Presence::Observer,
            named_negated,
            span,
        }
    }
}

/// A bounded integer, or one cell of an array.
#[derive(Clone, Debug)]
pub struct Integer {
    pub name: String,
    pub min: i64,
    pub max: i64,
    pub initial: i64,
    /// It was declared as a `bool`, and is 0 or 1. This changes only how conditions name it.
    pub boolean: bool,
    pub presence: Presence,
    pub span: Span,
}

/// A local variable, or one cell of a local array.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    /// A reader keeps to this range with [`Term::Checked`](super::Term::Checked), and the analysis relies on it. Only
    /// the test that ends a loop may see its counter beyond it.
    pub min: i64,
    pub max: i64,
}

impl Local {
    /// One that may hold any integer.
    pub fn new(name: String) -> Self {
        Local { name, min: -limits::CONSTANT, max: limits::CONSTANT }
    }
}

/// An event or a channel.
#[derive(Clone, Debug)]
pub struct Event {
    pub name: String,
    pub recording: Option<ClockId>,
    pub prophecy: Option<ClockId>,
    /// No time passes while each strong part of a [`Sync`] on it has an edge whose guard holds. Those guards read no
    /// clock.
    pub urgent: bool,
    pub priority: i32,
    pub span: Span,
}

impl Event {
    /// An ordinary one, with no clocks yet.
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Event { name: name.into(), recording: None, prophecy: None, urgent: false, priority: 0, span }
    }
}

#[derive(Clone, Debug)]
pub struct Process {
    pub name: String,
    /// `None` for an observer and for the automaton of a check.
    pub instance: Option<Instance>,
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
    /// Written edges that are not among `edges`.
    pub ruled_out: Vec<RuledOut>,
    /// Makes this an observer: it joins every step that carries one of these events, and blocks the
    /// step if it cannot. Only its silent edges fire alone. Readers set this only for a check's automaton.
    pub watches: Option<Vec<EventId>>,
    pub priority: i32,
    pub span: Span,
}

impl Process {
    /// A process with no locations yet, made from no template.
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        let (name, locations, edges) = (name.into(), Vec::new(), Vec::new());
        Process { name, instance: None, locations, edges, ruled_out: Vec::new(), watches: None, priority: 0, span }
    }

    /// Whether, from this location, it could have moved with `edge` if the index of that edge were in range.
    /// A committed process that could does not hold the edge up, so that the error of the index is met.
    pub fn could_partner(&self, location: LocationId, edge: &Edge) -> bool {
        let fits = |own: &Edge| own.port.is_some_and(|port| edge.partner_ports.binary_search(&port).is_ok());
        !edge.partner_ports.is_empty() && self.edges.iter().any(|own| own.source == location && fits(own))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    #[default]
    None,
    /// Time may not pass.
    Urgent,
    /// Time may not pass, and the next step must move a committed process.
    Committed,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub name: String,
    pub initial: bool,
    pub accepting: bool,
    pub urgency: Urgency,
    pub labels: Vec<String>,
    /// Convex along every delay (see `Model::is_convex`), except in an observer.
    pub invariant: Condition,
    pub span: Span,
}

impl Location {
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Location {
            name: name.into(),
            initial: false,
            accepting: false,
            urgency: Urgency::None,
            labels: Vec::new(),
            invariant: Condition::TRUE,
            span,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Role {
    Plain,
    Send,
    Receive,
}

/// What an edge is `on`: `a`, `c!` or `c?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Port {
    pub event: EventId,
    pub role: Role,
}

impl Port {
    pub fn plain(event: EventId) -> Self {
        Port { event, role: Role::Plain }
    }
}

/// An edge fires alone if it is silent, or if its port is plain and no [`Sync`] names it for its process.
#[derive(Clone, Debug)]
pub struct Edge {
    pub source: LocationId,
    pub target: LocationId,
    /// `None` on a silent edge.
    pub port: Option<Port>,
    /// Empty, except on the silent edge that stands for an index out of range, as in `on c[n]?`. There it lists
    /// the ports of the partners that the index would choose among, in order: see [`Process::could_partner`].
    pub partner_ports: Vec<Port>,
    /// The leading guard.
    pub guard: Condition,
    pub program: Vec<Statement>,
    /// The [`Model::locals`] that are set to 0 before the program runs.
    pub locals: Range<usize>,
    /// Which of the [`Template::edges`] this is an instance of, if its process has a template.
    pub written: Option<usize>,
    pub span: Span,
}

impl Edge {
    /// An edge with no guard and no program yet.
    pub fn new(source: LocationId, target: LocationId, port: Option<Port>, span: Span) -> Self {
        let (guard, program, locals) = (Condition::TRUE, Vec::new(), 0..0);
        Edge { source, target, port, partner_ports: Vec::new(), guard, program, locals, written: None, span }
    }
}

/// An edge of an UPPAAL template whose guard the constants of one process make false. Its labels are as written.
#[derive(Clone, Debug)]
pub struct RuledOut {
    pub source: LocationId,
    pub target: String,
    pub guard: String,
    /// With its `!` or `?`; empty on a silent edge.
    pub channel: String,
    pub span: Span,
}

/// Processes that move together, each of them named once.
#[derive(Clone, Debug)]
pub struct Sync {
    pub parts: Vec<SyncPart>,
}

#[derive(Clone, Copy, Debug)]
pub struct SyncPart {
    pub process: ProcessId,
    pub port: Port,
    /// Joins if its location has an edge on the port whose leading guard holds, and is left out otherwise. Where such
    /// a guard reads a clock, the first part is strong and its process and port begin no other synchronisation.
    pub weak: bool,
}

impl Model {
    /// A copy without the checks.
    pub fn network(&self) -> Model {
        Model {
            clocks: self.clocks.clone(),
            ints: self.ints.clone(),
            locals: self.locals.clone(),
            functions: self.functions.clone(),
            events: self.events.clone(),
            silent_priority: self.silent_priority,
            arrays: self.arrays.clone(),
            templates: self.templates.clone(),
            processes: self.processes.clone(),
            syncs: self.syncs.clone(),
            initially: self.initially.clone(),
            finally: self.finally.clone(),
            checks: Vec::new(),
        }
    }

    /// The name of the template of a process, or its own if it has none.
    pub fn template_name<'m>(&'m self, process: &'m Process) -> &'m str {
        process.instance.as_ref().map_or(&process.name, |instance| &self.templates[instance.template].name)
    }

    /// The last process, if it is an observer.
    pub fn observer(&self) -> Option<ProcessId> {
        self.processes.last()?.watches.as_ref().map(|_| self.processes.len() - 1)
    }

    /// The priority of a step of these edges, none of which is the observer's: that of its event, and then that of its
    /// highest process. A step that is possible blocks those of a lower priority.
    pub fn priority(&self, edges: impl IntoIterator<Item = (ProcessId, usize)>) -> (i32, i32) {
        let of_edge = |(process, edge): (ProcessId, usize)| {
            let process = &self.processes[process];
            let event = process.edges[edge].port.map(|port| &self.events[port.event]);
            (event.map_or(self.silent_priority, |event| event.priority), process.priority)
        };
        edges.into_iter().map(of_edge).max().unwrap_or_default()
    }

    /// Whether any two steps can differ in their priority. If so, the network reads only history clocks that start at 0.
    pub fn has_priorities(&self) -> bool {
        let mut processes = self.processes.iter().filter(|process| process.watches.is_none());
        let first = processes.next().map(|process| process.priority);
        processes.any(|process| Some(process.priority) != first)
            || self.events.iter().any(|event| event.priority != self.silent_priority)
    }

    /// Whether the clock is the prophecy clock of an event.
    pub fn is_prophecy(&self, clock: ClockId) -> bool {
        self.clocks[clock].kind == ClockKind::Future && matches!(self.clocks[clock].purpose, Purpose::Event(_))
    }

    /// Every process that has accepting locations is in one.
    pub fn accepting(&self) -> Condition {
        Condition::all(self.processes.iter().enumerate().filter_map(|(id, process)| {
            let any = process.locations.iter().any(|location| location.accepting);
            any.then(|| self.at_one_of(id, |location| location.accepting))
        }))
    }

    /// The process is in one of the locations that `wanted` picks.
    pub fn at_one_of(&self, process: ProcessId, wanted: impl Fn(&Location) -> bool) -> Condition {
        let locations = self.processes[process].locations.iter().enumerate();
        Condition::any(locations.filter(|(_, location)| wanted(location)).map(|(id, _)| Condition::At(process, id)))
    }
}
