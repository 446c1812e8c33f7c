//! Which kinds of clock a model has.

use super::{ClockId, ClockKind, Condition, Model, Presence, Purpose, Start};

/// The narrowest family of automata that a model belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Class {
    Timed,
    EventClock,
    Timers,
    General,
}

impl Model {
    /// Judged by the clocks that the network reads; its checks do not count.
    pub fn class(&self) -> Class {
        let read = self.clocks_read(&Condition::TRUE);
        let classes = self.clocks.iter().zip(read).filter(|(_, read)| *read).map(|(clock, _)| match clock.purpose {
            Purpose::Event(_) => Class::EventClock,
            Purpose::Timer => Class::Timers,
            Purpose::Plain if clock.kind == ClockKind::History && clock.start == Start::Zero => Class::Timed,
            Purpose::Plain => Class::General,
        });
        classes.reduce(|one, other| if one == other { one } else { Class::General }).unwrap_or(Class::Timed)
    }

    /// A future clock of the network that is no timer: a guess, which blocks when it is wrong.
    pub fn prediction(&self) -> Option<ClockId> {
        let read = self.clocks_read(&Condition::TRUE);
        // A declared one stops time at 0 even if nothing reads it.
        self.clocks.iter().zip(read).position(|(clock, read)| {
            let exists = read || clock.presence == Presence::Always;
            exists && clock.kind == ClockKind::Future && clock.purpose != Purpose::Timer
        })
    }
}
