//! Observers for endless runs and paths.
//!
//! Time grows on a run exactly when the observer can *tick* for ever, with enough time between ticks. The tick is a
//! silent loop, so waiting for ever is a cycle like any other.

use super::Problem;
use super::acceptance::{Acceptance, CycleKind, Tick};
use super::obligation::{Obligation, Trigger};
use super::observer::{Builder, compare};
use crate::model::{ClockId, ClockKind, Comparison, Condition, Diagnostic, LocationId, Model, Span, Stuck};

impl Problem {
    /// Looks for a run that breaks the obligation.
    pub(super) fn observe_run(&mut self, obligation: Obligation, span: Span) -> Result<(), Diagnostic> {
        refuse_copies_of_predictions(&self.model)?;
        let mut observer = Builder::new(span);
        let clock = self.add_clock("since(tick)", ClockKind::History, span);
        let accepting = match obligation.deadline {
            None => observer.pending(obligation.trigger, obligation.unmet, &[clock]),
            Some(deadline) => {
                let waited = self.add_clock("since(trigger)", ClockKind::History, span);
                let is_late = compare(waited, Comparison::Greater, deadline, span);
                // This also binds the steps at the very moment of the deadline.
                let invariant = Condition::any([is_late.clone(), obligation.unmet]);
                let (pending, late) =
                    (observer.pending(obligation.trigger, invariant, &[waited]), observer.location("late"));
                observer.silent(pending, late, is_late, &[clock]);
                late
            }
        };
        let tick = observer.tick(accepting, obligation.recurring, clock);
        self.accept_cycles(observer, accepting, CycleKind::Divergent, Some(tick));
        Ok(())
    }

    /// Looks for a path that leaves the obligation open, and takes infinitely many steps in bounded time.
    pub(super) fn observe_zeno(&mut self, obligation: Obligation, span: Span) {
        let mut observer = Builder::new(span);
        let (pending, invariant) = self.pending_in_time(&mut observer, &obligation, span);
        // The steps of such a path all lie within one unit of time, from some step on.
        let clock = self.add_clock("since(last unit began)", ClockKind::History, span);
        let last_unit = observer.location("last unit of time");
        observer.set_invariant(last_unit, Condition::all([invariant, compare(clock, Comparison::Less, 1, span)]));
        observer.silent(pending, last_unit, Condition::TRUE, &[clock]);
        let tick = (obligation.recurring != Condition::TRUE).then(|| Tick {
            edge: observer.silent(last_unit, last_unit, obligation.recurring, &[]),
            clock,
            is_fixed: false,
        });
        self.accept_cycles(observer, last_unit, CycleKind::Zeno, tick);
    }

    /// Looks for a timelock in which the obligation is open.
    pub(super) fn observe_timelock(&mut self, obligation: Obligation, span: Span) {
        let mut observer = Builder::new(span);
        let (pending, _) = self.pending_in_time(&mut observer, &obligation, span);
        // Whether the model is stuck is asked with the observer in a location that forbids nothing.
        observer.location("aside");
        let id = self.add_observer(observer, pending);
        self.ignore_final_guard();
        let stuck = Condition::Stuck(Stuck::Timelock, span);
        self.target = Condition::all([Condition::At(id, pending), obligation.recurring, stuck]);
    }

    /// Looks for a run with infinitely many steps on which each condition recurs.
    pub(super) fn observe_recurring(&mut self, recurring: Vec<Condition>, zeno: bool) -> Result<(), Diagnostic> {
        let (kind, within, tick) = if zeno {
            refuse_copies_of_predictions(&self.model)?;
            self.ignore_final_guard();
            (CycleKind::AnyTime, Condition::TRUE, None)
        } else {
            self.observe_run(Obligation::after(Trigger::Start), Span::default())?;
            (CycleKind::Divergent, Condition::TRUE, self.cycle.as_ref().and_then(|cycle| cycle.tick))
        };
        self.cycle = Some(Acceptance { kind, within, recurring, needs_step: true, tick });
        Ok(())
    }

    /// Puts a fixed time between ticks. Any is right; a long one splits fewer zones.
    pub(super) fn fix_tick(&mut self) {
        let length = self.model.largest_constant().max(1);
        let Some(tick) = self.cycle.as_mut().and_then(|cycle| cycle.tick.as_mut()) else { return };
        tick.is_fixed = true;
        let edge = &mut self.model.processes.last_mut().expect("a tick has an observer").edges[tick.edge];
        edge.guard = Condition::all([edge.guard.clone(), compare(tick.clock, Comparison::AtLeast, length, edge.span)]);
    }

    /// The location in which the obligation is open and its deadline has not passed, and its invariant.
    fn pending_in_time(
        &mut self,
        observer: &mut Builder,
        obligation: &Obligation,
        span: Span,
    ) -> (LocationId, Condition) {
        let (mut invariant, mut clocks) = (obligation.unmet.clone(), Vec::<ClockId>::new());
        if let Some(deadline) = obligation.deadline {
            clocks.push(self.add_clock("since(trigger)", ClockKind::History, span));
            invariant = Condition::all([invariant, compare(clocks[0], Comparison::AtMost, deadline, span)]);
        }
        (observer.pending(obligation.trigger.clone(), invariant.clone(), &clocks), invariant)
    }

    fn accept_cycles(&mut self, observer: Builder, accepting: LocationId, kind: CycleKind, tick: Option<Tick>) {
        let within = Condition::At(self.add_observer(observer, accepting), accepting);
        self.ignore_final_guard();
        self.cycle =
            Some(Acceptance { kind, within, recurring: Vec::new(), needs_step: kind == CycleKind::Zeno, tick });
    }
}

impl Builder {
    /// Adds the location that the trigger leads to, where these clocks start. Returns it.
    fn pending(&mut self, trigger: Trigger, invariant: Condition, clocks: &[ClockId]) -> LocationId {
        let watching = (!matches!(trigger, Trigger::Start)).then(|| self.location("watching"));
        let pending = self.location("pending");
        self.set_invariant(pending, invariant);
        match (watching, trigger) {
            (Some(watching), Trigger::State(condition)) => _ = self.silent(watching, pending, condition, clocks),
            (Some(watching), Trigger::Event(events, condition)) => {
                self.on_events(watching, pending, &events, &condition, clocks);
            }
            _ => {}
        }
        self.decide_on_entering(pending);
        pending
    }

    /// Adds a tick, which is possible where the condition holds.
    pub(super) fn tick(&mut self, location: LocationId, condition: Condition, clock: ClockId) -> Tick {
        let guard = Condition::all([condition, compare(clock, Comparison::Greater, 0, self.span())]);
        Tick { edge: self.silent(location, location, guard, &[clock]), clock, is_fixed: false }
    }
}

/// A cycle keeps a prediction if it releases its clock, which says nothing once predictions move between clocks.
fn refuse_copies_of_predictions(model: &Model) -> Result<(), Diagnostic> {
    let message = "endless runs cannot be checked in a model that copies a future clock, as this does. Release the \
                   clock instead, and test that it equals the other";
    model.copied_prediction().map_or(Ok(()), |copy| Err(Diagnostic::error(copy.span, message)))
}
