//! Why a broadcast leaves a receiver out.

use super::super::zones::{Wording, absentees, listed};
use super::reasons::ruled_out;
use super::telling::false_part;
use crate::graph::EdgeRef;
use crate::model::{Condition, Edge, Role};

/// The receivers that get a sentence each, and those that one sentence names.
const NAMED: usize = 4;

/// Sentences on the receivers that take no part in this move.
pub fn left_out(wording: Wording, key: &[u64], edges: &[EdgeRef]) -> Vec<String> {
    let (mut deaf, guarded): (Vec<_>, Vec<_>) =
        absentees(wording, key, edges).into_iter().partition(|absentee| absentee.edges.is_empty());
    let never = never_listening(wording, key, edges);
    deaf.retain(|absentee| never.iter().all(|(name, _)| **name != absentee.process.name));
    let mut notes: Vec<_> =
        never.iter().take(NAMED).map(|(name, why)| format!("`{name}` is left out, as {why}.")).collect();
    for absentee in guarded.iter().take(NAMED) {
        if absentee.edges.iter().all(|edge| false_part(wording, key, edge) == Some(&Condition::FALSE)) {
            notes.push(format!("`{}` is left out, as the constants make its guard false.", absentee.process.name));
            continue;
        }
        let guard = |edge: &&Edge| {
            format!("`{}`", wording.printer().condition(false_part(wording, key, edge).unwrap_or(&edge.guard)))
        };
        let guards: Vec<_> = absentee.edges.iter().map(guard).collect();
        let (noun, verb) = if guards.len() == 1 { ("guard", "is") } else { ("guards", "are") };
        notes.push(format!(
            "`{}` is left out, as its {noun} {} {verb} false.",
            absentee.process.name,
            listed(&guards, NAMED)
        ));
    }
    if guarded.len() > NAMED {
        notes.push(format!("Their guards leave out {} more.", guarded.len() - NAMED));
    }
    if let Some(first) = deaf.first() {
        let names: Vec<_> = deaf.iter().map(|absentee| format!("`{}`", absentee.process.name)).collect();
        let (verb, whose) = if names.len() == 1 { ("is", "its location has") } else { ("are", "their locations have") };
        let port = wording.model().printer().port(first.port);
        notes.push(format!("{} {verb} left out, as {whose} no edge on `{port}`.", listed(&names, NAMED)));
    }
    notes
}

/// The processes outside a broadcast that are written to receive it here, under a guard that is never true for them.
fn never_listening<'a>(wording: Wording<'a>, key: &[u64], edges: &[EdgeRef]) -> Vec<(&'a String, String)> {
    let model = wording.model();
    let Some(port) = edges.first().and_then(|edge| edge.get(model).port) else { return Vec::new() };
    let mut syncs = model.syncs.iter().filter(|sync| sync.parts[0].port == port);
    if port.role != Role::Send || !syncs.all(|sync| sync.parts[1..].iter().all(|part| part.weak)) {
        return Vec::new();
    }
    let channel = format!("{}?", model.events[port.event].name);
    let outside = (0..model.processes.len()).filter(|&id| edges.iter().all(|edge| edge.process as usize != id));
    let reason = |id| ruled_out(wording, key, id).into_iter().find(|(edge, _)| edge.channel == channel);
    outside.filter_map(|id| Some((&model.processes[id].name, reason(id)?.1))).collect()
}
