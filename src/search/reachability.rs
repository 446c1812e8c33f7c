//! The reachability algorithm of the paper: one exploration, up to the first node that meets the target.

use std::sync::Arc;

use super::events::{End, Finished, Log};
use super::exploration::Exploration;
use super::store::Covering;
use super::strategy::Strategy;
use crate::graph::{Analysis, System};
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
    let end = exploration.run(strategy.max_visited, meter).await;
    Ok(exploration.finish(end))
}
