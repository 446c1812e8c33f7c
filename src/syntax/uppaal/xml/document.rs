//! What an UPPAAL file holds, as XML or as text: its structure and its drawing, with all code left unread.

use super::names::word_for;
use super::traced::Traced;
use crate::model::Span;
use crate::model::drawing::{Colour, LabelKind, Point};
use crate::syntax::characters::quote;

/// Starts each line of an LSC's XML in the text.
pub const CHART_PREFIX: &str = "//LSC| ";
/// Starts each line of our own checks in the XML, where they are comments at the end of `<system>`.
pub const CHECK_PREFIX: &str = "//zonelab| ";

/// How much of the line is one of these prefixes, whose last blank may be missing. 0 if it has none.
pub fn prefix_length(line: &str, prefix: &str) -> usize {
    [prefix, prefix.trim_end()].into_iter().find(|prefix| line.starts_with(prefix)).map_or(0, str::len)
}

/// Each span is in the source that the document was read from.
#[derive(Default)]
pub struct Document {
    pub declarations: Traced,
    pub templates: Vec<Template>,
    /// The XML of all LSCs.
    pub charts: Traced,
    /// The instantiations and the system line.
    pub system: Traced,
    pub queries: Vec<Query>,
    pub checks: Traced,
}

#[derive(Default)]
pub struct Template {
    pub name: Traced,
    pub name_span: Span,
    pub parameters: Traced,
    pub declarations: Traced,
    /// The locations, and then the branchpoints.
    pub vertices: Vec<Vertex>,
    pub initial: Option<usize>,
    pub edges: Vec<Edge>,
    pub span: Span,
}

#[derive(Default)]
pub struct Vertex {
    /// What the text calls it. Its name, if it has one, is among its labels.
    pub word: String,
    pub is_branchpoint: bool,
    pub urgent: bool,
    pub committed: bool,
    pub centre: Option<Point>,
    pub marks: Marks,
}

#[derive(Default)]
pub struct Edge {
    pub source: usize,
    pub target: usize,
    pub controllable: bool,
    pub nails: Vec<Point>,
    pub marks: Marks,
}

/// What vertices and edges have in common.
#[derive(Default)]
pub struct Marks {
    /// At most one of each kind, in the order of the kinds.
    pub labels: Vec<Label>,
    /// The kind and the text of each label that means nothing to a model checker, such as test code.
    pub foreign: Vec<(String, String)>,
    pub colour: Option<Colour>,
    pub span: Span,
}

pub struct Label {
    pub kind: LabelKind,
    pub text: Traced,
    pub corner: Option<Point>,
    pub span: Span,
}

#[derive(Default)]
pub struct Query {
    /// Empty in a heading.
    pub formula: Traced,
    pub comment: String,
}

/// What a kind of label is called.
pub struct Spelling {
    pub kind: LabelKind,
    pub xml: &'static str,
    /// Its keyword on an edge, and its key among the coordinates.
    pub text: &'static str,
    pub prose: &'static str,
}

/// In the order of [`LabelKind`].
pub const SPELLINGS: [Spelling; 9] = [
    Spelling { kind: LabelKind::Name, xml: "name", text: "name", prose: "name" },
    Spelling { kind: LabelKind::Invariant, xml: "invariant", text: "invariant", prose: "invariant" },
    Spelling { kind: LabelKind::Rate, xml: "exponentialrate", text: "rate", prose: "rate" },
    Spelling { kind: LabelKind::Select, xml: "select", text: "select", prose: "select" },
    Spelling { kind: LabelKind::Guard, xml: "guard", text: "guard", prose: "guard" },
    Spelling { kind: LabelKind::Sync, xml: "synchronisation", text: "sync", prose: "sync" },
    Spelling { kind: LabelKind::Update, xml: "assignment", text: "assign", prose: "update" },
    Spelling { kind: LabelKind::Weight, xml: "probability", text: "probability", prose: "probability" },
    Spelling { kind: LabelKind::Comment, xml: "comments", text: "comment", prose: "comment" },
];

pub fn spelling(kind: LabelKind) -> &'static Spelling {
    &SPELLINGS[kind as usize]
}

/// Whether it is code that stands between the braces of an edge.
pub fn is_edge_code(kind: LabelKind) -> bool {
    (LabelKind::Select..=LabelKind::Weight).contains(&kind)
}

/// The kind of label that this keyword starts on an edge.
pub fn edge_kind(keyword: &str) -> Option<LabelKind> {
    SPELLINGS
        .iter()
        .find(|spelling| spelling.text == keyword)
        .map(|spelling| spelling.kind)
        .filter(|&kind| is_edge_code(kind))
}

/// A point whose coordinates are numbers, cut to a range in which no sum of them overflows.
pub fn point(x: &str, y: &str) -> Option<Point> {
    const FARTHEST: f64 = Point::FARTHEST as f64;
    let number = |text: &str| Some(text.trim().parse::<f64>().ok()?.clamp(-FARTHEST, FARTHEST).round() as i32);
    Some(Point { x: number(x)?, y: number(y)? })
}

/// `#ff8000`
pub fn colour(text: &str) -> Option<Colour> {
    let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6)?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some([red, green, blue])
}

pub fn hexadecimal([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Marks {
    pub fn label(&self, kind: LabelKind) -> Option<&Label> {
        self.labels.iter().find(|label| label.kind == kind)
    }

    /// Adds a label in its place. A comment joins the one that is there; of any other kind, a second is refused.
    pub fn add(&mut self, label: Label) -> bool {
        match self.labels.binary_search_by_key(&label.kind, |own| own.kind) {
            Err(index) => self.labels.insert(index, label),
            Ok(index) if label.kind == LabelKind::Comment => {
                let own = &mut self.labels[index];
                own.text.join("\n", &label.text);
                own.corner = own.corner.or(label.corner);
            }
            Ok(_) => return false,
        }
        true
    }
}

impl Template {
    /// What the text calls it.
    pub fn word(&self) -> String {
        word_for(self.name.text(), 1)
    }
}

impl Document {
    /// In words, the part of a template in which this offset of the source lies.
    pub fn place(&self, offset: u32) -> Option<String> {
        let holds = |span: Span| (span.start..span.end).contains(&offset);
        let template = self.templates.iter().find(|template| holds(template.span))?;
        let word = |vertex: usize| &template.vertices[vertex].word;
        let vertex = template.vertices.iter().find(|vertex| holds(vertex.marks.span)).map(|vertex| {
            let what = if vertex.is_branchpoint { "branchpoint" } else { "location" };
            (&vertex.marks, format!("{what} {}", quote(&vertex.word)))
        });
        let edge = template.edges.iter().find(|edge| holds(edge.marks.span)).map(|edge| {
            (&edge.marks, format!("edge {}", quote(&format!("{} -> {}", word(edge.source), word(edge.target)))))
        });
        let mut place = quote(template.name.text());
        if let Some((marks, what)) = vertex.or(edge) {
            place += &format!(", {what}");
            if let Some(label) = marks.labels.iter().find(|label| holds(label.span)) {
                place += &format!(", {}", spelling(label.kind).prose);
            }
        }
        Some(place)
    }
}
