//! Indices that depend on variables.
//!
//! The model can leave the last index of an integer or a clock to be evaluated in a run. Any other, as in
//! `P(n).cs` or `on grant[n]`, is written out: one case for each value, and one that faults past the range.

use super::scope::Instances;
use super::value::failed_operation;
use super::{Elaborated, Elaborator, Stop};
use crate::model::{
    Comparison, Condition, Diagnostic, Dimension, Index, Operator, Place, Span, Term, Variable, limits,
};
use crate::syntax::characters::quote;
use crate::syntax::limit::Limit;
use crate::syntax::zl::tree::Expression;

const CHOICES: Limit = Limit { most: 8, what: "variable indices of processes and events in one place" };

/// An index whose value must be known before elaboration can go on.
pub struct Choice {
    pub span: Span,
    term: Term,
    dimension: Dimension,
    array: String,
}

pub struct Cases<T> {
    /// What was built, under conditions that exclude each other.
    pub options: Vec<(Condition, T)>,
    /// False where an option applies, and a fault to evaluate elsewhere.
    pub fault: Condition,
}

impl<'t> Elaborator<'t> {
    /// Builds something once, or once for each value of the indices that it asks for.
    pub(super) fn cases<T>(&mut self, build: &mut dyn FnMut(&mut Self) -> Elaborated<T>) -> Elaborated<Cases<T>> {
        let choice = match build(self) {
            Ok(built) => return Ok(Cases { options: vec![(Condition::TRUE, built)], fault: Condition::FALSE }),
            Err(Stop::Choose(choice)) => choice,
            Err(Stop::NoInstance(index)) => {
                return Ok(Cases { options: Vec::new(), fault: self.out_of_range(&index)? });
            }
            Err(stop) => return Err(stop),
        };
        self.within(CHOICES, self.chosen.len() + 1, choice.span)?;
        let (mut options, mut faults) = (Vec::new(), vec![self.out_of_range(&choice)?]);
        // Each option holds a copy of the index.
        let size = choice.span.range().len();
        for value in choice.dimension.values() {
            self.chosen.push((choice.span, value));
            let inner = self.cases(build);
            self.chosen.pop();
            let inner = inner?;
            self.spend(inner.options.len().saturating_mul(size + 4), choice.span)?;
            let is_value = || Condition::compare(Comparison::Equal, choice.term.clone(), Term::Constant(value));
            options.extend(inner.options.into_iter().map(|(when, built)| (Condition::all([is_value(), when]), built)));
            if inner.fault != Condition::FALSE {
                faults.push(Condition::all([is_value(), inner.fault]));
            }
        }
        Ok(Cases { options, fault: Condition::any(faults) })
    }

    /// Reports arguments that name no process, as in `P(1, 2)` for `P(i in 1..2, j in 1..i)`. If a variable chose
    /// one of them, it is an index out of range, which is an error only if a run gets there.
    pub(super) fn no_instance(&mut self, instances: &Instances, arguments: &[i64], span: Span) -> Stop {
        if self.skipping {
            return Stop::Failed;
        }
        let template = &self.model.templates[instances.template];
        if !self.chosen.iter().any(|&(index, _)| span.to(index) == span) {
            let missing = quote(&template.instance_name(arguments));
            return self.error(span, format!("there is no process {missing}{}", self.instance_note()));
        }
        let (position, dimension) = instances.first_out_of_range(arguments);
        let array = template.instance_name(arguments[..position].iter().map(i64::to_string).chain(["…".into()]));
        let index = Choice { span, term: Term::Constant(arguments[position]), dimension, array };
        self.spend(span.range().len(), span).err().unwrap_or(Stop::NoInstance(Box::new(index)))
    }

