//! The templates or the processes of a model as labelled graphs, ready to be laid out.

pub mod expanded;
mod original;
mod parts;

use serde::{Deserialize, Serialize};

pub use self::parts::{Automaton, DrawnLabel, Form, Vertex};
use super::observer_step::ObserverStep;
use crate::api::source::Source;
use crate::graph::EdgeRef;
use crate::model::drawing::Drawing;
use crate::model::{Check, Model, Process, Quantifier, Subject};
use crate::slices::{Meter, finish};
use crate::small_module::require_full;
use crate::spec::{self, Query};
use crate::syntax::{self, Language, Reading};

/// Past these sizes a drawing is too slow to lay out and too dense to read.
const PROCESSES: usize = 16;
const LOCATIONS: usize = 80;
const ARROWS: usize = 250;
/// The same for templates, for the locations and arrows of one that has coordinates, and of one that UPPAAL has drawn.
const TEMPLATES: usize = 48;
const PLACED_PARTS: usize = 600;
const DRAWN_PARTS: usize = 3000;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct AutomataRequest {
    /// Add the observer of this check, if it has one.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    observer: Option<String>,
    /// Draw each process with its values filled in, and not each template as it is written.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    instances: Option<bool>,
    /// Draw only this template or process.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    only: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Automata {
    pub automata: Vec<Automaton>,
    /// What was left out, and why.
    notes: Vec<String>,
}

pub fn automata(text: &str, reading: &Reading, request: &AutomataRequest) -> Result<Automata, String> {
    let no_model = Model::default();
    let model = reading.model.as_ref().or((reading.language == Language::Uppaal).then_some(&no_model));
    let model = model.ok_or("the model has errors")?;
    let (drawings, source) = (syntax::drawings(text, reading), &Source::new(text));
    let is_only = |name: &str| request.only.as_ref().is_none_or(|only| only == name);
    let as_written = request.instances != Some(true) || reading.model.is_none();
    let mut drawn = Automata { automata: Vec::new(), notes: Vec::new() };

    let mut templates = Vec::new();
    for drawing in drawings.iter().filter(|drawing| as_written && is_only(&drawing.name)) {
        let is_own = |process: &&Process| model.template_name(process) == drawing.name;
        templates.push((drawing, model.processes.iter().filter(is_own).collect::<Vec<_>>()));
        if templates.len() == TEMPLATES {
            drawn.note_first(TEMPLATES, drawings.len(), "templates");
            break;
        }
    }
    // Those without a process come last.
    for has_none in [false, true] {
        for (drawing, processes) in templates.iter().filter(|(_, processes)| processes.is_empty() == has_none) {
            drawn.add_original(drawing, processes, source);
        }
    }

    let drawing_of = |process: &Process| drawings.iter().find(|drawing| drawing.name == model.template_name(process));
    let is_left = |process: &&Process| match is_only(model.template_name(process)) {
        true => !as_written || drawing_of(process).is_none(),
        false => is_only(&process.name),
    };
    let processes: Vec<_> = model.processes.iter().filter(is_left).collect();
    if !processes.is_empty() {
        require_full()?;
        let is_drawn = |process: &&Process| drawing_of(process).is_some_and(|own| own.has_uppaals_look);
        let most = if processes.iter().all(is_drawn) { TEMPLATES } else { PROCESSES };
        drawn.note_first(most, processes.len(), "processes");
        processes.iter().take(most).for_each(|process| drawn.add(model, process, drawing_of(process)));
    } else if let (Some(only), []) = (&request.only, templates.as_slice()) {
        return Err(format!("there is no process `{only}`"));
    }

    if let Some(name) = &request.observer {
        require_full()?;
        let check = model.checks.iter().position(|check| check.name == *name);
        let check = check.ok_or_else(|| format!("there is no check `{name}`"))?;
        let own = own_automaton(&model.checks[check]).filter(|_| as_written);
        let count = drawn.automata.len();
        match own.and_then(|own| Some((own, syntax::drawing_of_automaton(text, reading, own)?))) {
            Some((own, drawing)) => drawn.add_original(&Drawing { name: own.name.clone(), ..drawing }, &[own], source),
            None => drawn.add_observer(model, check),
        }
        if let Some(observer) = drawn.automata.get_mut(count) {
            (observer.observer, observer.template, observer.title) = (true, None, "Observer".to_owned());
        }
    }
    Ok(drawn)
}

