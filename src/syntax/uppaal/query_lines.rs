//! The lines among the queries that are no query.

use super::lexer::{Kind, Token};

/// Stands for an empty query.
pub const NO_QUERY: &str = "//NO_QUERY";

/// Whether this line is in our own language, as all after it then are.
pub fn starts_checks(line: &[Token]) -> bool {
    let second = line.get(1);
    match line[0].text {
        "#" => true,
        "check" => second.is_none_or(|token| token.text != ".") && line.iter().all(|token| token.text != "-->"),
        "for" | "define" => second.is_some_and(|token| token.kind == Kind::Word),
        _ => false,
    }
}
