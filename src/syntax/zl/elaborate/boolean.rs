//! `bool` variables, and conditions that are compared or assigned. In the model they are the integers 0 and 1.

use super::lookup::Named;
use super::scope::Sort;
use super::{Elaborator, Expanded};
use crate::model::{Comparison, Condition, ProcessId, Term, Variable, limits};
use crate::syntax::expand::if_then_else;
use crate::syntax::zl::tree::{Expression, Form, Name, Path};

/// The condition that a term with the values 0 and 1 stands for.
pub fn is_set(bit: Term) -> Condition {
    Condition::compare(Comparison::Equal, bit, Term::Constant(1))
}

impl<'t> Elaborator<'t> {
    /// Whether the expression is a condition and no number, by its form and the declarations alone.
    pub(super) fn is_condition(&self, expression: &Expression) -> bool {
        let is_bound = |name: &str| self.front.bound.contains_key(name) || self.front.arguments.contains_key(name);
        self.is_condition_in(self.front.here, &is_bound, expression, limits::NESTING)
    }

    pub(super) fn defines_condition(&self, id: usize) -> bool {
        self.is_defined_as_condition(id, limits::NESTING)
    }

    /// `levels` ends the search in a definition that uses itself.
    fn is_defined_as_condition(&self, id: usize, levels: usize) -> bool {
        let defined = self.front.definitions[id];
        let is_bound = |name: &str| {
            defined.definition.parameters.iter().any(|parameter| parameter.text == name)
                || defined.owner.is_some_and(|owner| self.front.scopes[owner].parameters.contains_key(name))
        };
        levels > 0 && self.is_condition_in(defined.owner, &is_bound, &defined.definition.body, levels - 1)
    }

    fn is_condition_in(
        &self,
        scope: Option<usize>,
        is_bound: &dyn Fn(&str) -> bool,
        mut expression: &Expression,
        levels: usize,
    ) -> bool {
        while let Form::If(parts) = &expression.form {
            expression = &parts[1];
        }
        let path = match &expression.form {
            Form::Path(path) => path,
            Form::Truth(_) | Form::Chain(..) | Form::Not(_) | Form::Connected(..) | Form::Quantified(..) => {
                return true;
            }
            _ => return false,
        };
        let name = path.last.name.text;
        let (entry, otherwise) = match &path.process {
            None if is_bound(name) => return false,
            None => {
                let is_built_in = matches!(name, "accepting" | "deadlock" | "timelock");
                (self.declared_in(scope, name), is_built_in || self.front.labels.contains_key(name))
            }
            // The processes of a template declare the same names.
            Some(process) => {
                let instances = self.front.templates.get(process.name.text);
                let Some(&first) = instances.and_then(|each| each.by_arguments.values().next()) else { return false };
                let scope = &self.front.scopes[first];
                (scope.values.get(name), !scope.parameters.contains_key(name))
            }
        };
        match entry.map(|entry| entry.sort) {
            Some(Sort::Definition(id)) => self.is_defined_as_condition(id, levels),
            Some(sort) => sort == Sort::Boolean,
            None => otherwise,
        }
    }

    /// The condition that a `bool` or a definition stands for. `None` if the path names neither.
    /// `owner` is the process that the path starts with.
    pub(super) fn declared_condition(
        &mut self,
        owner: Option<ProcessId>,
        path: &'t Path<'t>,
    ) -> Expanded<Option<Condition>> {
        let name = path.last.name;
        let entry = match (owner, self.find_value(name)) {
            (Some(owner), _) => self.front.scopes[owner].values.get(name.text).cloned(),
            (None, Some(Named::Declared(entry))) => Some(entry),
            (None, _) => None,
        };
        let Some(entry) = entry.filter(|entry| match entry.sort {
            Sort::Definition(id) => self.defines_condition(id),
            sort => sort == Sort::Boolean,
        }) else {
            return Ok(None);
        };
        if let Some(owner) = owner {
            self.no_location_called(owner, name, entry.sort)?;
        }
        if let Sort::Definition(id) = entry.sort {
            return self.write_out(id, &path.last, Self::condition).map(Some);
        }
        let place = self.cell(&entry, &path.last)?;
        self.warn_if_initially_sets(&place, path.span);
        Ok(Some(is_set(Term::Read(Variable::Global(place)))))
    }

