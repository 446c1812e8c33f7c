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

/// The words that start a claim or a bound.
pub const CLAIMS: [&str; 6] = ["reach", "never", "always", "eventually", "max", "min"];

pub fn quantifier_named(word: &str) -> Option<Quantifier> {
    match word {
        "reach" => Some(Quantifier::Reach),
        "never" => Some(Quantifier::Never),
        "always" => Some(Quantifier::Always),
        _ => None,
    }
}
