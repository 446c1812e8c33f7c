//! Determinises and complements an event-clock automaton.
//!
//! The word alone fixes every `since` and `until`, so all runs on a word see the same values and the
//! subset construction applies. Only reachable subsets are built, under satisfiable guards.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::observer::{alphabet, edge};
use crate::model::{
    ClockKind, Condition, Diagnostic, EventId, Guard, Location, LocationId, Lowering, Model, Place, Process, Span,
    limits,
};
use crate::slices::Meter;
use crate::zone::{Atom, Dbm, Slot, ZERO, ZoneError};

pub struct Complement {
    pub automaton: Process,
    /// For each of its locations, whether no run of the given automaton is left that could accept.
    pub rejected: Vec<bool>,
}

pub async fn complement(
    model: &Model,
    automaton: &Process,
    span: Span,
    max_edges: usize,
    meter: &mut Meter,
) -> Result<Complement, Diagnostic> {
    let coreachable = automaton.leading_to_acceptance();
    let mut outgoing: HashMap<(LocationId, EventId), Vec<usize>> = HashMap::new();
    for (index, edge) in automaton.edges.iter().enumerate().filter(|(_, edge)| coreachable[edge.target]) {
        outgoing.entry((edge.source, edge.port.map_or(usize::MAX, |port| port.event))).or_default().push(index);
    }
    let initial = (0..coreachable.len()).filter(|&id| coreachable[id] && automaton.locations[id].initial);
    let mut subsets: Vec<Vec<LocationId>> = vec![initial.collect()];
    let mut numbers: HashMap<_, _> = HashMap::from([(subsets[0].clone(), 0)]);
    let mut splitter = Splitter::new(model, automaton, meter);
    let (events, mut edges, mut source) = (alphabet(automaton), Vec::new(), 0);
    while source < subsets.len() {
        for &event in &events {
            splitter.meter.spend(200 + 50 * subsets[source].len() as u64).await;
            let mut guards: BTreeMap<LocationId, Vec<Condition>> = BTreeMap::new();
            for &index in subsets[source].iter().filter_map(|&from| outgoing.get(&(from, event))).flatten() {
                let edge = &automaton.edges[index];
                guards.entry(edge.target).or_default().push(edge.guard.clone());
            }
            let ways: Vec<_> = guards.into_iter().map(|(target, guards)| (target, Condition::any(guards))).collect();
            for case in splitter.cases(&ways, max_edges).await.ok_or_else(|| too_large(span))? {
                let target = *numbers.entry(case.targets).or_insert_with_key(|subset| {
                    subsets.push(subset.clone());
                    subsets.len() - 1
                });
                edges.push(edge(source, target, event, Condition::all(case.guards), span));
            }
            if edges.len() > max_edges {
                return Err(too_large(span));
            }
        }
        source += 1;
    }
    let locations = subsets.iter().enumerate().map(|(id, subset)| {
        let names: Vec<_> = subset.iter().map(|&member| automaton.locations[member].name.as_str()).collect();
        let accepting = !subset.iter().any(|&member| automaton.locations[member].accepting);
        Location { initial: id == 0, accepting, ..Location::new(format!("{{{}}}", names.join(", ")), span) }
    });
    let automaton = Process { locations: locations.collect(), edges, ..Process::new("complement", span) };
    Ok(Complement { automaton, rejected: subsets.iter().map(Vec::is_empty).collect() })
}

fn too_large(span: Span) -> Diagnostic {
    let message = format!(
        "the complement of this automaton passes the limit of {} edges or {} operations on zones. Make the \
         automaton more deterministic, or describe the bad words with `never automaton`",
        limits::EDGES,
        limits::COMPLEMENT_WORK
    );
    Diagnostic::error(span, message)
}

/// The valuations under which exactly these targets are reached.
#[derive(Clone)]
struct Case {
    targets: Vec<LocationId>,
    guards: Vec<Condition>,
    /// Covers the valuations that satisfy the guards, and perhaps more.
    zones: Vec<Dbm<i64>>,
}

/// A union of more zones than this is not refined further, which at worst keeps an edge that never fires.
const MAX_ZONES: usize = 32;