    fn no_location_called(&mut self, process: ProcessId, Name { text: name, span }: Name, sort: Sort) -> Expanded<()> {
        let scope = &self.front.scopes[process];
        if scope.locations.contains_key(name) || scope.has_indexed_location(name) {
            return Err(
                self.error(span, format!("`{name}` is both a location and {}: rename one of them", sort.noun()))
            );
        }
        Ok(())
    }

    /// The `bool` that the condition tests, and the value that it asks for.
    fn tested_bool<'c>(&self, condition: &'c Condition) -> Option<(&'c Term, i64)> {
        let Condition::Compare(Comparison::Equal, read, Term::Constant(value @ (0 | 1))) = condition else {
            return None;
        };
        matches!(read, Term::Read(Variable::Global(place)) if self.model.ints[place.first].boolean)
            .then_some((read, *value))
    }

    /// `not b` becomes `b == 0`, so that an invariant may choose by `b` as it may by an integer.
    pub(super) fn negation(&self, condition: Condition) -> Condition {
        match self.tested_bool(&condition) {
            Some((read, value)) => Condition::Compare(Comparison::Equal, read.clone(), Term::Constant(1 - value)),
            None => condition.negated(),
        }
    }

    /// A condition as the number 0 or 1.
    pub(super) fn bit(&mut self, expression: &'t Expression<'t>) -> Expanded<Term> {
        let condition = self.ignoring_truncations(|this| this.condition(expression))?;
        match (&condition, self.tested_bool(&condition)) {
            (Condition::Constant(holds), _) => Ok(Term::Constant(i64::from(*holds))),
            (_, Some((read, 1))) => Ok(read.clone()),
            _ if condition.is_discrete() => Ok(if_then_else(condition, Term::Constant(1), Term::Constant(0))),
            _ => {
                let message = "a condition on clocks can be neither stored nor compared: test it after `when`, on one \
                               edge for each outcome";
                Err(self.error(expression.span, message))
            }
        }
    }

    /// The value that a `bool` starts with.
    pub(super) fn constant_bit(&mut self, expression: &'t Expression<'t>) -> Expanded<i64> {
        self.bit(expression)?.as_constant().ok_or_else(|| self.must_be_constant(expression.span))
    }

    /// In `b == 1` the number is taken for the mistake, and in `n == true` the word.
    pub(super) fn compares_conditions(&self, left: &Expression, right: &Expression) -> bool {
        let is_bit = |side: &Expression| matches!(side.form, Form::Number(0 | 1)) && !self.front.is_seeded;
        self.is_condition(left) && (self.is_condition(right) || is_bit(right))
    }

    pub(super) fn equivalence(
        &mut self,
        left: &'t Expression<'t>,
        comparison: Comparison,
        right: &'t Expression<'t>,
    ) -> Expanded<Condition> {
        // A misspelt variable of a process looks like a location, and is reported first.
        let first = self.bit(left)?;
        if !matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            let message = "conditions have no order: compare them with `==` or `!=`, or join them with `implies`";
            return Err(self.error(left.span.to(right.span), message));
        }
        Ok(match (first, self.bit(right)?) {
            (Term::Constant(value), bit) | (bit, Term::Constant(value)) => {
                let wanted = if comparison == Comparison::Equal { value } else { 1 - value };
                Condition::compare(Comparison::Equal, bit, Term::Constant(wanted))
            }
            (left, right) => Condition::Compare(comparison, left, right),
        })
    }
}
