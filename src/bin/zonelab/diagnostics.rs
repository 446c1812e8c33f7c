//! Errors and warnings, each under its line of the source.

use std::io::{self, BufWriter, Write};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use zonelab::{Diagnostic, Severity, SourceRange};

use crate::Status;
use crate::input::Input;
use crate::run_table::{self, Layout};
use crate::terminal::{self, printable};

/// A longer line takes long to lay out, so only the characters around the place are shown. UPPAAL 4.0 writes such lines.
const LONGEST_LINE: usize = 20_000;
const AROUND: usize = 40;

pub fn print<'a>(diagnostics: &[Diagnostic], input: &'a Input, layout: Layout) {
    if diagnostics.is_empty() {
        return;
    }
    let [model, queries, claim] = [Some(&input.model), input.queries.as_ref(), input.claim.as_ref()].map(|named| {
        let lines = |text: &'a str| text.lines().flat_map(|line| line.split('\r')).collect::<Vec<_>>();
        named.map(|named| (&*named.name, lines(&named.text))).unwrap_or_default()
    });
    let mut out = BufWriter::new(anstream::stderr().lock());
    // With standard error closed, the answers and the status still count.
    let _ = diagnostics.iter().try_for_each(|diagnostic| {
        let (name, lines) = match diagnostic {
            Diagnostic { in_claim: true, .. } => &claim,
            Diagnostic { in_queries: true, .. } => &queries,
            _ => &model,
        };
        write(&mut out, diagnostic, name, lines, layout)
    });
}

/// Prints the errors that stop a command other than `check`.
pub fn refuse(errors: &[Diagnostic], input: &Input) -> Status {
    print(errors, input, Layout { width: terminal::width(), full: false });
    Status::BadInput
}

/// The line with the range marked. Its first characters may have been skipped.
fn snippet<'a>(line: &str, skipped: usize, range: SourceRange) -> Snippet<'a, Annotation<'a>> {
    let line = line.split('\t').map(printable).collect::<Vec<_>>().join("\t");
    let offset = |column: u32| line.char_indices().nth(column as usize - 1 - skipped).map_or(line.len(), |(at, _)| at);
    let end = if range.end_line == range.line { offset(range.end_column) } else { line.len() };
    let annotation = AnnotationKind::Primary.span(offset(range.column)..end);
    Snippet::source(line).line_start(range.line as usize).annotation(annotation)
}

fn write(out: &mut dyn Write, diagnostic: &Diagnostic, path: &str, lines: &[&str], layout: Layout) -> io::Result<()> {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
    let (range, path) = (diagnostic.range, printable(path));
    let (number, column) = (range.line as usize, range.column as usize);
    let line = lines.get(number - 1).copied().unwrap_or_default();
    if range.to == 0 {
        group = group.element(Origin::path(path));
    } else if line.len() > LONGEST_LINE {
        group = group.element(Origin::path(path).line(number).char_column(column));
        let skipped = column.saturating_sub(AROUND);
        let part: String = line.chars().skip(skipped).take(2 * AROUND).collect();
        group = group.element(snippet(&part, skipped, range));
    } else {
        group = group.element(snippet(line, 0, range).path(path));
    }
    if let Some(query) = diagnostic.query.as_deref().filter(|query| !query.is_empty()) {
        group = group.element(Level::NOTE.message(format!("while answering `{}`", printable(query))));
    }
    if diagnostic.run.is_some() {
        group = group.element(Level::NOTE.message("this run leads there:"));
    }
    writeln!(out, "{}\n", Renderer::styled().term_width(layout.width).render(&[group]))?;
    if let Some(run) = &diagnostic.run {
        run_table::write(out, run, layout)?;
        writeln!(out)?;
    }
    Ok(())
}
