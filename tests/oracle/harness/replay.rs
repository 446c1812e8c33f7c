//! Replays a run, as its JSON gives it, against the oracle's semantics.

use std::collections::BTreeMap;

use num_integer::Integer;
use num_rational::Ratio;
use serde::{Deserialize, Serialize};

use super::{Failure, ensure};
use crate::model::{Case, Comparison, Condition, Dialect, Kind, Subject};
use crate::print::{clock_name, event_name, integer_name, location_name, process_name};
use crate::semantics::{Cases, Instant, Letter, Move, Semantics, State, Timeline};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Run {
    initial: Snapshot,
    steps: Vec<Step>,
    final_delay: String,
    duration: String,
    end: Snapshot,
    decided: Option<Decision>,
}

#[derive(Deserialize)]
struct Step {
    delay: String,
    time: String,
    edges: Vec<TakenEdge>,
    state: Snapshot,
}

#[derive(Debug, Deserialize, PartialEq)]
struct TakenEdge {
    process: String,
    source: String,
    target: String,
    event: Option<String>,
    index: usize,
}

#[derive(Debug, Deserialize)]
struct Snapshot {
    locations: BTreeMap<String, String>,
    ints: BTreeMap<String, i64>,
    clocks: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct Decision {
    step: Option<usize>,
}

/// What a run is meant to show.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Claim,
    Fault,
    Timelock,
}

pub fn replay(case: &Case, run: &impl Serialize, purpose: Purpose) -> Result<(), Failure> {
    let json = serde_json::to_value(run).expect("a run is plain data");
    let run = Run::deserialize(&json).expect("a run has the documented fields");
    let snapshots = run.steps.iter().map(|step| &step.state).chain([&run.initial, &run.end]);
    let delays = run.steps.iter().map(|step| &step.delay).chain([&run.final_delay]);
    let numbers = snapshots.flat_map(|snapshot| snapshot.clocks.values()).chain(delays);
    let unit = numbers.filter_map(|text| text.parse().ok()).fold(1, |unit, it: Ratio<i128>| unit.lcm(it.denom()));
    let replayer = Replayer { case, purpose, semantics: Semantics::new(&case.model, unit) };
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

impl Replayer<'_> {
    fn follow(&self, run: &Run) -> Result<(), Failure> {
        let mut state = self.pick(self.semantics.initial_states(), &run.initial, 0)?;
        let mut moments = vec![(0, &run.initial)];
        let (mut time, mut word) = (0, Vec::new());
        for step in &run.steps {
            let before = self.wait(state, &mut time, &step.delay, &step.time)?;
            let mut legal = self.semantics.steps(&before).into_iter();
            let moves = legal.find(|moves| moves.iter().map(|&it| self.describe(it)).collect::<Vec<_>>() == step.edges);
            let moves = moves.ok_or_else(|| failure("edges that do not go together", &step.edges))?;
            state = self.pick(self.semantics.fire(before.clone(), &moves), &step.state, time)?;
            word.push(self.semantics.letter(before, &moves));
            moments.push((time, &step.state));
        }
        let end = self.wait(state, &mut time, &run.final_delay, &run.duration)?;
        let end = self.pick(Ok(vec![end]), &run.end, time)?;
        moments.push((time, &run.end));
        let holds = |cases: Cases| cases.is_ok_and(|states| !states.is_empty());
        match self.purpose {
            Purpose::Fault => {
                let faults = self.semantics.steps(&end).iter().any(|it| self.semantics.fire(end.clone(), it).is_err());
                ensure(faults, "a run that leads to no fault", String::new)
            }
            Purpose::Timelock => {
                let locked = holds(self.semantics.assume(end, &Condition::Timelock, true));
                ensure(locked, "a run that leads to no timelock", String::new)
            }
            Purpose::Claim => {
                self.predictions_come_true(&word, &moments)?;
                self.decides(run, &word, end)
            }
        }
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

    /// Each `until` is the time to the next occurrence in the word. Moment `k` comes just before letter `k`.
    fn predictions_come_true(&self, word: &[Letter], moments: &[(i128, &Snapshot)]) -> Result<(), Failure> {
        for (position, &(time, snapshot)) in moments.iter().enumerate() {
            for (clock, kind) in self.case.model.clocks.iter().enumerate() {
                let (Kind::Until(event), Some(stamp)) = (kind, self.stamp(snapshot, clock, time)?) else { continue };
                let next = word.iter().skip(position).find(|letter| letter.events.contains(event));
                ensure(stamp == next.map(|it| it.before.now), "a broken prediction", || format!("{snapshot:?}"))?;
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
            event: edge.event.map(event_name),
            index: taken.edge,
        }
    }

    fn ticks(&self, text: &str) -> Result<i128, Failure> {
        let number: Ratio<i128> = text.parse().map_err(|_| failure("not a number", text))?;
        Ok((number * self.semantics.unit).to_integer())
    }

    fn wait(&self, state: State, time: &mut i128, delay: &str, until: &str) -> Result<State, Failure> {
        *time += self.ticks(delay)?;
        ensure(*time == self.ticks(until)?, "delays that do not add up", || until.into())?;
        let now = Instant::known(*time);
        let mut later = self.semantics.delay(state.clone()).unwrap_or_default();
        let allowed = later.iter_mut().any(|later| later.timeline.require(later.now, Comparison::Equal, now));
        ensure(allowed, "a forbidden delay", || format!("{delay}, until {until}"))?;
        Ok(State { now, ..state })
    }

    /// The stamp that a snapshot gives a clock; the outer `None` is an event clock that it need not list.
    fn stamp(&self, snapshot: &Snapshot, clock: usize, time: i128) -> Result<Option<Option<Instant>>, Failure> {
        let model = &self.case.model;
        let (kind, name) = (model.clocks[clock], clock_name(model, clock));
        let is_zl = model.dialect == Dialect::Zl;
        let Some(text) = snapshot.clocks.get(&name) else {
            let is_read = model.reads(clock) || (self.purpose == Purpose::Claim && self.case.claim_reads(clock));
            let optional = kind == Kind::Observer || (is_zl && kind.is_event_clock() && !is_read);
            return ensure(optional, "a clock without a value", || name).map(|()| None);
        };
        let is_positive = is_zl && matches!(kind, Kind::Until(_));
        if text == if kind.is_future() && !is_positive { "-inf" } else { "inf" } {
            return Ok(Some(None));
        }
        Ok(Some(Some(Instant::known(time + self.ticks(text)? * if is_positive { 1 } else { -1 }))))
    }

    /// The one configuration that the snapshot describes, if it is among the candidates.
    fn pick(&self, candidates: Cases, snapshot: &Snapshot, time: i128) -> Result<State, Failure> {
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
                let Some(given) = *given else { continue };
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
