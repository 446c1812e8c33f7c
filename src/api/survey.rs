//! What can be said about a model's queries before searching.

use super::options::Options;
use super::prepare::{prepare, reductions};
use super::queries::own_queries;
use crate::model::{Check, Diagnostic, Model, Subject};
use crate::slices::{Meter, finish};

/// Each query compiles the model anew. A survey runs as the user types, so it compiles about this many parts in all.
const MOST_PARTS: usize = 400_000;

/// The findings about the queries that a model puts by itself: all of them, or of a huge model the first few.
pub struct Survey {
    pub diagnostics: Vec<Diagnostic>,
    /// Every search is sure to end.
    pub terminates: bool,
}

pub fn survey(model: &Model) -> Survey {
    let (mut queries, most) = (own_queries(model), MOST_PARTS.div_ceil(model.size().max(1)));
    let (mut diagnostics, mut has_uppaal_query) = (Vec::new(), false);
    queries.retain(|query| match query.check(model) {
        Some(Check { subject: Subject::Refused(error), .. }) => {
            diagnostics.push(error.clone());
            false
        }
        // UPPAAL's queries read no event clock, so one of them stands for all.
        Some(Check { number: Some(_), .. }) => !std::mem::replace(&mut has_uppaal_query, true),
        _ => true,
    });
    let mut survey = Survey { diagnostics, terminates: queries.len() <= most };
    for query in queries.iter().take(most) {
        let prepared = finish(prepare(model, query, reductions(&Options::default()), &mut Meter::default()));
        for diagnostic in prepared.map_or_else(|error| vec![error], |prepared| prepared.warnings) {
            survey.terminates &= diagnostic.is_error();
            if !survey.diagnostics.contains(&diagnostic) {
                survey.diagnostics.push(diagnostic);
            }
        }
    }
    survey
}
