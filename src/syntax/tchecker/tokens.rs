//! The words and signs of guards and programs.

use super::Result;
use super::declaration::{Piece, continues_name, starts_name};
use crate::model::{Diagnostic, Span};
use crate::syntax::characters::{describe, plain_spelling, quote};

const PAIRS: [&str; 12] = [":=", "&&", "||", "==", "!=", "<=", ">=", "=<", "=>", "++", "+=", "-="];

pub struct Tokens<'a> {
    /// Empty at the end.
    pub current: Piece<'a>,
    rest: Piece<'a>,
    previous: Span,
}

impl<'a> Tokens<'a> {
    pub fn new(source: Piece<'a>) -> Self {
        let mut tokens = Tokens { current: source.before(0), rest: source, previous: Span::default() };
        tokens.advance();
        tokens
    }

    /// Moves on, and returns the token that was current.
    pub fn advance(&mut self) -> Piece<'a> {
        let rest = self.rest.skip_trivia();
        let run = |fits: fn(char) -> bool| rest.text.find(|character| !fits(character)).unwrap_or(rest.text.len());
        let length = match rest.text.chars().next() {
            None => 0,
            Some(first) if starts_name(first) => run(continues_name),
            Some(first) if first.is_ascii_digit() => run(|character| character.is_ascii_digit() || character == '.'),
            Some(_) if PAIRS.iter().any(|pair| rest.text.starts_with(pair)) => 2,
            Some(first) => first.len_utf8(),
        };
        self.rest = rest.from(length);
        self.previous = self.current.span();
        std::mem::replace(&mut self.current, rest.before(length))
    }

    pub fn at(&self, token: &str) -> bool {
        self.current.text == token
    }

    pub fn at_end(&self) -> bool {
        self.current.text.is_empty()
    }

    pub fn at_name(&self) -> bool {
        self.current.text.starts_with(starts_name)
    }

    /// After a term in a condition: refuses a sign that was meant to continue it, before its type is blamed.
    #[inline(never)]
    pub fn refuse_misspelt_sign(&self) -> Result<()> {
        let (text, span) = (self.current.text, self.current.span());
        if matches!(text, "=" | ":=") {
            return Err(Box::new(Diagnostic::error(span, "a test of equality is written `==`").with_mend(span, "==")));
        }
        let is_misspelt = matches!(text, "=<" | "=>") || text.chars().next().and_then(plain_spelling).is_some();
        if is_misspelt { Err(self.unexpected("a comparison")) } else { Ok(()) }
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.at(token);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("`{token}`"))) }
    }

    /// From the given start to the end of the last token that was taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    /// The error for a current token that is not what the grammar wants.
    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        let Piece { text, .. } = self.current;
        let span = self.current.span();
        let respell = |meant: &str| {
            Diagnostic::error(span, format!("write `{meant}` in place of {}", quote(text))).with_mend(span, meant)
        };
        let mut characters = text.chars();
        Box::new(match (text, characters.next(), characters.next()) {
            (_, None, _) => Diagnostic::error(self.previous, format!("expected {wanted} after this")),
            ("||" | "|" | "or" | "∨", ..) => Diagnostic::error(
                span,
                "a TChecker file has no \"or\"; in a guard, write one edge for each alternative",
            ),
            ("&" | "and", ..) => respell("&&"),
            (":=", ..) => respell("="),
            ("=<", ..) => respell("<="),
            ("=>", ..) => respell(">="),
            ("++" | "+=" | "-=", ..) => {
                Diagnostic::error(span, format!("there is no `{text}`; write the assignment out, as in `n = n + 1`"))
            }
            (_, Some(sign), None) => match plain_spelling(sign) {
                Some(meant) => respell(meant),
                None => Diagnostic::error(span, format!("expected {wanted}, found {}", describe(sign))),
            },
            _ => Diagnostic::error(span, format!("expected {wanted}, found {}", quote(text))),
        })
    }
}
