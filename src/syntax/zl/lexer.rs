//! Text to tokens. Keywords are plain words here, since each may also be a name.

use hashbrown::HashSet;

use crate::model::{Comparison, Span};
use crate::syntax::characters::{is_blank, is_line_break, plain_spelling};
use crate::syntax::limit::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// A check's name, with its quotes.
    Quoted,
    OpenBrace,
    CloseBrace,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Comma,
    Semicolon,
    Colon,
    Dot,
    DotDot,
    Arrow,
    /// `:=`
    Becomes,
    /// A single `=`, which defines or compares.
    Is,
    Compare(Comparison),
    Bang,
    Question,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    /// A sign that stands for this keyword, such as `∧` or `&&`.
    Sign(Keyword),
    /// Text that has no place in any model. The parser explains it when it gets there.
    Invalid(LexError),
    End,
}

/// The keywords that can also be written as signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    And,
    Or,
    Implies,
    Forall,
    Exists,
    In,
    Inf,
}

impl Keyword {
    pub fn word(self) -> &'static str {
        match self {
            Keyword::And => "and",
            Keyword::Or => "or",
            Keyword::Implies => "implies",
            Keyword::Forall => "forall",
            Keyword::Exists => "exists",
            Keyword::In => "in",
            Keyword::Inf => "inf",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexError {
    Fraction,
    UnclosedQuote,
    UnclosedComment,
    LongName,
    /// A sign of another notation, such as `-->` or `&`, or a character of none.
    UnknownSign,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// The grammar ignores line breaks. Only the recovery from an error reads this.
    pub starts_line: bool,
}

/// Names from another format that are no words here, such as `a.b` or `$x`. Each is read as one word.
#[derive(Default)]
pub struct ForeignNames<'t> {
    outer: HashSet<&'t str>,
    /// Those that follow a process and its dot.
    members: HashSet<&'t str>,
}

impl<'t> ForeignNames<'t> {
    pub fn add(&mut self, name: &'t str, is_member: bool) {
        if !name.chars().all(is_word_part) {
            if is_member { &mut self.members } else { &mut self.outer }.insert(name);
        }
    }

    /// The length of the longest of them that `rest` starts with.
    fn length(&self, rest: &str, after_dot: bool) -> Option<usize> {
        let names = if after_dot { &self.members } else { &self.outer };
        if names.is_empty() || !rest.starts_with(|first: char| first.is_alphabetic() || matches!(first, '_' | '$')) {
            return None;
        }
        let rest = &rest[..(0..=Limit::NAME.most.min(rest.len())).rfind(|&end| rest.is_char_boundary(end))?];
        let run = &rest[..run_of(rest, |character| is_word_part(character) || matches!(character, '.' | '$'))];
        let mut ends = [run.len()].into_iter().chain(run.rmatch_indices('.').map(|(at, _)| at));
        ends.find(|&end| names.contains(&run[..end]))
    }
}

/// The tokens of the text from `start` on, the last of which is [`Kind::End`]. They stop soon after their limit.
pub fn tokens(text: &str, start: usize, foreign: &ForeignNames) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut starts_line) = (start, true);
    while let Some(first) = text[at..].chars().next().filter(|_| tokens.len() <= Limit::TOKENS.most) {
        let rest = &text[at..];
        let (kind, length) = match foreign.length(rest, tokens.last().is_some_and(|last| last.kind == Kind::Dot)) {
            Some(length) => (Some(Kind::Word), length),
            None => next(rest, first, text[..at].ends_with(is_word_part)),
        };
        match kind {
            Some(kind) => {
                tokens.push(Token { kind, span: Span::new(at, at + length), starts_line });
                starts_line = false;
            }
            None => starts_line |= rest[..length].contains(is_line_break),
        }
        at += length;
    }
    tokens.push(Token { kind: Kind::End, span: Span::new(at, at), starts_line: true });
    tokens
}

fn is_word_part(character: char) -> bool {
    // Some systems store `é` as `e` and a combining accent.
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

fn run_of(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|character| !wanted(character)).unwrap_or(text.len())
}

