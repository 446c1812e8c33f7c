//! Model text in LaTeX, where none of it can act as markup.

/// A comment for a file with letters past the Latin ones, which LaTeX does not set unprepared.
pub fn font_note(body: &str) -> &'static str {
    if body.chars().any(|letter| letter > '\u{17f}') {
        "% Some names are not in the Latin alphabet: the document must load a font for them.\n"
    } else {
        ""
    }
}

/// Code in LaTeX's text mode, as it is spelt. No character of it can act as markup.
pub fn plain(code: &str) -> String {
    let spelt = |character: char| match character {
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => format!("\\{character}"),
        '<' | '>' | '|' => format!("${character}$"),
        // These would join the next character in a ligature.
        '-' | '!' | '?' => format!("{character}{{}}"),
        _ if character.is_control() => " ".to_owned(),
        _ => sign(character).or(greek(character)).map_or(character.to_string(), |command| format!("${command}$")),
    };
    code.chars().map(spelt).collect()
}

/// A formula in LaTeX's math mode, dollars included. No character of the text can act as markup.
pub fn latex(text: &str) -> String {
    let in_word = |c: char| (c.is_alphanumeric() || c == '_') && greek(c).is_none();
    let starts_word = |c: char| in_word(c) || greek(c).is_some();
    let mut formula = String::from("$");
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = if in_word(first) { rest.find(|c| !in_word(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
        let (token, after) = rest.split_at(length);
        let bare = token.chars().all(|c| c.is_ascii_digit()) || (length == 1 && first.is_ascii_alphabetic());
        match first {
            _ if bare => formula += token,
            _ if greek(first).is_some() => formula += &format!("{{{}}}", greek(first).unwrap_or_default()),
            _ if in_word(first) && token.is_ascii() => formula += &format!("\\mathit{{{}}}", token.replace('_', "\\_")),
            _ if in_word(first) => formula += &format!("\\textit{{{}}}", token.replace('_', "\\_")),
            // Math mode drops blanks, and would run two words together.
            ' ' if formula.ends_with(|c: char| matches!(c, '}' | ']' | ')') || in_word(c))
                && after.starts_with(starts_word) =>
            {
                formula += "~";
            }
            '{' | '}' | '$' | '&' | '#' | '%' => formula += &format!("\\{first}"),
            _ => formula += sign(first).unwrap_or(if first.is_ascii_graphic() { token } else { " " }),
        }
        rest = after;
    }
    // A connective that ends a line is spaced as one only if something follows it.
    formula + if text.ends_with(['∧', '∨', '⇒']) { "{}$" } else { "$" }
}

/// pdfLaTeX has Greek letters only as commands, and none for those that look like Latin ones.
fn greek(letter: char) -> Option<&'static str> {
    const SMALL: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
    const CAPITAL: &str =
        r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega";
    let (names, first) = match letter {
        'α'..='ω' => (SMALL, 'α'),
        'Α'..='Ω' => (CAPITAL, 'Α'),
        _ => return None,
    };
    names.split(' ').nth(letter as usize - first as usize)
}

fn sign(character: char) -> Option<&'static str> {
    Some(match character {
        '≤' => "\\le ",
        '≥' => "\\ge ",
        '≠' => "\\ne ",
        '∧' => "\\land ",
        '∨' => "\\lor ",
        '¬' => "\\lnot ",
        '⇒' => "\\Rightarrow ",
        '→' => "\\to ",
        '∈' => "\\in ",
        '∀' => "\\forall ",
        '∃' => "\\exists ",
        '∞' => "\\infty ",
        '−' => "-",
        '×' => "\\times ",
        '·' => "\\cdot ",
        '…' => "\\ldots ",
        '\\' => "\\backslash ",
        '^' => "\\hat{\\ }",
        '~' => "\\sim ",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn signs_become_commands() {
        assert_eq!(latex("x − y ≤ ∞"), r"$x - y \le  \infty $");
        assert_eq!(latex("start t_1 = 30"), r"$\mathit{start}~\mathit{t\_1} = 30$");
    }

    #[test]
    fn greek_letters_become_commands_and_other_alphabets_get_a_note() {
        assert_eq!(latex("stop τ_1 ∧"), r"$\mathit{stop}~{\tau}\mathit{\_1} \land {}$");
        assert_eq!(latex("αωΔΩ"), r"${\alpha}{\omega}{\Delta}{\Omega}$");
        assert_eq!(font_note(&latex("Größe α")), "");
        assert!(font_note(&latex("ждать")).contains("must load a font"));
    }

    #[test]
    fn markup_stays_text() {
        assert_eq!(plain("\\a{b_c}<=1&&d--%"), r"$\backslash $a\{b\_c\}$<$=1\&\&d-{}-{}\%");
        assert_eq!(latex("\\input{a}$%^^5c"), r"$\backslash \mathit{input}\{a\}\$\%\hat{\ }\hat{\ }\mathit{5c}$");
    }
}
