//! Files that are in none of the languages, and the message that refuses them.

use super::characters::{is_blank, is_line_break};
use crate::model::limits;

const WHAT_WE_READ: &str = "zonelab reads text, in its own language (.zl) or in the format of TChecker or UPPAAL";

/// Why no reader should be given this text, if there is a reason.
pub fn refusal(text: &str) -> Option<String> {
    if text.len() > limits::FILE_BYTES {
        return Some(too_large());
    }
    binary(text).or_else(|| markup(text))
}

pub fn too_large() -> String {
    format!("this file passes the limit of {} MB on the size of a model", limits::FILE_BYTES >> 20)
}

pub fn binary(text: &str) -> Option<String> {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let what = if text.starts_with("%PDF-") {
        "a PDF document"
    } else if text.starts_with("PK\u{3}\u{4}") {
        "a ZIP archive or an office document"
    } else if text.contains('\0') || text.bytes().filter(is_control).count() > 8 + text.len() / 16 {
        "a binary file"
    } else {
        return None;
    };
    Some(format!("this is {what}; {WHAT_WE_READ}"))
}

fn without_blanks(text: &str) -> &str {
    text.trim_start_matches(|character| is_blank(character) || is_line_break(character))
}

pub fn is_uppaal_xml(text: &str) -> bool {
    // UPPAAL's DTD has a second root, whose name other formats use too.
    let is_project = || text.contains("<project") && text.contains("<template");
    without_blanks(text).starts_with('<') && (text.contains("<nta") || text.contains("<!DOCTYPE nta") || is_project())
}

fn markup(text: &str) -> Option<String> {
    let what = match without_blanks(text) {
        text if text.starts_with("{\\rtf") => "rich text (RTF), not plain text",
        text if text.starts_with('<') && !is_uppaal_xml(text) => "an XML file or a web page",
        _ => return None,
    };
    Some(format!("this is {what}; {WHAT_WE_READ}"))
}
