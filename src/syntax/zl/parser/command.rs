//! `for` and `if` around actions, and the looks ahead that tell an action from what else may stand there.

use super::action::verb_named;
use super::{Keyword, Kind, Parsed, Parser};
use crate::model::Diagnostic;
use crate::syntax::zl::tree::{Command, Verb};

/// Recovery looks ahead at every line, so the number of tokens that it reads must be bounded.
const FURTHEST: usize = 100;

impl<'t> Parser<'t, '_> {
    /// `carried` is the verb that carries over a comma, as in `reset x, y`.
    pub(super) fn command(&mut self, carried: &mut Option<Verb>) -> Parsed<Command<'t>> {
        let (verb, next) = (carried.take(), self.ahead(1).kind);
        match self.word(0) {
            "if" if next != Kind::Becomes => self.nested(1, Self::branch),
            "for" if self.at_binders() || next == Kind::OpenParen => self.loop_of_actions(),
            "while" if verb.is_none() && self.brace_ahead().is_some() && !self.at_assignment() => {
                let message =
                    "there is no `while`: repeat actions with `for i in 1..N { … }`, and test with `if` inside";
                Err(self.refuse(self.span(), message))
            }
            _ => {
                let action = self.action(verb)?;
                *carried = action.value.is_none().then_some(action.verb);
                Ok(Command::Action(Box::new(action)))
            }
        }
    }

    fn loop_of_actions(&mut self) -> Parsed<Command<'t>> {
        let keyword = self.span();
        let binders = self.loop_head()?;
        let body = self.nested(binders.len(), |parser| parser.commands("for i in 1..N"))?;
        Ok(Command::For(binders, body, keyword.to(self.previous())))
    }

    fn branch(&mut self) -> Parsed<Command<'t>> {
        let keyword = self.advance();
        let condition = self.condition()?;
        if self.word(0) == "then" && self.ahead(1).kind == Kind::OpenBrace {
            let then = self.gap().to(self.advance());
            self.correct(then, "", "an `if` around actions takes no `then`: remove it");
        }
        let (then, mut otherwise) = (self.commands("if C")?, Vec::new());
        if self.advance_if(self.word(0) == "else" && !self.at_indexed_edge()) {
            otherwise = if self.word(0) == "if" { vec![self.nested(1, Self::branch)?] } else { self.commands("else")? };
        }
        Ok(Command::If { condition, then, otherwise, span: keyword.to(self.previous()) })
    }

    /// The actions in braces that follow `head`.
    fn commands(&mut self, head: &str) -> Parsed<Vec<Command<'t>>> {
        let opening = self.span();
        if !self.eat(Kind::OpenBrace) {
            let place = if self.token().starts_line { self.previous() } else { opening };
            return Err(self.refuse(place, format!("the actions go in braces, as in `{head} {{ n := 1, reset x }}`")));
        }
        let commands = self.nested(1, Self::commands_to_brace);
        if commands.is_ok() && self.eat(Kind::CloseBrace) {
            return commands;
        }
        let abandoned = match (commands, self.word(0)) {
            (Err(abandoned), _) => abandoned,
            (_, "when") => self.refuse(self.span(), "a `when` cannot stand among these actions: put it after the `}`"),
            _ if self.token().starts_line => {
                let error = Diagnostic::error(opening, "this `{` is never closed: add `}` after its last action");
                self.abandon(error.with_mend(self.gap(), " }"))
            }
            _ => self.unexpected("`,` or `}`"),
        };
        self.leave_braces();
        Err(abandoned)
    }

    fn commands_to_brace(&mut self) -> Parsed<Vec<Command<'t>>> {
        let (mut commands, mut carried) = (Vec::new(), None);
        while self.kind() != Kind::CloseBrace && !self.has_too_many_errors() {
            commands.push(self.command(&mut carried)?);
            if self.kind() == Kind::Semicolon || self.at_word_or_sign(Keyword::And) {
                let separator = self.gap().to(self.advance());
                let comma = if self.kind() == Kind::CloseBrace { "" } else { "," };
                self.correct(separator, comma, "actions are separated by commas, inside braces too");
            } else if self.at_action() {
                self.report_missing_comma("actions are separated by commas: add `,`");
            } else if !self.eat(Kind::Comma) {
                break;
            }
        }
        Ok(commands)
    }

    /// Passes the `}` of actions that were given up, so that it is not taken for the end of the process.
    fn leave_braces(&mut self) {
        if self.unclosed_braces > 0 {
            return self.unclosed_braces -= 1;
        }
        let mut open = 1;
        while open > 0 && self.kind() != Kind::End {
            open += i32::from(self.kind() == Kind::OpenBrace) - i32::from(self.kind() == Kind::CloseBrace);
            self.advance();
        }
    }

    /// The token after the `a`, `a[i]` or `P(1).a` that starts so far ahead.
    pub(super) fn sign_after_path(&self, start: usize) -> Option<Kind> {
        let (mut open, mut wants_name) = (0, true);
        (start..start + FURTHEST).find_map(|distance| {
            match (self.ahead(distance).kind, open, wants_name) {
                (Kind::Word, 0, true) => wants_name = false,
                (Kind::End, ..) | (_, 0, true) => return Some(None),
                (Kind::OpenParen | Kind::OpenBracket, ..) => open += 1,
                (Kind::CloseParen | Kind::CloseBracket, 1.., _) => open -= 1,
                (Kind::Dot, 0, _) => wants_name = true,
                (kind, 0, _) => return Some(Some(kind)),
                _ => {}
            }
            None
        })?
    }

    fn at_assignment(&self) -> bool {
        matches!(self.sign_after_path(0), Some(Kind::Becomes | Kind::Is))
    }

    /// Whether what starts so far ahead can only be an action.
    pub(super) fn is_action_ahead(&self, distance: usize) -> bool {
        let has_operand = self.ahead(distance + 1).kind == Kind::Word
            && !super::keywords::may_follow_term(self.word(distance + 1))
            && !matches!(self.sign_after_path(distance + 1), Some(Kind::Arrow));
        matches!(self.sign_after_path(distance), Some(Kind::Becomes | Kind::Is))
            || (verb_named(self.word(distance)).is_some() && has_operand)
    }

    /// How far ahead the next `{` is, if it is on this line and in this clause.
    fn brace_ahead(&self) -> Option<usize> {
        let goes_on =
            |&distance: &usize| !self.ahead(distance).starts_line && !matches!(self.word(distance), "do" | "when");
        (1..FURTHEST).take_while(goes_on).find(|&distance| self.ahead(distance).kind == Kind::OpenBrace)
    }

    /// At `if C {`.
    pub(super) fn at_branch(&self) -> bool {
        self.keyword() == "if" && self.brace_ahead().is_some()
    }

    /// At a `for` whose braces hold actions, and not edges.
    pub(super) fn at_loop_of_actions(&self) -> bool {
        let holds_actions = |brace: usize| {
            let is_branch = self.word(brace + 1) == "if" && self.sign_after_path(brace + 1) != Some(Kind::Arrow);
            is_branch || self.is_action_ahead(brace + 1)
        };
        self.word(0) == "for" && self.at_binders() && self.brace_ahead().is_some_and(holds_actions)
    }
}
