//! Observers: processes that watch events and change nothing in the model.

use super::Problem;
use crate::model::{
    Action, Clock, ClockId, ClockKind, ClockTest, Comparison, Condition, Edge, EventId, Location, LocationId, Place,
    Port, Process, ProcessId, Span, Statement, Time, Urgency,
};

/// The events that a check's automaton watches.
pub fn alphabet(automaton: &Process) -> Vec<EventId> {
    automaton.watches.clone().unwrap_or_default()
}

pub fn edge(source: LocationId, target: LocationId, event: EventId, guard: Condition, span: Span) -> Edge {
    Edge { guard, ..Edge::new(source, target, Some(Port::plain(event)), span) }
}

pub fn compare(clock: ClockId, comparison: Comparison, bound: i64, span: Span) -> Condition {
    ClockTest::new(Time::clock(clock), comparison, Time::constant(bound), span).expect("it has one clock").into()
}

/// An observer that lets every event pass, under construction. It starts in its first location.
pub struct Builder {
    process: Process,
    watched: Vec<EventId>,
    deciding: Option<LocationId>,
}

impl Builder {
    pub fn new(span: Span) -> Builder {
        Builder { process: Process::new("observer", span), watched: Vec::new(), deciding: None }
    }

    pub fn span(&self) -> Span {
        self.process.span
    }

    pub fn location(&mut self, name: &str) -> LocationId {
        let id = self.process.locations.len();
        self.process.locations.push(Location { initial: id == 0, ..Location::new(name, self.span()) });
        id
    }

    /// The invariant need not be convex.
    pub fn set_invariant(&mut self, location: LocationId, invariant: Condition) {
        self.process.locations[location].invariant = invariant;
    }

    /// The moment at which the observer enters this location is the one that an answer points to.
    pub fn decide_on_entering(&mut self, location: LocationId) {
        self.deciding = Some(location);
    }

    /// Adds a silent edge that resets or releases the clocks. Returns its index.
    pub fn silent(&mut self, source: LocationId, target: LocationId, guard: Condition, clocks: &[ClockId]) -> usize {
        let span = self.span();
        let change = |&clock: &ClockId| Statement { action: Action::Change(Place::fixed(clock)), span };
        let program = clocks.iter().map(change).collect();
        self.process.edges.push(Edge { guard, program, ..Edge::new(source, target, None, span) });
        self.process.edges.len() - 1
    }

    /// Like [`Builder::silent`], with an edge on each of the events.
    pub fn on_events(
        &mut self,
        source: LocationId,
        target: LocationId,
        events: &[EventId],
        guard: &Condition,
        clocks: &[ClockId],
    ) {
        for &event in events {
            let edge = self.silent(source, target, guard.clone(), clocks);
            self.process.edges[edge].port = Some(Port::plain(event));
        }
        self.watched = events.to_vec();
    }
}

impl Problem {
    /// Adds a clock for the observer. A history clock starts at 0.
    pub(super) fn add_clock(&mut self, name: &str, kind: ClockKind, span: Span) -> ClockId {
        self.model.clocks.push(Clock::of_observer(name, kind, span));
        self.model.clocks.len() - 1
    }

    pub(super) fn add_observer(&mut self, mut observer: Builder, accepting: LocationId) -> ProcessId {
        let (watched, locations) = (observer.watched.clone(), 0..observer.process.locations.len());
        for location in locations.clone() {
            observer.on_events(location, location, &watched, &Condition::TRUE, &[]);
            // A delay stays within one alternative of an invariant. This loop lets it go on in the next.
            if !self.model.is_convex(&observer.process.locations[location].invariant) {
                observer.silent(location, location, Condition::TRUE, &[]);
            }
        }
        observer.process.locations[accepting].accepting = true;
        self.decisive = locations.map(|location| Some(location) == observer.deciding).collect();
        self.model.processes.push(Process { watches: Some(watched), ..observer.process });
        self.model.processes.len() - 1
    }

    /// Looks for an occurrence of one of the events at which the condition holds.
    pub(super) fn observe_events(&mut self, events: &[EventId], condition: Condition, span: Span) {
        let mut observer = Builder::new(span);
        let (watching, seen) = (observer.location("watching"), observer.location("seen"));
        observer.on_events(watching, seen, events, &condition, &[]);
        observer.decide_on_entering(seen);
        self.target = Condition::At(self.add_observer(observer, seen), seen);
    }

    /// Lets the observer fire only where each `until` of an event that it reads is finite.
    pub(super) fn demand_awaited_events(&mut self) {
        let Some(observer) = self.model.observer() else { return };
        let prophecies: Vec<_> = self.model.events.iter().filter_map(|event| event.prophecy).collect();
        for edge in &mut self.model.processes[observer].edges {
            let mut guards = vec![edge.guard.clone()];
            edge.guard.for_each_clock(&mut |clock| {
                if prophecies.contains(&clock.first) {
                    guards.push(Condition::from(ClockTest::stopped(clock.clone(), edge.span)).negated());
                }
            });
            edge.guard = Condition::all(guards);
        }
    }

    /// Looks for a word of the model that the automaton accepts: the paper's product.
    pub(super) fn observe_words(&mut self, mut observer: Process, watched: Vec<EventId>) {
        let model_accepts = self.model.accepting();
        // A committed observer would hold up the model's other steps, and let its own pass a committed process.
        observer.locations.iter_mut().for_each(|location| location.urgency = location.urgency.min(Urgency::Urgent));
        self.decisive = observer.locations.iter().map(|location| location.accepting).collect();
        self.model.processes.push(Process { watches: Some(watched), ..observer });
        let accepts = self.model.at_one_of(self.model.processes.len() - 1, |location| location.accepting);
        self.target = Condition::all([accepts, model_accepts]);
    }
}
