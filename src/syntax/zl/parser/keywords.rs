//! The words that start items and claims.

use crate::model::Quantifier;

/// Where a list of items stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    File,
    Process,
}

pub const ANYWHERE: [&str; 11] =
    ["const", "int", "bool", "define", "clock", "history", "future", "timer", "initially", "finally", "for"];
pub const IN_FILE: [&str; 5] = ["event", "channel", "broadcast", "process", "check"];
pub const IN_PROCESS: [&str; 5] = ["location", "initial", "accepting", "urgent", "committed"];

pub fn starts_item(word: &str) -> bool {
    ANYWHERE.contains(&word) || IN_FILE.contains(&word) || IN_PROCESS.contains(&word)
}

/// Whether the word may follow a complete term or action, so that the word before it can be a name.
pub fn may_follow_term(word: &str) -> bool {
    starts_item(word)
        || matches!(word, "and" | "or" | "implies" | "then" | "else" | "on" | "when" | "do" | "leads" | "within")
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
