//! What a name stands for. A name is known from its declaration on, and an inner one hides an outer.

use hashbrown::HashMap;

use super::reference::Reference;
use super::types::Type;
use crate::model::{LocationId, ProcessId, Span};
use crate::syntax::uppaal::tree::{Function, Instantiation, Name, Template};

#[derive(Clone)]
pub enum Meaning<'t> {
    /// A constant that is no array or struct, or the variable of a `select` or a quantifier.
    Number(i64),
    Stored(Reference),
    /// With whether it is `const`.
    Type(Type, bool),
    /// With the process that declares it.
    Function(&'t Function<'t>, Option<ProcessId>),
    Template(&'t Template<'t>),
    Instantiation(&'t Instantiation<'t>),
    /// Its declaration has an error, so its uses say nothing more.
    Broken,
}

impl Meaning<'_> {
    pub fn noun(&self) -> String {
        match self {
            Meaning::Number(_) => "a constant".into(),
            Meaning::Stored(reference) => reference.of.noun(),
            Meaning::Type(..) => "a type".into(),
            Meaning::Function(..) => "a function".into(),
            Meaning::Template(_) => "a template".into(),
            Meaning::Instantiation(_) => "a process".into(),
            Meaning::Broken => "a name".into(),
        }
    }
}

pub type Names<'t> = HashMap<&'t str, (Meaning<'t>, Span)>;

#[derive(Default)]
pub struct ProcessScope<'t> {
    pub name: String,
    pub names: Names<'t>,
    pub locations: HashMap<&'t str, LocationId>,
}

/// The scopes inside the global one.
#[derive(Default)]
pub struct Inner<'t> {
    pub process: Option<ProcessId>,
    /// Of functions, `select` and quantifiers, the innermost last.
    pub blocks: Vec<Names<'t>>,
}

#[derive(Default)]
pub struct Scopes<'t> {
    pub globals: Names<'t>,
    pub processes: Vec<ProcessScope<'t>>,
    pub inner: Inner<'t>,
}

impl<'t> Scopes<'t> {
    fn visible(&self) -> impl Iterator<Item = &Names<'t>> {
        let process = self.inner.process.map(|process| &self.processes[process].names);
        self.inner.blocks.iter().rev().chain(process).chain([&self.globals])
    }

    /// Templates and functions are read when they are used, so the order of the text is tested here.
    pub fn find(&self, name: Name) -> Option<&Meaning<'t>> {
        let mut declarations = self.visible().filter_map(|names| names.get(name.text));
        declarations.find(|(_, declared)| *declared < name.span).map(|(meaning, _)| meaning)
    }

    /// In a fixed order.
    pub fn visible_names(&self) -> Vec<&'t str> {
        let mut names: Vec<_> = self.visible().flat_map(|names| names.keys().copied()).collect();
        names.sort_unstable();
        names
    }

    pub fn innermost(&mut self) -> &mut Names<'t> {
        match (self.inner.blocks.last_mut(), self.inner.process) {
            (Some(block), _) => block,
            (None, Some(process)) => &mut self.processes[process].names,
            (None, None) => &mut self.globals,
        }
    }

    /// The name by which a query knows what is declared here, unless no query can.
    pub fn qualified(&self, name: &str) -> Option<String> {
        self.inner.blocks.is_empty().then(|| match self.inner.process {
            Some(process) => format!("{}.{name}", self.processes[process].name),
            None => name.to_owned(),
        })
    }

    pub fn instance_note(&self) -> String {
        self.inner
            .process
            .map_or(String::new(), |process| format!(" (in the process `{}`)", self.processes[process].name))
    }
}
