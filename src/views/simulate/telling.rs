//! States, delays and obstacles in words.

use serde::Serialize;

use super::super::zones::{Highlight, Stages, Wording, listed};
use crate::graph::EdgeRef;
use crate::model::{ClockKind, Condition, Edge, ProcessId, Purpose, SyncPart, Urgency, Variables};
use crate::run::{Deadline, Obstacle, Position, Simulator, ValueRange, value_ranges};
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
    values: Vec<String>,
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
            Purpose::Event(event) => (wording.model().events[event].name.as_str(), "is owed", "must never come"),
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

/// Why a move from the state `key` is blocked. Without edges, why there is no start.
pub fn blockage(wording: Wording, key: &[u64], edges: &[EdgeRef], obstacle: &Obstacle) -> String {
    let model = wording.model();
    match obstacle {
        Obstacle::Fault(fault) => format!("it meets an error of the model: {}", fault.kind.describe(model)),
        Obstacle::Clocks(ops, zone) => Stages::new(wording, key, edges, ops).failure(zone),
        Obstacle::Integers(span) => {
            let false_part = edges.iter().find_map(|edge| false_part(wording, key, edge.get(model)));
            let mut entered =
                edges.iter().map(|edge| &model.processes[edge.process as usize].locations[edge.get(model).target]);
            match (false_part, entered.find(|location| location.span == *span)) {
                (Some(part), _) => format!("the guard `{part}` is false"),
                (_, Some(location)) => format!("the invariant of `{}` would be false", location.name),
                _ => "a test of the integers fails, in its program or in an invariant".into(),
            }
        }
    }
}

/// A part of the edge's guard that the integers make false.
pub fn false_part(wording: Wording, key: &[u64], edge: &Edge) -> Option<String> {
    let state = wording.system.layout.state(key);
    let parts = if let Condition::All(parts) = &edge.guard { parts } else { std::slice::from_ref(&edge.guard) };
    let part = parts.iter().find(|part| part.is_discrete() && matches!(state.holds(part), Ok(false)))?;
    Some(wording.printer().condition(part))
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

/// Whom an edge of this process waits for, given that it is part of no move.
pub fn missing_partner(wording: Wording, key: &[u64], process: ProcessId, edge: &Edge) -> String {
    let (model, state) = (wording.model(), wording.system.layout.state(key));
    let is_absent = |part: &&SyncPart| {
        let offers = |edge: &Edge| edge.source == state.location(part.process) && edge.port == Some(part.port);
        !part.weak && !model.processes[part.process].edges.iter().any(offers)
    };
    let names_edge = |part: &SyncPart| part.process == process && Some(part.port) == edge.port;
    let syncs = model.syncs.iter().filter(|sync| sync.parts.iter().any(names_edge));
    let mut absent = syncs.filter_map(|sync| sync.parts.iter().find(is_absent));
    let Some(first) = absent.next() else {
        return false_part(wording, key, edge)
            .map_or("no other process can join it".into(), |part| format!("the guard `{part}` is false"));
    };
    let partner = &model.processes[first.process];
    let (port, location) = (model.printer().port(first.port), &partner.locations[state.location(first.process)].name);
    let others = if absent.any(|other| other.process != first.process) { ", and no other can stand in" } else { "" };
    format!("it waits for `{}`, which has no edge on `{port}` from `{location}`{others}", partner.name)
}

/// Why time cannot pass for ever from these positions, if it cannot.
pub fn deadline(wording: Wording, simulator: &mut Simulator, positions: &[Position]) -> Option<String> {
    let latest = positions.iter().max_by_key(|at| at.zone.bound(simulator.stopwatch(), 0))?;
    Some(match simulator.deadline(latest)? {
        Deadline::UrgentChannel { event, sender, receiver } => {
            let model = wording.model();
            let (channel, sender) = (&model.events[event].name, &model.processes[sender].name);
            let partner = receiver.map_or(String::new(), |id| format!(" to `{}`", model.processes[id].name));
            format!("`{sender}` can send on the urgent channel `{channel}`{partner}")
        }
        Deadline::Urgency(id) => {
            let process = &wording.model().processes[id];
            let location = &process.locations[wording.system.layout.state(&latest.key).location(id)];
            let kind = if location.urgency == Urgency::Urgent { "urgent" } else { "committed" };
            format!("`{}.{}` is {kind}", process.name, location.name)
        }
        Deadline::Bound(atom) => {
            let clock = wording.clock(atom.plus);
            match clock.purpose {
                _ if clock.kind == ClockKind::History || atom.weight != Weight::ZERO => {
                    format!("the invariant `{}` must hold", wording.atom(atom))
                }
                Purpose::Event(event) => format!("`{}` is owed by then", wording.model().events[event].name),
                Purpose::Timer => format!("`{}` runs out", wording.name(atom.plus)),
                Purpose::Plain => format!("`{}` reaches 0", wording.name(atom.plus)),
            }
        }
    })
}
