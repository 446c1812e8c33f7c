//! Steps and delays on sets of zones, so that predictions stay symbolic.
//!
//! Each zone has one more history clock after those of the system: a stopwatch that the model never touches.

use std::rc::Rc;
use std::sync::Arc;

use super::deadline::{Deadline, deadline};
use super::replay::Snapshot;
use super::stuck::pin;
use crate::graph::{
    self, EdgeRef, Exceeded, FinalGuard, Op, Operation, StateRef, StepResult, SymbolicState, System, ZoneGraph,
};
use crate::model::{Fault, Span};
use crate::slices::Meter;
use crate::zone::{Atom, Dbm, Slot, Weight};

/// What one simulator may spend, in cells of matrices, and what a step costs besides.
const BUDGET: usize = 150_000_000;
const OVERHEAD: usize = 200;
/// The zones that one step may give, in cells.
const MAX_CELLS: usize = 4 << 20;

/// The simulation has grown too long, too wide or too fine to go on.
#[derive(Clone, Copy, Debug)]
pub struct LimitReached;

impl From<Exceeded> for LimitReached {
    fn from(_: Exceeded) -> LimitReached {
        LimitReached
    }
}

/// Some of the states in which a run may be.
#[derive(Clone, Debug)]
pub struct Position {
    pub key: Vec<u64>,
    pub zone: Dbm<i64>,
    /// The last step that someone marked on the way here.
    pub past: Option<Rc<Milestone>>,
}

#[derive(Debug)]
pub struct Milestone {
    pub edges: Vec<EdgeRef>,
    /// Just after the step. Its own past is the milestone before.
    pub position: Position,
}

impl Position {
    fn state(&self) -> StateRef<'_, i64> {
        StateRef::new(&self.key, &self.zone)
    }

    /// Remembers that these edges led here.
    pub fn marked(self, edges: &[EdgeRef]) -> Position {
        Position { past: Some(Rc::new(Milestone { edges: edges.to_vec(), position: self.clone() })), ..self }
    }
}

/// Why a step cannot be taken.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// The integers rule it out, at this text.
    Integers(Span),
    /// These operations, the last of which fails, leave nothing of this zone.
    Clocks(Vec<Operation>, Dbm<i64>),
    Fault(Fault),
}

/// Where a step leads. If that is nowhere, or some way through it meets a fault, there is an obstacle.
#[derive(Debug, Default)]
pub struct Arrivals {
    pub reached: Vec<Position>,
    pub obstacle: Option<Obstacle>,
}

#[derive(Debug)]
pub struct Simulator<'a> {
    pub system: &'a Arc<System>,
    universe: Dbm<i64>,
    graph: ZoneGraph<i64>,
    budget: usize,
}

impl<'a> Simulator<'a> {
    /// Time is counted in units `scale` times smaller than the model's.
    pub fn new(system: &'a Arc<System>, scale: i64) -> Self {
        let universe = Dbm::universe(&[&system.future[..system.dim], &[false]].concat(), system.may_be_undefined());
        let graph = ZoneGraph::with_explicit_delays(system, universe.clone(), scale);
        Simulator { system, universe, graph, budget: BUDGET }
    }

    pub fn stopwatch(&self) -> Slot {
        self.system.dim as Slot
    }

    /// The cost of this many passes over a matrix.
    fn cost_of(&self, passes: usize) -> usize {
        passes.saturating_mul(self.universe.cells().len()).saturating_add(OVERHEAD).min(BUDGET + 1)
    }

    fn spend(&mut self, cost: usize) -> Result<(), LimitReached> {
        self.budget = self.budget.checked_sub(cost).ok_or(LimitReached)?;
        Ok(())
    }

    /// At time 0, in the combination of initial locations with this number.
    pub fn start(&mut self, combination: usize) -> Result<Arrivals, LimitReached> {
        let mut zone = self.universe.clone();
        zone.reset(self.stopwatch());
        self.graph.initial_within(&zone, combination..combination + 1);
        self.arrivals(&None)
    }

    /// In one concrete state, whose values are whole in units of `1 / scale`. The stopwatch shows 0.
    pub fn place(&mut self, state: &Snapshot, scale: i64) -> Result<Position, LimitReached> {
        let (system, mut zone) = (self.system, self.universe.clone());
        self.spend(self.cost_of(2 * system.dim))?;
        zone.reset(self.stopwatch());
        for slot in 1..system.dim as Slot {
            pin(system, &mut zone, slot, state.clocks[system.clock(slot)], scale)?;
        }
        Ok(Position { key: system.layout.pack(&state.locations, &state.ints), zone, past: None })
    }

    pub fn moves(&mut self, key: &[u64]) -> Result<Vec<Vec<EdgeRef>>, LimitReached> {
        graph::moves(self.system, key).map(|edges| self.spend(OVERHEAD * edges.len()).map(|()| edges)).collect()
    }

