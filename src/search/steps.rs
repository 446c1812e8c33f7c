//! The steps from one node, with their integer parts run a few steps ahead of their zones.
//!
//! A large search mostly waits for memory. Knowing the next discrete states, it can ask for all their
//! stored zones at once, and so waits about once for each node rather than once for each step.

use super::emit::Emitter;
use super::moves::Moves;
use super::passed::{Hint, Passed};
use super::system::System;
use crate::model::{Process, Span};

const MAX_AHEAD: usize = 16;
/// After one step with more work than this, steps are taken singly: slices stay short, and memory small.
const HEAVY: u64 = 1 << 14;

#[derive(Debug)]
pub struct Step {
    pub emitter: Emitter,
    pub emitted: Result<(), Span>,
    /// Where the zones of its discrete state were stored when it was prepared.
    pub hint: Hint,
}

/// Where the steps come from.
#[derive(Debug)]
enum Source {
    /// The numbers of the combinations of initial locations.
    Start(std::ops::Range<usize>),
    Moves,
    Exhausted,
}

#[derive(Debug)]
pub struct Steps {
    source: Source,
    moves: Moves,
    /// The first `prepared` are in use, and the first `taken` of those have had their turn.
    steps: Vec<Step>,
    prepared: usize,
    taken: usize,
    ahead: usize,
}

impl Steps {
    /// At first, the steps are those that lead to the initial nodes.
    pub fn new(system: &System) -> Steps {
        let combinations = system.model().processes.iter().map(Process::initial_count).fold(1, usize::saturating_mul);
        let step = || Step { emitter: Emitter::default(), emitted: Ok(()), hint: Hint::default() };
        Steps {
            source: Source::Start(0..combinations),
            moves: Moves::default(),
            steps: std::iter::repeat_with(step).take(MAX_AHEAD).collect(),
            prepared: 0,
            taken: 0,
            ahead: MAX_AHEAD,
        }
    }

    pub fn start(&mut self, system: &System, key: &[u64]) {
        self.moves.start(system, key);
        self.source = Source::Moves;
    }

    /// No step is left to prepare.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        matches!(self.source, Source::Exhausted)
    }

    /// Runs the integer parts of the next steps from the state, in place of those prepared before. With `bare`,
    /// moves leave out the invariants and the time that come after them. Returns the work.
    pub fn prepare(&mut self, system: &System, key: &[u64], bare: bool) -> u64 {
        let mut work = 0;
        (self.prepared, self.taken) = (0, 0);
        for Step { emitter, emitted, .. } in &mut self.steps[..self.ahead] {
            let next = match &mut self.source {
                Source::Moves => self.moves.advance(system).then(|| match self.moves.current() {
                    edges if bare => emitter.bare_step(system, key, edges),
                    edges => emitter.step(system, key, edges),
                }),
                Source::Start(combinations) => combinations.next().map(|number| emitter.initial(system, number)),
                Source::Exhausted => None,
            };
            let Some(next) = next else {
                self.source = Source::Exhausted;
                break;
            };
            *emitted = next;
            self.prepared += 1;
            let size = emitter.ops.len() + key.len() + system.restricting.len() + self.moves.current().len();
            let own_work = 16 + 2 * size as u64 + 8 * emitter.turns;
            work += own_work;
            if own_work > HEAVY {
                self.ahead = 1;
                break;
            }
        }
        work
    }

    /// Gives the prepared steps their hints. Within each loop, the waits for memory overlap.
    #[inline]
    pub fn look_up(&mut self, passed: &Passed) {
        let steps = &mut self.steps[..self.prepared];
        for step in steps.iter().filter(|step| step.emitted.is_ok()) {
            passed.fetch_entry(&step.emitter.key);
        }
        for step in steps.iter_mut().filter(|step| step.emitted.is_ok()) {
            step.hint = passed.hint(&step.emitter.key);
        }
    }

    /// Goes to the next prepared step, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let more = self.taken < self.prepared;
        self.taken += usize::from(more);
        more
    }

    #[inline]
    pub fn current(&mut self) -> &mut Step {
        &mut self.steps[self.taken - 1]
    }
}
