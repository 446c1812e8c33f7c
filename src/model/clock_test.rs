//! Comparisons of clocks, kept as they were written.
//!
//! The extended arithmetic is no group (∞ − ∞ = +∞), so `x − y ≤ 1` and `x ≤ y + 1` differ where both
//! clocks are undefined. The two sides therefore stay apart until `guard.rs` derives atoms from them.

use std::cmp::Ordering;

use super::{ClockId, ClockKind, Comparison, Model, Operator, Place, Span, Term};

/// What is left of a value once finite numbers are not told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Magnitude {
    MinusInfinity,
    Finite,
    Infinity,
}

/// A value in the extended reals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Time {
    /// With the paper's sign: `until(a)` is the negation of a future clock.
    Clock(Place),
    Integer(Term),
    Infinity,
    Negate(Box<Time>),
    Add(Box<Time>, Box<Time>),
}

impl Time {
    pub fn clock(clock: ClockId) -> Time {
        Time::Clock(Place::fixed(clock))
    }

    pub fn constant(value: i64) -> Time {
        Time::Integer(Term::Constant(value))
    }

    pub fn negated(self) -> Time {
        match self {
            Time::Integer(term) => Time::Integer(term.negated()),
            Time::Negate(inner) => *inner,
            other => Time::Negate(Box::new(other)),
        }
    }

    pub fn plus(self, other: Time) -> Time {
        Time::Add(Box::new(self), Box::new(other))
    }

    pub fn minus(self, other: Time) -> Time {
        self.plus(other.negated())
    }

    /// Takes the right side of an assignment apart, if it is at most one clock plus an integer.
    pub fn into_source_and_offset(self, span: Span) -> Option<(Option<Place>, Term)> {
        match self {
            Time::Clock(place) => Some((Some(place), Term::Constant(0))),
            Time::Integer(term) => Some((None, term)),
            Time::Add(left, right) => {
                let (left_clock, left) = left.into_source_and_offset(span)?;
                let (right_clock, right) = right.into_source_and_offset(span)?;
                let offset = match (left, right) {
                    (Term::Constant(0), only) | (only, Term::Constant(0)) => only,
                    (left, right) => Term::binary(Operator::Add, left, right, span),
                };
                Some((Some(left_clock.xor(right_clock)?), offset))
            }
            Time::Infinity | Time::Negate(_) => None,
        }
    }

    /// `clocks` has the magnitude of a clock that counts positively, and of one that does not.
    fn magnitude(&self, positive: bool, clocks: [Magnitude; 2]) -> Magnitude {
        match self {
            Time::Clock(_) => clocks[usize::from(!positive)],
            Time::Integer(_) => Magnitude::Finite,
            Time::Infinity => Magnitude::Infinity,
            Time::Negate(inner) => match inner.magnitude(!positive, clocks) {
                Magnitude::MinusInfinity => Magnitude::Infinity,
                Magnitude::Finite => Magnitude::Finite,
                Magnitude::Infinity => Magnitude::MinusInfinity,
            },
            Time::Add(left, right) => {
                let [left, right] = [left, right].map(|side| side.magnitude(positive, clocks));
                if left.max(right) == Magnitude::Infinity { Magnitude::Infinity } else { left.min(right) }
            }
        }
    }

    /// Visits each clock, integer and infinity, saying whether it counts positively.
    fn for_each_summand<'a>(&'a self, positive: bool, visit: &mut impl FnMut(&'a Time, bool)) {
        match self {
            Time::Negate(inner) => inner.for_each_summand(!positive, visit),
            Time::Add(left, right) => {
                left.for_each_summand(positive, visit);
                right.for_each_summand(positive, visit);
            }
            summand => visit(summand, positive),
        }
    }
}

/// A comparison that comes down to at most one clock minus at most one other, against a bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ClockTest {
    pub left: Time,
    pub comparison: Comparison,
    pub right: Time,
    pub span: Span,
}

impl ClockTest {
    /// `None` if two clocks have one sign once both are on the left, as in `x + y < 3`.
    pub fn new(left: Time, comparison: Comparison, right: Time, span: Span) -> Option<Self> {
        let test = ClockTest { left, comparison, right, span };
        let mut clocks_by_sign = [0, 0];
        test.for_each_summand(&mut |summand, positive| {
            clocks_by_sign[usize::from(positive)] += usize::from(matches!(summand, Time::Clock(_)));
        });
        clocks_by_sign.iter().all(|&count| count <= 1).then_some(test)
    }

    /// `clock == value`, for a value that reads no clock.
    pub fn equals(clock: Place, value: Time, span: Span) -> Self {
        ClockTest { left: Time::Clock(clock), comparison: Comparison::Equal, right: value, span }
    }

    /// The future clock is −∞.
    pub fn stopped(clock: Place, span: Span) -> Self {
        ClockTest::equals(clock, Time::Infinity.negated(), span)
    }

    /// Visits the summands of `left − right`.
    pub fn for_each_summand<'a>(&'a self, visit: &mut impl FnMut(&'a Time, bool)) {
        self.left.for_each_summand(true, visit);
        self.right.for_each_summand(false, visit);
    }

    /// The clock that is added in `left − right`, and the one that is subtracted.
    pub fn clocks(&self) -> [Option<&Place>; 2] {
        let mut clocks = [None, None];
        self.for_each_summand(&mut |summand, positive| {
            if let Time::Clock(place) = summand {
                clocks[usize::from(!positive)] = Some(place);
            }
        });
        clocks
    }

    /// How the two sides compare where these of its [`clocks`](Self::clocks) are undefined, unless both are finite.
    pub fn infinite_ordering(&self, model: &Model, undefined: [bool; 2]) -> Option<Ordering> {
        let places = self.clocks();
        let clocks = [0, 1].map(|side| match places[side].filter(|_| undefined[side]) {
            Some(clock) if model.clocks[clock.first].kind == ClockKind::Future => Magnitude::MinusInfinity,
            Some(_) => Magnitude::Infinity,
            None => Magnitude::Finite,
        });
        let (left, right) = (self.left.magnitude(true, clocks), self.right.magnitude(false, clocks));
        (left != Magnitude::Finite || right != Magnitude::Finite).then(|| left.cmp(&right))
    }
}
