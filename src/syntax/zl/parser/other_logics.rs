//! Claims as people write them who know UPPAAL or a temporal logic, and the same claims in this language.

use std::ops::Range;

use super::keywords::{CLAIMS, starts_item};
use super::{Keyword, Kind, Parser};
use crate::model::{Diagnostic, Span};
use crate::small_module::require_full;
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;
use crate::syntax::zl::tree::{Expression, Subject};

pub const NO_NESTING: &str = "claims do not nest, so a condition is needed here: the claims on runs are `eventually C`, \
                              `C leads to D`, `always eventually C` and `eventually always C`";

/// Every claim is looked at, so the number of tokens that this reads must be bounded.
const LONGEST_CLAIM: usize = 300;

/// The words that may follow a name in a correct text, besides those that start an item.
const AFTER_NAME: [&str; 11] = ["and", "or", "implies", "imply", "leads", "within", "when", "do", "then", "else", "in"];

/// A stretch of the parser's tokens.
type Tokens = Range<usize>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Modality {
    Always,
    Eventually,
    Reach,
    Never,
    /// `E[]`
    SomeRunAlways,
}

fn our_claim(word: &str) -> Option<&'static str> {
    Some(match word {
        "reachable" | "possibly" => "reach",
        "unreachable" | "no" => "never",
        "invariant" | "globally" => "always",
        "finally" | "inevitably" => "eventually",
        "maximum" | "maximal" | "maximize" | "maximise" | "sup" | "longest" => "max",
        "minimum" | "minimal" | "minimize" | "minimise" | "inf" | "shortest" => "min",
        _ => return nearest(word, CLAIMS),
    })
}

