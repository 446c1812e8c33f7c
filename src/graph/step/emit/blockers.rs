//! What must not be possible when a move is taken: the edges of receivers that it leaves out, and higher moves.

use super::{Emitted, Emitter};
use crate::graph::compile::{EdgeRef, Op, System};
use crate::graph::step::precondition::Precondition;
use crate::model::Span;
use crate::small_module::assume_full;

/// A move that blocks the lower ones wherever it is possible.
#[derive(Debug)]
pub struct Blocker {
    pub priority: (i32, i32),
    pub precondition: Precondition,
    /// Of its first edge.
    pub span: Span,
}

impl Emitter {
    /// Follows the guards of a move. The blockers are in descending order of priority.
    #[inline(never)]
    pub(super) fn exclude(&mut self, system: &System, edges: &[EdgeRef], blockers: &[Blocker]) -> Emitted {
        for &(process, endpoint) in system.moves.timed_weak_parts(system.model(), edges[0]) {
            if edges.iter().all(|edge| edge.process != process) {
                for outgoing in system.moves.endpoints[endpoint as usize].outgoing(&self.key) {
                    self.run(system, &system.edge(outgoing.edge).refusal)?;
                }
            }
        }
        let Some(priority) = blockers.first().and_then(|_| system.priority(edges)) else { return Ok(()) };
        let mut higher = blockers.iter().take_while(|blocker| blocker.priority > priority);
        higher.try_for_each(|blocker| self.refute(&blocker.precondition, blocker.span))
    }

    fn refute(&mut self, precondition: &Precondition, span: Span) -> Emitted {
        assume_full();
        match precondition {
            Precondition::Atom(atom) => {
                self.ops.push(Op::Constrain(atom.mirrored()).at(span));
                Ok(())
            }
            Precondition::Any(parts) => parts.iter().try_for_each(|part| self.refute(part, span)),
            // The earlier atoms keep the cases apart, so that they do not multiply with those of the next blocker.
            Precondition::All(parts) => self.any(parts, span, |emitter, index, part| {
                let earlier = parts[..index].iter().filter_map(Precondition::as_atom);
                emitter.ops.extend(earlier.map(|atom| Op::Constrain(atom).at(span)));
                emitter.refute(part, span)
            }),
        }
    }
}
