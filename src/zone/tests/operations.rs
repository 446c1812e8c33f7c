//! Each operation on zones agrees with its definition on valuations, infinite ones included.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::*;

/// Points are multiples of two units, so a value between any two of them is a multiple of one.
const POINT_STEP: usize = 2;
const REACH: i64 = 24;

/// Checks that the operation makes exactly the valuations for which `belongs` holds, and keeps the matrix closed.
/// Both draw the same random choices.
fn agrees(
    operate: impl Fn(&mut Rng, &mut Dbm<i16>, &[bool]) -> Result<(), ZoneError>,
    belongs: impl Fn(&mut Rng, &Dbm<i16>, &[bool], &Valuation) -> bool,
) {
    let mut seen = [0, 0];
    for_each_case(150, |rng| {
        let future = random_kinds(rng, 3);
        let steps = rng.usize(..8);
        let before = random_zone::<i16>(rng, Isa::best(), &future, steps, 3);
        let (mut after, choices) = (before.clone(), rng.fork());
        let outcome = operate(&mut choices.clone(), &mut after, &future);
        assert_ne!(outcome, Err(ZoneError::Overflow));
        assert_closed(&after);
        let grids: Vec<Vec<_>> = future.iter().map(|&future| values(future, 4, POINT_STEP).collect()).collect();
        for _ in 0..300 {
            let mut point: Valuation = grids
                .iter()
                .map(|grid| match rng.u8(..6) {
                    0 => grid[0],
                    1 => grid[grid.len() - 1],
                    _ => grid[rng.usize(..grid.len())],
                })
                .collect();
            point[0] = 0;
            let expected = belongs(&mut choices.clone(), &before, &future, &point);
            assert_eq!(outcome.is_ok() && contains(&after, &point), expected, "{point:?} of {before:?} to {after:?}");
            seen[usize::from(expected)] += 1;
        }
    });
    assert!(seen.iter().all(|&count| count > 300), "too few points on one side: {seen:?}");
}

fn assert_closed(zone: &Dbm<i16>) {
    let slots = || 0..zone.dim() as Slot;
    for (x, y, z) in slots().flat_map(|x| slots().flat_map(move |y| slots().map(move |z| (x, y, z)))) {
        assert!(zone.bound(z, x) <= zone.bound(y, x) + zone.bound(z, y), "not closed: {zone:?}");
    }
    for atom in zone.atoms().filter(|atom| atom.is_diagonal()) {
        let finite = zone.bound(atom.plus, ZERO).max(zone.bound(ZERO, atom.minus)) < Weight::INFINITY;
        assert!(finite, "not in standard form: {zone:?}");
    }
}

/// Some value of the clock puts the point into the zone, and passes `accept`.
fn for_some_value(
    zone: &Dbm<i16>,
    future: &[bool],
    point: &Valuation,
    clock: Slot,
    accept: impl Fn(&Valuation) -> bool,
) -> bool {
    let mut point = point.clone();
    values(future[usize::from(clock)], REACH, 1).any(|value| {
        point[usize::from(clock)] = value;
        accept(&point) && contains(zone, &point)
    })
}

/// The point after a delay, which may be negative, if that is still a valuation.
fn delayed(point: &Valuation, future: &[bool], delay: i64) -> Option<Valuation> {
    let moved = |(slot, &value): (usize, &i64)| match value {
        _ if slot == 0 || value.abs() == UNDEFINED => Some(value),
        _ => Some(value + delay).filter(|&value| if future[slot] { value <= 0 } else { value >= 0 }),
    };
    point.iter().enumerate().map(moved).collect()
}

#[test]
fn intersection() {
    agrees(
        |rng, zone, future| zone.constrain(random_atom(rng, future, 3)),
        |rng, zone, future, point| contains(zone, point) && satisfies(point, random_atom(rng, future, 3)),
    );
}

