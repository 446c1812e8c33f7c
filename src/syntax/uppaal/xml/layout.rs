//! Places for whatever has no coordinates.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::document::{Edge, Label, Template};
use crate::model::drawing::{LabelKind, Point};

/// UPPAAL's line height, and about the width of a character.
const LINE: i32 = 17;
const CHARACTER: i32 = 8;
/// Between the centres of two locations.
const STEP: i32 = 10 * LINE;
/// Between two edges that join the same locations.
const BEND: i32 = 4 * LINE;
/// Rows, columns and bends are counted up to here, so that no coordinate overflows.
const MOST_STEPS: usize = 100_000;

/// Whether its author has placed anything. Generators leave all locations in one spot.
pub fn is_drawn(template: &Template) -> bool {
    let mut centres = template.vertices.iter().filter_map(|vertex| vertex.centre).peekable();
    centres.next().is_some_and(|first| centres.peek().is_none() || centres.any(|centre| centre != first))
}

/// Gives every vertex a centre, and every label but a comment a corner.
pub fn complete(template: &mut Template) {
    let is_drawn = is_drawn(template);
    if is_drawn {
        place_below(template);
    } else {
        place_in_rows(template);
    }
    let centres: Vec<_> = template.vertices.iter().map(|vertex| vertex.centre.unwrap_or_default()).collect();
    for (vertex, centre) in template.vertices.iter_mut().zip(&centres) {
        let (names, others): (Vec<_>, _) =
            vertex.marks.labels.iter_mut().partition(|label| label.kind == LabelKind::Name);
        stack(names, Point { x: centre.x + LINE, y: centre.y - 2 * LINE });
        stack(others, Point { x: centre.x + LINE, y: centre.y + LINE / 2 });
    }
    let mut counts = HashMap::new();
    for edge in &mut template.edges {
        let count = counts.entry((edge.source.min(edge.target), edge.source.max(edge.target))).or_insert(0);
        let (from, to) = (centres[edge.source], centres[edge.target]);
        let labels = &edge.marks.labels;
        let is_new = !is_drawn || (!labels.is_empty() && labels.iter().all(|label| label.corner.is_none()));
        if edge.nails.is_empty() && edge.source == edge.target {
            edge.nails = self_loop(from, *count);
        } else if edge.nails.is_empty() && is_new {
            // A straight line over several rows or along one could pass through another location.
            let may_cross = !is_drawn && (to.y - from.y).abs() != STEP;
            edge.nails.extend(bend(from, to, *count + usize::from(may_cross)));
        }
        *count += 1;
        place_labels(edge, from, to);
    }
}

fn steps(count: usize, length: i32) -> i32 {
    count.min(MOST_STEPS) as i32 * length
}

/// New locations go in a row under the drawing.
fn place_below(template: &mut Template) {
    let nails = template.edges.iter().flat_map(|edge| edge.nails.iter().copied());
    let points = template.vertices.iter().filter_map(|vertex| vertex.centre).chain(nails);
    let corner = points.reduce(|a, b| Point { x: a.x.min(b.x), y: a.y.max(b.y) }).unwrap_or_default();
    for (index, vertex) in template.vertices.iter_mut().filter(|vertex| vertex.centre.is_none()).enumerate() {
        vertex.centre = Some(Point { x: corner.x + steps(index, STEP), y: corner.y + STEP });
    }
}

