//! What tokens alone tell of the outline of a text, however faulty its code.

use crate::syntax::uppaal::lexer::{Kind, Lexer, Token};

impl Token<'_> {
    pub(super) fn start(self) -> usize {
        self.span.start as usize
    }

    pub(super) fn end(self) -> usize {
        self.span.end as usize
    }

    /// Whether it stands where the outline has a name. One that is no word is in quotes.
    pub(super) fn is_name_or_string(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::String)
    }
}

/// The tokens that are no comments.
pub fn code(text: &str) -> impl Iterator<Item = Token<'_>> {
    Lexer::new(text).filter(|token| token.kind != Kind::Comment)
}

/// Whether whatever follows on the same line would be part of a comment.
pub fn ends_in_line_comment(text: &str) -> bool {
    Lexer::new(text).last().is_some_and(|token| token.text.starts_with("//"))
}

/// What a comment says, without its signs.
pub fn comment_text(comment: &str) -> &str {
    match comment.strip_prefix("//") {
        Some(line) => line.strip_prefix(' ').unwrap_or(line).trim_end(),
        None => comment[2..comment.len() - 2].trim(),
    }
}

/// Whether the tokens start with this keyword and a name, as no expression does.
pub fn opens(tokens: &[Token], keyword: &str) -> bool {
    matches!(tokens, [first, second, ..] if first.text == keyword && second.is_name_or_string()
        && !["and", "or", "xor", "imply"].contains(&second.text))
}

/// How many tokens there are up to the first `close` that no `open` among them has claimed.
pub fn count_until(tokens: &[Token], open: &str, close: &str) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().position(|token| {
        depth += i32::from(token.text == open) - i32::from(token.text == close);
        depth < 0
    })
}

/// How many tokens make up the system line that these start with, and the `progress` and `gantt` blocks after it.
pub fn system_length(tokens: &[Token]) -> usize {
    let is = |index: usize, texts: &[&str]| tokens.get(index).is_some_and(|token| texts.contains(&token.text));
    let mut length = 2;
    while is(length, &[",", "<"]) && tokens.get(length + 1).is_some_and(|token| token.is_name_or_string()) {
        length += 2;
    }
    length += usize::from(is(length, &[";"]));
    while is(length, &["progress", "gantt"])
        && is(length + 1, &["{"])
        && let Some(inside) = count_until(&tokens[length + 2..], "{", "}")
    {
        length += inside + 3;
    }
    length
}
