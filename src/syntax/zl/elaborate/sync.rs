//! Who moves together: all the processes on an event, or one sender and one receiver on a channel.

use std::collections::{BTreeMap, BTreeSet};

use super::{Elaborated, Elaborator};
use crate::model::{Port, ProcessId, Role, Span, Sync, SyncPart};
use crate::syntax::limit::Limit;

/// A port on an edge of a process.
pub struct PortUse {
    pub process: ProcessId,
    pub port: Port,
    pub span: Span,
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

impl Elaborator<'_> {
    pub(super) fn users(&self) -> Users {
        let mut users = Users::new();
        for each in &self.port_uses {
            users.entry(each.port).or_default().insert(each.process);
        }
        users
    }

    pub(super) fn synchronise(&mut self) -> Elaborated<()> {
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
