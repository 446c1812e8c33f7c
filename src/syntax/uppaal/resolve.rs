//! Finds the mistakes that need no values: unknown names, unsupported features, recursion and missing returns.
//!
//! Elaboration reads only what some process can run, and this pass reads all the text. In a template that no process
//! is made of, a mistake is only a warning.

use hashbrown::{HashMap, HashSet};

use super::built_in::{self, BuiltIn};
use super::outline;
use super::tree::{
    Base, Binder, Declaration, Declarator, Expression, Feature, File, Form, Function, Initialiser, Item, Name,
    Parameter, Size, Statement, StatementKind, Template, Type, content,
};
use crate::model::{Diagnostic, Span};
use crate::syntax::expand::MOST_ERRORS;
use crate::syntax::nearest::suggest;

pub fn mistakes(file: &File) -> Vec<Diagnostic> {
    let (mut resolver, used) = (Resolver::default(), used_templates(file));
    for item in &file.items {
        match item {
            Item::Declaration(declaration) => resolver.declaration(declaration),
            Item::Template(template) => {
                resolver.is_unused = !used.contains(template.name.text);
                resolver.scoped(|this| this.template(template));
                resolver.is_unused = false;
                resolver.declare(template.name);
            }
            Item::Instantiation(instantiation) => {
                resolver.mention(instantiation.template);
                resolver.scoped(|this| {
                    this.parameters(&instantiation.parameters);
                    this.expressions(&instantiation.arguments);
                });
                resolver.declare(instantiation.name);
            }
            Item::Priorities(levels, _) => resolver.expressions(levels.iter().flatten().flatten()),
        }
    }
    file.system.iter().flat_map(|system| &system.processes).for_each(|&(name, _)| resolver.mention(name));
    resolver.found
}

fn used_templates<'t>(file: &File<'t>) -> HashSet<&'t str> {
    let mut used: HashSet<_> =
        file.system.iter().flat_map(|system| &system.processes).map(|(name, _)| name.text).collect();
    for item in file.items.iter().rev() {
        if let Item::Instantiation(instantiation) = item
            && used.contains(instantiation.name.text)
        {
            used.insert(instantiation.template.text);
        }
    }
    used
}

#[derive(Default)]
struct Resolver<'t> {
    /// The names in sight, in the order of their declarations.
    names: Vec<&'t str>,
    /// How often each is among them.
    counts: HashMap<&'t str, usize>,
    /// The unknown names that have been reported.
    missing: HashSet<(&'t str, bool)>,
    refused: Vec<(Feature, bool)>,
    function: Option<&'t str>,
    is_unused: bool,
    errors: usize,
    found: Vec<Diagnostic>,
}

impl<'t> Resolver<'t> {
    fn has_room(&self) -> bool {
        if self.is_unused { self.found.len() < MOST_ERRORS } else { self.errors < MOST_ERRORS }
    }

    fn report(&mut self, error: Diagnostic) {
        if !self.has_room() {
            return;
        }
        self.errors += usize::from(!self.is_unused);
        self.found.push(match self.is_unused {
            true => Diagnostic::warning(error.span, error.message + " (no process is made of this template)"),
            false => error,
        });
    }

    fn declare(&mut self, name: Name<'t>) {
        self.names.push(name.text);
        *self.counts.entry(name.text).or_default() += 1;
    }

    fn scoped(&mut self, inner: impl FnOnce(&mut Self)) {
        let outer = self.names.len();
        inner(self);
        self.names.drain(outer..).for_each(|name| *self.counts.entry(name).or_default() -= 1);
    }

    fn mention(&mut self, name: Name<'t>) {
        if self.counts.get(name.text).is_some_and(|&count| count > 0) || !self.has_room() {
            return;
        }
        let error = match built_in::find(name.text) {
            Some(BuiltIn::Unsupported(feature)) => return self.refuse(feature, name.span),
            Some(_) => return,
            None => Diagnostic::error(name.span, format!("`{}` is not declared before this", name.text)),
        };
        if self.missing.insert((name.text, self.is_unused)) {
            self.report(suggest(error, name.text, self.names.iter().rev().copied()));
        }
    }

    fn template(&mut self, template: &Template<'t>) {
        let outer = self.names.len();
        self.parameters(&template.parameters);
        template.declarations.iter().for_each(|declaration| self.declaration(declaration));
        outline::mistakes(template, &self.names[outer..]).into_iter().for_each(|mistake| self.report(mistake));
        self.expressions(template.locations.iter().filter_map(|location| content(&location.invariant)));
        for edge in &template.edges {
            self.scoped(|this| {
                content(&edge.select).into_iter().flatten().for_each(|binder| this.binder(binder));
                this.expressions(content(&edge.guard));
                this.expressions(content(&edge.sync).map(|(channel, _)| channel));
                this.expressions(content(&edge.assign));
            });
        }
    }

