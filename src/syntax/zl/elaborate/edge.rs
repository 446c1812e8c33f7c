//! One edge of the text becomes one edge of the model for each of its events.

use super::condition::never_holds;
use super::scope::Sort;
use super::{Context, Elaborator, Expanded, Stop};
use crate::model::{self, Action, Condition, Role, Span, Statement};
use crate::syntax::characters::quote;
use crate::syntax::expand::PortCase;
use crate::syntax::zl::tree::{Clause, Edge, Port};

impl<'t> Elaborator<'t> {
    pub(super) fn edge(&mut self, scope: usize, edge: &'t Edge<'t>, edges: &mut Vec<model::Edge>) -> Expanded<()> {
        let outcome = self.expand_edge(scope, edge, edges);
        self.skipping = false;
        outcome
    }

    /// Once a guard is false for these constants, the rest is skipped: `on pass[i + 1] when i < N` is fine.
    /// The edge stays if it has an event, which its process then takes part in and blocks.
    fn expand_edge(&mut self, scope: usize, edge: &'t Edge<'t>, edges: &mut Vec<model::Edge>) -> Expanded<()> {
        let before = self.steps;
        let (guard, program, is_dead) = self.guard_and_program(&edge.clauses)?;
        let size = self.steps - before;
        self.skipping = is_dead;
        let source = self.attempt(|this| this.own_location(scope, &edge.source))?;
        let target = self.attempt(|this| this.own_location(scope, &edge.target))?;
        let mut ports = if edge.ports.is_empty() { vec![PortCase::new(Condition::TRUE, None)] } else { Vec::new() };
        for port in &edge.ports {
            self.attempt(|this| this.ports(scope, port, &mut ports))?;
        }
        if !is_dead {
            edge.ports.iter().for_each(|port| self.fit_to_channel(port, edge, &guard, &program));
        }
        let (source, target) = source.zip(target).ok_or(Stop::Failed)?;
        let written = model::Edge { guard, program, ..model::Edge::new(source, target, None, edge.span) };
        edges.extend(self.edges_on(ports, written, size)?);
        Ok(())
    }

    /// The leading guard, the program, and whether the edge can never be taken.
    fn guard_and_program(&mut self, clauses: &'t [Clause<'t>]) -> Expanded<(Condition, Vec<Statement>, bool)> {
        let (mut guards, mut program, mut leading) = (Vec::new(), Vec::new(), true);
        for clause in clauses {
            match clause {
                Clause::When(condition) if self.skipping => self.skip(|this| this.condition(condition))?,
                Clause::Do(command) if self.skipping => {
                    self.skip(|this| this.command(command, false, &mut Vec::new()))?
                }
                Clause::When(expression) => {
                    let condition = self.attempt(|this| this.condition(expression))?.unwrap_or(Condition::FALSE);
                    self.skipping = never_holds(&condition);
                    match leading {
                        true => guards.push(condition),
                        false => program.push(Statement { action: Action::Guard(condition), span: expression.span }),
                    }
                }
                Clause::Do(command) => {
                    leading = false;
                    self.attempt(|this| this.command(command, false, &mut program))?;
                }
            }
        }
        Ok((Condition::all(guards), program, self.skipping))
    }

    fn ports(&mut self, scope: usize, port: &'t Port<'t>, ports: &mut Vec<PortCase>) -> Expanded<()> {
        if self.front.context == Context::Automaton {
            let event = self.watched_event(port)?;
            self.front.scopes[scope].watched.insert(event);
            ports.push(PortCase::new(Condition::TRUE, Some(model::Port::plain(event))));
            return Ok(());
        }
        let name = port.event.name;
        if port.role != Role::Plain && !self.front.events.contains_key(name.text) {
            return Err(self.unknown_event(name, "channel"));
        }
        let entry = self.event_entry(name)?;
        let event = self.source(port.event.span);
        match (entry.sort, port.role) {
            (Sort::Channel(_), Role::Plain) => {
                let (send, receive) = (quote(&format!("{event}!")), quote(&format!("{event}?")));
                return Err(self.error(
                    port.span,
                    format!("`{}` is a channel: write {send} to send or {receive} to receive", name.text),
                ));
            }
            (Sort::Event, Role::Send | Role::Receive) => {
                let message = format!(
                    "`{0}` is an event, which takes no mark: write {1}, or declare `channel {0}`",
                    name.text,
                    quote(event)
                );
                return Err(self.correct(port.span, event, message));
            }
            _ => {}
        }
        let cases = self.cases(&mut |this| this.event(&entry, &port.event))?;
        ports.extend(self.port_cases(scope, port.role, cases, port.span));
        Ok(())
    }

    /// An event that a check or its automaton observes.
    pub(super) fn watched_event(&mut self, port: &'t Port<'t>) -> Expanded<model::EventId> {
        let entry = self.event_entry(port.event.name)?;
        if port.role != Role::Plain {
            let mark = Span { start: port.event.span.end, ..port.span };
            return Err(self.correct(mark, "", "a check sees sending and receiving as one step: leave the mark out"));
        }
        self.event(&entry, &port.event)
    }
}
