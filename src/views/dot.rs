//! The automata in Graphviz's language.

use super::automata::expanded;
use crate::api::{Diagnostic, Options, source::Source};
use crate::syntax;

/// Between the locations of one process and those of the next, in points.
const GAP: i64 = 150;

/// The automata of a model in Graphviz's DOT language, one cluster for each process.
///
/// A location that has coordinates is pinned there, which `neato` heeds and `dot` does not.
///
/// # Errors
/// The diagnostics of a text that has errors.
pub fn automata_dot(text: &str) -> Result<String, Vec<Diagnostic>> {
    let (source, reading) = Source::read(text, &Options::default());
    let Some(model) = &reading.model else {
        return Err(source.diagnostics(&reading.diagnostics));
    };
    let mut dot = String::from("digraph automata {\n  rankdir=LR; fontname=Helvetica\n");
    dot += "  node [fontname=Helvetica]\n  edge [fontname=Helvetica, fontsize=11]\n";
    let drawings = syntax::drawings(source.opened().map_or(text, |opened| opened.text()), &reading);
    if drawings.iter().flat_map(|drawing| &drawing.vertices).any(|vertex| vertex.centre.is_some()) {
        dot += "  inputscale=72; splines=true\n";
    }
    // Each template has its own coordinates, so the processes go one below another.
    let mut top = 0;
    for (p, process) in model.processes.iter().enumerate() {
        let mut automaton = expanded::automaton(model, process);
        if let Some(drawing) = drawings.iter().find(|drawing| drawing.name == model.template_name(process)) {
            expanded::place(&mut automaton, drawing);
        }
        let heights = || automaton.locations.iter().filter_map(|location| Some(i64::from(location.centre?[1])));
        let shift = top - heights().min().unwrap_or(0);
        top = heights().max().map_or(top, |lowest| lowest + shift + GAP);
        let pinned = |centre: Option<[i32; 2]>, aside: i32| {
            centre.map(|[x, y]| format!(", pos=\"{},{}!\"", x + aside, -(i64::from(y) + shift))).unwrap_or_default()
        };
        dot += &format!("  subgraph cluster_{p} {{\n    label={}; color=gray\n", quoted([&automaton.name]));
        for (l, location) in automaton.locations.iter().enumerate() {
            let label = quoted([&location.name].into_iter().chain(&location.caption));
            let ring = if location.accepting { ", peripheries=2" } else { "" };
            dot += &format!("    p{p}_{l} [label={label}{ring}{}]\n", pinned(location.centre, 0));
            if location.initial {
                let start = pinned(location.centre, -80);
                dot += &format!("    start{p}_{l} [shape=point, style=invis{start}]\n    start{p}_{l} -> p{p}_{l}\n");
            }
        }
        for arrow in &automaton.arrows {
            let label = quoted(arrow.events.iter().chain(&arrow.program));
            dot += &format!("    p{p}_{} -> p{p}_{} [label={label}]\n", arrow.source, arrow.target);
        }
        dot += "  }\n";
    }
    Ok(dot + "}\n")
}

/// A DOT string that shows these lines as they are. Graphviz reads entities and backslashes even in quotes.
pub fn quoted<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let escape = |line: &String| {
        line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ")
    };
    format!("\"{}\"", lines.into_iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn markup_stays_text() {
        let lines = [r#"a"] b [x="\N"#.to_owned(), "&lt;\0".to_owned()];
        assert_eq!(quoted(&lines), r#""a\"] b [x=\"\\N\n&amp;lt; ""#);
    }
}
