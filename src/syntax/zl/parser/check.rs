//! Checks: their names, claims and bounds.

use super::keywords::{may_follow_term, quantifier_named, starts_item};
use super::{Keyword, Kind, Parsed, Parser};
use crate::model::{Diagnostic, Extreme, Quantifier, Span};
use crate::syntax::zl::tree::{Check, Expression, Measure, Subject};

impl<'t> Parser<'t, '_> {
    /// What follows the word `check`.
    pub(super) fn check(&mut self, keyword: Span) -> Parsed<Check<'t>> {
        let given = (self.kind() == Kind::Quoted).then(|| self.advance());
        if given.is_some() && self.kind() == Kind::Colon {
            let colon = self.advance();
            self.correct(colon, "", "the name of a check takes no colon: remove it");
        }
        let (first, claim) = (self.at, self.span());
        let (quantifier, subject) = self.claim(given.is_some())?;
        let misread = match &subject {
            Subject::Response { trigger: Some(_), response, .. } => self.explain_quantified_response(first, response),
            _ => None,
        };
        if let Some(error) = misread.or_else(|| self.explain_end_of_claim(claim, &subject)) {
            return Err(self.abandon(error));
        }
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

    fn claim(&mut self, is_named: bool) -> Parsed<(Quantifier, Subject<'t>)> {
        if let Some(error) = self.recovering.then(|| self.explain_foreign_claim("")).flatten() {
            return Err(self.abandon(error));
        }
        if let Some(quantifier) = quantifier_named(self.word(0)).filter(|_| !self.at_continued_name()) {
            self.advance();
            if quantifier == Quantifier::Always && self.eat_operator("eventually") {
                return Ok((quantifier, Subject::Recurrence(self.condition()?)));
            }
            return Ok((quantifier, self.subject(quantifier)?));
        }
        for (word, extreme) in [("max", Extreme::Max), ("min", Extreme::Min)] {
            if self.eat_operator(word) {
                return Ok((Quantifier::Reach, Subject::Bound(self.measure(extreme)?)));
            }
        }
        let trigger = if !self.eat_operator("eventually") {
            Some(self.trigger(is_named)?)
        } else if self.eat_operator("always") {
            return Ok((Quantifier::Always, Subject::Persistence(self.condition()?)));
        } else {
            None
        };
        let response = self.condition()?;
        let deadline = if self.eat_keyword("within") { Some(self.number()?) } else { None };
        Ok((Quantifier::Always, Subject::Response { trigger, response, deadline }))
    }

    /// Whether the word at hand is followed by what only a name can be: `max.l`, `max(1).l`, `max(a, b)`, `max == 1`.
    fn at_continued_name(&self) -> bool {
        match self.ahead(1).kind {
            Kind::Dot | Kind::OpenBracket | Kind::Is | Kind::Compare(_) | Kind::Star | Kind::Slash | Kind::Percent => {
                true
            }
            Kind::OpenParen => {
                let (mut open, mut brackets, mut has_comma) = (0, 0, false);
                let length = self.tokens[self.at + 1..].iter().position(|token| {
                    open += i32::from(token.kind == Kind::OpenParen) - i32::from(token.kind == Kind::CloseParen);
                    has_comma |= token.kind == Kind::Comma && open == 1 && brackets == 0;
                    brackets +=
                        i32::from(token.kind == Kind::OpenBracket) - i32::from(token.kind == Kind::CloseBracket);
                    open == 0
                });
                length.is_some_and(|length| has_comma || self.ahead(length + 2).kind == Kind::Dot)
            }
            _ => false,
        }
    }

    /// Takes this word unless it is a name here.
    fn eat_operator(&mut self, word: &str) -> bool {
        let is_operand = || {
            let next = self.ahead(1);
            matches!(
                next.kind,
                Kind::Plus | Kind::Minus | Kind::Arrow | Kind::Sign(Keyword::And | Keyword::Or | Keyword::Implies)
            ) || matches!(self.source(next.span), "and" | "or" | "implies" | "leads" | "-->")
        };
        let is_name = || self.at_continued_name() || (self.declared_operators.contains(&word) && is_operand());
        self.advance_if(self.word(0) == word && !is_name())
    }

    /// The condition before `leads to`, and those words.
    fn trigger(&mut self, is_named: bool) -> Parsed<Expression<'t>> {
        if self.kind() == Kind::End || (self.recovering && self.at_line_of_item() && !self.at_edge()) {
            return Err(self.unexpected("a claim such as `reach P.done`"));
        }
        let start = self.at;
        let trigger = self.condition()?;
        if self.word(0) == "leads" && self.word(1) == "to" {
            self.advance();
        } else if self.source(self.span()) != "-->" {
            return Err(self.abandon(self.explain_lone_condition(start, is_named)));
        }
        self.advance();
        Ok(trigger)
    }

    fn measure(&mut self, extreme: Extreme) -> Parsed<Measure<'t>> {
        let lists_events = matches!(self.ahead(2).kind, Kind::Colon | Kind::Comma | Kind::OpenBracket)
            || (self.ahead(1).kind == Kind::Word && !may_follow_term(self.word(1)));
        let is_name = || self.at_continued_name() || (self.declared_operators.contains(&"on") && !lists_events);
        let mut events = None;
        if self.advance_if(self.word(0) == "on" && !is_name()) {
            events = Some(self.ports()?);
            if !self.eat(Kind::Colon) {
                let error = Diagnostic::error(self.previous(), "a colon follows the events: write `on a: …`");
                return Err(self.abandon(error.with_mend(self.gap(), ":")));
            }
        }
        let quantity = self.quantity()?;
        let condition = if self.eat_keyword("when") { Some(self.condition()?) } else { None };
        Ok(Measure { extreme, events, quantity, condition })
    }

    /// A `bool` may be called `on`. It is that if no list of events can follow.
    fn at_value_called_on(&self) -> bool {
        let ends_event = starts_item(self.word(2))
            || matches!(
                self.ahead(2).kind,
                Kind::Colon | Kind::Comma | Kind::OpenBracket | Kind::Semicolon | Kind::CloseBrace | Kind::End
            );
        self.declared_operators.contains(&"on")
            && (self.ahead(1).kind == Kind::End || may_follow_term(self.word(1)) && !ends_event)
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
        if self.word(0) != "on" || !matches!(self.ahead(1).kind, Kind::Word | Kind::End) || self.at_value_called_on() {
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
        if let Some(error) = self.recovering.then(|| self.explain_awaited_event()).flatten() {
            return Err(self.abandon(error));
        }
        Ok(Subject::Events(ports, Some(self.condition()?)))
    }
}
