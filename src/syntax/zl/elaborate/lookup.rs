//! From a name to what it stands for.

use std::borrow::Cow;
use std::rc::Rc;

use super::scope::{Argument, Entry, Sort};
use super::{Elaborator, Expanded, Stop};
use crate::model::{Dimension, EventId, LocationId, Place, ProcessId};
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Expression, Form, Name, Path, Segment};

pub enum Named {
    /// A parameter, or the variable of a loop or a quantifier.
    Bound(i64),
    Argument(Rc<Argument>),
    Declared(Rc<Entry>),
}

impl<'t> Elaborator<'t> {
    /// A constant, a variable or a definition: the innermost of that name.
    pub(super) fn find_value(&self, name: Name) -> Option<Named> {
        if let Some(&value) = self.front.bound.get(name.text) {
            return Some(Named::Bound(value));
        }
        if let Some(argument) = self.front.arguments.get(name.text) {
            return Some(Named::Argument(argument.clone()));
        }
        let entry = self.declared_in(self.front.here, name.text)?;
        (entry.sort != Sort::Constant || entry.span < name.span).then(|| Named::Declared(entry.clone()))
    }

    /// The declaration of a value in a scope, or else the global one.
    pub(super) fn declared_in(&self, scope: Option<usize>, name: &str) -> Option<&Rc<Entry>> {
        scope.and_then(|scope| self.front.scopes[scope].values.get(name)).or_else(|| self.front.globals.get(name))
    }

    pub(super) fn named_value(&mut self, path: &'t Path<'t>) -> Expanded<Named> {
        let name = path.last.name;
        let found = match &path.process {
            None => self.find_value(name).ok_or_else(|| self.unknown_value(&path.last))?,
            Some(process) => {
                let id = self.process(process)?;
                let scope = &self.front.scopes[id];
                let parameter = scope.parameters.get(name.text).copied().map(Named::Bound);
                let declared = scope.values.get(name.text).cloned().map(Named::Declared);
                declared.or(parameter).ok_or_else(|| self.unknown_member(id, path))?
            }
        };
        match &found {
            Named::Declared(entry) if entry.sort == Sort::Broken => Err(Stop::Failed),
            Named::Bound(_) | Named::Argument(_) if path.last.span != name.span => Err(self.correct(
                path.last.span,
                name.text,
                format!("`{}` is a single number: remove the index", name.text),
            )),
            _ => Ok(found),
        }
    }

    pub(super) fn process(&mut self, segment: &'t Segment<'t>) -> Expanded<ProcessId> {
        let Name { text: name, span } = segment.name;
        let Some(instances) = self.front.templates.get(name).cloned() else {
            return Err(self.unknown_process(segment.name));
        };
        let parameters = instances.parameters.as_ref().ok_or(Stop::Failed)?;
        if let ([index], false) = (&segment.indices[..], parameters.is_empty()) {
            let mended = format!("{name}({})", self.source(index.span));
            return Err(self.correct(
                segment.span,
                &mended,
                format!("a process takes parentheses: write {}", quote(&mended)),
            ));
        }
        if parameters.is_empty() && segment.span != span {
            return Err(self.correct(
                segment.span,
                name,
                format!("there is only one `{name}`: write it without a number"),
            ));
        }
        if segment.arguments.len() != parameters.len() || !segment.indices.is_empty() {
            let first = instances.name_with(parameters.iter().map(|parameter| parameter.lowest));
            let message =
                format!("say which `{name}`: write {}, or range over them with `forall` or `exists`", quote(&first));
            return Err(self.correct(segment.span, first, message));
        }
        let selected =
            segment.arguments.iter().zip(parameters).map(|(argument, &range)| self.select(argument, range, name));
        let arguments = selected.collect::<Expanded<Vec<i64>>>()?;
        self.instance(&instances, &arguments, segment.span)
    }

    /// The value of an index that must be known now.
    fn select(&mut self, index: &'t Expression<'t>, dimension: Dimension, array: &str) -> Expanded<i64> {
        let term = self.ignoring_truncations(|this| this.term(index))?;
        self.select_value(term, index.span, dimension, array)
    }

