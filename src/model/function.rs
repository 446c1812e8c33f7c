//! Functions on integers and clocks. None is recursive, so each has locals of its own at fixed places.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Model, Span, Statement, Term};

/// Its position in [`Model::functions`], where it follows every function that it calls.
pub type FunctionId = usize;

/// A reader makes one for each process that calls it, and for each combination of what is passed by reference.
#[derive(Debug)]
#[non_exhaustive]
pub struct Function {
    pub id: FunctionId,
    pub name: String,
    /// The locals that receive the arguments.
    pub parameters: Vec<usize>,
    /// The local that holds the value of a call.
    pub result: Option<usize>,
    /// It has no guards, timers or future clocks, and sets or declares each of its locals before it reads it.
    pub body: Vec<Statement>,
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        self.id == other.id
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// Evaluates all the arguments, stores them in the parameters, and runs the body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: Arc<Function>,
    /// One for each parameter.
    pub arguments: Vec<Term>,
    /// How to print it, where its name and these arguments would not say what was written.
    pub spelling: Option<String>,
    pub span: Span,
}

impl Model {
    pub fn add_function(
        &mut self,
        name: String,
        parameters: Vec<usize>,
        result: Option<usize>,
        body: Vec<Statement>,
    ) -> Arc<Function> {
        let function = Arc::new(Function { id: self.functions.len(), name, parameters, result, body });
        self.functions.push(function.clone());
        function
    }
}
