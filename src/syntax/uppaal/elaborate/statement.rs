//! The statements of a function.

use super::reference::Store;
use super::scope::Meaning;
use super::types::{Range, Type};
use super::value::number_of;
use super::{Elaborator, Expanded};
use crate::model::{self, Action, CheckedAs, Comparison, Condition, Operator, Span, Term, Variable};
use crate::syntax::uppaal::tree::{Binder, Expression, Loop, Statement, StatementKind};

impl<'t> Elaborator<'t> {
    pub(super) fn block(&mut self, statements: &'t [Statement<'t>]) -> Expanded<()> {
        self.in_block(|this| statements.iter().try_for_each(|statement| this.statement(statement)))
    }

    /// The statements that the body of an `if` or a loop becomes.
    fn body(&mut self, body: &'t Statement<'t>) -> Expanded<Vec<model::Statement>> {
        Ok(self.apart(|this| this.block(std::slice::from_ref(body)))?.1)
    }

    fn statement(&mut self, statement: &'t Statement<'t>) -> Expanded<()> {
        let span = statement.span;
        self.deeper(span, |this| match &statement.kind {
            StatementKind::Declaration(declaration) => this.declaration(declaration),
            StatementKind::Block(statements) => this.block(statements),
            StatementKind::Expression(expression) => this.perform(expression),
            StatementKind::Assert(condition) => this.assertion(condition, span),
            StatementKind::Return(value) => this.return_statement(value.as_ref(), span),
            StatementKind::If(condition, then, otherwise) => {
                this.if_statement(condition, then, otherwise.as_deref(), span)
            }
            StatementKind::Loop(turns) => this.repetition(turns, span),
            StatementKind::Each(binder, body) => this.each(binder, body, span),
        })
    }

    fn assertion(&mut self, condition: &'t Expression<'t>, span: Span) -> Expanded<()> {
        let (truth, holds) = (number_of(self.discrete_condition(condition)?), Range::bounded(1, 1));
        let test = self.checked(truth, holds, self.source(condition.span), CheckedAs::Assertion, span);
        let unused = self.temporary(holds, span)?;
        self.emit(Action::Assign(unused, test), span)
    }

    fn return_statement(&mut self, value: Option<&'t Expression<'t>>, span: Span) -> Expanded<()> {
        match (self.front.frame.result.clone(), value) {
            (Some(result), Some(expression)) => {
                let value = self.value(expression)?;
                let cells = self.cells_as(&result.of, value, expression.span)?;
                self.store_all(result, cells, span)?;
            }
            (None, None) => {}
            (Some(result), None) => {
                return Err(self.error(span, format!("this function must return {}", result.of.noun())));
            }
            (None, Some(value)) => return Err(self.error(value.span, "a `void` function returns no value")),
        }
        self.emit(Action::Return, span)
    }

    fn if_statement(
        &mut self,
        condition: &'t Expression<'t>,
        then: &'t Statement<'t>,
        otherwise: Option<&'t Statement<'t>>,
        span: Span,
    ) -> Expanded<()> {
        let condition = self.discrete_condition(condition)?;
        let mut branch = |body: Option<_>, ruled_out| match body {
            Some(body) if condition != ruled_out => self.body(body),
            _ => Ok(Vec::new()),
        };
        let (then, otherwise) = (branch(Some(then), Condition::FALSE)?, branch(otherwise, Condition::TRUE)?);
        if let Condition::Constant(_) = condition {
            self.front.program.extend(then.into_iter().chain(otherwise));
            return Ok(());
        }
        self.emit(Action::If { condition, then, otherwise }, span)
    }

    fn repetition(&mut self, turns: &'t Loop<'t>, span: Span) -> Expanded<()> {
        turns.start.iter().try_for_each(|start| self.perform(start))?;
        let test =
            |this: &mut Self| turns.condition.as_ref().map_or(Ok(Condition::TRUE), |it| this.discrete_condition(it));
        let (mut condition, before_test) = self.apart(test)?;
        let mut body = self.body(&turns.body)?;
        body.extend(self.apart(|this| turns.step.iter().try_for_each(|step| this.perform(step)))?.1);
        body.extend(before_test.iter().cloned());
        if turns.tests_first {
            self.front.program.extend(before_test);
        } else {
            let goes_on = self.temporary(Range::BOOL, span)?;
            self.emit(Action::Assign(goes_on.clone(), Term::Constant(1)), span)?;
            let is_set = Condition::compare(Comparison::Unequal, Term::Read(goes_on.clone()), Term::Constant(0));
            let again = number_of(std::mem::replace(&mut condition, is_set));
            body.push(model::Statement { action: Action::Assign(goes_on, again), span });
        }
        self.emit(Action::While { condition, body }, span)
    }

    /// `for (i : id_t)`. Its body sees only values of the range, though the counter ends one past it.
    fn each(&mut self, binder: &'t Binder<'t>, body: &'t Statement<'t>, span: Span) -> Expanded<()> {
        let (values, name) = (self.range_of(binder)?, binder.name);
        if values.len == 0 {
            return Ok(());
        }
        let of = Type::Integer(Range::bounded(values.lowest, values.highest()));
        let variable = self.allocate(&of, name.text.to_owned(), Store::Locals, true, name.span)?;
        let counter = Variable::Local(variable.clone().place());
        let mut body = self.in_block(|this| {
            this.define(name, Meaning::Stored(variable))?;
            this.body(body)
        })?;
        let next = Term::binary(Operator::Add, Term::Read(counter.clone()), Term::Constant(1), span);
        body.push(model::Statement { action: Action::Assign(counter.clone(), next), span });
        self.emit(Action::Assign(counter.clone(), Term::Constant(values.lowest)), span)?;
        let condition = Condition::compare(Comparison::AtMost, Term::Read(counter), Term::Constant(values.highest()));
        self.emit(Action::While { condition, body }, span)
    }
}
