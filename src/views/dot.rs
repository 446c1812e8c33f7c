//! The automata in Graphviz's language.

use super::automata::automaton;
use crate::api::{Diagnostic, Options, source::Source};

/// The automata of a model in Graphviz's DOT language, one cluster for each process.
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
    for (p, process) in model.processes.iter().enumerate() {
        let automaton = automaton(model, process);
        dot += &format!("  subgraph cluster_{p} {{\n    label={}; color=gray\n", quoted([&automaton.name]));
        for (l, location) in automaton.locations.iter().enumerate() {
            let label = quoted([&location.name].into_iter().chain(&location.caption));
            let ring = if location.accepting { ", peripheries=2" } else { "" };
            dot += &format!("    p{p}_{l} [label={label}{ring}]\n");
            if location.initial {
                dot += &format!("    start{p}_{l} [shape=point, style=invis]\n    start{p}_{l} -> p{p}_{l}\n");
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
