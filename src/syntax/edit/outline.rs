//! Where the parts of a model are written, in terms that fit both `.zl` and UPPAAL's text.

use hashbrown::HashSet;

use super::code::Code;
use super::gesture::Field;
use super::usage::{Kind, Use};
use crate::model::{Diagnostic, Span, Urgency};

pub struct Outline {
    pub is_uppaal: bool,
    /// It has parameters in the syntax of UPPAAL 3, which changes the meaning of all parameters.
    pub is_old: bool,
    pub code: Code,
    /// The first error of syntax. With one, the rest is incomplete.
    pub error: Option<Diagnostic>,
    pub processes: Vec<Process>,
    pub declarations: Vec<Declaration>,
    /// The names in the labels of locations and edges that no binder or parameter explains.
    pub uses: Vec<Use>,
    pub mentions: Vec<Mention>,
    /// UPPAAL's `P1 = P(1);`
    pub instantiations: Vec<Instantiation>,
    /// The names on UPPAAL's system line.
    pub system: Vec<Span>,
    /// The first token of the system line, or else of the first query or check.
    pub ending: Option<Span>,
}

pub struct Process {
    pub span: Span,
    pub name: Span,
    /// Its keyword is the `(`.
    pub parameters: Option<Label>,
    pub brace: Span,
    /// In UPPAAL's text, the branchpoints come last.
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
    /// The `for`s of `.zl`, each before those that it holds.
    pub loops: Vec<Loop>,
    /// The names after UPPAAL's `commit`, `urgent` and `init`.
    pub committed: Vec<Span>,
    pub urgent: Vec<Span>,
    pub initial: Option<Span>,
}

/// Some code, and the word or sign that announces it.
#[derive(Clone, Copy)]
pub struct Label {
    pub keyword: Span,
    /// From its first token to its last.
    pub code: Span,
}

impl Label {
    pub fn span(self) -> Span {
        self.keyword.to(self.code)
    }
}

/// One name in a declaration of locations. With indices it may stand for several.
#[derive(Default)]
pub struct Location {
    pub name: Span,
    /// Its place in the list: with its indices, or with UPPAAL's braces.
    pub item: Span,
    /// In `.zl`, the declaration that it may share with others, and the words up to `location`.
    pub statement: Span,
    pub head: Span,
    pub within: Option<usize>,
    pub is_indexed: bool,
    pub is_branchpoint: bool,
    pub initial: bool,
    pub accepting: bool,
    pub urgency: Urgency,
    pub invariant: Option<Label>,
}

#[derive(Default)]
pub struct Edge {
    pub span: Span,
    /// With their indices. A source that UPPAAL's text leaves out is that of an earlier edge.
    pub source: Span,
    pub target: Span,
    pub within: Option<usize>,
    /// In `.zl`, that of the nearest `for`.
    pub binder: Option<Label>,
    pub event: Option<Label>,
    /// In `.zl`, all the `when`s before the first `do`.
    pub guard: Option<Label>,
    /// In `.zl`, from the first `do` on, with any `when` after it.
    pub actions: Option<Label>,
    pub weight: Option<Label>,
}

impl Edge {
    pub fn label(&self, field: Field) -> Option<Label> {
        match field {
            Field::Binder => self.binder,
            Field::Event => self.event,
            Field::Guard => self.guard,
            Field::Actions => self.actions,
            _ => None,
        }
    }
}

pub struct Loop {
    pub span: Span,
    pub head: Label,
    pub within: Option<usize>,
    /// How many declarations of locations, edges and loops stand right in it.
    pub members: usize,
}

/// A declared name, other than that of a location.
pub struct Declaration {
    pub name: Span,
    /// The process that declares it.
    pub owner: Option<usize>,
    /// The events and channels of `.zl` have names of their own.
    pub is_event: bool,
    /// If it is declared just as a use would declare it: its kind, and its place in the list.
    pub plain: Option<(Kind, Span)>,
}

/// `P.x` or `P(i).idle`, wherever it stands.
pub struct Mention {
    pub span: Span,
    pub process: Span,
    /// The name after the dot, unless it is known to be no location.
    pub location: Option<Span>,
}

