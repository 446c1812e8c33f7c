//! Cyclic networks with thousands of zones: too large for the oracle, but large enough for the order to matter.

use fastrand::Rng;

use super::Feature::*;
use super::{Builder, Family};
use crate::model::{Action, Case, Comparison, Condition, Dialect, Edge, Kind, Process};

const NETWORKS: Family = Family {
    dialects: &[Dialect::TChecker, Dialect::Zl],
    clocks: &[Kind::Plain; 2],
    processes: 3..=4,
    always: &[PrivateClocks, Integers],
    sometimes: &[VariableBounds, WeakSyncs, Channels, Diagonals],
};

pub fn network(rng: &mut Rng) -> Case {
    let mut builder = Builder::new(&NETWORKS, rng);
    builder.largest += 3;
    builder.model.clocks = vec![Kind::Plain; builder.process_count + 1];
    if builder.model.dialect == Dialect::Zl && builder.chance(40) {
        builder.model.clocks[builder.process_count] = builder.pick(&[Kind::Timer, Kind::Since(0), Kind::Until(0)]);
    }
    for process in 0..builder.process_count {
        builder.process = process;
        let ring = builder.ring();
        builder.model.processes.push(ring);
    }
    builder.connect();
    let places = (0..builder.process_count).map(|process| builder.late_location(process)).collect();
    Case::reach(builder.model, Condition::All(places))
}

impl Builder<'_> {
    /// A cycle with detours. The long way round is often the more permissive, so breadth first meets small zones first.
    fn ring(&mut self) -> Process {
        let size = self.rng.usize(3..=5);
        let mut process = Process::with_locations(size);
        let clock = self.process;
        for source in 0..size {
            let mut edge = self.edge(source, (source + 1) % size, 35, 35);
            if self.chance(60) {
                edge.event = self.idle_edge(0, 0).event;
            }
            if self.chance(40) {
                process.locations[source].invariant = Condition::bound(clock, Comparison::AtMost, self.largest);
                edge.program.push(Action::Change(clock.into()));
            }
            process.edges.push(edge);
            if self.chance(40) {
                let shortcut = self.edge(source, (source + 2) % size, 100, 35);
                process.edges.push(Edge { event: self.idle_edge(0, 0).event, ..shortcut });
            }
        }
        process
    }
}
