//! What people write who know UPPAAL or C, and what to write here.

use super::keywords::{CLAIMS, Level};
use super::{Kind, Parser};
use crate::model::{Diagnostic, Span};
use crate::small_module::require_full;
use crate::syntax::characters::{describe, quote};
use crate::syntax::limit::Limit;
use crate::syntax::zl::lexer::LexError;

pub const NO_FUNCTIONS: &str = "there are no functions: write actions on the edge, as in `do n := n + 1, reset x`, and \
                                name a condition or a term with `define`, as in `define full = n == 3`";

pub fn our_keyword(word: &str) -> Option<&'static str> {
    Some(match word {
        "chan" => "channel",
        "action" | "actions" | "alphabet" => "event",
        "template" | "automaton" | "proctype" | "module" => "process",
        "state" | "states" | "loc" | "node" => "location",
        "init" | "start" => "initial",
        "final" | "accept" => "accepting",
        "commit" => "committed",
        "integer" | "var" => "int",
        "boolean" => "bool",
        "formula" | "macro" | "predicate" => "define",
        "constant" | "let" => "const",
        "query" | "assert" | "property" | "verify" => "check",
        _ => return None,
    })
}

pub fn our_clause(word: &str) -> Option<&'static str> {
    Some(match word {
        "guard" | "if" | "provided" | "where" | "invariant" => "when",
        "sync" => "on",
        "assign" | "update" | "then" => "do",
        _ => return None,
    })
}

pub fn our_verb(word: &str) -> Option<&'static str> {
    Some(match word {
        "set" => "start",
        "cancel" => "stop",
        _ => return None,
    })
}

fn replaced(span: Span, replacement: &str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span, message).with_mend(span, replacement)
}

pub fn explain_invalid_token(error: LexError, text: &str, span: Span) -> Diagnostic {
    if let Err(left_out) = require_full() {
        return left_out.into();
    }
    let instead = |ours: &str| replaced(span, ours, format!("write `{ours}` instead of `{text}`"));
    let message = match (error, text) {
        (LexError::Fraction, _) => fraction(text),
        (LexError::UnclosedQuote, _) => "this name is never closed: add `\"` after it".to_owned(),
        (LexError::UnclosedComment, _) => {
            return Diagnostic::error(Span { end: span.start + 2, ..span }, "this comment is never closed: add `*/`");
        }
        (LexError::LongName, _) => return Limit::NAME.refusal(span),
        (_, "&") => return instead("&&"),
        (_, "|") => return instead("||"),
        (_, "~") => return instead("!"),
        (_, "=<") => return instead("<="),
        (_, "<>") => return instead("!="),
        (_, "===") => return instead("=="),
        (_, "..." | "…") => return instead(".."),
        (_, "=>") => "write `>=` to compare, `implies` between conditions, or `->` for an edge".to_owned(),
        (_, "-->") => {
            "`-->` means `leads to`, and stands only between the two conditions of a check: within a condition, write \
             `implies`"
                .to_owned()
        }
        (_, "'" | "’") => {
            "every clock grows at rate 1, so a stopwatch such as `x' == 0` has no equivalent; and a name cannot \
             contain `'`"
                .to_owned()
        }
        (_, "^") => "there are no powers: multiply with `*`".to_owned(),
        _ => format!(
            "{} means nothing here: remove it, or start a comment with `#`",
            describe(text.chars().next().unwrap_or(' '))
        ),
    };
    Diagnostic::error(span, message)
}

fn fraction(text: &str) -> String {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let decimals = decimals.trim_end_matches('0');
    if decimals.is_empty() {
        return format!("constants are whole numbers: write {}", quote(whole));
    } else if whole.len() + decimals.len() > 15 {
        return "constants are whole numbers: multiply every time in the model by a number that makes this one".into();
    }
    let (digits, scale) = (format!("{whole}{decimals}"), 10_u64.pow(decimals.len() as u32));
    let scaled = digits.trim_start_matches('0');
    format!(
        "constants are whole numbers: multiply every time in the model by {scale}, so that `{text}` becomes `{scaled}`"
    )
}

/// A claim that lacks its `check`.
pub fn explain_bare_claim(parser: &Parser) -> Option<Diagnostic> {
    parser.explain_foreign_claim("check ").or_else(|| {
        let span = parser.span();
        let error = Diagnostic::error(span, "a claim follows `check`: put that word before it");
        parser.at_line_of_claim().then(|| error.with_mend(Span { end: span.start, ..span }, "check "))
    })
}

