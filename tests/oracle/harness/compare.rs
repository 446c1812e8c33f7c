//! What the checker may answer, given what the oracle found.

use fastrand::Rng;
use zonelab::{Answer, Cause, Options, Order, Pruning, Report, Severity, Verdict};

use super::{Failure, Purpose, ensure, replay};
use crate::model::{Case, Subject};
use crate::print;
use crate::semantics::Findings;

/// States or paths after which the oracle gives up.
const BUDGET: usize = 400;
/// Nodes for a search that must end, and for one that need not.
const AMPLE_NODES: u64 = 5_000;
const FEW_NODES: u64 = 200;

#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub order: Order,
    pub pruning: Pruning,
    pub bits: u8,
}

impl Setting {
    const ORDERS: [Order; 3] = [Order::Auto, Order::Bfs, Order::Dfs];
    const BITS: [u8; 4] = [8, 16, 32, 64];

    /// Simulation in each order with the narrowest bounds, where most can go wrong.
    pub fn each_order() -> [Setting; 3] {
        Self::ORDERS.map(|order| Setting { order, pruning: Pruning::Simulation, bits: 8 })
    }

    /// Every setting now and then; otherwise each order, each pruning and some widths.
    pub fn sample(seed: u64) -> Vec<Setting> {
        let prunings = [Pruning::Simulation, Pruning::Inclusion, Pruning::None];
        if seed.is_multiple_of(32) {
            let with = |order, pruning| Self::BITS.map(|bits| Setting { order, pruning, bits });
            return prunings.into_iter().flat_map(|it| Self::ORDERS.map(|order| with(order, it))).flatten().collect();
        }
        let mut rng = Rng::with_seed(!seed);
        let mut settings = Self::each_order().to_vec();
        settings[rng.usize(..3)].bits = Self::BITS[rng.usize(..4)];
        let (order, bits) = (Self::ORDERS[rng.usize(..3)], Self::BITS[rng.usize(..4)]);
        settings.push(Setting { order, pruning: prunings[rng.usize(1..3)], bits });
        settings
    }

    pub fn check(self, text: &str, labels: Option<Vec<String>>, max_nodes: u64) -> Report {
        zonelab::check(text, &self.options(labels, max_nodes))
    }

    pub fn options(self, labels: Option<Vec<String>>, max_nodes: u64) -> Options {
        let mut options = Options::default();
        options.labels = labels;
        options.order = self.order;
        options.pruning = self.pruning;
        options.min_bits = Some(self.bits);
        options.max_nodes = Some(max_nodes);
        options
    }
}

/// What the oracle made of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Reachable,
    Unreachable,
    Faulty,
    Undecided,
}

pub fn agrees_with_oracle(case: &Case, settings: &[Setting]) -> Result<Outcome, Failure> {
    let findings = Findings::of(case, BUDGET);
    let outcome = match findings {
        Findings { faulty: true, .. } => Outcome::Faulty,
        Findings { found: true, .. } => Outcome::Reachable,
        Findings { complete: true, .. } => Outcome::Unreachable,
        _ => Outcome::Undecided,
    };
    let mut known = Knowledge {
        case,
        text: print::text(case),
        reachable: (findings.found || findings.complete).then_some(findings.found),
        faulty: (findings.faulty || findings.complete).then_some(findings.faulty),
        discrete: findings.complete.then_some(findings.discrete.len() as u64),
        findings,
    };
    for &setting in settings {
        let locate = |failure: Failure| Failure { detail: format!("{}\nwith {setting:?}", failure.detail), ..failure };
        known.put_claim(setting).and_then(|()| known.explore(setting)).map_err(locate)?;
    }
    Ok(outcome)
}

/// What is known of a case: from the oracle or, where that gave up, from the checker's first answer.
struct Knowledge<'a> {
    case: &'a Case,
    text: String,
    findings: Findings,
    reachable: Option<bool>,
    faulty: Option<bool>,
    discrete: Option<u64>,
}

pub fn settle<T: Copy + PartialEq + std::fmt::Debug>(
    known: &mut Option<T>,
    answer: T,
    kind: &'static str,
) -> Result<(), Failure> {
    let expected = *known.get_or_insert(answer);
    ensure(answer == expected, kind, || format!("the checker says {answer:?}, but it is {expected:?}"))
}

