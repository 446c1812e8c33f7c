//! The comment that holds the drawing. `docs/uppaal.md` gives its format.
//!
//! Its lines are found by name, so it outlives edits of the text: what is stale is passed over, and what is missing
//! is left to the layout.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashMap;

use super::document::{self, Marks, SPELLINGS, Template, Vertex};
use super::traced;
use crate::model::drawing::{LabelKind, Point};
use crate::syntax::characters::{is_blank, is_line_break};

const OPENING: &str = "/* coordinates";
const ORIGIN: Point = Point { x: 0, y: 0 };

/// Where the text has such comments: one at its end, unless someone moved it or joined two texts.
pub fn find(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut offset) = (Vec::new(), 0);
    while let Some(start) = text[offset..].find(OPENING).map(|at| offset + at) {
        offset = start + OPENING.len();
        let (before, after) = (text[..start].trim_end_matches(is_blank), text[offset..].trim_start_matches(is_blank));
        let is_alone = before.chars().next_back().is_none_or(is_line_break) && after.starts_with(is_line_break);
        let body = after.trim_start();
        if is_alone
            && (body.starts_with("*/") || body.strip_prefix("process").is_some_and(|rest| rest.starts_with(is_blank)))
        {
            let Some(length) = text[offset..].find("*/") else { break };
            offset += length + 2;
            found.push(start..offset);
        }
    }
    found
}

/// Whether a location that is called so has no name, unless the coordinates say more.
pub fn looks_unnamed(word: &str) -> bool {
    word.strip_prefix("_id").is_some_and(|number| number.parse::<u64>().is_ok())
}

/// One word, which cannot close the comment.
fn escape(text: &str) -> String {
    let mut word = String::new();
    for character in text.chars() {
        match character {
            '\0'..=' ' | '%' | '*' | '=' => word += &format!("%{:02x}", u32::from(character)),
            _ if is_blank(character) => word += "%20",
            _ => word.push(character),
        }
    }
    word
}

fn unescape(word: &str) -> String {
    let mut parts = word.split('%');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        text.extend([code.map_or('%', char::from)].into_iter().chain(part[code.map_or(0, |_| 2)..].chars()));
    }
    text
}

fn comment(lines: &str) -> String {
    format!("{OPENING}\n{lines}*/\n")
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

/// The lines of one template, each as its words.
struct Section<'t> {
    name: &'t str,
    vertices: Vec<Vec<&'t str>>,
    edges: Vec<Vec<&'t str>>,
}

fn sections<'t>(comments: impl Iterator<Item = &'t str>) -> Vec<Section<'t>> {
    let mut sections = Vec::new();
    let bodies = comments.map(|comment| &comment[OPENING.len()..comment.len() - 2]);
    for line in bodies.flat_map(|body| traced::lines(body).map(|line| &body[line])) {
        let words: Vec<_> = line.split(is_blank).filter(|word| !word.is_empty()).collect();
        match (words.as_slice(), sections.last_mut()) {
            // A location may be called `process` too.
            (["process", name], _) if point(name).is_none() && !name.starts_with('#') && !name.contains('=') => {
                sections.push(Section { name, vertices: Vec::new(), edges: Vec::new() });
            }
            ([_, "->", _, ..], Some(section)) => section.edges.push(words),
            ([_, ..], Some(section)) => section.vertices.push(words),
            _ => {}
        }
    }
    sections
}

/// For each of `wanted`, the index of the first of `keys` that equals it and is still free.
fn pair_up<K: Eq + std::hash::Hash>(
    wanted: impl Iterator<Item = K>,
    keys: impl Iterator<Item = K>,
) -> Vec<Option<usize>> {
    let mut free: HashMap<K, VecDeque<usize>> = HashMap::new();
    keys.enumerate().for_each(|(index, key)| free.entry(key).or_default().push_back(index));
    wanted.map(|key| free.get_mut(&key)?.pop_front()).collect()
}

/// Like [`pair_up`]. Where as many are left over on both sides, they are taken to be renamed, and paired in order.
fn pair_up_names(wanted: impl Iterator<Item = String>, keys: &[&str]) -> Vec<Option<usize>> {
    let mut pairs = pair_up(wanted, keys.iter().map(|&key| key.to_owned()));
    let mut is_free = vec![true; keys.len()];
    pairs.iter().flatten().for_each(|&index| is_free[index] = false);
    if pairs.len() == keys.len() {
        let mut free = (0..keys.len()).filter(|&index| is_free[index]);
        pairs.iter_mut().filter(|pair| pair.is_none()).for_each(|pair| *pair = free.next());
    }
    pairs
}

/// Gives the templates what the comments say of them. Returns a comment with the sections that fit none, if any.
pub fn apply<'t>(comments: impl Iterator<Item = &'t str>, templates: &mut [Template]) -> Option<String> {
    let sections = sections(comments);
    let names: Vec<_> = sections.iter().map(|section| section.name).collect();
    let pairs = pair_up_names(templates.iter().map(|template| escape(&template.word())), &names);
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
    let pairs = pair_up_names(template.vertices.iter().map(|vertex| escape(&vertex.word)), &keys);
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

fn point(word: &str) -> Option<Point> {
    word.split_once(',').and_then(|(x, y)| document::point(x, y))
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
