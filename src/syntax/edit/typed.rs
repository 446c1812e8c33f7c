//! From what someone typed into a field to the code for it.
//!
//! It is read alone, in the smallest model that has such a field. So nothing in it can reach another part.

use super::code::{Code, is_space};
use super::draft::outline_of;
use super::gesture::{Field, Refusal, refuse};
use super::outline::Outline;
use super::{uppaal, zl};
use crate::model::Span;
use crate::syntax::characters::{is_line_break, plain_spelling, quote};

const MOST_MENDS: usize = 8;

/// Its text is empty for a field that is left blank.
pub fn code_for(field: Field, typed: &str, is_uppaal: bool) -> Result<Code, Refusal> {
    let line = typed.replace(is_line_break, " ");
    let line = line.trim_start_matches(is_space).trim_end_matches(|last| is_space(last) || last == ';');
    let code = lexed(line, is_uppaal);
    if line.is_empty() {
        return Ok(code);
    }
    if code.stretches(code.whole()).next() != Some(code.whole()) {
        return refuse("A comment has no place in this field. Write it in the text.");
    }
    if matches!(field, Field::Invariant | Field::Guard) && !is_uppaal && line.parse::<u64>().is_ok() {
        let sign = if field == Field::Invariant { "<=" } else { ">=" };
        return refuse(format!("Compare the number with a clock, as in `x {sign} {line}`."));
    }
    let read = |line: &str| mended(field, respelt(field, line, is_uppaal), is_uppaal);
    let read = match without_keyword(field, &code) {
        // The keyword may be a name here.
        Some(rest) => read(rest).or_else(|refusal| read(line).map_err(|_| refusal)),
        None => read(line),
    };
    Ok(lexed(&read?, is_uppaal))
}

pub fn lexed(text: &str, is_uppaal: bool) -> Code {
    Code::new(text, if is_uppaal { uppaal::tokens(text) } else { zl::tokens(text, 0) })
}

fn without_keyword(field: Field, code: &Code) -> Option<&str> {
    let keywords: &[&str] = match field {
        Field::Parameters => return code.text.strip_prefix('(')?.strip_suffix(')').map(str::trim),
        Field::Invariant => &["invariant", "inv"],
        Field::Binder => &["for", "select"],
        Field::Event => &["on", "sync"],
        Field::Guard => &["when", "guard"],
        Field::Actions => &["do", "assign", "update"],
        _ => &[],
    };
    let first = *code.tokens(code.whole()).first().filter(|&&first| keywords.contains(&code.of(first)))?;
    Some(&code.text[code.after(code.with(first, ":")).start as usize..]).filter(|rest| !rest.is_empty())
}

/// Each language takes the other's way to write the simplest things.
fn respelt(field: Field, line: &str, is_uppaal: bool) -> String {
    let plain = |sign: char| plain_spelling(sign).filter(|_| is_uppaal).map_or(sign.to_string(), str::to_owned);
    let line: String = line.chars().map(plain).collect();
    let code = lexed(&line, is_uppaal);
    let mut line = line.clone();
    for &token in code.tokens(code.whole()).iter().rev() {
        let is_lone = !code.precedes(token, "<") && !code.precedes(token, ">");
        match (field, code.of(token)) {
            (Field::Actions, ";") => line.replace_range(token.range(), ","),
            (Field::Guard | Field::Invariant, "=") if is_uppaal && is_lone => line.replace_range(token.range(), "=="),
            _ => {}
        }
    }
    let mut resets = false;
    let each = |item: &str| {
        let is_name = |text: &str| text.chars().all(|it| it.is_alphanumeric() || matches!(it, '_' | '[' | ']'));
        let (name, range) = item.split_once(" in ").or(item.split_once('∈')).unwrap_or_default();
        let range = range.split_once("..").map(|(low, high)| format!("int[{},{}]", low.trim(), high.trim()));
        let (lead, word) = item.split_at(item.len() - item.trim_start().len());
        let reset = word.strip_prefix("reset ").or(resets.then_some(word)).map(str::trim).filter(|it| is_name(it));
        resets = reset.is_some();
        match (field, range, reset) {
            (Field::Binder, Some(range), _) => format!("{lead}{} : {range}", name.trim()),
            (Field::Parameters, Some(range), _) => format!("{lead}const {range} {}", name.trim()),
            (Field::Actions, _, Some(clock)) => format!("{lead}{clock} = 0"),
            _ => item.to_owned(),
        }
    };
    if is_uppaal { line.split(',').map(each).collect::<Vec<_>>().join(",") } else { line }
}

