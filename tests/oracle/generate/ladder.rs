//! Ladders: parallel edges from each rung to the next, so that zones meet, and dead ends whose guards tell them apart.

use fastrand::Rng;

use super::Feature::*;
use super::{Builder, EVENTS, Family};
use crate::model::{
    Action, Case, Comparison, Condition, Dialect, Edge, Integer, Kind, Location, Process, SyncPart, Term,
};
use crate::semantics::Findings;

impl Family {
    pub fn ladder(&self, rng: &mut Rng) -> Case {
        let mut builder = Builder::new(self, rng);
        builder.add_ladders();
        builder.complete(70);
        let mut target = builder.late_location(0);
        if builder.process_count > 1 && builder.chance(30) {
            target = target.and(builder.late_location(1));
        }
        builder.finish(target)
    }

    /// With channels and priorities many ladders are stuck after a step or two, so it draws again for one that is not.
    pub fn lively_ladder(&self, rng: &mut Rng) -> Case {
        let is_lively = |case: &Case| Findings::of(case, 24).discrete.len() >= 6;
        (0..3).map(|_| self.ladder(rng)).find(is_lively).unwrap_or_else(|| self.ladder(rng))
    }

    /// Ladders that are the instances of one template.
    pub fn template(&self, rng: &mut Rng) -> Case {
        let mut builder = Builder::new(self, rng);
        builder.add_instances(builder.process_count + 1, |it| it.ladder(2));
        builder.complete(70);
        let target = builder.late_location(0).and(builder.late_location(1));
        builder.finish(target)
    }
}