/// The token that `rest` starts with, or `None` for a space or a comment, and its length.
fn next(rest: &str, first: char, after_word: bool) -> (Option<Kind>, usize) {
    let (kind, length) = match first {
        _ if is_blank(first) || is_line_break(first) => return (None, first.len_utf8()),
        _ if first == '#' || rest.starts_with("//") => return (None, run_of(rest, |c| !is_line_break(c))),
        _ if rest.starts_with("/*") => match rest[2..].find("*/") {
            Some(inside) => return (None, inside + 4),
            None => (Kind::Invalid(LexError::UnclosedComment), rest.len()),
        },
        '0'..='9' => number(rest),
        _ if first.is_alphabetic() || first == '_' => {
            let length = run_of(rest, is_word_part);
            (if length > Limit::NAME.most { Kind::Invalid(LexError::LongName) } else { Kind::Word }, length)
        }
        '"' => quoted(rest, first, &['"']),
        '“' | '”' | '„' => quoted(rest, first, &['”', '“', '"']),
        '\'' | '‘' if !after_word => quoted(rest, first, &['\'', '’']),
        _ => sign(rest, first),
    };
    (Some(kind), length)
}

fn number(rest: &str) -> (Kind, usize) {
    let digits = |text| run_of(text, |character| character.is_ascii_digit());
    let whole = digits(rest);
    match rest[whole..].strip_prefix('.').map(digits) {
        None | Some(0) => (Kind::Number, whole),
        Some(decimals) => (Kind::Invalid(LexError::Fraction), whole + 1 + decimals),
    }
}

fn quoted(rest: &str, opening: char, closings: &[char]) -> (Kind, usize) {
    let start = opening.len_utf8();
    let end = start + run_of(&rest[start..], |character| !is_line_break(character) && !closings.contains(&character));
    match rest[end..].chars().next().filter(|character| closings.contains(character)) {
        Some(closing) => (Kind::Quoted, end + closing.len_utf8()),
        // A word processor may have curled the closing quote alone.
        None => match rest[start..end].find('”') {
            Some(inside) => (Kind::Quoted, start + inside + '”'.len_utf8()),
            None => (Kind::Invalid(LexError::UnclosedQuote), end),
        },
    }
}

const UNKNOWN_SIGN: Kind = Kind::Invalid(LexError::UnknownSign);

/// Longer spellings come before their prefixes.
const SIGNS: &[(&str, Kind)] = &[
    ("(", Kind::OpenParen),
    (")", Kind::CloseParen),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    ("{", Kind::OpenBrace),
    ("}", Kind::CloseBrace),
    (",", Kind::Comma),
    (";", Kind::Semicolon),
    ("-->", UNKNOWN_SIGN),
    ("->", Kind::Arrow),
    ("−>", Kind::Arrow),
    ("–>", Kind::Arrow),
    ("-", Kind::Minus),
    (":=", Kind::Becomes),
    ("≔", Kind::Becomes),
    (":", Kind::Colon),
    ("...", UNKNOWN_SIGN),
    ("..", Kind::DotDot),
    (".", Kind::Dot),
    ("<=", Kind::Compare(Comparison::AtMost)),
    ("<>", UNKNOWN_SIGN),
    ("<", Kind::Compare(Comparison::Less)),
    (">=", Kind::Compare(Comparison::AtLeast)),
    (">", Kind::Compare(Comparison::Greater)),
    ("===", UNKNOWN_SIGN),
    ("==", Kind::Compare(Comparison::Equal)),
    ("=<", UNKNOWN_SIGN),
    ("=>", UNKNOWN_SIGN),
    ("=", Kind::Is),
    ("!=", Kind::Compare(Comparison::Unequal)),
    ("!", Kind::Bang),
    ("?", Kind::Question),
    ("+", Kind::Plus),
    ("*", Kind::Star),
    ("/", Kind::Slash),
    ("%", Kind::Percent),
    ("&&", Kind::Sign(Keyword::And)),
    ("||", Kind::Sign(Keyword::Or)),
    ("⇒", Kind::Sign(Keyword::Implies)),
    ("⟹", Kind::Sign(Keyword::Implies)),
    ("∀", Kind::Sign(Keyword::Forall)),
    ("∃", Kind::Sign(Keyword::Exists)),
    ("∈", Kind::Sign(Keyword::In)),
    ("∞", Kind::Sign(Keyword::Inf)),
];

fn sign(rest: &str, first: char) -> (Kind, usize) {
    let starting = |text: &str| SIGNS.iter().find(|(spelling, _)| text.starts_with(spelling));
    if let Some(&(spelling, kind)) = starting(rest) {
        return (kind, spelling.len());
    }
    (plain_spelling(first).and_then(starting).map_or(UNKNOWN_SIGN, |&(_, kind)| kind), first.len_utf8())
}
