//! XML lets any text name a location or a template. One that is no word, or is taken, stands in quotes in the text.

use crate::syntax::characters::quote;
use crate::syntax::uppaal::lexer::{Kind, Lexer};

/// One string token.
pub fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "''").replace('\\', "/").replace(char::is_control, " "))
}

fn is_word(name: &str) -> bool {
    Lexer::new(name).next().is_some_and(|token| token.kind == Kind::Word && token.text == name)
}

/// What the text calls the `count`th bearer of this name, from 1.
pub fn word_for(name: &str, count: usize) -> String {
    match count {
        1 if is_word(name) => name.into(),
        1 => in_quotes(name),
        _ => in_quotes(&format!("{name} ({count})")),
    }
}

/// The name that [`word_for`] was given.
pub fn name_of(word: &str) -> &str {
    let Some(name) = word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else { return word };
    let numbered = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    numbered.filter(|(_, count)| count.parse::<usize>().is_ok()).map_or(name, |(name, _)| name)
}

/// What is wrong with the name of a location or a template, if it is in quotes.
pub fn complaint(word: &str, what: &str) -> Option<String> {
    let name = word.starts_with('"').then(|| name_of(word))?;
    Some(match name {
        "" => format!("this {what} needs a name"),
        _ if is_word(name) && word.ends_with(")\"") => format!("another {what} is called {} already", quote(name)),
        _ if is_word(name) => format!("the name of a {what} takes no quotes"),
        _ => format!("{} cannot name a {what}: a name has letters, digits and `_`, and no digit first", quote(name)),
    })
}
