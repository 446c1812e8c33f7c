//! The nodes of a search. It decides whether a successor is covered, and which stored nodes it covers.

mod arena;
mod directory;
mod nodes;
mod passed;

pub use self::arena::MAX_BYTES;
pub use self::directory::hash;
pub use self::nodes::{NodeId, Nodes, Origin, Status};
use self::passed::{Bucket, Hint, Passed};
use super::strategy::Pruning;
use crate::graph::{Exceeded, MAX_BATCH, StepBatch, Successor, System};
use crate::slices::Meter;
use crate::zone::{Cell, DiagonalTest, Relation, Signature, Simulation};

/// What became of a successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Insertion {
    /// This stored node covers it.
    Covered(NodeId),
    /// It is this new node, which has replaced those of [`Store::removed`].
    Stored(NodeId),
}

/// When a stored node stands for a successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Covering {
    /// It makes the successor needless, as the [`Pruning`] says.
    OneWay,
    /// Each makes the other needless, so that a cycle through it is real. No node is ever removed.
    Mutual,
}

/// A pass over the stored zones of one discrete state, from the last to the first.
struct Scan {
    bucket: Bucket,
    /// Of the successor's signature. With few zones, it would cost more than it saves.
    summary: Option<u64>,
    /// The place of the zone that was compared last.
    place: usize,
}

#[derive(Debug)]
pub struct Store<W> {
    pub nodes: Nodes,
    pruning: Pruning,
    covering: Covering,
    passed: Passed,
    /// For each step of the last batch, where the zones of its discrete state were.
    hints: [Hint; MAX_BATCH],
    signature: Signature<W>,
    diagonals: DiagonalTest<W>,
    /// The nodes that the last successor covers, and their places in its bucket.
    removed: Vec<NodeId>,
    places: Vec<usize>,
    len: u64,
    /// Some test of the simulation gave up, so a node may have been kept that is covered.
    pub pruning_weakened: bool,
}

impl<W: Cell> Store<W> {
    pub fn new(system: &System, pruning: Pruning, covering: Covering, signature_bits: u8) -> Self {
        let zone = system.universe();
        Store {
            nodes: Nodes::new(&system.layout.initial, &zone),
            pruning,
            covering: if pruning == Pruning::None { Covering::Mutual } else { covering },
            passed: Passed::default(),
            hints: [Hint::default(); MAX_BATCH],
            signature: Signature::new(&zone, usize::from(signature_bits) < 8 * size_of::<W>()),
            diagonals: DiagonalTest::new(&zone),
            removed: Vec::new(),
            places: Vec::new(),
            len: 0,
            pruning_weakened: false,
        }
    }

    /// Brings the stored zones of a batch's discrete states into the cache. Within each loop, the waits overlap.
    #[inline(never)]
    pub fn prefetch(&mut self, batch: &StepBatch) {
        let mut hashes = [0; MAX_BATCH];
        for (hash, key) in hashes.iter_mut().zip(batch.targets()) {
            *hash = self.passed.fetch_entry(key);
        }
        for (hint, &hash) in self.hints.iter_mut().zip(&hashes).take(batch.targets().len()) {
            *hint = self.passed.hint(hash);
        }
    }

    /// Stores the successor as a new node, in place of those that it covers, unless it is covered itself.
    /// `None` if that is left to [`Store::insert_by_matrices`], which may take long.
    #[inline(always)]
    pub fn insert_quickly(
        &mut self,
        origin: Origin,
        successor: &Successor<'_, W>,
        meter: &mut Meter,
    ) -> Option<Result<Insertion, Exceeded>> {
        let signatures_decide = self.pruning != Pruning::Simulation || !successor.bounds.has_diagonals();
        signatures_decide.then(|| self.insert_by_signatures(origin, successor, meter))
    }

    #[inline(never)]
    fn insert_by_signatures(
        &mut self,
        origin: Origin,
        successor: &Successor<W>,
        meter: &mut Meter,
    ) -> Result<Insertion, Exceeded> {
        let mut scan = self.begin_scan(successor, meter)?;
        while let Some((node, relation)) = self.next_related(&mut scan, meter) {
            if relation.at_most {
                return Ok(Insertion::Covered(node));
            }
            self.removed.push(node);
            self.places.push(scan.place);
        }
        let node = self.nodes.push(origin, successor.key, successor.zone);
        Ok(self.end_scan(scan, node))
    }

