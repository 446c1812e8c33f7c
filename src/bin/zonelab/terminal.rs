//! Writing for people: safe text, widths, colours, and streams that may have been closed.

use std::io::{self, BufWriter, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::Status;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const UNSURE: Style = AnsiColor::Yellow.on_default().bold();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

/// Prints to standard output, byte for byte.
pub fn print(status: Status, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
    print_to(io::stdout().lock(), status, write)
}

/// Prints to standard output, and drops the colours unless that is a terminal.
pub fn print_styled(status: Status, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
    print_to(anstream::stdout().lock(), status, write)
}

fn print_to(stream: impl Write, status: Status, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
    let mut out = BufWriter::with_capacity(1 << 16, stream);
    match write(&mut out).and_then(|()| out.flush()) {
        // A reader such as `head` has seen enough, and the answer stands.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => refuse(&format!("cannot write the output: {error}")),
        _ => status,
    }
}

/// Reports an error that has no place in the model.
pub fn refuse(message: &str) -> Status {
    // With standard error closed, the status is all that can be said.
    let _ = writeln!(anstream::stderr(), "{BAD}error{BAD:#}{STRONG}: {}{STRONG:#}", printable(message));
    Status::BadInput
}

/// Gives a warning that has no place in the model.
pub fn warn(message: &str) {
    // A warning that cannot be written does not change the outcome.
    let _ = writeln!(anstream::stderr(), "{UNSURE}warning{UNSURE:#}{STRONG}: {}{STRONG:#}", printable(message));
}

/// The number of columns to fill.
pub fn width() -> usize {
    let given = || std::env::var("COLUMNS").ok()?.parse().ok();
    let measured = || terminal_size::terminal_size().map(|(columns, _)| usize::from(columns.0));
    given().or_else(measured).unwrap_or(120).clamp(40, 1000)
}

/// A time of the report, as people write it.
pub fn time(value: &str) -> String {
    value.replace("inf", "∞")
}

/// Replaces, one for one, the characters by which model text could steer the terminal or reorder a line.
pub fn printable(text: &str) -> String {
    let shown = |character: char| match character {
        '\t' | '\n' | '\r' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(shown).collect()
}

/// The text, cut with `…` if it is wider than this.
pub fn shortened(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Joins the items by commas, in lines that are wider than this only if one item is.
pub fn wrapped(items: &[String], width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let item = if index + 1 < items.len() { format!("{item},") } else { item.clone() };
        match lines.last_mut() {
            Some(line) if line.width() + 1 + item.width() <= width => *line += &format!(" {item}"),
            _ => lines.push(item),
        }
    }
    lines
}

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

/// `1 step`, `2 steps`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}