#[test]
fn reset_and_release() {
    agrees(
        |rng, zone, future| {
            let clock = random_clock(rng, future);
            if future[usize::from(clock)] {
                zone.release(clock)
            } else {
                zone.reset(clock)
            }
            Ok(())
        },
        |rng, zone, future, point| {
            let clock = random_clock(rng, future);
            (future[usize::from(clock)] || point[usize::from(clock)] == 0)
                && for_some_value(zone, future, point, clock, |_| true)
        },
    );
}

#[test]
fn freeing() {
    agrees(
        |rng, zone, future| {
            let clock = random_clock(rng, future);
            zone.free(clock, future[usize::from(clock)]);
            Ok(())
        },
        |rng, zone, future, point| for_some_value(zone, future, point, random_clock(rng, future), |_| true),
    );
}

#[test]
fn assignment() {
    let choose = |rng: &mut Rng, future: &[bool]| {
        let (clock, other) = (random_clock(rng, future), rng.u16(..future.len() as Slot));
        let is_future = future[usize::from(clock)];
        let source = if future[usize::from(other)] == is_future { other } else { clock };
        (clock, source, if is_future { 0 } else { rng.i64(0..=2) })
    };
    agrees(
        |rng, zone, future| {
            let (clock, source, offset) = choose(rng, future);
            if source != ZERO {
                zone.constrain(Atom::defined(source, future[usize::from(source)]))?;
            }
            zone.assign(clock, source, offset)
        },
        |rng, zone, future, point| {
            let (clock, source, offset) = choose(rng, future);
            for_some_value(zone, future, point, clock, |before| {
                let value = before[usize::from(source)];
                value.abs() != UNDEFINED && point[usize::from(clock)] == value + offset * UNITS
            })
        },
    );
}

#[test]
fn time_elapse_under_a_ceiling() {
    let choose = |rng: &mut Rng, future: &[bool]| {
        let clock = random_clock(rng, future);
        Atom::upper(
            clock,
            Weight::finite(if future[usize::from(clock)] { rng.i64(-2..=0) } else { rng.i64(0..=5) }, rng.bool()),
        )
    };
    agrees(
        |rng, zone, future| {
            let (ceiling, mut ceilings) = (choose(rng, future), future_ceilings(zone, future));
            ceilings[usize::from(ceiling.plus)] = i16::from_weight(ceiling.weight).unwrap();
            zone.confine(&ceilings)?;
            zone.elapse(&ceilings)
        },
        |rng, zone, future, point| {
            let mut earlier = (0..=REACH * UNITS).filter_map(|delay| delayed(point, future, -delay));
            satisfies(point, choose(rng, future)) && earlier.any(|earlier| contains(zone, &earlier))
        },
    );
}

#[test]
fn rewinding() {
    agrees(
        |_, zone, future| {
            zone.rewind(future);
            Ok(())
        },
        |_, zone, future, point| {
            (0..=REACH * UNITS).filter_map(|delay| delayed(point, future, delay)).any(|later| contains(zone, &later))
        },
    );
}

#[test]
fn an_entry_that_outgrows_its_cell_is_an_overflow() {
    // Each round widens the gap between the two clocks by 1000.
    fn rounds_until_overflow<W: Cell>() -> Option<i64> {
        let mut zone = Dbm::<W>::universe(&[false; 3], false);
        zone.reset(1);
        zone.reset(2);
        (1..=100).find(|&round| {
            let outcome =
                zone.elapse(&zone.no_ceilings()).and_then(|()| zone.constrain(Atom::lower(1, Weight::at_most(-1000))));
            zone.reset(1);
            assert!(outcome.is_err() || zone.bound(1, 2) == Weight::at_most(-1000 * round));
            outcome == Err(ZoneError::Overflow)
        })
    }
    assert_eq!(rounds_until_overflow::<i16>(), Some(7));
    assert_eq!(rounds_until_overflow::<i32>(), None);
}
