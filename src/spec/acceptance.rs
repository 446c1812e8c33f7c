//! What makes a cycle of the zone graph the one that a query looks for.

use crate::model::{ClockId, Condition};

#[derive(Clone, Debug)]
pub struct Acceptance {
    pub kind: CycleKind,
    /// A condition on locations that holds all along the cycle, and on the way from it to the target.
    pub within: Condition,
    /// Conditions on locations, each of which holds somewhere on the cycle.
    pub recurring: Vec<Condition>,
    /// The model takes a step on the cycle, so waiting for ever is not enough.
    pub needs_step: bool,
    /// The observer takes this edge on the cycle.
    pub tick: Option<Tick>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CycleKind {
    /// Time grows without bound.
    Divergent,
    /// Time need not grow, but no prediction stays open for ever.
    AnyTime,
    /// Time stays bounded, which the observer's invariant ensures.
    Zeno,
    /// It takes time, and the target can be reached after any number of laps.
    Pump,
}

#[derive(Clone, Copy, Debug)]
pub struct Tick {
    /// An index into the edges of the observer.
    pub edge: usize,
    /// The time since the last tick.
    pub clock: ClockId,
    /// Ticks are at least 1 apart. Otherwise some time lies between them, which may add up to little.
    pub is_fixed: bool,
}

impl Acceptance {
    /// Time must grow, and the tick does not prove that it does.
    pub fn has_cheap_tick(&self) -> bool {
        self.kind.takes_time() && !self.tick.is_some_and(|tick| tick.is_fixed)
    }
}

impl CycleKind {
    /// A future clock that is finite on the cycle must be released on it.
    pub fn keeps_predictions(self) -> bool {
        matches!(self, CycleKind::Divergent | CycleKind::AnyTime)
    }

    pub fn takes_time(self) -> bool {
        matches!(self, CycleKind::Divergent | CycleKind::Pump)
    }
}
