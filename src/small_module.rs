//! What the page's small wasm module leaves out.
//!
//! That module reads `.zl`, and answers claims on states, events and runs. Where a text, a query, a view or the advice on a mistake needs more, the code calls
//! [`require_full`]. In the small module that always fails, so the compiler drops what follows it, and `wasm.rs`
//! withholds the result. The page then asks the full module.

use std::collections::BinaryHeap;
use std::future::poll_fn;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::model::{Diagnostic, Span};

/// False only in the small module.
pub const IS_FULL: bool = !cfg!(all(feature = "first-views-only", target_arch = "wasm32"));

/// `www/src/core/serve.ts` knows the refusal by this text.
const NEEDS_FULL: &str = "needs the full build";

/// Callers may pass over an error, as the tests for vacuity do. This flag lets no such result out.
static WAS_MISSED: AtomicBool = AtomicBool::new(false);

pub struct LeftOut;

#[inline(always)]
pub fn require_full() -> Result<(), LeftOut> {
    if IS_FULL { Ok(()) } else { Err(left_out()) }
}

/// The failure of [`require_full`], for the arm `_ if !IS_FULL` of a `match`. The arms below it are left out.
pub fn left_out() -> LeftOut {
    WAS_MISSED.store(true, Ordering::Relaxed);
    LeftOut
}

/// Drops from the small module code that only a text or a query which passed [`require_full`] can reach.
#[inline(always)]
pub fn assume_full() {
    if !IS_FULL {
        unreachable!("{NEEDS_FULL}");
    }
}

/// [`assume_full`] for a future. The compiler keeps whatever an `async fn` awaits, even behind a test that fails.
pub fn in_full<F: Future>(future: F) -> impl Future<Output = F::Output> {
    let mut future = Box::pin(future);
    poll_fn(move |context| {
        assume_full();
        future.as_mut().poll(context)
    })
}

/// `sort_unstable` takes kilobytes of code for each type, so the small module sorts by a heap.
#[inline(always)]
pub fn sort<T: Ord>(items: &mut Vec<T>) {
    if IS_FULL {
        items.sort_unstable();
    } else {
        *items = BinaryHeap::from(std::mem::take(items)).into_sorted_vec();
    }
}

/// For `#[serde(with)]`: the small module neither reads nor writes this value.
pub mod full_only {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    pub fn serialize<T: Serialize, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        super::assume_full();
        value.serialize(serializer)
    }

    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        super::require_full().map_err(|_| de::Error::custom(super::NEEDS_FULL))?;
        T::deserialize(deserializer)
    }
}

/// Fails if [`require_full`] has failed since the last call.
#[cfg(target_arch = "wasm32")]
pub fn nothing_missed() -> Result<(), LeftOut> {
    if WAS_MISSED.swap(false, Ordering::Relaxed) { Err(LeftOut) } else { Ok(()) }
}

impl From<LeftOut> for String {
    fn from(_: LeftOut) -> String {
        NEEDS_FULL.to_owned()
    }
}

impl From<LeftOut> for Diagnostic {
    fn from(_: LeftOut) -> Diagnostic {
        Diagnostic::error(Span::default(), NEEDS_FULL)
    }
}
