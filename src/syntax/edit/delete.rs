//! Deletes a process, a location with its edges, or an edge.

use super::code::holds;
use super::draft::Draft;
use super::form::is_only_initial;
use super::gesture::{Refusal, refuse};
use super::outline::{Mention, Outline};
use super::target::{Chosen, Target, Within};
use super::typed::lexed;
use super::{uppaal, zl};
use crate::syntax::characters::quote;

pub fn delete(draft: &mut Draft, target: &Target) -> Result<(), Refusal> {
    match &target.within {
        Within::Whole => process(draft, target.process),
        Within::Location(chosen) => location(draft, target.process, chosen),
        Within::Edge(edge) => members(draft, target.process, &[], &[*edge]),
    }
}

fn still_needed(outline: &Outline, name: &str, mention: &Mention) -> Refusal {
    let (code, name) = (&outline.code, quote(name));
    let (line, words) = (code.line_number(mention.span), quote(code.of(mention.span)));
    Refusal::new(format!("{name} cannot be deleted, since line {line} uses {words}. Change or delete that first."))
}

fn process(draft: &mut Draft, index: usize) -> Result<(), Refusal> {
    let outline = &draft.outline;
    let (code, process, names) = (&outline.code, &outline.processes[index], outline.names_of(index));
    let system = uppaal::write::system_without(outline, &names);
    if outline.processes.len() == 1 || (outline.is_uppaal && system.is_empty()) {
        return refuse(format!("{} is the only process, and a model needs one. Add another first.", quote(names[0])));
    }
    let is_outside =
        |mention: &&Mention| names.contains(&code.of(mention.process)) && !holds(process.span, mention.span);
    if let Some(mention) = outline.mentions.iter().filter(is_outside).min_by_key(|mention| mention.span) {
        return Err(still_needed(outline, names[0], mention));
    }
    let made = outline.instantiations.iter().filter(|instantiation| names.contains(&code.of(instantiation.name)));
    let mut changes = code.erase(made.map(|instantiation| instantiation.span));
    if let Some((first, &last)) = outline.system.first().zip(outline.system.last())
        && outline.system.iter().any(|&name| names.contains(&code.of(name)))
    {
        changes.extend(code.replace(first.to(last), &lexed(&system, true)));
    }
    draft.apply(changes)?;
    // The comments between its braces are part of it.
    let (code, process) = (&draft.outline.code, &draft.outline.processes[index]);
    let growth = [1, process.locations.len(), process.edges.len()].map(|count| -count.cast_signed());
    draft.sheet.remove_process(index);
    draft.apply_with(vec![code.cut(code.with(process.span, ";"))], growth)
}

fn location(draft: &mut Draft, process: usize, chosen: &Chosen) -> Result<(), Refusal> {
    let outline = &draft.outline;
    let (code, written) = (&outline.code, &outline.processes[process]);
    let location = &written.locations[chosen.index];
    let (name, line) = (code.of(location.name), code.line_number(location.name));
    if chosen.is_member() {
        let (member, family) = (quote(&format!("{name}{}", chosen.suffix)), quote(name));
        return refuse(format!(
            "{member} is one of the numbered locations {family}, and cannot be deleted alone. Change their declaration in line {line}."
        ));
    }
    let is_same = |&index: &usize| {
        written.locations[index].is_indexed == location.is_indexed && code.of(written.locations[index].name) == name
    };
    let locations: Vec<_> = (0..written.locations.len()).filter(is_same).collect();
    if is_only_initial(written, &locations) {
        let advice = match locations.len() == written.locations.len() {
            true => "Delete the whole process instead",
            false => "Make another location initial first",
        };
        return refuse(format!(
            "{} starts in {}, as line {} says. {advice}.",
            quote(code.of(written.name)),
            quote(name),
            code.line_number(written.initial.unwrap_or(location.name))
        ));
    }
    let touches = |&index: &usize| {
        [written.edges[index].source, written.edges[index].target]
            .iter()
            .any(|&end| outline.naming(end, location).is_some())
    };
    let edges: Vec<_> = (0..written.edges.len()).filter(touches).collect();
    let stays = |mention: &&Mention| {
        !edges.iter().any(|&edge| holds(written.edges[edge].span, mention.span))
            && !holds(location.statement, mention.span)
    };
    let mentions = outline.mentions_of(process, location).into_iter().map(|(mention, _)| mention);
    if let Some(mention) = mentions.filter(stays).min_by_key(|mention| mention.span) {
        return Err(still_needed(outline, name, mention));
    }
    match edges.len() {
        0 => {}
        1 => draft.notes.push(format!("Deleted {} and its edge.", quote(name))),
        count => draft.notes.push(format!("Deleted {} and its {count} edges.", quote(name))),
    }
    draft.sheet.remove_vertex(process, name, location.is_indexed);
    members(draft, process, &locations, &edges)
}

/// Both lists are sorted.
fn members(draft: &mut Draft, process: usize, locations: &[usize], edges: &[usize]) -> Result<(), Refusal> {
    let is_uppaal = draft.outline.is_uppaal;
    let next = edges.iter().map(|edge| edge + 1).filter(|next| is_uppaal && edges.binary_search(next).is_err());
    draft.apply(uppaal::write::spell_sources(&draft.outline.code, &draft.outline.processes[process], next))?;
    let (code, written) = (&draft.outline.code, &draft.outline.processes[process]);
    let changes = if is_uppaal { uppaal::write::delete } else { zl::write::delete }(code, written, locations, edges);
    draft.sheet.remove_edges(process, edges);
    draft.apply_with(changes, [0, -locations.len().cast_signed(), -edges.len().cast_signed()])
}
