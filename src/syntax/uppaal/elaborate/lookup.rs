//! From a name, with its indices and fields, to what it stands for.

use super::reference::{Reference, Store, Varying};
use super::scope::{Inner, Meaning, Names};
use super::types::{Range, Type};
use super::value::Value;
use super::{Context, Elaborator, Expanded};
use crate::model::{CheckedAs, Comparison, Condition, Diagnostic, Dimension, ProcessId, Span, Stuck, Term};
use crate::syntax::characters::quote;
use crate::syntax::expand::{Stop, if_then_else};
use crate::syntax::nearest::suggest;
use crate::syntax::uppaal::built_in::{self, BuiltIn};
use crate::syntax::uppaal::tree::{Binder, Expression, Form, Name};

impl<'t> Elaborator<'t> {
    pub(super) fn define(&mut self, name: Name<'t>, meaning: Meaning<'t>) -> Expanded<()> {
        let Some((earlier, _)) = self.front.scopes.innermost().get(name.text) else {
            self.front.scopes.innermost().insert(name.text, (meaning, name.span));
            return Ok(());
        };
        let message =
            format!("`{}` is declared already, as {}: give one of them another name", name.text, earlier.noun());
        Err(self.error(name.span, message))
    }

    pub(super) fn in_block<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.front.scopes.inner.blocks.push(Names::default());
        let result = inner(self);
        self.front.scopes.inner.blocks.pop();
        result
    }

    /// Reads with only the global names in sight, and those of this process.
    pub(super) fn in_process<T>(&mut self, process: Option<ProcessId>, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.front.scopes.inner, Inner { process, blocks: Vec::new() });
        let result = inner(self);
        self.front.scopes.inner = outer;
        result
    }

    /// Runs `body` for every value of the binders, until it gives `false`.
    pub(super) fn for_each_value(
        &mut self,
        binders: &'t [Binder<'t>],
        body: &mut dyn FnMut(&mut Self) -> Expanded<bool>,
    ) -> Expanded<bool> {
        let Some((binder, rest)) = binders.split_first() else { return body(self) };
        let values = self.range_of(binder)?;
        // The whole range is charged first, so that a huge one is refused without being run.
        self.spend(values.len, binder.range.span)?;
        // The name is known after its range, which may use one that it hides.
        let declared = Span { start: binder.range.span.end - 1, ..binder.range.span };
        self.in_block(|this| {
            for value in values.values() {
                this.front.scopes.innermost().insert(binder.name.text, (Meaning::Number(value), declared));
                if !this.deeper(binder.name.span, |this| this.for_each_value(rest, body))? {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    pub(super) fn meaning(&mut self, name: Name) -> Expanded<Meaning<'t>> {
        if let Some(meaning) = self.front.scopes.find(name) {
            return if let Meaning::Broken = meaning { Err(Stop::Failed) } else { Ok(meaning.clone()) };
        }
        match built_in::find(name.text) {
            Some(BuiltIn::Constant(value)) => Ok(Meaning::Number(value)),
            Some(BuiltIn::Type(min, max)) => Ok(Meaning::Type(Type::Integer(Range::bounded(min, max)), false)),
            Some(BuiltIn::Unsupported(feature)) => Err(self.report(feature.refusal(name.span))),
            Some(BuiltIn::Abs) | None => Err(self.unknown(name)),
        }
    }

    fn unknown(&mut self, name: Name) -> Stop {
        let scopes = &self.front.scopes;
        let mut owners = scopes.processes.iter().filter(|_| self.front.context == Context::Query);
        let cost = scopes.globals.len() + scopes.processes.len();
        let error = match owners.find(|it| it.names.contains_key(name.text) || it.locations.contains_key(name.text)) {
            Some(owner) => {
                let full = format!("{}.{}", owner.name, name.text);
                let message = format!("`{}` belongs to a process: write {}", name.text, quote(&full));
                Diagnostic::error(name.span, message).with_mend(name.span, full)
            }
            None => {
                let error = Diagnostic::error(name.span, format!("`{}` is not declared", name.text));
                suggest(error, name.text, scopes.visible_names())
            }
        };
        self.spend(cost, name.span).err().unwrap_or_else(|| self.report(error))
    }

    pub(super) fn named(&mut self, name: Name) -> Expanded<Value> {
        if name.text == "deadlock" && self.front.context == Context::Query && self.front.scopes.find(name).is_none() {
            return Ok(Value::Truth(Condition::Stuck(Stuck::Deadlock, name.span)));
        }
        let meaning = self.meaning(name)?;
        self.value_of(meaning, name)
    }

    fn value_of(&mut self, meaning: Meaning, name: Name) -> Expanded<Value> {
        let advice = match meaning {
            Meaning::Number(value) => return Ok(Value::Integer(Term::Constant(value))),
            Meaning::Stored(reference) => return Ok(Value::Stored(reference)),
            Meaning::Function(..) => format!(": call it, as in `{}()`", name.text),
            _ => String::new(),
        };
        Err(self.error(name.span, format!("`{}` is {}, not a value{advice}", name.text, meaning.noun())))
    }

    /// `owner.name`
    pub(super) fn member(&mut self, owner: &'t Expression<'t>, name: Name) -> Expanded<Value> {
        if let Some(process) = self.process(owner)? {
            if let Some(&location) = self.front.scopes.processes[process].locations.get(name.text) {
                return Ok(Value::Truth(Condition::At(process, location)));
            }
            let meaning = self.member_of(process, name)?;
            return self.value_of(meaning, name);
        }
        let whole = self.value(owner)?;
        let Type::Struct(fields, _) = whole.of() else { return Err(self.mismatch(&whole, owner.span, "a struct")) };
        self.spend(fields.len() / 16, name.span)?;
        let Some(field) = fields.iter().find(|field| field.name == name.text) else {
            let error =
                Diagnostic::error(name.span, format!("{} has no field `{}`", self.quoted(owner.span), name.text));
            return Err(self.report(suggest(error, name.text, fields.iter().map(|field| field.name.as_str()))));
        };
        Ok(match whole {
            Value::Stored(reference) => Value::Stored(reference.field(field)),
            whole => {
                let cells = self.cells(whole, owner.span)?.into_iter().skip(field.before.cells);
                Value::of_cells(&field.of, cells.take(field.of.size().cells).collect())
            }
        })
    }

    /// `array[index]`
    pub(super) fn indexed(&mut self, array: &'t Expression<'t>, index: &'t Expression<'t>) -> Expanded<Value> {
        let mut whole = self.value(array)?;
        let Type::Array(element, indices, _) = whole.of() else {
            return Err(self.mismatch(&whole, array.span, "an array"));
        };
        let (mark, before) = (self.front.program.len(), self.steps);
        let term = self.term(index)?;
        self.hold(&mut whole, mark, array.span)?;
        let name = if let Value::Stored(whole) = &whole { whole.path.clone() } else { self.source(array.span).into() };
        let mut offset = term.as_constant().and_then(|value| indices.offset(value));
        if let (Some(value), None) = (term.as_constant(), offset) {
            self.warn(index.span, self.outside(&value.to_string(), indices, &name));
        }
        let cost = self.steps - before;
        let mut chosen = Varying { term, values: indices, array: name, is_plain: true, cost, span: index.span };
        let is_of_channels = |whole: &Reference| whole.own_leaves().iter().any(|leaf| leaf.store == Store::Channels);
        if offset.is_none()
            && self.front.context == Context::Channel
            && matches!(&whole, Value::Stored(it) if is_of_channels(it))
        {
            offset = indices.offset(self.channel_index(chosen.clone())?);
        }
        match (whole, offset) {
            (Value::Stored(whole), Some(offset)) => {
                Ok(Value::Stored(self.tested(whole).element(&element, indices, offset)))
            }
            (Value::Stored(whole), None) => {
                if whole.varying.is_some() {
                    chosen.term = self.tested_index(chosen.clone());
                }
                Ok(Value::Stored(self.tested(whole).varying_element(&element, chosen, self.source(index.span))))
            }
            (whole, _) => {
                let cells = self.cells(whole, array.span)?;
                self.spend(cells.len().saturating_mul(cost), index.span)?;
                let (width, index) = (element.size().cells, self.tested_index(chosen));
                let column = |cell| pick(&index, indices, &cells[cell..].iter().step_by(width).collect::<Vec<_>>());
                Ok(Value::of_cells(&element, (0..width).map(column).collect()))
            }
        }
    }

    /// The value that is being tried for an index of channels. One outside the array is an error only if a run gets there.
    fn channel_index(&mut self, index: Varying) -> Expanded<i64> {
        let (least, greatest) = self.interval(&index.term);
        let is_within = [least, greatest].iter().all(|&end| index.values.offset(end).is_some());
        let values = if is_within { Dimension::new(least, greatest) } else { index.values };
        let term = if index.term.as_constant().is_some() { self.tested_index(index.clone()) } else { index.term };
        self.select_value(term, index.span, values, &index.array)
    }

    fn tested_index(&self, Varying { term, values, array, span, .. }: Varying) -> Term {
        self.checked(term, Range::bounded(values.lowest, values.highest()), &array, CheckedAs::Index, span)
    }

    /// Makes the index test itself, since it is about to be flattened with another, passed on or kept.
    pub(super) fn tested(&self, mut reference: Reference) -> Reference {
        if let Some(varying) = &mut reference.varying {
            let term = std::mem::replace(&mut varying.term, Term::Constant(0));
            varying.term = self.tested_index(Varying { term, ..varying.clone() });
        }
        reference
    }

    /// The process that `P` or `P(1)` names before a dot. `None` if it is something else.
    pub(super) fn process(&mut self, owner: &'t Expression<'t>) -> Expanded<Option<ProcessId>> {
        let (name, arguments) = match &owner.form {
            Form::Name(name) => (*name, &[][..]),
            Form::Call(name, arguments) => (*name, &arguments[..]),
            Form::Index(pair) => match pair[0].form {
                Form::Name(name) => (name, &[][..]),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        if !matches!(self.front.scopes.find(name), Some(Meaning::Template(_) | Meaning::Instantiation(_))) {
            return Ok(None);
        }
        if self.front.context != Context::Query {
            let message = "only a query can look into a process: processes share global variables and channels";
            return Err(self.error(owner.span, message));
        }
        let Some(family) = self.front.families.get(name.text).cloned() else { return Err(self.not_in_system(name)) };
        let parameters = family.parameters.as_deref().unwrap_or_default();
        if arguments.len() != parameters.len() || matches!(owner.form, Form::Index(_)) {
            let first = family.by_arguments.values().next().map(|&first| &self.model.processes[first].name);
            let message = format!("name a process as the system line makes it, as in `{}`", first.map_or("P", |it| it));
            return Err(self.error(owner.span, message));
        }
        let mut values = Vec::new();
        for (argument, &range) in arguments.iter().zip(parameters) {
            let term = self.term(argument)?;
            values.push(self.select_value(term, argument.span, range, name.text)?);
        }
        self.instance(&family, &values, owner.span).map(Some)
    }

    fn not_in_system(&mut self, name: Name) -> Stop {
        let template = self.model.templates.iter().position(|template| template.name == name.text);
        let mut processes = self.model.processes.iter();
        let message = match processes.find(|it| it.instance.as_ref().map(|instance| instance.template) == template) {
            Some(made) => format!("`{}` is a template: name one of its processes, such as `{}`", name.text, made.name),
            None => format!("`{}` is not on the system line, so there is no such process", name.text),
        };
        self.error(name.span, message)
    }

    pub(super) fn member_of(&mut self, process: ProcessId, name: Name) -> Expanded<Meaning<'t>> {
        let scope = &self.front.scopes.processes[process];
        if let Some((meaning, _)) = scope.names.get(name.text) {
            return Ok(meaning.clone());
        }
        let mut known: Vec<_> = scope.locations.keys().chain(scope.names.keys()).copied().collect();
        known.sort_unstable();
        let message = format!("`{}` has no location, variable or function `{}`", scope.name, name.text);
        self.spend(known.len(), name.span)?;
        Err(self.report(suggest(Diagnostic::error(name.span, message), name.text, known)))
    }
}

/// The term at an index, among one for each of the `indices`. Halving keeps it shallow.
fn pick(index: &Term, indices: Dimension, terms: &[&Term]) -> Term {
    let (low, high) = terms.split_at(terms.len() / 2);
    let middle = indices.lowest + low.len() as i64;
    let is_low = Condition::compare(Comparison::Less, index.clone(), Term::Constant(middle));
    let pick_high = || pick(index, Dimension { lowest: middle, len: high.len() }, high);
    match is_low {
        _ if low.is_empty() => high[0].clone(),
        Condition::Constant(true) => pick(index, indices, low),
        Condition::Constant(false) => pick_high(),
        is_low => if_then_else(is_low, pick(index, indices, low), pick_high()),
    }
}
