//! Runs a property on many seeded cases, and shows the smallest failing one that it can find.

mod compare;
mod long_run;
mod replay;
mod shrink;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use compare::{Outcome, Setting, agrees_with_oracle};
use fastrand::Rng;
pub use long_run::{against_regions, agrees_with_regions};
pub use replay::{Purpose, replay};

use crate::model::Case;
use crate::print;

/// A disagreement. Shrinking keeps its kind.
#[derive(Debug)]
pub struct Failure {
    pub kind: &'static str,
    pub detail: String,
}

pub fn ensure(holds: bool, kind: &'static str, detail: impl FnOnce() -> String) -> Result<(), Failure> {
    if holds { Ok(()) } else { Err(Failure { kind, detail: detail() }) }
}

fn variable(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// The seeds of one test: `quick` of them, unless the environment says otherwise.
pub fn seeds(quick: u64) -> impl Iterator<Item = u64> {
    (variable("ZONELAB_SEED").unwrap_or(0)..).take(variable("ZONELAB_CASES").unwrap_or(quick) as usize)
}

/// Checks a property of the case that this seed gives.
pub fn verify<T>(seed: u64, case: Case, property: impl Fn(&Case) -> Result<T, Failure>) -> T {
    let attempt = |case: &Case| {
        let panicked = || Err(Failure { kind: "a panic", detail: "see above".into() });
        catch_unwind(AssertUnwindSafe(|| property(case))).unwrap_or_else(|_| panicked())
    };
    attempt(&case).unwrap_or_else(|failure| {
        let small = shrink::shrink(case, |case| attempt(case).is_err_and(|other| other.kind == failure.kind));
        let Failure { kind, detail } = attempt(&small).err().unwrap_or(failure);
        let labels = print::labels(&small).map(|labels| format!("#labels={}\n", labels.join(":"))).unwrap_or_default();
        let claim = print::separate_claim(&small).map(|claim| format!("--claim '{claim}'\n")).unwrap_or_default();
        panic!(
            "{kind}: {detail}\nZONELAB_SEED={seed} ZONELAB_CASES=1 repeats it.\n{claim}\n{labels}{}",
            print::text(&small)
        )
    })
}

/// Compares the checker with the oracle on a generator's cases, and requires that they put it to the test.
pub fn against_oracle(quick: u64, generate: impl Fn(&mut Rng) -> Case) {
    let outcomes: Vec<Outcome> = seeds(quick)
        .map(|seed| {
            let settings = Setting::sample(seed);
            verify(seed, generate(&mut Rng::with_seed(seed)), |case| agrees_with_oracle(case, &settings))
        })
        .collect();
    let percent = |wanted| 100 * outcomes.iter().filter(|&&it| it == wanted).count() / outcomes.len().max(1);
    let [found, absent, faulty, open] =
        [Outcome::Reachable, Outcome::Unreachable, Outcome::Faulty, Outcome::Undecided].map(percent);
    let shares = format!("{found}% reachable, {absent}% unreachable, {faulty}% faulty, {open}% beyond the oracle");
    println!("{} cases: {shares}", outcomes.len());
    assert!(
        outcomes.len() < quick.min(100) as usize || (found >= 10 && absent >= 10),
        "the generator is lopsided: {shares}"
    );
}
