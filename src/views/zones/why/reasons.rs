//! Clock by clock: why a stand-in may differ from its point as it does, or why there is none.

use serde::Serialize;

use super::super::stages::obstacle;
use super::super::wording::Wording;
use super::citations::{Citations, Phrase, Relation, list};
use super::examples::Example;
use super::points::{Demand, Point, within};
use crate::graph::{ClockUses, Prospect};
use crate::zone::{Atom, Dbm, Slot, ZERO};

const MAX_CLOCKS: usize = 8;
const MAX_FIXED_TESTS: usize = 4;

/// A clock, or a test whose answer no delay changes.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Reason {
    pub subject: String,
    /// In the point, and in its stand-in if it has one.
    pub values: Vec<String>,
    pub text: Vec<Phrase>,
}

pub struct Reasons<'a> {
    pub citations: Citations<'a>,
    pub uses: &'a ClockUses,
    pub key: &'a [u64],
    /// G(q), with one bound from each side for a clock.
    pub tests: &'a [Atom],
    pub example: &'a Example<'a>,
}

/// The value of a clock as its name has it: `until(a)` is positive.
pub fn value(wording: Wording, example: &Example, point: &Point, slot: Slot) -> String {
    let is_negated = wording.clock(slot).named_negated;
    match point[usize::from(slot)] {
        Some(units) => Wording { scale: example.grid.scale, ..wording }.time(if is_negated { -units } else { units }),
        None => if wording.system.is_future(slot) && !is_negated { "−∞" } else { "∞" }.into(),
    }
}

