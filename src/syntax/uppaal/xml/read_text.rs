//! UPPAAL's text syntax to a document. Only the outline is read, so a text with errors loses nothing.

use std::ops::Range;

use super::document::{self, CHART_PREFIX, Document};
use super::traced::{self, Traced};
use super::{coordinates, queries, read_process, scan};
use crate::model::Span;
use crate::syntax::characters::is_line_break;
use crate::syntax::uppaal::lexer::{Kind, Lexer, Token};
use crate::syntax::uppaal::query_lines::NO_QUERY;

pub struct Outline {
    pub document: Document,
    /// From the end of the system declarations to the end of the last query. `None` if there is no system line.
    pub queries: Option<Range<usize>>,
    /// The first line of the first LSC.
    pub chart: Option<Span>,
}

/// The text with the coordinates blanked, so that no unclosed comment reaches into them.
pub fn without_coordinates(text: &str) -> String {
    blanked(text, crate::syntax::coordinates::find(text))
}

fn blanked(text: &str, ranges: Vec<Range<usize>>) -> String {
    let mut rest = String::with_capacity(text.len());
    for range in ranges {
        rest += &text[rest.len()..range.start];
        rest += &" ".repeat(range.len());
    }
    rest += &text[rest.len()..];
    rest
}

pub fn read(whole: &str) -> Outline {
    let text = without_coordinates(whole);
    let mut document = Document::default();
    let is_chart = |token: &Token| token.starts_line && document::prefix_length(token.text, CHART_PREFIX) > 0;
    let chart: Vec<_> = Lexer::new(&text).filter(is_chart).map(|token| token.span).collect();
    for line in &chart {
        document.charts.write(&text[line.range()][document::prefix_length(&text[line.range()], CHART_PREFIX)..]);
        document.charts.write("\n");
    }
    let text = blanked(&text, chart.iter().map(|line| line.range()).collect());

    let (comments, code): (Vec<_>, Vec<_>) = Lexer::new(&text).partition(|token| token.kind == Kind::Comment);
    let system = (0..code.len()).find(|&index| scan::opens(&code[index..], "system"));
    let end = system.map(|start| end_of_system(&text, code[start + scan::system_length(&code[start..]) - 1].end()));
    let parts = Parts { text: &text, code: &code[..system.unwrap_or(code.len())], comments: &comments };
    let is_whole = parts.read(end.unwrap_or(text.len()), &mut document);
    let queries = end.map(|start| {
        let (queries, length) = queries::read(&text[start..], start, true);
        document.queries = queries;
        document.checks = Traced::at(&text[start + length..], start + length).tidy();
        start..start + length
    });
    if let Some(unused) = coordinates::apply(whole, &mut document.templates).filter(|_| !is_whole) {
        document.declarations.join("\n\n", &Traced::standing_for(unused.trim_end(), Span::default()));
    }
    Outline { document, queries, chart: chart.first().copied() }
}

/// The comments after the system line are its own, except those that run on to a query or a check.
fn end_of_system(text: &str, start: usize) -> usize {
    let text = &text[start..];
    let (mut end, mut previous) = (0, 0);
    for token in Lexer::new(text) {
        let gap = &text[previous..token.start()];
        if traced::lines(gap).count() > 2 {
            end = previous;
        }
        if token.kind != Kind::Comment || token.text == NO_QUERY {
            return start + end;
        }
        if end == previous && !gap.contains(is_line_break) {
            end = token.end();
        }
        previous = token.end();
    }
    start + previous
}

/// The text before the system line.
struct Parts<'a> {
    text: &'a str,
    code: &'a [Token<'a>],
    comments: &'a [Token<'a>],
}

impl Parts<'_> {
    fn piece(&self, range: Range<usize>) -> Traced {
        Traced::at(&self.text[range.clone()], range.start).tidy()
    }

    /// Returns whether each process has a sound outline. One that has not stays as it is, among the declarations.
    fn read(&self, end: usize, document: &mut Document) -> bool {
        let starts_process = |&index: &usize| {
            scan::opens(&self.code[index..], "process")
                && self.code.get(index + 2).is_some_and(|token| matches!(token.text, "(" | "{"))
        };
        let starts: Vec<_> = (0..self.code.len()).filter(starts_process).collect();
        let (mut offset, mut next) = (0, 0);
        for (&start, &limit) in starts.iter().zip(starts.iter().skip(1).chain([&self.code.len()])) {
            let Some((mut template, length)) = read_process::read(self.text, &self.code[start..limit], self.comments)
            else {
                continue;
            };
            // The comments between two templates are about the second.
            let end = self.code[start].start();
            let split = if document.templates.is_empty() { end } else { self.code[start - 1].end() };
            self.declarations(offset..split, &self.code[next..start], document);
            let mut declarations = self.piece(split..end);
            declarations.join("\n", &template.declarations);
            template.declarations = declarations;
            (offset, next) = (template.span.end as usize, start + length);
            document.templates.push(template);
        }
        document.system.join("\n\n", &self.piece(offset..end));
        document.templates.len() == starts.len()
    }

    /// XML has its declarations before all templates, and its instantiations after them.
    fn declarations(&self, mut range: Range<usize>, code: &[Token], document: &mut Document) {
        let mut depth = 0;
        let statements = code.split_inclusive(|token| {
            depth += i32::from(token.text == "{") - i32::from(token.text == "}");
            depth == 0 && matches!(token.text, ";" | "}")
        });
        for statement in statements.filter(|statement| !document.templates.is_empty() && instantiates(statement)) {
            let (start, end) = (statement[0].start(), statement[statement.len() - 1].end());
            document.declarations.join("\n\n", &self.piece(range.start..start));
            document.system.join("\n", &self.piece(start..end));
            range.start = end;
        }
        document.declarations.join("\n\n", &self.piece(range));
    }
}

/// `Q = P(1);` or `Q(const int i) = P(i);`, where a declaration would start with a type and a name.
fn instantiates(statement: &[Token]) -> bool {
    matches!(statement, [name, sign, ..] if name.kind == Kind::Word && matches!(sign.text, "=" | ":=" | "("))
}
