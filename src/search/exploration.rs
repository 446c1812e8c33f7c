//! The loop of the paper, which every search shares: take a waiting node, and store each successor that no stored node
//! covers.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::Arc;

use hashbrown::HashSet;

use super::events::{Counts, End, Event, Finished, Log};
use super::marked::MarkedGraph;
use super::store::{self, Covering, Insertion, NodeId, Origin, Store};
use super::strategy::{Order, Strategy};
use super::waiting::{Priority, WaitingList};
use crate::graph::{
    Analysis, FinalGuard, Finding, Invariants, StateBounds, StepResult, Successor, SymbolicState, System, TargetTest,
    TransitionId, ZoneGraph,
};
use crate::slices::{Meter, Shared};
use crate::zone::Cell;

/// `Order::Auto` stays breadth first until more than this many nodes were visited in vain.
const TOLERATED_WASTE: u64 = 100;

pub struct Exploration<'a, W> {
    pub strategy: Strategy,
    graph: ZoneGraph<W>,
    target: TargetTest<W>,
    store: Store<W>,
    waiting: WaitingList,
    /// The node whose successors the graph is giving.
    parent: Option<NodeId>,
    /// The arcs, if the problem asks for a cycle.
    marked: Option<MarkedGraph>,
    confinement: Option<Confinement<W>>,
    transitions: u64,
    /// Of the other explorations of the same search.
    other_counts: Counts,
    /// The work after which the counts are logged again.
    counts_due: u64,
    log: &'a Shared<Log>,
}

/// An exploration of a part of the graph.
struct Confinement<W> {
    /// The states that it is yet to start from.
    seeds: VecDeque<SymbolicState<W>>,
    /// The discrete states that it may enter.
    keys: HashSet<Vec<u64>>,
}

impl<'a, W: Cell> Exploration<'a, W> {
    pub async fn new(
        system: &Arc<System>,
        analysis: &Analysis,
        strategy: Strategy,
        covering: Covering,
        meter: &mut Meter,
        log: &'a Shared<Log>,
    ) -> Result<Self, End> {
        let (bounds, cycle) = (StateBounds::new(system, analysis, meter).await?, system.problem.cycle.as_ref());
        let reads_invariants = strategy.logs_events || cycle.is_some_and(|cycle| cycle.kind.takes_time());
        let invariants = if reads_invariants { Invariants::OneByOne } else { Invariants::AtOnce };
        let mut graph = ZoneGraph::for_search(system, bounds, invariants);
        graph.initial();
        Ok(Exploration {
            strategy,
            graph,
            target: TargetTest::new(system),
            store: Store::new(system, strategy.pruning.possible_with(analysis), covering, strategy.signature_bits),
            waiting: WaitingList::default(),
            parent: None,
            marked: cycle.map(|acceptance| MarkedGraph::new(system, acceptance)),
            confinement: None,
            transitions: 0,
            other_counts: Counts::default(),
            counts_due: 0,
            log,
        })
    }

    /// Starts from some nodes of another exploration, and stays within the discrete states of its `region`. No seed
    /// covers another, so they become the first nodes here, in this order.
    pub async fn confine_to(&mut self, whole: &mut Self, seeds: &[NodeId], region: &[NodeId], meter: &mut Meter) {
        let (mut confinement, mut zone) =
            (Confinement { seeds: VecDeque::new(), keys: HashSet::new() }, self.graph.system().universe());
        for &seed in seeds {
            let state = whole.store.nodes.state(seed);
            zone.load(state.cells);
            confinement.seeds.push_back(SymbolicState { key: state.key.to_vec(), zone: zone.clone() });
            meter.spend(200 + zone.operation_work()).await;
        }
        for &node in region {
            confinement.keys.insert(whole.store.nodes.state::<W>(node).key.to_vec());
            meter.spend(200).await;
        }
        self.graph.initial_within(&zone, 0..0);
        (self.confinement, self.other_counts) = (Some(confinement), whole.counts(meter));
    }

    /// Makes this a probe of `main`, whose counts it reports with its own. Unless the seed is 0, it shuffles siblings.
    pub fn probe_beside(&mut self, main: &Self, seed: u64, meter: &Meter) {
        self.other_counts = main.counts(meter);
        self.waiting.shuffle_with(seed);
    }

