//! Why a run ends as it does: what blocks each edge in a deadlock, or why nothing forces an endless run to move on.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::zones::{Wording, listed};
use super::exits::{Exit, exits};
use super::stays::Visit;
use super::story::{Remark, awaited, heading, story};
use super::telling::situation;
use crate::api::Run;
use crate::api::source::Source;
use crate::graph::System;
use crate::model::{Check, Condition, Edge, Liveness, Model, ProcessId, Subject, Term, Urgency, for_each_statement};
use crate::run::{LimitReached, Simulator};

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

/// Whether the run shows all the states to come. Where a clock grows from lap to lap, a blocked edge may open later.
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
        let (model, len) = (system.model(), run.steps.len());
        let lap_start = run.repetition.as_ref().and_then(|lap| lap.from);
        let steps = lap_start.map_or(len..len + 1, |from| from..len);
        if steps.len() > MAX_STAYS {
            return Err(LimitReached);
        }
        // A run may get stuck by waiting too long, so the time since its last step is looked at as well.
        let (visits, earlier) = match (&run.stuck, Visit::after(model, run, steps)?) {
            (Some(_), last) => (vec![Visit::of_end(model, run)?], last),
            (None, visits) => (visits, Vec::new()),
        };
        let scale = Visit::scale(visits.iter().chain(&earlier))?;
        let (wording, mut simulator) = (Wording { system, scale }, Simulator::new(system, scale));
        let mut stays_of =
            |visits: &[Visit]| visits.iter().map(|it| it.stay(&mut simulator, scale)).collect::<Result<Vec<_>, _>>();
        let (stays, earlier, mut first) = (stays_of(&visits)?, stays_of(&earlier)?, None);
        if let (Some(_), [end]) = (&run.stuck, &stays[..]) {
            self.values = situation(wording, std::slice::from_ref(&end.arrival), end.time, &[]).values;
            self.values.truncate(MAX_VALUES);
            first = simulator.deadline(&end.arrival).and_then(|deadline| deadline.process(model));
        }

        let mut processes = if run.stuck.is_some() { Vec::from_iter(first) } else { concerned(model, check, run) };
        let foremost = processes.len();
        processes.extend((0..model.processes.len()).filter(|id| !processes.contains(id)).collect::<Vec<_>>());
        let lap = &run.steps[lap_start.unwrap_or(len)..];
        for (listed, &id) in processes.iter().take(MAX_PROCESSES).enumerate() {
            // The others matter only if those that the check is about cannot move by themselves.
            if listed == foremost && self.processes.iter().flat_map(|it| &it.exits).any(|exit| !exit.blocked) {
                return Ok(());
            }
            let name = &model.processes[id].name;
            let own = lap.iter().flat_map(|step| &step.edges).filter(|edge| edge.process == *name);
            let taken: Vec<_> = own.map(|edge| edge.index).collect();
            let missed = exits(wording, &mut simulator, source, &earlier, id, &taken)?;
            let mut exits = exits(wording, &mut simulator, source, &stays, id, &taken)?;
            for (exit, before) in exits.iter_mut().zip(missed).filter(|(_, before)| !before.blocked) {
                exit.text += &format!(". It was possible {}, but nothing forced it then", before.text);
            }
            for exit in exits.iter_mut().filter(|exit| exit.blocked && taken.is_empty() && !is_whole(run)) {
                exit.text.insert_str(0, "in the steps shown, ");
            }
            let text = whereabouts(model, run, &visits, id, !taken.is_empty(), &exits);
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

fn whereabouts(model: &Model, run: &Run, visits: &[Visit], id: ProcessId, moves: bool, exits: &[Exit]) -> String {
    let (process, name) = (&model.processes[id], &model.processes[id].name);
    let location = &process.locations[visits[0].state.locations[id]];
    if moves {
        let mut visited = Vec::new();
        for Visit { state, .. } in visits {
            let text = format!("`{}`", process.locations[state.locations[id]].name);
            visited.extend((!visited.contains(&text)).then_some(text));
        }
        let why = match exits {
            [] => "It has no other edge there",
            _ if exits.iter().all(|exit| exit.blocked) => "Its other edges are blocked in these steps",
            _ => "It could take another edge, but nothing makes it choose one",
        };
        let word = if visited.len() == 1 { "in" } else { "through" };
        return format!("`{name}` keeps looping {word} {}. {why}.", listed(&visited, 6));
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
            format!("{place}, which has no invariant, so it may wait there for ever.")
        }
        _ if is_zeno => format!("{place}. No time passes, so the invariant `{invariant}` never forces it to leave."),
        _ => format!("{place}. The invariant `{invariant}` stays true, so nothing forces it to leave."),
    }
}
