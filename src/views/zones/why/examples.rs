//! The points that show why one zone covers another, or why it does not.

use super::points::{Demand, Grid, Point, SCALES, within};
use crate::graph::System;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

/// The sets of diagonals under which a point with no stand-in is looked for, and the cells of all matrices on the way.
const MAX_CASES: usize = 200;
const MAX_CELLS: usize = 30_000_000;
/// The bounds that one example tries to break.
const MAX_BROKEN: usize = 8;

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
    attempt: impl Fn(Grid<'a>, &Dbm<i64>, &Dbm<i64>) -> Option<T>,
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
    on_some_grid(system, zones, |grid, own, other| {
        let mut part = None;
        for &bound in bounds.iter().take(MAX_BROKEN) {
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
    on_some_grid(system, zones, |grid, own, other| {
        let point = suspect(grid, own, other, tests)?;
        let (demands, mut needed) = (grid.demands(&point, tests), Vec::<Demand>::new());
        // The demand that empties the zone is needed, and those after it are not.
        let mut end = demands.len();
        while let Some(mut rest) = within(other, needed.iter().map(|demand| demand.atom)) {
            end = demands[..end].iter().position(|demand| rest.constrain(demand.atom).is_err())?;
            needed.insert(0, demands[end]);
        }
        Some((Example { grid, point, stand_in: None }, needed))
    })
}

/// A point of `own` that should have no stand-in. This follows [`crate::zone::DiagonalTest`], which only says whether
/// there is one.
fn suspect(grid: Grid, own: &Dbm<i64>, other: &Dbm<i64>, tests: &[Atom]) -> Option<Point> {
    let fixed: Vec<_> = tests.iter().filter(|test| test.is_time_independent()).map(|&it| grid.scaled(it)).collect();
    let (mut cases, mut budget) = (vec![Vec::<usize>::new()], MAX_CELLS / own.cells().len());
    for next in 0..MAX_CASES {
        let case = cases.get(next)?.clone();
        budget = budget.checked_sub(1 + case.len())?;
        let [own, other] = [own, other].map(|zone| within(zone, case.iter().map(|&index| fixed[index])));
        let Some(own) = own else { continue };
        let Some(other) = other else { return grid.pick(&own) };
        for (limits, bound) in conflicts(grid, &own, &other, tests) {
            budget = budget.checked_sub(1)?;
            if let Some(part) = within(&own, limits).and_then(|part| grid.violating(&part, bound)) {
                return grid.pick(&part);
            }
        }
        let splits = |&index: &usize| own.admits(fixed[index]) && !other.implies(fixed[index]);
        let later = case.last().map_or(0, |last| last + 1)..fixed.len();
        cases.extend(later.filter(splits).map(|index| [&case[..], &[index]].concat()));
    }
    None
}

/// A stand-in must keep some `x` small and some `y` large, and `other` bounds `y − x`. Either may be the constant.
/// Gives the limits on `x` within which a point has no stand-in if it breaks that bound, and the bound.
fn conflicts(grid: Grid, own: &Dbm<i64>, other: &Dbm<i64>, tests: &[Atom]) -> impl Iterator<Item = (Vec<Atom>, Atom)> {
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
        if x == ZERO {
            return reach.is_none_or(|reach| reach.weight >= Weight::ZERO).then(|| (Vec::new(), bound));
        }
        let limits: Vec<_> = [upper].into_iter().chain(reach).collect();
        limits.iter().all(|&limit| own.admits(limit)).then_some((limits, bound))
    })
}
