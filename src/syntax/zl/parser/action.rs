//! The clauses of an edge: a guard after `when`, and actions after `do`.

use super::{Keyword, Kind, Parsed, Parser, other_languages};
use crate::model::{Comparison, Diagnostic};
use crate::syntax::characters::quote;
use crate::syntax::nearest::nearest;
use crate::syntax::zl::tree::{Action, Clause, Path, Verb};

const VERBS: [(&str, Verb); 5] = [
    ("reset", Verb::Reset),
    ("release", Verb::Release),
    ("start", Verb::Start),
    ("timeout", Verb::Timeout),
    ("stop", Verb::Stop),
];

pub fn verb_named(word: &str) -> Option<Verb> {
    VERBS.iter().find(|(name, _)| *name == word).map(|&(_, verb)| verb)
}

impl<'t> Parser<'t, '_> {
    pub(super) fn guard(&mut self, clauses: &mut Vec<Clause<'t>>) -> Parsed<()> {
        if self.word(0) == "timeout" && matches!(self.ahead(1).kind, Kind::Word) && self.at_action() && self.recovering
        {
            let keyword = self.previous();
            self.correct(keyword, "do", "`timeout` is an action, which waits for the timer: write `do timeout …`");
            return self.actions(clauses);
        }
        clauses.push(Clause::When(self.condition()?));
        Ok(())
    }

    /// At a word of action that is followed by its clock.
    pub(super) fn at_verb(&self) -> bool {
        let operand = self.ahead(1).kind == Kind::Word && self.ahead(2).kind != Kind::Arrow;
        verb_named(self.word(0)).is_some()
            && operand
            && !matches!(self.word(1), "when" | "do" | "and" | "or" | "implies")
    }

    pub(super) fn at_action(&self) -> bool {
        self.at_verb()
            || self.sign_after_path(0) == Some(Kind::Becomes)
            || self.at_loop_of_actions()
            || self.at_branch()
    }

    /// Where an action should start stands a comparison that names a clock which this edge has released.
    fn at_test_of_released(&self, clauses: &[Clause]) -> bool {
        const MOST_TOKENS: usize = 100;
        let continues = |&distance: &usize| {
            let token = self.ahead(distance);
            !matches!(token.kind, Kind::Comma | Kind::Semicolon | Kind::CloseBrace | Kind::Is | Kind::Becomes)
                && !matches!(self.word(distance), "when" | "do")
                && (distance == 0 || !token.starts_line)
        };
        let ahead = || (0..MOST_TOKENS).take_while(continues);
        let is_named = |clause: &Clause| {
            let is_ahead = |name: &str| ahead().any(|distance| self.word(distance) == name);
            matches!(clause, Clause::Do(command) if command.has_action(Verb::Release, &is_ahead))
        };
        self.recovering
            && !matches!(self.word(0), "if" | "for")
            && ahead().any(|distance| matches!(self.ahead(distance).kind, Kind::Compare(_)))
            && clauses.iter().any(is_named)
    }

    pub(super) fn actions(&mut self, clauses: &mut Vec<Clause<'t>>) -> Parsed<()> {
        // In `reset x, y` the verb carries over the comma.
        let mut carried = None;
        loop {
            if self.at_test_of_released(clauses) {
                self.at -= 1;
                self.reword("when", "a released clock is narrowed by a test, which follows `when`");
                self.advance();
                return self.guard(clauses);
            }
            clauses.push(Clause::Do(self.command(&mut carried)?));
            if self.at_word_or_sign(Keyword::And) {
                let and = self.gap().to(self.advance());
                if !self.at_test_of_released(clauses) {
                    self.correct(and, ",", "actions are separated by commas, not by `and`");
                }
            } else if !self.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    pub(super) fn action(&mut self, carried: Option<Verb>) -> Parsed<Action<'t>> {
        let start = self.span();
        let verb = self.verb(carried.is_some())?;
        let target = self.path(match verb {
            None => "an action such as `reset x` or `n := n + 1`",
            Some(Verb::Reset | Verb::Release) => "a clock",
            Some(_) => "a timer",
        })?;
        let sets = matches!(self.kind(), Kind::Is | Kind::Becomes);
        let verb = match (verb, carried) {
            (Some(verb), _) => verb,
            (None, Some(verb)) if !sets && !matches!(self.kind(), Kind::Plus | Kind::Minus | Kind::Compare(_)) => verb,
            (None, _) => Verb::Assign,
        };
        let value = match verb {
            Verb::Start | Verb::Assign if sets => {
                self.advance();
                Some(if verb == Verb::Start { self.value()? } else { self.assigned()? })
            }
            Verb::Start if self.word(0) == "in" => {
                let timer = self.source(target.span);
                let instead = quote(&format!("do release {timer} when 1 <= until({timer}) <= 3"));
                return Err(
                    self.refuse(self.span(), format!("`start` takes one length; for any in a range write {instead}"))
                );
            }
            Verb::Start => {
                let example = quote(&format!("start {} = 3", self.source(target.span)));
                return Err(self.refuse(target.span, format!("a timer is started with its length, as in {example}")));
            }
            Verb::Assign => return Err(self.not_an_assignment(&target)),
            _ if sets => {
                let (assignment, target) = (start.to(self.span()), self.source(target.span));
                let message = format!(
                    "write either {} or {}",
                    quote(self.source(start.to(self.previous()))),
                    quote(&format!("{target} := …"))
                );
                return Err(
                    self.abandon(Diagnostic::error(self.span(), message).with_mend(assignment, format!("{target} :=")))
                );
            }
            _ => None,
        };
        Ok(Action { verb, target, value, span: start.to(self.previous()) })
    }

    /// Passes the verb, unless the word at hand is the name of a variable.
    fn verb(&mut self, in_list: bool) -> Parsed<Option<Verb>> {
        let (word, span, next) = (self.word(0), self.span(), self.ahead(1));
        let Some(verb) = verb_named(word) else {
            let named = next.kind == Kind::Word && !next.starts_line && !in_list;
            let ours = other_languages::our_verb(word).or_else(|| nearest(word, VERBS.map(|(name, _)| name)));
            let Some(ours) = ours.filter(|_| named) else { return Ok(None) };
            self.correct(span, ours, format!("write `{ours}` instead of {}", quote(word)));
            self.advance();
            return Ok(verb_named(ours));
        };
        if next.kind == Kind::OpenParen && self.ahead(2).kind == Kind::Word && self.ahead(3).kind == Kind::CloseParen {
            let (whole, mended) = (span.to(self.ahead(3).span), format!("{word} {}", self.word(2)));
            let error = Diagnostic::error(whole, format!("`{word}` takes no parentheses: write {}", quote(&mended)));
            return Err(self.abandon(error.with_mend(whole, mended)));
        }
        let variable = matches!(next.kind, Kind::Becomes | Kind::Is | Kind::OpenBracket | Kind::Dot | Kind::Plus);
        let is_verb = if in_list { self.at_verb() } else { !variable };
        Ok(self.advance_if(is_verb).then_some(verb))
    }

    fn not_an_assignment(&mut self, target: &Path) -> super::Abandoned {
        let (name, span, next) = (self.source(target.span), self.span(), self.ahead(1));
        let sign = self.source(span);
        let (whole, mended) = match (self.kind(), next.kind) {
            (Kind::Plus, Kind::Plus) | (Kind::Minus, Kind::Minus) => (span.to(next.span), format!("{name} {sign} 1")),
            (Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash, Kind::Is) => {
                self.at += 2;
                let Ok(value) = self.value() else { return super::Abandoned };
                let written = self.source(value.span);
                let value = if value.height > 1 { format!("({written})") } else { written.to_owned() };
                (span.to(self.previous()), format!("{name} {sign} {value}"))
            }
            (Kind::Compare(Comparison::Equal), _) => {
                let error = Diagnostic::error(span, "`==` compares: assign with `:=`, or test after `when`");
                return self.abandon(error.with_mend(span, ":="));
            }
            (Kind::Compare(_), _) => return self.refuse(span, "a comparison is no action: put it after `when`"),
            (Kind::Invalid(_), _) => return self.unexpected("`:=`"),
            _ if !target.last.arguments.is_empty() => return self.refuse(target.span, other_languages::NO_FUNCTIONS),
            _ => {
                let (reset, assign) = (quote(&format!("reset {name}")), quote(&format!("{name} := …")));
                return self.refuse(target.span, format!("say what to do with {}: {reset} or {assign}", quote(name)));
            }
        };
        let (whole, mended) = (target.span.to(whole), format!("{name} := {mended}"));
        let error =
            Diagnostic::error(whole, format!("write {} instead of {}", quote(&mended), quote(self.source(whole))));
        self.abandon(error.with_mend(whole, mended))
    }
}
