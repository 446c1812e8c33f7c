//! Byte offsets become lines, columns and UTF-16 offsets here, and nowhere else.

use super::report::SourceRange;
use crate::model::{Span, limits};

/// Bytes between two of the places at which the counts are kept, so that a long line costs no more than a short one.
const STRIDE: usize = 256;

#[derive(Clone, Debug)]
pub struct Lines {
    text: String,
    line_starts: Vec<u32>,
    /// The characters and the UTF-16 units before every `STRIDE`th byte.
    counts: Vec<(u32, u32)>,
}

fn count((characters, units): (u32, u32), bytes: &[u8]) -> (u32, u32) {
    let leading = bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32;
    (characters + leading, units + leading + bytes.iter().filter(|&&byte| byte >= 0xf0).count() as u32)
}

impl Lines {
    pub fn new(text: &str) -> Lines {
        // A text past the limit is refused as a whole, so no span points further.
        let text =
            &text[..(0..=text.len().min(limits::FILE_BYTES)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        // A byte-order mark takes no column.
        let first = if text.starts_with('\u{feff}') { 3 } else { 0 };
        let line_starts =
            [first].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1)).collect();
        let mut counts = vec![(0, 0)];
        bytes.chunks(STRIDE).for_each(|chunk| counts.push(count(counts[counts.len() - 1], chunk)));
        Lines { text: text.to_owned(), line_starts, counts }
    }

    /// From 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset).max(1) as u32
    }

    pub fn range(&self, span: Span) -> SourceRange {
        let [(line, column, from), (end_line, end_column, to)] = [span.start, span.end].map(|offset| {
            let line = self.line(offset);
            let (characters, units) = self.counts_before(offset);
            (line, characters.saturating_sub(self.counts_before(self.line_starts[line as usize - 1]).0) + 1, units)
        });
        SourceRange { line, column, end_line, end_column, from, to }
    }

    fn counts_before(&self, offset: u32) -> (u32, u32) {
        let offset = self.text.len().min(offset as usize);
        count(self.counts[offset / STRIDE], &self.text.as_bytes()[offset - offset % STRIDE..offset])
    }
}