impl Builder<'_> {
    /// Each instance owns one of the clocks.
    pub fn add_instances(&mut self, clocks: usize, shape: impl FnMut(&mut Self) -> Process) {
        let count = self.process_count;
        (self.model.clocks, self.model.array) = (vec![Kind::Plain; clocks], count);
        // Any process but the first is sparse.
        (self.process, self.in_template) = (1, true);
        let (written, instances) = self.with_counter('i', count as i64 - 1, shape);
        (self.model.template, self.model.processes) = (Some(written), instances);
        self.in_template = false;
        self.connect();
    }

    pub fn add_ladders(&mut self) {
        for process in 0..self.process_count {
            self.process = process;
            let rungs =
                if process == 0 { self.rng.usize(2..=5 - self.process_count.min(2)) } else { self.rng.usize(1..=2) };
            let ladder = self.ladder(rungs);
            self.model.processes.push(ladder);
        }
        self.process = 0;
        self.connect();
    }

    /// In the zonelab language the claim may test clocks too, and may be put in any of three ways.
    pub fn finish(mut self, mut target: Condition) -> Case {
        if self.model.dialect.is_tck() {
            return Case::reach(self.model, target);
        }
        if self.uses(Initially, 100) {
            self.model.initially = self.guard_without(Kind::is_event_clock);
        }
        if self.uses(Finally, 100) {
            self.model.finally = self.guard_without(|kind| matches!(kind, Kind::Until(_)));
        }
        if self.chance(35) {
            target = target.and(self.guard_without(|kind| matches!(kind, Kind::Until(_))));
        }
        if self.uses(Functions, 40) || self.uses(Operators, 40) || self.uses(Flags, 40) {
            target = target.and(self.integer_test());
        }
        self.claim_about_states(target)
    }

    /// A condition on clocks with constant indices and bounds; true if the draws keep reading barred clocks.
    pub fn guard_without(&mut self, barred: impl Fn(Kind) -> bool) -> Condition {
        let (array, features) = (std::mem::take(&mut self.model.array), self.features.clone());
        self.features.retain(|&feature| feature != VariableBounds);
        let kinds = self.model.clocks.clone();
        let mut draws = (0..8).map(|_| {
            let depth = u8::from(self.has(Boolean) || self.chance(20));
            self.formula(depth, &mut Self::clock_test)
        });
        let guard = draws.find(|guard| (0..kinds.len()).all(|clock| !(barred(kinds[clock]) && guard.reads(clock))));
        (self.model.array, self.features) = (array, features);
        guard.unwrap_or_default()
    }

    pub fn late_location(&mut self, process: usize) -> Condition {
        let count = self.model.processes[process].locations.len();
        Condition::At { process, location: self.rng.usize(count / 2..count) }
    }

    fn ladder(&mut self, rungs: usize) -> Process {
        let mut process = Process::with_locations(rungs + 1);
        let (guards, changes) = (self.pick(&[25, 50, 80]), self.pick(&[20, 35, 50]));
        for rung in 0..rungs {
            for _ in 0..self.pick(if self.process == 0 { &[1, 2, 2, 3] } else { &[1, 1, 2, 2] }) {
                let guards = if rung == 0 { 80 } else { guards };
                process.edges.push(self.edge(rung, rung + 1, guards, changes));
            }
        }
        for _ in 0..if self.has(Cycles) || self.has(BoundedCycles) { self.rng.u8(1..=2) } else { 0 } {
            let source = self.rng.usize(0..=rungs);
            let target = self.rng.usize(0..=source);
            let edge = self.edge(source, target, 70, 45);
            process.edges.push(if self.has(Cycles) { edge } else { self.counted(edge) });
        }
        for _ in 0..self.rng.usize(if self.process == 0 { 1..=3 } else { 0..=1 }) {
            let source = rungs - self.rng.usize(..rungs).min(self.rng.usize(..rungs));
            process.edges.push(self.edge(source, process.locations.len(), 100, 0));
            process.locations.push(Location::default());
        }
        for index in 0..process.locations.len() {
            process.locations[index] = self.location(index);
        }
        if self.process == 0 {
            self.add_exits(&mut process, rungs);
        }
        process
    }

    pub fn location(&mut self, index: usize) -> Location {
        Location {
            initial: index == 0 || (index == 1 && self.uses(SeveralInitial, 60)),
            accepting: false,
            urgent: self.uses(Urgency, 20),
            committed: self.uses(Urgency, 12),
            invariant: if self.uses(Invariants, if index == 0 { 25 } else { 40 }) {
                self.invariant()
            } else {
                Condition::TRUE
            },
        }
    }

    pub fn counted(&mut self, mut edge: Edge) -> Edge {
        if self.model.integers.len() == self.free_integers {
            self.model.integers.push(Integer { max: self.rng.i64(1..=3), start: 0 });
        }
        let turns = self.free_integers;
        edge.guard = Condition::integer(turns, Comparison::Less, self.model.integers[turns].max).and(edge.guard);
        edge.program.push(Action::Assign(turns, Term::Variable(turns).with("+", 1)));
        // Two such edges in one step would count past the end.
        Edge { event: self.idle_edge(0, 0).event, ..edge }
    }

    /// Loops on the last locations that settle what is predicted, without which few runs could end there.
    pub fn add_exits(&mut self, process: &mut Process, first: usize) {
        let is_zl = self.model.dialect == Dialect::Zl;
        for location in first..process.locations.len() {
            for (clock, kind) in self.model.clocks.clone().into_iter().enumerate() {
                let idle = self.idle_edge(location, location);
                let due = Condition::bound(clock, Comparison::Equal, 0);
                process.edges.extend(match kind {
                    _ if self.chance(35) => None,
                    Kind::Until(event) => Some(Edge { event: Some(event), sends: self.has_many_channels(), ..idle }),
                    Kind::Timer if !is_zl => Some(Edge { program: vec![Action::Stop(clock)], ..idle }),
                    Kind::Future if !is_zl => {
                        Some(Edge { guard: due, program: vec![Action::Change(clock.into())], ..idle })
                    }
                    _ => None,
                });
            }
        }
    }

    /// Makes the processes synchronise.
    pub fn connect(&mut self) {
        if !self.model.dialect.is_tck() {
            return self.drop_unusable_channel();
        }
        for _ in 0..if self.process_count > 1 { self.rng.u8(0..=2) + u8::from(self.has(WeakSyncs)) } else { 0 } {
            let mut processes: Vec<_> = (0..self.process_count).collect();
            self.rng.shuffle(&mut processes);
            processes.truncate(self.rng.usize(2..=3));
            let sync: Vec<_> = processes.into_iter().map(|process| self.sync_part(process)).collect();
            if !self
                .model
                .syncs
                .iter()
                .any(|other| other.len() == sync.len() && other.iter().all(|it| sync.contains(it)))
            {
                self.model.syncs.push(sync);
            }
        }
    }

    fn sync_part(&mut self, process: usize) -> SyncPart {
        let events = self.model.processes[process].edges.iter().filter_map(|edge| edge.event);
        let events: Vec<_> = events.filter(|&event| event < EVENTS).collect();
        let event = if events.is_empty() { 0 } else { self.pick(&events) };
        let weak = self.uses(WeakSyncs, 45);
        for edge in self.model.processes[process].edges.iter_mut().filter(|edge| weak && edge.event == Some(event)) {
            edge.guard = Condition::TRUE;
        }
        SyncPart { process, event, weak }
    }

    fn drop_unusable_channel(&mut self) {
        let channel = self.model.events.iter().position(|event| event.is_channel);
        let Some(event) = channel.filter(|_| !self.has_many_channels()) else { return };
        let has = |process: usize, sends| {
            self.model.processes[process].edges.iter().any(|edge| edge.event == channel && edge.sends == sends)
        };
        let processes = || 0..self.process_count;
        if !processes().any(|sender| has(sender, true) && processes().any(|it| it != sender && has(it, false))) {
            self.model.events[event].is_channel = false;
        }
    }
}