/// The text before and after the field.
fn frame(field: Field, is_uppaal: bool) -> (String, String) {
    let (before, after) = match (field, is_uppaal) {
        (Field::Parameters, false) => ("(", ") { initial location a"),
        (Field::Invariant, false) => (" { initial location a invariant ", ""),
        (Field::Binder, false) => (" { for ", " { a -> a }"),
        (Field::Event, false) => (" { a -> a on ", ""),
        (Field::Guard, false) => (" { a -> a when ", ""),
        (Field::Actions, false) => (" { a -> a do ", ""),
        (_, false) => (" { a -> ", ""),
        (Field::Parameters, true) => ("(", ") { state a;"),
        (Field::Invariant, true) => (" { state a { ", " };"),
        (Field::Binder, true) => (" { state a; trans a -> a { select ", "; };"),
        (Field::Event, true) => (" { state a; trans a -> a { sync ", "; };"),
        (Field::Guard, true) => (" { state a; trans a -> a { guard ", "; };"),
        (Field::Actions, true) => (" { state a; trans a -> a { assign ", "; };"),
        (_, true) => (" { state a; trans a -> ", " { };"),
    };
    (format!("process P{before}"), format!("{after}\n}}{}", if is_uppaal { " system P;" } else { "" }))
}

/// Where the field is in a frame.
fn found(field: Field, outline: &Outline) -> Option<Span> {
    let process = outline.processes.first()?;
    match field {
        Field::Parameters => Some(process.parameters?.code),
        Field::Invariant => Some(process.locations.first()?.invariant?.code),
        Field::Source | Field::Target => Some(process.edges.first()?.target),
        Field::Event => Some(process.edges.first()?.event?.code),
        _ => process.edges.first().filter(|edge| edge.event.is_none())?.label(field).map(|label| label.code),
    }
}

/// Applies the parser's own mends. If that does not make the field read, the first error is the reason.
fn mended(field: Field, mut line: String, is_uppaal: bool) -> Result<String, Refusal> {
    let (before, after) = frame(field, is_uppaal);
    let mut reason = None;
    for _ in 0..MOST_MENDS {
        let own = Span::new(before.len(), before.len() + line.len());
        let outline = outline_of(&format!("{before}{line}{after}"), is_uppaal);
        let Some(error) = &outline.error else {
            match found(field, &outline) {
                Some(span) if span == outline.code.tight(own) => return Ok(line.trim().to_owned()),
                Some(span) if span.end < own.end && reason.is_none() => {
                    let rest = outline.code.of(outline.code.tight(Span { start: span.end, ..own }));
                    return refuse(format!("{} does not belong in this field.", quote(rest)));
                }
                _ => break,
            }
        };
        reason.get_or_insert_with(|| match error.message.split_once(", but ") {
            // What the parser found there is the frame.
            Some((expected, _)) if error.span.start >= own.end => Refusal::saying(&format!("{expected} at the end")),
            _ => Refusal::saying(&error.message),
        });
        let Some(mend) = error.mend.as_ref().filter(|mend| own.to(mend.span) == own) else { break };
        let [start, end] = [mend.span.start, mend.span.end].map(|offset| (offset - own.start) as usize);
        line.replace_range(start..end, &mend.replacement);
    }
    Err(reason.unwrap_or_else(|| Refusal::new(format!("{} holds more than belongs in this field.", quote(&line)))))
}