    /// Takes a move at once.
    pub fn fire(&mut self, from: &Position, edges: &[EdgeRef]) -> Result<Arrivals, LimitReached> {
        self.graph.successors_by(from.state(), edges);
        self.arrivals(&from.past)
    }

    /// A move of a higher priority than this one that can be taken at once, if there is one.
    pub fn blocker(&mut self, from: &Position, edges: &[EdgeRef]) -> Result<Option<Vec<EdgeRef>>, LimitReached> {
        let Some(priority) = self.system.priority(edges) else { return Ok(None) };
        for rival in self.moves(&from.key)? {
            if self.system.priority(&rival) > Some(priority) && !self.fire(from, &rival)?.reached.is_empty() {
                return Ok(Some(rival));
            }
        }
        Ok(None)
    }

    /// Lets any time pass that may.
    pub fn wait(&mut self, from: &Position) -> Result<Vec<Position>, LimitReached> {
        self.graph.delay(from.state());
        Ok(self.arrivals(&from.past)?.reached)
    }

    /// The part that meets the system's target.
    pub fn finish(&mut self, from: &Position, final_guard: FinalGuard) -> Result<Arrivals, LimitReached> {
        self.graph.target_parts(from.state(), final_guard);
        self.arrivals(&from.past)
    }

    /// The part in which the stopwatch shows at most this, or exactly this.
    pub fn at(&self, from: &Position, time: i64, exactly: bool) -> Option<Position> {
        let mut position = from.clone();
        position.zone.constrain(Atom::upper(self.stopwatch(), Weight::at_most(time))).ok()?;
        position
            .zone
            .constrain(Atom::lower(self.stopwatch(), Weight::at_most(if exactly { -time } else { 0 })))
            .ok()?;
        Some(position)
    }

    /// What stops the stopwatch first, if anything does.
    pub fn deadline(&mut self, position: &Position) -> Option<Deadline> {
        let stopwatch = self.stopwatch();
        deadline(&mut self.graph, &position.key, &position.zone, stopwatch).map(|(deadline, _)| deadline)
    }

    /// Follows each branch of the one step that the graph has begun.
    fn arrivals(&mut self, past: &Option<Rc<Milestone>>) -> Result<Arrivals, LimitReached> {
        let (mut arrivals, mut furthest, mut statements) = (Arrivals::default(), Vec::new(), 0);
        while let Some(result) = self.graph.next(&mut Meter::default())? {
            statements = self.graph.statements_run() as usize;
            let is_quadratic = |operation: &Operation| !matches!(operation.op, Op::Reset(_) | Op::Release(_));
            let cost_so_far = |graph: &ZoneGraph<i64>| self.cost_of(2 + graph.taken().filter(is_quadratic).count());
            match result {
                StepResult::Disabled(_) => {}
                StepResult::Unfinished if cost_so_far(&self.graph) <= self.budget => continue,
                StepResult::Unfinished | StepResult::Reached | StepResult::Empty | StepResult::Fault => {
                    self.spend(cost_so_far(&self.graph))?;
                }
            }
            match result {
                StepResult::Disabled(span) => arrivals.obstacle = Some(Obstacle::Integers(span)),
                StepResult::Reached if arrivals.reached.len() * self.universe.cells().len() > MAX_CELLS => {
                    return Err(LimitReached);
                }
                StepResult::Reached => {
                    let SymbolicState { key, zone } = self.graph.reached();
                    arrivals.reached.push(Position { key, zone, past: past.clone() });
                }
                StepResult::Empty if self.graph.taken().count() > furthest.len() => {
                    furthest = self.graph.taken().collect();
                }
                StepResult::Empty | StepResult::Unfinished => {}
                StepResult::Fault => arrivals.obstacle = Some(Obstacle::Fault(self.graph.fault().clone())),
            }
        }
        self.spend(OVERHEAD + 16 * statements)?;
        if arrivals.reached.is_empty() && arrivals.obstacle.is_none() {
            arrivals.obstacle = Some(Obstacle::Clocks(furthest, self.graph.source().zone.clone()));
        }
        Ok(arrivals)
    }

    /// Adds a position to a set unless the set includes it. Returns whether it did.
    pub fn add(&mut self, set: &mut Vec<Position>, new: Position) -> Result<bool, LimitReached> {
        let alike = set.iter().filter(|old| old.key == new.key);
        self.spend(4 * set.len() + self.cost_of(alike.clone().count() / 2))?;
        if alike.clone().any(|old| old.zone.includes(&new.zone)) {
            return Ok(false);
        }
        if set.len() * new.zone.cells().len() > MAX_CELLS.max(4 * new.zone.cells().len()) {
            return Err(LimitReached);
        }
        set.push(new);
        Ok(true)
    }
}