/// A row for each distance from the initial location, with room between its locations for the labels.
fn place_in_rows(template: &mut Template) {
    let mut targets = vec![Vec::new(); template.vertices.len()];
    template.edges.iter().for_each(|edge| targets[edge.source].push(edge.target));
    let (mut rows, mut is_placed): (Vec<Vec<usize>>, _) = (Vec::new(), vec![false; targets.len()]);
    for root in template.initial.into_iter().chain(0..targets.len()) {
        let mut waiting = VecDeque::from([(root, 0)]);
        while let Some((vertex, row)) = waiting.pop_front() {
            if !std::mem::replace(&mut is_placed[vertex], true) {
                rows.resize(rows.len().max(row + 1), Vec::new());
                rows[row].push(vertex);
                waiting.extend(targets[vertex].iter().map(|&target| (target, row + 1)));
            }
        }
    }
    let widest = template.edges.iter().flat_map(|edge| &edge.marks.labels).map(width).max().unwrap_or(0);
    let gap = (2 * widest).clamp(STEP, 4 * STEP);
    for (row, vertices) in rows.iter().enumerate() {
        for (column, &vertex) in vertices.iter().enumerate() {
            let x = steps(column, gap) - steps(vertices.len() - 1, gap) / 2;
            template.vertices[vertex].centre = Some(Point { x, y: steps(row, STEP) });
        }
    }
}

/// To the left, where no name is. Each further loop lies around the last.
fn self_loop(centre: Point, count: usize) -> Vec<Point> {
    let (x, half) = (centre.x - BEND - steps(count, LINE), LINE + steps(count, 2 * LINE));
    vec![Point { x, y: centre.y + half }, Point { x, y: centre.y - half }]
}

/// A nail beside the middle of a line: none for the first edge, and then on either side in turn.
fn bend(from: Point, to: Point, count: usize) -> Option<Point> {
    // Edges in both directions share the turns, and the first is away from the middle of the rows.
    let (from, to) = if ((from.y, from.x) < (to.y, to.x)) == (from.x + to.x > 0) { (from, to) } else { (to, from) };
    let (dx, dy) = (f64::from(to.x - from.x), f64::from(to.y - from.y));
    let length = (dx * dx + dy * dy).sqrt().max(1.0);
    let side = if count % 2 == 1 { 1.0 } else { -1.0 };
    let aside = side * (f64::from(steps(count.div_ceil(2), BEND)) / length + 0.15);
    let middle = middle(from, to);
    (count > 0).then(|| Point { x: middle.x + (dy * aside) as i32, y: middle.y - (dx * aside) as i32 })
}

fn middle(a: Point, b: Point) -> Point {
    Point { x: a.x.midpoint(b.x), y: a.y.midpoint(b.y) }
}

fn width(label: &Label) -> i32 {
    steps(label.text.text().lines().map(|line| line.chars().count()).max().unwrap_or(0), CHARACTER)
}

fn height(label: &Label) -> i32 {
    steps(label.text.text().lines().count(), LINE)
}

/// Under the labels that have a place, or else beside the middle of the edge, on its outer side.
fn place_labels(edge: &mut Edge, from: Point, to: Point) {
    let labels = edge.marks.labels.iter().filter(|label| label.kind != LabelKind::Comment);
    let under = labels.clone().filter_map(|label| label.corner.map(|at| Point { y: at.y + height(label), ..at }));
    let corner = under.max_by_key(|corner| corner.y).unwrap_or_else(|| {
        let (total, widest) = (labels.clone().map(height).sum::<i32>(), labels.map(width).max().unwrap_or(0));
        let (anchor, inner) = match edge.nails.as_slice() {
            [] => (middle(from, to), from),
            nails @ [.., last] if edge.source == edge.target => {
                (Point { y: last.y + total / 2, ..middle(nails[0], *last) }, from)
            }
            nails => (nails[nails.len() / 2], middle(from, to)),
        };
        let x = if anchor.x < inner.x { anchor.x - widest - CHARACTER } else { anchor.x + CHARACTER };
        Point { x, y: anchor.y - total / 2 }
    });
    stack(edge.marks.labels.iter_mut().collect(), corner);
}

fn stack(labels: Vec<&mut Label>, mut corner: Point) {
    for label in labels.into_iter().filter(|label| label.corner.is_none() && label.kind != LabelKind::Comment) {
        label.corner = Some(corner);
        corner.y += height(label);
    }
}
