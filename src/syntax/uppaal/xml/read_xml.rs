//! UPPAAL's XML to a document.

use hashbrown::HashMap;
use roxmltree::Node;

use super::document::{self, CHECK_PREFIX, Document, Edge, Label, Marks, Query, SPELLINGS, Template, Vertex};
use super::traced::{self, Traced};
use super::{markup, names, scan};
use crate::model::drawing::{LabelKind, Point};
use crate::model::{Diagnostic, Span};
use crate::syntax::characters::{is_blank, is_line_break, quote};

const MOST_WARNINGS: usize = 10;

type Read<T> = Result<T, Diagnostic>;

/// The document and the warnings, or why there is none.
pub fn read(file: &str) -> Read<(Document, Vec<Diagnostic>)> {
    let xml = file.trim_start_matches(|character| is_blank(character) || is_line_break(character));
    let mut reader = Reader { shift: file.len() - xml.len(), warnings: Vec::new() };
    let tree = markup::parse(xml).map_err(|error| Diagnostic { span: reader.span(error.span.range()), ..error })?;
    Ok((reader.document(tree.root_element())?, reader.warnings))
}

struct Reader {
    /// The blanks before the XML, which XML itself does not allow.
    shift: usize,
    warnings: Vec<Diagnostic>,
}

fn children<'a, 'x>(node: Node<'a, 'x>) -> impl Iterator<Item = (&'x str, Node<'a, 'x>)> {
    node.children().filter(Node::is_element).map(|child| (child.tag_name().name(), child))
}

fn position(node: Node) -> Option<Point> {
    document::point(node.attribute("x")?, node.attribute("y")?)
}

fn tag(node: Node) -> String {
    quote(&format!("<{}>", node.tag_name().name()))
}

