//! Tokens to a tree and errors. This file is the cursor; the others hold the grammar.

mod action;
mod c_integers;
mod check;
mod command;
mod declaration;
mod edge;
mod expression;
mod field;
mod item;
mod keywords;
mod location;
mod names;
mod other_languages;
mod other_logics;
mod range;

pub use self::keywords::CLAIMS;
use self::names::Fields;
pub use self::names::Names;
use super::MOST_ERRORS;
use super::lexer::{self, Keyword, Kind, Token};
use super::tree::{File, Name};
use crate::model::{Diagnostic, Span};
use crate::syntax::characters::{is_line_break, quote};
use crate::syntax::limit::Limit;

/// What a stretch of text holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Model,
    /// The checks that follow a model in another format.
    Checks,
    /// One check, without its keyword.
    Claim,
}

/// Parses the text from `start` on, and adds what it declares to `names`.
pub fn parse<'t>(text: &'t str, start: usize, content: Content, names: &mut Names<'t>) -> (File<'t>, Vec<Diagnostic>) {
    let tokens = lexer::tokens(text, start, &names.foreign);
    let (parsed, known) = (parse_tokens(text, &tokens, content, names), names.operators.len());
    // A name may be declared below the check that uses it.
    names.add_values_of(&parsed.0.items);
    if names.operators.len() == known { parsed } else { parse_tokens(text, &tokens, content, names) }
}

/// Line breaks mean nothing and keywords may be names, so the first pass goes by the grammar alone.
/// Only a text that fails it is read again with line breaks as hints, which places errors far better:
/// after `clock x,` a line that starts `location l` is then no clock called `location`.
fn parse_tokens<'t>(
    text: &'t str,
    tokens: &[Token],
    content: Content,
    names: &Names<'t>,
) -> (File<'t>, Vec<Diagnostic>) {
    if let Some(first_too_many) = tokens.get(Limit::TOKENS.most + 1) {
        return (File::default(), vec![Limit::TOKENS.refusal(first_too_many.span)]);
    }
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    let unclosed_braces = count(Kind::OpenBrace).saturating_sub(count(Kind::CloseBrace));
    let pass = |recovering| {
        let mut parser = Parser {
            text,
            tokens,
            content,
            declared_operators: &names.operators,
            fields: &names.fields,
            at: 0,
            recovering,
            depth: 0,
            arrow_implies: false,
            in_check: false,
            in_assignment: false,
            unclosed_braces,
            error_count: 0,
            file: File::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
        };
        if content == Content::Claim {
            parser.lone_claim()
        } else {
            parser.file()
        }
        parser
    };
    let parser = Some(pass(false)).filter(|parser| parser.errors.is_empty()).unwrap_or_else(|| pass(true));
    (parser.file, [parser.errors, parser.warnings].concat())
}

/// The item at hand was given up, and the reason has been reported.
struct Abandoned;

type Parsed<T> = Result<T, Abandoned>;

