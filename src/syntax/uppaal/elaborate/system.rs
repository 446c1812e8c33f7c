//! The system line: from its names, through the instantiations, to templates with all their arguments.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashSet;

use super::reference::{Reference, Store};
use super::scope::Meaning;
use super::types::Type;
use super::value::Value;
use super::written_type::is_enumerable;
use super::{Elaborator, Expanded};
use crate::model::{Array, Dimension, Span};
use crate::syntax::expand::Instances;
use crate::syntax::limit::Limit;
use crate::syntax::uppaal::tree::{Expression, Instantiation, Name, Parameter, System, Template};

/// What a process is given for one parameter.
#[derive(Clone)]
pub enum Argument {
    /// Each cell, with the text that gives it.
    Values(Vec<(i64, Span)>),
    Reference(Reference),
}

/// What a process can be made from.
#[derive(Clone, Copy)]
enum Mould<'t> {
    Template(&'t Template<'t>),
    Instantiation(&'t Instantiation<'t>),
}

impl<'t> Mould<'t> {
    fn parameters(self) -> &'t [Parameter<'t>] {
        match self {
            Mould::Template(template) => &template.parameters,
            Mould::Instantiation(instantiation) => &instantiation.parameters,
        }
    }
}

impl<'t> Elaborator<'t> {
    pub(super) fn system(&mut self, system: &'t System<'t>) -> Expanded<()> {
        system
            .processes
            .iter()
            .try_for_each(|&(name, priority)| self.attempt(|this| this.family(name, priority)).map(drop))
    }

