//! The parts of a zone that are deadlocked or timelocked.

use super::compile::{Op, Operation, System};
use super::exceeded::Exceeded;
use super::state::StateRef;
use super::step::{StuckParts, Union};
use super::zone_graph::ZoneGraph;
use crate::slices::Meter;
use crate::zone::{Atom, Cell, Dbm, Slot, Weight, ZERO, ZoneError};

/// Transitions and pieces that one zone may cost.
const MAX_CASES: usize = 1 << 20;
/// Cells that the pieces of one zone may hold.
const MAX_CELLS: usize = 1 << 25;

/// Subtracts from a zone and its delays whatever can wait for a step and take it. An observer plays no part.
pub async fn stuck_parts<W: Cell>(
    graph: &mut ZoneGraph<W>,
    key: &[u64],
    zone: &Dbm<W>,
    meter: &mut Meter,
) -> Result<StuckParts, Exceeded> {
    let system = &*graph.system().clone();
    let key = &system.unobserved(key);
    let delay_ends = graph.wait(StateRef::new(key, zone), meter).await?;
    let zone = &graph.reached().zone;
    let may_delay = system.urgency(key).is_none();
    let (mut pieces, mut not_deadlocked, mut cases) = (vec![zone.clone()], Union::new(), 0);
    graph.successors(StateRef::new(key, zone));
    // A step into a fault is a step: the search reports the fault when it takes it.
    while !pieces.is_empty() && graph.next_of_model(meter).await? {
        let ops: Vec<_> = graph.taken().collect();
        let mut enabled = precondition(system, zone, &ops, meter).await.map_err(|_| Exceeded::Width)?;
        if may_delay {
            enabled.rewind(&system.future);
        }
        let atoms = beyond(&enabled, zone);
        pieces = subtract(system, pieces, &atoms, meter).await?;
        not_deadlocked.push(atoms);
        cases += 1 + pieces.len();
        if cases > MAX_CASES {
            return Err(Exceeded::Cases);
        }
    }
    let mut deadlocked = Union::new();
    for piece in &pieces {
        deadlocked.push(beyond(piece, zone));
        meter.spend(4 * zone.cells().len() as u64).await;
    }
    let (mut timelocked, mut not_timelocked) = (deadlocked.clone(), not_deadlocked.clone());
    if !delay_ends {
        // Only a running timer can stop time here.
        let running = |atoms: &Vec<Atom>, timer| atoms.iter().copied().chain([Atom::defined(timer, true)]).collect();
        timelocked =
            deadlocked.iter().flat_map(|atoms| system.future_slots().map(move |timer| running(atoms, timer))).collect();
        not_timelocked.push(system.future_slots().map(|timer| Atom::undefined(timer, true)).collect());
    }
    Ok(StuckParts { deadlocked, not_deadlocked, timelocked, not_timelocked })
}

/// The valuations of the zone from which the operations can be passed at once; there must be some.
async fn precondition<W: Cell>(
    system: &System,
    zone: &Dbm<W>,
    ops: &[Operation],
    meter: &mut Meter,
) -> Result<Dbm<W>, ZoneError> {
    let mut before = system.universe::<W>();
    for operation in ops.iter().rev() {
        undo(system, &mut before, operation.op)?;
        meter.spend(2 * zone.operation_work()).await;
    }
    let mut within = zone.clone();
    meter.count(12 * zone.cells().len() as u64);
    for atom in before.atoms() {
        if !within.implies(atom) {
            within.constrain(atom)?;
            meter.spend(zone.operation_work()).await;
        }
    }
    Ok(within)
}

/// Turns a zone into the valuations from which the operation leads into it.
fn undo<W: Cell>(system: &System, zone: &mut Dbm<W>, op: Op) -> Result<(), ZoneError> {
    let undo_assignment = |zone: &mut Dbm<W>, clock: Slot, source: Slot, offset: i64| {
        if clock == source {
            if offset > 0 {
                zone.constrain(Atom::lower(clock, Weight::at_most(-offset)))?;
            }
            return zone.assign(clock, clock, -offset);
        }
        zone.constrain(Atom { plus: clock, minus: source, weight: Weight::at_most(offset) })?;
        zone.constrain(Atom { plus: source, minus: clock, weight: Weight::at_most(-offset) })?;
        zone.free(clock, system.is_future(clock));
        Ok(())
    };
    match op {
        _ if !system.keeps_clocks_of(op) => {}
        Op::Constrain(atom) | Op::Ceiling(atom) => zone.constrain(atom)?,
        Op::Reset(clock) => undo_assignment(zone, clock, ZERO, 0)?,
        Op::Assign { clock, source, offset } => undo_assignment(zone, clock, source, offset)?,
        Op::Release(clock) => zone.free(clock, system.is_future(clock)),
        Op::Undefine(clock) => {
            zone.constrain(Atom::undefined(clock, system.is_future(clock)))?;
            zone.free(clock, system.is_future(clock));
        }
        // The delay after a step cannot block it.
        Op::Elapse => {}
        Op::Decide { .. } | Op::Choice { .. } | Op::Jump(_) | Op::Blocked | Op::Fault(_) | Op::DeferFault { .. } => {}
    }
    Ok(())
}

/// The atoms of `part` that the zone does not imply, with a comparison against −∞ on one clock only.
fn beyond<W: Cell>(part: &Dbm<W>, zone: &Dbm<W>) -> Vec<Atom> {
    // In a closed matrix, an infinite bound on a difference follows from those on its clocks.
    part.atoms().filter(|&atom| !zone.implies(atom) && (atom.weight.is_finite() || !atom.is_diagonal())).collect()
}

/// Disjoint zones that cover the pieces without the valuations that satisfy all the atoms.
async fn subtract<W: Cell>(
    system: &System,
    pieces: Vec<Dbm<W>>,
    atoms: &[Atom],
    meter: &mut Meter,
) -> Result<Vec<Dbm<W>>, Exceeded> {
    let mut rest = Vec::new();
    for mut piece in pieces {
        meter.spend(8 + 4 * atoms.len() as u64).await;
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
            if rest.len() * piece.cells().len() > MAX_CELLS {
                return Err(Exceeded::Cases);
            }
            meter.spend(100 + 6 * piece.operation_work()).await;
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
        Err(ZoneError::Empty) => Ok(None),
        Err(ZoneError::Overflow) => Err(Exceeded::Width),
    }
}
