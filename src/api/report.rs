//! The report: what `--json` prints and the wasm module returns.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use crate::model::Severity;

/// The answers for one model.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Report {
    /// The version of this format: 1.
    pub version: u32,
    /// One answer for each query that could be put.
    pub results: Vec<Answer>,
    /// Errors and warnings, of reading and of the searches.
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub(super) fn new(diagnostics: Vec<Diagnostic>) -> Report {
        Report { version: 1, results: Vec::new(), diagnostics }
    }

    /// A report for input that could not be read at all: no results, and one error.
    pub fn refusal(message: String) -> Report {
        let range = SourceRange { line: 1, column: 1, end_line: 1, end_column: 1, from: 0, to: 0 };
        Report::new(vec![Diagnostic {
            severity: Severity::Error,
            message,
            range,
            in_claim: false,
            in_queries: false,
            mend: None,
            query: None,
            run: None,
        }])
    }
}

/// Whether the run that a query looks for exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It exists, and comes as the witness.
    Reachable,
    /// The whole zone graph was explored without finding it.
    Unreachable,
    /// The search was cut short.
    Unknown,
}

/// What cut a search short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Cause {
    /// The limit on nodes.
    Nodes,
    /// The limit on time.
    Time,
    /// The limit on memory.
    Memory,
    /// A bound outgrew 64 bits, or one step split into too many cases.
    Capacity,
    /// The user asked to stop.
    Stopped,
    /// An error, which the diagnostics describe.
    Error,
}

/// Why an answer may not mean what it seems to. Its summary gives the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Doubt {
    /// The check holds because what it speaks of never happens.
    Vacuous,
    /// Time can stop, in a timelock or a Zeno loop, and no wait gets too long there.
    TimeStops,
}

/// The three kinds of maximal path that UPPAAL's `A<>`, `E[]` and `-->` are about, in the order of their searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum PathKind {
    /// Time grows without bound.
    #[default]
    Divergent,
    /// It ends in a timelock.
    Timelock,
    /// Infinitely many steps, on which time may converge.
    Zeno,
}

/// The answer to one query.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Answer {
    /// The name of the check, or the labels joined by commas; empty for a full exploration.
    pub query: String,
    /// Whether the sought run exists.
    pub verdict: Verdict,
    /// Absent unless the query is a check that makes a claim; null if the verdict is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "boolean | null", optional))]
    pub holds: Option<Option<bool>>,
    /// The answer to a `max` or a `min`. Absent if its condition never holds, or if the verdict is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<Bound>,
    /// The answer in words. Model text stands in backticks; the wording may change.
    pub summary: String,
    /// Set if a check holds, or a bound is finite, for what may be the wrong reason.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubt: Option<Doubt>,
    /// What the witness is, if the query is about maximal paths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<PathKind>,
    /// Why the verdict is unknown, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Why the verdict is unknown, for programs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// The size of the search.
    pub stats: Stats,
    /// There exactly when the verdict is reachable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Run>,
}

/// The greatest or the least value of a quantity.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Bound {
    /// A whole number, `"inf"` or `"-inf"`.
    pub value: String,
    /// Some run has exactly this value. If not, runs come as near to it as one likes. False for an infinite value.
    pub attained: bool,
}

/// The size of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Stats {
    /// Nodes taken from the waiting list.
    pub visited: u64,
    /// Nodes kept at the end.
    pub stored: u64,
    /// Distinct pairs of locations and integer values met.
    pub discrete: u64,
    /// Successors with a non-empty zone.
    pub transitions: u64,
}

/// A concrete timed run. Times are exact: `"2"`, `"3/2"`, `"inf"`, `"-inf"`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Run {
    /// The state at time 0.
    pub initial: State,
    /// The steps, in order.
    pub steps: Vec<Step>,
    /// The time that passes after the last step.
    pub final_delay: String,
    /// The time at which the run ends.
    pub duration: String,
    /// The state in which the run ends, after the final delay.
    pub end: State,
    /// Where a check was decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decided: Option<Decision>,
    /// How the run goes on for ever, if it does.
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    pub repetition: Option<Repetition>,
    /// Set if the query asks for a deadlock or a timelock, and the run ends in one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stuck: Option<Standstill>,
}

