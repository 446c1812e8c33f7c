//! What the form of a part shows.

use super::code::holds;
use super::gesture::{Field, FieldValue};
use super::outline::{Outline, Process};
use super::sheet::Sheet;
use super::target::{Chosen, Target, Within};
use crate::model::Urgency;
use crate::syntax::characters::quote;

pub const URGENCIES: [(&str, Urgency); 3] =
    [("none", Urgency::None), ("urgent", Urgency::Urgent), ("committed", Urgency::Committed)];

pub fn form(outline: &Outline, sheet: &Sheet, target: &Target) -> Vec<FieldValue> {
    use Field::{Accepting, Actions, Binder, Event, Guard, Initial, Invariant, Name, Parameters, Source};
    let process = &outline.processes[target.process];
    let fields: &[Field] = match &target.within {
        Within::Whole => &[Name, Parameters],
        Within::Location(chosen) if process.locations[chosen.index].is_branchpoint => &[Name],
        Within::Location(_) if outline.is_uppaal => &[Name, Initial, Field::Urgency, Invariant],
        Within::Location(_) => &[Name, Initial, Accepting, Field::Urgency, Invariant],
        Within::Edge(_) => &[Source, Field::Target, Binder, Event, Guard, Actions],
    };
    let line = |&field: &Field| FieldValue {
        field,
        value: value(outline, sheet, target, field),
        locked: match (&target.within, field) {
            (Within::Location(chosen), Initial) => {
                chosen.locked.clone().or_else(|| stays_initial(outline, process, chosen))
            }
            (Within::Location(chosen), Accepting | Field::Urgency | Invariant) => chosen.locked.clone(),
            (Within::Edge(edge), Binder) => shared_loop(outline, process, *edge),
            _ => None,
        },
    };
    fields.iter().map(line).collect()
}

fn value(outline: &Outline, sheet: &Sheet, target: &Target, field: Field) -> String {
    let (code, process) = (&outline.code, &outline.processes[target.process]);
    let mut left_out = None;
    match &target.within {
        Within::Location(chosen) => {
            let location = &process.locations[chosen.index];
            let urgency = URGENCIES.iter().find(|(_, urgency)| *urgency == location.urgency);
            match field {
                Field::Initial => return location.initial.to_string(),
                Field::Accepting => return location.accepting.to_string(),
                Field::Urgency => return urgency.map_or("", |(word, _)| word).to_owned(),
                Field::Name if !location.is_branchpoint && sheet.is_unnamed(target.process, code.of(location.name)) => {
                    return String::new();
                }
                _ => {}
            }
        }
        // In `.zl` an `on` may stand between two clauses.
        Within::Edge(edge) if field != Field::Event => left_out = process.edges[*edge].event,
        _ => {}
    }
    let tokens = target.span_of(outline, field).map_or(&[][..], |span| code.tokens(span));
    code.on_one_line(tokens.iter().copied().filter(|&token| left_out.is_none_or(|label| !holds(label.span(), token))))
}

pub fn is_only_initial(process: &Process, doomed: &[usize]) -> bool {
    let mut initial = (0..process.locations.len()).filter(|&index| process.locations[index].initial);
    initial.all(|index| doomed.contains(&index))
}

fn stays_initial(outline: &Outline, process: &Process, chosen: &Chosen) -> Option<String> {
    let name = quote(outline.code.of(process.name));
    is_only_initial(process, &[chosen.index])
        .then(|| format!("{name} must start somewhere. Make another location initial, and the mark moves there."))
}

fn shared_loop(outline: &Outline, process: &Process, edge: usize) -> Option<String> {
    let around = process.edges[edge].within.map(|index| &process.loops[index]).filter(|around| around.members > 1)?;
    let line = outline.code.line_number(around.span);
    Some(format!("The `for` in line {line} repeats more than this edge. Change it in the text."))
}
