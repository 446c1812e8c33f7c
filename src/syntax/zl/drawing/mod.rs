//! The drawing of each template, from its tree. The model tells which members its families of locations have.

mod families;
mod words;

use hashbrown::HashMap;

use self::families::{Declaration, Family};
use self::words::{Words, list, mentions};
use super::parser::{self, Content, Names};
use super::tree::{Binder, Body, Clause, Edge, Item, Name, Subject};
use crate::model::drawing::{Arrow, Drawing, Label, LabelKind};
use crate::model::{Model, Process};
use crate::syntax::coordinates::{self, Section};

fn items(text: &str) -> Vec<Item<'_>> {
    parser::parse(text, 0, Content::Model, &mut Names::default()).0.items
}

/// One for each template of the model, which was read from this text.
pub fn of_templates(text: &str, model: &Model) -> Vec<Drawing> {
    let mut instances = vec![Vec::new(); model.templates.len()];
    for process in &model.processes {
        process.instance.iter().for_each(|instance| instances[instance.template].push(process));
    }
    let (items, mut drawings) = (items(text), Vec::new());
    for item in &items {
        let Item::Process(template) = item else { continue };
        let parameters: Vec<_> = template.parameters.iter().flatten().collect();
        let drawing = draw(Words(text), &template.body, &parameters, model, &instances[drawings.len()]);
        drawings.push(Drawing { name: template.name.text.to_owned(), ..drawing });
    }
    let sections = coordinates::sections(text);
    let names: Vec<_> = drawings.iter().map(|drawing| drawing.name.clone()).collect();
    let keys: Vec<_> = sections.iter().map(|section| section.name).collect();
    for (drawing, pair) in drawings.iter_mut().zip(coordinates::pair_up_names(&names, &keys)) {
        pair.into_iter().for_each(|section| place(drawing, &sections[section]));
    }
    drawings
}

/// The automaton of a check. `None` under a `for`, whose variables its labels would leave unexplained.
pub fn of_automaton(text: &str, model: &Model, automaton: &Process) -> Option<Drawing> {
    items(text).iter().find_map(|item| {
        let Item::Check(check) = item else { return None };
        let Subject::Automaton(body, span) = &check.subject else { return None };
        (*span == automaton.span).then(|| draw(Words(text), body, &[], model, &[automaton]))
    })
}

fn place(drawing: &mut Drawing, section: &Section) {
    let (mut keys, mut centres) = (Vec::new(), Vec::new());
    for words in &section.vertices {
        if let Some(centre) = words.get(1).and_then(|word| coordinates::point(word)) {
            keys.push(words[0]);
            centres.push(centre);
        }
    }
    let names: Vec<_> = drawing.vertices.iter().map(|vertex| vertex.name.clone()).collect();
    for (vertex, pair) in drawing.vertices.iter_mut().zip(coordinates::pair_up_names(&names, &keys)) {
        vertex.centre = pair.map(|line| centres[line]);
    }
}

/// What a body holds, with its loops left as they are.
#[derive(Default)]
struct Outline<'a> {
    families: Vec<Family<'a>>,
    /// The place of each family: the plain ones, and the indexed ones.
    by_name: [HashMap<&'a str, usize>; 2],
    /// Each with the binders of the loops around it.
    edges: Vec<(&'a Edge<'a>, Vec<&'a Binder<'a>>)>,
}

