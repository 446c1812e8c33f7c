//! Guards and programs compiled to flat lists, with the common cases decided ahead of the search.

use std::ops::Range;

use super::layout::{Field, Layout};
use super::op::{Op, Operation};
use crate::model::{
    Action, ClockKind, Comparison, Condition, Guard, Lowering, Model, Place, Span, Statement, Term, Variable,
};
use crate::zone::{Atom, Slot, ZERO};

/// An integer lies in a range, or outside it.
#[derive(Clone, Copy, Debug)]
pub struct Requirement {
    pub int: usize,
    field: Field,
    first: u64,
    count: u64,
    inside: bool,
    pub span: Span,
}

impl Requirement {
    #[inline]
    pub fn holds(&self, key: &[u64]) -> bool {
        self.accepts(self.field.get(key))
    }

    /// The field and its one value, if that is what it asks for.
    pub fn as_equality(&self) -> Option<(Field, u64)> {
        (self.inside && self.count == 1).then_some((self.field, self.first))
    }

    /// Whether it holds when the integer is `offset` above its least value.
    #[inline]
    pub fn accepts(&self, offset: u64) -> bool {
        (offset.wrapping_sub(self.first) < self.count) == self.inside
    }
}

#[derive(Clone, Debug)]
pub enum Code {
    Require(Requirement),
    /// Sets an integer to `offset` above its least value.
    Store {
        int: usize,
        field: Field,
        offset: u64,
    },
    Emit(Operation),
    /// Anything else is evaluated as a tree.
    General(Box<General>, Span),
}

#[derive(Clone, Debug)]
pub enum General {
    Guard(Guard),
    /// With `true`, a guard before it has raised its faults, and here they count as false.
    Invariant(Guard, bool),
    Change(Place),
    SetClock {
        clock: Place,
        source: Option<Place>,
        offset: Term,
        may_be_undefined: bool,
    },
    Assign(Variable, Term),
    /// For each integer, the guards under which it becomes 0 and 1.
    Decide(Vec<(usize, [Guard; 2])>),
    Declare(Range<usize>),
    If {
        condition: Condition,
        then: Vec<Code>,
        otherwise: Vec<Code>,
    },
    While {
        condition: Condition,
        body: Vec<Code>,
    },
}

/// An upper bound of an invariant must go on holding while time passes.
pub fn constraint(atom: Atom, invariant: bool) -> Op {
    if invariant && atom.minus == ZERO && atom.weight.is_finite() { Op::Ceiling(atom) } else { Op::Constrain(atom) }
}

pub struct Compiler<'a> {
    pub model: &'a Model,
    pub lowering: Lowering<'a>,
    pub layout: &'a Layout,
    pub slots: &'a [Slot],
}

