//! The concrete semantics, by plain evaluation of the model as it was written.
//!
//! Every witness passes through here before it is reported. This shares no code with the search beyond
//! the evaluation of integer terms.

mod moves;

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::ControlFlow;

use hashbrown::HashMap;

use super::value::{Rational, Value};
use crate::graph::EdgeRef;
use crate::model::{
    Action, Call, ClockId, ClockKind, ClockTest, Condition, EventId, Fault, FaultKind, Location, LocationId, Model,
    Place, Port, ProcessId, Span, Start, Statement, Stuck, Sync, Term, Time, Urgency, Variable, Variables, limits,
};
use crate::small_module::{assume_full, sort};

/// A concrete state. Clocks have the paper's sign.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    pub locations: Vec<LocationId>,
    pub ints: Vec<i64>,
    pub clocks: Vec<Value>,
}

impl Variables for Snapshot {
    fn int(&self, int: usize) -> i64 {
        self.ints[int]
    }

    fn local(&self, _: usize) -> i64 {
        0
    }

    fn location(&self, process: ProcessId) -> LocationId {
        self.locations[process]
    }
}

impl Snapshot {
    /// The truth of a condition, unless it meets a fault. `stuck` decides `deadlock` and `timelock`.
    pub fn satisfies(&self, condition: &Condition, stuck: &dyn Fn(Stuck) -> bool) -> Option<bool> {
        let time = |time: &Time| value_of(time, self, &self.clocks);
        let holds = self.holds_with(condition, &mut |leaf| {
            let Condition::Clocks(test) = leaf else {
                return Ok(matches!(leaf, Condition::Stuck(kind, _) if stuck(*kind)));
            };
            Ok(test.comparison.holds(time(&test.left)?, time(&test.right)?))
        });
        holds.ok()
    }
}

fn value_of(time: &Time, variables: &impl Variables, clocks: &[Value]) -> Result<Value, Box<Fault>> {
    Ok(match time {
        Time::Clock(clock) => clocks[variables.resolve(clock)?],
        Time::Integer(term) => variables.value(term)?.into(),
        Time::Infinity => Value::Infinity,
        Time::Negate(inner) => -value_of(inner, variables, clocks)?,
        Time::Add(left, right) => value_of(left, variables, clocks)? + value_of(right, variables, clocks)?,
    })
}

#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    Fault(Box<Fault>),
    /// What is wrong with the run.
    Invalid(&'static str),
}

impl From<Box<Fault>> for Refusal {
    fn from(fault: Box<Fault>) -> Refusal {
        Refusal::Fault(fault)
    }
}

fn ensure(holds: bool, complaint: &'static str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::Invalid(complaint)) }
}

pub struct Replay<'a> {
    model: &'a Model,
    pub state: Snapshot,
    /// Empty, except on the lap of a lasso. There it says by how much each clock is larger on each later lap, and a
    /// condition holds only if it does on all of them.
    pub growth: Vec<Rational>,
    /// A move is tried to see whether it blocks another. A condition then holds if it may on any lap.
    is_trial: bool,
    has_priorities: bool,
    locals: Vec<i64>,
    turns_left: u64,
    is_in_call: bool,
    /// Since `take_work` was last called.
    work: Cell<u64>,
    /// For each process and port, the synchronisations that name it.
    syncs: HashMap<(ProcessId, Port), Vec<&'a Sync>>,
}

impl Variables for Replay<'_> {
    fn int(&self, int: usize) -> i64 {
        self.state.ints[int]
    }

    fn local(&self, local: usize) -> i64 {
        self.locals[local]
    }

    fn location(&self, process: ProcessId) -> LocationId {
        self.state.locations[process]
    }
}

type Releases<'r> = std::slice::Iter<'r, (ClockId, Value)>;

impl<'a> Replay<'a> {
    pub fn start(model: &'a Model, locations: Vec<LocationId>, clocks: Vec<Value>) -> Result<Self, Refusal> {
        let mut syncs = HashMap::<_, Vec<_>>::new();
        for sync in &model.syncs {
            sync.parts.iter().for_each(|part| syncs.entry((part.process, part.port)).or_default().push(sync));
        }
        let state = Snapshot { locations, ints: model.ints.iter().map(|int| int.initial).collect(), clocks };
        let replay = Replay {
            model,
            state,
            growth: Vec::new(),
            is_trial: false,
            has_priorities: model.has_priorities(),
            locals: vec![0; model.locals.len()],
            turns_left: 0,
            is_in_call: false,
            work: Cell::new(0),
            syncs,
        };
        ensure(replay.locations().all(|location| location.initial), "it starts outside the initial locations")?;
        let starts_well = model.clocks.iter().zip(&replay.state.clocks).all(|(clock, &value)| match clock.start {
            Start::Zero => value == Value::ZERO,
            Start::Undefined => value == Value::undefined(clock.kind == ClockKind::Future),
            Start::Anywhere => true,
        });
        ensure(starts_well && replay.test(&model.initially)?, "it breaks the initial guard")?;
        replay.check_state()?;
        Ok(replay)
    }

