//! One zone in full: by itself, at a stage of the edge that leads to it, or beside the zone that covers it.

use serde::Serialize;

use super::constraints::constraints;
use super::matrix::{Against, Matrix, matrix, matrix_latex};
use super::observer;
use super::plot::{Plot, Shadow, plot, shadow};
use super::request::{Aspect, ZonesRequest};
use super::stages::Stages;
use super::story::{emptiness, number};
use super::trace::{Arrival, SuccessorKind, Trace};
use super::why::{Comparison, THIS_ZONE, Why, first_of_its_state};
use super::wording::{Highlight, Wording};
use crate::api::source::Source;
use crate::model::Presence;
use crate::search::NodeId;
use crate::zone::{Dbm, Slot, ZERO};

const MAX_CONSTRAINTS: usize = 300;
/// The older nodes that a new one is said to have been compared with.
const RIVALS: usize = 6;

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
    /// What the aspect `why` answers.
    question: &'static str,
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

/// How a successor stands to the other nodes of its discrete state.
#[derive(Clone, Copy)]
enum Question {
    /// This node covers it, so it is no node itself.
    Dropped(NodeId),
    /// It is the first node, and the second has covered it since.
    Replaced(NodeId, NodeId),
    /// It is the second node, and covers the first.
    Replaces(NodeId, NodeId),
    Kept(NodeId),
}

impl Question {
    fn of(trace: &Trace, kind: SuccessorKind, step: usize, at: usize) -> Option<Question> {
        Some(match kind {
            SuccessorKind::Empty => return None,
            SuccessorKind::Covered(by) => Question::Dropped(by),
            SuccessorKind::New(node) if trace.history(node).removed <= at => {
                Question::Replaced(node, trace.remover(node)?)
            }
            SuccessorKind::New(node) => {
                let covered = trace.nodes_where(&|history| history.removed == step);
                covered.first().map_or(Question::Kept(node), |&old| Question::Replaces(old, node))
            }
        })
    }

    fn text(self, merges: bool) -> &'static str {
        match self {
            Question::Dropped(_) if merges => "Why is it merged?",
            Question::Dropped(_) | Question::Replaced(..) => "Why is it covered?",
            Question::Replaces(..) => "What does it cover?",
            Question::Kept(_) => "Why is it new?",
        }
    }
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
    let question = Question::of(trace, kind, step, at);
    let aspects = if question.is_some() { vec![Aspect::Zone, Aspect::Edge, Aspect::Why] } else { vec![Aspect::Edge] };
    let aspect = request.aspect.filter(|aspect| aspects.contains(aspect)).unwrap_or(aspects[0]);

    let mut shown = Shown {
        zone: arrival.after.zone.clone(),
        other: None,
        axes: axes(wording, request, &[]),
        frames: Vec::new(),
        unfolding: None,
        why: None,
    };
    match (aspect, question) {
        (Aspect::Edge, _) => shown.unfold(trace, source, &arrival, origin.parent, request.stage),
        (Aspect::Why, Some(question)) => shown.compare(trace, source, &arrival, question, request),
        _ => {}
    }
    let against = match &shown.other {
        None => Against::Nothing,
        Some(other) if aspect == Aspect::Why => Against::Covering(other),
        Some(other) => Against::Earlier(other),
    };
    let layers: Vec<_> = shown.other.iter().chain([&shown.zone]).map(|zone| shadow(zone, shown.axes)).collect();
    let (slots, points) = (1..trace.system.dim as Slot, shown.why.as_ref().map_or(&[][..], |why| &why.points));
    Some(ZoneDetail {
        title: match kind {
            SuccessorKind::New(node) => format!("Node {}", number(node)),
            SuccessorKind::Covered(by) if trace.acceptance().is_some() => format!("Merged with node {}", number(by)),
            SuccessorKind::Covered(by) => format!("Covered by node {}", number(by)),
            SuccessorKind::Empty => "Empty zone".into(),
        },
        state: if kind == SuccessorKind::Empty {
            wording.changes(&arrival.hop.edges).join(", ")
        } else {
            wording.state(&arrival.after.key, 40)
        },
        highlight: wording.highlight(&arrival.after.key, &arrival.hop.edges),
        constraints: constraints(wording, &shown.zone, MAX_CONSTRAINTS),
        matrix: matrix(wording, &shown.zone, against, [request.rows, request.columns]),
        plot: (!slots.is_empty()).then(|| plot(wording, shown.axes, &layers, &shown.frames, points)),
        clocks: slots.map(|slot| wording.name(slot).to_owned()).collect(),
        latex: request.latex.then(|| matrix_latex(wording, &shown.zone, [request.rows, request.columns])),
        note: observer::note(wording, &arrival.after.key).filter(|_| aspect == Aspect::Zone),
        unfolding: shown.unfolding,
        why: shown.why,
        question: question.map_or("", |question| question.text(trace.acceptance().is_some())),
        step,
        aspect,
        aspects,
    })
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
                format!("The step starts from the zone of node {}.", number(parent)),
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
                    Ok(next) if next.includes(&zone) && zone.includes(next) => {
                        format!("{} Here that changes nothing.", step.explanation(stage))
                    }
                    Ok(_) => step.explanation(stage).into(),
                    Err(_) => format!("No point of the zone below is left: {}.", emptiness(trace, arrival)),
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
        source: &Source,
        arrival: &Arrival,
        question: Question,
        request: &ZonesRequest,
    ) {
        let (own, rivals): (_, Vec<_>) = match question {
            Question::Dropped(by) => (None, vec![by]),
            Question::Replaced(old, by) | Question::Replaces(old, by) => (Some(old), vec![by]),
            Question::Kept(node) => (Some(node), trace.rivals(node).take(RIVALS).collect()),
        };
        let Some((&other, more)) = rivals.split_first() else {
            self.why = own.map(|node| first_of_its_state(trace, node));
            return;
        };
        let name = |node: NodeId| format!("node {}", number(node));
        let (state, zone) = (own.map_or(arrival.after.clone(), |_| trace.state(own)), &trace.state(Some(other)).zone);
        let names = [own.map_or(THIS_ZONE.into(), name), name(other)];
        let comparison = Comparison { trace, source, state: &state, other: zone, names: [&names[0], &names[1]] };
        let why = if matches!(question, Question::Kept(_)) { comparison.kept(more) } else { comparison.covered() };
        (self.zone, self.other) = (state.zone.clone(), Some(zone.clone()));
        (self.axes, self.why) = (axes(trace.wording(), request, &why.telling), Some(why));
    }
}
