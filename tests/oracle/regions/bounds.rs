//! The greatest and the least value of a quantity: read off the regions or, above a ceiling, summed along paths.

use std::collections::VecDeque;

use super::Obstacle;
use super::build::{Explorer, Stopwatch};
use super::graph::Graph;
use super::region::halves;
use crate::model::{Extreme, Kind, Measure, Quantity};
use crate::semantics::{FAR, Fault, then};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Finite { value: i64, attained: bool },
    Infinite { negative: bool },
}

/// More halves than any path sums to.
const INFINITY: i64 = i64::MAX / 2;

/// A value in halves. If it is not `sure`, it is only the best that there could be.
#[derive(Clone, Copy)]
struct Sample {
    halves: i64,
    sure: bool,
}

impl Explorer<'_> {
    /// For each node, whether a run through it can come to an end.
    pub fn can_end(&self, graph: &Graph) -> Result<Vec<bool>, Fault> {
        let ends = self.ends(graph, None)?;
        Ok(graph.with_arcs(|_| true).leading_to(|node| ends[node]))
    }

    /// For each node, whether a run may end there, and does so in the condition of a measure in states.
    fn ends(&self, graph: &Graph, measure: Option<&Measure>) -> Result<Vec<bool>, Fault> {
        let ends = graph.nodes.iter().map(|node| {
            let mut states = self.semantics.may_end(node.state.clone())?;
            if let Some(measure) = measure {
                states = then(states, |state| self.semantics.assume(state, &measure.condition, true))?;
            }
            Ok(!states.is_empty())
        });
        ends.collect()
    }

    pub fn bound(&self, graph: &Graph, measure: &Measure) -> Result<Option<Bound>, Obstacle> {
        let sign = if measure.extreme == Extreme::Max { 1 } else { -1 };
        let values = self.values(graph, measure, sign)?;
        let nodes_where = |chosen: Vec<bool>| (0..chosen.len()).filter(move |&node| chosen[node]);
        let mut samples = Vec::new();
        if measure.events.is_empty() {
            samples.extend(nodes_where(self.ends(graph, Some(measure))?).map(|node| values[node]));
        } else {
            let can_end = self.can_end(graph)?;
            samples.extend(graph.hits().filter(|arc| can_end[arc.to]).map(|arc| values[arc.from]));
        }
        if let Some(Stopwatch::Until { clock, .. }) = self.stopwatch {
            // A run that ends before the event shows that the wait is at least this long, and no more.
            let unfinished =
                nodes_where(self.ends(graph, None)?).filter(|&it| graph.nodes[it].state.stamps[clock].is_some());
            samples.extend(unfinished.map(|node| if sign > 0 { values[node] } else { sure(INFINITY) }));
        }
        let Some(best) = samples.into_iter().max_by_key(|it| (sign * it.halves, it.sure)) else { return Ok(None) };
        Ok(Some(match best.halves {
            _ if !best.sure => return Err(Obstacle::Inexact),
            halves if halves.abs() == INFINITY => Bound::Infinite { negative: halves < 0 },
            halves if halves % 2 == 0 => Bound::Finite { value: halves / 2, attained: true },
            halves => Bound::Finite { value: (halves + sign) / 2, attained: false },
        }))
    }

    /// The best value of the quantity at each node.
    fn values(&self, graph: &Graph, measure: &Measure, sign: i64) -> Result<Vec<Sample>, Fault> {
        let states = || graph.nodes.iter().map(|node| &node.state);
        match (&measure.quantity, self.measured) {
            (Quantity::Integer(term), _) => {
                states().map(|state| Ok(sure(2 * self.semantics.value(term, &state.integers)?))).collect()
            }
            (_, Some(clock)) => Ok(self.history_values(graph, clock, sign)),
            (&Quantity::Clock { clock, negated }, None) => {
                let direction = if negated { 1 } else { -1 };
                let ceiling = self.horizon().ceilings[clock] as i64;
                // Where a run ends, a far clock can be anywhere. Elsewhere the rest of the run has a say.
                let is_free = measure.events.is_empty() && states().all(|state| state.promises.is_empty());
                let left = states().map(|state| match state.stamps[clock] {
                    None => sure(INFINITY),
                    Some(FAR) => {
                        Sample { halves: if sign == direction { INFINITY } else { 2 * ceiling + 1 }, sure: is_free }
                    }
                    Some(stamp) => sure(halves(stamp.ticks())),
                });
                Ok(left.map(|it| Sample { halves: direction * it.halves, ..it }).collect())
            }
        }
    }

    /// Above its ceiling, a clock has gained what it has along the longest or the shortest path since it got there.
    fn history_values(&self, graph: &Graph, clock: usize, sign: i64) -> Vec<Sample> {
        let stamp = |node: usize| graph.nodes[node].state.stamps[clock];
        let is_above = |node| stamp(node).is_some_and(|stamp| !self.horizon().is_below_ceiling(clock, stamp));
        let own = |node: usize| if stamp(node).is_some() { self.reading(&graph.nodes[node].state) } else { INFINITY };
        let nodes = || 0..graph.nodes.len();
        let model = self.semantics.model;
        let is_copied = model.copies(false) && model.clocks[clock] != Kind::Observer && self.stopwatch.is_none();
        if is_copied || model.initially.reads(clock) {
            let best = if sign > 0 { INFINITY } else { 2 * self.horizon().ceilings[clock] as i64 + 1 };
            return nodes()
                .map(|it| if is_above(it) { Sample { halves: best, sure: false } } else { sure(own(it)) })
                .collect();
        }

        let mut values: Vec<_> = nodes().map(|node| (!is_above(node)).then(|| own(node))).collect();
        let above = graph.with_arcs(|arc| is_above(arc.to));
        if sign > 0 {
            let component = above.components();
            let pumps =
                above.leaving.iter().flatten().filter(|it| it.gain > 0 && component[it.from] == component[it.to]);
            pumps.for_each(|arc| values[arc.to] = Some(INFINITY));
        }
        let mut waiting: VecDeque<_> = nodes().filter(|&node| values[node].is_some()).collect();
        while let Some(node) = waiting.pop_front() {
            for arc in &above.leaving[node] {
                let offered = values[node].map(|value| (value + arc.gain).min(INFINITY));
                if offered.map(|it| sign * it) > values[arc.to].map(|it| sign * it) {
                    values[arc.to] = offered;
                    waiting.push_back(arc.to);
                }
            }
        }
        values.into_iter().map(|value| sure(value.expect("every node is reached"))).collect()
    }
}

fn sure(halves: i64) -> Sample {
    Sample { halves, sure: true }
}
