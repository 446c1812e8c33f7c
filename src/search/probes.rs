//! Short searches in depth, which `Order::Auto` makes beside a long one in breadth.
//!
//! A goal hundreds of steps away is out of reach breadth first, though most deep paths may lead to it. A probe is an
//! exploration of its own: it can only find a run, and one that finds none leaves no trace in the counts.

use std::sync::Arc;

use super::events::{End, Log};
use super::exploration::Exploration;
use super::store::Covering;
use super::strategy::{Order, Strategy};
use crate::graph::{Analysis, System};
use crate::slices::{Meter, Shared};
use crate::zone::Cell;

/// One probe is due after each this many nodes of the main search.
pub const NODES_BETWEEN_PROBES: u64 = 1 << 15;
/// The nodes that a probe may visit, which also bounds the length of its run.
pub const NODES_OF_A_PROBE: u64 = 1 << 10;

pub struct Probes<'a> {
    pub system: &'a Arc<System>,
    pub analysis: &'a Analysis,
    pub log: &'a Shared<Log>,
    pub made: u64,
}

impl<'a> Probes<'a> {
    /// The next probe, if the main search has earned one. The first is plain depth first, and each later one shuffles
    /// successors in its own fixed way.
    pub async fn next<W: Cell>(
        &mut self,
        main: &mut Exploration<'a, W>,
        covering: Covering,
        meter: &mut Meter,
    ) -> Result<Option<Exploration<'a, W>>, End> {
        if main.strategy.order != Order::Auto || self.made >= main.visited() / NODES_BETWEEN_PROBES {
            return Ok(None);
        }
        let strategy = Strategy { order: Order::Dfs, logs_events: false, ..main.strategy };
        let mut probe = Exploration::new(self.system, self.analysis, strategy, covering, meter, self.log).await?;
        probe.probe_beside(main, self.made, meter);
        self.made += 1;
        Ok(Some(probe))
    }
}
