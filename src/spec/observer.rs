//! Observers: processes that watch events and change nothing in the model.

use super::Problem;
use crate::model::{ClockTest, Condition, Edge, EventId, Location, LocationId, Port, Process, Span, Urgency};

/// The events that a check's automaton watches.
pub fn alphabet(automaton: &Process) -> Vec<EventId> {
    automaton.watches.clone().unwrap_or_default()
}

pub fn edge(source: LocationId, target: LocationId, event: EventId, guard: Condition, span: Span) -> Edge {
    Edge { guard, ..Edge::new(source, target, Some(Port::plain(event)), span) }
}

impl Problem {
    /// Looks for an occurrence of one of the events at which the condition holds.
    pub(super) fn observe_events(&mut self, events: &[EventId], condition: Condition, span: Span) {
        let (watching, seen) = (0, 1);
        let locations = vec![
            Location { initial: true, ..Location::new("watching", span) },
            Location { accepting: true, ..Location::new("seen", span) },
        ];
        let edges = events.iter().flat_map(|&event| {
            [
                edge(watching, seen, event, condition.clone(), span),
                edge(watching, watching, event, Condition::TRUE, span),
                edge(seen, seen, event, Condition::TRUE, span),
            ]
        });
        let observer = Process { locations, edges: edges.collect(), ..Process::new("observer", span) };
        self.observe(observer, events.to_vec());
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
    pub(super) fn observe_words(&mut self, automaton: Process, watched: Vec<EventId>) {
        let model_accepts = self.model.accepting();
        self.observe(automaton, watched);
        self.target = Condition::all([self.target.clone(), model_accepts]);
    }

    fn observe(&mut self, mut observer: Process, watched: Vec<EventId>) {
        // A committed observer would hold up the model's other steps, and let its own pass a committed process.
        observer.locations.iter_mut().for_each(|location| location.urgency = location.urgency.min(Urgency::Urgent));
        self.decisive = observer.locations.iter().map(|location| location.accepting).collect();
        self.model.processes.push(Process { watches: Some(watched), ..observer });
        self.target = self.model.at_one_of(self.model.processes.len() - 1, |location| location.accepting);
    }
}