    /// The work of the delays and steps since the last call, in the units of a `Meter`.
    pub fn take_work(&mut self) -> u64 {
        self.work.take() + self.work_of_state()
    }

    fn work_of_state(&self) -> u64 {
        let Snapshot { locations, ints, clocks } = &self.state;
        (500 + 60 * locations.len() + 2 * ints.len() + 150 * clocks.len()) as u64
    }

    fn count(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    /// The invariants of the model are convex, so they hold throughout a delay if they do at both ends.
    pub fn wait(&mut self, delay: Rational) -> Result<(), Refusal> {
        let is_urgent = || self.locations().any(|it| it.urgency != Urgency::None) || self.has_urgent_sync();
        ensure(delay == Rational::ZERO || (delay > Rational::ZERO && !is_urgent()), "time passes where it may not")?;
        let mut waited = Rational::ZERO;
        for moment in self.turning_points(delay) {
            let further = Value::Finite(moment - std::mem::replace(&mut waited, moment));
            self.state.clocks.iter_mut().for_each(|clock| *clock = *clock + further);
            self.check_ranges()?;
            let holds = self.locations().all(|location| self.is_without_faults(&location.invariant, true));
            ensure(holds, "an invariant fails")?;
        }
        Ok(())
    }

    /// The moments of a delay at which a comparison in the observer's invariant turns, a moment between each two,
    /// and the end of the delay.
    fn turning_points(&self, delay: Rational) -> Vec<Rational> {
        let mut moments = vec![delay];
        if let Some(observer) = self.model.observer() {
            let invariant = &self.model.processes[observer].locations[self.state.locations[observer]].invariant;
            invariant.for_each_clock_test(&mut |test| {
                if let (Ok(Value::Finite(left)), Ok(Value::Finite(right))) =
                    (self.time(&test.left), self.time(&test.right))
                {
                    let gap = (left - right).max(right - left);
                    moments.extend([Rational::ZERO, gap.min(delay)]);
                }
            });
        }
        sort(&mut moments);
        moments.dedup();
        let between = moments.windows(2).map(|pair| (pair[0] + pair[1]) / 2).collect();
        let mut moments = [between, moments].concat();
        sort(&mut moments);
        moments
    }

    /// Whether the condition has this truth value, where a comparison that faults is neither true nor false.
    /// During a delay an invariant is read in this way: its faults count only at the start and after a step.
    fn is_without_faults(&self, condition: &Condition, wanted: bool) -> bool {
        match condition {
            Condition::Not(inner) => self.is_without_faults(inner, !wanted),
            Condition::All(parts) | Condition::Any(parts) if matches!(condition, Condition::All(_)) == wanted => {
                parts.iter().all(|part| self.is_without_faults(part, wanted))
            }
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().any(|part| self.is_without_faults(part, wanted))
            }
            Condition::Clocks(test) => self
                .orderings(test)
                .is_ok_and(|mut all| all.all(|ordering| test.comparison.accepts(ordering) == wanted)),
            Condition::Constant(_) | Condition::Compare(..) | Condition::At(..) | Condition::Stuck(..) => {
                self.holds(condition) == Ok(wanted)
            }
        }
    }

