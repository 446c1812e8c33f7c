//! The zone graph, step by step: what the real search did, and any zone that it met.

mod constraints;
mod cycles;
mod detail;
mod dot;
mod drawing;
mod matrix;
mod observer;
mod plot;
mod receivers;
mod request;
mod stages;
mod story;
#[cfg(test)]
mod tests;
mod trace;
mod why;
mod wording;

use serde::Serialize;

use self::detail::{ZoneDetail, detail};
use self::drawing::{GraphDrawing, draw};
use self::story::number;
use self::trace::{SuccessorKind, Trace, TraceEntry};
use crate::api::source::Source;
use crate::api::{Options, Order};
use crate::model::Model;
use crate::search::{End, NodeId};
use crate::syntax::Language;

pub use dot::zone_graph_dot;
pub(super) use receivers::absentees;
pub use request::ZonesRequest;
pub(super) use stages::Stages;
pub(super) use story::unfinished;
pub(super) use wording::{Highlight, Wording, listed};

/// The nodes shown of each list.
const LISTED: usize = 30;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Zones {
    /// The one asked for, or the last if there are not that many yet.
    step: usize,
    last: usize,
    /// No step comes after the last.
    ended: bool,
    /// Asking again traces further.
    growing: bool,
    /// The search looks for a cycle, so it merges nodes where another would cover them.
    merges: bool,
    /// The labels of the steps that the observer takes alone, with their meanings.
    observer: Vec<(&'static str, &'static str)>,
    sentence: String,
    caveat: Option<&'static str>,
    /// From the next to be taken on.
    waiting: NodeList,
    /// From the newest on.
    passed: NodeList,
    graph: GraphDrawing,
    detail: Option<ZoneDetail>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct NodeList {
    count: usize,
    first: Vec<u32>,
}

/// The search that was last looked at.
pub struct Watched {
    trace: Trace,
    source: Source,
    graph: Option<GraphDrawing>,
}

pub fn zones(
    watched: &mut Option<Watched>,
    text: &str,
    model: &Model,
    language: Language,
    request: &ZonesRequest,
) -> Result<Zones, String> {
    let (check, labels) = (request.check.clone(), request.labels.clone());
    let ZonesRequest { cycle, zeno, path, order, pruning, .. } = *request;
    let options = Options { check, labels, cycle, zeno, order, pruning, ..Options::default() };
    let is_same =
        |Watched { trace, .. }: &Watched| trace.options == options && trace.path.is_none_or(|own| own == path);
    let Watched { trace, source, graph } = match watched.take().filter(is_same) {
        Some(same) => watched.insert(same),
        None => {
            let trace = Trace::new(model, language, options, path).map_err(|error| error.message)?;
            watched.insert(Watched { trace, source: Source::new(text), graph: None })
        }
    };
    let growing = trace.extend(request.step);
    let last = trace.len().saturating_sub(1);
    let at = request.step.min(last);

    let (subject, anchor) = focus(trace, at, request);
    let list = |mut nodes: Vec<NodeId>, reversed: bool| {
        if reversed {
            nodes.reverse();
        }
        NodeList { count: nodes.len(), first: nodes.into_iter().take(LISTED).map(number).collect() }
    };
    Ok(Zones {
        sentence: if trace.entries.is_empty() {
            "Looking for an initial node…".into()
        } else {
            story::sentence(trace, at)
        },
        caveat: story::caveat(trace, at),
        merges: trace.acceptance().is_some(),
        observer: observer::steps(&trace.system.problem),
        waiting: list(
            trace.nodes_where(&|history| history.born <= at && history.popped.min(history.removed) > at),
            request.order == Order::Dfs,
        ),
        passed: list(trace.nodes_where(&|history| history.popped <= at && history.removed > at), true),
        detail: subject.and_then(|step| detail(trace, source, step, at, request)),
        graph: {
            let drawn = draw(trace, at, subject, anchor, graph.take());
            graph.insert(drawn).clone()
        },
        ended: trace.has_ended(),
        step: at,
        last,
        growing,
    })
}

/// The step that made the successor to show, and the node around which to draw.
fn focus(trace: &Trace, at: usize, request: &ZonesRequest) -> (Option<usize>, Option<NodeId>) {
    let born =
        request.node.and_then(|number| trace.nodes.get(number.checked_sub(1)? as usize)).map(|history| history.born);
    let picked = born.or(request.successor).filter(|&step| step <= at);
    let around = |node: NodeId| (Some(trace.history(node).born), Some(node));
    match picked.and_then(|step| trace.successor(step)) {
        Some((_, SuccessorKind::New(node))) if trace.history(node).popped <= at => return around(node),
        Some((origin, _)) => return (picked, origin.parent),
        None => {}
    }
    // The end of a search stays with what came just before it.
    let about = |step: usize| match *trace.entries.get(step)? {
        TraceEntry::Popped(node) | TraceEntry::FinalGuardFails(node) | TraceEntry::End(End::Finding(node)) => {
            Some(around(node))
        }
        TraceEntry::Successor(origin, _) => Some((Some(step), origin.parent)),
        TraceEntry::End(End::Fault(origin)) => origin.parent.map(around),
        TraceEntry::End(End::Cycle) => trace.component.as_ref().map(|component| around(component.entry)),
        TraceEntry::End(_) | TraceEntry::Cut(_) => None,
    };
    about(at).or_else(|| about(at.checked_sub(1)?)).unwrap_or_default()
}