    fn declaration(&mut self, declaration: &Declaration<'t>) {
        match declaration {
            Declaration::Variables(of, declarators) | Declaration::Types(of, declarators) => {
                self.written_type(of);
                for declarator in declarators {
                    self.declarator(declarator);
                    self.declare(declarator.name);
                }
            }
            Declaration::Function(function) => self.function(function),
        }
    }

    fn function(&mut self, function: &Function<'t>) {
        let name = function.name;
        self.written_type(&function.result);
        self.declare(name);
        self.function = Some(name.text);
        self.scoped(|this| {
            this.parameters(&function.parameters);
            function.body.iter().for_each(|statement| this.statement(statement));
        });
        self.function = None;
        if !matches!(function.result.base, Base::Void) && !function.body.iter().any(always_returns) {
            let message = format!("`{}` can reach its end without a `return`: add one with a value", name.text);
            self.report(Diagnostic::error(name.span, message));
        }
    }

    fn parameters(&mut self, parameters: &[Parameter<'t>]) {
        for parameter in parameters {
            self.written_type(&parameter.of);
            self.declarator(&parameter.declarator);
            self.declare(parameter.declarator.name);
        }
    }

    fn declarator(&mut self, declarator: &Declarator<'t>) {
        for size in &declarator.sizes {
            match size {
                Size::Expression(size) => self.expression(size),
                Size::Type(indices) => self.written_type(indices),
            }
        }
        declarator.initialiser.iter().for_each(|initialiser| self.initialiser(initialiser));
    }

    fn initialiser(&mut self, initialiser: &Initialiser<'t>) {
        match initialiser {
            Initialiser::Value(value) => self.expression(value),
            Initialiser::List(parts, _) => parts.iter().for_each(|(_, part)| self.initialiser(part)),
        }
    }

    fn written_type(&mut self, of: &Type<'t>) {
        match &of.base {
            Base::Int(ends) => self.expressions(ends.iter().flat_map(|ends| ends.iter())),
            Base::Scalar(size) => self.expression(size),
            Base::Struct(fields) => {
                for (of, declarators) in fields {
                    self.written_type(of);
                    declarators.iter().for_each(|declarator| self.declarator(declarator));
                }
            }
            Base::Named(name) => self.mention(*name),
            Base::Unsupported(feature) => self.refuse(*feature, of.span),
            Base::Bool | Base::Clock | Base::Channel | Base::Void => {}
        }
    }

    /// Each feature is refused once.
    fn refuse(&mut self, feature: Feature, span: Span) {
        if !self.refused.contains(&(feature, self.is_unused)) {
            self.refused.push((feature, self.is_unused));
            self.report(feature.refusal(span));
        }
    }

    fn binder(&mut self, binder: &Binder<'t>) {
        self.written_type(&binder.range);
        self.declare(binder.name);
    }

    fn statement(&mut self, statement: &Statement<'t>) {
        if let StatementKind::Declaration(declaration) = &statement.kind {
            return self.declaration(declaration);
        }
        self.scoped(|this| {
            if let StatementKind::Each(binder, _) = &statement.kind {
                this.binder(binder);
            }
            let (expressions, statements) = statement.kind.parts();
            this.expressions(expressions);
            statements.into_iter().for_each(|statement| this.statement(statement));
        });
    }

    fn expressions<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expression<'t>>)
    where
        't: 'e,
    {
        expressions.into_iter().for_each(|expression| self.expression(expression));
    }

    fn expression(&mut self, expression: &Expression<'t>) {
        match &expression.form {
            Form::Call(name, _) if self.function == Some(name.text) => {
                let message =
                    format!("`{}` calls itself, and recursion is not supported, here as in UPPAAL", name.text);
                self.report(Diagnostic::error(name.span, message));
            }
            Form::Name(name) | Form::Call(name, _) => self.mention(*name),
            Form::Quantified(_, binder, body) => {
                return self.scoped(|this| {
                    this.binder(binder);
                    this.expression(body);
                });
            }
            Form::Rate(_) => self.refuse(Feature::Stopwatch, expression.span),
            Form::Unsupported(feature) => self.refuse(*feature, expression.span),
            _ => {}
        }
        self.expressions(expression.form.operands());
    }
}

/// Whether no run gets past it.
fn always_returns(statement: &Statement) -> bool {
    match &statement.kind {
        StatementKind::Return(_) => true,
        StatementKind::Block(statements) => statements.iter().any(always_returns),
        StatementKind::If(_, then, Some(otherwise)) => always_returns(then) && always_returns(otherwise),
        StatementKind::Loop(turns) => {
            let is_endless =
                turns.condition.as_ref().is_none_or(|condition| matches!(condition.form, Form::Number(1..)));
            is_endless || (!turns.tests_first && always_returns(&turns.body))
        }
        _ => false,
    }
}
