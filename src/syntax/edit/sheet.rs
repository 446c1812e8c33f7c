//! The comment that holds the drawing, while a gesture changes it.
//!
//! Its lines are matched with the parts before the gesture and written out after it, so each follows its part.

use hashbrown::{HashMap, HashSet};

use super::code::is_space;
use super::marks::Marks;
use super::outline::Outline;
use super::splice::{Change, change};
use crate::model::Span;
use crate::model::drawing::Point;
use crate::syntax::coordinates::{self, escape, pair_up, pair_up_names};
use crate::syntax::uppaal::xml::looks_unnamed;

pub struct Sheet {
    is_uppaal: bool,
    /// One for each process, in the order of the text.
    pub sections: Vec<Section>,
    /// The sections that fit no process. It may be in a comment for a while.
    stale: String,
    /// What [`Sheet::lines`] gave before the gesture, if every line had the name of its part.
    exact: Option<String>,
}

#[derive(Default)]
pub struct Section {
    /// Under the names that the picture has for them.
    pub vertices: Vec<(String, Marks)>,
    /// Only UPPAAL's edges have lines.
    pub edges: Vec<Marks>,
    stale: Vec<String>,
    /// UPPAAL's files get a line for each part, even one that says nothing.
    is_written: bool,
}

impl Sheet {
    /// `vertices` has the names in the picture of each process.
    pub fn read(outline: &Outline, vertices: Vec<Vec<String>>) -> Sheet {
        let written = coordinates::sections(&outline.code.text);
        let names: Vec<_> = (0..vertices.len()).map(|process| outline.name_of(process).to_owned()).collect();
        let pairs = pair_up_names(&names, &written.iter().map(|section| section.name).collect::<Vec<_>>());
        let mut sheet = Sheet { is_uppaal: outline.is_uppaal, sections: Vec::new(), stale: String::new(), exact: None };
        let mut is_exact = true;
        for (process, (vertices, pair)) in vertices.into_iter().zip(&pairs).enumerate() {
            let none = coordinates::Section { name: &names[process], vertices: Vec::new(), edges: Vec::new() };
            let (section, fits) =
                Section::read(outline, process, vertices, pair.map_or(&none, |index| &written[index]));
            is_exact &= fits && pair.is_none_or(|index| written[index].name == names[process]);
            sheet.sections.push(Section { is_written: pair.is_some(), ..section });
        }
        let taken: HashSet<_> = pairs.into_iter().flatten().collect();
        for (_, section) in written.iter().enumerate().filter(|(index, _)| !taken.contains(index)) {
            sheet.stale += &format!("process {}\n", section.name);
            sheet.stale.extend(section.vertices.iter().chain(&section.edges).map(|it| format!("  {}\n", it.join(" "))));
        }
        sheet.exact = is_exact.then(|| sheet.lines(outline));
        sheet
    }

    fn lines(&self, outline: &Outline) -> String {
        let mut lines = String::new();
        for (section, process) in self.sections.iter().zip(&outline.processes) {
            let ends =
                |edge: usize| [process.edges[edge].source, process.edges[edge].target].map(|it| outline.code.of(it));
            let vertices = section.vertices.iter().map(|(name, marks)| (escape(name), marks));
            let edges = section.edges.iter().enumerate().map(|(edge, marks)| (ends(edge).join(" -> "), marks));
            let own: Vec<_> = vertices.chain(edges).filter(|(_, marks)| self.is_uppaal || !marks.is_empty()).collect();
            let says_something = own.iter().any(|(_, marks)| !marks.is_empty()) || !section.stale.is_empty();
            if says_something || (self.is_uppaal && section.is_written) {
                lines += &format!("process {}\n", escape(outline.code.of(process.name)));
                lines.extend(own.into_iter().map(|(key, marks)| format!("  {key}{marks}\n")));
                lines.extend(section.stale.iter().map(|line| format!("  {line}\n")));
            }
        }
        lines + &self.stale
    }

    /// Puts the comment at the end of the text, if it has changed. Where names were changed by hand, any edit might
    /// match its lines otherwise, so it is then written too.
    pub fn write(&self, outline: &Outline) -> Vec<Change> {
        let (lines, text) = (self.lines(outline), &outline.code.text);
        if self.exact.as_ref() == Some(&lines) {
            return Vec::new();
        }
        let (mut comments, mut end) = (coordinates::find(text), text.trim_end_matches(is_space).len());
        let comment = coordinates::comment(&lines);
        let last = comments.pop_if(|last| last.end == end);
        let ending = match last {
            Some(last) if !lines.is_empty() => change(Span::new(last.start, last.end), comment.trim_end()),
            last => {
                end = last.map_or(end, |last| text[..last.start].trim_end_matches(is_space).len());
                change(
                    Span::new(end, text.len()),
                    if lines.is_empty() { "\n".into() } else { format!("\n\n{comment}") },
                )
            }
        };
        comments.into_iter().map(|other| outline.code.cut(Span::new(other.start, other.end))).chain([ending]).collect()
    }

