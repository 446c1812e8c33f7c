//! A checked run in the user's own names, without the observer.

use std::collections::BTreeMap;

use super::report::{Decision, Interval, Run, State, Step, TakenEdge};
use super::source::Source;
use crate::graph::EdgeRef;
use crate::model::{ClockId, ClockKind, Condition, Measure, Model, Presence, Purpose, Quantity, Time, Variables};
use crate::run::{Rational, Snapshot, Value, Witness};
use crate::slices::Meter;
use crate::spec::Problem;

/// The moment that settles a check, and what the check read there.
pub struct Moment<'a> {
    /// An index into the steps of the witness, or `None` for its end.
    pub step: Option<usize>,
    pub time: Rational,
    pub condition: &'a Condition,
    /// The state in which the condition was read.
    pub state: Snapshot,
}

pub struct Narrator<'a> {
    pub problem: &'a Problem,
    source: &'a Source,
    shown_clocks: Vec<bool>,
}

pub fn time(value: Rational) -> String {
    Value::Finite(value).to_string()
}

impl<'a> Narrator<'a> {
    pub fn new(problem: &'a Problem, source: &'a Source) -> Self {
        let read = problem.model.clocks_read(&problem.target);
        let shown = |(clock, read): (&crate::model::Clock, bool)| {
            clock.presence == Presence::Always || (clock.presence == Presence::WhereRead && read)
        };
        Narrator { problem, source, shown_clocks: problem.model.clocks.iter().zip(read).map(shown).collect() }
    }

