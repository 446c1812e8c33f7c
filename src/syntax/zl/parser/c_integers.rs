//! Integers declared as in UPPAAL: `int[0,3] n, m = 2` gets one mend for its whole line.

use std::rc::Rc;

use super::declaration::Indices;
use super::{Kind, Parsed, Parser};
use crate::model::{Operator, Span};
use crate::small_module::require_full;
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Declaration, Declared, Expression, Form, Item, Range};

fn number<'t>(value: i64, span: Span) -> Expression<'t> {
    Expression { form: Form::Number(value), span, height: 1 }
}

impl<'t> Parser<'t, '_> {
    /// At the `[` after `int`.
    pub(super) fn integers_after_range(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        require_full().map_err(|left_out| self.abandon(left_out.into()))?;
        let keyword = self.previous();
        let (range, spelling) = self.listed_range()?;
        let mended = self.names_in_range(range, &spelling, items)?;
        let message = format!("the range comes after the name: write {}", quote(&mended));
        self.correct(keyword.to(self.previous()), mended, message);
        Ok(())
    }

    /// Declares a list of names as if it had been mended, and gives the mended declaration.
    fn names_in_range(&mut self, range: Range<'t>, spelling: &str, items: &mut Vec<Item<'t>>) -> Parsed<String> {
        // UPPAAL starts an integer at 0, and we start it at its lower bound.
        let default = if matches!(range.low.form, Form::Number(_)) { "" } else { " = 0" };
        let declared = Declared::Integer(Rc::new(range), None);
        let names = self.separated(|parser| {
            let mut declarator = parser.declarator("a name for the integer", Indices::RangesOrValues)?;
            let mut mended = declarator.name.text.to_owned();
            for dimension in &mut declarator.dimensions {
                mended += &format!("[{}]", parser.size_to_indices(dimension));
            }
            items.push(Item::Declaration(Declaration { declarator, declared: declared.clone() }));
            let has_value = parser.eat(Kind::Is) || parser.eat(Kind::Becomes);
            let (first, mut value) = (parser.at, default.to_owned());
            if has_value {
                parser.values(Self::number)?;
                value = format!(" = {}", parser.on_one_line(first..parser.at, |token| token));
            }
            Ok(format!("{mended} in {spelling}{value}"))
        })?;
        Ok(format!("int {}", names.join(", ")))
    }

    /// Turns the size of an array into the indices from 0, and gives their spelling. A range stays as it is.
    pub(super) fn size_to_indices(&self, dimension: &mut Range<'t>) -> String {
        let span = dimension.span;
        if dimension.high.is_some() {
            return self.source(span).to_owned();
        }
        let size = std::mem::replace(&mut dimension.low, number(0, span));
        let spelling = match size.form {
            Form::Number(size) => format!("0..{}", size - 1),
            Form::If(_) => format!("0..({}) - 1", self.source(span)),
            _ => format!("0..{} - 1", self.source(span)),
        };
        let height = size.height + 1;
        let form = Form::Arithmetic(Operator::Subtract, Box::new([size, number(1, span)]));
        dimension.high = Some(Expression { form, span, height });
        spelling
    }
}
