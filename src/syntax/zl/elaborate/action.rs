//! One action after `do`.

use super::lookup::Named;
use super::scope::{Entry, Sort};
use super::value::is_future_clock;
use super::{Context, Elaborator, Expanded, Stop};
use crate::model::{self, ClockKind, Diagnostic, Place, Presence, Span, Statement, Term, TimerAction, Variable};
use crate::syntax::characters::quote;
use crate::syntax::expand::Cases;
use crate::syntax::zl::tree::{Action, ClockForm, Expression, Form, Verb};

impl<'t> Elaborator<'t> {
    /// The statement for each value of the indices that only a run can tell.
    pub(super) fn action(&mut self, action: &'t Action<'t>) -> Expanded<Cases<Vec<Statement>>> {
        let span = action.span;
        let cases = self.cases(&mut |this| Ok(vec![Statement { action: this.plain_action(action)?, span }]))?;
        if cases.options.len() > 1 && !matches!(action.verb, Verb::Reset | Verb::Assign) {
            let message = "a variable cannot choose this timer or future clock: write one edge for each with `for`";
            return Err(self.error(span, message));
        }
        Ok(cases)
    }

    fn plain_action(&mut self, action: &'t Action<'t>) -> Expanded<model::Action> {
        self.spend(2, action.span)?;
        let (target, name) = (&action.target, self.source(action.target.span));
        if matches!(target.last.name.text, "since" | "until") && !target.last.arguments.is_empty() {
            return Err(self.error(
                target.span,
                format!("only its event changes {}: declare a `clock` to reset it yourself", quote(name)),
            ));
        }
        let entry = match self.named_value(target)? {
            Named::Declared(entry) if matches!(entry.sort, Sort::Definition(_)) => {
                let message = format!("{} is a definition and cannot be assigned: assign what it reads", quote(name));
                return Err(self.error(target.span, message));
            }
            Named::Declared(entry) if entry.sort != Sort::Constant => entry,
            _ => {
                let message =
                    format!("{} is a constant and cannot change: declare a variable with `int … in 0..9`", quote(name));
                return Err(self.error(target.span, message));
            }
        };
        let place = self.cell(&entry, &target.last)?;
        self.may_change(&entry, &place, target.span)?;
        Ok(match (action.verb, &action.value, !matches!(entry.sort, Sort::Clock(_)), is_future_clock(&entry)) {
            (Verb::Assign, Some(value), ..) if entry.sort == Sort::Boolean => {
                model::Action::Assign(Variable::Global(place), self.bit(value)?)
            }
            (Verb::Assign, Some(value), true, _) => self.assignment(place, value)?,
            (Verb::Assign, Some(value), false, _) => self.clock_assignment(place, &entry, action, value)?,
            (Verb::Reset, _, false, false) | (Verb::Release, _, _, true) => model::Action::Change(place),
            (Verb::Timeout, _, _, true) => model::Action::Timer(place, TimerAction::Timeout),
            (Verb::Stop, _, _, true) => model::Action::Timer(place, TimerAction::Stop),
            (Verb::Start, Some(length), _, true) => {
                let term = self.warning_of_truncations(|this| this.term_by_cases(length))?;
                if term.as_constant().is_some_and(|length| length < 0) && !self.skipping {
                    self.warn(
                        length.span,
                        "a timer is started with the time that it has left: a negative one blocks the edge",
                    );
                }
                model::Action::Timer(place, TimerAction::Start(term))
            }
            _ => return Err(self.wrong_verb(action, &entry)),
        })
    }

    fn may_change(&mut self, entry: &Entry, place: &Place, span: Span) -> Expanded<()> {
        let presence = match entry.sort {
            Sort::Integer | Sort::Boolean => self.model.ints[place.first].presence,
            _ => self.model.clocks[place.first].presence,
        };
        if self.front.context == Context::Automaton && presence != Presence::Observer {
            let message = format!(
                "an automaton only watches, and may not change the model's {}: declare one of its own",
                self.quoted(span)
            );
            return Err(self.error(span, message));
        }
        Ok(())
    }

