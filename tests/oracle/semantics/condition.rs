//! The truth of conditions, in the paper's extended arithmetic.

use super::machine::{Machine, position};
use super::{Cases, Fault, Instant, Move, Promise, Semantics, State, then};
use crate::model::{Clock, Comparison, Condition, Operand, Summand, Term};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Magnitude {
    MinusInfinity,
    Finite,
    PlusInfinity,
}

impl Magnitude {
    fn infinite(negative: bool) -> Magnitude {
        if negative { Magnitude::MinusInfinity } else { Magnitude::PlusInfinity }
    }

    /// ∞ − ∞ = +∞.
    fn plus(self, other: Magnitude) -> Magnitude {
        if self.max(other) == Magnitude::PlusInfinity { Magnitude::PlusInfinity } else { self.min(other) }
    }
}

/// The finite part of `left − right`: `(now − added) − (now − subtracted) + ticks`, where `now` stands in for a
/// clock that is absent.
struct Difference {
    added: Instant,
    subtracted: Instant,
    ticks: i128,
    /// The future clocks among them: the subtracted one, and the added one.
    futures: [Option<usize>; 2],
}

impl Semantics<'_> {
    pub fn value(&self, term: &Term, integers: &[i64]) -> Result<i64, Fault> {
        Machine::new(self.model, integers).value(term)
    }

    /// The part of a state in which the condition has this truth value. Connectives stop early.
    pub fn assume(&self, state: State, condition: &Condition, truth: bool) -> Cases {
        let keep_if = |state, holds: bool| Ok(if holds == truth { vec![state] } else { Vec::new() });
        match condition {
            Condition::Integers(left, comparison, right) => {
                let ordering = self.value(left, &state.integers)?.cmp(&self.value(right, &state.integers)?);
                keep_if(state, comparison.accepts(ordering))
            }
            Condition::At { process, location } => {
                let there = state.locations[*process] == *location;
                keep_if(state, there)
            }
            Condition::Clocks(left, comparison, right) => self.compare(state, left, comparison.being(truth), right),
            Condition::Not(inner) => self.assume(state, inner, !truth),
            Condition::All(parts) => self.each_is(state, parts.iter().map(|part| (part, true)), truth),
            Condition::Any(parts) => self.each_is(state, parts.iter().map(|part| (part, false)), !truth),
            Condition::Implies(premise, conclusion) => {
                self.each_is(state, [(&**premise, true), (&**conclusion, false)].into_iter(), !truth)
            }
            Condition::Quantified { meaning, .. } | Condition::Defined { meaning, .. } => {
                self.assume(state, meaning, truth)
            }
            Condition::Deadlock => self.assume_deadlock(state, truth),
            Condition::Timelock => self.assume_timelock(state, truth),
        }
    }

    /// The part of a state in which the leading guard of an edge has this truth value.
    pub(super) fn assume_guard(&self, state: State, taken: Move, truth: bool) -> Cases {
        self.each_is(state, self.edge(taken).leading_tests().map(|test| (test, true)), truth)
    }

    /// Where every part has the value given with it or, unless `all`, where some part has not.
    fn each_is<'c>(&self, state: State, parts: impl Iterator<Item = (&'c Condition, bool)>, all: bool) -> Cases {
        let (mut so_far, mut failed) = (vec![state], Vec::new());
        for (part, truth) in parts {
            if !all {
                failed.extend(then(so_far.clone(), |state| self.assume(state, part, !truth))?);
            }
            so_far = then(so_far, |state| self.assume(state, part, truth))?;
        }
        Ok(if all { so_far } else { failed })
    }

    fn compare(&self, state: State, left: &[Summand], comparison: Comparison, right: &[Summand]) -> Cases {
        let mut difference = Difference { added: state.now, subtracted: state.now, ticks: 0, futures: [None; 2] };
        let left = self.sum(&state, left, false, &mut difference)?;
        let right = self.sum(&state, right, true, &mut difference)?;
        if (left, right) != (Magnitude::Finite, Magnitude::Finite) {
            return Ok(if comparison.accepts(left.cmp(&right)) { vec![state] } else { Vec::new() });
        }
        let restrict = |mut state: State, comparison| {
            let Difference { added, subtracted, ticks, futures } = difference;
            if let (Some(horizon), [Some(left), Some(right)]) = (&self.horizon, futures) {
                return horizon.promise(state, Promise { left, ticks, comparison, right });
            }
            state.timeline.require(subtracted.plus(ticks), comparison, added).then_some(state)
        };
        let below = (comparison == Comparison::Unequal).then(|| restrict(state.clone(), Comparison::Less)).flatten();
        let rest = if comparison == Comparison::Unequal { Comparison::Greater } else { comparison };
        Ok(below.into_iter().chain(restrict(state, rest)).collect())
    }

    fn sum(&self, state: &State, side: &[Summand], is_right: bool, total: &mut Difference) -> Result<Magnitude, Fault> {
        let mut magnitude = Magnitude::Finite;
        for Summand { negated, operand } in side {
            let subtracts = *negated != is_right;
            let (stamp, is_future) = match operand {
                Operand::Term(term) => {
                    total.ticks += self.ticks(term, state)? * if subtracts { -1 } else { 1 };
                    continue;
                }
                Operand::Infinity => (None, false),
                Operand::RunEnd => (state.end, true),
                Operand::Clock(clock) => {
                    let clock = self.resolve(clock, state)?;
                    let is_future = self.model.clocks[clock].is_future();
                    total.futures[usize::from(!subtracts)] = is_future.then_some(clock);
                    (state.stamps[clock], is_future)
                }
            };
            match stamp {
                None => magnitude = magnitude.plus(Magnitude::infinite(is_future != *negated)),
                Some(stamp) if subtracts => total.subtracted = stamp,
                Some(stamp) => total.added = stamp,
            }
        }
        Ok(magnitude)
    }

    pub(super) fn ticks(&self, term: &Term, state: &State) -> Result<i128, Fault> {
        Ok(i128::from(self.value(term, &state.integers)?) * self.unit)
    }

    pub(super) fn resolve(&self, clock: &Clock, state: &State) -> Result<usize, Fault> {
        let Some(index) = &clock.index else { return Ok(clock.first) };
        position(self.value(index, &state.integers)?, self.model.array)
    }
}
