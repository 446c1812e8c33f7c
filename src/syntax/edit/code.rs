//! A text with its tokens. Whatever lies between two tokens is white space or comments.

use crate::model::Span;
use crate::syntax::characters::{is_blank, is_line_break};

pub struct Code {
    pub text: String,
    tokens: Vec<Span>,
}

/// The empty span at an offset.
pub fn gap(offset: u32) -> Span {
    Span { start: offset, end: offset }
}

pub fn holds(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

pub fn is_space(character: char) -> bool {
    is_blank(character) || is_line_break(character)
}

/// From 1.
pub fn line_number(text: &str, offset: u32) -> usize {
    let before = &text[..offset as usize];
    1 + before.matches(is_line_break).count() - before.matches("\r\n").count()
}

impl Code {
    pub fn new(text: &str, tokens: Vec<Span>) -> Code {
        Code { text: text.to_owned(), tokens }
    }

    pub fn of(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn between(&self, first: Span, second: Span) -> &str {
        self.of(Span { start: first.end, end: second.start })
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.text.len())
    }

    pub fn tokens(&self, span: Span) -> &[Span] {
        let rest = &self.tokens[self.tokens.partition_point(|token| token.start < span.start)..];
        &rest[..rest.partition_point(|token| token.end <= span.end)]
    }

    pub fn words(&self, span: Span) -> impl Iterator<Item = &str> {
        self.tokens(span).iter().map(|&token| self.of(token))
    }

    /// From the first token in the span to the last. If it has none, the empty span at its start.
    pub fn tight(&self, span: Span) -> Span {
        let tokens = self.tokens(span);
        tokens.first().zip(tokens.last()).map_or(gap(span.start), |(first, &last)| first.to(last))
    }

    /// The token before the span, or else the start of the text.
    pub fn before(&self, span: Span) -> Span {
        self.tokens(Span { start: 0, end: span.start }).last().copied().unwrap_or(gap(0))
    }

    /// The token after the span, or else the end of the text.
    pub fn after(&self, span: Span) -> Span {
        let end = self.whole().end;
        self.tokens(Span { start: span.end, end }).first().copied().unwrap_or(gap(end))
    }

    pub fn follows(&self, span: Span, sign: &str) -> bool {
        self.of(self.before(span)) == sign
    }

    pub fn precedes(&self, span: Span, sign: &str) -> bool {
        self.of(self.after(span)) == sign
    }

    /// The span with the sign after it, if that is there.
    pub fn with(&self, span: Span, sign: &str) -> Span {
        if self.precedes(span, sign) { span.to(self.after(span)) } else { span }
    }

    /// The bracket that closes this one, or else the end of the text.
    pub fn closing(&self, opening: Span) -> Span {
        let (open, end, mut depth) = (self.of(opening), self.whole().end, 0);
        let close = match open {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        let closes = |token: &&Span| {
            depth += i32::from(self.of(**token) == open) - i32::from(self.of(**token) == close);
            depth == 0
        };
        self.tokens(Span { end, ..opening }).iter().find(closes).copied().unwrap_or(gap(end))
    }

    /// The span with the blanks on both sides of it.
    pub fn with_blanks(&self, span: Span) -> Span {
        let start = self.text[..span.start as usize].trim_end_matches(is_blank).len();
        Span::new(start, self.text.len() - self.text[span.end as usize..].trim_start_matches(is_blank).len())
    }

    pub fn starts_line(&self, span: Span) -> bool {
        self.text[..self.with_blanks(span).start as usize].chars().next_back().is_none_or(is_line_break)
    }

    /// Not even a comment follows it on its line.
    pub fn ends_line(&self, span: Span) -> bool {
        self.text[self.with_blanks(span).end as usize..].chars().next().is_none_or(is_line_break)
    }

    /// The line in which the span starts, without its line break.
    pub fn line(&self, span: Span) -> Span {
        let (before, after) = self.text.split_at(span.start as usize);
        let end = before.len() + after.find(is_line_break).unwrap_or(after.len());
        Span::new(before.rfind(is_line_break).map_or(0, |at| at + 1), end)
    }

    pub fn line_number(&self, span: Span) -> usize {
        line_number(&self.text, span.start)
    }

    /// That of the line in which the span starts.
    pub fn indent(&self, span: Span) -> &str {
        let line = self.of(self.line(span));
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// The end of the line after the span and its comments. `None` if more code comes first.
    pub fn end_of_line(&self, span: Span) -> Option<u32> {
        let next = self.after(span);
        let mut rest = self.between(span, next).trim_start_matches(is_blank);
        while let Some(inside) = rest.strip_prefix("/*") {
            rest = inside.split_once("*/")?.1.trim_start_matches(is_blank);
        }
        let length = rest.find(is_line_break).or(next.range().is_empty().then_some(rest.len()))?;
        Some(next.start - (rest.len() - length) as u32)
    }

    /// The tokens as they are spaced, but with one space for a line break or a comment.
    pub fn on_one_line(&self, tokens: impl IntoIterator<Item = Span>) -> String {
        let (mut line, mut last) = (String::new(), None);
        for token in tokens {
            let between = last.replace(token).map_or("", |last| self.between(last, token));
            line += if between.chars().all(|character| character == ' ') { between } else { " " };
            line += self.of(token);
        }
        line
    }

    /// The runs of tokens in the span that no comment interrupts.
    pub fn stretches(&self, span: Span) -> impl Iterator<Item = Span> {
        let runs = self.tokens(span).chunk_by(|&first, &second| self.between(first, second).chars().all(is_space));
        runs.map(|run| run[0].to(run[run.len() - 1]))
    }
}
