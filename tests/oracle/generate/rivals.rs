//! Tests that are no guard of the step to the goal: a receiver must be left out, or a higher step must be impossible.
//!
//! Both hang on the negation of a guard, and the second also on the invariants after a step that is never taken.

use super::Feature::*;
use super::{Builder, EVENTS};
use crate::model::{Action, Comparison, Condition, Edge, Event, Integer, Location, Process, Term};

impl Builder<'_> {
    /// Leads the process from `last` to its goal, and adds a rival that must stay where it is. Returns the claim.
    pub fn add_rival(&mut self, process: &mut Process, last: usize) -> Option<Condition> {
        let is_priority = self.uses(ChannelPriorities, 75) || self.uses(ProcessPriorities, 75);
        if !is_priority && !self.uses(Broadcasts, 85) {
            return None;
        }
        let priority = self.model.default_priority;
        self.model.events[EVENTS] = Event { is_channel: true, is_broadcast: true, is_urgent: false, priority };
        let mut rival = Process::with_locations(2);
        if is_priority {
            self.add_higher_step(process, last, &mut rival);
        } else {
            for _ in 0..self.pick(&[1, 1, 2]) {
                rival.edges.push(Edge { event: Some(EVENTS), guard: self.guard(), ..self.idle_edge(0, 1) });
            }
            process.edges.push(Edge {
                event: Some(EVENTS),
                sends: true,
                ..self.idle_edge(last, process.locations.len())
            });
        }
        let goal = Condition::At { process: 0, location: process.locations.len() };
        process.locations.push(Location::default());
        self.model.processes.push(rival);
        Some(goal.and(Condition::At { process: self.process_count, location: 0 }))
    }

    /// A flag holds the rival back until the process is one step from its goal.
    fn add_higher_step(&mut self, process: &mut Process, last: usize, rival: &mut Process) {
        let (flag, ready) = (self.model.integers.len(), process.locations.len());
        self.model.integers.push(Integer { max: 1, start: 0 });
        process.locations.push(Location { urgent: process.locations[last].urgent, ..Location::default() });
        process
            .edges
            .push(Edge { program: vec![Action::Assign(flag, Term::Constant(1))], ..self.idle_edge(last, ready) });
        process.edges.push(self.idle_edge(ready, ready + 1));

        let mut higher = Edge { guard: Condition::integer(flag, Comparison::Equal, 1), ..self.idle_edge(0, 1) };
        if self.has(ChannelPriorities) {
            self.model.events[EVENTS].priority += 1;
            (higher.event, higher.sends) = (Some(EVENTS), true);
        } else {
            self.model.priority_rises.push(self.process_count);
        }
        self.add_changes(&mut higher, 25);
        match self.rng.u8(..10) {
            0..5 => higher.guard = higher.guard.and(self.guard()),
            5..8 => rival.locations[1].invariant = self.invariant(),
            _ => {
                // The invariant is that of the process that stays, and binds only once the flag is down again.
                higher.program.push(Action::Assign(flag, Term::Constant(0)));
                let is_up = Condition::integer(flag, Comparison::Equal, 1);
                process.locations[ready].invariant = Condition::Any(vec![is_up, self.invariant()]);
            }
        }
        rival.edges.push(higher);
    }
}
