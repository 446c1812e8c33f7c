//! Broadcast, urgent channels, priorities and selections: what is declared for them, and what they add to any shape.

use super::Feature::*;
use super::{Builder, EVENTS};
use crate::model::{Comparison, Condition, Dialect, Edge, Event, Kind, Selection, Term};

impl Builder<'_> {
    pub fn has_many_channels(&self) -> bool {
        self.model.dialect == Dialect::Uppaal
            || [Broadcasts, UrgentChannels, ChannelArray].iter().any(|&it| self.has(it))
    }

    pub fn declare_channels(&mut self) {
        let priority = |it: &mut Self| if it.has(ChannelPriorities) { it.rng.u8(0..=2) } else { 0 };
        self.model.default_priority = priority(self);
        for event in 0..=EVENTS {
            let is_channel = self.model.dialect == Dialect::Uppaal || event == 0 || self.chance(80);
            self.model.events[event] = Event {
                is_channel,
                is_broadcast: is_channel && self.uses(Broadcasts, if event == 0 { 90 } else { 50 }),
                is_urgent: is_channel && self.uses(UrgentChannels, if event == 1 { 75 } else { 35 }),
                priority: priority(self),
            };
        }
        if self.has(ChannelArray) {
            self.model.channel_array = 2;
            self.model.events[1] = Event { priority: self.model.events[1].priority, ..self.model.events[0] };
        }
        self.model.priority_rises = (1..self.process_count).filter(|_| self.uses(ProcessPriorities, 75)).collect();
    }

    /// Ends the work on the processes. What is drawn from now on is for the question, which may be one of UPPAAL's
    /// queries at this percentage.
    pub fn complete(&mut self, queries: u8) {
        if self.has_many_channels() {
            if self.model.template.is_none() {
                self.add_partners();
            }
            self.take_clocks_off_urgent_channels();
        }
        if self.model.template.is_none() && (self.has(Selections) || self.has(ChannelArray)) {
            (0..self.process_count).for_each(|process| self.add_selections(process));
        }
        self.process = 0;
        self.begin_question(queries);
    }

    pub fn begin_question(&mut self, queries: u8) {
        if self.model.dialect != Dialect::Uppaal {
            return;
        }
        self.model.style.query = self.chance(queries);
        if self.model.style.query {
            self.model.style.local_functions = false;
            return;
        }
        // A claim cannot call the model's functions, but it has event clocks.
        self.features.retain(|&feature| feature != Functions && feature != Operators);
        let events = self.spoken_events();
        if let Some(event) = self.rng.choice(events).filter(|_| self.rng.bool()) {
            self.model.clock_of(Kind::Since(event));
        }
    }

    /// Left to chance, few edges on a channel would have one.
    fn add_partners(&mut self) {
        let processes = self.model.processes.iter().enumerate();
        let ends =
            processes.flat_map(|(process, it)| it.edges.iter().map(move |edge| (process, edge.event, edge.sends)));
        for (process, event, sends) in ends.collect::<Vec<_>>() {
            let Some(event) = event.filter(|&event| self.model.events[event].is_channel) else { continue };
            let mut others: Vec<_> = (0..self.process_count).filter(|&other| other != process).collect();
            self.rng.shuffle(&mut others);
            for &other in &others {
                let answers = |edge: &Edge| edge.event == Some(event) && edge.sends != sends;
                let has_partner = others.iter().any(|&it| self.model.processes[it].edges.iter().any(answers));
                let is_broadcast = sends && self.model.events[event].is_broadcast;
                if !has_partner || self.chance(if is_broadcast { 45 } else { 10 }) {
                    self.add_partner(other, event, !sends);
                }
            }
        }
    }

    /// Beside one of the process's edges, so that it keeps its shape.
    fn add_partner(&mut self, process: usize, event: usize, sends: bool) {
        self.process = process;
        let edges = &self.model.processes[process].edges;
        let beside = &edges[self.rng.usize(..edges.len()).min(self.rng.usize(..edges.len()))];
        let mut edge = Edge { event: Some(event), sends, ..self.idle_edge(beside.source, beside.target) };
        if self.chance(if self.model.events[event].is_broadcast && !sends { 75 } else { 35 }) {
            edge.guard = self.guard();
        }
        self.add_changes(&mut edge, 30);
        self.model.processes[process].locations[edge.source].committed |= !sends && self.uses(Urgency, 20);
        self.model.processes[process].edges.push(edge);
    }

    fn take_clocks_off_urgent_channels(&mut self) {
        let has_test = self.free_integers > 0 && self.chance(60);
        let instead = if has_test { self.integer_test() } else { Condition::TRUE };
        let model = &mut self.model;
        for edge in model.processes.iter_mut().chain(&mut model.template).flat_map(|process| &mut process.edges) {
            if edge.event.is_some_and(|event| model.events[event].is_urgent) && edge.guard.has_clocks() {
                edge.guard = instead.clone();
            }
        }
    }

    fn add_selections(&mut self, process: usize) {
        self.process = process;
        for edge in std::mem::take(&mut self.model.processes[process].edges) {
            let is_indexed = edge.event.is_some_and(|event| event < self.model.channel_array) && self.chance(50);
            let last = self.uses(Selections, 30).then(|| self.rng.i64(1..=2));
            let ((written, index), instances) = match last {
                Some(last) => {
                    self.with_counter('s', last, |it| (it.varied(&edge), is_indexed.then(|| it.channel_index())))
                }
                None => {
                    let only = (edge, is_indexed.then(|| self.channel_index()));
                    (only.clone(), vec![only])
                }
            };
            let (cells, process) = (self.model.channel_array, &mut self.model.processes[process]);
            let first = process.edges.len();
            for (edge, index) in instances {
                let Some(index) = index else {
                    process.edges.push(edge);
                    continue;
                };
                process.edges.extend((0..cells).map(|cell| {
                    let picks = Condition::Integers(index.clone(), Comparison::Equal, Term::Constant(cell as i64));
                    Edge { event: Some(cell), guard: edge.guard.clone().and(picks), ..edge.clone() }
                }));
            }
            if is_indexed || last.is_some() {
                process.selections.push(Selection { edges: first..process.edges.len(), written, last, index });
            }
        }
    }

    fn channel_index(&mut self) -> Term {
        self.operand().with("%", self.model.channel_array as i64)
    }

    /// The edge with a test or an update more, which is likely to read the counter.
    fn varied(&mut self, edge: &Edge) -> Edge {
        let mut edge = edge.clone();
        let is_urgent = edge.event.is_some_and(|event| self.model.events[event].is_urgent);
        if self.chance(60) {
            let test =
                if !is_urgent && self.uses(VariableBounds, 60) { self.clock_test() } else { self.integer_test() };
            edge.guard = edge.guard.and(test);
        }
        if self.chance(70) {
            edge.program.push(self.assignment());
        }
        edge
    }
}
