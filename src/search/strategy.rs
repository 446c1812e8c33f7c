//! The choices that a caller makes about a search.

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

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub order: Order,
    pub pruning: Pruning,
    /// The search ends before it would visit more nodes than this.
    pub max_visited: u64,
}
