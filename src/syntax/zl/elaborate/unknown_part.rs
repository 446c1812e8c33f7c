//! What to say about a location, a member, a process or an event that is not there.

use super::lookup::Named;
use super::unknown::suggest_or;
use super::{Elaborator, Stop};
use crate::model::{Diagnostic, Instance, ProcessId, Span};
use crate::small_module::require_full;
use crate::syntax::SymbolKind;
use crate::syntax::characters::quote;
use crate::syntax::zl::tree::{Name, Path, Segment};

impl Elaborator<'_> {
    pub(super) fn unknown_location(&mut self, scope: usize, segment: &Segment, name: &str) -> Stop {
        let explained = self.front.scopes[scope].lacks_locations || (self.skipping && !segment.indices.is_empty());
        if explained || self.is_explained(segment.name.span) {
            return Stop::Failed;
        }
        let scope = &self.front.scopes[scope];
        let instance = if segment.indices.is_empty() { String::new() } else { self.instance_note() };
        let error =
            Diagnostic::error(segment.span, format!("`{}` has no location {}{instance}", scope.template, quote(name)));
        let candidates = scope.locations.keys().map(|name| &**name).filter(|_| segment.indices.is_empty());
        let advice = format!("declare it with {}", quote(&format!("location {name}")));
        self.report(suggest_or(error, name, candidates, &advice))
    }

    pub(super) fn unknown_member(&mut self, process: ProcessId, path: &Path) -> Stop {
        if let Err(left_out) = require_full() {
            return self.report(left_out.into());
        }
        let (name, span) = (path.last.name.text, path.last.span);
        let explained = self.front.scopes[process].lacks_locations || (self.skipping && !path.last.indices.is_empty());
        if explained || self.is_explained(path.last.name.span) {
            return Stop::Failed;
        }
        let scope = &self.front.scopes[process];
        let error = if let Some(error) = self.whole_struct(&scope.values, name, path.span) {
            error
        } else if scope.locations.contains_key(name) {
            let (whole, mended) = (self.quoted(path.span), format!("(if {} then 1 else 0)", self.source(path.span)));
            let message =
                format!("{whole} is a condition, not a number: use it alone, or count it with {}", quote(&mended));
            Diagnostic::error(path.span, message).with_mend(path.span, mended)
        } else if self.front.globals.contains_key(name) {
            let message = format!("`{name}` is shared by all processes: write it without a process");
            Diagnostic::error(span, message).with_mend(path.span, self.source(span))
        } else {
            let message = format!("`{}` has no location or variable {}", scope.template, self.quoted(span));
            let locations = || scope.locations.keys().map(|name| &**name);
            let listed: Vec<_> = locations().take(6).map(quote).collect();
            let advice = format!(
                "its locations are {}{}",
                listed.join(", "),
                if scope.locations.len() > 6 { ", …" } else { "" }
            );
            suggest_or(Diagnostic::error(span, message), name, locations().chain(scope.values.keys().copied()), &advice)
        };
        self.report(error)
    }

    pub(super) fn unknown_process(&mut self, Name { text: name, span }: Name) -> Stop {
        if let Err(left_out) = require_full() {
            return self.report(left_out.into());
        }
        if self.is_explained(span) || self.front.templates.contains_key("") {
            return Stop::Failed;
        }
        let error = match self.symbol(name) {
            Some(symbol) if symbol.kind == SymbolKind::Process && self.front.is_seeded => {
                let is_of_template = |instance: &Instance| self.model.templates[instance.template].name == name;
                let first = self.model.processes.iter().find(|process| process.instance.iter().any(is_of_template));
                let message = match first {
                    Some(first) => {
                        format!("`{name}` is a template: name one of its processes, such as {}", quote(&first.name))
                    }
                    None => format!("`{name}` is not on the `system` line, so it is no process"),
                };
                return self.error(span, message);
            }
            Some(symbol) if symbol.kind == SymbolKind::Process => return self.must_be_constant(span),
            _ => Diagnostic::error(span, format!("there is no process `{name}`")),
        };
        let advice = "a dot follows the name of a process, as in `P.idle`";
        self.report(suggest_or(error, name, self.front.templates.keys().copied(), advice))
    }

    /// `keyword` is what would declare it.
    pub(super) fn unknown_event(&mut self, Name { text: name, span }: Name, keyword: &str) -> Stop {
        if let Err(left_out) = require_full() {
            return self.report(left_out.into());
        }
        if self.is_explained(span) {
            return Stop::Failed;
        }
        let error = Diagnostic::error(span, format!("there is no {keyword} `{name}`"));
        let error = match self.find_value(Name { text: name, span }) {
            Some(Named::Declared(entry)) => Diagnostic::error(
                span,
                format!("`{name}` is {}, not an event: a condition follows `when`", entry.sort.noun()),
            ),
            _ if self.front.is_seeded => {
                suggest_or(error, name, self.front.events.keys().copied(), "name one of the model's events")
            }
            _ if matches!(name, "tau" | "τ" | "epsilon" | "ε") => {
                Diagnostic::error(span, format!("an edge without `on` is silent: leave `on {name}` out"))
            }
            _ => {
                let advice = format!("declare it with `{keyword} {name}`");
                let error = suggest_or(error, name, self.front.events.keys().copied(), &advice);
                let start = self.front.text.len() - self.front.text.trim_start_matches('\u{feff}').len();
                match error.mend {
                    Some(_) => error,
                    None => error.with_mend(self.top(start), format!("{keyword} {name}\n")),
                }
            }
        };
        self.report(error)
    }

    /// The start of the first line that is no comment, where a declaration can be added.
    fn top(&self, start: usize) -> Span {
        let lines = self.front.text[start..].split_inclusive(['\n', '\r']);
        let comments =
            lines.take_while(|line| (line.starts_with('#') || line.trim().is_empty()) && line.ends_with(['\n', '\r']));
        let at = start + comments.map(str::len).sum::<usize>();
        Span::new(at, at)
    }
}
