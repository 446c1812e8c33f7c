//! What the caller gave, and where in it each span of the model lies.

use super::lines::Lines;
use super::options::Options;
use super::report::{Diagnostic, Mend, SourceRange};
use crate::model::{self, Span};
use crate::small_module::IS_FULL;
use crate::syntax::uppaal::xml::Opened;
use crate::syntax::{self, Reading};

pub struct Source {
    file: Lines,
    /// The text that was read, where it is not the file as it is.
    opened: Option<Opened>,
    /// The claim of the options, and the offset after the text at which its spans start.
    claim: Option<(u32, Lines)>,
    /// The queries of the options, and the offset after the file at which their spans start.
    queries: Option<(u32, Lines)>,
}

/// A text that follows `before`, with a gap that keeps the two apart.
fn after(before: &str, text: Option<&str>) -> Option<(u32, Lines)> {
    text.map(|text| (u32::try_from(syntax::claim_start(before)).unwrap_or(u32::MAX), Lines::new(text)))
}

/// That text and the span within it, if that is where the span lies.
fn within(text: Option<&(u32, Lines)>, span: Span) -> Option<(&Lines, Span)> {
    let (offset, lines) = text?;
    Some((lines, Span { start: span.start.checked_sub(*offset)?, end: span.end - offset }))
}

impl Source {
    /// For the spans of [`syntax::read`].
    pub fn new(text: &str) -> Source {
        Source { file: Lines::new(text), opened: None, claim: None, queries: None }
    }

    /// Opens a file of any kind, with the text of a `.q` file. An error is in the file, and there is then no text.
    pub fn open(file: &str, queries: Option<&str>) -> (Source, Result<(), model::Diagnostic>) {
        let mut source = Source { queries: after(file, queries), ..Source::new(file) };
        let outcome = syntax::open(file, queries).map(|opened| source.opened = opened);
        (source, outcome)
    }

    /// Reads a file with the queries and the claim of the options.
    pub fn read(file: &str, options: &Options) -> (Source, Reading) {
        let (mut source, outcome) = Source::open(file, options.queries.as_deref());
        if let Err(error) = outcome {
            return (source, syntax::refused(error));
        }
        let (text, claim) = (source.opened().map_or(file, Opened::text), options.claim.as_deref());
        let reading = syntax::read_with_claim(text, claim);
        source.claim = after(text, claim);
        (source, reading)
    }

    pub fn opened(&self) -> Option<&Opened> {
        self.opened.as_ref().filter(|_| IS_FULL)
    }

    fn in_file(&self, span: Span) -> (&Lines, Span) {
        within(self.queries.as_ref(), span).unwrap_or((&self.file, span))
    }

    fn locate(&self, span: Span) -> (&Lines, Span) {
        let in_claim = within(self.claim.as_ref(), span);
        in_claim.unwrap_or_else(|| self.in_file(self.opened().map_or(span, |opened| opened.origin(span))))
    }

    /// The line of the span's start, from 1.
    pub fn line(&self, span: Span) -> u32 {
        let (lines, span) = self.locate(span);
        lines.line(span.start)
    }

    pub fn range(&self, span: Span) -> SourceRange {
        let (lines, span) = self.locate(span);
        lines.range(span)
    }

    /// Those of a reading, and then the warnings on opening the file.
    pub fn diagnostics(&self, diagnostics: &[model::Diagnostic]) -> Vec<Diagnostic> {
        let warnings = self.opened().into_iter().flat_map(|opened| &opened.warnings);
        diagnostics.iter().map(|each| self.diagnostic(each)).chain(warnings.map(|each| self.on_file(each))).collect()
    }

    pub fn diagnostic(&self, diagnostic: &model::Diagnostic) -> Diagnostic {
        if within(self.claim.as_ref(), diagnostic.span).is_some() {
            return Diagnostic { in_claim: true, ..placed(diagnostic, &|span| self.range(span)) };
        }
        self.on_file(self.opened().map(|opened| opened.diagnostic(diagnostic)).as_ref().unwrap_or(diagnostic))
    }

    fn on_file(&self, diagnostic: &model::Diagnostic) -> Diagnostic {
        let range = |span| {
            let (lines, span) = self.in_file(span);
            lines.range(span)
        };
        let in_queries = within(self.queries.as_ref(), diagnostic.span).is_some();
        Diagnostic { in_queries, ..placed(diagnostic, &range) }
    }
}

fn placed(diagnostic: &model::Diagnostic, range: &dyn Fn(Span) -> SourceRange) -> Diagnostic {
    let mend = |mend: &model::Mend| Mend { range: range(mend.span), replacement: mend.replacement.clone() };
    Diagnostic {
        severity: diagnostic.severity,
        message: diagnostic.message.clone(),
        range: range(diagnostic.span),
        in_claim: false,
        in_queries: false,
        mend: diagnostic.mend.as_ref().map(mend),
        query: None,
        run: None,
    }
}