    /// How the two sides compare now, and as the clocks go on growing.
    fn orderings(&self, test: &ClockTest) -> Result<impl Iterator<Item = Ordering> + use<>, Box<Fault>> {
        self.count(200);
        let (left, right) = (self.time(&test.left)?, self.time(&test.right)?);
        let (now, mut last) = (left.cmp(&right), Ordering::Equal);
        if !self.growth.is_empty() && left.finite().and(right.finite()).is_some() {
            let growth = |clock: Option<&Place>| {
                clock.map_or(Ok(Rational::ZERO), |it| self.resolve(it).map(|it| self.growth[it]))
            };
            let [plus, minus] = test.clocks().map(growth);
            last = plus?.cmp(&minus?);
        }
        let range = now.min(last.then(now))..=now.max(last.then(now));
        Ok([Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter().filter(move |it| range.contains(it)))
    }

    /// Takes the edges together. Returns the clocks as their leading guards saw them.
    pub fn step(&mut self, edges: &[EdgeRef], released: &[(ClockId, Value)]) -> Result<Vec<Value>, Refusal> {
        let (model, mut released) = (self.model, released.iter());
        let mut events: Vec<EventId> = Vec::new();
        for port in edges.iter().filter_map(|edge| edge.get(model).port) {
            events.extend((!events.contains(&port.event)).then_some(port.event));
        }
        let own = self.check_observer(edges)?;
        if !own.is_empty() {
            self.check_partners(own)?;
        }
        for clock in events.iter().filter_map(|&event| model.events[event].prophecy) {
            ensure(self.state.clocks[clock] == Value::ZERO, "an event comes when it was not predicted")?;
            self.change(clock, &mut released)?;
        }
        // A check reads only the steps that happen, so a fault in its guard waits for the end of the step.
        let mut deferred = None;
        for edge in edges {
            match self.test(&edge.get(model).guard) {
                Err(fault) if model.observer() == Some(edge.process as usize) => deferred = Some(fault),
                holds => ensure(holds?, "a guard fails")?,
            }
        }
        if !own.is_empty() {
            self.check_left_out(own)?;
        }
        if !own.is_empty() && self.has_priorities {
            self.check_priority(own)?;
        }
        let seen = self.state.clocks.clone();
        self.run_programs(edges, &mut released)?;
        for clock in events.iter().filter_map(|&event| model.events[event].recording) {
            self.set(clock, Value::ZERO, None);
        }
        self.check_state()?;
        deferred.map_or(Ok(seen), |fault| Err(fault.into()))
    }

    /// The run may end here, and the target holds. `stuck` decides `deadlock` and `timelock`.
    pub fn finish(&self, target: &Condition, stuck: &dyn Fn(Stuck) -> bool) -> Result<(), Refusal> {
        let holds = self.holds_with(target, &mut |leaf| {
            if let Condition::Stuck(kind, _) = leaf { Ok(stuck(*kind)) } else { self.test(leaf) }
        });
        ensure(holds?, "it ends outside the target")?;
        let owed = self
            .model
            .events
            .iter()
            .filter_map(|event| event.prophecy)
            .any(|clock| self.state.clocks[clock] != Value::MinusInfinity);
        ensure(self.test(&self.model.finally)? && !owed, "it breaks the final guard")
    }

    fn locations(&self) -> impl Iterator<Item = &'a Location> {
        self.model.processes.iter().zip(&self.state.locations).map(|(process, &location)| &process.locations[location])
    }

    fn check_ranges(&self) -> Result<(), Refusal> {
        let in_range = self.model.clocks.iter().zip(&self.state.clocks).all(|(clock, &value)| match clock.kind {
            ClockKind::History => value >= Value::ZERO,
            ClockKind::Future => value <= Value::ZERO,
        });
        ensure(in_range, "a clock leaves its range")
    }

    fn check_state(&self) -> Result<(), Refusal> {
        self.check_ranges()?;
        self.locations().try_for_each(|location| ensure(self.test(&location.invariant)?, "an invariant fails"))
    }

    /// Runs the programs of the edges, and moves their processes.
    fn run_programs(&mut self, edges: &[EdgeRef], released: &mut Releases) -> Result<(), Refusal> {
        let model = self.model;
        for edge in edges.iter().map(|edge| edge.get(model)) {
            self.locals[edge.locals.clone()].fill(0);
            self.turns_left = limits::LOOP_STEPS.into();
            _ = self.run(&edge.program, released)?;
        }
        edges.iter().for_each(|edge| self.state.locations[edge.process as usize] = edge.get(model).target);
        Ok(())
    }

