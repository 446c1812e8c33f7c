//! The choices that a caller makes about a search.

use crate::graph::Analysis;

/// The order in which the zone graph is explored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Order {
    /// Whatever is quickest and keeps verdicts and the count of discrete states.
    #[default]
    Auto,
    /// Breadth first: the paper's algorithm, with the paper's counts.
    Bfs,
    /// Depth first.
    Dfs,
}

/// When one node makes another needless.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Pruning {
    /// Only when their zones are equal.
    None,
    /// When its zone includes the other's.
    Inclusion,
    /// When its zone simulates the other's.
    #[default]
    Simulation,
}

impl Pruning {
    /// Without G, inclusion stands in for the simulation.
    pub(crate) fn possible_with(self, analysis: &Analysis) -> Pruning {
        if self == Pruning::Simulation && analysis.diverges.is_some() { Pruning::Inclusion } else { self }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub order: Order,
    pub pruning: Pruning,
    /// The search ends before it would visit more nodes than this.
    pub max_visited: u64,
    /// The least width of a cell of a signature.
    pub signature_bits: u8,
    /// Keep each [`Event`](super::Event), for a view of the search.
    pub logs_events: bool,
}
