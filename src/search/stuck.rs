//! The parts of a zone that are deadlocked or timelocked.

use super::branches::{Branches, Outcome};
use super::emit::Emitter;
use super::moves::Moves;
use super::op::{Op, Operation};
use super::system::System;
use super::target::Exceeded;
use crate::model::Stuck;
use crate::zone::{Atom, Cell, Dbm, Lost, Weight, ZERO};

/// A union of conjunctions, each to be read within the zone.
type Union = Vec<Vec<Atom>>;

/// Moves, branches and pieces that one zone may cost.
const MAX_CASES: usize = 1 << 20;
/// Cells that the pieces of one zone may hold.
const MAX_CELLS: usize = 1 << 25;

#[derive(Debug)]
pub struct StuckZones {
    dead: Union,
    live: Union,
    timelocked: Union,
    not_timelocked: Union,
}

impl StuckZones {
    pub fn union(&self, stuck: Stuck, wanted: bool) -> &[Vec<Atom>] {
        match (stuck, wanted) {
            (Stuck::Deadlock, true) => &self.dead,
            (Stuck::Deadlock, false) => &self.live,
            (Stuck::Timelock, true) => &self.timelocked,
            (Stuck::Timelock, false) => &self.not_timelocked,
        }
    }

    /// For the zone of a node, which holds all of its own delays. Adds what it cost to `cases`.
    pub fn new<W: Cell>(system: &System, key: &[u64], zone: &Dbm<W>, cases: &mut usize) -> Result<Self, Exceeded> {
        let (mut emitter, mut branches, mut moves) = (Emitter::default(), Branches::new(system), Moves::default());
        let (urgent, bounded) = time_limits(system, key, zone, &mut emitter, &mut branches);
        let (mut dead, mut live) = (vec![zone.clone()], Vec::new());
        let limit = *cases + MAX_CASES;
        moves.start(system, key);
        while !dead.is_empty() && moves.advance(system) {
            *cases += 1;
            if emitter.step(system, key, moves.current()).is_ok() {
                branches.restart();
            }
            while let Some(outcome) = branches.next(system, zone, &emitter.ops) {
                match outcome {
                    Outcome::Empty => {}
                    Outcome::Overflow => return Err(branches.exceeded()),
                    // A step into a fault is a step: the search reports the fault when it takes it.
                    Outcome::Zone | Outcome::Fault(_) => {
                        let mut enabled = precondition(system, zone, &branches.taken(&emitter.ops))?;
                        if !urgent {
                            enabled.rewind(&system.future);
                        }
                        let atoms = beyond(&enabled, zone);
                        dead = subtract(system, dead, &atoms)?;
                        live.push(atoms);
                    }
                }
                *cases += 1 + dead.len();
                if *cases > limit || dead.len() * zone.cells().len() > MAX_CELLS {
                    return Err(Exceeded::Cases);
                }
            }
            if *cases > limit {
                return Err(Exceeded::Cases);
            }
        }
        let dead: Union = dead.iter().map(|piece| beyond(piece, zone)).collect();
        let (mut timelocked, mut not_timelocked) = (dead.clone(), live.clone());
        if !urgent && !bounded {
            // Only a running timer can stop time here.
            let running =
                |atoms: &Vec<Atom>, timer| atoms.iter().copied().chain([Atom::defined(timer, true)]).collect();
            timelocked =
                dead.iter().flat_map(|atoms| system.future_slots().map(move |timer| running(atoms, timer))).collect();
            not_timelocked.push(system.future_slots().map(|timer| Atom::undefined(timer, true)).collect());
        }
        Ok(StuckZones { dead, live, timelocked, not_timelocked })
    }
}

/// Whether no time may pass in the zone's state, and whether an invariant bounds the time that may.
fn time_limits<W: Cell>(
    system: &System,
    key: &[u64],
    zone: &Dbm<W>,
    emitter: &mut Emitter,
    branches: &mut Branches<W>,
) -> (bool, bool) {
    emitter.dwell(system, key).expect("a node satisfies its invariants");
    branches.restart();
    while branches.next(system, zone, &emitter.ops) == Some(Outcome::Empty) {}
    let limits =
        (!emitter.ops.iter().any(|operation| operation.op == Op::Elapse), branches.has_ceiling(system, &emitter.ops));
    while branches.next(system, zone, &emitter.ops).is_some() {}
    limits
}

