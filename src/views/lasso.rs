//! The part of an endless run that repeats, and what the run waits for in vain.

use std::collections::BTreeSet;

use serde::Serialize;

use super::zones::Highlight;
use crate::api::{Run, State};
use crate::model::{Check, Condition, Liveness, Model, Subject};
use crate::run::LAPS_SHOWN;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
enum LassoKind {
    Periodic,
    /// A lap takes no time.
    Zeno,
    /// The steps repeat, and their delays do not.
    Changing,
    /// No step comes after the last.
    Waiting,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Lasso {
    kind: LassoKind,
    /// The moments at which each lap starts and ends. Waiting is one lap, with no step in it.
    laps: Vec<(usize, usize)>,
    period: Option<String>,
    /// The locations and edges that the run keeps to from the first lap on.
    repeated: Highlight,
    awaited: Option<Awaited>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Awaited {
    text: String,
    /// The moment from which it never comes.
    from: usize,
    /// The locations that it names and the run stays out of, or the edges of its event.
    missed: Highlight,
}

/// `decided` is the moment at which the run decides the check, and `last` its last one.
pub fn lasso(model: &Model, check: Option<&Check>, run: &Run, decided: Option<usize>, last: usize) -> Option<Lasso> {
    let repetition = run.repetition.as_ref()?;
    let kind = match (repetition.from, repetition.period.as_deref()) {
        (None, _) => LassoKind::Waiting,
        (_, None) => LassoKind::Changing,
        (_, Some("0")) => LassoKind::Zeno,
        _ => LassoKind::Periodic,
    };
    let start = repetition.from.unwrap_or(run.steps.len());
    let count = if kind == LassoKind::Changing { LAPS_SHOWN } else { 1 };
    let boundary = |lap: usize| start + lap * (last - start) / count;
    let edges = run.steps[start..].iter().flat_map(|step| &step.edges);
    let edges: BTreeSet<_> = edges.map(|edge| (&edge.process, edge.index as u32)).collect();
    let awaited = repetition.awaited.as_ref().map(|text| {
        let condition = check.and_then(awaited_condition);
        let mut reads_clocks = false;
        condition.inspect(|condition| condition.for_each_clock(&mut |_| reads_clocks = true));
        // The wait may begin within the delay that follows, and a test of clocks may hold until then.
        let from = (decided.unwrap_or(0) + usize::from(reads_clocks)).min(last);
        let missed = match condition {
            Some(condition) => Highlight {
                locations: owned(&named(model, condition) - &visited(run, from.min(start))),
                edges: Vec::new(),
            },
            None => Highlight { locations: Vec::new(), edges: edges_on(model, text) },
        };
        Awaited { text: text.clone(), from, missed }
    });
    Some(Lasso {
        kind,
        laps: (0..count).map(|lap| (boundary(lap), boundary(lap + 1))).collect(),
        period: repetition.period.clone(),
        repeated: Highlight {
            locations: owned(visited(run, start)),
            edges: edges.into_iter().map(|(process, index)| (process.clone(), index)).collect(),
        },
        awaited,
    })
}

/// Locations, each with its process.
type Places<'a> = BTreeSet<(&'a String, &'a String)>;

fn owned(places: Places) -> Vec<(String, String)> {
    places.into_iter().map(|(process, location)| (process.clone(), location.clone())).collect()
}

/// Where the run is from this moment on.
fn visited(run: &Run, moment: usize) -> Places<'_> {
    let states = [&run.initial].into_iter().chain(run.steps.iter().map(|step| &step.state));
    states.skip(moment).flat_map(|state: &State| &state.locations).collect()
}

fn awaited_condition(check: &Check) -> Option<&Condition> {
    match &check.subject {
        Subject::Runs(Liveness::Response { response: awaited, .. } | Liveness::Recurrence(awaited)) => Some(awaited),
        Subject::Paths { response, .. } => Some(response),
        _ => None,
    }
}

fn named<'a>(model: &'a Model, condition: &Condition) -> Places<'a> {
    let mut places = Places::new();
    condition.for_each_leaf(&mut |leaf| {
        if let Condition::At(process, location) = *leaf {
            let process = &model.processes[process];
            places.insert((&process.name, &process.locations[location].name));
        }
    });
    places
}

fn edges_on(model: &Model, event: &str) -> Vec<(String, u32)> {
    let mut edges = Vec::new();
    for process in &model.processes {
        for (edge, index) in process.edges.iter().zip(0..) {
            if edge.port.is_some_and(|port| model.events[port.event].name == event) {
                edges.push((process.name.clone(), index));
            }
        }
    }
    edges
}