struct Parser<'t, 'p> {
    text: &'t str,
    tokens: &'p [Token],
    content: Content,
    declared_operators: &'p [&'t str],
    fields: &'p Fields<'t>,
    at: usize,
    /// This is the second pass, over a text that is known to be wrong.
    recovering: bool,
    depth: usize,
    /// No edge can start here, so `->` is an implication.
    arrow_implies: bool,
    /// The item at hand is a check.
    in_check: bool,
    /// An `and` here may have been meant to separate two actions.
    in_assignment: bool,
    unclosed_braces: usize,
    /// Includes the errors that were dropped because their line already had one.
    error_count: usize,
    file: File<'t>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'t> Parser<'t, '_> {
    fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn token(&self) -> Token {
        self.ahead(0)
    }

    fn kind(&self) -> Kind {
        self.token().kind
    }

    fn span(&self) -> Span {
        self.token().span
    }

    fn previous(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    /// The empty span just after the previous token, where a missing one would go.
    fn gap(&self) -> Span {
        Span { start: self.previous().end, ..self.previous() }
    }

    fn source(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The tokens as `spell` gives them, with one space for each stretch of blanks and comments.
    fn on_one_line(&self, tokens: std::ops::Range<usize>, spell: fn(&str) -> &str) -> String {
        let mut line = String::new();
        let mut end = self.tokens[tokens.start].span.start;
        for token in &self.tokens[tokens] {
            if token.span.start > end {
                line.push(' ');
            }
            line.push_str(spell(self.source(token.span)));
            end = token.span.end;
        }
        line
    }

    /// The word so far ahead, or nothing if that token is no word.
    fn word(&self, distance: usize) -> &'t str {
        let token = self.ahead(distance);
        if token.kind == Kind::Word { self.source(token.span) } else { "" }
    }

    /// The word at hand, unless what follows makes it the source of an edge.
    fn keyword(&self) -> &'t str {
        if self.at_edge() { "" } else { self.word(0) }
    }

    fn at_edge(&self) -> bool {
        let next = self.ahead(1);
        self.kind() == Kind::Word && (next.kind == Kind::Arrow || self.source(next.span) == "-->")
    }

    fn at_word_or_sign(&self, keyword: Keyword) -> bool {
        self.kind() == Kind::Sign(keyword) || self.keyword() == keyword.word()
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(self.kind() != Kind::End);
        span
    }

    fn advance_if(&mut self, wanted: bool) -> bool {
        if wanted {
            self.advance();
        }
        wanted
    }

    fn eat(&mut self, kind: Kind) -> bool {
        self.advance_if(self.kind() == kind)
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.advance_if(self.keyword() == keyword)
    }

    /// Expects the sign that closes a parenthesis or a bracket.
    fn close(&mut self, kind: Kind, sign: &str, opening: Span) -> Parsed<()> {
        if self.eat(kind) {
            return Ok(());
        }
        if matches!(self.kind(), Kind::Word | Kind::Semicolon | Kind::CloseBrace | Kind::End) {
            let message = format!("this {} is never closed: add `{sign}`", quote(self.source(opening)));
            return Err(self.abandon(Diagnostic::error(opening, message).with_mend(self.gap(), sign)));
        }
        Err(self.unexpected(&format!("`{sign}`")))
    }

    fn name(&mut self, expected: &str) -> Parsed<Name<'t>> {
        if self.kind() != Kind::Word || (self.recovering && self.at_line_of_item()) {
            return Err(self.unexpected(expected));
        }
        Ok(Name { text: self.word(0), span: self.advance() })
    }

    /// One or more of something, with commas between.
    fn separated<T>(&mut self, mut one: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.eat(Kind::Comma) {
            all.push(one(self)?);
        }
        Ok(all)
    }

    /// Every recursion of the parser passes through here.
    fn nested<T>(&mut self, levels: usize, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.within_nesting(self.depth + levels, self.span())?;
        self.depth += levels;
        let parsed = inner(self);
        self.depth -= levels;
        parsed
    }

    fn within_nesting(&mut self, levels: usize, span: Span) -> Parsed<()> {
        Limit::NESTING.check(levels, span).map_err(|refusal| self.abandon(refusal))
    }

    /// Reports an error, unless its line has one: a second error there mostly follows from the first. Two that
    /// both have a mend are two mistakes, as in `chan c[3]`.
    fn report(&mut self, error: Diagnostic) {
        self.error_count += 1;
        let earlier =
            self.errors.last().filter(|last| last.mend.is_none() || error.mend.is_none() || last.span == error.span);
        let on_same_line = earlier.is_some_and(|last| {
            let (first, second) = (last.span.end.min(error.span.start), last.span.end.max(error.span.start));
            !self.source(Span { start: first, end: second }).contains(is_line_break)
        });
        if !on_same_line {
            self.errors.push(error);
        }
    }

    /// Reports a mistake that one edit mends. The caller goes on as if it had been made.
    fn correct(&mut self, span: Span, replacement: impl Into<String>, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message).with_mend(span, replacement));
    }

    /// Like [`Self::correct`], for a word that replaces the token at hand and must not touch its neighbours.
    fn reword(&mut self, word: &str, message: impl Into<String>) {
        let span = self.span();
        let space = |touches| if touches { " " } else { "" };
        let (before, after) = (space(self.previous().end == span.start), space(self.ahead(1).span.start == span.end));
        self.correct(span, format!("{before}{word}{after}"), message);
    }

    /// Like [`Self::correct`], for text that is missing before the token at hand.
    fn report_missing(&mut self, missing: &str, message: impl Into<String>) {
        let span = self.span();
        self.report(Diagnostic::error(span, message).with_mend(Span { end: span.start, ..span }, missing));
    }

    fn report_missing_comma(&mut self, message: &str) {
        self.report(Diagnostic::error(self.span(), message).with_mend(self.gap(), ","));
    }

    fn abandon(&mut self, error: Diagnostic) -> Abandoned {
        self.report(error);
        Abandoned
    }

    fn refuse(&mut self, span: Span, message: impl Into<String>) -> Abandoned {
        self.abandon(Diagnostic::error(span, message))
    }

    #[cold]
    fn unexpected(&mut self, expected: &str) -> Abandoned {
        let token = self.token();
        if let Kind::Invalid(error) = token.kind {
            return self.abandon(other_languages::explain_invalid_token(error, self.source(token.span), token.span));
        }
        let previous = quote(self.source(self.previous()));
        if token.starts_line && self.at > 0 {
            self.refuse(self.previous(), format!("expected {expected} after {previous}"))
        } else {
            self.refuse(token.span, format!("expected {expected}, but found {}", quote(self.source(token.span))))
        }
    }

    /// The first pass needs no more than one error. Dropped errors count too, since each costs time.
    fn has_too_many_errors(&self) -> bool {
        self.errors.len() >= if self.recovering { MOST_ERRORS } else { 1 } || self.error_count >= 10 * MOST_ERRORS
    }
}
