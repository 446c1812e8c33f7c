//! XML as such: parsing it within limits, its errors, and the text of an element. Nothing is ever fetched.

use roxmltree::{Document, Error, Node, ParsingOptions};

use super::traced::Traced;
use crate::model::{Diagnostic, Span, limits};
use crate::syntax::characters::{is_blank, quote};

/// UPPAAL's elements nest 6 deep, have at most 6 attributes, and use no namespace and no entity of their own.
const MOST_DEPTH: usize = 64;
const MOST_ATTRIBUTES: usize = 64;
const MOST_DECLARATIONS: usize = 64;
/// roxmltree follows this many references within one reference.
const NESTED_REFERENCES: usize = 256;

/// What holds no tags, and where roxmltree takes it to end.
const OPAQUE: [(&str, &str); 6] =
    [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!ELEMENT", ">"), ("<!ATTLIST", ">"), ("<!NOTATION", ">")];

const ENTITIES: [(&str, char); 5] = [("&lt;", '<'), ("&gt;", '>'), ("&amp;", '&'), ("&quot;", '"'), ("&apos;", '\'')];

pub fn parse(xml: &str) -> Result<Document<'_>, Diagnostic> {
    bound_entities(xml)?;
    bound_elements(xml)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(xml, options).map_err(|error| malformed(xml, &error))
}

fn past_limit(offset: usize, what: &str) -> Diagnostic {
    Diagnostic::error(Span::new(offset, offset + 1), format!("this XML passes the limit of {what}"))
}

fn bound_entities(xml: &str) -> Result<(), Diagnostic> {
    let (mut longest, mut factor) = (0, 1);
    for (count, (offset, _)) in xml.match_indices("<!ENTITY").enumerate() {
        if count == MOST_DECLARATIONS {
            return Err(past_limit(offset, &format!("{MOST_DECLARATIONS} entities")));
        }
        let Some(open) = xml[offset..].find(['"', '\'']).map(|at| offset + at) else { break };
        let value = xml[open + 1..].split(&xml[open..=open]).next().unwrap_or_default();
        if value.contains('<') {
            return Err(Diagnostic::error(Span::new(offset, open), "an entity may hold text, but no markup"));
        }
        longest = longest.max(value.len() + 1);
        factor = if value.contains('&') { NESTED_REFERENCES } else { factor };
    }
    let Some(most) = (limits::FILE_BYTES / factor).checked_div(longest) else { return Ok(()) };
    let mut references = xml.match_indices('&').filter(|&(offset, _)| character_reference(&xml[offset..]).is_none());
    let what = || format!("{} MB on what its entities may expand to", limits::FILE_BYTES >> 20);
    references.nth(most).map_or(Ok(()), |(offset, _)| Err(past_limit(offset, &what())))
}

/// roxmltree takes quadratic time in the attributes of an element, and in the namespaces around it.
fn bound_elements(xml: &str) -> Result<(), Diagnostic> {
    let (mut offset, mut depth, mut namespaces) = (0, 0usize, 0);
    while let Some(start) = xml[offset..].find('<').map(|at| offset + at) {
        let rest = &xml[start..];
        if let Some((open, close)) = OPAQUE.iter().find(|(open, _)| rest.starts_with(open)) {
            offset = rest[open.len()..].find(close).map_or(xml.len(), |at| start + open.len() + at);
            continue;
        }
        let (mut attributes, mut quote) = (0, None);
        let length = rest.bytes().skip(1).position(|byte| {
            match (quote, byte) {
                (None, b'"' | b'\'') => quote = Some(byte),
                (None, b'=') => attributes += 1,
                _ if quote == Some(byte) => quote = None,
                _ => {}
            }
            quote.is_none() && matches!(byte, b'<' | b'>')
        });
        let tag = length.map_or(rest, |length| &rest[..=length]);
        namespaces += tag.matches("xmlns").count();
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.ends_with('/') && tag[1..].starts_with(|first: char| first.is_alphabetic() || first == '_') {
            depth += 1;
        }
        for (count, most, what) in [
            (depth, MOST_DEPTH, "levels of elements"),
            (attributes, MOST_ATTRIBUTES, "attributes of one element"),
            (namespaces, MOST_DECLARATIONS, "namespaces"),
        ] {
            if count > most {
                return Err(past_limit(start, &format!("{most} {what}")));
            }
        }
        offset = start + tag.len();
    }
    Ok(())
}

