//! UPPAAL's functions. One that only returns a term is also a `define` of the zonelab language.

use super::{ClockName, Term};

#[derive(Clone, Debug)]
pub struct Function {
    /// The first so many slots are the parameters, and the others the locals.
    pub parameters: usize,
    pub slots: Vec<Slot>,
    /// The largest result, if it has one.
    pub result: Option<i64>,
    pub writes: Writes,
    pub body: Vec<Statement>,
}

/// What some code may change besides its own locals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Writes {
    #[default]
    Nothing,
    References,
    Anything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// Ranges over `0..=max`.
    Integer {
        max: i64,
        is_reference: bool,
    },
    /// Of the type of the model's array of integers.
    Array {
        is_reference: bool,
    },
    Clock,
    /// That of a loop.
    Counter,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// Without a value, the slot starts at 0.
    Declare(usize, Option<Term>),
    Evaluate(Term),
    SetClock(ClockName, Term),
    If(Term, Vec<Statement>, Vec<Statement>),
    /// The counter goes up from 0 while it is below the bound, which is evaluated for each turn.
    Loop {
        form: LoopForm,
        counter: usize,
        bound: Term,
        body: Vec<Statement>,
    },
    Return(Option<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopForm {
    While,
    For,
    /// It takes at least one turn.
    DoWhile,
    /// `for (k : int[0, bound - 1])`, with a constant bound.
    Range,
}

impl Statement {
    /// The values that it gives to clocks.
    pub fn settings(&self) -> Vec<&Term> {
        match self {
            Statement::SetClock(_, value) => vec![value],
            Statement::If(_, then, otherwise) => then.iter().chain(otherwise).flat_map(Statement::settings).collect(),
            Statement::Loop { body, .. } => body.iter().flat_map(Statement::settings).collect(),
            _ => Vec::new(),
        }
    }
}
