//! Who moves together: all the processes on an event, one sender and one receiver on a channel, or a sender and
//! all who listen on a broadcast channel.

use std::collections::{BTreeMap, BTreeSet};

use super::choice::Cases;
use super::{Expanded, Expansion, FrontEnd};
use crate::model::{Condition, Edge, EventId, Port, ProcessId, Role, Span, Sync, SyncPart};
use crate::small_module::sort;
use crate::syntax::limit::Limit;

/// A port on an edge of a process.
pub struct PortUse {
    pub process: ProcessId,
    pub port: Port,
    pub span: Span,
}

/// One of the edges that a written port stands for.
#[derive(Clone)]
pub struct PortCase {
    /// The condition on its indices.
    when: Condition,
    port: Option<Port>,
    partner_ports: Vec<Port>,
}

impl PortCase {
    pub fn new(when: Condition, port: Option<Port>) -> PortCase {
        PortCase { when, port, partner_ports: Vec::new() }
    }
}

/// The processes that have an edge on each port.
pub type Users = BTreeMap<Port, BTreeSet<ProcessId>>;

pub fn opposite(port: Port) -> Port {
    let role = match port.role {
        Role::Plain => Role::Plain,
        Role::Send => Role::Receive,
        Role::Receive => Role::Send,
    };
    Port { role, ..port }
}

impl<F: FrontEnd> Expansion<F> {
    /// What a port of the process stands for: each event that its indices may choose, and a silent edge that faults
    /// if they may be out of range. The process then takes part in these events.
    pub fn port_cases(&mut self, process: ProcessId, role: Role, events: Cases<EventId>, span: Span) -> Vec<PortCase> {
        let (mut cases, mut partner_ports) = (Vec::new(), Vec::new());
        for (when, event) in events.options {
            let port = Port { event, role };
            self.port_uses.push(PortUse { process, port, span });
            cases.push(PortCase::new(when, Some(port)));
            partner_ports.push(opposite(port));
        }
        if events.fault != Condition::FALSE {
            sort(&mut partner_ports);
            cases.push(PortCase { when: events.fault, port: None, partner_ports });
        }
        cases
    }

    /// A copy of `edge` for each case of its port. Its guard and program cost `size` steps.
    pub fn edges_on(&mut self, cases: Vec<PortCase>, edge: Edge, size: usize) -> Expanded<Vec<Edge>> {
        self.edges += cases.len();
        self.within(Limit::EDGES, self.edges, edge.span)?;
        self.spend(cases.len() + cases.len().saturating_sub(1).saturating_mul(size), edge.span)?;
        let copies = std::iter::repeat_n(edge, cases.len());
        let on_port = |(PortCase { when, port, partner_ports }, edge): (_, Edge)| Edge {
            guard: Condition::all([edge.guard, when]),
            port,
            partner_ports,
            ..edge
        };
        Ok(cases.into_iter().zip(copies).map(on_port).collect())
    }

    pub fn users(&self) -> Users {
        let mut users = Users::new();
        for each in &self.port_uses {
            users.entry(each.port).or_default().insert(each.process);
        }
        users
    }

    /// Forms the model's synchronisations, once all edges are there.
    pub fn synchronise(&mut self) -> Expanded<()> {
        let users = self.users();
        let mut parts = 0;
        for (&port, processes) in &users {
            let part = |process, port| SyncPart { process, port, weak: false };
            let span = self.model.events[port.event].span;
            match (port.role, users.get(&opposite(port))) {
                (Role::Plain, _) if processes.len() > 1 => {
                    parts += processes.len();
                    self.within(Limit::SYNC_PARTS, parts, span)?;
                    self.model
                        .syncs
                        .push(Sync { parts: processes.iter().map(|&process| part(process, port)).collect() });
                }
                (Role::Send, receivers) if self.broadcasts.contains(&port.event) => {
                    for &sender in processes {
                        let others = receivers.into_iter().flatten().filter(|&&receiver| receiver != sender);
                        let listeners = others.map(|&process| SyncPart { process, port: opposite(port), weak: true });
                        let sync = Sync { parts: [part(sender, port)].into_iter().chain(listeners).collect() };
                        parts += sync.parts.len();
                        self.within(Limit::SYNC_PARTS, parts, span)?;
                        self.model.syncs.push(sync);
                    }
                }
                (Role::Send, Some(receivers)) => {
                    parts += 2 * (processes.len() * receivers.len() - processes.intersection(receivers).count());
                    self.within(Limit::SYNC_PARTS, parts, span)?;
                    for &sender in processes {
                        let pair = |&receiver| Sync { parts: vec![part(sender, port), part(receiver, opposite(port))] };
                        self.model.syncs.extend(receivers.iter().filter(|&&receiver| receiver != sender).map(pair));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}
