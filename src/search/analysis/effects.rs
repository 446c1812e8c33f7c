//! What a piece of code may do to clocks, whatever the integers are within their intervals.

use super::controls::Controls;
use super::intervals::{Interval, Ranges};
use crate::model::{Difference, Guard, Place, Span, Term, Variable};
use crate::search::code::{Code, General};
use crate::search::exits::EdgeRef;
use crate::search::op::Op;
use crate::search::system::System;
use crate::zone::{Atom, Slot, Weight, ZERO};

#[derive(Clone, Debug)]
pub enum Effect {
    /// `plus − minus ◁ c` for each pair of these clocks and each `c` from `strongest` to `weakest`.
    Test { plus: Vec<Slot>, minus: Vec<Slot>, strongest: Weight, weakest: Weight, span: Span },
    /// One of these clocks becomes one of the sources plus the offset. A reset or release has the
    /// constant as its source. Unless it is `certain`, the clock may also stay as it is.
    Change { clocks: Vec<Slot>, sources: Vec<Slot>, offset: Interval, certain: bool, span: Span },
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
            strongest: atom.weight,
            weakest: atom.weight,
            span,
        }
    }

    fn change(clocks: Vec<Slot>, certain: bool, span: Span) -> Effect {
        Effect::Change {
            certain: certain && clocks.len() == 1,
            clocks,
            sources: vec![ZERO],
            offset: Interval::point(0),
            span,
        }
    }
}

pub struct Summariser<'a> {
    system: &'a System,
    global: &'a Ranges,
    /// Like `global`, but a single value for each tracked integer.
    current: Ranges,
    tracked: Vec<usize>,
    effects: Vec<Effect>,
}

impl<'a> Summariser<'a> {
    pub fn new(system: &'a System, global: &'a Ranges) -> Self {
        Summariser { system, global, current: global.clone(), tracked: Vec::new(), effects: Vec::new() }
    }

    /// From now on the process's tracked integers have this combination of values.
    pub fn assume(&mut self, controls: &Controls, combination: usize) {
        for int in self.tracked.drain(..) {
            self.current.ints[int] = self.global.ints[int];
        }
        self.tracked.extend(controls.tracked());
        controls.values(combination).for_each(|(int, value)| self.current.ints[int] = Interval::point(value));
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
        let code = &self.system.processes[edge.process as usize].edges[edge.edge as usize];
        let edge = edge.get(model);
        let event = edge.port.map(|port| &model.events[port.event]);
        if let Some(clock) = event.and_then(|event| event.prophecy) {
            self.operation(Op::Constrain(Atom::lower(slots[clock], Weight::ZERO)), true, edge.span);
            self.operation(Op::Release(slots[clock]), true, edge.span);
        }
        let completes = self.run(&code.guard, true) && self.run(&code.program, true);
        if let Some(clock) = event.and_then(|event| event.recording) {
            self.operation(Op::Reset(slots[clock]), true, edge.span);
        }
        (std::mem::take(&mut self.effects), completes)
    }

    /// Returns whether the code can get to its end. Code under `if` or `while` is not `certain` to run.
    fn run(&mut self, code: &[Code], certain: bool) -> bool {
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
            Code::General(general, span) => self.general(general, certain, *span),
        })
    }

    fn operation(&mut self, op: Op, certain: bool, span: Span) {
        match op {
            Op::Constrain(atom) | Op::Ceiling(atom) if self.system.keeps(atom) => {
                self.effects.push(Effect::test(atom, span))
            }
            Op::Reset(clock) | Op::Release(clock) if usize::from(clock) < self.system.dim => {
                self.effects.push(Effect::change(vec![clock], certain, span));
            }
            _ => {}
        }
    }

    fn general(&mut self, general: &General, certain: bool, span: Span) -> bool {
        match general {
            General::Guard(Guard::Discrete(condition)) => {
                return self.tracked.is_empty() || self.current.truth(condition) != Some(false);
            }
            General::Guard(guard) | General::Invariant(guard, _) => guard.for_each_atom(&mut |atom| self.atom(atom)),
            General::Change(clock) => self.effects.push(Effect::change(self.slots(Some(clock)), certain, span)),
            General::SetClock { clock, source, offset, .. } => {
                let (clocks, sources) = (self.slots(Some(clock)), self.slots(source.as_ref()));
                let Interval { low, high } = self.current.term(offset);
                let (offset, certain) = (Interval { low: low.max(0), high: high.max(0) }, certain && clocks.len() == 1);
                self.effects.push(Effect::Change { clocks, sources, offset, certain, span });
            }
            General::Assign(Variable::Global(place), term) => return self.assign(place.first, term),
            General::Decide(bits) => {
                bits.iter()
                    .flat_map(|(_, guards)| guards)
                    .for_each(|guard| guard.for_each_atom(&mut |atom| self.atom(atom)));
            }
            General::Assign(..) | General::Declare(_) => {}
            General::If { then, otherwise, .. } => {
                self.run(then, false);
                self.run(otherwise, false);
            }
            General::While { body, .. } => {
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
        self.current.ints[int] = Interval::point(value);
        (self.global.ints[int].low..=self.global.ints[int].high).contains(&value)
    }

    fn slots(&self, clock: Option<&Place>) -> Vec<Slot> {
        let Some(clock) = clock else { return vec![ZERO] };
        self.current.candidates(clock).map(|clock| self.system.slots[clock]).collect()
    }

    fn atom(&mut self, atom: &Difference) {
        let extreme = |pick: fn(Interval) -> i64| {
            atom.limit.weight(|term| Ok::<_, std::convert::Infallible>(pick(self.current.term(term))))
        };
        let (Ok(strongest), Ok(weakest)) = (extreme(|interval| interval.low), extreme(|interval| interval.high));
        let (plus, minus) = (self.slots(atom.plus.as_ref()), self.slots(atom.minus.as_ref()));
        self.effects.push(Effect::Test { plus, minus, strongest, weakest, span: atom.span });
    }
}
