//! One search under its limits, from the first slice to a checked conclusion.

use super::summary::plural;
use super::survey::Prepared;
use super::{Cause, Options, Pruning, Stats};
use crate::model::{Diagnostic, Span};
use crate::run::{self, Witness, WitnessError};
use crate::search::{End, Exceeded, MAX_BYTES, Origin, Search, Strategy, System};

/// The work of one slice: a few milliseconds.
const SLICE: u64 = 2_000_000;
/// The slices that a search gets if nothing promises its end and no limit was given: some ten seconds.
const PATIENCE: u64 = 2_500;
/// The slices that the search for a shorter witness gets at the least.
const SHORTENING: u64 = 50;
const DEFAULT_MEGABYTES: u64 = 1_500;
/// What one value of one state of a witness takes, on its way through the report.
const BYTES_PER_VALUE: u64 = 300;

pub enum Conclusion {
    Unreachable,
    /// A run to the target, or to a fault.
    Run(Box<Witness>),
    Unknown(Cause, String),
    Error(Diagnostic),
}

impl Conclusion {
    pub fn out_of_time(timeout: f64) -> Conclusion {
        Conclusion::Unknown(Cause::Time, format!("the search reached its time limit of {} s", seconds(timeout)))
    }
}

/// A path to the target, kept while a breadth-first search looks for a shorter one.
struct Found {
    origins: Vec<Origin>,
    stats: Stats,
}

pub struct Attempt {
    search: Search,
    found: Option<Found>,
    max_bytes: u64,
    timeout: Option<f64>,
    /// The most slices that it gets.
    pub patience: u64,
    pub slices: u64,
}

impl Attempt {
    pub fn new(prepared: &Prepared, options: &Options) -> Attempt {
        let max_visited = options.max_nodes.unwrap_or(u64::MAX);
        let strategy = Strategy { order: options.order, pruning: options.pruning, max_visited };
        let will_end = prepared.warnings.is_empty() && options.pruning == Pruning::Simulation;
        let limited = options.max_nodes.is_some() || options.timeout.is_some();
        Attempt {
            search: Search::new(prepared.system.clone(), strategy, options.min_bits.unwrap_or(8)),
            found: None,
            max_bytes: options.max_memory.unwrap_or(DEFAULT_MEGABYTES).saturating_mul(1 << 20).min(MAX_BYTES),
            timeout: options.timeout,
            patience: if will_end || limited { u64::MAX } else { PATIENCE },
            slices: 0,
        }
    }

    pub fn system(&self) -> &System {
        self.search.system()
    }

    pub fn stats(&self) -> Stats {
        if let Some(found) = &self.found {
            return found.stats;
        }
        let counts = self.search.counts();
        Stats {
            visited: counts.visited,
            stored: counts.stored,
            discrete: counts.discrete,
            transitions: counts.transitions,
        }
    }

    pub fn waiting(&self) -> u64 {
        self.search.counts().waiting
    }

    /// Searches for one slice. Limits are looked at afterwards, so that a small search always gets its answer.
    pub fn advance(&mut self, elapsed_seconds: f64) -> Option<Conclusion> {
        self.slices += 1;
        let end = self.search.advance(SLICE);
        if let (Some(End::Finding(node)), Some(shorter)) = (end, end.and_then(|_| self.search.breadth_first())) {
            self.found = Some(Found { origins: self.search.lineage(self.search.origin_of(node)), stats: self.stats() });
            self.search = shorter;
            // It gets about as long again, so that the answer keeps most of what the better order gained.
            self.patience = 2 * self.slices + SHORTENING;
            return None;
        }
        match (end.map(|end| self.conclude(end)).or_else(|| self.limit(elapsed_seconds))?, &self.found) {
            (Conclusion::Unknown(..), Some(found)) => Some(self.follow(&found.origins)),
            (conclusion, _) => Some(conclusion),
        }
    }

    fn limit(&self, elapsed_seconds: f64) -> Option<Conclusion> {
        let (cause, reason) = if self.search.bytes() >= self.max_bytes {
            (Cause::Memory, format!("the search reached its limit of {} MB of memory", self.max_bytes >> 20))
        } else if let Some(timeout) = self.timeout.filter(|&timeout| elapsed_seconds >= timeout) {
            return Some(Conclusion::out_of_time(timeout));
        } else if self.slices >= self.patience {
            let nodes = plural(self.stats().visited, "node");
            (
                Cause::Nodes,
                format!("the search may never end. With no limit on nodes or time to go by, it gave up after {nodes}"),
            )
        } else {
            return None;
        };
        Some(Conclusion::Unknown(cause, reason))
    }

    fn conclude(&self, end: End) -> Conclusion {
        let (cause, reason) = match end {
            End::Exhausted => return Conclusion::Unreachable,
            End::Finding(node) => return self.follow(&self.search.lineage(self.search.origin_of(node))),
            End::Fault(origin) => return self.follow(&self.search.lineage(origin)),
            End::NodeLimit => {
                (Cause::Nodes, format!("the search reached its limit of {}", plural(self.stats().visited, "node")))
            }
            End::Exceeded(Exceeded::Cases) => (Cause::Capacity, "one step or test splits into too many cases".into()),
            End::Exceeded(_) => (Cause::Capacity, "a bound on a clock outgrew 64 bits".into()),
        };
        Conclusion::Unknown(cause, reason)
    }

    fn follow(&self, origins: &[Origin]) -> Conclusion {
        let model = self.system().model();
        let values = origins.len() as u64 * (model.processes.len() + model.ints.len() + model.clocks.len() + 4) as u64;
        // However low the limit, a run of a few screens is worth its memory.
        if values * BYTES_PER_VALUE > self.max_bytes.saturating_sub(self.search.bytes()).max(64 << 20) {
            let steps = plural(origins.len() as u64 - 1, "step");
            return Conclusion::Unknown(
                Cause::Memory,
                format!("a run of {steps} was found, but does not fit the memory limit"),
            );
        }
        match run::witness(self.system(), origins) {
            Ok(witness) => Conclusion::Run(Box::new(witness)),
            Err(WitnessError::FaultAtStart(fault)) => Conclusion::Error(Diagnostic::error(
                fault.span,
                format!("{}, in the initial state", fault.kind.describe(model)),
            )),
            Err(WitnessError::TooLarge) => {
                Conclusion::Unknown(Cause::Capacity, "a run was found, but its values are too large to check".into())
            }
            Err(WitnessError::Internal(complaint)) => {
                let message =
                    format!("internal error: the search found a run, but {complaint}. Please report this model");
                Conclusion::Error(Diagnostic::error(Span::default(), message))
            }
        }
    }
}

/// To the millisecond. Formatting a float would add its tables to the wasm module.
fn seconds(value: f64) -> String {
    let milliseconds = (value * 1000.0).round() as u64;
    format!("{}.{:03}", milliseconds / 1000, milliseconds % 1000).trim_end_matches('0').trim_end_matches('.').to_owned()
}