impl Compiler<'_> {
    /// Where the order cannot matter, the requirements come first.
    pub fn guard(&self, condition: &Condition, span: Span) -> Vec<Code> {
        let mut code = Vec::new();
        self.conjuncts(self.lowering.guard(condition), false, span, &mut code);
        if !condition.may_fault(self.model) {
            code.sort_by_key(|code| !matches!(code, Code::Require(_)));
        }
        code
    }

    pub fn invariant(&self, condition: &Condition, span: Span) -> Vec<Code> {
        let (mut code, invariant) = (Vec::new(), self.lowering.partition(condition));
        if condition.may_fault(self.model) {
            code = self.guard(condition, span);
            code.push(Code::General(Box::new(General::Invariant(invariant, true)), span));
        } else {
            self.conjuncts(invariant, true, span, &mut code);
        }
        code
    }

    pub fn program(&self, statements: &[Statement]) -> Vec<Code> {
        let mut code = Vec::new();
        for Statement { action, span } in statements {
            let general = |general| Code::General(Box::new(general), *span);
            match action {
                Action::Guard(condition) => code.extend(self.guard(condition, *span)),
                Action::Timer(timer, action) => code.extend(self.program(&action.program(timer, *span))),
                Action::Change(clock) => code.push(match clock.as_fixed() {
                    Some(clock) => Code::Emit(self.change(clock).at(*span)),
                    None => general(General::Change(clock.clone())),
                }),
                Action::SetClock { clock, source, offset } => code.push(match (clock.as_fixed(), source, offset) {
                    (Some(clock), None, Term::Constant(0)) => Code::Emit(self.change(clock).at(*span)),
                    _ => general(General::SetClock {
                        clock: clock.clone(),
                        source: source.clone(),
                        offset: offset.clone(),
                        may_be_undefined: source.as_ref().is_some_and(|source| self.lowering.may_be_undefined(source)),
                    }),
                }),
                Action::Assign(variable, value) => code.push(
                    self.store(variable, value)
                        .unwrap_or_else(|| general(General::Assign(variable.clone(), value.clone()))),
                ),
                Action::Decide(bits) => {
                    let guards =
                        |holds: &Condition| [&holds.clone().negated(), holds].map(|side| self.lowering.partition(side));
                    code.push(general(General::Decide(
                        bits.iter().map(|(int, holds)| (*int, guards(holds))).collect(),
                    )));
                }
                Action::Declare(cells) => code.push(general(General::Declare(cells.clone()))),
                Action::If { condition, then, otherwise } => code.push(general(General::If {
                    condition: condition.clone(),
                    then: self.program(then),
                    otherwise: self.program(otherwise),
                })),
                Action::While { condition, body } => {
                    code.push(general(General::While { condition: condition.clone(), body: self.program(body) }));
                }
            }
        }
        code
    }

    fn change(&self, clock: usize) -> Op {
        match self.model.clocks[clock].kind {
            ClockKind::History => Op::Reset(self.slots[clock]),
            ClockKind::Future => Op::Release(self.slots[clock]),
        }
    }

    fn conjuncts(&self, guard: Guard, invariant: bool, span: Span, code: &mut Vec<Code>) {
        match guard {
            Guard::Discrete(Condition::Constant(true)) => {}
            Guard::All(parts) => parts.into_iter().for_each(|part| self.conjuncts(part, invariant, span, code)),
            Guard::Any(mut alternatives) if alternatives.len() == 1 => {
                self.conjuncts(alternatives.remove(0).guard, invariant, span, code);
            }
            _ => code.push(self.decided(&guard, invariant, span).unwrap_or_else(|| {
                Code::General(
                    Box::new(if invariant { General::Invariant(guard, false) } else { General::Guard(guard) }),
                    span,
                )
            })),
        }
    }

    fn decided(&self, guard: &Guard, invariant: bool, span: Span) -> Option<Code> {
        match guard {
            Guard::Atom(difference) => {
                let slot = |place: &Option<Place>| {
                    place.as_ref().map_or(Some(ZERO), |place| Some(self.slots[place.as_fixed()?]))
                };
                let (plus, minus) = (slot(&difference.plus)?, slot(&difference.minus)?);
                let atom = Atom { plus, minus, weight: difference.limit.as_weight()? };
                (plus != minus).then(|| Code::Emit(constraint(atom, invariant).at(difference.span)))
            }
            Guard::Discrete(condition) => self.requirement(condition, true, span).map(Code::Require),
            _ => None,
        }
    }

    fn requirement(&self, condition: &Condition, wanted: bool, span: Span) -> Option<Requirement> {
        let (comparison, place, value) = match condition {
            Condition::Not(inner) => return self.requirement(inner, !wanted, span),
            Condition::Compare(comparison, Term::Read(Variable::Global(place)), Term::Constant(value)) => {
                (*comparison, place, *value)
            }
            Condition::Compare(comparison, Term::Constant(value), Term::Read(Variable::Global(place))) => {
                (comparison.mirrored(), place, *value)
            }
            _ => return None,
        };
        let int = place.as_fixed()?;
        let (field, least) = self.layout.ints[int];
        let offset = value - least;
        let (range, inside) = match comparison {
            Comparison::Equal | Comparison::Unequal => (offset..offset + 1, comparison == Comparison::Equal),
            Comparison::Less | Comparison::AtLeast => (0..offset, comparison == Comparison::Less),
            Comparison::AtMost | Comparison::Greater => (0..offset + 1, comparison == Comparison::AtMost),
        };
        let count = (range.end - range.start).max(0) as u64;
        Some(Requirement { int, field, first: range.start as u64, count, inside: inside == wanted, span })
    }

    fn store(&self, variable: &Variable, value: &Term) -> Option<Code> {
        let Variable::Global(place) = variable else { return None };
        let (int, value) = (place.as_fixed()?, value.as_constant()?);
        let declared = &self.model.ints[int];
        let store = Code::Store { int, field: self.layout.ints[int].0, offset: value.abs_diff(declared.min) };
        (declared.min..=declared.max).contains(&value).then_some(store)
    }
}
