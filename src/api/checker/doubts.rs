//! A second look at the checks that hold.

use super::{Checker, Task};
use crate::api::attempt::{Attempt, Conclusion};
use crate::api::narrate::Narrator;
use crate::api::summary;
use crate::model::{self, ClockKind, Quantifier, Subject};
use crate::spec::Query;

impl Checker {
    /// A check that holds for want of a counterexample may do so because its event never happens, or
    /// because time gets stuck before its deadline.
    pub(super) fn raise_doubts(&mut self, query: &Query) {
        let Query::Check(index) = *query else { return };
        let check = &self.model.checks[index];
        if check.quantifier == Quantifier::Reach {
            return;
        }
        let mut doubts = Vec::new();
        if let Subject::Events(events, _) = &check.subject {
            doubts.push(Query::Occurrence(events.clone()));
        }
        let mut looks_ahead = false;
        check.for_each_condition(&mut |condition| {
            condition
                .for_each_clock(&mut |clock| looks_ahead |= self.model.clocks[clock.first].kind == ClockKind::Future);
        });
        if looks_ahead && self.model.prediction().is_none() {
            doubts.push(Query::Timelock);
        }
        let doubted = (self.report.results.len(), index);
        for query in doubts {
            match self.tasks.iter_mut().find(|task| task.query == query) {
                Some(task) => task.doubted.push(doubted),
                None => self.tasks.push_back(Task { query, doubted: vec![doubted] }),
            }
        }
    }

    pub(super) fn settle_doubt(
        &mut self,
        doubt: &Query,
        (answer, check): (usize, usize),
        conclusion: &Conclusion,
        attempt: Option<&Attempt>,
    ) {
        let span = self.model.checks[check].span;
        let (message, run) = match (doubt, conclusion, attempt) {
            (Query::Occurrence(events), Conclusion::Unreachable, _) => {
                let events = summary::events(&self.model, events);
                self.report.results[answer].summary = format!("Holds, but only because {events} never happens.");
                (format!("this check holds only because {events} never happens"), None)
            }
            (Query::Timelock, Conclusion::Run(witness), Some(attempt)) if witness.fault.is_none() => {
                let run = Narrator::new(&attempt.system().problem, &self.source).run(witness, None);
                let (place, when) = (summary::locations(&run), summary::when(&run));
                self.report.results[answer].summary.push_str(" But time can get stuck, which keeps any deadline.");
                let message = format!(
                    "this check may hold for the wrong reason: the model has a timelock, and no deadline passes where \
                     time is stuck. That happens with {place} {when}"
                );
                (message, Some(run))
            }
            (Query::Timelock, Conclusion::Unknown(..), _) => (
                "this check holds, but the search for a timelock, which would keep any deadline, was cut short".into(),
                None,
            ),
            (_, Conclusion::Error(error), _) => return self.note(&Query::Check(check), error, None),
            _ => return,
        };
        self.note(&Query::Check(check), &model::Diagnostic::warning(span, message), run);
    }
}
