//! Why a run ends as it does: what blocks each edge in a deadlock, or why nothing forces an endless run to move on.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::zones::{Wording, listed};
use super::exits::{Exit, Stay, exits};
use super::story::{Remark, awaited, heading, story};
use super::telling::situation;
use crate::api::source::Source;
use crate::api::{Run, State};
use crate::graph::System;
use crate::model::{
    Check, Clock, Condition, Edge, Liveness, Model, Process, ProcessId, Subject, Term, Urgency, for_each_statement,
};
use crate::run::{LimitReached, Rational, Simulator, Snapshot, Value, common_units};

const MAX_PROCESSES: usize = 12;
const MAX_EXITS: usize = 16;
const MAX_VALUES: usize = 12;
/// A longer loop is told without its edges.
const MAX_STAYS: usize = 300;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct EndingRequest {
    pub run: usize,
    /// The check that the run is the witness of.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub check: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Ending {
    heading: String,
    story: Vec<Remark>,
    /// Those of the state that is stuck, as formulas.
    values: Vec<String>,
    pub processes: Vec<Whereabouts>,
    /// What the list leaves out.
    pub omissions: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Whereabouts {
    /// Where the process is, and in an endless run, why it may stay there.
    pub text: String,
    pub exits: Vec<Exit>,
}

pub fn ending(system: &Arc<System>, source: &Source, check: Option<&Check>, run: &Run) -> Ending {
    let model = system.model();
    let (heading, story) = (heading(model, check, run), story(model, check, run));
    let mut ending = Ending { heading, story, values: Vec::new(), processes: Vec::new(), omissions: Vec::new() };
    let has_edges = run.stuck.is_some() || awaited(model, check, run).is_some();
    if has_edges && ending.list_edges(system, source, check, run).is_err() {
        ending.omissions.push("There are too many steps or cases here to go through every edge.".into());
    }
    ending
}

fn exact(text: &str) -> Result<Value, LimitReached> {
    match text {
        "inf" => Ok(Value::Infinity),
        "-inf" => Ok(Value::MinusInfinity),
        _ => text.parse::<Rational>().map(Value::Finite).map_err(|_| LimitReached),
    }
}

/// A state of a report, by its names. The clocks that it leaves out are those that the model does not read.
fn snapshot(model: &Model, state: &State) -> Option<Snapshot> {
    let location = |process: &Process| {
        process.locations.iter().position(|location| Some(&location.name) == state.locations.get(&process.name))
    };
    let clock = |clock: &Clock| {
        let value = state.clocks.get(&clock.name).map_or(Ok(Value::Infinity), |value| exact(value)).ok()?;
        Some(if clock.named_negated { -value } else { value })
    };
    Some(Snapshot {
        locations: model.processes.iter().map(location).collect::<Option<_>>()?,
        ints: model.ints.iter().map(|int| state.ints.get(&int.name).copied().unwrap_or(int.initial)).collect(),
        clocks: model.clocks.iter().map(clock).collect::<Option<_>>()?,
    })
}

/// The states in which the run stays at its end, each with the time of arrival, and that of leaving if it does.
fn last_states(model: &Model, run: &Run) -> Result<Vec<(Snapshot, Value, Value)>, LimitReached> {
    let read =
        |state, from: &str, to: &str| Ok((snapshot(model, state).ok_or(LimitReached)?, exact(from)?, exact(to)?));
    let Some(lap) = &run.repetition else { return Ok(vec![read(&run.end, &run.duration, "inf")?]) };
    let moments = lap.from.map_or(run.steps.len()..run.steps.len() + 1, |from| from..run.steps.len());
    if moments.len() > MAX_STAYS {
        return Err(LimitReached);
    }
    let stay = |moment: usize| {
        let left = run.steps.get(moment).map_or("inf", |next| &next.time);
        match moment.checked_sub(1).map(|step| &run.steps[step]) {
            Some(step) => read(&step.state, &step.time, left),
            None => read(&run.initial, "0", left),
        }
    };
    moments.map(stay).collect()
}

/// Whether those are all the states to come. Where a clock grows from lap to lap, a blocked edge may open later.
fn is_whole(run: &Run) -> bool {
    let Some(from) = run.repetition.as_ref().and_then(|lap| lap.from) else { return true };
    let start = from.checked_sub(1).map_or(&run.initial, |step| &run.steps[step].state);
    start.clocks == run.end.clocks
}

impl Ending {
    fn list_edges(
        &mut self,
        system: &Arc<System>,
        source: &Source,
        check: Option<&Check>,
        run: &Run,
    ) -> Result<(), LimitReached> {
        let (model, states) = (system.model(), last_states(system.model(), run)?);
        let scale =
            common_units(states.iter().flat_map(|(state, from, to)| state.clocks.iter().chain([from, to])).copied())?;
        let units = |time: Value| i64::try_from((time.finite()? * i128::from(scale)).to_integer()).ok();
        let (wording, mut simulator) = (Wording { system, scale }, Simulator::new(system, scale));
        let (mut stays, mut first) = (Vec::new(), None);
        for (state, from, to) in &states {
            let (arrival, time) = (simulator.place(state, scale)?, units(*from).ok_or(LimitReached)?);
            let mut positions = simulator.wait(&arrival)?;
            if let Some(to) = units(*to) {
                positions = positions.iter().filter_map(|at| simulator.at(at, to - time, false)).collect();
            }
            if run.stuck.is_some() {
                self.values = situation(wording, std::slice::from_ref(&arrival), time, &[]).values;
                self.values.truncate(MAX_VALUES);
                first = simulator.deadline(&arrival).and_then(|deadline| deadline.process(model));
            }
            positions.first().ok_or(LimitReached)?;
            stays.push(Stay { time, positions, moves: simulator.moves(&arrival.key)? });
        }

        let mut processes = if run.stuck.is_some() { Vec::new() } else { concerned(model, check, run) };
        if processes.is_empty() {
            processes = first.into_iter().chain((0..model.processes.len()).filter(|&id| Some(id) != first)).collect();
        }
        let lap = &run.steps[run.repetition.as_ref().and_then(|lap| lap.from).unwrap_or(run.steps.len())..];
        for &id in processes.iter().take(MAX_PROCESSES) {
            let name = &model.processes[id].name;
            let own = lap.iter().flat_map(|step| &step.edges).filter(|edge| edge.process == *name);
            let taken: Vec<_> = own.map(|edge| edge.index).collect();
            let mut exits = exits(wording, &mut simulator, source, &stays, id, &taken)?;
            for exit in exits.iter_mut().filter(|exit| exit.blocked && !is_whole(run)) {
                exit.text.insert_str(0, "in the steps shown, ");
            }
            let text = whereabouts(model, run, &states, id, !taken.is_empty(), &exits);
            if exits.len() > MAX_EXITS {
                self.omissions.push(format!("`{name}` has {} more edges.", exits.len() - MAX_EXITS));
                exits.sort_by_key(|exit| exit.blocked);
                exits.truncate(MAX_EXITS);
            }
            self.processes.push(Whereabouts { text, exits });
        }
        if processes.len() > MAX_PROCESSES {
            self.omissions.push(format!("{} more processes are left out.", processes.len() - MAX_PROCESSES));
        }
        Ok(())
    }
}

/// The processes whose steps could bring what the run waits for.
fn concerned(model: &Model, check: Option<&Check>, run: &Run) -> Vec<ProcessId> {
    let (mut named, mut read) = (Vec::new(), vec![false; model.ints.len()]);
    let mut event = None;
    match check.map(|check| &check.subject) {
        Some(
            Subject::Runs(Liveness::Response { response, .. } | Liveness::Recurrence(response))
            | Subject::Paths { response, .. },
        ) => {
            let mut note =
                |leaf: &Condition| named.extend(if let Condition::At(id, _) = leaf { Some(*id) } else { None });
            response.for_each_leaf(&mut note);
            response.for_each_term(&mut |term| {
                if let Term::If { condition, .. } = term {
                    condition.for_each_leaf(&mut note);
                }
            });
            response.for_each_int(&mut |place| read[place.candidates()].fill(true));
        }
        _ => event = model.events.iter().position(|event| Some(event.name.clone()) == awaited(model, check, run)),
    }
    let helps = |edge: &Edge| {
        let mut helps = edge.port.is_some_and(|port| Some(port.event) == event);
        for_each_statement(&edge.program, false, &mut |statement, _| {
            statement.action.for_each_integer_write(&mut |place, _| helps |= read[place.candidates()].contains(&true));
        });
        helps
    };
    (0..model.processes.len()).filter(|id| named.contains(id) || model.processes[*id].edges.iter().any(helps)).collect()
}

fn whereabouts(
    model: &Model,
    run: &Run,
    states: &[(Snapshot, Value, Value)],
    id: ProcessId,
    moves: bool,
    exits: &[Exit],
) -> String {
    let (process, name) = (&model.processes[id], &model.processes[id].name);
    let location = &process.locations[states[0].0.locations[id]];
    if moves {
        let mut visited = Vec::new();
        for (state, ..) in states {
            let text = format!("`{}`", process.locations[state.locations[id]].name);
            visited.extend((!visited.contains(&text)).then_some(text));
        }
        let why = match exits {
            [] => "It has no other edge there",
            _ if exits.iter().all(|exit| exit.blocked) => "Its other edges are blocked in these steps",
            _ => "It could take another edge, but nothing makes it choose one",
        };
        return format!("`{name}` keeps looping through {}. {why}.", listed(&visited, 6));
    }
    let place = format!("`{name}` {} in `{}`", if run.stuck.is_some() { "is" } else { "stays" }, location.name);
    let invariant = model.printer().inside(name).condition(&location.invariant);
    let is_zeno = run.repetition.as_ref().is_some_and(|lap| lap.period.as_deref() == Some("0"));
    match location {
        _ if exits.is_empty() => format!("{place}, which no edge leaves."),
        _ if run.stuck.is_some() => format!("{place}."),
        _ if is_whole(run) && exits.iter().all(|exit| exit.blocked) => {
            format!("{place}, where every edge stays blocked.")
        }
        at if at.urgency != Urgency::None => format!("{place}. It may not wait there, but this loop takes no time."),
        at if at.invariant == Condition::TRUE => {
            format!("{place}, which has no invariant. So nothing forces it to leave.")
        }
        _ if is_zeno => format!("{place}. No time passes, so the invariant `{invariant}` never forces it to leave."),
        _ => format!("{place}. The invariant `{invariant}` stays true, so nothing forces it to leave."),
    }
}
