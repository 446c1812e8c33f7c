//! Near the end of their range, narrow cells give the exact result or an overflow, and never a wrong one.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::*;
use crate::zone::{Bounds, Signature};

/// The largest constant that 16-bit cells take.
const LARGEST: i64 = i16::SAFE as i64 / 2 - 1;

fn operate<W: Cell>(rng: &mut Rng, zone: &mut Dbm<W>, future: &[bool]) -> Result<(), ZoneError> {
    // Few of the clocks are used, so that their constraints add up.
    let future_in_use = &future[..future.len().min(6)];
    let clock = random_clock(rng, future_in_use);
    match rng.u8(..8) {
        0 if future[usize::from(clock)] => zone.release(clock),
        0 => zone.reset(clock),
        1 | 2 => {
            let mut ceilings = future_ceilings(zone, future);
            let ceiling = W::from_weight(Weight::at_most(rng.i64(-LARGEST..=LARGEST))).unwrap();
            ceilings[usize::from(clock)] = ceilings[usize::from(clock)].min(ceiling);
            zone.confine(&ceilings)?;
            zone.elapse(&ceilings)?;
        }
        _ => {
            let atom = random_atom(rng, future_in_use, LARGEST);
            if atom.weight != Weight::MINUS_INFINITY {
                zone.constrain(atom)?;
            }
        }
    }
    Ok(())
}

/// The cells of the signature in ascending order, since their order in memory depends on their width.
fn signature<W: Cell>(zone: &Dbm<W>, atoms: &[Atom]) -> Vec<Weight> {
    let mut signature = Signature::new(zone, false);
    signature.compute(zone, &Bounds::new(zone, atoms, &[]).unwrap()).unwrap();
    let cells = bytemuck::cast_slice::<_, W>(signature.words()).iter().filter(|&&cell| cell != W::LEAST);
    let mut weights: Vec<_> = cells.map(|cell| cell.weight()).collect();
    weights.sort_unstable();
    weights
}

#[test]
fn narrow_cells_are_exact_until_they_overflow() {
    let (mut overflows, mut beyond_constants) = (0, 0);
    for_each_case(400, |rng| {
        let (clocks, isa) = ([3, 5, 12, 20, 70][rng.usize(..5)], instruction_sets()[rng.usize(..2)]);
        let future = random_kinds(rng, clocks);
        let mut narrow = Dbm::<i16>::universe_on(isa, &future, true);
        let mut wide = Dbm::<i64>::universe_on(isa, &future, true);
        for _ in 0..60 {
            let choices = rng.fork();
            let outcome = operate(&mut choices.clone(), &mut narrow, &future);
            if outcome == Err(ZoneError::Overflow) {
                return overflows += 1;
            }
            assert_eq!(outcome, operate(&mut choices.clone(), &mut wide, &future));
            assert!(narrow.atoms().eq(wide.atoms()), "{narrow:?} is not {wide:?}");
            let largest = narrow.atoms().filter_map(|atom| atom.weight.constant()).map(i64::abs).max().unwrap_or(0);
            assert!(largest <= i64::from(i16::SAFE) + 2, "the next sum could wrap: {narrow:?}");
            beyond_constants += usize::from(largest > LARGEST);
            let atoms: Vec<_> = (0..8).map(|_| random_atom(rng, &future[..4], LARGEST)).collect();
            assert_eq!(signature(&narrow, &atoms), signature(&wide, &atoms));
        }
    });
    assert!(overflows > 100 && beyond_constants > 1000, "too far from the end: {overflows}, {beyond_constants}");
}

#[test]
fn delays_alone_can_overflow() {
    let mut zone = Dbm::<i16>::universe(&[false; 3], false);
    let mut ceilings = zone.no_ceilings();
    ceilings[1] = i16::from_weight(Weight::at_most(LARGEST)).unwrap();
    zone.reset(2);
    let mut delay = || {
        zone.reset(1);
        zone.elapse(&ceilings).map(|()| zone.bound(2, ZERO).constant())
    };
    assert_eq!([delay(), delay(), delay()], [Ok(Some(LARGEST)), Ok(Some(2 * LARGEST)), Err(ZoneError::Overflow)]);
}