    /// Goes on until this many nodes are visited in all. After a finding or at that limit, it may be called again.
    pub async fn run(&mut self, max_visited: u64, meter: &mut Meter) -> End {
        let Err(end) = self.explore(max_visited, meter).await;
        self.log_counts(meter);
        end
    }

    async fn explore(&mut self, max_visited: u64, meter: &mut Meter) -> Result<Infallible, End> {
        // Testing a node as it is stored saves a whole layer of the search, but the paper's algorithm tests what it pops.
        let tests_new = !self.target.is_false() && self.strategy.order == Order::Auto;
        let tests_popped = !self.target.is_false() && !tests_new;
        loop {
            let result = self.graph.next_with(meter, |batch| self.store.prefetch(batch))?;
            match result {
                // The exploration of the whole graph reports the faults.
                Some(StepResult::Fault) if self.confinement.is_some() => {}
                Some(StepResult::Reached) if self.confinement.is_some() && self.has_strayed() => {}
                Some(StepResult::Reached) => {
                    let (origin, successor) = (self.origin(), self.graph.successor());
                    self.transitions += 1;
                    let wasted_before = self.store.nodes.visited_in_vain;
                    let insertion = match self.store.insert_quickly(origin, &successor, meter) {
                        Some(insertion) => insertion?,
                        None => self.store.insert_by_matrices(origin, &successor, meter).await?,
                    };
                    if self.marked.is_some() {
                        self.mark(insertion, meter);
                    }
                    match insertion {
                        Insertion::Covered(by) => self.log_event(Event::Covered { origin, by }),
                        Insertion::Stored(node) => {
                            self.push(origin, node, self.store.nodes.visited_in_vain > wasted_before);
                            if tests_new {
                                self.test_new(node, meter).await?;
                            }
                        }
                    }
                }
                Some(StepResult::Fault) => return Err(End::Fault(self.origin())),
                Some(StepResult::Disabled(_)) => self.log_event(Event::Disabled(self.origin())),
                Some(StepResult::Empty) => self.log_event(Event::Empty(self.origin())),
                Some(StepResult::Unfinished) => {}
                None => {
                    self.pop(max_visited, meter)?;
                    if let Some(node) = self.parent.filter(|_| tests_popped) {
                        self.test_popped(node, meter).await?;
                    }
                }
            }
            // A test that pauses by itself ends the slice too, and leaves the counts behind.
            if meter.spent() >= self.counts_due {
                self.log_counts(meter);
                meter.spend(0).await;
                self.counts_due = meter.end_of_slice();
            }
        }
    }

    /// Of the transition that the graph gave last.
    #[inline]
    fn origin(&self) -> Origin {
        Origin { parent: self.parent, transition: self.graph.transition() }
    }

    /// Begins the transition to the next seed, or else the successors of the next waiting node.
    #[inline(never)]
    fn pop(&mut self, max_visited: u64, meter: &mut Meter) -> Result<(), End> {
        if let Some(seed) = self.confinement.as_mut().and_then(|confinement| confinement.seeds.pop_front()) {
            self.graph.stay(seed.as_ref());
            return Ok(());
        }
        let nodes = &mut self.store.nodes;
        if nodes.visited >= max_visited && nodes.waiting > 0 {
            return Err(End::NodeLimit);
        }
        let node = self.waiting.pop(nodes).ok_or(End::Exhausted)?;
        self.graph.successors(nodes.visit(node));
        let (system, source) = (self.graph.system(), self.graph.source());
        meter.count(4 * system.model().processes.len() as u64 + source.zone.operation_work());
        if let Some(marked) = &mut self.marked {
            marked.leave(node, system, &source.key);
        }
        self.parent = Some(node);
        self.log_event(Event::Popped(node));
        Ok(())
    }

    #[inline(never)]
    fn has_strayed(&self) -> bool {
        self.confinement.as_ref().is_some_and(|confinement| !confinement.keys.contains(self.graph.successor().key))
    }

    /// Keeps the arc to the successor, and the state of a new node that may lie on a cycle.
    #[inline(never)]
    fn mark(&mut self, insertion: Insertion, meter: &mut Meter) {
        let Some(marked) = &mut self.marked else { return };
        if let Insertion::Stored(node) = insertion {
            marked.add_node(self.store.removed());
            if marked.concerns(self.graph.system(), self.graph.successor().key) {
                self.store.nodes.keep_state(node);
            }
        }
        let (Insertion::Covered(target) | Insertion::Stored(target)) = insertion;
        marked.add_arc(&self.graph, target);
        meter.count(60);
    }