/// The end of a run from which no step is possible, now or after any delay.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Standstill {
    /// In a timelock, the time that the run cannot get beyond.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub until: Option<String>,
    /// Who is stuck, and what stops time. Model text stands in backticks; the wording may change.
    pub summary: String,
}

/// The part of an endless run that repeats.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Repetition {
    /// The index of the first step that repeats: those from it to the last do. Null if the run waits for ever.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "number | null"))]
    pub from: Option<usize>,
    /// The sum of the delays of those steps. Null if the run waits for ever, or if the delays must change from lap
    /// to lap: the steps are then three laps of equal length.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string | null"))]
    pub period: Option<String>,
    /// What the run waits for in vain, if a check says so: the text of a condition, or the name of an event.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub awaited: Option<String>,
}

/// A delay, and then edges that are taken together.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Step {
    /// The time since the previous step.
    pub delay: String,
    /// The time since the start.
    pub time: String,
    /// In the order in which their programs run.
    pub edges: Vec<TakenEdge>,
    /// The state just after the step.
    pub state: State,
}

/// One process's part in a step.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct TakenEdge {
    /// The process that moves.
    pub process: String,
    /// The location that it leaves.
    pub source: String,
    /// The location that it enters.
    pub target: String,
    /// The event or channel; null on a silent edge.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string | null"))]
    pub event: Option<String>,
    /// The line on which the edge is declared.
    pub line: u32,
    /// The position of the edge among those of its process, from 0.
    pub index: usize,
}

/// Locations and values, by name.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct State {
    /// The location of each process.
    pub locations: BTreeMap<String, String>,
    /// The value of each integer.
    pub ints: BTreeMap<String, i64>,
    /// The value of each clock. `until` is positive; other future clocks keep the paper's sign.
    pub clocks: BTreeMap<String, String>,
}

/// The moment at which a check was decided.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Decision {
    /// An index into the steps; absent if the end of the run decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    /// The clocks and integers that the check read, with the values that it saw.
    pub values: BTreeMap<String, String>,
    /// The stretches of time that those `since` and `until` measure.
    pub intervals: Vec<Interval>,
    /// What is true or false there, as a clause. The wording may change.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub finding: Option<String>,
}

/// A stretch of a run that an event clock measures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Interval {
    /// The clock: `until(reply)`.
    pub clock: String,
    /// The time at which the stretch starts.
    pub from: String,
    /// The time at which it ends: that of the run's end if the event never comes.
    pub to: String,
    /// The time of the deadline, where the check compares this clock alone with a bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadline: Option<String>,
}

/// A stretch of the source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SourceRange {
    /// The first line, from 1.
    pub line: u32,
    /// The first column, from 1, in characters.
    pub column: u32,
    /// The last line.
    pub end_line: u32,
    /// The column just past the end.
    pub end_column: u32,
    /// The offset of the start in UTF-16 code units, as editors count.
    pub from: u32,
    /// The offset just past the end, likewise.
    pub to: u32,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// What is wrong and what to do. Model text stands in backticks; the wording may change.
    pub message: String,
    /// Where. A diagnostic about no place in particular is empty and at the start.
    #[serde(flatten)]
    pub range: SourceRange,
    /// The place, and that of the mend, is in the text of the option `claim` and not in the model. Absent if false.
    #[serde(rename = "inClaim", skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub in_claim: bool,
    /// Likewise, the place is in the text of the option `queries`. Absent if false.
    #[serde(rename = "inQueries", skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub in_queries: bool,
    /// An edit that would mend it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mend: Option<Mend>,
    /// The query during which it arose.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub query: Option<String>,
    /// The run that leads to it: to a fault of the model, or to a timelock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<Run>,
}

/// An edit of the source text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Mend {
    /// The text to replace.
    #[serde(flatten)]
    pub range: SourceRange,
    /// What to put there.
    pub replacement: String,
}
