//! Constants, integers, clocks and events enter the model's tables.

use std::rc::Rc;

use super::scope::{Entry, Sort};
use super::{Context, Elaborator, Expanded, Stop};
use crate::model::{
    Array, Clock, ClockId, ClockKind, Condition, Dimension, Event, EventId, Integer, Presence, Purpose, Span, Start,
};
use crate::syntax::SymbolKind;
use crate::syntax::characters::quote;
use crate::syntax::expand::Cells;
use crate::syntax::limit::Limit;
use crate::syntax::zl::symbols::kind_of;
use crate::syntax::zl::tree::{ChannelForm, ClockForm, Declaration, Declared, Expression, Item, Name, Range, Values};

/// The words that mean something else wherever a value may stand.
const RESERVED: [&str; 5] = ["true", "false", "inf", "not", "if"];

impl<'t> Elaborator<'t> {
    /// Declares the definitions, which any value may use, and then the constants, so that a use before the declaration
    /// gets an error that says so.
    pub(super) fn declarations(&mut self, items: &'t [Item<'t>]) -> Expanded<()> {
        let pass_of = |declared: &Declared| match declared {
            Declared::Definition(_) => 0,
            Declared::Constant(_) => 1,
            _ => 2,
        };
        for pass in 0..3 {
            for item in items {
                if let Item::Declaration(declaration) = item
                    && pass_of(&declaration.declared) == pass
                {
                    self.attempt(|this| this.declare(declaration))?;
                }
            }
        }
        Ok(())
    }

    fn declare(&mut self, declaration: &'t Declaration<'t>) -> Expanded<()> {
        let name = declaration.declarator.name;
        let is_event = matches!(kind_of(&declaration.declared), SymbolKind::Event | SymbolKind::Channel);
        let spelling = match self.front.here {
            Some(here) => format!("{}.{}", self.front.scopes[here].name, name.text),
            None => name.text.to_owned(),
        };
        let array = Array { name: spelling, first: 0, dimensions: Vec::new() };
        let broken = Entry { sort: Sort::Broken, array, span: name.span };
        let entry = self.attempt(|this| this.allocate(declaration, &broken.array.name))?.unwrap_or(broken);
        let table = match self.front.here {
            _ if is_event => &mut self.front.events,
            Some(here) => &mut self.front.scopes[here].values,
            None => &mut self.front.globals,
        };
        if let Some(earlier) = table.get(name.text).map(|earlier| earlier.span) {
            return Err(self.declared_twice(name.text, earlier, name.span));
        }
        table.insert(name.text, Rc::new(entry));
        if self.front.bound.contains_key(name.text) {
            return Err(self.error(name.span, format!("`{}` is already a parameter: choose another name", name.text)));
        }
        if is_event { Ok(()) } else { self.not_reserved(name) }
    }

    pub(super) fn distinct_parameters(&mut self, names: &[Name]) -> Expanded<()> {
        for (position, &name) in names.iter().enumerate() {
            self.not_reserved(name)?;
            if let Some(earlier) = names[..position].iter().find(|earlier| earlier.text == name.text) {
                return Err(self.declared_twice(name.text, earlier.span, name.span));
            }
        }
        Ok(())
    }

    fn not_reserved(&mut self, name: Name) -> Expanded<()> {
        if RESERVED.contains(&name.text) {
            return Err(
                self.error(name.span, format!("`{}` has a meaning in conditions: choose another name", name.text))
            );
        }
        Ok(())
    }

    pub(super) fn declared_twice(&mut self, name: &str, one: Span, other: Span) -> Stop {
        self.error(one.max(other), format!("{} is already declared: remove one of the two, or rename it", quote(name)))
    }

    fn allocate(&mut self, declaration: &'t Declaration<'t>, name: &str) -> Expanded<Entry> {
        let span = declaration.declarator.name.span;
        let dimensions = self.dimensions(&declaration.declarator.dimensions)?;
        let (sort, cells) = match declaration.declared {
            Declared::Constant(_) => (Sort::Constant, Cells::Constants),
            Declared::Integer(..) => (Sort::Integer, Cells::Integers),
            Declared::Boolean(_) => (Sort::Boolean, Cells::Integers),
            Declared::Definition(ref definition) => return self.define(declaration.declarator.name, definition),
            Declared::Clock(form) => (Sort::Clock(form), Cells::Clocks),
            Declared::Event => (Sort::Event, Cells::Events),
            Declared::Channel(form) => (Sort::Channel(form), Cells::Events),
            Declared::Broken(_) => return Err(Stop::Failed),
        };
        let array = self.next_array(cells, name, dimensions, span)?;
        let presence = if self.front.context == Context::Automaton { Presence::Observer } else { Presence::Always };
        match &declaration.declared {
            Declared::Constant(values) => {
                let (values, truncations) = self.with_truncations(|this| this.values(values, &array, Self::constant));
                self.add_constants(values?, &truncations);
            }
            Declared::Integer(range, initial) => {
                let (min, max) = self.integer_range(range)?;
                let values = match initial {
                    Some(values) => self.values(values, &array, Self::constant)?,
                    None => vec![(min, span); array.cell_count()],
                };
                if let Some(&(value, span)) = values.iter().find(|(value, _)| !(min..=max).contains(value)) {
                    let instance = self.instance_note();
                    return Err(self.error(
                        span,
                        format!("{value} is outside {min}..{max}{instance}: start inside the range, or widen it"),
                    ));
                }
                let integer =
                    |(name, (initial, _))| Integer { name, min, max, initial, boolean: false, presence, span };
                self.add_integers(&array, array.cell_names().zip(values).map(integer));
            }
            Declared::Boolean(initial) => {
                let values = match initial {
                    Some(values) => self.values(values, &array, Self::constant_bit)?,
                    None => vec![(0, span); array.cell_count()],
                };
                let bit =
                    |(name, (initial, _))| Integer { name, min: 0, max: 1, initial, boolean: true, presence, span };
                self.add_integers(&array, array.cell_names().zip(values).map(bit));
            }
            Declared::Clock(form) => {
                self.add_clocks(&array, array.cell_names().map(|name| clock(name, *form, presence, span)));
            }
            _ => {
                let ChannelForm { broadcast, urgent } =
                    if let Sort::Channel(form) = sort { form } else { ChannelForm::default() };
                let event = |name| Event { urgent, ..Event::new(name, span) };
                self.add_events(&array, array.cell_names().map(event), broadcast);
            }
        }
        Ok(Entry { sort, array, span })
    }

    pub(super) fn dimensions(&mut self, ranges: &'t [Range<'t>]) -> Expanded<Vec<Dimension>> {
        ranges.iter().map(|range| self.range(range).map(|(low, high)| Dimension::new(low, high))).collect()
    }

    pub(super) fn range(&mut self, range: &'t Range<'t>) -> Expanded<(i64, i64)> {
        let low = self.constant(&range.low)?;
        Ok((low, range.high.as_ref().map_or(Ok(low), |high| self.constant(high))?))
    }

    fn integer_range(&mut self, range: &'t Range<'t>) -> Expanded<(i64, i64)> {
        let (min, max) = self.range(range)?;
        match &range.high {
            Some(high) if min > max => {
                let mended = format!("{}..{}", self.source(high.span), self.source(range.low.span));
                Err(self.correct(
                    range.span,
                    mended,
                    format!("the range {min}..{max} is empty: put the lower end first"),
                ))
            }
            _ => Ok((min, max)),
        }
    }

    /// One value for each cell, with the place where it was written.
    fn values(
        &mut self,
        values: &'t Values<'t>,
        array: &Array,
        constant: fn(&mut Self, &'t Expression<'t>) -> Expanded<i64>,
    ) -> Expanded<Vec<(i64, Span)>> {
        let count = array.cell_count();
        match values {
            Values::One(value) => Ok(vec![(constant(self, value)?, value.span); count]),
            Values::List(values, span) if array.dimensions.is_empty() => {
                Err(self.error(*span, format!("a list needs an array: add `[1..{}]` after the name", values.len())))
            }
            Values::List(values, span) if values.len() != count => {
                let message =
                    format!("the array has {count} cells but the list has {}: give one value for each", values.len());
                Err(self.error(*span, message))
            }
            Values::List(values, _) => values.iter().map(|value| Ok((constant(self, value)?, value.span))).collect(),
        }
    }

    /// The recording or the prophecy clock of an event, which exists from its first use.
    pub(super) fn event_clock(&mut self, event: EventId, kind: ClockKind, span: Span) -> Expanded<ClockId> {
        let Event { name, recording, prophecy, .. } = &mut self.model.events[event];
        let (slot, word, start) = match kind {
            ClockKind::History => (recording, "since", Start::Undefined),
            ClockKind::Future => (prophecy, "until", Start::Anywhere),
        };
        if let Some(clock) = *slot {
            return Ok(clock);
        }
        if self.skipping {
            return Err(Stop::Failed);
        }
        let id = *slot.insert(self.model.clocks.len());
        self.model.clocks.push(Clock {
            name: format!("{word}({name})"),
            kind,
            start,
            purpose: Purpose::Event(event),
            presence: Presence::WhereRead,
            named_negated: kind == ClockKind::Future,
            span,
        });
        self.within(Limit::CLOCKS, id + 1, span)?;
        Ok(id)
    }

    /// A clock that the initial guard names loses its default start.
    pub(super) fn free_starts(&mut self, initially: &Condition) {
        initially.for_each_clock_test(&mut |test| {
            for place in test.clocks().into_iter().flatten() {
                self.model.clocks[place.candidates()].iter_mut().for_each(|clock| clock.start = Start::Anywhere);
            }
        });
    }
}

fn clock(name: String, form: ClockForm, presence: Presence, span: Span) -> Clock {
    let (kind, start, purpose) = match form {
        ClockForm::Clock => (ClockKind::History, Start::Zero, Purpose::Plain),
        ClockForm::History => (ClockKind::History, Start::Undefined, Purpose::Plain),
        ClockForm::Future => (ClockKind::Future, Start::Anywhere, Purpose::Plain),
        ClockForm::Timer => (ClockKind::Future, Start::Undefined, Purpose::Timer),
    };
    Clock { name, kind, start, purpose, presence, named_negated: false, span }
}
