//! A query becomes an observer, a target and perhaps a kind of cycle, so that a search knows nothing of claims.

mod acceptance;
mod bounds;
mod complement;
mod endless;
mod evidence;
mod obligation;
mod observer;
mod query;
mod subsets;
#[cfg(test)]
mod tests;

pub use self::acceptance::{Acceptance, CycleKind};
use self::obligation::Trigger;
pub use self::obligation::{Obligation, sought};
pub use self::query::{Level, Query, Threshold};
use crate::model::{
    Check, ClockId, Condition, Diagnostic, EventId, Measure, Model, Presence, Process, Quantifier, Span, Stuck,
    Subject, limits,
};
use crate::slices::Meter;
use crate::small_module::{IS_FULL, in_full, left_out};

/// The most edges of a complement that is worth building in full, so that it can be drawn.
const SMALL_COMPLEMENT: usize = 500;

/// Is there a run of `model` that may end in a state where `target` holds, or else one with an accepting cycle?
#[derive(Clone, Debug)]
pub struct Problem {
    /// An observer, if there is one, is the last process.
    pub model: Model,
    pub target: Condition,
    /// For each location of the observer, whether the answer is settled on entering it.
    pub decisive: Vec<bool>,
    /// If it is given, the target is false, except for a pump.
    pub cycle: Option<Acceptance>,
    /// An edge of the observer that counts as a step when the target asks whether a state is stuck.
    pub escape: Option<usize>,
}

pub async fn problem(model: &Model, query: &Query, meter: &mut Meter) -> Result<Problem, Diagnostic> {
    let mut problem = Problem::new(model, Condition::FALSE);
    meter.spend(3 * model.pass_work()).await;
    problem.ask(model, query, meter).await?;
    Ok(problem)
}

fn labelled(model: &Model, label: &str) -> Condition {
    let processes = 0..model.processes.len();
    Condition::any(processes.map(|id| model.at_one_of(id, |location| location.labels.iter().any(|own| own == label))))
}

fn measure(check: &Check) -> &Measure {
    let Subject::Bound(measure) = &check.subject else { unreachable!("only a bound is probed") };
    measure
}

fn obligation(model: &Model, check: &Check) -> Obligation {
    let obligation = Obligation::of_claim(model, check).or_else(|| Obligation::of_deadline(model, check));
    obligation.expect("the check waits for something")
}

impl Problem {
    pub fn new(model: &Model, target: Condition) -> Problem {
        Problem { model: model.network(), target, decisive: Vec::new(), cycle: None, escape: None }
    }

    async fn ask(&mut self, model: &Model, query: &Query, meter: &mut Meter) -> Result<(), Diagnostic> {
        let mut check = |index: &usize| {
            let check = &model.checks[*index];
            check.for_each_condition(&mut |condition| self.show_clocks_of(condition));
            (check, check.span)
        };
        match query {
            Query::Explore => {}
            Query::Labels(labels) => self.target = Condition::all(labels.iter().map(|label| labelled(model, label))),
            Query::Cycle { labels, zeno } => {
                self.observe_recurring(labels.iter().map(|label| labelled(model, label)).collect(), *zeno)?;
            }
            Query::Check(index) => {
                let (check, _) = check(index);
                self.pose(check, meter).await?;
            }
            Query::Probe(..) | Query::Pump(_) if !IS_FULL => return Err(left_out().into()),
            Query::Probe(index, threshold) => {
                let (check, span) = check(index);
                self.probe(measure(check), Some(*threshold), span)?;
            }
            Query::Pump(index) => {
                let (check, span) = check(index);
                self.pump(measure(check), span)?;
            }
            Query::Fulfilled(query) => {
                Box::pin(self.ask(model, query, meter)).await?;
                self.demand_awaited_events();
            }
            Query::FixedTick(query) => {
                Box::pin(self.ask(model, query, meter)).await?;
                self.fix_tick();
            }
            Query::Occurrence(events) => self.observe_events(events, Condition::TRUE, Span::default()),
            Query::Premise(index) => {
                let (check, _) = check(index);
                self.seek_states(check.premise().expect("only such a check is asked").clone())?;
            }
            Query::Timelock => {
                self.ignore_final_guard();
                self.target = Condition::Stuck(Stuck::Timelock, Span::default());
            }
            Query::AnyRun => self.observe_run(Obligation::after(Trigger::Start), Span::default())?,
            Query::Triggered(index) => {
                let (check, span) = check(index);
                let trigger = match obligation(model, check).trigger {
                    Trigger::Event(events, _) => Trigger::Event(events, Condition::TRUE),
                    other => other,
                };
                self.observe_run(Obligation::after(trigger), span)?;
            }
            Query::PendingTimelock(index) => {
                let (check, span) = check(index);
                self.observe_timelock(obligation(model, check), span);
            }
            Query::FinitePath(index) => {
                let (check, span) = check(index);
                self.observe_finite_path(obligation(model, check), span);
            }
            Query::InfinitePath(index) => {
                let (check, span) = check(index);
                self.observe_infinite_path(obligation(model, check), span);
            }
            Query::PendingZeno(index) => {
                let (check, span) = check(index);
                self.observe_zeno(obligation(model, check), span);
            }
        }
        Ok(())
    }

