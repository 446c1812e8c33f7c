//! The reachability algorithm of the paper: one exploration, up to the first node that meets the target.

use std::sync::Arc;

use super::events::{End, Finished, Log};
use super::exploration::Exploration;
use super::probes::{NODES_BETWEEN_PROBES, NODES_OF_A_PROBE, Probes};
use super::store::Covering;
use super::strategy::{Order, Strategy};
use crate::graph::{Analysis, System};
use crate::model::Condition;
use crate::slices::{Meter, Shared};
use crate::zone::Cell;

pub async fn search<W: Cell>(
    system: &Arc<System>,
    analysis: &Analysis,
    strategy: Strategy,
    meter: &mut Meter,
    log: &Shared<Log>,
) -> Result<Finished, End> {
    let mut exploration = Exploration::<W>::new(system, analysis, strategy, Covering::OneWay, meter, log).await?;
    let mut probes = Probes { system, analysis, log, made: 0 };
    let has_goal = strategy.order == Order::Auto && system.problem.target != Condition::FALSE;
    loop {
        let next_probe = if has_goal { exploration.visited() + NODES_BETWEEN_PROBES } else { u64::MAX };
        let end = exploration.run(next_probe.min(strategy.max_visited), meter).await;
        if end != End::NodeLimit || next_probe >= strategy.max_visited {
            return Ok(exploration.finish(end));
        }
        if let Some(mut probe) = probes.next(&mut exploration, Covering::OneWay, meter).await? {
            let end = probe.run(NODES_OF_A_PROBE, meter).await;
            if matches!(end, End::Finding(_)) {
                return Ok(Finished { reordered: true, ..probe.finish(end) });
            }
        }
    }
}
