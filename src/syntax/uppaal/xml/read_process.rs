//! The outline of one `process` of the text: its locations, its edges, their labels and their comments.

use std::ops::Range;

use hashbrown::HashMap;

use super::document::{self, Edge, Label, Marks, Template, Vertex};
use super::traced::Traced;
use super::{coordinates, names, scan};
use crate::model::Span;
use crate::model::drawing::LabelKind;
use crate::syntax::uppaal::lexer::{Lexer, Token};

/// The template that the code starts with, and how many tokens it takes. `None` if its outline has a fault.
pub fn read<'t>(text: &'t str, code: &'t [Token<'t>], comments: &[Token]) -> Option<(Template, usize)> {
    let mut reader =
        Reader { text, code, next: 0, template: Template::default(), vertices: HashMap::new(), taken: Vec::new() };
    reader.process()?;
    reader.attach(comments);
    Some((reader.template, reader.next))
}

struct Reader<'t> {
    text: &'t str,
    code: &'t [Token<'t>],
    next: usize,
    template: Template,
    vertices: HashMap<&'t str, usize>,
    /// The stretches that were taken as code, with the comments in them. In order.
    taken: Vec<Range<usize>>,
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t [Token<'t>] {
        &self.code[self.next..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest().first().is_some_and(|token| token.text == text);
        self.next += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, text: &str) -> Option<()> {
        self.eat(text).then_some(())
    }

    fn name(&mut self) -> Option<Token<'t>> {
        let token = *self.rest().first().filter(|token| token.is_name_or_string())?;
        self.next += 1;
        Some(token)
    }

    fn vertex(&mut self) -> Option<usize> {
        let name = self.name()?;
        self.vertices.get(name.text).copied()
    }

    fn since(&self, first: Token) -> Span {
        first.span.to(self.code[self.next - 1].span)
    }

    /// Takes the code up to the first token outside braces that `ends` picks, or up to a `}` that is left over.
    fn code_until(&mut self, ends: impl Fn(&[Token]) -> bool) -> Option<(Traced, Span)> {
        let (start, mut depth) = (self.code[self.next - 1].end(), 0);
        loop {
            let token = *self.rest().first()?;
            if depth == 0 && (token.text == "}" || ends(self.rest())) {
                self.taken.push(start..token.start());
                // A `\` that continues a line is no token, and must not come to stand at either end.
                let written = &self.text[start..token.start()];
                let range = Lexer::new(written).map(|token| token.span).reduce(Span::to).unwrap_or_default().range();
                let span = Span::new(start + range.start, start + range.end);
                return Some((Traced::at(&written[range], span.start as usize).tidy(), span));
            }
            depth += i32::from(token.text == "{") - i32::from(token.text == "}");
            self.next += 1;
        }
    }

    fn label(&mut self, kind: LabelKind, marks: &mut Marks) -> Option<()> {
        let (text, span) = self.code_until(|rest| match rest {
            // Elsewhere on an edge a `;` is a mistake within the label.
            [sign, next, ..] if document::is_edge_code(kind) => {
                sign.text == ";" && (next.text == "}" || document::edge_kind(next.text).is_some())
            }
            _ => rest[0].text == ";",
        })?;
        (text.is_empty() || marks.add(Label { kind, text, corner: None, span })).then_some(())
    }

    /// Items between commas, up to a `;`.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        item(self)?;
        while self.eat(",") {
            item(self)?;
        }
        self.expect(";")
    }

    fn process(&mut self) -> Option<()> {
        self.expect("process")?;
        let name = self.name()?;
        self.template.name = Traced::standing_for(names::name_of(name.text), name.span);
        self.template.name_span = name.span;
        if self.eat("(") {
            let after = self.rest().len() - scan::count_until(self.rest(), "(", ")")?;
            self.template.parameters = self.code_until(|rest| rest.len() == after)?.0;
            self.expect(")")?;
        }
        self.expect("{")?;
        self.template.declarations = self.code_until(|rest| scan::opens(rest, "state"))?.0;
        while !self.eat("}") {
            match self.name()?.text {
                "state" if self.template.vertices.last().is_none_or(|last| !last.is_branchpoint) => {
                    self.list(|this| this.declare(false))?;
                }
                "branchpoint" => self.list(|this| this.declare(true))?,
                "commit" => {
                    self.list(|this| this.vertex().map(|index| this.template.vertices[index].committed = true))?
                }
                "urgent" => self.list(|this| this.vertex().map(|index| this.template.vertices[index].urgent = true))?,
                "init" if self.template.initial.is_none() => {
                    self.template.initial = Some(self.vertex()?);
                    self.expect(";")?;
                }
                "trans" => self.list(Self::edge)?,
                _ => return None,
            }
        }
        self.template.span = self.since(self.code[0]);
        Some(())
    }

    fn declare(&mut self, is_branchpoint: bool) -> Option<()> {
        let (word, mut marks) = (self.name()?, Marks::default());
        if !is_branchpoint && !coordinates::looks_unnamed(word.text) {
            let text = Traced::standing_for(names::name_of(word.text), word.span);
            marks.add(Label { kind: LabelKind::Name, text, corner: None, span: word.span });
        }
        if !is_branchpoint && self.eat("{") {
            self.label(LabelKind::Invariant, &mut marks)?;
            if self.eat(";") {
                self.label(LabelKind::Rate, &mut marks)?;
            }
            self.expect("}")?;
        }
        marks.span = self.since(word);
        self.vertices.entry(word.text).or_insert(self.template.vertices.len());
        self.template.vertices.push(Vertex { word: word.text.into(), is_branchpoint, marks, ..Vertex::default() });
        Some(())
    }

    fn edge(&mut self) -> Option<()> {
        let first = *self.rest().first()?;
        // `-> b { }` leaves the same location as the edge before it.
        let source = if first.is_name_or_string() { self.vertex()? } else { self.template.edges.last()?.source };
        let controllable = !self.eat("-u->");
        if controllable {
            self.expect("->")?;
        }
        let (target, mut marks) = (self.vertex()?, Marks::default());
        self.expect("{")?;
        while !self.eat("}") {
            let kind = document::edge_kind(self.name()?.text)?;
            self.label(kind, &mut marks)?;
            self.eat(";");
        }
        marks.span = self.since(first);
        self.template.edges.push(Edge { source, target, controllable, nails: Vec::new(), marks });
        Some(())
    }

    /// A comment outside code belongs to the location or edge that it is in, or on a line with, or else before.
    fn attach(&mut self, comments: &[Token]) {
        let Template { vertices, edges, declarations, span, .. } = &mut self.template;
        let [start, end] =
            [span.start, span.end].map(|offset| comments.partition_point(|each| each.span.start < offset));
        let locations = vertices.iter_mut().filter(|vertex| !vertex.is_branchpoint).map(|vertex| &mut vertex.marks);
        let mut owners: Vec<_> = locations.chain(edges.iter_mut().map(|edge| &mut edge.marks)).collect();
        for comment in &comments[start..end] {
            let stretch = self.taken.partition_point(|range| range.end <= comment.start());
            if self.taken.get(stretch).is_some_and(|range| range.contains(&comment.start())) {
                continue;
            }
            let Some(last) = owners.len().checked_sub(1) else {
                declarations.join("\n", &Traced::at(comment.text, comment.start()));
                continue;
            };
            let next = owners.partition_point(|marks| marks.span.end <= comment.span.start);
            let gap = |owner: usize| &self.text[owners[owner].span.end as usize..comment.start()];
            let ends_line = next > 0 && gap(next - 1).trim_end_matches([' ', '\t', ',', ';']).is_empty();
            let owner = if ends_line { next - 1 } else { next.min(last) };
            add_comment(self.text, *comment, owners[owner]);
        }
    }
}

fn add_comment(source: &str, comment: Token, marks: &mut Marks) {
    let (text, span) = (Traced::standing_for(scan::comment_text(comment.text), comment.span), comment.span);
    let Some(label) = marks.labels.last_mut().filter(|label| label.kind == LabelKind::Comment) else {
        return marks.labels.push(Label { kind: LabelKind::Comment, text, corner: None, span });
    };
    label.text.write("\n");
    label.text.append(&text);
    // The span takes in the lines that follow each other, and no code.
    if source[label.span.end as usize..comment.start()].trim_end().is_empty() {
        label.span = label.span.to(span);
    }
}
