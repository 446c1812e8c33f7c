//! Whether one concrete state is stuck.
//!
//! The search works backward from each step and subtracts zones. This goes forward from a single point. Both take
//! their steps from the zone graph, so unlike the replay it is no independent check.

use std::sync::Arc;

use num_integer::Integer;

use super::replay::Snapshot;
use super::value::Value;
use crate::graph::{Exceeded, StateRef, System, ZoneGraph};
use crate::model::Stuck;
use crate::slices::Meter;
use crate::zone::{Atom, Dbm, Slot, Weight};

/// The strongest way in which the state is stuck, if any; an error if its values are too large to tell.
pub async fn how_stuck(system: &Arc<System>, state: &Snapshot, meter: &mut Meter) -> Result<Option<Stuck>, Exceeded> {
    let value = |slot: Slot| state.clocks[system.clock(slot)];
    let slots = 1..system.dim as Slot;
    let units =
        slots.clone().filter_map(|slot| value(slot).finite()).fold(1, |units: i128, value| units.lcm(value.denom()));
    let factor = i64::try_from(units).map_err(|_| Exceeded::Width)?;
    let mut zone: Dbm<i64> = system.universe();
    for slot in slots {
        let atoms = match value(slot).finite().map(|value| i64::try_from((value * units).to_integer())) {
            Some(Ok(value)) => [Atom::upper(slot, Weight::at_most(value)), Atom::lower(slot, Weight::at_most(-value))],
            Some(Err(_)) => return Err(Exceeded::Width),
            None => [Atom::undefined(slot, system.is_future(slot)); 2],
        };
        atoms.into_iter().try_for_each(|atom| zone.constrain(atom)).map_err(|_| Exceeded::Width)?;
        meter.spend(2 * zone.operation_work()).await;
    }

    let key = system.unobserved(&system.layout.pack(&state.locations, &state.ints));
    let mut graph = ZoneGraph::with_explicit_delays(system, system.universe(), factor);
    let time_stops = graph.wait(StateRef::new(&key, &zone), meter).await?
        || system.future_slots().any(|slot| value(slot) != Value::MinusInfinity);
    graph.successors(graph.reached().as_ref());
    let has_step = graph.next_of_model(meter).await?;
    Ok((!has_step).then_some(if time_stops { Stuck::Timelock } else { Stuck::Deadlock }))
}
