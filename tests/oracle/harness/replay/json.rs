//! The documented fields of a run.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    pub initial: Snapshot,
    pub steps: Vec<Step>,
    pub final_delay: String,
    pub duration: String,
    pub end: Snapshot,
    pub decided: Option<Decision>,
    #[serde(rename = "loop")]
    pub repetition: Option<Repetition>,
}

#[derive(Deserialize)]
pub struct Step {
    pub delay: String,
    pub time: String,
    pub edges: Vec<TakenEdge>,
    pub state: Snapshot,
}

#[derive(Debug, Deserialize, PartialEq)]
pub struct TakenEdge {
    pub process: String,
    pub source: String,
    pub target: String,
    pub event: Option<String>,
    pub index: usize,
}

#[derive(Debug, Deserialize)]
pub struct Snapshot {
    pub locations: BTreeMap<String, String>,
    pub ints: BTreeMap<String, i64>,
    pub clocks: BTreeMap<String, String>,
}

#[derive(Deserialize)]
pub struct Decision {
    pub step: Option<usize>,
}

#[derive(Deserialize)]
pub struct Repetition {
    pub from: Option<usize>,
    pub period: Option<String>,
}
