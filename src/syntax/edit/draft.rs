//! A text in the course of one gesture. Each round of changes is parsed before the next is made.

use super::gesture::{Refusal, refuse};
use super::outline::Outline;
use super::sheet::Sheet;
use super::splice::Change;
use super::trail::Trail;
use super::{uppaal, zl};

pub struct Draft<'t> {
    pub outline: Outline,
    pub trail: Trail<'t>,
    /// It is written into the text at the end.
    pub sheet: Sheet,
    /// A sentence for each thing that was done unasked.
    pub notes: Vec<String>,
}

pub fn outline_of(text: &str, is_uppaal: bool) -> Outline {
    if is_uppaal { uppaal::outline(text) } else { zl::outline(text) }
}

/// Since keywords may be names, a word in a new place may be read with its neighbours in a new way.
pub const MISREAD: &str =
    "A word here would be read as a keyword. Choose another name, or make this change in the text.";

impl Draft<'_> {
    /// For changes that neither add nor remove a part.
    pub fn apply(&mut self, changes: Vec<Change>) -> Result<(), Refusal> {
        self.apply_with(changes, [0; 3])
    }

    /// `growth` is in processes, locations and edges.
    pub fn apply_with(&mut self, changes: Vec<Change>, growth: [isize; 3]) -> Result<(), Refusal> {
        if changes.is_empty() {
            return Ok(());
        }
        let before = self.outline.census();
        self.outline = outline_of(&self.trail.apply(&self.outline.code.text, changes), self.outline.is_uppaal);
        if let Some(error) = &self.outline.error {
            return Err(Refusal::saying(&error.message));
        }
        let after = self.outline.census();
        if (0..3).any(|kind| before[kind].checked_add_signed(growth[kind]) != Some(after[kind])) {
            return refuse(MISREAD);
        }
        Ok(())
    }
}
