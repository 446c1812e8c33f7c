//! The names that a text declares, read off its tree.

use hashbrown::HashMap;

use super::tree::{Base, Declaration, File, Item, Name, Parameter, Statement, StatementKind, Type, content};
use crate::syntax::{Symbol, SymbolKind};

pub fn collect(file: &File) -> Vec<Symbol> {
    let mut collector = Collector::default();
    for item in &file.items {
        collector.owner = None;
        match item {
            Item::Declaration(declaration) => collector.declaration(declaration),
            Item::Instantiation(instantiation) => collector.add(instantiation.name, SymbolKind::Process),
            Item::Template(template) => {
                collector.add(template.name, SymbolKind::Process);
                collector.owner = Some(template.name.text);
                collector.parameters(&template.parameters);
                template.declarations.iter().for_each(|declaration| collector.declaration(declaration));
                let locations = template.locations.iter().map(|location| &location.name);
                locations.chain(&template.branchpoints).for_each(|&name| collector.add(name, SymbolKind::Location));
                let selects = template.edges.iter().filter_map(|edge| content(&edge.select));
                selects.flatten().for_each(|binder| collector.add(binder.name, SymbolKind::Constant));
            }
            Item::Priorities(..) => {}
        }
    }
    collector.symbols
}

#[derive(Default)]
struct Collector<'t> {
    symbols: Vec<Symbol>,
    owner: Option<&'t str>,
    /// The last kind of each name, by its owner.
    kinds: HashMap<(Option<&'t str>, &'t str), SymbolKind>,
    /// The kind of a variable of each named type.
    types: HashMap<&'t str, SymbolKind>,
}

impl<'t> Collector<'t> {
    fn add(&mut self, name: Name<'t>, kind: SymbolKind) {
        if self.kinds.insert((self.owner, name.text), kind) != Some(kind) {
            self.symbols.push(Symbol { name: name.text.to_owned(), kind, owner: self.owner.map(str::to_owned) });
        }
    }

    /// The kind of a variable of this type. The fields of a struct are added on the way.
    fn kind_of(&mut self, of: &Type<'t>) -> SymbolKind {
        if let Base::Struct(fields) = &of.base {
            for (of, declarators) in fields {
                let kind = self.kind_of(of);
                declarators.iter().for_each(|declarator| self.add(declarator.name, kind));
            }
        }
        match &of.base {
            _ if of.constant => SymbolKind::Constant,
            Base::Clock => SymbolKind::History,
            Base::Channel => SymbolKind::Channel,
            Base::Named(name) => self.types.get(name.text).copied().unwrap_or(SymbolKind::Integer),
            _ => SymbolKind::Integer,
        }
    }

    fn parameters(&mut self, parameters: &[Parameter<'t>]) {
        for parameter in parameters {
            let kind = self.kind_of(&parameter.of);
            self.add(parameter.declarator.name, kind);
        }
    }

    fn declaration(&mut self, declaration: &Declaration<'t>) {
        match declaration {
            Declaration::Variables(of, declarators) => {
                let kind = self.kind_of(of);
                declarators.iter().for_each(|declarator| self.add(declarator.name, kind));
            }
            Declaration::Types(of, declarators) => {
                let kind = self.kind_of(of);
                for declarator in declarators {
                    self.types.insert(declarator.name.text, kind);
                    self.add(declarator.name, SymbolKind::Type);
                }
            }
            Declaration::Function(function) => {
                self.add(function.name, SymbolKind::Function);
                let outer = self.owner.replace(function.name.text);
                self.parameters(&function.parameters);
                for Statement { kind, .. } in &function.body {
                    if let StatementKind::Declaration(local) = kind {
                        self.declaration(local);
                    }
                }
                self.owner = outer;
            }
        }
    }
}
