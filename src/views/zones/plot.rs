//! A zone's shadow on two clocks, as polygons.

use serde::Serialize;

use super::wording::Wording;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Plot {
    /// Across, then up. A zone of one clock has just the first.
    axes: Vec<PlotAxis>,
    /// For each zone, its finite part and those in which a clock is undefined.
    layers: Vec<Vec<Vec<Corner>>>,
    /// An example, and then its stand-in if it has one.
    points: Vec<(f64, f64)>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct PlotAxis {
    /// As a link names it.
    clock: String,
    /// With the paper's sign.
    title: String,
    /// The axis runs from 0 to here, which is negative for a future clock. Any value further out stands for ±∞.
    end: f64,
    /// The clock can be undefined, so the axis has a band for that.
    band: bool,
}

/// A corner of a polygon, counterclockwise. A segment has two, and a point one.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Corner {
    x: f64,
    y: f64,
    point: Border,
    /// From here to the next corner.
    side: Border,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
enum Border {
    Closed,
    Strict,
    /// The zone goes on past the end of the axis.
    Unbounded,
}

const X: Slot = 1;
const Y: Slot = 2;
/// The sides of a zone of two clocks, as the differences that they bound, counterclockwise from the bottom.
const SIDES: [(Slot, Slot); 6] = [(ZERO, Y), (X, Y), (X, ZERO), (Y, ZERO), (Y, X), (ZERO, X)];

/// The bound of each of the [`SIDES`].
pub type Shadow = [Weight; 6];

/// The constant in place of the second clock gives the shadow on one clock.
pub fn shadow(zone: &Dbm<i64>, [across, up]: [Slot; 2]) -> Shadow {
    let slots = [ZERO, across, up];
    SIDES.map(|(plus, minus)| zone.bound(slots[usize::from(plus)], slots[usize::from(minus)]))
}

/// Draws `layers` and `points`, on axes that have room for `others` too. A point has a value for each slot.
pub fn plot(wording: Wording, slots: [Slot; 2], layers: &[Shadow], others: &[Shadow], points: &[Vec<f64>]) -> Plot {
    let future = [false, wording.system.is_future(slots[0]), wording.system.is_future(slots[1])];
    let mut extents = extents(&[layers, others].concat(), future);
    let values = |point: &Vec<f64>| slots.map(|slot| point[usize::from(slot)]);
    for (axis, value) in points.iter().flat_map(|point| values(point).into_iter().enumerate()) {
        extents[axis] = extents[axis].max(if value.is_finite() { value.abs() as i64 + 1 } else { 0 });
    }
    let place = |point| {
        let [x, y] = values(point);
        (x.min(2.0 * extents[0] as f64), y.min(2.0 * extents[1] as f64))
    };
    let axis = |index: usize| PlotAxis {
        clock: wording.name(slots[index]).to_owned(),
        title: wording.signed_name(slots[index]),
        end: if future[index + 1] { -extents[index] } else { extents[index] } as f64,
        band: !wording.is_plain(slots[index]),
    };
    let cases = [[false, false], [true, false], [false, true], [true, true]];
    let possible = |undefined: &&[bool; 2]| {
        (0..2).all(|index| !undefined[index] || (slots[index] != ZERO && !wording.is_plain(slots[index])))
    };
    let parts = |shadow| {
        cases.iter().filter(possible).filter_map(|&undefined| part(shadow, future, extents, undefined)).collect()
    };
    Plot {
        axes: (0..2).filter(|&index| slots[index] != ZERO).map(axis).collect(),
        layers: layers.iter().map(parts).collect(),
        points: points.iter().map(place).collect(),
    }
}

/// How far each axis must reach to show every corner, and that the zone goes on where it does.
fn extents(shadows: &[Shadow], future: [bool; 3]) -> [i64; 2] {
    let mut extents = [2, 2];
    for shadow in shadows {
        let size = |side: usize| shadow[side].constant().map_or(0, i64::abs);
        let own = [size(2).max(size(5)), size(0).max(size(3))];
        let far_sides = [if future[1] { 5 } else { 2 }, if future[2] { 0 } else { 3 }];
        for axis in 0..2 {
            let diagonal = if shadow[1].is_finite() || shadow[4].is_finite() { size(1).max(size(4)) } else { 0 };
            let reach = if shadow[far_sides[axis]].is_finite() { own[axis] } else { own[axis].max(diagonal) + 1 };
            extents[axis] = extents[axis].max(reach + 1 + reach / 8);
        }
    }
    // Equal axes keep diagonals at 45°, unless that would squash one of them.
    let (least, most) = (extents[0].min(extents[1]), extents[0].max(extents[1]));
    if most / 4 <= least { [most; 2] } else { extents }
}

/// The polygon of the valuations in which exactly these clocks are undefined, if there are any.
fn part(shadow: &Shadow, future: [bool; 3], extents: [i64; 2], undefined: [bool; 2]) -> Option<Vec<Corner>> {
    let mut case = Dbm::<i64>::universe(&future, true);
    for (&(plus, minus), &weight) in SIDES.iter().zip(shadow) {
        case.constrain(Atom { plus, minus, weight }).ok()?;
    }
    let mut drawn = Dbm::<i64>::universe(&future, false);
    let mut frame = Vec::new();
    for (axis, slot) in [X, Y].into_iter().enumerate() {
        let future = future[axis + 1];
        case.constrain(if undefined[axis] { Atom::undefined(slot, future) } else { Atom::defined(slot, future) })
            .ok()?;
        let (plus, minus) = if future { (ZERO, slot) } else { (slot, ZERO) };
        let limit = extents[axis] + i64::from(undefined[axis]);
        drawn.constrain(Atom { plus, minus, weight: Weight::at_most(limit) }).ok()?;
        if undefined[axis] {
            drawn.constrain(Atom { plus: minus, minus: plus, weight: Weight::at_most(-limit) }).ok()?;
        } else {
            frame.push(Atom { plus, minus, weight: Weight::at_most(limit) });
        }
    }
    case.atoms().filter(|atom| atom.weight.is_finite()).try_for_each(|atom| drawn.constrain(atom)).ok()?;

    let sides = SIDES.map(|(plus, minus)| Atom { plus, minus, weight: drawn.bound(plus, minus) });
    let [bottom, below, right, top, above, left] = sides.map(|side| side.weight.constant().unwrap_or(0));
    let (bottom, left) = (-bottom, -left);
    let points = [
        (left, bottom),
        (bottom + below, bottom),
        (right, right - below),
        (right, top),
        (top - above, top),
        (left, left + above),
    ];
    let lies_on = |atom: &Atom, (x, y): (i64, i64)| {
        let value = |slot: Slot| [0, x, y][usize::from(slot)];
        atom.weight.constant() == Some(value(atom.plus) - value(atom.minus))
    };
    let border = |from, to| {
        let on = |atom: &Atom| lies_on(atom, from) && lies_on(atom, to);
        match (frame.iter().any(on), sides.iter().any(|side| on(side) && side.weight.is_strict())) {
            (true, _) => Border::Unbounded,
            (_, true) => Border::Strict,
            _ => Border::Closed,
        }
    };
    let corner = |from: (i64, i64), to| Corner {
        x: from.0 as f64,
        y: from.1 as f64,
        point: border(from, from),
        side: border(from, to),
    };
    let ends = (0..6).map(|index| (points[index], points[(index + 1) % 6]));
    let corners: Vec<_> = ends.filter(|(from, to)| from != to).map(|(from, to)| corner(from, to)).collect();
    Some(if corners.is_empty() { vec![corner(points[0], points[0])] } else { corners })
}
