//! A template as its author wrote and drew it. Nothing here bears on the meaning of a model.

use super::{Span, Urgency};

/// In pixels, with `y` downward. In UPPAAL a location is about 24 across, and a line of text is 17 high.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    /// No coordinate is larger, so that no sum of them overflows.
    pub const FARTHEST: i32 = 10_000_000;
}

/// Red, green and blue.
pub type Colour = [u8; 3];

#[derive(Debug, Default)]
pub struct Drawing {
    /// That of the template.
    pub name: String,
    /// `i ∈ 1..N`, or empty.
    pub parameters: String,
    /// It is an UPPAAL template with coordinates: its locations are small, and its labels stand free.
    pub has_uppaals_look: bool,
    /// The locations in the order of the text, and then the branchpoints.
    pub vertices: Vec<Vertex>,
    /// One for each of the [`Template::edges`](super::Template::edges).
    pub arrows: Vec<Arrow>,
}

/// A location, a whole family of indexed locations, or a branchpoint.
#[derive(Debug, Default)]
pub struct Vertex {
    /// What the coordinates call it: `idle`, `q[2]`, or `q` for a family. That is `q[]` if a location is called `q`.
    pub name: String,
    /// `q[0..N]` for a family. Empty for what has no name in UPPAAL.
    pub label: String,
    /// The names of the locations that it stands for, in any process of the template.
    pub locations: Vec<String>,
    pub is_branchpoint: bool,
    pub initial: bool,
    pub accepting: bool,
    pub urgency: Urgency,
    pub centre: Option<Point>,
    pub colour: Option<Colour>,
    pub labels: Vec<Label>,
    pub span: Span,
}

/// An edge as it is written, before `for`, `select` and branchpoints are expanded.
#[derive(Debug, Default)]
pub struct Arrow {
    /// An index into [`Drawing::vertices`].
    pub source: usize,
    pub target: usize,
    /// The corners between source and target.
    pub nails: Vec<Point>,
    pub colour: Option<Colour>,
    /// UPPAAL draws such an edge dashed.
    pub is_uncontrollable: bool,
    pub labels: Vec<Label>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Label {
    pub kind: LabelKind,
    /// The top left corner of its first line, if its author has placed it.
    pub corner: Option<Point>,
    /// It may take several lines. Those after the first carry the indentation of the text.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LabelKind {
    Name,
    Invariant,
    Rate,
    Select,
    Guard,
    Sync,
    Update,
    Weight,
    Comment,
}
