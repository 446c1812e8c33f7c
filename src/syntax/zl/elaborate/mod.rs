//! Tree to model: names are resolved, and templates, loops and quantifiers expanded.

mod action;
mod bound;
mod check;
mod choice;
mod condition;
mod declare;
mod edge;
mod lints;
mod lookup;
mod process;
mod scope;
mod seed;
mod sync;
mod truncation;
mod unknown;
mod value;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hashbrown::HashSet;

use self::choice::Choice;
use self::scope::{Entry, Instances, Scope};
pub use self::seed::names_of;
use self::sync::PortUse;
use super::MOST_ERRORS;
use super::tree::{Binder, File, Item};
use crate::model::{Condition, Diagnostic, LocationId, Model, ProcessId, Span};
use crate::syntax::Symbol;
use crate::syntax::characters::quote;
use crate::syntax::limit::Limit;
use crate::syntax::truncation::Truncation;

/// A step is one name, number or operator of the model with every template, `for` and quantifier written out.
const EXPANSION: Limit = Limit { most: 3_000_000, what: "steps to expand templates, `for` and quantifiers" };
const CHECKS: Limit = Limit { most: 10_000, what: "checks" };

/// `diagnostics` holds the parser's errors, if any, and gains those of elaboration. The model is there if none is an error.
/// The number is that of the steps spent on expansion. With a `network`, which another reader made, the file holds only checks.
pub fn elaborate(
    text: &str,
    network: Option<&Model>,
    file: &File,
    symbols: &[Symbol],
    diagnostics: &mut Vec<Diagnostic>,
) -> (Option<Model>, usize) {
    let mut elaborator = Elaborator {
        text,
        symbols,
        unparsed_words: Some(&file.unparsed_words),
        errors: diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count(),
        diagnostics: std::mem::take(diagnostics),
        ..Elaborator::default()
    };
    // The result can be ignored: each failure has left a diagnostic.
    let _ = match network {
        Some(network) => {
            elaborator.seed(network);
            elaborator.checks(&file.items)
        }
        None => elaborator.file(&file.items),
    };
    *diagnostics = elaborator.diagnostics;
    ((elaborator.errors == 0).then_some(elaborator.model), elaborator.steps.min(EXPANSION.most))
}

enum Stop {
    /// The reason has been reported, or needs no report.
    Failed,
    /// A limit was passed, and nothing more is read.
    Halted,
    /// The enclosing [`Elaborator::cases`] must try again for each value of an index.
    Choose(Box<Choice>),
    /// The values being tried name no process. The enclosing [`Elaborator::cases`] makes this case a fault.
    NoInstance(Box<Choice>),
}

type Elaborated<T> = Result<T, Stop>;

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
}

#[derive(Default)]
struct Elaborator<'t> {
    text: &'t str,
    symbols: &'t [Symbol],
    unparsed_words: Option<&'t HashSet<&'t str>>,
    model: Model,
    /// Another reader made the model, so no message may advise a declaration in this language.
    is_seeded: bool,

    globals: BTreeMap<&'t str, Rc<Entry>>,
    events: BTreeMap<&'t str, Rc<Entry>>,
    templates: BTreeMap<&'t str, Rc<Instances>>,
    /// The locations that carry each label. Only other formats have labels.
    labels: BTreeMap<&'t str, Vec<(ProcessId, LocationId)>>,
    /// One for each process, and one more while an automaton is read.
    scopes: Vec<Scope<'t>>,
    /// The values of all constants, which their entries point into.
    constants: Vec<i64>,
    /// The constants that were computed with a division that left a remainder.
    truncated_constants: BTreeMap<usize, Truncation>,
    /// The first cells of the hidden arrays, by name.
    tables: BTreeMap<String, usize>,
    port_uses: Vec<PortUse>,
    check_names: BTreeSet<String>,

    /// The scope being read.
    here: Option<usize>,
    context: Context,
    /// The values of the parameters and of the variables of enclosing loops and quantifiers.
    bound: BTreeMap<&'t str, i64>,
    /// The values being tried for indices that depend on variables.
    chosen: Vec<(Span, i64)>,
    /// A constant has decided that this part is never evaluated, so its indices may be out of range.
    skipping: bool,
    /// The truncations in the value being read, if it may become a time.
    truncations: Option<Vec<Truncation>>,

    steps: usize,
    locations: usize,
    edges: usize,
    errors: usize,
    diagnostics: Vec<Diagnostic>,
    /// Where something has been reported, so that a template reports it once.
    reported: BTreeSet<(Span, bool)>,
    /// The unknown names that have been reported, each with the process in which it stood.
    missing: BTreeSet<(&'t str, &'t str)>,
}

