//! The drawing of each template of the model, from the outline of the text and its coordinates.

use hashbrown::HashMap;

use super::document::{Marks, Template};
use super::layout;
use crate::model::drawing::{Arrow, Drawing, Label, Vertex};
use crate::model::{self, Instance, Location, Model, Process, Urgency};

pub fn attach(templates: Vec<Template>, model: &mut Model) {
    let mut drawn: HashMap<_, _> =
        templates.into_iter().map(|template| (template.name.text().to_owned(), template)).collect();
    for process in &model.processes {
        let Some(template) = process.instance.as_ref().map(|instance| &mut model.templates[instance.template]) else {
            continue;
        };
        // The reader may accept an outline that is read otherwise here, and a drawing must fit the model.
        let fits = |outline: &Template| {
            let locations = outline.vertices.iter().filter(|vertex| !vertex.is_branchpoint).count();
            (locations, outline.edges.len()) == (process.locations.len(), template.edges.len())
        };
        if let Some(outline) = drawn.remove(&template.name).filter(fits) {
            template.drawing = Some(drawing(outline));
        }
    }
}

/// A process with no edges for each template, which is enough to draw it.
pub fn sketch(templates: Vec<Template>) -> Model {
    let mut model = Model::default();
    for template in templates.into_iter().filter(|template| !template.vertices.is_empty()) {
        let name = template.name.text().to_owned();
        let mut process = Process::new(&name, template.span);
        process.instance = Some(Instance { template: model.templates.len(), arguments: Vec::new() });
        for (index, vertex) in template.vertices.iter().enumerate() {
            let urgency = match (vertex.committed, vertex.urgent) {
                (true, _) => Urgency::Committed,
                (_, true) => Urgency::Urgent,
                _ => Urgency::None,
            };
            let initial = template.initial == Some(index);
            process.locations.push(Location { initial, urgency, ..Location::new(&vertex.word, vertex.marks.span) });
        }
        let edges = template.edges.iter().map(|edge| edge.marks.span).collect();
        model.templates.push(model::Template { name, parameters: Vec::new(), edges, drawing: Some(drawing(template)) });
        model.processes.push(process);
    }
    model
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

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use crate::model::drawing::{Label, Point};

    #[test]
    fn a_drawing_has_the_places_of_the_coordinates_and_the_spans_of_the_text() {
        let text = "process P() { state _id0,
                      /* idle */ b { 1 < 2 }; branchpoint p; init _id0;
                      trans _id0 -u-> p { guard true /* so */ ; }, p -> b { }; }
                    process Q() { state a; init a; }
                    system P, Q;\n/* coordinates\nprocess P\n  _id0 0,0\n  p 50,0\n  \
                    b 100,10 name 1,2 invariant 3,4 comment 5,6 #010203\n  _id0 -> p 20,30 guard 7,8\n*/";
        let model = crate::syntax::read(text).model.unwrap();
        let [drawn, undrawn] = [0, 1].map(|template| model.templates[template].drawing.as_ref().unwrap());
        assert!(drawn.placed && !undrawn.placed);
        let shown = |labels: &[Label]| -> Vec<_> {
            labels.iter().map(|label| (&text[label.span.range()], label.corner.x, label.corner.y)).collect()
        };
        let [unnamed, named, branchpoint] = &drawn.vertices[..] else { panic!("{drawn:?}") };
        assert_eq!([unnamed.location, named.location, branchpoint.location], [Some(0), Some(1), None]);
        assert_eq!((shown(&unnamed.labels), named.colour), (vec![], Some([1, 2, 3])));
        assert_eq!(shown(&named.labels), [("b", 101, 12), ("1 < 2", 103, 14), ("/* idle */", 105, 16)]);
        let arrow = &drawn.arrows[0];
        assert_eq!((arrow.source, arrow.target, arrow.controllable), (0, 2, false));
        assert_eq!(
            (&arrow.nails[..], shown(&arrow.labels)),
            (&[Point { x: 20, y: 30 }][..], vec![("true /* so */", 7, 8)])
        );
    }
}
