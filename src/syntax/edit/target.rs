//! Finds the part that a gesture names.

use super::gesture::{Field, Part, Refusal, refuse};
use super::outline::Outline;
use crate::model::{Model, Span};
use crate::syntax::characters::quote;

/// Its indices stay valid while the part is changed.
pub struct Target {
    pub process: usize,
    pub within: Within,
}

pub enum Within {
    Whole,
    Location(Chosen),
    Edge(usize),
}

/// A location, a family such as `q`, or a member such as `q[2]`.
pub struct Chosen {
    /// The first place where it is declared.
    pub index: usize,
    /// What follows its name in the picture: `[2]`.
    pub suffix: String,
    /// Why its flags and its invariant are not its own to change.
    pub locked: Option<String>,
}

impl Chosen {
    pub fn is_member(&self) -> bool {
        !matches!(&*self.suffix, "" | "[]")
    }
}

pub fn process(outline: &Outline, name: &str) -> Result<usize, Refusal> {
    let found = (0..outline.processes.len()).find(|&index| outline.name_of(index) == name);
    found.ok_or_else(|| Refusal::new(format!("There is no process {}.", quote(name))))
}

pub fn find(outline: &Outline, model: &Model, part: &Part) -> Result<Target, Refusal> {
    let process = process(outline, &part.process)?;
    let within = match (&part.location, part.edge) {
        (None, None) => Within::Whole,
        (Some(name), None) => Within::Location(location(outline, model, process, name)?),
        (None, Some(edge)) if edge < outline.processes[process].edges.len() => Within::Edge(edge),
        (None, Some(_)) => return refuse(format!("{} has no such edge.", quote(&part.process))),
        (Some(_), Some(_)) => return refuse("A part is a location or an edge, and not both."),
    };
    Ok(Target { process, within })
}

pub fn no_location(outline: &Outline, process: usize, name: &str) -> Refusal {
    Refusal::new(format!("{} has no location {}.", quote(outline.name_of(process)), quote(name)))
}

pub fn location(outline: &Outline, model: &Model, process: usize, name: &str) -> Result<Chosen, Refusal> {
    let (code, locations) = (&outline.code, &outline.processes[process].locations);
    let (stem, suffix) = name.split_at(name.find('[').unwrap_or(name.len()));
    let called = |is_indexed: bool| {
        (0..locations.len())
            .filter(move |&it| locations[it].is_indexed == is_indexed && code.of(locations[it].name) == stem)
    };
    let chosen = |index, locked| Ok(Chosen { index, suffix: suffix.to_owned(), locked });
    if let Some(index) = called(false).next().filter(|_| suffix.is_empty()) {
        return chosen(index, None);
    }
    let (family, missing) = (called(true).collect::<Vec<_>>(), || no_location(outline, process, name));
    let line = |index: usize| code.line_number(locations[index].name);
    if matches!(suffix, "" | "[]") {
        let first = *family.first().ok_or_else(missing)?;
        let apart = |&last: &usize| {
            let lines = format!("line {} and line {}", line(first), line(last));
            format!("The locations {} are declared in parts, in {lines}. Change them in the text.", quote(stem))
        };
        return chosen(first, family[1..].last().map(apart));
    }
    let is_own = |span: Span| family.iter().copied().find(|&index| locations[index].name == span);
    let members = || model.processes.iter().flat_map(|process| &process.locations);
    let index = members().filter(|member| member.name == name).find_map(|member| is_own(member.span));
    let index = index.ok_or_else(missing)?;
    let is_shared = members().any(|member| member.span == locations[index].name && member.name != name);
    let shared = || {
        let (name, family) = (quote(name), quote(code.of(locations[index].item)));
        format!(
            "{name} is one of the locations {family}, which line {} declares together. Change that line.",
            line(index)
        )
    };
    chosen(index, is_shared.then(shared))
}

impl Target {
    /// As the picture calls it.
    pub fn part(&self, outline: &Outline) -> Part {
        let mut part = Part { process: outline.name_of(self.process).to_owned(), location: None, edge: None };
        match &self.within {
            Within::Whole => {}
            Within::Location(chosen) => {
                let name = outline.processes[self.process].locations[chosen.index].name;
                part.location = Some(format!("{}{}", outline.code.of(name), chosen.suffix));
            }
            Within::Edge(edge) => part.edge = Some(*edge),
        }
        part
    }

    /// Where the code of a field is written.
    pub fn span_of(&self, outline: &Outline, field: Field) -> Option<Span> {
        let process = &outline.processes[self.process];
        match (&self.within, field) {
            (Within::Whole, Field::Name) => Some(process.name),
            (Within::Whole, Field::Parameters) => Some(process.parameters?.code),
            (Within::Location(chosen), Field::Name) => Some(process.locations[chosen.index].name),
            (Within::Location(chosen), Field::Invariant) => Some(process.locations[chosen.index].invariant?.code),
            (Within::Edge(edge), Field::Source) => Some(process.edges[*edge].source),
            (Within::Edge(edge), Field::Target) => Some(process.edges[*edge].target),
            (Within::Edge(edge), field) => Some(process.edges[*edge].label(field)?.code),
            _ => None,
        }
    }
}
