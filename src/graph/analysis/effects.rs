//! What a piece of code may do to clocks, whatever the integers are within their intervals.

use std::collections::BTreeSet;

use super::control_states::ControlStates;
use super::ranges::{IntegerRange, Ranges};
use super::values::{ValueAnalysis, ValueSet};
use crate::graph::compile::{Code, EdgeRef, Interpreted, Op, System};
use crate::model::{
    Action, Difference, Function, Guard, Limit, Place, Span, Statement, Term, Variable, for_each_statement, limits,
};
use crate::small_module::assume_full;
use crate::zone::{Atom, Slot, Weight, ZERO};

#[derive(Clone, Debug)]
pub enum Effect {
    /// `plus − minus ◁ c` for each pair of these clocks, where `c` is the weight plus one of the offsets.
    Test { plus: Vec<Slot>, minus: Vec<Slot>, weight: Weight, offsets: ValueSet, span: Span },
    /// One of these clocks becomes one of the sources plus one of the offsets. A reset or release has the
    /// constant as its source. Unless it is `certain`, the clock may also stay as it is.
    Change { clocks: Vec<Slot>, sources: Vec<Slot>, offsets: ValueSet, certain: bool, span: Span },
    /// Any number of times.
    Loop(Vec<Effect>),
}

impl Effect {
    /// How many combinations of clocks it stands for.
    pub fn size(&self) -> usize {
        match self {
            Effect::Test { plus: one, minus: other, .. } | Effect::Change { clocks: one, sources: other, .. } => {
                one.len() * other.len()
            }
            Effect::Loop(body) => body.iter().map(Effect::size).sum(),
        }
    }

    fn test(atom: Atom, span: Span) -> Effect {
        Effect::Test {
            plus: vec![atom.plus],
            minus: vec![atom.minus],
            weight: atom.weight,
            offsets: ValueSet::point(0),
            span,
        }
    }

    fn change(clocks: Vec<Slot>, certain: bool, span: Span) -> Effect {
        Effect::Change {
            certain: certain && clocks.len() == 1,
            clocks,
            sources: vec![ZERO],
            offsets: ValueSet::point(0),
            span,
        }
    }
}

/// Indices into [`Summariser::changes`].
#[derive(Default)]
struct FunctionChanges {
    possible: BTreeSet<usize>,
    /// Those that every call makes.
    certain: BTreeSet<usize>,
}

pub struct Summariser<'a> {
    system: &'a System,
    global: &'a Ranges,
    /// Like `global`, but a single value for each tracked integer.
    current: Ranges,
    tracked: Vec<usize>,
    values: ValueAnalysis,
    effects: Vec<Effect>,
    /// Every change of a clock in a function, and for each function, those that a call of it may make.
    changes: Vec<Effect>,
    functions: Vec<FunctionChanges>,
    /// The work since `take_work` was last called, and the values that had been handled by then.
    work: u64,
    values_handled: u64,
}

impl<'a> Summariser<'a> {
    pub fn new(system: &'a System, global: &'a Ranges) -> Self {
        let values = ValueAnalysis::new(system.model(), &system.problem.target, global);
        let (current, tracked, effects, work) = (global.clone(), Vec::new(), Vec::new(), system.model().pass_work());
        let (changes, functions) = (Vec::new(), Vec::new());
        let mut summariser = Summariser {
            system,
            global,
            current,
            tracked,
            values,
            effects,
            changes,
            functions,
            work,
            values_handled: 0,
        };
        system.model().functions.iter().for_each(|function| summariser.add_function(function));
        summariser
    }

    /// The functions that it calls are known already.
    fn add_function(&mut self, function: &Function) {
        assume_full();
        let (mut own, mut may_have_returned) = (FunctionChanges::default(), false);
        for_each_statement(&function.body, false, &mut |Statement { action, span }, nested| {
            let certain = !nested && !may_have_returned;
            let change = match action {
                Action::Change(clock) => Effect::change(self.slots(Some(clock)), false, *span),
                Action::SetClock { clock, source, offset } => {
                    self.set_clock(clock, source.as_ref(), offset, false, *span)
                }
                Action::Call(call) => {
                    let called = &self.functions[call.function.id];
                    own.possible.extend(&called.possible);
                    return own.certain.extend(called.certain.iter().filter(|_| certain));
                }
                Action::Return => return may_have_returned = true,
                Action::Assign(..) | Action::Declare(_) | Action::If { .. } | Action::While { .. } => return,
                Action::Guard(_) | Action::Timer(..) | Action::Decide(_) => unreachable!("a function tests no clock"),
            };
            own.possible.insert(self.changes.len());
            own.certain.extend(certain.then_some(self.changes.len()));
            self.changes.push(change);
        });
        self.functions.push(own);
    }

