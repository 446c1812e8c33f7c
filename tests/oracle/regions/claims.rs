//! Claims on endless runs, as questions about the marks that recur in the region graph.

use super::Answer;
use super::graph::{Arc, Graph, Marks, STEP, Subgraph, TICK, holding};
use crate::model::{Liveness, Subject};

/// The first of a claim's conditions, and the trigger of a response.
const CONDITION: usize = 0;
const TRIGGER: usize = 1;

pub fn judge(graph: &Graph, subject: &Subject) -> Answer {
    let exists = |keep: &dyn Fn(&Arc) -> bool, marks: Marks| graph.with_arcs(keep).recurring(marks).contains(&true);
    let found = |found| Answer { found, ..Answer::default() };
    // The marks that make an infinite path a run.
    let run = TICK | graph.predictions;
    match subject {
        // Without ticks, all the steps fit into one unit of time.
        Subject::Zeno => return found(exists(&|arc| arc.marks & TICK == 0, STEP)),
        Subject::Cycle { places, zeno } => {
            let labels: Marks = (0..places.len()).map(holding).sum();
            return found(exists(&|_| true, STEP | labels | if *zeno { graph.predictions } else { run }));
        }
        _ => {}
    }

    let whole = graph.with_arcs(|_| true);
    let goes_on = whole.recurring(run);
    let some_due = |from: Vec<bool>, has_trigger| is_due_in(graph, &from, has_trigger);
    let mut answer = found(match subject {
        Subject::Runs(Liveness::Response { trigger, deadline: None, .. }) => {
            some_due(graph.with_arcs(fails).recurring(run), trigger.is_some())
        }
        Subject::Runs(Liveness::Recurrence(_)) => exists(&fails, run),
        Subject::Runs(Liveness::Persistence(_)) => {
            let component = whole.components();
            let on_cycle = |arc: &Arc| component[arc.from] == component[arc.to];
            let on_run = graph.with_arcs(on_cycle).recurring(run);
            graph.arcs.iter().any(|arc| fails(arc) && on_run[arc.from])
        }
        _ => graph.hits().any(|arc| goes_on[arc.to]),
    });
    answer.has_run = Some(goes_on.contains(&true));
    if let Subject::Runs(Liveness::Response { trigger, .. }) = subject {
        let loops = graph.with_arcs(|arc| fails(arc) && arc.marks & TICK == 0).recurring(STEP);
        let stalling = graph.with_arcs(fails).leading_to(|node| loops[node] || is_locked(graph, &whole, node));
        answer.stalls = Some(some_due(stalling, trigger.is_some()) || graph.hits().any(|late| !goes_on[late.to]));
    }
    answer
}

/// Whether a maximal path never gives a response that is due. A route is there to be followed for ever, so on one
/// only a path with infinitely many steps counts.
pub fn judge_paths(graph: &Graph, has_trigger: bool, is_on_route: bool) -> Answer {
    let (whole, unanswered) = (graph.with_arcs(|_| true), graph.with_arcs(fails));
    // To wait for ever is to loop in the last region.
    let endless = unanswered.recurring(if is_on_route { STEP } else { 0 });
    let maximal = unanswered.leading_to(|node| endless[node] || (!is_on_route && is_locked(graph, &whole, node)));
    Answer { found: is_due_in(graph, &maximal, has_trigger), ..Answer::default() }
}

fn fails(arc: &Arc) -> bool {
    arc.marks & holding(CONDITION) == 0
}

/// Neither a step nor a delay leaves this region, in which the condition fails.
fn is_locked(graph: &Graph, whole: &Subgraph, node: usize) -> bool {
    whole.leaving[node].is_empty() && graph.nodes[node].truths & holding(CONDITION) == 0
}

/// Whether a response is asked for in one of the chosen nodes.
fn is_due_in(graph: &Graph, chosen: &[bool], has_trigger: bool) -> bool {
    (0..chosen.len()).filter(|&node| chosen[node]).any(|node| match has_trigger {
        true => graph.nodes[node].truths & holding(TRIGGER) != 0,
        false => node < graph.initial,
    })
}
