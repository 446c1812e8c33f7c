//! Which edges go together, whatever their guards.

use std::cmp::Reverse;

use super::{Semantics, State};
use crate::model::{Edge, Location};

/// One process's part in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub process: usize,
    pub edge: usize,
}

impl Semantics<'_> {
    pub fn edge(&self, taken: Move) -> &Edge {
        &self.model.processes[taken.process].edges[taken.edge]
    }

    pub fn location(&self, state: &State, process: usize) -> &Location {
        &self.model.processes[process].locations[state.locations[process]]
    }

    /// The sets of edges that may be taken together from these locations, each in the order of its programs.
    pub fn steps(&self, state: &State) -> Vec<Vec<Move>> {
        let mut steps = if self.model.dialect.is_tck() {
            self.sync_steps(state)
        } else {
            let silent = combinations([self.all_offers(state, |edge| edge.event.is_none())]);
            silent.into_iter().chain((0..self.model.events.len()).flat_map(|it| self.steps_on(state, it))).collect()
        };
        let committed = |process| self.location(state, process).committed;
        let some_committed = (0..state.locations.len()).any(committed);
        steps.retain(|step| step.iter().any(|taken| !some_committed || committed(taken.process)));
        steps
    }

    fn offers(&self, state: &State, process: usize, wanted: impl Fn(&Edge) -> bool) -> Vec<Move> {
        let edges = self.model.processes[process].edges.iter().enumerate();
        let offered = edges.filter(|(_, edge)| edge.source == state.locations[process] && wanted(edge));
        offered.map(|(edge, _)| Move { process, edge }).collect()
    }

    fn all_offers(&self, state: &State, wanted: impl Fn(&Edge) -> bool) -> Vec<Move> {
        (0..state.locations.len()).flat_map(|process| self.offers(state, process, &wanted)).collect()
    }

    fn sync_steps(&self, state: &State) -> Vec<Vec<Move>> {
        let mut steps = Vec::new();
        for sync in &self.model.syncs {
            steps.extend(combinations(sync.iter().filter_map(|part| {
                let offers = self.offers(state, part.process, |edge| edge.event == Some(part.event));
                (!part.weak || !offers.is_empty()).then_some(offers)
            })));
        }
        for process in 0..state.locations.len() {
            let parts = || self.model.syncs.iter().flatten();
            let alone = |edge: &Edge| !parts().any(|part| part.process == process && Some(part.event) == edge.event);
            steps.extend(combinations([self.offers(state, process, alone)]));
        }
        steps
    }

    /// A broadcast is a step for each set of receivers. The guards then decide which of those is possible.
    pub(super) fn steps_on(&self, state: &State, event: usize) -> Vec<Vec<Move>> {
        let kind = self.model.events[event];
        if !kind.is_channel {
            let parties = (0..state.locations.len()).filter(|&it| self.model.processes[it].has_edge_on(event));
            return combinations(parties.map(|process| self.offers(state, process, |edge| edge.event == Some(event))));
        }
        let [senders, receivers] =
            [true, false].map(|sends| self.all_offers(state, |edge| edge.event == Some(event) && edge.sends == sends));
        if !kind.is_broadcast {
            let pairs = combinations([senders, receivers]);
            return pairs.into_iter().filter(|pair| pair[0].process != pair[1].process).collect();
        }
        let mut steps = combinations([senders]);
        for receiver in receivers {
            let lacking = steps.iter().filter(|step| step.iter().all(|taken| taken.process != receiver.process));
            let joined: Vec<_> = lacking.map(|step| [&step[..], &[receiver]].concat()).collect();
            steps.extend(joined);
        }
        steps
    }

    /// If the step is a broadcast, the receiving edges of the processes that take no part in it.
    pub fn left_out(&self, state: &State, step: &[Move]) -> Vec<Move> {
        let Some(event) = self.edge(step[0]).event.filter(|&event| self.model.events[event].is_broadcast) else {
            return Vec::new();
        };
        let mut receivers = self.all_offers(state, |edge| edge.event == Some(event) && !edge.sends);
        receivers.retain(|receiver| step.iter().all(|taken| taken.process != receiver.process));
        receivers
    }

    /// The steps of a higher priority than this one, the highest first.
    pub fn steps_above(&self, state: &State, step: &[Move]) -> Vec<Vec<Move>> {
        let mut steps = if self.model.has_priorities() { self.steps(state) } else { Vec::new() };
        let own = self.priority(step);
        steps.retain(|other| self.priority(other) > own);
        steps.sort_by_cached_key(|other| Reverse(self.priority(other)));
        steps
    }

    /// That of the channel, and then that of the highest process.
    fn priority(&self, step: &[Move]) -> (u8, usize) {
        let model = self.model;
        let channel = self.edge(step[0]).event.map_or(model.default_priority, |event| model.events[event].priority);
        let rises_up_to = |&&rise: &&usize| step.iter().any(|taken| taken.process >= rise);
        (channel, model.priority_rises.iter().filter(rises_up_to).count())
    }
}

/// Every way to pick one move from each list.
fn combinations(lists: impl IntoIterator<Item = Vec<Move>>) -> Vec<Vec<Move>> {
    lists.into_iter().fold(vec![Vec::new()], |steps, list| {
        steps.iter().flat_map(|step| list.iter().map(move |&next| [&step[..], &[next]].concat())).collect()
    })
}
