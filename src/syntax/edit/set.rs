//! Gives the fields of a part new values.

use super::code::Code;
use super::draft::{Draft, MISREAD};
use super::form::{URGENCIES, form};
use super::gesture::{Field, Refusal, refuse};
use super::splice::change;
use super::target::{Target, Within, no_location};
use super::typed::code_for;
use super::{declare, rename, uppaal, zl};
use crate::syntax::characters::quote;

/// Returns the fields that changed.
pub fn set(draft: &mut Draft, target: &Target, fields: &[(Field, String)]) -> Result<Vec<Field>, Refusal> {
    let (used_before, mut changed) = (declare::names_used(&draft.outline, target.process), Vec::new());
    for (field, typed) in fields {
        if set_one(draft, target, *field, typed).map_err(|refusal| refusal.of(*field))? {
            changed.push(*field);
        }
    }
    declare::declare(draft, target, &changed, &used_before)?;
    Ok(changed)
}

fn set_one(draft: &mut Draft, target: &Target, field: Field, typed: &str) -> Result<bool, Refusal> {
    let before = form(&draft.outline, &draft.sheet, target);
    let Some(own) = before.iter().find(|line| line.field == field) else {
        return refuse("This part has no such field.");
    };
    let typed = typed.trim();
    if own.value == typed {
        return Ok(false);
    }
    if let Some(reason) = &own.locked {
        return refuse(reason);
    }
    let value = match (&target.within, field) {
        (_, Field::Name) => rename::rename(draft, target, typed)?,
        (Within::Location(chosen), Field::Initial | Field::Accepting | Field::Urgency) => {
            set_flag(draft, target.process, chosen.index, field, typed).map(|()| typed.to_owned())?
        }
        _ => {
            let value = code_for(field, typed, draft.outline.is_uppaal)?;
            if own.value == value.text {
                return Ok(false);
            }
            set_code(draft, target, field, &value).map(|()| value.text)?
        }
    };
    // A new name reaches no other field of its own part but by a mention, and a `for` that goes uncovers an outer one.
    let is_free = |other: Field| (field == Field::Name && other != field) || (other == Field::Binder && field == other);
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    for (old, new) in before.iter().zip(form(&draft.outline, &draft.sheet, target)) {
        if !is_free(new.field) && squeezed(&new.value) != squeezed(if new.field == field { &value } else { &old.value })
        {
            return refuse(MISREAD);
        }
    }
    Ok(true)
}

fn set_code(draft: &mut Draft, target: &Target, field: Field, value: &Code) -> Result<(), Refusal> {
    let (is_uppaal, was_old) = (draft.outline.is_uppaal, draft.outline.is_old);
    let (code, process) = (&draft.outline.code, &draft.outline.processes[target.process]);
    draft.apply(match &target.within {
        Within::Location(chosen) if !is_uppaal => zl::write::isolate(code, &process.locations[chosen.index]),
        Within::Edge(edge) if !is_uppaal => zl::write::lift_event(code, &process.edges[*edge], field),
        Within::Edge(edge) if field == Field::Source => uppaal::write::spell_sources(code, process, *edge..edge + 2),
        _ => Vec::new(),
    })?;
    let outline = &draft.outline;
    let (code, process) = (&outline.code, &outline.processes[target.process]);
    let changes = match (&target.within, is_uppaal) {
        (Within::Whole, false) => zl::write::set_parameters(code, process, value),
        (Within::Whole, true) => uppaal::write::set_parameters(code, process, value),
        (Within::Location(chosen), false) => zl::write::set_invariant(code, &process.locations[chosen.index], value),
        (Within::Location(chosen), true) => uppaal::write::set_invariant(code, &process.locations[chosen.index], value),
        (Within::Edge(edge), _) if matches!(field, Field::Source | Field::Target) => {
            let (written, first) = (&process.edges[*edge], value.words(value.whole()).next());
            if !process.locations.iter().any(|location| Some(code.of(location.name)) == first) {
                return Err(no_location(outline, target.process, &value.text));
            }
            draft.sheet.straighten(target.process, *edge);
            code.replace(if field == Field::Source { written.source } else { written.target }, value)
        }
        (Within::Edge(edge), false) => zl::write::set_label(outline, process, &process.edges[*edge], field, value),
        (Within::Edge(edge), true) => uppaal::write::set_label(outline, &process.edges[*edge], field, value),
    };
    let applied = draft.apply(changes);
    if draft.outline.is_old != was_old {
        return refuse("In the syntax of UPPAAL 3, all parameters have another meaning. Change this in the text.");
    }
    applied
}

fn set_flag(draft: &mut Draft, process: usize, index: usize, field: Field, value: &str) -> Result<(), Refusal> {
    let urgency = URGENCIES.iter().find(|(word, _)| *word == value && field == Field::Urgency);
    if urgency.is_none() && (field == Field::Urgency || !matches!(value, "true" | "false")) {
        return refuse(format!("{} is no value of this field.", quote(value)));
    }
    let (code, written) = (&draft.outline.code, &draft.outline.processes[process]);
    let location = &written.locations[index];
    if draft.outline.is_uppaal {
        let Some(&(_, urgency)) = urgency else {
            return draft.apply(written.initial.iter().map(|&name| change(name, code.of(location.name))).collect());
        };
        draft.apply(uppaal::write::make_normal(code, written, location))?;
        let (code, written) = (&draft.outline.code, &draft.outline.processes[process]);
        return draft.apply(uppaal::write::make_urgent(code, written, &written.locations[index], urgency));
    }
    // Where the author has several initial locations, one more joins them.
    let initial: Vec<_> = (0..written.locations.len()).filter(|&other| written.locations[other].initial).collect();
    if let ([only], Field::Initial, "true") = (&initial[..], field, value) {
        set_modifier(draft, process, *only, &["initial"], None)?;
    }
    let words: &[&str] = match field {
        Field::Initial => &["initial"],
        Field::Accepting => &["accepting"],
        _ => &["urgent", "committed"],
    };
    set_modifier(draft, process, index, words, words.iter().copied().find(|&word| value == "true" || value == word))
}

fn set_modifier(
    draft: &mut Draft,
    process: usize,
    index: usize,
    old: &[&str],
    new: Option<&str>,
) -> Result<(), Refusal> {
    draft.apply(zl::write::isolate(&draft.outline.code, &draft.outline.processes[process].locations[index]))?;
    let location = &draft.outline.processes[process].locations[index];
    draft.apply(zl::write::set_modifier(&draft.outline.code, location, old, new))
}
