//! Follows every path of a model, shortest first, until a budget runs out.

use std::collections::{HashSet, VecDeque};

use super::{Fault, Semantics, State, then};
use crate::model::{Case, Condition, Subject};

#[derive(Debug, Default)]
pub struct Findings {
    /// Every path was followed to its end, so what was not found does not exist.
    pub complete: bool,
    /// The sought run exists.
    pub found: bool,
    /// Some run meets a fault; the exploration stopped there.
    pub faulty: bool,
    pub discrete: HashSet<(Vec<usize>, Vec<i64>)>,
    /// Those that a claim on states has met, each with its delays.
    pub states: HashSet<State>,
}

impl Findings {
    pub fn of(case: &Case, budget: usize) -> Findings {
        let semantics = Semantics::new(&case.model, 1);
        let mut findings = Findings::default();
        let outcome = match &case.subject {
            Subject::States(condition) => findings.follow_states(&semantics, condition, case.sought_truth(), budget),
            _ => findings.follow_words(&semantics, case, budget),
        };
        findings.faulty = outcome.is_err();
        findings.complete = outcome.unwrap_or(false);
        findings
    }

    /// Paths that lead to exactly the same configurations are followed once. True if none is left.
    fn follow_states(
        &mut self,
        semantics: &Semantics,
        target: &Condition,
        truth: bool,
        budget: usize,
    ) -> Result<bool, Fault> {
        let mut waiting = VecDeque::from(semantics.initial_states()?);
        while let Some(entered) = waiting.pop_front() {
            self.discrete.insert((entered.locations.clone(), entered.integers.clone()));
            for state in semantics.delay(entered)?.into_iter().map(forget_the_path) {
                if !self.states.insert(state.clone()) {
                    continue;
                }
                if self.states.len() > budget {
                    return Ok(false);
                }
                if !self.found {
                    let ends = semantics.may_end(state.clone())?;
                    self.found = !then(ends, |end| semantics.assume(end, target, truth))?.is_empty();
                }
                for step in semantics.steps(&state) {
                    waiting.extend(semantics.fire(state.clone(), &step)?);
                }
            }
        }
        Ok(true)
    }

    /// Each path stands for the timed words that solve its timeline. True if no path is left.
    fn follow_words(&mut self, semantics: &Semantics, case: &Case, budget: usize) -> Result<bool, Fault> {
        const LONGEST_WORD: usize = 9;
        let mut waiting: VecDeque<_> = semantics.initial_states()?.into_iter().map(|it| (it, Vec::new())).collect();
        for _ in 0..budget {
            let Some((entered, word)) = waiting.pop_front() else { return Ok(true) };
            if word.len() > LONGEST_WORD {
                break;
            }
            for state in semantics.delay(entered)? {
                if semantics.run_decides(case, &word, state.clone())? {
                    self.found = true;
                    return Ok(false);
                }
                for step in semantics.steps(&state) {
                    let letter = semantics.letter(state.clone(), &step);
                    for next in semantics.fire(state.clone(), &step)? {
                        waiting.push_back((next, [&word[..], std::slice::from_ref(&letter)].concat()));
                    }
                }
            }
        }
        Ok(false)
    }
}

/// The same configurations, in terms of the present and the clocks' stamps alone.
fn forget_the_path(state: State) -> State {
    let instants: Vec<_> = [state.now].into_iter().chain(state.stamps.iter().flatten().copied()).collect();
    let (timeline, mut renamed) = state.timeline.keep(&instants);
    let now = renamed.next().expect("the present was kept");
    let stamps = state.stamps.iter().map(|stamp| stamp.and_then(|_| renamed.next())).collect();
    State { now, stamps, timeline, ..state }
}
