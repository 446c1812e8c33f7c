//! Random functions, and the updates that call them. A function calls only those before it.

use super::Builder;
use super::Feature::*;
use super::expressions::Scope;
use crate::model::{Action, Dialect, Function, LARGEST_VALUE, LoopForm, Slot, Statement, Term, Writes};

impl Builder<'_> {
    pub fn add_functions(&mut self) {
        if self.model.dialect == Dialect::Zl {
            return (0..self.rng.u8(1..=2)).for_each(|_| self.add_named_term());
        }
        let mut kinds = vec![Writes::Nothing, Writes::Anything];
        kinds.extend(self.chance(40).then_some(Writes::Nothing));
        kinds.extend(self.chance(50).then_some(Writes::References));
        kinds.extend(self.chance(30).then_some(Writes::Anything));
        self.rng.shuffle(&mut kinds);
        kinds.into_iter().for_each(|writes| self.add_function(writes));
    }

    fn add_named_term(&mut self) {
        let slots = vec![Slot::Integer { max: LARGEST_VALUE, is_reference: false }; self.rng.usize(0..=2)];
        self.scope = Scope { visible: (0..slots.len()).collect(), slots, ..Scope::default() };
        let body = vec![Statement::Return(Some(self.expression(2)))];
        self.declare_function(self.scope.slots.len(), Some(LARGEST_VALUE), body);
    }

    fn add_function(&mut self, writes: Writes) {
        let mut slots: Vec<_> = (0..self.rng.u8(0..=2)).map(|_| self.parameter(writes)).collect();
        if writes == Writes::References {
            let variable = self.variable();
            slots.push(Slot::Integer { max: self.model.integers[variable].max, is_reference: true });
        }
        let parameters = slots.len();
        self.scope = Scope { visible: (0..parameters).collect(), slots, writes, has_effects: true };
        let result = (writes == Writes::Nothing || self.rng.bool()).then(|| self.pick(&[1, 2, 3, 3]));
        let mut body = self.statements(2, result);
        body.extend(result.map(|max| Statement::Return(Some(self.fitting(max, 1)))));
        self.declare_function(parameters, result, body);
    }

    fn declare_function(&mut self, parameters: usize, result: Option<i64>, body: Vec<Statement>) {
        let Scope { slots, writes, .. } = std::mem::take(&mut self.scope);
        self.model.functions.push(Function { parameters, slots, result, writes, body });
    }

    fn parameter(&mut self, writes: Writes) -> Slot {
        let variable = self.variable();
        match self.rng.u8(..10) {
            0..3 if self.model.cells > 0 => Slot::Array { is_reference: self.rng.bool() },
            3 | 4 if writes == Writes::Anything => Slot::Clock,
            _ => Slot::Integer { max: self.model.integers[variable].max, is_reference: self.chance(35) },
        }
    }

    fn new_slot(&mut self, slot: Slot) -> usize {
        self.scope.slots.push(slot);
        self.scope.visible.push(self.scope.slots.len() - 1);
        self.scope.slots.len() - 1
    }

    /// Declarations, which stay visible, and then statements.
    fn statements(&mut self, depth: u8, result: Option<i64>) -> Vec<Statement> {
        let mut statements = Vec::new();
        for _ in 0..self.pick(if depth == 2 { &[0, 1, 1, 2] } else { &[0, 0, 0, 1] }) {
            let variable = self.variable();
            let max = self.model.integers[variable].max;
            let start = self.chance(65).then(|| self.without_effects(|it| it.fitting(max, 1)));
            statements.push(Statement::Declare(self.new_slot(Slot::Integer { max, is_reference: false }), start));
        }
        for _ in 0..self.rng.u8(1..=depth.max(1) + 1) {
            statements.push(self.statement(depth, result));
        }
        statements
    }

    fn inner_statements(&mut self, depth: u8, result: Option<i64>) -> Vec<Statement> {
        let outer = self.scope.visible.clone();
        let statements = self.statements(depth, result);
        self.scope.visible = outer;
        statements
    }

    fn statement(&mut self, depth: u8, result: Option<i64>) -> Statement {
        let simple = match self.rng.u8(..12) {
            0 | 1 if depth > 0 => {
                let (test, then) = (self.expression(1), self.inner_statements(depth - 1, result));
                let otherwise = if self.rng.bool() { self.inner_statements(0, result) } else { Vec::new() };
                return Statement::If(test, then, otherwise);
            }
            2 | 3 if depth > 0 => return self.counted_loop(depth - 1, result),
            4 | 5 => None,
            6..9 if self.scope.writes == Writes::Anything => {
                let value =
                    if self.uses(Shifts, 50) { self.without_effects(|it| it.expression(0)) } else { Term::Constant(0) };
                return Statement::SetClock(self.clock_name(), value);
            }
            _ => self.update(),
        };
        simple.map(Statement::Evaluate).unwrap_or_else(|| {
            let test = self.expression(1);
            Statement::If(test, vec![Statement::Return(result.map(|max| self.fitting(max, 1)))], Vec::new())
        })
    }

    fn counted_loop(&mut self, depth: u8, result: Option<i64>) -> Statement {
        let form = self.pick(&[LoopForm::While, LoopForm::For, LoopForm::DoWhile, LoopForm::Range]);
        let bound = match self.rng.u8(..3) {
            depth @ 0..2 if form != LoopForm::Range => self.expression(depth),
            _ => Term::Constant(self.rng.i64(2..=LARGEST_VALUE)),
        };
        let counter = self.new_slot(Slot::Counter);
        let body = self.inner_statements(depth, result);
        self.scope.visible.pop();
        Statement::Loop { form, counter, bound, body }
    }

    fn update(&mut self) -> Option<Term> {
        let (depth, in_edge) = (self.pick(&[0, 1, 1]), self.scope.slots.is_empty());
        let call = self.chance(if in_edge { 70 } else { 35 }).then(|| self.call(depth, false));
        call.flatten().or_else(|| self.side_effect(depth))
    }

    /// An update of UPPAAL's that is more than an assignment.
    pub fn evaluation(&mut self) -> Action {
        self.scope = Scope { writes: Writes::Anything, has_effects: true, ..Scope::default() };
        let term = self.update().expect("there is an integer to change");
        self.scope = Scope::default();
        Action::Evaluate(term)
    }
}