struct Splitter<'a> {
    lowering: Lowering<'a>,
    slots: HashMap<usize, Slot>,
    universe: Dbm<i64>,
    operations: usize,
    meter: &'a mut Meter,
}

impl<'a> Splitter<'a> {
    fn new(model: &'a Model, automaton: &Process, meter: &'a mut Meter) -> Self {
        let (mut slots, mut future) = (HashMap::new(), vec![false]);
        for edge in &automaton.edges {
            edge.guard.for_each_clock(&mut |place| {
                slots.entry(place.first).or_insert_with(|| {
                    future.push(model.clocks[place.first].kind == ClockKind::Future);
                    future.len() as Slot - 1
                });
            });
        }
        Splitter { lowering: Lowering::new(model), slots, universe: Dbm::universe(&future, true), operations: 0, meter }
    }

    /// Counts operations on zones. Returns whether they are still within their limit.
    async fn spend(&mut self, operations: usize) -> bool {
        self.operations += operations;
        self.meter.spend(150 * operations as u64).await;
        self.operations <= limits::COMPLEMENT_WORK
    }

    /// The satisfiable combinations of guards, each of which leads to its target; `None` past the limit.
    async fn cases(&mut self, ways: &[(LocationId, Condition)], most: usize) -> Option<Vec<Case>> {
        let mut cases = vec![Case { targets: Vec::new(), guards: Vec::new(), zones: vec![self.universe.clone()] }];
        for (target, condition) in ways {
            let conditions = [condition.clone(), condition.clone().negated()];
            let guards = conditions.each_ref().map(|condition| self.lowering.guard(condition));
            for case in std::mem::take(&mut cases) {
                let sides =
                    [self.restrict(case.zones.clone(), &guards[0]).await, self.restrict(case.zones, &guards[1]).await];
                let splits = sides.iter().all(|zones| !zones.is_empty());
                for (side, zones) in sides.into_iter().enumerate().filter(|(_, zones)| !zones.is_empty()) {
                    let mut case = Case { targets: case.targets.clone(), guards: case.guards.clone(), zones };
                    case.targets.extend((side == 0).then_some(target));
                    case.guards.extend(splits.then(|| conditions[side].clone()));
                    cases.push(case);
                }
                if !self.spend(1 + case.targets.len() / 16 + case.guards.len()).await || cases.len() > most {
                    return None;
                }
            }
        }
        Some(cases)
    }

    async fn restrict(&mut self, mut zones: Vec<Dbm<i64>>, guard: &Guard) -> Vec<Dbm<i64>> {
        // Eight clocks count as one operation.
        let affordable = self.spend(zones.len() * self.universe.dim().pow(2).div_ceil(81)).await;
        match guard {
            _ if zones.is_empty() || !affordable => {}
            Guard::Discrete(Condition::Constant(false)) => zones.clear(),
            Guard::Atom(difference) => {
                let slot = |place: &Option<Place>| {
                    place.as_ref().map_or(Some(ZERO), |place| Some(self.slots[&place.as_fixed()?]))
                };
                if let (Some(plus), Some(minus), Some(weight)) =
                    (slot(&difference.plus), slot(&difference.minus), difference.limit.as_weight())
                    && plus != minus
                {
                    let atom = Atom { plus, minus, weight };
                    zones.retain_mut(|zone| match zone.constrain(atom) {
                        Err(ZoneError::Overflow) => {
                            zone.load(self.universe.cells());
                            true
                        }
                        outcome => outcome.is_ok(),
                    });
                }
            }
            Guard::All(parts) => {
                for part in parts {
                    zones = Box::pin(self.restrict(zones, part)).await;
                }
            }
            Guard::Any(alternatives) => {
                let mut union: Vec<Dbm<i64>> = Vec::new();
                for alternative in alternatives {
                    for zone in Box::pin(self.restrict(zones.clone(), &alternative.guard)).await {
                        if !union.iter().any(|other| other.includes(&zone)) {
                            union.retain(|other| !zone.includes(other));
                            union.push(zone);
                        }
                    }
                    if union.len() > MAX_ZONES {
                        return zones;
                    }
                }
                return union;
            }
            Guard::Discrete(_) | Guard::Evaluate(_) | Guard::Stuck(..) => {}
        }
        zones
    }
}
