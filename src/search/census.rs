//! Which locations and edges the runs of a model meet: one exploration, which notes every step that it takes.

use std::sync::Arc;

use super::events::{End, Event, Log};
use super::exploration::Exploration;
use super::store::Covering;
use super::strategy::{Order, Pruning, Strategy};
use crate::graph::{Analysis, System, moves};
use crate::model::Variables;
use crate::slices::{Meter, Shared};

/// The most memory for its nodes.
const BYTES: u64 = 64 << 20;

/// For each process, whether some run is in each of its locations, and whether some run takes each of its edges.
/// A run here may stop anywhere, whether the final guard holds or not.
pub struct Census {
    pub locations: Vec<Vec<bool>>,
    pub edges: Vec<Vec<bool>>,
}

/// `None` if the search meets a fault or a limit while something is still unmet.
///
/// A covered node is not expanded. Its cover can take each of its steps, by the same edges, so none is missed.
pub async fn census(system: &Arc<System>, analysis: &Analysis, max_visited: u64, meter: &mut Meter) -> Option<Census> {
    let processes = &system.model().processes;
    let mut census = Census {
        locations: processes.iter().map(|process| vec![false; process.locations.len()]).collect(),
        edges: processes.iter().map(|process| vec![false; process.edges.len()]).collect(),
    };
    let mut unmet: usize = processes.iter().map(|process| process.locations.len() + process.edges.len()).sum();
    let (order, pruning, log) = (Order::Auto, Pruning::Simulation, Shared::<Log>::default());
    let strategy = Strategy { order, pruning, max_visited, signature_bits: 64, logs_events: true };
    let mut exploration =
        Exploration::<i64>::new(system, analysis, strategy, Covering::OneWay, meter, &log).await.ok()?;
    loop {
        // One node at a time, so that each event is of a step from the node that was visited last.
        let end = exploration.run(exploration.visited() + 1, meter).await;
        let Log { events, counts } = std::mem::take(&mut *log.lock());
        if !matches!(end, End::NodeLimit | End::Exhausted) {
            return None;
        }
        let mut meet = |flag: &mut bool| unmet -= usize::from(!std::mem::replace(flag, true));
        if let Some(key) = exploration.last_visited() {
            let state = system.layout.state(key);
            census.locations.iter_mut().enumerate().for_each(|(id, met)| meet(&mut met[state.location(id)]));
            let steps = events.iter().filter_map(|event| match event {
                Event::New(origin, ..) | Event::Covered { origin, .. } => {
                    origin.parent.and(Some(origin.transition.step))
                }
                _ => None,
            });
            let mut steps: Vec<_> = steps.collect();
            steps.dedup();
            let mut moves = (0..).zip(moves(system, key));
            for step in steps {
                let (_, edges) = moves.find(|&(number, _)| number == step).expect("steps come in the order of moves");
                edges.iter().for_each(|edge| meet(&mut census.edges[edge.process as usize][edge.edge as usize]));
            }
            meter.count(100 * events.len() as u64);
        }
        if end == End::Exhausted || unmet == 0 {
            return Some(census);
        }
        if counts.visited >= max_visited || counts.bytes > BYTES {
            return None;
        }
    }
}
