//! The three kinds of maximal path that UPPAAL's `A<>`, `E[]` and `-->` are about. Each has a search of its own.

use serde::{Deserialize, Serialize};

use crate::api::Answer;
use crate::model::{Model, Subject};

/// In the order of [`Query::searches`](crate::spec::Query::searches).
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum PathKind {
    /// Time grows without bound.
    #[default]
    Divergent,
    Timelock,
    /// Infinitely many steps, on which time may converge.
    Zeno,
}

impl PathKind {
    /// The kind of the witness, if the answer is to a query on maximal paths and has one.
    pub fn of(model: &Model, answer: &Answer) -> Option<PathKind> {
        let (run, check) = (answer.witness.as_ref()?, model.checks.iter().find(|check| check.name == answer.query)?);
        matches!(check.subject, Subject::Paths { .. }).then(|| match run.repetition {
            None => PathKind::Timelock,
            // Only the summary says whether laps with changing delays are known to let time grow.
            Some(_) if answer.summary.contains("Zeno path") => PathKind::Zeno,
            Some(_) => PathKind::Divergent,
        })
    }
}
