//! From the conditions and statements of a model to [`Code`].

use hashbrown::HashSet;

use super::code::{Code, EdgeCode, GuardMode, Interpreted, OnFault, ProcessCode, Requirement};
use super::layout::Layout;
use super::op::Op;
use crate::model::{
    Action, ClockKind, Comparison, Condition, Difference, Guard, Location, Lowering, Model, Place, Port, ProcessId,
    Span, Start, Statement, Term, Variable,
};
use crate::slices::Meter;
use crate::zone::{Atom, Slot, Weight, ZERO};

pub struct Compiler<'a> {
    pub model: &'a Model,
    pub lowering: Lowering<'a>,
    pub layout: &'a Layout,
    pub slots: &'a [Slot],
    /// The processes and ports that are a weak part of some synchronisation.
    pub weak: HashSet<(ProcessId, Port)>,
}

fn interpreted(code: Interpreted, span: Span) -> Code {
    Code::Interpreted(Box::new(code), span)
}

/// The work of compiling a piece of text, which after expansion may be far more than its length says.
fn work(code: &[Code], span: Span) -> u64 {
    200 * (1 + code.len()) as u64 + 10 * span.range().len().min(1_000) as u64
}

impl Compiler<'_> {
    pub async fn process(&self, id: ProcessId, meter: &mut Meter) -> ProcessCode {
        let (process, location) = (&self.model.processes[id], self.layout.locations[id]);
        let mut code = ProcessCode { edges: Vec::with_capacity(process.edges.len()), invariants: Vec::new() };
        for edge in &process.edges {
            let (mut guard, program) = (self.guard(&edge.guard, edge.span), self.program(&edge.program));
            meter.spend(work(&guard, edge.span) + work(&program, edge.span)).await;
            if process.watches.is_some() && edge.guard.may_fault(self.model) {
                guard = vec![interpreted(Interpreted::ObserverGuard(guard), edge.span)];
            }
            let refusal = match edge.port {
                Some(port) if self.weak.contains(&(id, port)) => self.guard(&edge.guard.clone().negated(), edge.span),
                _ => Vec::new(),
            };
            let (locals, target) = (edge.locals.clone(), edge.target as u64);
            code.edges.push(EdgeCode { guard, refusal, program, locals, location, target });
        }
        for location in &process.locations {
            let is_convex = process.watches.is_none() || self.model.is_convex(&location.invariant);
            let invariant = self.invariant(&location.invariant, is_convex, location.span);
            meter.spend(work(&invariant, location.span)).await;
            code.invariants.push(invariant);
        }
        code
    }

    /// Cuts the initial zones out of the universe.
    pub fn initially(&self) -> Vec<Code> {
        let (mut code, mut splits) = (Vec::new(), Vec::new());
        for (id, clock) in self.model.clocks.iter().enumerate() {
            let (slot, future) = (self.slots[id], clock.kind == ClockKind::Future);
            let op = match clock.start {
                Start::Zero if future => Op::Constrain(Atom::lower(slot, Weight::ZERO)),
                Start::Zero => Op::Reset(slot),
                Start::Undefined => Op::Constrain(Atom::undefined(slot, future)),
                Start::Anywhere if future => continue,
                // Signatures need each history clock to be defined in all of a zone or in none of it.
                Start::Anywhere => {
                    let cases = [false, true].map(|case| self.lowering.undefined(&Place::fixed(id), case, clock.span));
                    splits.push(interpreted(Interpreted::Guard(Guard::any(cases), GuardMode::default()), clock.span));
                    continue;
                }
            };
            code.push(Code::Emit(op.at(clock.span)));
        }
        code.extend(self.guard(&self.model.initially, Span::default()));
        code.extend(splits);
        code
    }

    pub fn finally(&self) -> Vec<Code> {
        let mut code = self.guard(&self.model.finally, Span::default());
        for clock in self.model.events.iter().filter_map(|event| event.prophecy) {
            let nothing_owed = Op::Constrain(Atom::undefined(self.slots[clock], true));
            code.push(Code::Emit(nothing_owed.at(self.model.clocks[clock].span)));
        }
        code
    }

    /// Where the order cannot matter, the requirements come first.
    pub fn guard(&self, condition: &Condition, span: Span) -> Vec<Code> {
        let mut code = Vec::new();
        self.conjuncts(self.lowering.guard(condition), GuardMode::default(), span, &mut code);
        if !condition.may_fault(self.model) {
            code.sort_by_key(|code| !matches!(code, Code::Require(_)));
        }
        code
    }

    /// An invariant that is not convex holds throughout a delay if it does at both ends, and the closure of one of
    /// its alternatives does in between. This is the test at the far end, which precedes every step.
    pub fn departure(&self, location: &Location) -> Vec<Code> {
        if self.model.is_convex(&location.invariant) {
            return Vec::new();
        }
        let mode = GuardMode { invariant: false, on_fault: OnFault::False };
        vec![interpreted(Interpreted::Guard(self.lowering.overlapping(&location.invariant), mode), location.span)]
    }

    fn invariant(&self, condition: &Condition, is_convex: bool, span: Span) -> Vec<Code> {
        let invariant =
            if is_convex { self.lowering.partition(condition) } else { self.lowering.overlapping(condition).closure() };
        let (mut code, mode) = (Vec::new(), GuardMode { invariant: true, on_fault: OnFault::Raise });
        if !is_convex || condition.may_fault(self.model) {
            // Faults count on arrival, in the order of the text. During the delay a test that faults is false.
            code = self.guard(condition, span);
            code.push(interpreted(Interpreted::Guard(invariant, GuardMode { on_fault: OnFault::False, ..mode }), span));
        } else {
            self.conjuncts(invariant, mode, span, &mut code);
        }
        code
    }

    fn program(&self, statements: &[Statement]) -> Vec<Code> {
        let mut code = Vec::new();
        for Statement { action, span } in statements {
            let slow = |code| interpreted(code, *span);
            match action {
                Action::Guard(condition) => code.extend(self.guard(condition, *span)),
                Action::Timer(timer, action) => code.extend(self.program(&action.program(timer, *span))),
                Action::Change(clock) => code.push(match clock.as_fixed() {
                    Some(clock) => Code::Emit(self.change(clock).at(*span)),
                    None => slow(Interpreted::Change(clock.clone())),
                }),
                Action::SetClock { clock, source, offset } => code.push(match (clock.as_fixed(), source, offset) {
                    (Some(clock), None, Term::Constant(0)) => Code::Emit(self.change(clock).at(*span)),
                    _ => slow(Interpreted::SetClock {
                        clock: clock.clone(),
                        source: source.clone(),
                        offset: offset.clone(),
                        may_be_undefined: source.as_ref().is_some_and(|source| self.lowering.may_be_undefined(source)),
                    }),
                }),
                Action::Assign(variable, value) => code.push(
                    self.store(variable, value)
                        .unwrap_or_else(|| slow(Interpreted::Assign(variable.clone(), value.clone()))),
                ),
                Action::Decide(bits) => {
                    let guards =
                        |holds: &Condition| [&holds.clone().negated(), holds].map(|side| self.lowering.partition(side));
                    code.push(slow(Interpreted::Decide(
                        bits.iter().map(|(int, holds)| (*int, guards(holds))).collect(),
                    )));
                }
                Action::Declare(cells) => code.push(slow(Interpreted::Declare(cells.clone()))),
                Action::If { condition, then, otherwise } => code.push(slow(Interpreted::If {
                    condition: condition.clone(),
                    then: self.program(then),
                    otherwise: self.program(otherwise),
                })),
                Action::While { condition, body } => {
                    code.push(slow(Interpreted::While { condition: condition.clone(), body: self.program(body) }));
                }
                Action::Call(call) => code.push(slow(Interpreted::Call(call.clone()))),
                Action::Return => unreachable!("only a function returns"),
            }
        }
        code
    }

    fn change(&self, clock: usize) -> Op {
        match self.model.clocks[clock].kind {
            ClockKind::History => Op::Reset(self.slots[clock]),
            ClockKind::Future => Op::Release(self.slots[clock]),
        }
    }

    fn conjuncts(&self, guard: Guard, mode: GuardMode, span: Span, code: &mut Vec<Code>) {
        let decided = match guard {
            Guard::Discrete(Condition::Constant(true)) => return,
            Guard::All(parts) => return parts.into_iter().for_each(|part| self.conjuncts(part, mode, span, code)),
            Guard::Any(mut alternatives) if alternatives.len() == 1 => {
                return self.conjuncts(alternatives.remove(0).guard, mode, span, code);
            }
            Guard::Atom(ref difference) => {
                self.constant_atom(difference).map(|atom| Code::Emit(mode.constraint(atom).at(difference.span)))
            }
            Guard::Discrete(ref condition) => self.requirement(condition, span).map(Code::Require),
            Guard::Any(_) | Guard::Evaluate(_) | Guard::Stuck(..) => None,
        };
        code.push(decided.unwrap_or_else(|| interpreted(Interpreted::Guard(guard, mode), span)));
    }

    /// The atom, if it has two different clocks and depends on no integer.
    fn constant_atom(&self, difference: &Difference) -> Option<Atom> {
        let slot =
            |place: &Option<Place>| place.as_ref().map_or(Some(ZERO), |place| Some(self.slots[place.as_fixed()?]));
        let (plus, minus) = (slot(&difference.plus)?, slot(&difference.minus)?);
        (plus != minus).then_some(Atom { plus, minus, weight: difference.limit.as_weight()? })
    }

    fn requirement(&self, condition: &Condition, span: Span) -> Option<Requirement> {
        if let Condition::Not(inner) = condition {
            return self.requirement(inner, span).map(|inner| Requirement { inside: !inner.inside, ..inner });
        }
        let Condition::Compare(comparison, left, right) = condition else { return None };
        let (comparison, place, value) = match (left, right) {
            (Term::Read(Variable::Global(place)), Term::Constant(value)) => (*comparison, place, *value),
            (Term::Constant(value), Term::Read(Variable::Global(place))) => (comparison.mirrored(), place, *value),
            _ => return None,
        };
        let int = place.as_fixed()?;
        let (field, least) = self.layout.ints[int];
        let offset = value - least;
        let (range, inside) = match comparison {
            Comparison::Equal | Comparison::Unequal => (offset..offset + 1, comparison == Comparison::Equal),
            Comparison::Less | Comparison::AtLeast => (0..offset, comparison == Comparison::Less),
            Comparison::AtMost | Comparison::Greater => (0..offset + 1, comparison == Comparison::AtMost),
        };
        let count = (range.end - range.start).max(0) as u64;
        Some(Requirement { int, field, first: range.start as u64, count, inside, span })
    }

    fn store(&self, variable: &Variable, value: &Term) -> Option<Code> {
        let Variable::Global(place) = variable else { return None };
        let (int, value) = (place.as_fixed()?, value.as_constant()?);
        let declared = &self.model.ints[int];
        let store = Code::Store { int, field: self.layout.ints[int].0, offset: value.abs_diff(declared.min) };
        (declared.min..=declared.max).contains(&value).then_some(store)
    }
}