impl Reader {
    fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.shift + range.start, self.shift + range.end)
    }

    fn error(&self, node: Node, message: String) -> Diagnostic {
        Diagnostic::error(self.span(node.range()), message)
    }

    fn skip(&mut self, node: Node, why: &str) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(Diagnostic::warning(self.span(node.range()), format!("{why}, so it is left out")));
        }
    }

    fn skip_unknown(&mut self, node: Node) {
        self.skip(node, &format!("UPPAAL's format has no {} here", tag(node)));
    }

    fn text(&self, node: Node) -> Read<Traced> {
        let mut text = Traced::default();
        for child in node.children() {
            if child.is_element() {
                return Err(self.error(child, format!("{} holds text alone. In XML, `<` is written `&lt;`", tag(node))));
            } else if child.is_text() {
                markup::trace(child, self.shift, &mut text);
            }
        }
        Ok(text.tidy())
    }

    fn document(&mut self, root: Node) -> Read<Document> {
        if !matches!(root.tag_name().name(), "nta" | "project") {
            return Err(self.error(root, format!("an UPPAAL file is one `<nta>` element, and this is {}", tag(root))));
        }
        let (mut document, mut system) = (Document::default(), Traced::default());
        for (name, node) in children(root) {
            match name {
                "imports" | "declaration" => document.declarations.join("\n\n", &self.text(node)?),
                "template" => document.templates.push(self.template(node)?),
                "lsc" => {
                    let chart = &node.document().input_text()[node.range()];
                    document.charts.join("\n", &Traced::at(chart, self.shift + node.range().start).tidy());
                }
                "instantiation" => document.system.join("\n\n", &self.text(node)?),
                "system" => system.join("\n\n", &self.text(node)?),
                "queries" => self.queries(node, &mut document.queries)?,
                "simulator" => {}
                _ => self.skip_unknown(node),
            }
        }
        let (system, checks) = split_checks(&system);
        document.system.join("\n\n", &system);
        document.checks = checks;
        check_end(&document.system)?;
        Ok(document)
    }

    /// Options and stored results are UPPAAL's own, and the results are often stale.
    fn queries(&mut self, node: Node, queries: &mut Vec<Query>) -> Read<()> {
        for (name, node) in children(node).filter(|&(name, _)| name != "option") {
            if name != "query" {
                self.skip_unknown(node);
                continue;
            }
            let (mut formula, mut comment) = (Traced::default(), Traced::default());
            for (name, part) in children(node) {
                match name {
                    "formula" => formula.join("\n", &self.text(part)?),
                    "comment" => comment.join("\n", &self.text(part)?),
                    "option" | "result" | "expect" | "resource" => {}
                    _ => self.skip_unknown(part),
                }
            }
            queries.push(Query { formula, comment: comment.text().into() });
        }
        Ok(())
    }

    fn template(&mut self, node: Node) -> Read<Template> {
        let mut template = Template { span: self.span(node.range()), ..Template::default() };
        let (mut vertices, mut initials, mut edges) = (Vec::new(), Vec::new(), Vec::new());
        for (name, child) in children(node) {
            match name {
                "name" => template.name.join(" ", &self.text(child)?),
                "parameter" => template.parameters.join("\n", &self.text(child)?),
                "declaration" => template.declarations.join("\n\n", &self.text(child)?),
                "location" | "branchpoint" => vertices.push(child),
                "init" => initials.push(child),
                "transition" | "edge" => edges.push(child),
                _ => self.skip_unknown(child),
            }
        }
        vertices.sort_by_key(|vertex| vertex.has_tag_name("branchpoint"));
        self.graph(&mut template, &vertices, &initials, &edges).map_err(|error| {
            let message = format!("in {}: {}", quote(template.name.text()), error.message);
            Diagnostic { message, ..error }
        })?;
        Ok(template)
    }

    fn graph(&mut self, template: &mut Template, vertices: &[Node], initials: &[Node], edges: &[Node]) -> Read<()> {
        let mut ids = HashMap::new();
        for (index, &node) in vertices.iter().enumerate() {
            let id = node.attribute("id").ok_or_else(|| self.error(node, format!("this {} has no `id`", tag(node))))?;
            if ids.insert(id, index).is_some() {
                return Err(self.error(node, format!("another location has the id {} already", quote(id))));
            }
            template.vertices.push(self.vertex(node, id)?);
        }
        choose_words(&mut template.vertices);
        if let Some(&second) = initials.get(1) {
            return Err(self.error(second, "a template has one initial location, and this is a second".into()));
        }
        template.initial = initials.first().map(|&node| self.reference(node, &ids)).transpose()?;
        template.edges = edges.iter().map(|&node| self.edge(node, &ids)).collect::<Read<_>>()?;
        Ok(())
    }

    fn reference(&self, node: Node, ids: &HashMap<&str, usize>) -> Read<usize> {
        let id = node.attribute("ref").ok_or_else(|| self.error(node, format!("this {} has no `ref`", tag(node))))?;
        ids.get(id).copied().ok_or_else(|| self.error(node, format!("no location has the id {}", quote(id))))
    }

    fn marks(&self, node: Node) -> Marks {
        let colour = node.attribute("color").and_then(document::colour);
        Marks { colour, span: self.span(node.range()), ..Marks::default() }
    }

    fn vertex(&mut self, node: Node, id: &str) -> Read<Vertex> {
        // What follows a dot only keeps ids apart between templates.
        let id = id.split('.').next().unwrap_or(id);
        let word = format!("_{}", id.replace(|character: char| !character.is_ascii_alphanumeric(), "_"));
        let (is_branchpoint, marks) = (node.has_tag_name("branchpoint"), self.marks(node));
        let mut vertex = Vertex { word, is_branchpoint, centre: position(node), marks, ..Vertex::default() };
        for (name, child) in children(node) {
            match name {
                _ if is_branchpoint => self.skip_unknown(child),
                "name" => self.add_label(child, LabelKind::Name, &mut vertex.marks)?,
                "label" => self.label(child, false, &mut vertex.marks)?,
                "urgent" => vertex.urgent = true,
                "committed" => vertex.committed = true,
                _ => self.skip_unknown(child),
            }
        }
        Ok(vertex)
    }

    fn edge(&mut self, node: Node, ids: &HashMap<&str, usize>) -> Read<Edge> {
        let (mut marks, mut nails, mut source, mut target) = (self.marks(node), Vec::new(), None, None);
        for (name, child) in children(node) {
            match name {
                "source" if source.is_none() => source = Some(self.reference(child, ids)?),
                "target" if target.is_none() => target = Some(self.reference(child, ids)?),
                "source" | "target" => return Err(self.error(child, format!("this edge has a second {name}"))),
                "label" => self.label(child, true, &mut marks)?,
                "nail" => nails.extend(position(child)),
                _ => self.skip_unknown(child),
            }
        }
        let (source, target) =
            source.zip(target).ok_or_else(|| self.error(node, "an edge needs a `<source>` and a `<target>`".into()))?;
        Ok(Edge { source, target, controllable: node.attribute("controllable") != Some("false"), nails, marks })
    }

    fn label(&mut self, node: Node, on_edge: bool, marks: &mut Marks) -> Read<()> {
        let name = node.attribute("kind").unwrap_or_default();
        match SPELLINGS[1..].iter().find(|spelling| spelling.xml == name).map(|spelling| spelling.kind) {
            Some(kind) if kind == LabelKind::Comment || document::is_edge_code(kind) == on_edge => {
                self.add_label(node, kind, marks)?;
            }
            None if name.starts_with("testcode") => marks.foreign.push((name.into(), self.text(node)?.text().into())),
            _ => {
                let owner = if on_edge { "an edge" } else { "a location" };
                self.skip(node, &format!("{owner} has no label of the kind {}", quote(name)));
            }
        }
        Ok(())
    }

    fn add_label(&self, node: Node, kind: LabelKind, marks: &mut Marks) -> Read<()> {
        let mut label = Label { kind, text: self.text(node)?, corner: position(node), span: self.span(node.range()) };
        if label.text.is_empty() {
            return Ok(());
        }
        let spelling = document::spelling(kind);
        // The text has no way to write a guard that is only a comment.
        if !matches!(kind, LabelKind::Name | LabelKind::Comment) && scan::code(label.text.text()).next().is_none() {
            label.text = Traced::standing_for(&format!("{} {}", spelling.text, label.text.text()), label.span);
            label.kind = LabelKind::Comment;
        }
        if marks.add(label) {
            return Ok(());
        }
        Err(self.error(node, format!("this is a second {}, where there can be one", spelling.prose)))
    }
}

