//! What the reader says about wrong, half-typed and oversized texts. `tests/language` covers what right ones mean.

mod half_typed;
mod limits;
mod mistakes;
mod structure;

use super::read;
use crate::model::Diagnostic;

fn errors(text: &str) -> Vec<Diagnostic> {
    let reading = read(text);
    let errors: Vec<_> = reading.diagnostics.into_iter().filter(Diagnostic::is_error).collect();
    assert_eq!(reading.model.is_some(), errors.is_empty(), "{text}");
    errors
}
