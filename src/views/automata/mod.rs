//! The processes of a model as labelled graphs, ready to be laid out.

mod original;
mod parts;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use self::original::Original;
use self::parts::wrap;
pub use self::parts::{Arrow, Automaton, DrawnLabel, Form, Vertex};
use super::observer_step::ObserverStep;
use crate::api::source::Source;
use crate::graph::EdgeRef;
use crate::model::{Condition, Edge, Location, Model, Printer, Process, Urgency};
use crate::slices::{Meter, finish};
use crate::small_module::IS_FULL;
use crate::spec::{self, Problem, Query};

/// Past these sizes a drawing is too slow to lay out and too dense to read.
const PROCESSES: usize = 16;
const LOCATIONS: usize = 80;
const ARROWS: usize = 250;
/// The same for what its author has laid out.
const DRAWN_PROCESSES: usize = 48;
const DRAWN_PARTS: usize = 3000;
/// The loops of one location that are written out.
const LOOPS: usize = 6;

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

pub fn automata(model: &Model, text: &str, request: &AutomataRequest) -> Result<Automata, String> {
    let _ = request.instances;
    let mut drawn = Automata { automata: Vec::new(), notes: Vec::new() };
    let wanted = |process: &&Process| request.only.as_ref().is_none_or(|only| *only == process.name);
    let processes: Vec<_> = model.processes.iter().filter(wanted).collect();
    if let (Some(only), []) = (&request.only, processes.as_slice()) {
        return Err(no_such_process(model, only));
    }
    let source = &Source::new(text);
    let original = |process: &Process| {
        let template = &model.templates[process.instance.as_ref()?.template];
        Some(Original { text, source, template, drawing: template.drawing.as_ref().filter(|_| IS_FULL)? })
    };
    let is_placed = |process: &&Process| original(process).is_some_and(|original| original.drawing.placed);
    let most = if processes.iter().all(is_placed) { DRAWN_PROCESSES } else { PROCESSES };
    if processes.len() > most {
        drawn.notes.push(format!("These are the first {most} of {} processes.", processes.len()));
    }
    for process in processes.into_iter().take(most) {
        match original(process) {
            Some(original) => drawn.add_original(&original, process),
            None => drawn.add(model, process),
        }
    }

    if let Some(name) = &request.observer {
        let check = model.checks.iter().position(|check| check.name == *name);
        let check = check.ok_or_else(|| format!("there is no check `{name}`"))?;
        match finish(spec::problem(model, &Query::Check(check), &mut Meter::default())) {
            Ok(problem) => match problem.model.processes.last().filter(|process| process.watches.is_some()) {
                Some(observer) => {
                    drawn.add(&problem.model, observer);
                    drawn.name_steps_of_observer(&problem);
                }
                None => drawn.notes.push("This check is about states, so it needs no observer.".to_owned()),
            },
            Err(_) => drawn.notes.push("This check has an error, so it has no observer.".to_owned()),
        }
    }
    Ok(drawn)
}

fn no_such_process(model: &Model, name: &str) -> String {
    match model.templates.iter().find(|template| template.name == name) {
        Some(template) => {
            format!(
                "`{}` is a template: give a number for each parameter",
                template.instance_name(&template.parameters)
            )
        }
        None => format!("there is no process `{name}`"),
    }
}

impl Automata {
    /// Calls the observer's silent edges as the zone graph does.
    fn name_steps_of_observer(&mut self, problem: &Problem) {
        let process = problem.model.processes.len() as u32 - 1;
        for arrow in self.automata.iter_mut().filter(|drawn| drawn.observer).flat_map(|drawn| &mut drawn.arrows) {
            let step = ObserverStep::of(problem, &[EdgeRef { process, edge: arrow.edges[0][0] as u32 }]);
            arrow.events.extend(step.map(|step| step.label().to_owned()));
        }
    }

    fn add(&mut self, model: &Model, process: &Process) {
        let (locations, edges) = (process.locations.len(), process.edges.len());
        // Edges that share an arrow are cheap, but even they must be printed.
        let small = (locations <= LOCATIONS && edges <= 20 * ARROWS).then(|| automaton(model, process));
        match small.filter(|automaton| automaton.arrows.len() <= ARROWS) {
            Some(automaton) => self.automata.push(Automaton { arrows: fold_loops(automaton.arrows), ..automaton }),
            None => self.leave_out(process, edges),
        }
    }

