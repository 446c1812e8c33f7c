//! Why one zone makes another needless.

use serde::Serialize;

use super::constraints::minimal;
use super::trace::Trace;
use super::wording::{Wording, listed};
use crate::graph::SymbolicState;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

const MAX_REASONS: usize = 8;
const MAX_DIAGONALS: usize = 4;
const MAX_TESTS: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cover {
    Equal,
    Inclusion,
    Simulation,
}

impl Cover {
    /// Given that the one covers the other.
    pub fn between(covered: &Dbm<i64>, covering: &Dbm<i64>) -> Cover {
        match (covering.includes(covered), covered.includes(covering)) {
            (true, true) => Cover::Equal,
            (true, false) => Cover::Inclusion,
            (false, _) => Cover::Simulation,
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Why {
    /// The names of the covered zone and of the covering one.
    names: [String; 2],
    summary: String,
    /// For each bound of the covering zone that the covered one passes, why that does no harm.
    reasons: Vec<String>,
    /// G(q), unless it is too large to be computed.
    tests: Option<Vec<String>>,
}

/// G(q) without the bounds that others imply: the weakest from above and the strongest from below remain.
fn tests(trace: &Trace, key: &[u64]) -> Vec<Atom> {
    let system = &trace.system;
    let (mut bounds, mut time_independent) = (vec![[None::<Atom>; 2]; system.future.len()], Vec::new());
    for atom in trace.analysis.atoms(system, key) {
        if !atom.is_time_independent() {
            let upper = atom.minus == ZERO;
            let kept = &mut bounds[usize::from(atom.plus.max(atom.minus))][usize::from(upper)];
            if kept.is_none_or(|kept| (atom.weight > kept.weight) == upper) {
                *kept = Some(atom);
            }
        } else if !time_independent.contains(&atom) {
            time_independent.push(atom);
        }
    }
    bounds.into_iter().flatten().flatten().chain(time_independent).collect()
}

/// The bounds of the covering zone that some valuation of the covered one passes.
pub fn passed_bounds(wording: Wording, covered: &Dbm<i64>, covering: &Dbm<i64>) -> Vec<Atom> {
    minimal(wording, covering).atoms.into_iter().filter(|&atom| !covered.implies(atom)).collect()
}

pub fn why(
    trace: &Trace,
    covered: &SymbolicState<i64>,
    covering: &Dbm<i64>,
    passed: &[Atom],
    names: [String; 2],
) -> Why {
    let (wording, cover) = (trace.wording(), Cover::between(&covered.zone, covering));
    let [small, large] = &names;
    let tests = tests(trace, &covered.key);
    let summary = match cover {
        Cover::Inclusion | Cover::Simulation if trace.acceptance().is_some() => format!(
            "Each simulates the other: no test ahead tells {small} from {large}. One way round would not do here, since a loop whose zone shrinks with each lap may have to end."
        ),
        Cover::Equal => format!("Both have the same locations, integers and zone, so {small} leads to nothing new."),
        Cover::Inclusion => {
            format!("Plain inclusion: every valuation of {small} lies in {large} too, so it leads to nothing new.")
        }
        Cover::Simulation => format!(
            "Not by inclusion, but by simulation: whatever tests a valuation of {small} can pass, now or later, some valuation of {large} passes too."
        ),
    };
    let reason = |&atom: &Atom| {
        let harmless = harmless(wording, &tests, &covered.zone, atom, &names);
        format!("The bound `{}` of {large} does not hold in {small}. {harmless}", wording.atom(atom))
    };
    let mut reasons: Vec<_> = passed.iter().take(MAX_REASONS).map(reason).collect();
    if passed.len() > MAX_REASONS {
        reasons.push(format!("{} more bounds differ, for reasons of the same kinds.", passed.len() - MAX_REASONS));
    }
    if cover == Cover::Simulation {
        reasons.extend(diagonals(wording, &tests, [&covered.zone, covering], &names));
    }
    let mut texts: Vec<_> = tests.iter().take(MAX_TESTS).map(|&atom| wording.atom(atom)).collect();
    texts.extend((tests.len() > MAX_TESTS).then(|| "…".into()));
    Why { summary, reasons, tests: trace.analysis.diverges.is_none().then_some(texts), names }
}

/// Why the tests on differences do not tell the zones apart: a sentence for each way in which they can fail to.
fn diagonals(
    wording: Wording,
    tests: &[Atom],
    [covered, covering]: [&Dbm<i64>; 2],
    [small, large]: &[String; 2],
) -> Vec<String> {
    let (mut passed, mut failed, mut split) = (Vec::new(), Vec::new(), Vec::new());
    for &test in tests.iter().filter(|test| test.is_diagonal()) {
        let kind = if covering.implies(test) {
            &mut passed
        } else if covered.admits(test) {
            &mut split
        } else {
            &mut failed
        };
        kind.push(format!("`{}`", wording.atom(test)));
    }
    let sentence = |tests: Vec<String>, says: &dyn Fn(String, &str) -> String| {
        let (noun, pronoun) = if tests.len() == 1 { ("test", "it") } else { ("tests", "one") };
        (!tests.is_empty()).then(|| says(format!("the diagonal {noun} {}", listed(&tests, MAX_DIAGONALS)), pronoun))
    };
    let sentences = [
        sentence(passed, &|tests, _| format!("All of {large} passes {tests}, so it loses nothing there.")),
        sentence(failed, &|tests, _| format!("All of {small} fails {tests}, so {large} has nothing to match there.")),
        sentence(split, &|tests, it| {
            format!("As for {tests}: a valuation of {small} that passes {it} has a match in {large} that does too.")
        }),
    ];
    sentences.into_iter().flatten().collect()
}

/// A valuation past the bound on `plus − minus` is matched by one with a smaller `plus` or a larger `minus`. These are
/// the cases in which the signature leaves that cell out, or caps it.
fn harmless(wording: Wording, tests: &[Atom], covered: &Dbm<i64>, bound: Atom, [name, large]: &[String; 2]) -> String {
    let test = |plus: Slot, minus: Slot| {
        tests.iter().find(|test| (test.plus, test.minus) == (plus, minus) && !test.is_time_independent())
    };
    let words = |slot: Slot, larger: bool| {
        if larger != wording.clock(slot).named_negated {
            (wording.name(slot), "above", "larger")
        } else {
            (wording.name(slot), "below", "smaller")
        }
    };
    let untested = |slot: Slot, larger: bool| {
        let (clock, side, other) = words(slot, larger);
        if tests.iter().any(|test| test.is_diagonal() && [test.plus, test.minus].contains(&slot)) {
            format!(
                "But no test ahead bounds `{clock}` alone from {side}, so only a diagonal test could tell against a {other} `{clock}`."
            )
        } else {
            format!("But no test ahead bounds `{clock}` from {side}, so a {other} `{clock}` does just as well.")
        }
    };
    if bound.minus != ZERO {
        let (clock, side, other) = words(bound.minus, true);
        match test(bound.minus, ZERO) {
            None => return untested(bound.minus, true),
            Some(test) if covered.bound(ZERO, bound.minus) + test.weight < Weight::ZERO => {
                let test = wording.atom(*test);
                return format!(
                    "But all of {name} is past `{test}`, the last test of `{clock}` from {side}, so a {other} `{clock}` does just as well."
                );
            }
            Some(_) => {}
        }
    }
    if bound.plus == ZERO {
        return "But no test of G(q) tells the valuations beyond it from those within.".into();
    }
    let (clock, side, other) = words(bound.plus, false);
    match test(ZERO, bound.plus) {
        None => untested(bound.plus, false),
        Some(test) => format!(
            "But the hardest test of `{clock}` from {side} is `{}`, which the {other} `{clock}` of {large} can pass as well.",
            wording.atom(*test)
        ),
    }
}