impl<'t> Parser<'t, '_> {
    fn text_at(&self, index: usize) -> &'t str {
        self.tokens.get(index).map_or("", |token| self.source(token.span))
    }

    fn span_of(&self, tokens: &Tokens) -> Span {
        self.tokens[tokens.start].span.to(self.tokens[tokens.end - 1].span)
    }

    fn written(&self, tokens: Tokens) -> String {
        self.on_one_line(tokens, |token| if token == "imply" { "implies" } else { token })
    }

    /// Each token, and how many parentheses and braces are open after it.
    fn depths(&self, tokens: Tokens) -> impl Iterator<Item = (usize, i32)> {
        tokens.scan(0, |open, index| {
            *open += match self.tokens[index].kind {
                Kind::OpenParen | Kind::OpenBrace => 1,
                Kind::CloseParen | Kind::CloseBrace => -1,
                _ => 0,
            };
            Some((index, *open))
        })
    }

    fn horizon(&self) -> usize {
        (self.at + LONGEST_CLAIM).min(self.tokens.len() - 1)
    }

    /// The tokens from here to the end of the line or of the claim, whichever comes first.
    fn rest_of_line(&self) -> Tokens {
        let last = self.horizon();
        let ends = |&(index, open): &(usize, i32)| {
            let token = self.tokens[index];
            let is_next = index > self.at && (token.starts_line || self.text_at(index) == "check");
            is_next || open < 0 || token.kind == Kind::Semicolon
        };
        self.at..self.depths(self.at..last).find(ends).map_or(last, |(index, _)| index)
    }

    /// The partner of the parenthesis or brace that these tokens start with.
    fn closing(&self, tokens: Tokens) -> Option<usize> {
        self.depths(tokens).find(|&(_, open)| open == 0).map(|(index, _)| index)
    }

    fn without_parentheses(&self, mut tokens: Tokens) -> Tokens {
        while tokens.len() > 2
            && self.text_at(tokens.start) == "("
            && self.closing(tokens.clone()) == Some(tokens.end - 1)
        {
            tokens = tokens.start + 1..tokens.end - 1;
        }
        tokens
    }

    /// The temporal operator that the tokens start with, and its operand. A name is never taken for one.
    fn modality(&self, tokens: Tokens) -> Option<(Modality, Tokens)> {
        let (start, end) = (tokens.start, tokens.end);
        let (modality, length) = match [0, 1, 2].map(|distance| self.text_at(start + distance)) {
            ["A", "[", "]"] => (Modality::Always, 3),
            ["E", "[", "]"] => (Modality::SomeRunAlways, 3),
            ["A", "<>", _] => (Modality::Eventually, 2),
            ["E", "<>", _] => (Modality::Reach, 2),
            ["[", "]", _] => (Modality::Always, 2),
            ["□", ..] => (Modality::Always, 1),
            ["<>" | "◇" | "◊", ..] => (Modality::Eventually, 1),
            _ if !self.starts_operand(start + 1..end) => return None,
            ["always" | "AG" | "G", ..] => (Modality::Always, 1),
            ["eventually" | "AF" | "F", ..] => (Modality::Eventually, 1),
            ["reach" | "EF", ..] => (Modality::Reach, 1),
            ["never", ..] => (Modality::Never, 1),
            ["EG", ..] => (Modality::SomeRunAlways, 1),
            [word, ..] => (nearest(word, ["eventually"]).map(|_| Modality::Eventually)?, 1),
        };
        (start + length < end).then_some((modality, start + length..end))
    }

    /// Whether the tokens start with something that cannot follow a name.
    fn starts_operand(&self, tokens: Tokens) -> bool {
        let text = self.text_at(tokens.start);
        match self.tokens.get(tokens.start).filter(|_| !tokens.is_empty()).map(|token| token.kind) {
            Some(Kind::Word) => !AFTER_NAME.contains(&text) && (!starts_item(text) || text == "accepting"),
            Some(Kind::OpenParen) => self.closing(tokens).is_some_and(|close| self.text_at(close + 1) != "."),
            kind => matches!(kind, Some(Kind::Bang | Kind::Number)),
        }
    }

    /// Whether a claim starts here, in any notation.
    pub(super) fn at_modality(&self) -> bool {
        !self.ahead(1).starts_line && self.modality(self.at..self.horizon()).is_some()
    }

    /// Whether the line at hand would be a claim, were `check` before it.
    pub(super) fn at_line_of_claim(&self) -> bool {
        let is_response =
            |index| self.text_at(index) == "-->" || [index, index + 1].map(|at| self.text_at(at)) == ["leads", "to"];
        let is_assigned = matches!(self.ahead(1).kind, Kind::Is | Kind::Becomes);
        (CLAIMS.contains(&self.word(0)) && !is_assigned) || self.rest_of_line().any(is_response)
    }

    /// A claim in another notation. The mend starts with `prefix`.
    pub(super) fn explain_foreign_claim(&self, prefix: &str) -> Option<Diagnostic> {
        require_full().ok()?;
        let line = self.rest_of_line();
        let (wrong, ours) = self.bound(line.clone()).or_else(|| self.formula(line))?;
        let (span, ours) = (self.span_of(&wrong), format!("{prefix}{ours}"));
        let message = match self.modality(wrong) {
            Some((Modality::SomeRunAlways, _)) => format!(
                "claims are about every run, so ask the opposite: {} fails exactly if there is such a run, and shows it",
                quote(&ours)
            ),
            _ => format!("write {} instead of {}", quote(&ours), quote(self.source(span))),
        };
        let space = if self.text[span.end as usize..].starts_with(char::is_alphanumeric) { " " } else { "" };
        Some(Diagnostic::error(span, message).with_mend(span, ours + space))
    }

    /// `sup: x` and `inf{C}: x`
    fn bound(&self, line: Tokens) -> Option<(Tokens, String)> {
        let ours = match self.text_at(line.start) {
            "sup" | "max" => "max",
            "inf" | "min" => "min",
            _ => return None,
        };
        let colon = match self.text_at(line.start + 1) {
            "{" => self.closing(line.start + 1..line.end)? + 1,
            _ => line.start + 1,
        };
        if self.text_at(colon) != ":" || colon + 1 >= line.end {
            return None;
        }
        let condition = Some(line.start + 2..colon - 1).filter(|condition| !condition.is_empty());
        let when = condition.map_or(String::new(), |condition| format!(" when {}", self.written(condition)));
        Some((line.clone(), format!("{ours} {}{when}", self.written(colon + 1..line.end))))
    }

    /// The tokens to replace, and their replacement.
    fn formula(&self, line: Tokens) -> Option<(Tokens, String)> {
        let Some((outer, operand)) = self.modality(line.clone()) else {
            return Some((line.clone(), self.response(line, false)?));
        };
        let body = self.without_parentheses(operand.clone());
        let ours = match (outer, self.modality(body.clone())) {
            (Modality::SomeRunAlways, _) => return Some((line, format!("eventually not ({})", self.written(body)))),
            (Modality::Always, Some((Modality::Eventually, inner))) => Some(("always eventually", inner)),
            (Modality::Eventually, Some((Modality::Always, inner))) => Some(("eventually always", inner)),
            (Modality::Never, Some((Modality::Eventually, inner))) => Some(("never", inner)),
            (Modality::Reach, Some((Modality::Eventually, inner))) => Some(("reach", inner)),
            (Modality::Always, _) => match self.response(body.clone(), true) {
                Some(response) => return Some((line, response)),
                None if self.word(0) == "A" && self.written(body) == "not deadlock" => {
                    return Some((line, "never deadlock".into()));
                }
                None => None,
            },
            _ => None,
        };
        let (words, operand) = ours.unwrap_or(match outer {
            Modality::Always => ("always", operand),
            Modality::Reach => ("reach", operand),
            Modality::Never => ("never", operand),
            Modality::Eventually | Modality::SomeRunAlways => ("eventually", operand),
        });
        let head = line.start..operand.start;
        if self.written(head.clone()) == words {
            None
        } else if operand.end == line.end {
            Some((head, words.into()))
        } else {
            Some((line, format!("{words} {}", self.written(operand))))
        }
    }

    /// `p implies eventually q`, and after `always` also `p leads to q`.
    fn response(&self, tokens: Tokens, after_always: bool) -> Option<String> {
        let arrow = |&(index, open): &(usize, i32)| {
            let is_implication = matches!(self.tokens[index].kind, Kind::Arrow | Kind::Sign(Keyword::Implies));
            open == 0 && (is_implication || matches!(self.text_at(index), "implies" | "imply" | "=>" | "-->" | "leads"))
        };
        let (at, _) = self.depths(tokens.clone()).find(arrow).filter(|&(at, _)| at > tokens.start)?;
        let is_spelt_out = self.text_at(at) == "leads" && self.text_at(at + 1) == "to";
        let right = at + 1 + usize::from(is_spelt_out)..tokens.end;
        let response = match self.modality(self.without_parentheses(right.clone())) {
            _ if self.text_at(tokens.start) == "on" || right.is_empty() => return None,
            Some((Modality::Eventually, operand)) => operand,
            None if after_always && (is_spelt_out || self.text_at(at) == "-->") => right,
            _ => return None,
        };
        Some(format!("{} leads to {}", self.written(tokens.start..at), self.written(response)))
    }

    /// `eventually b` and `eventually b within 5`, after `always on a:`.
    pub(super) fn explain_awaited_event(&self) -> Option<Diagnostic> {
        require_full().ok()?;
        let line = self.rest_of_line();
        let (_, operand) = self.modality(line.clone()).filter(|(modality, _)| *modality == Modality::Eventually)?;
        let within = operand.clone().find(|&index| self.text_at(index) == "within" && index + 1 < line.end);
        let event = Some(operand.start..within.unwrap_or(line.end)).filter(|event| !event.is_empty())?;
        let span = self.span_of(&line);
        if event.len() > 1 && self.text_at(event.start + 1) != "[" {
            let message = "after `on`, a claim can wait only for an event, as in `until(b) < inf`: to wait for a \
                           state after each `a`, write `since(a) == 0 leads to …`";
            return Some(Diagnostic::error(span, message));
        }
        let bound = within.map_or("< inf".into(), |within| format!("<= {}", self.written(within + 1..line.end)));
        let ours = format!("until({}) {bound}", self.written(event));
        let message = format!("after `on`, `until` says that an event will come: write {}", quote(&ours));
        Some(Diagnostic::error(span, message).with_mend(span, ours))
    }

    /// The condition that starts at the token `start` has been read, and no `leads to` follows it.
    pub(super) fn explain_lone_condition(&self, start: usize, is_named: bool) -> Diagnostic {
        if let Err(left_out) = require_full() {
            return left_out.into();
        }
        let (word, span, next) = (self.text_at(start), self.tokens[start].span, self.text_at(start + 1));
        let replaced = |span, ours: &str, message: String| Diagnostic::error(span, message).with_mend(span, ours);
        let instead =
            |span, ours| replaced(span, ours, format!("write `{ours}` instead of {}", quote(self.source(span))));
        let is_word = self.at == start + 1 && self.tokens[start].kind == Kind::Word;
        match [0, 1].map(|distance| self.text_at(self.at + distance)) {
            ["lead" | "Leads" | "LEADS", "to" | "To" | "TO"] | ["leads", "into"] | ["~", ">"] => {
                return instead(self.span().to(self.ahead(1).span), "leads to");
            }
            ["leads" | "leadsto" | "leadsTo" | "leads_to" | "⇝" | "↝" | "⟶", _] => {
                return instead(self.span(), "leads to");
            }
            _ if is_word && !is_named && CLAIMS.contains(&next) => {
                let name = format!("\"{word}\"");
                return replaced(span, &name, format!("the name of a check goes in quotes: {}", quote(&name)));
            }
            _ => {}
        }
        let message = match our_claim(word).filter(|_| is_word && self.kind() == Kind::Word) {
            Some(ours) => return instead(span, ours),
            None if matches!(word, "max" | "min") && next == "(" => {
                "this is only a term: put `max` or `min` before it to ask for its bound, as in `max max(a, b)`, or \
                 compare it after `reach`, `never` or `always`"
            }
            None if word == "forall" => {
                "a claim starts with `reach`, `never` or `always`: put `forall` after that, or repeat the check with \
                 `for i in 1..N { check … }`"
            }
            None if (start..self.at).any(|index| self.tokens[index].kind == Kind::Arrow) => {
                "this is only a condition: put `always` before it if its right side must hold at once, or write `leads \
                 to` for the arrow if it may come later"
            }
            None => {
                "a claim starts with `reach` (in some state), `never` (in none), `always` (in all) or `eventually` (on \
                 every run), or is `C leads to D`; a bound starts with `max` or `min`"
            }
        };
        Diagnostic::error(span, message)
    }

    /// `forall i in 1..N: P(i).a leads to P(i).b`, whose `i` ends with the trigger. The check has just been read.
    pub(super) fn explain_quantified_response(&self, claim: usize, response: &Expression) -> Option<Diagnostic> {
        let is_forall =
            |index| self.text_at(index) == "forall" || self.tokens[index].kind == Kind::Sign(Keyword::Forall);
        let colon = (claim..self.at).find(|&index| self.text_at(index) == ":").filter(|_| is_forall(claim))?;
        let name = self.text_at(claim + 1);
        let mut later = (colon..self.at).filter(|&index| self.tokens[index].span.start >= response.span.start);
        let used = later.find(|&index| self.text_at(index) == name && self.text_at(index - 1) != ".")?;
        let is_bound_again = matches!(self.text_at(used + 1), "in" | "∈")
            || matches!(self.text_at(used - 1), "forall" | "exists" | "∀" | "∃");
        let keyword = (claim.saturating_sub(2)..claim).find(|&index| self.text_at(index) == "check");
        let binders = self.written(claim + 1..colon.max(claim + 2));
        let message = format!(
            "`forall` ends at `leads to`: repeat the check with {}",
            quote(&format!("for {binders} {{ check … }}"))
        );
        let mut error = Diagnostic::error(self.tokens[used].span, message);
        if let Some(keyword) = keyword {
            let ours =
                format!("for {binders} {{ {} {} }}", self.written(keyword..claim), self.written(colon + 1..self.at));
            error = error.with_mend(self.span_of(&(keyword..self.at)), ours);
        }
        (!is_bound_again).then_some(error)
    }

    /// A word that is left over after a claim, which starts at `start`.
    pub(super) fn explain_end_of_claim(&self, start: Span, subject: &Subject) -> Option<Diagnostic> {
        let (text, span) = (self.source(self.span()), self.span());
        let instead =
            |ours| Diagnostic::error(span, format!("write `{ours}` instead of `{text}`")).with_mend(span, ours);
        let message = match (subject, text) {
            (Subject::Bound(measure), "if" | "where" | "while" | "in" | "at" | "to" | "until")
                if measure.condition.is_none() =>
            {
                return Some(instead("when"));
            }
            (Subject::Bound(measure), ",") if measure.condition.is_none() => {
                "a bound measures one quantity: write a check for each"
            }
            (Subject::Bound(_), "on") => "the events come first, as in `max on request: until(reply)`",
            (Subject::Response { deadline: None, .. }, "in" | "by") => return Some(instead("within")),
            (Subject::Recurrence(condition), "within") => {
                let words = Span { end: condition.span.start, ..start };
                let message =
                    "`always eventually` takes no deadline: to bound each wait, write `true leads to … within`";
                return Some(Diagnostic::error(span, message).with_mend(words, "true leads to "));
            }
            (Subject::Events(..), "within") => "after `on`, a deadline is written `until(reply) <= 10`",
            (_, "within") => {
                "only `eventually C` and `C leads to D` take a deadline, and only one; for the earliest time at which \
                 `C` can hold, ask `min time when C`"
            }
            (_, "leads" | "-->") => NO_NESTING,
            _ => return None,
        };
        Some(Diagnostic::error(span, message))
    }
}
