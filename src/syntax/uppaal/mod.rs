//! UPPAAL's text, as `docs/uppaal.md` describes it: text to tokens, to a tree, to a model.

pub(super) mod built_in;
mod elaborate;
mod features;
pub(super) mod lexer;
mod outline;
pub(super) mod parser;
mod places;
mod query_lines;
mod recognise;
mod resolve;
mod symbols;
#[cfg(test)]
mod tests;
pub(super) mod tree;
mod writes;
pub mod xml;

pub use self::recognise::recognises;
use super::text::Text;
use super::{Language, Reading, zl};
use crate::model::Diagnostic;

/// Each stage runs only if those before it found no error, so that one slip gives one message.
pub fn read(text: Text) -> Reading {
    let source = &xml::without_coordinates(text.model());
    let (file, mut diagnostics) = parser::parse(source);
    let is_sound = |diagnostics: &[Diagnostic]| !diagnostics.iter().any(Diagnostic::is_error);
    if is_sound(&diagnostics) {
        diagnostics.extend(resolve::mistakes(&file));
    }
    let (mut model, mut constants, mut work) = (None, Vec::new(), source.len());
    if is_sound(&diagnostics) {
        let made = elaborate::elaborate(source, &file, text.claim_start.is_none(), diagnostics);
        (model, constants, diagnostics, work) = (made.model, made.constants, made.diagnostics, work + made.steps);
    }
    diagnostics.iter_mut().for_each(|diagnostic| places::name_place(&file, diagnostic));
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span.start));
    let reading = Reading {
        language: Language::Uppaal,
        model,
        diagnostics,
        symbols: symbols::collect(&file),
        suggested_labels: Vec::new(),
        work,
    };
    let mut reading = zl::read_checks(text, file.checks_start, &constants, reading);
    xml::complete(text.model(), &mut reading);
    reading
}
