//! Reads the result of a gesture, so that the picture never puts an error into the text.

use hashbrown::HashSet;

use super::code::{gap, holds, line_number};
use super::draft::Draft;
use super::gesture::{Field, Refusal};
use super::target::Target;
use crate::model::{Diagnostic, Model, Subject};
use crate::syntax::text::Text;
use crate::syntax::{Reading, read_with_untried_mends};

/// An UPPAAL query has its error to itself, and the model still reads.
fn faulty_queries(model: Option<&Model>) -> impl Iterator<Item = (Option<usize>, &Diagnostic)> {
    model.into_iter().flat_map(|model| &model.checks).filter_map(|check| match &check.subject {
        Subject::Refused(error) => Some((check.number, error)),
        _ => None,
    })
}

/// `set` is the part and its fields that were changed. `first` is the text before the gesture, with its reading.
pub fn verify(draft: &Draft, first: (&str, &Reading), set: Option<(&Target, &[Field])>) -> Result<(), Refusal> {
    let reading = read_with_untried_mends(Text { whole: &draft.outline.code.text, claim_start: None });
    let old: HashSet<_> = faulty_queries(first.1.model.as_ref()).map(|(number, _)| number).collect();
    let error = match &reading.model {
        None => reading.diagnostics.iter().find(|diagnostic| diagnostic.is_error()),
        Some(model) => faulty_queries(Some(model)).find(|(number, _)| !old.contains(number)).map(|(_, error)| error),
    };
    let Some(error) = error else { return Ok(()) };
    let fields = set.map_or(&[][..], |(_, fields)| fields);
    let span_of = |field| set.and_then(|(target, _)| target.span_of(&draft.outline, field));
    let own = fields.iter().copied().find(|&field| span_of(field).is_some_and(|it| holds(it, gap(error.span.start))));
    // UPPAAL's messages start by naming the template, the edge and the label.
    let placeless = error.message.split_once(": ").filter(|_| error.message.starts_with("in `"));
    let message = placeless.map_or(&*error.message, |(_, message)| message);
    let refusal = match draft.trail.origin(error.span.start).filter(|_| own.is_none() && !error.span.range().is_empty())
    {
        Some(offset) => {
            let line = line_number(first.0, offset);
            Refusal::saying(&format!("that would cause an error in line {line}: {message}"))
        }
        None => Refusal::saying(message),
    };
    Err(Refusal { field: own.or(fields.last().copied()), ..refusal })
}
