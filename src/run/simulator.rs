//! Steps and delays on sets of zones, so that predictions stay symbolic.
//!
//! Each zone has one more history clock after those of the system: a stopwatch that the model never touches.

use std::rc::Rc;

use crate::model::{Fault, Process, Span};
use crate::search::{Branches, EdgeRef, Emitter, Moves, Op, Operation, Outcome, System};
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

/// What one simulator may spend, in cells of matrices, and what a step costs besides.
const BUDGET: usize = 150_000_000;
const OVERHEAD: usize = 200;
/// The zones that one step may give, in cells.
const MAX_CELLS: usize = 4 << 20;

/// The simulation has grown too long, too wide or too fine to go on.
#[derive(Clone, Copy, Debug)]
pub struct TooMuch;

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
pub struct Attempt {
    pub reached: Vec<Position>,
    pub obstacle: Option<Obstacle>,
}

/// What lets no more time pass.
#[derive(Clone, Copy, Debug)]
pub enum Deadline {
    Urgency,
    /// The upper bound of an invariant, or 0 for a future clock.
    Bound(Atom),
}

#[derive(Debug)]
pub struct Simulator<'a> {
    pub system: &'a System,
    /// Time is counted in units this many times smaller than the model's.
    pub scale: i64,
    universe: Dbm<i64>,
    emitter: Emitter,
    branches: Branches<i64>,
    budget: usize,
}

impl<'a> Simulator<'a> {
    pub fn new(system: &'a System, scale: i64) -> Self {
        let universe = Dbm::universe(&[&system.future[..system.dim], &[false]].concat(), system.may_be_undefined());
        let branches = Branches::over(universe.clone());
        Simulator { system, scale, universe, emitter: Emitter::default(), branches, budget: BUDGET }
    }

    pub fn stopwatch(&self) -> Slot {
        self.system.dim as Slot
    }

    /// Counts this many passes over a matrix against the budget.
    fn spend(&mut self, passes: usize) -> Result<(), TooMuch> {
        let cost = passes.saturating_mul(self.universe.cells().len()).saturating_add(OVERHEAD);
        self.budget = self.budget.checked_sub(cost).ok_or(TooMuch)?;
        Ok(())
    }

    /// The number of combinations of initial locations.
    pub fn starts(&self) -> usize {
        self.system.model().processes.iter().map(Process::initial_count).fold(1, usize::saturating_mul)
    }

    /// At time 0, in the combination of initial locations with this number.
    pub fn start(&mut self, combination: usize) -> Result<Attempt, TooMuch> {
        let mut zone = self.universe.clone();
        zone.reset(self.stopwatch());
        let emitted = self.emitter.initial(self.system, combination);
        self.run(emitted, &Position { key: Vec::new(), zone, past: None }, false)
    }

    pub fn moves(&mut self, key: &[u64]) -> Result<Vec<Vec<EdgeRef>>, TooMuch> {
        let (mut moves, mut all) = (Moves::default(), Vec::new());
        moves.start(self.system, key);
        while moves.advance(self.system) {
            self.budget = self.budget.checked_sub(OVERHEAD * moves.current().len()).ok_or(TooMuch)?;
            all.push(moves.current().to_vec());
        }
        Ok(all)
    }

    /// Takes a move at once.
    pub fn fire(&mut self, from: &Position, edges: &[EdgeRef]) -> Result<Attempt, TooMuch> {
        let emitted = self.emitter.step(self.system, &from.key, edges);
        self.run(emitted, from, false)
    }

    /// Lets any time pass that may.
    pub fn wait(&mut self, from: &Position) -> Result<Vec<Position>, TooMuch> {
        let emitted = self.emitter.dwell(self.system, &from.key);
        Ok(self.run(emitted, from, true)?.reached)
    }

    /// The part that meets the system's target, and with `ending` its final guard too.
    pub fn finish(&mut self, from: &Position, ending: bool) -> Result<Attempt, TooMuch> {
        let emitted = self.emitter.target(self.system, &from.key, ending);
        self.run(emitted, from, false)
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
        self.emitter.dwell(self.system, &position.key).ok()?;
        if self.emitter.ops.last().is_none_or(|operation| operation.op != Op::Elapse) {
            return Some(Deadline::Urgency);
        }
        let ceilings = self.emitter.ops.iter().filter_map(|operation| match operation.op.scaled(self.scale) {
            Op::Ceiling(atom) => Some(atom),
            _ => None,
        });
        let bounds = ceilings.chain(self.system.future_slots().map(|slot| Atom::upper(slot, Weight::ZERO)));
        let latest = |atom: &Atom| atom.weight + position.zone.bound(self.stopwatch(), atom.plus);
        bounds.min_by_key(latest).filter(|atom| latest(atom).is_finite()).map(Deadline::Bound)
    }

