//! UPPAAL's files: XML to text and back, `.q` files, and the drawing. Both ways lead through a [`Document`].

mod coordinates;
mod document;
mod drawing;
mod layout;
mod markup;
mod names;
mod queries;
mod read_process;
mod read_text;
mod read_xml;
mod refusals;
mod scan;
mod strays;
mod traced;
mod write_text;
mod write_xml;

use hashbrown::HashSet;

pub use self::coordinates::looks_unnamed;
use self::document::{Document, Query};
pub use self::drawing::drawings;
pub use self::read_text::without_coordinates;
use self::traced::Traced;
use crate::model::{Diagnostic, Mend, Span, limits};
use crate::syntax::{Reading, file_type};

/// The text that an UPPAAL file opens as, traced back to that file.
pub struct Opened {
    traced: Traced,
    /// There if the file was XML.
    document: Option<Document>,
    /// On what the text leaves out. Their spans are in the file.
    pub warnings: Vec<Diagnostic>,
}

/// A `.q` file, and the offset at which its spans start.
pub type QueryFile<'a> = (&'a str, usize);

impl Opened {
    /// Opens XML or text. The queries take the place of the file's own.
    pub fn new(file: &str, queries: Option<QueryFile>) -> Result<Opened, Diagnostic> {
        let too_large = || Diagnostic::error(Span::default(), file_type::too_large());
        if file.len() + queries.map_or(0, |(text, _)| text.len()) > limits::FILE_BYTES {
            return Err(too_large());
        }
        let queries = queries.map(|(text, offset)| queries::read_file(text, offset));
        if !file_type::is_uppaal_xml(file) {
            // Without a system line the text has an error to be mended first.
            let traced = queries.and_then(|queries| with_queries(file, |_| queries));
            return Ok(Opened {
                traced: traced.unwrap_or_else(|| Traced::at(file, 0)),
                document: None,
                warnings: Vec::new(),
            });
        }
        let (mut document, warnings) = read_xml::read(file)?;
        if let Some(queries) = queries {
            document.queries = queries;
        }
        Ok(Opened { traced: write_text::write(&document).ok_or_else(too_large)?, document: Some(document), warnings })
    }

    pub fn text(&self) -> &str {
        self.traced.text()
    }

    pub fn origin(&self, span: Span) -> Span {
        if span == Span::default() { span } else { self.traced.origin(span) }
    }

    /// A diagnostic on the text as one on the file.
    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let (span, mut message) = (self.origin(diagnostic.span), diagnostic.message.clone());
        if let Some(document) = &self.document {
            message.truncate(message.trim_end_matches(strays::ADVICE).len());
            if let Some(place) = document.place(span.start).filter(|_| !message.starts_with("in ")) {
                message = format!("in {place}: {message}");
            }
        }
        // Whether such a sign must be escaped depends on where in the XML it goes.
        let fits = |mend: &&Mend| self.document.is_none() || !mend.replacement.contains(['<', '>', '&']);
        let mend = diagnostic.mend.as_ref().filter(fits);
        let mend = mend.and_then(|mend| Some(Mend { span: self.traced.exact_origin(mend.span)?, ..mend.clone() }));
        Diagnostic { severity: diagnostic.severity, message, span, mend }
    }
}

/// The text with other queries, made from those that it has. `None` if it has no system line for them to follow.
fn with_queries(text: &str, change: impl FnOnce(Vec<Query>) -> Vec<Query>) -> Option<Traced> {
    let outline = read_text::read(text);
    let range = outline.queries?;
    let mut traced = Traced::at(&text[..range.start], 0);
    queries::write(&change(outline.document.queries), &mut traced);
    // The last query must not run on into what follows.
    if !text[range.end..].starts_with(['\n', '\r']) {
        traced.write("\n");
    }
    traced.copy(&text[range.end..], range.end);
    let coordinates = crate::syntax::coordinates::find(&text[range.clone()]);
    coordinates.into_iter().for_each(|comment| traced.write(&format!("\n{}\n", &text[range.clone()][comment])));
    Some(traced)
}

/// Adds those queries of a `.q` file that the text lacks. `None` if it has no system line.
pub fn add_queries(text: &str, file: &str) -> Option<String> {
    let traced = with_queries(text, |mut own| {
        let mut added = queries::read_file(file, 0);
        let keys = |queries: &[Query]| queries.iter().map(queries::key).collect::<HashSet<_>>();
        if queries::any_asks(&own) {
            let known = keys(&own);
            added.retain(|query| !known.contains(&queries::key(query)));
        } else {
            let coming = keys(&added);
            own.retain(|query| !query.comment.is_empty() && !coming.contains(&queries::key(query)));
        }
        own.into_iter().chain(added).collect()
    });
    traced.map(|traced| traced.text().to_owned())
}

/// The comment of each query of the text, and where its formula is unless it is a heading.
pub fn commented_queries(text: &str) -> Vec<(Option<Span>, String)> {
    let span = |formula: &Traced| (!formula.is_empty()).then(|| formula.origin(Span::new(0, formula.text().len())));
    read_text::read(text).document.queries.into_iter().map(|query| (span(&query.formula), query.comment)).collect()
}

/// Whether the text has a query that is not empty.
pub fn has_queries(text: &str) -> bool {
    queries::any_asks(&read_text::read(text).document.queries)
}

pub fn to_xml(text: &str) -> String {
    write_xml::write(read_text::read(text).document)
}

/// Gives the reading of a text the errors that it has from its XML file, if any.
pub fn complete(text: &str, reading: &mut Reading) {
    let outline = read_text::read(text);
    let refusals = refusals::find(text, &outline);
    if !refusals.is_empty() {
        // The reader's errors would follow from these.
        (reading.model, reading.diagnostics) = (None, refusals);
    }
}
