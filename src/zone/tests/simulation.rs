//! The signature test, and the test with diagonals, agree with the definition of the simulation.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::*;
use crate::slices::{Meter, finish};
use crate::zone::{Bounds, DiagonalTest, Signature, Simulation};

/// What `v'` must satisfy so that `v + δ ⊨ φ` implies `v' + δ ⊨ φ` for every δ, in units.
fn demand(valuation: &[i64], atom: Atom) -> Option<Atom> {
    let (holds, scaled) = (satisfies(valuation, atom), Atom { weight: atom.weight.scaled(UNITS), ..atom });
    let value = valuation[usize::from(atom.plus.max(atom.minus))];
    match (atom.is_time_independent(), atom.minus == ZERO) {
        (true, _) => holds.then_some(scaled),
        // An upper bound must last at least as long.
        (_, true) if value == -UNDEFINED => Some(Atom::undefined(atom.plus, true)),
        (_, true) => holds.then(|| Atom::upper(atom.plus, Weight::at_most(value))),
        // A lower bound must hold at least as soon.
        _ if holds => Some(scaled),
        _ => (value != -UNDEFINED).then(|| Atom::lower(atom.minus, Weight::at_most(-value))),
    }
}

/// Every valuation of `smaller`, on a grid that meets every region, is simulated by one of `larger`.
fn simulates_by_definition(larger: &Dbm<i16>, smaller: &Dbm<i16>, future: &[bool], atoms: &[Atom]) -> bool {
    let mut scaled = Dbm::<i32>::universe(future, true);
    larger.atoms().for_each(|atom| scaled.constrain(Atom { weight: atom.weight.scaled(UNITS), ..atom }).unwrap());
    let constants = larger.atoms().chain(smaller.atoms()).chain(atoms.iter().copied());
    let largest = constants.filter_map(|atom| atom.weight.constant()).map(i64::abs).max().unwrap_or(0);
    let mut points = vec![vec![0]];
    for slot in 1..future.len() {
        let own: Vec<_> = smaller.atoms().filter(|atom| usize::from(atom.plus.max(atom.minus)) == slot).collect();
        let grid = values(future[slot], (future.len() as i64 - 1) * (largest + 1), 2);
        let extend = |point: &Valuation, value| [point.as_slice(), &[value]].concat();
        points = points
            .iter()
            .flat_map(|point| grid.clone().map(move |value| extend(point, value)))
            .filter(|point| own.iter().all(|&atom| satisfies(point, atom)))
            .collect();
    }
    let mut zone = scaled.clone();
    points.iter().all(|point| {
        zone.load(scaled.cells());
        atoms.iter().filter_map(|&atom| demand(point, atom)).all(|atom| zone.constrain(atom).is_ok())
    })
}

fn agrees(cases: u64, clocks: usize, diagonals: bool) {
    let mut seen = [0; 3];
    for_each_case(cases, |rng| {
        let future = random_kinds(rng, clocks);
        let common = random_zone::<i16>(rng, Isa::best(), &future, 3, 2);
        let [smaller, larger] = [(); 2].map(|()| {
            let (mut zone, steps) = (common.clone(), rng.usize(..5));
            wander(rng, &mut zone, &future, steps, 2);
            zone
        });
        let mut atoms: Vec<_> = (0..rng.usize(1..6)).map(|_| random_atom(rng, &future, 2)).collect();
        atoms.retain(|atom| diagonals || !atom.is_diagonal());
        atoms
            .extend((1..future.len()).filter(|&slot| future[slot]).map(|slot| Atom::upper(slot as Slot, Weight::ZERO)));

        let expected = simulates_by_definition(&larger, &smaller, &future, &atoms);
        let bounds = Bounds::new(&smaller, &atoms, &[]).unwrap();
        for halved in [false, true] {
            let [below, above] = [&smaller, &larger].map(|zone| {
                let mut signature = Signature::new(zone, halved);
                signature.compute(zone, &bounds).unwrap();
                signature
            });
            let by_signature = below.compare(above.words()).at_most;
            assert_eq!(by_signature, above.compare(below.words()).at_least);
            assert!(!by_signature || below.last_comparable(below.summary(), &[above.summary()]).is_some());
            let by_diagonals = || {
                let (mut test, mut meter) = (DiagonalTest::new(&smaller), Meter::with_slice(1));
                finish(test.simulates(larger.cells(), smaller.cells(), &bounds, &mut meter)) == Ok(Simulation::Holds)
            };
            let found = by_signature && (!bounds.has_diagonals() || by_diagonals());
            assert_eq!(found, expected, "{smaller:?} under {larger:?} with {atoms:?}, future clocks {future:?}");
        }
        seen[usize::from(expected) + usize::from(larger.includes(&smaller))] += 1;
    });
    assert!(seen.iter().all(|&count| count > cases / 20), "not simulated, simulated, included: {seen:?}");
}

#[test]
fn signatures_decide_the_simulation() {
    agrees(3000, 2, false);
    agrees(200, 3, false);
}

#[test]
fn with_diagonals_too() {
    agrees(3000, 2, true);
    agrees(200, 3, true);
}
