//! The operations of one step, grouped and named as the user wrote them.

use super::receivers::{Absentee, absentees, negates};
use super::wording::{Wording, listed};
use crate::graph::{self, EdgeRef, Op, Operation};
use crate::model::{Action, Comparison, Span, Statement, TimerAction, Variables, for_each_statement};
use crate::zone::{Atom, Dbm, Weight, ZERO};

/// A longer step ends with one stage for all the rest.
const MAX_STAGES: usize = 300;
/// The operations of one stage that its title may name. A loop can make a million.
const MAX_NAMED: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Start,
    /// The prophecy clock of an event is tested for 0.
    Due,
    Guard,
    /// The guard of a receiver that is left out of a broadcast is false.
    Absence,
    /// No step of a higher priority is possible.
    Priority,
    Reset,
    Release,
    Assignment,
    Timer,
    Invariant,
    Elapse,
    Rest,
}

pub struct Stage {
    kind: Kind,
    pub span: Span,
    ops: Vec<Operation>,
}

/// A step without disjunctions.
pub struct Stages<'a> {
    wording: Wording<'a>,
    edges: &'a [EdgeRef],
    absentees: Vec<Absentee<'a>>,
    pub stages: Vec<Stage>,
}

fn atom_of(operation: &Operation) -> Option<Atom> {
    match operation.op {
        Op::Constrain(atom) | Op::Ceiling(atom) => Some(atom),
        _ => None,
    }
}

impl<'a> Stages<'a> {
    /// The step leaves the state `key`. Without edges it is the start of a run.
    pub fn new(wording: Wording<'a>, key: &[u64], edges: &'a [EdgeRef], ops: &[Operation]) -> Self {
        let (system, model) = (wording.system, wording.model());
        let mut invariants = Vec::new();
        for (id, process) in model.processes.iter().enumerate() {
            let moved = edges.iter().find(|edge| edge.process as usize == id).map(|edge| edge.get(model).target);
            let entered = moved.unwrap_or_else(|| system.layout.state(key).location(id));
            let entered = if edges.is_empty() { &process.locations[..] } else { &process.locations[entered..=entered] };
            for location in entered {
                location.invariant.for_each_clock_test(&mut |test| invariants.push(test.span));
            }
        }
        let mut step = Stages { wording, edges, absentees: absentees(wording, key, edges), stages: Vec::new() };
        for operation in ops {
            if matches!(operation.op, Op::Decide { .. } | Op::DeferFault { .. })
                || !system.keeps_clocks_of(operation.op)
            {
                continue;
            }
            let kind = step.kind(operation, &invariants);
            match step.stages.last_mut() {
                Some(last)
                    if last.kind == kind
                        && (last.span == operation.span || matches!(kind, Kind::Start | Kind::Rest)) =>
                {
                    last.ops.push(*operation);
                }
                _ => step.stages.push(Stage { kind, span: operation.span, ops: vec![*operation] }),
            }
        }
        step
    }

    fn kind(&self, operation: &Operation, invariants: &[Span]) -> Kind {
        let model = self.wording.model();
        let is_due = |atom: Atom| {
            let prophecy = |edge: &EdgeRef| model.events[edge.get(model).port?.event].prophecy;
            self.edges.iter().any(|edge| {
                edge.get(model).span == operation.span
                    && prophecy(edge).is_some_and(|clock| self.wording.system.slots[clock] == atom.minus)
            })
        };
        match operation.op {
            _ if self.stages.len() >= MAX_STAGES => Kind::Rest,
            Op::Elapse => Kind::Elapse,
            Op::Ceiling(_) => Kind::Invariant,
            Op::Constrain(_) if invariants.contains(&operation.span) => Kind::Invariant,
            _ if self.edges.is_empty() => Kind::Start,
            _ => match (self.statement(operation.span).map(|statement| &statement.action), operation.op) {
                (Some(Action::Timer(..)), _) => Kind::Timer,
                (Some(Action::SetClock { .. }), Op::Constrain(_)) | (_, Op::Assign { .. } | Op::Undefine(_)) => {
                    Kind::Assignment
                }
                (_, Op::Reset(_)) => Kind::Reset,
                (_, Op::Release(_)) => Kind::Release,
                (_, Op::Constrain(atom)) if is_due(atom) => Kind::Due,
                _ if self.absentee(operation).is_some() => Kind::Absence,
                // Only a priority gives an operation the span of a whole edge of the model.
                _ if model.has_priorities() && self.is_edge(operation.span) => Kind::Priority,
                _ => Kind::Guard,
            },
        }
    }

    fn is_edge(&self, span: Span) -> bool {
        let processes = self.wording.model().processes.iter().filter(|process| process.watches.is_none());
        processes.flat_map(|process| &process.edges).any(|edge| edge.span == span)
    }