pub struct Instantiation {
    pub span: Span,
    pub name: Span,
    pub template: Span,
}

impl Outline {
    pub fn new(is_uppaal: bool, code: Code, diagnostics: Vec<Diagnostic>) -> Outline {
        Outline {
            is_uppaal,
            is_old: false,
            code,
            error: diagnostics.into_iter().find(Diagnostic::is_error),
            processes: Vec::new(),
            declarations: Vec::new(),
            uses: Vec::new(),
            mentions: Vec::new(),
            instantiations: Vec::new(),
            system: Vec::new(),
            ending: None,
        }
    }

    pub fn name_of(&self, process: usize) -> &str {
        self.code.of(self.processes[process].name)
    }

    /// The name of a process as it is written, and those of the instantiations that lead to it.
    pub fn names_of(&self, process: usize) -> Vec<&str> {
        let mut names = vec![self.name_of(process)];
        for instantiation in &self.instantiations {
            if names.contains(&self.code.of(instantiation.template)) {
                names.push(self.code.of(instantiation.name));
            }
        }
        names
    }

    /// Whether the name of a location, or the end of an edge, has indices after it.
    pub fn is_indexed(&self, span: Span) -> bool {
        self.code.tokens(span).len() > 1
    }

    /// The name in `span`, without its indices, if it is that of the location or of its family.
    pub fn naming(&self, span: Span, location: &Location) -> Option<Span> {
        let name = *self.code.tokens(span).first()?;
        (self.code.of(name) == self.code.of(location.name) && self.is_indexed(span) == location.is_indexed)
            .then_some(name)
    }

    /// Each mention of the location or its family, with the name in it.
    pub fn mentions_of(&self, process: usize, location: &Location) -> Vec<(&Mention, Span)> {
        let names = self.names_of(process);
        let own = self.mentions.iter().filter(|mention| names.contains(&self.code.of(mention.process)));
        own.filter_map(|mention| Some((mention, self.naming(mention.location?, location)?))).collect()
    }

    /// The first of these names that is no word of the process, or else of the text, and names nothing global.
    pub fn fresh(&self, process: Option<usize>, mut names: impl Iterator<Item = String>) -> String {
        let words = self.code.words(process.map_or(self.code.whole(), |index| self.processes[index].span));
        let globals = self.declarations.iter().filter(|it| it.owner.is_none()).map(|it| self.code.of(it.name));
        let taken: HashSet<_> = words.chain(globals).collect();
        names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
    }

    /// The numbers of processes, locations and edges.
    pub fn census(&self) -> [usize; 3] {
        let sum = |count: fn(&Process) -> usize| self.processes.iter().map(count).sum();
        [self.processes.len(), sum(|process| process.locations.len()), sum(|process| process.edges.len())]
    }

    /// What the author indents by.
    pub fn step(&self) -> &str {
        let step = |process: &Process| {
            let first = self.code.after(process.brace);
            let inner = self.code.indent(first).strip_prefix(self.code.indent(process.span))?;
            (self.code.starts_line(first) && !inner.is_empty()).then_some(inner)
        };
        self.processes.iter().take(8).find_map(step).unwrap_or(if self.is_uppaal { "    " } else { "  " })
    }
}

impl Process {
    pub fn new(span: Span, name: Span, brace: Span, code: &Code) -> Process {
        let keyword = code.after(name);
        let inside = || code.tight(Span { start: keyword.end, end: code.before(brace).start.max(keyword.end) });
        Process {
            span,
            name,
            parameters: (code.of(keyword) == "(").then(|| Label { keyword, code: inside() }),
            brace,
            locations: Vec::new(),
            edges: Vec::new(),
            loops: Vec::new(),
            committed: Vec::new(),
            urgent: Vec::new(),
            initial: None,
        }
    }

    /// The first token after its declarations.
    pub fn first_member(&self, code: &Code) -> Option<Span> {
        let locations = self.locations.iter().map(|location| location.statement);
        let members = locations.chain(self.edges.iter().map(|edge| edge.span));
        let first = members.chain(self.loops.iter().map(|each| each.span)).min()?;
        code.tokens(first).first().copied()
    }
}
