//! What the checker may answer on endless runs and bounds, given what the regions say.

use std::collections::BTreeMap;

use fastrand::Rng;
use zonelab::{Answer, Cause, Pruning, Report, Severity, Verdict};

use super::compare::settle;
use super::{Failure, Purpose, Setting, ensure, replay, seeds, verify};
use crate::model::{Case, Comparison, Dialect, Extreme, Kind, Measure, Quantity, Subject};
use crate::print;
use crate::regions::{self, Bound, Obstacle};

/// Regions after which the oracle gives up.
const BUDGET: usize = 6_000;
/// Nodes for a search that must end, for one outside the safe class, and for one without simulation.
const AMPLE_NODES: u64 = 100_000;
const SOME_NODES: u64 = 1_000;
const FEW_NODES: u64 = 60;

/// What became of a case, and what else is counted about it.
pub type Notes = Vec<&'static str>;

/// A bound counts as a yes if it is attained.
const FOUND: &str = "yes";
const ABSENT: &str = "no";
const NO_LASSO: &str = "with a cycle but no lasso";

/// Compares the checker with the regions on a generator's cases, of which they must decide this percentage. Each of
/// the `covered` notes must be made of one case in fifty.
pub fn against_regions(quick: u64, decided: usize, covered: &[&str], generate: impl Fn(&mut Rng) -> Case) {
    let (mut counts, mut cases) = (BTreeMap::new(), 0);
    for seed in seeds(quick) {
        let settings = Setting::sample(seed);
        let mut notes = verify(seed, generate(&mut Rng::with_seed(seed)), |case| agrees_with_regions(case, &settings));
        notes.sort_unstable();
        notes.dedup();
        notes.into_iter().for_each(|note| *counts.entry(note).or_insert(0) += 1);
        cases += 1;
    }
    let shares = counts.iter().map(|(note, count)| format!("{count} {note}")).collect::<Vec<_>>().join(", ");
    println!("{cases} cases: {shares}");
    if cases >= quick as usize {
        let percent = |note: &str| 100 * counts.get(note).unwrap_or(&0) / cases;
        let [found, absent, no_lasso] = [FOUND, ABSENT, NO_LASSO].map(percent);
        assert!(covered.iter().all(|note| percent(note) >= 2), "too few cases are each of {covered:?}: {shares}");
        assert!(found + absent >= decided, "the regions decide too few of {cases} cases: {shares}");
        assert!(found >= 10 && absent >= 10, "the generator is lopsided: {shares}");
        assert!(no_lasso <= 2, "too many cycles have no lasso: {shares}");
    }
}

pub fn agrees_with_regions(case: &Case, settings: &[Setting]) -> Result<Notes, Failure> {
    let expected = regions::answer(case, BUDGET);
    let note = match &expected {
        Ok(regions::Answer { bound: Some(Bound::Finite { attained: true, .. }), .. }) => FOUND,
        Ok(regions::Answer { bound: None, found: true, .. }) => FOUND,
        Ok(_) => ABSENT,
        Err(Obstacle::Fault) => "faulty",
        Err(Obstacle::TooLarge) => "with too many regions",
        Err(Obstacle::Inexact) => "without exact regions",
    };
    let verdict = expected.as_ref().ok().map(|answer| (answer.found, answer.bound));
    let kind_of_bound = verdict.filter(|_| matches!(case.subject, Subject::Bound(_))).map(|(_, bound)| match bound {
        None => "with no bound",
        Some(Bound::Infinite { .. }) => "infinite",
        Some(Bound::Finite { attained: false, .. }) => "only neared",
        Some(Bound::Finite { attained: true, .. }) => "attained",
    });
    let mut comparison = Comparer { case, expected, verdict, notes: [note].into_iter().chain(kind_of_bound).collect() };
    for (index, &setting) in settings.iter().enumerate() {
        let locate = |failure: Failure| Failure { detail: format!("{}\nwith {setting:?}", failure.detail), ..failure };
        comparison.ask(setting, index % 2 == 1).map_err(locate)?;
    }
    Ok(comparison.notes)
}

struct Comparer<'a> {
    case: &'a Case,
    expected: Result<regions::Answer, Obstacle>,
    /// From the regions or, where they gave up, from the checker's first answer.
    verdict: Option<(bool, Option<Bound>)>,
    notes: Notes,
}

