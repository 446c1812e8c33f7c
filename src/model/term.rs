//! Integer terms.

use super::{Call, Condition, Span};

/// An integer or a clock, perhaps a cell of an array that is chosen at run time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    /// The item itself or, with an index, the first cell of its array.
    pub first: usize,
    pub index: Option<Box<Index>>,
}

/// A choice among `len` consecutive items of one kind, the first of which is called `array[lowest]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Index {
    pub array: String,
    pub term: Term,
    pub lowest: i64,
    pub len: usize,
    /// How to print the place, where `array[term]` would not say what was written.
    pub spelling: Option<String>,
    pub span: Span,
}

impl Place {
    pub fn fixed(item: usize) -> Self {
        Place { first: item, index: None }
    }

    /// The item, unless it is chosen at run time.
    pub fn as_fixed(&self) -> Option<usize> {
        self.index.is_none().then_some(self.first)
    }

    /// Every item that this may stand for.
    pub fn candidates(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.index.as_ref().map_or(1, |index| index.len)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// A place in [`Model::ints`](super::Model::ints).
    Global(Place),
    /// A place in [`Model::locals`](super::Model::locals).
    Local(Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Min,
    Max,
}

/// A term whose value must lie in a range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Checked {
    pub term: Term,
    pub min: i64,
    pub max: i64,
    /// The array, local, parameter or function that has this range.
    pub name: String,
    pub role: CheckedAs,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CheckedAs {
    Index,
    Value,
    /// The name is the text of a condition, and the range is 1..1.
    Assertion,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Constant(i64),
    Read(Variable),
    Negate(Box<Term>),
    Binary {
        operator: Operator,
        left: Box<Term>,
        right: Box<Term>,
        span: Span,
    },
    /// The condition reads no clock.
    If {
        condition: Box<Condition>,
        then: Box<Term>,
        otherwise: Box<Term>,
    },
    Checked(Box<Checked>),
    /// The function has a result, and writes only its own locals and those of the functions that it calls.
    Call(Box<Call>),
}

impl Term {
    pub fn as_constant(&self) -> Option<i64> {
        match self {
            Term::Constant(value) => Some(*value),
            _ => None,
        }
    }

    /// Folds constants, except where that fails: the fault counts only if a run gets there.
    pub fn binary(operator: Operator, left: Term, right: Term, span: Span) -> Term {
        if let (Some(a), Some(b)) = (left.as_constant(), right.as_constant())
            && let Ok(value) = operator.apply(a, b)
        {
            return Term::Constant(value);
        }
        Term::Binary { operator, left: Box::new(left), right: Box::new(right), span }
    }

    pub fn negated(self) -> Term {
        match self {
            Term::Constant(value) => Term::Constant(-value),
            Term::Negate(inner) => *inner,
            other => Term::Negate(Box::new(other)),
        }
    }
}
