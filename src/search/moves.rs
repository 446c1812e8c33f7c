//! Which edges can move together from a discrete state, in TChecker's order: the synchronisations as
//! declared, then the lone edges.

use std::ops::Range;

use hashbrown::HashMap;

use super::code::{Code, Requirement};
use super::layout::{Field, Layout};
use super::system::{ProcessCode, System};
use crate::model::{Edge, Model, Port, Role, Urgency};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeRef {
    pub process: u32,
    pub edge: u32,
}

impl EdgeRef {
    pub fn get(self, model: &Model) -> &Edge {
        &model.processes[self.process as usize].edges[self.edge as usize]
    }
}

/// A port of one process that needs company, numbered across the network.
type Socket = u32;

#[derive(Clone, Debug)]
struct Exit {
    edge: EdgeRef,
    /// The requirements at the head of its guard, if moves that fail them are left out.
    requirements: Box<[Requirement]>,
}

impl Exit {
    #[inline]
    fn may_fire(&self, key: &[u64]) -> bool {
        self.requirements.iter().all(|requirement| requirement.holds(key))
    }
}

/// The edges that leave one location.
#[derive(Clone, Debug, Default)]
struct Exits {
    lone: Vec<Exit>,
    /// Sorted by socket.
    joint: Vec<(Socket, Exit)>,
    committed: bool,
}

#[derive(Debug, Default)]
pub struct MoveTable {
    /// For each process, where its location is and what leaves each location.
    exits: Vec<(Field, Vec<Exits>)>,
    /// For each synchronisation, its sockets and whether each is weak.
    syncs: Vec<Vec<(Socket, bool)>>,
    /// For each socket, the synchronisations in which it is the last strong part.
    closes: Vec<Vec<u32>>,
    /// The synchronisations whose parts are all weak.
    all_weak: Vec<u32>,
    /// For each event, the observer's socket if it watches the event.
    watched: Vec<Option<Socket>>,
}

impl MoveTable {
    /// With `filter`, edges whose requirements fail are left out.
    pub fn new(model: &Model, layout: &Layout, code: &[ProcessCode], filter: bool) -> MoveTable {
        let (mut table, mut sockets) = (MoveTable::default(), HashMap::new());
        let mut socket = |process, port| {
            let count = sockets.len() as Socket;
            *sockets.entry((process, port)).or_insert(count)
        };
        for sync in &model.syncs {
            table.syncs.push(sync.parts.iter().map(|part| (socket(part.process, part.port), part.weak)).collect());
        }
        if let Some(observer) = model.observer() {
            table.watched = vec![None; model.events.len()];
            for &event in model.processes[observer].watches.iter().flatten() {
                table.watched[event] = Some(socket(observer, Port::plain(event)));
            }
        }
        table.closes = vec![Vec::new(); sockets.len()];
        for (index, parts) in table.syncs.iter().enumerate() {
            let last_strong = parts.iter().rfind(|(_, weak)| !weak);
            last_strong
                .map_or(&mut table.all_weak, |&(socket, _)| &mut table.closes[socket as usize])
                .push(index as u32);
        }

        let socket_of = |process, edge: &Edge| sockets.get(&(process, edge.port?)).copied();
        // Leaving out one edge of a joint step must not hide a fault in the guard of another.
        let mut processes = model.processes.iter().enumerate();
        let joint_guards_fault = processes.any(|(id, process)| {
            process.edges.iter().any(|edge| socket_of(id, edge).is_some() && edge.guard.may_fault())
        });
        for (id, process) in model.processes.iter().enumerate() {
            let locations = process.locations.iter();
            let mut exits: Vec<_> =
                locations.map(|at| Exits { committed: at.urgency == Urgency::Committed, ..Exits::default() }).collect();
            for (index, edge) in process.edges.iter().enumerate() {
                let guard = code[id].edges[index].guard.iter();
                let head = guard
                    .map_while(|code| if let Code::Require(requirement) = code { Some(*requirement) } else { None });
                let socket = socket_of(id, edge);
                let filtered = filter && (socket.is_none() || !joint_guards_fault);
                let requirements = head.filter(|_| filtered).collect();
                let exit = Exit { edge: EdgeRef { process: id as u32, edge: index as u32 }, requirements };
                match socket {
                    Some(socket) => exits[edge.source].joint.push((socket, exit)),
                    None if edge.port.is_none_or(|port| port.role == Role::Plain) => exits[edge.source].lone.push(exit),
                    None => {}
                }
            }
            exits.iter_mut().for_each(|exits| exits.joint.sort_by_key(|&(socket, _)| socket));
            table.exits.push((layout.locations[id], exits));
        }
        table
    }
}

