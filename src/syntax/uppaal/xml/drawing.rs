//! The drawing of each template of the model, from the outline of the text and its coordinates.

use hashbrown::HashMap;

use super::document::{Marks, Template};
use super::layout;
use crate::model::Model;
use crate::model::drawing::{Arrow, Drawing, Label, Vertex};

pub fn attach(templates: Vec<Template>, model: &mut Model) {
    let mut drawn: HashMap<_, _> =
        templates.into_iter().map(|template| (template.name.text().to_owned(), template)).collect();
    for template in &mut model.templates {
        let outline = drawn.remove(&template.name).filter(|outline| outline.edges.len() == template.edges.len());
        template.drawing = outline.map(drawing);
    }
}

fn drawing(mut template: Template) -> Drawing {
    let placed = layout::is_drawn(&template);
    layout::complete(&mut template);
    let vertices = template.vertices.iter().enumerate().map(|(index, vertex)| Vertex {
        location: (!vertex.is_branchpoint).then_some(index),
        centre: vertex.centre.unwrap_or_default(),
        colour: vertex.marks.colour,
        labels: labels(&vertex.marks),
    });
    let arrows = template.edges.into_iter().map(|edge| Arrow {
        source: edge.source,
        target: edge.target,
        colour: edge.marks.colour,
        controllable: edge.controllable,
        labels: labels(&edge.marks),
        nails: edge.nails,
    });
    Drawing { placed, vertices: vertices.collect(), arrows: arrows.collect() }
}

/// A comment that has no place is not drawn, as in UPPAAL.
fn labels(marks: &Marks) -> Vec<Label> {
    marks
        .labels
        .iter()
        .filter_map(|label| Some(Label { kind: label.kind, corner: label.corner?, span: label.span }))
        .collect()
}
