//! The locations of a template that share a name, and their vertices: one for each member, or one for all.

use super::words::{Words, list, mentions};
use crate::model::drawing::{Label, LabelKind, Vertex};
use crate::model::{Location, Model, Process, Span, Urgency};
use crate::syntax::zl::tree::{Binder, Declarator, Locations};

/// A larger family is one vertex, whatever its edges are.
const MOST_MEMBERS: usize = 64;

/// One name in a line of locations.
pub struct Declaration<'a> {
    pub declarator: &'a Declarator<'a>,
    pub line: &'a Locations<'a>,
    /// Those of the loops around it.
    pub binders: Vec<&'a Binder<'a>>,
}

/// All of `q[…]`, or a plain location.
#[derive(Default)]
pub struct Family<'a> {
    pub name: String,
    pub is_indexed: bool,
    /// None if only an edge names it, which can then have no instance.
    pub declarations: Vec<Declaration<'a>>,
    /// Those of all processes, each name once.
    pub members: Vec<&'a Location>,
    /// Some edge has an end here that is not always the same member, or a member is not always declared in one place.
    pub varies: bool,
    pub span: Span,
}

impl Family<'_> {
    pub fn is_split(&self) -> bool {
        self.is_indexed && !self.varies && (1..=MOST_MEMBERS).contains(&self.members.len())
    }

    /// The vertex of one member of a family that is split.
    pub fn member(&self, member: &Location, words: Words, model: &Model, processes: &[&Process]) -> Vertex {
        let Location { initial, accepting, urgency, span, .. } = *member;
        let mut labels = Vec::new();
        if let Some(own) = self.declarations.iter().find(|own| own.declarator.name.span == span)
            && let Some(invariant) = own.line.invariant.as_ref().map(|invariant| words.expression(invariant))
        {
            if !mentions(&invariant, &own.binders) {
                labels.push(caption(invariant));
            } else if let Some(filled) = common_invariant(&member.name, model, processes) {
                labels.push(caption(filled));
            } else {
                labels.push(caption(format!("for {}", words.binders(&own.binders))));
                labels.push(caption(format!("{}: {invariant}", words.declarator(own.declarator, &[]))));
            }
        }
        let name = member.name.clone();
        let (label, locations) = (name.clone(), vec![name.clone()]);
        Vertex { name, label, locations, initial, accepting, urgency, labels, span, ..Vertex::default() }
    }

    /// One vertex for all members. What does not hold for all of them is said in its caption.
    pub fn whole(&self, words: Words) -> Vertex {
        let lines = || self.declarations.iter().map(|declaration| declaration.line);
        let mut vertex = Vertex {
            name: self.name.clone(),
            label: self.name.clone(),
            locations: self.members.iter().map(|member| member.name.clone()).collect(),
            span: self.span,
            ..Vertex::default()
        };
        if self.declarations.is_empty() {
            vertex.labels.push(caption("not declared".into()));
            return vertex;
        }
        if self.is_indexed {
            vertex.label = list(&self.declarations, ", ", &|own| words.declarator(own.declarator, &own.binders));
        }
        (vertex.initial, vertex.accepting) = (lines().any(|line| line.initial), lines().all(|line| line.accepting));
        let all_are_initial = lines().all(|line| line.initial);
        for Declaration { declarator, line, binders } in &self.declarations {
            let mut facts: Vec<_> = line.invariant.iter().map(|invariant| words.expression(invariant)).collect();
            for (fact, holds) in [
                ("initial", line.initial && !all_are_initial),
                ("accepting", line.accepting && !vertex.accepting),
                ("urgent", line.urgency == Urgency::Urgent),
                ("committed", line.urgency == Urgency::Committed),
            ] {
                facts.extend(holds.then(|| fact.to_owned()));
            }
            // The label has the range of a binder that is an index by itself, and the caption has any other.
            let is_index =
                |binder: &&Binder| declarator.dimensions.iter().any(|range| words.range(range) == binder.name.text);
            let label = words.declarator(declarator, binders);
            if !binders.iter().all(is_index) || mentions(&label[declarator.name.text.len()..], binders) {
                vertex.labels.push(caption(format!("for {}", words.binders(binders))));
            }
            let said = list(&facts, ", ", &String::clone);
            if !facts.is_empty() && (self.declarations.len() > 1 || mentions(&said, binders)) {
                vertex.labels.push(caption(format!("{}: {said}", words.declarator(declarator, &[]))));
            } else {
                vertex.labels.extend(facts.into_iter().map(caption));
            }
        }
        vertex
    }
}

fn caption(text: String) -> Label {
    Label { kind: LabelKind::Invariant, corner: None, text }
}

/// The invariant of a location with its values filled in, if it reads alike in all processes that have it.
fn common_invariant(name: &str, model: &Model, processes: &[&Process]) -> Option<String> {
    let mut printed = processes.iter().filter_map(|process| {
        let location = process.locations.iter().find(|location| location.name == name)?;
        Some(model.printer().inside(&process.name).condition(&location.invariant))
    });
    printed.next().filter(|first| printed.all(|other| other == *first))
}
