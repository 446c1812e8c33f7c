//! Where a step is possible, as a condition on the clocks before it.
//!
//! This serves priorities, so the clocks that matter are history clocks that are never undefined.

use std::ops::Range;

use crate::graph::compile::{Op, Operation, System};
use crate::zone::{Atom, Slot, Weight, ZERO};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Precondition {
    Atom(Atom),
    All(Vec<Precondition>),
    Any(Vec<Precondition>),
}

impl Precondition {
    pub const TRUE: Precondition = Precondition::All(Vec::new());
    pub const FALSE: Precondition = Precondition::Any(Vec::new());

    /// Carries each test of the operations back through the changes before it. The atoms that are `known` to hold
    /// are left out. A step into a fault is a step: the search reports the fault when it takes it.
    pub fn of(system: &System, ops: &[Operation], known: &[Precondition]) -> Precondition {
        Reader { system, ops, known, values: Vec::new() }.sequence(0..ops.len())
    }

    pub fn as_atom(&self) -> Option<Atom> {
        if let Precondition::Atom(atom) = self { Some(*atom) } else { None }
    }

    /// Its conjuncts.
    pub fn into_parts(self) -> Vec<Precondition> {
        if let Precondition::All(parts) = self { parts } else { vec![self] }
    }

    /// The parts under this connective, without those that cannot matter.
    fn join(mut parts: Vec<Precondition>, connective: fn(Vec<Precondition>) -> Precondition) -> Precondition {
        let neutral = connective(Vec::new());
        parts.retain(|part| *part != neutral);
        match parts.iter().position(|part| [Precondition::TRUE, Precondition::FALSE].contains(part)) {
            Some(decisive) => parts.swap_remove(decisive),
            None if parts.len() == 1 => parts.swap_remove(0),
            None => connective(parts),
        }
    }
}

struct Reader<'a> {
    system: &'a System,
    ops: &'a [Operation],
    known: &'a [Precondition],
    /// The clocks that have changed, each with its value: a clock as it was before the step, plus an offset.
    values: Vec<(Slot, (Slot, i64))>,
}

impl Reader<'_> {
    fn sequence(&mut self, range: Range<usize>) -> Precondition {
        let (mut parts, mut at) = (Vec::new(), range.start);
        while at < range.end {
            match self.ops[at].op {
                Op::Constrain(atom) | Op::Ceiling(atom) => parts.push(self.test(atom)),
                Op::Reset(clock) => self.set(clock, (ZERO, 0)),
                Op::Assign { clock, source, offset } => {
                    let (source, earlier) = self.value(source);
                    self.set(clock, (source, earlier.saturating_add(offset)));
                }
                Op::Choice { .. } => {
                    let disjunction;
                    (disjunction, at) = self.disjunction(at);
                    parts.push(disjunction);
                    continue;
                }
                Op::Blocked => parts.push(Precondition::FALSE),
                Op::Fault(_) => break,
                Op::Release(_) | Op::Undefine(_) | Op::Elapse | Op::Jump(_) => {}
                Op::Decide { .. } | Op::DeferFault { .. } => unreachable!("the observer takes no part"),
            }
            at += 1;
        }
        Precondition::join(parts, Precondition::All)
    }

    /// The alternatives that start at this choice, and where they end. Only the copy of a clock changes one in an
    /// alternative, and there the other alternative, for an undefined source, changes nothing.
    fn disjunction(&mut self, mut choice: usize) -> (Precondition, usize) {
        let mut alternatives = Vec::new();
        loop {
            let end = self.end_of_alternative(choice);
            alternatives.push(self.sequence(choice + 1..end));
            let Op::Choice { next: Some(next) } = self.ops[choice].op else {
                return (Precondition::join(alternatives, Precondition::Any), end);
            };
            choice = next as usize;
        }
    }

    /// Each alternative ends with a jump, and so does each one that is nested in it.
    fn end_of_alternative(&self, choice: usize) -> usize {
        let mut depth = 0;
        let closes = |operation: &Operation| {
            depth +=
                i32::from(matches!(operation.op, Op::Choice { .. })) - i32::from(matches!(operation.op, Op::Jump(_)));
            depth == 0
        };
        choice + 1 + self.ops[choice..].iter().position(closes).expect("an alternative ends with a jump")
    }

    fn value(&self, clock: Slot) -> (Slot, i64) {
        self.values.iter().find(|(changed, _)| *changed == clock).map_or((clock, 0), |&(_, value)| value)
    }

    fn set(&mut self, clock: Slot, value: (Slot, i64)) {
        self.values.retain(|(changed, _)| *changed != clock);
        self.values.push((clock, value));
    }

    fn test(&self, atom: Atom) -> Precondition {
        let truth = |holds| if holds { Precondition::TRUE } else { Precondition::FALSE };
        // The prediction that a check makes for an event has no say in whether the event can happen.
        if self.system.is_future(atom.plus) || self.system.is_future(atom.minus) {
            return Precondition::TRUE;
        }
        if !atom.weight.is_finite() {
            return truth(atom.weight != Weight::MINUS_INFINITY);
        }
        let ((plus, added), (minus, subtracted)) = (self.value(atom.plus), self.value(atom.minus));
        let weight = atom.weight + Weight::at_most(subtracted - added);
        if plus == minus {
            return truth(weight >= Weight::ZERO);
        }
        let before = Precondition::Atom(Atom { plus, minus, weight });
        if self.known.contains(&before) { Precondition::TRUE } else { before }
    }
}
