//! The words that start items and claims.

use crate::model::Quantifier;

/// Where a list of items stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    File,
    Process,
}

pub const ANYWHERE: [&str; 9] = ["const", "int", "clock", "history", "future", "timer", "initially", "finally", "for"];
pub const IN_FILE: [&str; 4] = ["event", "channel", "process", "check"];
pub const IN_PROCESS: [&str; 5] = ["location", "initial", "accepting", "urgent", "committed"];

pub fn starts_item(word: &str) -> bool {
    ANYWHERE.contains(&word) || IN_FILE.contains(&word) || IN_PROCESS.contains(&word)
}

/// The words of claims that may be followed by a sign, so that only a declaration tells them from names.
pub const OPERATORS: [&str; 5] = ["eventually", "always", "max", "min", "on"];

pub const QUANTIFIERS: [(&str, Quantifier); 3] =
    [("reach", Quantifier::Reach), ("never", Quantifier::Never), ("always", Quantifier::Always)];

pub fn quantifier_named(word: &str) -> Option<Quantifier> {
    QUANTIFIERS.iter().find(|(name, _)| *name == word).map(|&(_, quantifier)| quantifier)
}
