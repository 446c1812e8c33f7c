//! `deadlock` and `timelock`: what is left of a state once every way to go on is taken away.

use super::{Cases, Semantics, State, then};

impl Semantics<'_> {
    pub(super) fn assume_deadlock(&self, state: State, truth: bool) -> Cases {
        let mut successors = Vec::new();
        for step in self.steps(&state) {
            successors.extend(then(self.delay(state.clone())?, |later| self.fire(later, &step))?);
        }
        let (live, stuck) = split(state, &successors);
        Ok(if truth { stuck } else { live })
    }

    pub(super) fn assume_timelock(&self, state: State, truth: bool) -> Cases {
        let mut endless = if self.is_urgent(&state) { Vec::new() } else { self.delay(state.clone())? };
        endless.retain(|later| later.timeline.is_unbounded(later.now));
        let (free, bounded) = split(state, &endless);
        let rest = then(bounded, |state| self.assume_deadlock(state, truth))?;
        Ok(if truth { rest } else { [free, rest].concat() })
    }
}

/// The parts of a state that can go on to one of these later states, and the parts that cannot.
fn split(state: State, later: &[State]) -> (Vec<State>, Vec<State>) {
    let (mut can, mut cannot) = (Vec::new(), vec![state.timeline.clone()]);
    for later in later {
        for piece in std::mem::take(&mut cannot) {
            let (inside, outside) = piece.split_by(&later.timeline);
            can.extend(inside);
            cannot.extend(outside);
        }
    }
    let states = |pieces: Vec<_>| pieces.into_iter().map(|timeline| State { timeline, ..state.clone() }).collect();
    (states(can), states(cannot))
}
