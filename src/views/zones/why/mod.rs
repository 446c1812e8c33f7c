//! Why one zone makes another needless, or why it does not.

mod citations;
mod examples;
mod points;
mod reasons;
#[cfg(test)]
mod tests;

use serde::Serialize;

use self::citations::Citations;
use self::examples::{Example, outside, unmatched};
use self::reasons::{Reason, Reasons, value};
use super::constraints::{constraints, minimal};
use super::story::number;
use super::trace::Trace;
use super::wording::{Wording, capitalised, listed};
use crate::api::Pruning;
use crate::api::source::Source;
use crate::graph::SymbolicState;
use crate::search::NodeId;
use crate::zone::{Atom, Dbm, Slot, ZERO};

/// What a sentence calls a successor that is no node.
pub const THIS_ZONE: &str = "this zone";
const MAX_TESTS: usize = 60;
/// The constraints, nodes or values that one sentence names.
const LISTED: usize = 4;

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Why {
    /// The names of the zone in view and of the one that it is compared with, if there is one.
    names: Vec<String>,
    summary: String,
    /// The headings of the values in `reasons`.
    columns: Vec<String>,
    reasons: Vec<Reason>,
    conclusion: Vec<String>,
    /// G(q), where the reason rests on it.
    tests: Option<Vec<String>>,
    /// The clocks that tell most about the difference.
    #[serde(skip)]
    pub telling: Vec<Slot>,
    /// The example and its stand-in, in time units. An undefined clock is infinite.
    #[serde(skip)]
    pub points: Vec<Vec<f64>>,
}

/// G(q) without the bounds that others imply: the weakest from above and the strongest from below remain.
fn tests(trace: &Trace, key: &[u64]) -> Vec<Atom> {
    let system = &trace.system;
    let (mut bounds, mut time_independent) = (vec![[None::<Atom>; 2]; system.future.len()], Vec::new());
    for atom in trace.analysis.atoms(system, key) {
        if !atom.is_time_independent() {
            let upper = atom.minus == ZERO;
            let kept = &mut bounds[usize::from(atom.plus.max(atom.minus))][usize::from(upper)];
            if kept.is_none_or(|kept| (atom.weight > kept.weight) == upper) {
                *kept = Some(atom);
            }
        } else if !time_independent.contains(&atom) {
            time_independent.push(atom);
        }
    }
    bounds.into_iter().flatten().flatten().chain(time_independent).collect()
}

/// The bounds of the second zone that some valuation of the first breaks.
fn broken_bounds(wording: Wording, [own, other]: [&Dbm<i64>; 2]) -> Vec<Atom> {
    minimal(wording, other).atoms.into_iter().filter(|&atom| !own.implies(atom)).collect()
}

fn quoted(texts: Vec<String>) -> String {
    listed(&texts.iter().map(|text| format!("`{text}`")).collect::<Vec<_>>(), LISTED)
}

/// Two zones of one discrete state, with what a sentence calls them.
#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub trace: &'a Trace,
    pub source: &'a Source,
    pub state: &'a SymbolicState<i64>,
    pub other: &'a Dbm<i64>,
    pub names: [&'a str; 2],
}

/// What nodes must share before their zones are compared.
fn discrete_part(trace: &Trace, key: &[u64]) -> &'static str {
    match (trace.system.model().processes.len(), trace.wording().integers(key).next()) {
        (_, Some(_)) => "locations and integers",
        (1, None) => "location",
        (_, None) => "locations",
    }
}

/// For a node that has no rival.
pub fn first_of_its_state(trace: &Trace, node: NodeId) -> Why {
    let part = discrete_part(trace, &trace.state(Some(node)).key);
    let summary = format!("No earlier node has the same {part}. Only then would the search compare their zones.");
    Why { names: vec![format!("node {}", number(node))], summary, ..Why::default() }
}

