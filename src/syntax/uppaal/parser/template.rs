//! Templates, with their locations and edges.

use super::{Parsed, Parser, error};
use crate::model::{Diagnostic, Role, Span};
use crate::syntax::uppaal::lexer::Kind;
use crate::syntax::uppaal::tree::{Edge, Expression, Form, Label, Location, Name, Template};

const LABELS: [&str; 5] = ["select", "guard", "sync", "assign", "probability"];

impl<'t> Parser<'t> {
    /// Whether a list of locations or of edges starts here.
    pub(super) fn at_section(&self) -> bool {
        let (second, third) = (self.ahead(1), self.ahead(2).text);
        second.kind == Kind::Word
            && match self.peek().text {
                "state" | "branchpoint" | "commit" | "init" => matches!(third, "," | ";" | "{"),
                "urgent" => matches!(third, "," | ";"),
                "trans" => matches!(third, "->" | "-u->"),
                _ => false,
            }
    }

    pub(super) fn template(&mut self) -> Parsed<Template<'t>> {
        let (start, errors) = (self.advance().span, self.errors);
        let name = self.name("the name of the template")?;
        let open = self.peek().span;
        let parameters = if self.at("(") { self.parameters() } else { Ok(Vec::new()) };
        let parameters = parameters.unwrap_or_else(|error| {
            self.report(*error);
            while !(self.at_landmark() || self.at("{")) {
                self.advance();
            }
            Vec::new()
        });
        let close = self.last().start.max(open.end);
        let parameters_span = Span { start: open.end, end: close };
        self.expect("{")?;
        let mut declarations = Vec::new();
        while !(self.at_landmark() || self.at_section() || self.at("state") || self.at_closing_brace()) {
            if !self.eat(";") {
                declarations.extend(self.recovering(Self::declaration));
            }
        }
        let mut template = Template {
            name,
            parameters,
            parameters_span,
            declarations,
            locations: Vec::new(),
            branchpoints: Vec::new(),
            committed: Vec::new(),
            urgent: Vec::new(),
            initial: None,
            edges: Vec::new(),
            span: start,
        };
        while !(self.at_landmark() || self.at("}")) {
            self.recovering(|this| this.section(&mut template));
        }
        if !self.eat("}") && self.errors == errors {
            self.report(Diagnostic::error(self.last(), format!("`{}` is never closed: add a `}}`", name.text)));
        }
        Ok(Template { span: self.since(start), ..template })
    }

    /// A `}` that the locations still follow is one too many among the declarations.
    fn at_closing_brace(&self) -> bool {
        self.at("}") && self.ahead(1).text != "state"
    }

    fn section(&mut self, template: &mut Template<'t>) -> Parsed<()> {
        let location = |this: &mut Self| this.word("the name of a location");
        if !matches!(self.peek().text, "state" | "branchpoint" | "commit" | "urgent" | "init" | "trans") {
            return Err(self.unexpected("`state`, `commit`, `urgent`, `init`, `trans` or `}`"));
        }
        let keyword = self.advance();
        match keyword.text {
            "state" => drop(self.list(|this| this.location().map(|location| template.locations.push(location)))?),
            "branchpoint" => template.branchpoints.extend(self.list(location)?),
            "commit" => template.committed.extend(self.list(location)?),
            "urgent" => template.urgent.extend(self.list(location)?),
            "init" if template.initial.is_some() => return error(keyword.span, "a template has only one `init`"),
            "init" => template.initial = Some(location(self)?),
            _ => loop {
                let edge = self.edge(template.edges.last().map(|edge| edge.source))?;
                template.edges.push(edge);
                if matches!(self.ahead(1).text, "->" | "-u->") && self.peek().kind == Kind::Word {
                    let end = Span { start: self.last().end, ..self.last() };
                    self.report(Diagnostic::error(self.last(), "a `,` must follow this edge").with_mend(end, ","));
                } else if !self.eat(",") {
                    break;
                }
            },
        }
        self.expect(";")
    }

    fn location(&mut self) -> Parsed<Location<'t>> {
        let name = self.word("the name of a location")?;
        let (mut invariant, mut rate) = (None, None);
        if self.eat("{") {
            invariant = Some(self.label(Self::conjunction)).filter(|label| !label.span.range().is_empty());
            if self.eat(";") {
                rate = Some(self.label(Self::rate));
            }
            self.expect("}")?;
        }
        Ok(Location { name, invariant, rate, span: self.since(name.span) })
    }

    fn rate(&mut self) -> Parsed<()> {
        self.expression()?;
        if self.eat(":") { self.expression().map(drop) } else { Ok(()) }
    }

    fn edge(&mut self, earlier_source: Option<Name<'t>>) -> Parsed<Edge<'t>> {
        let start = self.peek().span;
        let source = match earlier_source {
            Some(source) if self.at("->") || self.at("-u->") => source,
            _ => self.word("an edge, as in `a -> b { }`")?,
        };
        let controllable = !self.eat("-u->");
        if controllable {
            self.expect("->")?;
        }
        let target = self.word("the name of a location")?;
        self.expect("{")?;
        let (select, guard, sync, assign, probability) = (None, None, None, None, None);
        let mut edge = Edge { source, target, controllable, select, guard, sync, assign, probability, span: start };
        while !self.eat("}") {
            if !LABELS.contains(&self.peek().text) {
                return Err(self.unexpected("`select`, `guard`, `sync`, `assign` or `}`"));
            }
            let keyword = self.advance();
            let repeats = match keyword.text {
                "select" => edge.select.replace(self.label(|this| this.list(Self::binder))).is_some(),
                "guard" => edge.guard.replace(self.label(Self::conjunction)).is_some(),
                "sync" => edge.sync.replace(self.label(Self::synchronisation)).is_some(),
                "assign" => edge.assign.replace(self.label(Self::sequence)).is_some(),
                _ => edge.probability.replace(self.label(|this| this.expression().map(drop))).is_some(),
            };
            if repeats {
                self.report(Diagnostic::error(keyword.span, format!("an edge has only one `{}`", keyword.text)));
            }
            self.eat(";");
        }
        Ok(Edge { span: self.since(start), ..edge })
    }

    /// Reads up to the `;` or `}` that ends a label. An error is reported, and the rest of the label skipped.
    fn label<T>(&mut self, content: impl FnOnce(&mut Self) -> Parsed<T>) -> Label<T> {
        let (opening, start) = (self.tokens[self.next - 1].text, self.last().end as usize);
        // Only an invariant has something other than a label or the brace after its `;`.
        let at_end = |this: &Self| {
            let next = this.ahead(1).text;
            this.at("}") || (this.at(";") && (opening == "{" || next == "}" || LABELS.contains(&next)))
        };
        let parsed = if at_end(self) { Ok(None) } else { content(self).map(Some) };
        let parsed = parsed.and_then(|parsed| match self.peek() {
            _ if at_end(self) => Ok(parsed),
            sign if sign.text == ";" && self.ahead(1).text == ";" => {
                Err(Diagnostic::error(sign.span, "a label has no `;` of its own: remove it")
                    .with_mend(sign.span, "")
                    .into())
            }
            sign if sign.text == ";" && opening == "assign" && self.ahead(2).text != "->" => {
                Err(Diagnostic::error(sign.span, "updates are joined by `,`, not `;`").with_mend(sign.span, ",").into())
            }
            sign if sign.text == ";" => Ok(parsed),
            sign if LABELS.contains(&sign.text) => self.expect(";").map(|()| parsed),
            _ => Err(self.unexpected(if opening == "assign" {
                "`,` or the end of the label"
            } else {
                "the end of the label"
            })),
        });
        let content = parsed.unwrap_or_else(|error| {
            self.report(*error);
            while !(at_end(self) || self.at_landmark() || LABELS.contains(&self.peek().text)) {
                self.advance();
            }
            None
        });
        let written = &self.text[start..(self.peek().span.start as usize).max(start)];
        let start = start + written.len() - written.trim_start().len();
        Label { content, span: Span::new(start, start + written.trim().len()) }
    }

    /// A guard or an invariant, whose parts UPPAAL 3 joined with commas.
    fn conjunction(&mut self) -> Parsed<Expression<'t>> {
        let mut parts = self.list(Self::expression)?;
        let span = self.since(parts[0].span);
        if parts.len() == 1 { Ok(parts.remove(0)) } else { Self::node(Form::All(parts), span) }
    }

    fn synchronisation(&mut self) -> Parsed<(Expression<'t>, Role)> {
        let channel = self.postfix()?;
        let role = match self.peek().text {
            "!" => Role::Send,
            "?" => Role::Receive,
            ";" | "}" => return error(channel.span, "a channel needs `!` after it to send, or `?` to receive"),
            _ => return Err(self.unexpected("`!` or `?`")),
        };
        self.advance();
        if self.at(",") || self.at("&&") {
            return error(self.peek().span, "an edge has only one channel: put a committed location between two edges");
        }
        Ok((channel, role))
    }
}
