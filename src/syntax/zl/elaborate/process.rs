//! Processes: first the names of all, then their invariants and edges.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::scope::Scope;
use super::{Elaborator, Expanded, Stop};
use crate::model::{self, Array, Diagnostic, Instance, Location, Span, Template};
use crate::syntax::characters::quote;
use crate::syntax::expand::Instances;
use crate::syntax::limit::Limit;
use crate::syntax::zl::tree::{Body, Declarator, Item, Locations, Process};

impl<'t> Elaborator<'t> {
    /// Adds each instance to the model without its edges, and its body to `bodies`.
    pub(super) fn declare_processes(
        &mut self,
        process: &'t Process<'t>,
        bodies: &mut Vec<&'t Body<'t>>,
    ) -> Expanded<()> {
        let (name, span) = (process.name.text, process.name.span);
        if let Some(earlier) = self.front.templates.get(name) {
            return Err(self.declared_twice(name, earlier.span, span));
        }
        let (template, first) = (self.model.templates.len(), self.model.processes.len());
        self.model.templates.push(template_of(process));
        let broken = Instances { name: name.to_owned(), parameters: None, by_arguments: BTreeMap::new(), span };
        self.front.templates.insert(name, Rc::new(broken));
        let binders = process.parameters.as_deref().ok_or(Stop::Failed)?;
        self.distinct_parameters(&binders.iter().map(|binder| binder.name).collect::<Vec<_>>())?;
        self.for_each_value(binders, &mut |this| {
            this.within(Limit::PROCESSES, this.model.processes.len() + 1, span)?;
            let arguments: Vec<i64> = binders.iter().map(|binder| this.front.bound[binder.name.text]).collect();
            let instance_name = this.model.templates[template].instance_name(&arguments);
            let declared = this.declare_process(name, instance_name, &process.body, span)?;
            this.model.processes.push(model::Process { instance: Some(Instance { template, arguments }), ..declared });
            bodies.push(&process.body);
            Ok(true)
        })?;
        let instances = self.model.processes[first..].iter().flat_map(|process| &process.instance);
        let by_arguments = instances.map(|instance| instance.arguments.clone()).zip(first..).collect();
        self.front.templates.insert(name, Rc::new(Instances::new(name, binders.len(), by_arguments, span)));
        Ok(())
    }

    /// Opens a new scope, and declares in it the variables and locations of a body.
    pub(super) fn declare_process(
        &mut self,
        template: &'t str,
        name: String,
        body: &'t Body<'t>,
        span: Span,
    ) -> Expanded<model::Process> {
        self.spend(body.items.len() + self.front.bound.len(), span)?;
        let scope = self.front.scopes.len();
        self.front.scopes.push(Scope {
            template,
            name: name.clone(),
            parameters: self.front.bound.clone(),
            ..Scope::default()
        });
        let mut process = model::Process::new(name, span);
        self.front.here = Some(scope);
        self.declarations(&body.items)?;
        self.unroll(&body.items, &mut |this, item| {
            let Item::Locations(locations) = item else { return Ok(()) };
            for declarator in &locations.names {
                this.attempt(|this| this.declare_locations(scope, declarator, locations, &mut process.locations))?;
            }
            Ok(())
        })?;
        self.front.here = None;
        if body.complete
            && !self.front.scopes[scope].lacks_locations
            && !process.locations.iter().any(|location| location.initial)
        {
            self.no_initial_location(template, body, span);
        }
        Ok(process)
    }

