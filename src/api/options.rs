//! What to ask of a model, and within which limits.

use serde::Deserialize;

pub use crate::search::{Order, Pruning};

/// The queries to answer and their limits. Every field is optional.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Look for a state with all of these labels. An empty list asks for a full exploration.
    pub labels: Option<Vec<String>>,
    /// With `labels`: look instead for a run with infinitely many steps that shows each label infinitely often.
    pub cycle: bool,
    /// With `cycle`: the time of that run need not grow without bound.
    pub zeno: bool,
    /// Run only the check of this name, or else the query of this number in an UPPAAL file, from 1.
    pub check: Option<String>,
    /// Answer only this claim or bound, written as it would be after `check`.
    pub claim: Option<String>,
    /// The text of a `.q` file, whose queries take the place of those in an UPPAAL file.
    pub queries: Option<String>,
    /// The order of the search.
    pub order: Order,
    /// How the search prunes.
    pub pruning: Pruning,
    /// Give up a search once it has visited this many nodes.
    pub max_nodes: Option<u64>,
    /// Give up after this many seconds, counted over all queries.
    pub timeout: Option<f64>,
    /// Give up a search once it holds this many megabytes; 1,500 unless given.
    pub max_memory: Option<u64>,
    /// The least number of bits in which a bound is kept: 8, 16, 32 or 64. It changes no answer, and is there
    /// for the tests, so it may go away.
    #[doc(hidden)]
    pub min_bits: Option<u8>,
}
