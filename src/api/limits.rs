//! The limits of a search, and what an answer says when one of them cuts it short.

use super::options::Options;
use super::report::Cause;
use super::summary::plural;
use crate::graph::Exceeded;
use crate::search::{Counts, MAX_BYTES};
use crate::slices::SLICE;

/// The work that a search gets if nothing promises its end and no limit was given: some ten seconds.
const DEFAULT_WORK: u64 = 2_500 * SLICE;
const DEFAULT_MEGABYTES: u64 = 1_500;
/// What one value of one state of a witness takes, on its way through the report.
const BYTES_PER_VALUE: u64 = 300;
/// However low the limit on memory, a run of a few screens is worth this much.
const LEAST_WITNESS_BYTES: u64 = 64 << 20;

/// Why an answer is unknown.
#[derive(Clone, Debug)]
pub struct CutShort {
    pub cause: Cause,
    pub reason: String,
}

impl CutShort {
    pub fn new(cause: Cause, reason: impl Into<String>) -> CutShort {
        CutShort { cause, reason: reason.into() }
    }

    /// The reason, and what to do next.
    pub fn summary(&self) -> String {
        let advice = match self.cause {
            Cause::Error => return format!("Error: {}.", self.reason),
            Cause::Nodes | Cause::Time => "Let it search longer, or try a smaller model first",
            Cause::Memory => "Try fewer processes, fewer clocks or smaller ranges of integers",
            Cause::Capacity => "Try smaller constants, or guards with fewer alternatives",
            Cause::Stopped => "Search again, and let it run longer",
        };
        format!("Unknown: {}. {advice}.", self.reason)
    }

    pub fn by_time(timeout: f64) -> CutShort {
        CutShort::new(Cause::Time, format!("the search reached its time limit of {} s", seconds(timeout)))
    }

    pub fn by_nodes(visited: u64) -> CutShort {
        CutShort::new(Cause::Nodes, format!("the search reached its limit of {}", plural(visited, "node")))
    }

    pub fn by_capacity(exceeded: Exceeded) -> CutShort {
        let reason = match exceeded {
            Exceeded::Cases => "one step or test has too many cases to try them all",
            Exceeded::Width | Exceeded::SignatureWidth => "the values of a clock grew too large to count with",
        };
        CutShort::new(Cause::Capacity, reason)
    }
}

/// The limits that are looked at between slices. The search keeps to its limit on nodes by itself.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    max_bytes: u64,
    timeout: Option<f64>,
    /// In the units of a `Meter`.
    max_work: Option<u64>,
    has_node_limit: bool,
}

impl Limits {
    pub fn new(options: &Options) -> Limits {
        Limits {
            max_bytes: options.max_memory.unwrap_or(DEFAULT_MEGABYTES).saturating_mul(1 << 20).min(MAX_BYTES),
            timeout: options.timeout,
            max_work: None,
            has_node_limit: options.max_nodes.is_some(),
        }
    }

    pub fn with_max_work(self, max_work: u64) -> Limits {
        Limits { max_work: Some(max_work), ..self }
    }

    /// After this much work, nothing promises any more that the search ends. So it must have some limit.
    pub fn may_not_end_after(&mut self, work: u64) {
        if self.timeout.is_none() && !self.has_node_limit {
            self.max_work.get_or_insert(work + DEFAULT_WORK);
        }
    }

    pub fn check_search(&self, counts: &Counts, elapsed_seconds: f64) -> Result<(), CutShort> {
        if counts.bytes >= self.max_bytes {
            let reason = format!("the search reached its limit of {} MB of memory", self.max_bytes >> 20);
            return Err(CutShort::new(Cause::Memory, reason));
        }
        if let Some(timeout) = self.timeout.filter(|&timeout| elapsed_seconds >= timeout) {
            return Err(CutShort::by_time(timeout));
        }
        if self.max_work.is_some_and(|max_work| counts.work >= max_work) {
            let nodes = plural(counts.visited, "node");
            let reason = format!("nothing promises that this search ends, so it gave up after {nodes}");
            return Err(CutShort::new(Cause::Nodes, reason));
        }
        Ok(())
    }

    /// Whether there is memory for a run of this many states, each with this many values.
    pub fn check_witness(&self, states: u64, values: u64) -> Result<(), CutShort> {
        if states * values * BYTES_PER_VALUE <= self.max_bytes.max(LEAST_WITNESS_BYTES) {
            return Ok(());
        }
        let reason = format!("a run of {} was found, but does not fit the memory limit", plural(states - 1, "step"));
        Err(CutShort::new(Cause::Memory, reason))
    }
}

/// To the millisecond. Formatting a float would add its tables to the wasm module.
fn seconds(value: f64) -> String {
    let milliseconds = (value * 1000.0).round() as u64;
    format!("{}.{:03}", milliseconds / 1000, milliseconds % 1000).trim_end_matches('0').trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_that_may_not_end_gets_a_limit_on_its_work_unless_it_has_another() {
        let cause_after = |options: &Options, work| {
            let mut limits = Limits::new(options);
            limits.may_not_end_after(7);
            limits.check_search(&Counts { work, ..Counts::default() }, 0.0).err().map(|why| why.cause)
        };
        assert_eq!(cause_after(&Options::default(), DEFAULT_WORK + 6), None);
        assert_eq!(cause_after(&Options::default(), DEFAULT_WORK + 7), Some(Cause::Nodes));
        assert_eq!(cause_after(&Options { timeout: Some(1.0), ..Options::default() }, u64::MAX), None);
        assert_eq!(cause_after(&Options { max_nodes: Some(1), ..Options::default() }, u64::MAX), None);
    }
}
