//! What an edge on a broadcast or an urgent channel may not do, and what it seldom means to.

use hashbrown::HashSet;

use super::scope::Sort;
use super::{Context, Elaborator};
use crate::model::{Action, Condition, Place, Role, Span, Statement, TimerAction};
use crate::syntax::zl::tree::{Clause, Edge, Port};

impl Elaborator<'_> {
    /// `guard` and `program` are those of the edge.
    pub(super) fn fit_to_channel(&mut self, port: &Port, edge: &Edge, guard: &Condition, program: &[Statement]) {
        let name = port.event.name.text;
        let Some(Sort::Channel(form)) = self.front.events.get(name).map(|entry| entry.sort) else { return };
        if self.front.context == Context::Automaton {
            return;
        }
        if form.urgent {
            let mut first_test = None;
            guard.for_each_clock_test(&mut |test| first_test = first_test.or(Some(test.span)));
            if let Some(test) = first_test {
                // The test may stand in a definition, which other edges use rightly.
                let span = if edge.span.to(test) == edge.span { test } else { port.span };
                let message = format!(
                    "a guard on the urgent channel `{name}` cannot read clocks: wait on an edge before this one, or \
                     drop `urgent` and force the step with an invariant"
                );
                self.error(span, message);
                return;
            }
        }
        let message = match (form.broadcast && port.role == Role::Receive, form.urgent) {
            (true, _) => format!(
                "only a leading `when` leaves a receiver out of the broadcast on `{name}`; where this fails, it blocks \
                 the sender too"
            ),
            (_, true) => format!(
                "the urgent channel `{name}` stops time once the leading `when`s hold; where this fails, time stands \
                 still"
            ),
            _ => return,
        };
        // The other guards test an index, and block nothing.
        let guard_span = |clause: &Clause| if let Clause::When(guard) = clause { Some(guard.span) } else { None };
        let written: HashSet<_> = edge.clauses.iter().filter_map(guard_span).collect();
        if let Some(span) = first_blocking(program, &written, &mut HashSet::new(), &mut HashSet::new()) {
            self.warn(span, format!("{message}: test what it needs before the first `do`"));
        }
    }
}

/// The first statement that may block the step. `stopped` and `released` hold the clocks that the program has
/// left so: a timer that was just stopped can be started, and a test of a released clock only narrows it.
fn first_blocking<'p>(
    program: &'p [Statement],
    written: &HashSet<Span>,
    stopped: &mut HashSet<&'p Place>,
    released: &mut HashSet<&'p Place>,
) -> Option<Span> {
    program.iter().find_map(|Statement { action, span }| {
        let blocks = match action {
            Action::Guard(condition) => {
                let mut narrows = false;
                condition.for_each_clock(&mut |clock| narrows |= released.contains(clock));
                written.contains(span) && !narrows && *condition != Condition::TRUE
            }
            Action::Timer(_, TimerAction::Timeout) => true,
            Action::Timer(timer, TimerAction::Start(_)) => !stopped.remove(timer),
            Action::Timer(timer, TimerAction::Stop) => {
                stopped.insert(timer);
                false
            }
            Action::Change(clock) => {
                released.insert(clock);
                false
            }
            Action::If { then, otherwise, .. } => {
                let in_branch = |branch: &'p Vec<_>| first_blocking(branch, written, &mut stopped.clone(), released);
                return [then, otherwise].into_iter().find_map(in_branch);
            }
            _ => false,
        };
        blocks.then_some(*span)
    })
}