    /// A call makes its possible changes in any order. Unless one is a copy, it reads no clock, so the old value of
    /// a clock that it is sure to change does not matter.
    fn call(&mut self, function: usize, certain: bool) {
        assume_full();
        let FunctionChanges { possible, certain: always } = &self.functions[function];
        let possible: Vec<_> = possible.iter().map(|&change| self.changes[change].clone()).collect();
        self.work += 150 * possible.len() as u64;
        let is_copy = |effect: &Effect| matches!(effect, Effect::Change { sources, .. } if *sources != [ZERO]);
        if certain && !possible.iter().any(is_copy) {
            for mut change in always.iter().map(|&change| self.changes[change].clone()) {
                if let Effect::Change { clocks, certain, .. } = &mut change {
                    *certain = clocks.len() == 1;
                }
                self.effects.push(change);
            }
        }
        self.effects.extend((!possible.is_empty()).then_some(Effect::Loop(possible)));
    }

    fn set_clock(&mut self, clock: &Place, source: Option<&Place>, offset: &Term, certain: bool, span: Span) -> Effect {
        let (clocks, sources) = (self.slots(Some(clock)), self.slots(source));
        // A negative offset is a fault, which ends the run.
        let offsets = self.values.term(offset, &self.current).within(IntegerRange { low: 0, high: limits::CONSTANT });
        let (offsets, certain) = (offsets.unwrap_or(ValueSet::point(0)), certain && clocks.len() == 1);
        Effect::Change { clocks, sources, offsets, certain, span }
    }

    pub fn take_work(&mut self) -> u64 {
        let before = std::mem::replace(&mut self.values_handled, self.values.values_handled());
        std::mem::take(&mut self.work) + 20 * (self.values_handled - before)
    }

    /// From now on the process's tracked integers have this combination of values.
    pub fn assume(&mut self, control_states: &ControlStates, combination: usize) {
        for int in self.tracked.drain(..) {
            self.current.ints[int] = self.global.ints[int];
        }
        self.tracked.extend(control_states.tracked());
        control_states.values(combination).for_each(|(int, value)| self.current.ints[int] = IntegerRange::point(value));
    }

    /// The value that a tracked integer has now.
    pub fn value(&self, int: usize) -> i64 {
        self.current.ints[int].low
    }

    pub fn effects(&mut self, code: &[Code]) -> Vec<Effect> {
        self.run(code, true);
        std::mem::take(&mut self.effects)
    }

    /// The effects of an edge with the ticks of its event, and whether it can get to its end.
    pub fn edge(&mut self, edge: EdgeRef) -> (Vec<Effect>, bool) {
        let (model, slots) = (self.system.model(), &self.system.slots);
        let code = self.system.edge(edge);
        let edge = edge.get(model);
        let event = edge.port.map(|port| &model.events[port.event]);
        if let Some(clock) = event.and_then(|event| event.prophecy) {
            self.operation(Op::Constrain(Atom::lower(slots[clock], Weight::ZERO)), true, edge.span);
            self.operation(Op::Release(slots[clock]), true, edge.span);
        }
        // Where its process is left out of a broadcast, the negation of its guard is tested in the same state.
        self.run(&code.refusal, true);
        let completes = self.run(&code.guard, true) && self.run(&code.program, true);
        if let Some(clock) = event.and_then(|event| event.recording) {
            self.operation(Op::Reset(slots[clock]), true, edge.span);
        }
        (std::mem::take(&mut self.effects), completes)
    }

    /// Returns whether the code can get to its end. Code under `if` or `while` is not `certain` to run.
    fn run(&mut self, code: &[Code], certain: bool) -> bool {
        self.work += 50 + 150 * code.len() as u64;
        code.iter().all(|code| match code {
            Code::Require(requirement) => {
                let least = self.system.model().ints[requirement.int].min;
                self.current.ints[requirement.int]
                    .as_point()
                    .is_none_or(|value| requirement.accepts(value.abs_diff(least)))
            }
            Code::Store { int, offset, .. } => {
                self.assign(*int, &Term::Constant(self.system.model().ints[*int].min + *offset as i64))
            }
            Code::Emit(operation) => {
                self.operation(operation.op, certain, operation.span);
                true
            }
            Code::Interpreted(interpreted, span) => self.interpreted(interpreted, certain, *span),
        })
    }

