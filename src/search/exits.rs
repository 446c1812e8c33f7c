//! The table from which moves are formed: what leaves each location, alone or with company.

use hashbrown::HashMap;

use super::code::{Code, Requirement};
use super::layout::{Field, Layout, Pattern};
use super::system::ProcessCode;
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

/// An edge, with the requirements at the head of its guard if moves that fail them are left out.
#[derive(Clone, Debug)]
pub struct Exit {
    pub edge: EdgeRef,
    /// Most requirements are equalities in one word of the state, and are tested at once.
    pattern: Pattern,
    others: Box<[Requirement]>,
}

impl Exit {
    fn new(edge: EdgeRef, requirements: impl Iterator<Item = Requirement>) -> Exit {
        let mut pattern = Pattern::default();
        let absorbed = |requirement: &Requirement| {
            requirement.as_equality().is_some_and(|(field, value)| pattern.add(field, value))
        };
        let (_, others): (Vec<_>, Vec<_>) = requirements.partition(absorbed);
        Exit { edge, pattern, others: others.into() }
    }

    #[inline]
    pub fn may_fire(&self, key: &[u64]) -> bool {
        self.pattern.matches(key) && self.others.iter().all(|requirement| requirement.holds(key))
    }
}

pub type SocketId = u32;

/// A port of one process that needs company.
#[derive(Debug)]
pub struct Socket {
    location: Field,
    /// The locations that its edges leave, in order, each with those edges.
    sources: Vec<(u64, Vec<Exit>)>,
}

impl Socket {
    /// Its edges from the location that the process is in.
    #[inline]
    pub fn exits(&self, key: &[u64]) -> &[Exit] {
        let location = self.location.get(key);
        let found = match self.sources.len() {
            ..8 => self.sources.iter().position(|&(source, _)| source == location),
            _ => self.sources.binary_search_by_key(&location, |&(source, _)| source).ok(),
        };
        found.map_or(&[], |index| &self.sources[index].1)
    }
}

/// A synchronisation, with a quick test that most of the states fail in which it cannot fire.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub sync: u32,
    pub needs: Pattern,
}

/// What starts from one location.
#[derive(Clone, Debug, Default)]
pub struct Exits {
    pub lone: Vec<Exit>,
    /// The sockets that have an edge from here, and lead some synchronisation.
    pub leading: Vec<SocketId>,
    pub committed: bool,
}

#[derive(Debug, Default)]
pub struct MoveTable {
    /// For each process, where its location is and what starts from each location.
    pub exits: Vec<(Field, Vec<Exits>)>,
    pub sockets: Vec<Socket>,
    /// For each synchronisation, its sockets and whether each is weak.
    pub syncs: Vec<Vec<(SocketId, bool)>>,
    /// For each socket, the synchronisations that are tried only when it can fire: those in which it is the
    /// strong part that the fewest locations offer.
    pub leads: Vec<Vec<Candidate>>,
    /// The synchronisations whose parts are all weak.
    pub all_weak: Vec<Candidate>,
    /// For each event, the observer's socket if it watches the event.
    pub watched: Vec<Option<SocketId>>,
}

impl MoveTable {
    /// With `filter`, edges whose requirements fail are left out.
    pub fn new(model: &Model, layout: &Layout, code: &[ProcessCode], filter: bool) -> MoveTable {
        let (mut table, mut ids, mut owners) = (MoveTable::default(), HashMap::new(), Vec::new());
        let mut socket = |process, port| {
            *ids.entry((process, port)).or_insert_with(|| {
                owners.push(process);
                owners.len() as SocketId - 1
            })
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
        table.sockets =
            owners.iter().map(|&owner| Socket { location: layout.locations[owner], sources: Vec::new() }).collect();

        let socket_of = |process, edge: &Edge| ids.get(&(process, edge.port?)).copied();
        // Leaving out one edge of a joint step must not hide a fault in the guard of another.
        let mut processes = model.processes.iter().enumerate();
        let joint_guards_fault = processes.any(|(id, process)| {
            process.edges.iter().any(|edge| socket_of(id, edge).is_some() && edge.guard.may_fault(model))
        });
        for (id, process) in model.processes.iter().enumerate() {
            let mut leaving = vec![Vec::new(); process.locations.len()];
            process.edges.iter().enumerate().for_each(|(index, edge)| leaving[edge.source].push((index, edge)));
            let exits = leaving.into_iter().enumerate().map(|(source, edges)| {
                let committed = process.locations[source].urgency == Urgency::Committed;
                let mut exits = Exits { committed, ..Exits::default() };
                for (index, edge) in edges {
                    let socket = socket_of(id, edge);
                    let filtered = filter && (socket.is_none() || !joint_guards_fault);
                    let head = code[id].edges[index].guard.iter().map_while(|code| match code {
                        Code::Require(requirement) if filtered => Some(*requirement),
                        _ => None,
                    });
                    let exit = Exit::new(EdgeRef { process: id as u32, edge: index as u32 }, head);
                    match socket.map(|socket| &mut table.sockets[socket as usize].sources) {
                        Some(sources) => match sources.last_mut() {
                            Some((last, joint)) if *last == source as u64 => joint.push(exit),
                            _ => sources.push((source as u64, vec![exit])),
                        },
                        None if edge.port.is_none_or(|port| port.role == Role::Plain) => exits.lone.push(exit),
                        None => {}
                    }
                }
                exits
            });
            let exits = exits.collect();
            table.exits.push((layout.locations[id], exits));
        }
        table.choose_leaders(&owners);
        table
    }

    fn choose_leaders(&mut self, owners: &[usize]) {
        self.leads = vec![Vec::new(); owners.len()];
        for (index, parts) in self.syncs.iter().enumerate() {
            let strong = parts.iter().filter(|(_, weak)| !weak).map(|&(socket, _)| socket as usize);
            let share = |&socket: &usize| {
                (self.sockets[socket].sources.len() << 10) / self.exits[owners[socket]].1.len().max(1)
            };
            let mut candidate = Candidate { sync: index as u32, needs: Pattern::default() };
            for socket in strong.clone().map(|socket| &self.sockets[socket]) {
                if let [(source, _)] = socket.sources[..] {
                    candidate.needs.add(socket.location, source);
                }
            }
            strong.min_by_key(share).map_or(&mut self.all_weak, |socket| &mut self.leads[socket]).push(candidate);
        }
        for (id, socket) in self.sockets.iter().enumerate().filter(|&(id, _)| !self.leads[id].is_empty()) {
            for &(source, _) in &socket.sources {
                self.exits[owners[id]].1[source as usize].leading.push(id as SocketId);
            }
        }
    }
}
