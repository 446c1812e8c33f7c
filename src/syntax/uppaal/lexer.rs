//! UPPAAL text to tokens. Nothing is refused here, since a bad sign in a query must spoil only that query.

use crate::model::Span;
use crate::syntax::characters::{is_blank, is_line_break};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// A number with a point or an exponent.
    Fraction,
    String,
    Sign,
    /// A `/*` that nothing closes, up to the end of its line.
    OpenComment,
    Comment,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Span,
    /// Since the last token that is no comment, a line has ended outside a comment and without a `\`.
    pub starts_line: bool,
}

/// Longer signs come before those that they start with.
const SIGNS: [&str; 27] = [
    "-u->", "-->", "<<=", ">>=", "->", ":=", "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<?", ">?", "**", "<<",
    ">>", "||", "&&", "<=", ">=", "==", "!=", "++", "--",
];

/// Gives comments too, and no token for the end.
pub struct Lexer<'t> {
    text: &'t str,
    offset: usize,
    starts_line: bool,
    /// No `*/` is left, so that a text of many `/*` is not searched once for each.
    comments_stay_open: bool,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Lexer { text, offset: 0, starts_line: true, comments_stay_open: false }
    }

    fn skip_space(&mut self) {
        let mut continued = false;
        loop {
            let rest = &self.text[self.offset..];
            let Some(first) = rest.chars().next() else { return };
            if is_line_break(first) {
                self.starts_line |= !std::mem::take(&mut continued);
                self.offset += usize::from(rest.starts_with("\r\n"));
            } else if first == '\\' && rest[1..].trim_start_matches(is_blank).starts_with(is_line_break) {
                continued = true;
            } else if !is_blank(first) {
                return;
            }
            self.offset += first.len_utf8();
        }
    }

    fn measure(&mut self, rest: &str, first: char) -> (Kind, usize) {
        let line = || rest.find(is_line_break).unwrap_or(rest.len());
        if rest.starts_with("//") {
            (Kind::Comment, rest[..line()].trim_end_matches(is_blank).len())
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let end = if self.comments_stay_open { None } else { inside.find("*/") };
            self.comments_stay_open = end.is_none();
            end.map_or_else(|| (Kind::OpenComment, line()), |end| (Kind::Comment, end + 4))
        } else if first.is_ascii_digit() {
            number(rest)
        } else if first.is_alphabetic() || first == '_' {
            let continues = |next: char| next.is_alphanumeric() || matches!(next, '_' | '$' | '#');
            (Kind::Word, rest.find(|next| !continues(next)).unwrap_or(rest.len()))
        } else if first == '"' {
            let end = rest[1..].find(['"', '\n', '\r']).filter(|&end| rest[1 + end..].starts_with('"'));
            end.map_or((Kind::Sign, 1), |end| (Kind::String, end + 2))
        } else {
            let long = SIGNS.iter().find(|sign| rest.starts_with(**sign));
            (Kind::Sign, long.map_or(first.len_utf8(), |sign| sign.len()))
        }
    }
}

fn number(text: &str) -> (Kind, usize) {
    let digits = |from: usize| text.bytes().skip(from).take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    let mut end = whole;
    for marks in [&["."][..], &["e+", "e-", "E+", "E-", "e", "E"]] {
        if let Some(mark) = marks.iter().find(|mark| text[end..].starts_with(**mark) && digits(end + mark.len()) > 0) {
            end += mark.len() + digits(end + mark.len());
        }
    }
    (if end == whole { Kind::Number } else { Kind::Fraction }, end)
}

impl<'t> Iterator for Lexer<'t> {
    type Item = Token<'t>;

    fn next(&mut self) -> Option<Token<'t>> {
        self.skip_space();
        let (start, rest) = (self.offset, &self.text[self.offset..]);
        let (kind, length) = self.measure(rest, rest.chars().next()?);
        self.offset += length;
        let starts_line = self.starts_line;
        self.starts_line &= kind == Kind::Comment;
        Some(Token { kind, text: &rest[..length], span: Span::new(start, self.offset), starts_line })
    }
}
