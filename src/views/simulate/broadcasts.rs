//! Why a broadcast leaves a receiver out.

use super::super::zones::{Wording, absentees, listed};
use super::telling::false_part;
use crate::graph::EdgeRef;
use crate::model::Edge;

/// The receivers that get a sentence each, and those that one sentence names.
const NAMED: usize = 4;

/// Sentences on the receivers that take no part in this move.
pub fn left_out(wording: Wording, key: &[u64], edges: &[EdgeRef]) -> Vec<String> {
    let (deaf, guarded): (Vec<_>, Vec<_>) =
        absentees(wording, key, edges).into_iter().partition(|absentee| absentee.edges.is_empty());
    let mut notes = Vec::new();
    for absentee in guarded.iter().take(NAMED) {
        let guard = |edge: &&Edge| {
            format!("`{}`", false_part(wording, key, edge).unwrap_or_else(|| wording.printer().condition(&edge.guard)))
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