    /// `idle` or `q[2]`
    pub(super) fn location_name(&mut self, segment: &'t Segment<'t>) -> Expanded<Cow<'t, str>> {
        self.no_arguments(segment)?;
        let mut name = Cow::Borrowed(segment.name.text);
        for index in &segment.indices {
            *name.to_mut() += &format!("[{}]", self.constant(index)?);
        }
        Ok(name)
    }

    /// The source or the target of an edge.
    pub(super) fn own_location(&mut self, scope: usize, segment: &'t Segment<'t>) -> Expanded<LocationId> {
        let name = self.location_name(segment)?;
        if let Some(&location) = self.front.scopes[scope].locations.get(&name) {
            return Ok(location);
        }
        Err(self.unknown_location(scope, segment, &name))
    }

    /// Whether the expression names an event, or a cell of an array of them, and no value or label.
    pub(super) fn is_event(&self, expression: &Expression) -> bool {
        let Form::Path(path) = &expression.form else { return false };
        let name = path.last.name;
        let is_other =
            path.process.is_some() || self.find_value(name).is_some() || self.front.labels.contains_key(name.text);
        self.front.events.contains_key(name.text) && !is_other
    }

    pub(super) fn event_entry(&mut self, name: Name) -> Expanded<Rc<Entry>> {
        match self.front.events.get(name.text) {
            Some(entry) if entry.sort == Sort::Broken => Err(Stop::Failed),
            Some(entry) => Ok(entry.clone()),
            None => Err(self.unknown_event(name, "event")),
        }
    }

    pub(super) fn event(&mut self, entry: &Entry, segment: &'t Segment<'t>) -> Expanded<EventId> {
        Ok(self.cell(entry, segment)?.first)
    }

    fn no_arguments(&mut self, segment: &Segment) -> Expanded<()> {
        let Some(first) = segment.arguments.first() else { return Ok(()) };
        let last = &segment.arguments[segment.arguments.len() - 1];
        let mended = format!("{}[{}]", segment.name.text, self.source(first.span.to(last.span)));
        Err(self.correct(segment.span, &mended, format!("an index goes in brackets: write {}", quote(&mended))))
    }

    /// The cell that the indices pick. Only the last index of a variable is left for a run to evaluate.
    pub(super) fn cell(&mut self, entry: &Entry, segment: &'t Segment<'t>) -> Expanded<Place> {
        let name = segment.name.text;
        if entry.array.dimensions.is_empty() && segment.span != segment.name.span {
            let message = format!("`{name}` is {}, not an array: remove the index", entry.sort.noun());
            return Err(self.correct(segment.span, name, message));
        }
        self.no_arguments(segment)?;
        if segment.indices.len() != entry.array.dimensions.len() {
            let first: String =
                entry.array.dimensions.iter().map(|dimension| format!("[{}]", dimension.lowest)).collect();
            let message = format!("`{name}` is an array: say which cell, as in {}", quote(&format!("{name}{first}")));
            return Err(self.error(segment.span, message));
        }
        let (mut array, mut offset) = (Cow::Borrowed(entry.array.name.as_str()), 0);
        for (position, (index, &dimension)) in segment.indices.iter().zip(&entry.array.dimensions).enumerate() {
            let is_last = position + 1 == entry.array.dimensions.len();
            offset = dimension.len.saturating_mul(offset);
            if is_last && !matches!(entry.sort, Sort::Event | Sort::Channel(_)) {
                let term = self.ignoring_truncations(|this| this.term(index))?;
                return self.cell_at(entry.array.first.saturating_add(offset), term, index.span, dimension, &array);
            }
            let value = self.select(index, dimension, &array)?;
            offset = offset.saturating_add(dimension.offset(value).unwrap_or(0));
            if !is_last {
                *array.to_mut() += &format!("[{value}]");
            }
        }
        Ok(Place::fixed(entry.array.first + offset))
    }
}
