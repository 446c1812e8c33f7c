//! Moves locations, and in UPPAAL's models labels and nails.

use hashbrown::HashMap;

use super::draft::Draft;
use super::gesture::{Places, Refusal, Spot, refuse};
use super::marks::Marks;
use super::target::{self, Target, Within};
use crate::model::drawing::Point;
use crate::syntax::characters::quote;

pub fn place(draft: &mut Draft, places: &Places) -> Result<(), Refusal> {
    let outline = &draft.outline;
    let process = target::process(outline, &places.process)?;
    let section = &mut draft.sheet.sections[process];
    let centres: Vec<_> = section.vertices.iter().filter_map(|(_, marks)| marks.points().first().copied()).collect();
    // Generators leave all locations in one spot, which is no drawing.
    if outline.is_uppaal
        && centres.len() > 1
        && centres.iter().all(|&it| it == centres[0])
        && !places.locations.is_empty()
    {
        section.tidy();
    }
    let mut vertices: HashMap<_, _> = section.vertices.iter_mut().map(|(name, marks)| (name.as_str(), marks)).collect();
    let mut moves = HashMap::new();
    for (name, x, y) in &places.locations {
        let marks = vertices.get_mut(name.as_str()).ok_or_else(|| target::no_location(outline, process, name))?;
        let new = Spot(*x, *y).point();
        moves.extend(marks.points().first().map(|old| (name.as_str(), Point { x: new.x - old.x, y: new.y - old.y })));
        marks.set_points(&[new]);
    }
    // The labels of a location count from its centre, so they need nothing.
    for (edge, marks) in outline.processes[process].edges.iter().zip(&mut section.edges) {
        let [one, other] =
            [edge.source, edge.target].map(|it| moves.get(outline.code.of(it)).copied().unwrap_or_default());
        if one == other || marks.points().is_empty() {
            marks.shift(Point { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2 });
        }
    }
    Ok(())
}

fn marks_of<'d>(draft: &'d mut Draft, target: &Target) -> Result<&'d mut Marks, Refusal> {
    let section = &mut draft.sheet.sections[target.process];
    match &target.within {
        _ if !draft.outline.is_uppaal => refuse("Labels and arrows follow their locations. Move those instead."),
        Within::Whole => refuse("A process has no label or arrow of its own."),
        Within::Location(chosen) => Ok(&mut section.vertices[chosen.index].1),
        Within::Edge(edge) => Ok(&mut section.edges[*edge]),
    }
}

pub fn move_label(draft: &mut Draft, target: &Target, kind: &str, corner: Spot) -> Result<(), Refusal> {
    let (marks, is_edge) = (marks_of(draft, target)?, matches!(target.within, Within::Edge(_)));
    let Some(origin) = (if is_edge { Some(Point::default()) } else { marks.points().first().copied() }) else {
        return refuse("This location has no place yet. Move it first.");
    };
    let corner = Point { x: corner.point().x - origin.x, y: corner.point().y - origin.y };
    let keys: &[&str] = match (kind, is_edge) {
        ("name" | "invariant", false) | ("select" | "guard" | "sync", true) => &[kind],
        ("update", true) => &["assign"],
        ("remark", false) => &["rate", "comment"],
        ("remark", true) => &["probability", "comment"],
        _ => return refuse(format!("This part has no label of the kind {}.", quote(kind))),
    };
    // The picture has one kind for two labels, and the nearer is meant.
    let distance =
        |key: &&&str| marks.corner(key).map_or(i32::MAX, |it| (it.x - corner.x).abs() + (it.y - corner.y).abs());
    let key = keys.iter().min_by_key(distance).unwrap_or(&kind);
    marks.set_corner(key, corner);
    Ok(())
}

pub fn bend(draft: &mut Draft, target: &Target, nails: &[Spot]) -> Result<(), Refusal> {
    let marks = marks_of(draft, target)?;
    if !matches!(target.within, Within::Edge(_)) {
        return refuse("Only an edge can be bent.");
    }
    marks.set_points(&nails.iter().map(|nail| nail.point()).collect::<Vec<_>>());
    Ok(())
}
