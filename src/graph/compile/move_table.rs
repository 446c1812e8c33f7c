//! The table from which moves are formed: what leaves each location, alone or with partners.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::code::{Code, ProcessCode, Requirement};
use super::layout::{Field, Layout, Pattern};
use crate::model::{Condition, Edge, Model, Port, ProcessId, Role, Urgency};
use crate::slices::Meter;

/// What becomes of the moves whose leading tests of integers fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DisabledMoves {
    /// They are formed like any other, so that they can be shown.
    Formed,
    LeftOut,
}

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
pub struct OutgoingEdge {
    pub edge: EdgeRef,
    /// Most requirements are equalities in one word of the state, and are tested at once.
    pattern: Pattern,
    others: Box<[Requirement]>,
}

impl OutgoingEdge {
    fn new(edge: EdgeRef, requirements: impl Iterator<Item = Requirement>) -> OutgoingEdge {
        let mut pattern = Pattern::default();
        let absorbed = |requirement: &Requirement| {
            requirement.as_equality().is_some_and(|(field, value)| pattern.add(field, value))
        };
        let (_, others): (Vec<_>, Vec<_>) = requirements.partition(absorbed);
        OutgoingEdge { edge, pattern, others: others.into() }
    }

    #[inline]
    pub fn may_fire(&self, key: &[u64]) -> bool {
        self.pattern.matches(key) && self.others.iter().all(|requirement| requirement.holds(key))
    }
}

pub type EndpointId = u32;

/// A port of one process that moves only with partners.
#[derive(Debug)]
pub struct SyncEndpoint {
    location: Field,
    /// It is a weak part and has a guard, so its guards decide whether it joins.
    pub is_guarded_weak: bool,
    /// The locations that its edges leave, in order, each with those edges.
    sources: Vec<(u64, Vec<OutgoingEdge>)>,
}

impl SyncEndpoint {
    /// Its edges from the location that the process is in.
    #[inline]
    pub fn outgoing(&self, key: &[u64]) -> &[OutgoingEdge] {
        let location = self.location.get(key);
        let found = match self.sources.len() {
            ..8 => self.sources.iter().position(|&(source, _)| source == location),
            _ => self.sources.binary_search_by_key(&location, |&(source, _)| source).ok(),
        };
        found.map_or(&[], |index| &self.sources[index].1)
    }
}

/// A synchronisation, with a quick test of the locations that it needs.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub sync: u32,
    pub needs: Pattern,
}

/// What starts from one location.
#[derive(Clone, Debug, Default)]
pub struct Outgoing {
    pub lone: Vec<OutgoingEdge>,
    /// The endpoints that have an edge from here, and lead some synchronisation.
    pub leading: Vec<EndpointId>,
    pub committed: bool,
}

#[derive(Debug, Default)]
pub struct MoveTable {
    /// For each process, where its location is and what starts from each location.
    pub outgoing: Vec<(Field, Vec<Outgoing>)>,
    pub endpoints: Vec<SyncEndpoint>,
    /// For each synchronisation, its endpoints and whether each is weak.
    pub syncs: Vec<Vec<(EndpointId, bool)>>,
    /// For each endpoint, the synchronisations that are tried only when it can fire: those in which it is the
    /// strong part that has edges from the fewest locations.
    pub leads: Vec<Vec<Candidate>>,
    /// The synchronisations whose parts are all weak.
    pub all_weak: Vec<Candidate>,
    /// For each event, the observer's endpoint if it watches the event.
    pub watched: Vec<Option<EndpointId>>,
    /// The synchronisations on urgent events, by their first endpoint.
    pub urgent: Vec<(EndpointId, Vec<u32>)>,
    /// By the first part of their synchronisation, the weak parts that a clock can leave out, with their processes.
    timed_weak_parts: HashMap<(ProcessId, Port), Vec<(u32, EndpointId)>>,
}

/// What is true of some guard of one endpoint.
#[derive(Clone, Copy, Default)]
struct Guards {
    exist: bool,
    may_fault: bool,
    read_clocks: bool,
}

impl Guards {
    fn add(&mut self, model: &Model, guard: &Condition) {
        self.exist |= *guard != Condition::TRUE;
        self.may_fault |= guard.may_fault(model);
        self.read_clocks |= !guard.is_discrete();
    }
}