impl Comparer<'_> {
    fn ask(&mut self, setting: Setting, by_option: bool) -> Result<(), Failure> {
        let case = self.case;
        let simulates = setting.pruning == Pruning::Simulation;
        let must_end = simulates && case.model.is_surely_safe(&case.conditions());
        let nodes = if must_end {
            AMPLE_NODES
        } else if simulates {
            SOME_NODES
        } else {
            FEW_NODES
        };
        let mut options = setting.options(print::labels(case), nodes);
        if let Subject::Cycle { zeno, .. } = case.subject {
            (options.cycle, options.zeno) = (true, zeno);
        }
        let by_option = if case.model.dialect == Dialect::Uppaal { !case.model.style.query } else { by_option };
        options.claim = (by_option && !case.asks_for_labels()).then(|| print::claim(case));
        let text = if by_option { print::model(&case.model) } else { print::text(case) };
        let report = zonelab::check(&text, &options);
        if self.is_refused(&report)? {
            return Ok(());
        }
        ensure(report.results.len() == 1, "not one answer", || format!("{report:?}"))?;
        let answer = &report.results[0];
        for run in report.diagnostics.iter().filter_map(|warning| warning.run.as_ref()) {
            replay(case, run, Purpose::Warning)?;
            self.notes.push("with a warning's run");
        }
        if answer.verdict == Verdict::Unknown {
            let reason = answer.reason.as_deref().unwrap_or_default();
            let is_at_limit = answer.cause == Some(Cause::Nodes);
            if !must_end && answer.cause == Some(Cause::Capacity) && reason.contains("cycle") {
                self.notes.push(NO_LASSO);
                return Ok(());
            }
            self.notes.extend(simulates.then_some("at the limit on nodes"));
            return ensure(!must_end && is_at_limit, "no answer", || format!("{:?}: {reason}", answer.cause));
        }
        self.judge(answer)?;
        if answer.verdict == Verdict::Unreachable { self.judge_warnings(&report, must_end) } else { Ok(()) }
    }

    /// The searches behind a warning may be cut short too, so one is owed only if they are `complete`.
    fn judge_warnings(&mut self, report: &Report, complete: bool) -> Result<(), Failure> {
        let Ok(regions::Answer { has_run: Some(has_run), stalls, .. }) = self.expected else { return Ok(()) };
        let warnings = || format!("{:?}", report.diagnostics.iter().map(|it| &it.message).collect::<Vec<_>>());
        let denies_runs = report.diagnostics.iter().any(|it| it.message.contains("has no run"));
        let shows_path = report.diagnostics.iter().any(|it| it.run.is_some());
        ensure(!(denies_runs && has_run), "a warning that the model has no run, although it has", warnings)?;
        if !complete || self.case.holds(false) == Some(false) {
            return Ok(());
        }
        self.notes.extend((!has_run).then_some("without a run"));
        ensure(has_run || denies_runs, "no warning that the model has no run", warnings)?;
        // A wrong prediction stops time by design.
        let predicts = self
            .case
            .model
            .clocks
            .iter()
            .any(|kind| kind.is_future() && (*kind != Kind::Timer || self.case.model.dialect != Dialect::Zl));
        ensure(predicts || stalls != Some(true) || shows_path, "no warning that time can stop", warnings)
    }

    fn is_refused(&self, report: &Report) -> Result<bool, Failure> {
        let must_refuse =
            self.case.model.copies(true) && self.case.is_endless() && !matches!(self.case.subject, Subject::Zeno);
        let Some(error) = report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) else {
            return ensure(!must_refuse, "an answer although future clocks are copied", String::new).map(|()| false);
        };
        match &error.run {
            Some(run) => replay(self.case, run, Purpose::Fault)?,
            None => ensure(self.case.model.copies(true), "an error", || error.message.clone())?,
        }
        let undecided = report.results.iter().all(|answer| answer.cause == Some(Cause::Error));
        ensure(undecided, "a verdict after an error", String::new).map(|()| true)
    }

    fn judge(&mut self, answer: &Answer) -> Result<(), Failure> {
        let found = answer.verdict == Verdict::Reachable;
        let bound = answer.bound.as_ref().map(|bound| read_bound(bound, self.case)).transpose()?;
        settle(&mut self.verdict, (found, bound), "a wrong verdict or bound")?;
        ensure(answer.holds == self.case.holds(found).map(Some), "a wrong `holds`", || format!("{:?}", answer.holds))?;
        let has_seen_all = !found && matches!(self.case.subject, Subject::Cycle { .. } | Subject::Zeno);
        ensure(!has_seen_all || self.expected != Err(Obstacle::Fault), "a missed fault", String::new)?;
        ensure(answer.witness.is_some() == found, "a verdict at odds with its witness", String::new)?;
        let Some(witness) = &answer.witness else { return Ok(()) };
        self.notes.extend(witness.repetition.as_ref().map(|it| match (it.from, &it.period) {
            (None, _) => "waiting for ever",
            (_, None) => "without a period",
            (_, Some(period)) if period == "0" => "in no time",
            _ => "periodic",
        }));
        let is_path = matches!(self.case.subject, Subject::Paths { .. });
        self.notes.extend((is_path && witness.repetition.is_none()).then_some("ending in a timelock"));
        match (&self.case.subject, bound) {
            (Subject::Bound(measure), Some(bound)) => {
                replay(&measure.search(&self.case.model, nearness(measure, bound)), witness, Purpose::Claim)
            }
            (Subject::Bound(_), None) => ensure(false, "a witness without a bound", String::new),
            _ => replay(self.case, witness, Purpose::Claim),
        }
    }
}

fn read_bound(bound: &zonelab::Bound, case: &Case) -> Result<Bound, Failure> {
    let is_time = matches!(case.subject, Subject::Bound(Measure { quantity: Quantity::Clock { .. }, .. }));
    let stretch = if is_time { case.model.stretch } else { 1 };
    match (&*bound.value, bound.value.parse::<i64>()) {
        (_, Ok(value)) if value % stretch == 0 => {
            Ok(Bound::Finite { value: value / stretch, attained: bound.attained })
        }
        ("inf" | "-inf", _) if !bound.attained => Ok(Bound::Infinite { negative: bound.value == "-inf" }),
        _ => Err(Failure { kind: "a malformed bound", detail: format!("{bound:?}") }),
    }
}

/// What the quantity must pass on the witness: the bound if that is attained, and else the whole number before it.
fn nearness(measure: &Measure, bound: Bound) -> Option<(Comparison, i64)> {
    let Bound::Finite { value, attained } = bound else { return None };
    Some(match (measure.extreme, attained) {
        (Extreme::Max, true) => (Comparison::AtLeast, value),
        (Extreme::Max, false) => (Comparison::Greater, value - 1),
        (Extreme::Min, true) => (Comparison::AtMost, value),
        (Extreme::Min, false) => (Comparison::Less, value + 1),
    })
}
