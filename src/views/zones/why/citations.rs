//! Tests and resets by their text and their place, as phrases that lead there.

use serde::Serialize;

use super::super::wording::{Highlight, Wording};
use crate::api::source::Source;
use crate::graph::{EdgeRef, Prospect, Reading, Site};
use crate::model::{Action, ClockTest, Comparison, Condition, Place, Span, for_each_statement};
use crate::views::observer_step::ObserverStep;
use crate::zone::{Atom, Slot, ZERO};

/// The phrases that one list names.
const LISTED: usize = 3;

/// A piece of a sentence.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Phrase {
    pub text: String,
    pub link: Option<PhraseLink>,
}

/// What a phrase lights in the automata, and the offsets of its text.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PhraseLink {
    highlight: Highlight,
    source: (u32, u32),
}

impl<T: Into<String>> From<T> for Phrase {
    fn from(text: T) -> Phrase {
        Phrase { text: text.into(), link: None }
    }
}

/// The distinct phrases between two texts, with commas and the conjunction.
pub fn list(before: String, phrases: impl IntoIterator<Item = Phrase>, conjunction: &str, after: &str) -> Vec<Phrase> {
    let mut items: Vec<Phrase> = Vec::new();
    for phrase in phrases {
        if items.len() <= LISTED && items.iter().all(|item| item.text != phrase.text) {
            items.push(phrase);
        }
    }
    if let Some(more) = items.get_mut(LISTED) {
        *more = "others".into();
    }
    let (count, mut sentence) = (items.len(), vec![before.into()]);
    for (index, item) in items.into_iter().enumerate() {
        sentence.extend(
            (index > 0).then(|| if index + 1 < count { ", ".into() } else { format!(" {conjunction} ").into() }),
        );
        sentence.push(item);
    }
    sentence.push(after.into());
    sentence
}

/// How an atom of G comes from the test that is cited for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Passing,
    Failing,
    /// A reset or a copy on the way turns the test into the atom.
    Derived,
}

#[derive(Clone, Copy)]
pub struct Citations<'a> {
    pub wording: Wording<'a>,
    pub source: &'a Source,
}

impl<'a> Citations<'a> {
    /// The test that puts this atom into G.
    pub fn origin(self, atom: Atom, prospect: &Prospect) -> (Phrase, Relation) {
        let reading = |wanted: Atom| prospect.readings.iter().find(|reading| reading.atom == wanted);
        for (wanted, is_same) in [(atom, true), (atom.mirrored(), false)] {
            if let Some(reading) = reading(wanted) {
                let passes = self.written(reading).is_none_or(|test| self.affirms(test, wanted)) == is_same;
                return (self.test(reading), if passes { Relation::Passing } else { Relation::Failing });
            }
        }
        let text = self.wording.atom(atom);
        // The reset of one clock of a diagonal leaves a bound on the other.
        let leaves = |reading: &&Reading| {
            let halves = [Atom { plus: ZERO, ..reading.atom }, Atom { minus: ZERO, ..reading.atom }];
            reading.atom.is_diagonal() && (halves.contains(&atom) || halves.contains(&atom.mirrored()))
        };
        let phrase = match prospect.readings.iter().find(leaves) {
            Some(reading) => {
                let (test, Atom { plus, minus, .. }) = (self.test(reading), reading.atom);
                let other = if [atom.plus, atom.minus].contains(&plus) { minus } else { plus };
                Phrase {
                    text: format!("`{text}` (from {}, should `{}` be 0)", test.text, self.wording.name(other)),
                    ..test
                }
            }
            None => format!("`{text}` (which decides a later test)").into(),
        };
        (phrase, Relation::Derived)
    }

    /// `x > 2` on `wait → cs`.
    pub fn test(self, reading: &Reading) -> Phrase {
        let (wording, model) = (self.wording, self.wording.model());
        let text = match self.written(reading) {
            Some(test) => wording.printer().condition(&Condition::from(test.clone())),
            None => self.timer_action(reading).unwrap_or_else(|| self.unwritten(reading)),
        };
        let mut highlight = Highlight::default();
        let text = match reading.site {
            Site::Edge(edge) => {
                highlight = self.highlight(edge);
                format!("`{text}` on {}", self.edge(edge, reading.atom.plus.max(reading.atom.minus)))
            }
            Site::Invariant(id, location) => {
                let (process, name) = (&model.processes[id], &model.processes[id].locations[location].name);
                highlight.locations.push((process.name.clone(), name.clone()));
                match self.owner(id, reading.atom.plus.max(reading.atom.minus)) {
                    _ if model.observer() == Some(id) => format!("the observer's invariant `{text}` in `{name}`"),
                    Some(owner) => format!("the invariant `{text}` of `{owner}.{name}`"),
                    None => format!("the invariant `{text}` of `{name}`"),
                }
            }
            Site::Target => format!("`{text}` in the check"),
            Site::FinalGuard => format!("`{text}` at the end of a run"),
        };
        Phrase { text, link: Some(self.link(highlight, reading.span)) }
    }

