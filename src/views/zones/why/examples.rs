//! The points that show why one zone covers another, or why it does not.

use super::points::{Demand, Grid, Point, SCALES, within};
use crate::graph::System;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

/// The sets of diagonals under which a point with no stand-in is looked for, and the points tried in all.
const MAX_CASES: usize = 200;
const MAX_TRIES: usize = 20;

pub struct Example<'a> {
    pub grid: Grid<'a>,
    /// It lies in the first zone, and outside the second.
    pub point: Point,
    /// It lies in the second zone, and simulates the point.
    pub stand_in: Option<Point>,
}

/// Tries ever finer grids.
fn on_some_grid<'a, T>(
    system: &'a System,
    zones: [&Dbm<i64>; 2],
    attempt: &dyn Fn(Grid<'a>, &Dbm<i64>, &Dbm<i64>) -> Option<T>,
) -> Option<T> {
    let at = |scale| attempt(Grid { system, scale }, &zones[0].scaled(scale)?, &zones[1].scaled(scale)?);
    SCALES.into_iter().find_map(at)
}

/// A point of the first zone that breaks as many as it can of these bounds of the second. With G, it has a stand-in.
pub fn outside<'a>(
    system: &'a System,
    zones: [&Dbm<i64>; 2],
    bounds: &[Atom],
    tests: Option<&[Atom]>,
) -> Option<Example<'a>> {
    on_some_grid(system, zones, &|grid, own, other| {
        let mut part = None;
        for &bound in bounds {
            part = grid.violating(part.as_ref().unwrap_or(own), grid.scaled(bound)).or(part);
        }
        let point = grid.pick(&part?)?;
        let stand_in = match tests {
            Some(tests) => Some(grid.stand_in(&point, other, tests)?),
            None => None,
        };
        Some(Example { grid, point, stand_in })
    })
}

/// A point of the first zone that no point of the second simulates, and demands that the second cannot meet together.
/// None of those is spare.
pub fn unmatched<'a>(system: &'a System, zones: [&Dbm<i64>; 2], tests: &[Atom]) -> Option<(Example<'a>, Vec<Demand>)> {
    on_some_grid(system, zones, &|grid, own, other| {
        let can_meet = |demands: &[Demand]| within(other, demands.iter().map(|demand| demand.atom)).is_some();
        let mut points = suspects(grid, own, other, tests).into_iter().filter_map(|part| grid.pick(&part));
        let point = points.find(|point| !can_meet(&grid.demands(point, tests)))?;
        let mut demands = grid.demands(&point, tests);
        for index in (0..demands.len()).rev() {
            let spare = demands.remove(index);
            if can_meet(&demands) {
                demands.insert(index, spare);
            }
        }
        Some((Example { grid, point, stand_in: None }, demands))
    })
}

/// Parts of `own` without stand-ins. This follows [`crate::zone::DiagonalTest`], which only says whether there are any.
fn suspects(grid: Grid, own: &Dbm<i64>, other: &Dbm<i64>, tests: &[Atom]) -> Vec<Dbm<i64>> {
    let fixed: Vec<_> = tests.iter().filter(|test| test.is_time_independent()).map(|&it| grid.scaled(it)).collect();
    let (mut cases, mut found) = (vec![Vec::<usize>::new()], Vec::new());
    for next in 0..MAX_CASES {
        let Some(case) = cases.get(next).filter(|_| found.is_empty()).cloned() else { break };
        let [own, other] = [own, other].map(|zone| within(zone, case.iter().map(|&index| fixed[index])));
        let Some(own) = own else { continue };
        let Some(other) = other else { return vec![own] };
        found.extend(conflicts(grid, &own, &other, tests).take(MAX_TRIES));
        let splits = |&index: &usize| own.admits(fixed[index]) && !other.implies(fixed[index]);
        let later = case.last().map_or(0, |last| last + 1)..fixed.len();
        cases.extend(later.filter(splits).map(|index| [&case[..], &[index]].concat()));
    }
    found
}

/// A stand-in must keep some `x` small and some `y` large, and `other` bounds `y − x`. Either may be the constant.
fn conflicts(grid: Grid, own: &Dbm<i64>, other: &Dbm<i64>, tests: &[Atom]) -> impl Iterator<Item = Dbm<i64>> {
    let side = move |pick: fn(&Atom) -> Slot| {
        let bounds = tests.iter().filter(move |test| !test.is_time_independent() && pick(test) != ZERO);
        [Atom::upper(ZERO, Weight::ZERO)].into_iter().chain(bounds.map(move |&test| grid.scaled(test)))
    };
    let pairs = side(|test| test.plus).flat_map(move |upper| side(|test| test.minus).map(move |lower| (upper, lower)));
    pairs.filter_map(move |(upper, lower)| {
        let (x, y) = (upper.plus, lower.minus);
        let bound = Atom { plus: y, minus: x, weight: other.bound(y, x) };
        if x == y || own.implies(bound) {
            return None;
        }
        // With `x` no larger, the `y` of a stand-in must be too small for `lower`.
        let reach = bound.weight.constant().zip(lower.weight.constant()).map(|(gap, least)| {
            Atom::upper(x, Weight::finite(-least - gap, !bound.weight.is_strict() && !lower.weight.is_strict()))
        });
        if x == ZERO && reach.is_some_and(|reach| reach.weight < Weight::ZERO) {
            return None;
        }
        grid.violating(&within(own, [upper].into_iter().chain(reach).filter(|_| x != ZERO))?, bound)
    })
}