    pub fn model(&self) -> &'a Model {
        &self.problem.model
    }

    fn is_observer(&self, process: usize) -> bool {
        self.model().observer() == Some(process)
    }

    /// Steps that the observer takes alone are left out, and their delays added to the next.
    pub async fn run(&self, witness: &Witness, moment: Option<&Moment<'_>>, meter: &mut Meter) -> Run {
        let (mut steps, mut decided_step) = (Vec::new(), None);
        let Snapshot { locations, ints, clocks } = &witness.initial;
        let (mut last, work_per_step) =
            (Rational::ZERO, 1_000 + 250 * (locations.len() + ints.len() + clocks.len()) as u64);
        for (index, step) in witness.steps.iter().enumerate() {
            meter.spend(work_per_step).await;
            let (now, edges) = (step.time, self.edges(&step.edges));
            if !edges.is_empty() {
                decided_step =
                    decided_step.or((moment.and_then(|moment| moment.step) == Some(index)).then_some(steps.len()));
                steps.push(Step { delay: time(now - last), time: time(now), edges, state: self.state(&step.state) });
                last = now;
            }
        }
        let now = witness.duration;
        Run {
            initial: self.state(&witness.initial),
            steps,
            final_delay: time(now - last),
            duration: time(now),
            end: self.state(&witness.end),
            decided: moment.map(|moment| self.decision(moment, decided_step, now)),
            repetition: None,
            stuck: None,
        }
    }

    pub fn edges(&self, edges: &[EdgeRef]) -> Vec<TakenEdge> {
        let taken = |reference: &EdgeRef| {
            let (process, edge) = (&self.model().processes[reference.process as usize], reference.get(self.model()));
            TakenEdge {
                process: process.name.clone(),
                source: process.locations[edge.source].name.clone(),
                target: process.locations[edge.target].name.clone(),
                event: edge.port.map(|port| self.model().events[port.event].name.clone()),
                line: self.source.line(edge.span),
                index: reference.edge as usize,
            }
        };
        edges.iter().filter(|edge| !self.is_observer(edge.process as usize)).map(taken).collect()
    }

    fn state(&self, state: &Snapshot) -> State {
        let model = self.model();
        let processes = model.processes.iter().zip(&state.locations).filter(|(process, _)| process.watches.is_none());
        let ints = model.ints.iter().zip(&state.ints).filter(|(int, _)| int.presence != Presence::Observer);
        let clocks = (0..model.clocks.len()).filter(|&clock| self.shown_clocks[clock]);
        State {
            locations: processes
                .map(|(process, &at)| (process.name.clone(), process.locations[at].name.clone()))
                .collect(),
            ints: ints.map(|(int, &value)| (int.name.clone(), value)).collect(),
            clocks: clocks
                .map(|clock| (model.clocks[clock].name.clone(), self.clock(state, clock).to_string()))
                .collect(),
        }
    }

    /// The value of what the clock's name stands for.
    pub fn clock(&self, state: &Snapshot, clock: ClockId) -> Value {
        if self.model().clocks[clock].named_negated { -state.clocks[clock] } else { state.clocks[clock] }
    }

    /// The value that a bound's quantity has on the run. A wait for an event counts up to the end of the run at most.
    pub fn quantity(&self, measure: &Measure, witness: &Witness) -> Value {
        let Moment { state, time, .. } = self.moment(witness);
        match measure.quantity {
            Quantity::Integer(ref term) => state.value(term).expect("the replay has evaluated it").into(),
            Quantity::Time => Value::Finite(time),
            Quantity::Clock { clock, negated } => {
                let mut value = state.clocks[clock];
                if self.model().is_prophecy(clock) && measure.events.is_some() && measure.may_be_unbounded(self.model())
                {
                    value = value.max(Value::Finite(time - witness.duration));
                }
                if negated { -value } else { value }
            }
        }
    }

    /// The last step at which the observer settled the answer, or else the end of the run.
    pub fn moment(&self, witness: &Witness) -> Moment<'a> {
        let (model, decisive) = (self.model(), &self.problem.decisive);
        let settling = witness.steps.iter().enumerate().rev().find_map(|(index, step)| {
            let edge = step.edges.last().filter(|edge| self.is_observer(edge.process as usize))?.get(model);
            (decisive[edge.target] && !decisive[edge.source]).then_some((index, edge))
        });
        let Some((index, edge)) = settling else {
            return Moment {
                step: None,
                time: witness.duration,
                condition: &self.problem.target,
                state: witness.end.clone(),
            };
        };
        let before = index.checked_sub(1).map_or(&witness.initial, |previous| &witness.steps[previous].state);
        let state = Snapshot { clocks: witness.steps[index].seen.clone(), ..before.clone() };
        Moment { step: Some(index), time: witness.steps[index].time, condition: &edge.guard, state }
    }

    /// The clocks that the moment's condition reads and that an answer shows, in the order of their declaration.
    pub fn clocks_read(&self, moment: &Moment) -> Vec<ClockId> {
        let mut read = vec![false; self.shown_clocks.len()];
        moment.condition.for_each_clock(&mut |place| read[place.candidates()].fill(true));
        (0..read.len()).filter(|&clock| read[clock] && self.shown_clocks[clock]).collect()
    }

    /// Likewise the integers.
    pub fn ints_read(&self, moment: &Moment) -> Vec<usize> {
        let ints = &self.model().ints;
        let mut read = vec![false; ints.len()];
        moment.condition.for_each_int(&mut |place| read[place.candidates()].fill(true));
        (0..read.len()).filter(|&int| read[int] && ints[int].presence != Presence::Observer).collect()
    }

    fn decision(&self, moment: &Moment, step: Option<usize>, duration: Rational) -> Decision {
        let (model, clocks) = (self.model(), self.clocks_read(moment));
        let mut values = BTreeMap::new();
        values.extend(
            clocks.iter().map(|&id| (model.clocks[id].name.clone(), self.clock(&moment.state, id).to_string())),
        );
        values.extend(
            self.ints_read(moment)
                .into_iter()
                .map(|id| (model.ints[id].name.clone(), moment.state.ints[id].to_string())),
        );
        let intervals = clocks.iter().filter_map(|&clock| self.interval(moment, clock, duration)).collect();
        Decision { step, values, intervals, finding: None }
    }

    fn interval(&self, moment: &Moment, id: ClockId, duration: Rational) -> Option<Interval> {
        let clock = &self.model().clocks[id];
        matches!(clock.purpose, Purpose::Event(_)).then_some(())?;
        let other_end = moment.state.clocks[id].finite().map(|value| moment.time - value);
        let (from, to) = match clock.kind {
            ClockKind::History => (other_end?, moment.time),
            ClockKind::Future => (moment.time, other_end.unwrap_or(duration)),
        };
        // Of several bounds, the one nearest to the value is the one that it just misses or meets.
        let named = if clock.kind == ClockKind::Future { Time::clock(id).negated() } else { Time::clock(id) };
        let mut deadlines = Vec::new();
        moment.condition.for_each_clock_test(&mut |test| {
            for (one, other) in [(&test.left, &test.right), (&test.right, &test.left)] {
                if let (true, Time::Integer(bound)) = (*one == named, other) {
                    deadlines.extend(bound.as_constant().map(|bound| from + i128::from(bound)));
                }
            }
        });
        let deadline = deadlines.into_iter().min_by_key(|&deadline| deadline.max(to) - deadline.min(to));
        Some(Interval { clock: clock.name.clone(), from: time(from), to: time(to), deadline: deadline.map(time) })
    }
}
