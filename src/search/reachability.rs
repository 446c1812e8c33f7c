//! The reachability algorithm of the paper.

use std::convert::Infallible;
use std::sync::Arc;

use super::events::{Counts, End, Event, Log};
use super::store::{Insertion, NodeId, Origin, Store};
use super::strategy::{Order, Strategy};
use super::waiting::{Priority, WaitingList};
use crate::graph::{
    Analysis, FinalGuard, Finding, Invariants, StateBounds, StepResult, Successor, System, TargetTest, TransitionId,
    ZoneGraph,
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
    /// The work after which the counts are logged again.
    counts_due: u64,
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
        counts_due: 0,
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
        // Testing a node as it is stored saves a whole layer of the search, but the paper's algorithm tests what it pops.
        let tests_new = !self.target.is_false() && self.strategy.order == Order::Auto;
        let tests_popped = !self.target.is_false() && !tests_new;
        self.graph.initial();
        let mut parent = None;
        loop {
            let result = self.graph.next_with(self.meter, |batch| self.store.prefetch(batch))?;
            let origin = || Origin { parent, transition: self.graph.transition() };
            match result {
                Some(StepResult::Reached) => {
                    let (origin, successor) = (origin(), self.graph.successor());
                    self.transitions += 1;
                    let wasted_before = self.store.nodes.visited_in_vain;
                    let insertion = match self.store.insert_quickly(origin, &successor, self.meter) {
                        Some(insertion) => insertion?,
                        None => self.store.insert_by_matrices(origin, &successor, self.meter).await?,
                    };
                    match insertion {
                        Insertion::Covered(by) => self.log_event(Event::Covered { origin, by }),
                        Insertion::Stored(node) => {
                            self.push(origin, node, self.store.nodes.visited_in_vain > wasted_before);
                            if tests_new {
                                self.test_new(node).await?;
                            }
                        }
                    }
                }
                Some(StepResult::Fault) => return Err(End::Fault(origin())),
                Some(StepResult::Disabled(_)) => self.log_event(Event::Disabled(origin())),
                Some(StepResult::Empty) => self.log_event(Event::Empty(origin())),
                Some(StepResult::Unfinished) => {}
                None => {
                    let node = self.pop()?;
                    if tests_popped {
                        self.test_popped(node).await?;
                    }
                    parent = Some(node);
                }
            }
            // A test that pauses by itself ends the slice too, and leaves the counts behind.
            if self.meter.spent() >= self.counts_due {
                self.log_counts();
                self.meter.spend(0).await;
                self.counts_due = self.meter.end_of_slice();
            }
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

    async fn test_new(&mut self, node: NodeId) -> Result<(), End> {
        let Successor { key, zone, .. } = self.graph.successor();
        let finding = self.target.test(key, zone, FinalGuard::Tested, self.meter).await?;
        if finding == Finding::Nothing { Ok(()) } else { Err(End::Finding(node)) }
    }

    /// Lets the successor that was just stored wait.
    #[inline(never)]
    fn push(&mut self, origin: Origin, node: NodeId, covers_visited: bool) {
        self.log_event(Event::New(origin, node));
        self.store.removed().iter().for_each(|&old| self.log_event(Event::Covers { new: node, old }));
        // After Herbreteau and Tran (2015). Whatever descends from a covered node will be covered by a
        // descendant of this one, which should catch up before the old line spreads. And a node that can
        // hardly be covered is never visited in vain.
        let deserves_priority = || {
            let Successor { zone, bounds, .. } = self.graph.successor();
            covers_visited || bounds.is_saturated_by(zone)
        };
        let priority = match self.strategy.order {
            Order::Dfs => Priority::First,
            Order::Auto if self.has_reordered() && deserves_priority() => Priority::Ahead,
            Order::Auto | Order::Bfs => Priority::Last,
        };
        self.waiting.push(node, priority);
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
