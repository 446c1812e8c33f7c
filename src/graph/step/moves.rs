//! Which edges can move together from a discrete state, in TChecker's order: the synchronisations as
//! declared, then the lone edges.

use super::emit::Emitter;
use crate::graph::compile::{Candidate, EdgeRef, EndpointId, MoveTable, System, set_key};
use crate::model::Variables;
use crate::small_module::sort;

/// In place of an edge: the weak part is left out.
const LEFT_OUT: EdgeRef = EdgeRef { process: u32::MAX, edge: u32::MAX };

/// The edges of one sync endpoint that may fire in one state.
#[derive(Clone, Copy, Debug, Default)]
struct EnabledEdges {
    /// The state that it is about.
    round: u64,
    /// A range of [`EnabledCache::edges`]. It ends with [`LEFT_OUT`] if it is up to the clocks whether a weak part joins.
    start: u32,
    end: u32,
}

/// The enabled edges of the endpoints in one state. Each endpoint is looked up when it is first asked for.
#[derive(Debug, Default)]
struct EnabledCache {
    key: Vec<u64>,
    /// Counts the states, so that the entries of earlier ones need no clearing.
    round: u64,
    of_endpoint: Vec<EnabledEdges>,
    edges: Vec<EdgeRef>,
    /// Tries the guards of weak parts, at the cost of this work.
    emitter: Emitter,
    work: u64,
}

impl EnabledCache {
    fn start(&mut self, table: &MoveTable, key: &[u64]) {
        set_key(&mut self.key, key);
        self.of_endpoint.resize(table.endpoints.len(), EnabledEdges::default());
        self.edges.clear();
        self.round += 1;
    }

    #[inline(always)]
    fn of(&mut self, system: &System, id: EndpointId) -> EnabledEdges {
        let known = &self.of_endpoint[id as usize];
        if known.round == self.round {
            return *known;
        }
        let (endpoint, start) = (&system.moves.endpoints[id as usize], self.edges.len());
        for edge in endpoint.outgoing(&self.key).iter().filter(|edge| edge.may_fire(&self.key)) {
            self.edges.push(edge.edge);
        }
        if endpoint.is_guarded_weak {
            self.try_guards(system, start);
        }
        let enabled = EnabledEdges { round: self.round, start: start as u32, end: self.edges.len() as u32 };
        self.of_endpoint[id as usize] = enabled;
        enabled
    }

    /// Of the edges from `start` on, which are those of a weak part, keeps the ones that the integers allow.
    #[inline(never)]
    fn try_guards(&mut self, system: &System, start: usize) {
        let (mut kept, mut must_join) = (start, false);
        for index in start..self.edges.len() {
            let truth = self.emitter.truth_of_guard(system, &self.key, self.edges[index]);
            self.work += 16 + 8 * self.emitter.turns;
            must_join |= truth == Some(true);
            if truth != Some(false) {
                self.edges[kept] = self.edges[index];
                kept += 1;
            }
        }
        self.edges.truncate(kept);
        self.edges.extend((kept > start && !must_join).then_some(LEFT_OUT));
    }

    /// Whether each part of the synchronisation can fire, or is weak.
    #[inline(never)]
    fn is_ready(&mut self, system: &System, sync: u32) -> bool {
        system.moves.syncs[sync as usize].iter().all(|&(endpoint, weak)| {
            let enabled = self.of(system, endpoint);
            enabled.start < enabled.end || weak
        })
    }
}

/// The moves of a discrete state, each as its edges.
pub fn moves(system: &System, key: &[u64]) -> impl Iterator<Item = Vec<EdgeRef>> {
    let mut moves = Moves::default();
    moves.start(system, key);
    std::iter::from_fn(move || moves.advance(system).then(|| moves.current().to_vec()))
}

/// Enumerates the moves of one state. They are formed one at a time, since their number can be exponential.
#[derive(Debug, Default)]
pub struct Moves {
    cache: EnabledCache,
    /// The synchronisations that are ready and the lone edges, and how many of both have had their turn.
    syncs: Vec<u32>,
    lone: Vec<EdgeRef>,
    taken: usize,
    /// The processes that are committed.
    committed: Vec<u32>,
    /// The parts of the current move that have several edges to choose from.
    choices: Vec<Choice>,
    /// The edge of each part. While some are [`LEFT_OUT`], `present` has the others, and else it is empty.
    current: Vec<EdgeRef>,
    present: Vec<EdgeRef>,
    /// The observer joins the moves that it watches.
    is_observed: bool,
}

#[derive(Debug)]
struct Choice {
    part: usize,
    enabled: EnabledEdges,
    chosen: u32,
}

