//! Finds one process in a text, so that it can be put in the place of another.

use std::ops::Range;

use super::lexer::{ForeignNames, Kind, Token, tokens};

pub struct Excerpt<'t> {
    /// From its opening brace to its closing one.
    pub body: Range<usize>,
    /// The first thing in it that reaches further than its edges do: the start, the end, or another process.
    pub overreach: Option<&'t str>,
    /// Something outside reads its locations, clocks, integers or constants.
    pub exposed: bool,
}

/// The words and signs of a text, by which two texts compare without their spacing and comments.
pub fn words(text: &str) -> Vec<&str> {
    let tokens = tokens(text, 0, &ForeignNames::default());
    let written = tokens.iter().filter(|token| !matches!(token.kind, Kind::End | Kind::Semicolon));
    written.map(|token| &text[token.span.start as usize..token.span.end as usize]).collect()
}

/// `None` if no process has this name, or if its braces do not match.
pub fn excerpt<'t>(text: &'t str, process: &str) -> Option<Excerpt<'t>> {
    let tokens = tokens(text, 0, &ForeignNames::default());
    let source = |token: &Token| &text[token.span.start as usize..token.span.end as usize];
    let head = tokens.windows(2).position(|pair| source(&pair[0]) == "process" && source(&pair[1]) == process)?;
    let first = head + tokens[head..].iter().position(|token| token.kind == Kind::OpenBrace)?;
    let mut depth = 0;
    let length = tokens[first..].iter().position(|token| {
        depth += i32::from(token.kind == Kind::OpenBrace) - i32::from(token.kind == Kind::CloseBrace);
        depth == 0
    })?;
    let last = first + length;
    let mut outside = tokens[..head].iter().chain(&tokens[last..]);
    Some(Excerpt {
        body: tokens[first].span.start as usize..tokens[last].span.end as usize,
        overreach: tokens[first..last]
            .iter()
            .map(source)
            .find(|word| [".", "initially", "finally", "accepting"].contains(word)),
        exposed: outside.any(|token| source(token) == process),
    })
}
