//! Where the atoms of G come from: the tests that a clock can meet before it gets a new value.

use super::effects::{Effect, Summariser};
use super::ranges::Ranges;
use crate::graph::compile::{EdgeRef, System};
use crate::model::{LocationId, ProcessId, Span, Variables};
use crate::slices::Meter;
use crate::zone::{Atom, Slot, Weight, ZERO};

/// Where a test stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Invariant(ProcessId, LocationId),
    Edge(EdgeRef),
    Target,
    FinalGuard,
}

/// One atom of a test. A bound that depends on integers has the value that counts for G.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub atom: Atom,
    pub site: Site,
    pub span: Span,
}

/// What lies ahead of the present value of one clock. As in G, each process is followed by itself.
#[derive(Debug, Default)]
pub struct Prospect {
    /// Within each process, the nearest first.
    pub readings: Vec<Reading>,
    /// The edges on which a process that tests the clock first gives it a new value.
    pub renewals: Vec<(EdgeRef, Span)>,
    /// Some of those set it to something other than 0.
    pub is_assigned: bool,
}

struct Exit {
    edge: EdgeRef,
    effects: Vec<Effect>,
    /// `None` if the edge cannot get to its end.
    target: Option<LocationId>,
}

/// What all the code of a system does to clocks, whatever its integers are.
pub struct ClockUses {
    everywhere: [(Site, Vec<Effect>); 2],
    /// For each location of each process, its invariant and its edges.
    processes: Vec<Vec<(Vec<Effect>, Vec<Exit>)>>,
}

impl ClockUses {
    pub async fn new(system: &System, meter: &mut Meter) -> ClockUses {
        let ranges = Ranges::new(system.model(), &system.problem.target, meter).await;
        let mut summariser = Summariser::new(system, &ranges);
        let mut processes = Vec::new();
        for (id, process) in system.model().processes.iter().enumerate() {
            let invariants = system.processes[id].invariants.iter();
            let mut locations: Vec<_> = invariants.map(|code| (summariser.effects(code), Vec::new())).collect();
            for (index, written) in process.edges.iter().enumerate() {
                let edge = EdgeRef { process: id as u32, edge: index as u32 };
                let (effects, completes) = summariser.edge(edge);
                locations[written.source].1.push(Exit { edge, effects, target: completes.then_some(written.target) });
            }
            processes.push(locations);
        }
        let everywhere = [(Site::Target, &system.target), (Site::FinalGuard, &system.finally)];
        ClockUses { everywhere: everywhere.map(|(site, code)| (site, summariser.effects(code))), processes }
    }

    pub fn prospect(&self, system: &System, key: &[u64], clock: Slot) -> Prospect {
        let mut prospect = Prospect::default();
        for (id, locations) in self.processes.iter().enumerate() {
            let mut anywhere = locations
                .iter()
                .flat_map(|(invariant, exits)| invariant.iter().chain(exits.iter().flat_map(|exit| &exit.effects)));
            if !anywhere.any(|effect| tests(effect, clock)) {
                continue;
            }
            let (mut found, mut next) = (vec![system.layout.state(key).location(id)], 0);
            let mut seen = vec![false; locations.len()];
            seen[found[0]] = true;
            while let Some(&location) = found.get(next) {
                let (invariant, exits) = &locations[location];
                prospect.follow(invariant, clock, Site::Invariant(id, location));
                for exit in exits {
                    let survives = prospect.follow(&exit.effects, clock, Site::Edge(exit.edge));
                    found.extend(exit.target.filter(|&to| survives && !std::mem::replace(&mut seen[to], true)));
                }
                next += 1;
            }
        }
        self.everywhere.iter().for_each(|(site, effects)| _ = prospect.follow(effects, clock, *site));
        prospect
    }
}

fn tests(effect: &Effect, clock: Slot) -> bool {
    match effect {
        Effect::Test { plus, minus, .. } => plus.contains(&clock) || minus.contains(&clock),
        Effect::Change { .. } => false,
        Effect::Loop(body) => body.iter().any(|effect| tests(effect, clock)),
    }
}

impl Prospect {
    /// Returns whether the value of the clock may outlive the effects.
    fn follow(&mut self, effects: &[Effect], clock: Slot, site: Site) -> bool {
        for effect in effects {
            match effect {
                Effect::Test { plus, minus, weight, offsets, span } => {
                    let added = minus.iter().filter(|_| plus.contains(&clock)).map(|&minus| (clock, minus));
                    let subtracted = plus.iter().filter(|_| minus.contains(&clock)).map(|&plus| (plus, clock));
                    for (plus, minus) in added.chain(subtracted) {
                        let offset = if minus == ZERO { offsets.range.high } else { offsets.range.low };
                        let atom = Atom { plus, minus, weight: *weight + Weight::at_most(offset) };
                        self.readings.push(Reading { atom, site, span: *span });
                    }
                }
                Effect::Change { clocks, sources, offsets, certain, span } => {
                    // `x = x + 1` hands the value on.
                    if let (Site::Edge(edge), true) =
                        (site, *certain && *clocks == [clock] && !sources.contains(&clock))
                    {
                        self.renewals.push((edge, *span));
                        self.is_assigned |= *sources != [ZERO] || offsets.range.high > 0;
                        return false;
                    }
                }
                Effect::Loop(body) => _ = self.follow(body, clock, site),
            }
        }
        true
    }
}
