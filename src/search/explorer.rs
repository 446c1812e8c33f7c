//! The reachability algorithm of the paper, in slices.

use std::sync::Arc;

use super::branches::{Branches, Outcome};
use super::covering::{Covering, Fate};
use super::events::{Counts, End, Event, Listener, NodeId, Origin};
use super::profiles::Profiles;
use super::steps::{Step, Steps};
use super::strategy::{Order, Strategy};
use super::system::System;
use super::target::{Exceeded, Finding, TargetTest};
use super::waiting::{Nodes, Priority};
use crate::zone::{Cell, Dbm, Lost};

/// `Order::Auto` stays breadth first until more than this many visits were wasted.
const TOLERATED_WASTE: u64 = 100;

#[derive(Debug)]
pub struct Explorer<W> {
    system: Arc<System>,
    strategy: Strategy,
    nodes: Nodes,
    profiles: Result<Profiles<W>, Exceeded>,
    covering: Covering<W>,
    target: TargetTest<W>,
    /// The node that is being expanded; at first, the universe that initial zones are cut from.
    key: Vec<u64>,
    zone: Dbm<W>,
    parent: Option<NodeId>,
    /// How many of its steps were begun, and how many ways through the last of those.
    steps_taken: u32,
    branches_taken: u16,
    steps: Steps,
    branches: Branches<W>,
    counts: Counts,
    /// Visited nodes that a later one covered.
    wasted: u64,
    /// Spent so far, in units of very roughly a nanosecond.
    work: u64,
    /// The work of one operation on a matrix.
    matrix_cost: u64,
}

impl<W: Cell> Explorer<W> {
    /// With `halved`, signatures have half the width of matrices.
    pub fn new(system: Arc<System>, strategy: Strategy, halved: bool) -> Self {
        let (key, zone) = (system.layout.initial.clone(), system.universe::<W>());
        Explorer {
            nodes: Nodes::new(&key, &zone),
            profiles: Profiles::new(&system),
            covering: Covering::new(&system, strategy.pruning, halved),
            target: TargetTest::new(&system),
            parent: None,
            steps_taken: 0,
            branches_taken: 0,
            steps: Steps::new(&system),
            branches: Branches::new(&system),
            counts: Counts::default(),
            wasted: 0,
            work: 0,
            matrix_cost: 4 + size_of_val(zone.cells()) as u64 / 32,
            system,
            strategy,
            key,
            zone,
        }
    }

    /// Works until about `budget` units are spent. Once it has returned an end it must not be called again.
    // Inlined, the loops of all widths make one huge function, which a browser takes long to optimise.
    #[inline(never)]
    pub fn advance<L: Listener>(&mut self, budget: u64, listener: &mut L) -> Option<End> {
        let (system, limit) = (self.system.clone(), self.work + budget);
        while self.work < limit {
            let progress = if self.branches.has_next() {
                self.follow_branch(&system, listener)
            } else if self.steps.advance() {
                self.begin_step(listener)
            } else {
                self.prepare_steps(&system, listener)
            };
            if let Err(end) = progress {
                return Some(end);
            }
        }
        None
    }

    /// Gets the next steps ready, of the next node if this one has no more.
    #[inline(never)]
    fn prepare_steps<L: Listener>(&mut self, system: &System, listener: &mut L) -> Result<(), End> {
        if self.steps.is_exhausted() {
            self.pop(system, listener)?;
        }
        self.work += self.steps.prepare(system, &self.key, self.dwells_at_once::<L>(system));
        self.steps.look_up(self.covering.passed());
        Ok(())
    }

    fn pop<L: Listener>(&mut self, system: &System, listener: &mut L) -> Result<(), End> {
        if self.counts.visited >= self.strategy.max_visited && self.nodes.waiting() > 0 {
            return Err(End::NodeLimit);
        }
        let node = self.nodes.pop(&mut self.key, &mut self.zone).ok_or(End::Exhausted)?;
        self.counts.visited += 1;
        listener.hear(Event::Popped(node));
        if self.strategy.order != Order::Auto {
            if self.target.test(system, &self.key, &self.zone, true)? != Finding::Nothing {
                return Err(End::Finding(node));
            }
            if L::LISTENS && self.target.test(system, &self.key, &self.zone, false)? == Finding::Target {
                listener.hear(Event::FinalGuardFails(node));
            }
        }
        self.work += std::mem::take(&mut self.target.cases) as u64 * 4 * self.matrix_cost;
        self.work += 4 * system.processes.len() as u64 + self.matrix_cost;
        self.steps.start(system, &self.key);
        (self.parent, self.steps_taken) = (Some(node), 0);
        Ok(())
    }

    /// Whether the invariants after a step are applied as one row of ceilings rather than one by one, which
    /// a listener needs in order to hear which of them emptied a zone.
    #[inline]
    fn dwells_at_once<L: Listener>(&self, system: &System) -> bool {
        !L::LISTENS && system.plain_invariants && self.parent.is_some()
    }

    /// Of the successor that comes next.
    #[inline]
    fn origin(&self) -> Origin {
        Origin { parent: self.parent, step: self.steps_taken - 1, branch: self.branches_taken }
    }

