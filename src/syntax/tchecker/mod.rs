//! The three dialects of TChecker's format: its own, that of the paper's prototype, and LiveRGTA's.
//!
//! The first pass declares every name. The second reads what stands in braces, which may therefore
//! use a variable that is declared further down, as it may in TChecker.

mod attributes;
mod declaration;
mod expression;
mod network;
mod problems;
mod program;
mod scope;
mod statement;
#[cfg(test)]
mod tests;
mod tokens;
mod value;
mod variables;

use super::characters::{is_blank, is_line_break};
use super::{Language, Reading};
use crate::model::Diagnostic;
use declaration::{Declarations, Keyword};
use network::Network;
use problems::Problems;

/// The error is boxed to keep the frames of the recursive descent small.
type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// Whether the text opens with a declaration such as `system:`, as no `.zl` file does.
pub fn recognises(text: &str) -> bool {
    let is_comment = |line: &str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
    lines(text).find(|line| !is_comment(line)).is_some_and(|line| Keyword::opening(line).is_some())
}

/// Reads the declarations. The number is the offset at which they end, and checks may begin.
pub fn read(text: &str) -> (Reading, usize) {
    let mut problems = Problems::default();
    let mut network = Network::default();
    let mut declarations = Declarations::new(text);
    for declaration in &mut declarations {
        let outcome = declaration.and_then(|declaration| network.declare(&declaration, &mut problems));
        problems.note(outcome);
        if problems.should_stop() {
            break;
        }
    }
    let (model, symbols) = network.finish(&text[..declarations.offset()], &mut problems);
    let reading = Reading {
        work: text.len() + model.ints.len() + model.locals.len(),
        language: Language::TChecker,
        model: (!problems.has_errors()).then_some(model),
        diagnostics: problems.into_diagnostics(),
        symbols,
        suggested_labels: suggested_labels(text),
    };
    (reading, declarations.offset())
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_line_break).map(|line| line.trim_matches(is_blank))
}

/// TChecker's generators name the interesting query in a comment: `#labels=cs1:cs2`.
fn suggested_labels(text: &str) -> Vec<String> {
    let list = lines(text).find_map(|line| line.strip_prefix('#')?.trim_start().strip_prefix("labels="));
    let labels = list.unwrap_or_default().split([':', ',']).map(|label| label.trim_matches(is_blank));
    labels.filter(|label| !label.is_empty()).map(String::from).collect()
}
