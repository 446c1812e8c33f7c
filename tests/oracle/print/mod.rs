//! Writes a case as text, and names its parts as a report does.

mod claim;
mod expression;
mod names;
mod tchecker;
mod uppaal;
mod zl;

use crate::model::{Case, Condition, Dialect, Edge, Model, Process, Selection, Term};

pub use claim::claim;
use expression::{assignment, clock, condition, sum, term, time};
pub use names::{clock_name, event_name, integer_name, location_name, process_name};
use names::{definition_name, function_name, instances_own_cells, slot_name};

/// The model and, where its text can put the question, its check or query.
pub fn text(case: &Case) -> String {
    match case.model.dialect {
        Dialect::Uppaal => uppaal::document(&case.model, case.model.style.query.then(|| uppaal::query(case))),
        _ if case.asks_for_labels() => model(&case.model),
        _ => format!("{}check \"claim\" {}\n", model(&case.model), claim(case)),
    }
}

pub fn model(model: &Model) -> String {
    match model.dialect {
        Dialect::Uppaal => uppaal::document(model, None),
        Dialect::Zl => zl::lines(model).join("\n") + "\n",
        _ => tchecker::lines(model).join("\n") + "\n",
    }
}

/// The claim that goes beside the text, because XML has no place for it.
pub fn separate_claim(case: &Case) -> Option<String> {
    (case.model.dialect == Dialect::Uppaal && !case.model.style.query).then(|| claim(case))
}

/// The labels that put the question, where the text has no check to do so.
pub fn labels(case: &Case) -> Option<Vec<String>> {
    let label = |part: &Condition| match *part {
        Condition::At { process, location } => tchecker::label(process, location),
        _ => unreachable!("labels name locations"),
    };
    case.asks_for_labels().then(|| case.conditions().into_iter().flat_map(Condition::conjuncts).map(label).collect())
}

/// The edges as they are written: one for each selection, and the others.
fn written_edges(process: &Process) -> impl Iterator<Item = (&Edge, Option<&Selection>)> {
    process.edges.iter().enumerate().filter_map(|(index, edge)| {
        match process.selections.iter().find(|selection| selection.edges.contains(&index)) {
            Some(selection) => (selection.edges.start == index).then_some((&selection.written, Some(selection))),
            None => Some((edge, None)),
        }
    })
}

/// The event of an edge, with `!` or `?` if it is a channel.
fn label(model: &Model, edge: &Edge, selection: Option<&Selection>, term: impl Fn(&Term) -> String) -> Option<String> {
    let event = edge.event?;
    let index = selection.and_then(|selection| selection.index.as_ref());
    let name = index.map_or_else(|| event_name(model, event), |index| format!("e[{}]", term(index)));
    Some(if model.events[event].is_channel { name + if edge.sends { "!" } else { "?" } } else { name })
}

/// Of so many declarations, those that the text names and those that they name in turn.
fn those_used(count: usize, users: &str, name: fn(usize) -> String, declare: impl Fn(usize) -> String) -> String {
    (0..count).rev().fold(String::new(), |later, number| {
        if users.contains(&name(number)) || later.contains(&name(number)) { declare(number) + &later } else { later }
    })
}

fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}