/// The automaton of a check, if it is the observer as it stands. That of `always` is complemented first.
fn own_automaton(check: &Check) -> Option<&Process> {
    let Subject::Automaton(automaton) = &check.subject else { return None };
    (check.quantifier != Quantifier::Always).then_some(automaton)
}

/// Whether the page can draw so many locations and arrows, given the coordinates of the template.
fn fits(locations: usize, arrows: usize, drawing: Option<&Drawing>) -> bool {
    let placed = drawing.map_or(0, |own| own.vertices.iter().filter(|vertex| vertex.centre.is_some()).count());
    let most = if drawing.is_some_and(|own| own.has_uppaals_look) { DRAWN_PARTS } else { PLACED_PARTS };
    locations <= LOCATIONS + placed && (arrows <= ARROWS || placed > 0) && locations + arrows <= most
}

impl Automata {
    fn note_first(&mut self, most: usize, count: usize, what: &str) {
        if count > most {
            self.notes.push(format!("These are the first {most} of {count} {what}."));
        }
    }

    fn add_original(&mut self, drawing: &Drawing, processes: &[&Process], source: &Source) {
        let (locations, arrows) = (drawing.vertices.len(), drawing.arrows.len());
        if fits(locations, arrows, Some(drawing)) {
            self.automata.push(original::automaton(drawing, processes, source));
        } else {
            self.leave_out(&drawing.name, locations, arrows);
        }
    }

    fn add(&mut self, model: &Model, process: &Process, drawing: Option<&Drawing>) {
        let (locations, edges) = (process.locations.len(), process.edges.len());
        // Edges that share an arrow are cheap, but even they must be printed.
        let small = (fits(locations, 0, drawing) && edges <= 20 * ARROWS).then(|| expanded::automaton(model, process));
        let Some(mut automaton) = small.filter(|automaton| fits(locations, automaton.arrows.len(), drawing)) else {
            return self.leave_out(&process.name, locations, edges);
        };
        automaton.arrows = expanded::fold_loops(automaton.arrows);
        if let Some(drawing) = drawing {
            automaton.copy_of = Some(drawing.name.clone());
            expanded::place(&mut automaton, drawing);
            if drawing.has_uppaals_look {
                expanded::restyle(&mut automaton, drawing);
            }
        }
        self.automata.push(automaton);
    }

    fn add_observer(&mut self, model: &Model, check: usize) {
        let Ok(problem) = finish(spec::problem(model, &Query::Check(check), &mut Meter::default())) else {
            return self.notes.push("This check has an error, so it has no observer.".to_owned());
        };
        let Some(process) = problem.model.observer() else {
            return self.notes.push("This check is about states, so it needs no observer.".to_owned());
        };
        self.add(&problem.model, &problem.model.processes[process], None);
        // Its silent edges are called as the zone graph calls them.
        for arrow in self.automata.iter_mut().filter(|drawn| drawn.observer).flat_map(|drawn| &mut drawn.arrows) {
            let edge = EdgeRef { process: process as u32, edge: arrow.edges[0][0] as u32 };
            arrow.events.extend(ObserverStep::of(&problem, &[edge]).map(|step| step.label().to_owned()));
        }
    }

    fn leave_out(&mut self, name: &str, locations: usize, edges: usize) {
        self.notes.push(format!("`{name}` is too large to draw: {locations} locations and {edges} edges."));
    }
}