impl Reasons<'_> {
    fn prospect(&self, clock: Slot) -> Prospect {
        self.uses.prospect(self.citations.wording.system, self.key, clock)
    }

    /// The clocks that differ come first. Returns too how many clocks and tests are left out.
    pub fn of_stand_in(&self, stand_in: &Point) -> (Vec<Reason>, usize) {
        let (wording, Example { grid, point, .. }) = (self.citations.wording, self.example);
        let differs = |slot: &Slot| point[usize::from(*slot)] != stand_in[usize::from(*slot)];
        let (changed, kept): (Vec<_>, Vec<_>) = (1..point.len() as Slot).partition(differs);
        let of_clock = |&slot: &Slot| Reason {
            subject: wording.name(slot).into(),
            values: [point, stand_in].map(|point| value(wording, self.example, point, slot)).into(),
            text: self.clock(slot, stand_in),
        };
        // Where both have the same values, a test has nothing to tell apart.
        let is_affected = |test: &&Atom| test.is_time_independent() && [test.plus, test.minus].iter().any(differs);
        let fixed: Vec<_> = self.tests.iter().filter(is_affected).collect();
        let of_test = |&&test: &&Atom| {
            let passes = [point, stand_in].map(|point| grid.passes(point, test));
            let (origin, _) = self.citations.origin(test, &self.prospect(test.plus.max(test.minus)));
            let verdict = match passes {
                [true, _] => "It is true of both, and waiting does not change that.",
                [false, false] => "It is false of both, and waiting does not change that.",
                [false, true] => "It is true only of the stand-in, which can only allow more steps.",
            };
            Reason {
                subject: wording.atom(test),
                values: passes.map(|passes| passes.to_string()).into(),
                text: vec!["This matters for ".into(), origin, format!(". {verdict}").into()],
            }
        };
        let clocks = changed.iter().chain(&kept).take(MAX_CLOCKS).map(of_clock);
        let reasons: Vec<_> = clocks.chain(fixed.iter().take(MAX_FIXED_TESTS).map(of_test)).collect();
        let left_out = point.len() - 1 + fixed.len() - reasons.len();
        (reasons, left_out)
    }

    fn clock(&self, slot: Slot, stand_in: &Point) -> Vec<Phrase> {
        let (citations, Example { grid, point, .. }) = (self.citations, self.example);
        let (wording, prospect) = (citations.wording, self.prospect(slot));
        let bound = |plus, minus| {
            self.tests
                .iter()
                .copied()
                .find(|test| (test.plus, test.minus) == (plus, minus) && !test.is_time_independent())
        };
        let (upper, lower, is_future) = (bound(slot, ZERO), bound(ZERO, slot), wording.system.is_future(slot));
        let has_fixed =
            self.tests.iter().any(|test| test.is_time_independent() && [test.plus, test.minus].contains(&slot));
        let name = wording.name(slot);
        let subject = if has_fixed { format!("By itself, `{name}`") } else { format!("`{name}`") };
        // The tests that decide come first, and then those that they imply.
        let cited = |before: String, atoms: &[Atom], after: &str| {
            let sides = |it: &Atom| atoms.iter().any(|atom| (atom.plus, atom.minus) == (it.plus, it.minus));
            let others = prospect.readings.iter().filter(|it| !it.atom.is_time_independent() && sides(&it.atom));
            let origins = atoms.iter().map(|&atom| citations.origin(atom, &prospect).0);
            list(before, origins.chain(others.take(50).map(|reading| citations.test(reading))), "and", after)
        };
        match (upper, lower) {
            (None, None) if has_fixed => vec![format!("No test ahead compares `{name}` alone with a number.").into()],
            (None, None) => self.unread(slot, &prospect),
            (Some(_), None) if is_future => {
                vec![format!("{subject} only stops time when it gets to 0, so a value further from 0 will do.").into()]
            }
            (Some(only), None) | (None, Some(only)) => {
                let (enough, better) = if upper.is_some() { ("small", "smaller") } else { ("large", "larger") };
                let [own, other] = [point, stand_in].map(|point| point[usize::from(slot)].unwrap_or(i64::MAX));
                let after = match (upper.is_some(), own.cmp(&other)) {
                    (true, std::cmp::Ordering::Less) => ". Both values are too large already.".into(),
                    (false, std::cmp::Ordering::Greater) => ". Both values are large enough already.".into(),
                    _ => format!(", so a {better} value will do."),
                };
                match citations.origin(only, &prospect) {
                    (origin, Relation::Failing) => {
                        vec![format!("{subject} only has to be {enough} enough to fail ").into(), origin, after.into()]
                    }
                    _ => cited(format!("{subject} only has to be {enough} enough for "), &[only], &after),
                }
            }
            (Some(upper), Some(lower)) => {
                let [own, other] = [point, stand_in].map(|point| value(wording, self.example, point, slot));
                let is_beyond = |point| !grid.passes(point, upper) && grid.passes(point, lower);
                let [upper_text, lower_text] = [upper, lower].map(|atom| wording.atom(atom));
                let [from, to] = [point, stand_in].map(|point| point[usize::from(slot)].unwrap_or(i64::MAX));
                let after = if from == to {
                    ". The stand-in keeps its value.".into()
                } else if is_future && !grid.passes(point, lower) {
                    format!(". At {own} it never passes `{lower_text}`, so {other} loses nothing.")
                } else if is_future {
                    format!(". {other} passes `{lower_text}` just as {own} does, and lets more time pass.")
                } else if is_beyond(point) && is_beyond(stand_in) {
                    format!(". {own} and {other} give the same answers there, now and after any wait.")
                } else if to > from {
                    format!(". {own} is too large for `{upper_text}` already, so {other} loses nothing.")
                } else {
                    format!(". {other} is large enough for `{lower_text}`, just as {own} is.")
                };
                let atoms = [lower, upper];
                cited(format!("{subject} is tested by "), &atoms[..if is_future { 1 } else { 2 }], &after)
            }
        }
    }

    /// G has no atom on the clock.
    fn unread(&self, slot: Slot, prospect: &Prospect) -> Vec<Phrase> {
        let (citations, name) = (self.citations, self.citations.wording.name(slot));
        if !prospect.readings.is_empty() {
            let tests = prospect.readings.iter().take(50).map(|reading| citations.test(reading));
            return list(
                format!("`{name}` is read by "),
                tests,
                "and",
                ", but its present value cannot change the answer.",
            );
        }
        if prospect.renewals.is_empty() {
            return vec![format!("No test ahead reads `{name}`, so its value does not matter.").into()];
        }
        let edges = prospect.renewals.iter().map(|&(edge, span)| citations.renewal(edge, span, slot));
        let verb = if prospect.is_assigned { "gets a new value" } else { "is reset" };
        list(format!("`{name}` {verb} on "), edges, "or", " before any test reads it, so its value does not matter.")
    }

    /// What a stand-in would need, and for which test.
    pub fn of_demands(&self, demands: &[Demand]) -> Vec<Reason> {
        let (wording, Example { grid, point, .. }) = (self.citations.wording, self.example);
        let reason = |&Demand { atom, test }: &Demand| {
            let slot = test.plus.max(test.minus);
            let needs = format!("A stand-in needs `{}`", Wording { scale: grid.scale, ..wording }.atom(atom));
            let (origin, relation) = self.citations.origin(test, &self.prospect(slot));
            let (verb, manner) = match relation {
                _ if test.is_time_independent() => ("because of", ""),
                _ if test.minus == ZERO && wording.system.is_future(slot) => ("", ""),
                Relation::Failing if test.minus == ZERO => ("to fail", " for as long"),
                Relation::Failing => ("to fail", " as soon"),
                _ if test.minus == ZERO => ("to have as much time left for", ""),
                _ => ("to be ready as soon for", ""),
            };
            let text = match verb {
                "" => vec![format!("{needs}, to let as much time pass.").into()],
                _ => vec![format!("{needs}, {verb} ").into(), origin, format!("{manner}.").into()],
            };
            let (subject, value) = match test.is_diagonal() {
                true => (wording.atom(test), "true".into()),
                false => (wording.name(slot).into(), value(wording, self.example, point, slot)),
            };
            Reason { subject, values: vec![value], text }
        };
        demands.iter().take(MAX_CLOCKS).map(reason).collect()
    }

    /// One bound of the zone that rules the demands out, if one is enough.
    pub fn refutation(&self, demands: &[Demand], zone: &Dbm<i64>) -> Option<String> {
        let (wording, grid) = (self.citations.wording, self.example.grid);
        if let [only] = demands {
            return Some(obstacle(wording, zone, only.atom));
        }
        let (plus, minus) =
            (demands.iter().map(|it| it.atom.minus).max()?, demands.iter().map(|it| it.atom.plus).max()?);
        let bound = Atom { plus, minus, weight: zone.bound(plus, minus) };
        let atoms = demands.iter().map(|demand| demand.atom).chain([grid.scaled(bound)]);
        (plus != minus && within(&wording.system.universe(), atoms).is_none()).then(|| wording.atom(bound))
    }
}
