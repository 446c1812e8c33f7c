//! The moves of a discrete state that may block others.

use super::emit::{Blocker, Emitter};
use super::moves::Moves;
use super::precondition::Precondition;
use crate::graph::compile::System;
use crate::graph::exceeded::Exceeded;
use crate::small_module::assume_full;

/// All the moves of a state are looked at before the first is taken, which cannot pause.
const MAX_MOVES: usize = 1 << 17;

#[derive(Debug, Default)]
pub struct Priorities {
    moves: Moves,
    emitter: Emitter,
    /// Of the last state, highest first.
    pub blockers: Vec<Blocker>,
}

impl Priorities {
    /// Finds the blockers of a state, and returns the work. What an observer allows plays no part.
    #[inline(never)]
    pub fn find(&mut self, system: &System, key: &[u64]) -> Result<u64, Exceeded> {
        assume_full();
        let Priorities { moves, emitter, blockers } = self;
        blockers.clear();
        let known = match emitter.unobserved_step(system, key, &[]) {
            Ok(()) if emitter.faults.is_empty() => Precondition::of(system, &emitter.ops, &[]).into_parts(),
            Ok(()) | Err(_) => Vec::new(),
        };
        // The highest priority of a move that the clocks cannot rule out.
        let (mut certain, mut count, mut work) = (None, 0, 0);
        moves.start_unobserved(system, key);
        while moves.advance(system) {
            count += 1;
            if count > MAX_MOVES {
                return Err(Exceeded::Cases);
            }
            let edges = moves.current();
            let Some(priority) = system.priority(edges).filter(|&priority| Some(priority) > certain) else { continue };
            if emitter.unobserved_step(system, key, edges).is_ok() {
                let precondition = Precondition::of(system, &emitter.ops, &known);
                certain = if precondition == Precondition::TRUE { Some(priority) } else { certain };
                blockers.push(Blocker { priority, precondition, span: edges[0].get(system.model()).span });
            }
            work += 50 + 20 * emitter.ops.len() as u64 + 8 * emitter.turns;
        }
        blockers.sort_by_key(|blocker| std::cmp::Reverse(blocker.priority));
        blockers.dedup_by(|later, earlier| later.precondition == earlier.precondition);
        Ok(work + 20 * count as u64)
    }
}
