//! The receivers that a broadcast leaves out.

use super::wording::Wording;
use crate::graph::EdgeRef;
use crate::model::{ClockTest, Comparison, Edge, Port, Process, Role, SyncPart, Variables};
use crate::zone::Atom;

pub struct Absentee<'a> {
    pub process: &'a Process,
    pub port: Port,
    /// Its edges on that port, from where it is.
    pub edges: Vec<&'a Edge>,
}

/// The processes that listen to the channel of this move and take no part in it. Only a broadcast has any.
pub fn absentees<'a>(wording: Wording<'a>, key: &[u64], edges: &[EdgeRef]) -> Vec<Absentee<'a>> {
    let (model, state) = (wording.model(), wording.system.layout.state(key));
    let sends = |part: &SyncPart| {
        let is_sender =
            |first: &EdgeRef| first.process as usize == part.process && first.get(model).port == Some(part.port);
        part.port.role == Role::Send && edges.first().is_some_and(is_sender)
    };
    let Some(sync) = model.syncs.iter().find(|sync| sync.parts.first().is_some_and(sends)) else { return Vec::new() };
    let is_absent = |part: &&SyncPart| part.weak && edges.iter().all(|edge| edge.process as usize != part.process);
    let absentee = |&SyncPart { process: id, port, .. }: &SyncPart| {
        let process = &model.processes[id];
        let listens = |edge: &&Edge| edge.source == state.location(id) && edge.port == Some(port);
        Absentee { process, port, edges: process.edges.iter().filter(listens).collect() }
    };
    sync.parts.iter().filter(is_absent).map(absentee).collect()
}

/// Whether the atom comes from the negation of this test. The instances of a template share their text, so a span
/// does not tell one receiver's test from another's.
pub fn negates(wording: Wording, atom: Atom, test: &ClockTest) -> bool {
    let is_strict = matches!(test.comparison, Comparison::Less | Comparison::Greater | Comparison::Unequal);
    let clock = wording.system.clock(atom.plus.max(atom.minus));
    let mut cells = test
        .clocks()
        .into_iter()
        .flatten()
        .map(|place| place.first..place.first + place.index.as_ref().map_or(1, |index| index.len));
    atom.weight.is_strict() != is_strict && cells.any(|cells| cells.contains(&clock))
}
