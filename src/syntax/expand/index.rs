//! One index of an array or a template: a constant, a term for a run to evaluate, or a reason to make cases.

use super::cells::indexed;
use super::choice::Choice;
use super::{Expanded, Expansion, FrontEnd, Stop};
use crate::model::{Diagnostic, Dimension, FaultKind, Place, Span, Term, Variable};
use crate::syntax::characters::quote;

impl<F: FrontEnd> Expansion<F> {
    /// The value of an index that must be known now. For one that varies, the enclosing [`Expansion::cases`] tries
    /// each value.
    pub fn select_value(&mut self, term: Term, span: Span, dimension: Dimension, array: &str) -> Expanded<i64> {
        if let Some(&(.., value)) = self.chosen.iter().find(|(place, index, _)| *place == span && *index == term) {
            return Ok(value);
        }
        // A constant index that faults, such as `N / 0`, is an error now. Treated as a variable, it would make
        // the process take part in every event of the array.
        let mut varies = false;
        term.for_each_int(&mut |int| varies |= int.index.is_none());
        if let Some((fault, span)) = failed_operation(&term).filter(|_| !varies) {
            return Err(self.constant_fault(&fault, span));
        }
        match term {
            Term::Constant(value) if dimension.offset(value).is_some() => Ok(value),
            term if self.skipping && (term.as_constant().is_some() || dimension.len == 0) => Err(Stop::Failed),
            Term::Constant(value) => Err(self.error(span, self.outside(&value.to_string(), dimension, array))),
            _ if dimension.len == 0 => Err(self.error(span, self.outside("", dimension, array))),
            term => Err(Stop::Choose(Box::new(Choice { span, term, dimension, array: array.to_owned() }))),
        }
    }

    /// A cell of the row that starts at `first`. A wrong index is an error only if a run gets there.
    pub fn cell_at(
        &mut self,
        first: usize,
        term: Term,
        span: Span,
        dimension: Dimension,
        array: &str,
    ) -> Expanded<Place> {
        if let Some(offset) = term.as_constant().and_then(|value| dimension.offset(value)) {
            return Ok(Place::fixed(first + offset));
        }
        match term.as_constant() {
            _ if dimension.len == 0 && self.skipping => return Err(Stop::Failed),
            _ if dimension.len == 0 => return Err(self.error(span, self.outside("", dimension, array))),
            Some(value) if !self.skipping => {
                self.report(Diagnostic::warning(span, self.outside(&value.to_string(), dimension, array)));
            }
            _ => {}
        }
        self.spend(array.len() / 32, span)?;
        Ok(indexed(first, term, dimension, array, span))
    }

    pub fn constant_fault(&mut self, fault: &FaultKind, span: Span) -> Stop {
        if self.skipping { Stop::Failed } else { self.error(span, fault.describe(&self.model) + &self.instance_note()) }
    }

    pub fn outside(&self, index: &str, dimension: Dimension, array: &str) -> String {
        let (array, instance) = (quote(array), self.instance_note());
        if dimension.len == 0 {
            return format!("{array} has an empty range of indices{instance}: put the lower end of its range first");
        }
        format!(
            "{index} is outside {array}{instance}: keep the index within {}..{}",
            dimension.lowest,
            dimension.highest()
        )
    }
}

/// The fault of an operation on constants. Folding removes every such operation that does not fault.
pub fn failed_operation(term: &Term) -> Option<(FaultKind, Span)> {
    match term {
        Term::Negate(inner) => failed_operation(inner),
        Term::Read(Variable::Global(Place { index: Some(index), .. })) => index.term.as_constant().map(|value| {
            let (array, lowest, len) = (index.array.clone(), index.lowest, index.len);
            (FaultKind::OutOfBounds { array, index: value, lowest, len }, index.span)
        }),
        Term::Binary { operator, left, right, span } => match (left.as_constant(), right.as_constant()) {
            (Some(left), Some(right)) => operator.apply(left, right).err().map(|fault| (fault, *span)),
            _ => failed_operation(left).or_else(|| failed_operation(right)),
        },
        _ => None,
    }
}
