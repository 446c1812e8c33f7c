//! Which edges can move together from a discrete state, in TChecker's order: the synchronisations as
//! declared, then the lone edges.

use crate::graph::compile::{Candidate, EdgeRef, EndpointId, MoveTable, System, set_key};
use crate::model::Variables;

/// The edges of one sync endpoint that may fire in one state.
#[derive(Clone, Copy, Debug, Default)]
struct EnabledEdges {
    /// The state that it is about.
    round: u64,
    /// A range of [`EnabledCache::edges`].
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
}

impl EnabledCache {
    fn start(&mut self, table: &MoveTable, key: &[u64]) {
        set_key(&mut self.key, key);
        self.of_endpoint.resize(table.endpoints.len(), EnabledEdges::default());
        self.edges.clear();
        self.round += 1;
    }

    #[inline(always)]
    fn of(&mut self, table: &MoveTable, endpoint: EndpointId) -> EnabledEdges {
        let known = &mut self.of_endpoint[endpoint as usize];
        if known.round == self.round {
            return *known;
        }
        let (outgoing, start) = (table.endpoints[endpoint as usize].outgoing(&self.key), self.edges.len() as u32);
        for edge in outgoing.iter().filter(|edge| edge.may_fire(&self.key)) {
            self.edges.push(edge.edge);
        }
        *known = EnabledEdges { round: self.round, start, end: self.edges.len() as u32 };
        *known
    }

    /// Whether each part of the synchronisation can fire, or is weak. A weak part has no guard, so it joins if it has an edge.
    #[inline(never)]
    fn is_ready(&mut self, table: &MoveTable, sync: u32) -> bool {
        table.syncs[sync as usize].iter().all(|&(endpoint, weak)| {
            let enabled = self.of(table, endpoint);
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
    current: Vec<EdgeRef>,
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
        self.taken = 0;
        for (process, (location, outgoing)) in table.outgoing.iter().enumerate() {
            let outgoing = &outgoing[location.get(key) as usize];
            if outgoing.committed {
                self.committed.push(process as u32);
            }
            for edge in outgoing.lone.iter().filter(|edge| edge.may_fire(key)) {
                self.lone.push(edge.edge);
            }
            for &endpoint in &outgoing.leading {
                self.keep_ready(table, &table.leads[endpoint as usize], key);
            }
        }
        self.keep_ready(table, &table.all_weak, key);
        self.syncs.sort_unstable();
    }

    #[inline(always)]
    fn keep_ready(&mut self, table: &MoveTable, candidates: &[Candidate], key: &[u64]) {
        for candidate in candidates {
            if candidate.needs.matches(key) && self.cache.is_ready(table, candidate.sync) {
                self.syncs.push(candidate.sync);
            }
        }
    }

    /// The edges of the move, in the order in which their programs run.
    #[inline]
    pub fn current(&self) -> &[EdgeRef] {
        &self.current
    }

    /// Takes these edges for the current move. There is no next one before [`Moves::start`].
    pub fn set_current(&mut self, edges: &[EdgeRef]) {
        edges.clone_into(&mut self.current);
    }

    /// Goes to the next move, if there is one.
    #[inline]
    pub fn advance(&mut self, system: &System) -> bool {
        self.next_choice() || self.next_group(system)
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
            let observed = table.watched.is_empty() || self.join_observer(system);
            if observed && !self.current.is_empty() && (self.committed.is_empty() || self.serves_committed(system)) {
                return true;
            }
        }
    }

    /// Whether the current move may be taken while some process is committed.
    #[inline(never)]
    fn serves_committed(&self, system: &System) -> bool {
        if self.current.iter().any(|edge| self.committed.binary_search(&edge.process).is_ok()) {
            return true;
        }
        let (model, [lone]) = (system.model(), &self.current[..]) else { return false };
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
        let enabled = self.cache.of(&system.moves, endpoint);
        self.add_part(enabled)
    }
}
