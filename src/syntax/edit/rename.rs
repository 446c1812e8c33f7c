//! Gives a process or a location another name, wherever it is named.

use super::code::holds;
use super::draft::Draft;
use super::gesture::{Refusal, refuse};
use super::outline::{Location, Outline};
use super::splice::change;
use super::target::{Target, Within};
use super::typed::lexed;
use crate::model::Span;
use crate::syntax::characters::quote;
use crate::syntax::limit::Limit;

/// Returns the name as the form shows it.
pub fn rename(draft: &mut Draft, target: &Target, typed: &str) -> Result<String, Refusal> {
    let (outline, process) = (&draft.outline, target.process);
    let (name, spans) = match &target.within {
        Within::Location(chosen) => {
            let location = &outline.processes[process].locations[chosen.index];
            let is_unnamed = typed.is_empty() && outline.is_uppaal;
            if let Some((mention, _)) = outline.mentions_of(process, location).first().filter(|_| is_unnamed) {
                let line = outline.code.line_number(mention.span);
                return refuse(format!("This location needs a name, since line {line} tests it."));
            }
            let name = if is_unnamed { outline.fresh(None, (0..).map(|n| format!("_id{n}"))) } else { typed.into() };
            let spans = of_location(outline, process, chosen.index, &name)?;
            draft.sheet.rename_vertex(process, outline.code.of(location.name), location.is_indexed, &name);
            (name, spans)
        }
        _ => (typed.to_owned(), of_process(outline, process, typed)?),
    };
    let keyword = || Refusal::new(format!("{} would be read as a keyword here. Choose another name.", quote(&name)));
    draft.apply(spans.into_iter().map(|span| change(span, &*name)).collect()).map_err(|_| keyword())?;
    let is_unnamed = match &target.within {
        Within::Location(chosen) => {
            !draft.outline.processes[process].locations[chosen.index].is_branchpoint
                && draft.sheet.is_unnamed(process, &name)
        }
        _ => false,
    };
    Ok(if is_unnamed { String::new() } else { name })
}

fn check_spelling(outline: &Outline, name: &str) -> Result<(), Refusal> {
    let is_word = name.starts_with(|first: char| first.is_alphabetic() || first == '_') && {
        let code = lexed(name, outline.is_uppaal);
        code.tokens(code.whole()) == [code.whole()] && !name.contains(['$', '#'])
    };
    match name {
        "" => refuse("It needs a name."),
        _ if name.len() > Limit::NAME.most => refuse("This name is too long."),
        _ if !is_word => {
            refuse(format!("{} is no name. A name has letters, digits and `_`, and no digit first.", quote(name)))
        }
        _ => Ok(()),
    }
}

fn check_free(outline: &Outline, name: &str, mut taken: impl Iterator<Item = Span>, what: &str) -> Result<(), Refusal> {
    match taken.find(|&span| outline.code.of(span) == name) {
        Some(span) => refuse(format!(
            "{} is the name of {what} already, in line {}.",
            quote(name),
            outline.code.line_number(span)
        )),
        None => Ok(()),
    }
}

fn of_process(outline: &Outline, process: usize, name: &str) -> Result<Vec<Span>, Refusal> {
    check_spelling(outline, name)?;
    let processes = outline.processes.iter().map(|other| other.name);
    check_free(outline, name, processes.chain(outline.instantiations.iter().map(|other| other.name)), "a process")?;
    let globals = outline.declarations.iter().filter(|other| outline.is_uppaal && other.owner.is_none());
    check_free(outline, name, globals.map(|other| other.name), "something else")?;
    let uses = (outline.mentions.iter().map(|mention| mention.process))
        .chain(outline.instantiations.iter().map(|instantiation| instantiation.template))
        .chain(outline.system.iter().copied());
    Ok(uses
        .filter(|&span| outline.code.of(span) == outline.name_of(process))
        .chain([outline.processes[process].name])
        .collect())
}

fn of_location(outline: &Outline, process: usize, index: usize, name: &str) -> Result<Vec<Span>, Refusal> {
    check_spelling(outline, name)?;
    let (code, written) = (&outline.code, &outline.processes[process]);
    let location = &written.locations[index];
    check_free(outline, name, written.locations.iter().map(|other| other.name), "another location")?;
    // `P.x` must keep meaning one thing.
    let locals = outline.declarations.iter().filter(|other| other.owner == Some(process)).map(|other| other.name);
    check_free(outline, name, locals, "a variable of this process")?;
    // In UPPAAL itself a location hides a global name.
    let used = outline.uses.iter().filter(|used| outline.is_uppaal && used.process == process);
    check_free(outline, name, used.map(|used| used.name), "something that this process uses")?;
    let parameters = written.parameters.iter().flat_map(|label| code.tokens(label.code).iter().copied());
    let ends_name = |&token: &Span| match outline.is_uppaal {
        true => matches!(code.of(code.after(token)), "," | ")" | "["),
        false => {
            matches!(code.of(code.after(token)), "," | "in" | "∈") && matches!(code.of(code.before(token)), "," | "(")
        }
    };
    check_free(outline, name, parameters.filter(ends_name), "a parameter")?;

    let is_same =
        |other: &&Location| other.is_indexed == location.is_indexed && code.of(other.name) == code.of(location.name);
    let ends = written
        .edges
        .iter()
        .flat_map(|edge| [edge.source, edge.target].into_iter().filter(|&end| holds(edge.span, end)));
    let marks = written.committed.iter().chain(&written.urgent).chain(&written.initial).copied();
    Ok((ends.chain(marks).filter_map(|span| outline.naming(span, location)))
        .chain(written.locations.iter().filter(is_same).map(|same| same.name))
        .chain(outline.mentions_of(process, location).into_iter().map(|(_, name)| name))
        .collect())
}
