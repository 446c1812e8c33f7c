//! The checks of a model as the page lists them, UPPAAL's queries with their comments and headings.

use serde::Serialize;

use crate::api::source::Source;
use crate::api::{Diagnostic, SourceRange};
use crate::model::{Check, Extreme, Model, Subject};
use crate::small_module::IS_FULL;
use crate::syntax::uppaal::xml;

/// The characters of a comment that are passed on.
const COMMENT: usize = 2000;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct CheckOutline {
    name: String,
    range: SourceRange,
    /// Set if it asks for a bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "\"max\" | \"min\"", optional))]
    extreme: Option<&'static str>,
    /// It is about maximal paths.
    paths: bool,
    /// It is about single states, and so needs no observer.
    states: bool,
    /// Why it has no answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    refusal: Option<Diagnostic>,
    /// Its place among UPPAAL's queries.
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<usize>,
    comment: String,
    /// The comments of the empty queries just before it.
    headings: Vec<String>,
}

pub fn checks(model: &Model, text: &str, source: &Source) -> Vec<CheckOutline> {
    let has_queries = IS_FULL && model.checks.iter().any(|check| check.number.is_some());
    let queries = if has_queries { xml::commented_queries(text) } else { Vec::new() };
    let mut listed = 0;
    let outline = |check: &Check| {
        // One query may give several checks, and only the first gets its words.
        let own = check.number.and_then(|number| queries.get(listed..number)).unwrap_or_default();
        listed += own.len();
        let mut words = own.iter().map(|(_, comment)| comment.trim().chars().take(COMMENT).collect::<String>());
        CheckOutline {
            name: check.name.clone(),
            range: source.range(check.span),
            extreme: match &check.subject {
                Subject::Bound(measure) => Some(if measure.extreme == Extreme::Max { "max" } else { "min" }),
                _ => None,
            },
            paths: matches!(check.subject, Subject::Paths { .. }),
            states: matches!(check.subject, Subject::States(_)),
            refusal: if let Subject::Refused(error) = &check.subject { Some(source.diagnostic(error)) } else { None },
            number: check.number,
            comment: words.next_back().unwrap_or_default(),
            headings: words.filter_map(|comment| heading(&comment)).collect(),
        }
    };
    model.checks.iter().map(outline).collect()
}

/// Without the rules that authors draw around a heading.
fn heading(comment: &str) -> Option<String> {
    let lines = comment.lines().map(|line| line.trim_matches([' ', '\t', '=', '-', '*', '#', '_', '~', '/']));
    let words = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
    (!words.is_empty()).then(|| words.trim_end_matches(':').to_owned())
}
