//! UPPAAL's files, to and from the text in the editor.

use serde::{Deserialize, Serialize};

use crate::api::Diagnostic;
use crate::uppaal;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct AddQueriesRequest {
    /// The text of a `.q` file.
    pub queries: String,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Import {
    /// Absent if the XML cannot be read.
    text: Option<String>,
    /// Why it cannot, or else what the text leaves out.
    diagnostics: Vec<Diagnostic>,
}

pub fn import(xml: &str) -> Import {
    match uppaal::to_text(xml, None) {
        Ok(converted) => Import { text: Some(converted.text), diagnostics: converted.warnings },
        Err(diagnostics) => Import { text: None, diagnostics },
    }
}
