//! Tells UPPAAL text from `.zl`. The page's small module has this and no more of the reader.

use super::lexer::{Kind, Lexer};

/// Whether the text, perhaps half typed, is UPPAAL's. What decides is a phrase that no valid `.zl` file has, before
/// any initial location of `.zl`. `None` if nothing tells.
pub fn recognises(text: &str) -> Option<bool> {
    // The last four tokens, each with whether it is a word.
    let mut last = [(";", false); 4];
    let (mut in_zl_comment, mut declares_as_uppaal, mut declares_as_zl) = (false, false, false);
    for token in Lexer::new(text).filter(|token| token.kind != Kind::Comment) {
        in_zl_comment = token.text == "#" || (in_zl_comment && !token.starts_line);
        if in_zl_comment {
            continue;
        }
        last = [last[1], last[2], last[3], (token.text, token.kind == Kind::Word)];
        let opens = matches!(last[0].0, ";" | "{" | "}");
        match (last[1].0, last[2], last[3]) {
            (_, ("initial", _), ("location" | "accepting" | "urgent" | "committed", _)) => return Some(false),
            (_, ("location", _), (_, true)) => declares_as_zl = true,
            ("system" | "state" | "init", (_, true), (";" | "," | "<" | "{", _)) if opens => return Some(true),
            ("trans", (_, true), ("->", _)) if opens => return Some(true),
            ("chan", (_, true), (";" | "," | "[", _))
            | ("void", (_, true), ("(", _))
            | ("typedef", (_, true), _)
            | ("const", ("int" | "bool", _), (_, true)) => declares_as_uppaal |= opens,
            ("urgent" | "broadcast", ("chan", _), (_, true)) => declares_as_uppaal = true,
            _ => {}
        }
    }
    (declares_as_uppaal || declares_as_zl).then_some(!declares_as_zl)
}
