//! Follows divisions with a remainder from where they are written to where they become a time.

use super::Elaborator;
use crate::model::{Place, Span};
use crate::syntax::truncation::Truncation;

impl Elaborator<'_> {
    /// Runs `inner`, and gives the truncations in the values that it read. An enclosing call does not see them.
    pub(super) fn with_truncations<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> (T, Vec<Truncation>) {
        let outer = self.front.truncations.replace(Vec::new());
        let result = inner(self);
        (result, std::mem::replace(&mut self.front.truncations, outer).unwrap_or_default())
    }

    /// Reads an index or the condition of an `if`. It chooses a time but is none, so it may truncate.
    pub(super) fn ignoring_truncations<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.with_truncations(inner).0
    }

    /// Reads the length of a timer or the new value of a clock.
    pub(super) fn warning_of_truncations<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        let (result, truncations) = self.with_truncations(inner);
        self.warn_of_truncations(&truncations);
        result
    }

    /// These warnings cost no steps, so they never push a model past the limit on expansion.
    pub(super) fn warn_of_truncations(&mut self, truncations: &[Truncation]) {
        truncations.iter().for_each(|truncation| self.record(truncation.warning()));
    }

    pub(super) fn note_truncation(&mut self, truncation: Option<Truncation>) {
        if let (Some(found), false) = (&mut self.front.truncations, self.skipping) {
            found.extend(truncation);
        }
    }

    /// Notes a read of a constant, or of any cell of a table that a variable index may choose.
    pub(super) fn note_read_of_constant(&mut self, constant: &Place, span: Span) {
        let first = self.front.truncated_constants.range(constant.candidates()).next();
        self.note_truncation(first.map(|(_, truncation)| truncation.used_at(span)));
    }

    /// Adds constants, each with the place of its value. `truncations` are those of all the values, in their order.
    pub(super) fn add_constants(&mut self, values: Vec<(i64, Span)>, truncations: &[Truncation]) {
        for (value, span) in values {
            let next = truncations.partition_point(|truncation| truncation.span.start < span.start);
            if let Some(&truncation) = truncations.get(next).filter(|truncation| truncation.is_within(span)) {
                self.front.truncated_constants.insert(self.constants.len(), truncation);
            }
            self.constants.push(value);
        }
    }
}
