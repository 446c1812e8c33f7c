//! Tokens to a tree. After an error it goes on at the next label, statement or declaration.

mod declaration;
mod expression;
mod item;
mod old_precedence;
mod query;
mod statement;
mod template;

use super::lexer::{Kind, Lexer, Token};
use super::tree::{File, Name};
use crate::model::{Diagnostic, Span};
use crate::syntax::characters::{describe, plain_spelling, quote};
use crate::syntax::expand::MOST_ERRORS;
use crate::syntax::limit::Limit;

/// The words that name nothing but a location or a field. UPPAAL's other keywords count only where they can stand.
const RESERVED: [&str; 26] = [
    "and",
    "bool",
    "broadcast",
    "chan",
    "clock",
    "const",
    "do",
    "else",
    "exists",
    "false",
    "for",
    "forall",
    "if",
    "imply",
    "int",
    "meta",
    "not",
    "or",
    "process",
    "return",
    "struct",
    "system",
    "true",
    "typedef",
    "void",
    "while",
];

/// The error is boxed to keep the frames of the recursive descent small.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The diagnostics leave out the errors of queries, which are in the tree.
pub fn parse(text: &str) -> (File<'_>, Vec<Diagnostic>) {
    let mut parser = Parser {
        text,
        tokens: Vec::new(),
        comments: Vec::new(),
        next: 0,
        end: 0,
        depth: 0,
        is_old: false,
        errors: 0,
        diagnostics: Vec::new(),
    };
    for token in Lexer::new(text) {
        let limit = if token.kind == Kind::Word { Limit::NAME.check(token.text.len(), token.span) } else { Ok(()) };
        let count = parser.tokens.len() + parser.comments.len();
        if let Err(refusal) = limit.and_then(|()| Limit::TOKENS.check(count + 1, token.span)) {
            return (File { checks_start: text.len(), ..File::default() }, vec![refusal]);
        }
        if token.kind == Kind::Comment { &mut parser.comments } else { &mut parser.tokens }.push(token);
    }
    parser.end = parser.tokens.len();
    let file = parser.file();
    (file, parser.diagnostics)
}

struct Parser<'t> {
    text: &'t str,
    tokens: Vec<Token<'t>>,
    comments: Vec<Token<'t>>,
    next: usize,
    /// The tokens from here on are out of sight: they belong to later queries, or there were too many errors.
    end: usize,
    depth: usize,
    /// A spelling of UPPAAL 3 has been met.
    is_old: bool,
    errors: usize,
    diagnostics: Vec<Diagnostic>,
}

fn error<T>(span: Span, message: impl Into<String>) -> Parsed<T> {
    Err(Box::new(Diagnostic::error(span, message)))
}

