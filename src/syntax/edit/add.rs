//! Adds a process, a location or an edge.

use super::code::{gap, is_space};
use super::draft::Draft;
use super::gesture::{Part, Refusal, Spot, refuse};
use super::outline::Outline;
use super::splice::{Change, insert};
use super::{target, uppaal, zl};
use crate::model::Model;
use crate::syntax::characters::quote;
use crate::syntax::coordinates;

pub fn process(draft: &mut Draft) -> Result<Part, Refusal> {
    let outline = &draft.outline;
    let name = outline.fresh(None, ('P'..='W').map(String::from).chain((1..).map(|number| format!("P{number}"))));
    let (step, first) = (outline.step(), outline.fresh(None, (0..).map(|number| format!("q{number}"))));
    let is_global =
        |name: &str| outline.declarations.iter().any(|it| it.owner.is_none() && outline.code.of(it.name) == name);
    let first = if is_global("q0") { first } else { "q0".into() };
    let mut lines = match outline.is_uppaal {
        true => format!("process {name}() {{\n{step}state\n{step}{step}{first};\n{step}init {first};\n}}"),
        false => format!("process {name} {{\n{step}initial location {first}\n}}"),
    };
    if outline.is_uppaal && outline.system.is_empty() {
        lines += &format!("\n\nsystem {name};");
    }
    let mut changes = uppaal::write::add_to_system(outline, &name);
    changes.push(after_processes(outline, &lines));
    draft.apply_with(changes, [1, 1, 0])?;
    draft.sheet.add_process(first);
    Ok(Part { process: name, location: None, edge: None })
}

fn after_processes(outline: &Outline, lines: &str) -> Change {
    let code = &outline.code;
    let last = outline.processes.last().map(|last| code.with(last.span, ";"));
    let last = last.unwrap_or_else(|| code.before(outline.ending.unwrap_or(gap(code.whole().end))));
    if !last.range().is_empty() {
        return code
            .put_under(last, &format!("\n{lines}"))
            .unwrap_or_else(|| insert(last.end, format!("\n\n{lines}\n\n")));
    }
    if let Some(first) = outline.ending {
        return insert(first.start, format!("{lines}\n\n"));
    }
    // Only comments are there.
    let end = coordinates::find(&code.text).first().map_or(code.text.len(), |comment| comment.start);
    let before = code.text[..end].trim_end_matches(is_space);
    let after = match (end < code.text.len(), before.is_empty(), before.len() < end) {
        (true, true, _) => "\n\n",
        (_, _, true) => "",
        _ => "\n",
    };
    insert(before.len() as u32, format!("{}{lines}{after}", if before.is_empty() { "" } else { "\n\n" }))
}

fn make_room(draft: &mut Draft, process: usize, more: usize) -> Result<(), Refusal> {
    let outline = &draft.outline;
    draft.apply(if outline.is_uppaal {
        Vec::new()
    } else {
        zl::write::unfold(outline, &outline.processes[process], more)
    })
}

pub fn location(draft: &mut Draft, process: usize, at: Spot) -> Result<Part, Refusal> {
    make_room(draft, process, "; location q0".len())?;
    let outline = &draft.outline;
    let (code, written) = (&outline.code, &outline.processes[process]);
    // Beside `q[1]`, a `q1` would be mistaken for it.
    let letter = if written.locations.iter().any(|location| code.of(location.name) == "q") { 's' } else { 'q' };
    let name = outline.fresh(Some(process), (0..).map(|number| format!("{letter}{number}")));
    let changes = match outline.is_uppaal {
        true => uppaal::write::add_location(code, written, &name),
        false => zl::write::add_location(code, written, &name),
    };
    let branchpoints = written.locations.iter().filter(|location| location.is_branchpoint).count();
    draft.sheet.add_vertex(process, branchpoints, &name, at.point());
    draft.apply_with(changes, [0, 1, 0])?;
    Ok(Part { process: draft.outline.name_of(process).to_owned(), location: Some(name), edge: None })
}

pub fn edge(draft: &mut Draft, model: &Model, process: usize, [source, end]: [&str; 2]) -> Result<Part, Refusal> {
    for name in [source, end] {
        let chosen = target::location(&draft.outline, model, process, name)?;
        let location = &draft.outline.processes[process].locations[chosen.index];
        if location.is_indexed && !chosen.is_member() {
            let (family, line) =
                (quote(draft.outline.code.of(location.item)), draft.outline.code.line_number(location.item));
            return refuse(format!(
                "{} stands for all the locations {family} of line {line}, and an edge must say which one. Write it in the text.",
                quote(name)
            ));
        }
    }
    make_room(draft, process, source.len() + end.len() + ";  -> ".len())?;
    let (outline, written) = (&draft.outline, &draft.outline.processes[process]);
    let made = Part { process: outline.name_of(process).to_owned(), location: None, edge: Some(written.edges.len()) };
    let changes = match outline.is_uppaal {
        true => uppaal::write::add_edge(outline, written, source, end),
        false => zl::write::add_edge(&outline.code, written, source, end),
    };
    draft.sheet.add_edge(process);
    draft.apply_with(changes, [0, 0, 1])?;
    Ok(made)
}
