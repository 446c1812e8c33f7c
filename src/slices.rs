//! Long computations that pause every few milliseconds, so that a caller can keep time, show progress or stop.
//!
//! Such a computation is an `async fn` that counts its work on a [`Meter`]. Nothing here waits for I/O or runs in
//! parallel: `async` only lets the compiler write the state machine that resumes the work.

use std::pin::{Pin, pin};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

/// The work of one slice. Work is counted in units of very roughly a nanosecond.
pub const SLICE: u64 = 2_000_000;

/// Counts work, and pauses after each slice of it.
#[derive(Debug)]
pub struct Meter {
    slice: u64,
    spent: u64,
    next_pause: u64,
}

impl Default for Meter {
    fn default() -> Self {
        Meter::with_slice(SLICE)
    }
}

impl Meter {
    pub fn with_slice(slice: u64) -> Meter {
        Meter { slice, spent: 0, next_pause: slice }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Counts work where the computation cannot pause.
    #[inline]
    pub fn count(&mut self, work: u64) {
        self.spent += work;
    }

    #[inline]
    pub fn is_slice_over(&self) -> bool {
        self.spent >= self.next_pause
    }

    /// The value of [`Meter::spent`] at which the next pause is due.
    pub fn end_of_slice(&self) -> u64 {
        self.next_pause
    }

    /// Counts work, and pauses if that ends the slice.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Pause {
        self.count(work);
        let due = self.is_slice_over();
        if due {
            self.next_pause = self.spent + self.slice;
        }
        Pause { due }
    }
}

#[must_use = "a pause happens only if it is awaited"]
pub struct Pause {
    due: bool,
}

/// Ends the slice now.
pub fn pause() -> Pause {
    Pause { due: true }
}

impl Future for Pause {
    type Output = ();

    #[inline]
    fn poll(mut self: Pin<&mut Self>, _: &mut Context) -> Poll<()> {
        if std::mem::take(&mut self.due) { Poll::Pending } else { Poll::Ready(()) }
    }
}

/// A computation under way. Dropping it stops it.
pub struct Job<T> {
    /// The mutex is never locked. It makes a job `Sync` and unwind safe, as the public `Checker` must be.
    future: Mutex<Pin<Box<dyn Future<Output = T> + Send>>>,
}

impl<T> Job<T> {
    pub fn new(future: impl Future<Output = T> + Send + 'static) -> Job<T> {
        Job { future: Mutex::new(Box::pin(future)) }
    }

    /// Works for one slice. Once it has returned the result it must not be called again.
    pub fn advance(&mut self) -> Option<T> {
        poll(self.future.get_mut().unwrap_or_else(PoisonError::into_inner).as_mut())
    }
}

/// Runs a computation to its end, without pausing.
pub fn finish<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Some(result) = poll(future.as_mut()) {
            return result;
        }
    }
}

/// Runs a computation to its end, unless that takes more than this many slices.
pub fn finish_within<T>(slices: u64, future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    (0..slices).find_map(|_| poll(future.as_mut()))
}

fn poll<F: Future + ?Sized>(future: Pin<&mut F>) -> Option<F::Output> {
    match future.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// A value through which a job and its owner talk between slices.
#[derive(Debug, Default)]
pub struct Shared<T>(Mutex<T>);

impl<T> Shared<T> {
    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn sum_to(last: u64) -> u64 {
        let (mut meter, mut sum) = (Meter::with_slice(10), 0);
        for number in 1..=last {
            sum += number;
            meter.spend(4).await;
        }
        sum
    }

    #[test]
    fn a_job_pauses_after_each_slice_and_resumes_where_it_was() {
        let mut job = Job::new(sum_to(7));
        assert_eq!([(); 3].map(|()| job.advance()), [None, None, Some(28)]);
        assert_eq!(finish(sum_to(100)), 5050);
    }
}
