//! One edge of the text becomes one of the model for each value of its `select`, each channel that its index may
//! choose, and each way out of a branchpoint.

use hashbrown::HashMap;

use super::condition::settled;
use super::function::Frame;
use super::{Context, Elaborator, Expanded};
use crate::model::{self, Condition, LocationId, ProcessId, Statement};
use crate::syntax::expand::PortCase;
use crate::syntax::uppaal::tree::{Binder, Edge, Template};

/// The edges that leave each branchpoint, each with its place in the template.
type Branches<'t> = HashMap<&'t str, Vec<(usize, &'t Edge<'t>)>>;

/// The rest of a step, from the update of one edge on.
struct Ending {
    target: LocationId,
    /// The last edge on the way.
    written: usize,
    program: Vec<Statement>,
}

fn selects<'t>(edge: &'t Edge<'t>) -> &'t [Binder<'t>] {
    edge.select.as_ref().and_then(|label| label.content.as_deref()).unwrap_or_default()
}

impl<'t> Elaborator<'t> {
    pub(super) fn add_edges(&mut self, process: ProcessId, template: &'t Template<'t>) -> Expanded<()> {
        self.spend(template.edges.len() + template.branchpoints.len(), template.name.span)?;
        let mut branches: Branches = template.branchpoints.iter().map(|name| (name.text, Vec::new())).collect();
        for (written, edge) in template.edges.iter().enumerate() {
            branches.get_mut(edge.source.text).into_iter().for_each(|leaving| leaving.push((written, edge)));
        }
        for (written, edge) in template.edges.iter().enumerate() {
            let Some(&source) = self.front.scopes.processes[process].locations.get(edge.source.text) else { continue };
            let mut each = |this: &mut Self| this.add_edge(process, source, (written, edge), &branches).map(|()| true);
            self.attempt(|this| this.for_each_value(selects(edge), &mut each))?;
        }
        Ok(())
    }

    fn add_edge(
        &mut self,
        process: ProcessId,
        source: LocationId,
        (written, edge): (usize, &'t Edge<'t>),
        branches: &Branches<'t>,
    ) -> Expanded<()> {
        let (before, errors) = (self.steps, self.errors);
        let guard = match edge.guard.as_ref().and_then(|label| label.content.as_ref()) {
            Some(guard) => self.attempt(|this| this.in_context(Context::Guard, |this| this.condition(guard)))?,
            None => None,
        };
        let guard = guard.unwrap_or(Condition::TRUE);
        if settled(&guard) == Some(false) && !guard.may_fault(&self.model) {
            return Ok(());
        }
        self.front.frame = Frame::default();
        let endings = self.attempt(|this| this.endings(process, (written, edge), branches))?;
        let size = self.steps - before;
        let ports = match edge.sync.as_ref().and_then(|label| Some((label.content.as_ref()?, label.span))) {
            Some(((channel, role), span)) => {
                let events = self.channels(channel, &guard)?;
                self.port_cases(process, *role, events, span)
            }
            None => vec![PortCase::new(Condition::TRUE, None)],
        };
        let Some(endings) = endings.filter(|_| self.errors == errors) else { return Ok(()) };
        self.spend(endings.len().saturating_sub(1).saturating_mul(size), edge.span)?;
        for Ending { target, written, program } in endings {
            let plain = model::Edge::new(source, target, None, edge.span);
            let whole = model::Edge { guard: guard.clone(), program, written: Some(written), ..plain };
            let edges = self.edges_on(ports.clone(), whole, size)?;
            self.model.processes[process].edges.extend(edges);
        }
        Ok(())
    }

    fn endings(
        &mut self,
        process: ProcessId,
        (written, edge): (usize, &'t Edge<'t>),
        branches: &Branches<'t>,
    ) -> Expanded<Vec<Ending>> {
        let (before, update) = (self.steps, edge.assign.as_ref().and_then(|label| label.content.as_ref()));
        let perform = |this: &mut Self| update.iter().try_for_each(|update| this.perform(update));
        let ((), program) = self.in_context(Context::Program, |this| this.apart(perform))?;
        let size = self.steps - before;
        if let Some(&target) = self.front.scopes.processes[process].locations.get(edge.target.text) {
            return Ok(vec![Ending { target, written, program }]);
        }
        let mut endings = Vec::new();
        for &(written, branch) in branches.get(edge.target.text).into_iter().flatten() {
            let mut each = |this: &mut Self| {
                for rest in this.deeper(branch.span, |this| this.endings(process, (written, branch), branches))? {
                    this.spend(1 + size + rest.program.len(), branch.span)?;
                    endings.push(Ending { program: program.iter().cloned().chain(rest.program).collect(), ..rest });
                }
                Ok(true)
            };
            // The `select` of the edge before is out of sight.
            self.in_process(Some(process), |this| this.for_each_value(selects(branch), &mut each))?;
        }
        Ok(endings)
    }
}