    fn location_names(&mut self, declarator: &'t Declarator<'t>) -> Expanded<Vec<Cow<'t, str>>> {
        let (name, span) = (declarator.name.text, declarator.name.span);
        let dimensions = self.dimensions(&declarator.dimensions)?;
        let array = Array { name: name.to_owned(), first: 0, dimensions };
        self.within(Limit::LOCATIONS, array.cell_count(), span)?;
        self.spend_on_names(&array, span)?;
        Ok(if array.dimensions.is_empty() { vec![name.into()] } else { array.cell_names().map(Cow::from).collect() })
    }

    fn declare_locations(
        &mut self,
        scope: usize,
        declarator: &'t Declarator<'t>,
        declaration: &Locations,
        locations: &mut Vec<Location>,
    ) -> Expanded<()> {
        let span = declarator.name.span;
        let names = self.location_names(declarator).inspect_err(|_| self.front.scopes[scope].lacks_locations = true)?;
        self.locations += names.len();
        self.within(Limit::LOCATIONS, self.locations, span)?;
        for name in names {
            if let Some(&earlier) = self.front.scopes[scope].locations.get(&name) {
                locations[earlier].initial |= declaration.initial;
                let message = format!(
                    "the location {} is already declared: say all about it in one line, as in `initial \
                     accepting location …`",
                    quote(&name)
                );
                return Err(self.error(span, message));
            }
            let Locations { initial, accepting, urgency, .. } = *declaration;
            locations.push(Location { initial, accepting, urgency, ..Location::new(&*name, span) });
            self.front.scopes[scope].locations.insert(name, locations.len() - 1);
        }
        Ok(())
    }

    fn no_initial_location(&mut self, name: &str, body: &Body, span: Span) {
        let first =
            body.items.iter().find_map(|item| if let Item::Locations(first) = item { Some(first) } else { None });
        let lacks = format!("`{name}` has no initial location{}", self.instance_note());
        let error = match first.and_then(|first| Some((first, first.names.first()?))) {
            Some((locations, Declarator { name, dimensions })) if dimensions.is_empty() => {
                let error = Diagnostic::error(span, format!("{lacks}: write `initial location {}`", name.text));
                let head = self.source(locations.head);
                match locations.names.get(1) {
                    None => error.with_mend(locations.head, format!("initial {head}")),
                    Some(_) if locations.invariant.is_some() => error,
                    Some(second) => {
                        let first = Span { end: second.name.span.start, ..locations.head };
                        error.with_mend(first, format!("initial {head} {}\n  {head} ", name.text))
                    }
                }
            }
            _ => Diagnostic::error(span, format!("{lacks}: add `initial location idle`")),
        };
        self.report(error);
    }

    /// Adds the invariants and edges, now that every name is known.
    pub(super) fn define_process(
        &mut self,
        scope: usize,
        mut process: model::Process,
        body: &'t Body<'t>,
    ) -> Expanded<model::Process> {
        let outer = std::mem::replace(&mut self.front.bound, self.front.scopes[scope].parameters.clone());
        self.front.here = Some(scope);
        self.unroll(&body.items, &mut |this, item| match item {
            Item::Locations(locations) => this.invariant(scope, locations, &mut process.locations),
            Item::Edge(edge) => this.edge(scope, edge, &mut process.edges),
            _ => Ok(()),
        })?;
        if let Some(instance) = &process.instance {
            let written = &self.model.templates[instance.template].edges;
            process.edges.iter_mut().for_each(|edge| edge.written = written.binary_search(&edge.span).ok());
        }
        self.end_guards(&body.items)?;
        (self.front.here, self.front.bound) = (None, outer);
        Ok(process)
    }

    fn invariant(&mut self, scope: usize, declaration: &'t Locations<'t>, locations: &mut [Location]) -> Expanded<()> {
        let Some(expression) = &declaration.invariant else { return Ok(()) };
        let before = self.steps;
        let invariant = self.condition(expression)?;
        let size = self.steps - before;
        if !self.model.is_convex(&invariant) {
            let message = "an invariant must hold over one unbroken stretch of time, so time may change only one of \
                           its alternatives, and `!=` on a clock makes two. An integer may choose among bounds, as \
                           in `n == 0 and x <= 3 or n == 1 and x <= 5`";
            return Err(self.error(expression.span, message));
        }
        for declarator in &declaration.names {
            for name in self.location_names(declarator)? {
                self.spend(size, expression.span)?;
                if let Some(&location) = self.front.scopes[scope].locations.get(&name) {
                    locations[location].invariant = invariant.clone();
                }
            }
        }
        Ok(())
    }
}

fn template_of(process: &Process) -> Template {
    let mut edges = Vec::new();
    collect_edges(&process.body.items, &mut edges);
    Template { name: process.name.text.to_owned(), edges }
}

fn collect_edges(items: &[Item], edges: &mut Vec<Span>) {
    for item in items {
        match item {
            Item::Edge(edge) => edges.push(edge.span),
            Item::For(_, body) => collect_edges(body, edges),
            _ => {}
        }
    }
}
