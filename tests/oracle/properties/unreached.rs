//! What the page greys as unreached, against the oracle's verdict on each location and each edge.

use fastrand::Rng;
use serde_json::{Value, json};
use zonelab::Playground;

use super::families::*;
use super::uppaal_families::*;
use crate::generate::Family;
use crate::harness::{Failure, Outcome, agrees_with_oracle, ensure, seeds, verify};
use crate::model::{Case, Condition, Dialect, Kind, Location, Model};
use crate::print;

/// How many parts the view has called unreached and how many not, of those that the oracle decides.
fn agrees(case: &Case) -> Result<[usize; 2], Failure> {
    let mut text = print::model(&case.model);
    if case.model.dialect == Dialect::Uppaal {
        text = zonelab::uppaal::to_text(&text, None).unwrap().text;
    }
    let answer = Playground::new(&text).answer(json!({ "unreached": { "maxNodes": 500 } })).map(serde_json::to_value);
    let found = answer.unwrap().unwrap()["unreached"]["processes"].take();
    let mut counts = [0, 0];
    if found.is_null() {
        return Ok(counts);
    }
    // The view counts a run that only passes by, and so also one that never keeps its predictions.
    let model = Model { finally: Condition::TRUE, ..case.model.clone() };
    let is_owed = |kind: &Kind| matches!(kind, Kind::Until(_)) || (kind.is_future() && model.dialect.is_tck());
    let predicts = model.clocks.iter().any(is_owed);
    let mut compare = |model: Model, process, location, list: &Value, part: Value| {
        let is_grey = list.as_array().unwrap().contains(&part);
        let outcome = agrees_with_oracle(&Case::reach(model, Condition::At { process, location }), &[])?;
        let is_wrong =
            if is_grey { outcome == Outcome::Reachable } else { outcome == Outcome::Unreachable && !predicts };
        counts[usize::from(!is_grey)] += usize::from(matches!(outcome, Outcome::Reachable | Outcome::Unreachable));
        ensure(!is_wrong, "wrongly drawn", || format!("{part} of process {process} is {outcome:?}: {found}"))
    };
    for (id, process) in model.processes.iter().enumerate() {
        for location in 0..process.locations.len() {
            compare(model.clone(), id, location, &found[id]["locations"], json!(print::location_name(location)))?;
        }
        // An edge is taken if a copy of its target, to which it alone leads, is reached.
        for edge in (0..process.edges.len()).filter(|_| process.selections.is_empty() && model.template.is_none()) {
            let (mut model, copy) = (model.clone(), process.locations.len());
            let target = std::mem::replace(&mut model.processes[id].edges[edge].target, copy);
            model.processes[id].locations.push(Location { initial: false, ..process.locations[target].clone() });
            compare(model, id, copy, &found[id]["edges"], json!(edge))?;
        }
    }
    Ok(counts)
}

fn test(family: Family) {
    let case = |rng: &mut Rng| if rng.bool() { family.ladder(rng) } else { family.meeting(rng) };
    let counts = seeds(16).map(|seed| verify(seed, case(&mut Rng::with_seed(seed)), agrees));
    let [grey, other] = counts.fold([0, 0], |[grey, other], counts| [grey + counts[0], other + counts[1]]);
    println!("{grey} parts unreached, {other} reached");
    assert!(seeds(16).count() < 16 || grey.min(other) >= 10, "too few parts of one kind: {grey} and {other}");
}

#[test]
fn with_every_kind_of_clock() {
    [MIXED, TIMERS, DIAGONALS, INITIAL_AND_FINAL_GUARDS].into_iter().for_each(test);
}

#[test]
fn with_processes_that_move_together() {
    [SYNCHRONISATION, BROADCASTS, URGENT_CHANNELS, PRIORITIES_OF_CHANNELS].into_iter().for_each(test);
}
