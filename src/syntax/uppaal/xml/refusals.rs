//! The errors that a text has from its XML file, so that they are still given when only the text is at hand.

use super::document::Document;
use super::read_text::{self, Outline};
use super::{names, scan, strays};
use crate::model::drawing::LabelKind;
use crate::model::{Diagnostic, Span};
use crate::syntax::expand::MOST_ERRORS;

pub fn find(text: &str, outline: &Outline) -> Vec<Diagnostic> {
    let chart = "live sequence charts (LSCs) are not supported: zonelab checks networks of automata";
    let mut errors: Vec<_> = outline.chart.map(|span| Diagnostic::error(span, chart)).into_iter().collect();
    // In a query, a stray spoils only that query.
    let model = &text[..outline.queries.as_ref().map_or(text.len(), |queries| queries.start)];
    let model = read_text::without_coordinates(model);
    let strays = scan::code(&model).filter_map(|token| Some((token.span, strays::stray(token)?.1.to_owned())));
    for (span, complaint) in strays.chain(bad_names(text, &outline.document)).take(MOST_ERRORS) {
        let place = outline.document.place(span.start).map_or(String::new(), |place| format!("in {place}: "));
        errors.push(Diagnostic::error(span, format!("{place}{complaint}{}", strays::ADVICE)));
    }
    errors
}

fn bad_names<'a>(text: &'a str, document: &'a Document) -> impl Iterator<Item = (Span, String)> {
    document.templates.iter().flat_map(move |template| {
        let names = template.vertices.iter().filter_map(|vertex| vertex.marks.label(LabelKind::Name));
        let spans = [(template.name_span, "template")].into_iter().chain(names.map(|name| (name.span, "location")));
        spans.filter_map(|(span, what)| Some((span, names::complaint(&text[span.range()], what)?)))
    })
}
