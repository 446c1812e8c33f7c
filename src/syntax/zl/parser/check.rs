//! `check "name" always on a: …`

use super::keywords::{QUANTIFIERS, quantifier_named};
use super::{Kind, Parsed, Parser, other_languages};
use crate::model::{Diagnostic, Quantifier, Span};
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;
use crate::syntax::zl::tree::{Check, Subject};

impl<'t> Parser<'t, '_> {
    pub(super) fn check(&mut self) -> Parsed<Check<'t>> {
        let keyword = self.advance();
        let given = (self.kind() == Kind::Quoted).then(|| self.advance());
        if given.is_some() && self.kind() == Kind::Colon {
            let colon = self.advance();
            self.correct(colon, "", "the name of a check takes no colon: remove it");
        }
        let (first, claim) = (self.at, self.span());
        let quantifier = self.quantifier(given)?;
        let subject = self.subject(quantifier)?;
        let name = match given {
            Some(quoted) => {
                let mut characters = self.source(quoted).chars();
                characters.next();
                characters.next_back();
                characters.as_str().to_owned()
            }
            None => self.on_one_line(first..self.at, |token| token),
        };
        if name.trim().is_empty() {
            return Err(self.refuse(given.unwrap_or(claim), "this name is empty: fill it in, or leave the quotes out"));
        }
        let name_span = given.unwrap_or(claim.to(self.previous()));
        Ok(Check { name, name_span, quantifier, subject, span: keyword.to(self.previous()) })
    }

    fn quantifier(&mut self, given_name: Option<Span>) -> Parsed<Quantifier> {
        let (word, span) = (self.word(0), self.span());
        if let Some(quantifier) = quantifier_named(word) {
            self.advance();
            return Ok(quantifier);
        }
        if let Some(error) = other_languages::explain_query(self, "") {
            return Err(self.abandon(error));
        }
        let error = if word.is_empty() || self.at_line_of_item() {
            return Err(self.unexpected("`reach`, `never` or `always`"));
        } else if given_name.is_none() && quantifier_named(self.word(1)).is_some() {
            let name = format!("\"{word}\"");
            Diagnostic::error(span, format!("the name of a check goes in quotes: {}", quote(&name)))
                .with_mend(span, name)
        } else if let Some(ours) = other_languages::our_quantifier(word)
            .or_else(|| nearest(word, QUANTIFIERS.map(|(name, _)| name)))
            .filter(|_| self.ahead(1).kind == Kind::Word)
        {
            Diagnostic::error(span, format!("write `{ours}` instead of {}", quote(word))).with_mend(span, ours)
        } else if word == "forall" {
            let message = "a claim starts with `reach`, `never` or `always`: put `forall` after that, or repeat the \
                           check with `for i in 1..N { check … }`";
            Diagnostic::error(span, message)
        } else {
            Diagnostic::error(
                span,
                "a claim starts with `reach` (in some state), `never` (in none) or `always` (in all)",
            )
        };
        Err(self.abandon(error))
    }

    fn subject(&mut self, quantifier: Quantifier) -> Parsed<Subject<'t>> {
        if self.word(0) == "automaton"
            && (self.ahead(1).kind == Kind::OpenBrace || self.ahead(1).starts_line && self.recovering)
        {
            let keyword = self.advance();
            return Ok(Subject::Automaton(self.nested(1, |parser| Ok(parser.body("automaton")))?, keyword));
        }
        if self.word(0) == "automaton" && self.ahead(2).kind == Kind::OpenBrace {
            let name = self.ahead(1).span;
            let error = Diagnostic::error(name, "an automaton has no name of its own: remove it, and name the check");
            return Err(self.abandon(error.with_mend(name, "")));
        }
        if self.word(0) == "eventually" && self.ahead(1).kind == Kind::Word {
            return Err(self.refuse(self.span(), other_languages::NO_LIVENESS));
        }
        if self.word(0) != "on" || !matches!(self.ahead(1).kind, Kind::Word | Kind::End) {
            return Ok(Subject::States(self.condition()?));
        }
        self.advance();
        let ports = self.ports()?;
        if !self.eat(Kind::Colon) {
            if self.at_boundary() && quantifier != Quantifier::Always {
                return Ok(Subject::Events(ports, None));
            } else if self.at_boundary() || matches!(self.kind(), Kind::Invalid(_)) {
                return Err(self.unexpected("`:` and a condition"));
            }
            let wrong = if self.eat_keyword("when") { self.tokens[self.at - 2].span.end } else { self.gap().start };
            let wrong = Span { start: wrong, ..self.gap() };
            let error = Diagnostic::error(self.previous(), "a colon follows the events: write `on a: …`");
            self.report(error.with_mend(wrong, ":"));
        }
        Ok(Subject::Events(ports, Some(self.condition()?)))
    }
}