    fn run(
        &mut self,
        emitted: Result<(), Span>,
        Position { zone, past, .. }: &Position,
        elapse: bool,
    ) -> Result<Attempt, TooMuch> {
        self.budget = self.budget.checked_sub(OVERHEAD + 16 * self.emitter.turns as usize).ok_or(TooMuch)?;
        if let Err(span) = emitted {
            return Ok(Attempt { reached: Vec::new(), obstacle: Some(Obstacle::Integers(span)) });
        }
        // Time passes last, so leaving that out moves no jump.
        let ops = self.emitter.ops.iter().filter(|operation| elapse || operation.op != Op::Elapse);
        let ops: Vec<_> = ops.map(|operation| operation.op.scaled(self.scale).at(operation.span)).collect();
        let (mut attempt, mut furthest) = (Attempt::default(), Vec::new());
        self.branches.restart();
        while let Some(outcome) = self.branches.next(self.system, zone, &ops) {
            let is_quadratic = |&&at: &&u32| !matches!(ops[at as usize].op, Op::Reset(_) | Op::Release(_));
            self.spend(2 + self.branches.trail().iter().filter(is_quadratic).count())?;
            match outcome {
                Outcome::Zone if attempt.reached.len() * zone.cells().len() > MAX_CELLS => return Err(TooMuch),
                Outcome::Zone => attempt.reached.push(Position {
                    key: self.emitter.key.clone(),
                    zone: self.branches.zone().clone(),
                    past: past.clone(),
                }),
                Outcome::Empty if self.branches.trail().len() > furthest.len() => furthest = self.branches.taken(&ops),
                Outcome::Empty => {}
                Outcome::Fault(fault) => attempt.obstacle = Some(Obstacle::Fault(self.emitter.faults[fault].clone())),
                Outcome::Overflow => return Err(TooMuch),
            }
        }
        if attempt.reached.is_empty() && attempt.obstacle.is_none() {
            attempt.obstacle = Some(Obstacle::Clocks(furthest, zone.clone()));
        }
        Ok(attempt)
    }

    /// Adds a position to a set unless the set includes it. Returns whether it did.
    pub fn add(&mut self, set: &mut Vec<Position>, new: Position) -> Result<bool, TooMuch> {
        let alike = set.iter().filter(|old| old.key == new.key);
        self.budget = self.budget.checked_sub(4 * set.len()).ok_or(TooMuch)?;
        self.spend(alike.clone().count() / 2)?;
        if alike.clone().any(|old| old.zone.includes(&new.zone)) {
            return Ok(false);
        }
        if set.len() * new.zone.cells().len() > MAX_CELLS.max(4 * new.zone.cells().len()) {
            return Err(TooMuch);
        }
        set.push(new);
        Ok(true)
    }
}

/// The values that a clock takes, as the bounds on its negation and on itself.
pub type Interval = (Weight, Weight);

/// The finite values of a clock, or of its negation, over some positions: apart, and in ascending order.
pub fn values(system: &System, positions: &[Position], slot: Slot, negated: bool) -> Vec<Interval> {
    let future = usize::from(slot) < system.dim && system.is_future(slot);
    let (plus, minus) = if negated { (ZERO, slot) } else { (slot, ZERO) };
    let mut apart: Vec<Interval> = Vec::new();
    for Position { zone, .. } in positions.iter().filter(|at| !at.zone.implies(Atom::undefined(slot, future))) {
        let (mut lower, mut upper) = (zone.bound(minus, plus), zone.bound(plus, minus));
        // Two intervals join unless a value lies between them, as 1 does between `< 1` and `> 1`.
        let precedes =
            |upper: Weight, lower: Weight| upper.is_finite() && upper.complement() > lower && lower.is_finite();
        let first = apart.iter().take_while(|old| precedes(old.1, lower)).count();
        while let Some(&old) = apart.get(first).filter(|old| !precedes(upper, old.0)) {
            (lower, upper) = (lower.max(old.0), upper.max(old.1));
            apart.remove(first);
        }
        apart.insert(first, (lower, upper));
    }
    apart
}
