//! The least that a mistake in pruning needs: several zones that meet in one location, a few changes on the way on,
//! and a single test at the end. That test is all that keeps the zones apart, so nothing masks its loss.

use fastrand::Rng;

use super::Feature::*;
use super::{Builder, EVENTS, Family};
use crate::model::{Action, Case, Comparison, Condition, Edge, Event, Integer, Kind, Process, Term};
use crate::semantics::Findings;

/// The location in which the zones meet.
const MEETING: usize = 2;
const DRAWS: usize = 40;
const BUDGET: usize = 60;

impl Family {
    /// Draws until the goal hangs on one way in, which is rare; the oracle is much quicker than the comparison.
    pub fn meeting(&self, rng: &mut Rng) -> Case {
        (0..DRAWS).map(|_| self.any_meeting(rng)).find(hangs_on_one_way).unwrap_or_else(|| self.any_meeting(rng))
    }

    fn any_meeting(&self, rng: &mut Rng) -> Case {
        let mut builder = Builder::new(self, rng);
        let is_foreign = builder.process_count > 1;
        builder.process_count = 1 + usize::from(is_foreign);
        builder.model.priority_rises.clear();
        let mut process = builder.ways_in();
        let way_on = builder.way_on();
        let last =
            if is_foreign { builder.hand_over(&mut process, way_on) } else { follow(&mut process, MEETING, way_on) };
        builder.hurry(&mut process);
        let target = builder.add_rival(&mut process, last).unwrap_or_else(|| builder.add_test(&mut process, last));
        builder.add_exits(&mut process, last + 1);
        builder.model.processes.insert(0, process);
        builder.let_all_move_alone();
        // Only a query can call the functions that the target may hold.
        builder.begin_question(100);
        if builder.model.dialect.is_tck() {
            Case::reach(builder.model, target)
        } else {
            builder.claim_about_states(target)
        }
    }
}

/// The goal is reachable, but not without some edge into the meeting, though other zones still arrive there.
fn hangs_on_one_way(case: &Case) -> bool {
    let needed = |way: usize| {
        let mut without = case.clone();
        without.model.processes[0].edges.remove(way);
        let findings = Findings::of(&without, BUDGET);
        !findings.found && findings.discrete.iter().any(|(locations, _)| locations[0] == MEETING)
    };
    let edges = &case.model.processes[0].edges;
    Findings::of(case, BUDGET).found && (0..edges.len()).filter(|&way| edges[way].target == MEETING).any(needed)
}

/// Adds the edges one after the other, and returns the location at their end.
fn follow(process: &mut Process, from: usize, edges: Vec<Edge>) -> usize {
    edges.into_iter().fold(from, |source, edge| {
        let target = process.locations.len();
        process.locations.push(Default::default());
        process.edges.push(Edge { source, target, ..edge });
        target
    })
}

impl Builder<'_> {
    fn ways_in(&mut self) -> Process {
        let mut process = Process::with_locations(MEETING + 1);
        let features = self.features.clone();
        if self.chance(60) {
            self.features.retain(|&feature| feature != Diagonals);
        }
        for rung in 0..MEETING {
            for _ in 0..self.rng.usize(rung + 1..=rung + 3) {
                let mut edge = self.edge(rung, rung + 1, 85, 35);
                // Zones meet only where the integers agree.
                edge.program.retain(|action| {
                    !matches!(action, Action::Assign(..) | Action::AssignCell(..) | Action::Evaluate(_))
                });
                process.edges.push(edge);
            }
        }
        if self.chance(50) {
            let shortcut = self.edge(0, MEETING, 85, 35);
            process.edges.push(shortcut);
        }
        self.features = features;
        // Time that passes blurs the difference between zones.
        let urgent = self.chance(50);
        process.locations[MEETING].urgent = urgent;
        if self.uses(Initially, 100) {
            self.model.initially = self.guard_without(|kind| kind.is_event_clock());
        }
        process
    }

    fn way_on(&mut self) -> Vec<Edge> {
        let length = self.rng.usize(usize::from(self.process_count > 1)..=2);
        (0..length).map(|_| self.edge(0, 0, 0, 40)).collect()
    }

    /// Has a second process take the way on, while the first one waits.
    fn hand_over(&mut self, process: &mut Process, way_on: Vec<Edge>) -> usize {
        let turn = self.model.integers.len();
        self.model.integers.push(Integer { max: 2, start: 0 });
        let pass = |to| Edge { program: vec![Action::Assign(turn, Term::Constant(to))], ..self.idle_edge(0, 0) };
        let wait = |until| Edge { guard: Condition::integer(turn, Comparison::Equal, until), ..self.idle_edge(0, 0) };
        let event = self.idle_edge(0, 0).event;
        // In the zonelab language an event of both processes would make them move together.
        let way_on = way_on.into_iter().map(|edge| if event.is_none() { Edge { event, ..edge } } else { edge });
        let mut helper = Process::with_locations(1);
        follow(&mut helper, 0, [wait(1)].into_iter().chain(way_on).chain([pass(2)]).collect());
        let last = follow(process, MEETING, vec![pass(1), wait(2)]);
        self.model.processes.push(helper);
        last
    }

    fn hurry(&mut self, process: &mut Process) {
        if process.locations[MEETING].urgent && self.chance(70) {
            process.locations[MEETING..].iter_mut().for_each(|location| location.urgent = true);
        }
    }

    /// No edge on the way to the test waits for a partner, or has a priority. The last event is left to the rival.
    fn let_all_move_alone(&mut self) {
        let is_channel = self.has_many_channels();
        let priority = self.model.default_priority;
        self.model.events[..EVENTS].fill(Event { is_channel, is_broadcast: is_channel, is_urgent: false, priority });
        for edge in self.model.processes.iter_mut().flat_map(|process| &mut process.edges) {
            edge.sends |= edge.event != Some(EVENTS);
        }
    }

    /// Puts the test in a guard, an invariant, the final guard or the claim, and returns the claim.
    fn add_test(&mut self, process: &mut Process, last: usize) -> Condition {
        let goal = follow(process, last, vec![self.idle_edge(0, 0)]);
        let mut target = Condition::At { process: 0, location: goal };
        let has_claim = !self.model.dialect.is_tck();
        let predicts = |kind| matches!(kind, Kind::Until(_));
        if self.uses(Invariants, 80) {
            process.locations[goal].invariant = self.invariant();
        } else if self.uses(Finally, 80) {
            self.model.finally = self.guard_without(predicts);
        } else if has_claim && self.chance(25) {
            target = target.and(self.guard_without(predicts));
        } else {
            process.edges.last_mut().expect("it leads to the goal").guard = self.guard();
        }
        target
    }
}
