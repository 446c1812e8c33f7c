//! What the reader says about wrong, half-typed and oversized texts. `tests/language` covers what right ones mean.

mod half_typed;
mod limits;
mod mistakes;
mod structure;

use crate::model::Diagnostic;
use crate::syntax::Reading;
use crate::syntax::text::Text;

/// With every mend, tried or not.
fn read(text: &str) -> Reading {
    super::read(Text { whole: text, claim_start: None })
}

fn errors(text: &str) -> Vec<Diagnostic> {
    let reading = read(text);
    let errors: Vec<_> = reading.diagnostics.into_iter().filter(Diagnostic::is_error).collect();
    assert_eq!(reading.model.is_some(), errors.is_empty(), "{text}");
    errors
}
