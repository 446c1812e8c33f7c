//! `define`: a condition or a term with a name, which is written out wherever it is used.

use std::collections::BTreeMap;
use std::mem::replace;
use std::rc::Rc;

use super::scope::{Argument, Defined, Entry, Sort};
use super::{Context, Elaborator, Expanded, Stop};
use crate::model::{Array, Span, Term};
use crate::small_module::{assume_full, require_full};
use crate::syntax::characters::quote;
use crate::syntax::limit::Limit;
use crate::syntax::zl::tree::{Definition, Expression, Name, Segment};

/// The levels of nesting that a use of a definition adds. It takes as much of the stack as these would.
const LEVELS: usize = 2;

/// How the body of a definition is read: as a condition, or as a term or a time.
type Reader<'t, T> = fn(&mut Elaborator<'t>, &'t Expression<'t>) -> Expanded<T>;

impl<'t> Elaborator<'t> {
    pub(super) fn define(&mut self, name: Name<'t>, definition: &'t Definition<'t>) -> Expanded<Entry> {
        require_full().map_err(|left_out| self.report(left_out.into()))?;
        self.spend(1 + definition.parameters.len(), name.span)?;
        self.distinct_parameters(&definition.parameters)?;
        let sort = Sort::Definition(self.front.definitions.len());
        self.front.definitions.push(Defined { name, definition, owner: self.front.here, is_used: false });
        Ok(Entry { sort, array: Array { name: name.text.into(), first: 0, dimensions: Vec::new() }, span: name.span })
    }

    /// Enters an expression. The parser bounds the depth of each, but definitions put one inside another.
    pub(super) fn descend(&mut self, span: Span) -> Expanded<()> {
        self.reach_depth(self.front.depth + 1, span)?;
        self.front.depth += 1;
        Ok(())
    }

    /// Counts levels that are no expressions, but take their share of the stack.
    pub(super) fn deeper<T>(&mut self, levels: usize, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.front.depth += levels;
        let result = inner(self);
        self.front.depth -= levels;
        result
    }

    fn reach_depth(&mut self, depth: usize, span: Span) -> Expanded<()> {
        self.front.deepest = self.front.deepest.max(depth);
        if self.front.expanding.is_empty() { Ok(()) } else { self.within(Limit::NESTING, depth, span) }
    }

    pub(super) fn copy_of(&mut self, argument: &Argument, span: Span) -> Expanded<Term> {
        self.spend(argument.size, span)?;
        self.reach_depth(self.front.depth - 1 + argument.height, span)?;
        Ok(argument.term.clone())
    }

    /// What `call` stands for.
    pub(super) fn write_out<T>(&mut self, id: usize, call: &'t Segment<'t>, read: Reader<'t, T>) -> Expanded<T> {
        assume_full();
        self.fitting_call(id, call)?;
        let arguments = call.arguments.iter().map(|argument| self.argument(argument)).collect::<Expanded<_>>()?;
        self.read_body(id, arguments, call.span, read)
    }

    fn fitting_call(&mut self, id: usize, call: &Segment) -> Expanded<()> {
        let Defined { name: Name { text: name, .. }, definition, .. } = self.front.definitions[id];
        if let Some(position) = self.front.expanding.iter().position(|&open| open == id) {
            let between = self.front.expanding.get(position + 1).map(|&next| self.front.definitions[next].name.text);
            let through = between.map_or(String::new(), |other| format!(" through `{other}`"));
            let message = format!(
                "`{name}` uses itself{through}, so it cannot be written out: to repeat, use `forall`, `exists` or `sum`"
            );
            return Err(self.error(call.span, message));
        }
        if call.arguments.len() == definition.parameters.len() && call.indices.is_empty() {
            return Ok(());
        }
        if definition.parameters.is_empty() {
            return Err(self.correct(call.span, name, format!("`{name}` has no parameters: write it alone")));
        }
        let written = |parts: Vec<&str>| format!("{name}({})", parts.join(", "));
        if call.arguments.is_empty() && call.indices.len() == definition.parameters.len() {
            let mended = written(call.indices.iter().map(|index| self.source(index.span)).collect());
            let message = format!("a definition takes parentheses: write {}", quote(&mended));
            return Err(self.correct(call.span, mended, message));
        }
        let head = written(definition.parameters.iter().map(|parameter| parameter.text).collect());
        Err(self.error(call.span, format!("give one integer for each parameter of {}", quote(&head))))
    }

    fn argument(&mut self, expression: &'t Expression<'t>) -> Expanded<Argument> {
        let (steps, deepest) = (self.steps, replace(&mut self.front.deepest, self.front.depth));
        let term = self.term(expression);
        let height = self.front.deepest - self.front.depth;
        self.front.deepest = self.front.deepest.max(deepest);
        Ok(Argument { term: term?, size: self.steps - steps, height })
    }

    /// The body sees the names of the place where it is declared, and none of the place where it is used.
    fn read_body<T>(&mut self, id: usize, values: Vec<Argument>, call: Span, read: Reader<'t, T>) -> Expanded<T> {
        self.front.definitions[id].is_used = true;
        let Defined { name, definition, owner, .. } = self.front.definitions[id];
        let mut bound = owner.map(|owner| self.front.scopes[owner].parameters.clone()).unwrap_or_default();
        self.spend(bound.len(), call)?;
        let mut arguments = BTreeMap::new();
        for (parameter, argument) in definition.parameters.iter().zip(values) {
            if let Term::Constant(value) = argument.term {
                bound.insert(parameter.text, value);
            } else {
                bound.remove(parameter.text);
                arguments.insert(parameter.text, Rc::new(argument));
            }
        }
        let front = &mut self.front;
        let outer = (
            replace(&mut front.here, owner),
            replace(&mut front.bound, bound),
            replace(&mut front.arguments, arguments),
        );
        front.expanding.push(id);
        let outcome = self.deeper(LEVELS, |this| read(this, &definition.body));
        self.front.expanding.pop();
        (self.front.here, self.front.bound, self.front.arguments) = outer;
        if let (Err(Stop::Halted), []) = (&outcome, &self.front.expanding[..]) {
            self.blame_limit_on(name.text, call);
        }
        outcome
    }

    /// The limit is met deep inside some body, which by itself looks harmless.
    fn blame_limit_on(&mut self, name: &str, call: Span) {
        if let Some(refusal) = self.diagnostics.last_mut().filter(|last| Limit::is_refusal(last)) {
            refusal.span = call;
            refusal.message += &format!(", once `{name}` and the definitions that it uses are written out");
        }
    }

    /// Looks for mistakes in the definitions from `first` on that nothing has used.
    pub(super) fn read_unused_definitions(&mut self, first: usize) -> Expanded<()> {
        for id in first..self.front.definitions.len() {
            let Defined { name, definition, is_used: false, .. } = self.front.definitions[id] else { continue };
            let ones =
                || definition.parameters.iter().map(|_| Argument { term: Term::Constant(1), size: 1, height: 1 });
            self.in_context(Context::Unused, |this| match this.defines_condition(id) {
                true => this.skip(|this| this.read_body(id, ones().collect(), name.span, Self::condition)),
                false => this.skip(|this| this.read_body(id, ones().collect(), name.span, Self::time)),
            })?;
        }
        Ok(())
    }
}
