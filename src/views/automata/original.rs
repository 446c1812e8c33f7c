//! A process as the author of an UPPAAL file wrote and drew it: each edge once, with its own words.

use super::parts::{Arrow, Automaton, DrawnArrow, DrawnLabel, DrawnVertex, Form, Vertex, wrap};
use crate::api::source::Source;
use crate::model::drawing::{self, Drawing, LabelKind};
use crate::model::{Process, Template, Urgency};
use crate::views::inspect::Offsets;

/// The most lines of a label, and the most characters in each.
const LINES: usize = 40;
const WIDTH: usize = 200;

/// The drawing of a process's template, with the text that its spans point into.
pub struct Original<'a> {
    pub text: &'a str,
    pub source: &'a Source,
    pub template: &'a Template,
    pub drawing: &'a Drawing,
}

impl Original<'_> {
    pub fn automaton(&self, process: &Process) -> Automaton {
        let arrows = self.drawing.arrows.iter().zip(&self.template.edges).zip(self.edges_by_arrow(process)).enumerate();
        let arrows = arrows.map(|(written, ((arrow, &span), edges))| {
            let nails = arrow.nails.iter().map(|nail| [nail.x, nail.y]).collect();
            let (colour, dashed) = (arrow.colour, !arrow.controllable);
            let drawn = DrawnArrow { nails, colour, dashed, labels: self.labels(&arrow.labels) };
            let words = |wanted: &[&str]| self.words(&drawn.labels, wanted);
            Arrow {
                source: arrow.source,
                target: arrow.target,
                written: Some(written),
                edges: vec![edges],
                binder: words(&["select"]),
                at: Some(Offsets::of(span, self.source)),
                events: words(&["sync"]),
                program: words(&["guard", "update"]),
                drawn: self.drawing.placed.then_some(drawn),
            }
        });
        let locations = self.drawing.vertices.iter().map(|vertex| self.vertex(process, vertex)).collect();
        Automaton {
            name: process.name.clone(),
            title: process.name.clone(),
            processes: vec![process.name.clone()],
            template: Some(self.template.name.clone()),
            observer: false,
            locations,
            arrows: arrows.collect(),
        }
    }

    fn vertex(&self, process: &Process, vertex: &drawing::Vertex) -> Vertex {
        let location = vertex.location.map(|id| &process.locations[id]);
        let (form, kind) = match location.map(|location| location.urgency) {
            None => (Form::Branchpoint, Some("branchpoint")),
            Some(Urgency::None) => (Form::Plain, None),
            Some(Urgency::Urgent) => (Form::Urgent, Some("urgent")),
            Some(Urgency::Committed) => (Form::Committed, Some("committed")),
        };
        let centre = [vertex.centre.x, vertex.centre.y];
        let drawn = DrawnVertex { form, colour: vertex.colour, labels: self.labels(&vertex.labels) };
        let mut caption = self.words(&drawn.labels, &["invariant"]);
        caption.extend(kind.filter(|_| !self.drawing.placed).map(str::to_owned));
        Vertex {
            name: location.map(|location| location.name.clone()).unwrap_or_default(),
            label: location.map(|location| location.name.clone()).unwrap_or_default(),
            locations: location.iter().map(|location| location.name.clone()).collect(),
            centre: self.drawing.placed.then_some(centre),
            at: location.map(|location| Offsets::of(location.span, self.source)),
            initial: location.is_some_and(|location| location.initial),
            accepting: false,
            caption,
            drawn: self.drawing.placed.then_some(drawn),
        }
    }

    /// The labels of these kinds as one block, for a template that the page must lay out.
    fn words(&self, labels: &[DrawnLabel], kinds: &[&str]) -> Vec<String> {
        let wanted = labels.iter().filter(|label| !self.drawing.placed && kinds.contains(&label.kind));
        wrap(&wanted.map(|label| label.lines.join(" ")).collect::<Vec<_>>())
    }

    fn labels(&self, labels: &[drawing::Label]) -> Vec<DrawnLabel> {
        let label = |label: &drawing::Label| {
            let kind = match label.kind {
                LabelKind::Name => "name",
                LabelKind::Invariant => "invariant",
                LabelKind::Select => "select",
                LabelKind::Guard => "guard",
                LabelKind::Sync => "sync",
                LabelKind::Update => "update",
                LabelKind::Rate | LabelKind::Weight | LabelKind::Comment => "remark",
            };
            let lines = self.text[label.span.range()].lines().map(|line| match label.kind {
                LabelKind::Comment => line.trim().trim_start_matches("//").trim_start(),
                _ => line.trim(),
            });
            let mut lines: Vec<_> = lines.take(LINES + 1).map(shortened).collect();
            if let Some(last) = lines.get_mut(LINES) {
                "…".clone_into(last);
            }
            DrawnLabel { kind, corner: [label.corner.x, label.corner.y], lines }
        };
        labels.iter().map(label).collect()
    }

    /// For each arrow, the edges of the process that run along it. An edge through a branchpoint runs along two.
    fn edges_by_arrow(&self, process: &Process) -> Vec<Vec<usize>> {
        let Drawing { vertices, arrows, .. } = self.drawing;
        let mut edges = vec![Vec::new(); arrows.len()];
        for (index, edge) in process.edges.iter().enumerate() {
            let Some(written) = edge.written else { continue };
            let own = &arrows[written];
            edges[written].push(index);
            if vertices[own.source].location.is_some() && vertices[own.target].location.is_some() {
                continue;
            }
            let is = |vertex: usize, location| vertices[vertex].location == Some(location);
            let joins = |other: &drawing::Arrow| match vertices[own.source].location {
                None => other.target == own.source && is(other.source, edge.source),
                Some(_) => other.source == own.target && is(other.target, edge.target),
            };
            arrows.iter().zip(&mut edges).filter(|(other, _)| joins(other)).for_each(|(_, edges)| edges.push(index));
        }
        edges
    }
}

fn shortened(line: &str) -> String {
    match line.char_indices().nth(WIDTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    }
}
