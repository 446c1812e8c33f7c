//! The edges by which a process could leave the end of a run, and why the run takes none of them.

use serde::Serialize;

use super::super::zones::{Highlight, Wording, listed};
use super::reasons::{attempt, false_guard, in_no_move, leaving, ruled_out};
use super::stays::Stay;
use crate::api::SourceRange;
use crate::api::source::Source;
use crate::graph::EdgeRef;
use crate::model::ProcessId;
use crate::run::{LimitReached, Simulator, ValueRange, value_ranges};
use crate::zone::Weight;

/// The reasons that one edge gets.
const MAX_REASONS: usize = 2;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Exit {
    /// `idle → busy`
    pub change: String,
    /// With `!` or `?` for a channel; empty on a silent edge.
    pub event: String,
    pub blocked: bool,
    /// What blocks it, or when it is possible.
    pub text: String,
    pub highlight: Highlight,
    pub at: SourceRange,
}

/// The edges that leave the locations of a process in these stays, other than those that are `taken`.
pub fn exits(
    wording: Wording,
    simulator: &mut Simulator,
    source: &Source,
    stays: &[Stay],
    id: ProcessId,
    taken: &[usize],
) -> Result<Vec<Exit>, LimitReached> {
    let (model, process) = (wording.model(), &wording.model().processes[id]);
    // For each edge, when it is first possible, or else all that blocks it.
    let mut found: Vec<(EdgeRef, Result<String, Vec<String>>)> = Vec::new();
    let mut impossible = Vec::new();
    for stay in stays {
        let key = &stay.positions[0].key;
        for edge in leaving(wording, key, id).into_iter().filter(|edge| !taken.contains(&(edge.edge as usize))) {
            let index = found.iter().position(|(known, _)| *known == edge).unwrap_or(found.len());
            found.extend((index == found.len()).then_some((edge, Err(Vec::new()))));
            let Err(reasons) = &mut found[index].1 else { continue };
            match chance(wording, simulator, stay, edge)? {
                Ok(when) => found[index].1 = Ok(when),
                Err(more) => more.into_iter().for_each(|why| reasons.extend((!reasons.contains(&why)).then_some(why))),
            }
        }
        for (edge, text) in ruled_out(wording, key, id) {
            let at = source.range(edge.span);
            if impossible.iter().all(|known: &Exit| known.at != at) {
                let change = format!("{} → {}", process.locations[edge.source].name, edge.target);
                let (event, highlight) = (edge.channel.clone(), Highlight::default());
                impossible.push(Exit { change, event, blocked: true, text, highlight, at });
            }
        }
    }
    let exit = |(reference, outcome): (EdgeRef, Result<String, Vec<String>>)| {
        let edge = reference.get(model);
        let [from, to] = [edge.source, edge.target].map(|location| &process.locations[location].name);
        Exit {
            change: format!("{from} → {to}"),
            event: edge.port.map(|port| model.printer().port(port)).unwrap_or_default(),
            blocked: outcome.is_err(),
            text: outcome.unwrap_or_else(|reasons| {
                let rest = if reasons.len() > MAX_REASONS { "; and so on" } else { "" };
                reasons[..reasons.len().min(MAX_REASONS)].join("; otherwise ") + rest
            }),
            highlight: Highlight { locations: Vec::new(), edges: vec![(process.name.clone(), reference.edge)] },
            at: source.range(edge.span),
        }
    };
    Ok(found.into_iter().map(exit).chain(impossible).collect())
}

/// When some move with this edge is possible during the stay, or else what blocks each.
fn chance(
    wording: Wording,
    simulator: &mut Simulator,
    stay: &Stay,
    edge: EdgeRef,
) -> Result<Result<String, Vec<String>>, LimitReached> {
    let (key, mut reasons) = (&stay.positions[0].key, Vec::new());
    if let Some(why) = false_guard(wording, key, edge.get(wording.model())) {
        return Ok(Err(vec![why]));
    }
    for edges in stay.moves.iter().filter(|edges| edges.contains(&edge)) {
        match attempt(wording, simulator, &stay.positions, edges)? {
            Ok(reached) => {
                let delays = value_ranges(wording.system, &reached, simulator.stopwatch(), false);
                return Ok(Ok(when(wording, stay.time, *delays.first().ok_or(LimitReached)?)));
            }
            Err(why) => reasons.push((edges, why)),
        }
    }
    // One reason for all partners does not depend on them.
    if reasons.len() > 1 && reasons.iter().all(|(_, why)| *why == reasons[0].1) {
        return Ok(Err(vec![reasons.remove(0).1]));
    }
    let with_partners = |(edges, why): (&Vec<EdgeRef>, String)| {
        let partners: Vec<_> = edges.iter().copied().filter(|other| *other != edge).collect();
        let partners: Vec<_> = wording.changes(&partners).iter().map(|change| format!("`{change}`")).collect();
        if partners.is_empty() { why } else { format!("together with {}, {why}", listed(&partners, 2)) }
    };
    let reasons: Vec<_> = reasons.into_iter().map(with_partners).collect();
    Ok(Err(if reasons.is_empty() { vec![in_no_move(wording, key, edge)] } else { reasons }))
}

/// These delays after `start`, as times.
fn when(wording: Wording, start: i64, (lower, upper): ValueRange) -> String {
    let from = wording.constant(lower + Weight::at_most(-start), true);
    let to = wording.constant(upper + Weight::at_most(start), false);
    match upper.is_finite() {
        false if lower.is_strict() => format!("at any time after {from}"),
        false => format!("from time {from} on"),
        true if from == to => format!("at time {from}"),
        true => format!("between time {from} and {to}"),
    }
}
