//! The reachability algorithm of the paper.

use std::convert::Infallible;
use std::sync::Arc;

use super::events::{Counts, End, Event, Log};
use super::store::{Insertion, NodeId, Origin, Store};
use super::strategy::{Order, Strategy};
use super::waiting::{Priority, WaitingList};
use crate::graph::{
    Analysis, FinalGuard, Finding, Invariants, StateBounds, StepResult, System, TargetTest, TransitionId, ZoneGraph,
};
use crate::slices::{Meter, Shared};
use crate::zone::Cell;

/// `Order::Auto` stays breadth first until more than this many nodes were visited in vain.
const TOLERATED_WASTE: u64 = 100;

#[derive(Debug)]
pub struct Finished {
    pub end: End,
    /// The way to the finding or to the fault, if the search ended at one.
    pub path: Vec<TransitionId>,
    /// `Order::Auto` has left the breadth-first order, so the path may be needlessly long.
    pub reordered: bool,
}

struct Reachability<'a, W> {
    strategy: Strategy,
    graph: ZoneGraph<W>,
    target: TargetTest<W>,
    store: Store<W>,
    waiting: WaitingList,
    transitions: u64,
    meter: &'a mut Meter,
    log: &'a Shared<Log>,
}

pub async fn search<W: Cell>(
    system: &Arc<System>,
    analysis: &Analysis,
    strategy: Strategy,
    meter: &mut Meter,
    log: &Shared<Log>,
) -> Finished {
    let bounds = match StateBounds::<W>::new(system, analysis, meter).await {
        Ok(bounds) => bounds,
        Err(exceeded) => return Finished { end: exceeded.into(), path: Vec::new(), reordered: false },
    };
    let invariants = if strategy.logs_events { Invariants::OneByOne } else { Invariants::AtOnce };
    let mut search = Reachability {
        graph: ZoneGraph::for_search(system, bounds, invariants),
        target: TargetTest::new(system),
        store: Store::new(system, strategy.pruning.possible_with(analysis), strategy.signature_bits),
        waiting: WaitingList::default(),
        transitions: 0,
        strategy,
        meter,
        log,
    };
    let Err(end) = search.run().await;
    search.log_counts();
    let nodes = &search.store.nodes;
    let path = match end {
        End::Finding(node) => nodes.path(nodes.origin(node)),
        End::Fault(origin) => nodes.path(origin),
        End::Exhausted | End::NodeLimit | End::Exceeded(_) => Vec::new(),
    };
    Finished { end, path, reordered: search.has_reordered() }
}

impl<W: Cell> Reachability<'_, W> {
    async fn run(&mut self) -> Result<Infallible, End> {
        self.graph.initial();
        let mut parent = None;
        loop {
            while let Some(result) = self.graph.next_with(self.meter, |batch| self.store.prefetch(batch))? {
                let origin = || Origin { parent, transition: self.graph.transition() };
                match result {
                    StepResult::Reached => self.insert(origin()).await?,
                    StepResult::Fault => return Err(End::Fault(origin())),
                    StepResult::Disabled(_) => self.log_event(Event::Disabled(origin())),
                    StepResult::Empty => self.log_event(Event::Empty(origin())),
                    StepResult::Unfinished => {}
                }
                if self.meter.is_slice_over() {
                    self.log_counts();
                    self.meter.spend(0).await;
                }
            }
            let node = self.pop()?;
            if self.strategy.order != Order::Auto && !self.target.is_false() {
                self.test_popped(node).await?;
            }
            // A node need not have any transition.
            if self.meter.is_slice_over() {
                self.log_counts();
                self.meter.spend(0).await;
            }
            parent = Some(node);
        }
    }

    /// Takes the next waiting node, and begins its successors.
    #[inline(never)]
    fn pop(&mut self) -> Result<NodeId, End> {
        let nodes = &mut self.store.nodes;
        if nodes.visited >= self.strategy.max_visited && nodes.waiting > 0 {
            return Err(End::NodeLimit);
        }
        let node = self.waiting.pop(nodes).ok_or(End::Exhausted)?;
        self.graph.successors(nodes.visit(node));
        self.meter
            .count(4 * self.graph.system().model().processes.len() as u64 + self.graph.source().zone.operation_work());
        self.log_event(Event::Popped(node));
        Ok(node)
    }

    async fn test_popped(&mut self, node: NodeId) -> Result<(), End> {
        self.log_counts();
        let (key, zone) = (&self.graph.source().key, &self.graph.source().zone);
        if self.target.test(key, zone, FinalGuard::Tested, self.meter).await? != Finding::Nothing {
            return Err(End::Finding(node));
        }
        if self.strategy.logs_events
            && self.target.test(key, zone, FinalGuard::Ignored, self.meter).await? == Finding::Target
        {
            self.log_event(Event::FinalGuardFails(node));
        }
        Ok(())
    }

    /// Stores the successor that was just reached, unless it is covered.
    #[inline(always)]
    async fn insert(&mut self, origin: Origin) -> Result<(), End> {
        self.transitions += 1;
        let (successor, wasted_before) = (self.graph.successor(), self.store.nodes.visited_in_vain);
        if successor.bounds.has_diagonals() {
            self.log_counts();
        }
        let node = match self.store.insert(origin, &successor, self.meter).await? {
            Insertion::Stored(node) => node,
            Insertion::Covered(by) => {
                self.log_event(Event::Covered { origin, by });
                return Ok(());
            }
        };
        self.log_event(Event::New(origin, node));
        self.store.removed().iter().for_each(|&old| self.log_event(Event::Covers { new: node, old }));
        // After Herbreteau and Tran (2015). Whatever descends from a covered node will be covered by a
        // descendant of this one, which should catch up before the old line spreads. And a node that can
        // hardly be covered is never visited in vain.
        let deserves_priority =
            || self.store.nodes.visited_in_vain > wasted_before || successor.bounds.is_saturated_by(successor.zone);
        let priority = match self.strategy.order {
            Order::Dfs => Priority::First,
            Order::Auto if self.has_reordered() && deserves_priority() => Priority::Ahead,
            Order::Auto | Order::Bfs => Priority::Last,
        };
        self.waiting.push(node, priority);
        // Testing now saves a whole layer of the search, but the paper's algorithm tests what it pops.
        if self.strategy.order == Order::Auto && !self.target.is_false() {
            self.log_counts();
            if self.target.test(successor.key, successor.zone, FinalGuard::Tested, self.meter).await?
                != Finding::Nothing
            {
                return Err(End::Finding(node));
            }
        }
        Ok(())
    }

    #[inline]
    fn has_reordered(&self) -> bool {
        self.strategy.order == Order::Auto && self.store.nodes.visited_in_vain > TOLERATED_WASTE
    }

    #[inline]
    fn log_event(&self, event: Event) {
        if self.strategy.logs_events {
            self.log.lock().events.push(event);
        }
    }

    /// Called before anything that may pause, so that the counts are up to date between slices.
    #[inline(never)]
    fn log_counts(&self) {
        self.log.lock().counts = Counts {
            visited: self.store.nodes.visited,
            stored: self.store.len(),
            discrete: self.store.discrete_states(),
            transitions: self.transitions,
            waiting: self.store.nodes.waiting,
            bytes: self.store.bytes() + self.waiting.bytes() + self.graph.bytes(),
            work: self.meter.spent(),
            pruning_weakened: self.store.pruning_weakened,
        };
    }
}
