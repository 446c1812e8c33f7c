//! What is harmless in its own XML element, but would reach into its neighbours in one text: a `}` in a label, or
//! an unclosed comment. The text has it in quotes, where it is an error and loses nothing.

use super::names::in_quotes;
use super::traced::Traced;
use super::{document, scan};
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
