//! Declared names and what they stand for.

use hashbrown::HashMap;

use super::Result;
use super::declaration::Piece;
use super::problems::error;
use crate::model::{Array, ClockKind, Diagnostic, Dimension};
use crate::syntax::characters::quote;
use crate::syntax::nearest::suggest;

/// Names of one kind, in the order of their declarations.
pub struct Scope<T> {
    meanings: HashMap<String, T>,
    names: Vec<String>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { meanings: HashMap::new(), names: Vec::new() }
    }
}

impl<T: Copy> Scope<T> {
    /// `what` is the kind of thing, for messages: "event".
    pub fn declare(&mut self, name: Piece, meaning: T, what: &str) -> Result<()> {
        if self.meanings.contains_key(name.text) {
            return error(name.span(), format!("the {what} `{}` is declared twice", name.text));
        }
        self.meanings.insert(name.text.into(), meaning);
        self.names.push(name.text.into());
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.meanings.get(name).copied()
    }

    pub fn find(&self, name: Piece, what: &str) -> Result<T> {
        self.find_or(name, || format!("no {what} {} is declared above", quote(name.text)))
    }

    pub fn find_or(&self, name: Piece, message: impl FnOnce() -> String) -> Result<T> {
        if let Some(meaning) = self.get(name.text) {
            return Ok(meaning);
        }
        name.name()?;
        Err(Box::new(suggest(Diagnostic::error(name.span(), message()), name.text, self.names())))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Forgets all but the first `len` names.
    pub fn truncate(&mut self, len: usize) {
        for name in self.names.drain(len..) {
            self.meanings.remove(&name);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Integer,
    Local,
    Clock { kind: ClockKind, timer: bool },
}

/// A variable: an array of `len` cells, or a single one.
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    pub storage: Storage,
    pub first: usize,
    pub len: usize,
}

impl Cells {
    /// A variable of size 1 is a single item, and the indices of any other start at 0.
    pub fn array(self, name: &str) -> Array {
        let dimensions = if self.len == 1 { Vec::new() } else { vec![Dimension { lowest: 0, len: self.len }] };
        Array { name: name.into(), first: self.first, dimensions }
    }
}
