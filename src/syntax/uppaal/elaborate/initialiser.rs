//! The values that a declaration gives to the cells of a variable or a constant.

use super::types::Type;
use super::{Elaborator, Expanded};
use crate::model::{ClockId, ClockTest, Condition, Place, Span, Start, Term, Time};
use crate::syntax::uppaal::tree::{Expression, Initialiser};

impl<'t> Elaborator<'t> {
    /// Adds the term of each cell, with the text that gives it.
    pub(super) fn initialiser(
        &mut self,
        of: &Type,
        initialiser: &'t Initialiser<'t>,
        cells: &mut Vec<(Term, Span)>,
    ) -> Expanded<()> {
        let (parts, span) = match initialiser {
            Initialiser::List(parts, span) => (parts, *span),
            Initialiser::Value(expression) => return self.initial_cells(of, expression, cells),
        };
        let mut missing = 0;
        let count = match of {
            Type::Array(_, indices, _) => indices.len,
            Type::Struct(fields, _) => fields.len(),
            _ => return Err(self.error(span, format!("{} takes one value, without braces", of.noun()))),
        };
        if let (Type::Array(element, ..), 1..) = (of, count.saturating_sub(parts.len())) {
            self.warn(span, format!("this gives {} of {count} values, so the others are 0", parts.len()));
            self.spend(of.size().cells, span)?;
            missing = (count - parts.len()) * element.size().cells;
        } else if parts.len() != count {
            let (given, note) = (parts.len(), self.instance_note());
            return Err(self.error(span, format!("{count} values are needed here{note}, but there are {given}")));
        }
        for (position, in_place) in parts.iter().enumerate() {
            let (part, inner) = match (of, in_place) {
                (Type::Array(element, ..), (None, part)) => (part, &**element),
                (Type::Struct(fields, _), (None, part)) => (part, &fields[position].of),
                (Type::Struct(fields, _), (Some(name), _)) => {
                    self.spend(parts.len() / 16, span)?;
                    let field = &fields[position];
                    let named = parts.iter().find(|(name, _)| name.is_some_and(|name| name.text == field.name));
                    let message = || format!("the field `{}` gets no value", field.name);
                    (&named.ok_or_else(|| self.error(name.span, message()))?.1, &field.of)
                }
                _ => return Err(self.error(span, "the values of an array have no names")),
            };
            self.deeper(span, |this| this.initialiser(inner, part, cells))?;
        }
        cells.extend(std::iter::repeat_n((Term::Constant(0), span), missing));
        Ok(())
    }

    fn initial_cells(
        &mut self,
        of: &Type,
        expression: &'t Expression<'t>,
        cells: &mut Vec<(Term, Span)>,
    ) -> Expanded<()> {
        let (mark, span) = (self.front.program.len(), expression.span);
        let value = self.value(expression)?;
        let terms = match of {
            Type::Clock => vec![self.integer(value, span)?],
            Type::Channel { .. } => return Err(self.error(span, "a channel has no value")),
            _ if of.is_compound() && !value.of().is_compound() => {
                return Err(self.error(span, format!("{} takes its values in braces, as in `{{1, 2}}`", of.noun())));
            }
            _ => self.cells_as(of, value, span)?,
        };
        self.before(mark, span, |this| cells.iter_mut().try_for_each(|(earlier, at)| this.pin_term(earlier, *at)))?;
        cells.extend(terms.into_iter().map(|term| (term, span)));
        Ok(())
    }

    /// `clock x = 5` becomes a part of the initial guard.
    pub(super) fn start_clock_at(&mut self, clock: ClockId, start: i64, span: Span) -> Expanded<()> {
        if start < 0 {
            return Err(self.error(span, format!("a clock cannot start at {start}, since it is never negative")));
        }
        self.model.clocks[clock].start = Start::Anywhere;
        let test = ClockTest::equals(Place::fixed(clock), Time::constant(start), span).into();
        self.model.initially = Condition::all([std::mem::replace(&mut self.model.initially, Condition::TRUE), test]);
        Ok(())
    }

    pub(super) fn no_late_start_with_priorities(&mut self) {
        let late = self.model.clocks.iter().find(|clock| clock.start != Start::Zero);
        if let Some(clock) = late.filter(|_| self.model.has_priorities()) {
            self.error(clock.span, "in a model with priorities, a clock that does not start at 0 is not supported");
        }
    }
}
