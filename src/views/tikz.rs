//! The automata as TikZ pictures, placed as the page has drawn them.

use serde::Deserialize;

use super::automata::{AutomataRequest, Automaton, DrawnLabel, Form, Vertex, automata};
use crate::model::Model;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct TikzRequest {
    of: AutomataRequest,
    /// One for each automaton.
    placements: Vec<Placement>,
}

/// In TeX's points, with y upward.
#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Placement {
    /// The centre of each location.
    locations: Vec<[f64; 2]>,
    /// For each arrow: the centre of its label, and then the points of its cubic spline.
    arrows: Vec<Vec<[f64; 2]>>,
    /// The top left corner of each label that the author has placed: those of the locations, then those of the arrows.
    #[serde(default)]
    labels: Vec<[f64; 2]>,
}

pub fn tikz(model: &Model, text: &str, request: &TikzRequest) -> Result<String, String> {
    let automata = automata(model, text, &request.of)?.automata;
    let fits = |(automaton, placement): (&Automaton, &Placement)| {
        let is_spline = |points: &Vec<_>| points.len() >= 5 && points.len() % 3 == 2;
        placement.locations.len() == automaton.locations.len()
            && placement.arrows.len() == automaton.arrows.len()
            && placement.labels.len() == drawn_labels(automaton).count()
            && placement.arrows.iter().all(is_spline)
    };
    let pairs = automata.iter().zip(&request.placements);
    if automata.len() != request.placements.len() || !pairs.clone().all(fits) {
        return Err("the placements do not fit the automata".to_owned());
    }
    let pictures = pairs.map(|(automaton, placement)| picture(automaton, placement));
    let body = pictures.collect::<Vec<_>>().join("\n\\bigskip\n");
    Ok(format!("{PREAMBLE}{}{body}", font_note(&body)))
}

const PREAMBLE: &str = r"% Needs \usepackage{tikz} and \usetikzlibrary{arrows.meta, shapes.misc}
% To fit a wide picture to the page, put it in \resizebox{\linewidth}{!}{...}
";

/// A comment for a file with letters past the Latin ones, which LaTeX does not set unprepared.
pub fn font_note(body: &str) -> &'static str {
    if body.chars().any(|letter| letter > '\u{17f}') {
        "% Some names are not in the Latin alphabet: the document must load a font for them.\n"
    } else {
        ""
    }
}

const STYLES: &str = "x=1pt, y=1pt, >={Stealth[round]}, semithick,
    location/.style={draw, rounded rectangle, minimum height=26pt, minimum width=38pt},
    accepting/.style={double, double distance=1.5pt},
    note/.style={align=center, font=\\footnotesize, inner sep=2pt}";

/// As UPPAAL draws them: small circles, with the names outside.
const DRAWN_STYLES: &str = "x=1pt, y=1pt, >={Stealth[round]}, semithick,
    location/.style={draw, circle, minimum size=18pt, inner sep=0pt, font=\\footnotesize\\sffamily},
    initial/.style={double, double distance=1.5pt},
    branchpoint/.style={fill, circle, minimum size=7pt, inner sep=0pt},
    words/.style={anchor=north west, align=left, font=\\footnotesize\\sffamily, inner sep=0pt}";

fn drawn_labels(automaton: &Automaton) -> impl Iterator<Item = &DrawnLabel> {
    let of_locations = automaton.locations.iter().flat_map(|location| &location.drawn).flat_map(|drawn| &drawn.labels);
    of_locations.chain(automaton.arrows.iter().flat_map(|arrow| &arrow.drawn).flat_map(|drawn| &drawn.labels))
}

/// The style of a location's node, and what stands in it.
fn node(location: &Vertex) -> (&'static str, String) {
    let Some(drawn) = &location.drawn else {
        return (if location.accepting { "location, accepting" } else { "location" }, latex(&location.name));
    };
    let style = if location.initial { "location, initial" } else { "location" };
    match drawn.form {
        Form::Plain => (style, String::new()),
        Form::Urgent => (style, "U".to_owned()),
        Form::Committed => (style, "C".to_owned()),
        Form::Branchpoint => ("branchpoint", String::new()),
    }
}

fn picture(automaton: &Automaton, placement: &Placement) -> String {
    let point = |[x, y]: [f64; 2]| format!("({}, {})", x.round() as i64, y.round() as i64);
    let is_drawn = automaton.locations.iter().any(|location| location.drawn.is_some());
    let mut text = format!("\\begin{{tikzpicture}}[{}]\n", if is_drawn { DRAWN_STYLES } else { STYLES });
    for (id, (location, &centre)) in automaton.locations.iter().zip(&placement.locations).enumerate() {
        let (style, inside) = node(location);
        text += &format!("  \\node[{style}] (l{id}) at {} {{{inside}}};\n", point(centre));
        if location.initial && !is_drawn {
            text += &format!("  \\draw[<-] (l{id}.west) -- ++(-14, 0);\n");
        }
        if !location.caption.is_empty() {
            text += &format!("  \\node[note, below] at (l{id}.south) {{{}}};\n", lines(&location.caption));
        }
    }
    for (arrow, points) in automaton.arrows.iter().zip(&placement.arrows) {
        // TeX sizes the locations, so the two ends are left for it to clip.
        let dashed = if arrow.drawn.as_ref().is_some_and(|drawn| drawn.dashed) { ", dashed" } else { "" };
        text += &format!("  \\draw[->{dashed}] (l{})", arrow.source);
        let (pieces, _) = points[2..].as_chunks();
        for (at, &[first, second, end]) in pieces.iter().enumerate() {
            let end = if at + 1 == pieces.len() { format!("(l{})", arrow.target) } else { point(end) };
            text += &format!(" .. controls {} and {} .. {end}", point(first), point(second));
        }
        text += ";\n";
        let label = lines(arrow.events.iter().chain(&arrow.program));
        if !label.is_empty() {
            text += &format!("  \\node[note] at {} {{{label}}};\n", point(points[0]));
        }
    }
    for (label, &corner) in drawn_labels(automaton).zip(&placement.labels) {
        let font = if label.kind == "name" { "\\bfseries " } else { "" };
        // The braces keep a line's opening `[` or `*` from being an option of the line break before it.
        let lines: Vec<_> = label.lines.iter().map(|line| format!("{{{font}{}}}", plain(line))).collect();
        text += &format!("  \\node[words] at {} {{{}}};\n", point(corner), lines.join(" \\\\ "));
    }
    let name = latex(&automaton.name);
    text + &format!("  \\node[above right] at (current bounding box.north west) {{{name}}};\n\\end{{tikzpicture}}\n")
}

fn lines<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    lines.into_iter().map(|line| latex(line)).collect::<Vec<_>>().join(" \\\\ ")
}

/// Code in LaTeX's text mode, as it is spelt. No character of it can act as markup.
fn plain(code: &str) -> String {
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
            ' ' if formula.ends_with(|c: char| c == '}' || in_word(c)) && after.starts_with(starts_word) => {
                formula += "~";
            }
            '{' | '}' | '$' | '&' | '#' | '%' => formula += &format!("\\{first}"),
            _ => formula += sign(first).unwrap_or(if first.is_ascii_graphic() { token } else { " " }),
        }
        rest = after;
    }
    // A connective that ends a line is spaced as one only if something follows it.
    formula + if text.ends_with(['∧', '∨']) { "{}$" } else { "$" }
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
