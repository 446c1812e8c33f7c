//! One process, with its values filled in and an arrow for each of its edges.

use std::collections::BTreeMap;

use super::original::{drawn_arrow, drawn_vertex};
use super::parts::{Arrow, Automaton, DrawnArrow, Vertex, urgency_word, wrap};
use crate::model::drawing::Drawing;
use crate::model::{Condition, Edge, Location, Model, Printer, Process};

/// The loops of one location that are written out.
const LOOPS: usize = 6;

/// Where a location has too many loops to read, one arrow stands for the last of them.
pub fn fold_loops(arrows: Vec<Arrow>) -> Vec<Arrow> {
    let (mut kept, mut loops) = (Vec::<Arrow>::new(), BTreeMap::new());
    for arrow in arrows {
        if arrow.source == arrow.target {
            let (count, last) = loops.entry(arrow.source).or_insert((0, 0));
            *count += 1;
            if *count > LOOPS {
                let folded: &mut Arrow = &mut kept[*last];
                folded.written = None;
                folded.edges[0].extend(&arrow.edges[0]);
                (folded.events, folded.program) = (Vec::new(), vec![format!("… {} more loops", *count - LOOPS + 1)]);
                continue;
            }
            *last = kept.len();
        }
        kept.push(arrow);
    }
    kept
}

pub fn automaton(model: &Model, process: &Process) -> Automaton {
    let printer = model.printer().inside(&process.name);
    let mut arrows: Vec<Arrow> = Vec::new();
    let mut by_label = BTreeMap::new();
    for (index, edge) in process.edges.iter().enumerate() {
        let program = program(printer, edge);
        let key = (edge.source, edge.target, edge.port.is_some(), program.join("\n"));
        let at = *by_label.entry(key).or_insert(arrows.len());
        if at == arrows.len() {
            let (source, target) = (edge.source, edge.target);
            arrows.push(Arrow { source, target, edges: vec![Vec::new()], program: wrap(&program), ..Arrow::default() });
        }
        let is_one = arrows[at].edges[0].is_empty() || arrows[at].written == edge.written;
        arrows[at].written = edge.written.filter(|_| is_one);
        arrows[at].edges[0].push(index);
        arrows[at].events.extend(edge.port.map(|port| printer.port(port)));
    }
    for arrow in &mut arrows {
        arrow.events = wrap(&[arrow.events.join(", ")]);
    }
    let locations = process.locations.iter().map(|location| vertex(printer, location)).collect();
    let (name, observer) = (process.name.clone(), process.watches.is_some());
    let (title, processes) = (name.clone(), vec![name.clone()]);
    Automaton { title, processes, name, observer, locations, arrows, ..Automaton::default() }
}

fn vertex(printer: Printer, location: &Location) -> Vertex {
    let mut caption: Vec<_> = nontrivial(printer, &location.invariant).into_iter().collect();
    caption.extend(urgency_word(location.urgency).map(str::to_owned));
    if !location.labels.is_empty() {
        caption.push(format!("{{{}}}", location.labels.join(", ")));
    }
    let Location { initial, accepting, .. } = *location;
    let name = location.name.clone();
    Vertex {
        label: name.clone(),
        locations: vec![name.clone()],
        name,
        initial,
        accepting,
        caption: wrap(&caption),
        ..Vertex::default()
    }
}

fn nontrivial(printer: Printer, condition: &Condition) -> Option<String> {
    (*condition != Condition::TRUE).then(|| printer.condition(condition))
}

fn program(printer: Printer, edge: &Edge) -> Vec<String> {
    let statements = edge.program.iter().map(|statement| printer.statement(statement));
    nontrivial(printer, &edge.guard).into_iter().chain(statements).collect()
}

/// Puts the locations of a process where its template has them. The place of a family goes to its first member.
pub fn place(automaton: &mut Automaton, drawing: &Drawing) {
    let members = drawing.vertices.iter().enumerate();
    let members = members.flat_map(|(index, vertex)| vertex.locations.iter().map(move |name| (name.as_str(), index)));
    let vertex_of: BTreeMap<_, _> = members.collect();
    let mut centres: Vec<_> = drawing.vertices.iter().map(|vertex| vertex.centre).collect();
    for vertex in &mut automaton.locations {
        let Some(&index) = vertex_of.get(vertex.name.as_str()) else { continue };
        vertex.centre = centres[index].take().map(|centre| [centre.x, centre.y]);
    }
}

/// Gives a process the circles, colours and nails of its UPPAAL template, whose first vertices are its locations.
pub fn restyle(automaton: &mut Automaton, drawing: &Drawing) {
    for (vertex, own) in automaton.locations.iter_mut().zip(&drawing.vertices) {
        let mut drawn = drawn_vertex(own);
        if urgency_word(own.urgency).is_some() {
            vertex.caption.pop();
        }
        if let Some(invariant) = drawn.labels.iter_mut().find(|label| label.kind == "invariant") {
            invariant.lines = std::mem::take(&mut vertex.caption);
        }
        (vertex.label, vertex.drawn) = (own.label.clone(), Some(drawn));
    }
    let mut is_free = vec![true; drawing.arrows.len()];
    for arrow in &mut automaton.arrows {
        let mut drawn = DrawnArrow::default();
        if let Some(written) = arrow.written {
            let own = &drawing.arrows[written];
            drawn = DrawnArrow { labels: Vec::new(), ..drawn_arrow(own) };
            // Arrows that shared their nails would lie on one another.
            if !std::mem::take(&mut is_free[written]) || (own.source, own.target) != (arrow.source, arrow.target) {
                drawn.nails.clear();
            }
        }
        arrow.drawn = Some(drawn);
    }
}
