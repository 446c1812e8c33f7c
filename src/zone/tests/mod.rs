//! Zones against their definitions, on seeded random cases. These tests also run in wasm.

mod kernels;
mod operations;
mod overflow;
mod simulation;

use fastrand::Rng;
use fearless_simd::Level;

use super::vector::Isa;
use super::{Atom, Cell, Dbm, Slot, Weight, ZERO, ZoneError};

/// Runs `usual` cases, or more if `ZONELAB_CASES` says so.
fn for_each_case(usual: u64, mut case: impl FnMut(&mut Rng)) {
    let setting = |name| std::env::var(name).ok().and_then(|value| value.parse::<u64>().ok());
    let first = setting("ZONELAB_SEED").unwrap_or(0);
    for seed in first..first + setting("ZONELAB_CASES").unwrap_or(0).max(usual) {
        println!("seed {seed}");
        case(&mut Rng::with_seed(seed));
    }
}

/// Both the instruction set that the build assumes and the best one of this processor.
fn instruction_sets() -> [Isa; 2] {
    [Isa(Level::baseline()), Isa::best()]
}

/// A value for each slot, in units of `1 / UNITS`; `±UNDEFINED` stands for ±∞.
type Valuation = Vec<i64>;
const UNITS: i64 = 8;
const UNDEFINED: i64 = 1 << 40;

/// Definition "diagonal-semantics": the difference in the extended arithmetic, against the weight.
fn satisfies(valuation: &[i64], atom: Atom) -> bool {
    let (plus, minus) = (valuation[usize::from(atom.plus)], -valuation[usize::from(atom.minus)]);
    let difference = match (plus, minus) {
        (UNDEFINED, _) | (_, UNDEFINED) => UNDEFINED,
        _ if plus == -UNDEFINED || minus == -UNDEFINED => -UNDEFINED,
        _ => plus + minus,
    };
    let bound = match atom.weight.constant() {
        Some(constant) => constant * UNITS,
        None if atom.weight == Weight::MINUS_INFINITY => -UNDEFINED,
        None => UNDEFINED,
    };
    difference < bound || (difference == bound && !atom.weight.is_strict())
}

fn contains<W: Cell>(zone: &Dbm<W>, valuation: &[i64]) -> bool {
    zone.atoms().all(|atom| satisfies(valuation, atom))
}

/// Every value of one kind of clock up to a magnitude, in steps of so many units.
fn values(future: bool, magnitude: i64, step: usize) -> impl Iterator<Item = i64> + Clone {
    (0..=magnitude * UNITS).step_by(step).chain([UNDEFINED]).map(move |value| if future { -value } else { value })
}

/// For each slot, whether it is a future clock.
fn random_kinds(rng: &mut Rng, clocks: usize) -> Vec<bool> {
    (0..=clocks).map(|slot| slot > 0 && rng.bool()).collect()
}

fn random_clock(rng: &mut Rng, future: &[bool]) -> Slot {
    rng.u16(1..future.len() as Slot)
}

/// Any atom that the search can make: infinite weights stand on one clock only.
fn random_atom(rng: &mut Rng, future: &[bool], magnitude: i64) -> Atom {
    let (clock, other) = (random_clock(rng, future), rng.u16(..future.len() as Slot));
    let weight = Weight::finite(rng.i64(-magnitude..=magnitude), rng.bool());
    match rng.u8(..10) {
        0 => Atom::defined(clock, future[usize::from(clock)]),
        1 => Atom::undefined(clock, future[usize::from(clock)]),
        2..=4 => Atom::lower(clock, weight),
        _ => Atom { plus: clock, minus: if other == clock { ZERO } else { other }, weight },
    }
}

fn future_ceilings<W: Cell>(zone: &Dbm<W>, future: &[bool]) -> Vec<W> {
    let mut ceilings = zone.no_ceilings();
    (0..future.len()).filter(|&slot| future[slot]).for_each(|slot| ceilings[slot] = W::from(1i8));
    ceilings
}

/// Applies random operations, skipping those that would leave nothing.
fn wander<W: Cell>(rng: &mut Rng, zone: &mut Dbm<W>, future: &[bool], steps: usize, magnitude: i64) {
    for _ in 0..steps {
        let clock = random_clock(rng, future);
        match rng.u8(..6) {
            0 if future[usize::from(clock)] => zone.release(clock),
            0 => zone.reset(clock),
            1 => zone.elapse(&future_ceilings(zone, future)).unwrap(),
            _ => assert_ne!(zone.constrain(random_atom(rng, future, magnitude)), Err(ZoneError::Overflow)),
        }
    }
}

/// A zone in which each history clock is defined throughout or nowhere.
fn random_zone<W: Cell>(rng: &mut Rng, isa: Isa, future: &[bool], steps: usize, magnitude: i64) -> Dbm<W> {
    let mut zone = Dbm::universe_on(isa, future, true);
    for clock in (1..future.len() as Slot).filter(|&clock| !future[usize::from(clock)]) {
        let atom = if rng.u8(..4) == 0 { Atom::undefined(clock, false) } else { Atom::defined(clock, false) };
        zone.constrain(atom).unwrap();
    }
    wander(rng, &mut zone, future, steps, magnitude);
    zone
}
