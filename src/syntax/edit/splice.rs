//! Puts code into a text and takes it out. Comments stay, and no blank or blank line is left behind.

use super::code::{Code, gap, is_space};
use crate::model::Span;
use crate::syntax::characters::is_line_break;

#[derive(Debug)]
pub struct Change {
    pub span: Span,
    pub text: String,
}

pub fn change(span: Span, text: impl Into<String>) -> Change {
    Change { span, text: text.into() }
}

pub fn insert(offset: u32, text: impl Into<String>) -> Change {
    change(gap(offset), text)
}

fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Code {
    /// Takes out the tokens in these spans.
    pub fn erase(&self, spans: impl IntoIterator<Item = Span>) -> Vec<Change> {
        let mut stretches: Vec<_> = spans.into_iter().flat_map(|span| self.stretches(span)).collect();
        stretches.sort();
        stretches.dedup_by(|next, last| {
            let joins = next.start <= last.end || self.between(*last, *next).chars().all(is_space);
            *last = if joins { last.to(*next) } else { *last };
            joins
        });
        stretches.into_iter().map(|stretch| self.cut(stretch)).collect()
    }

    /// Takes out all that is in the span, and its lines if it has them to itself.
    pub fn cut(&self, span: Span) -> Change {
        let wide = self.with_blanks(span);
        let (before, after) = (&self.text[..wide.start as usize], &self.text[wide.end as usize..]);
        match (self.starts_line(span), self.ends_line(span)) {
            (true, true) => {
                let (above, below) = (&before[before.trim_end_matches(is_space).len()..], after_line_break(after));
                let next = below.trim_start_matches([' ', '\t']);
                let is_last = next.is_empty() || next.starts_with('}');
                let start = match above.matches('\n').count() > 1 && (is_last || next.starts_with(is_line_break)) {
                    // Of the blank lines around it, one is enough.
                    true => before[..before.len() - 1].rfind('\n').map_or(0, |at| at + 1),
                    false => before.len(),
                };
                let below = if before.is_empty() { below.trim_start_matches(is_line_break) } else { below };
                change(Span::new(start, self.text.len() - below.len()), "")
            }
            (true, false) => change(Span { start: span.start, ..wide }, ""),
            (false, true) => change(wide, ""),
            (false, false) => {
                let would_join =
                    before.ends_with(is_word_part) && wide.end == span.end && after.starts_with(is_word_part);
                change(Span { end: span.end, ..wide }, if would_join { " " } else { "" })
            }
        }
    }

    /// Puts other code in the place of a span's tokens. Where those take several lines or hold comments, only the ones
    /// that differ are touched.
    pub fn replace(&self, span: Span, new: &Code) -> Vec<Change> {
        let (old_tokens, new_tokens) = (self.tokens(span), new.tokens(new.whole()));
        if self.on_one_line(old_tokens.iter().copied()) == self.of(span) {
            let apart = |touches| if touches { " " } else { "" };
            let before = apart(self.text[..span.start as usize].ends_with(is_word_part));
            let after = apart(self.text[span.end as usize..].starts_with(is_word_part));
            return vec![change(span, format!("{before}{}{after}", new.text))];
        }
        let same = |(old, own): &(&Span, &Span)| self.of(**old) == new.of(**own);
        let most = old_tokens.len().min(new_tokens.len());
        let head = old_tokens.iter().zip(new_tokens).take_while(same).count();
        let tail = old_tokens.iter().rev().zip(new_tokens.iter().rev()).take(most - head).take_while(same).count();
        let middle = |tokens: &[Span]| tokens[head..tokens.len() - tail].iter().copied().reduce(Span::to);
        let Some(added) = middle(new_tokens) else { return self.erase(middle(old_tokens)) };
        let mut stretches = middle(old_tokens).into_iter().flat_map(|span| self.stretches(span));
        let place = stretches.next().unwrap_or(gap(if head == 0 { span.start } else { old_tokens[head - 1].end }));
        let (wide, spaced) = (self.with_blanks(place), new.with_blanks(added));
        let start = if wide.start == place.start { spaced.start } else { added.start };
        let end = if wide.end == place.end && !self.ends_line(place) { spaced.end } else { added.end };
        let mut changes = self.erase(stretches);
        changes.push(change(place, new.of(Span { start, end })));
        changes
    }

    /// Takes these items out of lists with commas. A list that loses all goes with its keyword.
    pub fn erase_items(&self, mut items: Vec<Span>, mut others: Vec<Span>) -> Vec<Change> {
        items.sort();
        items.dedup_by(|next, last| {
            let joins = self.precedes(*last, ",") && self.after(*last) == self.before(*next);
            *last = if joins { last.to(*next) } else { *last };
            joins
        });
        let mut changes = Vec::new();
        for run in items {
            others.push(if self.precedes(run, ",") {
                self.with(run, ",")
            } else if !self.follows(run, ",") {
                self.with(self.before(run).to(run), ";")
            } else if self.precedes(run, ";") && self.end_of_line(self.before(run)).is_some() {
                changes.push(change(self.before(run), ";"));
                self.with(run, ";")
            } else {
                self.before(run).to(run)
            });
        }
        changes.extend(self.erase(others));
        changes
    }

    /// Puts code before a token: on a line of its own, if the token starts one.
    pub fn put_before(&self, token: Span, code: &str) -> Change {
        let is_first = self.starts_line(token);
        let lead = if !is_first && self.before(token).end == token.start { " " } else { "" };
        let space = if is_first { format!("\n{}", self.indent(token)) } else { " ".into() };
        insert(token.start, format!("{lead}{code}{space}"))
    }

    /// Puts lines under the one that the span ends, which keeps its comments. `None` if code follows the span there.
    pub fn put_under(&self, span: Span, lines: &str) -> Option<Change> {
        self.end_of_line(span).map(|end| insert(end, format!("\n{lines}")))
    }

    /// Puts code after the span, on the same line.
    pub fn put_beside(&self, span: Span, code: &str) -> Change {
        let next = self.after(span);
        insert(span.end, format!(" {code}{}", if next.start == span.end && self.of(next) != ";" { " " } else { "" }))
    }
}

fn after_line_break(text: &str) -> &str {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(is_line_break)).unwrap_or(text)
}
