//! Declarations of constants, integers, clocks and events, and the ranges that they use.

use std::rc::Rc;

use super::{Keyword, Kind, Parsed, Parser};
use crate::model::{Diagnostic, Span};
use crate::syntax::SymbolKind;
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Binder, ClockForm, Declaration, Declarator, Declared, Form, Item, Name, Range, Values};

/// What may stand in the brackets after a name that is being declared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indices {
    Ranges,
    /// `location q[i]` declares one location.
    RangesOrValues,
}

impl<'t> Parser<'t, '_> {
    /// Pushes each name as it is read, so that an error later in the line leaves it declared.
    pub(super) fn declarations(&mut self, keyword: &str, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        self.advance();
        let declared = match keyword {
            "const" => return self.constants(items),
            "int" => return self.integers(items),
            "clock" => Declared::Clock(ClockForm::Clock),
            "history" => Declared::Clock(ClockForm::History),
            "future" => Declared::Clock(ClockForm::Future),
            "timer" => Declared::Clock(ClockForm::Timer),
            "event" => Declared::Event,
            _ => Declared::Channel,
        };
        if matches!(keyword, "history" | "future") && self.word(0) == "clock" && self.at_two_names() {
            let redundant = Span { end: self.ahead(1).span.start, ..self.advance() };
            self.correct(redundant, "", format!("`{keyword}` already declares a clock: leave `clock` out"));
        }
        loop {
            let declarator = self.declarator(&format!("a name for the {}", noun(keyword)), Indices::Ranges)?;
            let name = declarator.name.text;
            items.push(Item::Declaration(Declaration { declarator, declared: declared.clone() }));
            if matches!(self.kind(), Kind::Is | Kind::Becomes) && matches!(declared, Declared::Clock(_)) {
                self.clock_with_value(keyword, name)?;
            }
            if !self.more_names() {
                return Ok(());
            }
        }
    }

    /// At a word that is followed on its line by another, which starts no item.
    fn at_two_names(&mut self) -> bool {
        let start = self.at;
        self.advance();
        let second = self.kind() == Kind::Word && !self.token().starts_line && !self.at_boundary();
        self.at = start;
        second
    }

    /// Passes a comma, or the place where one was forgotten.
    pub(super) fn more_names(&mut self) -> bool {
        if self.eat(Kind::Comma) {
            return true;
        }
        let next = self.ahead(1);
        let lone_word = self.kind() == Kind::Word
            && (next.starts_line || matches!(next.kind, Kind::Word | Kind::Comma | Kind::Semicolon));
        let forgotten = lone_word && !self.token().starts_line && !self.at_boundary() && self.word(0) != "in";
        if forgotten {
            self.report_missing_comma("names are separated by commas: add `,`");
        }
        forgotten
    }

    fn clock_with_value(&mut self, keyword: &str, name: &str) -> Parsed<()> {
        let start = self.gap();
        self.advance();
        let value = self.number()?;
        let (span, written) = (start.to(value.span), self.source(value.span));
        if let ("clock", Form::Number(0)) = (keyword, &value.form) {
            self.correct(span, "", "a clock starts at 0 by itself: leave the value out");
            return Ok(());
        }
        // No mend is offered, since removing the value alone would change where the clock starts.
        let counts_down = keyword == "timer" && !written.starts_with('-');
        let start = if counts_down { format!("until({name})") } else { name.to_owned() };
        let line = quote(&format!("initially {start} == {written}"));
        self.report(Diagnostic::error(
            span,
            format!("a {} is declared without a value: move it to a line {line}", noun(keyword)),
        ));
        Ok(())
    }

    fn constants(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        if self.word(0) == "int" && self.ahead(1).kind == Kind::Word {
            let redundant = Span { end: self.ahead(1).span.start, ..self.advance() };
            self.correct(redundant, "", "every constant is an integer: leave `int` out, as in `const N = 3`");
        }
        loop {
            let declarator = self.declarator("a name for the constant", Indices::Ranges)?;
            let values = match self.eat(Kind::Is) || self.eat(Kind::Becomes) {
                true => self.values(),
                false => Err(self.unexpected("`=` and the value of the constant")),
            };
            let declared = values.map(Declared::Constant);
            declare(items, [declarator], declared, SymbolKind::Constant)?;
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    fn integers(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        if self.kind() == Kind::OpenBracket {
            return self.integers_after_range(items);
        }
        loop {
            let mut group = vec![self.declarator("a name for the integer", Indices::Ranges)?];
            while self.eat(Kind::Comma) {
                group.push(self.declarator("a name for the integer", Indices::Ranges)?);
            }
            let declared = self.integer_range(group[0].name);
            declare(items, group, declared, SymbolKind::Integer)?;
            if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    fn integer_range(&mut self, name: Name) -> Parsed<Declared<'t>> {
        if self.kind() == Kind::OpenParen {
            return Err(self.refuse(name.span, super::other_languages::NO_FUNCTIONS));
        }
        if !self.at_word_or_sign(Keyword::In) && self.kind() != Kind::Colon {
            let message = format!("an integer needs a range, as in {}", quote(&format!("int {} in 0..10", name.text)));
            return Err(self.abandon(Diagnostic::error(name.span, message).with_mend(self.gap(), " in 0..10")));
        }
        let range = Rc::new(self.in_range()?);
        let initial = if self.eat(Kind::Is) || self.eat(Kind::Becomes) { Some(self.values()?) } else { None };
        Ok(Declared::Integer(range, initial))
    }

    pub(super) fn values(&mut self) -> Parsed<Rc<Values<'t>>> {
        let (closing, sign) = match self.kind() {
            Kind::OpenBracket => (Kind::CloseBracket, "]"),
            Kind::OpenBrace => (Kind::CloseBrace, "}"),
            _ => return Ok(Rc::new(Values::One(self.number()?))),
        };
        let opening = self.advance();
        let values = self.separated(Self::number)?;
        self.close(closing, sign, opening)?;
        Ok(Rc::new(Values::List(values, opening.to(self.previous()))))
    }

    /// A name and its dimensions.
    pub(super) fn declarator(&mut self, expected: &str, indices: Indices) -> Parsed<Declarator<'t>> {
        let name = self.name(expected)?;
        let mut dimensions = Vec::new();
        while self.kind() == Kind::OpenBracket {
            let opening = self.advance();
            let mut ranges = self.separated(Self::range_or_value)?;
            let is_list = ranges.len() > 1 && ranges.iter().all(|range| range.high.is_none());
            if is_list && indices == Indices::Ranges && !dimensions.is_empty() {
                let error = Diagnostic::error(opening, "a list of values follows `=`: add that sign");
                return Err(self.abandon(error.with_mend(opening, "= [")));
            }
            dimensions.append(&mut ranges);
            self.close(Kind::CloseBracket, "]", opening)?;
            self.within_nesting(dimensions.len(), name.span)?;
        }
        for size in dimensions.iter_mut().filter(|range| range.high.is_none() && indices == Indices::Ranges) {
            let range = self.size_to_indices(size);
            let message =
                format!("an array is declared with its indices: write {}", quote(&format!("{}[{range}]", name.text)));
            self.correct(size.span, range, message);
        }
        Ok(Declarator { name, dimensions })
    }

    fn range_or_value(&mut self) -> Parsed<Range<'t>> {
        let low = self.number()?;
        let high = if self.eat(Kind::DotDot) { Some(self.number()?) } else { None };
        Ok(Range { span: low.span.to(self.previous()), low, high })
    }

    /// `in low..high`
    fn in_range(&mut self) -> Parsed<Range<'t>> {
        if self.kind() == Kind::Colon {
            self.reword("in", "a range follows `in`, as in `i in 1..N`");
        } else if !self.at_word_or_sign(Keyword::In) {
            return Err(self.unexpected("a range such as `in 1..N`"));
        }
        self.advance();
        if matches!(self.kind(), Kind::OpenBracket | Kind::OpenBrace) {
            let (range, spelling) = self.listed_range()?;
            self.correct(range.span, &spelling, format!("write the range as {}", quote(&spelling)));
            return Ok(range);
        }
        let range = self.range_or_value()?;
        if range.high.is_none() {
            return Err(self.unexpected("`..` and the upper end of the range"));
        }
        Ok(range)
    }

    /// Reads `[0, 3]` or `{0..3}`, and spells it `0..3`.
    pub(super) fn listed_range(&mut self) -> Parsed<(Range<'t>, String)> {
        let opening = self.advance();
        let (low, mut high) = (self.number()?, None);
        while self.eat(Kind::Comma) || self.eat(Kind::DotDot) {
            high = Some(self.number()?);
        }
        let Some(high) = high.filter(|_| self.eat(Kind::CloseBrace) || self.eat(Kind::CloseBracket)) else {
            return Err(self.unexpected("a range such as `0..3`"));
        };
        let spelling = format!("{}..{}", self.source(low.span), self.source(high.span));
        Ok((Range { low, high: Some(high), span: opening.to(self.previous()) }, spelling))
    }

    /// `i, j in 1..N, k in 0..1`
    pub(super) fn binders(&mut self) -> Parsed<Vec<Binder<'t>>> {
        let groups = self.separated(|parser| {
            let names = parser.separated(|parser| parser.name("a name and its range, as in `i in 1..N`"))?;
            let range = Rc::new(parser.in_range()?);
            Ok(names.into_iter().map(move |name| Binder { name, range: range.clone() }))
        })?;
        let binders: Vec<_> = groups.into_iter().flatten().collect();
        self.within_nesting(binders.len(), binders[0].name.span)?;
        Ok(binders)
    }

    pub(super) fn parameters(&mut self) -> Parsed<Vec<Binder<'t>>> {
        if self.kind() != Kind::OpenParen {
            return Ok(Vec::new());
        }
        let opening = self.advance();
        if self.eat(Kind::CloseParen) {
            self.correct(opening.to(self.previous()), "", "a single process takes no parentheses: remove them");
            return Ok(Vec::new());
        }
        if self.ahead(1).kind == Kind::Word && self.word(1) != "in" && !"in".starts_with(self.word(1)) {
            let message = "a parameter is a name with a range: `process P(i in 1..N)` makes `P(1)` to `P(N)`";
            return Err(self.refuse(self.span(), message));
        }
        let binders = self.binders()?;
        self.close(Kind::CloseParen, ")", opening)?;
        Ok(binders)
    }
}

fn noun(keyword: &str) -> &str {
    if matches!(keyword, "history" | "future") { "clock" } else { keyword }
}

/// Declares the names even if the rest failed, so that their uses add no errors.
fn declare<'t>(
    items: &mut Vec<Item<'t>>,
    declarators: impl IntoIterator<Item = Declarator<'t>>,
    declared: Parsed<Declared<'t>>,
    kind: SymbolKind,
) -> Parsed<()> {
    let known = declared.as_ref().map_or(Declared::Broken(kind), Declared::clone);
    let declaration = |declarator| Item::Declaration(Declaration { declarator, declared: known.clone() });
    items.extend(declarators.into_iter().map(declaration));
    declared.map(drop)
}
