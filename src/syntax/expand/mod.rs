//! What the front ends with templates and arrays share as they write a model out: a budget of steps, the
//! diagnostics, the cells of variables, the cases of variable indices, and the synchronisations.

mod cells;
mod choice;
mod index;
mod instances;
mod interval;
mod sync;

use std::collections::{BTreeMap, BTreeSet};

pub use self::cells::{Cells, NamedConstant};
use self::choice::Choice;
pub use self::choice::{Cases, if_then_else, statement_tree};
pub use self::index::failed_operation;
pub use self::instances::Instances;
use self::sync::PortUse;
pub use self::sync::{PortCase, opposite};
use super::limit::Limit;
use crate::model::{Diagnostic, EventId, Model, Span, Term};

/// Each stage of a reader gives up after this many errors: more would only bury the first.
pub const MOST_ERRORS: usize = 30;

/// A step is one name, number or operator of the model with every template, `for` and quantifier written out.
const EXPANSION: Limit = Limit { most: 3_000_000, what: "steps to expand templates, `for` and quantifiers" };

pub enum Stop {
    /// The reason has been reported, or needs no report.
    Failed,
    /// A limit was passed, and nothing more is read.
    Halted,
    /// The enclosing [`Expansion::cases`] must try again for each value of an index.
    Choose(Box<Choice>),
    /// The values being tried name no process. The enclosing [`Expansion::cases`] makes this case a fault.
    NoInstance(Box<Choice>),
}

pub type Expanded<T> = Result<T, Stop>;

/// The words of one language, for the messages that are made here.
pub trait FrontEnd {
    /// ` (with i = 2)`: the instance of a template or a loop in which a mistake shows. Empty outside them.
    fn instance_note(&self) -> String;

    /// The message for text that reads a variable where a constant is needed.
    fn not_constant(&self, span: Span) -> String;
}

/// A model under construction. Each language adds its own methods to `Expansion<ItsFrontEnd>`.
pub struct Expansion<F> {
    /// The names in scope, and all else that only one language knows.
    pub front: F,
    pub model: Model,
    /// The values of all constants, which arrays of [`Cells::Constants`] point into.
    pub constants: Vec<i64>,
    /// The channels whose sender does not wait for a receiver.
    pub broadcasts: BTreeSet<EventId>,
    pub port_uses: Vec<PortUse>,
    /// The first cells of the hidden arrays, by name.
    tables: BTreeMap<String, usize>,
    /// The values being tried for indices that depend on variables. One place may stand for several terms, as an
    /// index in a definition does.
    chosen: Vec<(Span, Term, i64)>,
    /// A constant has decided that this part is never evaluated, so its indices may be out of range.
    pub skipping: bool,

    pub steps: usize,
    pub locations: usize,
    edges: usize,
    pub errors: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// Where something has been reported, so that a template reports it once.
    reported: BTreeSet<(Span, bool)>,
}

impl<F: FrontEnd> Expansion<F> {
    /// `diagnostics` are those of the parser.
    pub fn new(front: F, diagnostics: Vec<Diagnostic>) -> Self {
        Expansion {
            front,
            model: Model::default(),
            constants: Vec::new(),
            broadcasts: BTreeSet::new(),
            port_uses: Vec::new(),
            tables: BTreeMap::new(),
            chosen: Vec::new(),
            skipping: false,
            steps: 0,
            locations: 0,
            edges: 0,
            errors: diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count(),
            diagnostics,
            reported: BTreeSet::new(),
        }
    }

    /// The model if there was no error, the diagnostics, and the steps that were spent.
    pub fn finish(self) -> (Option<Model>, Vec<Diagnostic>, usize) {
        ((self.errors == 0).then_some(self.model), self.diagnostics, self.steps.min(EXPANSION.most))
    }

    /// Goes on after a failure, so that later errors are found too.
    pub fn attempt<T>(&mut self, inner: impl FnOnce(&mut Self) -> Expanded<T>) -> Expanded<Option<T>> {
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

    /// Reads a part whose failure spoils no other, and gives its first error in place of reporting it.
    pub fn by_itself<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> Expanded<T>) -> Result<T, Diagnostic> {
        let (steps, errors, earlier) = (self.steps, self.errors, self.diagnostics.len());
        let outcome = self.attempt(inner);
        let found: Vec<_> = self.diagnostics.extract_if(earlier.., |diagnostic| diagnostic.is_error()).collect();
        found.iter().for_each(|error| _ = self.reported.remove(&(error.span, true)));
        self.errors = errors;
        if self.steps > EXPANSION.most {
            // Half of what it spent is given back, so that all such parts together still take a bounded time.
            self.steps = steps.midpoint(EXPANSION.most);
        }
        match (found.into_iter().next(), outcome) {
            (None, Ok(Some(value))) => Ok(value),
            (error, _) => Err(error.unwrap_or_else(|| EXPANSION.refusal(span))),
        }
    }

    /// Looks for mistakes in a part that is never evaluated, as `a[i + 1]` is in `i < N and a[i + 1] == 0`.
    pub fn skip<T>(&mut self, inner: impl FnOnce(&mut Self) -> Expanded<T>) -> Expanded<()> {
        let outer = std::mem::replace(&mut self.skipping, true);
        let outcome = inner(self);
        self.skipping = outer;
        if let Err(Stop::Halted) = outcome { Err(Stop::Halted) } else { Ok(()) }
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Expanded<()> {
        self.steps = self.steps.saturating_add(steps);
        self.within(EXPANSION, self.steps, span)
    }

    pub fn within(&mut self, limit: Limit, count: usize, span: Span) -> Expanded<()> {
        limit.check(count, span).map_err(|refusal| {
            self.errors += 1;
            self.diagnostics.push(refusal);
            Stop::Halted
        })
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Stop {
        // Wording a message costs as much as several steps, even one that is then dropped.
        self.steps = self.steps.saturating_add(10);
        self.record(diagnostic);
        Stop::Failed
    }

    /// Keeps the first error and the first warning at each place.
    pub fn record(&mut self, diagnostic: Diagnostic) {
        let room = diagnostic.is_error() || self.diagnostics.len() < 3 * MOST_ERRORS;
        if room && self.reported.insert((diagnostic.span, diagnostic.is_error())) {
            self.errors += usize::from(diagnostic.is_error());
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) -> Stop {
        self.report(Diagnostic::error(span, message))
    }

    /// An error that replacing its own text mends.
    pub fn correct(&mut self, span: Span, replacement: impl Into<String>, message: impl Into<String>) -> Stop {
        self.report(Diagnostic::error(span, message).with_mend(span, replacement))
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::warning(span, message));
    }

    pub fn must_be_constant(&mut self, span: Span) -> Stop {
        self.error(span, self.front.not_constant(span))
    }

    pub fn instance_note(&self) -> String {
        self.front.instance_note()
    }
}
