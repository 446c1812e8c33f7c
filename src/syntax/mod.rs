//! Text to model: the TChecker family and `.zl`, with source ranges and diagnostics.

mod characters;
mod coordinates;
mod decode;
mod drawings;
pub mod edit;
mod expand;
mod file_type;
mod limit;
mod mends;
pub mod nearest;
mod opening;
mod tchecker;
mod text;
mod truncation;
pub mod uppaal;
mod zl;

use crate::model::{Diagnostic, Model, Span, limits};
use crate::small_module::require_full;
pub use decode::decode;
pub use drawings::{drawing_of_automaton, drawings};
pub use file_type::too_large;
pub use opening::{open, require_uppaal_text};
use text::Text;
pub use text::claim_start;
pub use zl::{excerpt, words};

/// The language of a model's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Zonelab,
    TChecker,
    Uppaal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum SymbolKind {
    Constant,
    Integer,
    History,
    Future,
    Event,
    Channel,
    Process,
    Location,
    Function,
    Type,
}

/// A declared name as it stands in the text, for the editor's colours and completions.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// The process or template that declares it, if any.
    pub owner: Option<String>,
}

/// What a reader made of a text.
#[derive(Debug)]
pub struct Reading {
    pub language: Language,
    /// There exactly when no diagnostic is an error.
    pub model: Option<Model>,
    pub diagnostics: Vec<Diagnostic>,
    /// Found even in a text with errors.
    pub symbols: Vec<Symbol>,
    /// The labels of a `#labels=` comment.
    pub suggested_labels: Vec<String>,
    /// About what the reading cost: the bytes of the text, and the parts that it expanded to.
    work: usize,
}

/// Reads a model in whichever language it is written.
pub fn read(text: &str) -> Reading {
    read_text(Text { whole: text, claim_start: None })
}

/// Like [`read`], but a claim takes the place of the model's checks. Its spans start at [`claim_start`].
pub fn read_with_claim(text: &str, claim: Option<&str>) -> Reading {
    match claim {
        None => read(text),
        Some(claim) if claim.len() > limits::FILE_BYTES => refusal(file_type::too_large()),
        Some(claim) => read_text(Text { whole: &text::join(text, claim), claim_start: Some(claim_start(text)) }),
    }
}

fn read_text(text: Text) -> Reading {
    if file_type::is_uppaal_xml(text.model()) {
        return refused(opening::refuse_xml(text.model()));
    }
    let mut reading = read_with_untried_mends(text);
    mends::keep_those_that_work(text, &mut reading, read_with_untried_mends);
    reading
}

fn read_with_untried_mends(text: Text) -> Reading {
    if let Some(message) = file_type::refusal(text.model()) {
        return refusal(message);
    }
    let mut reading = if opening::is_uppaal_text(text.model()) {
        if let Err(left_out) = require_full() {
            return refusal(left_out.into());
        }
        uppaal::read(text)
    } else if tchecker::recognises(text.model()) {
        if let Err(left_out) = require_full() {
            return refusal(left_out.into());
        }
        let (reading, end) = tchecker::read(text.model());
        zl::read_checks(text, end, &[], reading)
    } else {
        zl::read(text)
    };
    if let Some(Err(refusal)) = reading.model.as_ref().map(limit::check_nested_tests) {
        reading.model = None;
        reading.diagnostics.insert(0, refusal);
    }
    reading
}

fn refusal(message: String) -> Reading {
    refused(Diagnostic::error(Span::default(), message))
}

/// The reading of a file that no reader was given.
pub fn refused(error: Diagnostic) -> Reading {
    Reading {
        language: Language::Zonelab,
        model: None,
        diagnostics: vec![error],
        symbols: Vec::new(),
        suggested_labels: Vec::new(),
        work: 0,
    }
}
