//! One process of a template: its variables, its locations and their invariants.

use hashbrown::HashSet;

use super::scope::ProcessScope;
use super::system::Argument;
use super::{Context, Elaborator, Expanded};
use crate::model::{self, Condition, Instance, Location, Process, ProcessId, TemplateId, Urgency};
use crate::syntax::limit::Limit;
use crate::syntax::uppaal::tree::{Expression, File, Template, content};

impl<'t> Elaborator<'t> {
    pub(super) fn add_process(
        &mut self,
        name: String,
        template: &'t Template<'t>,
        arguments: Vec<Argument>,
        priority: i32,
    ) -> Expanded<()> {
        let (id, template_id) = (self.model.processes.len(), self.template_id(template));
        let number = |argument: &Argument| match argument {
            Argument::Values(cells) if cells.len() == 1 => cells[0].0,
            _ => 0,
        };
        let instance = Some(Instance { template: template_id, arguments: arguments.iter().map(number).collect() });
        self.model.processes.push(Process { instance, priority, ..Process::new(&name, template.name.span) });
        self.front.scopes.processes.push(ProcessScope { name, ..ProcessScope::default() });
        self.in_process(Some(id), |this| {
            let assigned = this.front.assigned[template.name.text].clone();
            this.bind(&template.parameters, arguments, &assigned)?;
            for declaration in &template.declarations {
                this.attempt(|this| this.declaration(declaration))?;
            }
            this.add_locations(id, template)?;
            this.add_edges(id, template)
        })?;
        Ok(())
    }

    /// The model lists the templates that have processes.
    fn template_id(&mut self, template: &Template) -> TemplateId {
        let templates = &mut self.model.templates;
        templates.iter().position(|known| known.name == template.name.text).unwrap_or_else(|| {
            templates.push(model::Template {
                name: template.name.text.to_owned(),
                edges: template.edges.iter().map(|edge| edge.span).collect(),
            });
            templates.len() - 1
        })
    }

    /// The names in the template have been resolved already, so each of its locations is there once.
    fn add_locations(&mut self, id: ProcessId, template: &'t Template<'t>) -> Expanded<()> {
        self.locations += template.locations.len();
        self.within(Limit::LOCATIONS, self.locations, template.name.span)?;
        let mut locations = Vec::new();
        for written in &template.locations {
            let mut location = Location::new(written.name.text, written.name.span);
            if let Some(invariant) = content(&written.invariant) {
                location.invariant = self.attempt(|this| this.invariant(invariant))?.unwrap_or(Condition::TRUE);
            }
            location.initial = template.initial.is_some_and(|initial| initial.text == written.name.text);
            self.front.scopes.processes[id].locations.insert(written.name.text, locations.len());
            locations.push(location);
        }
        for (names, urgency) in [(&template.urgent, Urgency::Urgent), (&template.committed, Urgency::Committed)] {
            self.spend(names.len(), template.name.span)?;
            let ids = names.iter().filter_map(|name| self.front.scopes.processes[id].locations.get(name.text));
            ids.for_each(|&location| locations[location].urgency = urgency);
        }
        self.model.processes[id].locations = locations;
        Ok(())
    }

    fn invariant(&mut self, expression: &'t Expression<'t>) -> Expanded<Condition> {
        let invariant = self.in_context(Context::Invariant, |this| this.condition(expression))?;
        if self.model.is_convex(&invariant) {
            return Ok(invariant);
        }
        let message = "an invariant must hold over one unbroken stretch of time, so only one side of `||` may test a \
                       clock, and no clock may stand in `!=`";
        Err(self.error(expression.span, message))
    }

    /// One warning for all that only the statistical checker and the solver of games read.
    pub(super) fn warn_of_unused_labels(&mut self, file: &File) {
        let used: HashSet<_> = self.model.templates.iter().map(|template| template.name.clone()).collect();
        let first = file.templates().filter(|template| used.contains(template.name.text)).find_map(|template| {
            let rates = template.locations.iter().filter_map(|location| Some(location.rate.as_ref()?.span));
            let weights = template.edges.iter().filter_map(|edge| Some(edge.probability.as_ref()?.span));
            let uncontrollable = template.edges.iter().filter(|edge| !edge.controllable).map(|edge| edge.span);
            rates.chain(weights).chain(uncontrollable).next()
        });

        if let Some(span) = first {
            let message = "weights, exponential rates and uncontrollable edges have no bearing on the queries that \
                           zonelab answers: every branch and every delay counts as possible";
            self.warn(span, message);
        }
    }
}
