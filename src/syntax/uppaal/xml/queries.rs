//! Queries as a `.q` file has them, and as they follow the system line in the text.

use super::document::Query;
use super::traced::{self, Traced};
use super::{names, scan, strays};
use crate::syntax::characters::is_line_break;
use crate::syntax::uppaal::lexer::{Kind, Lexer, Token};
use crate::syntax::uppaal::query_lines::{NO_QUERY, starts_checks};

/// The queries of a `.q` file whose spans start at `offset`.
pub fn read_file(file: &str, offset: usize) -> Vec<Query> {
    let banner = Lexer::new(file).next().filter(|first| first.text.starts_with("//This file was generated"));
    let start = banner.map_or(0, Token::end);
    let (mut queries, _) = read(&file[start..], offset + start, false);
    queries.iter_mut().for_each(|query| query.comment = without_escapes(&query.comment));
    queries
}

/// UPPAAL writes `é` as `\u00e9` in the comments of a `.q` file.
fn without_escapes(comment: &str) -> String {
    let mut parts = comment.split("\\u");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(character) if !character.is_control() => {
                plain.extend([character].into_iter().chain(part[4..].chars()))
            }
            _ => plain.extend(["\\u", part]),
        }
    }
    plain
}

/// Reads all queries, or those before our own checks. Also gives the end of the last one in `text`.
pub fn read(text: &str, offset: usize, has_checks: bool) -> (Vec<Query>, usize) {
    let (mut queries, mut comments, mut end) = (Vec::new(), Vec::new(), 0);
    let tokens: Vec<_> = Lexer::new(text).collect();
    let mut rest = tokens.as_slice();
    while let [first, others @ ..] = rest {
        let mut length = 1 + others.iter().take_while(|token| !token.starts_line).count();
        let formula = match others {
            _ if first.text == NO_QUERY => {
                length = 1;
                &[][..]
            }
            _ if first.kind == Kind::Comment => {
                comments.push(scan::comment_text(first.text));
                rest = others;
                continue;
            }
            _ if has_checks && starts_checks(&rest[..length]) => break,
            // UPPAAL 5 saves a query in a `.xta` file as `query { … }`.
            [brace, inside @ ..] if (first.text, brace.text) == ("query", "{") => {
                let count = scan::count_until(inside, "{", "}");
                length = count.map_or(rest.len(), |count| count + 3);
                count.map_or(rest, |count| &inside[..count])
            }
            _ => &rest[..length],
        };
        queries
            .push(Query { formula: joined(text, offset, formula), comment: std::mem::take(&mut comments).join("\n") });
        (end, rest) = (rest[length - 1].end(), &rest[length..]);
    }
    (queries, end)
}

/// The text of these tokens, without the `\` that continues a line.
fn joined(text: &str, offset: usize, tokens: &[Token]) -> Traced {
    let mut formula = Traced::default();
    let mut start = tokens.first().map_or(0, |first| first.start());
    for token in tokens {
        start += text[start..token.start()].rfind('\\').map_or(0, |at| at + 1);
        formula.copy(&text[start..token.end()], offset + start);
        start = token.end();
    }
    formula.tidy()
}

/// Whether a line that starts with this formula would pass for something other than one query.
fn misleads(formula: &[Token]) -> bool {
    let code: Vec<_> = formula.iter().copied().filter(|token| token.kind != Kind::Comment).collect();
    let is_block = matches!(
        code[..],
        [Token { text: "progress" | "gantt" | "query", .. }, Token { text: "{", .. }, ..]
            | [Token { text: "progress" | "gantt", .. }]
    );
    let Some(first) = code.first() else { return false };
    is_block || starts_checks(&code) || scan::opens(&code, "system") || matches!(first.text, ";" | "," | "<")
}

/// Whether there is anything to ask: UPPAAL saves one empty query in a file that has none.
pub fn any_asks(queries: &[Query]) -> bool {
    queries.iter().any(|query| scan::code(query.formula.text()).next().is_some())
}

/// Writes each after an empty line, and leaves the last line open.
pub fn write(queries: &[Query], out: &mut Traced) {
    for Query { formula, comment } in queries {
        let text = formula.text();
        let tokens: Vec<_> = Lexer::new(text.trim_end_matches('\\')).collect();
        let is_code = |token: &Token| token.kind != Kind::Comment;
        let start = tokens.iter().position(is_code).unwrap_or(0);
        let end = tokens.iter().rposition(is_code).map_or(0, |last| last + 1);
        let around = tokens[..start].iter().chain(&tokens[end..]).map(|token| scan::comment_text(token.text));
        out.write("\n\n");
        for comment in [&**comment].into_iter().chain(around).map(str::trim).filter(|comment| !comment.is_empty()) {
            write_comment(comment, "", out);
        }
        if start == end {
            out.write(NO_QUERY);
        }
        write_formula(formula, &tokens[start..end], out);
    }
}

/// As `//` lines, which no text can break out of. Each is followed by the start of the next line.
pub fn write_comment(comment: &str, indent: &str, out: &mut Traced) {
    for line in traced::lines(comment) {
        out.write(format!("// {}", &comment[line]).trim_end());
        out.write("\n");
        out.write(indent);
    }
}

fn write_formula(formula: &Traced, tokens: &[Token], out: &mut Traced) {
    let mut previous_end = None;
    for token in tokens {
        let gap = previous_end.unwrap_or(token.start())..token.start();
        match formula.text()[gap.clone()].rsplit_once(is_line_break) {
            Some((_, indent)) => out.write(&format!(" \\\n    {indent}")),
            None => out.append_part(formula, gap),
        }
        if (previous_end.is_none() && misleads(tokens)) || strays::is_unclosed(*token) || token.text == "\\" {
            out.stand_for(&names::in_quotes(token.text), formula.origin(token.span));
        } else if token.text.starts_with("//") {
            out.write(&format!("/* {} */", scan::comment_text(token.text).replace("*/", "* /")));
        } else {
            out.append_part(formula, token.start()..token.end());
        }
        previous_end = Some(token.end());
    }
}

/// What makes two queries the same: the tokens of the formula, or for a heading its comment.
pub fn key(query: &Query) -> String {
    let formula: String = scan::code(query.formula.text()).flat_map(|token| [token.text, " "]).collect();
    if formula.is_empty() { format!("//{}", query.comment.trim()) } else { formula }
}

/// The formula as it was before [`write`] put anything in quotes. No sound formula starts with a string.
pub fn unfence(formula: &str) -> String {
    let first =
        Lexer::new(formula).next().filter(|first| first.kind == Kind::String && strays::stray(*first).is_none());
    let plain =
        first.map(|_| formula.replacen('"', "", 2)).filter(|plain| misleads(&scan::code(plain).collect::<Vec<_>>()));
    strays::unfence(plain.as_deref().unwrap_or(formula))
}
