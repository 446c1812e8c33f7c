//! Tries each mend before it is offered. A reader guesses a mend from a few tokens, and only reading the mended
//! text shows whether the guess fits the rest.

use super::Reading;
use super::text::Text;
use crate::model::{Diagnostic, Mend};

/// The most [`Reading::work`] for all the trials on one text, since a text is read after every key.
const MOST_WORK: usize = 1_000_000;

/// Removes each mend that would leave its diagnostic or add an error, or that costs too much to try.
pub fn keep_those_that_work(text: Text, reading: &mut Reading, read: fn(Text) -> Reading) {
    let mut work = 0;
    for index in 0..reading.diagnostics.len() {
        let Some(mend) = reading.diagnostics[index].mend.take() else { continue };
        // A report places a mend in the same text as its diagnostic.
        let in_claim = text.is_in_claim(reading.diagnostics[index].span);
        if work + reading.work > MOST_WORK || text.is_in_claim(mend.span) != in_claim {
            continue;
        }
        let mut mended = text.whole.to_owned();
        mended.replace_range(mend.span.range(), &mend.replacement);
        let moved = |start| if in_claim { start } else { start + mended.len() - text.whole.len() };
        let trial = read(Text { whole: &mended, claim_start: text.claim_start.map(moved) });
        work += trial.work.max(reading.work);
        if works(&mend, &reading.diagnostics[index], &reading.diagnostics, &trial.diagnostics) {
            reading.diagnostics[index].mend = Some(mend);
        }
    }
}

/// A mistake that is made twice may be reported once, so the same message may appear further on.
fn works(mend: &Mend, mended: &Diagnostic, before: &[Diagnostic], after: &[Diagnostic]) -> bool {
    let count = |diagnostics: &[Diagnostic], message: &str, last_start: usize| {
        diagnostics.iter().filter(|each| each.message == message && each.span.start as usize <= last_start).count()
    };
    let start = mended.span.start as usize;
    let end_of_edit = start.max(mend.span.end as usize) - mend.span.range().len() + mend.replacement.len();
    let is_gone = count(after, &mended.message, end_of_edit) < count(before, &mended.message, start);
    let is_old =
        |error: &Diagnostic| count(after, &error.message, usize::MAX) <= count(before, &error.message, usize::MAX);
    is_gone && after.iter().filter(|each| each.is_error() && each.message != mended.message).all(is_old)
}
