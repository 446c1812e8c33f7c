//! Text that knows where each of its bytes came from.

use std::ops::Range;

use crate::model::Span;
use crate::syntax::characters::is_line_break;

#[derive(Clone, Debug, Default)]
pub struct Traced {
    text: String,
    /// In order, and none is empty.
    stretches: Vec<Stretch>,
}

#[derive(Clone, Copy, Debug)]
struct Stretch {
    start: u32,
    origin: Span,
    /// Byte for byte. Otherwise each byte stands for the whole origin, as `<` does for `&lt;`.
    copied: bool,
}

impl Traced {
    /// Text that stands at this offset of the source.
    pub fn at(text: &str, offset: usize) -> Traced {
        let mut traced = Traced::default();
        traced.copy(text, offset);
        traced
    }

    pub fn standing_for(text: &str, origin: Span) -> Traced {
        let mut traced = Traced::default();
        traced.stand_for(text, origin);
        traced
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn copy(&mut self, text: &str, offset: usize) {
        let origin = Span::new(offset, offset + text.len());
        match self.stretches.last_mut() {
            Some(last) if last.copied && last.origin.end == origin.start => {
                last.origin.end = origin.end;
                self.text += text;
            }
            _ => self.push(text, origin, true),
        }
    }

    pub fn stand_for(&mut self, text: &str, origin: Span) {
        self.push(text, origin, false);
    }

    /// Text that the source lacks. It is placed just after what came last.
    pub fn write(&mut self, text: &str) {
        match self.stretches.last() {
            Some(last) if last.origin.start == last.origin.end => self.text += text,
            last => self
                .stand_for(text, last.map_or(Span::default(), |last| Span { start: last.origin.end, ..last.origin })),
        }
    }

    fn push(&mut self, text: &str, origin: Span, copied: bool) {
        if !text.is_empty() {
            self.stretches.push(Stretch { start: self.text.len() as u32, origin, copied });
            self.text += text;
        }
    }

    pub fn append(&mut self, other: &Traced) {
        self.append_part(other, 0..other.text.len());
    }

    pub fn append_part(&mut self, other: &Traced, Range { mut start, end }: Range<usize>) {
        let mut index = other.index(start as u32);
        while start < end {
            let stretch = other.stretches[index];
            index += 1;
            let stop = other.stretches.get(index).map_or(end, |next| end.min(next.start as usize));
            if stretch.copied {
                self.copy(&other.text[start..stop], stretch.origin.start as usize + start - stretch.start as usize);
            } else {
                self.stand_for(&other.text[start..stop], stretch.origin);
            }
            start = stop;
        }
    }

    /// Appends with a prefix before each line but the first. An empty line gets no blanks.
    pub fn append_lines(&mut self, other: &Traced, prefix: &str) {
        for line in lines(&other.text) {
            if line.start > 0 {
                self.write("\n");
                self.write(if line.is_empty() { prefix.trim_end() } else { prefix });
            }
            self.append_part(other, line);
        }
    }

    /// Appends after a separator, which is left out if either side is empty.
    pub fn join(&mut self, separator: &str, other: &Traced) {
        if !self.is_empty() && !other.is_empty() {
            self.write(separator);
        }
        self.append(other);
    }

    /// Without blanks at the ends, at the end of a line, or at the start of all lines after the first.
    pub fn tidy(&self) -> Traced {
        let text = self.text.trim_end();
        let start = text.len() - text.trim_start().len();
        let lines = || lines(&text[start..]).map(|line| (start + line.start, text[start..][line].trim_end()));
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let common = lines().skip(1).filter(|(_, line)| !line.is_empty()).map(|(_, line)| indent(line)).min();
        let mut tidy = Traced::default();
        for (offset, line) in lines() {
            if offset > start {
                tidy.write("\n");
            }
            tidy.append_part(self, offset + indent(line).min(common.unwrap_or(0))..offset + line.len());
        }
        tidy
    }

    fn index(&self, offset: u32) -> usize {
        self.stretches.partition_point(|stretch| stretch.start <= offset).saturating_sub(1)
    }

    /// The part of the source that a span of this text came from.
    pub fn origin(&self, span: Span) -> Span {
        let of_byte = |offset: u32| match self.stretches.get(self.index(offset)) {
            Some(&Stretch { start, origin, copied: true }) => {
                let start = origin.end.min(origin.start + offset - start);
                Span { start, end: origin.end.min(start + 1) }
            }
            stretch => stretch.map_or(Span::default(), |stretch| stretch.origin),
        };
        let first = of_byte(span.start);
        if span.end <= span.start {
            return Span { end: first.start, ..first };
        }
        // The source may have the two ends in the other order.
        Span { start: first.start, end: first.end.max(of_byte(span.end - 1).end) }
    }

    /// The origin of a span that was copied in one piece, so that an edit of it is an edit of the source.
    pub fn exact_origin(&self, span: Span) -> Option<Span> {
        let stretch = self.stretches.get(self.index(span.end.saturating_sub(1)))?;
        let moved = |offset: u32| Some(stretch.origin.start + offset.checked_sub(stretch.start)?);
        Some(Span { start: moved(span.start)?, end: moved(span.end)? }).filter(|_| stretch.copied)
    }
}

/// Each line without its break, which is LF, CR or both.
pub fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let end = text[start..].find(is_line_break).map(|length| start + length);
        next = end.map(|end| end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
        Some(start..end.unwrap_or(text.len()))
    })
}
