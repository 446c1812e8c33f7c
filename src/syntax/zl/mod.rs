//! The `.zl` language of `docs/language.md`: text to tokens, to a tree, to a model.

pub mod drawing;
mod elaborate;
mod excerpt;
pub(super) mod lexer;
pub(super) mod parser;
mod symbols;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
pub(super) mod tree;

use self::elaborate::Seed;
use self::parser::{Content, Names};
use self::tree::File;
use super::coordinates::text_before;
use super::expand::{MOST_ERRORS, NamedConstant};
use super::text::Text;
use super::{Language, Reading};
pub use excerpt::{excerpt, words};
pub use parser::CLAIMS;

pub fn read(text: Text) -> Reading {
    let mut names = Names::default();
    let (file, diagnostics) = parser::parse(text_before(text.model()), 0, Content::Model, &mut names);
    let reading = Reading {
        language: Language::Zonelab,
        model: None,
        diagnostics,
        symbols: symbols::collect(&file),
        suggested_labels: Vec::new(),
        work: text.model().len(),
    };
    finish(text, None, file, names, reading)
}

/// Adds to the reading of a model in another format the checks that follow it from `start` on, or the claim.
pub fn read_checks(text: Text, start: usize, constants: &[NamedConstant], mut reading: Reading) -> Reading {
    let asks = start < text.model().len() || text.claim_start.is_some();
    let Some(model) = reading.model.take_if(|_| asks) else { return reading };
    let network = Seed { model: &model, constants, has_structs: reading.language == Language::Uppaal };
    let mut names = network.names();
    let end = start + text_before(&text.model()[start..]).len();
    let (file, mut diagnostics) = parser::parse(&text.model()[..end], start, Content::Checks, &mut names);
    reading.diagnostics.append(&mut diagnostics);
    reading.symbols.append(&mut symbols::collect(&file));
    finish(text, Some(network), file, names, reading)
}

/// Puts the claim, if there is one, in the place of the checks, and elaborates.
fn finish<'t>(
    text: Text<'t>,
    network: Option<Seed>,
    mut file: File<'t>,
    mut names: Names<'t>,
    mut reading: Reading,
) -> Reading {
    if let Some(start) = text.claim_start {
        let (claim, mut diagnostics) = parser::parse(text.whole, start, Content::Claim, &mut names);
        reading.diagnostics.append(&mut diagnostics);
        reading.symbols.append(&mut symbols::collect(&claim));
        file.replace_checks(claim);
    }
    let (model, steps) = elaborate::elaborate(text.whole, network, &file, &reading.symbols, &mut reading.diagnostics);
    reading.diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span.start));
    Reading { model, work: reading.work + steps + text.claim().map_or(0, str::len), ..reading }
}