fn malformed(xml: &str, error: &Error) -> Diagnostic {
    let position = error.pos();
    let line: usize = xml.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let mut offset = xml[line..].char_indices().nth(position.col as usize - 1).map_or(xml.len(), |(at, _)| line + at);
    let cause = match error {
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
            offset = xml.trim_end().len();
            "it ends before `</nta>`, so the file may have been cut short".into()
        }
        Error::MalformedEntityReference(_) => "in XML, `&` is written `&amp;`".into(),
        Error::UnknownEntityReference(name, _) => {
            format!("{} is not defined in this file, and no other file is read", quote(&format!("&{name};")))
        }
        Error::EntityReferenceLoop(_) => "its entities refer to each other in a loop, or too many times".into(),
        Error::UnexpectedCloseTag(expected, found, _) => {
            format!("{} comes where {} is due", quote(&format!("</{found}>")), quote(&format!("</{expected}>")))
        }
        Error::InvalidName(_) if xml[..offset].ends_with('<') => {
            offset -= 1;
            "in XML, a `<` that starts no tag is written `&lt;`".into()
        }
        _ => {
            let cause = error.to_string().replace(&format!(" at {position}"), "");
            cause.chars().filter(|character| !character.is_control()).take(200).collect()
        }
    };
    let end = offset + xml[offset..].chars().next().map_or(0, char::len_utf8);
    Diagnostic::error(Span::new(offset, end), format!("this XML is not well-formed: {cause}"))
}

/// The character that the reference at the start stands for, and the length of that reference.
fn character_reference(xml: &str) -> Option<(char, usize)> {
    if let Some(&(name, character)) = ENTITIES.iter().find(|(name, _)| xml.starts_with(name)) {
        return Some((character, name.len()));
    }
    let number = xml.strip_prefix("&#")?;
    let number = &number[..number.bytes().take(12).position(|byte| byte == b';')?];
    let code = number.strip_prefix('x').map_or_else(|| number.parse(), |digits| u32::from_str_radix(digits, 16));
    Some((char::from_u32(code.ok()?)?, number.len() + 3))
}

/// The text of a text node, each character traced to its place. `shift` is where the XML starts in the file.
pub fn trace(node: Node, shift: usize, out: &mut Traced) {
    let (xml, mut text) = (node.document().input_text(), node.text().unwrap_or_default());
    let parent = node.parent().map_or(0..0, |parent| parent.range());
    // A node that starts with an entity has its range in the DTD.
    let (mut offset, mut in_cdata) = (node.range().start.max(parent.start), false);
    while let Some(character) = text.chars().next() {
        let rest = &xml[offset..];
        let bracket = if in_cdata { "]]>" } else { "<![CDATA[" };
        if rest.starts_with(bracket) {
            (offset, in_cdata) = (offset + bracket.len(), !in_cdata);
            continue;
        }
        let spelling = match rest.chars().next() {
            Some('\r') => Some(('\n', if rest.starts_with("\r\n") { 2 } else { 1 })),
            Some('&') if !in_cdata => character_reference(rest),
            first => first.map(|first| (first, first.len_utf8())),
        };
        let Some((_, length)) = spelling.filter(|&(spelt, _)| spelt == character) else {
            // An entity of the file's own: what remains has no finer place.
            return out.stand_for(text, Span::new(shift + offset, shift + parent.end.max(offset)));
        };
        let (first, others) = text.split_at(character.len_utf8());
        if first == &rest[..length] {
            out.copy(first, shift + offset);
        } else {
            out.stand_for(first, Span::new(shift + offset, shift + offset + length));
        }
        (text, offset) = (others, offset + length);
    }
}

/// Text as it may stand in an element. What XML cannot hold at all becomes a space if it is blank, or else U+FFFD.
pub fn escape(text: &str) -> String {
    let is_barred = |character| matches!(character, '\0'..='\u{8}' | '\u{b}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text =
        text.replace(|character| is_barred(character) && is_blank(character), " ").replace(is_barred, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
