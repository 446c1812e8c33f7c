//! A model's text and a claim that is asked of it, joined so that one kind of span can point into either.

use crate::model::Span;

/// The offset at which the spans of a claim start. The gap keeps the end of the model apart from that start.
pub fn claim_start(model: &str) -> usize {
    model.len() + 1
}

pub fn join(model: &str, claim: &str) -> String {
    format!("{model}\n{claim}")
}

#[derive(Clone, Copy)]
pub struct Text<'t> {
    pub whole: &'t str,
    pub claim_start: Option<usize>,
}

impl<'t> Text<'t> {
    pub fn model(self) -> &'t str {
        self.claim_start.map_or(self.whole, |start| &self.whole[..start - 1])
    }

    pub fn claim(self) -> Option<&'t str> {
        self.claim_start.map(|start| &self.whole[start..])
    }

    pub fn is_in_claim(self, span: Span) -> bool {
        self.claim_start.is_some_and(|start| span.start as usize >= start)
    }
}
