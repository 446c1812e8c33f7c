//! The drawing of each template, from the outline of the text and its coordinates.

use hashbrown::HashMap;

use super::document::{Marks, Template};
use super::{layout, read_text};
use crate::model::drawing::{Arrow, Drawing, Label, LabelKind, Vertex};
use crate::model::{Model, Urgency};

/// Those of all templates whose outline is sound, with a model or without.
pub fn drawings(text: &str, model: Option<&Model>) -> Vec<Drawing> {
    let mut sizes = HashMap::new();
    if let Some(model) = model {
        for process in &model.processes {
            let Some(template) = process.instance.as_ref().map(|own| &model.templates[own.template]) else { continue };
            sizes.insert(template.name.as_str(), (process.locations.len(), template.edges.len()));
        }
    }
    // The reader may accept an outline that is read otherwise here, and a drawing must fit the model.
    let fits = |outline: &Template| {
        let locations = outline.vertices.iter().filter(|vertex| !vertex.is_branchpoint).count();
        let size = sizes.get(outline.name.text());
        !outline.vertices.is_empty() && size.is_none_or(|&size| size == (locations, outline.edges.len()))
    };
    read_text::read(text).document.templates.into_iter().filter(fits).map(|template| drawing(text, template)).collect()
}

/// What has no coordinates gets none, except a label whose location, or another label of whose edge, has some.
fn drawing(text: &str, mut template: Template) -> Drawing {
    let is_drawn = layout::is_drawn(&template);
    let centres: Vec<_> = template.vertices.iter().map(|vertex| vertex.centre.filter(|_| is_drawn)).collect();
    let placed = template.edges.iter().map(|edge| {
        let has_ends = centres[edge.source].and(centres[edge.target]).is_some();
        let nails = if has_ends { edge.nails.clone() } else { Vec::new() };
        (nails, has_ends && edge.marks.labels.iter().any(|label| label.corner.is_some()))
    });
    let placed: Vec<_> = placed.collect();
    layout::complete(&mut template);
    let vertices = template.vertices.iter().zip(centres).enumerate().map(|(index, (vertex, centre))| Vertex {
        name: vertex.word.clone(),
        label: vertex.marks.label(LabelKind::Name).map(|name| name.text.text().to_owned()).unwrap_or_default(),
        locations: if vertex.is_branchpoint { Vec::new() } else { vec![vertex.word.clone()] },
        is_branchpoint: vertex.is_branchpoint,
        initial: template.initial == Some(index),
        accepting: false,
        urgency: match (vertex.committed, vertex.urgent) {
            (true, _) => Urgency::Committed,
            (_, true) => Urgency::Urgent,
            _ => Urgency::None,
        },
        centre,
        colour: vertex.marks.colour,
        labels: labels(text, &vertex.marks, centre.is_some()),
        span: vertex.marks.span,
    });
    let arrows = template.edges.iter().zip(placed).map(|(edge, (nails, has_corners))| Arrow {
        source: edge.source,
        target: edge.target,
        nails,
        colour: edge.marks.colour,
        is_uncontrollable: !edge.controllable,
        labels: labels(text, &edge.marks, has_corners),
        span: edge.marks.span,
    });
    let parameters: Vec<_> = template.parameters.text().split_whitespace().collect();
    Drawing {
        name: template.name.text().to_owned(),
        parameters: parameters.join(" "),
        has_uppaals_look: is_drawn,
        vertices: vertices.collect(),
        arrows: arrows.collect(),
    }
}

fn labels(text: &str, marks: &Marks, has_corners: bool) -> Vec<Label> {
    let label = |label: &super::document::Label| {
        let (corner, written) = (label.corner.filter(|_| has_corners), &text[label.span.range()]);
        // The page breaks the lines of what it places.
        let text = if corner.is_some() {
            written.to_owned()
        } else {
            written.split_whitespace().collect::<Vec<_>>().join(" ")
        };
        Label { kind: label.kind, corner, text }
    };
    marks.labels.iter().map(label).collect()
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use crate::model::drawing::{Label, Point};

    #[test]
    fn a_drawing_has_the_places_of_the_coordinates_and_the_words_of_the_text() {
        let text = "process P() { state _id0,
                      /* idle */ b { 1 < 2 }; branchpoint p; init _id0;
                      trans _id0 -u-> p { guard true /* so */ ; }, p -> b { }; }
                    process Q() { state a; init a; }
                    system P, Q;\n/* coordinates\nprocess P\n  _id0 0,0\n  p 50,0\n  \
                    b 100,10 name 1,2 invariant 3,4 comment 5,6 #010203\n  _id0 -> p 20,30 guard 7,8\n*/";
        let [drawn, undrawn] = &super::drawings(text, None)[..] else { panic!() };
        assert!(drawn.has_uppaals_look && !undrawn.has_uppaals_look);
        fn shown(labels: &[Label]) -> Vec<(&str, i32, i32)> {
            labels.iter().filter_map(|label| label.corner.map(|at| (label.text.as_str(), at.x, at.y))).collect()
        }
        let [unnamed, named, branchpoint] = &drawn.vertices[..] else { panic!("{drawn:?}") };
        assert_eq!([&unnamed.label, &named.label, &branchpoint.label], ["", "b", ""]);
        assert_eq!((shown(&unnamed.labels), named.colour), (vec![], Some([1, 2, 3])));
        assert_eq!(shown(&named.labels), [("b", 101, 12), ("1 < 2", 103, 14), ("/* idle */", 105, 16)]);
        let arrow = &drawn.arrows[0];
        assert_eq!((arrow.source, arrow.target, arrow.is_uncontrollable), (0, 2, true));
        assert_eq!(
            (&arrow.nails[..], shown(&arrow.labels)),
            (&[Point { x: 20, y: 30 }][..], vec![("true /* so */", 7, 8)])
        );
    }
}
