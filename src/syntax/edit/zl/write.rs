//! The changes of a `.zl` text that add, alter and remove one part.

use crate::model::Span;
use crate::syntax::edit::code::{Code, gap, holds};
use crate::syntax::edit::gesture::Field;
use crate::syntax::edit::outline::{Edge, Label, Location, Loop, Outline, Process};
use crate::syntax::edit::splice::{Change, change, insert};

/// A process on one line is unfolded before it grows past this.
const WIDTH: usize = 100;

/// In the order in which they are written.
const MODIFIERS: [&str; 5] = ["initial", "accepting", "urgent", "committed", "location"];

/// Puts an item after `last`, which is an item or the `{`. `model` is an item whose indentation it takes.
pub fn put_after(code: &Code, last: Span, model: Span, item: &str, is_apart: bool) -> Change {
    let ended = code.with(last, ";");
    let end = if code.of(code.before(gap(ended.end))) == ";" { ";" } else { "" };
    let line = format!("{}{}{item}{end}", if is_apart { "\n" } else { "" }, code.indent(model));
    code.put_under(ended, &line).unwrap_or_else(|| match code.of(code.before(gap(ended.end))) {
        ";" | "{" => code.put_beside(ended, &format!("{item};")),
        _ => insert(last.end, format!("; {item}")),
    })
}

/// The item of the body that is or holds this one.
fn outermost(process: &Process, span: Span) -> Span {
    process.loops.iter().map(|each| each.span).find(|&outer| holds(outer, span)).unwrap_or(span)
}

/// Gives each item of a process a line, if they share one that has no room for `more`.
pub fn unfold(outline: &Outline, process: &Process, more: usize) -> Vec<Change> {
    let (code, line) = (&outline.code, outline.code.line(process.span));
    if !holds(line, process.span) || code.of(line).chars().count() + more <= WIDTH {
        return Vec::new();
    }
    let members = process.locations.iter().map(|it| it.statement).chain(process.edges.iter().map(|edge| edge.span));
    let mut starts: Vec<_> = members.map(|span| outermost(process, span).start).collect();
    starts.push(code.after(process.brace).start);
    starts.sort();
    starts.dedup();
    let (indent, end) = (code.indent(process.span), process.span.end - 1);
    let new_line = |start: u32, step: &str| {
        let before = code.before(gap(start));
        let is_spare = code.of(before) == ";" && code.between(before, gap(start)).trim().is_empty();
        let from = if is_spare { before.start } else { code.with_blanks(gap(start)).start };
        change(Span { start: from, end: start }, format!("\n{indent}{step}"))
    };
    starts.into_iter().map(|start| new_line(start, outline.step())).chain([new_line(end, "")]).collect()
}

pub fn add_location(code: &Code, process: &Process, name: &str) -> Vec<Change> {
    let last = process.locations.last().map(|last| outermost(process, last.statement));
    last.map(|last| put_after(code, last, last, &format!("location {name}"), false)).into_iter().collect()
}

pub fn add_edge(code: &Code, process: &Process, source: &str, target: &str) -> Vec<Change> {
    let last_location = process.locations.last().map(|last| last.statement);
    let last = process.edges.last().map(|edge| edge.span).or(last_location).map(|span| outermost(process, span));
    let add = |last| put_after(code, last, last, &format!("{source} -> {target}"), process.edges.is_empty());
    last.map(add).into_iter().collect()
}

/// Gives a location a declaration of its own. The locations keep their order.
pub fn isolate(code: &Code, location: &Location) -> Vec<Change> {
    let words = |span| code.on_one_line(code.tokens(span).iter().copied());
    let invariant = location.invariant.map_or(String::new(), |label| format!(" {}", words(label.span())));
    let (head, indent) = (words(location.head), code.indent(location.statement));
    let has_line =
        code.starts_line(location.statement) && code.end_of_line(code.with(location.statement, ";")).is_some();
    let end = if !has_line || code.precedes(location.statement, ";") { ";" } else { "" };
    let commas = [code.before(location.item), code.after(location.item)];
    let split = |comma: Span| {
        let next = code.after(comma);
        let space = match (code.starts_line(next), has_line) {
            (true, _) => indent.to_owned(),
            (false, true) => format!("\n{indent}"),
            (false, false) => " ".to_owned(),
        };
        let lead = Span { end: next.start, ..code.with_blanks(next) };
        [change(comma, format!("{invariant}{end}")), change(lead, format!("{space}{head} "))]
    };
    commas
        .into_iter()
        .filter(|&comma| code.of(comma) == "," && holds(location.statement, comma))
        .flat_map(split)
        .collect()
}

/// Takes the words `old` from before `location`, and puts `new` there.
pub fn set_modifier(code: &Code, location: &Location, old: &[&str], new: Option<&str>) -> Vec<Change> {
    let tokens = code.tokens(location.head);
    let mut doomed = tokens.iter().copied().filter(|&token| old.contains(&code.of(token)));
    let rank = |word: &str| MODIFIERS.iter().position(|modifier| *modifier == word);
    let put = new.and_then(|word| match doomed.next() {
        Some(token) => Some(change(token, word)),
        None => Some(insert(tokens.iter().find(|&&it| rank(code.of(it)) > rank(word))?.start, format!("{word} "))),
    });
    code.erase(doomed).into_iter().chain(put).collect()
}

