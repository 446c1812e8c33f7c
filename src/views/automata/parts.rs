//! What the picture of an automaton is made of.

use serde::Serialize;

use crate::model::Urgency;
use crate::small_module::full_only;
use crate::views::inspect::Offsets;

/// The characters in a line of a label, and its lines.
const WIDTH: usize = 30;
const LINES: usize = 8;

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Automaton {
    /// The template as the text calls it, or else the process.
    pub name: String,
    /// `P(i ∈ 1..N)`
    pub title: String,
    /// The processes that it stands for.
    pub processes: Vec<String>,
    /// What gestures call it. Absent where nothing can be edited.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub template: Option<String>,
    /// The template, if this is the picture of one of its processes with the values filled in.
    #[serde(rename = "copyOf", skip_serializing_if = "Option::is_none")]
    pub copy_of: Option<String>,
    pub observer: bool,
    pub locations: Vec<Vertex>,
    pub arrows: Vec<Arrow>,
}

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Vertex {
    /// What gestures and the coordinates call it: `idle`, `q[2]`, or `q` for a whole family.
    pub name: String,
    /// What it shows: `q[0..N]` for a family, and nothing for a location of UPPAAL's that has no name.
    pub label: String,
    /// The locations that it stands for, in any of the processes. A branchpoint has none.
    pub locations: Vec<String>,
    pub initial: bool,
    pub accepting: bool,
    /// The lines beneath it: the invariant, its urgency and its labels.
    pub caption: Vec<String>,
    /// Absent if the page must place it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre: Option<[i32; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Offsets>,
    /// UPPAAL's look. An automaton has this for all of its parts, or for none.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "full_only::serialize")]
    pub drawn: Option<DrawnVertex>,
}

/// One written edge, or in a single process, the edges that differ in nothing but their event.
#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Arrow {
    pub source: usize,
    pub target: usize,
    /// Its position among the written edges of the template, if it stands for exactly one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written: Option<usize>,
    /// For each of the processes, the positions of the edges that run along it.
    pub edges: Vec<Vec<usize>>,
    /// The first lines of the label: `for k ∈ 1..N`, and the ends that a family's vertex does not show.
    pub binder: Vec<String>,
    pub events: Vec<String>,
    /// The rest: guards and actions, in their order.
    pub program: Vec<String>,
    /// Its text, if it stands for one written edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Offsets>,
    /// A label that has a place here is not among the lines above.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "full_only::serialize")]
    pub drawn: Option<DrawnArrow>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Form {
    Plain,
    Urgent,
    Committed,
    Branchpoint,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct DrawnVertex {
    pub form: Form,
    pub colour: Option<[u8; 3]>,
    pub labels: Vec<DrawnLabel>,
}

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct DrawnArrow {
    pub nails: Vec<[i32; 2]>,
    pub colour: Option<[u8; 3]>,
    pub dashed: bool,
    pub labels: Vec<DrawnLabel>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DrawnLabel {
    #[cfg_attr(
        target_arch = "wasm32",
        tsify(type = r#""name" | "invariant" | "select" | "guard" | "sync" | "update" | "remark""#)
    )]
    pub kind: &'static str,
    /// The top left corner.
    pub corner: [i32; 2],
    pub lines: Vec<String>,
}

pub fn urgency_word(urgency: Urgency) -> Option<&'static str> {
    match urgency {
        Urgency::None => None,
        Urgency::Urgent => Some("urgent"),
        Urgency::Committed => Some("committed"),
    }
}

/// Breaks long lines after a connective or a comma, or else between words, and ends a long label with an ellipsis.
pub fn wrap(paragraphs: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in paragraphs {
        let mut line = String::new();
        let pieces = paragraph.split_inclusive(['∧', '∨', '⇒', ',', ';', '{']).flat_map(|piece| {
            let is_long = piece.chars().count() > WIDTH + WIDTH / 3;
            piece.split_inclusive(move |character| is_long && character == ' ')
        });
        for piece in pieces {
            if !line.is_empty() && line.chars().count() + piece.chars().count() > WIDTH {
                lines.push(std::mem::take(&mut line).trim_end().to_owned());
            }
            line.push_str(if line.is_empty() { piece.trim_start() } else { piece });
        }
        lines.extend((!line.is_empty()).then_some(line));
    }
    if lines.len() > LINES {
        lines.truncate(LINES - 1);
        lines.push("…".to_owned());
    }
    for line in &mut lines {
        if let Some((end, _)) = line.char_indices().nth(3 * WIDTH) {
            line.replace_range(end.., "…");
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn long_labels_break_at_connectives_and_are_cut() {
        let guard = "first ≤ 100 ∧ second ≤ 200 ∧ third ≤ 300".to_owned();
        assert_eq!(wrap(&[guard]), ["first ≤ 100 ∧ second ≤ 200 ∧", "third ≤ 300"]);
        let many = wrap(&vec!["x := 0".to_owned(); 240]);
        assert_eq!((many.len(), many[LINES - 1].as_str()), (LINES, "…"));
        assert_eq!(wrap(&["é".repeat(1000)])[0].chars().count(), 3 * WIDTH + 1);
    }
}
