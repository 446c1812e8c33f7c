//! What one line of the coordinates says of its part: first a centre or nails, and then labels, a colour and the like.

use std::fmt::{self, Display};

use crate::model::drawing::Point;
use crate::syntax::coordinates::point;

const UNNAMED: &str = "unnamed";

/// The words after the name of the part. Those that no gesture is about stay as they are.
#[derive(Default)]
pub struct Marks(Vec<String>);

fn word(point: Point) -> String {
    let [x, y] = [point.x, point.y].map(|it| it.clamp(-Point::FARTHEST, Point::FARTHEST));
    format!("{x},{y}")
}

impl Marks {
    pub fn new(words: &[&str]) -> Marks {
        Marks(words.iter().map(|&word| word.to_owned()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The centre of a vertex, or the nails of an edge.
    pub fn points(&self) -> Vec<Point> {
        self.0.iter().map_while(|word| point(word)).collect()
    }

    pub fn set_points(&mut self, points: &[Point]) {
        self.0.splice(..self.points().len(), points.iter().copied().map(word));
    }

    pub fn corner(&self, label: &str) -> Option<Point> {
        point(self.0.get(self.0.iter().position(|word| word == label)? + 1)?)
    }

    pub fn set_corner(&mut self, label: &str, corner: Point) {
        match self.0.iter().position(|word| word == label).filter(|_| self.corner(label).is_some()) {
            Some(index) => self.0[index + 1] = word(corner),
            None => self.0.extend([label.to_owned(), word(corner)]),
        }
    }

    /// Moves the nails and the labels of an edge.
    pub fn shift(&mut self, by: Point) {
        for own in self.0.iter_mut().filter(|_| by != Point::default()) {
            if let Some(at) = point(own) {
                *own = word(Point { x: at.x + by.x, y: at.y + by.y });
            }
        }
    }

    pub fn forget_places(&mut self) {
        let is_kept = |word: &String| word == UNNAMED || word.starts_with('#') || word.contains('=');
        self.0.retain(is_kept);
    }

    pub fn is_unnamed(&self) -> bool {
        self.0.iter().any(|word| word == UNNAMED)
    }

    pub fn name(&mut self) {
        self.0.retain(|word| word != UNNAMED);
    }
}

/// Each word after a space.
impl Display for Marks {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|word| write!(out, " {word}"))
    }
}
