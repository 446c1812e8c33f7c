//! Warnings about what is legal, but seldom meant.

use std::collections::{BTreeMap, BTreeSet};

use super::scope::Sort;
use super::{Context, Elaborator};
use crate::model::{
    Action, ClockId, ClockKind, ClockTest, Comparison, Condition, Diagnostic, Place, Port, Process, Purpose, Role,
    Span, Start, Statement, Subject, Time, TimerAction, for_each_statement,
};
use crate::syntax::characters::quote;
use crate::syntax::expand::opposite;
use crate::syntax::zl::tree::{Expression, Form};

/// The places in the text whose every copy is flagged: a template may use a part in some instances only.
fn flagged_in_every_copy(copies: impl IntoIterator<Item = (Span, bool)>) -> Vec<Span> {
    let mut flagged = BTreeMap::new();
    for (span, flag) in copies {
        *flagged.entry(span).or_insert(true) &= flag;
    }
    flagged.into_iter().filter(|&(_, flag)| flag).map(|(span, _)| span).collect()
}

/// A clock that the condition forbids to be 0, and the test that does so.
fn lower_bound(condition: &Condition) -> Option<(ClockId, Span)> {
    let test = match condition {
        Condition::All(parts) => return parts.iter().find_map(lower_bound),
        Condition::Clocks(test) => test,
        _ => return None,
    };
    let (clock, comparison, bound) = match (&test.left, &test.right) {
        (Time::Clock(clock), Time::Integer(bound)) => (clock, test.comparison, bound.as_constant()?),
        (Time::Integer(bound), Time::Clock(clock)) => (clock, test.comparison.mirrored(), bound.as_constant()?),
        _ => return None,
    };
    (bound > 0 && !comparison.holds(0, bound)).then_some((clock.as_fixed()?, test.span))
}

