//! Observers for endless runs and paths.
//!
//! Time grows on a run exactly when the observer can *tick* for ever, with enough time between ticks. The tick is a
//! silent loop, so waiting for ever is a cycle like any other.

use super::Problem;
use super::acceptance::{Acceptance, CycleKind, Tick};
use super::obligation::{Obligation, Trigger};
use super::observer::{Builder, compare};
use crate::model::{ClockId, ClockKind, Comparison, Condition, Diagnostic, LocationId, Model, Span, Stuck};

/// The location of the observer in which an obligation has arisen and has not been met in time.
struct Pending {
    location: LocationId,
    invariant: Condition,
    /// Its deadline has passed, if it has one.
    is_late: Option<Condition>,
}

impl Problem {
    /// Looks for a run that breaks the obligation.
    pub(super) fn observe_run(&mut self, obligation: Obligation, span: Span) -> Result<(), Diagnostic> {
        refuse_copies_of_predictions(&self.model)?;
        let mut observer = Builder::new(span);
        let clock = self.add_clock("since(tick)", ClockKind::History, span);
        let Pending { location: mut accepting, is_late, .. } = self.pending(&mut observer, &obligation, vec![clock]);
        if let Some(is_late) = is_late {
            let late = observer.location("late");
            observer.silent(std::mem::replace(&mut accepting, late), late, is_late, &[clock]);
        }
        let tick = observer.tick(accepting, obligation.recurring, clock);
        self.accept_cycles(observer, accepting, CycleKind::Divergent, Some(tick));
        Ok(())
    }

    /// Looks for a path that leaves the obligation open, and takes infinitely many steps in bounded time.
    pub(super) fn observe_zeno(&mut self, obligation: Obligation, span: Span) {
        let mut observer = Builder::new(span);
        let Pending { location: pending, invariant, .. } = self.pending(&mut observer, &obligation, Vec::new());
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
        self.observe_timelock_unless(obligation, None, span);
    }

    /// Looks for a timelock in which the obligation stays open for as long as time can pass.
    pub(super) fn observe_finite_path(&mut self, obligation: Obligation, span: Span) {
        let met = (!obligation.unmet.is_discrete()).then(|| obligation.unmet.clone().negated());
        self.observe_timelock_unless(obligation, met, span);
    }

    /// Looks for a path that leaves the obligation open, and takes infinitely many steps.
    pub(super) fn observe_infinite_path(&mut self, obligation: Obligation, span: Span) {
        let mut observer = Builder::new(span);
        let pending = self.pending(&mut observer, &obligation, Vec::new()).location;
        self.accept_cycles(observer, pending, CycleKind::AnyTime, None);
    }

    /// A timelock does not count if a delay leads from it to the `escape`.
    fn observe_timelock_unless(&mut self, obligation: Obligation, escape: Option<Condition>, span: Span) {
        let mut observer = Builder::new(span);
        let Pending { location: pending, invariant, .. } = self.pending(&mut observer, &obligation, Vec::new());
        // Whether the model is stuck is asked with the observer in a location that forbids nothing.
        let aside = observer.location("aside");
        self.escape = escape.map(|escape| observer.silent(aside, aside, escape, &[]));
        let id = self.add_observer(observer, pending);
        self.ignore_final_guard();
        let stuck = Condition::Stuck(Stuck::Timelock, span);
        // A zone reaches to the closure of the invariant, and only a step would test it there.
        self.target = Condition::all([Condition::At(id, pending), invariant, obligation.recurring, stuck]);
    }

    /// Looks for a run with infinitely many steps on which each condition recurs.
    pub(super) fn observe_recurring(&mut self, recurring: Vec<Condition>, zeno: bool) -> Result<(), Diagnostic> {
        let (kind, tick) = if zeno {
            refuse_copies_of_predictions(&self.model)?;
            self.ignore_final_guard();
            (CycleKind::AnyTime, None)
        } else {
            self.observe_run(Obligation::after(Trigger::Start), Span::default())?;
            (CycleKind::Divergent, self.cycle.as_ref().and_then(|cycle| cycle.tick))
        };
        self.cycle = Some(Acceptance { kind, within: Condition::TRUE, recurring, needs_step: true, tick });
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

    /// Adds the locations up to the one that the trigger leads to, where these clocks start.
    fn pending(&mut self, observer: &mut Builder, obligation: &Obligation, mut clocks: Vec<ClockId>) -> Pending {
        let span = observer.span();
        let is_late = obligation.deadline.map(|deadline| {
            clocks.push(self.add_clock("since(trigger)", ClockKind::History, span));
            compare(clocks[clocks.len() - 1], Comparison::Greater, deadline, span)
        });
        // With a deadline, this also binds the steps at its very moment.
        let invariant = Condition::any(is_late.iter().chain([&obligation.unmet]).cloned());
        let watching = (!matches!(obligation.trigger, Trigger::Start)).then(|| observer.location("watching"));
        let location = observer.location("pending");
        observer.set_invariant(location, invariant.clone());
        observer.decide_on_entering(location);
        match (watching, &obligation.trigger) {
            (Some(watching), Trigger::State(condition)) => {
                _ = observer.silent(watching, location, condition.clone(), &clocks)
            }
            (Some(watching), Trigger::Event(events, condition)) => {
                observer.on_events(watching, location, events, condition, &clocks);
            }
            _ => {}
        }
        Pending { location, invariant, is_late }
    }

    fn accept_cycles(&mut self, observer: Builder, accepting: LocationId, kind: CycleKind, tick: Option<Tick>) {
        let within = Condition::At(self.add_observer(observer, accepting), accepting);
        self.ignore_final_guard();
        self.cycle = Some(Acceptance { kind, within, recurring: Vec::new(), needs_step: !kind.takes_time(), tick });
    }
}

impl Builder {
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
