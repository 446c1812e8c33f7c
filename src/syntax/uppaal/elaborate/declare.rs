//! Declarations of variables, constants, types and functions.

use super::reference::{Reference, Store};
use super::scope::Meaning;
use super::types::{Range, Type};
use super::{Context, Elaborator, Expanded};
use crate::model::{Action, Local, Span, Term};
use crate::syntax::expand::{NamedConstant, Stop};
use crate::syntax::uppaal::tree::{Declaration, Declarator, Name};

impl<'t> Elaborator<'t> {
    pub(super) fn declaration(&mut self, declaration: &'t Declaration<'t>) -> Expanded<()> {
        let (written, declarators) = match declaration {
            Declaration::Variables(written, declarators) | Declaration::Types(written, declarators) => {
                (written, declarators)
            }
            Declaration::Function(function) => {
                return self.define(function.name, Meaning::Function(function, self.front.scopes.inner.process));
            }
        };
        let base = self.attempt(|this| this.written_type(written))?;
        let mut outcome = Ok(());
        for declarator in declarators {
            let meaning = self.attempt(|this| {
                let (base, constant) = base.as_ref().ok_or(Stop::Failed)?;
                let of = this.declared_type(base, declarator)?;
                match declaration {
                    Declaration::Types(..) => Ok(Meaning::Type(of, *constant)),
                    _ => this.variable(of, *constant, declarator),
                }
            })?;
            if meaning.is_none() {
                outcome = Err(Stop::Failed);
            }
            outcome = outcome.and(self.define(declarator.name, meaning.unwrap_or(Meaning::Broken)));
        }
        outcome
    }

    fn variable(&mut self, of: Type, constant: bool, declarator: &'t Declarator<'t>) -> Expanded<Meaning<'t>> {
        let (name, is_local) = (declarator.name, self.front.context == Context::Program);
        let mut cells = Vec::new();
        match &declarator.initialiser {
            Some(initialiser) => self.initialiser(&of, initialiser, &mut cells)?,
            None if constant => {
                return Err(self.error(name.span, format!("a constant needs a value, as in `{} = 1`", name.text)));
            }
            None => {}
        }
        if is_local && !(constant && cells.iter().all(|(term, _)| term.as_constant().is_some())) {
            return self.local(&of, constant, name, cells).map(Meaning::Stored);
        }
        let mut values = Vec::new();
        for (term, span) in cells {
            let reads_variables = !constant && self.varies(&term);
            if reads_variables {
                self.warn(span, "this takes the initial value of a variable, where UPPAAL allows only what is `const`");
            }
            values.push((
                if reads_variables { self.initial_value(&term)? } else { self.constant_term(&term, span)? },
                span,
            ));
        }
        self.with_values(&of, constant, name, &values)
    }

    /// A constant, or a variable of the state. A variable without `values` starts at 0.
    pub(super) fn with_values(
        &mut self,
        of: &Type,
        constant: bool,
        name: Name,
        values: &[(i64, Span)],
    ) -> Expanded<Meaning<'t>> {
        let qualified = self.front.scopes.qualified(name.text);
        let path = qualified.clone().unwrap_or_else(|| name.text.to_owned());
        let meaning = if let (Type::Integer(range), true, [value]) = (of, constant, values) {
            Meaning::Number(self.in_range(range.for_constant(true), name.text, *value)?)
        } else {
            let store = if constant { Store::Constants } else { Store::Integers };
            let whole = self.allocate(of, path, store, constant, name.span)?;
            for (position, part) in self.parts(whole.clone(), name.span)?.into_iter().enumerate() {
                if let (Type::Clock, Some(&(start, span))) =
                    (&part.of, values.get(position).filter(|(start, _)| *start != 0))
                {
                    self.start_clock_at(part.first(), start, span)?;
                }
                let Type::Integer(range) = part.of else { continue };
                let value = match values.get(position) {
                    Some(&value) => self.in_range(range.for_constant(constant), &part.path, value)?,
                    None => self.default_value(range, name),
                };
                *(if constant {
                    &mut self.constants[part.first()]
                } else {
                    &mut self.model.ints[part.first()].initial
                }) = value;
            }
            Meaning::Stored(whole)
        };
        if let Some(path) = qualified {
            self.keep_for_checks(&meaning, path, name.span)?;
        }
        Ok(meaning)
    }

    /// Our own checks are read from the model, which holds no constants.
    pub(super) fn keep_for_checks(&mut self, meaning: &Meaning, name: String, span: Span) -> Expanded<()> {
        match meaning {
            Meaning::Number(value) => {
                self.spend(1 + name.len() / 32, span)?;
                self.front.named_constants.push(NamedConstant { name, dimensions: Vec::new(), values: vec![*value] });
                Ok(())
            }
            Meaning::Stored(whole) if whole.store() == Store::Constants => {
                let mut leaves = whole.own_leaves().iter();
                whole.of.for_each_leaf(&name, &[], &mut |_, name, dimensions| {
                    let count: usize = dimensions.iter().map(|dimension| dimension.len).product();
                    self.spend(count + name.len() / 32, span)?;
                    let first = leaves.next().map_or(0, |leaf| leaf.first) + whole.offset * count;
                    let (dimensions, values) = (dimensions.to_vec(), self.constants[first..first + count].to_vec());
                    self.front.named_constants.push(NamedConstant { name: name.to_owned(), dimensions, values });
                    Ok(())
                })
            }
            _ => Ok(()),
        }
    }

    fn in_range(&mut self, range: Range, name: &str, (value, span): (i64, Span)) -> Expanded<i64> {
        let value = if range == Range::BOOL { (value != 0).into() } else { value };
        if range.contains(value) {
            return Ok(value);
        }
        let (Range { min, max, .. }, note) = (range, self.instance_note());
        Err(self.error(span, format!("`{name}` would start at {value}{note}, outside its range {min}..{max}")))
    }

    fn default_value(&mut self, range: Range, name: Name) -> i64 {
        if range.contains(0) {
            return 0;
        }
        let (Range { min, max, .. }, text) = (range, name.text);
        self.warn(
            name.span,
            format!("`{text}` has no initial value, and 0 is outside {min}..{max}, so it starts at {min}"),
        );
        min
    }

    /// A variable of a function, with the statements that give it its first value.
    fn local(&mut self, of: &Type, constant: bool, name: Name, cells: Vec<(Term, Span)>) -> Expanded<Reference> {
        let first = self.model.locals.len();
        let whole = self.allocate(of, name.text.to_owned(), Store::Locals, constant, name.span)?;
        let mut terms: Vec<_> = cells.into_iter().map(|(term, _)| term).collect();
        if terms.is_empty() {
            let mut starts = Vec::new();
            for part in self.parts(whole.clone(), name.span)? {
                let Local { min, max, .. } = self.model.locals[part.first()];
                starts.push(self.default_value(Range::bounded(min, max), name));
            }
            if starts.iter().all(|&start| start == 0) {
                return self.emit(Action::Declare(first..self.model.locals.len()), name.span).map(|()| whole);
            }
            terms = starts.into_iter().map(Term::Constant).collect();
        }
        self.store_all(whole.clone(), terms, name.span).map(|()| whole)
    }
}
