//! Mistakes in how the locations, branchpoints and edges of a template fit together.

use hashbrown::{HashMap, HashSet};

use super::tree::{Name, Template};
use crate::model::Diagnostic;
use crate::syntax::expand::MOST_ERRORS;
use crate::syntax::nearest::suggest;

/// `declared` are the names of its parameters, variables and functions.
pub fn mistakes(template: &Template, declared: &[&str]) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let declared: HashSet<_> = declared.iter().copied().collect();
    let locations = || template.locations.iter().map(|location| location.name);
    let mut is_location = HashMap::new();
    for (name, kind) in
        locations().map(|name| (name, true)).chain(template.branchpoints.iter().map(|&name| (name, false)))
    {
        let other = match is_location.insert(name.text, kind) {
            Some(_) => "another location",
            None if declared.contains(name.text) => "a variable of this template",
            None => continue,
        };
        found.push(Diagnostic::error(name.span, format!("`{}` is the name of {other} too: rename one", name.text)));
    }
    let marked = template.committed.iter().chain(&template.urgent).chain(&template.initial);
    let ends = template.edges.iter().flat_map(|edge| [&edge.source, &edge.target]);
    let wrong_marks = marked.filter(|name| is_location.get(name.text) != Some(&true));
    let mut reported = HashSet::new();
    let unknown = wrong_marks.chain(ends.filter(|name| !is_location.contains_key(name.text)));
    for Name { text, span } in unknown.filter(|name| reported.insert(name.text)).take(MOST_ERRORS) {
        let error = Diagnostic::error(*span, format!("there is no location `{text}`"));
        found.push(suggest(error, text, locations().map(|name| name.text)));
    }
    if template.initial.is_none() {
        let (name, first) = (template.name, locations().next().map_or("idle", |first| first.text));
        let message = format!("`{}` has no initial location: mark one, as in `init {first};`", name.text);
        found.push(Diagnostic::error(name.span, message));
    }
    let committed: HashSet<_> = template.committed.iter().map(|name| name.text).collect();
    for name in template.urgent.iter().filter(|name| committed.contains(name.text)) {
        found.push(Diagnostic::error(name.span, format!("`{}` cannot be both urgent and committed", name.text)));
    }
    let mut left: HashSet<_> = template.edges.iter().map(|edge| edge.source.text).collect();
    for edge in &template.edges {
        if is_location.get(edge.target.text) == Some(&false) && left.insert(edge.target.text) {
            found.push(Diagnostic::error(edge.target.span, "no edge leaves this branchpoint"));
        }
    }
    found
}
