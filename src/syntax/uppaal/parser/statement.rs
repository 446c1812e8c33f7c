//! The bodies of functions.

use super::{Parsed, Parser, error};
use crate::model::Diagnostic;
use crate::syntax::uppaal::tree::{Declaration, Expression, Loop, Statement, StatementKind};

impl<'t> Parser<'t> {
    pub(super) fn block(&mut self) -> Parsed<Vec<Statement<'t>>> {
        let (open, errors) = (self.peek().span, self.errors);
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            if self.at_landmark() || self.at_section() || self.at_function() {
                if self.errors == errors {
                    self.report(Diagnostic::error(open, "this `{` is never closed: add a `}`"));
                }
                break;
            }
            statements.extend(self.recovering(Self::statement));
        }
        Ok(statements)
    }

    fn at_function(&self) -> bool {
        self.at_declaration() && self.is_name(1) && self.ahead(2).text == "("
    }

    fn statement(&mut self) -> Parsed<Statement<'t>> {
        let start = self.peek().span;
        let kind = self.nested(|this| match this.peek().text {
            "{" => this.block().map(StatementKind::Block),
            "if" => this.conditional(),
            "while" | "do" => this.while_loop(),
            "for" => this.for_loop(),
            _ => this.simple_statement(),
        })?;
        Ok(Statement { kind, span: self.since(start) })
    }

    fn simple_statement(&mut self) -> Parsed<StatementKind<'t>> {
        let first = self.peek();
        let kind = match (first.text, self.ahead(1).text) {
            (";", _) => StatementKind::Block(Vec::new()),
            ("break" | "continue", ";") => {
                let message =
                    format!("UPPAAL has no `{}`: use `return`, or a flag in the loop's condition", first.text);
                return error(first.span, message);
            }
            _ if self.eat("return") => StatementKind::Return(self.sequence_before(";")?),
            _ if self.eat("assert") => StatementKind::Assert(self.expression()?),
            _ if self.at_declaration() => {
                return match self.declaration()? {
                    Declaration::Function(inner) => error(inner.name.span, "a function cannot stand in a function"),
                    declaration => Ok(StatementKind::Declaration(Box::new(declaration))),
                };
            }
            _ => StatementKind::Expression(self.sequence()?),
        };
        if first.text == "switch" && self.at("{") {
            return error(first.span, "UPPAAL has no `switch`: use `if` and `else`");
        }
        self.expect(";").map(|()| kind)
    }

    fn sequence_before(&mut self, end: &str) -> Parsed<Option<Expression<'t>>> {
        if self.at(end) { Ok(None) } else { self.sequence().map(Some) }
    }

    /// A keyword and the condition in parentheses after it.
    fn head(&mut self, keyword: &str) -> Parsed<Expression<'t>> {
        self.expect(keyword)?;
        self.expect("(")?;
        let condition = self.sequence()?;
        self.expect(")").map(|()| condition)
    }

    fn conditional(&mut self) -> Parsed<StatementKind<'t>> {
        let (condition, then) = (self.head("if")?, Box::new(self.statement()?));
        let otherwise = if self.eat("else") { Some(Box::new(self.statement()?)) } else { None };
        Ok(StatementKind::If(condition, then, otherwise))
    }

    fn while_loop(&mut self) -> Parsed<StatementKind<'t>> {
        let tests_first = !self.eat("do");
        let (condition, body) = if tests_first {
            (self.head("while")?, self.statement()?)
        } else {
            let (body, condition) = (self.statement()?, self.head("while")?);
            self.expect(";")?;
            (condition, body)
        };
        Ok(StatementKind::Loop(Box::new(Loop {
            start: None,
            condition: Some(condition),
            step: None,
            body,
            tests_first,
        })))
    }

    fn for_loop(&mut self) -> Parsed<StatementKind<'t>> {
        self.advance();
        self.expect("(")?;
        if self.ahead(1).text == ":" {
            let binder = Box::new(self.binder()?);
            self.expect(")")?;
            return Ok(StatementKind::Each(binder, Box::new(self.statement()?)));
        }
        let open = self.next;
        let [start, condition, step] = self.three_clauses().or_else(|error| {
            // The `;` between the parentheses end no statement.
            self.report(*error);
            self.next = open;
            let mut depth = 1;
            while depth > 0 && !(self.at_landmark() || self.at("{") || self.at("}")) {
                depth += i32::from(self.at("(")) - i32::from(self.at(")"));
                self.advance();
            }
            Parsed::Ok([None, None, None])
        })?;
        Ok(StatementKind::Loop(Box::new(Loop { start, condition, step, body: self.statement()?, tests_first: true })))
    }

    fn three_clauses(&mut self) -> Parsed<[Option<Expression<'t>>; 3]> {
        if self.at_declaration() {
            let message = "UPPAAL declares nothing in `for (…; …; …)`: declare the variable at the start of the \
                           function, or write `for (i : int[0,3])`";
            return error(self.peek().span, message);
        }
        let mut clause = |end| {
            let clause = self.sequence_before(end)?;
            self.expect(end).map(|()| clause)
        };
        Ok([clause(";")?, clause(";")?, clause(")")?])
    }
}
