//! Solves difference constraints in which an unknown period stands.
//!
//! A period is guessed. If the constraints then have a negative cycle, that cycle bounds the period from one side,
//! and the next guess is the simplest number within the bounds so far.

use std::ops::Add;

use super::constraints::{self, Constraint, Length, Schedule};
use super::value::Rational;
use crate::slices::Meter;

/// Each guess rules out a cycle of the constraints, and a few are the rule.
const MAX_GUESSES: usize = 200;

/// Whether the laps of a lasso take time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    Positive,
    Zero,
}

/// `constant + periods × T`, less a little if it is strict. It is ordered by its value at the guess.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Linear {
    value: i128,
    /// Minus the number of strict bounds.
    slack: i32,
    constant: i128,
    periods: i128,
}

impl Add for Linear {
    type Output = Linear;

    fn add(self, other: Linear) -> Linear {
        Linear {
            value: self.value + other.value,
            slack: self.slack + other.slack,
            constant: self.constant + other.constant,
            periods: self.periods + other.periods,
        }
    }
}

impl Length for Linear {
    fn is_negative(self) -> bool {
        (self.value, self.slack) < (0, 0)
    }
}

/// One end of the interval in which the period lies.
#[derive(Clone, Copy)]
struct End {
    value: Rational,
    is_open: bool,
}

/// A value for each point, under some period.
pub async fn solve(
    points: usize,
    constraints: &[Constraint],
    period: Period,
    meter: &mut Meter,
) -> Option<Vec<Rational>> {
    let schedule = Schedule::new(points, constraints, meter).await;
    let mut low = End { value: Rational::ZERO, is_open: period == Period::Positive };
    let mut high = (period == Period::Zero).then_some(low);
    for _ in 0..MAX_GUESSES {
        let (numerator, denominator) = simplest(low, high)?.into_raw();
        let length = move |constraint: &Constraint| Linear {
            value: constraint.bound * denominator + i128::from(constraint.periods) * numerator,
            slack: -i32::from(constraint.strict),
            constant: constraint.bound,
            periods: constraint.periods.into(),
        };
        let Err(Linear { slack, constant, periods, .. }) = schedule.eliminate(constraints, length, meter).await else {
            let scaled = constraints.iter().map(|it| Constraint { bound: length(it).value, periods: 0, ..*it });
            return constraints::solve_scaled(points, scaled.collect(), denominator, meter).await;
        };
        let end = (periods != 0).then(|| End { value: Rational::new(-constant, periods), is_open: slack < 0 })?;
        if periods > 0 { low = end } else { high = Some(end) }
    }
    None
}

/// The least number with the smallest denominator in the interval. Their mediant lies between any two fractions.
fn simplest(low: End, high: Option<End>) -> Option<Rational> {
    let first_above = |denominator: i128| {
        let scaled = low.value * denominator;
        Rational::new(if low.is_open { scaled.floor() + 1 } else { scaled.ceil() }.to_integer(), denominator)
    };
    let is_below =
        |value: &Rational| high.is_none_or(|high| *value < high.value || (*value == high.value && !high.is_open));
    (1..=low.value.denom() + high.map_or(0, |high| *high.value.denom())).map(first_above).find(is_below)
}
