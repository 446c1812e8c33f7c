//! A document to UPPAAL's XML, with its elements in the order of UPPAAL's DTD.

use hashbrown::{HashMap, HashSet};

use super::document::{self, CHART_PREFIX, CHECK_PREFIX, Document, Marks, Template, Vertex};
use super::markup::{self, escape};
use super::traced::Traced;
use super::{layout, queries, strays};
use crate::model::drawing::{LabelKind, Point};

const PROLOGUE: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<!DOCTYPE nta PUBLIC \
    '-//Uppaal Team//DTD Flat System 1.6//EN' 'http://www.it.uu.se/research/group/darts/uppaal/flat-1_6.dtd'>\n";
/// A longer word makes no id, since each edge repeats the id.
const LONGEST_ID: usize = 64;

pub fn write(mut document: Document) -> String {
    document.templates.iter_mut().for_each(layout::complete);
    let charts = document.charts.text().trim_end();
    let chart_ids = chart_ids(charts);
    if chart_ids.is_none() {
        document.declarations.join("\n\n", &commented(&document.charts, CHART_PREFIX));
    }
    document.system.join("\n\n", &commented(&document.checks, CHECK_PREFIX));

    let mut out = Writer { xml: PROLOGUE.into(), depth: 0 };
    out.open("nta", "");
    out.code("declaration", "", &document.declarations);
    let has_charts = chart_ids.as_ref().is_some_and(|_| !charts.is_empty());
    for (template, ids) in document.templates.iter().zip(ids(&document.templates, chart_ids.unwrap_or_default())) {
        out.template(template, &ids);
    }
    if has_charts {
        out.line(charts);
    }
    out.code("system", "", &document.system);
    out.open("queries", "");
    for query in &document.queries {
        out.open("query", "");
        out.leaf("formula", "", &queries::unfence(query.formula.text()));
        out.leaf("comment", "", &query.comment);
        out.close("query");
    }
    out.close("queries");
    out.close("nta");
    out.xml
}

fn commented(lines: &Traced, prefix: &str) -> Traced {
    let mut comment = Traced::default();
    if !lines.is_empty() {
        comment.write(prefix);
        comment.append_lines(&lines.tidy(), prefix);
    }
    comment
}

/// The ids that the LSCs use. `None` if an edit has left them something other than LSCs.
fn chart_ids(charts: &str) -> Option<HashSet<String>> {
    let wrapped = format!("<nta>{charts}</nta>");
    let tree = markup::parse(&wrapped).ok()?;
    let is_blank = |node: roxmltree::Node| node.is_text() && node.text().is_some_and(|text| text.trim().is_empty());
    let ids = tree.descendants().filter_map(|node| node.attribute("id")).map(String::from);
    tree.root_element().children().all(|node| node.has_tag_name("lsc") || is_blank(node)).then(|| ids.collect())
}

/// An id for each vertex of each template. That of an unnamed location gives the same word when it is read again.
fn ids(templates: &[Template], mut used: HashSet<String>) -> Vec<Vec<String>> {
    let own_id = |vertex: &Vertex| {
        let id = vertex.word.strip_prefix('_').filter(|_| vertex.marks.label(LabelKind::Name).is_none())?;
        let is_id = id.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        (is_id && id.len() <= LONGEST_ID).then(|| id.to_owned())
    };
    let mut ids: Vec<Vec<_>> =
        templates.iter().map(|template| template.vertices.iter().map(own_id).collect()).collect();
    let mut repeats: HashMap<String, usize> = HashMap::new();
    for id in ids.iter_mut().flatten().flatten() {
        if !used.insert(id.clone()) {
            let count = repeats.entry_ref(id.as_str()).or_insert(1);
            *count += 1;
            *id += &format!(".{count}");
        }
    }
    let mut fresh = (0..).map(|number: usize| format!("id{number}")).filter(|id| !used.contains(id));
    let mut fill = |own: Option<String>| own.or_else(|| fresh.next()).unwrap_or_default();
    ids.into_iter().map(|ids| ids.into_iter().map(&mut fill).collect()).collect()
}

fn position(point: Option<Point>) -> String {
    point.map_or(String::new(), |Point { x, y }| format!(" x=\"{x}\" y=\"{y}\""))
}

fn colour(marks: &Marks) -> String {
    marks.colour.map_or(String::new(), |colour| format!(" color=\"{}\"", document::hexadecimal(colour)))
}

struct Writer {
    xml: String,
    depth: usize,
}

impl Writer {
    fn line(&mut self, line: &str) {
        self.xml.extend([&"\t".repeat(self.depth), line, "\n"]);
    }

    fn open(&mut self, name: &str, attributes: &str) {
        self.line(&format!("<{name}{attributes}>"));
        self.depth += 1;
    }

    fn close(&mut self, name: &str) {
        self.depth -= 1;
        self.line(&format!("</{name}>"));
    }

    fn leaf(&mut self, name: &str, attributes: &str, text: &str) {
        match text {
            "" => self.line(&format!("<{name}{attributes}/>")),
            _ => self.line(&format!("<{name}{attributes}>{}</{name}>", escape(text))),
        }
    }

    fn code(&mut self, name: &str, attributes: &str, code: &Traced) {
        self.leaf(name, attributes, &strays::unfence(code.text()));
    }

    fn template(&mut self, template: &Template, ids: &[String]) {
        let reference = |vertex: usize| format!(" ref=\"{}\"", ids[vertex]);
        self.open("template", "");
        self.leaf("name", "", template.name.text());
        if !template.parameters.is_empty() {
            self.code("parameter", "", &template.parameters);
        }
        self.code("declaration", "", &template.declarations);
        for (vertex, id) in template.vertices.iter().zip(ids) {
            self.vertex(vertex, id);
        }
        if let Some(initial) = template.initial {
            self.leaf("init", &reference(initial), "");
        }
        for edge in &template.edges {
            let control = if edge.controllable { "" } else { " controllable=\"false\"" };
            self.open("transition", &(colour(&edge.marks) + control));
            self.leaf("source", &reference(edge.source), "");
            self.leaf("target", &reference(edge.target), "");
            self.labels(&edge.marks);
            edge.nails.iter().for_each(|&nail| self.leaf("nail", &position(Some(nail)), ""));
            self.close("transition");
        }
        self.close("template");
    }

    fn vertex(&mut self, vertex: &Vertex, id: &str) {
        let attributes = format!(" id=\"{id}\"{}", position(vertex.centre));
        if vertex.is_branchpoint {
            return self.leaf("branchpoint", &attributes, "");
        }
        self.open("location", &(attributes + &colour(&vertex.marks)));
        self.labels(&vertex.marks);
        for (name, _) in [("urgent", vertex.urgent), ("committed", vertex.committed)].iter().filter(|(_, is)| *is) {
            self.leaf(name, "", "");
        }
        self.close("location");
    }

    fn labels(&mut self, marks: &Marks) {
        let kind = |kind: &str| format!(" kind=\"{}\"", escape(kind).replace('"', "&quot;"));
        for label in &marks.labels {
            let attributes = kind(document::spelling(label.kind).xml) + &position(label.corner);
            match label.kind {
                LabelKind::Name => self.leaf("name", &position(label.corner), label.text.text()),
                LabelKind::Comment => self.leaf("label", &attributes, label.text.text()),
                _ => self.code("label", &attributes, &label.text),
            }
        }
        marks.foreign.iter().for_each(|(name, text)| self.leaf("label", &kind(name), text));
    }
}
