//! Checks, and what their automata may not contain.

use super::{CHECKS, Context, Elaborator, Expanded, Stop};
use crate::model::{self, Condition, EventId, Liveness, Quantifier, Span, Urgency};
use crate::small_module::sort;
use crate::syntax::characters::quote;
use crate::syntax::zl::symbols::AUTOMATON;
use crate::syntax::zl::tree::{Body, Check, Clause, Declared, Expression, Item, Port, Subject};

impl<'t> Elaborator<'t> {
    pub(super) fn checks(&mut self, items: &'t [Item<'t>]) -> Expanded<()> {
        self.unroll(items, &mut |this, item| if let Item::Check(check) = item { this.check(check) } else { Ok(()) })
    }

    /// A model without checks asks whether it accepts a word, if it has accepting locations.
    pub(super) fn default_check(&mut self) {
        let mut locations = self.model.processes.iter().flat_map(|process| &process.locations);
        if let (Some(first), true) = (locations.find(|location| location.accepting), self.model.checks.is_empty()) {
            let (subject, span) = (model::Subject::States(self.model.accepting()), first.span);
            self.model.checks.push(model::Check {
                name: "reach accepting".into(),
                number: None,
                quantifier: Quantifier::Reach,
                subject,
                span,
            });
        }
    }

    fn check(&mut self, check: &'t Check<'t>) -> Expanded<()> {
        self.within(CHECKS, self.model.checks.len() + 1, check.span)?;
        self.spend(check.name.len() / 16 + 10 * self.front.bound.len(), check.span)?;
        let name = check.name.clone() + &self.instance_note().replacen("with ", "", 1);
        if !self.front.check_names.insert(name.clone()) {
            self.error(
                check.name_span,
                format!("another check is called {}: give this one a name of its own", quote(&name)),
            );
        }
        let subject = match &check.subject {
            Subject::States(condition) if self.is_built_in(condition, "zeno") => {
                if check.quantifier == Quantifier::Always {
                    return Err(self.error(condition.span, super::unknown::LONE_ZENO));
                }
                model::Subject::Zeno
            }
            Subject::States(condition) => {
                model::Subject::States(self.in_context(Context::StateCheck, |this| this.condition(condition))?)
            }
            Subject::Events(ports, condition) => self.in_context(Context::EventCheck, |this| {
                Ok(model::Subject::Events(this.watched_events(ports)?, this.optional_condition(condition.as_ref())?))
            })?,
            Subject::Response { trigger: Some(trigger), response, deadline }
                if self.is_event(trigger) && self.is_event(response) =>
            {
                return Err(self.response_of_events(trigger.span, response.span, deadline.as_ref()));
            }
            Subject::Response { trigger, response, deadline } => {
                let trigger = trigger.as_ref().map(|trigger| self.run_condition(trigger)).transpose();
                let (trigger, response) = (trigger?, self.run_condition(response)?);
                let deadline = deadline.as_ref().map(|deadline| self.deadline(deadline)).transpose()?;
                model::Subject::Runs(Liveness::Response { trigger, response, deadline })
            }
            Subject::Recurrence(condition) => {
                model::Subject::Runs(Liveness::Recurrence(self.run_condition(condition)?))
            }
            Subject::Persistence(condition) => {
                model::Subject::Runs(Liveness::Persistence(self.run_condition(condition)?))
            }
            Subject::Bound(measure) => model::Subject::Bound(self.measure(measure)?),
            Subject::Automaton(body, span) => {
                let errors = self.errors;
                self.restrict_automaton(&body.items, check.quantifier, *span)?;
                if self.errors > errors {
                    return Err(Stop::Failed);
                }
                model::Subject::Automaton(self.in_context(Context::Automaton, |this| this.automaton(body, *span))?)
            }
        };
        self.model.checks.push(model::Check {
            name,
            number: None,
            quantifier: check.quantifier,
            subject,
            span: check.span,
        });
        Ok(())
    }

    /// Whether the expression is this word alone, and the model gives the word no meaning of its own.
    pub(super) fn is_built_in(&self, expression: &Expression, word: &str) -> bool {
        let name = expression.as_name().filter(|name| name.text == word);
        name.is_some_and(|name| self.find_value(name).is_none() && !self.front.labels.contains_key(word))
    }

    pub(super) fn watched_events(&mut self, ports: &'t [Port<'t>]) -> Expanded<Vec<EventId>> {
        let mut events = Vec::new();
        for port in ports {
            self.spend(1, port.span)?;
            events.extend(self.attempt(|this| this.watched_event(port))?);
        }
        sort(&mut events);
        events.dedup();
        Ok(events)
    }

    pub(super) fn optional_condition(&mut self, condition: Option<&'t Expression<'t>>) -> Expanded<Condition> {
        condition.map_or(Ok(Condition::TRUE), |condition| self.condition(condition))
    }

    fn run_condition(&mut self, condition: &'t Expression<'t>) -> Expanded<Condition> {
        self.in_context(Context::RunCheck, |this| this.condition(condition))
    }

    fn response_of_events(&mut self, trigger: Span, response: Span, deadline: Option<&Expression>) -> Stop {
        let bound = deadline.map_or("< inf".into(), |deadline| format!("<= {}", self.source(deadline.span)));
        let ours = format!("always on {}: until({}) {bound}", self.source(trigger), self.source(response));
        let message = format!("`leads to` joins conditions, and these are events: write {}", quote(&ours));
        self.correct(trigger.to(deadline.map_or(response, |deadline| deadline.span)), ours, message)
    }

    fn deadline(&mut self, deadline: &'t Expression<'t>) -> Expanded<i64> {
        let time = self.warning_of_truncations(|this| this.constant(deadline))?;
        if time < 0 {
            let message = format!("this deadline is {time}{}: give a time of 0 or more", self.instance_note());
            return Err(self.error(deadline.span, message));
        }
        Ok(time)
    }

    fn automaton(&mut self, body: &'t Body<'t>, span: Span) -> Expanded<model::Process> {
        let definitions = self.front.definitions.len();
        let declared = self.declare_process(AUTOMATON, AUTOMATON.into(), body, span)?;
        let mut automaton = self.define_process(self.front.scopes.len() - 1, declared, body)?;
        self.read_unused_definitions(definitions)?;
        self.front.definitions.truncate(definitions);
        automaton.watches = self.front.scopes.pop().map(|scope| scope.watched.into_iter().collect());
        if self.errors == 0 && !automaton.locations.iter().any(|location| location.accepting) {
            self.warn(span, "this automaton has no accepting location: mark one with `accepting location`");
        }
        Ok(automaton)
    }

    fn restrict_automaton(&mut self, items: &'t [Item<'t>], quantifier: Quantifier, keyword: Span) -> Expanded<()> {
        self.spend(items.len(), keyword)?;
        for item in items {
            let (span, message) = match (
                item,
                why_not_complementable(item).filter(|_| quantifier == Quantifier::Always),
            ) {
                (Item::For(_, items), _) => {
                    self.restrict_automaton(items, quantifier, keyword)?;
                    continue;
                }
                (Item::Initially(condition) | Item::Finally(condition), _) => {
                    (condition.span, "an automaton has no `initially` or `finally`: test this on an edge".to_owned())
                }
                (_, Some((span, why))) => (
                    span,
                    format!(
                        "`always automaton` must be made deterministic and complemented; {why}, or describe the bad \
                         words with `never automaton`"
                    ),
                ),
                _ => continue,
            };
            self.attempt::<()>(|this| Err(this.error(span, message)))?;
        }
        Ok(())
    }
}