impl<'a> Comparison<'a> {
    /// The zones and their names, the other way round if `swapped`.
    fn sides(self, swapped: bool) -> ([&'a Dbm<i64>; 2], [&'a str; 2]) {
        let ([own, other], zone) = (self.names, &self.state.zone);
        if swapped { ([self.other, zone], [other, own]) } else { ([zone, self.other], [own, other]) }
    }

    fn start(self, rest: &str) -> Why {
        let ([own, other], part) = (self.names, discrete_part(self.trace, &self.state.key));
        let likeness = if own == THIS_ZONE { String::new() } else { format!(" as {own}") };
        let summary = format!("{} has the same {part}{likeness}{rest}", capitalised(other));
        Why { names: self.names.map(String::from).into(), summary, ..Why::default() }
    }

    fn reasons(self, tests: &'a [Atom], example: &'a Example) -> Reasons<'a> {
        let citations = Citations { wording: self.trace.wording(), source: self.source };
        Reasons { citations, uses: self.trace.uses(), key: &self.state.key, tests, example }
    }

    /// Given that the other zone covers this one, or is merged with it.
    pub fn covered(self) -> Why {
        let (wording, [own, other]) = (self.trace.wording(), self.names);
        let (is_inside, merges) = (self.other.includes(&self.state.zone), self.trace.acceptance().is_some());
        if is_inside && self.state.zone.includes(self.other) {
            return self.start(", and the same zone. So the same things can happen from both, and one is enough.");
        }
        if is_inside && !merges {
            let extra = broken_bounds(wording, self.sides(true).0);
            let mut why = self.start(&format!(
                ", and {own} lies inside it: it is the part of {other} that has {}. So whatever can happen from {own} \
                 can happen from {other} too.",
                quoted(wording.atoms(&extra))
            ));
            why.telling = extra.iter().flat_map(|atom| [atom.plus, atom.minus]).collect();
            return why;
        }
        let ((zones, [own, other]), tests) = (self.sides(is_inside), tests(self.trace, &self.state.key));
        let broken = broken_bounds(wording, zones);
        let mut why = self.start(&format!(
            ". {} does not lie inside {other}, which requires {}. Still, each point of {own} has a stand-in in \
             {other}: clock values from which all the same waits and steps are possible.",
            capitalised(own),
            quoted(wording.atoms(&broken))
        ));
        if let Some(example) = outside(wording.system, zones, &broken, Some(&tests))
            && let Some(stand_in) = &example.stand_in
        {
            let (reasons, left_out) = self.reasons(&tests, &example).of_stand_in(stand_in);
            (why.reasons, why.columns) =
                (reasons, vec![format!("A point of {own}"), format!("Its stand-in in {other}")]);
            why.conclusion.extend((left_out > 0).then(|| format!("Clocks and tests that are not listed: {left_out}.")));
            why.show(&example);
        }
        why.telling.extend(broken.iter().flat_map(|atom| [atom.plus, atom.minus]));
        why.conclusion.push(match merges {
            true => format!("The points of {other} have stand-ins in {own} too, so the two can be one node."),
            false => format!("So whatever can happen from {own} can happen from {other} too."),
        });
        self.finish(why, &tests)
    }

    /// Given that the search kept this zone beside the other, and beside those of `more` nodes.
    pub fn kept(self, more: &[NodeId]) -> Why {
        let mut why = match self.trace.pruning() {
            Pruning::Simulation => self.unsimulated(),
            Pruning::Inclusion | Pruning::None => self.not_included(),
        };
        let mut nodes: Vec<_> = more.iter().take(LISTED).map(|&node| number(node).to_string()).collect();
        nodes.extend((more.len() > LISTED).then(|| "others".into()));
        let verb = if self.trace.acceptance().is_some() { "be merged with" } else { "be covered by" };
        let noun = if more.len() == 1 { "node" } else { "nodes" };
        let also = format!("Nor can {} {verb} {noun} {}.", self.names[0], listed(&nodes, nodes.len()));
        why.conclusion.extend((!more.is_empty()).then_some(also));
        why
    }

    fn not_included(self) -> Why {
        let wording = self.trace.wording();
        let (zones, [own, other]) = self.sides(self.other.includes(&self.state.zone));
        let broken = broken_bounds(wording, zones);
        let mut why = self.start(&format!(", but {own} has points that {other} lacks."));
        if let Some(example) = outside(wording.system, zones, &broken, None)
            && let Some(&bound) = broken.iter().find(|&&bound| !example.grid.passes(&example.point, bound))
        {
            let slots = [bound.plus, bound.minus].into_iter().filter(|&slot| slot != ZERO);
            let values = slots
                .map(|slot| format!("{} = {}", wording.name(slot), value(wording, &example, &example.point, slot)));
            why.summary +=
                &format!(" One has {}, while all of {other} has `{}`.", quoted(values.collect()), wording.atom(bound));
            why.telling = vec![bound.plus, bound.minus];
            why.show(&example);
        }
        why.conclusion.push(match self.trace.pruning() {
            Pruning::Inclusion if self.trace.acceptance().is_none() => {
                "Pruning by inclusion drops a zone only if it lies inside another.".into()
            }
            _ => "With this pruning, only equal zones become one node.".into(),
        });
        why
    }

    fn unsimulated(self) -> Why {
        let (tests, merges) = (tests(self.trace, &self.state.key), self.trace.acceptance().is_some());
        let attempt = |swapped| Some((unmatched(&self.trace.system, self.sides(swapped).0, &tests)?, swapped));
        let Some(((example, demands), swapped)) = attempt(false).or_else(|| attempt(true).filter(|_| merges)) else {
            let zone = quoted(constraints(self.trace.wording(), self.other, LISTED + 1));
            let rest =
                format!(", but the search could not show that its zone ({zone}) allows all the same waits and steps.");
            return self.finish(self.start(&rest), &tests);
        };
        let (([_, zone], [own, other]), reasons) = (self.sides(swapped), self.reasons(&tests, &example));
        let mut why = self.start(&format!(
            ". But {own} has a point with no stand-in in {other}: no clock values there pass every test ahead \
             whenever these do."
        ));
        (why.reasons, why.columns) = (reasons.of_demands(&demands), vec![format!("A point of {own}")]);
        why.conclusion.push(match reasons.refutation(&demands, zone) {
            Some(fact) => format!("{} has no such point, as `{fact}` there.", capitalised(other)),
            None => format!("No point of {other} has all of that."),
        });
        why.conclusion.extend(swapped.then(|| {
            "A search for a cycle needs stand-ins both ways, since a loop that loses points with each lap may have to end.".into()
        }));
        why.telling = demands.iter().flat_map(|demand| [demand.atom.plus, demand.atom.minus]).collect();
        why.show(&example);
        self.finish(why, &tests)
    }

    /// Adds G, and says why it holds negations if it does.
    fn finish(self, mut why: Why, tests: &[Atom]) -> Why {
        let (wording, system) = (self.trace.wording(), &self.trace.system);
        let cause = match system.problem.target.mention_of_stuck() {
            Some(_) => Some("This search looks for a state that is stuck"),
            None => system.model().has_priorities().then_some("With priorities, a step that is possible blocks others"),
        };
        why.summary.extend(cause.map(|cause| format!(" {cause}, so a stand-in must also fail the same tests.")));
        let mut texts: Vec<_> = tests.iter().take(MAX_TESTS).map(|&atom| wording.atom(atom)).collect();
        texts.extend((tests.len() > MAX_TESTS).then(|| "…".into()));
        Why { tests: Some(texts), ..why }
    }
}

impl Why {
    fn show(&mut self, Example { grid, point, stand_in }: &Example) {
        let real = |value: &Option<i64>| value.map_or(f64::INFINITY, |units| units as f64 / grid.scale as f64);
        self.points = [point].into_iter().chain(stand_in).map(|point| point.iter().map(real).collect()).collect();
        if let Some(stand_in) = stand_in {
            self.telling
                .extend((1..point.len()).filter(|&slot| point[slot] != stand_in[slot]).map(|slot| slot as Slot));
        }
    }
}
