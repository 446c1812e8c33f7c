//! The characters that editors, word processors and slides leave in a model's text.

/// LF or CR. A CRLF pair ends one line.
pub fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// White space within a line: tabs, no-break and zero-width spaces, a byte-order mark and DOS's end of file too.
pub fn is_blank(character: char) -> bool {
    let invisible = matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}');
    invisible || (character.is_whitespace() && !is_line_break(character))
}

/// What to type for a typographic sign that was pasted from a paper or a slide.
pub fn plain_spelling(character: char) -> Option<&'static str> {
    Some(match character {
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '×' | '·' | '∗' => "*",
        '∧' => "&&",
        '∨' => "||",
        '¬' => "!",
        '→' | '⟶' => "->",
        '∞' => "inf",
        '“' | '”' | '„' => "\"",
        _ => return None,
    })
}

/// A character for a message: in backticks if it can be seen, and else by its code.
pub fn describe(character: char) -> String {
    if character.is_ascii_graphic() && character != '`' {
        format!("`{character}`")
    } else if character.is_alphanumeric() || plain_spelling(character).is_some() {
        format!("`{character}` (U+{:04X})", u32::from(character))
    } else {
        format!("U+{:04X}", u32::from(character))
    }
}

/// Model text for a message: in backticks, on one line, and cut short if it is long.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut characters = text.chars().map(|character| if character.is_control() { ' ' } else { character });
    let shown: String = characters.by_ref().take(LONGEST).collect();
    format!("`{shown}{}`", if characters.next().is_some() { "…" } else { "" })
}