    /// With diagonals in G, signatures only rule nodes out, and the matrices of the rest decide.
    pub async fn insert_by_matrices(
        &mut self,
        origin: Origin,
        successor: &Successor<'_, W>,
        meter: &mut Meter,
    ) -> Result<Insertion, Exceeded> {
        let mut scan = self.begin_scan(successor, meter)?;
        while let Some((node, relation)) = self.next_related(&mut scan, meter) {
            let (old, new) = (self.nodes.state(node).cells, successor.zone.cells());
            let mut holds = |simulation: Result<Simulation, _>| {
                self.pruning_weakened |= simulation == Ok(Simulation::Undecided);
                simulation.map(|simulation| simulation == Simulation::Holds).or(Err(Exceeded::Width))
            };
            let is_mutual = self.covering == Covering::Mutual;
            let is_covered =
                relation.at_most && holds(self.diagonals.simulates(old, new, successor.bounds, meter).await)?;
            // One way, a covered successor needs no second test. Mutually, only a covered one does.
            let covers = relation.at_least
                && is_covered == is_mutual
                && holds(self.diagonals.simulates(new, old, successor.bounds, meter).await)?;
            if is_covered && (covers || !is_mutual) {
                return Ok(Insertion::Covered(node));
            }
            if covers {
                self.removed.push(node);
                self.places.push(scan.place);
            }
            meter.spend(0).await;
        }
        let node = self.nodes.push(origin, successor.key, successor.zone);
        self.nodes.keep_state(node);
        Ok(self.end_scan(scan, node))
    }

    #[inline(always)]
    fn begin_scan(&mut self, successor: &Successor<W>, meter: &mut Meter) -> Result<Scan, Exceeded> {
        match self.pruning {
            Pruning::Simulation => self.signature.compute(successor.zone, successor.bounds),
            Pruning::Inclusion | Pruning::None => self.signature.copy(successor.zone),
        }
        .or(Err(Exceeded::SignatureWidth))?;
        let bucket = self.passed.bucket(self.hints[successor.place], successor.key, self.signature.words().len());
        self.removed.clear();
        self.places.clear();
        meter.count(232 + 4 * successor.zone.operation_work() + bucket.len() as u64 / 2);
        Ok(Scan { bucket, summary: (bucket.len() > 2).then(|| self.summary()), place: bucket.len() })
    }

    /// A digest of the successor's signature, which rules out most stored nodes.
    #[inline(always)]
    fn summary(&self) -> u64 {
        match self.covering {
            Covering::OneWay => self.signature.summary(),
            Covering::Mutual => hash(self.signature.words()).into(),
        }
    }

    /// The next stored node whose signature covers that of the successor, or is covered by it.
    #[inline(always)]
    fn next_related(&self, scan: &mut Scan, meter: &mut Meter) -> Option<(NodeId, Relation)> {
        let zones = self.passed.zones(&scan.bucket);
        loop {
            scan.place = match scan.summary {
                Some(summary) if self.covering == Covering::Mutual => {
                    zones.summaries()[..scan.place].iter().rposition(|&other| other == summary)
                }
                Some(summary) => self.signature.last_comparable(summary, &zones.summaries()[..scan.place]),
                None => scan.place.checked_sub(1),
            }?;
            let relation = self.signature.compare(zones.signature(scan.place));
            meter.count(4 + self.signature.words().len() as u64 / 8);
            let related = match self.covering {
                Covering::Mutual => relation.at_most && relation.at_least,
                Covering::OneWay => relation.at_most || relation.at_least,
            };
            if related {
                return Some((zones.node(scan.place), relation));
            }
        }
    }

    /// Puts the new node in the place of those that it covers.
    #[inline(always)]
    fn end_scan(&mut self, Scan { mut bucket, summary, .. }: Scan, node: NodeId) -> Insertion {
        // The places descend, so a removal never moves one that is still to come.
        self.places.iter().for_each(|&place| self.passed.remove(&mut bucket, place));
        self.removed.iter().for_each(|&old| self.nodes.remove(old));
        let summary = summary.unwrap_or_else(|| self.summary());
        self.passed.add(&mut bucket, node, summary, self.signature.words());
        self.len = self.len + 1 - self.removed.len() as u64;
        Insertion::Stored(node)
    }

    /// The nodes that the last stored successor covers.
    #[inline]
    pub fn removed(&self) -> &[NodeId] {
        &self.removed
    }

    /// How many nodes no other covers.
    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn discrete_states(&self) -> u64 {
        self.passed.discrete_states() as u64
    }

    pub fn bytes(&self) -> u64 {
        self.nodes.bytes() + self.passed.bytes()
    }
}