    fn add_original(&mut self, original: &Original, process: &Process) {
        let (vertices, arrows) = (original.drawing.vertices.len(), original.drawing.arrows.len());
        if original.drawing.placed && vertices + arrows <= DRAWN_PARTS || vertices <= LOCATIONS && arrows <= ARROWS {
            self.automata.push(original.automaton(process));
        } else {
            self.leave_out(process, arrows);
        }
    }

    fn leave_out(&mut self, process: &Process, edges: usize) {
        let (name, locations) = (&process.name, process.locations.len());
        self.notes.push(format!("`{name}` is too large to draw: {locations} locations and {edges} edges."));
    }
}

/// Where a location has too many loops to read, one arrow stands for the last of them.
fn fold_loops(arrows: Vec<Arrow>) -> Vec<Arrow> {
    let (mut kept, mut loops) = (Vec::<Arrow>::new(), BTreeMap::new());
    for arrow in arrows {
        if arrow.source == arrow.target {
            let (count, last) = loops.entry(arrow.source).or_insert((0, 0));
            *count += 1;
            if *count > LOOPS {
                let folded: &mut Arrow = &mut kept[*last];
                folded.edges[0].extend(&arrow.edges[0]);
                (folded.events, folded.program) = (Vec::new(), vec![format!("… {} more loops", *count - LOOPS + 1)]);
                continue;
            }
            *last = kept.len();
        }
        kept.push(arrow);
    }
    kept
}

pub fn automaton(model: &Model, process: &Process) -> Automaton {
    let printer = model.printer().inside(&process.name);
    let mut arrows: Vec<Arrow> = Vec::new();
    let mut by_label = BTreeMap::new();
    for (index, edge) in process.edges.iter().enumerate() {
        let program = program(printer, edge);
        let key = (edge.source, edge.target, edge.port.is_some(), program.join("\n"));
        let at = *by_label.entry(key).or_insert(arrows.len());
        if at == arrows.len() {
            let (source, target) = (edge.source, edge.target);
            arrows.push(Arrow { source, target, edges: vec![Vec::new()], program: wrap(&program), ..Arrow::default() });
        }
        arrows[at].edges[0].push(index);
        arrows[at].events.extend(edge.port.map(|port| printer.port(port)));
    }
    for arrow in &mut arrows {
        arrow.events = wrap(&[arrow.events.join(", ")]);
    }
    let locations = process.locations.iter().map(|location| vertex(printer, location)).collect();
    let (name, observer) = (process.name.clone(), process.watches.is_some());
    Automaton { title: name.clone(), processes: vec![name.clone()], name, template: None, observer, locations, arrows }
}

fn vertex(printer: Printer, location: &Location) -> Vertex {
    let mut caption: Vec<_> = nontrivial(printer, &location.invariant).into_iter().collect();
    match location.urgency {
        Urgency::None => {}
        Urgency::Urgent => caption.push("urgent".to_owned()),
        Urgency::Committed => caption.push("committed".to_owned()),
    }
    if !location.labels.is_empty() {
        caption.push(format!("{{{}}}", location.labels.join(", ")));
    }
    let Location { initial, accepting, .. } = *location;
    let name = location.name.clone();
    Vertex {
        label: name.clone(),
        locations: vec![name.clone()],
        name,
        initial,
        accepting,
        caption: wrap(&caption),
        ..Vertex::default()
    }
}

fn nontrivial(printer: Printer, condition: &Condition) -> Option<String> {
    (*condition != Condition::TRUE).then(|| printer.condition(condition))
}

fn program(printer: Printer, edge: &Edge) -> Vec<String> {
    let statements = edge.program.iter().map(|statement| printer.statement(statement));
    nontrivial(printer, &edge.guard).into_iter().chain(statements).collect()
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;

    #[test]
    fn a_template_is_told_apart_from_an_unknown_process() {
        let model = crate::syntax::read("process P(i, j in 1..2) { initial location l }").model.unwrap();
        let error = |only: &str| {
            automata(&model, "", &AutomataRequest { observer: None, instances: None, only: Some(only.into()) }).err()
        };
        assert_eq!(error("P(1,2)"), None);
        assert_eq!(error("P").unwrap(), "`P(i,j)` is a template: give a number for each parameter");
        assert_eq!(error("Q").unwrap(), "there is no process `Q`");
    }
}