impl Elaborator<'_> {
    /// The model's processes and the automata of its checks.
    fn all_processes(&self) -> impl Iterator<Item = &Process> {
        let automata = self.model.checks.iter().filter_map(|check| match &check.subject {
            Subject::Automaton(automaton) => Some(automaton),
            _ => None,
        });
        self.model.processes.iter().chain(automata)
    }

    pub(super) fn warn_of_unused_events(&mut self) {
        let users = self.users();
        let carried: BTreeSet<_> = users.keys().map(|port| port.event).collect();
        let events = self.model.events.iter().enumerate();
        for span in flagged_in_every_copy(events.map(|(id, event)| (event.span, !carried.contains(&id)))) {
            let name = self.source(span);
            let is_channel = self.front.events.get(name).is_some_and(|entry| entry.sort != Sort::Event);
            let mark = if is_channel { "!" } else { "" };
            self.warn(
                span,
                format!("no process has an edge on `{name}`, so it never happens: add `on {name}{mark}` to an edge"),
            );
        }
        let needs_partner = |port: Port| match port.role {
            Role::Plain => false,
            Role::Send => !self.broadcasts.contains(&port.event),
            Role::Receive => true,
        };
        let unanswered = self.port_uses.iter().filter(|each| needs_partner(each.port)).map(|each| {
            let partners = users.get(&opposite(each.port));
            (each.span, partners.is_none_or(|partners| partners.iter().all(|&partner| partner == each.process)))
        });
        for span in flagged_in_every_copy(unanswered) {
            let written = self.source(span);
            let (channel, mark) = written.split_at(written.trim_end_matches(['!', '¬', '?']).len());
            let partner = quote(&format!("{channel}{}", if mark == "?" { '!' } else { '?' }));
            let message = format!(
                "no other process has an edge on {partner}, so this edge never fires: add one, or declare an \
                 `event` and drop the mark"
            );
            self.warn(span, message);
        }
    }

    pub(super) fn warn_of_unreachable_locations(&mut self) {
        let locations =
            self.all_processes().flat_map(|process| process.locations.iter().zip(process.reached_from_start()));
        for span in flagged_in_every_copy(locations.map(|(location, reached)| (location.span, !reached))) {
            self.warn(
                span,
                format!("no path of edges leads to {}: add an edge to it, or remove it", self.quoted(span)),
            );
        }
    }

    pub(super) fn warn_of_unstarted_timers(&mut self) {
        let mut set: Vec<bool> = self.model.clocks.iter().map(|clock| clock.start == Start::Anywhere).collect();
        for edge in self.all_processes().flat_map(|process| &process.edges) {
            for_each_statement(&edge.program, false, &mut |statement, _| {
                if let Action::Timer(clock, TimerAction::Start(_))
                | Action::Change(clock)
                | Action::SetClock { clock, .. } = &statement.action
                {
                    set[clock.candidates()].fill(true);
                }
            });
        }
        let timers = self.model.clocks.iter().zip(set).filter(|(clock, _)| clock.purpose == Purpose::Timer);
        for span in flagged_in_every_copy(timers.map(|(clock, set)| (clock.span, !set))) {
            let name = self.source(span);
            self.warn(span, format!("the timer `{name}` is never started: add `do start {name} = 3` to an edge"));
        }
    }

    /// `invariant x >= 2` does not make a process wait: it shuts out whatever arrives with `x` at 0.
    pub(super) fn warn_of_lower_bounds_in_invariants(&mut self) {
        let mut spans = Vec::new();
        for process in self.all_processes() {
            let bounds: Vec<_> = process.locations.iter().map(|location| lower_bound(&location.invariant)).collect();
            for (location, bound) in process.locations.iter().zip(&bounds) {
                let starts_at_zero = |&(clock, _): &(ClockId, Span)| self.model.clocks[clock].start == Start::Zero;
                spans.extend(bound.filter(|bound| location.initial && starts_at_zero(bound)).map(|(_, span)| span));
            }
            for edge in &process.edges {
                let Some((clock, span)) = bounds[edge.target] else { continue };
                let resets = |statement: &Statement| statement.action == Action::Change(Place::fixed(clock));
                spans.extend(edge.program.iter().any(resets).then_some(span));
            }
        }
        for span in spans {
            let message = "an invariant must hold on entering too, when this clock is 0: to make the process wait, \
                           put the lower bound in the guard of the edges that leave, and keep only an upper bound here";
            self.warn(span, message);
        }
    }

    pub(super) fn warn_if_initially_sets(&mut self, int: &Place, span: Span) {
        if self.front.context == Context::Initially && !self.skipping {
            let (name, int) = (self.quoted(span), &self.model.ints[int.first]);
            let (sort, value, example) = match int.boolean {
                true => ("a `bool`", (int.initial == 1).to_string(), "bool b = true"),
                false => ("integers", int.initial.to_string(), "int n in 0..3 = 1"),
            };
            let message = format!(
                "`initially` does not set {sort}, and {name} starts at {value}: give its value in its \
                 declaration, as in `{example}`"
            );
            self.warn(span, message);
        }
    }

    /// `f >= 3` on a future clock, which is never positive, and `until(a) >= -3`.
    pub(super) fn warn_of_wrong_sign(&mut self, test: &ClockTest, left: &Expression, right: &Expression) {
        let (time, comparison, bound, written, bound_written) = match (&test.left, &test.right) {
            (bound @ (Time::Integer(_) | Time::Infinity), time) => {
                (time, test.comparison.mirrored(), bound, right, left)
            }
            (time, bound) => (time, test.comparison, bound, left, right),
        };
        let bound = match bound {
            Time::Integer(term) => term.as_constant(),
            Time::Infinity => Some(i64::MAX),
            _ => None,
        };
        let (Some(bound), Form::Path(_), false) = (bound, &written.form, self.skipping) else { return };
        let (name, bound_text) = (self.source(written.span), self.source(bound_written.span));
        let is_future = matches!(time, Time::Clock(place) if self.model.clocks[place.first].kind == ClockKind::Future);
        if is_future && (bound > 0 || (bound == 0 && comparison == Comparison::Greater)) {
            let truth = if comparison.holds(-1, bound.max(1)) { "always" } else { "never" };
            let sign = match comparison {
                Comparison::Greater if bound == 0 => ">",
                Comparison::Less | Comparison::Greater => "<",
                Comparison::AtMost | Comparison::AtLeast => "<=",
                Comparison::Equal => "==",
                Comparison::Unequal => "!=",
            };
            let mended = format!("until({name}) {sign} {bound_text}");
            let message = format!(
                "{} is at most 0, so this is {truth} true; for the time that it has left, write {}",
                quote(name),
                quote(&mended)
            );
            self.report(Diagnostic::warning(test.span, message).with_mend(test.span, mended));
        } else if !is_future && bound < 0 && matches!(bound_written.form, Form::Negate(_)) {
            let truth = if comparison.holds(0, bound) { "always" } else { "never" };
            self.warn(
                test.span,
                format!("{} is never negative, so this is {truth} true: compare it with a positive time", quote(name)),
            );
        }
    }
}
