//! The work on one query, as its caller sees it: it advances in slices, and can be given up after any of them.

use std::sync::Arc;

use super::conclusion::Conclusion;
use super::limits::Limits;
use super::solve::solve;
use super::solver::{Inputs, Status};
use crate::model::Diagnostic;
use crate::search::Counts;
use crate::slices::{Job, Shared};
use crate::spec::Query;

pub struct Attempt {
    job: Job<Conclusion>,
    status: Arc<Shared<Status>>,
}

impl Attempt {
    pub fn new(inputs: Arc<Inputs>, query: Query, limits: Limits) -> Attempt {
        let status = Arc::new(Shared::default());
        let own_status = status.clone();
        Attempt { job: Job::new(async move { solve(&inputs, &query, limits, &own_status).await }), status }
    }

    /// Works for one slice. Once it has concluded it must not be called again.
    pub fn advance(&mut self, elapsed_seconds: f64) -> Option<Conclusion> {
        self.status.lock().elapsed_seconds = elapsed_seconds;
        self.job.advance()
    }

    /// A conclusion that is good enough, for a caller that gives the rest of the work up.
    pub fn take_provisional(&mut self) -> Option<Conclusion> {
        self.status.lock().provisional.take()
    }

    pub fn counts(&self) -> Counts {
        self.status.lock().counts
    }

    /// The warnings since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.status.lock().warnings)
    }
}
