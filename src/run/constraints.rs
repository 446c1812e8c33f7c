//! Solves difference constraints over points in time, with the smallest common denominator.
//!
//! Points are eliminated once no later constraint mentions them, and get their values in the reverse
//! order. Along a run only about one point for each clock is in play at a time, so the work grows
//! with the length of the run and not with its square.

use std::ops::Add;

use super::value::Rational;
use crate::slices::Meter;

pub type Point = usize;

/// Its value is 0.
pub const ORIGIN: Point = 0;

/// `plus − minus ≤ bound + periods × T`, or `<` if strict. Only `period.rs` solves for a period `T`.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub plus: Point,
    pub minus: Point,
    pub bound: i128,
    pub periods: i8,
    pub strict: bool,
}

impl Constraint {
    /// Its one or two points.
    fn points(&self) -> impl Iterator<Item = Point> {
        [self.plus].into_iter().chain((self.minus != self.plus).then_some(self.minus))
    }
}

/// What a chain of constraints adds up to.
pub trait Length: Copy + Ord + Add<Output = Self> {
    fn is_negative(self) -> bool;
}

impl Length for i128 {
    fn is_negative(self) -> bool {
        self < 0
    }
}

/// A value for each point: whole if possible, else with a small denominator, and as near to 0 as that allows.
pub async fn solve(points: usize, constraints: &[Constraint], meter: &mut Meter) -> Option<Vec<Rational>> {
    let schedule = Schedule::new(points, constraints, meter).await;
    // In units of 1/n a strict bound loses one unit, so a cycle holds once n reaches its number of strict
    // bounds. More units never hurt, and no simple cycle is longer than the number of points.
    let in_units =
        |units: i128| move |constraint: &Constraint| constraint.bound * units - i128::from(constraint.strict);
    let (mut too_few, mut enough) = (0, 1);
    let mut eliminated = loop {
        match schedule.eliminate(constraints, in_units(enough), meter).await {
            Ok(eliminated) => break eliminated,
            Err(_) if enough > points as i128 => return None,
            Err(_) => (too_few, enough) = (enough, 2 * enough),
        }
    };
    while enough - too_few > 1 {
        let units = (too_few + enough) / 2;
        match schedule.eliminate(constraints, in_units(units), meter).await {
            Ok(better) => (enough, eliminated) = (units, better),
            Err(_) => too_few = units,
        }
    }
    Some(assign(points, eliminated, enough, meter).await)
}

/// Gives a point its least value, unless a strict bound leaves it none. The points that must not lie after it go
/// along, other than the fixed ones.
pub async fn hasten(
    point: Point,
    is_fixed: &[bool],
    constraints: &[Constraint],
    values: &mut [Rational],
    meter: &mut Meter,
) {
    let mut moved = vec![point];
    loop {
        let holding_back = constraints.iter().filter(|it| moved.contains(&it.minus) && !moved.contains(&it.plus));
        let slacks = holding_back.map(|it| (values[it.minus] - values[it.plus] + it.bound, !it.strict, it.plus));
        let tightest = slacks.min();
        meter.spend((constraints.len() * moved.len()) as u64).await;
        match tightest {
            Some((slack, true, other)) if slack == Rational::ZERO && !is_fixed[other] => moved.push(other),
            Some((slack, true, _)) => return moved.into_iter().for_each(|point| values[point] -= slack),
            _ => return,
        }
    }
}

/// Like [`solve`], for bounds that count in units of which there are `units` to 1.
pub async fn solve_scaled(
    points: usize,
    constraints: Vec<Constraint>,
    units: i128,
    meter: &mut Meter,
) -> Option<Vec<Rational>> {
    Some(solve(points, &constraints, meter).await?.into_iter().map(|value| value / units).collect())
}

/// A point, and its bounds in terms of the points that were eliminated after it.
pub struct Eliminated<L> {
    point: Point,
    /// `point ≤ other + bound`
    upper: Vec<(Point, L)>,
    /// `other − bound ≤ point`
    lower: Vec<(Point, L)>,
}

/// When each point is last mentioned, and a row of a small matrix that is its own until then.
pub struct Schedule {
    last_use: Vec<usize>,
    rows: Vec<usize>,
    size: usize,
}

const UNBOUNDED: i128 = i128::MAX;

