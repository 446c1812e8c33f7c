//! The comment that holds the drawing, in `.zl` and in UPPAAL's text. `docs/uppaal.md` gives its format.
//!
//! Its lines are found by name, so it outlives edits of the text: what is stale is passed over, and what is missing
//! is left to the layout.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashMap;

use super::characters::{is_blank, is_line_break};
use crate::model::drawing::Point;

const OPENING: &str = "/* coordinates";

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

/// The text up to the line before a comment that ends it. A parser that stops there puts no mend after the comment,
/// and lets no unclosed comment run on into it.
pub fn text_before(text: &str) -> &str {
    let Some(last) = find(text).pop().filter(|last| text[last.end..].trim().is_empty()) else { return text };
    let before = text[..last.start].trim_end_matches(is_blank);
    let before = before.strip_suffix('\n').unwrap_or(before);
    before.strip_suffix('\r').unwrap_or(before)
}

/// One word, which cannot close the comment.
pub fn escape(text: &str) -> String {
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

pub fn unescape(word: &str) -> String {
    let mut parts = word.split('%');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        text.extend([code.map_or('%', char::from)].into_iter().chain(part[code.map_or(0, |_| 2)..].chars()));
    }
    text
}

pub fn comment(lines: &str) -> String {
    format!("{OPENING}\n{lines}*/\n")
}

/// The lines of one template, each as its words.
pub struct Section<'t> {
    pub name: &'t str,
    pub vertices: Vec<Vec<&'t str>>,
    pub edges: Vec<Vec<&'t str>>,
}

impl Section<'_> {
    /// Whether it places some locations and does nothing else, as in `.zl`.
    pub fn has_only_places(&self) -> bool {
        self.edges.is_empty() && !self.vertices.is_empty() && self.vertices.iter().all(|words| words.len() == 2)
    }
}

pub fn sections(text: &str) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    let bodies = find(text).into_iter().map(|comment| &text[comment.start + OPENING.len()..comment.end - 2]);
    for line in bodies.flat_map(|body| body.split(is_line_break)) {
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
pub fn pair_up<K: Eq + std::hash::Hash>(
    wanted: impl Iterator<Item = K>,
    keys: impl Iterator<Item = K>,
) -> Vec<Option<usize>> {
    let mut free: HashMap<K, VecDeque<usize>> = HashMap::new();
    keys.enumerate().for_each(|(index, key)| free.entry(key).or_default().push_back(index));
    wanted.map(|key| free.get_mut(&key)?.pop_front()).collect()
}

/// Like [`pair_up`]. Where as many are left over on both sides, they are taken to be renamed, and paired in order.
pub fn pair_up_names(wanted: &[String], keys: &[&str]) -> Vec<Option<usize>> {
    let wanted: Vec<_> = wanted.iter().map(|name| escape(name)).collect();
    let wanted = || wanted.iter().map(String::as_str);
    let mut pairs = pair_up(wanted(), keys.iter().copied());
    // A line that repeats a name is no sign of a new one.
    let known: HashMap<_, _> = wanted().zip(0_usize..).collect();
    let free: Vec<_> = (0..keys.len()).filter(|&index| !known.contains_key(keys[index])).collect();
    if pairs.iter().filter(|pair| pair.is_none()).count() == free.len() {
        pairs.iter_mut().filter(|pair| pair.is_none()).zip(free).for_each(|(pair, index)| *pair = Some(index));
    }
    pairs
}

/// `12,-30`
pub fn point(word: &str) -> Option<Point> {
    let (x, y) = word.split_once(',')?;
    Some(Point { x: coordinate(x)?, y: coordinate(y)? })
}

/// A decimal number, rounded and cut to a range in which no sum of coordinates overflows.
fn coordinate(text: &str) -> Option<i32> {
    // The parser of floats would add much to the page's small module.
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = whole.strip_prefix(['-', '+']).unwrap_or(whole);
    if digits.is_empty() || !digits.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let size = digits.bytes().fold(0, |size, digit| (10 * size + i32::from(digit - b'0')).min(Point::FARTHEST));
    let size = (size + i32::from(fraction >= "5")).min(Point::FARTHEST);
    Some(if whole.starts_with('-') { -size } else { size })
}
