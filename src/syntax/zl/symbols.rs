//! The names that a text declares, read off its tree.

use super::tree::{ClockForm, Declared, File, Item, Name, Subject};
use crate::syntax::{Symbol, SymbolKind};

/// The name of a check's automaton, as an owner and as a process.
pub const AUTOMATON: &str = "automaton";

pub fn collect(file: &File) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    collect_from(&file.items, None, &mut symbols);
    symbols
}

pub fn kind_of(declared: &Declared) -> SymbolKind {
    match declared {
        Declared::Constant(_) | Declared::Definition(_) => SymbolKind::Constant,
        Declared::Integer(..) | Declared::Boolean(_) => SymbolKind::Integer,
        Declared::Clock(ClockForm::Clock | ClockForm::History) => SymbolKind::History,
        Declared::Clock(ClockForm::Future | ClockForm::Timer) => SymbolKind::Future,
        Declared::Event => SymbolKind::Event,
        Declared::Channel(_) => SymbolKind::Channel,
        Declared::Broken(kind) => *kind,
    }
}

fn symbol(name: Name, kind: SymbolKind, owner: Option<&str>) -> Symbol {
    Symbol { name: name.text.to_owned(), kind, owner: owner.map(str::to_owned) }
}

fn collect_from(items: &[Item], owner: Option<&str>, symbols: &mut Vec<Symbol>) {
    for item in items {
        match item {
            Item::Declaration(declaration) => {
                symbols.push(symbol(declaration.declarator.name, kind_of(&declaration.declared), owner));
            }
            Item::Locations(locations) => {
                symbols.extend(locations.names.iter().map(|each| symbol(each.name, SymbolKind::Location, owner)));
            }
            Item::Process(process) => {
                let owner = Some(process.name.text);
                symbols.push(symbol(process.name, SymbolKind::Process, None));
                let parameters = process.parameters.iter().flatten();
                symbols.extend(parameters.map(|binder| symbol(binder.name, SymbolKind::Constant, owner)));
                collect_from(&process.body.items, owner, symbols);
            }
            Item::For(_, items) => collect_from(items, owner, symbols),
            Item::Check(check) => {
                if let Subject::Automaton(body, _) = &check.subject {
                    collect_from(&body.items, Some(AUTOMATON), symbols);
                }
            }
            Item::Initially(_) | Item::Finally(_) | Item::Edge(_) => {}
        }
    }
}
