//! The channel of an edge, and the priorities of channels.

use super::reference::{Reference, Store};
use super::types::Type;
use super::value::Value;
use super::{Context, Elaborator, Expanded};
use crate::model::{EventId, ProcessId, Role, Span};
use crate::syntax::expand::PortCase;
use crate::syntax::uppaal::tree::{Expression, File, Item};

/// The `sync` label of an edge.
#[derive(Clone)]
pub struct Synchronisation {
    pub ports: Vec<PortCase>,
    pub is_urgent: bool,
    pub channel: Span,
}

impl<'t> Elaborator<'t> {
    pub(super) fn synchronisation(
        &mut self,
        process: ProcessId,
        written: &'t Expression<'t>,
        role: Role,
    ) -> Expanded<Synchronisation> {
        let events = self.cases(&mut |this| match this.in_context(Context::Channel, |this| this.value(written))? {
            Value::Stored(channel @ Reference { of: Type::Channel { .. }, .. }) => Ok(channel.first()),
            other => Err(this.mismatch(&other, written.span, "a channel")),
        })?;
        let is_urgent = events.options.iter().any(|&(_, event)| self.model.events[event].urgent);
        Ok(Synchronisation {
            ports: self.port_cases(process, role, events, written.span),
            is_urgent,
            channel: written.span,
        })
    }

    /// Runs before the processes are made, whose own channels take the default priority.
    pub(super) fn priorities(&mut self, file: &'t File<'t>) -> Expanded<()> {
        let mut declarations = file.items.iter().filter_map(|item| match item {
            Item::Priorities(levels, span) => Some((levels, *span)),
            _ => None,
        });
        let Some((levels, span)) = declarations.next() else { return Ok(()) };
        if let Some((_, second)) = declarations.next() {
            return Err(
                self.error(second, "the priorities of channels are declared already: list them all in one place")
            );
        }
        let mut listed = vec![None; self.model.events.len()];
        let mut default = None;
        for (level, entry) in
            (0..).zip(levels).flat_map(|(level, entries)| entries.iter().map(move |entry| (level, entry)))
        {
            let Some(expression) = entry else {
                if default.replace(level).is_some() {
                    return Err(self.error(span, "`default` has a priority already"));
                }
                continue;
            };
            for channel in self.listed_channels(expression)? {
                if listed[channel].replace(level).is_some_and(|earlier| earlier != level) {
                    let message = format!("`{}` has a priority already", self.model.events[channel].name);
                    return Err(self.error(expression.span, message));
                }
            }
        }
        // Unless it is listed, `default` shares the lowest level.
        self.model.silent_priority = default.unwrap_or(0);
        for (event, level) in self.model.events.iter_mut().zip(listed) {
            event.priority = level.unwrap_or(self.model.silent_priority);
        }
        Ok(())
    }

    /// One channel, or all those of an array.
    fn listed_channels(&mut self, expression: &'t Expression<'t>) -> Expanded<Vec<EventId>> {
        match self.value(expression)? {
            Value::Stored(Reference { varying: Some(index), .. }) => Err(self.wrong_fixed_index(&index)),
            Value::Stored(whole) if whole.own_leaves().iter().all(|leaf| leaf.store == Store::Channels) => {
                Ok(self.parts(whole, expression.span)?.iter().map(Reference::first).collect())
            }
            other => Err(self.mismatch(&other, expression.span, "a channel")),
        }
    }
}
