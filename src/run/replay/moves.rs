//! Which edges may move together in a concrete state, and what urgent channels and priorities forbid there.

use super::{Refusal, Replay, ensure};
use crate::graph::EdgeRef;
use crate::model::{Condition, Port, ProcessId, Role, Sync, SyncPart, Urgency, Variables};
use crate::small_module::assume_full;

impl<'a> Replay<'a> {
    /// The edges are the observer's alone, or a move of the model with the observer if it watches. Returns the move.
    pub(super) fn check_observer<'e>(&self, edges: &'e [EdgeRef]) -> Result<&'e [EdgeRef], Refusal> {
        let model = self.model;
        let here = edges.iter().all(|edge| edge.get(model).source == self.state.locations[edge.process as usize]);
        ensure(here && !edges.is_empty(), "an edge starts elsewhere")?;
        let (own, watching) = match edges.split_last() {
            Some((last, own)) if Some(last.process as usize) == model.observer() => (own, Some(last.get(model).port)),
            _ => (edges, None),
        };
        let watched = model.observer().and_then(|observer| model.processes[observer].watches.as_ref());
        let mut noticed = own
            .iter()
            .filter_map(|edge| Some(edge.get(model).port?.event))
            .filter(|event| watched.is_some_and(|watched| watched.contains(event)));
        let observed = match watching {
            Some(Some(port)) => noticed.any(|other| other == port.event),
            Some(None) => own.is_empty(),
            None => noticed.next().is_none(),
        };
        ensure(observed, "the observer is out of step").map(|()| own)
    }

    /// The edges are one lone edge or one synchronisation, and no committed process is passed over.
    pub(super) fn check_partners(&self, edges: &[EdgeRef]) -> Result<(), Refusal> {
        let model = self.model;
        let mut committed = (0..).zip(self.locations()).filter(|(_, at)| at.urgency == Urgency::Committed).peekable();
        let is_served = |(id, _): (ProcessId, _)| {
            edges.iter().any(|edge| edge.process as usize == id)
                || model.processes[id].could_partner(self.state.locations[id], edges[0].get(model))
        };
        ensure(committed.peek().is_none() || committed.any(is_served), "a committed process is passed over")?;
        let is_lone = edges.len() == 1 && self.is_lone(edges[0]);
        ensure(is_lone || self.ways_to_synchronise(edges).next().is_some(), "edges move together that may not")
    }

    /// Every weak part that could join has done so.
    pub(super) fn check_left_out(&self, edges: &[EdgeRef]) -> Result<(), Refusal> {
        let mut outcome = Ok(());
        for left_out in self.ways_to_synchronise(edges) {
            outcome = left_out.into_iter().flat_map(|part| self.edges_of(part)).try_for_each(|edge| {
                ensure(self.test(&self.negated_guard(edge))?, "a process that could join is left out")
            });
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }

    /// Whether the guards of a synchronisation on an urgent channel hold.
    pub(super) fn has_urgent_sync(&self) -> bool {
        let is_ready = |part: &SyncPart| {
            part.weak || self.edges_of(part).any(|edge| self.holds(&edge.get(self.model).guard) != Ok(false))
        };
        self.count(self.model.syncs.len() as u64);
        let mut syncs = self.model.syncs.iter();
        syncs.any(|sync| self.model.events[sync.parts[0].port.event].urgent && sync.parts.iter().all(is_ready))
    }

    /// No move of a higher priority is possible, on any lap.
    pub(super) fn check_priority(&mut self, edges: &[EdgeRef]) -> Result<(), Refusal> {
        assume_full();
        let model = self.model;
        let priority =
            |edges: &[EdgeRef]| model.priority(edges.iter().map(|it| (it.process as usize, it.edge as usize)));
        self.is_trial = true;
        let mut rivals = self.moves().into_iter().filter(|rival| priority(rival) > priority(edges));
        let is_blocked = rivals.any(|rival| self.is_possible(&rival));
        self.is_trial = false;
        ensure(!is_blocked, "a step of a higher priority is possible")
    }

    /// Tries a move without the observer, and goes back.
    fn is_possible(&mut self, edges: &[EdgeRef]) -> bool {
        let before = (self.state.clone(), self.growth.clone());
        self.count(self.work_of_state());
        let taken = self.check_partners(edges).and_then(|()| self.run_programs(edges, &mut [].iter()));
        let mut own =
            self.model.processes.iter().zip(self.locations()).filter(|(process, _)| process.watches.is_none());
        let is_possible = taken.is_ok() && own.all(|(_, location)| self.test(&location.invariant) == Ok(true));
        drop(own);
        (self.state, self.growth) = before;
        is_possible
    }

    /// The moves of the model whose leading guards hold.
    fn moves(&self) -> Vec<Vec<EdgeRef>> {
        let is_enabled = |edge: &EdgeRef| self.test(&edge.get(self.model).guard) == Ok(true);
        let own = (0..self.model.processes.len()).filter(|&process| Some(process) != self.model.observer());
        let lone = own.flat_map(|process| self.outgoing(process)).filter(|&edge| self.is_lone(edge));
        let mut moves: Vec<_> = lone.filter(is_enabled).map(|edge| vec![edge]).collect();
        for sync in &self.model.syncs {
            let mut partial = vec![Vec::new()];
            for part in &sync.parts {
                let joining: Vec<_> = self.edges_of(part).filter(is_enabled).collect();
                let may_be_left_out =
                    part.weak && self.edges_of(part).all(|edge| self.test(&self.negated_guard(edge)) == Ok(true));
                let extended =
                    |edges: &Vec<_>| joining.iter().map(|&edge| [edges, &[edge][..]].concat()).collect::<Vec<_>>();
                let longer: Vec<_> = partial.iter().flat_map(extended).collect();
                partial = if may_be_left_out { [partial, longer].concat() } else { longer };
                if partial.is_empty() {
                    break;
                }
            }
            moves.extend(partial.into_iter().filter(|edges| !edges.is_empty()));
        }
        moves
    }

    fn is_lone(&self, edge: EdgeRef) -> bool {
        let is_free = |port: Port| port.role == Role::Plain && !self.syncs.contains_key(&(edge.process as usize, port));
        edge.get(self.model).port.is_none_or(is_free)
    }

    /// For each synchronisation that the edges fit, the weak parts that they leave out of it.
    fn ways_to_synchronise(&self, edges: &[EdgeRef]) -> impl Iterator<Item = Vec<&'a SyncPart>> {
        let first = edges[0].get(self.model).port.and_then(|port| self.syncs.get(&(edges[0].process as usize, port)));
        first.into_iter().flatten().filter_map(move |sync: &&'a Sync| {
            self.count(10 * sync.parts.len() as u64);
            let mut moving = edges.iter().map(|edge| (edge.process as usize, edge.get(self.model).port)).peekable();
            let parts = sync.parts.iter();
            let left_out: Vec<_> =
                parts.filter(|it| moving.next_if_eq(&(it.process, Some(it.port))).is_none()).collect();
            (moving.next().is_none() && left_out.iter().all(|part| part.weak)).then_some(left_out)
        })
    }

    fn outgoing(&self, process: ProcessId) -> impl Iterator<Item = EdgeRef> {
        let edges = &self.model.processes[process].edges;
        self.count(4 * edges.len() as u64);
        let here = (0..).zip(edges).filter(move |(_, edge)| edge.source == self.state.locations[process]);
        here.map(move |(edge, _)| EdgeRef { process: process as u32, edge })
    }

    fn edges_of(&self, part: &SyncPart) -> impl Iterator<Item = EdgeRef> {
        self.outgoing(part.process).filter(|edge| edge.get(self.model).port == Some(part.port))
    }

    fn negated_guard(&self, edge: EdgeRef) -> Condition {
        edge.get(self.model).guard.clone().negated()
    }
}
