//! Tree to model: types are laid out, templates, `select` and quantifiers expanded, and functions specialised.

mod assign;
mod call;
mod channel;
mod condition;
mod constant;
mod declare;
mod edge;
mod function;
mod initialiser;
mod lookup;
mod process;
mod program;
mod query;
mod reference;
mod scope;
mod statement;
mod storage;
mod system;
mod types;
mod value;
mod written_type;

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use self::function::{Frame, Specialised};
use self::scope::{Meaning, Scopes};
use super::tree::{File, Item};
use super::writes;
use crate::model::{Diagnostic, Model, Span, Statement, limits};
use crate::syntax::characters::quote;
use crate::syntax::expand::{Expanded, Expansion, FrontEnd, Instances, NamedConstant};
use crate::syntax::limit::Limit;

pub struct Elaborated {
    /// There if no diagnostic is an error.
    pub model: Option<Model>,
    pub constants: Vec<NamedConstant>,
    pub diagnostics: Vec<Diagnostic>,
    pub steps: usize,
}

/// `diagnostics` are the warnings so far. The queries are left out if a claim takes their place.
pub fn elaborate(text: &str, file: &File, with_queries: bool, diagnostics: Vec<Diagnostic>) -> Elaborated {
    let front = Uppaal { text, is_old: file.is_old, operations_left: limits::CALL_STEPS, ..Uppaal::default() };
    let mut elaborator = Elaborator::new(front, diagnostics);
    // Each failure has left a diagnostic.
    if elaborator.network(file).is_ok() && elaborator.errors == 0 && with_queries {
        elaborator.queries(&file.queries);
    }
    let constants = std::mem::take(&mut elaborator.front.named_constants);
    let operations = (limits::CALL_STEPS - elaborator.front.operations_left) as usize;
    let (model, diagnostics, steps) = elaborator.finish();
    Elaborated { model, constants, diagnostics, steps: steps + operations }
}

type Elaborator<'t> = Expansion<Uppaal<'t>>;

/// Where the expression at hand stands, which decides what it may read and change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Context {
    #[default]
    Declaration,
    Guard,
    Invariant,
    Channel,
    /// An update, or the body of a function.
    Program,
    Query,
}

#[derive(Default)]
struct Uppaal<'t> {
    text: &'t str,
    is_old: bool,
    scopes: Scopes<'t>,
    /// The processes of each name on the system line.
    families: HashMap<&'t str, Rc<Instances>>,
    /// The names that each template may assign.
    assigned: HashMap<&'t str, Rc<HashSet<&'t str>>>,
    named_constants: Vec<NamedConstant>,
    /// The functions that have been made, by their declaration, their process and what they take by reference.
    specialised: HashMap<Vec<usize>, Rc<Specialised>>,
    /// For each function of the model, whether it reads a variable of the state.
    reads_state: Vec<bool>,
    /// What calls may still cost while the model is read.
    operations_left: u64,

    context: Context,
    /// The statements so far of the block at hand, with those that its expressions need to run first.
    program: Vec<Statement>,
    frame: Frame,
    /// The levels of expressions, statements and calls around the one at hand.
    depth: usize,
}

impl FrontEnd for Uppaal<'_> {
    fn instance_note(&self) -> String {
        self.scopes.instance_note()
    }

    fn not_constant(&self, span: Span) -> String {
        let text = quote(&self.text[span.range()]);
        format!("{text} must be known before the model runs, so it may use only numbers and what is declared `const`")
    }
}

impl<'t> Elaborator<'t> {
    fn network(&mut self, file: &'t File<'t>) -> Expanded<()> {
        let writing_functions = writes::writing_functions(file);
        for template in file.templates() {
            let assigned = || Rc::new(writes::assigned_names(template, &writing_functions));
            self.front.assigned.entry(template.name.text).or_insert_with(assigned);
        }
        for item in &file.items {
            self.attempt(|this| match item {
                Item::Declaration(declaration) => this.declaration(declaration),
                Item::Template(template) => this.define(template.name, Meaning::Template(template)),
                Item::Instantiation(instantiation) => {
                    this.define(instantiation.name, Meaning::Instantiation(instantiation))
                }
                Item::Priorities(..) => Ok(()),
            })?;
        }
        self.attempt(|this| this.priorities(file))?;
        file.system.iter().try_for_each(|system| self.system(system))?;
        self.no_late_start_with_priorities();
        self.warn_of_unused_labels(file);
        self.synchronise()
    }

    fn in_context<T>(&mut self, context: Context, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.front.context, context);
        let result = inner(self);
        self.front.context = outer;
        result
    }

    /// Reads one level further down. The levels of a function count on top of those around its call.
    fn deeper<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> Expanded<T>) -> Expanded<T> {
        self.spend(1, span)?;
        self.reach_depth(self.front.depth + 1, span)?;
        self.front.depth += 1;
        let outcome = inner(self);
        self.front.depth -= 1;
        outcome
    }

    fn reach_depth(&mut self, depth: usize, span: Span) -> Expanded<()> {
        const DEPTH: Limit = Limit { what: "levels of nesting, with those of the functions called", ..Limit::NESTING };
        self.front.frame.deepest = self.front.frame.deepest.max(depth);
        self.within(DEPTH, depth, span)
    }

    fn source(&self, span: Span) -> &'t str {
        &self.front.text[span.range()]
    }

    fn quoted(&self, span: Span) -> String {
        quote(self.source(span))
    }
}
