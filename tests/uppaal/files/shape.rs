//! What an XML file holds, read without any code of the library, so that two files can be compared.

use roxmltree::{Document, Node, ParsingOptions};

pub fn parse(xml: &str) -> Document<'_> {
    Document::parse_with_options(xml, ParsingOptions { allow_dtd: true, ..ParsingOptions::default() }).unwrap()
}

pub fn children<'a, 'x>(node: Node<'a, 'x>, names: &[&str]) -> Vec<Node<'a, 'x>> {
    let named = |name| node.children().filter(move |child| child.has_tag_name(name));
    names.iter().copied().flat_map(named).collect()
}

fn words(nodes: &[Node]) -> String {
    let texts = nodes.iter().flat_map(|node| node.children()).filter(Node::is_text).filter_map(|text| text.text());
    texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

/// A line for each fact of the model and its drawing. Ids are left out, since they may change.
pub fn facts(xml: &str) -> Vec<String> {
    let tree = parse(xml);
    let root = tree.root_element();
    let mut facts = Vec::new();
    for names in [&["declaration"][..], &["instantiation", "system"]] {
        facts.push(format!("{names:?}: {}", words(&children(root, names))));
    }
    let charts = children(root, &["lsc"]);
    facts.extend(charts.iter().flat_map(|chart| chart.descendants()).filter(Node::is_element).map(|node| {
        let attributes: Vec<_> = node.attributes().map(|each| (each.name(), each.value())).collect();
        format!("{:?} {attributes:?} {}", node.tag_name(), words(&[node]))
    }));
    for template in children(root, &["template"]) {
        let name = words(&children(template, &["name"]));
        facts.extend(
            ["parameter", "declaration"].map(|part| format!("{name} {part}: {}", words(&children(template, &[part])))),
        );
        let parts = children(template, &["location", "branchpoint", "init", "transition"]);
        for (index, &part) in parts.iter().enumerate() {
            let mut nails = 0;
            for node in part.descendants().filter(Node::is_element) {
                let (tag, text) = (node.tag_name().name(), words(&[node]));
                if text.is_empty() && matches!(tag, "label" | "name") {
                    continue;
                }
                nails += usize::from(tag == "nail");
                let kind = if tag == "nail" { nails.to_string() } else { node.attribute("kind").unwrap_or("").into() };
                let target =
                    node.attribute("ref").map(|id| parts.iter().position(|part| part.attribute("id") == Some(id)));
                let owner = format!("{name} {index} {tag} {kind}");
                let uncontrollable = node.attribute("controllable") == Some("false");
                facts.push(format!("{owner}: {text} {target:?} {:?} {uncontrollable}", node.attribute("color")));
                facts.extend(node.attribute("x").map(|x| format!("{owner} at {x} {:?}", node.attribute("y"))));
            }
        }
    }
    facts
}

/// The words of each query and its comment, in order. Comments may move from a formula to its comment.
pub fn queries(xml: &str) -> Vec<Vec<String>> {
    let tree = parse(xml);
    let queries = tree.descendants().filter(|node| node.has_tag_name("query"));
    let parts = |query| {
        let text = ["/*", "*/", "//"]
            .iter()
            .fold(words(&children(query, &["comment", "formula"])), |text, sign| text.replace(sign, " "));
        text.split_whitespace().map(String::from).collect()
    };
    queries.map(parts).collect()
}

/// Each element has its children in the order that UPPAAL's DTD gives, and ids are XML's names and unique.
#[track_caller]
pub fn assert_valid(xml: &str) {
    let (tree, mut ids) = (parse(xml), std::collections::HashSet::new());
    for node in tree.descendants().filter(Node::is_element) {
        let order = match node.tag_name().name() {
            "nta" => "declaration template lsc system queries",
            "template" => "name parameter declaration location branchpoint init transition",
            "location" => "name label urgent committed",
            "transition" => "source target label nail",
            "query" => "formula comment",
            _ => continue,
        };
        let rank = |child: Node| order.split(' ').position(|name| child.has_tag_name(name)).unwrap();
        assert!(node.children().filter(Node::is_element).map(rank).is_sorted(), "{node:?}");
    }
    for id in tree.descendants().filter_map(|node| node.attribute("id")) {
        assert!(ids.insert(id) && id.starts_with(|first: char| first.is_alphabetic() || first == '_'), "{id}");
    }
    assert!(tree.descendants().filter_map(|node| node.attribute("ref")).all(|id| ids.contains(id)));
}