    fn operation(&mut self, op: Op, certain: bool, span: Span) {
        match op {
            _ if !self.system.keeps_clocks_of(op) => {}
            Op::Constrain(atom) | Op::Ceiling(atom) => self.effects.push(Effect::test(atom, span)),
            Op::Reset(clock) | Op::Release(clock) => self.effects.push(Effect::change(vec![clock], certain, span)),
            Op::Assign { .. }
            | Op::Undefine(_)
            | Op::Elapse
            | Op::Decide { .. }
            | Op::Choice { .. }
            | Op::Jump(_)
            | Op::Blocked
            | Op::Fault(_)
            | Op::DeferFault { .. } => unreachable!("only a step emits {op:?}"),
        }
    }

    fn interpreted(&mut self, interpreted: &Interpreted, certain: bool, span: Span) -> bool {
        match interpreted {
            Interpreted::Guard(Guard::Discrete(condition), mode) if !mode.invariant => {
                return self.tracked.is_empty() || self.current.truth(condition) != Some(false);
            }
            Interpreted::Guard(guard, _) => guard.for_each_atom(&mut |atom| self.atom(atom)),
            // After a fault in it the step goes on, even where a later part of it is false.
            Interpreted::ObserverGuard(code) => _ = self.run(code, certain),
            Interpreted::Change(clock) => self.effects.push(Effect::change(self.slots(Some(clock)), certain, span)),
            Interpreted::SetClock { clock, source, offset, may_be_undefined } => {
                // A copy has one case for an undefined source. A lasso takes the case of one node from every node that
                // is merged with it, so they must agree on it.
                if *may_be_undefined && self.system.problem.cycle.is_some() {
                    for slot in self.slots(source.as_ref()) {
                        let future = self.system.is_future(slot);
                        let cases = [Atom::defined(slot, future), Atom::undefined(slot, future)];
                        self.effects.extend(cases.map(|atom| Effect::test(atom, span)));
                    }
                }
                let change = self.set_clock(clock, source.as_ref(), offset, certain, span);
                self.effects.push(change);
            }
            Interpreted::Call(call) => self.call(call.function.id, certain),
            Interpreted::Assign(Variable::Global(place), term) => return self.assign(place.first, term),
            Interpreted::Decide(bits) => {
                bits.iter()
                    .flat_map(|(_, guards)| guards)
                    .for_each(|guard| guard.for_each_atom(&mut |atom| self.atom(atom)));
            }
            Interpreted::Assign(Variable::Local(_), _) | Interpreted::Declare(_) => {}
            Interpreted::If { then, otherwise, .. } => {
                self.run(then, false);
                self.run(otherwise, false);
            }
            Interpreted::While { body, .. } => {
                let before = std::mem::take(&mut self.effects);
                self.run(body, false);
                let body = std::mem::replace(&mut self.effects, before);
                self.effects.push(Effect::Loop(body));
            }
        }
        true
    }

    /// Returns whether the value is one that the integer can take.
    fn assign(&mut self, int: usize, term: &Term) -> bool {
        if !self.tracked.contains(&int) {
            return true;
        }
        // The term reads this integer alone, so its interval is a point.
        let value = self.current.term(term).low;
        self.current.ints[int] = IntegerRange::point(value);
        (self.global.ints[int].low..=self.global.ints[int].high).contains(&value)
    }

    fn slots(&self, clock: Option<&Place>) -> Vec<Slot> {
        let Some(clock) = clock else { return vec![ZERO] };
        self.current.candidates(clock).map(|clock| self.system.slots[clock]).collect()
    }

    fn atom(&mut self, atom: &Difference) {
        let (weight, offsets) = match &atom.limit {
            Limit::Finite { terms, strict } if atom.plus.is_some() && atom.minus.is_some() => {
                (Weight::finite(0, *strict), self.values.sum(terms, &self.current))
            }
            Limit::Finite { terms, strict } => {
                let range = terms.iter().fold(IntegerRange::point(0), |sum, term| sum.plus(self.current.term(term)));
                (Weight::finite(0, *strict), range.into())
            }
            Limit::BelowInfinity => (Weight::BELOW_INFINITY, ValueSet::point(0)),
            Limit::MinusInfinity => (Weight::MINUS_INFINITY, ValueSet::point(0)),
        };
        let (plus, minus) = (self.slots(atom.plus.as_ref()), self.slots(atom.minus.as_ref()));
        self.work += 200 + (plus.len() + minus.len()) as u64;
        self.effects.push(Effect::Test { plus, minus, weight, offsets, span: atom.span });
    }
}