    /// Whether an UPPAAL location that the text calls so has no name in the picture.
    pub fn is_unnamed(&self, process: usize, word: &str) -> bool {
        let is_marked =
            || self.sections[process].vertices.iter().any(|(name, marks)| name == word && marks.is_unnamed());
        self.is_uppaal && (looks_unnamed(word) || (word.starts_with('_') && is_marked()))
    }

    pub fn add_process(&mut self, location: String) {
        self.sections.push(Section { vertices: vec![(location, Marks::default())], ..Section::default() });
    }

    pub fn remove_process(&mut self, process: usize) {
        self.sections.remove(process);
    }

    /// Before so many branchpoints.
    pub fn add_vertex(&mut self, process: usize, branchpoints: usize, name: &str, centre: Point) {
        let (vertices, mut marks) = (&mut self.sections[process].vertices, Marks::default());
        marks.set_points(&[centre]);
        vertices.insert(vertices.len() - branchpoints, (name.to_owned(), marks));
    }

    pub fn rename_vertex(&mut self, process: usize, old: &str, is_indexed: bool, new: &str) {
        let section = &mut self.sections[process];
        let is_own = section.belonging(old, is_indexed);
        for (name, marks) in section.vertices.iter_mut().filter(|(name, _)| is_own(name)) {
            *name = format!("{new}{}", name[old.len()..].trim_start_matches("[]"));
            marks.name();
        }
    }

    pub fn remove_vertex(&mut self, process: usize, old: &str, is_indexed: bool) {
        let section = &mut self.sections[process];
        let is_own = section.belonging(old, is_indexed);
        section.vertices.retain(|(name, _)| !is_own(name));
    }

    pub fn add_edge(&mut self, process: usize) {
        self.sections[process].edges.extend(self.is_uppaal.then(Marks::default));
    }

    /// `edges` is sorted.
    pub fn remove_edges(&mut self, process: usize, edges: &[usize]) {
        let mut indices = 0..;
        self.sections[process].edges.retain(|_| indices.next().is_some_and(|it| edges.binary_search(&it).is_err()));
    }

    /// Forgets the course of an edge that gets another end.
    pub fn straighten(&mut self, process: usize, edge: usize) {
        self.sections[process].edges.get_mut(edge).into_iter().for_each(Marks::forget_places);
    }

    pub fn tidy(&mut self, process: Option<usize>) {
        match process {
            Some(process) => self.sections[process].tidy(),
            None => {
                self.sections.iter_mut().for_each(Section::tidy);
                self.stale.clear();
            }
        }
    }
}

impl Section {
    /// Also says whether each line has the name of a part.
    fn read(outline: &Outline, process: usize, names: Vec<String>, written: &coordinates::Section) -> (Section, bool) {
        let keys: Vec<_> = written.vertices.iter().map(|words| words[0]).collect();
        let lines = pair_up_names(&names, &keys);
        let name_of: HashMap<_, _> =
            lines.iter().zip(&names).filter_map(|(line, name)| Some((keys[(*line)?], name))).collect();
        let edges = outline.processes[process].edges.iter().filter(|_| outline.is_uppaal);
        let edge_lines = pair_up(
            edges.map(|edge| [edge.source, edge.target].map(|end| Some(outline.code.of(end)))),
            written
                .edges
                .iter()
                .map(|words| [words[0], words[2]].map(|end| name_of.get(end).map(|name| name.as_str()))),
        );
        let left_over = |all: &[Vec<&str>], taken: &[Option<usize>]| -> Vec<String> {
            let taken: HashSet<_> = taken.iter().flatten().copied().collect();
            (0..all.len()).filter(|line| !taken.contains(line)).map(|line| all[line].join(" ")).collect()
        };
        let stale = [left_over(&written.vertices, &lines), left_over(&written.edges, &edge_lines)].concat();
        let fits = name_of.iter().all(|(key, name)| *key == escape(name));
        let marks = |all: &[Vec<&str>], line: Option<usize>, start| {
            line.map_or_else(Marks::default, |it| Marks::new(&all[it][start..]))
        };
        let vertices = names.iter().cloned().zip(lines.iter().map(|&line| marks(&written.vertices, line, 1))).collect();
        let edges = edge_lines.into_iter().map(|line| marks(&written.edges, line, 3)).collect();
        (Section { vertices, edges, stale, is_written: false }, fits)
    }

    /// Tells the vertices of a location, or of a family. A family that is drawn as one is `q`, or `q[]` beside a `q`.
    fn belonging<'n>(&self, stem: &'n str, is_indexed: bool) -> impl Fn(&str) -> bool + use<'n> {
        let is_member = move |name: &str| name.strip_prefix(stem).is_some_and(|rest| rest.starts_with('['));
        let has_members = is_indexed && self.vertices.iter().any(|(name, _)| is_member(name));
        move |name| if has_members { is_member(name) } else { name == stem }
    }

    pub fn tidy(&mut self) {
        self.vertices.iter_mut().map(|(_, marks)| marks).chain(&mut self.edges).for_each(Marks::forget_places);
        (self.stale, self.is_written) = (Vec::new(), false);
    }
}
