//! Builds the model from its declarations.

use hashbrown::HashSet;

use super::Result;
use super::attributes::{self, unknown_attribute};
use super::declaration::{Body, Declaration, Keyword, Piece};
use super::problems::{Problems, error};
use super::scope::{Cells, Scope};
use super::tokens::Tokens;
use crate::model::{
    ClockKind, ClockTest, Condition, Diagnostic, Edge, EventId, Instance, Location, LocationId, Model, Place, Port,
    Process, ProcessId, Purpose, Span, Sync, SyncPart, Template,
};
use crate::syntax::characters::quote;
use crate::syntax::limit::Limit;
use crate::syntax::{Symbol, SymbolKind};

#[derive(Default)]
pub struct Network<'a> {
    pub(super) model: Model,
    pub(super) variables: Scope<Cells>,
    pub(super) events: Scope<EventId>,
    processes: Scope<ProcessId>,
    /// Those of each process.
    locations: Vec<Scope<LocationId>>,
    symbols: Vec<Symbol>,
    /// The braces that wait for the second pass, by process and by position within it.
    location_bodies: Vec<(ProcessId, usize, Body<'a>)>,
    edge_bodies: Vec<(ProcessId, usize, Body<'a>)>,
    sync_parts: usize,
    has_begun: bool,
}

impl<'a> Network<'a> {
    pub fn declare(&mut self, declaration: &Declaration<'a>, problems: &mut Problems) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        if is_first && declaration.keyword != Keyword::System {
            let start = Span { end: declaration.head.start, ..declaration.head };
            let error = Diagnostic::error(declaration.head, "a TChecker file starts with a line `system:NAME`");
            problems.add(error.with_mend(start, "system:model\n"));
        }
        if let Some(body_error) = &declaration.body_error {
            problems.add((**body_error).clone());
        }
        if !matches!(declaration.keyword, Keyword::Clock | Keyword::Location | Keyword::Edge) {
            attributes::for_each(declaration.body, problems, |key, _, problems| {
                problems.add(unknown_attribute(key, &[]));
                Ok(())
            });
        }
        match declaration.keyword {
            Keyword::System if is_first => declaration.fields::<1>()?[0].name().map(drop),
            Keyword::System => error(declaration.head, "`system` is declared once, before everything else"),
            Keyword::Int => self.declare_int(declaration, problems),
            Keyword::Clock => self.declare_clock(declaration, problems),
            Keyword::Event => self.declare_event(declaration, problems),
            Keyword::Process => self.declare_process(declaration, problems),
            Keyword::Location => self.declare_location(declaration, problems),
            Keyword::Edge => self.declare_edge(declaration, problems),
            Keyword::Sync => self.declare_sync(declaration, problems),
        }
    }

    pub(super) fn add_symbol(&mut self, name: &str, kind: SymbolKind, owner: Option<&str>) {
        self.symbols.push(Symbol { name: name.into(), kind, owner: owner.map(String::from) });
    }

    fn declare_process(&mut self, declaration: &Declaration, problems: &mut Problems) -> Result<()> {
        let [name] = declaration.fields()?;
        let id = self.model.processes.len();
        problems.check(Limit::PROCESSES, id + 1, declaration.head)?;
        self.processes.declare(name.name()?, id, "process")?;
        self.add_symbol(name.text, SymbolKind::Process, None);
        self.locations.push(Scope::default());
        // The format has no parameters, so each process is the one instance of a template with the same number.
        self.model.templates.push(Template { name: name.text.into(), edges: Vec::new() });
        let instance = Some(Instance { template: id, arguments: Vec::new() });
        self.model.processes.push(Process { instance, ..Process::new(name.text, name.span()) });
        Ok(())
    }

    fn declare_location(&mut self, declaration: &Declaration<'a>, problems: &mut Problems) -> Result<()> {
        let [owner, name] = declaration.fields()?;
        let process = self.processes.find(owner, "process")?;
        problems.check(Limit::LOCATIONS, self.location_bodies.len() + 1, declaration.head)?;
        let id = self.locations[process].len();
        self.locations[process].declare(name.name()?, id, "location")?;
        self.add_symbol(name.text, SymbolKind::Location, Some(owner.text));
        self.model.processes[process].locations.push(Location::new(name.text, declaration.span));
        self.location_bodies.push((process, id, declaration.body));
        Ok(())
    }

    fn declare_edge(&mut self, declaration: &Declaration<'a>, problems: &mut Problems) -> Result<()> {
        let [owner, source, target, event] = declaration.fields()?;
        let process = self.processes.find(owner, "process")?;
        problems.check(Limit::EDGES, self.edge_bodies.len() + 1, declaration.head)?;
        let mut location = |name: Piece| {
            let message = || format!("no location {} of `{}` is declared above", quote(name.text), owner.text);
            problems.note(self.locations[process].find_or(name, message))
        };
        let ends = (location(source), location(target));
        let port = Some(Port::plain(self.events.find(event, "event")?));
        let (Some(source), Some(target)) = ends else { return Ok(()) };
        let edges = &mut self.model.processes[process].edges;
        self.edge_bodies.push((process, edges.len(), declaration.body));
        edges.push(Edge { written: Some(edges.len()), ..Edge::new(source, target, port, declaration.span) });
        self.model.templates[process].edges.push(declaration.span);
        Ok(())
    }

    fn declare_sync(&mut self, declaration: &Declaration, problems: &mut Problems) -> Result<()> {
        self.sync_parts += declaration.fields.len();
        problems.check(Limit::SYNC_PARTS, self.sync_parts, declaration.head)?;
        let mut named = HashSet::new();
        let mut parts = Vec::with_capacity(declaration.fields.len());
        for &field in &declaration.fields {
            let Some(at) = field.text.find('@') else {
                return error(field.span(), "a part of a `sync` is written `PROCESS@EVENT`, with `?` if it is weak");
            };
            let (owner, event) = (field.before(at).trimmed(), field.from(at + 1));
            let weak = event.text.ends_with('?');
            let event = event.before(event.text.len() - usize::from(weak)).trimmed();
            let process = self.processes.find(owner, "process")?;
            if !named.insert(process) {
                return error(owner.span(), format!("`{}` takes part twice in this `sync`", owner.text));
            }
            parts.push(SyncPart { process, port: Port::plain(self.events.find(event, "event")?), weak });
        }
        self.model.syncs.push(Sync { parts });
        Ok(())
    }

    /// The second pass, and the rules about the model as a whole.
    pub fn finish(mut self, text: &str, problems: &mut Problems) -> (Model, Vec<Symbol>) {
        let outcome = self.count_tokens(problems);
        problems.note(outcome);
        self.read_locations(problems);
        self.read_edges(problems);
        if !problems.has_errors() {
            let outcome = self.check_processes(text, problems);
            problems.note(outcome);
        }
        let unbound = self.model.clocks.iter().enumerate();
        let unbound =
            unbound.filter(|(_, it)| it.kind == ClockKind::Future && !matches!(it.purpose, Purpose::Event(_)));
        self.model.finally =
            Condition::all(unbound.map(|(id, it)| ClockTest::stopped(Place::fixed(id), it.span).into()));
        (self.model, self.symbols)
    }

    fn count_tokens(&self, problems: &mut Problems) -> Result<()> {
        const LIMIT: Limit = Limit { what: "names, numbers and signs in braces", ..Limit::TOKENS };
        let mut count = 0;
        for &(_, _, Body::Attributes(inside) | Body::Program(inside)) in
            self.location_bodies.iter().chain(&self.edge_bodies)
        {
            let mut tokens = Tokens::new(inside);
            while !tokens.at_end() {
                count += 1;
                problems.check(LIMIT, count, tokens.advance().span())?;
            }
        }
        Ok(())
    }

    fn read_locations(&mut self, problems: &mut Problems) {
        for &(process, id, body) in &self.location_bodies {
            if problems.should_stop() {
                return;
            }
            let mut location = self.model.processes[process].locations[id].clone();
            attributes::read_location(body, &mut location, &self.model, &self.variables, problems);
            self.model.processes[process].locations[id] = location;
        }
    }

    fn read_edges(&mut self, problems: &mut Problems) {
        let parts = self.model.syncs.iter().flat_map(|sync| &sync.parts);
        let weak: HashSet<_> = parts.filter(|part| part.weak).map(|part| (part.process, Some(part.port))).collect();
        for &(process, index, body) in &self.edge_bodies {
            if problems.should_stop() {
                return;
            }
            let edge = &mut self.model.processes[process].edges[index];
            let guard = attributes::read_edge(body, edge, &mut self.model.locals, &self.variables, problems);
            let within_limit = problems.check(Limit::ALL_LOCALS, self.model.locals.len(), edge.span);
            problems.note(within_limit);
            if let Some(guard) = guard.filter(|_| weak.contains(&(process, edge.port))) {
                let message = "this edge is a weak part of a `sync` (one with `?`), so it cannot have a guard";
                problems.add(Diagnostic::error(guard, message));
            }
        }
    }

    fn check_processes(&self, text: &str, problems: &mut Problems) -> Result<()> {
        if self.model.processes.is_empty() {
            let end = text.trim_end().len();
            return error(Span::new(end, end), "the system has no process; declare one with `process:P`");
        }
        let mut combinations = 1_usize;
        for process in &self.model.processes {
            let initial = process.initial_count();
            if initial == 0 {
                let message = format!(
                    "`{}` has no initial location, so the system has no run at all; mark one with `{{initial:}}`",
                    process.name
                );
                problems.add(Diagnostic::warning(process.span, message));
            }
            combinations = combinations.saturating_mul(initial.max(1));
            problems.check(Limit::INITIAL_STATES, combinations, process.span)?;
        }
        Ok(())
    }
}
