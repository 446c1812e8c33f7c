//! UPPAAL's files as text and as XML. [`check`](crate::check) takes either as it is, and needs nothing from here.
//!
//! ```
//! let text = "process P() { state a, b; init a; trans a -> b { }; }\nsystem P;";
//! let text = zonelab::uppaal::add_queries(text, "E<> P.b").unwrap();
//! let xml = zonelab::uppaal::to_xml(&text).unwrap();
//! assert!(xml.contains("<formula>E&lt;&gt; P.b</formula>"));
//! assert!(zonelab::uppaal::to_text(&xml, None).unwrap().text.starts_with("process P() {"));
//! ```

use serde::Serialize;

use super::report::{Diagnostic, Report};
use super::source::Source;
use crate::model::limits;
use crate::small_module::require_full;
use crate::syntax::{self, uppaal::xml};

/// An UPPAAL file as text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Converted {
    /// The model in the syntax of `.xta`, then its queries, and then its coordinates in a comment.
    pub text: String,
    /// On what the text leaves out, each with its place in the XML.
    pub warnings: Vec<Diagnostic>,
}

/// The text of an XML or `.xta` file. `queries` is the text of a `.q` file, to take the place of the file's own.
/// Mistakes in declarations, labels and queries stay in the text.
///
/// # Errors
/// If the file is not UPPAAL's, or its XML is malformed or does not describe automata.
pub fn to_text(file: &str, queries: Option<&str>) -> Result<Converted, Vec<Diagnostic>> {
    let (source, outcome) = Source::open(file, queries);
    outcome.map_err(|error| source.diagnostics(&[error]))?;
    if source.opened().is_none() {
        require_text(file).map_err(|cause| Report::refusal(cause).diagnostics)?;
    }
    Ok(Converted { text: source.opened().map_or(file, xml::Opened::text).into(), warnings: source.diagnostics(&[]) })
}

/// UPPAAL text as the XML that UPPAAL opens, with its drawing, comments and queries, and with any mistakes that it has.
/// What has no coordinates is laid out.
///
/// # Errors
/// A sentence for the user, if the text is not UPPAAL's.
pub fn to_xml(text: &str) -> Result<String, String> {
    require_text(text)?;
    Ok(xml::to_xml(text))
}

/// UPPAAL text with the queries of a `.q` file after its own. Those that it has already are not added again.
///
/// # Errors
/// A sentence for the user, if the text is not UPPAAL's or has no system line.
pub fn add_queries(text: &str, queries: &str) -> Result<String, String> {
    require_text(text)?;
    if text.len() + queries.len() > limits::FILE_BYTES {
        return Err(syntax::too_large());
    }
    xml::add_queries(text, queries).ok_or_else(|| "queries follow the `system` line, and this model has none".into())
}

/// Whether this is an UPPAAL file, as XML or as text, that has only empty queries or none. UPPAAL then looks for a
/// `.q` file of the same name.
pub fn lacks_queries(file: &str) -> bool {
    to_text(file, None).is_ok_and(|converted| !xml::has_queries(&converted.text))
}

fn require_text(text: &str) -> Result<(), String> {
    require_full()?;
    syntax::require_uppaal_text(text)
}
