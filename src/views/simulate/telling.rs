//! States and delays in words.

use serde::Serialize;

use super::super::zones::{Highlight, Wording, listed};
use crate::graph::EdgeRef;
use crate::model::{ClockKind, Condition, Edge, Purpose, Variables};
use crate::run::{Position, Simulator, ValueRange, value_ranges};
use crate::zone::{Atom, Slot, Weight};

/// The clocks and the integers that a state lists.
const MAX_VALUES: usize = 300;
/// The actions of an edge that a sentence names, and the edges of a move.
const MAX_ACTIONS: usize = 4;

/// Where a run is.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Situation {
    time: String,
    highlight: Highlight,
    /// The integers and the history clocks, as formulas.
    pub values: Vec<String>,
    /// A sentence for each future clock.
    predictions: Vec<String>,
}

/// One step of a run.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Taken {
    pub time: String,
    pub events: String,
    pub changes: Vec<String>,
}

pub fn taken(wording: Wording, time: i64, edges: &[EdgeRef]) -> Taken {
    Taken { time: wording.time(time), events: wording.events(edges), changes: wording.changes(edges) }
}

/// `3`, `1 to 3`, `more than 2`, `2 or more`, joined by `or`. A long list loses its middle.
pub fn stretches(wording: Wording, intervals: &[ValueRange]) -> String {
    let stretch = |&(lower, upper): &ValueRange| {
        let (from, to) = (wording.constant(lower, true), wording.constant(upper, false));
        match (upper.is_finite(), lower.is_strict(), upper.is_strict()) {
            (false, true, _) => format!("more than {from}"),
            (false, false, _) => format!("{from} or more"),
            _ if from == to => from,
            (_, false, false) => format!("{from} to {to}"),
            (_, false, true) => format!("{from} to less than {to}"),
            (_, true, false) => format!("more than {from}, up to {to}"),
            (_, true, true) => format!("more than {from} and less than {to}"),
        }
    };
    let texts = match intervals {
        [first, _, _, _, .., before, last] => vec![stretch(first), "…".into(), stretch(before), stretch(last)],
        _ => intervals.iter().map(stretch).collect(),
    };
    texts.join(", or ")
}

/// The positions share their discrete state.
pub fn situation(wording: Wording, positions: &[Position], time: i64, edges: &[EdgeRef]) -> Situation {
    let (system, key) = (wording.system, &positions[0].key);
    let mut situation = Situation {
        time: wording.time(time),
        highlight: wording.highlight(key, edges),
        values: wording.integers(key).take(MAX_VALUES).collect(),
        predictions: Vec::new(),
    };
    for slot in (1..system.dim as Slot).take(MAX_VALUES) {
        let clock = wording.clock(slot);
        let (name, future) = (wording.name(slot), clock.kind == ClockKind::Future);
        let finite = value_ranges(system, positions, slot, future);
        let undefined =
            !wording.is_plain(slot) && positions.iter().any(|at| at.zone.admits(Atom::undefined(slot, future)));
        let (open, when) =
            (matches!(finite[..], [(Weight::ZERO, upper)] if !upper.is_finite()), stretches(wording, &finite));
        if !future {
            let values = [(!finite.is_empty()).then_some(when), undefined.then(|| "∞".into())];
            situation
                .values
                .push(format!("{name} = {}", values.into_iter().flatten().collect::<Vec<_>>().join(", or ")));
            continue;
        }
        let (subject, verb, never) = match clock.purpose {
            Purpose::Event(event) => (wording.model().events[event].name.as_str(), "is promised", "must never come"),
            Purpose::Timer => (name, "runs out", "is stopped"),
            Purpose::Plain => (name, "reaches 0", "is undefined"),
        };
        situation.predictions.push(match (finite.is_empty(), undefined) {
            (true, _) => format!("`{subject}` {never}"),
            (_, true) if open => format!("`{subject}` may come at any time, or never"),
            _ if open => format!("`{subject}` {verb} sooner or later"),
            _ if when == "0" && !undefined => format!("`{subject}` {verb} now"),
            _ => format!("`{subject}` {verb} in {when}{}", if undefined { ", or never" } else { "" }),
        });
    }
    situation
}

/// A part of the edge's guard that the integers make false.
pub fn false_part<'a>(wording: Wording, key: &[u64], edge: &'a Edge) -> Option<&'a Condition> {
    let state = wording.system.layout.state(key);
    let parts = if let Condition::All(parts) = &edge.guard { parts } else { std::slice::from_ref(&edge.guard) };
    parts.iter().find(|part| part.is_discrete() && matches!(state.holds(part), Ok(false)))
}

/// Tells each edge of a move from its twins between the same locations, such as those of one `select`.
pub fn particulars(wording: Wording, edges: &[EdgeRef]) -> Vec<String> {
    let (model, printer) = (wording.model(), wording.printer());
    let told = |reference: &EdgeRef| {
        let (process, edge) = (&model.processes[reference.process as usize], reference.get(model));
        let ends = |edge: &Edge| (edge.source, edge.target, edge.port);
        process.edges.iter().filter(|other| ends(other) == ends(edge)).nth(1)?;
        let guard = (edge.guard != Condition::TRUE).then(|| format!("needs `{}`", printer.condition(&edge.guard)));
        let actions: Vec<_> = edge.program.iter().map(|action| format!("`{}`", printer.statement(action))).collect();
        let actions = (!actions.is_empty()).then(|| format!("does {}", listed(&actions, MAX_ACTIONS)));
        let clauses: Vec<_> = guard.into_iter().chain(actions).collect();
        (!clauses.is_empty()).then(|| format!("Here `{}` {}.", process.name, clauses.join(", and ")))
    };
    edges.iter().filter_map(told).take(MAX_ACTIONS).collect()
}

/// Why time cannot pass for ever from these positions, if it cannot.
pub fn deadline(wording: Wording, simulator: &mut Simulator, positions: &[Position]) -> Option<String> {
    let latest = positions.iter().max_by_key(|at| at.zone.bound(simulator.stopwatch(), 0))?;
    Some(simulator.deadline(latest)?.describe(wording.model()))
}
