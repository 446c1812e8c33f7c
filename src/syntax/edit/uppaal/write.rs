//! The changes of an UPPAAL text that add, alter and remove one part.

use crate::model::{Span, Urgency};
use crate::syntax::edit::code::{Code, gap};
use crate::syntax::edit::gesture::Field;
use crate::syntax::edit::outline::{Edge, Label, Location, Outline, Process};
use crate::syntax::edit::splice::{Change, change, insert};

/// Puts a statement after `last`, which ends one or is a `{`. `model` is a token whose indentation it takes.
pub fn put_after(code: &Code, last: Span, model: Span, statement: &str) -> Change {
    let under = code.put_under(last, &format!("{}{statement}", code.indent(model)));
    under.unwrap_or_else(|| code.put_beside(last, statement))
}

/// Adds to the list that `last` ends: on a line of its own if `last` has one, or if it is long and there is room.
fn append(code: &Code, last: Span, item: &str, is_long: bool) -> Vec<Change> {
    let (line, end) = (code.line(last), code.after(last));
    let has_line = code.starts_line(last) || (is_long && code.starts_line(code.before(last)));
    let lead = code.of(Span { end: last.start, ..line }).chars();
    let indent: String = lead.map(|character| if character == '\t' { '\t' } else { ' ' }).collect();
    match code.put_under(end, &format!("{indent}{item};")).filter(|_| has_line) {
        Some(under) => vec![change(end, ","), under],
        None => vec![insert(last.end, format!(", {item}"))],
    }
}

pub fn add_location(code: &Code, process: &Process, name: &str) -> Vec<Change> {
    let last = process.locations.iter().rfind(|location| !location.is_branchpoint);
    last.map_or_else(Vec::new, |last| append(code, last.item, name, false))
}

pub fn add_edge(outline: &Outline, process: &Process, source: &str, target: &str) -> Vec<Change> {
    let (code, edge) = (&outline.code, format!("{source} -> {target} {{ }}"));
    if let Some(last) = process.edges.last() {
        return append(code, last.span, &edge, true);
    }
    let (last, first) = (code.before(gap(process.span.end - 1)), process.first_member(code).unwrap_or(process.brace));
    let indent = code.indent(first);
    let under = code.put_under(last, &format!("{indent}trans\n{indent}{}{edge};", outline.step()));
    vec![under.unwrap_or_else(|| code.put_beside(last, &format!("trans {edge};")))]
}

pub fn add_to_system(outline: &Outline, name: &str) -> Vec<Change> {
    outline.system.last().map_or_else(Vec::new, |&last| append(&outline.code, last, name, false))
}

/// The system line without these names. The others keep their priorities.
pub fn system_without(outline: &Outline, doomed: &[&str]) -> String {
    let (mut line, mut rises) = (String::new(), false);
    for &name in &outline.system {
        rises |= outline.code.follows(name, "<");
        if !doomed.contains(&outline.code.of(name)) {
            let sign = if std::mem::take(&mut rises) { " < " } else { ", " };
            line += if line.is_empty() { "" } else { sign };
            line += outline.code.of(name);
        }
    }
    line
}

fn marks_of(code: &Code, process: &Process, location: &Location) -> Vec<Span> {
    let marks = process.committed.iter().chain(&process.urgent).copied();
    marks.filter(|&mark| code.of(mark) == code.of(location.name)).collect()
}

pub fn make_normal(code: &Code, process: &Process, location: &Location) -> Vec<Change> {
    code.erase_items(marks_of(code, process, location), Vec::new())
}

pub fn make_urgent(code: &Code, process: &Process, location: &Location, urgency: Urgency) -> Vec<Change> {
    // UPPAAL wants `commit`, `urgent` and `init` in that order.
    let (keyword, list, next) = match urgency {
        Urgency::None => return Vec::new(),
        Urgency::Urgent => ("urgent", &process.urgent, process.initial),
        Urgency::Committed => ("commit", &process.committed, process.urgent.first().copied().or(process.initial)),
    };
    let name = code.of(location.name);
    match list.last() {
        Some(&last) => append(code, last, name, false),
        None => next.iter().map(|&next| code.put_before(code.before(next), &format!("{keyword} {name};"))).collect(),
    }
}

pub fn set_invariant(code: &Code, location: &Location, value: &Code) -> Vec<Change> {
    let braces = code.tight(Span { start: location.name.end, ..location.item });
    match location.invariant {
        Some(label) if value.text.is_empty() => {
            code.erase([if code.precedes(label.code, ";") { label.code } else { braces }])
        }
        Some(label) => code.replace(label.code, value),
        None if braces.range().is_empty() => vec![insert(location.name.end, format!(" {{ {} }}", value.text))],
        None => vec![code.put_beside(code.after(location.name), &value.text)],
    }
}

pub fn set_parameters(code: &Code, process: &Process, value: &Code) -> Vec<Change> {
    match process.parameters {
        Some(label) => code.replace(label.code, value),
        None => vec![insert(process.name.end, format!("({})", value.text))],
    }
}

/// In the order that UPPAAL wants.
const LABELS: [(Field, &str); 4] =
    [(Field::Binder, "select"), (Field::Guard, "guard"), (Field::Event, "sync"), (Field::Actions, "assign")];

pub fn set_label(outline: &Outline, edge: &Edge, field: Field, value: &Code) -> Vec<Change> {
    let code = &outline.code;
    match edge.label(field) {
        Some(label) if value.text.is_empty() => return code.erase([code.with(label.span(), ";")]),
        Some(label) => return code.replace(label.code, value),
        None => {}
    }
    let rank = LABELS.iter().position(|&(own, _)| own == field).unwrap_or_default();
    let label = format!("{} {};", LABELS[rank].1, value.text);
    let keywords = |fields: &[(Field, &str)]| -> Vec<Span> {
        fields.iter().filter_map(|&(field, _)| edge.label(field)).map(|label: Label| label.keyword).collect()
    };
    if let Some(next) = keywords(&LABELS[rank..]).into_iter().chain(edge.weight.map(|label| label.keyword)).min() {
        return vec![code.put_before(next, &label)];
    }
    let last = code.before(gap(edge.span.end - 1));
    let indent = match keywords(&LABELS).into_iter().max() {
        Some(keyword) if code.starts_line(keyword) => code.indent(keyword).to_owned(),
        _ => format!("{}{}", code.indent(edge.span), outline.step()),
    };
    let ending = (!matches!(code.of(last), ";" | "{")).then(|| insert(last.end, ";"));
    let added = code.put_under(last, &format!("{indent}{label}")).unwrap_or_else(|| code.put_beside(last, &label));
    ending.into_iter().chain([added]).collect()
}

/// Writes out the source of each of these edges that leaves it out, as `-> b { }` does.
pub fn spell_sources(code: &Code, process: &Process, edges: impl Iterator<Item = usize>) -> Vec<Change> {
    let terse = edges.filter_map(|index| process.edges.get(index)).filter(|edge| edge.source.start < edge.span.start);
    terse.map(|edge| insert(edge.span.start, format!("{} ", code.of(edge.source)))).collect()
}

pub fn delete(code: &Code, process: &Process, locations: &[usize], edges: &[usize]) -> Vec<Change> {
    let mut items: Vec<_> = edges.iter().map(|&index| process.edges[index].span).collect();
    for location in locations.iter().map(|&index| &process.locations[index]) {
        items.extend(marks_of(code, process, location).into_iter().chain([location.item]));
    }
    code.erase_items(items, Vec::new())
}
