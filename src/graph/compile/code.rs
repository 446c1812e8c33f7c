//! Guards and programs as flat lists, with the common cases decided ahead of the search.

use std::ops::Range;

use super::layout::Field;
use super::op::{Op, Operation};
use crate::model::{Call, Condition, Guard, Place, Span, Term, Variable};
use crate::zone::{Atom, ZERO};

/// An integer lies in a range, or outside it.
#[derive(Clone, Copy, Debug)]
pub struct Requirement {
    pub int: usize,
    pub(super) field: Field,
    pub(super) first: u64,
    pub(super) count: u64,
    pub(super) inside: bool,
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
    /// Anything else is evaluated as a tree, down to the calls of functions.
    Interpreted(Box<Interpreted>, Span),
}

#[derive(Clone, Debug)]
pub enum Interpreted {
    Guard(Guard, GuardMode),
    /// The guard of an observer's edge that may fault. The fault counts only if the step is completed.
    ObserverGuard(Vec<Code>),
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
    Call(Call),
}

/// What a test means if evaluating it is a fault.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OnFault {
    #[default]
    Raise,
    False,
    True,
}

/// How the atoms of a guard become operations.
#[derive(Clone, Copy, Debug, Default)]
pub struct GuardMode {
    pub invariant: bool,
    pub on_fault: OnFault,
}

impl GuardMode {
    /// The mode for the negation of an earlier alternative, under which a later one is tried.
    pub fn for_negation(self) -> GuardMode {
        let on_fault = match self.on_fault {
            // The earlier alternative has raised the fault, so `or` goes no further.
            OnFault::Raise | OnFault::True => OnFault::False,
            OnFault::False => OnFault::True,
        };
        GuardMode { on_fault, ..self }
    }

    /// An upper bound of an invariant must go on holding while time passes.
    pub fn constraint(self, atom: Atom) -> Op {
        let is_ceiling = self.invariant && atom.minus == ZERO && atom.weight.is_finite();
        if is_ceiling { Op::Ceiling(atom) } else { Op::Constrain(atom) }
    }
}

#[derive(Debug)]
pub struct EdgeCode {
    pub guard: Vec<Code>,
    /// For an edge of a weak part, the negation of its guard: what holds where its process is left out.
    pub refusal: Vec<Code>,
    pub program: Vec<Code>,
    pub locals: Range<usize>,
    /// Where its process keeps its location.
    pub location: Field,
    pub target: u64,
}

#[derive(Debug)]
pub struct ProcessCode {
    pub edges: Vec<EdgeCode>,
    /// For each location.
    pub invariants: Vec<Vec<Code>>,
}

impl ProcessCode {
    /// The invariant of a location, if it consists of constant upper bounds alone.
    pub fn ceilings(&self, location: usize) -> Option<Vec<Atom>> {
        let ceiling = |code: &Code| if let Code::Emit(operation) = code { operation.op.as_ceiling() } else { None };
        self.invariants[location].iter().map(ceiling).collect()
    }
}
