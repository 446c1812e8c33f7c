//! What `deadlock` and `timelock` mean within one zone.

use crate::model::Stuck;
use crate::zone::Atom;

/// A union of conjunctions, each to be read within the zone.
pub type Union = Vec<Vec<Atom>>;

#[derive(Debug)]
pub struct StuckParts {
    pub deadlocked: Union,
    pub not_deadlocked: Union,
    pub timelocked: Union,
    pub not_timelocked: Union,
}

impl StuckParts {
    /// The whole zone, for each question.
    pub fn whichever_is_asked() -> StuckParts {
        let [deadlocked, not_deadlocked, timelocked, not_timelocked] = std::array::from_fn(|_| vec![Vec::new()]);
        StuckParts { deadlocked, not_deadlocked, timelocked, not_timelocked }
    }

    /// The part in which `stuck` has this truth value.
    pub fn union(&self, stuck: Stuck, truth: bool) -> &[Vec<Atom>] {
        match (stuck, truth) {
            (Stuck::Deadlock, true) => &self.deadlocked,
            (Stuck::Deadlock, false) => &self.not_deadlocked,
            (Stuck::Timelock, true) => &self.timelocked,
            (Stuck::Timelock, false) => &self.not_timelocked,
        }
    }
}
