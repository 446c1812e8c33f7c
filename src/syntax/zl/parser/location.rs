//! `initial location a, b invariant …`

use super::declaration::Indices;
use super::{Kind, Parsed, Parser};
use crate::model::{Diagnostic, Span, Urgency};
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;
use crate::syntax::zl::MOST_ERRORS;
use crate::syntax::zl::tree::{Expression, Item, Locations};

const MODIFIERS: [&str; 4] = ["initial", "accepting", "urgent", "committed"];

impl<'t> Parser<'t, '_> {
    pub(super) fn locations(&mut self, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        self.locations_as(self.word(0), items)
    }

    /// Reads the word at hand as `keyword`, which it is or was meant to be.
    pub(super) fn locations_as(&mut self, keyword: &str, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        let mut locations = Locations {
            names: Vec::new(),
            initial: false,
            accepting: false,
            urgency: Urgency::None,
            invariant: None,
            head: self.span(),
        };
        self.modifiers(keyword, &mut locations)?;
        let parsed = self.names_and_invariant(&mut locations);
        items.push(Item::Locations(locations));
        parsed
    }

    fn modifiers(&mut self, first: &str, locations: &mut Locations) -> Parsed<()> {
        let mut word = first;
        loop {
            match word {
                "initial" => locations.initial = true,
                "accepting" => locations.accepting = true,
                "urgent" => locations.urgency = locations.urgency.max(Urgency::Urgent),
                "committed" => locations.urgency = Urgency::Committed,
                _ => {}
            }
            locations.head = locations.head.to(self.advance());
            if word == "location" {
                return Ok(());
            }
            word = self.word(0);
            if word != "location" && !MODIFIERS.contains(&word) {
                word = self.intended_modifier()?;
            }
        }
    }

    fn intended_modifier(&mut self) -> Parsed<&'static str> {
        let (word, span) = (self.word(0), self.span());
        if word.is_empty() || self.token().starts_line {
            return Err(self.unexpected("`location`"));
        }
        let keywords = || MODIFIERS.into_iter().chain(["location"]);
        let translated =
            super::other_languages::our_keyword(word).filter(|&ours| keywords().any(|keyword| keyword == ours));
        match translated.or_else(|| nearest(word, keywords())) {
            Some(ours) => {
                self.correct(span, ours, format!("write `{ours}` instead of {}", quote(word)));
                Ok(ours)
            }
            None => {
                let mended = quote(&format!("{} location {word}", self.source(self.previous())));
                self.report_missing("location ", format!("the word `location` is missing: write {mended}"));
                Err(super::Abandoned)
            }
        }
    }

    fn names_and_invariant(&mut self, locations: &mut Locations<'t>) -> Parsed<()> {
        loop {
            if self.kind() == Kind::Number {
                let (span, name) = (self.span(), format!("l{}", self.source(self.span())));
                let message = format!("a name starts with a letter: call this location {}", quote(&name));
                return Err(self.abandon(Diagnostic::error(span, message).with_mend(span, name)));
            }
            locations.names.push(self.declarator("a name for the location", Indices::RangesOrValues)?);
            self.modifier_after_name(locations.head)?;
            if self.keyword() == "invariant" || self.at_misspelt_invariant() || !self.more_names() {
                break;
            }
        }
        if self.at_misspelt_invariant() {
            let message =
                format!("the condition on a location follows `invariant`, not {}", quote(self.source(self.span())));
            self.reword("invariant", message);
        } else if self.kind() == Kind::OpenBrace && !self.token().starts_line {
            return self.braced_invariant();
        } else if self.keyword() != "invariant" {
            return self.no_bare_invariant();
        }
        self.advance();
        locations.invariant = Some(self.invariant()?);
        Ok(())
    }

    fn invariant(&mut self) -> Parsed<Expression<'t>> {
        let invariant = self.condition()?;
        if self.kind() == Kind::Comma && !matches!(self.ahead(2).kind, Kind::Compare(_) | Kind::Minus | Kind::Is) {
            let message = "an invariant ends the list of locations: start a new line with `location`";
            return Err(self.abandon(Diagnostic::error(self.span(), message).with_mend(self.span(), "\n  location")));
        }
        Ok(invariant)
    }

    fn at_misspelt_invariant(&self) -> bool {
        let word = self.keyword();
        let near = matches!(word, "when" | "while" | "inv" | "where") || nearest(word, ["invariant"]).is_some();
        !self.token().starts_line && (near || self.kind() == Kind::Colon)
    }

    /// In `location a initial`, the last word starts the next declaration, if one follows.
    fn modifier_after_name(&mut self, head: Span) -> Parsed<()> {
        let (word, span, next) = (self.keyword(), self.span(), self.word(1));
        let ends_line = self.ahead(1).starts_line || next == "invariant";
        if !MODIFIERS.contains(&word) || self.token().starts_line || !ends_line {
            return Ok(());
        }
        let mended = format!("{word} {}", self.source(head.to(self.previous())));
        let advice = format!("`{word}` goes first: write {}", quote(&mended));
        if next != "location" && !MODIFIERS.contains(&next) {
            return Err(self.abandon(Diagnostic::error(span, advice).with_mend(head.to(span), mended)));
        }
        if self.warnings.len() < MOST_ERRORS {
            let warning =
                Diagnostic::warning(span, format!("this applies to the locations on the next line; {advice}"));
            self.warnings.push(warning.with_mend(head.to(span), mended));
        }
        Ok(())
    }

    fn braced_invariant(&mut self) -> Parsed<()> {
        let start = self.gap();
        let opening = self.advance();
        self.eat_keyword("invariant");
        self.eat(Kind::Colon);
        let condition = self.condition().map(|condition| self.source(condition.span));
        let closed = self.eat(Kind::CloseBrace);
        let mended = format!("invariant {}", condition?);
        let error = Diagnostic::error(opening, format!("an invariant takes no braces: write {}", quote(&mended)));
        self.report(if closed { error.with_mend(start.to(self.previous()), format!(" {mended}")) } else { error });
        Ok(())
    }

    fn no_bare_invariant(&mut self) -> Parsed<()> {
        if self.kind() == Kind::Word && !self.token().starts_line && matches!(self.ahead(1).kind, Kind::Compare(_)) {
            self.report_missing("invariant ", "the condition on a location follows `invariant`: add that word");
            self.condition()?;
        }
        Ok(())
    }
}
