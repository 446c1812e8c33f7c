//! `min`, `max`, `abs` and `sum`.

use super::lookup::Named;
use super::scope::Sort;
use super::{Elaborator, Expanded};
use crate::model::{Operator, Span, Term};
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Binder, Expression, Path, Segment};

pub const FUNCTIONS: [&str; 5] = ["since", "until", "min", "max", "abs"];

impl<'t> Elaborator<'t> {
    /// The built-in function that the path calls. A definition of that name wins.
    pub(super) fn function_called(&self, path: &Path<'t>) -> Option<&'t str> {
        let name = path.last.name;
        let is_call = path.process.is_none() && !path.last.arguments.is_empty() && FUNCTIONS.contains(&name.text);
        let is_defined = || {
            matches!(self.find_value(name), Some(Named::Declared(entry)) if matches!(entry.sort, Sort::Definition(id)
                if !self.front.definitions[id].definition.parameters.is_empty()))
        };
        (is_call && !is_defined()).then_some(name.text)
    }

    /// `min(a, b)`, `max(a, b)` or `abs(a)`.
    pub(super) fn integer_function(&mut self, call: &'t Segment<'t>) -> Expanded<Term> {
        let (name, span) = (call.name.text, call.span);
        match (name, &call.arguments[..], &call.indices[..]) {
            ("abs", [argument], []) => {
                let before = self.steps;
                let term = self.term(argument)?;
                self.spend(self.steps - before, span)?;
                Ok(Term::binary(Operator::Max, term.clone(), term.negated(), span))
            }
            ("min" | "max", arguments @ [_, _, ..], []) => {
                let terms = arguments.iter().map(|argument| self.term(argument)).collect::<Expanded<_>>()?;
                Ok(joined(if name == "min" { Operator::Min } else { Operator::Max }, terms, span))
            }
            ("abs", ..) => Err(self.error(span, "`abs` takes one integer, as in `abs(n - m)`")),
            _ => {
                let example = quote(&format!("{name}(n, 3)"));
                Err(self.error(span, format!("`{name}` takes two or more integers, as in {example}")))
            }
        }
    }

    pub(super) fn sum(&mut self, binders: &'t [Binder<'t>], body: &'t Expression<'t>, span: Span) -> Expanded<Term> {
        let mut terms = Vec::new();
        self.for_each_value(binders, &mut |this| {
            terms.push(this.term_by_cases(body)?);
            Ok(true)
        })?;
        Ok(joined(Operator::Add, terms, span))
    }
}

/// The terms under one operator, or 0 if there are none. Halving keeps a long sum shallow.
fn joined(operator: Operator, mut terms: Vec<Term>, span: Span) -> Term {
    if terms.len() <= 1 {
        return terms.pop().unwrap_or(Term::Constant(0));
    }
    let rest = terms.split_off(terms.len().div_ceil(2));
    Term::binary(operator, joined(operator, terms, span), joined(operator, rest, span), span)
}
