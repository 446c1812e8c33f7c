//! Says in which template, edge and label a diagnostic lies, since that is how the author of a drawing finds it.

use super::tree::{Declaration, File, Item, Template};
use crate::model::{Diagnostic, Span};

pub fn name_place(file: &File, diagnostic: &mut Diagnostic) {
    let at = diagnostic.span;
    let place = file.items.iter().find_map(|item| match item {
        Item::Template(template)
            if holds(template.span, at) && at.start < template.span.end && at != template.name.span =>
        {
            let part = part_of(template, at).map_or(String::new(), |part| format!(", {part}"));
            Some(format!("`{}`{part}", template.name.text))
        }
        Item::Declaration(declaration) => function_of(declaration, at),
        _ => None,
    });
    if let Some(place) = place {
        diagnostic.message = format!("in {place}: {}", diagnostic.message);
    }
}

fn holds(outer: Span, inner: Span) -> bool {
    (outer.start..=outer.end).contains(&inner.start)
}

fn function_of(declaration: &Declaration, at: Span) -> Option<String> {
    let Declaration::Function(function) = declaration else { return None };
    (holds(function.span, at) && at != function.name.span).then(|| format!("function `{}`", function.name.text))
}

fn part_of(template: &Template, at: Span) -> Option<String> {
    let labelled = |part: String, labels: &[(&str, Option<Span>)]| {
        // An error at the end of a label stands on the sign after it, which white space may set apart.
        let before = labels.iter().filter_map(|&(kind, span)| Some((span?.start, kind)));
        let label = before.filter(|&(start, _)| start <= at.start).max();
        Some(label.map_or(part.clone(), |(_, kind)| format!("{part}, {kind}")))
    };
    if let Some(edge) = template.edges.iter().find(|edge| holds(edge.span, at)) {
        let labels = [
            ("select", edge.select.as_ref().map(|label| label.span)),
            ("guard", edge.guard.as_ref().map(|label| label.span)),
            ("sync", edge.sync.as_ref().map(|label| label.span)),
            ("update", edge.assign.as_ref().map(|label| label.span)),
            ("probability", edge.probability.as_ref().map(|label| label.span)),
        ];
        return labelled(format!("edge `{} -> {}`", edge.source.text, edge.target.text), &labels);
    }
    if let Some(location) = template.locations.iter().find(|it| holds(it.span, at) && at != it.name.span) {
        let labels = [
            ("invariant", location.invariant.as_ref().map(|label| label.span)),
            ("rate", location.rate.as_ref().map(|label| label.span)),
        ];
        return labelled(format!("location `{}`", location.name.text), &labels);
    }
    let function = template.declarations.iter().find_map(|declaration| function_of(declaration, at));
    function.or_else(|| holds(template.parameters_span, at).then(|| "parameters".into()))
}
