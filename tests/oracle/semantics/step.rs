//! Delays and discrete steps.

use super::condition::position;
use super::{Cases, Fault, Semantics, State, then};
use crate::model::{Action, Comparison, Condition, Dialect, Edge, Kind, Location};

/// One process's part in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub process: usize,
    pub edge: usize,
}

impl Semantics<'_> {
    pub fn edge(&self, taken: Move) -> &Edge {
        &self.model.processes[taken.process].edges[taken.edge]
    }

    fn location(&self, state: &State, process: usize) -> &Location {
        &self.model.processes[process].locations[state.locations[process]]
    }

    pub fn is_urgent(&self, state: &State) -> bool {
        (0..state.locations.len()).map(|process| self.location(state, process)).any(|it| it.urgent || it.committed)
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

    /// The sets of edges that may be taken together from these locations, each in the order of its programs.
    pub fn steps(&self, state: &State) -> Vec<Vec<Move>> {
        let mut steps = if self.model.dialect == Dialect::Zl { self.zl_steps(state) } else { self.sync_steps(state) };
        let committed = |process| self.location(state, process).committed;
        let some_committed = (0..state.locations.len()).any(committed);
        steps.retain(|step| step.iter().any(|taken| !some_committed || committed(taken.process)));
        steps
    }

    fn offers(&self, state: &State, process: usize, wanted: impl Fn(&Edge) -> bool) -> Vec<Move> {
        let edges = self.model.processes[process].edges.iter().enumerate();
        let offered = edges.filter(|(_, edge)| edge.source == state.locations[process] && wanted(edge));
        offered.map(|(edge, _)| Move { process, edge }).collect()
    }

    fn sync_steps(&self, state: &State) -> Vec<Vec<Move>> {
        let mut steps = Vec::new();
        for sync in &self.model.syncs {
            steps.extend(combinations(sync.iter().filter_map(|part| {
                let offers = self.offers(state, part.process, |edge| edge.event == Some(part.event));
                (!part.weak || !offers.is_empty()).then_some(offers)
            })));
        }
        for process in 0..state.locations.len() {
            let parts = || self.model.syncs.iter().flatten();
            let alone = |edge: &Edge| !parts().any(|part| part.process == process && Some(part.event) == edge.event);
            steps.extend(combinations([self.offers(state, process, alone)]));
        }
        steps
    }

    fn zl_steps(&self, state: &State) -> Vec<Vec<Move>> {
        let processes = || 0..state.locations.len();
        let anyone = |wanted: &dyn Fn(&Edge) -> bool| -> Vec<Move> {
            processes().flat_map(|process| self.offers(state, process, wanted)).collect()
        };
        let mut steps = combinations([anyone(&|edge| edge.event.is_none())]);
        for event in 0..self.model.events {
            if self.model.channel == Some(event) {
                let ends = [true, false].map(|sends| anyone(&|edge| edge.event == Some(event) && edge.sends == sends));
                steps.extend(combinations(ends).into_iter().filter(|pair| pair[0].process != pair[1].process));
            } else {
                let parties = processes().filter(|&process| self.model.processes[process].has_edge_on(event));
                let offers = parties.map(|process| self.offers(state, process, |edge| edge.event == Some(event)));
                steps.extend(combinations(offers));
            }
        }
        steps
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
        let guards_first = matches!(self.model.dialect, Dialect::TChecker | Dialect::Zl);
        let earlier_integers = (!guards_first).then(|| state.integers.clone());
        let earlier_integers = earlier_integers.as_deref();

        let mut states = vec![state];
        for clock in clocks_of(Kind::Until) {
            states = self.all_assume(states, &Condition::bound(clock, Comparison::Equal, 0))?;
            states = states.into_iter().flat_map(|state| self.free(state, clock)).collect();
        }
        if let Some((condition, truth)) = only {
            states = then(states, |state| self.assume(state, condition, truth))?;
        }
        for edge in edges().filter(|_| guards_first) {
            states = self.all_assume(states, &edge.guard)?;
        }
        for edge in edges() {
            if !guards_first {
                states = then(states, |state| self.test(state, &edge.guard, earlier_integers))?;
            }
            for action in &edge.program {
                states = then(states, |state| self.run(state, action, earlier_integers))?;
            }
        }
        then(states, |mut state| {
            clocks_of(Kind::Since).for_each(|clock| state.stamps[clock] = Some(state.now));
            step.iter().for_each(|&taken| state.locations[taken.process] = self.edge(taken).target);
            self.within_invariants(state)
        })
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
            Action::While { turns, .. } => {
                let turn = |states, action| then(states, |state| self.run(state, action, earlier_integers));
                return turns.iter().try_fold(vec![state], turn);
            }
            Action::If(condition, action) => {
                if !self.assume(state.clone(), condition, true)?.is_empty() {
                    return self.run(state, action, earlier_integers);
                }
            }
        }
        Ok(vec![state])
    }
}

/// Every way to pick one move from each list.
fn combinations(lists: impl IntoIterator<Item = Vec<Move>>) -> Vec<Vec<Move>> {
    lists.into_iter().fold(vec![Vec::new()], |steps, list| {
        steps.iter().flat_map(|step| list.iter().map(move |&next| [&step[..], &[next]].concat())).collect()
    })
}
