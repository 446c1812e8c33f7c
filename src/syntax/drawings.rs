//! The templates of a text as they are written. Only the page needs them, so they are no part of a reading.

use super::{Language, Reading, uppaal, zl};
use crate::model::Process;
use crate::model::drawing::Drawing;
use crate::small_module::IS_FULL;

/// In the order of the text. TChecker's files have none, and only UPPAAL's have any while they have errors.
pub fn drawings(text: &str, reading: &Reading) -> Vec<Drawing> {
    match (reading.language, &reading.model) {
        (Language::Zonelab, Some(model)) => zl::drawing::of_templates(text, model),
        (Language::Uppaal, model) if IS_FULL => uppaal::xml::drawings(text, model.as_ref()),
        _ => Vec::new(),
    }
}

/// That of the automaton of a check in a `.zl` text.
pub fn drawing_of_automaton(text: &str, reading: &Reading, automaton: &Process) -> Option<Drawing> {
    let model = reading.model.as_ref().filter(|_| reading.language == Language::Zonelab)?;
    zl::drawing::of_automaton(text, model, automaton)
}
