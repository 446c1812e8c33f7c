//! Replays a run, as its JSON gives it, against the oracle's semantics.

mod json;
mod lasso;
mod visits;

use num_integer::Integer;
use num_rational::Ratio;
use serde::{Deserialize, Serialize};

use self::json::{Run, Snapshot, TakenEdge};
use super::{Failure, ensure};
use crate::model::{Case, Comparison, Condition, Dialect, Kind, Subject};
use crate::print::{clock_name, event_name, integer_name, location_name, process_name};
use crate::semantics::{Cases, Instant, Letter, Move, Semantics, State, Timeline};

/// What a run is meant to show.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Claim,
    Fault,
    /// A timelock or, with a loop, infinitely many steps in bounded time.
    Warning,
}

pub fn replay(case: &Case, run: &impl Serialize, purpose: Purpose) -> Result<(), Failure> {
    let json = serde_json::to_value(run).expect("a run is plain data");
    let run = Run::deserialize(&json).expect("a run has the documented fields");
    let snapshots = run.steps.iter().map(|step| &step.state).chain([&run.initial, &run.end]);
    let delays = run.steps.iter().map(|step| &step.delay).chain([&run.final_delay]);
    let numbers = snapshots.flat_map(|snapshot| snapshot.clocks.values()).chain(delays);
    let unit = numbers.filter_map(|text| text.parse().ok()).fold(1, |unit, it: Ratio<i128>| unit.lcm(it.denom()));
    // Twice as many ticks leave room for a moment inside each delay.
    let semantics = Semantics::new(&case.model, 2 * unit * i128::from(case.model.stretch));
    let replayer = Replayer { case, purpose, semantics };
    replayer.follow(&run).map_err(|failure| Failure { detail: format!("{}\n{json}", failure.detail), ..failure })
}

fn failure(kind: &'static str, detail: impl std::fmt::Debug) -> Failure {
    Failure { kind, detail: format!("{detail:?}") }
}

struct Replayer<'a> {
    case: &'a Case,
    purpose: Purpose,
    semantics: Semantics<'a>,
}

/// A run as far as it has been replayed.
struct Trace {
    /// The initial state, and that after each step.
    states: Vec<State>,
    steps: Vec<Vec<Move>>,
    word: Vec<Letter>,
}

impl Trace {
    fn last(&self) -> &State {
        self.states.last().expect("there is an initial state")
    }
}

