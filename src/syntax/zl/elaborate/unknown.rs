//! What to say about a name that stands for no value here.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::function::FUNCTIONS;
use super::scope::{Entry, Scope};
use super::{Context, Elaborator, Stop};
use crate::model::{Diagnostic, Span};
use crate::small_module::require_full;
use crate::syntax::characters::quote;
use crate::syntax::nearest::{nearest, suggest};
use crate::syntax::zl::symbols::AUTOMATON;
use crate::syntax::zl::tree::{Name, Segment};
use crate::syntax::{Symbol, SymbolKind};

pub const LONE_ZENO: &str =
    "`zeno` is no condition, and stands alone after `never` or `reach`: write `check never zeno`";

const NO_CALLS: &str = "which only a query such as `E<> …` can call: in a check, write out what it tests";

impl<'t> Elaborator<'t> {
    /// An unknown name needs no error if it has had one, or if text that did not parse may declare it.
    /// Otherwise the caller must report it.
    pub(super) fn is_explained(&mut self, span: Span) -> bool {
        let (name, here) = (self.source(span), self.front.here.map_or("", |here| self.front.scopes[here].template));
        self.front.unparsed_words.is_some_and(|words| words.contains(name)) || !self.front.missing.insert((here, name))
    }

    /// The declaration of that name which is nearest in scope.
    pub(super) fn symbol(&self, name: &str) -> Option<&'t Symbol> {
        let here = self.front.here.map(|here| self.front.scopes[here].template);
        let distance = |symbol: &&Symbol| (symbol.owner.as_deref() != here, symbol.owner.is_some());
        let is_in_reach = |symbol: &&Symbol| match symbol.kind {
            _ if !self.front.is_seeded || symbol.owner.as_deref() == Some(AUTOMATON) => true,
            // The others are fields of structs and locals of functions, which no check can name.
            SymbolKind::Constant
            | SymbolKind::Integer
            | SymbolKind::History
            | SymbolKind::Future
            | SymbolKind::Location => self.owners_of(name).next().is_some(),
            _ => true,
        };
        self.front.symbols.iter().filter(|symbol| symbol.name == name).filter(is_in_reach).min_by_key(distance)
    }

    /// The processes that have a location or a value of this name.
    fn owners_of<'e>(&'e self, name: &'e str) -> impl Iterator<Item = usize> + 'e {
        let has_name = move |scope: &Scope| scope.values.contains_key(name) || scope.locations.contains_key(name);
        self.front.scopes.iter().zip(0..).filter(move |(scope, _)| has_name(scope)).map(|(_, id)| id)
    }

    pub(super) fn unknown_value(&mut self, segment: &Segment) -> Stop {
        if let Err(left_out) = require_full() {
            return self.report(left_out.into());
        }
        let Name { text: name, span } = segment.name;
        if self.is_explained(span) {
            return Stop::Failed;
        }
        if let Some(error) = self.whole_struct(&self.front.globals, name, segment.span) {
            return self.report(error);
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

    /// The error for a struct of another language, whose fields are among the `values`.
    pub(super) fn whole_struct(
        &self,
        values: &BTreeMap<&str, Rc<Entry>>,
        name: &str,
        span: Span,
    ) -> Option<Diagnostic> {
        let field = values
            .keys()
            .filter(|_| self.front.has_structs)
            .find_map(|value| value.strip_prefix(name)?.strip_prefix('.'))?;
        let example = quote(&format!("{}.{field}", self.source(span)));
        Some(Diagnostic::error(span, format!("`{name}` is a struct: name one of its fields, as in {example}")))
    }

    /// The name is declared, but is no value here.
    fn misplaced(&self, symbol: &Symbol, span: Span) -> Diagnostic {
        let name = &symbol.name;
        let here = self.front.here.map(|here| self.front.scopes[here].template);
        let other_owner =
            symbol.owner.as_deref().filter(|&owner| Some(owner) != here || symbol.kind == SymbolKind::Location);
        let message = match (symbol.kind, other_owner) {
            (SymbolKind::Function, _) => format!("`{name}` is a function, {NO_CALLS}"),
            (SymbolKind::Type, _) => {
                format!("`{name}` is a type: write its range out, as in `forall i in 0..N - 1: …`")
            }
            (_, Some(AUTOMATON)) => {
                format!("`{name}` belongs to a check's automaton, and no condition can read it there")
            }
            (_, Some(owner)) => {
                // In another format, the processes of a template may have names of their own.
                let instances =
                    self.front.templates.get(owner).map(|each| each.by_arguments.values().copied().collect());
                let mut ids = instances.unwrap_or_else(|| Vec::from_iter(self.owners_of(name))).into_iter();
                let full = format!("{}.{name}", ids.next().map_or(owner, |id| &self.front.scopes[id].name));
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
}

fn instead(span: Span, ours: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this is written `{ours}`")).with_mend(span, ours)
}

/// Adds the nearest name to an error, or else the advice.
pub fn suggest_or<'a>(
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