    #[inline]
    fn begin_step<L: Listener>(&mut self, listener: &mut L) -> Result<(), End> {
        self.branches_taken = 0;
        self.steps_taken = self.steps_taken.checked_add(1).ok_or(Exceeded::Cases)?;
        match self.steps.current().emitted {
            Ok(()) => self.branches.restart(),
            Err(span) => listener.hear(Event::Disabled(self.origin(), span)),
        }
        Ok(())
    }

    #[inline]
    fn follow_branch<L: Listener>(&mut self, system: &System, listener: &mut L) -> Result<(), End> {
        let origin = self.origin();
        self.branches_taken = origin.branch.checked_add(1).ok_or(Exceeded::Cases)?;
        let outcome = self.branches.next(system, &self.zone, &self.steps.current().emitter.ops);
        self.work += self.branches.trail().len() as u64 * self.matrix_cost;
        match outcome {
            Some(Outcome::Zone) => return self.offer(system, origin, listener),
            Some(Outcome::Fault(_)) => return Err(End::Fault(origin)),
            Some(Outcome::Overflow) => return Err(self.branches.exceeded().into()),
            Some(Outcome::Empty) if L::LISTENS => {
                let last = self.branches.trail()[self.branches.trail().len() - 1];
                listener.hear(Event::Empty(origin, self.steps.current().emitter.ops[last as usize].span));
            }
            Some(Outcome::Empty) | None => {}
        }
        Ok(())
    }

    /// Stores the successor unless it is covered, and removes what it covers.
    #[inline]
    fn offer<L: Listener>(&mut self, system: &System, origin: Origin, listener: &mut L) -> Result<(), End> {
        let dwells = self.dwells_at_once::<L>(system);
        let Step { emitter, hint, .. } = self.steps.current();
        emitter.settle(system, self.branches.trail());
        let key = &emitter.key;
        let profiles = self.profiles.as_mut().map_err(|exceeded| *exceeded)?;
        profiles.select(system, key);
        self.work += profiles.cost();
        match if dwells { profiles.dwell(self.branches.zone_mut()) } else { Ok(()) } {
            Ok(()) => self.counts.transitions += 1,
            Err(Lost::Empty) => return Ok(()),
            Err(Lost::Overflow) => return Err(Exceeded::Width.into()),
        }
        let zone = self.branches.zone();
        let fate = self.covering.offer(&mut self.nodes, origin, (key, *hint), zone, profiles.bounds())?;
        self.work += 200 + 4 * self.matrix_cost + std::mem::take(&mut self.covering.work);
        match fate {
            Fate::Covered(by) => listener.hear(Event::Covered { origin, by }),
            Fate::Stored(node) => {
                listener.hear(Event::New(origin, node));
                self.admit(system, node, listener)?;
            }
        }
        Ok(())
    }

    /// Lets the successor that was just stored wait, in place of the nodes that it covers.
    #[inline(never)]
    fn admit<L: Listener>(&mut self, system: &System, node: NodeId, listener: &mut L) -> Result<(), End> {
        let wasted_before = self.wasted;
        for &old in self.covering.removed() {
            listener.hear(Event::Covers { new: node, old });
            self.wasted += u64::from(self.nodes.remove(old));
        }
        self.counts.stored = self.counts.stored + 1 - self.covering.removed().len() as u64;
        // After Herbreteau and Tran (2015). Whatever descends from a covered node will be covered by a
        // descendant of this one, which should catch up before the old line spreads. And a node that can
        // hardly be covered is never visited in vain.
        let zone = self.branches.zone();
        let saturated = || self.profiles.as_ref().is_ok_and(|profiles| profiles.bounds().is_saturated_by(zone));
        let priority = match self.strategy.order {
            Order::Dfs => Priority::First,
            Order::Auto if self.has_reordered() && (self.wasted > wasted_before || saturated()) => Priority::Ahead,
            Order::Auto | Order::Bfs => Priority::Last,
        };
        self.nodes.enqueue(node, priority);
        // Testing now saves a whole layer of the search, but the paper's algorithm tests what it pops.
        let key = &self.steps.current().emitter.key;
        if self.strategy.order == Order::Auto && !matches!(self.target.test(system, key, zone, true)?, Finding::Nothing)
        {
            return Err(End::Finding(node));
        }
        Ok(())
    }

    /// Whether `Order::Auto` has left the breadth-first order, so that its paths may be needlessly long.
    #[inline]
    pub fn has_reordered(&self) -> bool {
        self.strategy.order == Order::Auto && self.wasted > TOLERATED_WASTE
    }

    /// The origins on the way to this one, from an initial node on.
    pub fn lineage(&self, last: Origin) -> Vec<Origin> {
        let mut origins: Vec<_> =
            std::iter::successors(Some(last), |origin| Some(self.origin_of(origin.parent?))).collect();
        origins.reverse();
        origins
    }

    pub fn origin_of(&self, node: NodeId) -> Origin {
        self.nodes.origin(node)
    }

    pub fn counts(&self) -> Counts {
        Counts {
            discrete: self.covering.passed().discrete_states() as u64,
            waiting: self.nodes.waiting() as u64,
            ..self.counts
        }
    }

    pub fn bytes(&self) -> u64 {
        self.nodes.bytes()
            + self.covering.passed().bytes()
            + self.branches.bytes() as u64
            + self.profiles.as_ref().map_or(0, Profiles::bytes)
    }
}
