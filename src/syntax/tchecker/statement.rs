//! TChecker's statements: the value of the attribute `do`.

use super::Result;
use super::expression::{Parser, Reference};
use super::problems::error;
use super::scope::{Cells, Storage};
use crate::model::{Action, ClockKind, Diagnostic, Place, Statement, Term, Variable};
use crate::syntax::limit::Limit;

impl Parser<'_> {
    /// Statements joined by `;`, up to the end of the attribute or of a block.
    pub fn statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !self.at_end_of_block() {
            let start = self.tokens.current.span();
            let action = match self.tokens.current.text {
                "if" => Some(self.nested(Self::branch)?),
                "while" => Some(self.nested(Self::repetition)?),
                _ => self.simple_statement()?,
            };
            statements.extend(action.map(|action| Statement { action, span: self.tokens.since(start) }));
            if !self.tokens.eat(";") && !self.at_end_of_block() {
                return Err(self.missing_semicolon());
            }
        }
        Ok(statements)
    }

    fn at_end_of_block(&self) -> bool {
        matches!(self.tokens.current.text, "" | "else" | "end")
    }

    #[cold]
    fn missing_semicolon(&self) -> Box<Diagnostic> {
        let span = self.tokens.current.span();
        match self.tokens.current.text {
            "," | "&&" => Box::new(Diagnostic::error(span, "statements are separated by `;`").with_mend(span, ";")),
            _ => self.tokens.unexpected("`;`"),
        }
    }

    #[inline(never)]
    fn branch(&mut self) -> Result<Action> {
        self.tokens.advance();
        let condition = self.expression()?.discrete_condition()?;
        self.tokens.expect("then")?;
        let then = self.statements()?;
        let otherwise = if self.tokens.eat("else") { self.statements()? } else { Vec::new() };
        self.tokens.expect("end")?;
        Ok(Action::If { condition, then, otherwise })
    }

    #[inline(never)]
    fn repetition(&mut self) -> Result<Action> {
        self.tokens.advance();
        let condition = self.expression()?.discrete_condition()?;
        self.tokens.expect("do")?;
        // A loop's locals end with it, whereas those of an `if` stay.
        let outer_locals = self.locals.len();
        let body = self.statements()?;
        self.locals.truncate(outer_locals);
        self.tokens.expect("end")?;
        Ok(Action::While { condition, body })
    }

    #[inline(never)]
    fn simple_statement(&mut self) -> Result<Option<Action>> {
        if self.tokens.eat("nop") {
            return Ok(None);
        }
        if self.tokens.eat("local") {
            return self.local().map(Some);
        }
        let target = self.reference()?;
        if self.tokens.at("==") {
            let span = self.tokens.current.span();
            let message = "an assignment is written `=`; a test belongs after `provided:`";
            return Err(Box::new(Diagnostic::error(span, message).with_mend(span, "=")));
        }
        self.tokens.expect("=")?;
        self.assignment(target).map(Some)
    }

    fn local(&mut self) -> Result<Action> {
        if !self.tokens.at_name() {
            return Err(self.tokens.unexpected("a name"));
        }
        let name = self.tokens.advance().name()?;
        if self.globals.get(name.text).is_some() {
            return error(name.span(), format!("`{}` is the name of a global variable already", name.text));
        }
        let len = if self.tokens.eat("[") { self.local_size()? } else { 1 };
        let value = if len == 1 && self.tokens.eat("=") { Some(self.term()?.integer()?) } else { None };
        let first = self.first_local + self.local_names.len();
        Limit::LOCALS.check(self.local_names.len().saturating_add(len), self.tokens.since(name.span()))?;
        let cells = Cells { storage: Storage::Local, first, len };
        self.locals.declare(name, cells, "local variable")?;
        self.local_names.extend(cells.array(name.text).cell_names());
        Ok(match value {
            Some(value) => Action::Assign(Variable::Local(Place::fixed(first)), value),
            None => Action::Declare(first..first + len),
        })
    }

    fn local_size(&mut self) -> Result<usize> {
        let size = self.term()?;
        let span = size.span;
        self.tokens.expect("]")?;
        match size.integer()?.as_constant() {
            Some(size @ 1..) => Ok(usize::try_from(size).unwrap_or(usize::MAX)),
            _ => error(span, "the size of an array is a constant, at least 1"),
        }
    }

    /// What follows `target =`.
    pub(super) fn assignment(&mut self, target: Reference) -> Result<Action> {
        let kind = match target.storage {
            Storage::Integer => return Ok(Action::Assign(Variable::Global(target.place), self.term()?.integer()?)),
            Storage::Local => return Ok(Action::Assign(Variable::Local(target.place), self.term()?.integer()?)),
            Storage::Clock { kind, .. } => kind,
        };
        let value = self.time_term()?;
        let span = target.span.to(value.span);
        let Some((source, offset)) = value.time()?.into_source_and_offset(span) else {
            return error(span, "a clock is set to an integer, to a clock, or to a clock plus an integer");
        };
        if source.is_some() && self.last_clock != Some(kind) {
            return error(span, "a history clock and a future clock cannot be copied to one another");
        }
        match (kind, source, offset) {
            (ClockKind::History, None, Term::Constant(0)) => Ok(Action::Change(target.place)),
            (ClockKind::History, source, offset) | (_, source @ Some(_), offset @ Term::Constant(0)) => {
                Ok(Action::SetClock { clock: target.place, source, offset })
            }
            _ => error(
                span,
                "a future clock is not assigned a value: release it and then test it, as in \
                `gta_program: ; [f]; f == -3;`",
            ),
        }
    }
}
