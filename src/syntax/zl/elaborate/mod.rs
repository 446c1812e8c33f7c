//! Tree to model: names are resolved, and templates, loops and quantifiers expanded.

mod action;
mod boolean;
mod bound;
mod channel;
mod check;
mod command;
mod condition;
mod declare;
mod definition;
mod edge;
mod function;
mod lints;
mod lookup;
mod process;
mod scope;
mod seed;
mod truncation;
mod unknown;
mod unknown_part;
mod value;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hashbrown::HashSet;

use self::scope::{Argument, Defined, Entry, Scope};
pub use self::seed::Seed;
use super::tree::{Binder, File, Item};
use crate::model::{Condition, Diagnostic, LocationId, Model, ProcessId, Span};
use crate::syntax::Symbol;
use crate::syntax::characters::quote;
use crate::syntax::expand::{Expanded, Expansion, FrontEnd, Instances, Stop};
use crate::syntax::limit::Limit;
use crate::syntax::truncation::Truncation;

const CHECKS: Limit = Limit { most: 10_000, what: "checks" };

/// `diagnostics` holds the parser's errors, if any, and gains those of elaboration. The model is there if none is an error.
/// The number is that of the steps spent on expansion. With a `network`, which another reader made, the file holds only checks.
pub fn elaborate(
    text: &str,
    network: Option<Seed>,
    file: &File,
    symbols: &[Symbol],
    diagnostics: &mut Vec<Diagnostic>,
) -> (Option<Model>, usize) {
    let front = Zl { text, symbols, unparsed_words: Some(&file.unparsed_words), ..Zl::default() };
    let mut elaborator = Expansion::new(front, std::mem::take(diagnostics));
    // The result can be ignored: each failure has left a diagnostic.
    let _ = match network {
        Some(network) => {
            elaborator.seed(network);
            elaborator.checks(&file.items)
        }
        None => elaborator.file(&file.items),
    };
    let (model, found, steps) = elaborator.finish();
    *diagnostics = found;
    (model, steps)
}

type Elaborator<'t> = Expansion<Zl<'t>>;

/// Where the condition at hand stands, which decides what it may mention.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Context {
    #[default]
    Model,
    Initially,
    StateCheck,
    EventCheck,
    /// A claim on the runs that take infinite time.
    RunCheck,
    Automaton,
    /// A definition that nothing uses, which may mention anything.
    Unused,
}

/// The names that are in scope, and what is being read.
#[derive(Default)]
pub struct Zl<'t> {
    text: &'t str,
    symbols: &'t [Symbol],
    unparsed_words: Option<&'t HashSet<&'t str>>,
    /// Another reader made the model, so no message may advise a declaration in this language.
    is_seeded: bool,
    has_structs: bool,

    globals: BTreeMap<&'t str, Rc<Entry>>,
    events: BTreeMap<&'t str, Rc<Entry>>,
    templates: BTreeMap<&'t str, Rc<Instances>>,
    /// The locations that carry each label. Only other formats have labels.
    labels: BTreeMap<&'t str, Vec<(ProcessId, LocationId)>>,
    /// One for each process, and one more while an automaton is read.
    scopes: Vec<Scope<'t>>,
    /// The constants that were computed with a division that left a remainder.
    truncated_constants: BTreeMap<usize, Truncation>,
    definitions: Vec<Defined<'t>>,
    check_names: BTreeSet<String>,

    /// The scope being read.
    here: Option<usize>,
    context: Context,
    /// The values of the parameters and of the variables of enclosing loops and quantifiers.
    bound: BTreeMap<&'t str, i64>,
    /// The parameters of the definition at hand whose arguments read variables.
    arguments: BTreeMap<&'t str, Rc<Argument>>,
    /// The definitions that are being written out, outermost first.
    expanding: Vec<usize>,
    /// The levels of nesting around the expression at hand with its definitions written out, and the most so far.
    depth: usize,
    deepest: usize,
    /// The truncations in the value being read, if it may become a time.
    truncations: Option<Vec<Truncation>>,

    /// The unknown names that have been reported, each with the process in which it stood.
    missing: BTreeSet<(&'t str, &'t str)>,
}

impl FrontEnd for Zl<'_> {
    fn instance_note(&self) -> String {
        let values: Vec<_> = self.bound.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        if values.is_empty() { String::new() } else { format!(" (with {})", values.join(", ")) }
    }

    fn not_constant(&self, span: Span) -> String {
        format!(
            "{} changes during a run, but a constant is needed here: use `const`, or range over the values with \
             `for` or `forall` and compare",
            quote(&self.text[span.range()])
        )
    }
}