/// A line that starts like no item of ours, but like one of another language.
pub fn explain_item(parser: &Parser, level: Level) -> Option<Diagnostic> {
    require_full().ok()?;
    let in_process = level == Level::Process;
    let (word, span, next) = (parser.word(0), parser.span(), parser.ahead(1));
    if let Some(error) = explain_bare_claim(parser).filter(|_| !in_process) {
        return Some(error);
    }
    let message = match (word, next.kind) {
        ("typedef", _) => "there are no types: write the range where it is used, as in `int id in 0..N`",
        ("system", _) => {
            "every process is part of the system, and there are no priorities: remove this line, and any process \
             that it leaves out"
        }
        ("void" | "function" | "def", _) => NO_FUNCTIONS,
        ("double" | "float" | "real", _) => {
            "there are no real variables: scale the values to whole numbers, and declare an `int` with a range"
        }
        ("select", _) => "to choose among values, repeat the edge: `for i in 1..N { a -> b do n := i }`",
        ("trans" | "edge" | "transition", Kind::Word) if in_process => {
            let keyword = Span { end: next.span.start, ..span };
            return Some(replaced(keyword, "", format!("an edge needs no keyword: remove `{word}`")));
        }
        ("invariant", _) => "an invariant follows its location, as in `location busy invariant x <= 4`",
        ("on" | "when" | "do", _) => "`on`, `when` and `do` follow an edge, as in `a -> b on go when x > 1 do reset x`",
        ("", Kind::Arrow) if parser.kind() == Kind::Number => {
            "a name starts with a letter: call locations `l0`, `l1` and so on"
        }
        ("", _) => return None,
        (_, Kind::Comma) if in_process && parser.ahead(3).kind == Kind::Arrow => {
            "an edge has one source: write one edge for each"
        }
        (_, Kind::Minus | Kind::Invalid(LexError::UnknownSign)) if in_process => "an edge is written `a -> b on event`",
        (_, Kind::Is | Kind::Becomes) if in_process => "an action belongs on an edge, as in `a -> b do n := 1`",
        (_, Kind::Is) if parser.ahead(3).kind == Kind::OpenParen => {
            "processes need no instances: `process P(i in 1..N)` makes `P(1)` to `P(N)`; remove this line"
        }
        (_, Kind::Is | Kind::Becomes) => {
            let ours = format!("const {word}");
            return Some(replaced(span, &ours, format!("a constant is declared with `const`: write {}", quote(&ours))));
        }
        _ if CLAIMS.contains(&word) || parser.at_modality() => "a claim follows `check`, outside every process",
        _ => return None,
    };
    Some(Diagnostic::error(span, message))
}

/// A token that is left over after a complete item.
pub fn explain_leftover(parser: &Parser) -> Option<Diagnostic> {
    require_full().ok()?;
    let (word, span, next) = (parser.word(0), parser.span(), parser.ahead(1));
    let after_number = parser.tokens[parser.at - 1].kind == Kind::Number;
    let touching = parser.previous().end == span.start;
    Some(match (parser.kind(), word) {
        (_, "imply") | (Kind::Arrow, _) => {
            replaced(span, "implies", format!("write `implies` instead of `{}`", parser.source(span)))
        }
        (_, "AND" | "OR" | "And" | "Or") => {
            replaced(span, &word.to_lowercase(), format!("keywords are in lower case: write `{}`", word.to_lowercase()))
        }
        (_, "s" | "ms" | "us" | "sec" | "seconds" | "min" | "minutes") if after_number => {
            // No mend is offered, since `2s` and `500ms` would become 2 and 500.
            Diagnostic::error(
                parser.gap().to(span),
                format!("time has no unit: give every time in the same unit, and remove `{word}`"),
            )
        }
        (Kind::Word, _) if after_number && touching => {
            replaced(span, &format!(" * {word}"), "a product needs its `*`, and a name cannot start with a digit")
        }
        (_, "within" | "leads" | "leadsto" | "until" | "U") => {
            let message = "what must happen later is a claim of its own: write `check C leads to D`, perhaps with \
                           `within 10`, or for events `check always on request: until(reply) <= 10`";
            Diagnostic::error(span, message)
        }
        (_, "in") => Diagnostic::error(span, "only an `int` has a range; to test one, write `1 <= x <= 3`"),
        (Kind::Comma, _) if next.starts_line => replaced(span, "", "nothing follows this comma: remove it"),
        (Kind::Comma, _) => replaced(span, " and", "conditions are joined by `and`, not by commas"),
        (Kind::Becomes, _) => replaced(span, "==", "`:=` assigns, after `do`; to compare, write `==`"),
        (Kind::Question, _) if next.starts_line || matches!(parser.word(1), "when" | "do") => {
            replaced(span, "", "a guard takes no question mark: remove it")
        }
        (Kind::Question, _) => Diagnostic::error(span, "write `if c then a else b` instead of `c ? a : b`"),
        (Kind::CloseParen | Kind::CloseBracket, _) => {
            replaced(span, "", format!("this `{}` closes nothing: remove it", parser.source(span)))
        }
        _ => return None,
    })
}
