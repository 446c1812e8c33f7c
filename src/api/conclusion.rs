//! What became of one query.

use super::limits::CutShort;
use super::report::{Bound, PathKind, Run};
use crate::model::Diagnostic;

pub enum Conclusion {
    Unreachable,
    /// A checked run to the target or around a cycle, and the sentence that tells it.
    Reachable {
        summary: String,
        run: Run,
        bound: Option<Bound>,
        path: Option<PathKind>,
    },
    /// An error of the model, and a checked run that meets it.
    Fault(Diagnostic, Run),
    Unknown(CutShort),
    Error(Diagnostic),
}
