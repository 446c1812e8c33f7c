//! From a path of the zone graph to a concrete run that has been checked.

use std::sync::Arc;

use super::replay::{Refusal, Replay, Snapshot};
use super::stuck::{Standstill, standstill};
use super::timing::{Times, Timing, timing};
use super::value::{Rational, Value};
use crate::graph::{EdgeRef, Ending, Hop, Path, System, TransitionId};
use crate::model::{ClockId, Fault, FaultKind, LocationId};
use crate::slices::Meter;

#[derive(Clone, Debug)]
pub struct TimedStep {
    /// Since the start.
    pub time: Rational,
    pub edges: Vec<EdgeRef>,
    /// The clocks as the leading guards saw them.
    pub seen: Vec<Value>,
    /// The value that each release gave, in order.
    pub released: Vec<(ClockId, Value)>,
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
    /// How the run goes on for ever, if it does.
    pub repetition: Option<Repetition>,
    /// Set if the target asks whether the end is stuck, and it is.
    pub standstill: Option<Standstill>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repetition {
    /// The steps from this one on repeat.
    pub from: usize,
    /// `None` if they are several laps, whose delays must go on changing.
    pub period: Option<Rational>,
}

impl Witness {
    /// The time and the state just after this many steps.
    pub fn after(&self, steps: usize) -> (Rational, &Snapshot) {
        let last = steps.checked_sub(1).map(|index| &self.steps[index]);
        last.map_or((Rational::ZERO, &self.initial), |step| (step.time, &step.state))
    }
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

pub const PATH_LOST: WitnessError = WitnessError::Internal("its path cannot be followed");

/// A path with its operations: all of a run but its times.
#[derive(Clone, Debug)]
pub struct Trail {
    /// Where it starts.
    pub(super) locations: Vec<LocationId>,
    pub(super) hops: Vec<Hop>,
}

impl Trail {
    /// To the fault of the last transition if that has one, and else to the target in the last zone.
    pub async fn to_end(
        system: &Arc<System>,
        transitions: &[TransitionId],
        meter: &mut Meter,
    ) -> Result<Trail, WitnessError> {
        let mut path = Path::new(system, None);
        let mut trail = Trail::along(&mut path, transitions, meter).await?;
        if trail.hops[trail.hops.len() - 1].ending == Ending::Zone {
            trail.hops.push(path.conclude(meter).await.ok_or(PATH_LOST)?);
        }
        Ok(trail)
    }

    /// Follows the transitions from before the initial states.
    pub(super) async fn along(
        path: &mut Path,
        transitions: &[TransitionId],
        meter: &mut Meter,
    ) -> Result<Trail, WitnessError> {
        let mut hops = vec![path.follow(transitions[0], meter).await.ok_or(PATH_LOST)?];
        if let Ending::Fault(fault) = &hops[0].ending {
            return Err(WitnessError::FaultAtStart(fault.clone()));
        }
        let locations = path.locations().ok_or(PATH_LOST)?;
        for &transition in &transitions[1..] {
            hops.push(path.follow(transition, meter).await.ok_or(PATH_LOST)?);
        }
        Ok(Trail { locations, hops })
    }

    /// The run along a trail whose last hop meets the target or a fault.
    pub async fn witness(&self, system: &Arc<System>, meter: &mut Meter) -> Result<Witness, WitnessError> {
        let timing = timing(system, &self.hops, Times::Prompt, meter).await;
        let mut timing = timing.ok_or(WitnessError::Internal("no delays fit its path"))?;
        let (last, (duration, last_released)) = self.hops.last().zip(timing.hops.pop()).ok_or(PATH_LOST)?;
        let (witness, mut replay) = self.replay(system, timing, meter).await?;
        replay.wait(duration - witness.duration)?;
        let end = replay.state.clone();
        let standstill = match system.problem.target.mention_of_stuck().filter(|_| last.edges.is_empty()) {
            Some(_) => standstill(system, &end, meter).await.map_err(|_| WitnessError::TooLarge)?,
            None => None,
        };
        let fault = replay_ending(system, replay, last, &last_released, standstill.as_ref())?;
        Ok(Witness { duration, end, fault, standstill, before_step: !last.edges.is_empty(), ..witness })
    }

    /// Takes the hops that have a time. The witness ends with the last of them.
    pub(super) async fn replay<'a>(
        &self,
        system: &'a System,
        timing: Timing,
        meter: &mut Meter,
    ) -> Result<(Witness, Replay<'a>), Refusal> {
        let mut replay = Replay::start(system.model(), self.locations.clone(), timing.start)?;
        meter.spend(system.model().pass_work()).await;
        let (initial, mut steps, mut duration) = (replay.state.clone(), Vec::new(), Rational::ZERO);
        for (hop, (time, released)) in self.hops[1..].iter().zip(timing.hops) {
            replay.wait(time - std::mem::replace(&mut duration, time))?;
            let seen = replay.step(&hop.edges, &released)?;
            steps.push(TimedStep { time, edges: hop.edges.clone(), seen, released, state: replay.state.clone() });
            meter.spend(replay.take_work()).await;
        }
        let end = replay.state.clone();
        let (fault, repetition, standstill) = (None, None, None);
        Ok((Witness { initial, steps, duration, end, fault, before_step: false, repetition, standstill }, replay))
    }
}

/// Checks that the run meets the target, or the fault that the search met. Returns that fault.
fn replay_ending(
    system: &System,
    mut replay: Replay<'_>,
    last: &Hop,
    released: &[(ClockId, Value)],
    standstill: Option<&Standstill>,
) -> Result<Option<Fault>, WitnessError> {
    let replayed =
        if let Ending::Fault(fault @ Fault { kind: FaultKind::EndlessLoop | FaultKind::EndlessCall(_), .. }) =
            &last.ending
        {
            // An endless loop is one that passed a limit on its turns. Running it again would only repeat that work.
            return Ok(Some(fault.clone()));
        } else if last.edges.is_empty() {
            replay.finish(&system.problem.target, &|kind| standstill.is_some_and(|it| it.is(kind)))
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
