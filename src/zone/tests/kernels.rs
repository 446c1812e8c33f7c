//! Each vector kernel against its scalar twin, in every width and instruction set, on narrow and wide matrices.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::*;
use crate::zone::vector::vectorized;
use crate::zone::{Bounds, BoundsTable, Signature, kernels};

/// Runs a check on a random zone, for every width and instruction set.
macro_rules! kernel_test {
    ($name:ident, $check:ident) => {
        #[test]
        fn $name() {
            for_each_case(60, |rng| {
                let clocks = [1, 3, 7, 8, 15, 16, 20, 70][rng.usize(..8)];
                let future = random_kinds(rng, clocks);
                for isa in instruction_sets() {
                    $check(random_zone::<i16>(rng, isa, &future, 3 * clocks, 3), &future, rng);
                    $check(random_zone::<i32>(rng, isa, &future, 3 * clocks, 100), &future, rng);
                    $check(random_zone::<i64>(rng, isa, &future, 3 * clocks, 1 << 20), &future, rng);
                }
            });
        }
    };
}

kernel_test!(tighten, check_tighten);
kernel_test!(elapse, check_elapse);
kernel_test!(change, check_change);
kernel_test!(signature, check_signature);
kernel_test!(comparison, check_comparison);
kernel_test!(merging, check_merging);

/// `matrix[x][y]` bounds `y − x`.
fn matrix<W: Cell>(zone: &Dbm<W>) -> Vec<Vec<Weight>> {
    assert!(zone.cells().chunks(zone.stride).all(|row| row[zone.dim()..].iter().all(|&cell| cell == W::INFINITY)));
    let slots = || 0..zone.dim() as Slot;
    slots().map(|x| slots().map(|y| zone.bound(y, x)).collect()).collect()
}

/// Floyd and Warshall.
fn closed(mut matrix: Vec<Vec<Weight>>) -> Vec<Vec<Weight>> {
    for via in 0..matrix.len() {
        let onward = matrix[via].clone();
        for row in &mut matrix {
            let to_via = row[via];
            row.iter_mut().zip(&onward).for_each(|(cell, &next)| *cell = (to_via + next).min(*cell));
        }
    }
    matrix
}

/// The same zone with the kernels for models in which no clock is ever undefined, if it has no such bound.
fn plain<W: Cell>(zone: &Dbm<W>, future: &[bool]) -> Dbm<W> {
    let mut plain = Dbm::universe_on(zone.isa, future, zone.cells().contains(&W::MINUS_INFINITY));
    plain.load(zone.cells());
    plain
}

fn check_tighten<W: Cell>(zone: Dbm<W>, future: &[bool], rng: &mut Rng) {
    let atom = std::iter::repeat_with(|| random_atom(rng, future, 3)).find(|&atom| zone.admits(atom)).unwrap();
    let (mut expected, plus, minus) = (matrix(&zone), usize::from(atom.plus), usize::from(atom.minus));
    expected[minus][plus] = expected[minus][plus].min(atom.weight);
    if atom.is_diagonal() {
        expected[minus][0] = expected[minus][0].min(Weight::BELOW_INFINITY);
        expected[0][plus] = expected[0][plus].min(Weight::BELOW_INFINITY);
    }
    let expected = closed(expected);
    let plain = (atom.weight != Weight::MINUS_INFINITY).then(|| plain(&zone, future));
    for mut zone in plain.into_iter().chain([zone]) {
        zone.constrain(atom).unwrap();
        assert_eq!(matrix(&zone), expected);
    }
}

fn check_elapse<W: Cell>(zone: Dbm<W>, future: &[bool], rng: &mut Rng) {
    let (mut ceilings, mut expected) = (future_ceilings(&zone, future), matrix(&zone));
    for (clock, bound) in expected[0].iter_mut().enumerate().skip(1).filter(|(_, bound)| bound.is_finite()) {
        if rng.bool() {
            ceilings[clock] = ceilings[clock].min(W::from_weight(*bound + Weight::at_most(rng.i64(0..3))).unwrap());
        }
        *bound = ceilings[clock].weight().min(Weight::BELOW_INFINITY);
    }
    let expected = closed(expected);
    for mut zone in [plain(&zone, future), zone] {
        zone.confine(&ceilings).unwrap();
        zone.elapse(&ceilings).unwrap();
        assert_eq!(matrix(&zone), expected);
    }
}

fn check_change<W: Cell>(mut zone: Dbm<W>, future: &[bool], rng: &mut Rng) {
    let (mut expected, clock) = (matrix(&zone), usize::from(random_clock(rng, future)));
    expected.iter_mut().for_each(|row| row[clock] = Weight::INFINITY);
    expected[clock].fill(Weight::INFINITY);
    (expected[clock][clock], expected[0][clock]) = (Weight::ZERO, Weight::ZERO);
    if future[clock] {
        zone.release(clock as Slot);
    } else {
        expected[clock][0] = Weight::ZERO;
        zone.reset(clock as Slot);
    }
    assert_eq!(matrix(&zone), closed(expected));
}