impl<'t> Parser<'t> {
    fn ahead(&self, count: usize) -> Token<'t> {
        self.tokens[..self.end].get(self.next + count).copied().unwrap_or_else(|| {
            let end = self.end.checked_sub(1).map_or(0, |last| self.tokens[last].span.end);
            Token { kind: Kind::End, text: "", span: Span { start: end, end }, starts_line: true }
        })
    }

    fn peek(&self) -> Token<'t> {
        self.ahead(0)
    }

    fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn at_end(&self) -> bool {
        self.next >= self.end
    }

    fn advance(&mut self) -> Token<'t> {
        let token = self.peek();
        self.next += usize::from(!self.at_end());
        token
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.next += usize::from(found);
        found
    }

    /// The span of the last token that was taken.
    fn last(&self) -> Span {
        self.next.checked_sub(1).map_or(Span::default(), |last| self.tokens[last].span)
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.last())
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) {
            return Ok(());
        }
        let mut error = self.unexpected(&format!("`{sign}`"));
        if matches!(sign, ";" | ")" | "]") && error.mend.is_none() && self.peek().kind != Kind::OpenComment {
            let last = self.last();
            // What is missing at the end of a line is shown there, and not on the next line.
            if self.peek().starts_line {
                error.span = last;
            }
            *error = error.with_mend(Span { start: last.end, ..last }, sign);
        }
        Err(error)
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        let Token { kind, text, span, .. } = self.peek();
        let first = text.chars().next().unwrap_or(' ');
        let message = match (kind, plain_spelling(first)) {
            (Kind::End, _) => format!("expected {wanted}, but the text ends here"),
            (Kind::OpenComment, _) => "this comment is never closed: end it with `*/`".into(),
            (Kind::Sign, Some(plain)) => {
                let message = format!("{} is no sign of UPPAAL: write `{plain}`", describe(first));
                return Box::new(Diagnostic::error(span, message).with_mend(span, plain));
            }
            (Kind::Sign, None) if text.len() == first.len_utf8() => {
                format!("expected {wanted}, but found {}", describe(first))
            }
            _ => format!("expected {wanted}, but found {}", quote(text)),
        };
        Box::new(Diagnostic::error(span, message))
    }

    /// Any word, as the name of a location or a field may be.
    fn word(&mut self, wanted: &str) -> Parsed<Name<'t>> {
        if self.peek().kind != Kind::Word {
            return Err(self.unexpected(wanted));
        }
        let Token { text, span, .. } = self.advance();
        Ok(Name { text, span })
    }

    fn is_name(&self, ahead: usize) -> bool {
        let token = self.ahead(ahead);
        token.kind == Kind::Word && !RESERVED.contains(&token.text)
    }

    fn name(&mut self, wanted: &str) -> Parsed<Name<'t>> {
        if self.is_name(0) { self.word(wanted) } else { Err(self.unexpected(wanted)) }
    }

    /// One or more, between commas.
    fn list<T>(&mut self, mut each: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![each(self)?];
        while self.eat(",") {
            all.push(each(self)?);
        }
        Ok(all)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        Limit::NESTING.check(self.depth + 1, self.peek().span)?;
        self.depth += 1;
        let outcome = inner(self);
        self.depth -= 1;
        outcome
    }

    fn report(&mut self, error: Diagnostic) {
        let repeats =
            self.diagnostics.last().is_some_and(|last| last.is_error() && last.span.start >= error.span.start);
        if self.errors < MOST_ERRORS && !repeats {
            self.errors += 1;
            self.diagnostics.push(error);
        }
        if self.errors == MOST_ERRORS {
            self.end = self.next;
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        if self.diagnostics.len() < 2 * MOST_ERRORS {
            self.diagnostics.push(warning);
        }
    }

    /// Whether a template or the system line starts here, which ends whatever was left open.
    fn at_landmark(&self) -> bool {
        self.at_end() || (matches!(self.peek().text, "process" | "system") && self.is_name(1))
    }

    /// Parses a declaration or a statement. After an error, it skips to the end of it.
    fn recovering<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let start = self.next;
        let error = match inner(self) {
            Ok(parsed) => return Some(parsed),
            Err(error) => error,
        };
        let lacks_only_end = error.mend.as_ref().is_some_and(|mend| mend.replacement == ";") && self.peek().starts_line;
        self.report(*error);
        let depth_change = |token: &Token| i32::from(token.text == "{") - i32::from(token.text == "}");
        let mut depth: i32 = self.tokens[start..self.next].iter().map(depth_change).sum();
        if self.next == start {
            self.advance();
        } else if lacks_only_end && depth == 0 {
            return None;
        }
        while !(self.at_landmark() || self.at_section() || (depth <= 0 && self.at("}"))) {
            let token = self.advance();
            depth += depth_change(&token);
            let ends_block = token.text == "}" && self.peek().starts_line && !self.at("else");
            if depth <= 0 && (token.text == ";" || ends_block) {
                break;
            }
        }
        None
    }

    /// Skips a block whose content has no meaning for us.
    fn skip_braces(&mut self) -> Parsed<()> {
        self.expect("{")?;
        let mut depth = 1;
        while depth > 0 {
            if self.at_end() {
                return Err(self.unexpected("`}`"));
            }
            depth += i32::from(self.at("{")) - i32::from(self.at("}"));
            self.advance();
        }
        Ok(())
    }
}
