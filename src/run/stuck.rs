//! Whether one concrete state is stuck.
//!
//! The search works backward from each step and subtracts zones. This goes forward from a single point. Both take
//! their steps from the zone graph, so unlike the replay it is no independent check.

use std::sync::Arc;

use num_integer::Integer;

use super::deadline::{TimeLimit, deadline};
use super::replay::Snapshot;
use super::value::{Rational, Value};
use crate::graph::{Exceeded, StateRef, System, ZoneGraph};
use crate::model::Stuck;
use crate::slices::Meter;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

/// A state from which no step is possible.
#[derive(Clone, Debug)]
pub struct Standstill {
    /// The strongest way in which it is stuck.
    pub kind: Stuck,
    pub limit: Option<TimeLimit>,
}

impl Standstill {
    pub fn is(&self, kind: Stuck) -> bool {
        self.kind == kind || self.kind == Stuck::Timelock
    }
}

/// The least number of units to 1 in which all these values are whole.
pub fn common_units(values: impl Iterator<Item = Value>) -> Result<i64, Exceeded> {
    values.filter_map(Value::finite).try_fold(1, |units: i64, value| {
        let denominator = i64::try_from(*value.denom()).ok();
        denominator.and_then(|it| (units / units.gcd(&it)).checked_mul(it)).ok_or(Exceeded::Width)
    })
}

/// Narrows a zone to the valuations in which the clock has this value.
pub(super) fn pin(system: &System, zone: &mut Dbm<i64>, slot: Slot, value: Value, units: i64) -> Result<(), Exceeded> {
    let atoms = match value.finite().map(|value| i64::try_from((value * i128::from(units)).to_integer())) {
        Some(Ok(value)) => [Atom::upper(slot, Weight::at_most(value)), Atom::lower(slot, Weight::at_most(-value))],
        Some(Err(_)) => return Err(Exceeded::Width),
        None => [Atom::undefined(slot, system.is_future(slot)); 2],
    };
    atoms.into_iter().try_for_each(|atom| zone.constrain(atom)).map_err(|_| Exceeded::Width)
}

/// `None` if some step is possible; an error if the values of the state are too large to tell.
pub async fn standstill(
    system: &Arc<System>,
    state: &Snapshot,
    meter: &mut Meter,
) -> Result<Option<Standstill>, Exceeded> {
    let value = |slot: Slot| state.clocks[system.clock(slot)];
    let slots = 1..system.dim as Slot;
    let units = common_units(slots.clone().map(value))?;
    let mut zone: Dbm<i64> = system.universe();
    for slot in slots {
        pin(system, &mut zone, slot, value(slot), units)?;
        meter.spend(2 * zone.operation_work()).await;
    }

    let key = system.unobserved(&system.layout.pack(&state.locations, &state.ints));
    let mut graph = ZoneGraph::with_explicit_delays(system, system.universe(), units);
    let time_stops = graph.wait(StateRef::new(&key, &zone), meter).await?
        || system.future_slots().any(|slot| value(slot) != Value::MinusInfinity);
    graph.successors(graph.reached().as_ref());
    if graph.next_of_model(meter).await? {
        return Ok(None);
    }
    let limit = deadline(&mut graph, &key, &zone, ZERO).and_then(|(deadline, bound)| {
        let delay = Rational::new(bound.constant()?.into(), units.into());
        Some(TimeLimit { deadline, delay, is_strict: bound.is_strict() })
    });
    Ok(Some(Standstill { kind: if time_stops { Stuck::Timelock } else { Stuck::Deadlock }, limit }))
}
