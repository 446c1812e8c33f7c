//! Random terms, clock tests and guards.

use super::Builder;
use super::Feature::*;
use crate::model::Comparison::{self, *};
use crate::model::{Clock, Condition, Dialect, Kind, Operand, Summand, Term};

impl Builder<'_> {
    pub fn constant(&mut self) -> i64 {
        let nudge = if self.scale > 1 && self.chance(15) { 1 } else { 0 };
        self.rng.i64(0..=self.largest) * self.scale + nudge
    }

    pub fn variable(&mut self) -> usize {
        if self.has(PrivateIntegers) { self.process } else { self.rng.usize(..self.free_integers) }
    }

    /// A value from 0 to 3 that is no literal.
    pub fn operand(&mut self) -> Term {
        if self.uses(Functions, 55) || self.uses(Operators, 55) {
            let depth = self.pick(&[1, 1, 1, 2]);
            return self.expression(depth);
        }
        match self.counter(60) {
            Some(counter) => counter,
            None if self.uses(IntegerArray, 50) => Term::Cell(Box::new(self.cell_index())),
            None => Term::Variable(self.variable()),
        }
    }

    pub fn counter(&mut self, percent: u8) -> Option<Term> {
        let count = self.counters.len();
        (count > 0 && self.chance(percent)).then(|| self.counters[self.rng.usize(..count)].clone())
    }

    pub fn cell_index(&mut self) -> Term {
        let index = self.counter(60).unwrap_or_else(|| Term::Variable(self.variable()));
        self.within(index, self.model.cells)
    }

    /// Makes a value an index into an array of this length.
    fn within(&mut self, value: Term, len: usize) -> Term {
        // A template names what its process owns without an index.
        if self.in_template && self.chance(40) {
            return self.counters[0].clone();
        }
        value.with("+", self.rng.i64(0..=1)).with("%", len as i64)
    }

    /// A length of time.
    pub fn length(&mut self) -> Term {
        if !self.uses(VariableBounds, 45) {
            return Term::Constant(self.constant());
        }
        let variable = self.operand();
        let term = match self.rng.u8(..10) {
            0 => variable.with("+", 1),
            1 => variable.with("*", 2),
            2 => Term::Binary(Box::new(Term::Constant(3)), "-", Box::new(variable)),
            3 => variable.with("+", 2).with("%", 3),
            4 => Term::Binary(Box::new(Term::Constant(4)), "/", Box::new(variable.with("+", 1))),
            5 => Term::Binary(Box::new(variable), "*", Box::new(Term::Variable(self.variable()))),
            6 | 7 => Term::IfZero(Box::new(variable), self.rng.i64(0..=4), self.rng.i64(0..=4)),
            _ => variable,
        };
        if self.scale > 1 { term.with("*", self.scale) } else { term }
    }

    /// The clocks that the process being built may use.
    pub fn own_clocks(&self) -> Vec<usize> {
        let count = self.model.clocks.len();
        let owners = if self.has(PrivateClocks) { self.process_count.min(count) } else { 1 };
        (0..count).filter(|clock| clock % owners == self.process % owners).collect()
    }

    pub fn any_clock(&mut self) -> usize {
        self.pick(&self.own_clocks())
    }

    /// Names a clock; a cell of the array may turn into any cell.
    pub fn place(&mut self, clock: usize) -> Clock {
        if clock >= self.model.array || self.chance(50) {
            return clock.into();
        }
        let value = self.operand();
        Clock { first: 0, index: Some(self.within(value, self.model.array)) }
    }

    fn comparison(&mut self) -> Comparison {
        if self.uses(Boolean, 10) { Unequal } else { self.pick(&[Less, AtMost, Equal, AtLeast, Greater]) }
    }

    pub fn clock_test(&mut self) -> Condition {
        let (clock, other) = (self.any_clock(), self.any_clock());
        let other = (other != clock && self.uses(Diagonals, 75)).then_some(other);
        self.test_of(clock, other)
    }

    /// Compares `clock`, or `clock − other`, with a bound of a sign that it can have.
    pub fn test_of(&mut self, clock: usize, other: Option<usize>) -> Condition {
        let is_future = self.model.clocks[clock].is_future();
        let either_sign = other.is_some_and(|other| self.model.clocks[other].is_future() == is_future);
        let negative = if either_sign { self.rng.bool() } else { is_future };
        let may_be_undefined = [Some(clock), other].iter().flatten().any(|&it| self.model.clocks[it] != Kind::Plain);
        let infinite = self.uses(Infinities, if may_be_undefined { 30 } else { 3 });
        let bound = if infinite { Summand::infinity() } else { Summand::term(self.length()) };
        let mut right = vec![if negative { bound.negate() } else { bound }];
        let mut left = vec![Summand::clock(self.place(clock))];
        let mut comparison = self.comparison();
        if infinite && self.chance(80) {
            comparison = self.pick(&[Equal, if negative { Greater } else { Less }]);
        }
        match other.map(|other| Summand::clock(self.place(other))) {
            Some(other) if self.uses(Boolean, 30) => right.insert(0, other),
            Some(other) => left.push(other.negate()),
            None => {}
        }
        if self.model.dialect == Dialect::Zl && is_future && self.chance(70) {
            // As people write it: in terms of `until`.
            [left, right] = [left, right].map(|side| side.into_iter().map(Summand::negate).collect());
            comparison = comparison.mirrored();
        }
        if self.uses(Boolean, 15) {
            return Condition::Clocks(right, comparison.mirrored(), left);
        }
        Condition::Clocks(left, comparison, right)
    }

    pub fn integer_test(&mut self) -> Condition {
        let variable = self.variable();
        let value = self.rng.i64(0..=self.model.integers[variable].max);
        let is_varied =
            [IntegerArray, Functions, Operators, Selections, Blocks, Definitions].iter().any(|&it| self.has(it));
        let read = if is_varied { self.operand() } else { Term::Variable(variable) };
        Condition::Integers(read, self.pick(&[Equal, Equal, Unequal, AtMost, AtLeast]), Term::Constant(value))
    }

    fn test(&mut self) -> Condition {
        let percent = if self.has(Functions) || self.has(Operators) { 50 } else { 25 };
        if self.free_integers > 0 && self.chance(percent) { self.integer_test() } else { self.clock_test() }
    }

    pub fn guard(&mut self) -> Condition {
        if self.counters.is_empty() && self.uses(Definitions, 40) {
            return self.defined_test();
        }
        if self.uses(Quantifiers, 50) {
            let (last, depth) = (self.rng.i64(1..=2), self.rng.u8(..2));
            let (written, instances) = self.with_counter('k', last, |it| it.formula(depth, &mut Self::test));
            let meaning = if self.rng.bool() { Condition::All(instances) } else { Condition::Any(instances) };
            let quantified = Condition::Quantified { last, written: Box::new(written), meaning: Box::new(meaning) };
            return if self.chance(25) { quantified.negate() } else { quantified };
        }
        if self.has(Boolean) && self.uses(Faults, 25) {
            return self.shielded_test();
        }
        if self.uses(Boolean, 50) {
            return self.formula(2, &mut Self::test);
        }
        let count = self.pick(&[1, 1, 1, 2, 2]);
        Condition::All((0..count).map(|_| self.test()).collect())
    }

    fn defined_test(&mut self) -> Condition {
        let (argument, depth) = (self.operand(), self.rng.u8(..2));
        let (written, meaning) = self.with_values('p', vec![argument.clone()], |it| it.formula(depth, &mut Self::test));
        self.model.definitions.push(written);
        let definition = self.model.definitions.len() - 1;
        let defined = Condition::Defined { definition, argument, meaning: Box::new(Condition::All(meaning)) };
        if self.chance(25) { defined.negate() } else { defined }
    }

    /// A division that is never by zero, because `or` stops early.
    fn shielded_test(&mut self) -> Condition {
        let divisor = self.variable();
        let quotient = Term::Binary(Box::new(Term::Constant(2)), "/", Box::new(Term::Variable(divisor)));
        let mut parts = vec![self.test(), Condition::integer(divisor, Equal, 0)];
        self.rng.shuffle(&mut parts);
        parts.push(Condition::Integers(quotient, Equal, Term::Constant(1)));
        Condition::Any(parts)
    }

    pub fn formula(&mut self, depth: u8, leaf: &mut impl FnMut(&mut Self) -> Condition) -> Condition {
        if depth == 0 {
            return leaf(self);
        }
        let connective = self.rng.u8(..7);
        let mut part = || {
            let depth = if self.chance(25) { depth - 1 } else { 0 };
            self.formula(depth, leaf)
        };
        match connective {
            0 | 1 => Condition::Any(vec![part(), part()]),
            2 | 3 => Condition::All(vec![part(), part()]),
            4 => Condition::Implies(Box::new(part()), Box::new(part())),
            5 => Condition::All(vec![part(), part()]).negate(),
            _ => part().negate(),
        }
    }

    pub fn invariant(&mut self) -> Condition {
        let convex = self.convex_test();
        if !self.uses(Alternatives, 80) {
            return convex;
        }
        if self.free_integers > 0 && self.chance(25) {
            let mode = self.variable();
            let cases = (0..).zip([convex, self.convex_test()]);
            return Condition::Any(cases.map(|(value, it)| Condition::integer(mode, Equal, value).and(it)).collect());
        }
        let mut parts: Vec<_> = (0..self.rng.u8(1..=2)).map(|_| self.time_independent_test()).collect();
        parts.insert(self.rng.usize(..=parts.len()), convex);
        Condition::Any(parts)
    }

    fn time_independent_test(&mut self) -> Condition {
        if self.free_integers > 0 && self.chance(40) {
            return self.integer_test();
        }
        let clocks = self.own_clocks();
        let first = self.rng.usize(..clocks.len());
        self.test_of(clocks[first], Some(clocks[(first + 1) % clocks.len()]))
    }

    /// Mostly an upper bound, sometimes a lower bound or a diagonal.
    fn convex_test(&mut self) -> Condition {
        if self.free_integers > 0 && self.chance(10) {
            return self.integer_test();
        }
        loop {
            let test = self.clock_test();
            let Condition::Clocks(left, comparison, right) = &test else { continue };
            let is_clock = |summand: &&Summand| matches!(summand.operand, Operand::Clock(_));
            let is_diagonal = left.iter().chain(right).filter(is_clock).count() == 2;
            let is_plain_diagonal = left.len() == 2 && right.len() == 1 && left.iter().all(|it| is_clock(&it));
            let convex = match comparison {
                Less | AtMost => !is_diagonal || is_plain_diagonal,
                Unequal => false,
                _ => !is_diagonal && self.chance(25),
            };
            if convex {
                return test;
            }
        }
    }
}
