//! Whether one concrete state is stuck.
//!
//! The search works backward from each step and subtracts zones. This goes forward from a single
//! point, so that the one checks the other.

use num_integer::Integer;

use super::{Snapshot, Value};
use crate::model::Stuck;
use crate::search::{Branches, Emitter, Moves, Op, Operation, Outcome, System};
use crate::zone::{Atom, Dbm, Slot, Weight};

/// The strongest way in which the state is stuck, if any; an error if its values are too large to tell.
pub fn how_stuck(system: &System, state: &Snapshot) -> Result<Option<Stuck>, ()> {
    let value = |slot: Slot| state.clocks[system.clock(slot)];
    let slots = 1..system.dim as Slot;
    let units =
        slots.clone().filter_map(|slot| value(slot).finite()).fold(1, |units: i128, value| units.lcm(value.denom()));
    let factor = i64::try_from(units).map_err(drop)?;
    let mut zone: Dbm<i64> = system.universe();
    for slot in slots {
        let atoms = match value(slot).finite().map(|value| i64::try_from((value * units).to_integer())) {
            Some(Ok(value)) => [Atom::upper(slot, Weight::at_most(value)), Atom::lower(slot, Weight::at_most(-value))],
            Some(Err(_)) => return Err(()),
            None => [Atom::undefined(slot, system.is_future(slot)); 2],
        };
        atoms.into_iter().try_for_each(|atom| zone.constrain(atom)).map_err(drop)?;
    }

    let key = system.layout.pack(&state.locations, &state.ints);
    let (mut emitter, mut branches, mut moves) = (Emitter::default(), Branches::new(system), Moves::default());
    let passes = |branches: &mut Branches<i64>, zone: &Dbm<i64>, ops: &[Operation]| {
        let ops: Vec<_> = ops.iter().map(|operation| operation.op.scaled(factor).at(operation.span)).collect();
        branches.restart();
        match std::iter::from_fn(|| branches.next(system, zone, &ops)).find(|&outcome| outcome != Outcome::Empty) {
            Some(Outcome::Overflow) => Err(()),
            outcome => Ok(outcome.is_some()),
        }
    };
    emitter.dwell(system, &key).map_err(drop)?;
    passes(&mut branches, &zone, &emitter.ops)?;
    zone.load(branches.zone().cells());
    let time_stops = branches.has_ceiling(system, &emitter.ops)
        || emitter.ops.iter().all(|operation| operation.op != Op::Elapse)
        || system.future_slots().any(|slot| value(slot) != Value::MinusInfinity);

    moves.start(system, &key);
    while moves.advance(system) {
        if emitter.step(system, &key, moves.current()).is_ok() && passes(&mut branches, &zone, &emitter.ops)? {
            return Ok(None);
        }
    }
    Ok(Some(if time_stops { Stuck::Timelock } else { Stuck::Deadlock }))
}
