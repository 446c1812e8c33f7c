//! Ranges, and the names that run over them in a template, a `for`, a quantifier or a sum.

use std::rc::Rc;

use super::keywords::may_follow_term;
use super::{Keyword, Kind, Parsed, Parser};
use crate::model::Diagnostic;
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Binder, Range};

impl<'t> Parser<'t, '_> {
    pub(super) fn range_or_value(&mut self) -> Parsed<Range<'t>> {
        let low = self.number()?;
        let high = if self.eat(Kind::DotDot) { Some(self.number()?) } else { None };
        Ok(Range { span: low.span.to(self.previous()), low, high })
    }

    /// `in low..high`
    pub(super) fn in_range(&mut self) -> Parsed<Range<'t>> {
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

    /// `forall i in 1..N:`, or the same after `exists` or `sum`.
    pub(super) fn binders_and_colon(&mut self) -> Parsed<Vec<Binder<'t>>> {
        let keyword = self.advance();
        let word = self.source(keyword);
        if self.kind() == Kind::OpenParen {
            let noun = if word == "sum" { word } else { "quantifier" };
            return Err(self.refuse(keyword, format!("a {noun} names its range: write `{word} i in 1..N: …`")));
        }
        let binders = self.binders()?;
        if !self.eat(Kind::Colon) {
            let error =
                Diagnostic::error(self.previous(), format!("a colon follows the range, as in `{word} i in 1..N: …`"));
            return Err(self.abandon(error.with_mend(self.gap(), ":")));
        }
        Ok(binders)
    }

    /// Whether `i in` or `i,` follows the word at hand. Then that word is no variable called `sum` or `for`.
    pub(super) fn at_binders(&self) -> bool {
        let binds = matches!(self.ahead(2).kind, Kind::Comma | Kind::Sign(Keyword::In)) || self.word(2) == "in";
        self.ahead(1).kind == Kind::Word && !may_follow_term(self.word(1)) && binds
    }
}