fn check_signature<W: Cell>(zone: Dbm<W>, future: &[bool], rng: &mut Rng) {
    let mut atoms: Vec<_> = (0..2 * future.len()).map(|_| random_atom(rng, future, 3)).collect();
    atoms.retain(|atom| !atom.is_time_independent());
    atoms.push(Atom::upper(ZERO, Weight::ZERO));
    let upper = |x| atoms.iter().filter(|atom| (atom.plus, atom.minus) == (x, ZERO)).map(|atom| atom.weight).max();
    let lower = |y| atoms.iter().filter(|atom| (atom.plus, atom.minus) == (ZERO, y)).map(|atom| atom.weight).min();
    let slots: Vec<_> = (0..zone.dim() as Slot).collect();
    let (mut expected, mut saturated) = (Vec::new(), true);
    let whole_rows = size_of::<W>() == 2 && zone.vectors <= 2;
    for columns in slots.chunks(if whole_rows { zone.stride } else { zone.isa.lanes::<W>() }) {
        for (x, upper) in slots.iter().filter_map(|&x| Some((x, upper(x)?))) {
            for (y, lower) in columns.iter().filter_map(|&y| Some((y, lower(y)?))) {
                let floor = zone.bound(ZERO, x);
                let near = || (-2..=2).map(|by| Weight(floor.0 - lower.0 + by));
                let cap = if floor.is_finite() { near().find(|&cap| cap + lower >= floor).unwrap() } else { floor };
                let entry = zone.bound(y, x).min(cap);
                saturated &= x == y || (entry == cap && floor + upper >= Weight::ZERO);
                expected.push(if floor + upper >= Weight::ZERO { W::from_weight(entry).unwrap() } else { W::LEAST });
            }
        }
    }
    let bounds = Bounds::new(&zone, &atoms, &[]).unwrap();
    let [mut full, mut halved] = [false, true].map(|halved| Signature::new(&zone, halved));
    full.compute(&zone, &bounds).unwrap();
    let (cells, padding) = bytemuck::cast_slice::<_, W>(full.words()).split_at(expected.len());
    assert_eq!((cells, bounds.is_saturated_by(&zone)), (&expected[..], saturated));
    assert!(size_of_val(padding) < 16 && padding.iter().all(|&cell| cell == W::LEAST));
    let bit = |(index, &cell): (usize, &W)| u64::from(cell > W::from(1i8)) << (index % 64);
    assert_eq!(full.summary(), expected.iter().enumerate().map(bit).fold(0, |bits, bit| bits | bit));

    let most: i64 = W::HALF_MAX.into();
    let narrow = |&cell: &W| match cell.into() {
        _ if cell <= W::MINUS_INFINITY => Some(!most),
        code if !cell.is_finite() => Some(most - (W::INFINITY.into() - code)),
        code => Some(code).filter(|code| (!(most - 2)..=most - 2).contains(code)),
    };
    let expected: Option<Vec<W::Half>> = expected.iter().map(|cell| narrow(cell)?.try_into().ok()).collect();
    let found =
        halved.compute(&zone, &bounds).ok().map(|()| bytemuck::cast_slice(halved.words())[..cells.len()].to_vec());
    assert_eq!(found, expected);
    assert!(found.is_none() || halved.summary() == full.summary());
}

fn check_comparison<W: Cell>(zone: Dbm<W>, future: &[bool], rng: &mut Rng) {
    let (mut other, steps) = (zone.clone(), rng.usize(..3));
    wander(rng, &mut other, future, steps, 3);
    let (a, b) = (zone.cells(), other.cells());
    let expected = (a.iter().zip(b).any(|(a, b)| a > b), a.iter().zip(b).any(|(a, b)| a < b));
    assert_eq!(vectorized!(zone.isa, simd => kernels::differences(simd, a, b)), expected);
    let (row, limits) = (&a[..zone.stride], &b[..zone.stride]);
    let expected = row.iter().zip(limits).position(|(cell, limit)| cell > limit);
    assert_eq!(vectorized!(zone.isa, simd => kernels::first_above(simd, row, limits)), expected);

    let summary = rng.u64(..);
    let near = |_| match rng.u8(..60) {
        0 => summary | rng.u64(..),
        1 => summary & rng.u64(..),
        _ => rng.u64(..),
    };
    let summaries: Vec<_> = (0..future.len() * 2).map(near).collect();
    let expected = summaries.iter().rposition(|other| [summary, *other].contains(&(other & summary)));
    assert_eq!(vectorized!(zone.isa, simd => kernels::last_comparable(simd, &summaries, summary)), expected);
}

fn check_merging<W: Cell>(zone: Dbm<W>, future: &[bool], rng: &mut Rng) {
    let atoms: Vec<_> = (0..9).map(|_| random_atom(rng, future, 3)).collect();
    let bounds = |atoms: &[Atom]| {
        let ceilings: Vec<_> =
            atoms.iter().copied().filter(|atom| atom.minus == ZERO && !atom.is_time_independent()).collect();
        Bounds::new(&zone, atoms, &ceilings).unwrap()
    };
    let (mut table, mut merged) = (BoundsTable::new(&zone), bounds(&[]));
    let names: Vec<_> = atoms.chunks(3).map(|part| table.insert(&bounds(part))).collect();
    table.merge(&names, &mut merged);
    let expected = bounds(&atoms);
    assert_eq!((merged.tests(), merged.ceilings()), (expected.tests(), expected.ceilings()));
}

#[test]
fn halving_refuses_what_does_not_fit() {
    for isa in instruction_sets() {
        for (constant, fits) in [(62, true), (63, false), (-63, true), (-64, false)] {
            let mut zone = Dbm::<i16>::universe_on(isa, &[false; 3], false);
            zone.constrain(Atom { plus: 1, minus: 2, weight: Weight::at_most(constant) }).unwrap();
            assert_eq!(Signature::new(&zone, true).copy(&zone).is_ok(), fits, "{constant}");
        }
    }
}