    /// Looks for what proves a `reach`, or refutes a `never` or an `always`.
    async fn pose(&mut self, check: &Check, meter: &mut Meter) -> Result<(), Diagnostic> {
        if let Some(obligation) = Obligation::of_claim(&self.model, check) {
            return self.observe_run(obligation, check.span);
        }
        match &check.subject {
            Subject::States(condition) => self.seek_states(obligation::sought(check, condition))?,
            Subject::Events(events, condition) => {
                self.seek_events(events, &obligation::sought(check, condition), check.span)?;
            }
            Subject::Automaton(_) | Subject::Bound(_) if !IS_FULL => return Err(left_out().into()),
            Subject::Automaton(automaton) if check.quantifier == Quantifier::Always => {
                in_full(self.observe_rejected_words(automaton, check.span, meter)).await?
            }
            Subject::Automaton(automaton) => self.observe_words(automaton.clone(), observer::alphabet(automaton)),
            Subject::Zeno => self.observe_zeno(Obligation::after(Trigger::Start), check.span),
            Subject::Bound(measure) => self.probe(measure, None, check.span)?,
            Subject::Refused(error) => return Err(error.clone()),
            Subject::Runs(_) | Subject::Paths { .. } => unreachable!("a claim about runs is an obligation"),
        }
        Ok(())
    }

    fn seek_states(&mut self, sought: Condition) -> Result<(), Diagnostic> {
        self.refuse_stuck_with_predictions(&sought)?;
        self.target = sought;
        Ok(())
    }

    fn seek_events(&mut self, events: &[EventId], sought: &Condition, span: Span) -> Result<(), Diagnostic> {
        let condition = evidence::conclusive(&mut self.model, sought, span)?;
        self.observe_events(events, condition, span);
        Ok(())
    }

    /// A run shows the event clocks that the user's text reads, even where the search has no need of the test.
    fn show_clocks_of(&mut self, condition: &Condition) {
        condition.for_each_clock(&mut |place| self.show_clock(place.first));
    }

    fn show_clock(&mut self, clock: ClockId) {
        let presence = &mut self.model.clocks[clock].presence;
        if *presence == Presence::WhereRead {
            *presence = Presence::Always;
        }
    }

    fn ignore_final_guard(&mut self) {
        let finally = std::mem::replace(&mut self.model.finally, Condition::TRUE);
        self.show_clocks_of(&finally);
    }

    /// Looks for a word of the model that the automaton rejects. A large complement is left to the
    /// search, which meets only the subsets that the model's words lead to.
    async fn observe_rejected_words(
        &mut self,
        automaton: &Process,
        span: Span,
        meter: &mut Meter,
    ) -> Result<(), Diagnostic> {
        let can_defer = subsets::reads_event_clocks_only(&self.model, automaton);
        let max_edges = if can_defer { SMALL_COMPLEMENT } else { limits::EDGES };
        match complement::complement(&self.model, automaton, span, max_edges, meter).await {
            Ok(complement) => {
                self.observe_words(complement.automaton, observer::alphabet(automaton));
                self.decisive = complement.rejected;
            }
            Err(_) if can_defer => self.observe_subsets(automaton, span),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn refuse_stuck_with_predictions(&self, condition: &Condition) -> Result<(), Diagnostic> {
        let Some(span) = condition.mention_of_stuck() else { return Ok(()) };
        let Some(clock) = self.model.prediction() else { return Ok(()) };
        let message = format!(
            "`deadlock` and `timelock` say nothing about this model: `{}` is a prediction, and a wrong guess blocks \
             a run by design. Use a `timer` instead, or move the `until` into a check",
            self.model.clocks[clock].name
        );
        Err(Diagnostic::error(span, message))
    }
}
