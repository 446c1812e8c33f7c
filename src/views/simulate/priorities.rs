//! Which step has priority over another.

use super::super::zones::{Stages, Wording};
use super::telling::false_part;
use crate::graph::EdgeRef;
use crate::run::{LimitReached, Obstacle, Position, Simulator};

/// Whether a priority may be what blocks this move. Its own guards are tested first.
pub fn may_be_outranked(wording: Wording, key: &[u64], edges: &[EdgeRef], obstacle: &Obstacle) -> bool {
    match obstacle {
        Obstacle::Fault(_) => false,
        Obstacle::Clocks(ops, _) => Stages::new(wording, key, edges, ops).is_outranked(),
        Obstacle::Integers(_) => edges.iter().all(|edge| false_part(wording, key, edge.get(wording.model())).is_none()),
    }
}

/// A step that is possible from one of these positions and has priority over this move, as a clause.
pub fn rival(
    wording: Wording,
    simulator: &mut Simulator,
    from: &[Position],
    edges: &[EdgeRef],
) -> Result<Option<String>, LimitReached> {
    let model = wording.model();
    let priority =
        |edges: &[EdgeRef]| model.priority(edges.iter().map(|edge| (edge.process as usize, edge.edge as usize)));
    for position in from {
        if let Some(rival) = simulator.blocker(position, edges)? {
            let by = if priority(&rival).0 == priority(edges).0 { "processes" } else { "channels" };
            return Ok(Some(format!("{} goes first, by the priorities of the {by}", wording.step(&rival))));
        }
    }
    Ok(None)
}