/// Enumerates the moves of one state. They are formed one at a time, since their number can be exponential.
#[derive(Debug, Default)]
pub struct Moves {
    /// The edges that may fire with company; each range below is a range of this list.
    options: Vec<EdgeRef>,
    /// For each socket, its edges; `None` if the location has none, whether they may fire or not.
    offers: Vec<Option<Range<u32>>>,
    offering: Vec<Socket>,
    /// The synchronisations that are still to come, last first, and the lone edges.
    syncs: Vec<u32>,
    lone: Vec<EdgeRef>,
    next_lone: usize,
    /// The processes that are committed.
    committed: Vec<u32>,
    /// For each part of the current move, its edges and the one that it has chosen.
    parts: Vec<(Range<u32>, u32)>,
    current: Vec<EdgeRef>,
}

impl Moves {
    pub fn start(&mut self, system: &System, key: &[u64]) {
        let table = &system.moves;
        self.offers.resize(table.closes.len(), None);
        self.offering.drain(..).for_each(|socket| self.offers[socket as usize] = None);
        self.options.clear();
        self.syncs.clear();
        self.lone.clear();
        self.committed.clear();
        self.parts.clear();
        self.next_lone = 0;
        for (process, (location, exits)) in table.exits.iter().enumerate() {
            let exits = &exits[location.get(key) as usize];
            if exits.committed {
                self.committed.push(process as u32);
            }
            for exit in exits.lone.iter().filter(|exit| exit.may_fire(key)) {
                self.lone.push(exit.edge);
            }
            for (socket, exit) in &exits.joint {
                let end = self.options.len() as u32;
                let offer = self.offers[*socket as usize].get_or_insert_with(|| {
                    self.offering.push(*socket);
                    end..end
                });
                if exit.may_fire(key) {
                    self.options.push(exit.edge);
                    offer.end += 1;
                }
            }
        }
        let ready = |&(socket, weak): &(Socket, bool)| {
            self.offers[socket as usize].as_ref().map_or(weak, |edges| !edges.is_empty())
        };
        let closed = self.offering.iter().map(|&socket| &table.closes[socket as usize]);
        for syncs in closed.chain([&table.all_weak]) {
            for &sync in syncs.iter().filter(|&&sync| table.syncs[sync as usize].iter().all(ready)) {
                self.syncs.push(sync);
            }
        }
        self.syncs.sort_unstable_by(|a, b| b.cmp(a));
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

    /// Counts through the choices of the parts, the first part fastest.
    #[inline]
    fn next_choice(&mut self) -> bool {
        self.parts.iter_mut().zip(&mut self.current).any(|((edges, chosen), current)| {
            let wraps = *chosen + 1 == edges.end;
            *chosen = if wraps { edges.start } else { *chosen + 1 };
            *current = self.options[*chosen as usize];
            !wraps
        })
    }

    fn next_group(&mut self, system: &System) -> bool {
        loop {
            self.parts.clear();
            self.current.clear();
            if let Some(sync) = self.syncs.pop() {
                for &(socket, _) in &system.moves.syncs[sync as usize] {
                    self.offers[socket as usize].clone().into_iter().for_each(|edges| self.add_part(edges));
                }
            } else if let Some(&edge) = self.lone.get(self.next_lone) {
                self.next_lone += 1;
                self.options.push(edge);
                self.add_part(self.options.len() as u32 - 1..self.options.len() as u32);
            } else {
                return false;
            }
            let observed = system.moves.watched.is_empty() || self.join_observer(system);
            let commits = |edge: &EdgeRef| self.committed.binary_search(&edge.process).is_ok();
            if observed && !self.current.is_empty() && (self.committed.is_empty() || self.current.iter().any(commits)) {
                return true;
            }
        }
    }

    #[inline]
    fn add_part(&mut self, edges: Range<u32>) {
        self.current.push(self.options[edges.start as usize]);
        self.parts.push((edges.clone(), edges.start));
    }

    /// Adds the observer to a move that it watches. Returns false if it has no edge for that. Only the
    /// language of checks has observers, and there all the edges of a move carry the same event.
    fn join_observer(&mut self, system: &System) -> bool {
        let port = self.current.first().and_then(|edge| edge.get(system.model()).port);
        let Some(socket) = port.and_then(|port| system.moves.watched[port.event]) else { return true };
        let edges = self.offers[socket as usize].clone().filter(|edges| !edges.is_empty());
        edges.map(|edges| self.add_part(edges)).is_some()
    }
}
