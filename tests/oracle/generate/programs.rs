//! Random edges.

use super::Feature::*;
use super::{Builder, EVENTS};
use crate::model::{Action, Clock, Comparison, Condition, Dialect, Edge, Kind, Summand, Term};

impl Builder<'_> {
    /// An edge that does nothing and waits for nobody. The last event is never synchronised on.
    pub fn idle_edge(&self, source: usize, target: usize) -> Edge {
        Edge { source, target, event: self.model.dialect.is_tck().then_some(EVENTS), ..Edge::default() }
    }

    /// An edge with a guard and a change of each clock, at these percentages.
    pub fn edge(&mut self, source: usize, target: usize, guards: u8, changes: u8) -> Edge {
        let mut edge = self.idle_edge(source, target);
        let has_event_clocks = self.model.clocks.iter().any(|kind| kind.is_event_clock());
        if self.has_many_channels() {
            // Partners come later, and add more.
            let is_main = self.process == 0 || self.in_template;
            edge.event = self.chance(if is_main { 55 } else { 25 }).then(|| self.pick(&[0, 0, 0, 1, 1, 2]));
            edge.sends = self.process_count == 1 || self.chance(if self.in_template { 50 } else { 70 });
        } else if self.chance(if has_event_clocks { 75 } else { 35 }) {
            edge.event = Some(self.rng.usize(..EVENTS));
            edge.sends = self.rng.bool();
        }
        if self.chance(guards) {
            edge.guard = self.guard();
        }
        self.add_changes(&mut edge, changes);
        if self.uses(Programs, 35) {
            // Without a change before it, a second guard might count as a leading one.
            if !edge.program.is_empty() {
                edge.program.push(Action::Test(self.guard()));
            }
            self.add_changes(&mut edge, changes / 2);
        }
        if changes > 0 && self.uses(Loops, 50) {
            let position = self.rng.usize(..=edge.program.len());
            edge.program.insert(position, self.repetition());
        }
        if changes > 0 && self.uses(Blocks, 50) {
            let position = self.rng.usize(..=edge.program.len());
            edge.program.insert(position, self.block(true));
        }
        if self.uses(Faults, 8) {
            edge = Edge { event: self.idle_edge(source, target).event, ..edge };
            edge.guard = edge.guard.and(self.risky_test());
        }
        edge
    }

    fn repetition(&mut self) -> Action {
        let bound = if self.rng.bool() { self.operand() } else { Term::Constant(self.rng.i64(1..=3)) };
        let (written, instances) = self.with_counter('k', 2, |it| {
            let clock = it.any_clock();
            if it.chance(30) { it.assignment() } else { it.history_change(clock) }
        });
        let goes_on = |turn| Condition::Integers(Term::Constant(turn), Comparison::Less, bound.clone());
        let turns =
            (0..).zip(instances).map(|(turn, action)| Action::If(goes_on(turn), vec![action], Vec::new())).collect();
        Action::While { bound, written: Box::new(written), turns }
    }

    /// `if` or `for`. An outer one may hold others.
    pub fn block(&mut self, is_outer: bool) -> Action {
        let actions = |it: &mut Self| (0..it.rng.u8(1..=2)).map(|_| it.action_in_block(is_outer)).collect::<Vec<_>>();
        if is_outer && self.chance(40) {
            let last = self.rng.i64(1..=2);
            let (written, turns) = self.with_counter('k', last, actions);
            return Action::For { last, written, turns: turns.concat() };
        }
        let depth = self.rng.u8(..2);
        let (test, then) = (self.formula(depth, &mut Self::integer_test), actions(self));
        Action::If(test, then, if self.rng.bool() { actions(self) } else { Vec::new() })
    }

    fn action_in_block(&mut self, may_nest: bool) -> Action {
        let clock = self.any_clock();
        let kind = self.model.clocks[clock];
        match kind {
            _ if may_nest && self.chance(25) => self.block(false),
            Kind::Plain | Kind::History if self.rng.bool() => self.history_change(clock),
            _ => self.assignment(),
        }
    }

    pub fn add_changes(&mut self, edge: &mut Edge, percent: u8) {
        let mut clocks = self.own_clocks();
        self.rng.shuffle(&mut clocks);
        for clock in clocks {
            if self.chance(percent) {
                self.add_change(edge, clock);
            }
        }
        if self.free_integers > 0 && self.chance(percent) {
            let position = if self.rng.bool() { edge.program.len() } else { 0 };
            edge.program.insert(position, self.assignment());
        }
        let is_rich = self.model.dialect == Dialect::Uppaal && (self.has(Functions) || self.has(Operators));
        if is_rich && self.chance(2 * percent) {
            let position = self.rng.usize(..=edge.program.len());
            edge.program.insert(position, self.evaluation());
        }
    }

    pub fn add_change(&mut self, edge: &mut Edge, clock: usize) {
        let is_zl = self.model.dialect == Dialect::Zl;
        match self.model.clocks[clock] {
            Kind::Since(_) | Kind::Until(_) | Kind::Observer => {}
            Kind::Plain | Kind::History => edge.program.push(self.history_change(clock)),
            Kind::Timer => match self.rng.u8(..6) {
                0 if is_zl => edge.program.push(Action::Timeout(clock)),
                0 => {
                    require(edge, Condition::bound(clock, Comparison::Equal, 0));
                    edge.program.push(Action::Stop(clock));
                }
                1 => edge.program.push(Action::Stop(clock)),
                2 if is_zl => edge.program.extend([Action::Stop(clock), Action::Start(clock, self.length())]),
                _ => edge.program.push(Action::Start(clock, self.length())),
            },
            Kind::Future => {
                if let Some(copy) = self.uses(Copies, 30).then(|| self.copy(clock, Term::Constant(0))) {
                    return edge.program.push(copy);
                }
                if !self.uses(FreeReleases, 85) {
                    let due = Condition::bound(clock, Comparison::Equal, 0);
                    require(edge, if self.chance(70) { due } else { Condition::stopped(clock) });
                }
                edge.program.push(Action::Change(clock.into()));
                if self.chance(40) {
                    let other = self.any_clock();
                    let other = (other != clock && self.has(Diagonals)).then_some(other);
                    require(edge, self.test_of(clock, other));
                }
            }
        }
    }

    fn history_change(&mut self, clock: usize) -> Action {
        let action = if self.uses(Shifts, 35) {
            let offset = self.length();
            if self.rng.bool() && self.model.dialect != Dialect::Uppaal {
                self.copy(clock, offset)
            } else {
                Action::Set { clock: self.place(clock), source: None, offset }
            }
        } else if self.uses(Copies, 45) {
            self.copy(clock, Term::Constant(0))
        } else {
            Action::Change(self.place(clock))
        };
        if self.uses(Conditionals, 50) { Action::If(self.integer_test(), vec![action], Vec::new()) } else { action }
    }

    fn copy(&mut self, clock: usize, offset: Term) -> Action {
        let kinds = &self.model.clocks;
        let alike: Vec<_> = (0..kinds.len()).filter(|&it| kinds[it].is_future() == kinds[clock].is_future()).collect();
        let source = self.pick(&alike);
        Action::Set { clock: self.place(clock), source: Some(self.place(source)), offset }
    }

    pub fn assignment(&mut self) -> Action {
        let variable = self.variable();
        let max = self.model.integers[variable].max;
        let next = self.operand().with("+", 1);
        let value = match self.rng.bool() {
            _ if self.uses(Faults, 35) => next,
            true => next.with("%", max + 1),
            false => Term::Constant(self.rng.i64(0..=max)),
        };
        if variable < self.model.cells && self.chance(50) {
            return Action::AssignCell(self.cell_index(), value);
        }
        Action::Assign(variable, value)
    }

    /// May divide by zero, or index past the array.
    fn risky_test(&mut self) -> Condition {
        let variable = Term::Variable(self.variable());
        if self.uses(IntegerArray, 50) {
            return Condition::Integers(Term::Cell(Box::new(variable)), Comparison::AtMost, Term::Constant(1));
        }
        if self.model.array > 0 {
            let cell = Summand::clock(Clock { first: 0, index: Some(variable) });
            return Condition::Clocks(vec![cell], Comparison::AtMost, vec![Summand::constant(self.constant())]);
        }
        let quotient = Term::Binary(Box::new(Term::Constant(2)), "/", Box::new(variable));
        Condition::Integers(quotient, Comparison::AtLeast, Term::Constant(1))
    }
}

/// Adds a test at the end of the edge's program.
fn require(edge: &mut Edge, test: Condition) {
    match edge.program.last_mut() {
        None => edge.guard = edge.guard.clone().and(test),
        Some(Action::Test(last)) => *last = last.clone().and(test),
        Some(_) => edge.program.push(Action::Test(test)),
    }
}
