//! From a path of the zone graph to a concrete run that has been checked.

use std::sync::Arc;

use super::replay::{Refusal, Replay, Snapshot};
use super::stuck::how_stuck;
use super::timing::timing;
use super::value::{Rational, Value};
use crate::graph::{EdgeRef, Ending, Hop, Path, System, TransitionId};
use crate::model::{ClockId, Fault, FaultKind, Stuck, Variables};
use crate::slices::Meter;

#[derive(Clone, Debug)]
pub struct TimedStep {
    /// Since the start.
    pub time: Rational,
    pub edges: Vec<EdgeRef>,
    /// The clocks as the leading guards saw them.
    pub seen: Vec<Value>,
    pub state: Snapshot,
}

#[derive(Clone, Debug)]
pub struct Witness {
    pub initial: Snapshot,
    pub steps: Vec<TimedStep>,
    pub duration: Rational,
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

const PATH_LOST: WitnessError = WitnessError::Internal("its path cannot be followed");

/// The run along a path: to the fault of its last transition if that has one, and else to the target in its last zone.
pub async fn witness(
    system: &Arc<System>,
    transitions: &[TransitionId],
    meter: &mut Meter,
) -> Result<Witness, WitnessError> {
    let (model, mut path) = (system.model(), Path::new(system, None));
    let mut hops = vec![path.follow(transitions[0], meter).await.ok_or(PATH_LOST)?];
    if let Ending::Fault(fault) = &hops[0].ending {
        return Err(WitnessError::FaultAtStart(fault.clone()));
    }
    let start = system.layout.state(&path.end().ok_or(PATH_LOST)?.key);
    let locations = (0..model.processes.len()).map(|process| start.location(process)).collect();
    for &transition in &transitions[1..] {
        hops.push(path.follow(transition, meter).await.ok_or(PATH_LOST)?);
    }
    if hops[hops.len() - 1].ending == Ending::Zone {
        hops.push(path.conclude(meter).await.ok_or(PATH_LOST)?);
    }
    let mut timing = timing(system, &hops, meter).await.ok_or(WitnessError::Internal("no delays fit its path"))?;
    let (last, (duration, last_released)) = hops.pop().zip(timing.hops.pop()).ok_or(PATH_LOST)?;

    let mut replay = Replay::start(model, locations, timing.start)?;
    meter.spend(model.pass_work()).await;
    let (initial, mut steps, mut now) = (replay.state.clone(), Vec::new(), Rational::ZERO);
    for (hop, (time, released)) in hops.into_iter().skip(1).zip(timing.hops) {
        replay.wait(time - std::mem::replace(&mut now, time))?;
        let seen = replay.step(&hop.edges, &released)?;
        steps.push(TimedStep { time, edges: hop.edges, seen, state: replay.state.clone() });
        meter.spend(replay.take_work()).await;
    }
    replay.wait(duration - now)?;
    let end = replay.state.clone();
    let fault = replay_ending(system, replay, &last, &last_released, meter).await?;
    Ok(Witness { initial, steps, duration, end, fault, before_step: !last.edges.is_empty() })
}

/// Checks that the run meets the target, or the fault that the search met. Returns that fault.
async fn replay_ending(
    system: &Arc<System>,
    mut replay: Replay<'_>,
    last: &Hop,
    released: &[(ClockId, Value)],
    meter: &mut Meter,
) -> Result<Option<Fault>, WitnessError> {
    let replayed = if let Ending::Fault(fault @ Fault { kind: FaultKind::EndlessLoop, .. }) = &last.ending {
        // An endless loop is one that passed a limit on its turns. Running it again would only repeat that work.
        return Ok(Some(fault.clone()));
    } else if last.edges.is_empty() {
        let target = &system.problem.target;
        let stuck = match target.mention_of_stuck() {
            Some(_) => how_stuck(system, &replay.state, meter).await.map_err(|_| WitnessError::TooLarge)?,
            None => None,
        };
        replay.finish(target, &|kind| stuck == Some(kind) || stuck == Some(Stuck::Timelock))
    } else {
        replay.step(&last.edges, released).map(drop)
    };
    match replayed {
        Ok(()) if last.ending == Ending::Zone => Ok(None),
        Ok(()) => Err(WitnessError::Internal("it misses the fault that it should meet")),
        Err(Refusal::Fault(fault)) => Ok(Some(*fault)),
        Err(refusal) => Err(refusal.into()),
    }
}
