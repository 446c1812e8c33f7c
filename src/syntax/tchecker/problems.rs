//! The errors and warnings of one reading, kept to a number that someone can use.

use hashbrown::HashSet;

use super::Result;
use crate::model::{Diagnostic, Span};
use crate::syntax::limit::Limit;

const MOST_ERRORS: usize = 20;
const MOST_WARNINGS: usize = 20;

#[derive(Default)]
pub struct Problems {
    diagnostics: Vec<Diagnostic>,
    /// A name that was never declared is reported once, however often it is used.
    messages: HashSet<String>,
    /// Repeats count too, so that a file that repeats one mistake is given up quickly.
    errors: usize,
    warnings: usize,
    past_limit: bool,
}

impl Problems {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let (count, most) = match diagnostic.is_error() {
            true => (&mut self.errors, MOST_ERRORS),
            false => (&mut self.warnings, MOST_WARNINGS),
        };
        let is_new = *count < most && self.messages.insert(diagnostic.message.clone());
        *count += usize::from(is_new || diagnostic.is_error());
        if is_new {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Adds warnings that are each about their own place, so one is kept even if another has the same words.
    pub fn add_each_warning(&mut self, mut warnings: Vec<Diagnostic>) {
        warnings.truncate(MOST_WARNINGS - self.warnings);
        self.warnings += warnings.len();
        self.diagnostics.append(&mut warnings);
    }

    /// Keeps the error, if there is one.
    pub fn note<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome.map_err(|error| self.add(*error)).ok()
    }

    /// Past a limit the reading stops: what follows could only repeat the refusal.
    pub fn check(&mut self, limit: Limit, count: usize, span: Span) -> Result<()> {
        self.past_limit |= count > limit.most;
        Ok(limit.check(count, span)?)
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn should_stop(&self) -> bool {
        self.past_limit || self.errors >= MOST_ERRORS
    }

    /// In the order of the text.
    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics
    }
}

pub fn error<T>(span: Span, message: impl Into<String>) -> Result<T> {
    Err(Box::new(Diagnostic::error(span, message)))
}
