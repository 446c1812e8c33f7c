//! The outline of a `.zl` text, from its tree.

use super::names::Walk;
use crate::model::Span;
use crate::syntax::edit::code::Code;
use crate::syntax::edit::outline::{Declaration, Edge, Label, Location, Loop, Outline, Process};
use crate::syntax::edit::usage::{Kind, NARROW};
use crate::syntax::zl::lexer::{self, ForeignNames};
use crate::syntax::zl::parser::{self, Content, Names};
use crate::syntax::zl::tree::{self, ChannelForm, Clause, ClockForm, Declarator, Declared, Item};

pub fn tokens(text: &str, start: usize) -> Vec<Span> {
    let tokens = lexer::tokens(text, start, &ForeignNames::default());
    tokens.iter().filter(|token| token.kind != lexer::Kind::End).map(|token| token.span).collect()
}

pub fn outline(text: &str) -> Outline {
    let (file, diagnostics) = parser::parse(text, 0, Content::Model, &mut Names::default());
    let mut outline = Outline::new(false, Code::new(text, tokens(text, 0)), diagnostics);
    if outline.error.is_some() {
        return outline;
    }
    let Outline { code, processes, declarations, ending, .. } = &mut outline;
    for item in &file.items {
        match item {
            Item::Declaration(written) => declarations.push(declaration(written, None, code)),
            Item::Process(written) => {
                let name = written.name.span;
                let last = written.parameters.iter().flatten().last().map(|last| code.after(last.range.span));
                let brace = code.after(last.unwrap_or(name));
                let mut process = Process::new(code.before(name).to(code.closing(brace)), name, brace, code);
                members(&written.body.items, None, code, &mut process);
                for item in &written.body.items {
                    if let Item::Declaration(written) = item {
                        declarations.push(declaration(written, Some(processes.len()), code));
                    }
                }
                processes.push(process);
            }
            Item::Check(check) => *ending = ending.or(code.tokens(check.span).first().copied()),
            Item::For(binders, _) => *ending = ending.or(Some(code.before(binders[0].name.span))),
            _ => {}
        }
    }
    (outline.uses, outline.mentions) = Walk::file(text, &file.items);
    outline
}

fn extent(declarator: &Declarator, code: &Code) -> Span {
    let name = declarator.name.span;
    declarator.dimensions.last().map_or(name, |last| name.to(code.after(last.span)))
}

fn declaration(written: &tree::Declaration, owner: Option<usize>, code: &Code) -> Declaration {
    let (name, item) = (written.declarator.name.span, extent(&written.declarator, code));
    let plain = match &written.declared {
        Declared::Clock(ClockForm::Clock) => Some((Kind::Clock, item)),
        Declared::Clock(ClockForm::Timer) => Some((Kind::Timer, item)),
        Declared::Clock(ClockForm::Future) => Some((Kind::Future, item)),
        Declared::Event => Some((Kind::Event, item)),
        Declared::Channel(form) if *form == ChannelForm::default() => Some((Kind::Channel, item)),
        Declared::Boolean(None) => Some((Kind::Boolean, item)),
        Declared::Integer(range, None) if code.follows(name, "int") && !code.precedes(item, ",") => {
            let is_narrow = code.of(range.span) == format!("{}..{}", NARROW.start(), NARROW.end());
            is_narrow.then_some((Kind::Integer, name.to(range.span)))
        }
        _ => None,
    };
    Declaration { name, owner, is_event: matches!(written.declared, Declared::Event | Declared::Channel(_)), plain }
}

fn label(spans: impl Iterator<Item = Span>, code: &Code) -> Option<Label> {
    spans.reduce(Span::to).map(|span| Label { keyword: code.before(span), code: span })
}

fn members(items: &[Item], within: Option<usize>, code: &Code, process: &mut Process) {
    for item in items {
        match item {
            Item::Locations(written) => {
                let invariant = label(written.invariant.iter().map(|invariant| invariant.span), code);
                let items = written.names.iter().map(|declarator| extent(declarator, code));
                let statement = items.clone().chain(invariant.map(Label::span)).fold(written.head, Span::to);
                process.locations.extend(written.names.iter().zip(items).map(|(declarator, item)| Location {
                    name: declarator.name.span,
                    item,
                    statement,
                    head: written.head,
                    within,
                    is_indexed: !declarator.dimensions.is_empty(),
                    is_branchpoint: false,
                    initial: written.initial,
                    accepting: written.accepting,
                    urgency: written.urgency,
                    invariant,
                }));
            }
            Item::Edge(written) => {
                let leading = written.clauses.iter().take_while(|clause| matches!(clause, Clause::When(_))).count();
                let spans = written.clauses.iter().map(|clause| match clause {
                    Clause::When(condition) => condition.span,
                    Clause::Do(command) => command.span(),
                });
                process.edges.push(Edge {
                    span: written.span,
                    source: written.source.span,
                    target: written.target.span,
                    within,
                    binder: within.map(|index| process.loops[index].head),
                    event: label(written.ports.iter().map(|port| port.span), code),
                    guard: label(spans.clone().take(leading), code),
                    actions: label(spans.skip(leading), code),
                    weight: None,
                });
            }
            Item::For(binders, items) => {
                let Some(head) = label(binders.iter().map(|binder| binder.name.span.to(binder.range.span)), code)
                else {
                    continue;
                };
                let span = head.keyword.to(code.closing(code.after(head.code)));
                process.loops.push(Loop { span, head, within, members: items.len() });
                members(items, Some(process.loops.len() - 1), code, process);
            }
            _ => {}
        }
    }
}
