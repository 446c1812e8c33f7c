//! Decides whether a successor is covered, and which stored nodes it covers.

use super::events::{NodeId, Origin};
use super::passed::{Bucket, Hint, Passed};
use super::strategy::Pruning;
use super::system::System;
use super::target::Exceeded;
use super::waiting::Nodes;
use crate::zone::{Bounds, Cell, Dbm, DiagonalTest, Signature};

pub enum Fate {
    Covered(NodeId),
    Stored(NodeId),
}

#[derive(Debug)]
pub struct Covering<W> {
    pruning: Pruning,
    passed: Passed,
    signature: Signature<W>,
    diagonals: DiagonalTest<W>,
    /// The nodes that the last stored successor covers, and their places in its bucket.
    removed: Vec<NodeId>,
    places: Vec<usize>,
    /// Spent since this was last cleared, in the explorer's units.
    pub work: u64,
}

impl<W: Cell> Covering<W> {
    pub fn new(system: &System, pruning: Pruning, halved: bool) -> Self {
        let zone = system.universe();
        Covering {
            pruning: system.analysis.possible(pruning),
            passed: Passed::default(),
            signature: Signature::new(&zone, halved),
            diagonals: DiagonalTest::new(&zone),
            removed: Vec::new(),
            places: Vec::new(),
            work: 0,
        }
    }

    #[inline]
    pub fn passed(&self) -> &Passed {
        &self.passed
    }

    /// Stores the zone as a new node, in place of those that it covers, unless it is covered itself.
    #[inline(never)]
    pub fn offer(
        &mut self,
        nodes: &mut Nodes,
        origin: Origin,
        (key, hint): (&[u64], Hint),
        zone: &Dbm<W>,
        bounds: &Bounds<W>,
    ) -> Result<Fate, Exceeded> {
        let simulation = self.pruning == Pruning::Simulation;
        if simulation { self.signature.compute(zone, bounds) } else { self.signature.copy(zone) }
            .map_err(|_| Exceeded::SignatureWidth)?;
        let mut bucket = self.passed.bucket(hint, key, self.signature.words().len());
        let diagonals = simulation && bounds.has_diagonals();
        // With so few zones, a summary would cost more than it saves.
        let summary = (bucket.len() > 2).then(|| self.signature.summary());
        if let Some(by) = self.scan(&bucket, summary, diagonals.then_some((nodes, bounds)), zone)? {
            return Ok(Fate::Covered(by));
        }
        // The places descend, so a removal never moves one that is still to come.
        self.places.iter().for_each(|&place| self.passed.remove(&mut bucket, place));
        let node = nodes.push(origin, key, zone, diagonals);
        let summary = summary.unwrap_or_else(|| self.signature.summary());
        self.passed.add(&mut bucket, node, summary, self.signature.words());
        Ok(Fate::Stored(node))
    }

    /// Finds a node that covers the zone, or else lists those that it covers. The nodes and G are given
    /// where the signatures do not settle it.
    #[inline]
    fn scan(
        &mut self,
        bucket: &Bucket,
        summary: Option<u64>,
        diagonals: Option<(&Nodes, &Bounds<W>)>,
        zone: &Dbm<W>,
    ) -> Result<Option<NodeId>, Exceeded> {
        self.removed.clear();
        self.places.clear();
        self.work += 32 + bucket.len() as u64 / 2;
        let (zones, mut left) = (self.passed.zones(bucket), bucket.len());
        while let Some(place) = match summary {
            Some(summary) => self.signature.last_comparable(summary, &zones.summaries()[..left]),
            None => left.checked_sub(1),
        } {
            left = place;
            let mut relation = self.signature.compare(zones.signature(place));
            self.work += 4 + self.signature.words().len() as u64 / 8;
            if self.pruning == Pruning::None && !(relation.at_most && relation.at_least) {
                continue;
            }
            let node = || zones.node(place);
            if let Some((nodes, bounds)) = diagonals {
                let mut simulates = |larger, smaller| {
                    let simulates = self.diagonals.simulates(larger, smaller, bounds);
                    self.work += u64::from(self.diagonals.cases()) * (64 + size_of_val(larger) as u64 / 4);
                    simulates.map_err(|_| Exceeded::Width)
                };
                relation.at_most = relation.at_most && simulates(nodes.cells(node()), zone.cells())?;
                relation.at_least =
                    relation.at_least && !relation.at_most && simulates(zone.cells(), nodes.cells(node()))?;
            }
            if relation.at_most {
                return Ok(Some(node()));
            }
            if relation.at_least {
                self.removed.push(node());
                self.places.push(place);
            }
        }
        Ok(None)
    }

    #[inline]
    pub fn removed(&self) -> &[NodeId] {
        &self.removed
    }
}
