//! What is harmless in its own XML element, but would reach into its neighbours in one text: a `;` in a label, an
//! unclosed comment, a name that is no word. The text has it in quotes, where it is an error and loses nothing.

use super::traced::Traced;
use super::{document, scan};
use crate::syntax::characters::quote;
use crate::syntax::uppaal::lexer::{Kind, Lexer, Token};

/// Ends the message on a stray. It makes no sense to one who looks at the XML.
pub const ADVICE: &str = ". The quotes keep it apart from what follows: remove them as you mend it";

/// Each stray, how the text spells it, and what is wrong.
const STRAYS: [(&str, &str, &str); 8] = [
    (";", r#"";""#, "no `;` can stand here"),
    ("{", r#""{""#, "this `{` is never closed"),
    ("}", r#""}""#, "this `}` closes nothing"),
    ("(", r#""(""#, "this `(` is never closed"),
    (")", r#"")""#, "this `)` closes nothing"),
    ("\"", r#""''""#, "this quotation mark is never closed"),
    ("system", r#""system""#, "the system line belongs in the system declarations"),
    ("state", r#""state""#, "`state` cannot start a declaration"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Globals,
    Parameters,
    Locals,
    /// An invariant or a rate.
    OfLocation,
    OfEdge,
    System,
}

/// The code with its strays in quotes.
pub fn fence(code: &Traced, part: Part) -> Traced {
    let tokens: Vec<_> = scan::code(code.text()).collect();
    let (mut braces, mut brackets, mut strays) = (Vec::new(), Vec::new(), Vec::new());
    for (index, &token) in tokens.iter().enumerate() {
        let is_stray = match token.text {
            "{" => {
                braces.push(token);
                false
            }
            "(" if part == Part::Parameters => {
                brackets.push(token);
                false
            }
            "}" => braces.pop().is_none(),
            ")" => part == Part::Parameters && brackets.pop().is_none(),
            ";" if part == Part::OfEdge => {
                tokens.get(index + 1).is_some_and(|next| document::edge_kind(next.text).is_some())
            }
            ";" => braces.is_empty() && matches!(part, Part::OfLocation | Part::Parameters),
            "system" => part != Part::System && scan::opens(&tokens[index..], "system"),
            "state" => part == Part::Locals && braces.is_empty() && scan::opens(&tokens[index..], "state"),
            _ => is_unclosed(token),
        };
        strays.extend(is_stray.then_some(token));
    }
    strays.extend(braces.into_iter().chain(brackets));
    strays.sort_by_key(|token| token.span.start);
    let (mut fenced, mut done) = (Traced::default(), 0);
    for token in strays {
        fenced.append_part(code, done..token.start());
        fenced.stand_for(&in_quotes(token.text), code.origin(token.span));
        done = token.end();
    }
    fenced.append_part(code, done..code.text().len());
    fenced
}

/// The code as it was before [`fence`].
pub fn unfence(code: &str) -> String {
    let (mut plain, mut done) = (String::new(), 0);
    for token in Lexer::new(code) {
        if let Some((stray, _)) = stray(token) {
            plain.extend([&code[done..token.start()], stray]);
            done = token.end();
        }
    }
    plain + &code[done..]
}

pub fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "''").replace('\\', "/").replace(char::is_control, " "))
}

/// Whether it opens a comment or a quotation that a later label could close.
pub fn is_unclosed(token: Token) -> bool {
    token.kind == Kind::OpenComment || token.text == "\""
}

/// What the token holds and what is wrong with that, if it is a stray in quotes.
pub fn stray(token: Token<'_>) -> Option<(&str, &'static str)> {
    if token.kind == Kind::String && token.text.starts_with("\"/*") {
        return Some((token.text.trim_matches('"'), "this comment is never closed"));
    }
    STRAYS.iter().find(|(_, quoted, _)| *quoted == token.text).map(|&(stray, _, complaint)| (stray, complaint))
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
pub fn name_complaint(word: &str, what: &str) -> Option<String> {
    let name = word.starts_with('"').then(|| name_of(word))?;
    Some(match name {
        "" => format!("this {what} needs a name"),
        _ if is_word(name) && word.ends_with(")\"") => format!("another {what} is called {} already", quote(name)),
        _ if is_word(name) => format!("the name of a {what} takes no quotes"),
        _ => format!("{} cannot name a {what}: a name has letters, digits and `_`, and no digit first", quote(name)),
    })
}