impl MoveTable {
    pub async fn new(
        model: &Model,
        layout: &Layout,
        code: &[ProcessCode],
        disabled: DisabledMoves,
        meter: &mut Meter,
    ) -> MoveTable {
        let (mut table, mut ids, mut owners) = (MoveTable::default(), HashMap::new(), Vec::new());
        let mut endpoint = |process, port| {
            *ids.entry((process, port)).or_insert_with(|| {
                owners.push(process);
                owners.len() as EndpointId - 1
            })
        };
        for sync in &model.syncs {
            table.syncs.push(sync.parts.iter().map(|part| (endpoint(part.process, part.port), part.weak)).collect());
            meter.spend(100 * sync.parts.len() as u64).await;
        }
        if let Some(observer) = model.observer() {
            table.watched = vec![None; model.events.len()];
            for &event in model.processes[observer].watches.iter().flatten() {
                table.watched[event] = Some(endpoint(observer, Port::plain(event)));
            }
        }
        table.endpoints = owners
            .iter()
            .map(|&owner| SyncEndpoint {
                location: layout.locations[owner],
                is_guarded_weak: false,
                sources: Vec::new(),
            })
            .collect();

        let endpoint_of = |process, edge: &Edge| ids.get(&(process, edge.port?)).copied();
        let mut guards = vec![Guards::default(); owners.len()];
        for (id, process) in model.processes.iter().enumerate() {
            for edge in &process.edges {
                endpoint_of(id, edge).inspect(|&endpoint| guards[endpoint as usize].add(model, &edge.guard));
            }
        }
        let follows_fault = table.study_syncs(model, &guards);
        for (id, process) in model.processes.iter().enumerate() {
            let mut leaving = vec![Vec::new(); process.locations.len()];
            process.edges.iter().enumerate().for_each(|(index, edge)| leaving[edge.source].push((index, edge)));
            let mut of_process = Vec::new();
            for (source, edges) in leaving.into_iter().enumerate() {
                meter.spend(200 * (1 + edges.len() as u64)).await;
                let committed = process.locations[source].urgency == Urgency::Committed;
                let mut outgoing = Outgoing { committed, ..Outgoing::default() };
                for (index, edge) in edges {
                    let endpoint = endpoint_of(id, edge);
                    // Leaving out one edge of a joint step must not hide a fault in the guard of an earlier one.
                    let filtered = match endpoint.map(|endpoint| endpoint as usize) {
                        Some(endpoint) if table.endpoints[endpoint].is_guarded_weak => true,
                        Some(endpoint) if follows_fault[endpoint] => false,
                        _ => disabled == DisabledMoves::LeftOut,
                    };
                    let head = code[id].edges[index].guard.iter().map_while(|code| match code {
                        Code::Require(requirement) => filtered.then_some(*requirement),
                        Code::Store { .. } | Code::Emit(_) | Code::Interpreted(..) => None,
                    });
                    let outgoing_edge = OutgoingEdge::new(EdgeRef { process: id as u32, edge: index as u32 }, head);
                    match endpoint.map(|endpoint| &mut table.endpoints[endpoint as usize].sources) {
                        Some(sources) => match sources.last_mut() {
                            Some((last, joint)) if *last == source as u64 => joint.push(outgoing_edge),
                            _ => sources.push((source as u64, vec![outgoing_edge])),
                        },
                        None if edge.port.is_none_or(|port| port.role == Role::Plain) => {
                            outgoing.lone.push(outgoing_edge)
                        }
                        None => {}
                    }
                }
                of_process.push(outgoing);
            }
            table.outgoing.push((layout.locations[id], of_process));
        }
        table.choose_leaders(&owners);
        table
    }

    /// Notes the urgent synchronisations and the weak parts with guards. Returns, for each endpoint, whether the
    /// guard of a part before it may fault.
    fn study_syncs(&mut self, model: &Model, guards: &[Guards]) -> Vec<bool> {
        let (mut follows_fault, mut urgent) = (vec![false; guards.len()], BTreeMap::<_, Vec<_>>::new());
        for (index, (sync, endpoints)) in model.syncs.iter().zip(&self.syncs).enumerate() {
            let (Some(first), mut may_have_faulted) = (sync.parts.first(), false) else { continue };
            if model.events[first.port.event].urgent {
                urgent.entry(endpoints[0].0).or_default().push(index as u32);
            }
            for (part, &(endpoint, weak)) in sync.parts.iter().zip(endpoints) {
                let guards = guards[endpoint as usize];
                follows_fault[endpoint as usize] |= may_have_faulted;
                may_have_faulted |= guards.may_fault;
                self.endpoints[endpoint as usize].is_guarded_weak |= weak && guards.exist;
                if weak && guards.read_clocks {
                    let parts = self.timed_weak_parts.entry((first.process, first.port)).or_default();
                    parts.push((part.process as u32, endpoint));
                }
            }
        }
        self.urgent = urgent.into_iter().collect();
        follows_fault
    }

    pub fn has_timed_weak_parts(&self) -> bool {
        !self.timed_weak_parts.is_empty()
    }

    /// The weak parts that a clock can leave out of a move with this first edge, each with its process.
    pub fn timed_weak_parts(&self, model: &Model, first: EdgeRef) -> &[(u32, EndpointId)] {
        let parts = first.get(model).port.and_then(|port| self.timed_weak_parts.get(&(first.process as usize, port)));
        parts.map_or(&[], Vec::as_slice)
    }

    fn choose_leaders(&mut self, owners: &[usize]) {
        self.leads = vec![Vec::new(); owners.len()];
        for (index, parts) in self.syncs.iter().enumerate() {
            let strong = parts.iter().filter(|(_, weak)| !weak).map(|&(endpoint, _)| endpoint as usize);
            let share = |&endpoint: &usize| {
                (self.endpoints[endpoint].sources.len() << 10) / self.outgoing[owners[endpoint]].1.len().max(1)
            };
            let mut candidate = Candidate { sync: index as u32, needs: Pattern::default() };
            for endpoint in strong.clone().map(|endpoint| &self.endpoints[endpoint]) {
                if let [(source, _)] = endpoint.sources[..] {
                    candidate.needs.add(endpoint.location, source);
                }
            }
            strong.min_by_key(share).map_or(&mut self.all_weak, |endpoint| &mut self.leads[endpoint]).push(candidate);
        }
        for (id, endpoint) in self.endpoints.iter().enumerate().filter(|&(id, _)| !self.leads[id].is_empty()) {
            for &(source, _) in &endpoint.sources {
                self.outgoing[owners[id]].1[source as usize].leading.push(id as EndpointId);
            }
        }
    }
}