impl Schedule {
    pub async fn new(points: usize, constraints: &[Constraint], meter: &mut Meter) -> Schedule {
        let mut last_use = vec![0; points];
        for (index, constraint) in constraints.iter().enumerate() {
            (last_use[constraint.plus], last_use[constraint.minus]) = (index, index);
            meter.spend(4).await;
        }
        last_use[ORIGIN] = usize::MAX;
        let (mut rows, mut free, mut size) = (vec![usize::MAX; points], Vec::new(), 1);
        rows[ORIGIN] = 0;
        for (index, constraint) in constraints.iter().enumerate() {
            for point in constraint.points() {
                if rows[point] == usize::MAX {
                    rows[point] = free.pop().unwrap_or(size);
                    size = size.max(rows[point] + 1);
                }
            }
            free.extend(constraint.points().filter(|&point| last_use[point] == index).map(|point| rows[point]));
            meter.spend(16).await;
        }
        Schedule { last_use, rows, size }
    }

    /// With these lengths of the constraints. The error is the length of a cycle of them that cannot hold.
    pub async fn eliminate<L: Length>(
        &self,
        constraints: &[Constraint],
        length: impl Fn(&Constraint) -> L,
        meter: &mut Meter,
    ) -> Result<Vec<Eliminated<L>>, L> {
        // `bounds[a][b]` bounds the point in row `a` minus the point in row `b`.
        let mut bounds = vec![vec![None; self.size]; self.size];
        let tighten = |bound: &mut Option<L>, length: L| *bound = Some(bound.map_or(length, |old| old.min(length)));
        let (mut owners, mut eliminated) = (vec![ORIGIN; self.size], Vec::new());
        for (index, constraint) in constraints.iter().enumerate() {
            let (plus, minus) = (self.rows[constraint.plus], self.rows[constraint.minus]);
            (owners[plus], owners[minus]) = (constraint.plus, constraint.minus);
            if plus != minus {
                tighten(&mut bounds[plus][minus], length(constraint));
            } else if length(constraint).is_negative() {
                return Err(length(constraint));
            }
            meter.spend(16).await;
            for point in constraint.points() {
                if self.last_use[point] != index {
                    continue;
                }
                let row = self.rows[point];
                let (mut upper, mut lower) = (Vec::new(), Vec::new());
                for other in (0..self.size).filter(|&other| other != row) {
                    let take = |bound: &mut Option<L>| Some((other, bound.take()?));
                    upper.extend(take(&mut bounds[row][other]));
                    lower.extend(take(&mut bounds[other][row]));
                }
                for &(below, first) in &lower {
                    for &(above, second) in &upper {
                        if below != above {
                            tighten(&mut bounds[below][above], first + second);
                        } else if (first + second).is_negative() {
                            return Err(first + second);
                        }
                    }
                }
                upper.iter_mut().chain(&mut lower).for_each(|(other, _)| *other = owners[*other]);
                meter.spend((100 + 10 * self.size + 3 * upper.len() * lower.len()) as u64).await;
                eliminated.push(Eliminated { point, upper, lower });
            }
        }
        Ok(eliminated)
    }
}

async fn assign(points: usize, eliminated: Vec<Eliminated<i128>>, units: i128, meter: &mut Meter) -> Vec<Rational> {
    // The steps of whole numbers, halves, thirds and so on, as far as units can express them.
    let steps: Vec<_> =
        (1..=units).filter(|denominator| units % denominator == 0).map(|denominator| units / denominator).collect();
    let mut values = vec![0; points];
    for Eliminated { point, upper, lower } in eliminated.into_iter().rev() {
        let high = upper.iter().map(|&(other, bound)| values[other] + bound).min().unwrap_or(UNBOUNDED);
        let low = lower.iter().map(|&(other, bound)| values[other] - bound).max().unwrap_or(-UNBOUNDED);
        let nearest_to_zero = |&step: &i128| match (low, high) {
            (1.., _) => (low + step - 1) / step * step,
            (_, ..0) => (high - step + 1) / step * step,
            _ => 0,
        };
        values[point] = steps.iter().map(nearest_to_zero).find(|value| (low..=high).contains(value)).unwrap_or(low);
        meter.spend((100 + 4 * (upper.len() + lower.len()) + 20 * steps.len()) as u64).await;
    }
    let mut times = Vec::with_capacity(points);
    for value in values {
        times.push(Rational::new(value, units));
        meter.spend(100).await;
    }
    times
}