    pub fn renewal(self, edge: EdgeRef, span: Span, clock: Slot) -> Phrase {
        Phrase { text: self.edge(edge, clock), link: Some(self.link(self.highlight(edge), span)) }
    }

    fn link(self, highlight: Highlight, span: Span) -> PhraseLink {
        let range = self.source.range(span);
        PhraseLink { highlight, source: (range.from, range.to) }
    }

    fn highlight(self, edge: EdgeRef) -> Highlight {
        let process = self.wording.model().processes[edge.process as usize].name.clone();
        Highlight { edges: vec![(process, edge.edge)], ..Highlight::default() }
    }

    /// The name of the process, unless it is the only one or the name of the clock gives it.
    fn owner(self, process: usize, clock: Slot) -> Option<&'a str> {
        let name = self.wording.model().processes[process].name.as_str();
        let is_local = self.wording.clock(clock).name.strip_prefix(name).is_some_and(|rest| rest.starts_with('.'));
        (!is_local && self.wording.only_process() != Some(name)).then_some(name)
    }

    fn edge(self, reference: EdgeRef, clock: Slot) -> String {
        if let Some(step) = ObserverStep::of(&self.wording.system.problem, &[reference]) {
            return format!("the observer's “{}”", step.label());
        }
        let (model, id) = (self.wording.model(), reference.process as usize);
        let [source, target] = [reference.get(model).source, reference.get(model).target]
            .map(|location| &model.processes[id].locations[location].name);
        let owner = self.owner(id, clock).map(|owner| format!("{owner}: ")).unwrap_or_default();
        format!("`{owner}{source} → {target}`")
    }

    /// The comparison in the model that the atom is part of.
    fn written(self, reading: &Reading) -> Option<&'a ClockTest> {
        let (model, Atom { plus, minus, .. }, mut found) = (self.wording.model(), reading.atom, None);
        let mut look = |condition: &'a Condition| {
            condition.for_each_clock_test(&mut |test| {
                let reads = |slot: Slot| slot == ZERO || test.clocks().into_iter().any(|place| self.is(place, slot));
                found = found.or((test.span == reading.span && reads(plus) && reads(minus)).then_some(test));
            });
        };
        match reading.site {
            Site::Invariant(process, location) => look(&model.processes[process].locations[location].invariant),
            Site::Target => look(&self.wording.system.problem.target),
            Site::FinalGuard => look(&model.finally),
            Site::Edge(edge) => {
                look(&edge.get(model).guard);
                for_each_statement(&edge.get(model).program, false, &mut |statement, _| match &statement.action {
                    Action::Guard(condition) => look(condition),
                    Action::Decide(bits) => bits.iter().for_each(|(_, condition)| look(condition)),
                    _ => {}
                });
            }
        }
        found
    }

    fn timer_action(self, reading: &Reading) -> Option<String> {
        let Site::Edge(edge) = reading.site else { return None };
        let mut found = None;
        for_each_statement(&edge.get(self.wording.model()).program, false, &mut |statement, _| {
            if statement.span == reading.span && matches!(statement.action, Action::Timer(..)) {
                found = Some(self.wording.printer().statement(statement));
            }
        });
        found
    }

    /// A future clock that is at least 0 is due.
    fn unwritten(self, Reading { atom, .. }: &Reading) -> String {
        let is_due =
            atom.plus == ZERO && self.wording.system.is_future(atom.minus) && atom.weight.constant() == Some(0);
        self.wording.range(*atom, is_due.then_some(atom.weight))
    }

    fn is(self, place: Option<&Place>, slot: Slot) -> bool {
        match place {
            Some(place) => slot != ZERO && place.candidates().contains(&self.wording.system.clock(slot)),
            None => slot == ZERO,
        }
    }

    /// The atom comes from the test, and not from its negation.
    fn affirms(self, test: &ClockTest, atom: Atom) -> bool {
        let [added, _] = test.clocks();
        match test.comparison {
            Comparison::Less | Comparison::AtMost => self.is(added, atom.plus),
            Comparison::Greater | Comparison::AtLeast => self.is(added, atom.minus),
            Comparison::Equal => !atom.weight.is_strict(),
            Comparison::Unequal => atom.weight.is_strict(),
        }
    }
}
