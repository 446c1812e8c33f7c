//! Follows a text through several rounds of changes, and sums them up as changes of the first text.

use super::splice::{Change, change};
use crate::model::Span;

/// A stretch of the first text that is still there.
#[derive(Clone, Copy)]
struct Kept {
    old: u32,
    new: u32,
    length: u32,
}

pub struct Trail<'t> {
    first: &'t str,
    kept: Vec<Kept>,
}

impl<'t> Trail<'t> {
    pub fn new(first: &'t str) -> Self {
        Trail { first, kept: vec![Kept { old: 0, new: 0, length: first.len() as u32 }] }
    }

    /// The next text after `text`, the latest. New lines end as those of the first text do.
    pub fn apply(&mut self, text: &str, mut changes: Vec<Change>) -> String {
        changes.sort_by_key(|change| change.span);
        changes.push(change(Span::new(text.len(), text.len()), ""));
        let line_break = if self.first.contains("\r\n") { "\r\n" } else { "\n" };
        let (mut next, mut from) = (String::with_capacity(text.len()), 0);
        let earlier = std::mem::take(&mut self.kept);
        for change in changes {
            let to = change.span.start.max(from);
            let ahead = &earlier[earlier.partition_point(|kept| kept.new + kept.length <= from)..];
            for kept in ahead.iter().take_while(|kept| kept.new < to && from < to) {
                let (start, end) = (kept.new.max(from), (kept.new + kept.length).min(to));
                let (old, new) = (kept.old + start - kept.new, next.len() as u32 + start - from);
                self.kept.push(Kept { old, new, length: end - start });
            }
            next += &text[from as usize..to as usize];
            next += &change.text.replace("\r\n", "\n").replace('\n', line_break);
            from = change.span.end.max(to);
        }
        next
    }

    /// Where an offset of the latest text is in the first. `None` within what was added.
    pub fn origin(&self, offset: u32) -> Option<u32> {
        let kept = self.kept.iter().find(|kept| (kept.new..kept.new + kept.length).contains(&offset))?;
        Some(kept.old + offset - kept.new)
    }

    /// From the first text to `text`, the latest. They are sorted, and no two touch.
    pub fn changes(&self, text: &str) -> Vec<Change> {
        let end = Kept { old: self.first.len() as u32, new: text.len() as u32, length: 0 };
        let (mut changes, mut old, mut new) = (Vec::new(), 0, 0);
        for kept in self.kept.iter().chain([&end]) {
            let (before, after) = (&self.first[old..kept.old as usize], &text[new..kept.new as usize]);
            let head = common(before.chars(), after.chars());
            let tail = common(before[head..].chars().rev(), after[head..].chars().rev());
            if before != after {
                changes.push(change(Span::new(old + head, kept.old as usize - tail), &after[head..after.len() - tail]));
            }
            (old, new) = ((kept.old + kept.length) as usize, (kept.new + kept.length) as usize);
        }
        changes
    }
}

/// The bytes with which both start.
fn common(first: impl Iterator<Item = char>, second: impl Iterator<Item = char>) -> usize {
    first.zip(second).take_while(|(one, other)| one == other).map(|(one, _)| one.len_utf8()).sum()
}
