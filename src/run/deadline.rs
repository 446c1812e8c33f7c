//! What lets no more time pass in a state.

use super::value::{Rational, Value};
use crate::graph::{Op, Operation, StateRef, StepResult, System, Urgent, ZoneGraph};
use crate::model::{ClockId, ClockTest, EventId, LocationId, Model, ProcessId, Purpose, Time, Urgency, Variables};
use crate::slices::Meter;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

#[derive(Clone, Debug)]
pub enum Deadline {
    /// This process is in an urgent or committed location.
    Urgency(ProcessId, LocationId),
    /// The guards of these processes on this channel hold. A broadcast needs no receiver.
    UrgentChannel { event: EventId, sender: ProcessId, receiver: Option<ProcessId> },
    /// An upper bound in the invariant of this location.
    Invariant(ProcessId, LocationId, ClockTest),
    /// A future clock gets to 0.
    Due(ClockId),
}

/// What stops time first, if anything does, and the bound that this puts on the clock `reference`. For a zone of one
/// valuation the constant will do as the reference, and the bound is then on the delay.
pub fn deadline(
    graph: &mut ZoneGraph<i64>,
    key: &[u64],
    zone: &Dbm<i64>,
    reference: Slot,
) -> Option<(Deadline, Weight)> {
    let system = graph.system().clone();
    if let Some(urgent) = system.urgency(key) {
        let deadline = match urgent {
            Urgent::Location(process) => Deadline::Urgency(process, system.layout.state(key).location(process)),
            Urgent::Sync(sync) => {
                let (sender, receiver) = (sync.parts[0], sync.parts.get(1).filter(|part| !part.weak));
                let (event, receiver) = (sender.port.event, receiver.map(|part| part.process));
                Deadline::UrgentChannel { event, sender: sender.process, receiver }
            }
        };
        return Some((deadline, zone.bound(reference, ZERO)));
    }
    graph.delay(StateRef::new(key, zone));
    while graph.next(&mut Meter::default()).ok()?? != StepResult::Reached {}
    let ceilings = graph.taken().filter_map(|operation| Some((operation.op.as_ceiling()?, Some(operation))));
    let bounds = ceilings.chain(system.future_slots().map(|slot| (Atom::upper(slot, Weight::ZERO), None)));
    let latest = |atom: &Atom| atom.weight + zone.bound(reference, atom.plus);
    let (atom, ceiling) = bounds.filter(|(atom, _)| latest(atom).is_finite()).min_by_key(|(atom, _)| latest(atom))?;
    let deadline = match ceiling {
        Some(ceiling) => invariant(&system, key, ceiling)?,
        None => Deadline::Due(system.clock(atom.plus)),
    };
    Some((deadline, latest(&atom)))
}

/// The test that a ceiling comes from. The instances of a template share their text, and may share its clock too.
fn invariant(system: &System, key: &[u64], Operation { op, span }: Operation) -> Option<Deadline> {
    let (state, clock) = (system.layout.state(key), system.clock(Op::clock(op)));
    let mut tightest: Option<(i64, Deadline)> = None;
    for (id, process) in system.model().processes.iter().enumerate() {
        process.locations[state.location(id)].invariant.for_each_clock_test(&mut |test| {
            let side = test.clocks().iter().position(|it| it.is_some_and(|place| state.resolve(place) == Ok(clock)));
            let Some(side) = side.filter(|_| test.span == span) else { return };
            let mut bound = 0i64;
            test.for_each_summand(&mut |summand, is_added| {
                if let Time::Integer(term) = summand {
                    let value = state.value(term).unwrap_or(0);
                    bound = bound.saturating_add(if is_added == (side == 0) { -value } else { value });
                }
            });
            if tightest.as_ref().is_none_or(|(least, _)| bound < *least) {
                tightest = Some((bound, Deadline::Invariant(id, state.location(id), test.clone())));
            }
        });
    }
    tightest.map(|(_, deadline)| deadline)
}

impl Deadline {
    /// The process that has to move before more time can pass. A clock that all share has none.
    pub fn process(&self, model: &Model) -> Option<ProcessId> {
        match *self {
            Deadline::Urgency(process, _) | Deadline::Invariant(process, ..) => Some(process),
            Deadline::UrgentChannel { sender, .. } => Some(sender),
            Deadline::Due(clock) => {
                let (owner, _) = model.clocks[clock].name.rsplit_once('.')?;
                model.processes.iter().position(|process| process.name == owner)
            }
        }
    }

    /// As a clause that can follow "since".
    pub fn describe(&self, model: &Model) -> String {
        let name = |process: ProcessId| &model.processes[process].name;
        let at = |process: ProcessId, location: LocationId| &model.processes[process].locations[location];
        match *self {
            Deadline::Urgency(process, location) => {
                let kind = if at(process, location).urgency == Urgency::Urgent { "urgent" } else { "committed" };
                format!("`{}.{}` is {kind}", name(process), at(process, location).name)
            }
            Deadline::UrgentChannel { event, sender, receiver } => {
                let partner = receiver.map_or(String::new(), |id| format!(" to `{}`", name(id)));
                format!("`{}` can send on the urgent channel `{}`{partner}", name(sender), model.events[event].name)
            }
            Deadline::Invariant(process, location, ref test) => {
                let test = model.printer().inside(name(process)).condition(&test.clone().into());
                format!("the invariant `{test}` of `{}.{}` must hold", name(process), at(process, location).name)
            }
            Deadline::Due(clock) => match model.clocks[clock].purpose {
                Purpose::Event(event) => format!("`{}` was promised by then", model.events[event].name),
                Purpose::Timer => format!("the timer `{}` runs out then", model.clocks[clock].name),
                Purpose::Plain => format!("the future clock `{}` may not pass 0", model.clocks[clock].name),
            },
        }
    }
}

/// How far time can get from one concrete state.
#[derive(Clone, Debug)]
pub struct TimeLimit {
    pub deadline: Deadline,
    pub delay: Rational,
    /// Every shorter delay is possible, but not this one.
    pub is_strict: bool,
}

impl TimeLimit {
    /// As a clause, for a state at this time.
    pub fn describe(&self, model: &Model, now: Rational) -> String {
        let (end, cause) = (Value::Finite(now + self.delay), self.deadline.describe(model));
        match self.deadline {
            Deadline::Urgency(..) | Deadline::UrgentChannel { .. } => format!("no time may pass, since {cause}"),
            Deadline::Invariant(..) | Deadline::Due(_) => {
                let nearly = if self.is_strict { "just before " } else { "" };
                format!("time can pass only until {nearly}{end}, since {cause}")
            }
        }
    }
}