/// Only an event-clock automaton can be complemented, since the word alone sets its clocks.
fn why_not_complementable(item: &Item) -> Option<(Span, &'static str)> {
    const CLOCK: &str =
        "with a clock of its own, two runs on one word may disagree on its value: use `since` and `until`";
    const INTEGER: &str = "with a variable of its own, two runs on one word may disagree on its value: use locations";
    const INVARIANT: &str =
        "with an invariant, it could reject between two events: put the bound in a `when` with `since` or `until`";
    const URGENCY: &str = "with urgency, it would stop the model's time: write `when since(a) == 0` on the next edge";
    const SILENT: &str =
        "with a silent edge, it could move at times that the word does not show: add `on` and an event";
    const ACTION: &str =
        "with `do`, two runs on one word may end in different values: use `since` and `until`, which need no reset";
    match item {
        Item::Declaration(declaration) => match declaration.declared {
            Declared::Clock(_) => Some((declaration.declarator.name.span, CLOCK)),
            Declared::Integer(..) | Declared::Boolean(_) => Some((declaration.declarator.name.span, INTEGER)),
            _ => None,
        },
        Item::Locations(locations) => match &locations.invariant {
            Some(invariant) => Some((invariant.span, INVARIANT)),
            None => (locations.urgency != Urgency::None).then_some((locations.head, URGENCY)),
        },
        Item::Edge(edge) if edge.ports.is_empty() => Some((edge.span, SILENT)),
        Item::Edge(edge) => edge.clauses.iter().find_map(|clause| match clause {
            Clause::Do(command) => Some((command.span(), ACTION)),
            Clause::When(_) => None,
        }),
        _ => None,
    }
}
