//! Cuts the text into declarations: a keyword, fields joined by colons, and perhaps braces.

use super::Result;
use super::problems::error;
use crate::model::{Diagnostic, Span, limits};
use crate::syntax::characters::{describe, is_blank, is_line_break, quote};
use crate::syntax::limit::{self, Limit};
use crate::syntax::nearest::suggest;
use crate::syntax::zl::CLAIMS;

/// A stretch of the text, with its place.
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub start: usize,
}

impl<'a> Piece<'a> {
    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    pub fn before(self, offset: usize) -> Self {
        Piece { text: &self.text[..offset], start: self.start }
    }

    pub fn from(self, offset: usize) -> Self {
        Piece { text: &self.text[offset..], start: self.start + offset }
    }

    /// The offset of the first of these ASCII signs outside comments, or else the length.
    fn find(self, signs: &[u8]) -> usize {
        let mut in_comment = false;
        let found = self.text.bytes().position(|byte| {
            in_comment = (in_comment || byte == b'#') && !is_line_break(byte.into());
            !in_comment && signs.contains(&byte)
        });
        found.unwrap_or(self.text.len())
    }

    /// Without the white space, line breaks and comments at its start.
    pub fn skip_trivia(mut self) -> Self {
        loop {
            let rest = self.text.trim_start_matches(|character| is_blank(character) || is_line_break(character));
            self = self.from(self.text.len() - rest.len());
            if !rest.starts_with('#') {
                return self;
            }
            self = self.from(self.find(b"\r\n"));
        }
    }

    /// Without white space and comments at either end.
    pub fn trimmed(self) -> Self {
        let piece = self.skip_trivia();
        let (mut end, mut rest) = (0, piece);
        while !rest.text.is_empty() {
            let code = rest.text.find(['#', '\r', '\n']).unwrap_or(rest.text.len());
            end = rest.start - piece.start + rest.text[..code].trim_end_matches(is_blank).len();
            rest = rest.from(code).skip_trivia();
        }
        piece.before(end)
    }

    /// The trimmed pieces between the separators that stand outside comments.
    pub fn split(self, separator: u8) -> impl Iterator<Item = Piece<'a>> {
        let mut rest = Some(self);
        std::iter::from_fn(move || {
            let piece = rest?;
            let end = piece.find(&[separator]);
            rest = (end < piece.text.len()).then(|| piece.from(end + 1));
            Some(piece.before(end).trimmed())
        })
    }

    /// The keys and values of attributes in turn. A value goes on past `:=`, so that its reader can explain that sign.
    pub fn keys_and_values(self) -> impl Iterator<Item = Piece<'a>> {
        let (mut rest, mut is_value) = (Some(self), true);
        std::iter::from_fn(move || {
            let piece = rest?;
            is_value = !is_value;
            let mut end = piece.find(b":");
            while is_value && piece.text[end..].starts_with(":=") {
                end += 1 + piece.from(end + 1).find(b":");
            }
            rest = (end < piece.text.len()).then(|| piece.from(end + 1));
            Some(piece.before(end).trimmed())
        })
    }

    /// The piece, if it is a name.
    pub fn name(self) -> Result<Self> {
        Limit::NAME.check(self.text.len(), self.span())?;
        let fits = |&(offset, character): &(usize, char)| match offset {
            0 => starts_name(character),
            _ => continues_name(character),
        };
        match self.text.char_indices().find(|found| !fits(found)) {
            None if self.text.is_empty() => error(self.span(), "a name is missing here"),
            None => Ok(self),
            Some((offset, character)) => {
                let span = self.from(offset).before(character.len_utf8()).span();
                let name = quote(self.text);
                if continues_name(character) {
                    error(span, format!("{name} is not a name: a name starts with a letter or `_`"))
                } else if is_blank(character) {
                    error(span, format!("{name} is not a name: fields are joined by `:`, and attributes go in braces"))
                } else {
                    error(span, format!("{name} is not a name: a name cannot contain {}", describe(character)))
                }
            }
        }
    }

    pub fn integer(self) -> Result<i64> {
        let digits = self.text.strip_prefix(['-', '+']).unwrap_or(self.text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            let found = if self.text.is_empty() { "nothing".into() } else { quote(self.text) };
            return error(self.span(), format!("expected a whole number, found {found}"));
        }
        let magnitude = limit::constant(digits, self.span())?;
        Ok(if self.text.starts_with('-') { -magnitude } else { magnitude })
    }
}

