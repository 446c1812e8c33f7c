//! The queries after the system line, one to a line as in a `.q` file.

use super::{Parsed, Parser, error};
use crate::model::{Extreme, Quantifier};
use crate::syntax::limit::Limit;
use crate::syntax::uppaal::lexer::Token;
use crate::syntax::uppaal::query_lines::{NO_QUERY, starts_checks};
use crate::syntax::uppaal::tree::{Expression, File, Formula, Query};

const QUERIES: Limit = Limit { most: 10_000, what: "queries" };
const KINDS: &str = "a query is `E<> p`, `A[] p`, `A<> p`, `E[] p`, `p --> q`, `sup: v` or `inf: v`";

impl<'t> Parser<'t> {
    pub(super) fn queries(&mut self, file: &mut File<'t>) {
        let (all, comments) = (self.end, std::mem::take(&mut self.comments));
        if all < self.tokens.len() {
            return;
        }
        let mut comments = &comments[comments.partition_point(|comment| comment.span.start < self.last().end)..];
        loop {
            let start = if self.at_end() { u32::MAX } else { self.peek().span.start };
            let before = &comments[..comments.partition_point(|comment| comment.span.start < start)];
            let heading = before.iter().position(|comment| comment.text == NO_QUERY);
            let (formula, span) = match heading {
                Some(heading) => (Formula::Heading, before[heading].span),
                None if self.at_end() => return,
                None => {
                    self.end = self.end_of_query();
                    if starts_checks(&self.tokens[self.next..self.end]) {
                        file.checks_start = start as usize;
                        return;
                    }
                    let span = self.peek().span.to(self.tokens[self.end - 1].span);
                    let formula = self.query().unwrap_or_else(|error| Formula::Refused(*error));
                    (self.next, self.end) = (self.end, all);
                    (formula, span)
                }
            };
            if let Err(refusal) = QUERIES.check(file.queries.len() + 1, span) {
                return self.report(refusal);
            }
            file.queries.push(Query { formula, span });
            comments = &comments[comments.partition_point(|comment| comment.span.start < span.end)..];
        }
    }

    /// A `.xta` file of UPPAAL 5 has each query in `query { … }`, which may take many lines.
    fn is_wrapped(&self) -> bool {
        self.at("query") && self.ahead(1).text == "{"
    }

    fn end_of_query(&mut self) -> usize {
        let start = self.next;
        if self.is_wrapped() {
            self.advance();
            // A missing brace is met again when the query is read.
            let _ = self.skip_braces();
            return std::mem::replace(&mut self.next, start);
        }
        (start + 1..self.end).find(|&next| self.tokens[next].starts_line).unwrap_or(self.end)
    }

    fn has(&self, text: &str) -> bool {
        self.tokens[self.next..self.end].iter().any(|token| token.text == text)
    }

    fn query(&mut self) -> Parsed<Formula<'t>> {
        let is_wrapped = self.is_wrapped();
        self.next += 2 * usize::from(is_wrapped);
        let formula = self.formula()?;
        if self.at("under") {
            return error(self.peek().span, "strategies (`under`) belong to UPPAAL Stratego, and are not supported");
        }
        if is_wrapped {
            self.expect("}")?;
        }
        if self.at("-->") {
            return error(self.peek().span, "`-->` is a query of its own, with no `A[]` or other `-->` around it");
        }
        if self.at_end() { Ok(formula) } else { Err(self.unexpected("the end of the query")) }
    }

    fn formula(&mut self) -> Parsed<Formula<'t>> {
        let whole = self.peek().span.to(self.tokens[self.end - 1].span);
        let opening = [0, 1, 2].map(|ahead| self.ahead(ahead).text);
        if let Some(kind) = unsupported_kind(opening) {
            return error(whole, format!("this is {kind}, which zonelab does not answer"));
        }
        let path: fn(Expression<'t>) -> Formula<'t> = match opening {
            ["E", "<", ">"] => |condition| Formula::States(Quantifier::Reach, condition),
            ["A", "[", "]"] => |condition| Formula::States(Quantifier::Always, condition),
            ["A", "<", ">"] => Formula::Inevitably,
            ["E", "[", "]"] => Formula::PossiblyAlways,
            ["sup", ":" | "{", _] => return self.bounds(Extreme::Max),
            ["inf", ":" | "{", _] => return self.bounds(Extreme::Min),
            _ if !self.has("-->") || matches!(opening[0], "--" | "-->") => return error(whole, KINDS),
            _ => {
                let trigger = self.state_formula()?;
                self.expect("-->")?;
                return Ok(Formula::LeadsTo(trigger, self.state_formula()?));
            }
        };
        self.next += 3;
        self.state_formula().map(path)
    }

    fn state_formula(&mut self) -> Parsed<Expression<'t>> {
        let is_path = |three: &&[Token]| {
            matches!([0, 1, 2].map(|at| three[at].text), ["A" | "E", "<", ">"] | ["A" | "E", "[", "]"])
        };
        match self.tokens[self.next..self.end].windows(3).find(is_path) {
            Some(inner) => error(inner[0].span.to(inner[2].span), "UPPAAL has no path quantifier inside a formula"),
            None => self.expression(),
        }
    }

    fn bounds(&mut self, extreme: Extreme) -> Parsed<Formula<'t>> {
        self.advance();
        let condition = if self.eat("{") {
            let condition = self.expression()?;
            self.expect("}")?;
            Some(condition)
        } else {
            None
        };
        self.expect(":")?;
        Ok(Formula::Bounds(extreme, condition, self.list(Self::expression)?))
    }
}

fn unsupported_kind(opening: [&str; 3]) -> Option<&'static str> {
    Some(match opening {
        ["Pr" | "Pmax", "[" | "(", _] | ["E", "[", "<=" | "#"] => "a statistical query, for UPPAAL SMC",
        ["simulate", next, _] if next != "." => "a statistical query, for UPPAAL SMC",
        ["control" | "control_t", ":" | "*" | "*=", _] | ["{", ..] => "a query on a game, for UPPAAL Tiga",
        ["minE" | "maxE" | "minPr" | "maxPr" | "saveStrategy" | "loadStrategy", "(" | "[", _]
        | ["strategy", _, "="] => "a query on strategies, for UPPAAL Stratego",
        ["sat", ":", _] => "a query on a live sequence chart (LSC)",
        ["bounds", ":" | "{", _] => "a query for all the intervals of a value (`sup` and `inf` give their outer ends)",
        _ => return None,
    })
}