impl<'a> Outline<'a> {
    fn collect(&mut self, items: &'a [Item<'a>], binders: &[&'a Binder<'a>]) {
        for item in items {
            match item {
                Item::For(own, body) => self.collect(body, &binders.iter().copied().chain(own).collect::<Vec<_>>()),
                Item::Edge(edge) => self.edges.push((edge, binders.to_vec())),
                Item::Locations(line) => {
                    for declarator in &line.names {
                        let family = self.family(declarator.name, !declarator.dimensions.is_empty());
                        self.families[family].declarations.push(Declaration {
                            declarator,
                            line,
                            binders: binders.to_vec(),
                        });
                    }
                }
                _ => {}
            }
        }
    }

    fn family(&mut self, name: Name<'a>, is_indexed: bool) -> usize {
        *self.by_name[usize::from(is_indexed)].entry(name.text).or_insert_with(|| {
            self.families.push(Family { name: name.text.to_owned(), is_indexed, span: name.span, ..Family::default() });
            self.families.len() - 1
        })
    }

    /// Returns the place of each member within its family.
    fn add_members(&mut self, processes: &[&'a Process]) -> HashMap<&'a str, usize> {
        let mut places = HashMap::new();
        for location in processes.iter().flat_map(|process| &process.locations) {
            let stem = location.name.split('[').next().unwrap_or_default();
            let family = self.family(Name { text: stem, span: location.span }, stem != location.name);
            let family = &mut self.families[family];
            let place = *places.entry(location.name.as_str()).or_insert(family.members.len());
            match family.members.get(place) {
                Some(known) => family.varies |= known.span != location.span,
                None => family.members.push(location),
            }
        }
        places
    }

    /// For the source and then the target of each edge, its family and its place there.
    fn ends(&mut self, words: Words, parameters: &[&Binder], processes: &[&'a Process]) -> Vec<(usize, usize)> {
        let places = self.add_members(processes);
        // For each end: a location that it stands for, and whether it also stands for another.
        let mut seen = vec![(None, false); 2 * self.edges.len()];
        for process in processes {
            for edge in &process.edges {
                let written = self.edges.partition_point(|(written, _)| written.span.start < edge.span.start);
                for ((first, varies), end) in seen[2 * written..].iter_mut().zip([edge.source, edge.target]) {
                    let name = process.locations[end].name.as_str();
                    *varies |= *first.get_or_insert(name) != name;
                }
            }
        }
        let mut ends = Vec::new();
        for (index, (first, varies)) in seen.into_iter().enumerate() {
            let (edge, binders) = &self.edges[index / 2];
            let end = if index % 2 == 0 { &edge.source } else { &edge.target };
            let (indices, spelt) = (words.indices(end), words.segment(end));
            let is_bound = mentions(&indices, binders) || mentions(&indices, parameters);
            let place = places.get(first.unwrap_or(&spelt)).filter(|_| !varies && !is_bound);
            let family = self.family(end.name, !end.indices.is_empty());
            self.families[family].varies |= place.is_none();
            ends.push((family, place.copied().unwrap_or(0)));
        }
        ends
    }
}

fn draw<'a>(
    words: Words,
    body: &'a Body<'a>,
    parameters: &[&Binder],
    model: &Model,
    processes: &[&'a Process],
) -> Drawing {
    let mut outline = Outline::default();
    outline.collect(&body.items, &[]);
    let ends = outline.ends(words, parameters, processes);
    let (mut drawing, mut firsts) =
        (Drawing { parameters: words.binders(parameters), ..Drawing::default() }, Vec::new());
    for family in &outline.families {
        firsts.push(drawing.vertices.len());
        if family.is_split() {
            drawing.vertices.extend(family.members.iter().map(|member| family.member(member, words, model, processes)));
        } else {
            let mut vertex = family.whole(words);
            if family.is_indexed && outline.by_name[0].contains_key(family.name.as_str()) {
                vertex.name += "[]";
            }
            drawing.vertices.push(vertex);
        }
    }
    for ((edge, binders), ends) in outline.edges.iter().zip(ends.chunks(2)) {
        let mut hides_an_end = false;
        let [source, target] = [ends[0], ends[1]].map(|(index, place)| {
            let family = &outline.families[index];
            hides_an_end |= family.is_indexed && !family.is_split();
            firsts[index] + if family.is_split() { place } else { 0 }
        });
        let labels = labels(words, edge, binders, hides_an_end);
        drawing.arrows.push(Arrow { source, target, labels, span: edge.span, ..Arrow::default() });
    }
    drawing
}

fn labels(words: Words, edge: &Edge, binders: &[&Binder], names_ends: bool) -> Vec<Label> {
    let (mut labels, label) = (Vec::new(), |kind, text| Label { kind, corner: None, text });
    if !binders.is_empty() {
        labels.push(label(LabelKind::Select, format!("for {}", words.binders(binders))));
    }
    if names_ends {
        labels.push(label(LabelKind::Select, list(&[&edge.source, &edge.target], " → ", &|end| words.segment(end))));
    }
    labels.push(label(LabelKind::Sync, list(&edge.ports, ", ", &|port| words.port(port))));
    for clause in &edge.clauses {
        match (clause, labels.last_mut()) {
            (Clause::When(condition), _) => labels.push(label(LabelKind::Guard, words.expression(condition))),
            (Clause::Do(command), Some(last)) if Words::carries_verb(command) => {
                last.text += &format!(", {}", words.command(command));
            }
            (Clause::Do(command), _) => labels.push(label(LabelKind::Update, words.command(command))),
        }
    }
    labels
}
