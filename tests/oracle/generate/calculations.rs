//! Calculations: a chain of updates that no guard holds up, so that every statement is run and its result is seen.

use fastrand::Rng;

use super::{Builder, Family};
use crate::model::{Case, Condition, Dialect, Process};

impl Family {
    pub fn calculation(&self, rng: &mut Rng) -> Case {
        let mut builder = Builder::new(&Family { processes: 1..=1, ..self.clone() }, rng);
        let (dialect, length) = (builder.model.dialect, builder.rng.usize(2..=4));
        let mut process = Process::with_locations(length + 1);
        for source in (0..length).flat_map(|source| [source; 2]) {
            let mut edge = builder.idle_edge(source, source + 1);
            for _ in 0..builder.rng.u8(1..=2) {
                edge.program.push(match dialect {
                    _ if builder.chance(25) => builder.assignment(),
                    Dialect::Uppaal => builder.evaluation(),
                    _ => builder.block(true),
                });
            }
            process.edges.push(edge);
        }
        builder.model.processes.push(process);
        builder.complete(100);
        let target = Condition::At { process: 0, location: length }.and(builder.integer_test());
        builder.claim_about_states(target)
    }
}
