//! Gives a declared name its cells among the constants, integers, locals, clocks and channels.

use super::reference::{Leaf, Reference, Store};
use super::types::{Range, Spelling, Type};
use super::{Elaborator, Expanded};
use crate::model::{Clock, ClockKind, Dimension, Event, Integer, Local, Presence, Purpose, Span, Start};
use crate::syntax::expand::Cells;
use crate::syntax::limit::Limit;

const LOCALS: Limit = Limit { what: "local variables of functions, counted for each process", ..Limit::ALL_LOCALS };

impl Elaborator<'_> {
    /// New cells for a value of this type, whose integers go to `store`. They are all 0.
    pub(super) fn allocate(
        &mut self,
        of: &Type,
        path: String,
        store: Store,
        constant: bool,
        span: Span,
    ) -> Expanded<Reference> {
        let mut leaves = Vec::new();
        of.for_each_leaf(&path, &[], &mut |leaf, name, dimensions| {
            self.allocate_leaf(leaf, name, dimensions, store, constant, span).map(|leaf| leaves.push(leaf))
        })?;
        let whole =
            Reference { of: of.clone(), path, leaves: leaves.into(), leaf: 0, offset: 0, varying: None, constant };
        for part in self.parts(whole.clone(), span)? {
            let cell = part.first();
            match part.store() {
                Store::Constants => {}
                Store::Integers => self.model.ints[cell].name = part.path,
                Store::Locals => self.model.locals[cell].name = part.path,
                Store::Clocks => self.model.clocks[cell].name = part.path,
                Store::Channels => self.model.events[cell].name = part.path,
            }
        }
        Ok(whole)
    }

    fn allocate_leaf(
        &mut self,
        of: &Type,
        name: &str,
        dimensions: &[Dimension],
        store: Store,
        constant: bool,
        span: Span,
    ) -> Expanded<Leaf> {
        let count = dimensions.iter().map(|dimension| dimension.len).product();
        let mut next = |cells| self.next_array(cells, name, dimensions.to_vec(), span);
        let (store, first) = match (of, store) {
            (Type::Integer(range), _) if range.min > range.max => {
                let (Range { min, max, .. }, note) = (range, self.instance_note());
                return Err(self.error(span, format!("the range {min}..{max} of `{name}` is empty{note}")));
            }
            (Type::Integer(range), Store::Locals) => {
                (store, self.add_locals(count, range.for_constant(constant), span)?)
            }
            (Type::Integer(_), Store::Constants) => {
                let array = next(Cells::Constants)?;
                self.constants.resize(array.cells().end, 0);
                (store, array.first)
            }
            (&Type::Integer(Range { min, max, spelling }), _) => {
                let (array, boolean) = (next(Cells::Integers)?, spelling == Spelling::Bool);
                let cell =
                    Integer { name: String::new(), min, max, initial: 0, boolean, presence: Presence::Always, span };
                self.add_integers(&array, std::iter::repeat_n(cell, count));
                (store, array.first)
            }
            (Type::Clock, Store::Integers) => {
                let array = next(Cells::Clocks)?;
                self.add_clocks(&array, std::iter::repeat_n(clock(span), count));
                (Store::Clocks, array.first)
            }
            (&Type::Channel { urgent, broadcast }, Store::Integers) => {
                let array = next(Cells::Events)?;
                let cell = Event { urgent, priority: self.model.silent_priority, ..Event::new("", span) };
                self.add_events(&array, std::iter::repeat_n(cell, count), broadcast);
                (Store::Channels, array.first)
            }
            (_, Store::Constants) => return Err(self.error(span, format!("{} cannot be `const`", of.noun()))),
            _ => {
                let message =
                    format!("a function cannot hold {} of its own: it can take one by reference, with `&`", of.noun());
                return Err(self.error(span, message));
            }
        };
        Ok(Leaf { store, first })
    }

    /// The first of the new locals, which have no names yet.
    pub(super) fn add_locals(&mut self, count: usize, range: Range, span: Span) -> Expanded<usize> {
        let first = self.model.locals.len();
        self.within(LOCALS, first + count, span)?;
        self.model.locals.resize(first + count, Local { name: String::new(), min: range.min, max: range.max });
        Ok(first)
    }

    /// The integers, clocks and channels of a variable, in the order of an initialiser.
    pub(super) fn parts(&mut self, whole: Reference, span: Span) -> Expanded<Vec<Reference>> {
        let (mut parts, mut pending) = (Vec::new(), vec![whole]);
        while let Some(part) = pending.pop() {
            match part.of.clone() {
                Type::Array(element, indices, _) => {
                    self.spend(indices.len.saturating_mul(part.cost()), span)?;
                    let part = self.tested(part);
                    pending
                        .extend((0..indices.len).rev().map(|offset| part.clone().element(&element, indices, offset)));
                }
                Type::Struct(fields, _) => {
                    self.spend(fields.len().saturating_mul(part.cost()), span)?;
                    pending.extend(fields.iter().rev().map(|field| part.clone().field(field)));
                }
                _ => parts.push(part),
            }
        }
        Ok(parts)
    }
}

fn clock(span: Span) -> Clock {
    Clock {
        name: String::new(),
        kind: ClockKind::History,
        start: Start::Zero,
        purpose: Purpose::Plain,
        presence: Presence::Always,
        named_negated: false,
        span,
    }
}
