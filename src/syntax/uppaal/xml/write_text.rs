//! A document to UPPAAL's text syntax.

use super::document::{self, CHART_PREFIX, Document, Edge, Marks, Template, Vertex};
use super::strays::{Part, fence};
use super::traced::Traced;
use super::{coordinates, queries, scan};
use crate::model::drawing::LabelKind;
use crate::model::{Span, limits};

/// The indentation within a template, of a location or an edge, of a label, and of a label's further lines.
const INDENTS: [&str; 4] = ["    ", "        ", "            ", "                "];
/// An edge that is longer gets a line for each label.
const WIDTH: usize = 80;

/// `None` if the text would pass the limit on size.
pub fn write(document: &Document) -> Option<Traced> {
    // An edge repeats the names of its ends, so the text can be far longer than the XML.
    let mut ends = document.templates.iter().flat_map(|template| {
        template.edges.iter().flat_map(|edge| [edge.source, edge.target]).map(|end| template.vertices[end].word.len())
    });
    ends.try_fold(limits::FILE_BYTES, usize::checked_sub)?;

    let mut out = fence(&document.declarations, Part::Globals);
    for template in &document.templates {
        out.join("\n\n", &process(template));
    }
    if !document.charts.is_empty() {
        out.write("\n\n");
        out.stand_for(CHART_PREFIX, document.charts.origin(Span::new(0, "<lsc".len())));
        out.append_lines(&document.charts, CHART_PREFIX);
    }
    out.join("\n\n", &fence(&document.system, Part::System));
    queries::write(&document.queries, &mut out);
    out.join("\n\n", &document.checks);
    out.write("\n\n");
    out.write(&coordinates::write(&document.templates));
    (out.text().len() <= limits::FILE_BYTES).then_some(out)
}

/// The `<` and the name of the element that has this span.
fn start_tag(span: Span, name: &str) -> Span {
    Span { end: span.start + 1 + name.len() as u32, ..span }
}

fn new_line(indent: &str, out: &mut Traced) {
    out.write("\n");
    out.write(indent);
}

/// Writes code and the sign that ends it, which a `//` comment must not swallow.
fn close(code: &Traced, indent: &str, sign: &str, out: &mut Traced) {
    out.append_lines(code, indent);
    if scan::ends_in_line_comment(code.text()) {
        new_line(&indent[INDENTS[0].len()..], out);
        return out.write(sign.trim_start());
    }
    out.write(sign);
}

fn name(text: &Traced, word: &str, element: Span, out: &mut Traced) {
    match text.text() {
        "" => out.stand_for(word, element),
        name if name == word => out.append(text),
        name => out.stand_for(word, text.origin(Span::new(0, name.len()))),
    }
}

fn process(template: &Template) -> Traced {
    let tag = start_tag(template.span, "template");
    let mut out = Traced::standing_for("process ", tag);
    name(&template.name, &template.word(), tag, &mut out);
    out.write("(");
    close(&fence(&template.parameters, Part::Parameters), INDENTS[1], ") {", &mut out);
    if !template.declarations.is_empty() {
        new_line(INDENTS[0], &mut out);
        out.append_lines(&fence(&template.declarations, Part::Locals), INDENTS[0]);
        out.write("\n");
    }
    let locations: Vec<_> = template.vertices.iter().filter(|vertex| !vertex.is_branchpoint).collect();
    list("state", &locations, |vertex| &vertex.marks, location, &mut out);
    let those = |wanted: fn(&Vertex) -> bool| template.vertices.iter().filter(|vertex| wanted(vertex)).collect();
    words("branchpoint", those(|vertex| vertex.is_branchpoint), &mut out);
    words("commit", those(|vertex| vertex.committed), &mut out);
    words("urgent", those(|vertex| vertex.urgent), &mut out);
    words("init", template.initial.iter().map(|&initial| &template.vertices[initial]).collect(), &mut out);
    let edges: Vec<_> = template.edges.iter().collect();
    list("trans", &edges, |edge| &edge.marks, |each, out| edge(template, each, out), &mut out);
    out.stand_for("\n}", Span { start: template.span.end - 1, ..template.span });
    out
}

/// A keyword, and under it an item to a line, each after its comment.
fn list<T>(keyword: &str, items: &[&T], marks: fn(&T) -> &Marks, write: impl Fn(&T, &mut Traced), out: &mut Traced) {
    for (index, item) in items.iter().enumerate() {
        if index == 0 {
            new_line(INDENTS[0], out);
            out.write(keyword);
        }
        new_line(INDENTS[1], out);
        if let Some(comment) = marks(item).label(LabelKind::Comment) {
            queries::write_comment(comment.text.text(), INDENTS[1], out);
        }
        write(item, out);
        out.write(if index + 1 == items.len() { ";" } else { "," });
    }
}

fn vertex_tag(vertex: &Vertex) -> Span {
    start_tag(vertex.marks.span, if vertex.is_branchpoint { "branchpoint" } else { "location" })
}

fn words(keyword: &str, vertices: Vec<&Vertex>, out: &mut Traced) {
    for (index, vertex) in vertices.iter().enumerate() {
        if index == 0 {
            new_line(INDENTS[0], out);
            out.write(keyword);
        }
        out.write(" ");
        out.stand_for(&vertex.word, vertex_tag(vertex));
        out.write(if index + 1 == vertices.len() { ";" } else { "," });
    }
}

fn location(vertex: &Vertex, out: &mut Traced) {
    let text = |kind| vertex.marks.label(kind).map(|label| &label.text);
    name(text(LabelKind::Name).unwrap_or(&Traced::default()), &vertex.word, vertex_tag(vertex), out);
    let [invariant, rate] =
        [LabelKind::Invariant, LabelKind::Rate].map(|kind| text(kind).map(|code| fence(code, Part::OfLocation)));
    if invariant.is_none() && rate.is_none() {
        return;
    }
    out.write(if invariant.is_some() { " { " } else { " {" });
    close(&invariant.unwrap_or_default(), INDENTS[2], if rate.is_some() { " ; " } else { " }" }, out);
    rate.iter().for_each(|rate| close(rate, INDENTS[2], " }", out));
}

fn edge(template: &Template, edge: &Edge, out: &mut Traced) {
    let [source, target] = [edge.source, edge.target].map(|end| &template.vertices[end].word);
    let head = format!("{source} {} {target} {{", if edge.controllable { "->" } else { "-u->" });
    out.stand_for(&head, start_tag(edge.marks.span, "transition"));
    let labels = edge.marks.labels.iter().filter(|label| document::is_edge_code(label.kind));
    let labels: Vec<_> =
        labels.map(|label| (label, document::spelling(label.kind).text, fence(&label.text, Part::OfEdge))).collect();
    let length: usize = labels.iter().map(|(_, keyword, code)| keyword.len() + code.text().len() + " ; ".len()).sum();
    let is_one_line = INDENTS[1].len() + head.len() + length + " },".len() <= WIDTH
        && labels.iter().all(|(.., code)| !code.text().contains('\n') && !scan::ends_in_line_comment(code.text()));
    let space = |indent, out: &mut Traced| if is_one_line { out.write(" ") } else { new_line(indent, out) };
    for (label, keyword, code) in &labels {
        space(INDENTS[2], out);
        out.stand_for(keyword, start_tag(label.span, "label"));
        out.write(" ");
        close(code, INDENTS[3], ";", out);
    }
    space(INDENTS[1], out);
    out.write("}");
}
