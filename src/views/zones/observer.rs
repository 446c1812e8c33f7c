//! The observer that a check adds to the model: its steps, its location and its clocks, in words.

use super::wording::Wording;
use crate::graph::EdgeRef;
use crate::model::{Condition, Presence, Variables};
use crate::spec::{CycleKind, Problem};
use crate::views::observer_step::ObserverStep;
use crate::zone::Slot;

/// The label and the meaning of each kind of step that it takes alone.
pub fn steps(problem: &Problem) -> Vec<(&'static str, &'static str)> {
    let Some(id) = problem.model.observer() else { return Vec::new() };
    let edges = (0..problem.model.processes[id].edges.len() as u32).map(|edge| EdgeRef { process: id as u32, edge });
    let mut steps = Vec::new();
    for step in edges.filter_map(|edge| ObserverStep::of(problem, &[edge])) {
        steps.extend(Some((step.label(), step.meaning())).filter(|step| !steps.contains(step)));
    }
    steps
}

/// Introduces the names in a node that the user did not write.
pub fn note(wording: Wording, key: &[u64]) -> Option<String> {
    let (model, cycle) = (wording.model(), &wording.system.problem.cycle);
    let tick = cycle.as_ref().and_then(|cycle| cycle.tick).map(|tick| tick.clock);
    let introduce = |slot: Slot| {
        let (clock, name) = (wording.clock(slot), wording.name(slot));
        let meaning = match cycle {
            _ if clock.presence != Presence::Observer => return None,
            _ if clock.named_negated => "is the time left until the run ends",
            None if clock.name == "time" => "is the time since the start",
            Some(cycle) if cycle.kind == CycleKind::Zeno => {
                "is the time since the observer's guess, and must stay under 1"
            }
            Some(_) if tick == Some(wording.system.clock(slot)) => "is the time since the observer's last tick",
            _ => "is the time since the deadline began to run",
        };
        Some(format!("`{name}` {meaning}."))
    };
    let place = model.observer().map(|id| {
        let (observer, location) = (&model.processes[id], wording.system.layout.state(key).location(id));
        let location = &observer.locations[location];
        let meaning = match location.name.as_str() {
            // Only the automaton of a check has locations with a text of their own.
            _ if location.span != observer.span => String::new(),
            _ if location.invariant != Condition::TRUE => {
                format!(", and follows only runs that keep `{}` true", wording.printer().condition(&location.invariant))
            }
            "watching" => ", before the moment that the check is about".into(),
            "seen" => ": the event that the check is about has happened".into(),
            "late" => ": the deadline has passed".into(),
            _ => String::new(),
        };
        format!("The check adds an observer, an automaton that only watches. It is in `{}`{meaning}.", location.name)
    });
    let sentences: Vec<_> = place.into_iter().chain((1..wording.system.dim as Slot).filter_map(introduce)).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}
