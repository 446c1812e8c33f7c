//! `deadlock` and `timelock`: what is left of a state once every way to go on is taken away.

use super::{Cases, Semantics, State, then};

impl Semantics<'_> {
    pub(super) fn assume_deadlock(&self, state: State, truth: bool) -> Cases {
        let mut successors = Vec::new();
        for step in self.steps(&state) {
            successors.extend(then(self.delay(state.clone())?, |later| self.fire(later, &step))?);
        }
        let (live, stuck) = state.split(&successors);
        Ok(if truth { stuck } else { live })
    }

    pub(super) fn assume_timelock(&self, state: State, truth: bool) -> Cases {
        let mut endless = if self.is_urgent(&state) { Vec::new() } else { self.delay(state.clone())? };
        endless.retain(|later| later.timeline.is_unbounded(later.now));
        let (free, bounded) = state.split(&endless);
        let rest = then(bounded, |state| self.assume_deadlock(state, truth))?;
        Ok(if truth { rest } else { [free, rest].concat() })
    }
}
