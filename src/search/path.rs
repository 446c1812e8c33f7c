//! Walks a chain of origins again, to get back the edges, operations and zones that the search forgot.

use super::branches::{Branches, Outcome};
use super::emit::Emitter;
use super::events::Origin;
use super::exits::EdgeRef;
use super::moves::Moves;
use super::op::Operation;
use super::system::System;
use super::target::{Finding, TargetTest};
use crate::model::Fault;
use crate::zone::Dbm;

/// How a hop ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Zone,
    /// The zone became empty at the last operation, or with none, the integers ruled the move out.
    Empty,
    Fault(Fault),
}

/// The start of a path, one of its steps, or the test of the target at its end.
#[derive(Clone, Debug)]
pub struct Hop {
    pub edges: Vec<EdgeRef>,
    /// Without disjunctions, and with the operations on clocks that matrices leave out.
    pub ops: Vec<Operation>,
    pub ending: Ending,
}

/// A cursor in the zone graph. It starts before the initial nodes, in the universe.
#[derive(Debug)]
pub struct Path<'a> {
    system: &'a System,
    key: Vec<u64>,
    zone: Dbm<i64>,
    moves: Moves,
    emitter: Emitter,
    branches: Branches<i64>,
}

impl<'a> Path<'a> {
    pub fn new(system: &'a System) -> Self {
        let (key, zone) = (system.layout.initial.clone(), system.universe());
        Path {
            system,
            key,
            zone,
            moves: Moves::default(),
            emitter: Emitter::default(),
            branches: Branches::new(system),
        }
    }

    /// A cursor that starts in a node whose state is known.
    pub fn at(system: &'a System, key: &[u64], zone: &Dbm<i64>) -> Self {
        Path { key: key.to_vec(), zone: zone.clone(), ..Path::new(system) }
    }

    /// The packed discrete state: see `Layout::state`.
    pub fn key(&self) -> &[u64] {
        &self.key
    }

    pub fn zone(&self) -> &Dbm<i64> {
        &self.zone
    }

    /// Takes a successor that the search met here, and moves there if it ends in a zone.
    /// `None` if there is no such successor.
    pub fn follow(&mut self, origin: Origin) -> Option<Hop> {
        let system = self.system;
        let (edges, emitted) = if origin.parent.is_some() {
            self.moves.start(system, &self.key);
            (0..=origin.step).all(|_| self.moves.advance(system)).then_some(())?;
            (self.moves.current().to_vec(), self.emitter.step(system, &self.key, self.moves.current()))
        } else {
            (Vec::new(), self.emitter.initial(system, origin.step as usize))
        };
        if emitted.is_err() {
            return Some(Hop { edges, ops: Vec::new(), ending: Ending::Empty });
        }
        self.branches.restart();
        let mut outcomes = std::iter::from_fn(|| self.branches.next(system, &self.zone, &self.emitter.ops));
        let ending = match outcomes.nth(origin.branch.into())? {
            Outcome::Zone => {
                self.emitter.settle(system, self.branches.trail());
                self.key.clone_from(&self.emitter.key);
                self.zone.load(self.branches.zone().cells());
                Ending::Zone
            }
            Outcome::Empty => Ending::Empty,
            Outcome::Fault(fault) => Ending::Fault(self.emitter.faults[fault].clone()),
            Outcome::Overflow => return None,
        };
        Some(Hop { edges, ops: self.branches.taken(&self.emitter.ops), ending })
    }

    /// The constraints under which the target and the final guard hold here, or meet a fault.
    pub fn conclude(&self) -> Option<Hop> {
        let mut test = TargetTest::new(self.system);
        let ending = match test.test(self.system, &self.key, &self.zone, true).ok()? {
            Finding::Nothing => return None,
            Finding::Target => Ending::Zone,
            Finding::Fault(fault) => Ending::Fault(fault),
        };
        Some(Hop { edges: Vec::new(), ops: test.taken(self.system), ending })
    }
}
