//! The zone graph in Graphviz's language.

use super::super::dot::quoted;
use super::drawing::successor;
use super::story::{caveat, sentence};
use super::trace::Trace;
use crate::api::PathKind;
use crate::api::source::Source;
use crate::api::{Diagnostic, Options};

const DEFAULT_NODES: u64 = 1_000;
/// A zone of more clocks than this is left out of its node.
const CLOCKS: usize = 40;

/// The zone graph that the search of a query builds, in Graphviz's DOT language.
///
/// The query is the first that the options ask for. Their order (breadth first unless depth first is asked for),
/// pruning and limit on nodes (1,000 unless given) apply. A dashed arrow leads to a node that covers its source, or
/// that covers the successor by the move on the arrow. In a search for a cycle it leads to the node that the
/// successor is merged with, the accepting component is filled, and its cycle is bold. The caption says how the search
/// ended. Of the three searches behind UPPAAL's `A<>`, `E[]` and `-->`, it is the first that finds a path.
///
/// # Errors
/// The diagnostics of a text that has errors, or of a query that does not fit it.
pub fn zone_graph_dot(text: &str, options: &Options) -> Result<String, Vec<Diagnostic>> {
    let (source, reading) = Source::read(text, options);
    let Some(model) = &reading.model else {
        return Err(source.diagnostics(&reading.diagnostics));
    };
    let options = Options { max_nodes: options.max_nodes.or(Some(DEFAULT_NODES)), ..options.clone() };
    let traced = |path| {
        let trace = Trace::new(model, reading.language, options.clone(), path);
        let mut trace = trace.map_err(|error| vec![source.diagnostic(&error)])?;
        while trace.extend(usize::MAX) {}
        Ok::<_, Vec<_>>(trace)
    };
    let mut trace = traced(PathKind::Divergent)?;
    for path in [PathKind::Timelock, PathKind::Zeno] {
        if trace.path.is_some() && trace.is_exhausted() {
            trace = Some(traced(path)?).filter(|other| !other.is_exhausted()).unwrap_or(trace);
        }
    }

    let last = trace.len() - 1;
    let caption =
        quoted([&sentence(&trace, last).replace('`', "")].into_iter().chain(&caveat(&trace, last).map(String::from)));
    let mut dot = format!("digraph zones {{\n  fontname=Helvetica; label={caption}\n");
    dot += "  node [fontname=Helvetica, shape=box, style=rounded]\n  edge [fontname=Helvetica, fontsize=11]\n";
    let name = |number: u32| trace.history(number - 1).born;
    for drawn in (0..trace.len()).filter_map(|step| successor(&trace, step, CLOCKS)) {
        let (step, label) = (drawn.step, quoted([&drawn.label]));
        let bold = if drawn.cycle.is_some() { ", penwidth=3" } else { "" };
        match (drawn.node, drawn.parent, drawn.by) {
            (Some(node), parent, by) => {
                let text = quoted([&format!("{node}: {}", drawn.state)].into_iter().chain(&drawn.zone));
                let ring = if drawn.found.is_some() { ", peripheries=2" } else { "" };
                let fill = if drawn.component.is_some() { ", style=\"rounded,filled\"" } else { "" };
                dot += &format!("  n{step} [label={text}{ring}{fill}]\n");
                dot.extend(parent.map(|parent| format!("  n{parent} -> n{step} [label={label}{bold}]\n")));
                dot.extend(by.map(|by| format!("  n{step} -> n{} [style=dashed, constraint=false]\n", name(by))));
            }
            (None, Some(parent), Some(by)) => {
                dot += &format!("  n{parent} -> n{} [label={label}, style=dashed{bold}]\n", name(by))
            }
            _ => {}
        }
    }
    Ok(dot + "}\n")
}
