//! The sentences about a deadlock or a timelock.

use super::list;
use crate::api::narrate::time;
use crate::api::report::Standstill;
use crate::model::{Model, ProcessId};
use crate::run::Witness;

/// Who is stuck at the end of the run, and how long time can still pass.
pub fn standstill(model: &Model, witness: &Witness) -> Option<Standstill> {
    let limit = witness.standstill.as_ref()?.limit.as_ref();
    // In a timelock the others may only be waiting for the one that holds time up.
    let stuck: Vec<ProcessId> = match limit.and_then(|limit| limit.deadline.process(model)) {
        Some(process) => vec![process],
        None => (0..model.observer().unwrap_or(model.processes.len())).collect(),
    };
    let place = |&id: &ProcessId| {
        let (process, verb) = (&model.processes[id], if id == stuck[0] { " is stuck" } else { "" });
        format!("`{}`{verb} in `{}`", process.name, process.locations[witness.end.locations[id]].name)
    };
    let sequel =
        limit.map_or("now or later".into(), |limit| format!("and {}", limit.describe(model, witness.duration)));
    Some(Standstill {
        until: limit.map(|limit| time(witness.duration + limit.delay)),
        summary: format!("{}. No step is possible, {sequel}.", list(stuck.iter().map(place).collect(), "and")),
    })
}
