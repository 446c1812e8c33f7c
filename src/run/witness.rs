//! From a path of the zone graph to a concrete run that has been checked.

use super::replay::{Refusal, Replay, Snapshot};
use super::stuck::how_stuck;
use super::timing::timing;
use super::{Rational, Value};
use crate::model::{Fault, FaultKind, Stuck, Variables};
use crate::search::{EdgeRef, Ending, Origin, Path, System};

#[derive(Clone, Debug)]
pub struct TimedStep {
    pub delay: Rational,
    pub edges: Vec<EdgeRef>,
    /// The clocks as the leading guards saw them.
    pub seen: Vec<Value>,
    pub state: Snapshot,
}

#[derive(Clone, Debug)]
pub struct Witness {
    pub initial: Snapshot,
    pub steps: Vec<TimedStep>,
    pub final_delay: Rational,
    pub end: Snapshot,
    /// The fault that the next step or the target meets at the end, if the run leads to one.
    pub fault: Option<Fault>,
    /// The run ends just before a step, rather than with the test of the target.
    pub before_step: bool,
}

#[derive(Debug)]
pub enum WitnessError {
    /// The initial state meets a fault, so no run leads to it.
    FaultAtStart(Fault),
    /// Its values do not fit the arithmetic that checks them.
    TooLarge,
    /// The search and the concrete semantics disagree, in this way.
    Internal(&'static str),
}

impl From<Refusal> for WitnessError {
    fn from(refusal: Refusal) -> WitnessError {
        WitnessError::Internal(match refusal {
            Refusal::Invalid(complaint) => complaint,
            Refusal::Fault(_) => "it meets a fault",
        })
    }
}

/// The run along the origins: to the fault of the last one if it has one, and else to the target in its zone.
pub fn witness(system: &System, origins: &[Origin]) -> Result<Witness, WitnessError> {
    const LOST: WitnessError = WitnessError::Internal("its path cannot be followed");
    let (model, mut path) = (system.model(), Path::new(system));
    let mut hops = vec![path.follow(origins[0]).ok_or(LOST)?];
    if let Ending::Fault(fault) = &hops[0].ending {
        return Err(WitnessError::FaultAtStart(fault.clone()));
    }
    let locations =
        (0..model.processes.len()).map(|process| system.layout.state(path.key()).location(process)).collect();
    for &origin in &origins[1..] {
        hops.push(path.follow(origin).ok_or(LOST)?);
    }
    if hops[hops.len() - 1].ending == Ending::Zone {
        hops.push(path.conclude().ok_or(LOST)?);
    }
    let mut timing = timing(system, &hops).ok_or(WitnessError::Internal("no delays fit its path"))?;
    let (last, (final_delay, last_released)) = hops.pop().zip(timing.hops.pop()).ok_or(LOST)?;

    let mut replay = Replay::start(model, locations, timing.start)?;
    let (initial, mut steps) = (replay.state.clone(), Vec::new());
    for (hop, (delay, released)) in hops.into_iter().skip(1).zip(timing.hops) {
        replay.wait(delay)?;
        let seen = replay.step(&hop.edges, &released)?;
        steps.push(TimedStep { delay, edges: hop.edges, seen, state: replay.state.clone() });
    }
    replay.wait(final_delay)?;
    let end = replay.state.clone();
    let conclusion = if let Ending::Fault(fault @ Fault { kind: FaultKind::EndlessLoop, .. }) = &last.ending {
        // That is a limit on effort, which evaluating the loop again would only spend again.
        Err(Refusal::Fault(Box::new(fault.clone())))
    } else if last.edges.is_empty() {
        let target = &system.problem.target;
        let stuck = target
            .mention_of_stuck()
            .map_or(Ok(None), |_| how_stuck(system, &end))
            .map_err(|()| WitnessError::TooLarge)?;
        replay.finish(target, &|kind| stuck == Some(kind) || stuck == Some(Stuck::Timelock))
    } else {
        replay.step(&last.edges, &last_released).map(drop)
    };
    let fault = match (conclusion, last.ending) {
        (Ok(()), Ending::Zone) => None,
        (Err(Refusal::Fault(fault)), _) => Some(*fault),
        (Ok(()), _) => return Err(WitnessError::Internal("it misses the fault that it should meet")),
        (Err(refusal), _) => return Err(refusal.into()),
    };
    Ok(Witness { initial, steps, final_delay, end, fault, before_step: !last.edges.is_empty() })
}
