//! The region graph, and the answers on endless runs and bounds that are read off it.
//!
//! A node is one valuation that stands for its region, and `semantics` takes the steps from it. A delay goes only as
//! far as the next region, so a path visits all that a run does. Time diverges where a clock that is never reset
//! passes whole numbers again and again. There are no zones, no simulation and no observer process.

mod bounds;
mod build;
mod ceilings;
mod claims;
mod graph;
mod region;

pub use bounds::Bound;
pub use ceilings::largest_constant;

use crate::model::{Case, Subject};
use crate::semantics::Move;

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Some path meets a fault.
    Fault,
    TooLarge,
    /// The model shifts a clock in a diagonal, copies future clocks or leaves the safe class, or the bound lies in
    /// values that its regions do not tell apart.
    Inexact,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    /// The sought run exists.
    pub found: bool,
    pub bound: Option<Bound>,
    /// Whether some run takes infinite time, if the claim is about those.
    pub has_run: Option<bool>,
    /// Some path takes infinitely many steps.
    pub has_loop: bool,
    /// If the claim asks for a response: whether time can stop while one is due, or must stop after one was late.
    pub stalls: Option<bool>,
}

pub fn answer(case: &Case, budget: usize) -> Result<Answer, Obstacle> {
    answer_along(case, None, budget)
}

/// The steps to which paths are confined. After the last, they go on with step `from`.
#[derive(Clone, Copy)]
pub struct Route<'a> {
    pub steps: &'a [Vec<Move>],
    pub from: usize,
}

pub fn answer_along(case: &Case, route: Option<Route>, budget: usize) -> Result<Answer, Obstacle> {
    let extended = build::with_own_clocks(case);
    let explorer = build::Explorer::new(&extended, route)?;
    let graph = explorer.explore(budget)?;
    let answer = match &case.subject {
        Subject::Bound(measure) => {
            let bound = explorer.bound(&graph, measure)?;
            Answer { found: bound.is_some(), bound, ..Answer::default() }
        }
        Subject::Events(..) => {
            let can_end = explorer.can_end(&graph)?;
            Answer { found: graph.hits().any(|arc| can_end[arc.to]), ..Answer::default() }
        }
        Subject::Paths { trigger, .. } => claims::judge_paths(&graph, trigger.is_some(), route.is_some()),
        subject => claims::judge(&graph, subject),
    };
    let has_loop = graph.with_arcs(|_| true).recurring(graph::STEP).contains(&true);
    if explorer.horizon().lost_track.get() { Err(Obstacle::Inexact) } else { Ok(Answer { has_loop, ..answer }) }
}