pub fn set_invariant(code: &Code, location: &Location, value: &Code) -> Vec<Change> {
    let add = || insert(location.item.end, format!(" invariant {}", value.text));
    location.invariant.map_or_else(|| vec![add()], |label| alter(code, label, value))
}

fn alter(code: &Code, label: Label, value: &Code) -> Vec<Change> {
    if value.text.is_empty() { code.erase([label.span()]) } else { code.replace(label.code, value) }
}

pub fn set_parameters(code: &Code, process: &Process, value: &Code) -> Vec<Change> {
    match process.parameters {
        Some(label) if value.text.is_empty() => code.erase([code.with(label.span(), ")")]),
        Some(label) => code.replace(label.code, value),
        None => vec![insert(process.name.end, format!("({})", value.text))],
    }
}

/// Moves an `on` that stands among the clauses of this field to the front.
pub fn lift_event(code: &Code, edge: &Edge, field: Field) -> Vec<Change> {
    let is_among = |event: &Label| edge.label(field).is_some_and(|label| holds(label.code, event.span()));
    let Some(event) = edge.event.filter(is_among) else { return Vec::new() };
    let mut changes = code.erase([event.span()]);
    changes.push(insert(edge.target.end, format!(" {}", code.on_one_line(code.tokens(event.span()).iter().copied()))));
    changes
}

pub fn set_label(outline: &Outline, process: &Process, edge: &Edge, field: Field, value: &Code) -> Vec<Change> {
    let code = &outline.code;
    let keyword = match (field, edge.label(field), edge.within) {
        (Field::Binder, _, Some(index)) if value.text.is_empty() => return unwrap(code, &process.loops[index], edge),
        (_, Some(label), _) => return alter(code, label, value),
        (Field::Binder, ..) => return wrap(outline, edge, &value.text),
        (Field::Event, ..) => return vec![insert(edge.target.end, format!(" on {}", value.text))],
        (Field::Guard, ..) => "when",
        _ => "do",
    };
    let clause = format!("{keyword} {}", value.text);
    let last = [edge.event, edge.guard].into_iter().flatten().map(|label| label.keyword).max();
    let under = |last| code.put_under(edge.span, &format!("{}{clause}", code.indent(last)));
    vec![match edge.actions {
        Some(actions) => code.put_before(actions.keyword, &clause),
        None => (last.filter(|&last| code.starts_line(last)).and_then(under))
            .unwrap_or_else(|| insert(edge.span.end, format!(" {clause}"))),
    }]
}

/// The first token of each line of an edge.
fn line_starts(code: &Code, span: Span) -> impl Iterator<Item = Span> {
    code.tokens(span).iter().copied().filter(|&token| code.starts_line(token))
}

fn wrap(outline: &Outline, edge: &Edge, binder: &str) -> Vec<Change> {
    let (code, indent) = (&outline.code, outline.code.indent(edge.span));
    let closing = code.put_under(code.with(edge.span, ";"), &format!("{indent}}}"));
    let Some(closing) = closing.filter(|_| code.starts_line(edge.span)) else {
        return vec![insert(edge.span.start, format!("for {binder} {{ ")), insert(edge.span.end, " }")];
    };
    let opening = insert(edge.span.start, format!("for {binder} {{\n{indent}"));
    let steps = line_starts(code, edge.span).map(|token| insert(token.start, outline.step()));
    [opening].into_iter().chain(steps).chain([closing]).collect()
}

fn unwrap(code: &Code, around: &Loop, edge: &Edge) -> Vec<Change> {
    let brace = code.before(gap(around.span.end));
    let mut changes = code.erase([code.with(around.head.span(), "{"), brace]);
    let step = code.indent(edge.span).len().saturating_sub(code.indent(around.span).len());
    for token in line_starts(code, edge.span).filter(|&token| step > 0 && code.indent(token).len() >= step) {
        let start = code.line(token).start;
        changes.push(change(Span { start, end: start + step as u32 }, ""));
    }
    changes
}

/// Takes out locations and edges, and each `for` that is left with nothing.
pub fn delete(code: &Code, process: &Process, locations: &[usize], edges: &[usize]) -> Vec<Change> {
    let mut items: Vec<_> =
        edges.iter().map(|&index| (process.edges[index].span, process.edges[index].within)).collect();
    let mut names = Vec::new();
    let all: Vec<_> = process.locations.iter().zip(0..).collect();
    for declared in all.chunk_by(|(one, _), (other, _)| one.statement == other.statement) {
        let is_doomed = |(_, index): &&(&Location, usize)| locations.binary_search(index).is_ok();
        if declared.iter().all(|each| is_doomed(&each)) {
            items.push((declared[0].0.statement, declared[0].0.within));
        } else {
            names.extend(declared.iter().filter(is_doomed).map(|(location, _)| location.item));
        }
    }
    let mut lost = vec![0; process.loops.len()];
    items.iter().filter_map(|&(_, within)| within).for_each(|index| lost[index] += 1);
    for (index, each) in process.loops.iter().enumerate().rev() {
        if lost[index] > 0 && lost[index] == each.members {
            each.within.into_iter().for_each(|outer| lost[outer] += 1);
            items.push((each.span, None));
        }
    }
    let with_semicolon = |span: Span| {
        let before = code.before(span);
        let is_last_of_line = !code.precedes(span, ";") && code.of(before) == ";" && code.end_of_line(before).is_none();
        if is_last_of_line { before.to(span) } else { code.with(span, ";") }
    };
    code.erase_items(names, items.into_iter().map(|(span, _)| with_semicolon(span)).collect())
}
