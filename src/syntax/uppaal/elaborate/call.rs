//! Calls, and the passing of their arguments.

use super::function::{Passed, Specialised};
use super::reference::Reference;
use super::scope::Meaning;
use super::types::Type;
use super::value::Value;
use super::{Context, Elaborator, Expanded};
use crate::model::{Action, Call, Operator, ProcessId, Span, Term};
use crate::syntax::uppaal::tree::{Expression, Function, Name, Parameter};

/// How each argument is passed, and the terms to pass, each with its text.
type Arguments = (Vec<Passed>, Vec<(Term, Span)>);

impl<'t> Elaborator<'t> {
    pub(super) fn call(&mut self, name: Name, arguments: &'t [Expression<'t>], span: Span) -> Expanded<Value> {
        if name.text == "abs" && self.front.scopes.find(name).is_none() {
            self.count_arguments(name, 1, arguments.len(), span)?;
            let before = self.steps;
            let term = self.term(&arguments[0])?;
            self.spend(self.steps - before, span)?;
            return Ok(Value::Integer(Term::binary(Operator::Max, term.clone(), term.negated(), span)));
        }
        let meaning = self.meaning(name)?;
        self.call_of(meaning, name, arguments, span)
    }

    /// `P.f(1)`, in a query.
    pub(super) fn member_call(
        &mut self,
        owner: &'t Expression<'t>,
        name: Name,
        arguments: &'t [Expression<'t>],
        span: Span,
    ) -> Expanded<Value> {
        let Some(process) = self.process(owner)? else {
            let value = self.value(owner)?;
            return Err(self.mismatch(&value, owner.span, "a process"));
        };
        let meaning = self.member_of(process, name)?;
        self.call_of(meaning, name, arguments, span)
    }

    pub(super) fn count_arguments(&mut self, name: Name, wanted: usize, given: usize, span: Span) -> Expanded<()> {
        if wanted == given {
            return Ok(());
        }
        let plural = if wanted == 1 { "" } else { "s" };
        Err(self.error(span, format!("`{}` takes {wanted} argument{plural}, not {given}", name.text)))
    }

    fn call_of(
        &mut self,
        meaning: Meaning<'t>,
        name: Name,
        arguments: &'t [Expression<'t>],
        span: Span,
    ) -> Expanded<Value> {
        let Meaning::Function(function, process) = meaning else {
            return Err(self.error(name.span, format!("`{}` is {}, not a function", name.text, meaning.noun())));
        };
        self.count_arguments(name, function.parameters.len(), arguments.len(), span)?;
        let before = self.steps;
        let (passed, terms) = self.arguments(function, process, arguments)?;
        let cost = self.steps - before;
        let is_plain = passed.iter().all(|passed| matches!(passed, Passed::Value(Type::Integer(_), _)));
        let called = self.specialised(function, process, passed)?;
        self.reach_depth(self.front.depth + called.frame.deepest + 1, span)?;
        let stored = |((term, span), local)| self.for_local(local, term, span);
        let arguments = terms.into_iter().zip(&called.parameters).map(stored).collect();
        let spelling = (!is_plain || called.function.result.is_none() != called.result.is_none())
            .then(|| self.source(span).to_owned());
        self.spend(spelling.as_ref().map_or(0, |spelling| spelling.len() / 32), span)?;
        self.result(&called, Call { function: called.function.clone(), arguments, spelling, span }, cost)
    }

    fn arguments(
        &mut self,
        function: &'t Function<'t>,
        process: Option<ProcessId>,
        arguments: &'t [Expression<'t>],
    ) -> Expanded<Arguments> {
        let mut values = Vec::new();
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let (of, constant) = self.in_process(process, |this| this.parameter_type(parameter))?;
            let value = self.argument(parameter.by_reference, &of, constant, argument)?;
            values.push((value, of, constant, argument.span, self.front.program.len()));
        }
        for (value, .., span, mark) in values.iter_mut().rev() {
            self.hold(value, *mark, *span)?;
        }
        let (mut passed, mut terms) = (Vec::new(), Vec::new());
        for (value, of, constant, span, _) in values {
            if let Value::Stored(reference) = value {
                let reference = self.tested(reference);
                terms.extend(reference.varying.iter().map(|varying| (varying.term.clone(), span)));
                passed.push(Passed::Reference(reference));
            } else {
                terms.extend(self.cells(value, span)?.into_iter().map(|term| (term, span)));
                passed.push(Passed::Value(of, constant));
            }
        }
        Ok((passed, terms))
    }

    pub(super) fn parameter_type(&mut self, parameter: &'t Parameter<'t>) -> Expanded<(Type, bool)> {
        let (base, constant) = self.written_type(&parameter.of)?;
        Ok((self.declared_type(&base, &parameter.declarator)?, constant))
    }

    /// [`Value::Stored`] if it is passed by reference, as clocks and channels always are.
    pub(super) fn argument(
        &mut self,
        by_reference: bool,
        of: &Type,
        constant: bool,
        argument: &'t Expression<'t>,
    ) -> Expanded<Value> {
        let (span, by_reference) = (argument.span, by_reference || !of.is_data());
        match self.value(argument)? {
            value if !of.fits(&value.of()) => Err(self.mismatch(&value, span, &of.noun())),
            Value::Stored(variable) if by_reference && (constant || !variable.constant) => {
                Ok(Value::Stored(Reference { constant, ..variable }))
            }
            value if !by_reference || (constant && of.is_data()) => Ok(Value::of_cells(of, self.cells(value, span)?)),
            _ => {
                let message = format!(
                    "this parameter is a reference (`&`), so it needs a variable, which {} is not",
                    self.quoted(span)
                );
                Err(self.error(span, message))
            }
        }
    }

    /// Makes the call, as a term if it can be one. Its arguments cost `cost` steps.
    fn result(&mut self, called: &Specialised, call: Call, cost: usize) -> Expanded<Value> {
        let (span, frame) = (call.span, &mut self.front.frame);
        frame.reads_state |= called.frame.reads_state;
        frame.writes_state |= called.frame.writes_state;
        called.frame.lowest_written_local.into_iter().for_each(|local| frame.note_write_of_local(local));
        match &called.result {
            Some(result) if called.is_pure() && !result.of.is_compound() => Ok(Value::Integer(self.folded(call))),
            Some(result) if called.is_pure() && self.front.context != Context::Program => {
                let mut cells = Vec::new();
                for function in self.functions_by_cell(called, span)? {
                    self.spend(1 + cost, span)?;
                    cells.push(self.folded(Call { function, ..call.clone() }));
                }
                Ok(Value::Cells(result.of.clone(), cells))
            }
            None if called.is_pure() && self.front.context != Context::Program => Ok(Value::Nothing),
            None => self.emit(Action::Call(call), span).map(|()| Value::Nothing),
            Some(result) => {
                self.emit(Action::Call(call), span)?;
                let mut value = Value::of_cells(&result.of, self.cells(Value::Stored(result.clone()), span)?);
                // A later term may call a pure function again, and no statement would show it.
                if called.is_pure() {
                    self.pin(&mut value, span)?;
                }
                Ok(value)
            }
        }
    }
}
