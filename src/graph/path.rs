//! Takes a path of the zone graph again, to get back the edges, operations and zones that a search forgot.

use std::sync::Arc;

use super::compile::{EdgeRef, Operation, System};
use super::state::SymbolicState;
use super::step::FinalGuard;
use super::target::{Finding, TargetTest};
use super::zone_graph::{StepResult, TransitionId, ZoneGraph};
use crate::model::{Fault, LocationId, Variables};
use crate::slices::Meter;

/// How a hop ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Zone,
    /// The zone became empty at the last operation. If there is none, the integers ruled the move out.
    Empty,
    Fault(Fault),
}

/// The start of a path, one of its transitions, or the test of the target at its end.
#[derive(Clone, Debug)]
pub struct Hop {
    pub edges: Vec<EdgeRef>,
    /// Without disjunctions, and with the operations on clocks that matrices leave out.
    pub ops: Vec<Operation>,
    pub ending: Ending,
}

/// A transition, with the state that a search took it from.
pub type Leg = (SymbolicState<i64>, TransitionId);

/// A path with a cycle. Each leg ends in a state that is equivalent to the one in which the next begins.
#[derive(Debug)]
pub struct Lasso {
    /// From before the initial states to the cycle.
    pub stem: Vec<TransitionId>,
    pub lap: Vec<Leg>,
    /// For a pump, from the cycle to the target.
    pub exit: Vec<Leg>,
}

#[derive(Debug)]
pub struct Path {
    graph: ZoneGraph<i64>,
    /// Where the path ends so far. `None` is before the initial states.
    end: Option<SymbolicState<i64>>,
}

impl Path {
    /// A path that begins at this state, or with `None`, before the initial states.
    pub fn new(system: &Arc<System>, start: Option<SymbolicState<i64>>) -> Path {
        Path { graph: ZoneGraph::new(system), end: start }
    }

    pub fn end(&self) -> Option<&SymbolicState<i64>> {
        self.end.as_ref()
    }

    /// Where the processes are at the end.
    pub fn locations(&self) -> Option<Vec<LocationId>> {
        let (layout, key) = (&self.graph.system().layout, &self.end.as_ref()?.key);
        Some((0..layout.locations.len()).map(|process| layout.state(key).location(process)).collect())
    }

    /// Takes a transition, and goes on from there if it ends in a zone. `None` if there is no such transition.
    pub async fn follow(&mut self, transition: TransitionId, meter: &mut Meter) -> Option<Hop> {
        let graph = &mut self.graph;
        match &self.end {
            Some(state) => graph.successors(state.as_ref()),
            None => graph.initial(),
        }
        meter.count(400 + 2 * graph.source().zone.operation_work() + 8 * graph.system().processes.len() as u64);
        for _ in 0..transition.step {
            graph.skip_step().then_some(())?;
            meter.spend(16).await;
        }
        loop {
            let result = graph.next(meter).ok()??;
            meter.spend(0).await;
            let ending = match result {
                StepResult::Unfinished => continue,
                _ if graph.transition().step != transition.step => return None,
                _ if graph.transition().branch != transition.branch => continue,
                StepResult::Disabled(_) => {
                    return Some(Hop { edges: graph.edges().to_vec(), ops: Vec::new(), ending: Ending::Empty });
                }
                StepResult::Empty => Ending::Empty,
                StepResult::Fault => Ending::Fault(graph.fault().clone()),
                StepResult::Reached => {
                    self.end = Some(graph.reached());
                    Ending::Zone
                }
            };
            return Some(Hop { edges: graph.edges().to_vec(), ops: graph.taken().collect(), ending });
        }
    }

    /// Like [`Path::follow`], from the leg's own state.
    pub async fn follow_leg(&mut self, (state, transition): &Leg, meter: &mut Meter) -> Option<Hop> {
        self.end = Some(state.clone());
        self.follow(*transition, meter).await
    }

    /// The constraints under which the target and the final guard hold at the end, or meet a fault.
    pub async fn conclude(&mut self, meter: &mut Meter) -> Option<Hop> {
        let (mut test, end) = (TargetTest::new(self.graph.system()), self.end.as_ref()?);
        let ending = match test.test(&end.key, &end.zone, FinalGuard::Tested, meter).await.ok()? {
            Finding::Nothing => return None,
            Finding::Target => Ending::Zone,
            Finding::Fault(fault) => Ending::Fault(*fault),
        };
        Some(Hop { edges: Vec::new(), ops: test.taken(), ending })
    }
}