    /// A condition that faults where the index is out of range, and is false elsewhere.
    fn out_of_range(&mut self, Choice { span, term, dimension, array }: &Choice) -> Elaborated<Condition> {
        let (least, greatest) = self.interval(term).unwrap_or((i64::MIN, i64::MAX));
        let beyond = |comparison, bound| Condition::compare(comparison, term.clone(), Term::Constant(bound));
        let below = (least < dimension.lowest).then(|| beyond(Comparison::Less, dimension.lowest));
        let above = (greatest > dimension.highest()).then(|| beyond(Comparison::Greater, dimension.highest()));
        if below.is_none() && above.is_none() {
            return Ok(Condition::FALSE);
        }
        let first = self.table(array, *dimension, None, *span)?;
        let cell = Term::Read(Variable::Global(indexed(first, term.clone(), *dimension, array, *span)));
        let read = Condition::compare(Comparison::Unequal, cell, Term::Constant(0));
        Ok(Condition::all([Condition::any(below.into_iter().chain(above)), read]))
    }

    /// Bounds on the value of a simple index, so that most models need no case for an index out of range.
    fn interval(&self, term: &Term) -> Option<(i64, i64)> {
        match term {
            Term::Constant(value) => Some((*value, *value)),
            Term::Read(Variable::Global(place)) => {
                place.as_fixed().map(|int| (self.model.ints[int].min, self.model.ints[int].max))
            }
            Term::Binary { operator, left, right, .. } => {
                let ((a, b), (c, d)) = (self.interval(left)?, self.interval(right)?);
                let (least, greatest) = match operator {
                    Operator::Add => (a + c, b + d),
                    Operator::Subtract => (a - d, b - c),
                    Operator::Remainder if a >= 0 && c > 0 => (0, b.min(d - 1)),
                    _ => return None,
                };
                // An index that may overflow gets no bounds, so that a run evaluates it even if it has one case.
                (-limits::CONSTANT <= least && greatest <= limits::CONSTANT).then_some((least, greatest))
            }
            _ => None,
        }
    }

    /// The value of an index that must be known now.
    pub(super) fn select(&mut self, index: &'t Expression<'t>, dimension: Dimension, array: &str) -> Elaborated<i64> {
        if let Some(&(_, value)) = self.chosen.iter().find(|(span, _)| *span == index.span) {
            return Ok(value);
        }
        let term = self.ignoring_truncations(|this| this.term(index))?;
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
            Term::Constant(value) => Err(self.error(index.span, self.outside(&value.to_string(), dimension, array))),
            _ if dimension.len == 0 => Err(self.error(index.span, self.outside("", dimension, array))),
            term => Err(Stop::Choose(Box::new(Choice { span: index.span, term, dimension, array: array.to_owned() }))),
        }
    }

    /// A cell of the row that starts at `first`. A wrong index is an error only if a run gets there.
    pub(super) fn index(
        &mut self,
        first: usize,
        index: &'t Expression<'t>,
        dimension: Dimension,
        array: &str,
    ) -> Elaborated<Place> {
        let term = self.ignoring_truncations(|this| this.term(index))?;
        if let Some(offset) = term.as_constant().and_then(|value| dimension.offset(value)) {
            return Ok(Place::fixed(first + offset));
        }
        match term.as_constant() {
            _ if dimension.len == 0 && self.skipping => return Err(Stop::Failed),
            _ if dimension.len == 0 => return Err(self.error(index.span, self.outside("", dimension, array))),
            Some(value) if !self.skipping => {
                self.report(Diagnostic::warning(index.span, self.outside(&value.to_string(), dimension, array)));
            }
            _ => {}
        }
        self.spend(array.len() / 32, index.span)?;
        Ok(indexed(first, term, dimension, array, index.span))
    }

    fn outside(&self, index: &str, dimension: Dimension, array: &str) -> String {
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

fn indexed(first: usize, term: Term, Dimension { lowest, len }: Dimension, array: &str, span: Span) -> Place {
    Place { first, index: Some(Box::new(Index { array: array.to_owned(), term, lowest, len, span })) }
}
