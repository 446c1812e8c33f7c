//! `for` and `if` around actions. A `for` is written out, and an `if` stays only where variables decide it.

use super::condition::constant_truth;
use super::{Elaborator, Expanded};
use crate::model::{Action, Condition, Span, Statement};
use crate::syntax::expand::statement_tree;
use crate::syntax::zl::tree::{Command, Expression};

impl<'t> Elaborator<'t> {
    /// `in_branch` says that it stands under an `if` that only a run can decide.
    pub(super) fn command(
        &mut self,
        command: &'t Command<'t>,
        in_branch: bool,
        program: &mut Vec<Statement>,
    ) -> Expanded<()> {
        match command {
            Command::Action(action) if in_branch => program.extend(self.action(action)?.into_statements(action.span)),
            // As a guard, the test of an index leaves the action outside any `if`, where the analysis can rely on it.
            Command::Action(action) => {
                let (cases, span) = (self.action(action)?, action.span);
                if cases.fault != Condition::FALSE {
                    program.push(Statement { action: Action::Guard(cases.fault.negated()), span });
                }
                program.extend(statement_tree(cases.options, span));
            }
            Command::For(binders, body, _) => {
                self.for_each_value(binders, &mut |this| this.commands(body, in_branch, program).map(|()| true))?;
            }
            Command::If { condition, then, otherwise, span } => {
                self.deeper(1, |this| this.branch(condition, [then, otherwise], *span, in_branch, program))?;
            }
        }
        Ok(())
    }

    fn commands(&mut self, commands: &'t [Command<'t>], in_branch: bool, program: &mut Vec<Statement>) -> Expanded<()> {
        for command in commands {
            self.attempt(|this| this.command(command, in_branch, program))?;
        }
        Ok(())
    }

    fn branch(
        &mut self,
        test: &'t Expression<'t>,
        branches: [&'t [Command<'t>]; 2],
        span: Span,
        in_branch: bool,
        program: &mut Vec<Statement>,
    ) -> Expanded<()> {
        let condition = self.condition(test)?;
        if !condition.is_discrete() {
            return Err(self.error(test.span, "`if` cannot read clocks: write two edges with a `when` each"));
        }
        let is_constant = matches!(condition, Condition::Constant(_));
        let mut programs = [Vec::new(), Vec::new()];
        for ((commands, statements), taken_if) in branches.into_iter().zip(&mut programs).zip([true, false]) {
            match constant_truth(&condition) == Some(!taken_if) {
                true => self.skip(|this| this.commands(commands, true, &mut Vec::new()))?,
                false => self.commands(commands, in_branch || !is_constant, statements)?,
            }
        }
        let [then, otherwise] = programs;
        match is_constant {
            true => program.extend(then.into_iter().chain(otherwise)),
            false => program.push(Statement { action: Action::If { condition, then, otherwise }, span }),
        }
        Ok(())
    }
}