    /// Breaks at a `return`.
    fn run(&mut self, program: &[Statement], released: &mut Releases) -> Result<ControlFlow<()>, Refusal> {
        for Statement { action, span } in program {
            self.count(40);
            match action {
                Action::Guard(condition) => ensure(self.test(condition)?, "a guard fails")?,
                Action::Change(clock) => self.change(self.resolve(clock)?, released)?,
                Action::Timer(timer, action) => _ = self.run(&action.program(timer, *span), released)?,
                Action::SetClock { clock, source, offset } => {
                    let clock = self.resolve(clock)?;
                    let source = source.as_ref().map(|source| self.resolve(source)).transpose()?;
                    let offset = self.value(offset)?;
                    if offset < 0 {
                        return Err(FaultKind::NegativeClockOffset(offset).at(*span).into());
                    }
                    let value = source.map_or(Value::ZERO, |source| self.state.clocks[source]) + offset.into();
                    self.set(clock, value, source);
                }
                Action::Assign(variable, value) => self.assign(variable, value, *span)?,
                Action::Decide(bits) => {
                    let values =
                        bits.iter().map(|(_, condition)| self.test(condition)).collect::<Result<Vec<_>, _>>()?;
                    bits.iter().zip(values).for_each(|(&(int, _), value)| self.state.ints[int] = value.into());
                }
                Action::Declare(cells) => self.locals[cells.clone()].fill(0),
                Action::If { condition, then, otherwise } => {
                    if self.run(if self.holds(condition)? { then } else { otherwise }, released)?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                Action::While { condition, body } => {
                    while self.holds(condition)? {
                        self.take_turn(*span)?;
                        if self.run(body, released)?.is_break() {
                            return Ok(ControlFlow::Break(()));
                        }
                    }
                }
                Action::Call(call) => self.call_function(call, released)?,
                Action::Return => return Ok(ControlFlow::Break(())),
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn call_function(
        &mut self,
        Call { function, arguments, span, .. }: &Call,
        released: &mut Releases,
    ) -> Result<(), Refusal> {
        assume_full();
        let values = arguments.iter().map(|argument| self.value(argument)).collect::<Result<Vec<_>, _>>()?;
        function.parameters.iter().zip(values).for_each(|(&parameter, value)| self.locals[parameter] = value);
        // A call from an edge has a limit of its own, which the calls that it makes share.
        let outer = (!std::mem::replace(&mut self.is_in_call, true))
            .then(|| std::mem::replace(&mut self.turns_left, limits::CALL_STEPS));
        let outcome = self.take_turn(*span).and_then(|()| self.run(&function.body, released).map(drop));
        if let Some(turns_left) = outer {
            (self.turns_left, self.is_in_call) = (turns_left, false);
        }
        outcome
    }

    fn take_turn(&mut self, span: Span) -> Result<(), Refusal> {
        self.turns_left = self.turns_left.checked_sub(1).ok_or_else(|| FaultKind::EndlessLoop.at(span))?;
        Ok(())
    }

    fn assign(&mut self, variable: &Variable, value: &Term, span: Span) -> Result<(), Box<Fault>> {
        let (Variable::Global(place) | Variable::Local(place)) = variable;
        let (cell, value) = (self.resolve(place)?, self.value(value)?);
        match variable {
            Variable::Local(_) => self.locals[cell] = value,
            Variable::Global(_) => self.state.ints[cell] = self.model.checked_value(cell, value, span)?,
        }
        Ok(())
    }

    fn change(&mut self, clock: ClockId, released: &mut Releases) -> Result<(), Refusal> {
        let value = match self.model.clocks[clock].kind {
            ClockKind::History => Value::ZERO,
            ClockKind::Future => match released.next() {
                Some(&(other, value)) if other == clock && value <= Value::ZERO => value,
                _ => return Err(Refusal::Invalid("a release has no value in range")),
            },
        };
        self.set(clock, value, None);
        Ok(())
    }

    /// A clock grows from lap to lap as the one does that it is a copy of.
    fn set(&mut self, clock: ClockId, value: Value, source: Option<ClockId>) {
        self.state.clocks[clock] = value;
        if !self.growth.is_empty() {
            self.growth[clock] = source.map_or(Rational::ZERO, |source| self.growth[source]);
        }
    }

    fn test(&self, condition: &Condition) -> Result<bool, Box<Fault>> {
        let holds = self.holds_with(condition, &mut |leaf| {
            let Condition::Clocks(test) = leaf else { unreachable!("only a target asks whether a state is stuck") };
            self.count(200);
            Ok(test.comparison.holds(self.time(&test.left)?, self.time(&test.right)?))
        })?;
        Ok(match (self.growth.is_empty(), self.is_trial) {
            (true, _) => holds,
            (false, false) => holds && self.is_without_faults(condition, true),
            (false, true) => holds || !self.is_without_faults(condition, false),
        })
    }

    fn time(&self, time: &Time) -> Result<Value, Box<Fault>> {
        value_of(time, self, &self.state.clocks)
    }
}
