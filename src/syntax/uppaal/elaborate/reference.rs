//! A variable, or a part of one.
//!
//! Each leaf of a type is stored as one array, with a dimension for each array on the way to it. So an index changes
//! the offset alike in every leaf, and a field picks some of the leaves.

use std::rc::Rc;

use super::types::{Field, Type};
use crate::model::{Dimension, Index, Operator, Place, Span, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Store {
    Constants,
    Integers,
    Locals,
    Clocks,
    Channels,
}

#[derive(Clone, Copy)]
pub struct Leaf {
    pub store: Store,
    pub first: usize,
}

#[derive(Clone)]
pub struct Reference {
    pub of: Type,
    /// As a query would spell it: `P(1).s[0].f`.
    pub path: String,
    /// Those of the whole variable. Its own start at `leaf`.
    pub leaves: Rc<[Leaf]>,
    pub leaf: usize,
    /// The least offset that it can have, counted in values of its own type.
    pub offset: usize,
    pub varying: Option<Varying>,
    pub constant: bool,
}

/// The part of an offset that only a run can tell: `term`, less the lowest of its `values`.
#[derive(Clone)]
pub struct Varying {
    pub term: Term,
    pub values: Dimension,
    /// The array to name if the term is none of the values.
    pub array: String,
    /// The term is the index as written, and nothing follows it in the path.
    pub is_plain: bool,
    /// The steps that a copy of the term costs.
    pub cost: usize,
    pub span: Span,
}

impl Reference {
    pub fn store(&self) -> Store {
        self.leaves[self.leaf].store
    }

    pub fn own_leaves(&self) -> &[Leaf] {
        &self.leaves[self.leaf..self.leaf + self.of.size().leaves]
    }

    pub fn cost(&self) -> usize {
        1 + self.path.len() / 32 + self.varying.as_ref().map_or(0, |varying| varying.cost)
    }

    /// The first cell that an integer, a clock or a channel may be.
    pub fn first(&self) -> usize {
        self.leaves[self.leaf].first + self.offset
    }

    /// The place of an integer, a clock or a channel in its store.
    pub fn place(self) -> Place {
        let first = self.first();
        let index = self.varying.map(|Varying { term, values, array, is_plain, span, .. }| {
            let spelling = (!is_plain).then_some(self.path);
            Box::new(Index { array, term, lowest: values.lowest, len: values.len, spelling, span })
        });
        Place { first, index }
    }

    pub fn field(mut self, field: &Field) -> Reference {
        self.varying.iter_mut().for_each(|varying| varying.is_plain = false);
        let path = format!("{}.{}", self.path, field.name);
        Reference { of: field.of.clone(), path, leaf: self.leaf + field.before.leaves, ..self }
    }

    /// The element at an offset that is known. A term that varies already has been tested against its values.
    pub fn element(mut self, of: &Type, indices: Dimension, offset: usize) -> Reference {
        self.varying = self.varying.map(|outer| outer.then(indices, None));
        let path = format!("{}[{}]", self.path, indices.lowest + offset as i64);
        Reference { of: of.clone(), path, offset: self.offset * indices.len + offset, ..self }
    }

    /// The element that a run chooses. If the offset varies already, both terms have been tested.
    pub fn varying_element(self, of: &Type, index: Varying, written: &str) -> Reference {
        let (path, offset) = (format!("{}[{written}]", self.path), self.offset * index.values.len);
        let varying = match self.varying {
            Some(outer) => outer.then(index.values, Some(index)),
            None => index,
        };
        Reference { of: of.clone(), path, offset, varying: Some(varying), ..self }
    }
}

impl Varying {
    /// The term, counted from 0.
    fn offset(self) -> Term {
        match self.values.lowest {
            0 => self.term,
            lowest => Term::binary(Operator::Subtract, self.term, Term::Constant(lowest), self.span),
        }
    }

    /// Flattens the next dimension into this one.
    fn then(self, indices: Dimension, index: Option<Varying>) -> Varying {
        let (array, span, cost) = (self.array.clone(), self.span, self.cost + 4);
        let rows = (self.values.len - 1) * indices.len;
        let term = Term::binary(Operator::Multiply, self.offset(), Term::Constant(indices.len as i64), span);
        let (term, len, cost, span) = match index {
            Some(index) => {
                let (cost, span) = (cost + index.cost, span.to(index.span));
                (Term::binary(Operator::Add, term, index.offset(), span), rows + indices.len, cost, span)
            }
            None => (term, rows + 1, cost, span),
        };
        Varying { term, values: Dimension { lowest: 0, len }, array, is_plain: false, cost, span }
    }
}
