//! What UPPAAL's templates keep in the comment of coordinates: places, nails, labels and colours.

use hashbrown::HashMap;

use super::document::{self, Marks, SPELLINGS, Template, Vertex};
use crate::model::drawing::{LabelKind, Point};
use crate::syntax::coordinates::{Section, comment, escape, pair_up, pair_up_names, point, sections, unescape};

const ORIGIN: Point = Point { x: 0, y: 0 };

/// Whether a location that is called so has no name, unless the coordinates say more.
pub fn looks_unnamed(word: &str) -> bool {
    word.strip_prefix("_id").is_some_and(|number| number.parse::<u64>().is_ok())
}

pub fn write(templates: &[Template]) -> String {
    let mut lines = String::new();
    for template in templates {
        lines += &format!("process {}\n", escape(&template.word()));
        for vertex in &template.vertices {
            lines += &format!("  {}", escape(&vertex.word));
            lines.extend(vertex.centre.map(|centre| pair(centre, ORIGIN)));
            if !vertex.is_branchpoint && vertex.marks.label(LabelKind::Name).is_none() && !looks_unnamed(&vertex.word) {
                lines += " unnamed";
            }
            write_marks(&vertex.marks, vertex.centre.unwrap_or(ORIGIN), &mut lines);
        }
        for edge in &template.edges {
            let [source, target] = [edge.source, edge.target].map(|end| escape(&template.vertices[end].word));
            lines += &format!("  {source} -> {target}");
            lines.extend(edge.nails.iter().map(|&nail| pair(nail, ORIGIN)));
            write_marks(&edge.marks, ORIGIN, &mut lines);
        }
    }
    comment(&lines)
}

fn pair(point: Point, origin: Point) -> String {
    format!(" {},{}", point.x - origin.x, point.y - origin.y)
}

fn write_marks(marks: &Marks, origin: Point, lines: &mut String) {
    for label in &marks.labels {
        let key = document::spelling(label.kind).text;
        lines.extend(label.corner.map(|corner| format!(" {key}{}", pair(corner, origin))));
    }
    lines.extend(marks.colour.map(|colour| format!(" {}", document::hexadecimal(colour))));
    lines.extend(marks.foreign.iter().map(|(kind, text)| format!(" {}={}", escape(kind), escape(text))));
    lines.push('\n');
}

/// Gives the templates what the text's coordinates say of them. Returns a comment with the sections that fit none, if any.
pub fn apply(text: &str, templates: &mut [Template]) -> Option<String> {
    let sections = sections(text);
    let names: Vec<_> = sections.iter().map(|section| section.name).collect();
    let pairs = pair_up_names(&templates.iter().map(Template::word).collect::<Vec<_>>(), &names);
    let mut sections: Vec<_> = sections.into_iter().map(Some).collect();
    for (template, pair) in templates.iter_mut().zip(pairs) {
        if let Some(section) = pair.and_then(|index| sections[index].take()) {
            apply_section(&section, template);
        }
    }
    let mut lines = String::new();
    for section in sections.iter().flatten() {
        lines += &format!("process {}\n", section.name);
        lines.extend(section.vertices.iter().chain(&section.edges).map(|words| format!("  {}\n", words.join(" "))));
    }
    (!lines.is_empty()).then(|| comment(&lines))
}

fn apply_section(section: &Section, template: &mut Template) {
    let keys: Vec<_> = section.vertices.iter().map(|words| words[0]).collect();
    let pairs = pair_up_names(&template.vertices.iter().map(|vertex| vertex.word.clone()).collect::<Vec<_>>(), &keys);
    let mut vertex_of = HashMap::new();
    for (index, (vertex, pair)) in template.vertices.iter_mut().zip(pairs).enumerate() {
        let Some(words) = pair.map(|line| &section.vertices[line]) else { continue };
        vertex_of.entry(words[0]).or_insert(index);
        apply_vertex(words, vertex);
    }
    let keys = section.edges.iter().map(|words| [words[0], words[2]].map(|end| vertex_of.get(end).copied()));
    let pairs = pair_up(template.edges.iter().map(|edge| [Some(edge.source), Some(edge.target)]), keys);
    for (edge, pair) in template.edges.iter_mut().zip(pairs) {
        let Some(words) = pair.map(|line| &section.edges[line][3..]) else { continue };
        edge.nails = words.iter().map_while(|word| point(word)).collect();
        apply_marks(words, ORIGIN, &mut edge.marks);
    }
}

fn apply_vertex(words: &[&str], vertex: &mut Vertex) {
    vertex.centre = words.get(1).and_then(|word| point(word));
    if words[1..].contains(&"unnamed") && vertex.word.starts_with('_') {
        vertex.marks.labels.retain(|label| label.kind != LabelKind::Name);
    }
    apply_marks(&words[1..], vertex.centre.unwrap_or(ORIGIN), &mut vertex.marks);
}

fn apply_marks(words: &[&str], origin: Point, marks: &mut Marks) {
    for (index, word) in words.iter().enumerate() {
        if let Some(spelling) = SPELLINGS.iter().find(|spelling| spelling.text == *word)
            && let Some(label) = marks.labels.iter_mut().find(|label| label.kind == spelling.kind)
        {
            let offset = words.get(index + 1).and_then(|word| point(word));
            label.corner = offset.map(|offset| Point { x: origin.x + offset.x, y: origin.y + offset.y });
        } else if let Some((kind, text)) = word.split_once('=').filter(|_| word.starts_with("testcode")) {
            marks.foreign.push((unescape(kind), unescape(text)));
        }
        marks.colour = document::colour(word).or(marks.colour);
    }
}
