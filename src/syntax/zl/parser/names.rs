//! The declared names that change how a text is read.

use std::collections::BTreeSet;

use super::keywords;
use crate::syntax::zl::lexer::ForeignNames;
use crate::syntax::zl::tree::{Declared, Item};

#[derive(Default)]
pub struct Names<'t> {
    pub foreign: ForeignNames<'t>,
    pub fields: Fields<'t>,
    /// The [`keywords::OPERATORS`] that name a value, so that `max - 1` is a difference and not a bound.
    pub operators: Vec<&'t str>,
}

impl<'t> Names<'t> {
    /// Notes a name that can stand by itself in a check.
    pub fn add_value(&mut self, name: &'t str) {
        if keywords::OPERATORS.contains(&name) && !self.operators.contains(&name) {
            self.operators.push(name);
        }
    }

    pub fn add_values_of(&mut self, items: &[Item<'t>]) {
        for item in items {
            match item {
                Item::Declaration(declaration)
                    if !matches!(declaration.declared, Declared::Event | Declared::Channel(_)) =>
                {
                    self.add_value(declaration.declarator.name.text);
                }
                Item::For(binders, items) => {
                    binders.iter().for_each(|binder| self.add_value(binder.name.text));
                    self.add_values_of(items);
                }
                _ => {}
            }
        }
    }
}

/// The structs of another language and their fields at every depth, without indices: `s`, `s.a` and `s.a.b`.
#[derive(Default)]
pub struct Fields<'t> {
    outer: BTreeSet<&'t str>,
    /// Those that follow a process and its dot.
    members: BTreeSet<&'t str>,
}

impl<'t> Fields<'t> {
    pub fn add(&mut self, leaf: &'t str, is_member: bool) {
        let paths = leaf.match_indices('.').map(|(dot, _)| &leaf[..dot]).chain([leaf]);
        if is_member { &mut self.members } else { &mut self.outer }.extend(paths);
    }

    /// A process is no struct, even if it has a channel `P.c`.
    pub fn add_process(&mut self, name: &str) {
        self.outer.remove(name);
    }

    pub fn paths(&self, of_members: bool) -> &BTreeSet<&'t str> {
        if of_members { &self.members } else { &self.outer }
    }
}