    /// The receiver whose guard this operation refutes.
    fn absentee(&self, operation: &Operation) -> Option<&Absentee<'a>> {
        let atom = atom_of(operation)?;
        self.absentees.iter().find(|absentee| {
            let mut found = false;
            for edge in &absentee.edges {
                edge.guard.for_each_clock_test(&mut |test| {
                    found |= test.span == operation.span && negates(self.wording, atom, test);
                });
            }
            found
        })
    }

    /// The step fails because one of a higher priority is possible.
    pub fn is_outranked(&self) -> bool {
        self.stages.last().is_some_and(|stage| stage.kind == Kind::Priority)
    }

    fn statement(&self, span: Span) -> Option<&'a Statement> {
        let mut found = None;
        for edge in self.edges {
            for_each_statement(&edge.get(self.wording.model()).program, false, &mut |statement, _| {
                found = found.or((statement.span == span).then_some(statement));
            });
        }
        found
    }

    /// The zone after a stage, given the one before it. If it ends in no zone, the last one that there was.
    pub fn apply(&self, index: usize, zone: &Dbm<i64>) -> Result<Dbm<i64>, Dbm<i64>> {
        let (system, stage) = (self.wording.system, &self.stages[index]);
        let mut ops = Vec::new();
        if matches!(stage.kind, Kind::Elapse | Kind::Rest) {
            let earlier = self.stages[..index].iter().flat_map(|stage| &stage.ops);
            ops.extend(earlier.filter(|operation| matches!(operation.op, Op::Ceiling(_))));
        }
        ops.extend(&stage.ops);
        let run = |ops: &[Operation]| graph::apply(system, zone, ops);
        run(&ops).ok_or_else(|| run(&ops[..ops.len() - 1]).unwrap_or_else(|| zone.clone()))
    }

    /// What kind of thing a stage is, and its formula.
    pub fn title(&self, stage: &Stage) -> (&'static str, String) {
        let wording = self.wording;
        let name = |slot| wording.name(slot);
        let tests =
            || wording.atoms(&stage.ops.iter().filter_map(atom_of).take(MAX_NAMED).collect::<Vec<_>>()).join(" ∧ ");
        let changes = || {
            let change = |operation: &Operation| match operation.op {
                Op::Reset(slot) | Op::Release(slot) => Some(name(slot).to_owned()),
                _ => None,
            };
            listed(&stage.ops.iter().filter_map(change).take(MAX_NAMED).collect::<Vec<_>>(), 4)
        };
        let written = || self.statement(stage.span).map(|it| wording.printer().statement(it)).unwrap_or_default();
        match stage.kind {
            Kind::Start => ("start values", String::new()),
            Kind::Due => (
                "event is due",
                atom_of(&stage.ops[0]).map(|atom| wording.range(atom, Some(Weight::ZERO))).unwrap_or_default(),
            ),
            Kind::Guard => ("guard", tests()),
            Kind::Absence => ("receiver stays out", tests()),
            Kind::Priority => ("no higher priority", tests()),
            Kind::Reset => ("reset", changes()),
            Kind::Release => ("release", changes()),
            Kind::Assignment => ("assignment", written()),
            Kind::Timer => ("timer", written()),
            Kind::Invariant => ("invariant", tests()),
            Kind::Elapse => ("time passes", String::new()),
            Kind::Rest => ("all the rest", String::new()),
        }
    }

    /// What a stage does to a zone.
    pub fn explanation(&self, stage: &Stage) -> &'static str {
        match stage.kind {
            Kind::Start => "Each clock gets the values that it may start with.",
            Kind::Due => "The event happens now, so only the points that predicted it for now remain.",
            Kind::Guard => "Only the points where the guard holds remain.",
            Kind::Absence => {
                "A receiver must join a broadcast if it can. This one stays out, so only the points where its guard is false remain."
            }
            Kind::Priority => "Only the points where no step of a higher priority is possible remain.",
            Kind::Reset => "The clock becomes 0 in every point. In the DBM, its row and column copy those of 0.",
            Kind::Release => "The clock gets a new prediction, which may be any time from now on, or never.",
            Kind::Assignment => "The clock takes its new value, and forgets its old bounds.",
            Kind::Timer => match self.timer_action(stage) {
                Some(TimerAction::Start(_)) => {
                    "Only a stopped timer (−∞) can start. It is set to minus its length, and runs out when it has risen to 0."
                }
                Some(TimerAction::Timeout) => {
                    "Only the points where the timer has run out (0) remain. It then stops (−∞)."
                }
                _ => "The timer stops (−∞), wherever it was.",
            },
            Kind::Invariant => "Only the points where the invariant holds remain.",
            Kind::Elapse if self.wording.system.future_slots().next().is_some() => {
                "All clocks grow together, while the invariants hold and no timer or prediction is overdue."
            }
            Kind::Elapse => {
                "All clocks grow together while the invariants hold, so the differences between them do not change."
            }
            Kind::Rest => "The step has too many operations to list. This is the zone after all of them.",
        }
    }

    fn timer_action(&self, stage: &Stage) -> Option<&'a TimerAction> {
        match &self.statement(stage.span)?.action {
            Action::Timer(_, action) => Some(action),
            _ => None,
        }
    }

    /// The observer of a search for a cycle has invariants that nobody wrote.
    fn is_observers_invariant(&self, stage: &Stage) -> bool {
        let model = self.wording.model();
        let observer = model.observer().filter(|_| self.wording.system.problem.cycle.is_some());
        let mut found = false;
        for location in observer.iter().flat_map(|&id| &model.processes[id].locations) {
            location.invariant.for_each_clock_test(&mut |test| found |= test.span == stage.span);
        }
        found
    }

    /// Why the step, which ends at its last operation, leaves nothing of this zone.
    pub fn failure(&self, zone: &Dbm<i64>) -> String {
        let (wording, mut zone) = (self.wording, zone.clone());
        for index in 0..self.stages.len() {
            let (Ok(next) | Err(next)) = self.apply(index, &zone);
            zone = next;
        }
        let last = self.stages.last().and_then(|stage| Some((stage, atom_of(stage.ops.last()?)?)));
        let Some((stage, atom)) = last else { return "a test on integers fails".into() };
        let (test, fact) = (wording.atom(atom), obstacle(wording, &zone, atom));
        let timer = || wording.name(atom.plus.max(atom.minus));
        match (stage.kind, self.timer_action(stage)) {
            (Kind::Timer, Some(TimerAction::Start(_))) if atom.weight == Weight::MINUS_INFINITY => {
                format!("`{}` is still running, and starting a running timer blocks", timer())
            }
            (Kind::Timer, Some(TimerAction::Timeout)) if zone.implies(Atom::undefined(atom.minus, true)) => {
                format!("`{}` is stopped, so it cannot time out", timer())
            }
            (Kind::Timer, Some(TimerAction::Timeout)) => format!("`{}` has not run out yet", timer()),
            (Kind::Absence, _) => {
                let absentee = stage.ops.last().and_then(|last| self.absentee(last));
                let name = absentee.map_or("", |absentee| &absentee.process.name);
                format!("`{name}` cannot stay out of the broadcast: its guard holds, as `{fact}`")
            }
            (Kind::Priority, _) => format!("a step of a higher priority is possible, as `{fact}`"),
            (Kind::Due, _) => format!("the event is not due, as the prediction is `{fact}`"),
            (Kind::Invariant, _) if self.is_observers_invariant(stage) => {
                format!("the observer follows only runs that keep `{test}`, and here `{fact}`")
            }
            (Kind::Invariant, _) => {
                let owner = self.entered_with(stage).map_or(String::new(), |name| format!(" of `{name}`"));
                format!("the invariant `{test}`{owner} would fail on arrival, as `{fact}`")
            }
            (Kind::Start, _) => format!("the initial guard `{test}` fails, as `{fact}`"),
            _ => format!("the guard `{}` fails, as `{fact}`", self.equality(stage, atom).unwrap_or(test)),
        }
    }

    /// The location that the step enters and whose invariant has this test, if there is one.
    fn entered_with(&self, stage: &Stage) -> Option<&str> {
        let model = self.wording.model();
        self.edges.iter().find_map(|edge| {
            let target = &model.processes[edge.process as usize].locations[edge.get(model).target];
            let mut has_test = false;
            target.invariant.for_each_clock_test(&mut |test| has_test |= test.span == stage.span);
            has_test.then_some(target.name.as_str())
        })
    }

    /// The test `x = 2` of a leading guard, if the atom is one half of it.
    fn equality(&self, stage: &Stage, atom: Atom) -> Option<String> {
        let mut is_half = false;
        for edge in self.edges {
            edge.get(self.wording.model()).guard.for_each_clock_test(&mut |test| {
                is_half |= test.span == stage.span && test.comparison == Comparison::Equal;
            });
        }
        let opposite = Weight::at_most(-atom.weight.constant()?);
        is_half.then(|| self.wording.range(atom, Some(opposite)))
    }
}

/// What is true throughout the zone and rules the atom out.
pub fn obstacle(wording: Wording, zone: &Dbm<i64>, atom: Atom) -> String {
    let slots = [atom.plus, atom.minus].into_iter().filter(|&slot| slot != ZERO);
    let undefined =
        slots.map(|slot| Atom::undefined(slot, wording.system.is_future(slot))).find(|&atom| zone.implies(atom));
    let opposite = Atom { plus: atom.minus, minus: atom.plus, weight: zone.bound(atom.minus, atom.plus) };
    let own = zone.bound(atom.plus, atom.minus);
    let exact = (own + opposite.weight == Weight::ZERO).then_some(own);
    undefined.map_or_else(|| wording.range(opposite, exact), |atom| wording.atom(atom))
}