impl<'t> Elaborator<'t> {
    /// The passes let every name but a constant be used before its declaration.
    fn file(&mut self, items: &'t [Item<'t>]) -> Elaborated<()> {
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
        if self.errors == 0 {
            self.whole_model()?;
        }
        Ok(())
    }

    fn whole_model(&mut self) -> Elaborated<()> {
        if self.model.processes.is_empty() {
            let message = "a model needs a process: add `process P { initial location idle }`";
            return Err(self.error(self.templates.values().next().map_or(Span::default(), |first| first.span), message));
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
    fn end_guards(&mut self, items: &'t [Item<'t>]) -> Elaborated<()> {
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
        let outer = std::mem::replace(&mut self.context, context);
        let result = inner(self);
        self.context = outer;
        result
    }

    /// Goes on after a failure, so that later errors are found too.
    fn attempt<T>(&mut self, inner: impl FnOnce(&mut Self) -> Elaborated<T>) -> Elaborated<Option<T>> {
        match inner(self) {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Failed) if self.errors < MOST_ERRORS => Ok(None),
            Err(Stop::Choose(choice) | Stop::NoInstance(choice)) => {
                self.must_be_constant(choice.span);
                Ok(None)
            }
            Err(_) => Err(Stop::Halted),
        }
    }

    /// Looks for mistakes in a part that is never evaluated, as `a[i + 1]` is in `i < N and a[i + 1] == 0`.
    fn skip<T>(&mut self, inner: impl FnOnce(&mut Self) -> Elaborated<T>) -> Elaborated<()> {
        let outer = std::mem::replace(&mut self.skipping, true);
        let outcome = inner(self);
        self.skipping = outer;
        if let Err(Stop::Halted) = outcome { Err(Stop::Halted) } else { Ok(()) }
    }

    /// Runs `body` for every value of the binders, until it gives `false`.
    fn for_each_value(
        &mut self,
        binders: &'t [Binder<'t>],
        body: &mut dyn FnMut(&mut Self) -> Elaborated<bool>,
    ) -> Elaborated<bool> {
        let Some((binder, rest)) = binders.split_first() else { return body(self) };
        let (low, high) = self.range(&binder.range)?;
        let shadowed = self.bound.get(binder.name.text).copied();
        // Charge for the whole range first, so that a huge one is refused without being run.
        let mut outcome =
            self.spend((high - low + 1).max(0).try_into().unwrap_or(usize::MAX), binder.range.span).map(|()| true);
        let mut values = low..=high;
        while let (Ok(true), Some(value)) = (&outcome, values.next()) {
            self.bound.insert(binder.name.text, value);
            outcome = self.for_each_value(rest, body);
        }
        match shadowed {
            Some(value) => self.bound.insert(binder.name.text, value),
            None => self.bound.remove(binder.name.text),
        };
        outcome
    }

    /// Visits the items that are no loops, once for each turn of the loops around them.
    fn unroll(
        &mut self,
        items: &'t [Item<'t>],
        visit: &mut dyn FnMut(&mut Self, &'t Item<'t>) -> Elaborated<()>,
    ) -> Elaborated<()> {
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

    fn spend(&mut self, steps: usize, span: Span) -> Elaborated<()> {
        self.steps = self.steps.saturating_add(steps);
        self.within(EXPANSION, self.steps, span)
    }

    fn within(&mut self, limit: Limit, count: usize, span: Span) -> Elaborated<()> {
        limit.check(count, span).map_err(|refusal| {
            self.errors += 1;
            self.diagnostics.push(refusal);
            Stop::Halted
        })
    }

    fn source(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    fn quoted(&self, span: Span) -> String {
        quote(self.source(span))
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Stop {
        // Wording a message costs as much as several steps, even one that is then dropped.
        self.steps = self.steps.saturating_add(10);
        self.record(diagnostic);
        Stop::Failed
    }

    /// Keeps the first error and the first warning at each place.
    fn record(&mut self, diagnostic: Diagnostic) {
        let room = diagnostic.is_error() || self.diagnostics.len() < 3 * MOST_ERRORS;
        if room && self.reported.insert((diagnostic.span, diagnostic.is_error())) {
            self.errors += usize::from(diagnostic.is_error());
            self.diagnostics.push(diagnostic);
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Stop {
        self.report(Diagnostic::error(span, message))
    }

    /// An error that replacing its own text mends.
    fn correct(&mut self, span: Span, replacement: impl Into<String>, message: impl Into<String>) -> Stop {
        self.report(Diagnostic::error(span, message).with_mend(span, replacement))
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::warning(span, message));
    }

    /// `i = 2, j = 1`
    fn bound_values(&self) -> String {
        self.bound.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
    }

    /// ` (with i = 2)`: the instance of a template or a loop in which a mistake shows.
    fn instance_note(&self) -> String {
        if self.bound.is_empty() { String::new() } else { format!(" (with {})", self.bound_values()) }
    }
}
