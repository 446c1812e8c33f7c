//! The steps that the observer of a claim about endless runs takes alone, in words.

use crate::graph::EdgeRef;
use crate::spec::{CycleKind, Problem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ObserverStep {
    Tick,
    /// From here on, what the check waits for must not come.
    Trigger,
    Deadline,
    /// The loop that lets a delay go on in another alternative of the observer's invariant.
    Recheck,
    /// From here on, all steps must fit in a bounded time.
    LastUnit,
}

impl ObserverStep {
    /// `None` if the model takes part in this move, or if the problem asks for no cycle.
    pub fn of(problem: &Problem, edges: &[EdgeRef]) -> Option<ObserverStep> {
        let (acceptance, model) = (problem.cycle.as_ref()?, &problem.model);
        let [only] = edges else { return None };
        (model.observer() == Some(only.process as usize)).then_some(())?;
        let (edge, decisive) = (only.get(model), &problem.decisive);
        edge.port.is_none().then(|| {
            if acceptance.tick.is_some_and(|tick| tick.edge == only.edge as usize) {
                ObserverStep::Tick
            } else if edge.source == edge.target {
                ObserverStep::Recheck
            } else if acceptance.kind == CycleKind::Zeno {
                ObserverStep::LastUnit
            } else if decisive[edge.target] && !decisive[edge.source] {
                ObserverStep::Trigger
            } else {
                ObserverStep::Deadline
            }
        })
    }

    /// What its arrow says.
    pub fn label(self) -> &'static str {
        match self {
            ObserverStep::Tick => "tick",
            ObserverStep::Trigger | ObserverStep::LastUnit => "guess",
            ObserverStep::Deadline => "too late",
            ObserverStep::Recheck => "look again",
        }
    }

    /// What the observer does in it, to follow "the observer".
    pub fn meaning(self) -> &'static str {
        match self {
            ObserverStep::Tick => "notes that some time has passed",
            ObserverStep::Trigger => "picks this moment as the one from which the check may go wrong",
            ObserverStep::Deadline => "notes that the deadline has passed",
            ObserverStep::Recheck => "tests its invariant again, so that time can go on",
            ObserverStep::LastUnit => "guesses that all further steps fit in one time unit",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::tests::system;

    fn labels(claim: &str) -> Vec<&'static str> {
        let system = system(&format!("clock x process P {{ initial location a }} check {claim}"));
        let edges = 0..system.model().processes[1].edges.len() as u32;
        let step = |edge| ObserverStep::of(&system.problem, &[EdgeRef { process: 1, edge }]);
        edges.filter_map(step).map(ObserverStep::label).collect()
    }

    #[test]
    fn only_the_step_past_a_deadline_is_called_too_late() {
        assert_eq!(labels("eventually x == 3"), ["tick", "look again"]);
        assert_eq!(labels("P.a leads to x == 3 within 2"), ["guess", "too late", "tick", "look again"]);
    }
}