impl Knowledge<'_> {
    fn put_claim(&mut self, setting: Setting) -> Result<(), Failure> {
        let Some(answer) = self.ask(setting, print::labels(self.case))? else { return Ok(()) };
        let reachable = answer.verdict == Verdict::Reachable;
        if let Some(witness) = &answer.witness {
            replay(self.case, witness, Purpose::Claim)?;
        }
        ensure(answer.witness.is_some() == reachable, "a verdict at odds with its witness", String::new)?;
        settle(&mut self.reachable, reachable, "a wrong verdict on reachability")?;
        let expected = self.case.holds(reachable).map(Some);
        ensure(answer.holds == expected, "a wrong `holds`", || format!("{:?}", answer.holds))?;
        if !reachable && matches!(self.case.subject, Subject::States(_)) { self.count(&answer) } else { Ok(()) }
    }

    /// A search for the claim stops at its witness, and its tests can mask one that the simulation forgot.
    fn explore(&mut self, setting: Setting) -> Result<(), Failure> {
        let counted = self.case.model.dialect.is_tck() && self.reachable == Some(false);
        if counted || !matches!(self.case.subject, Subject::States(_)) {
            return Ok(());
        }
        let Some(answer) = self.ask(setting, Some(Vec::new()))? else { return Ok(()) };
        ensure(answer.verdict == Verdict::Unreachable, "an exploration that reaches something", String::new)?;
        self.count(&answer)
    }

    fn count(&mut self, exhaustive: &Answer) -> Result<(), Failure> {
        settle(&mut self.faulty, false, "a missed fault")?;
        let (count, met) = (exhaustive.stats.discrete, self.findings.discrete.len() as u64);
        ensure(count >= met, "lost discrete states", || format!("the checker met {count}, the oracle {met}"))?;
        settle(&mut self.discrete, count, "a wrong count of discrete states")
    }

    /// `None` if the answer is "unknown", and rightly so.
    fn ask(&mut self, setting: Setting, labels: Option<Vec<String>>) -> Result<Option<Answer>, Failure> {
        let must_end = self.must_end(setting.pruning);
        let mut options = setting.options(labels, if must_end { AMPLE_NODES } else { FEW_NODES });
        options.claim = print::separate_claim(self.case).filter(|_| options.labels.is_none());
        let mut report = zonelab::check(&self.text, &options);
        let error = report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        if let Some(error) = error {
            let run = error.run.as_ref().ok_or(Failure { kind: "an error", detail: error.message.clone() })?;
            replay(self.case, run, Purpose::Fault)?;
            settle(&mut self.faulty, true, "a fault that no run meets")?;
            let undecided = report.results.iter().all(|answer| answer.cause == Some(Cause::Error));
            return ensure(undecided, "a verdict after a fault", String::new).map(|()| None);
        }
        for run in report.diagnostics.iter().filter_map(|warning| warning.run.as_ref()) {
            replay(self.case, run, Purpose::Warning)?;
        }
        ensure(report.results.len() == 1, "not one answer", || format!("{report:?}"))?;
        let answer = report.results.remove(0);
        if answer.verdict != Verdict::Unknown {
            return Ok(Some(answer));
        }
        let excused = !must_end && answer.cause == Some(Cause::Nodes);
        ensure(excused, "no answer", || format!("{:?}", answer.reason)).map(|()| None)
    }

    fn must_end(&self, pruning: Pruning) -> bool {
        let claim =
            if matches!(self.case.subject, Subject::Automaton(_)) { Vec::new() } else { self.case.conditions() };
        let model = &self.case.model;
        let is_cyclic = model.processes.iter().flat_map(|process| &process.edges).any(|it| it.target <= it.source);
        // The oracle splits a disjunction into disjoint cases. Cases that overlap can go on growing in a cycle.
        let may_grow = is_cyclic && !model.dialect.is_tck();
        // Periods of `c` and `c + 1` drift apart through `c` zones, which no simulation can spare.
        let may_drift = is_cyclic && model.is_scaled;
        let is_promised = pruning == Pruning::Simulation && model.is_surely_safe(&claim);
        (self.findings.complete && !may_grow) || (is_promised && !may_drift)
    }
}
