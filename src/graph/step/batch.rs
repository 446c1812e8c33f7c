//! The steps from one state, with their integer parts run a few steps ahead of their zones.
//!
//! A large search mostly waits for memory. Knowing the next discrete states, it can ask for all their
//! stored zones at once, and so waits about once for each node rather than once for each step.

use std::ops::Range;

use super::emit::{AfterMove, Emitter};
use super::moves::Moves;
use super::priorities::Priorities;
use crate::graph::compile::{EdgeRef, System};
use crate::graph::exceeded::Exceeded;
use crate::model::Span;

pub const MAX_BATCH: usize = 16;
/// After one step with more work than this, steps are taken singly: slices stay short, and memory small.
const HEAVY: u64 = 1 << 14;

/// A step whose integer part has run.
#[derive(Debug, Default)]
pub struct PreparedStep {
    pub emitter: Emitter,
    /// The text at which the integers rule it out.
    pub disabled: Option<Span>,
    /// The first edge of its move. It is the observer's only if the observer moves alone.
    pub leader: Option<EdgeRef>,
}

/// The steps that are not prepared yet.
#[derive(Debug)]
enum Remaining {
    /// The numbers of the combinations of initial locations.
    Starts(Range<usize>),
    Moves,
    /// Too many moves to compare their priorities.
    TooMany,
    None,
}

#[derive(Debug)]
pub struct StepBatch {
    remaining: Remaining,
    moves: Moves,
    priorities: Priorities,
    /// The work on priorities that is not counted yet.
    work: u64,
    /// The first `prepared` are in use, and the first `taken` of those have had their turn.
    steps: Vec<PreparedStep>,
    prepared: usize,
    taken: usize,
    capacity: usize,
}

impl StepBatch {
    pub fn with_capacity(capacity: usize) -> StepBatch {
        let steps = std::iter::repeat_with(PreparedStep::default).take(capacity).collect();
        StepBatch {
            remaining: Remaining::None,
            moves: Moves::default(),
            priorities: Priorities::default(),
            work: 0,
            steps,
            prepared: 0,
            taken: 0,
            capacity,
        }
    }

    /// Begins the steps into these combinations of initial locations.
    pub fn begin_starts(&mut self, combinations: Range<usize>) {
        (self.remaining, self.prepared, self.taken) = (Remaining::Starts(combinations), 0, 0);
        self.moves.set_current(&[]);
    }

    /// Begins the moves of a discrete state.
    #[inline]
    pub fn begin_moves(&mut self, system: &System, key: &[u64]) {
        self.moves.start(system, key);
        (self.remaining, self.prepared, self.taken) = (Remaining::Moves, 0, 0);
        self.find_blockers(system, key);
    }

    /// Begins with one move of a discrete state.
    pub fn begin_move(&mut self, system: &System, key: &[u64], edges: &[EdgeRef], after: AfterMove) {
        self.begin_single().leader = edges.first().copied();
        self.moves.set_current(edges);
        self.find_blockers(system, key);
        let step = &mut self.steps[0];
        step.disabled = step.emitter.step(system, key, edges, &self.priorities.blockers, after).err();
    }

    /// Begins with one step that has no edges, which the caller prepares.
    pub fn begin_single(&mut self) -> &mut PreparedStep {
        (self.remaining, self.prepared, self.taken) = (Remaining::None, 1, 0);
        self.moves.set_current(&[]);
        self.steps[0].leader = None;
        &mut self.steps[0]
    }

    #[inline]
    fn find_blockers(&mut self, system: &System, key: &[u64]) {
        if system.has_priorities {
            match self.priorities.find(system, key) {
                Ok(work) => self.work = work,
                Err(_) => (self.remaining, self.prepared) = (Remaining::TooMany, 0),
            }
        }
    }

    /// The edges of the current step. To save time, a batch of several steps does not keep them.
    pub fn edges(&self) -> &[EdgeRef] {
        assert_eq!(self.steps.len(), 1);
        self.moves.current()
    }

    /// Passes over the next step that is not prepared. Returns whether there was one.
    pub fn skip(&mut self, system: &System) -> bool {
        match &mut self.remaining {
            Remaining::Starts(combinations) => combinations.next().is_some(),
            Remaining::Moves => self.moves.advance(system),
            Remaining::TooMany | Remaining::None => false,
        }
    }

    #[inline]
    pub fn has_remaining(&self) -> bool {
        !matches!(self.remaining, Remaining::None)
    }

    /// Prepares the next steps from the discrete state `key`, in place of those before. Returns the work.
    #[inline(never)]
    pub fn refill(&mut self, system: &System, key: &[u64], after: AfterMove) -> Result<u64, Exceeded> {
        let mut work = std::mem::take(&mut self.work) + self.moves.take_work();
        (self.prepared, self.taken) = (0, 0);
        for PreparedStep { emitter, disabled, leader } in &mut self.steps[..self.capacity] {
            let emitted = match &mut self.remaining {
                Remaining::Moves => {
                    let blockers = &self.priorities.blockers;
                    self.moves.advance(system).then(|| emitter.step(system, key, self.moves.current(), blockers, after))
                }
                Remaining::Starts(combinations) => {
                    combinations.next().map(|number| emitter.initial(system, number, after))
                }
                Remaining::TooMany => return Err(Exceeded::Cases),
                Remaining::None => None,
            };
            let Some(emitted) = emitted else {
                self.remaining = Remaining::None;
                break;
            };
            (*disabled, *leader) = (emitted.err(), self.moves.current().first().copied());
            self.prepared += 1;
            let size = emitter.ops.len() + key.len() + system.with_invariants.len() + self.moves.current().len();
            let own_work = 16 + 2 * size as u64 + 8 * emitter.turns;
            work += own_work;
            if own_work > HEAVY {
                self.capacity = 1;
                break;
            }
        }
        Ok(work)
    }

    pub fn prepared_mut(&mut self) -> &mut [PreparedStep] {
        &mut self.steps[..self.prepared]
    }

    /// The discrete state that each prepared step leads to. That of a disabled step is where it got to.
    #[inline]
    pub fn targets(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        self.steps[..self.prepared].iter().map(|step| step.emitter.key.as_slice())
    }

    /// Goes to the next prepared step, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let more = self.taken < self.prepared;
        self.taken += usize::from(more);
        more
    }

    /// The place of the current step in the batch.
    #[inline]
    pub fn place(&self) -> usize {
        self.taken - 1
    }

    #[inline]
    pub fn current(&self) -> &PreparedStep {
        &self.steps[self.place()]
    }

    #[inline]
    pub fn current_mut(&mut self) -> &mut PreparedStep {
        &mut self.steps[self.taken - 1]
    }
}
