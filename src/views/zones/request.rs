//! What the page asks of the zone graph view.

use serde::{Deserialize, Serialize};

use crate::api::PathKind;
use crate::api::{Order, Pruning};

#[derive(Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
pub struct ZonesRequest {
    pub check: Option<String>,
    pub labels: Option<Vec<String>>,
    pub cycle: bool,
    pub zeno: bool,
    /// Which of the searches to show, if the check is about maximal paths.
    pub path: PathKind,
    pub order: Order,
    pub pruning: Pruning,
    pub step: usize,
    /// Show this node, counted from 1, or the successor that this step made, in place of what the step is about.
    pub node: Option<u32>,
    pub successor: Option<usize>,
    pub aspect: Option<Aspect>,
    /// Of the edge; the last unless given.
    pub stage: Option<usize>,
    pub axes: Vec<String>,
    /// The block of a large matrix.
    pub rows: usize,
    pub columns: usize,
    pub latex: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Aspect {
    Zone,
    Edge,
    Why,
}
