//! Which edges can move together from a discrete state, in TChecker's order: the synchronisations as
//! declared, then the lone edges.

use super::exits::{Candidate, EdgeRef, MoveTable, SocketId};
use super::layout::set_key;
use super::system::System;

/// What one socket offers in one state.
#[derive(Clone, Copy, Debug, Default)]
struct Offer {
    /// The state that it is about.
    round: u64,
    /// The edges that may fire, as a range of [`Offers::edges`].
    start: u32,
    end: u32,
    /// The location has an edge, whether that may fire or not.
    present: bool,
}

/// The offers of one state. Each is looked up when it is first asked for.
#[derive(Debug, Default)]
struct Offers {
    key: Vec<u64>,
    /// Counts the states, so that the offers of earlier ones need no clearing.
    round: u64,
    of_socket: Vec<Offer>,
    edges: Vec<EdgeRef>,
}

impl Offers {
    fn start(&mut self, table: &MoveTable, key: &[u64]) {
        set_key(&mut self.key, key);
        self.of_socket.resize(table.sockets.len(), Offer::default());
        self.edges.clear();
        self.round += 1;
    }

    #[inline(always)]
    fn of(&mut self, table: &MoveTable, socket: SocketId) -> Offer {
        let known = &mut self.of_socket[socket as usize];
        if known.round == self.round {
            return *known;
        }
        let (exits, start) = (table.sockets[socket as usize].exits(&self.key), self.edges.len() as u32);
        for exit in exits.iter().filter(|exit| exit.may_fire(&self.key)) {
            self.edges.push(exit.edge);
        }
        *known = Offer { round: self.round, start, end: self.edges.len() as u32, present: !exits.is_empty() };
        *known
    }

    /// Whether each part of the synchronisation can fire, or is weak and absent.
    #[inline(never)]
    fn is_ready(&mut self, table: &MoveTable, sync: u32) -> bool {
        table.syncs[sync as usize].iter().all(|&(socket, weak)| {
            let offer = self.of(table, socket);
            offer.start < offer.end || (weak && !offer.present)
        })
    }
}

/// Enumerates the moves of one state. They are formed one at a time, since their number can be exponential.
#[derive(Debug, Default)]
pub struct Moves {
    offers: Offers,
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
    offer: Offer,
    chosen: u32,
}

impl Moves {
    pub fn start(&mut self, system: &System, key: &[u64]) {
        let table = &system.moves;
        self.offers.start(table, key);
        self.syncs.clear();
        self.lone.clear();
        self.committed.clear();
        self.choices.clear();
        self.taken = 0;
        for (process, (location, exits)) in table.exits.iter().enumerate() {
            let exits = &exits[location.get(key) as usize];
            if exits.committed {
                self.committed.push(process as u32);
            }
            for exit in exits.lone.iter().filter(|exit| exit.may_fire(key)) {
                self.lone.push(exit.edge);
            }
            for &socket in &exits.leading {
                self.keep_ready(table, &table.leads[socket as usize], key);
            }
        }
        self.keep_ready(table, &table.all_weak, key);
        self.syncs.sort_unstable();
    }

    #[inline(always)]
    fn keep_ready(&mut self, table: &MoveTable, candidates: &[Candidate], key: &[u64]) {
        for candidate in candidates {
            if candidate.needs.matches(key) && self.offers.is_ready(table, candidate.sync) {
                self.syncs.push(candidate.sync);
            }
        }
    }

    /// The edges of the move, in the order in which their programs run.
    #[inline]
    pub fn current(&self) -> &[EdgeRef] {
        &self.current
    }

    /// Goes to the next move, if there is one.
    #[inline]
    pub fn advance(&mut self, system: &System) -> bool {
        self.next_choice() || self.next_group(system)
    }

    /// Counts through the choices, the first part fastest.
    #[inline]
    fn next_choice(&mut self) -> bool {
        self.choices.iter_mut().any(|Choice { part, offer, chosen }| {
            let wraps = *chosen + 1 == offer.end;
            *chosen = if wraps { offer.start } else { *chosen + 1 };
            self.current[*part] = self.offers.edges[*chosen as usize];
            !wraps
        })
    }

    fn next_group(&mut self, system: &System) -> bool {
        let table = &system.moves;
        loop {
            self.choices.clear();
            self.current.clear();
            if let Some(&sync) = self.syncs.get(self.taken) {
                for &(socket, _) in &table.syncs[sync as usize] {
                    // Readiness has asked every part.
                    self.add_part(self.offers.of_socket[socket as usize]);
                }
            } else if let Some(&edge) = self.lone.get(self.taken - self.syncs.len()) {
                self.current.push(edge);
            } else {
                return false;
            }
            self.taken += 1;
            let observed = table.watched.is_empty() || self.join_observer(system);
            // An observer's silent edge is no step of the model, so a committed process does not hold it up.
            let is_observer = |edge: &EdgeRef| system.model().observer() == Some(edge.process as usize);
            let commits = |edge: &EdgeRef| {
                self.committed.binary_search(&edge.process).is_ok() || (self.current.len() == 1 && is_observer(edge))
            };
            if observed && !self.current.is_empty() && (self.committed.is_empty() || self.current.iter().any(commits)) {
                return true;
            }
        }
    }

    /// Returns false if there is no edge to add.
    #[inline]
    fn add_part(&mut self, offer: Offer) -> bool {
        if offer.start == offer.end {
            return false;
        }
        if offer.start + 1 < offer.end {
            self.choices.push(Choice { part: self.current.len(), offer, chosen: offer.start });
        }
        self.current.push(self.offers.edges[offer.start as usize]);
        true
    }

    /// Adds the observer to a move that it watches. Returns false if it has no edge for that. Only the
    /// language of checks has observers, and there all the edges of a move carry the same event.
    #[inline(never)]
    fn join_observer(&mut self, system: &System) -> bool {
        let port = self.current.first().and_then(|edge| edge.get(system.model()).port);
        let Some(socket) = port.and_then(|port| system.moves.watched[port.event]) else { return true };
        let offer = self.offers.of(&system.moves, socket);
        self.add_part(offer)
    }
}
