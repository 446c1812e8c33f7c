//! The `.zl` language of `docs/language.md`: text to tokens, to a tree, to a model.

mod elaborate;
mod excerpt;
mod lexer;
mod parser;
mod symbols;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tree;

use super::{Language, Reading};
pub use excerpt::excerpt;

/// Each stage gives up after this many errors: more would only bury the first.
const MOST_ERRORS: usize = 30;

pub fn read(text: &str) -> Reading {
    let (file, mut diagnostics) = parser::parse(text);
    let symbols = symbols::collect(&file);
    let (model, steps) = elaborate::elaborate(text, &file, &symbols, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span.start));
    Reading {
        language: Language::Zonelab,
        model,
        diagnostics,
        symbols,
        suggested_labels: Vec::new(),
        work: text.len() + steps,
    }
}