pub fn starts_name(character: char) -> bool {
    character.is_alphabetic() || matches!(character, '_' | '$')
}

pub fn continues_name(character: char) -> bool {
    starts_name(character) || character.is_ascii_digit() || character == '.'
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    System,
    Process,
    Event,
    Clock,
    Int,
    Location,
    Edge,
    Sync,
}

const KEYWORDS: [(&str, Keyword); 8] = [
    ("edge", Keyword::Edge),
    ("location", Keyword::Location),
    ("sync", Keyword::Sync),
    ("event", Keyword::Event),
    ("clock", Keyword::Clock),
    ("int", Keyword::Int),
    ("process", Keyword::Process),
    ("system", Keyword::System),
];

impl Keyword {
    /// The keyword with which the text opens, if a colon follows it.
    pub fn opening(text: &str) -> Option<Keyword> {
        let opens =
            |word| text.strip_prefix(word).is_some_and(|rest| rest.trim_start_matches(is_blank).starts_with(':'));
        KEYWORDS.iter().find(|(word, _)| opens(*word)).map(|&(_, keyword)| keyword)
    }

    fn shape(self) -> &'static str {
        match self {
            Keyword::System => "`system:NAME`",
            Keyword::Process => "`process:NAME`",
            Keyword::Event => "`event:NAME`, or `event:NAME:1:1` for one with event clocks",
            Keyword::Clock => "`clock:SIZE:NAME`, as in `clock:1:x`",
            Keyword::Int => "`int:SIZE:MIN:MAX:INITIAL:NAME`, as in `int:1:0:5:0:n`",
            Keyword::Location => "`location:PROCESS:NAME{…}`",
            Keyword::Edge => "`edge:PROCESS:SOURCE:TARGET:EVENT{…}`",
            Keyword::Sync => "`sync:PROCESS@EVENT:PROCESS@EVENT`",
        }
    }
}

/// What stands in the braces of a declaration.
#[derive(Clone, Copy, Debug)]
pub enum Body<'a> {
    /// `{key: value : key: value}`; empty if there are no braces.
    Attributes(Piece<'a>),
    /// The prototype's `{{…}}`.
    Program(Piece<'a>),
}

pub struct Declaration<'a> {
    pub keyword: Keyword,
    pub fields: Vec<Piece<'a>>,
    pub body: Body<'a>,
    /// The keyword and the fields.
    pub head: Span,
    pub span: Span,
    /// An error in the braces or after them. The name is declared all the same, so that its uses raise no errors.
    pub body_error: Option<Box<Diagnostic>>,
}

impl<'a> Declaration<'a> {
    pub fn fields<const N: usize>(&self) -> Result<[Piece<'a>; N]> {
        let wrong_count = |_| error(self.head, format!("this declaration is written {}", self.keyword.shape()));
        self.fields.as_slice().try_into().or_else(wrong_count)
    }
}

pub struct Declarations<'a> {
    rest: Piece<'a>,
}

impl<'a> Declarations<'a> {
    pub fn new(text: &'a str) -> Self {
        Declarations { rest: Piece { text, start: 0 } }
    }

    /// How far the text has been read.
    pub fn offset(&self) -> usize {
        self.rest.start
    }

