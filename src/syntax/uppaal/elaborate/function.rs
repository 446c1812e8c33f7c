//! A declared function becomes one function of the model for each process and each choice of what it takes by
//! reference.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::reference::{Reference, Store, Varying};
use super::scope::Meaning;
use super::types::{Range, Type};
use super::{Context, Elaborator, Expanded};
use crate::model::{self, Action, Call, Place, ProcessId, Span, Statement, Term, Variable};
use crate::syntax::uppaal::tree::{Function, Name};

/// What is learnt of the function or the update at hand while it is read.
#[derive(Default)]
pub struct Frame {
    pub result: Option<Reference>,
    pub reads_state: bool,
    pub writes_state: bool,
    /// The locals before the function's own are those of its callers, which it took by reference.
    pub lowest_written_local: Option<usize>,
    pub deepest: usize,
    pub temporaries: usize,
}

impl Frame {
    pub fn note_write_of_local(&mut self, local: usize) {
        self.lowest_written_local = Some(self.lowest_written_local.map_or(local, |lowest| lowest.min(local)));
    }
}

/// How one parameter is passed.
pub enum Passed {
    /// With whether the parameter is `const`.
    Value(Type, bool),
    Reference(Reference),
}

pub struct Specialised {
    pub function: Arc<model::Function>,
    /// The local that receives each argument.
    pub parameters: Vec<Reference>,
    pub result: Option<Reference>,
    /// As its body left it, but with only the writes to its callers' locals, and with its depth counted from its call.
    pub frame: Frame,
    /// For a struct as the result, a function that gives each of its cells to a term.
    pub by_cell: RefCell<Vec<Arc<model::Function>>>,
}

impl Specialised {
    pub fn is_pure(&self) -> bool {
        !self.frame.writes_state && self.frame.lowest_written_local.is_none()
    }
}

impl<'t> Elaborator<'t> {
    pub(super) fn specialised(
        &mut self,
        function: &'t Function<'t>,
        process: Option<ProcessId>,
        passed: Vec<Passed>,
    ) -> Expanded<Rc<Specialised>> {
        let mut key = vec![function.name.span.start as usize, process.unwrap_or(usize::MAX)];
        for each in &passed {
            let Passed::Reference(reference) = each else {
                key.push(usize::MAX);
                continue;
            };
            let values = reference.varying.as_ref().map(|varying| varying.values);
            let [lowest, len] = values.map_or([0, 0], |values| [values.lowest as usize, values.len]);
            key.extend([
                reference.store() as usize,
                reference.leaves[reference.leaf].first,
                reference.offset,
                lowest,
                len,
            ]);
        }
        if let Some(known) = self.front.specialised.get(&key) {
            return Ok(known.clone());
        }
        let outer = std::mem::take(&mut self.front.frame);
        let made = self.in_process(process, |this| {
            this.in_block(|this| this.in_context(Context::Program, |this| this.specialise(function, passed)))
        });
        self.front.frame = outer;
        let made = Rc::new(made?);
        self.front.specialised.insert(key, made.clone());
        Ok(made)
    }

    fn specialise(&mut self, function: &'t Function<'t>, passed: Vec<Passed>) -> Expanded<Specialised> {
        let (Name { text: name, span }, first_local) = (function.name, self.model.locals.len());
        let (of, constant) = self.written_type(&function.result)?;
        if !matches!(of, Type::Void) {
            self.front.frame.result = Some(self.allocate(&of, format!("{name}()"), Store::Locals, constant, span)?);
        }
        let (mut parameters, mut borrows_locals) = (Vec::new(), false);
        for (parameter, passed) in function.parameters.iter().zip(passed) {
            borrows_locals |= matches!(&passed, Passed::Reference(reference) if reference.store() == Store::Locals);
            let variable = self.parameter(parameter.declarator.name, passed, &mut parameters)?;
            self.define(parameter.declarator.name, Meaning::Stored(variable))?;
        }
        let ((), mut body) = self.apart(|this| this.block(&function.body))?;
        body.pop_if(|last| last.action == Action::Return);

        let mut frame = std::mem::take(&mut self.front.frame);
        frame.lowest_written_local.take_if(|&mut local| local >= first_local);
        frame.deepest = frame.deepest.saturating_sub(self.front.depth);
        let result = frame.result.take();
        let single = result.as_ref().filter(|result| !result.of.is_compound()).map(Reference::first);
        let cells = parameters.iter().map(Reference::first).collect();
        let function = self.model.add_function(name.to_owned(), cells, single, body);
        self.front.reads_state.push(frame.reads_state || borrows_locals);
        Ok(Specialised { function, parameters, result, frame, by_cell: RefCell::default() })
    }

    /// What the name of a parameter stands for. The locals that a call must fill are added to `locals`.
    fn parameter(
        &mut self,
        Name { text, span }: Name,
        passed: Passed,
        locals: &mut Vec<Reference>,
    ) -> Expanded<Reference> {
        match passed {
            Passed::Value(of, constant) => {
                let variable = self.allocate(&of, text.to_owned(), Store::Locals, constant, span)?;
                locals.extend(self.parts(variable.clone(), span)?);
                Ok(variable)
            }
            Passed::Reference(mut variable) => {
                if let Some(Varying { values, term, is_plain, cost, .. }) = &mut variable.varying {
                    let of = Type::Integer(Range::bounded(values.lowest, values.highest()));
                    let index = self.allocate(&of, format!("&{text}"), Store::Locals, true, span)?;
                    (*term, *is_plain, *cost) = (Term::Read(Variable::Local(index.clone().place())), false, 1);
                    variable.path = text.to_owned();
                    locals.push(index);
                }
                Ok(variable)
            }
        }
    }

    /// A term has one value, so each cell of a struct gets a function that makes the call and gives that cell.
    pub(super) fn functions_by_cell(
        &mut self,
        called: &Specialised,
        span: Span,
    ) -> Expanded<Vec<Arc<model::Function>>> {
        let (function, is_new) = (&called.function, called.by_cell.borrow().is_empty());
        if let (Some(result), true) = (&called.result, is_new) {
            let read = |&local| Term::Read(Variable::Local(Place::fixed(local)));
            let arguments = function.parameters.iter().map(read).collect();
            let call = Action::Call(Call { function: function.clone(), arguments, spelling: None, span });
            let mut all = Vec::new();
            for cell in self.parts(result.clone(), span)? {
                self.spend(function.parameters.len(), span)?;
                let (name, body) = (function.name.clone(), vec![Statement { action: call.clone(), span }]);
                all.push(self.model.add_function(name, function.parameters.clone(), Some(cell.first()), body));
                self.front.reads_state.push(self.front.reads_state[function.id]);
            }
            called.by_cell.replace(all);
        }
        Ok(called.by_cell.borrow().clone())
    }
}
