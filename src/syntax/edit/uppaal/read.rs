//! The outline of an UPPAAL text, from its tree.

use hashbrown::HashSet;

use super::names::Walk;
use crate::model::{Span, Urgency};
use crate::syntax::edit::code::Code;
use crate::syntax::edit::outline::{Declaration, Edge, Instantiation, Label, Location, Mention, Outline, Process};
use crate::syntax::edit::usage::Kind;
use crate::syntax::edit::zl;
use crate::syntax::uppaal::lexer::{self, Lexer};
use crate::syntax::uppaal::tree::{self, Item, Name, Template};
use crate::syntax::uppaal::{parser, xml};

pub fn tokens(text: &str) -> Vec<Span> {
    Lexer::new(text).filter(|token| token.kind != lexer::Kind::Comment).map(|token| token.span).collect()
}

pub fn outline(text: &str) -> Outline {
    let source = xml::without_coordinates(text);
    let (file, diagnostics) = parser::parse(&source);
    let tokens = [tokens(&source[..file.checks_start]), zl::tokens(&source, file.checks_start)].concat();
    let mut outline = Outline { is_old: file.is_old, ..Outline::new(true, Code::new(text, tokens), diagnostics) };
    let Outline { code, processes, declarations, instantiations, system, ending, error, uses, .. } = &mut outline;
    *system = file.system.iter().flat_map(|system| &system.processes).map(|(name, _)| name.span).collect();
    let first_query = file.queries.first().map_or(file.checks_start, |query| query.span.start as usize);
    let start = system.first().map_or(first_query, |&first| code.before(first).start as usize);
    let rest = Span::new(start, text.len());
    *ending = code.tokens(rest).first().copied();
    // A text that has no template yet lacks its system line too.
    if error.is_some() && file.templates().next().is_some() {
        return outline;
    }
    let mut walk = Walk::new(&source);
    for item in &file.items {
        match item {
            Item::Declaration(written) => declared(written, None, code, declarations),
            Item::Template(template) => {
                let index = processes.len();
                template.declarations.iter().for_each(|written| declared(written, Some(index), code, declarations));
                declarations.push(other(template.name, None));
                walk.template(template, index);
                processes.push(process(template, code));
            }
            Item::Instantiation(it) => {
                declarations.push(other(it.name, None));
                instantiations.push(Instantiation { span: it.span, name: it.name.span, template: it.template.span });
            }
            Item::Priorities(..) => {}
        }
    }
    *uses = walk.finish();
    outline.mentions = mentions(&outline.code, rest);
    outline
}

/// Goes by the tokens, so as to reach the queries that are not answered too. A process shares its name with nothing
/// else that a dot may follow.
fn mentions(code: &Code, queries: Span) -> Vec<Mention> {
    let (tokens, mut found) = (code.tokens(queries), Vec::new());
    // The token before each bracket that is open, and then that before the bracket which has just been closed.
    let (mut open, mut owner) = (Vec::new(), None);
    for (&before, (&token, &next)) in tokens.iter().zip(tokens.iter().skip(1).zip(tokens.iter().skip(2))) {
        match code.of(token) {
            "(" | "[" => open.push(before),
            ")" | "]" => owner = open.pop(),
            "." => {
                let process = if matches!(code.of(before), ")" | "]") { owner } else { Some(before) };
                let process = process.filter(|&process| !code.follows(process, "."));
                found.extend(process.map(|process| Mention { span: process.to(next), process, location: Some(next) }));
            }
            _ => {}
        }
    }
    found
}

fn other(name: Name, owner: Option<usize>) -> Declaration {
    Declaration { name: name.span, owner, is_event: false, plain: None }
}

fn declared(written: &tree::Declaration, owner: Option<usize>, code: &Code, all: &mut Vec<Declaration>) {
    match written {
        tree::Declaration::Variables(of, declarators) => {
            let kind = match code.of(of.span) {
                "clock" => Some(Kind::Clock),
                "chan" => Some(Kind::Channel),
                "int" => Some(Kind::WideInteger),
                "bool" => Some(Kind::Boolean),
                _ => None,
            };
            for declarator in declarators {
                let mut item = declarator.name.span;
                declarator.sizes.iter().for_each(|_| item = item.to(code.closing(code.after(item))));
                let plain = kind.filter(|_| declarator.initialiser.is_none()).map(|kind| (kind, item));
                all.push(Declaration { plain, ..other(declarator.name, owner) });
            }
        }
        tree::Declaration::Types(_, declarators) => all.extend(declarators.iter().map(|it| other(it.name, owner))),
        tree::Declaration::Function(function) => all.push(other(function.name, owner)),
    }
}

fn label<T>(written: &Option<tree::Label<T>>, code: &Code) -> Option<Label> {
    let span = written.as_ref()?.span;
    let keyword = code.before(span);
    Some(Label { keyword, code: code.tight(Span { start: keyword.end, ..span }) })
}

fn process(template: &Template, code: &Code) -> Process {
    let name = template.name.span;
    let brace = code.after(if code.precedes(name, "(") { code.closing(code.after(name)) } else { name });
    let mut process = Process::new(template.span, name, brace, code);
    let spans = |names: &[Name]| names.iter().map(|name| name.span).collect();
    (process.committed, process.urgent) = (spans(&template.committed), spans(&template.urgent));
    process.initial = template.initial.map(|name| name.span);
    let [committed, urgent] =
        [&template.committed, &template.urgent].map(|names| names.iter().map(|it| it.text).collect::<HashSet<_>>());
    let vertex =
        |name: Span, item: Span| Location { name, item, statement: code.before(item).to(item), ..Location::default() };
    for location in &template.locations {
        let text = location.name.text;
        let urgency = match (committed.contains(text), urgent.contains(text)) {
            (true, _) => Urgency::Committed,
            (_, true) => Urgency::Urgent,
            _ => Urgency::None,
        };
        let initial = template.initial.is_some_and(|initial| initial.text == text);
        let invariant = label(&location.invariant, code);
        process.locations.push(Location { initial, urgency, invariant, ..vertex(location.name.span, location.span) });
    }
    let branchpoint = |name: &Name| Location { is_branchpoint: true, ..vertex(name.span, name.span) };
    process.locations.extend(template.branchpoints.iter().map(branchpoint));
    process.edges.extend(template.edges.iter().map(|edge| Edge {
        span: edge.span,
        source: edge.source.span,
        target: edge.target.span,
        within: None,
        binder: label(&edge.select, code),
        event: label(&edge.sync, code),
        guard: label(&edge.guard, code),
        actions: label(&edge.assign, code),
        weight: label(&edge.probability, code),
    }));
    process
}
