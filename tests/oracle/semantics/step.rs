//! Delays and discrete steps.

use super::machine::{Machine, position};
use super::{Cases, Fault, Move, Semantics, State, then};
use crate::model::{Action, Comparison, Condition, Dialect, Kind};

impl Semantics<'_> {
    pub fn is_urgent(&self, state: &State) -> bool {
        self.has_urgent_location(state) || self.has_urgent_channel(state)
    }

    pub fn has_urgent_location(&self, state: &State) -> bool {
        (0..state.locations.len()).map(|process| self.location(state, process)).any(|it| it.urgent || it.committed)
    }

    /// The guards on such a channel read no clock, so they hold in all of a state or nowhere.
    fn has_urgent_channel(&self, state: &State) -> bool {
        let is_ready = |&taken: &Move| self.assume_guard(state.clone(), taken, true).is_ok_and(|it| !it.is_empty());
        let urgent = (0..self.model.events.len()).filter(|&event| self.model.events[event].is_urgent);
        urgent.flat_map(|event| self.steps_on(state, event)).any(|step| step.iter().all(is_ready))
    }

    /// Lets any time pass. Invariants are convex, so it is enough that they hold before and after.
    pub fn delay(&self, mut state: State) -> Cases {
        if self.is_urgent(&state) {
            return Ok(vec![state]);
        }
        state.now = state.timeline.new_point(Comparison::AtLeast, state.now);
        for (kind, stamp) in self.model.clocks.iter().zip(&state.stamps) {
            if let (true, Some(due)) = (kind.is_future(), stamp) {
                assert!(state.timeline.require(state.now, Comparison::AtMost, *due));
            }
        }
        self.within_invariants(state)
    }

    pub fn fire(&self, state: State, step: &[Move]) -> Cases {
        self.fire_where(state, step, None)
    }

    /// Takes the step only where a condition, read like one more leading guard, has this truth value.
    pub fn fire_where(&self, state: State, step: &[Move], only: Option<(&Condition, bool)>) -> Cases {
        let edges = || step.iter().map(|&taken| self.edge(taken));
        let clocks_of = |kind: fn(usize) -> Kind| {
            let ticks = move |clock: usize| edges().any(|edge| edge.event.map(kind) == Some(self.model.clocks[clock]));
            (0..self.kept.len()).filter(move |&clock| self.kept[clock] && ticks(clock))
        };
        let mut states = self.unblocked(state, step)?;
        for clock in clocks_of(Kind::Until) {
            states = self.all_assume(states, &Condition::bound(clock, Comparison::Equal, 0))?;
            states = states.into_iter().flat_map(|state| self.free(state, clock)).collect();
        }
        if let Some((condition, truth)) = only {
            states = then(states, |state| self.assume(state, condition, truth))?;
        }
        then(then(states, |state| self.execute(state, step))?, |mut state| {
            clocks_of(Kind::Since).for_each(|clock| state.stamps[clock] = Some(state.now));
            self.within_invariants(state)
        })
    }

    /// The parts of a state in which no step of a higher priority is possible. What a claim predicts has no say.
    pub fn unblocked(&self, state: State, step: &[Move]) -> Cases {
        let higher = self.steps_above(&state, step);
        if !higher.is_empty() {
            // Guards are tested before priorities are compared, so a fault in one counts where the step is blocked too.
            step.iter().try_fold(vec![state.clone()], |states, &it| self.all_assume(states, &self.edge(it).guard))?;
        }
        higher.iter().try_fold(vec![state], |pieces, higher| {
            then(pieces, |piece| {
                let reached = then(self.execute(piece.clone(), higher)?, |it| self.within_invariants(it))?;
                Ok(piece.split(&reached).1)
            })
        })
    }

    /// Tests the guards, runs the programs and moves the processes, whatever the priorities and the invariants.
    pub fn execute(&self, state: State, step: &[Move]) -> Cases {
        let edges = || step.iter().map(|&taken| self.edge(taken));
        let guards_first = !matches!(self.model.dialect, Dialect::Prototype | Dialect::LiveRgta);
        let earlier_integers = (!guards_first).then(|| state.integers.clone());
        let earlier_integers = earlier_integers.as_deref();
        let left_out = self.left_out(&state, step);

        let mut states = vec![state];
        for edge in edges().filter(|_| guards_first) {
            states = self.all_assume(states, &edge.guard)?;
        }
        for receiving in left_out {
            states = then(states, |state| self.assume_guard(state, receiving, false))?;
        }
        for edge in edges() {
            if !guards_first {
                states = then(states, |state| self.test(state, &edge.guard, earlier_integers))?;
            }
            states = self.run_all(states, &edge.program, earlier_integers)?;
        }
        for state in &mut states {
            step.iter().for_each(|&taken| state.locations[taken.process] = self.edge(taken).target);
        }
        Ok(states)
    }

    pub fn carries(&self, step: &[Move], event: usize) -> bool {
        step.iter().any(|&taken| self.edge(taken).event == Some(event))
    }

    /// Whether the step gives this future clock a new value.
    pub fn releases(&self, step: &[Move], clock: usize) -> bool {
        if let Kind::Until(event) = self.model.clocks[clock] {
            return self.carries(step, event);
        }
        step.iter().flat_map(|&taken| &self.edge(taken).program).any(|action| match action {
            Action::Change(it) => it.first == clock,
            Action::Start(timer, _) | Action::Timeout(timer) | Action::Stop(timer) => *timer == clock,
            _ => false,
        })
    }

    /// In the dialects with programs, tests read the integers as they were before the step.
    fn test(&self, mut state: State, condition: &Condition, earlier_integers: Option<&[i64]>) -> Cases {
        let Some(earlier) = earlier_integers else { return self.assume(state, condition, true) };
        let integers = std::mem::replace(&mut state.integers, earlier.to_vec());
        let passed = self.assume(state, condition, true)?;
        Ok(passed.into_iter().map(|state| State { integers: integers.clone(), ..state }).collect())
    }

    fn run_all(&self, states: Vec<State>, actions: &[Action], earlier_integers: Option<&[i64]>) -> Cases {
        actions.iter().try_fold(states, |states, action| then(states, |it| self.run(it, action, earlier_integers)))
    }

    fn run(&self, mut state: State, action: &Action, earlier_integers: Option<&[i64]>) -> Cases {
        match action {
            Action::Test(condition) => return self.test(state, condition, earlier_integers),
            Action::Change(clock) => {
                let clock = self.resolve(clock, &state)?;
                if self.model.clocks[clock].is_future() {
                    return Ok(self.free(state, clock));
                }
                state.stamps[clock] = Some(state.now);
            }
            Action::Set { clock, source, offset } => {
                let stamp = match source {
                    Some(source) => state.stamps[self.resolve(source, &state)?],
                    None => Some(state.now),
                };
                let (clock, offset) = (self.resolve(clock, &state)?, self.ticks(offset, &state)?);
                state.stamps[clock] = stamp.map(|stamp| stamp.plus(-offset));
            }
            Action::Start(timer, length) => {
                // The prototype's `t=-3` restarts a running timer.
                if self.model.dialect == Dialect::Zl && state.stamps[*timer].is_some() {
                    return Ok(Vec::new());
                }
                let due = state.now.plus(self.ticks(length, &state)?);
                self.restamp(&mut state, *timer, Some(due));
            }
            Action::Timeout(timer) => {
                let due = self.assume(state, &Condition::bound(*timer, Comparison::Equal, 0), true)?;
                return then(due, |state| self.run(state, &Action::Stop(*timer), None));
            }
            Action::Stop(timer) => self.restamp(&mut state, *timer, None),
            Action::Assign(variable, term) => {
                let assigned = self.value(term, &state.integers)?;
                if !(0..=self.model.integers[*variable].max).contains(&assigned) {
                    return Err(Fault);
                }
                state.integers[*variable] = assigned;
            }
            Action::AssignCell(index, term) => {
                let cell = position(self.value(index, &state.integers)?, self.model.cells)?;
                return self.run(state, &Action::Assign(cell, term.clone()), earlier_integers);
            }
            Action::Evaluate(term) => {
                let (integers, settings) = Machine::new(self.model, &state.integers).effects_of(term)?;
                state.integers = integers;
                for (clock, value) in settings {
                    state.stamps[clock] = Some(state.now.plus(-i128::from(value) * self.unit));
                }
            }
            Action::While { turns, .. } | Action::For { turns, .. } => {
                return self.run_all(vec![state], turns, earlier_integers);
            }
            Action::If(condition, then, otherwise) => {
                let holds = !self.assume(state.clone(), condition, true)?.is_empty();
                return self.run_all(vec![state], if holds { then } else { otherwise }, earlier_integers);
            }
        }
        Ok(vec![state])
    }
}
