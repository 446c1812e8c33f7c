//! A template as its author wrote and drew it: each edge once, in its own words.

use super::parts::{Arrow, Automaton, DrawnArrow, DrawnLabel, DrawnVertex, Form, Vertex, urgency_word, wrap};
use crate::api::source::Source;
use crate::model::drawing::{self, Drawing, Label, LabelKind};
use crate::model::{Process, Urgency};
use crate::small_module::IS_FULL;
use crate::views::inspect::Offsets;

/// The most lines of a label that has a place, and the most characters in each.
const LINES: usize = 40;
const WIDTH: usize = 200;

/// The picture of a template, which stands for these of its processes.
pub fn automaton(drawing: &Drawing, processes: &[&Process], source: &Source) -> Automaton {
    let is_drawn = IS_FULL && drawing.has_uppaals_look;
    let mut arrows = Vec::new();
    for (written, own) in drawing.arrows.iter().enumerate() {
        arrows.push(Arrow {
            source: own.source,
            target: own.target,
            written: Some(written),
            edges: vec![Vec::new(); processes.len()],
            binder: words(&own.labels, &[LabelKind::Select]),
            events: words(&own.labels, &[LabelKind::Sync]),
            program: words(&own.labels, &[LabelKind::Guard, LabelKind::Update]),
            at: Some(Offsets::of(own.span, source)),
            drawn: is_drawn.then(|| drawn_arrow(own)),
        });
    }
    for (at, process) in processes.iter().enumerate() {
        along_arrows(drawing, process, &mut |arrow, edge| arrows[arrow].edges[at].push(edge));
    }
    let Drawing { name, parameters, .. } = drawing;
    Automaton {
        copy_of: None,
        name: name.clone(),
        title: if parameters.is_empty() { name.clone() } else { format!("{name}({parameters})") },
        processes: processes.iter().map(|process| process.name.clone()).collect(),
        template: Some(name.clone()),
        observer: false,
        locations: drawing.vertices.iter().map(|own| vertex(own, is_drawn, source)).collect(),
        arrows,
    }
}

fn vertex(own: &drawing::Vertex, is_drawn: bool, source: &Source) -> Vertex {
    let mut caption = words(&own.labels, &[LabelKind::Invariant]);
    let kind = if own.is_branchpoint { Some("branchpoint") } else { urgency_word(own.urgency) };
    caption.extend(kind.filter(|_| !is_drawn).map(str::to_owned));
    Vertex {
        name: own.name.clone(),
        label: own.label.clone(),
        locations: own.locations.clone(),
        initial: own.initial,
        accepting: own.accepting,
        caption,
        centre: own.centre.map(|centre| [centre.x, centre.y]),
        at: Some(Offsets::of(own.span, source)),
        drawn: is_drawn.then(|| drawn_vertex(own)),
    }
}

pub fn drawn_vertex(own: &drawing::Vertex) -> DrawnVertex {
    let form = match own.urgency {
        _ if own.is_branchpoint => Form::Branchpoint,
        Urgency::None => Form::Plain,
        Urgency::Urgent => Form::Urgent,
        Urgency::Committed => Form::Committed,
    };
    DrawnVertex { form, colour: own.colour, labels: own.labels.iter().filter_map(placed).collect() }
}

pub fn drawn_arrow(own: &drawing::Arrow) -> DrawnArrow {
    DrawnArrow {
        nails: own.nails.iter().map(|nail| [nail.x, nail.y]).collect(),
        colour: own.colour,
        dashed: own.is_uncontrollable,
        labels: own.labels.iter().filter_map(placed).collect(),
    }
}

/// The labels of these kinds that have no place, as one block for the page to place.
fn words(labels: &[Label], kinds: &[LabelKind]) -> Vec<String> {
    let wanted = labels.iter().filter(|label| label.corner.is_none() && kinds.contains(&label.kind));
    wrap(&wanted.map(|label| label.text.clone()).collect::<Vec<_>>())
}

fn placed(label: &Label) -> Option<DrawnLabel> {
    let corner = label.corner?;
    let kind = match label.kind {
        LabelKind::Name => "name",
        LabelKind::Invariant => "invariant",
        LabelKind::Select => "select",
        LabelKind::Guard => "guard",
        LabelKind::Sync => "sync",
        LabelKind::Update => "update",
        LabelKind::Rate | LabelKind::Weight | LabelKind::Comment => "remark",
    };
    let lines = label.text.lines().map(|line| match label.kind {
        LabelKind::Comment => line.trim().trim_start_matches("//").trim_start(),
        _ => line.trim(),
    });
    let mut lines: Vec<_> = lines.take(LINES + 1).map(shortened).collect();
    if let Some(last) = lines.get_mut(LINES) {
        "…".clone_into(last);
    }
    Some(DrawnLabel { kind, corner: [corner.x, corner.y], lines })
}

/// Gives each edge of the process with the arrow that it runs along. An edge through a branchpoint runs along two.
fn along_arrows(Drawing { vertices, arrows, .. }: &Drawing, process: &Process, visit: &mut dyn FnMut(usize, usize)) {
    for (index, edge) in process.edges.iter().enumerate() {
        // The automaton of a check has no template to number its edges.
        let written =
            edge.written.unwrap_or_else(|| arrows.partition_point(|arrow| arrow.span.start < edge.span.start));
        let own = &arrows[written];
        visit(written, index);
        let (leaves, enters) = (vertices[own.source].is_branchpoint, vertices[own.target].is_branchpoint);
        if IS_FULL && (leaves || enters) {
            // UPPAAL's locations are the first of its vertices.
            let joins = |other: &drawing::Arrow| match leaves {
                true => other.target == own.source && other.source == edge.source,
                false => other.source == own.target && other.target == edge.target,
            };
            arrows.iter().enumerate().filter(|(_, other)| joins(other)).for_each(|(other, _)| visit(other, index));
        }
    }
}

fn shortened(line: &str) -> String {
    match line.char_indices().nth(WIDTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.to_owned(),
    }
}
