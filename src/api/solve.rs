//! Answers one query: has a run found, and tells it.

use super::conclusion::Conclusion;
use super::extremum::{Reach, extremum};
use super::finding::finding;
use super::limits::Limits;
use super::narrate::Narrator;
use super::report::{Bound, PathKind, Run};
use super::solver::{Found, Inputs, Solver, Status};
use super::summary;
use crate::model::{Diagnostic, Quantifier, Subject};
use crate::run::Value;
use crate::slices::{SLICE, Shared};
use crate::small_module::{assume_full, in_full, require_full};
use crate::spec::{Problem, Query, Threshold};

/// The work that the search for a clearer witness gets.
const CLARIFYING_WORK: u64 = 5 * SLICE;

pub async fn solve(inputs: &Inputs, query: &Query, limits: Limits, status: &Shared<Status>) -> Conclusion {
    let solver = &mut Solver::new(inputs, status);
    let found = match (query, query.check(&inputs.model).map(|check| &check.subject)) {
        (&Query::Check(index), Some(Subject::Bound(measure))) => {
            if let Err(left_out) = require_full() {
                return Conclusion::Error(left_out.into());
            }
            in_full(extremum(solver, index, measure, limits)).await.map(|(reach, found)| (Some(reach), found))
        }
        _ => solver.find_any(query, limits).await.map(|found| (None, found)),
    };
    let (reach, found) = match found {
        Ok(found) => found,
        Err(conclusion) => return conclusion,
    };
    let conclusion = tell(solver, query, reach, &found).await;
    if matches!(reach, Some(Reach::Unbounded | Reach::Nowhere)) || !stops_while_waiting(inputs, query, &found) {
        return conclusion;
    }
    status.lock().provisional = Some(conclusion);
    // Its counts and warnings are no part of the answer.
    let own_status = Shared::default();
    let asked = match (query, reach) {
        (&Query::Check(index), Some(Reach::Level(level))) => Query::Probe(index, Threshold::Level(level)),
        _ => query.clone(),
    };
    let (solver, fulfilled) = (&mut Solver::new(inputs, &own_status), Query::Fulfilled(Box::new(asked)));
    match solver.find(fulfilled, limits.with_max_work(CLARIFYING_WORK)).await {
        Ok(clearer) if clearer.witness.fault.is_none() => tell(solver, query, reach, &clearer).await,
        _ => status.lock().provisional.take().expect("a caller that takes it ends the job"),
    }
}

async fn tell(solver: &mut Solver<'_>, query: &Query, reach: Option<Reach>, found: &Found) -> Conclusion {
    let (Solver { inputs, meter, .. }, witness) = (solver, &found.witness);
    let narrator = Narrator::new(&found.prepared.system.problem, &inputs.source);
    if let Some(fault) = &witness.fault {
        let run = narrator.run(witness, None, meter).await;
        let moment = summary::fault_moment(&run, witness.before_step);
        let message = format!("{}. {moment}", fault.kind.describe(narrator.model()));
        return Conclusion::Fault(Diagnostic::error(fault.span, message), run);
    }
    let stuck = summary::standstill(narrator.model(), witness);
    let Some(check) = query.check(&inputs.model) else {
        let run = Run { stuck, ..narrator.endless_run(witness, None, meter).await };
        return Conclusion::Reachable { summary: summary::labels_reached(query, &run), run, bound: None, path: None };
    };
    let moment = narrator.moment(witness);
    let is_on_paths = matches!(check.subject, Subject::Paths { .. });
    let mut run = match witness.repetition.is_some() || is_on_paths {
        true => narrator.endless_run(witness, Some((check, &moment)), meter).await,
        false => narrator.run(witness, Some(&moment), meter).await,
    };
    run.stuck = stuck;
    if let (Some(decision), Subject::States(condition) | Subject::Events(_, condition)) =
        (&mut run.decided, &check.subject)
    {
        let truth = check.quantifier != Quantifier::Always;
        decision.finding = finding(narrator.model(), condition, truth, &moment.state, witness.standstill.as_ref());
    }
    let (Subject::Bound(measure), Some(reach)) = (&check.subject, reach) else {
        let path = is_on_paths.then(|| path_kind(narrator.problem, &run));
        let summary = summary::decided(check, &narrator, witness, &moment, &run, path);
        return Conclusion::Reachable { summary, run, bound: None, path };
    };
    assume_full();
    // The threshold of a probe is no deadline of the user's.
    run.decided.iter_mut().flat_map(|decision| &mut decision.intervals).for_each(|interval| interval.deadline = None);
    let (value, attained) = reach.bound(measure.extreme);
    let summary = summary::bound(measure, &narrator, (value, attained), found, &run);
    Conclusion::Reachable { summary, run, bound: Some(Bound { value: value.to_string(), attained }), path: None }
}

fn path_kind(problem: &Problem, run: &Run) -> PathKind {
    let (Some(cycle), Some(repetition)) = (&problem.cycle, &run.repetition) else { return PathKind::Timelock };
    let takes_time = cycle.kind.takes_time() || repetition.period.as_ref().is_some_and(|period| period != "0");
    if takes_time { PathKind::Divergent } else { PathKind::Zeno }
}

/// "The reply comes after 4" says more than a run that stops while the reply is still awaited.
fn stops_while_waiting(inputs: &Inputs, query: &Query, Found { prepared, witness, .. }: &Found) -> bool {
    let is_on_events = query.check(&inputs.model).is_some_and(|it| it.events().is_some());
    if !is_on_events || witness.fault.is_some() || witness.repetition.is_some() {
        return false;
    }
    let narrator = Narrator::new(&prepared.system.problem, &inputs.source);
    let moment = narrator.moment(witness);
    narrator.clocks_read(&moment).iter().any(|&clock| moment.state.clocks[clock] == Value::MinusInfinity)
}
