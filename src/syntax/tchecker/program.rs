//! Programs that alternate guards and changes, in the prototype's notation and in LiveRGTA's.

use super::Result;
use super::expression::Parser;
use super::problems::error;
use super::scope::Storage;
use crate::model::{Action, ClockKind, ClockTest, Condition, Diagnostic, Span, Statement, Term, Time, Variable};

/// What stands between `{{` and `}}`.
pub struct PrototypeProgram {
    /// They read the state before the step, wherever they stand.
    pub integer_tests: Condition,
    pub statements: Vec<Statement>,
    /// The first test that is not constant.
    pub first_test: Option<Span>,
}

impl Parser<'_> {
    /// `provided: g; do: x, t=-3, n=n+1; provided: g; …`
    pub fn prototype_program(&mut self) -> Result<PrototypeProgram> {
        let mut program = PrototypeProgram { integer_tests: Condition::TRUE, statements: Vec::new(), first_test: None };
        let mut integer_tests = Vec::new();
        while !self.tokens.at_end() {
            let is_guard = self.tokens.eat("provided");
            if !is_guard && !self.tokens.eat("do") {
                return Err(self.tokens.unexpected("`provided:` or `do:`"));
            }
            self.tokens.expect(":")?;
            if is_guard {
                self.prototype_guard(&mut program, &mut integer_tests)?;
            } else {
                self.prototype_changes(&mut program)?;
            }
            self.end_of_section()?;
        }
        program.integer_tests = Condition::all(integer_tests);
        Ok(program)
    }

    fn prototype_guard(&mut self, program: &mut PrototypeProgram, integer_tests: &mut Vec<Condition>) -> Result<()> {
        let start = self.tokens.current.span();
        let parts = match self.guard()? {
            Condition::All(parts) => parts,
            only => vec![only],
        };
        let span = self.tokens.since(start);
        if parts.iter().any(|part| !matches!(part, Condition::Constant(_))) {
            program.first_test.get_or_insert(span);
        }
        let (discrete, timed): (Vec<_>, Vec<_>) = parts.into_iter().partition(Condition::is_discrete);
        integer_tests.extend(discrete);
        if !timed.is_empty() {
            program.statements.push(Statement { action: Action::Guard(Condition::all(timed)), span });
        }
        Ok(())
    }

    fn prototype_changes(&mut self, program: &mut PrototypeProgram) -> Result<()> {
        // The values of timers are required once the whole list has run.
        let mut requirements = Vec::new();
        while !self.at_end_of_section() {
            let target = self.reference()?;
            let (place, start) = (target.place.clone(), target.span);
            let has_value = self.tokens.eat("=");
            let mut required = None;
            let action = match target.storage {
                Storage::Clock { kind: ClockKind::Future, timer } => {
                    required = match has_value {
                        true => Some(self.timer_value()?),
                        false => timer.then(|| Time::Infinity.negated()),
                    };
                    Action::Change(target.place)
                }
                _ if has_value => self.assignment(target)?,
                Storage::Clock { .. } => Action::Change(target.place),
                Storage::Integer | Storage::Local => Action::Assign(Variable::Global(target.place), Term::Constant(0)),
            };
            let span = self.tokens.since(start);
            program.statements.push(Statement { action, span });
            if let Some(value) = required {
                requirements
                    .push(Statement { action: Action::Guard(ClockTest::equals(place, value, span).into()), span });
            }
            if !self.tokens.eat(",") {
                break;
            }
        }
        program.statements.append(&mut requirements);
        Ok(())
    }

    fn timer_value(&mut self) -> Result<Time> {
        let value = self.time_term()?;
        let span = value.span;
        match value.time()? {
            Time::Integer(Term::Constant(length @ 1..)) => {
                let message = format!("a timer is never positive, so this edge is never taken; write `-{length}`");
                self.warnings.push(Diagnostic::warning(span, message).with_mend(span, format!("-{length}")));
                Ok(Time::constant(length))
            }
            time @ (Time::Integer(_) | Time::Infinity) => Ok(time),
            time if time == Time::Infinity.negated() => Ok(time),
            _ => error(span, "a timer is set to an integer, as in `t=-3`, or to `-INF`"),
        }
    }

    /// `g; [x], y = z; g; …`
    pub fn gta_program(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !self.tokens.at_end() {
            let start = self.tokens.current.span();
            if self.tokens.at("[") {
                let before = Span { end: start.start, ..start };
                let message = "guards and changes alternate, and a guard is due here; write `;` for an empty one";
                return Err(Box::new(Diagnostic::error(start, message).with_mend(before, "; ")));
            }
            let guard = self.guard()?;
            if guard != Condition::TRUE {
                statements.push(Statement { action: Action::Guard(guard), span: self.tokens.since(start) });
            }
            self.end_of_section()?;
            while !self.at_end_of_section() {
                statements.push(self.gta_change()?);
                if !self.tokens.eat(",") {
                    break;
                }
            }
            self.end_of_section()?;
        }
        Ok(statements)
    }

    fn gta_change(&mut self) -> Result<Statement> {
        let start = self.tokens.current.span();
        let in_brackets = self.tokens.eat("[");
        let target = self.reference()?;
        if !matches!(target.storage, Storage::Clock { .. }) {
            return error(target.span, "`gta_program` changes only clocks; assign integers after `do:`");
        }
        let action = if in_brackets {
            self.tokens.expect("]")?;
            Action::Change(target.place)
        } else if self.tokens.eat("=") {
            self.assignment(target)?
        } else if self.tokens.at(":=") {
            return Err(self.tokens.unexpected("`=`"));
        } else {
            let message = "guards and changes alternate, and a change like `[x]` or `x = y` is due here; \
                write `;` for none";
            return error(target.span, message);
        };
        Ok(Statement { action, span: self.tokens.since(start) })
    }

    fn at_end_of_section(&self) -> bool {
        self.tokens.at_end() || self.tokens.at(";")
    }

    fn end_of_section(&mut self) -> Result<()> {
        if self.tokens.at_end() { Ok(()) } else { self.tokens.expect(";") }
    }
}