    fn mould(&mut self, name: Name) -> Expanded<Mould<'t>> {
        match self.meaning(name)? {
            Meaning::Template(template) => Ok(Mould::Template(template)),
            Meaning::Instantiation(instantiation) => Ok(Mould::Instantiation(instantiation)),
            other => {
                Err(self.error(name.span, format!("`{}` is {}, not a template or a process", name.text, other.noun())))
            }
        }
    }

    /// Makes a process for each value of the parameters that are still free.
    fn family(&mut self, name: Name<'t>, priority: i32) -> Expanded<()> {
        if self.front.families.contains_key(name.text) {
            return Err(self.error(name.span, format!("`{}` is on the system line already", name.text)));
        }
        let mould = self.mould(name)?;
        let dimensions = mould.parameters().iter().map(|free| self.free_values(free, name)).collect::<Expanded<_>>()?;
        let all = Array { name: String::new(), first: self.model.processes.len(), dimensions };
        self.within(Limit::PROCESSES, all.cells().end, name.span)?;
        let mut by_arguments = BTreeMap::new();
        for position in 0..all.cell_count() {
            let values = values_at(position, &all.dimensions);
            let spelt: Vec<_> = values.iter().map(i64::to_string).collect();
            let full =
                if values.is_empty() { name.text.to_owned() } else { format!("{}({})", name.text, spelt.join(",")) };
            let arguments = values.iter().map(|&value| Argument::Values(vec![(value, name.span)])).collect();
            let (written, arguments) = self.unfold(mould, arguments)?;
            by_arguments.insert(values, self.model.processes.len());
            self.add_process(full, written, arguments, priority)?;
        }
        self.front
            .families
            .insert(name.text, Rc::new(Instances::new(name.text, all.dimensions.len(), by_arguments, name.span)));
        Ok(())
    }

    fn free_values(&mut self, parameter: &'t Parameter<'t>, family: Name) -> Expanded<Dimension> {
        let (of, _) = self.parameter_type(parameter)?;
        if is_enumerable(&of) && !parameter.by_reference {
            let values = self.values_of(&of, parameter.of.span)?;
            return if values.len > 0 { Ok(values) } else { Err(self.error(parameter.of.span, "this range is empty")) };
        }
        let (template, name) = (family.text, parameter.declarator.name.text);
        let message = format!(
            "the system line makes a `{template}` for each value of `{name}`, which must then have a range such as \
             `int[0,3]` and no `&`: or else give its arguments first, as in `{template}1 = {template}(…);`"
        );
        Err(self.error(family.span, message))
    }

    /// Follows the instantiations down to a template.
    fn unfold(
        &mut self,
        mut mould: Mould<'t>,
        mut arguments: Vec<Argument>,
    ) -> Expanded<(&'t Template<'t>, Vec<Argument>)> {
        loop {
            let instantiation = match mould {
                Mould::Template(template) => return Ok((template, arguments)),
                Mould::Instantiation(instantiation) => instantiation,
            };
            let Instantiation { parameters, template, arguments: written, span, .. } = instantiation;
            // It was declared further up, so this comes to an end.
            mould = self.mould(*template)?;
            self.count_arguments(*template, mould.parameters().len(), written.len(), template.span)?;
            self.spend(1, *span)?;
            arguments = self.in_block(|this| {
                this.bind(parameters, arguments, &HashSet::new())?;
                this.template_arguments(mould.parameters(), written)
            })?;
        }
    }

    fn template_arguments(
        &mut self,
        parameters: &'t [Parameter<'t>],
        written: &'t [Expression<'t>],
    ) -> Expanded<Vec<Argument>> {
        let mut arguments: Vec<Argument> = Vec::new();
        for (position, (parameter, expression)) in parameters.iter().zip(written).enumerate() {
            self.spend(position, expression.span)?;
            // The type of a parameter may use the constants before it.
            let (of, constant) = self.in_process(None, |this| {
                this.in_block(|this| {
                    let is_single = |(_, argument): &(_, &Argument)| matches!(argument, Argument::Values(cells) if cells.len() == 1);
                    for (earlier, argument) in parameters[..position].iter().zip(&arguments).filter(is_single) {
                        this.bind(std::slice::from_ref(earlier), vec![argument.clone()], &HashSet::new())?;
                    }
                    this.parameter_type(parameter)
                })
            })?;
            arguments.push(self.template_argument(parameter, &of, constant, expression)?);
        }
        Ok(arguments)
    }

    fn template_argument(
        &mut self,
        parameter: &Parameter,
        of: &Type,
        constant: bool,
        expression: &'t Expression<'t>,
    ) -> Expanded<Argument> {
        let (span, by_reference) = (expression.span, parameter.by_reference || (self.front.is_old && !constant));
        match self.argument(by_reference, of, constant, expression)? {
            Value::Stored(Reference { varying: Some(index), .. }) => Err(self.wrong_fixed_index(&index)),
            Value::Stored(variable) if variable.store() != Store::Constants || variable.of.is_compound() => {
                Ok(Argument::Reference(variable))
            }
            value => {
                let cells = self.cells(value, span)?;
                let values = cells.iter().map(|cell| Ok((self.constant_term(cell, span)?, span)));
                values.collect::<Expanded<_>>().map(Argument::Values)
            }
        }
    }

    /// Declares the parameters. One that is given a value is a variable only if it is among the `assigned`.
    pub(super) fn bind(
        &mut self,
        parameters: &'t [Parameter<'t>],
        arguments: Vec<Argument>,
        assigned: &HashSet<&str>,
    ) -> Expanded<()> {
        for (parameter, argument) in parameters.iter().zip(arguments) {
            let (name, (of, constant)) = (parameter.declarator.name, self.parameter_type(parameter)?);
            let meaning = match argument {
                Argument::Values(values) if constant || assigned.contains(name.text) => {
                    self.with_values(&of, constant, name, &values)?
                }
                Argument::Values(values) => self.with_values(&of.with_ranges_kept(), true, name, &values)?,
                Argument::Reference(variable) => {
                    let meaning = Meaning::Stored(variable);
                    if let Some(path) = self.front.scopes.qualified(name.text) {
                        self.keep_for_checks(&meaning, path, name.span)?;
                    }
                    meaning
                }
            };
            self.define(name, meaning)?;
        }
        Ok(())
    }
}

/// The values of the free parameters for one process, where the last runs fastest.
fn values_at(mut position: usize, dimensions: &[Dimension]) -> Vec<i64> {
    let mut values = vec![0; dimensions.len()];
    for (value, dimension) in values.iter_mut().zip(dimensions).rev() {
        *value = dimension.lowest + (position % dimension.len) as i64;
        position /= dimension.len;
    }
    values
}
