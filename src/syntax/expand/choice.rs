//! Indices that depend on variables.
//!
//! The model can leave the last index of an integer or a clock to be evaluated in a run. Any other, as in
//! `P(n).cs` or `on grant[n]`, is written out: one case for each value, and one that faults past the range.

use super::cells::indexed;
use super::{Expanded, Expansion, FrontEnd, Stop};
use crate::model::{Action, Comparison, Condition, Dimension, Span, Statement, Term, Variable};
use crate::syntax::limit::Limit;

const CHOICES: Limit = Limit { most: 8, what: "variable indices of processes and events in one place" };

/// An index whose value must be known before expansion can go on.
pub struct Choice {
    pub span: Span,
    pub term: Term,
    pub dimension: Dimension,
    pub array: String,
}

pub struct Cases<T> {
    /// What was built, under conditions that exclude each other.
    pub options: Vec<(Condition, T)>,
    /// False where an option applies, and a fault to evaluate elsewhere.
    pub fault: Condition,
}

impl Cases<Condition> {
    /// Holds where the option that applies holds.
    pub fn into_condition(self) -> Condition {
        let options = self.options.into_iter().map(|(when, condition)| Condition::all([when, condition]));
        Condition::any([self.fault].into_iter().chain(options))
    }
}

impl Cases<Term> {
    /// A term that picks among the options, so that their indices are evaluated only when it is.
    pub fn into_term(self) -> Term {
        let term = term_tree(self.options);
        if self.fault == Condition::FALSE { term } else { if_then_else(self.fault, Term::Constant(0), term) }
    }
}

impl Cases<Vec<Statement>> {
    /// Runs the option that applies. It holds no guard of its own, so it may stand under `if` or in a function.
    pub fn into_statements(self, span: Span) -> Vec<Statement> {
        let tree = statement_tree(self.options, span);
        if self.fault == Condition::FALSE {
            return tree;
        }
        vec![Statement { action: Action::If { condition: self.fault, then: Vec::new(), otherwise: tree }, span }]
    }
}

impl<F: FrontEnd> Expansion<F> {
    /// Builds something once, or once for each value of the indices that it asks for.
    pub fn cases<T>(&mut self, build: &mut dyn FnMut(&mut Self) -> Expanded<T>) -> Expanded<Cases<T>> {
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
            self.chosen.push((choice.span, choice.term.clone(), value));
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

    /// A condition that faults where the index is out of range, and is false elsewhere.
    fn out_of_range(&mut self, Choice { span, term, dimension, array }: &Choice) -> Expanded<Condition> {
        // An index that may fault gets no bounds, so that a run evaluates it even if it has one case.
        let (least, greatest) = if term.may_fault(&self.model) { (i64::MIN, i64::MAX) } else { self.interval(term) };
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
}

pub fn if_then_else(condition: Condition, then: Term, otherwise: Term) -> Term {
    Term::If { condition: Box::new(condition), then: Box::new(then), otherwise: Box::new(otherwise) }
}

/// The one term whose condition holds. Halving keeps it shallow.
fn term_tree(mut options: Vec<(Condition, Term)>) -> Term {
    if options.len() <= 1 {
        // With no option every case faults, so the value is never read.
        return options.pop().map_or(Term::Constant(0), |(_, term)| term);
    }
    let rest = options.split_off(options.len() / 2);
    let condition = Condition::any(options.iter().map(|(when, _)| when.clone()));
    if_then_else(condition, term_tree(options), term_tree(rest))
}

/// Runs the one option whose condition holds. Halving keeps the statements shallow.
pub fn statement_tree(mut options: Vec<(Condition, Vec<Statement>)>, span: Span) -> Vec<Statement> {
    if options.len() <= 1 {
        return options.pop().map_or_else(Vec::new, |(_, statements)| statements);
    }
    let rest = options.split_off(options.len() / 2);
    let condition = Condition::any(options.iter().map(|(when, _)| when.clone()));
    let (then, otherwise) = (statement_tree(options, span), statement_tree(rest, span));
    vec![Statement { action: Action::If { condition, then, otherwise }, span }]
}
