//! Values that are computed while the model is read, by the model's own evaluator.

use std::cell::Cell;

use super::reference::Varying;
use super::{Context, Elaborator, Expanded};
use crate::model::{Call, Fault, LocationId, Model, Presence, ProcessId, Span, Term, Variable, Variables, limits};
use crate::syntax::expand::Stop;
use crate::syntax::uppaal::tree::Expression;

/// The operations that one call may take if folding it would only save the search some work.
const OPTIONAL_OPERATIONS: u64 = 20_000;

/// The initial values of the integers. Nothing that is evaluated here reads a location or a local of its caller.
struct Start<'m> {
    model: &'m Model,
    operations_left: Cell<u64>,
}

impl Variables for Start<'_> {
    fn int(&self, int: usize) -> i64 {
        self.model.ints[int].initial
    }

    fn local(&self, _: usize) -> i64 {
        0
    }

    fn location(&self, _: ProcessId) -> LocationId {
        0
    }

    fn call(&self, call: &Call) -> Result<i64, Box<Fault>> {
        self.call_within(call, &self.operations_left)
    }
}

impl<'t> Elaborator<'t> {
    pub(super) fn constant(&mut self, expression: &'t Expression<'t>) -> Expanded<i64> {
        let term = self.in_context(Context::Declaration, |this| this.term(expression))?;
        self.constant_term(&term, expression.span)
    }

    pub(super) fn constant_term(&mut self, term: &Term, span: Span) -> Expanded<i64> {
        if self.varies(term) { Err(self.must_be_constant(span)) } else { self.initial_value(term) }
    }

    /// Reports an index that had to be a constant within its array.
    pub(super) fn wrong_fixed_index(&mut self, index: &Varying) -> Stop {
        match self.constant_term(&index.term, index.span) {
            Ok(value) if index.values.offset(value).is_none() => {
                self.error(index.span, self.outside(&value.to_string(), index.values, &index.array))
            }
            Ok(_) => self.must_be_constant(index.span),
            Err(stop) => stop,
        }
    }

    /// Whether it reads a variable, itself or in a call.
    pub(super) fn varies(&self, term: &Term) -> bool {
        let mut varies = false;
        term.for_each_term(&mut |part| {
            varies |= match part {
                Term::Read(Variable::Global(place)) => self.model.ints[place.first].presence == Presence::Always,
                Term::Read(Variable::Local(_)) => true,
                Term::Call(call) => self.front.reads_state[call.function.id],
                _ => false,
            }
        });
        varies
    }

    pub(super) fn initial_value(&mut self, term: &Term) -> Expanded<i64> {
        self.evaluate(term, limits::CALL_STEPS).map_err(|fault| self.constant_fault(&fault.kind, fault.span))
    }

    /// The value of a call on constants, if it is quickly found. A fault counts only if a run gets there.
    pub(super) fn folded(&mut self, call: Call) -> Term {
        // Most of the operations are kept for the values that must be known.
        let can_afford = self.front.operations_left > limits::CALL_STEPS / 10 * 9;
        let is_constant = call.arguments.iter().all(|argument| argument.as_constant().is_some());
        let foldable = can_afford && is_constant && !self.front.reads_state[call.function.id];
        let term = Term::Call(Box::new(call));
        let value = if foldable { self.evaluate(&term, OPTIONAL_OPERATIONS).ok() } else { None };
        value.map_or(term, Term::Constant)
    }

    fn evaluate(&mut self, term: &Term, most: u64) -> Result<i64, Box<Fault>> {
        let granted = most.min(self.front.operations_left);
        let start = Start { model: &self.model, operations_left: Cell::new(granted) };
        let value = start.value(term);
        self.front.operations_left -= granted - start.operations_left.get();
        value
    }
}
