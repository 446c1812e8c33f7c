//! What to say about a name that stands for nothing here.

use super::function::FUNCTIONS;
use super::lookup::Named;
use super::{Context, Elaborator, Stop};
use crate::model::{Diagnostic, ProcessId, Span};
use crate::small_module::require_full;
use crate::syntax::characters::quote;
use crate::syntax::nearest::{nearest, suggest};
use crate::syntax::zl::symbols::AUTOMATON;
use crate::syntax::zl::tree::{Name, Path, Segment};
use crate::syntax::{Symbol, SymbolKind};

pub const LONE_ZENO: &str =
    "`zeno` is no condition, and stands alone after `never` or `reach`: write `check never zeno`";

impl<'t> Elaborator<'t> {
    /// An unknown name needs no error if it has had one, or if text that did not parse may declare it.
    /// Otherwise the caller must report it.
    fn is_explained(&mut self, span: Span) -> bool {
        let (name, here) = (self.source(span), self.front.here.map_or("", |here| self.front.scopes[here].template));
        self.front.unparsed_words.is_some_and(|words| words.contains(name)) || !self.front.missing.insert((here, name))
    }

    /// The declaration of that name which is nearest in scope.
    fn symbol(&self, name: &str) -> Option<&'t Symbol> {
        let here = self.front.here.map(|here| self.front.scopes[here].template);
        let distance = |symbol: &&Symbol| (symbol.owner.as_deref() != here, symbol.owner.is_some());
        self.front.symbols.iter().filter(|symbol| symbol.name == name).min_by_key(distance)
    }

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

    pub(super) fn unknown_value(&mut self, segment: &Segment) -> Stop {
        if let Err(left_out) = require_full() {
            return self.report(left_out.into());
        }
        let Name { text: name, span } = segment.name;
        if self.is_explained(span) {
            return Stop::Failed;
        }
        let error = match self.symbol(name) {
            _ if self.front.labels.contains_key(name) => {
                Diagnostic::error(span, format!("`{name}` is a label: it is a condition by itself, and has no value"))
            }
            _ if self.front.context == Context::RunCheck && self.front.events.contains_key(name) => {
                let ours = format!("since({}) == 0", self.source(segment.span));
                let message =
                    format!("`{name}` is an event: the condition that it has just happened is {}", quote(&ours));
                Diagnostic::error(span, message).with_mend(segment.span, ours)
            }
            Some(symbol) => self.misplaced(symbol, span),
            None if name == "zeno" => Diagnostic::error(span, LONE_ZENO),
            None if name == "Zeno" => instead(span, "zeno"),
            None if matches!(name, "infinity" | "infty" | "INF" | "Inf" | "oo") => instead(span, "inf"),
            None if matches!(name, "True" | "False" | "TRUE" | "FALSE") => instead(span, &name.to_lowercase()),
            None if matches!(name, "since" | "until") => {
                Diagnostic::error(span, format!("`{name}` takes its event in parentheses: write `{name}(a)`"))
            }
            None if matches!(name, "time" | "now") => {
                let clock = if self.front.is_seeded { "a clock".into() } else { format!("`clock {name}`") };
                let message = format!(
                    "the time since the start has a name only in `max time` and `min time`: declare {clock}, and never \
                     reset it"
                );
                Diagnostic::error(span, message)
            }
            None if !segment.arguments.is_empty() => {
                let error = Diagnostic::error(span, format!("there is no function `{name}`"));
                let defined = self.front.definitions.iter().map(|defined| defined.name.text);
                let advice = match self.front.is_seeded {
                    true => "a check can use `since`, `until`, `min`, `max` and `abs`".into(),
                    false => format!("name a condition or a term with `define {name}(i) = …`"),
                };
                suggest_or(error, name, defined.chain(FUNCTIONS), &advice)
            }
            None => {
                let own = self.front.here.into_iter().flat_map(|here| self.front.scopes[here].values.keys());
                let words = ["deadlock", "timelock", "accepting", "true", "false"];
                let candidates =
                    self.front.bound.keys().chain(own).chain(self.front.globals.keys()).chain(self.front.labels.keys());
                let candidates = candidates.chain(&words).copied();
                let advice = match self.front.is_seeded {
                    true => "name a clock, an integer or a label of the model, or a location as in `P.idle`".into(),
                    false => format!("add `clock {name}`, `int {name} in 0..1` or `const {name} = 1`"),
                };
                suggest_or(Diagnostic::error(span, format!("`{name}` is not declared")), name, candidates, &advice)
            }
        };
        self.report(error)
    }

    /// The name is declared, but is no value here.
    fn misplaced(&self, symbol: &Symbol, span: Span) -> Diagnostic {
        let name = &symbol.name;
        let here = self.front.here.map(|here| self.front.scopes[here].template);
        let other_owner =
            symbol.owner.as_deref().filter(|&owner| Some(owner) != here || symbol.kind == SymbolKind::Location);
        let message = match (symbol.kind, other_owner) {
            (_, Some(AUTOMATON)) => {
                format!("`{name}` belongs to a check's automaton, and no condition can read it there")
            }
            (_, Some(owner)) => {
                let mut ids = self.front.templates.get(owner).into_iter().flat_map(|each| each.by_arguments.values());
                let full = format!("{}.{name}", ids.next().map_or(owner, |&id| &self.front.scopes[id].name));
                if ids.next().is_some() {
                    let message = format!("each `{owner}` has its own `{name}`: say which, as in {}", quote(&full));
                    return Diagnostic::error(span, message);
                }
                let message = format!("`{name}` belongs to the process `{owner}`: write {}", quote(&full));
                return Diagnostic::error(span, message).with_mend(span, full);
            }
            (SymbolKind::Constant, _) => format!("the constant `{name}` is used before its declaration: move that up"),
            (SymbolKind::Event | SymbolKind::Channel, _) if self.front.context == Context::StateCheck => {
                format!(
                    "`{name}` is an event: ask about its occurrences with `on {name}: …`, or the time after it \
                     with `since({name})`"
                )
            }
            (SymbolKind::Event | SymbolKind::Channel, _) => {
                format!(
                    "`{name}` is an event: put it after `on`, or measure time with `since({name})` or `until({name})`"
                )
            }
            (SymbolKind::Process, _) => {
                format!("`{name}` is a process: name one of its locations or variables after a dot")
            }
            _ => format!("`{name}` changes during a run, but a constant is needed here"),
        };
        Diagnostic::error(span, message)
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
        let error = if scope.locations.contains_key(name) {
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
        if self.is_explained(span) || self.front.templates.contains_key("") {
            return Stop::Failed;
        }
        let error = match self.symbol(name) {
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

fn instead(span: Span, ours: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this is written `{ours}`")).with_mend(span, ours)
}

/// Adds the nearest name to an error, or else the advice.
fn suggest_or<'a>(
    mut error: Diagnostic,
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    advice: &str,
) -> Diagnostic {
    match nearest(name, candidates) {
        Some(meant) => suggest(error, name, [meant]),
        None => {
            error.message += &format!(": {advice}");
            error
        }
    }
}
