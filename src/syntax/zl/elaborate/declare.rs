//! Constants, integers, clocks and events enter the model's tables.

use std::rc::Rc;

use super::scope::{Entry, Sort};
use super::{Context, Elaborated, Elaborator, Stop};
use crate::model::{
    Array, Clock, ClockId, ClockKind, Condition, Dimension, Event, EventId, Integer, Presence, Purpose, Span, Start,
};
use crate::syntax::SymbolKind;
use crate::syntax::characters::quote;
use crate::syntax::limit::Limit;
use crate::syntax::zl::symbols::kind_of;
use crate::syntax::zl::tree::{ClockForm, Declaration, Declared, Item, Name, Range, Values};

/// The words that mean something else wherever a value may stand.
const RESERVED: [&str; 5] = ["true", "false", "inf", "not", "if"];

impl<'t> Elaborator<'t> {
    /// Declares the constants first, so that a use before the declaration gets an error that says so.
    pub(super) fn declarations(&mut self, items: &'t [Item<'t>]) -> Elaborated<()> {
        for constants in [true, false] {
            for item in items {
                if let Item::Declaration(declaration) = item
                    && matches!(declaration.declared, Declared::Constant(_)) == constants
                {
                    self.attempt(|this| this.declare(declaration))?;
                }
            }
        }
        Ok(())
    }

    fn declare(&mut self, declaration: &'t Declaration<'t>) -> Elaborated<()> {
        let name = declaration.declarator.name;
        let is_event = matches!(kind_of(&declaration.declared), SymbolKind::Event | SymbolKind::Channel);
        let spelling = match self.here {
            Some(here) => format!("{}.{}", self.scopes[here].name, name.text),
            None => name.text.to_owned(),
        };
        let array = Array { name: spelling, first: 0, dimensions: Vec::new() };
        let broken = Entry { sort: Sort::Broken, array, span: name.span };
        let entry = self.attempt(|this| this.allocate(declaration, &broken.array.name))?.unwrap_or(broken);
        let table = match self.here {
            _ if is_event => &mut self.events,
            Some(here) => &mut self.scopes[here].values,
            None => &mut self.globals,
        };
        if let Some(earlier) = table.get(name.text).map(|earlier| earlier.span) {
            return Err(self.declared_twice(name.text, earlier, name.span));
        }
        table.insert(name.text, Rc::new(entry));
        if self.bound.contains_key(name.text) {
            return Err(self.error(name.span, format!("`{}` is already a parameter: choose another name", name.text)));
        }
        if is_event { Ok(()) } else { self.not_reserved(name) }
    }

    pub(super) fn not_reserved(&mut self, name: Name) -> Elaborated<()> {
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

    fn allocate(&mut self, declaration: &'t Declaration<'t>, name: &str) -> Elaborated<Entry> {
        let span = declaration.declarator.name.span;
        let dimensions = self.dimensions(&declaration.declarator.dimensions)?;
        let (sort, limit, first) = match declaration.declared {
            Declared::Constant(_) => (Sort::Constant, CONSTANTS, self.constants.len()),
            Declared::Integer(..) => (Sort::Integer, Limit::INTEGERS, self.model.ints.len()),
            Declared::Clock(form) => (Sort::Clock(form), Limit::CLOCKS, self.model.clocks.len()),
            Declared::Event => (Sort::Event, Limit::EVENTS, self.model.events.len()),
            Declared::Channel => (Sort::Channel, Limit::EVENTS, self.model.events.len()),
            Declared::Broken(_) => return Err(Stop::Failed),
        };
        let array = Array { name: name.to_owned(), first, dimensions };
        self.within(limit, array.cells().end, span)?;
        self.spend_on_names(&array, span)?;
        let presence = if self.context == Context::Automaton { Presence::Observer } else { Presence::Always };
        match &declaration.declared {
            Declared::Constant(values) => {
                let (values, truncations) = self.with_truncations(|this| this.values(values, &array));
                self.add_constants(values?, &truncations);
            }
            Declared::Integer(range, initial) => {
                let (min, max) = self.integer_range(range)?;
                let values = match initial {
                    Some(values) => self.values(values, &array)?,
                    None => vec![(min, span); array.cell_count()],
                };
                if let Some(&(value, span)) = values.iter().find(|(value, _)| !(min..=max).contains(value)) {
                    let instance = self.instance_note();
                    return Err(self.error(
                        span,
                        format!("{value} is outside {min}..{max}{instance}: start inside the range, or widen it"),
                    ));
                }
                let integer = |(name, (initial, _))| Integer { name, min, max, initial, presence, span };
                self.model.ints.extend(array.cell_names().zip(values).map(integer));
                array.list_in(&mut self.model.arrays.ints);
            }
            Declared::Clock(form) => {
                self.model.clocks.extend(array.cell_names().map(|name| clock(name, *form, presence, span)));
                array.list_in(&mut self.model.arrays.clocks);
            }
            _ => {
                let event = |name| Event { name, recording: None, prophecy: None, span };
                self.model.events.extend(array.cell_names().map(event));
                array.list_in(&mut self.model.arrays.events);
            }
        }
        Ok(Entry { sort, array, span })
    }

    /// A long name in each cell of a large array would otherwise cost memory without bound.
    pub(super) fn spend_on_names(&mut self, array: &Array, span: Span) -> Elaborated<()> {
        self.spend(array.cell_count().saturating_mul(1 + array.name.len() / 32 + 2 * array.dimensions.len()), span)
    }

    pub(super) fn dimensions(&mut self, ranges: &'t [Range<'t>]) -> Elaborated<Vec<Dimension>> {
        ranges.iter().map(|range| self.range(range).map(|(low, high)| Dimension::new(low, high))).collect()
    }

    pub(super) fn range(&mut self, range: &'t Range<'t>) -> Elaborated<(i64, i64)> {
        let low = self.constant(&range.low)?;
        Ok((low, range.high.as_ref().map_or(Ok(low), |high| self.constant(high))?))
    }

    fn integer_range(&mut self, range: &'t Range<'t>) -> Elaborated<(i64, i64)> {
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
    fn values(&mut self, values: &'t Values<'t>, array: &Array) -> Elaborated<Vec<(i64, Span)>> {
        let count = array.cell_count();
        match values {
            Values::One(value) => Ok(vec![(self.constant(value)?, value.span); count]),
            Values::List(values, span) if array.dimensions.is_empty() => {
                Err(self.error(*span, format!("a list needs an array: add `[1..{}]` after the name", values.len())))
            }
            Values::List(values, span) if values.len() != count => {
                let message =
                    format!("the array has {count} cells but the list has {}: give one value for each", values.len());
                Err(self.error(*span, message))
            }
            Values::List(values, _) => values.iter().map(|value| Ok((self.constant(value)?, value.span))).collect(),
        }
    }

    /// The first cell of a hidden array that never changes, for an index that only a run can evaluate.
    pub(super) fn table(
        &mut self,
        array: &str,
        dimension: Dimension,
        first: Option<usize>,
        span: Span,
    ) -> Elaborated<usize> {
        let key = format!("{array} {} {} {first:?}", dimension.lowest, dimension.len);
        if let Some(&start) = self.tables.get(&key) {
            return Ok(start);
        }
        let start = self.model.ints.len();
        self.within(Limit::INTEGERS, start.saturating_add(dimension.len), span)?;
        let table = Array { name: array.to_owned(), first: start, dimensions: vec![dimension] };
        for (offset, name) in table.cell_names().enumerate() {
            let value = first.map_or(0, |first| self.constants[first + offset]);
            let presence = Presence::Observer;
            self.model.ints.push(Integer { name, min: value, max: value, initial: value, presence, span });
        }
        self.model.arrays.ints.push(table);
        self.tables.insert(key, start);
        Ok(start)
    }

    /// The recording or the prophecy clock of an event, which exists from its first use.
    pub(super) fn event_clock(&mut self, event: EventId, kind: ClockKind, span: Span) -> Elaborated<ClockId> {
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

const CONSTANTS: Limit = Limit { what: "constants", ..Limit::INTEGERS };

fn clock(name: String, form: ClockForm, presence: Presence, span: Span) -> Clock {
    let (kind, start, purpose) = match form {
        ClockForm::Clock => (ClockKind::History, Start::Zero, Purpose::Plain),
        ClockForm::History => (ClockKind::History, Start::Undefined, Purpose::Plain),
        ClockForm::Future => (ClockKind::Future, Start::Anywhere, Purpose::Plain),
        ClockForm::Timer => (ClockKind::Future, Start::Undefined, Purpose::Timer),
    };
    Clock { name, kind, start, purpose, presence, named_negated: false, span }
}