impl<'t> Elaborator<'t> {
    /// The passes let every name but a constant be used before its declaration.
    fn file(&mut self, items: &'t [Item<'t>]) -> Expanded<()> {
        self.declarations(items)?;
        let mut bodies = Vec::new();
        for item in items {
            if let Item::Process(process) = item {
                self.attempt(|this| this.declare_processes(process, &mut bodies))?;
            }
        }
        for (id, body) in bodies.into_iter().enumerate() {
            self.model.processes[id] = self.define_process(id, self.model.processes[id].clone(), body)?;
        }
        self.end_guards(items)?;
        self.synchronise()?;
        self.checks(items)?;
        self.read_unused_definitions(0)?;
        if self.errors == 0 {
            self.whole_model()?;
        }
        Ok(())
    }

    fn whole_model(&mut self) -> Expanded<()> {
        if self.model.processes.is_empty() {
            let message = "a model needs a process: add `process P { initial location idle }`";
            return Err(
                self.error(self.front.templates.values().next().map_or(Span::default(), |first| first.span), message)
            );
        }
        let mut combinations = 1_usize;
        for id in 0..self.model.processes.len() {
            let process = &self.model.processes[id];
            combinations = combinations.saturating_mul(process.initial_count());
            self.within(Limit::INITIAL_STATES, combinations, process.span)?;
        }
        self.default_check();
        self.warn_of_unused_events();
        self.warn_of_unreachable_locations();
        self.warn_of_unstarted_timers();
        self.warn_of_lower_bounds_in_invariants();
        Ok(())
    }

    /// `initially` and `finally`, of which there may be many.
    fn end_guards(&mut self, items: &'t [Item<'t>]) -> Expanded<()> {
        for item in items {
            let (context, expression) = match item {
                Item::Initially(expression) => (Context::Initially, expression),
                Item::Finally(expression) => (Context::Model, expression),
                _ => continue,
            };
            let Some(condition) = self.attempt(|this| this.in_context(context, |this| this.condition(expression)))?
            else {
                continue;
            };
            if context == Context::Initially {
                self.free_starts(&condition);
            }
            let guard = if context == Context::Initially { &mut self.model.initially } else { &mut self.model.finally };
            match guard {
                Condition::All(parts) => parts.push(condition),
                _ => *guard = Condition::all([std::mem::replace(guard, Condition::TRUE), condition]),
            }
        }
        Ok(())
    }

    fn in_context<T>(&mut self, context: Context, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.front.context, context);
        let result = inner(self);
        self.front.context = outer;
        result
    }

    /// Runs `body` for every value of the binders, until it gives `false`.
    fn for_each_value(
        &mut self,
        binders: &'t [Binder<'t>],
        body: &mut dyn FnMut(&mut Self) -> Expanded<bool>,
    ) -> Expanded<bool> {
        let Some((binder, rest)) = binders.split_first() else { return body(self) };
        let (low, high) = self.range(&binder.range)?;
        let shadowed = self.front.bound.get(binder.name.text).copied();
        // Charge for the whole range first, so that a huge one is refused without being run.
        let mut outcome =
            self.spend((high - low + 1).max(0).try_into().unwrap_or(usize::MAX), binder.range.span).map(|()| true);
        let mut values = low..=high;
        while let (Ok(true), Some(value)) = (&outcome, values.next()) {
            self.front.bound.insert(binder.name.text, value);
            outcome = self.deeper(1, |this| this.for_each_value(rest, body));
        }
        match shadowed {
            Some(value) => self.front.bound.insert(binder.name.text, value),
            None => self.front.bound.remove(binder.name.text),
        };
        outcome
    }

    /// Visits the items that are no loops, once for each turn of the loops around them.
    fn unroll(
        &mut self,
        items: &'t [Item<'t>],
        visit: &mut dyn FnMut(&mut Self, &'t Item<'t>) -> Expanded<()>,
    ) -> Expanded<()> {
        for item in items {
            self.attempt(|this| match item {
                Item::For(binders, body) => {
                    this.for_each_value(binders, &mut |this| {
                        this.spend(body.len(), binders[0].range.span)?;
                        this.unroll(body, visit).map(|()| true)
                    })?;
                    Ok(())
                }
                _ => visit(this, item),
            })?;
        }
        Ok(())
    }

    fn source(&self, span: Span) -> &'t str {
        &self.front.text[span.range()]
    }

    fn quoted(&self, span: Span) -> String {
        quote(self.source(span))
    }
}
