//! Lists of items: the file, a process, a `for`. Recovery from an error resumes at the next item.

use super::keywords::{ANYWHERE, IN_FILE, IN_PROCESS, Level, starts_item};
use super::{Abandoned, Content, Kind, Parsed, Parser, other_languages};
use crate::model::{Diagnostic, Span};
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;
use crate::syntax::zl::symbols::kind_of;
use crate::syntax::zl::tree::{Binder, Body, Declared, Item, Name, Process};

/// The item before an error may have been cut short, as `when x` is in `when x =< 2`. Only its names are kept.
fn keep_only_names_of_last(items: &mut Vec<Item>, complete_items: usize) {
    match items[complete_items..].last_mut() {
        Some(Item::Declaration(declaration)) => declaration.declared = Declared::Broken(kind_of(&declaration.declared)),
        Some(Item::Locations(locations)) => locations.invariant = None,
        Some(Item::Process(_)) | None => {}
        Some(_) => drop(items.pop()),
    }
}

impl<'t> Parser<'t, '_> {
    pub(super) fn file(&mut self) {
        let mut items = Vec::new();
        while self.kind() != Kind::End && !self.has_too_many_errors() {
            if self.kind() == Kind::CloseBrace {
                let brace = self.advance();
                // The recovery from an earlier error may have skipped the matching `{`.
                if self.errors.is_empty() {
                    self.correct(brace, "", "this `}` closes nothing: remove it");
                }
            } else {
                self.item_or_recover(Level::File, &mut items);
            }
        }
        self.note_unparsed(self.at..self.tokens.len());
        self.file.items.append(&mut items);
    }

    /// The whole text is one claim. Nothing else is kept, so it cannot add to the model.
    pub(super) fn lone_claim(&mut self) {
        (self.arrow_implies, self.in_check) = (true, true);
        self.advance_if(self.word(0) == "check" && matches!(self.ahead(1).kind, Kind::Word | Kind::Quoted));
        let check = self.check(self.span()).and_then(|check| {
            self.end_of_item()?;
            self.eat(Kind::Semicolon);
            match self.kind() {
                Kind::End => Ok(check),
                _ => Err(self.refuse(self.span(), "the claim ends before this: give one claim, and nothing else")),
            }
        });
        self.file.items = check.into_iter().map(Item::Check).collect();
    }

    /// Whether an item can end here.
    pub(super) fn at_boundary(&self) -> bool {
        matches!(self.kind(), Kind::Semicolon | Kind::CloseBrace | Kind::End)
            || self.at_indexed_edge()
            || starts_item(self.word(0))
    }

    /// Whether the token at hand starts a line that looks like a new item.
    pub(super) fn at_line_of_item(&self) -> bool {
        let next = self.ahead(1);
        let goes_on = !next.starts_line && matches!(next.kind, Kind::Word | Kind::Quoted | Kind::Number);
        self.token().starts_line && (self.at_edge() || (starts_item(self.word(0)) && goes_on))
    }

    /// At `a ->` or `a[i] ->`.
    pub(super) fn at_indexed_edge(&self) -> bool {
        // Recovery looks ahead at every line, so the number of tokens that it reads must be bounded.
        const LONGEST_INDICES: usize = 100;
        if self.kind() != Kind::Word || self.ahead(1).kind != Kind::OpenBracket {
            return self.at_edge();
        }
        let mut open = 0;
        for distance in 1..LONGEST_INDICES {
            match self.ahead(distance).kind {
                Kind::OpenBracket => open += 1,
                Kind::End => break,
                Kind::CloseBracket if open > 0 => open -= 1,
                kind if open == 0 => return kind == Kind::Arrow,
                _ => {}
            }
        }
        false
    }

    fn item_or_recover(&mut self, level: Level, items: &mut Vec<Item<'t>>) {
        if self.eat(Kind::Semicolon) {
            return;
        }
        let (start, count) = (self.at, items.len());
        self.arrow_implies = level == Level::File;
        self.in_check = self.word(0) == "check" && level == Level::File;
        let parsed = self
            .item(level, items)
            .and_then(|()| self.end_of_item().inspect_err(|_| keep_only_names_of_last(items, count)));
        if parsed.is_err() {
            self.advance_if(self.at == start && self.kind() != Kind::OpenBrace);
            self.skip_to_item();
            self.note_unparsed(start..self.at);
        }
    }

    fn note_unparsed(&mut self, tokens: std::ops::Range<usize>) {
        for token in self.tokens[tokens].iter().filter(|token| token.kind == Kind::Word) {
            self.file.unparsed_words.insert(self.source(token.span));
        }
    }

    fn skip_to_item(&mut self) {
        let mut open_braces = 0;
        loop {
            let token = self.token();
            match token.kind {
                Kind::End => return,
                Kind::OpenBrace => open_braces += 1,
                Kind::CloseBrace if open_braces == 0 => return,
                Kind::CloseBrace => open_braces -= 1,
                Kind::Word if token.starts_line => {
                    let resumes = if open_braces == 0 { self.at_boundary() } else { IN_FILE.contains(&self.word(0)) };
                    if resumes {
                        return;
                    }
                }
                _ => {}
            }
            self.advance();
        }
    }

    /// Explains what is left on the line of an item that seemed complete.
    fn end_of_item(&mut self) -> Parsed<()> {
        if self.at_boundary() || self.token().starts_line || self.source(self.previous()) == "}" {
            return Ok(());
        }
        Err(match other_languages::explain_leftover(self) {
            Some(error) => self.abandon(error),
            None => self.unexpected("the end of the line"),
        })
    }

    fn item(&mut self, level: Level, items: &mut Vec<Item<'t>>) -> Parsed<()> {
        if self.content == Content::Checks && level == Level::File && !matches!(self.word(0), "check" | "for") {
            let misplaced = || Diagnostic::error(self.span(), "checks end the file: move the whole model above them");
            return Err(self.abandon(other_languages::explain_bare_claim(self).unwrap_or_else(misplaced)));
        }
        let is_channel = self.word(0) == "urgent" && matches!(self.word(1), "channel" | "broadcast" | "chan");
        if self.at_indexed_edge() || (IN_PROCESS.contains(&self.word(0)) && !is_channel) {
            if level == Level::File {
                return Err(self.outside_process());
            }
            return if self.at_indexed_edge() { self.edge(items) } else { self.locations(items) };
        }
        let keyword = match self.word(0) {
            "urgent" | "broadcast" => "channel",
            word if starts_item(word) => word,
            _ => self.intended_keyword(level)?,
        };
        match keyword {
            "location" | "initial" | "accepting" | "urgent" | "committed" => self.locations_as(keyword, items)?,
            "process" | "check" if level == Level::Process => {
                return Err(self.refuse(self.span(), format!("a `{keyword}` stands outside every process")));
            }
            "event" | "channel" | "broadcast" if level == Level::Process => {
                let message = format!("events and channels are shared: move this `{keyword}` line above the process");
                self.report(Diagnostic::error(self.span(), message));
                let mut hoisted = Vec::new();
                let parsed = self.declarations(keyword, &mut hoisted);
                self.file.items.append(&mut hoisted);
                parsed?;
            }
            "process" => items.push(Item::Process(self.process()?)),
            "check" => {
                let keyword = self.advance();
                items.push(Item::Check(self.check(keyword)?));
            }
            "for" => items.push(self.nested(1, |parser| parser.for_loop(level))?),
            "initially" | "finally" => {
                self.advance();
                let condition = self.condition()?;
                items.push(if keyword == "initially" { Item::Initially(condition) } else { Item::Finally(condition) });
            }
            _ => self.declarations(keyword, items)?,
        }
        Ok(())
    }

    /// Reports a word that starts no item, and gives the keyword that was meant if that is clear.
    fn intended_keyword(&mut self, level: Level) -> Parsed<&'static str> {
        let (word, span) = (self.word(0), self.span());
        let here: &[&'static str] = if level == Level::File { &IN_FILE } else { &IN_PROCESS };
        let keywords = || here.iter().chain(&ANYWHERE).copied();
        if let Some(error) = other_languages::explain_item(self, level) {
            return Err(self.abandon(error));
        }
        if self.ahead(1).kind == Kind::Word && !self.ahead(1).starts_line {
            let translated =
                other_languages::our_keyword(word).filter(|&ours| keywords().any(|keyword| keyword == ours));
            if let Some(ours) = translated.or_else(|| nearest(word, keywords())) {
                self.correct(span, ours, format!("write `{ours}` instead of {}", quote(word)));
                return Ok(ours);
            }
        }
        if let Kind::Invalid(_) = self.kind() {
            return Err(self.unexpected("a declaration"));
        }
        let found = quote(self.source(span));
        Err(self.refuse(
            span,
            match level {
                Level::File => {
                    format!("expected a declaration such as `event`, `clock`, `process` or `check`, but found {found}")
                }
                Level::Process => {
                    format!("expected a `location`, a `clock` or an edge such as `a -> b`, but found {found}")
                }
            },
        ))
    }

    /// One error for a whole run of locations and edges that no process holds.
    fn outside_process(&mut self) -> Abandoned {
        let message = "locations and edges belong inside a process: put them between `process P {` and `}`";
        let abandoned = self.refuse(self.span(), message);
        while self.kind() != Kind::End && !(self.token().starts_line && IN_FILE.contains(&self.keyword())) {
            self.advance();
        }
        abandoned
    }

    fn process(&mut self) -> Parsed<Process<'t>> {
        self.advance();
        let name = if self.kind() == Kind::OpenBrace {
            self.report_missing("P ", "a process needs a name, as in `process P {`");
            Name { text: "", span: self.span() }
        } else {
            self.name("a name for the process")?
        };
        let start = self.at;
        let mut parameters = self.parameters().ok();
        if self.at_stray_text() {
            self.unexpected("`{`, or parameters such as `(i in 1..N)`");
            parameters = None;
        }
        if parameters.is_none() {
            while self.kind() != Kind::OpenBrace && !self.token().starts_line {
                self.advance();
            }
            self.note_unparsed(start..self.at);
        }
        Ok(Process { name, parameters, body: self.body(&format!("process {}", name.text)) })
    }

    pub(super) fn body(&mut self, title: &str) -> Body<'t> {
        self.block(Level::Process, title)
    }

    /// `for i in 1..N`
    pub(super) fn loop_head(&mut self) -> Parsed<Vec<Binder<'t>>> {
        let keyword = self.advance();
        if self.kind() == Kind::OpenParen {
            return Err(self.refuse(keyword, "a loop is written `for i in 1..N { … }`, without parentheses"));
        }
        self.binders()
    }

    fn for_loop(&mut self, level: Level) -> Parsed<Item<'t>> {
        let keyword = self.span();
        let binders = self.loop_head()?;
        if self.at_stray_text() {
            return Err(self.unexpected("`{`"));
        }
        let mut items = self.nested(binders.len(), |parser| Ok(parser.block(level, "for")))?.items;
        let count = items.len();
        items.retain(|item| matches!(item, Item::For(..) | Item::Locations(_) | Item::Edge(_) | Item::Check(_)));
        if items.len() < count {
            let message = "a `for` repeats edges, locations or checks; for the rest, write an array such as \
                           `clock x[1..N]`, a template such as `process P(i in 1..N)`, or `forall`";
            return Err(self.refuse(keyword, message));
        }
        Ok(Item::For(binders, items))
    }

    /// Whether the place for a `{` holds other text, so that adding the brace would not mend it.
    fn at_stray_text(&self) -> bool {
        !matches!(self.kind(), Kind::OpenBrace | Kind::Colon) && !self.token().starts_line && !self.at_boundary()
    }

    fn block(&mut self, level: Level, title: &str) -> Body<'t> {
        let error_count = self.error_count;
        let opened = self.eat(Kind::OpenBrace);
        let opening = self.previous();
        if !opened {
            let wrong = if self.eat(Kind::Colon) { self.previous() } else { self.gap() };
            let message = format!("the body of {} goes in braces: add `{{`", quote(title));
            self.report(Diagnostic::error(opening, message).with_mend(wrong, " {"));
        }
        let mut items = Vec::new();
        while !self.eat(Kind::CloseBrace) && !self.has_too_many_errors() {
            let left_open = level == Level::Process && (self.unclosed_braces > 0 || !opened);
            if self.kind() == Kind::End || (left_open && IN_FILE.contains(&self.keyword())) {
                if opened {
                    self.missing_brace(opening, title);
                }
                break;
            }
            self.item_or_recover(level, &mut items);
        }
        Body { items, complete: self.error_count == error_count }
    }

    fn missing_brace(&mut self, opening: Span, title: &str) {
        let (is_end, gap) = (self.kind() == Kind::End, Span { end: self.span().start, ..self.span() });
        // At the end of the text, one error and its mend cover all the braces that are open.
        let count = if is_end { self.unclosed_braces.max(1) } else { 1 };
        self.unclosed_braces = self.unclosed_braces.saturating_sub(count);
        let is_covered = |last: &Diagnostic| is_end && last.mend.as_ref().is_some_and(|mend| mend.span == gap);
        // If the text breaks off in its last line, that line already has an error.
        if self.errors.last().is_some_and(|last| last.span.end >= self.previous().start || is_covered(last)) {
            return;
        }
        let message = format!("the `{{` of {} is never closed: add `}}` after its last line", quote(title));
        let line_break = if is_end && !self.text.ends_with(['\n', '\r']) { "\n" } else { "" };
        self.report(Diagnostic::error(opening, message).with_mend(gap, line_break.to_owned() + &"}\n".repeat(count)));
    }
}