/// The valuations of the zone from which the operations can be passed at once; there must be some.
fn precondition<W: Cell>(system: &System, zone: &Dbm<W>, ops: &[Operation]) -> Result<Dbm<W>, Exceeded> {
    let mut before = system.universe::<W>();
    let mut undo = |op| -> Result<(), Lost> {
        let kept = |clock| usize::from(clock) < system.dim;
        let (clock, source, offset) = match op {
            Op::Constrain(atom) | Op::Ceiling(atom) if system.keeps(atom) => return before.constrain(atom),
            Op::Reset(clock) if kept(clock) => (clock, ZERO, 0),
            Op::Assign { clock, source, offset } if kept(clock) => (clock, source, offset),
            Op::Release(clock) | Op::Undefine(clock) if kept(clock) => {
                if op == Op::Undefine(clock) {
                    before.constrain(Atom::undefined(clock, system.is_future(clock)))?;
                }
                before.free(clock, system.is_future(clock));
                return Ok(());
            }
            _ => return Ok(()),
        };
        if clock == source {
            if offset > 0 {
                before.constrain(Atom::lower(clock, Weight::at_most(-offset)))?;
            }
            return before.assign(clock, clock, -offset);
        }
        before.constrain(Atom { plus: clock, minus: source, weight: Weight::at_most(offset) })?;
        before.constrain(Atom { plus: source, minus: clock, weight: Weight::at_most(-offset) })?;
        before.free(clock, system.is_future(clock));
        Ok(())
    };
    ops.iter().rev().try_for_each(|operation| undo(operation.op)).map_err(|_| Exceeded::Width)?;
    let mut within = zone.clone();
    before.atoms().try_for_each(|atom| within.constrain(atom)).map_err(|_| Exceeded::Width)?;
    Ok(within)
}

/// The atoms of `part` that the zone does not imply, with a comparison against −∞ on one clock only.
fn beyond<W: Cell>(part: &Dbm<W>, zone: &Dbm<W>) -> Vec<Atom> {
    // In a closed matrix, an infinite bound on a difference follows from those on its clocks.
    part.atoms().filter(|&atom| !zone.implies(atom) && (atom.weight.is_finite() || !atom.is_diagonal())).collect()
}

/// Disjoint zones that cover the pieces without the valuations that satisfy all the atoms.
fn subtract<W: Cell>(system: &System, pieces: Vec<Dbm<W>>, atoms: &[Atom]) -> Result<Vec<Dbm<W>>, Exceeded> {
    let mut rest = Vec::new();
    for mut piece in pieces {
        if atoms.iter().any(|&atom| !piece.admits(atom)) {
            rest.push(piece);
            continue;
        }
        for &atom in atoms {
            if piece.implies(atom) {
                continue;
            }
            rest.extend(restricted(&piece, &[atom.mirrored()])?);
            let future = system.is_future(atom.plus);
            if atom.is_diagonal() && future == system.is_future(atom.minus) {
                rest.extend(restricted(&piece, &[atom.plus, atom.minus].map(|clock| Atom::undefined(clock, future)))?);
            }
            let Some(inside) = restricted(&piece, &[atom])? else { break };
            piece = inside;
        }
    }
    Ok(rest)
}

fn restricted<W: Cell>(zone: &Dbm<W>, atoms: &[Atom]) -> Result<Option<Dbm<W>>, Exceeded> {
    let mut zone = zone.clone();
    match atoms.iter().try_for_each(|&atom| zone.constrain(atom)) {
        Ok(()) => Ok(Some(zone)),
        Err(Lost::Empty) => Ok(None),
        Err(Lost::Overflow) => Err(Exceeded::Width),
    }
}
