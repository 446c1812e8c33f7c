//! A search under way, as its caller sees it.

use std::sync::Arc;

use super::cell_width::search_in_narrowest_cells;
use super::events::{Counts, Event, Finished, Log};
use super::strategy::Strategy;
use crate::graph::{Analysis, System};
use crate::slices::{Job, Meter, Shared};

pub struct Search {
    job: Job<Finished>,
    log: Arc<Shared<Log>>,
    slice: u64,
    work: u64,
}

impl Search {
    /// A search that pauses after each `slice` of work.
    pub fn new(system: Arc<System>, analysis: Arc<Analysis>, strategy: Strategy, slice: u64) -> Search {
        let log = Arc::new(Shared::default());
        let own_log = log.clone();
        let job = Job::new(async move {
            search_in_narrowest_cells(&system, &analysis, strategy, &mut Meter::with_slice(slice), &own_log).await
        });
        Search { job, log, slice, work: 0 }
    }

    /// Works for one slice. Once it has finished it must not be called again.
    pub fn advance(&mut self) -> Option<Finished> {
        let finished = self.job.advance();
        // A pause within one long test logs nothing, but it too has ended a slice.
        let at_least = if finished.is_some() { self.work } else { self.work + self.slice };
        self.work = self.log.lock().counts.work.max(at_least);
        finished
    }

    pub fn counts(&self) -> Counts {
        Counts { work: self.work, ..self.log.lock().counts }
    }

    /// The events since the last call.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.log.lock().events)
    }
}
