//! Comparisons of clocks, kept as they were written.
//!
//! The extended arithmetic is no group (∞ − ∞ = +∞), so `x − y ≤ 1` and `x ≤ y + 1` differ where both
//! clocks are undefined. The two sides therefore stay apart until `guard.rs` derives atoms from them.

use super::{ClockId, Comparison, Place, Span, Term};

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
}
