//! One edge of the text becomes one of the model for each value of its `select`, each channel that its index may
//! choose, and each way out of a branchpoint.

use hashbrown::HashMap;

use super::channel::Synchronisation;
use super::condition::settled;
use super::function::Frame;
use super::{Context, Elaborator, Expanded};
use crate::model::{self, Condition, LocationId, ProcessId, Span, Statement};
use crate::syntax::expand::{PortCase, Stop};
use crate::syntax::uppaal::tree::{Edge, Template, content};

/// The edges that leave each branchpoint, each with its place in the template.
type Branches<'t> = HashMap<&'t str, Vec<(usize, &'t Edge<'t>)>>;

/// What a step does on one edge, or on several in a row through branchpoints.
#[derive(Clone)]
struct Labels {
    guard: Condition,
    sync: Option<Synchronisation>,
    program: Vec<Statement>,
    /// The steps that a copy costs.
    size: usize,
}

/// The rest of a step, from one edge on.
struct Way {
    labels: Labels,
    target: LocationId,
    /// The last edge on the way.
    written: usize,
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
            self.attempt(|this| {
                let ways = this.ways(process, (written, edge), &branches)?;
                if ways.is_empty() && !branches.contains_key(edge.target.text) {
                    this.rule_out(process, source, edge);
                }
                ways.into_iter().try_for_each(|way| this.add_way(process, source, way, edge.span))
            })?;
        }
        Ok(())
    }

    fn add_way(&mut self, process: ProcessId, source: LocationId, way: Way, span: Span) -> Expanded<()> {
        let Way { labels: Labels { guard, sync, program, size }, target, written } = way;
        let mut timed = None;
        guard.for_each_clock_test(&mut |test| timed = timed.or(Some(test.span)));
        if let (Some(Synchronisation { is_urgent: true, channel, .. }), Some(test)) = (&sync, timed) {
            let message = format!("{} is urgent, so the guard of this edge may test no clock", self.quoted(*channel));
            return Err(self.error(test, message));
        }
        let ports = sync.map_or_else(|| vec![PortCase::new(Condition::TRUE, None)], |sync| sync.ports);
        let edge =
            model::Edge { guard, program, written: Some(written), ..model::Edge::new(source, target, None, span) };
        let edges = self.edges_on(ports, edge, size)?;
        self.model.processes[process].edges.extend(edges);
        Ok(())
    }

    fn ways(
        &mut self,
        process: ProcessId,
        (written, edge): (usize, &'t Edge<'t>),
        branches: &Branches<'t>,
    ) -> Expanded<Vec<Way>> {
        let target = self.front.scopes.processes[process].locations.get(edge.target.text).copied();
        let mut ways = Vec::new();
        self.for_each_value(content(&edge.select).map_or(&[], Vec::as_slice), &mut |this| {
            let Some(labels) = this.labels(process, edge)? else { return Ok(true) };
            if let Some(target) = target {
                ways.push(Way { labels, target, written });
                return Ok(true);
            }
            for &branch in branches.get(edge.target.text).into_iter().flatten() {
                // The `select` of this edge is out of sight on the next.
                let rest = |this: &mut Self| this.deeper(branch.1.span, |this| this.ways(process, branch, branches));
                for way in this.in_process(Some(process), rest)? {
                    ways.push(Way { labels: this.in_a_row(labels.clone(), way.labels, branch.1.span)?, ..way });
                }
            }
            Ok(true)
        })?;
        Ok(ways)
    }

    fn rule_out(&mut self, process: ProcessId, source: LocationId, edge: &Edge) {
        let Some(guard) = content(&edge.guard) else { return };
        let mark = |role| if role == model::Role::Send { "!" } else { "?" };
        let channel =
            content(&edge.sync).map(|(channel, role)| format!("{}{}", self.source(channel.span), mark(*role)));
        let guard = self.source(guard.span).split_whitespace().collect::<Vec<_>>().join(" ");
        let (target, channel) = (edge.target.text.to_owned(), channel.unwrap_or_default());
        self.model.processes[process].ruled_out.push(model::RuledOut {
            source,
            target,
            guard,
            channel,
            span: edge.span,
        });
    }

    /// `None` if constants rule the edge out. A mistake in one label does not hide those in the others.
    fn labels(&mut self, process: ProcessId, edge: &'t Edge<'t>) -> Expanded<Option<Labels>> {
        let before = self.steps;
        let guard = self.attempt(|this| {
            content(&edge.guard)
                .map_or(Ok(Condition::TRUE), |it| this.in_context(Context::Guard, |this| this.condition(it)))
        })?;
        if guard.as_ref().is_some_and(|guard| settled(guard) == Some(false) && !guard.may_fault(&self.model)) {
            return Ok(None);
        }
        self.front.frame = Frame::default();
        let update = |this: &mut Self| content(&edge.assign).map_or(Ok(()), |update| this.perform(update));
        let program = self.attempt(|this| this.in_context(Context::Program, |this| this.apart(update)))?;
        let size = self.steps - before;
        let sync =
            content(&edge.sync).map(|(channel, role)| self.synchronisation(process, channel, *role)).transpose()?;
        let (guard, ((), program)) = guard.zip(program).ok_or(Stop::Failed)?;
        Ok(Some(Labels { guard, sync, program, size }))
    }

    /// The edge into a branchpoint and the way out of it, at `span`, as one step.
    fn in_a_row(&mut self, mut first: Labels, rest: Labels, span: Span) -> Expanded<Labels> {
        let ports = first.sync.iter().chain(&rest.sync).map(|sync| sync.ports.len()).sum::<usize>();
        self.spend(1 + first.size + rest.size + ports, span)?;
        if let (Some(_), Some(second)) = (&first.sync, &rest.sync) {
            let message = "the edges into and out of a branchpoint are one step, which can have only one channel";
            return Err(self.error(second.channel, message));
        }
        let reads_late = rest.guard != Condition::TRUE || rest.sync.as_ref().is_some_and(|sync| sync.ports.len() > 1);
        if reads_late && !first.program.is_empty() {
            let message = "the edges into and out of a branchpoint are one step, in which no guard and no index of a \
                           channel can follow an update";
            return Err(self.error(span, message));
        }
        first.program.extend(rest.program);
        let guard = Condition::all([first.guard, rest.guard]);
        Ok(Labels { guard, sync: first.sync.or(rest.sync), program: first.program, size: first.size + rest.size })
    }
}
