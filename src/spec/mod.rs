//! A query becomes an observer and a target, so that the search only ever asks for reachability.

mod complement;
mod evidence;
mod observer;
mod subsets;
#[cfg(test)]
mod tests;

use crate::model::{
    Check, Condition, Diagnostic, EventId, Model, Presence, Process, Quantifier, Span, Stuck, Subject, limits,
};
use crate::slices::Meter;

/// The most edges of a complement that is worth building in full, so that it can be drawn.
const SMALL_COMPLEMENT: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Query {
    /// Looks for nothing, and so explores everything.
    Explore,
    Labels(Vec<String>),
    /// An index into the model's checks.
    Check(usize),
    /// Like `Check`, for a check on events, but every event that the check waits for must really come.
    Fulfilled(usize),
    /// Does one of these events happen in some run?
    Occurrence(Vec<EventId>),
    /// Can time get stuck, whatever the final guard says?
    Timelock,
}

/// Is there a run of `model` that may end in a state where `target` holds?
#[derive(Clone, Debug)]
pub struct Problem {
    /// An observer, if there is one, is the last process.
    pub model: Model,
    pub target: Condition,
    /// For each location of the observer, whether the answer is settled on entering it.
    pub decisive: Vec<bool>,
}

pub async fn problem(model: &Model, query: &Query, meter: &mut Meter) -> Result<Problem, Diagnostic> {
    let mut problem = Problem { model: model.network(), target: Condition::FALSE, decisive: Vec::new() };
    meter.spend(3 * model.pass_work()).await;
    match query {
        Query::Explore => {}
        Query::Labels(labels) => problem.target = Condition::all(labels.iter().map(|label| labelled(model, label))),
        Query::Check(index) => problem.pose(&model.checks[*index], meter).await?,
        Query::Fulfilled(index) => {
            problem.pose(&model.checks[*index], meter).await?;
            problem.demand_awaited_events();
        }
        Query::Occurrence(events) => problem.observe_events(events, Condition::TRUE, Span::default()),
        Query::Timelock => {
            problem.show_clocks_of(&model.finally);
            problem.model.finally = Condition::TRUE;
            problem.target = Condition::Stuck(Stuck::Timelock, Span::default());
        }
    }
    Ok(problem)
}

fn labelled(model: &Model, label: &str) -> Condition {
    let processes = 0..model.processes.len();
    Condition::any(processes.map(|id| model.at_one_of(id, |location| location.labels.iter().any(|own| own == label))))
}

impl Problem {
    /// Looks for what proves a `reach`, or refutes a `never` or an `always`.
    async fn pose(&mut self, check: &Check, meter: &mut Meter) -> Result<(), Diagnostic> {
        check.for_each_condition(&mut |condition| self.show_clocks_of(condition));
        let always = check.quantifier == Quantifier::Always;
        let sought = |condition: &Condition| if always { condition.clone().negated() } else { condition.clone() };
        match &check.subject {
            Subject::States(condition) => {
                self.refuse_stuck_with_predictions(condition)?;
                self.target = sought(condition);
            }
            Subject::Events(events, condition) => {
                let condition = evidence::conclusive(&mut self.model, &sought(condition), check.span)?;
                self.observe_events(events, condition, check.span);
            }
            Subject::Automaton(automaton) if always => {
                self.observe_rejected_words(automaton, check.span, meter).await?
            }
            Subject::Automaton(automaton) => self.observe_words(automaton.clone(), observer::alphabet(automaton)),
            Subject::Runs(_) | Subject::Zeno | Subject::Bound(_) => {
                return Err(Diagnostic::error(check.span, "this kind of check cannot be answered yet"));
            }
        }
        Ok(())
    }

    /// A run shows the event clocks that the user's text reads, even where the search has no need of the test.
    fn show_clocks_of(&mut self, condition: &Condition) {
        condition.for_each_clock(&mut |place| {
            let presence = &mut self.model.clocks[place.first].presence;
            if *presence == Presence::WhereRead {
                *presence = Presence::Always;
            }
        });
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