/// Gives each vertex a word of its own. Names come first, so that no unnamed location takes one.
fn choose_words(vertices: &mut [Vertex]) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    let (named, unnamed): (Vec<_>, Vec<_>) =
        vertices.iter_mut().partition(|vertex| vertex.marks.label(LabelKind::Name).is_some());
    for vertex in named {
        let name = vertex.marks.labels[0].text.text();
        let count = counts.entry_ref(name).or_default();
        *count += 1;
        vertex.word = names::word_for(name, *count);
    }
    for vertex in unnamed {
        loop {
            let count = counts.entry_ref(&vertex.word).or_default();
            *count += 1;
            if *count == 1 {
                break;
            }
            vertex.word += &format!("_{count}");
        }
    }
}

/// The system declarations, and the checks that are comments in them.
fn split_checks(all: &Traced) -> (Traced, Traced) {
    let (mut system, mut checks) = (Traced::default(), Traced::default());
    for line in traced::lines(all.text()) {
        let prefix = document::prefix_length(&all.text()[line.clone()], CHECK_PREFIX);
        let (part, start) = (if prefix > 0 { &mut checks } else { &mut system }, line.start + prefix);
        part.append_part(all, start..line.end);
        part.write("\n");
    }
    (system.tidy(), checks.tidy())
}

/// In the text, whatever followed the system line would pass for a query.
fn check_end(system: &Traced) -> Read<()> {
    let tokens: Vec<_> = scan::code(system.text()).collect();
    let Some(start) = (0..tokens.len()).find(|&index| scan::opens(&tokens[index..], "system")) else { return Ok(()) };
    let (line, rest) = tokens[start..].split_at(scan::system_length(&tokens[start..]));
    match rest.first() {
        Some(token) if line.iter().any(|token| token.text == ";") => {
            let message = "the system line comes last: only whole `progress` and `gantt` blocks may follow it";
            Err(Diagnostic::error(system.origin(token.span), message))
        }
        _ => Ok(()),
    }
}