impl Moves {
    pub fn start(&mut self, system: &System, key: &[u64]) {
        let table = &system.moves;
        self.cache.start(table, key);
        self.syncs.clear();
        self.lone.clear();
        self.committed.clear();
        self.choices.clear();
        (self.taken, self.is_observed) = (0, !table.watched.is_empty());
        for (process, (location, outgoing)) in table.outgoing.iter().enumerate() {
            let outgoing = &outgoing[location.get(key) as usize];
            if outgoing.committed {
                self.committed.push(process as u32);
            }
            for edge in outgoing.lone.iter().filter(|edge| edge.may_fire(key)) {
                self.lone.push(edge.edge);
            }
            for &endpoint in &outgoing.leading {
                self.keep_ready(system, &table.leads[endpoint as usize], key);
            }
        }
        self.keep_ready(system, &table.all_weak, key);
        sort(&mut self.syncs);
    }

    /// Like [`Moves::start`], but the observer joins no move, and so rules none out.
    pub fn start_unobserved(&mut self, system: &System, key: &[u64]) {
        self.start(system, key);
        self.is_observed = false;
    }

    /// The work on guards since the last call.
    #[inline]
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.cache.work)
    }

    #[inline(always)]
    fn keep_ready(&mut self, system: &System, candidates: &[Candidate], key: &[u64]) {
        for candidate in candidates {
            if candidate.needs.matches(key) && self.cache.is_ready(system, candidate.sync) {
                self.syncs.push(candidate.sync);
            }
        }
    }

    /// The edges of the move, in the order in which their programs run.
    #[inline]
    pub fn current(&self) -> &[EdgeRef] {
        if self.present.is_empty() { &self.current } else { &self.present }
    }

    /// Takes these edges for the current move. There is no next one before [`Moves::start`].
    pub fn set_current(&mut self, edges: &[EdgeRef]) {
        edges.clone_into(&mut self.current);
        self.present.clear();
    }

    /// Goes to the next move, if there is one.
    #[inline]
    pub fn advance(&mut self, system: &System) -> bool {
        self.present.clear();
        while self.next_choice() {
            if !system.has_exclusions || self.leave_out(system) {
                return true;
            }
        }
        self.next_group(system)
    }

    /// Takes out the parts that are left out. Returns false if a committed process needed one of them.
    #[inline(never)]
    fn leave_out(&mut self, system: &System) -> bool {
        self.present.extend(self.current.iter().filter(|&&edge| edge != LEFT_OUT));
        let is_allowed = self.committed.is_empty() || self.serves_committed(system);
        if !is_allowed {
            self.present.clear();
        }
        is_allowed
    }

    /// Counts through the choices, the first part fastest.
    #[inline]
    fn next_choice(&mut self) -> bool {
        self.choices.iter_mut().any(|Choice { part, enabled, chosen }| {
            let wraps = *chosen + 1 == enabled.end;
            *chosen = if wraps { enabled.start } else { *chosen + 1 };
            self.current[*part] = self.cache.edges[*chosen as usize];
            !wraps
        })
    }

    #[inline(always)]
    fn next_group(&mut self, system: &System) -> bool {
        let table = &system.moves;
        loop {
            self.choices.clear();
            self.current.clear();
            if let Some(&sync) = self.syncs.get(self.taken) {
                for &(endpoint, _) in &table.syncs[sync as usize] {
                    // `is_ready` has looked up every part.
                    self.add_part(self.cache.of_endpoint[endpoint as usize]);
                }
            } else if let Some(&edge) = self.lone.get(self.taken - self.syncs.len()) {
                self.current.push(edge);
            } else {
                return false;
            }
            self.taken += 1;
            let observed = !self.is_observed || self.join_observer(system);
            if observed && !self.current.is_empty() && (self.committed.is_empty() || self.serves_committed(system)) {
                return true;
            }
        }
    }

    /// Whether the current move may be taken while some process is committed.
    #[inline(never)]
    fn serves_committed(&self, system: &System) -> bool {
        if self.current().iter().any(|edge| self.committed.binary_search(&edge.process).is_ok()) {
            return true;
        }
        let (model, [lone]) = (system.model(), self.current()) else { return false };
        let could_partner = |&process: &u32| {
            let location = system.layout.state(&self.cache.key).location(process as usize);
            model.processes[process as usize].could_partner(location, lone.get(model))
        };
        // An observer's silent edge is no step of the model, so a committed process does not hold it up.
        model.observer() == Some(lone.process as usize) || self.committed.iter().any(could_partner)
    }

    /// Returns false if there is no edge to add.
    #[inline]
    fn add_part(&mut self, enabled: EnabledEdges) -> bool {
        if enabled.start == enabled.end {
            return false;
        }
        if enabled.start + 1 < enabled.end {
            self.choices.push(Choice { part: self.current.len(), enabled, chosen: enabled.start });
        }
        self.current.push(self.cache.edges[enabled.start as usize]);
        true
    }

    /// Adds the observer to a move that it watches. Returns false if it has no edge for that. Of several events in
    /// one move, as TChecker's format allows, it sees the first that it watches.
    #[inline(never)]
    fn join_observer(&mut self, system: &System) -> bool {
        let watched = |edge: &EdgeRef| system.moves.watched[edge.get(system.model()).port?.event];
        let Some(endpoint) = self.current.iter().find_map(watched) else { return true };
        let enabled = self.cache.of(system, endpoint);
        self.add_part(enabled)
    }
}