impl Replayer<'_> {
    fn follow(&self, run: &Run) -> Result<(), Failure> {
        let initial = self.pick(self.semantics.initial_states(), &run.initial, 0, |_| true)?;
        let mut trace = Trace { states: vec![initial], steps: Vec::new(), word: Vec::new() };
        for step in &run.steps {
            self.take(&mut trace, step, None)?;
            ensure(trace.last().now.ticks() == self.ticks(&step.time)?, "delays that do not add up", String::new)?;
        }
        let end = self.wait(trace.last(), self.ticks(&run.final_delay)?)?;
        ensure(end.now.ticks() == self.ticks(&run.duration)?, "delays that do not add up", String::new)?;
        let end = self.pick(Ok(vec![end.clone()]), &run.end, end.now.ticks(), |_| true)?;
        if let Some(repetition) = &run.repetition {
            return self.goes_on(run, repetition, trace, end);
        }
        match self.purpose {
            Purpose::Fault => {
                let faults = self.semantics.steps(&end).iter().any(|it| self.semantics.fire(end.clone(), it).is_err());
                ensure(faults, "a run that leads to no fault", String::new)
            }
            Purpose::Warning => {
                let locked = self.semantics.assume(end, &Condition::Timelock, true).is_ok_and(|it| !it.is_empty());
                ensure(locked, "a run that leads to no timelock", String::new)
            }
            Purpose::Claim if matches!(self.case.subject, Subject::Paths { .. }) => self.is_maximal(run, trace, end),
            Purpose::Claim => {
                ensure(!self.case.is_endless(), "a witness without a loop", String::new)?;
                self.predictions_come_true(run, &trace.word, |_| false)?;
                self.decides(run, &trace.word, end)
            }
        }
    }

    /// Waits and takes the step. If it is taken `again`, with these moves, its history clocks may have grown.
    fn take(&self, trace: &mut Trace, step: &json::Step, again: Option<Vec<Move>>) -> Result<(), Failure> {
        let before = self.wait(trace.last(), self.ticks(&step.delay)?)?;
        let is_given = if again.is_some() { Kind::is_future } else { |_| true };
        let mut outcome = Err(failure("edges that do not go together", &step.edges));
        for moves in again.map_or_else(|| self.readings(&before, step), |moves| vec![moves]) {
            let after = self.semantics.fire(before.clone(), &moves);
            outcome = outcome.or_else(|_| Ok((self.pick(after, &step.state, before.now.ticks(), is_given)?, moves)));
        }
        let (after, moves) = outcome?;
        trace.states.push(after);
        trace.word.push(self.semantics.letter(before, &moves));
        trace.steps.push(moves);
        Ok(())
    }

    /// The moves that a step may stand for, the likeliest first. A reader may leave out an edge that a constant rules
    /// out, so for a selection and in UPPAAL's models an index is only a hint.
    fn readings(&self, before: &State, step: &json::Step) -> Vec<Vec<Move>> {
        let fits = |(&taken, edge): (&Move, &TakenEdge)| {
            let model = &self.case.model;
            let is_exact = model.dialect != Dialect::Uppaal && model.processes[taken.process].selections.is_empty();
            TakenEdge { index: if is_exact { taken.edge } else { edge.index }, ..self.describe(taken) } == *edge
        };
        let mut legal = self.semantics.steps(before);
        legal.retain(|moves| moves.len() == step.edges.len() && moves.iter().zip(&step.edges).all(fits));
        legal.sort_by_key(|moves| moves.iter().zip(&step.edges).filter(|(it, edge)| it.edge != edge.index).count());
        legal
    }

    fn decides(&self, run: &Run, word: &[Letter], end: State) -> Result<(), Failure> {
        let decides = self.semantics.run_decides(self.case, word, end.clone());
        ensure(decides.unwrap_or(false), "a witness that does not decide the claim", String::new)?;
        let marked = run.decided.as_ref().and_then(|decision| decision.step);
        let deciding = self.semantics.deciding_steps(self.case, word, &end).unwrap_or_default();
        let well_marked =
            !matches!(self.case.subject, Subject::Events(..)) || marked.is_some_and(|step| deciding.contains(&step));
        ensure(well_marked, "a wrong deciding step", || format!("{marked:?} is not among {deciding:?}"))
    }

    /// Each `until` is the time to the next occurrence in the word or, if the event `recurs`, to one after the word.
    fn predictions_come_true(&self, run: &Run, word: &[Letter], recurs: impl Fn(usize) -> bool) -> Result<(), Failure> {
        let steps = run.steps.iter().zip(1..).map(|(step, position)| (position, &*step.time, &step.state));
        for (position, time, snapshot) in
            steps.chain([(0, "0", &run.initial), (run.steps.len(), &run.duration, &run.end)])
        {
            for (clock, kind) in self.case.model.clocks.iter().enumerate() {
                let (&Kind::Until(event), Some(stamp)) = (kind, self.stamp(snapshot, clock, self.ticks(time)?)?) else {
                    continue;
                };
                let comes_true = match word[position..].iter().find(|letter| letter.events.contains(&event)) {
                    Some(next) => stamp == Some(next.before.now),
                    None => stamp.is_some() == recurs(event),
                };
                ensure(comes_true, "a broken prediction", || format!("{snapshot:?}"))?;
            }
        }
        Ok(())
    }

    fn describe(&self, taken: Move) -> TakenEdge {
        let edge = self.semantics.edge(taken);
        TakenEdge {
            process: process_name(&self.case.model, taken.process),
            source: location_name(edge.source),
            target: location_name(edge.target),
            event: edge.event.map(|event| event_name(&self.case.model, event)),
            index: taken.edge,
        }
    }

    fn ticks(&self, text: &str) -> Result<i128, Failure> {
        let number: Ratio<i128> = text.parse().map_err(|_| failure("not a number", text))?;
        Ok((number * (self.semantics.unit / i128::from(self.case.model.stretch))).to_integer())
    }

    fn wait(&self, state: &State, delay: i128) -> Result<State, Failure> {
        let now = state.now.plus(delay);
        let mut later = self.semantics.delay(state.clone()).unwrap_or_default();
        let allowed = later.iter_mut().any(|later| later.timeline.require(later.now, Comparison::Equal, now));
        ensure(allowed, "a forbidden delay", || format!("until {}", Ratio::new(now.ticks(), self.semantics.unit)))?;
        Ok(State { now, ..state.clone() })
    }

    /// The stamp that a snapshot gives a clock; the outer `None` is an event clock that it need not list.
    fn stamp(&self, snapshot: &Snapshot, clock: usize, time: i128) -> Result<Option<Option<Instant>>, Failure> {
        let model = &self.case.model;
        let (kind, name) = (model.clocks[clock], clock_name(model, clock));
        let is_implicit = !model.declares_event_clocks();
        let Some(text) = snapshot.clocks.get(&name) else {
            let is_read = model.reads(clock) || (self.purpose == Purpose::Claim && self.case.claim_reads(clock));
            let optional = kind == Kind::Observer || (is_implicit && kind.is_event_clock() && !is_read);
            return ensure(optional, "a clock without a value", || name).map(|()| None);
        };
        let is_positive = is_implicit && matches!(kind, Kind::Until(_));
        if text == if kind.is_future() && !is_positive { "-inf" } else { "inf" } {
            return Ok(Some(None));
        }
        Ok(Some(Some(Instant::known(time + self.ticks(text)? * if is_positive { 1 } else { -1 }))))
    }

    /// The one configuration that the snapshot describes, if it is among the candidates.
    fn pick(
        &self,
        candidates: Cases,
        snapshot: &Snapshot,
        time: i128,
        is_given: fn(Kind) -> bool,
    ) -> Result<State, Failure> {
        let clocks = 0..self.case.model.clocks.len();
        let stamps = clocks.map(|clock| self.stamp(snapshot, clock, time)).collect::<Result<Vec<_>, _>>()?;
        let listed = stamps.iter().flatten().count();
        ensure(listed == snapshot.clocks.len(), "a clock that the model lacks", || format!("{snapshot:?}"))?;
        let matching = |mut state: State| {
            let locations = state
                .locations
                .iter()
                .enumerate()
                .map(|(it, &at)| (process_name(&self.case.model, it), location_name(at)));
            let integers =
                state.integers.iter().enumerate().map(|(it, &value)| (integer_name(&self.case.model, it), value));
            let mut equal = snapshot.locations == locations.collect() && snapshot.ints == integers.collect();
            for (clock, given) in stamps.iter().enumerate().filter(|&(clock, _)| self.semantics.kept[clock]) {
                let Some(given) = given.filter(|_| is_given(self.case.model.clocks[clock])) else { continue };
                equal &= match (std::mem::replace(&mut state.stamps[clock], given), given) {
                    (Some(stamp), Some(given)) => state.timeline.require(stamp, Comparison::Equal, given),
                    (stamp, given) => stamp == given,
                };
            }
            equal.then(|| State { timeline: Timeline::new(), ..state })
        };
        let candidates = candidates.map_err(|fault| failure("a run through a fault", fault))?;
        candidates.into_iter().find_map(matching).ok_or_else(|| failure("a state that does not follow", snapshot))
    }
}
