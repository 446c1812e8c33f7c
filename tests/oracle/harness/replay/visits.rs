//! Liveness claims, evaluated on the states that one run visits, those inside its delays too.

use super::Replayer;
use super::lasso::Unrolled;
use crate::model::{Condition, Liveness};
use crate::semantics::{Instant, State};

/// A moment, or an open stretch of time in which no clock is a whole number. No condition changes within it.
struct Visit {
    start: i128,
    is_open: bool,
    /// Somewhere inside.
    state: State,
}

impl Replayer<'_> {
    pub(super) fn refutes(&self, unrolled: &Unrolled, claim: &Liveness) -> bool {
        let Unrolled { trace, end, lap } = unrolled;
        let (mut visits, mut recurring) = (Vec::new(), None);
        let departures = trace.word.iter().map(|letter| letter.before.now).chain([end.now]);
        for (position, (state, departure)) in trace.states.iter().zip(departures).enumerate() {
            recurring = recurring.or(lap.contains(&position).then_some(visits.len()));
            self.add_visits(&mut visits, state, departure.ticks());
        }
        // The visits from here on come again and again.
        let recurring = recurring.unwrap_or(visits.len() - 1);
        let truths =
            |condition: &Condition| -> Vec<bool> { visits.iter().map(|it| self.holds(&it.state, condition)).collect() };
        match claim {
            Liveness::Recurrence(condition) => !truths(condition)[recurring..].contains(&true),
            Liveness::Persistence(condition) => truths(condition)[recurring..].contains(&false),
            Liveness::Response { trigger, response, deadline } => {
                let (due, answered) = (trigger.as_ref().map_or(vec![true], truths), truths(response));
                let deadline = deadline.map(|deadline| i128::from(deadline) * self.semantics.unit);
                (0..due.len()).filter(|&asked| due[asked]).any(|asked| {
                    match (asked..visits.len()).find(|&later| answered[later]) {
                        Some(later) => deadline.is_some_and(|time| is_late(&visits[asked], &visits[later], time)),
                        None => !answered[recurring..].contains(&true),
                    }
                })
            }
        }
    }

    fn add_visits(&self, visits: &mut Vec<Visit>, entered: &State, departure: i128) {
        let (unit, mut time) = (self.semantics.unit, entered.now.ticks());
        let at = |time| State { now: Instant::known(time), ..entered.clone() };
        loop {
            visits.push(Visit { start: time, is_open: false, state: at(time) });
            if time == departure {
                return;
            }
            let next_whole = |stamp: &Instant| time + unit - (time - stamp.ticks()).rem_euclid(unit);
            let next = entered.stamps.iter().flatten().map(next_whole).fold(departure, i128::min);
            visits.push(Visit { start: time, is_open: true, state: at(time.midpoint(next)) });
            time = next;
        }
    }
}

/// Whether some moment of `asked` has no moment of `answered` at most `deadline` later.
fn is_late(asked: &Visit, answered: &Visit, deadline: i128) -> bool {
    (answered.start, answered.is_open) > (asked.start + deadline, asked.is_open)
}
