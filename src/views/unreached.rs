//! The locations and edges that no run reaches, for the drawing to grey.

use serde::{Deserialize, Serialize};

use crate::api::Options;
use crate::api::prepare::{Prepared, prepare, reductions};
use crate::model::Model;
use crate::search::census;
use crate::slices::{Meter, SLICE, finish_within};
use crate::spec::Query;

/// Nobody has asked for this search, so it gets this many nodes, and a second or two of work.
const NODES: u64 = 200_000;
const SLICES: u64 = 1_500_000_000 / SLICE;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct UnreachedRequest {
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    max_nodes: Option<u64>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Unreached {
    /// Absent if the search was cut short or met a fault: nothing is then known.
    #[serde(skip_serializing_if = "Option::is_none")]
    processes: Option<Vec<UnreachedParts>>,
}

/// What no run so much as passes through. So neither a final guard nor a prediction that is never kept adds to it.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct UnreachedParts {
    name: String,
    locations: Vec<String>,
    edges: Vec<usize>,
}

pub fn unreached(model: &Model, request: &UnreachedRequest) -> Unreached {
    let search = async {
        let meter = &mut Meter::default();
        let prepared = prepare(model, &Query::Explore, reductions(&Options::default()), meter).await;
        let Prepared { system, analysis, .. } = prepared.ok()?;
        census(&system, &analysis, request.max_nodes.unwrap_or(NODES), meter).await
    };
    let unmet = |met: &[bool]| (0..met.len()).filter(|&index| !met[index]).collect::<Vec<_>>();
    let processes = finish_within(SLICES, search).flatten().map(|census| {
        let parts = model.processes.iter().enumerate().map(|(id, process)| UnreachedParts {
            name: process.name.clone(),
            locations: unmet(&census.locations[id]).into_iter().map(|at| process.locations[at].name.clone()).collect(),
            edges: unmet(&census.edges[id]),
        });
        parts.collect()
    });
    Unreached { processes }
}