    fn assignment(&mut self, place: Place, value: &'t Expression<'t>) -> Expanded<model::Action> {
        let term = self.term(value)?;
        let int = &self.model.ints[place.first];
        if let Some(constant) =
            term.as_constant().filter(|constant| !(int.min..=int.max).contains(constant) && !self.skipping)
        {
            let (min, max, instance) = (int.min, int.max, self.instance_note());
            self.warn(
                value.span,
                format!("{constant} is outside {min}..{max}{instance}, an error if a run gets here: widen the range"),
            );
        }
        Ok(model::Action::Assign(Variable::Global(place), term))
    }

    /// `x := 3`, `x := y` and `x := y + 3`.
    fn clock_assignment(
        &mut self,
        clock: Place,
        entry: &Entry,
        action: &Action,
        value: &'t Expression<'t>,
    ) -> Expanded<model::Action> {
        let kind = self.model.clocks[clock.first].kind;
        let time = self.warning_of_truncations(|this| this.time(value))?;
        let Some((source, offset)) = time.into_source_and_offset(value.span) else {
            return Err(self.wrong_clock_value(entry, action, value));
        };
        let same_kind = source.as_ref().is_none_or(|source| self.model.clocks[source.first].kind == kind);
        let fits = match kind {
            ClockKind::History => self.skipping || offset.as_constant().is_none_or(|offset| offset >= 0),
            ClockKind::Future => source.is_some() && offset == Term::Constant(0),
        };
        if !same_kind || !fits {
            return Err(self.wrong_clock_value(entry, action, value));
        }
        let is_reset = source.is_none() && offset == Term::Constant(0);
        Ok(if is_reset { model::Action::Change(clock) } else { model::Action::SetClock { clock, source, offset } })
    }

    fn wrong_clock_value(&mut self, entry: &Entry, action: &Action, value: &Expression) -> Stop {
        let name = self.source(action.target.span);
        let magnitude = if let Form::Negate(inner) = &value.form { inner } else { value };
        let length = match self.source(magnitude.span) {
            negative if negative.starts_with('-') => format!("-({negative})"),
            positive => positive.to_owned(),
        };
        let mended = match entry.sort {
            Sort::Clock(ClockForm::Timer) if matches!(magnitude.form, Form::Infinity) => format!("stop {name}"),
            // An assignment would overwrite a running timer, whereas `start` alone blocks on one.
            Sort::Clock(ClockForm::Timer) => format!("stop {name}, start {name} = {length}"),
            _ if is_future_clock(entry) => {
                let instead = quote(&format!("do release {name} when until({name}) == 3"));
                return self.error(action.span, format!("a future clock is released and then tested, as in {instead}"));
            }
            _ => {
                let message = "a clock can be set to a number, or to another clock plus a number, and the \
                               number must not be negative: `x := 3`, `x := y + 1`";
                return self.error(value.span, message);
            }
        };
        self.correct(action.span, &mended, format!("a timer is not assigned: write {}", quote(&mended)))
    }

    fn wrong_verb(&mut self, action: &Action, entry: &Entry) -> Stop {
        let name = self.source(action.target.span);
        let is = format!("{} is {}", quote(name), entry.sort.noun());
        let (mended, why) = match (action.verb, entry.sort) {
            (Verb::Reset, Sort::Integer) => (format!("{name} := 0"), "which is assigned"),
            (Verb::Reset, Sort::Boolean) => (format!("{name} := false"), "which is assigned"),
            (Verb::Reset, Sort::Clock(ClockForm::Timer)) => {
                let (stop, restart) =
                    (quote(&format!("stop {name}")), quote(&format!("stop {name}, start {name} = 3")));
                return self
                    .error(action.span, format!("{is}: write {stop} to switch it off, or {restart} to restart it"));
            }
            (Verb::Reset, _) => (format!("release {name}"), "which is released to a new prediction"),
            (Verb::Release, Sort::Clock(_)) => (format!("reset {name}"), "which is reset to 0"),
            _ => {
                return self
                    .error(action.span, format!("{is}, and this action needs a timer: declare it with `timer`"));
            }
        };
        let error = Diagnostic::error(action.span, format!("{is}, {why}: write {}", quote(&mended)));
        // In the middle of `reset x, f, y` the new verb would carry over to `y`.
        let ends_list = !self.front.text[action.span.end as usize..].trim_start().starts_with(',');
        self.report(if ends_list { error.with_mend(action.span, mended) } else { error })
    }
}
