//! Byte offsets become lines, columns and UTF-16 offsets here, and nowhere else.

use super::report::{Diagnostic, Mend, SourceRange};
use crate::model::{self, Span};
use crate::syntax;

/// Bytes between two of the places at which the counts are kept, so that a long line costs no more than a short one.
const STRIDE: usize = 256;

#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    line_starts: Vec<u32>,
    /// The characters and the UTF-16 units before every `STRIDE`th byte.
    counts: Vec<(u32, u32)>,
    /// The claim of the options, and the offset at which its spans start.
    claim: Option<(u32, Box<Source>)>,
}

fn count((characters, units): (u32, u32), bytes: &[u8]) -> (u32, u32) {
    let leading = bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32;
    (characters + leading, units + leading + bytes.iter().filter(|&&byte| byte >= 0xf0).count() as u32)
}

impl Source {
    pub fn new(text: &str) -> Source {
        // A text past the limit is refused as a whole, so no span points further.
        let text = &text
            [..(0..=text.len().min(model::limits::FILE_BYTES)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        // A byte-order mark takes no column.
        let first = if text.starts_with('\u{feff}') { 3 } else { 0 };
        let line_starts =
            [first].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1)).collect();
        let mut counts = vec![(0, 0)];
        bytes.chunks(STRIDE).for_each(|chunk| counts.push(count(counts[counts.len() - 1], chunk)));
        Source { text: text.to_owned(), line_starts, counts, claim: None }
    }

    /// For the spans of [`syntax::read_with_claim`]. A place in the claim is counted from the claim's start.
    pub fn with_claim(text: &str, claim: Option<&str>) -> Source {
        let start = u32::try_from(syntax::claim_start(text)).unwrap_or(u32::MAX);
        Source { claim: claim.map(|claim| (start, Box::new(Source::new(claim)))), ..Source::new(text) }
    }

    /// The claim and the span within it, if that is where the span lies.
    fn in_claim(&self, span: Span) -> Option<(&Source, Span)> {
        let (offset, claim) = self.claim.as_ref()?;
        Some((claim, Span { start: span.start.checked_sub(*offset)?, end: span.end - offset }))
    }

    /// The line of the span's start, from 1.
    pub fn line(&self, span: Span) -> u32 {
        let (source, span) = self.in_claim(span).unwrap_or((self, span));
        source.line_starts.partition_point(|&start| start <= span.start).max(1) as u32
    }

    pub fn range(&self, span: Span) -> SourceRange {
        if let Some((claim, span)) = self.in_claim(span) {
            return claim.range(span);
        }
        let [(line, column, from), (end_line, end_column, to)] = [span.start, span.end].map(|offset| {
            let line = self.line(Span { start: offset, end: offset });
            let (characters, units) = self.counts_before(offset);
            (line, characters.saturating_sub(self.counts_before(self.line_starts[line as usize - 1]).0) + 1, units)
        });
        SourceRange { line, column, end_line, end_column, from, to }
    }

    fn counts_before(&self, offset: u32) -> (u32, u32) {
        let offset = self.text.len().min(offset as usize);
        count(self.counts[offset / STRIDE], &self.text.as_bytes()[offset - offset % STRIDE..offset])
    }

    pub fn diagnostic(&self, diagnostic: &model::Diagnostic) -> Diagnostic {
        let mend = |mend: &model::Mend| Mend { range: self.range(mend.span), replacement: mend.replacement.clone() };
        Diagnostic {
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            range: self.range(diagnostic.span),
            in_claim: self.in_claim(diagnostic.span).is_some(),
            mend: diagnostic.mend.as_ref().map(mend),
            query: None,
            run: None,
        }
    }
}
