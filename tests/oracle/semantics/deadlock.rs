//! `deadlock` and `timelock`: what is left of a state once every way to go on is taken away.

use super::{Cases, Semantics, State, then};

impl Semantics<'_> {
    pub(super) fn assume_deadlock(&self, state: State, truth: bool) -> Cases {
        let (mut stuck, mut live) = (vec![state.timeline.clone()], Vec::new());
        for step in self.steps(&state) {
            for successor in then(self.delay(state.clone())?, |later| self.fire(later, &step))? {
                for piece in std::mem::take(&mut stuck) {
                    let (inside, outside) = piece.split_by(&successor.timeline);
                    live.extend(inside);
                    stuck.extend(outside);
                }
            }
        }
        let pieces = if truth { stuck } else { live };
        Ok(pieces.into_iter().map(|timeline| State { timeline, ..state.clone() }).collect())
    }

    pub(super) fn assume_timelock(&self, state: State, truth: bool) -> Cases {
        let endless = |later: &State| later.timeline.is_unbounded(later.now);
        if !self.is_urgent(&state) && self.delay(state.clone())?.iter().any(endless) {
            return Ok(if truth { Vec::new() } else { vec![state] });
        }
        self.assume_deadlock(state, truth)
    }
}
