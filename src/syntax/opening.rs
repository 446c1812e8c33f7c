//! Files that become a text before they are read: UPPAAL's XML, and a model with the queries of a `.q` file.

use super::text::claim_start;
use super::uppaal::xml::Opened;
use super::{coordinates, file_type, tchecker, uppaal};
use crate::model::{Diagnostic, Span};
use crate::small_module::require_full;

/// `None` if the file is read as it is. The spans of the queries start at the [`claim_start`] of the file.
pub fn open(file: &str, queries: Option<&str>) -> Result<Option<Opened>, Diagnostic> {
    let is_xml = file_type::is_uppaal_xml(file);
    if !is_xml && queries.is_none() {
        return Ok(None);
    }
    require_full()?;
    if !is_xml && !is_uppaal_text(file) {
        return Err(Diagnostic::error(
            Span::default(),
            "a `.q` file holds queries on an UPPAAL model, and this is none",
        ));
    }
    Opened::new(file, queries.map(|queries| (queries, claim_start(file)))).map(Some)
}

pub fn is_uppaal_text(text: &str) -> bool {
    let sections = (!coordinates::find(text).is_empty()).then(|| coordinates::sections(text));
    match (uppaal::recognises(text), sections) {
        (Some(is_uppaal), sections) => is_uppaal && (sections.is_some() || !tchecker::recognises(text)),
        // The text of an XML file may be empty or broken, but `.zl` has a comment only to place some locations.
        (None, Some(sections)) => !sections.iter().any(coordinates::Section::has_only_places),
        (None, None) => false,
    }
}

/// The error is a sentence for the user.
pub fn require_uppaal_text(text: &str) -> Result<(), String> {
    match file_type::refusal(text) {
        Some(refusal) => Err(refusal),
        None if file_type::is_uppaal_xml(text) => Err("this is UPPAAL's XML, and its text is needed here".into()),
        None if is_uppaal_text(text) => Ok(()),
        None => Err("this model is not in UPPAAL's language, and zonelab translates no other into it".into()),
    }
}

/// The error for XML where spans must be in the text itself, as in the editor.
pub fn refuse_xml(file: &str) -> Diagnostic {
    match open(file, None) {
        Err(error) => error,
        Ok(opened) => {
            let text = opened.as_ref().map_or(file, Opened::text);
            let error = Diagnostic::error(Span::default(), "this is UPPAAL's XML, which is edited here as text");
            error.with_mend(Span::new(0, file.len()), text)
        }
    }
}
