//! One zone in full: by itself, at a stage of the edge that leads to it, or beside the zone that covers it.

use serde::Serialize;

use super::constraints::constraints;
use super::covering::{Cover, Why, passed_bounds, why};
use super::matrix::{Against, Matrix, matrix, matrix_latex};
use super::plot::{Plot, Shadow, plot, shadow};
use super::request::{Aspect, ZonesRequest};
use super::stages::Stages;
use super::story::{emptiness, number};
use super::trace::{Arrival, SuccessorKind, Trace};
use super::wording::{Highlight, Wording};
use crate::api::source::Source;
use crate::model::Presence;
use crate::search::NodeId;
use crate::spec::CycleKind;
use crate::zone::{Dbm, Slot, ZERO};

const MAX_CONSTRAINTS: usize = 300;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct ZoneDetail {
    /// The step that made it.
    step: usize,
    title: String,
    state: String,
    /// The one asked for, if it is among those on offer.
    aspect: Aspect,
    aspects: Vec<Aspect>,
    /// In the comparison on offer it is the one that covers.
    covers: bool,
    highlight: Highlight,
    /// Every clock, for the choice of axes.
    clocks: Vec<String>,
    constraints: Vec<String>,
    matrix: Matrix,
    /// Absent without clocks. Its last layer is this zone, and any other the one that it is compared with.
    plot: Option<Plot>,
    unfolding: Option<Unfolding>,
    why: Option<Why>,
    /// Introduces the names that the user did not write.
    note: Option<String>,
    latex: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Unfolding {
    /// A kind and a formula for each stage. The first is the zone before the edge.
    stages: Vec<(&'static str, String)>,
    at: usize,
    explanation: String,
    /// This stage leaves nothing, so the zone shown is the one before it.
    empty: bool,
    /// The offsets of its text.
    source: (u32, u32),
}

/// The zone to show, and what goes with it.
struct Shown {
    zone: Dbm<i64>,
    other: Option<Dbm<i64>>,
    axes: [Slot; 2],
    /// The plot keeps still while the stages go by.
    frames: Vec<Shadow>,
    unfolding: Option<Unfolding>,
    why: Option<Why>,
}

/// The successor that `step` made, as it stands at the step `at`.
pub fn detail(trace: &Trace, source: &Source, step: usize, at: usize, request: &ZonesRequest) -> Option<ZoneDetail> {
    let ((origin, kind), wording) = (trace.successor(step)?, trace.wording());
    let arrival = trace.arrival(origin);
    // The covered node, unless that is the successor itself, and the covering one.
    let pair = match kind {
        SuccessorKind::Empty => None,
        SuccessorKind::Covered(by) => Some((None, by)),
        SuccessorKind::New(node) if trace.history(node).removed <= at => trace.remover(node).map(|by| (Some(node), by)),
        SuccessorKind::New(node) => {
            trace.nodes_where(&|history| history.removed == step).first().map(|&old| (Some(old), node))
        }
    };
    let mut aspects = if kind == SuccessorKind::Empty { vec![Aspect::Edge] } else { vec![Aspect::Zone, Aspect::Edge] };
    aspects.extend(pair.map(|_| Aspect::Why));
    let aspect = request.aspect.filter(|aspect| aspects.contains(aspect)).unwrap_or(aspects[0]);

    let mut shown = Shown {
        zone: arrival.after.zone.clone(),
        other: None,
        axes: axes(wording, request, &[]),
        frames: Vec::new(),
        unfolding: None,
        why: None,
    };
    match (aspect, pair) {
        (Aspect::Edge, _) => shown.unfold(trace, source, &arrival, origin.parent, request.stage),
        (Aspect::Why, Some(pair)) => shown.compare(trace, &arrival, pair, request),
        _ => {}
    }
    let against = match &shown.other {
        None => Against::Nothing,
        Some(other) if aspect == Aspect::Why => Against::Covering(other),
        Some(other) => Against::Earlier(other),
    };
    let layers: Vec<_> = shown.other.iter().chain([&shown.zone]).map(|zone| shadow(zone, shown.axes)).collect();
    let slots = 1..trace.system.dim as Slot;
    Some(ZoneDetail {
        title: match kind {
            SuccessorKind::New(node) => format!("Node {}", number(node)),
            SuccessorKind::Covered(by) if trace.acceptance().is_some() => format!("Merged with node {}", number(by)),
            SuccessorKind::Covered(by) => format!("Covered by node {}", number(by)),
            SuccessorKind::Empty => "Empty".into(),
        },
        state: if kind == SuccessorKind::Empty {
            wording.changes(&arrival.hop.edges).join(", ")
        } else {
            wording.state(&arrival.after.key, 40)
        },
        highlight: wording.highlight(&arrival.after.key, &arrival.hop.edges),
        constraints: constraints(wording, &shown.zone, MAX_CONSTRAINTS),
        matrix: matrix(wording, &shown.zone, against, [request.rows, request.columns]),
        plot: (!slots.is_empty()).then(|| plot(wording, shown.axes, &layers, &shown.frames)),
        clocks: slots.map(|slot| wording.name(slot).to_owned()).collect(),
        latex: request.latex.then(|| matrix_latex(wording, &shown.zone, [request.rows, request.columns])),
        note: observer_note(wording, &arrival.after.key).filter(|_| aspect == Aspect::Zone),
        unfolding: shown.unfolding,
        why: shown.why,
        covers: pair.is_some_and(|(_, by)| kind == SuccessorKind::New(by)),
        step,
        aspect,
        aspects,
    })
}

fn observer_note(wording: Wording, key: &[u64]) -> Option<String> {
    let (_, location) = wording.locations(key).swap_remove(wording.model().observer()?);
    let tick = wording.system.problem.cycle.as_ref().and_then(|cycle| cycle.tick).map(|tick| tick.clock);
    let introduce = |slot: Slot| {
        let (clock, name) = (wording.clock(slot), wording.name(slot));
        let meaning = match &wording.system.problem.cycle {
            _ if clock.presence != Presence::Observer => return None,
            _ if clock.named_negated => "the time left in the run",
            None => return None,
            Some(cycle) if cycle.kind == CycleKind::Zeno => "which must stay under 1 from its guess on",
            Some(_) if tick == Some(wording.system.clock(slot)) => "and ticks to note that time has passed",
            Some(_) => "to compare with the deadline",
        };
        Some(format!(" It adds `{name}`, {meaning}."))
    };
    let clocks: String = (1..wording.system.dim as Slot).filter_map(introduce).collect();
    Some(format!("The check's observer is in `{location}`.{clocks}"))
}

/// The clocks asked for, then the telling ones, then the model's own, then an observer's.
fn axes(wording: Wording, request: &ZonesRequest, telling: &[Slot]) -> [Slot; 2] {
    let slots = 1..wording.system.dim as Slot;
    let named =
        |name: &String| slots.clone().find(|&slot| wording.name(slot) == name || wording.clock(slot).name == *name);
    let mut wanted: Vec<_> = request.axes.iter().take(2).filter_map(named).collect();
    let chosen = !wanted.is_empty();
    wanted.extend(telling);
    wanted.extend(slots.clone().filter(|&slot| wording.clock(slot).presence != Presence::Observer));
    wanted.extend(slots);
    wanted.retain(|&slot| slot != ZERO);
    let first = wanted.first().copied().unwrap_or(ZERO);
    let second = wanted.into_iter().find(|&slot| slot != first).unwrap_or(ZERO);
    if chosen || second == ZERO { [first, second] } else { [first.min(second), first.max(second)] }
}

impl Shown {
    fn unfold(
        &mut self,
        trace: &Trace,
        source: &Source,
        arrival: &Arrival,
        parent: Option<NodeId>,
        wanted: Option<usize>,
    ) {
        let step = Stages::new(trace.wording(), &arrival.before.key, &arrival.hop.edges, &arrival.hop.ops);
        let at = wanted.unwrap_or(usize::MAX).min(step.stages.len());
        let (before, explanation) = match parent {
            Some(parent) => (
                format!("node {}", number(parent)),
                format!("The edge starts from the zone of node {}.", number(parent)),
            ),
            None => (String::new(), "Before the start, every clock may have any value.".into()),
        };
        let mut unfolding =
            Unfolding { stages: vec![("before", before)], at, explanation, empty: false, source: (0, 0) };
        let mut zone = arrival.before.zone.clone();
        self.zone = zone.clone();
        self.frames.push(shadow(&zone, self.axes));
        for (index, stage) in step.stages.iter().enumerate() {
            unfolding.stages.push(step.title(stage));
            let next = step.apply(index, &zone);
            if index + 1 == at {
                let range = source.range(stage.span);
                (unfolding.source, unfolding.empty) = ((range.from, range.to), next.is_err());
                unfolding.explanation = match &next {
                    Ok(next) if Cover::between(next, &zone) == Cover::Equal => {
                        format!("{} Here that changes nothing.", step.explanation(stage))
                    }
                    Ok(_) => step.explanation(stage).into(),
                    Err(_) => format!("Nothing is left of the zone below: {}.", emptiness(trace, arrival)),
                };
                self.other = next.is_ok().then(|| zone.clone());
                self.zone = next.as_ref().unwrap_or(&zone).clone();
            }
            zone = next.unwrap_or(zone);
            self.frames.push(shadow(&zone, self.axes));
        }
        self.unfolding = Some(unfolding);
    }

    fn compare(
        &mut self,
        trace: &Trace,
        arrival: &Arrival,
        (covered, by): (Option<NodeId>, NodeId),
        request: &ZonesRequest,
    ) {
        let wording = trace.wording();
        let (small, large) = (covered.map_or(arrival.after.clone(), |_| trace.state(covered)), trace.state(Some(by)));
        let name = |node: NodeId| format!("node {}", number(node));
        let passed = passed_bounds(wording, &small.zone, &large.zone);
        let telling: Vec<_> = passed.iter().flat_map(|atom| [atom.plus, atom.minus]).collect();
        let names = [covered.map_or("this zone".into(), name), name(by)];
        self.why = Some(why(trace, &small, &large.zone, &passed, names));
        (self.zone, self.other, self.axes) =
            (small.zone.clone(), Some(large.zone.clone()), axes(wording, request, &telling));
    }
}
