//! The report on one query, with its runs left behind in the worker.

use serde::Serialize;

use super::timeline;
use crate::api::{Answer, Diagnostic, Report, Run};

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Outcome {
    /// Absent if the query could not be put.
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<KeptRun>,
    findings: Vec<Finding>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Finding {
    diagnostic: Diagnostic,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<KeptRun>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct KeptRun {
    id: usize,
    steps: usize,
    /// The number of the last moment. Moment 0 is the start, and moment k follows step k.
    last: usize,
    /// The moment at which the check was decided, or else the last, as always where the run is stuck.
    focus: usize,
    /// It is stuck or goes on for ever, which the view `ending` explains.
    ending: bool,
}

pub fn split(report: Report, runs: &mut Vec<Run>) -> Outcome {
    let mut keep = |run: Run| {
        let last = timeline::last_moment(&run);
        let focus = timeline::deciding_moment(&run).filter(|_| run.stuck.is_none()).unwrap_or(last);
        let ending = run.stuck.is_some() || run.repetition.is_some();
        let kept = KeptRun { id: runs.len(), steps: run.steps.len(), last, focus, ending };
        runs.push(run);
        kept
    };
    let mut answer = report.results.into_iter().next();
    let witness = answer.as_mut().and_then(|answer| answer.witness.take()).map(&mut keep);
    let findings = report.diagnostics.into_iter();
    let findings = findings.map(|mut diagnostic| Finding { run: diagnostic.run.take().map(&mut keep), diagnostic });
    Outcome { answer, witness, findings: findings.collect() }
}
