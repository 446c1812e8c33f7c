//! A template as its author drew it. Nothing here bears on the meaning of a model.

use super::{LocationId, Span};

/// In UPPAAL's units: `y` grows downward, a location is about 24 across, and a line of text is 17 high.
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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drawing {
    /// False if the text has no coordinates for it, so that every place comes from a simple layout.
    pub placed: bool,
    /// The locations in the order of the text, and then the branchpoints.
    pub vertices: Vec<Vertex>,
    /// One for each of the [`Template::edges`](super::Template::edges).
    pub arrows: Vec<Arrow>,
}

/// A location or a branchpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vertex {
    /// In each process of the template. `None` for a branchpoint.
    pub location: Option<LocationId>,
    pub centre: Point,
    pub colour: Option<Colour>,
    /// A location that has no name has no [`LabelKind::Name`] here.
    pub labels: Vec<Label>,
}

/// An edge as it is written, before `select` and branchpoints are expanded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrow {
    /// An index into [`Drawing::vertices`].
    pub source: usize,
    pub target: usize,
    /// The corners between source and target.
    pub nails: Vec<Point>,
    pub colour: Option<Colour>,
    /// UPPAAL draws the edge dashed if it is not.
    pub controllable: bool,
    pub labels: Vec<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub kind: LabelKind,
    /// The top left corner of its first line.
    pub corner: Point,
    /// What it says, which may take several lines. Those after the first carry the indentation of the text.
    pub span: Span,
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