    /// Whether the declarations end here: at the end of the text, or where its checks begin.
    fn at_end(&self) -> bool {
        let starts = |word| self.rest.text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(continues_name));
        self.rest.text.is_empty() || starts("check") || starts("for")
    }

    fn declaration(&mut self) -> Result<Declaration<'a>> {
        let end = self.rest.find(b"{\r\n");
        let head = self.rest.before(end).trimmed();
        self.rest = self.rest.from(end);
        let Some(keyword) = Keyword::opening(head.text) else {
            let error = not_a_declaration(if head.text.is_empty() { self.rest.before(1) } else { head });
            self.skip_to_declaration();
            return Err(Box::new(error));
        };
        // Enough fields for the longest `sync`, and for one part too many.
        let fields = head.split(b':').skip(1).take(limits::PROCESSES + 1).collect();
        let (body, span, body_error) = match self.body() {
            Ok(Some((body, braces))) => (body, head.span().to(braces), None),
            outcome => (Body::Attributes(head.from(head.text.len())), head.span(), outcome.err()),
        };
        if body_error.is_some() {
            self.skip_to_declaration();
        }
        Ok(Declaration { keyword, fields, body, head: head.span(), span, body_error })
    }

    fn body(&mut self) -> Result<Option<(Body<'a>, Span)>> {
        let whole = self.rest;
        if !whole.text.starts_with('{') {
            return Ok(None);
        }
        let is_program = whole.text.starts_with("{{");
        let (open, close) = if is_program { ("{{", "}}") } else { ("{", "}") };
        let inside = whole.from(open.len());
        let inside = inside.before(inside.find(b"{}"));
        let after = whole.from(open.len() + inside.text.len());
        if !after.text.starts_with(close) {
            return error(whole.before(open.len()).span(), format!("this `{open}` has no closing `{close}`"));
        }
        self.rest = after.from(close.len());
        let surplus = self.rest.before(self.rest.find(b"\r\n")).trimmed();
        if !surplus.text.is_empty() {
            let message = format!("{} follows `{close}`, but a declaration ends with its line", quote(surplus.text));
            return error(surplus.span(), message);
        }
        let body = if is_program { Body::Program(inside) } else { Body::Attributes(inside) };
        Ok(Some((body, Span::new(whole.start, self.rest.start))))
    }

    /// Moves to the next line that opens a declaration.
    fn skip_to_declaration(&mut self) {
        loop {
            self.rest = self.rest.from(self.rest.find(b"\r\n")).skip_trivia();
            if self.at_end() || Keyword::opening(self.rest.text).is_some() {
                return;
            }
        }
    }
}

impl<'a> Iterator for Declarations<'a> {
    type Item = Result<Declaration<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.rest = self.rest.skip_trivia();
        (!self.at_end()).then(|| self.declaration())
    }
}

fn not_a_declaration(line: Piece) -> Diagnostic {
    if line.text.starts_with("//") {
        let span = line.before(2).span();
        return Diagnostic::error(span, "in a TChecker file, comments start with `#`").with_mend(span, "#");
    }
    if line.text.starts_with('{') {
        return Diagnostic::error(line.span(), "braces open on the line of their declaration");
    }
    let length = line.text.find(|character| !continues_name(character)).unwrap_or(line.text.len());
    let word = if length == 0 { line } else { line.before(length) };
    if let Some((_, keyword)) = KEYWORDS.iter().find(|(keyword, _)| *keyword == word.text) {
        return Diagnostic::error(line.span(), format!("in a TChecker file, this is written {}", keyword.shape()));
    }
    if CLAIMS.contains(&word.text) || (length > 0 && ["-->", " leads to "].iter().any(|sign| line.text.contains(sign)))
    {
        let start = line.before(0).span();
        return Diagnostic::error(word.span(), "a claim follows `check`, after the model").with_mend(start, "check ");
    }
    let message = format!("expected a declaration such as `location:` or `edge:`, found {}", quote(word.text));
    suggest(Diagnostic::error(word.span(), message), word.text, KEYWORDS.map(|(keyword, _)| keyword))
}