    async fn test_popped(&mut self, node: NodeId, meter: &mut Meter) -> Result<(), End> {
        let (key, zone) = (&self.graph.source().key, &self.graph.source().zone);
        if self.target.test(key, zone, FinalGuard::Tested, meter).await? != Finding::Nothing {
            return Err(End::Finding(node));
        }
        if self.strategy.logs_events
            && self.target.test(key, zone, FinalGuard::Ignored, meter).await? == Finding::Target
        {
            self.log_event(Event::FinalGuardFails(node));
        }
        Ok(())
    }

    async fn test_new(&mut self, node: NodeId, meter: &mut Meter) -> Result<(), End> {
        let Successor { key, zone, .. } = self.graph.successor();
        let finding = self.target.test(key, zone, FinalGuard::Tested, meter).await?;
        if finding == Finding::Nothing { Ok(()) } else { Err(End::Finding(node)) }
    }

    /// Lets the successor that was just stored wait.
    #[inline(never)]
    fn push(&mut self, origin: Origin, node: NodeId, covers_visited: bool) {
        if self.strategy.logs_events {
            self.log_event(Event::New(origin, node, store::hash(self.graph.successor().key)));
        }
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
    fn log_counts(&self, meter: &Meter) {
        self.log.lock().counts = self.counts(meter);
    }

    /// The discrete states of a part are among those of the whole.
    fn counts(&self, meter: &Meter) -> Counts {
        let (other, arcs) = (self.other_counts, self.marked.as_ref().map_or(0, MarkedGraph::bytes));
        Counts {
            visited: other.visited + self.store.nodes.visited,
            stored: other.stored + self.store.len(),
            discrete: other.discrete.max(self.store.discrete_states()),
            transitions: other.transitions + self.transitions,
            waiting: other.waiting + self.store.nodes.waiting,
            bytes: other.bytes + self.store.bytes() + self.waiting.bytes() + self.graph.bytes() + arcs,
            work: meter.spent(),
            pruning_weakened: other.pruning_weakened || self.store.pruning_weakened,
        }
    }

    /// Adds to the counts what the exploration of a part did, whose nodes are then dropped.
    pub fn count_work_of(&mut self, part: &Self, meter: &Meter) {
        self.other_counts.visited += part.visited();
        self.other_counts.transitions += part.transitions;
        self.log_counts(meter);
    }

    pub fn visited(&self) -> u64 {
        self.store.nodes.visited
    }

    /// The discrete state of the node that was visited last.
    pub fn last_visited(&self) -> Option<&[u64]> {
        self.parent.map(|_| self.graph.source().key.as_slice())
    }

    pub fn marked(&mut self) -> &mut MarkedGraph {
        self.marked.as_mut().expect("the problem asks for a cycle")
    }

    /// The transitions from before the initial states, or the seeds, to a node.
    pub fn path_to(&self, node: NodeId) -> Vec<TransitionId> {
        self.store.nodes.path(self.store.nodes.origin(node))
    }

    /// The initial node or seed that a node descends from.
    pub fn root_of(&self, node: NodeId) -> NodeId {
        std::iter::successors(Some(node), |&node| self.store.nodes.origin(node).parent).last().unwrap_or(node)
    }

    /// The state of a node that may lie on a cycle.
    pub fn wide_state(&self, node: NodeId) -> SymbolicState<i64> {
        let (state, system) = (self.store.nodes.state(node), self.graph.system());
        let (mut narrow, mut zone) = (system.universe::<W>(), system.universe());
        narrow.load(state.cells);
        zone.widen_from(&narrow);
        SymbolicState { key: state.key.to_vec(), zone }
    }

    pub fn finish(&self, end: End) -> Finished {
        let path = match end {
            End::Finding(node) => self.path_to(node),
            End::Fault(origin) => self.store.nodes.path(origin),
            End::Exhausted | End::Cycle | End::NodeLimit | End::Exceeded(_) => Vec::new(),
        };
        Finished { path, reordered: self.has_reordered(), ..end.into() }
    }
}
