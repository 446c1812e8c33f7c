//! UPPAAL's XML, and its queries.

mod declarations;
mod expression;

use self::expression::{clock, condition, term};
use super::{clock_name, function_name, joined, label, location_name, process_name, those_used, written_edges};
use crate::model::{
    Action, Case, Condition, Edge, Extreme, Location, Model, Process, Quantifier, Quantity, Selection, Subject, Term,
};

/// The templates stand in reverse, since only the `system` line gives the order of the processes.
pub fn document(model: &Model, query: Option<String>) -> String {
    let processes = || 0..model.processes.len();
    let (templates, instances) = match &model.template {
        Some(written) => {
            let parameter = element("parameter", &format!("const int[0,{}] i", model.processes.len() - 1));
            (template(model, "P", &parameter, written), joined(processes(), "", |it| format!("P{it} = P({it});\n")))
        }
        None => {
            let each = |it| template(model, &process_name(model, it), "", &model.processes[it]);
            (joined(processes().rev(), "", each), String::new())
        }
    };
    let system = joined(processes(), "", |process| {
        let separator = if model.priority_rises.contains(&process) { " < " } else { ", " };
        format!("{}{}", if process == 0 { "" } else { separator }, process_name(model, process))
    });
    let query =
        query.map_or(String::new(), |it| format!("<queries><query>{}</query></queries>\n", element("formula", &it)));
    let users = if model.style.local_functions { query.clone() } else { format!("{templates}{query}") };
    format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<nta>\n{}\n{templates}{}\n{query}</nta>\n",
        element("declaration", &(declarations::globals(model) + &functions(model, &users))),
        element("system", &format!("{instances}system {system};")),
    )
}

fn functions(model: &Model, users: &str) -> String {
    those_used(model.functions.len(), users, function_name, |number| declarations::function(model, number))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn element(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", escaped(text))
}

fn labelled(kind: &str, text: Option<String>) -> String {
    text.map_or(String::new(), |text| format!("<label kind=\"{kind}\">{}</label>", escaped(&text)))
}

fn unless_true(model: &Model, it: &Condition) -> Option<String> {
    (!it.is_true()).then(|| condition(model, it).0)
}

fn template(model: &Model, name: &str, parameter: &str, process: &Process) -> String {
    let locations = joined(process.locations.iter().enumerate(), "", |(index, it)| location(model, name, index, it));
    let edges = joined(written_edges(process), "", |(edge, selection)| transition(model, name, edge, selection));
    let body = format!("{locations}<init ref=\"{name}_0\"/>\n{edges}");
    let own =
        if model.style.local_functions { element("declaration", &functions(model, &body)) } else { String::new() };
    format!("<template>{}{parameter}{own}\n{body}</template>\n", element("name", name))
}

fn location(model: &Model, template: &str, index: usize, it: &Location) -> String {
    let kind = match (it.committed, it.urgent) {
        (true, _) => "<committed/>",
        (false, true) => "<urgent/>",
        (false, false) => "",
    };
    let (name, invariant) =
        (element("name", &location_name(index)), labelled("invariant", unless_true(model, &it.invariant)));
    format!("<location id=\"{template}_{index}\">{name}{invariant}{kind}</location>\n")
}

fn transition(model: &Model, template: &str, edge: &Edge, selection: Option<&Selection>) -> String {
    let text = |it: &Term| term(model, it).0;
    let updates = joined(&edge.program, ", ", |action| match action {
        Action::Change(it) => format!("{} = 0", clock(model, it)),
        Action::Evaluate(it) => text(it),
        Action::Set { clock: it, source: None, offset } => format!("{} = {}", clock(model, it), text(offset)),
        Action::Assign(variable, value) => format!("{} = {}", text(&Term::Variable(*variable)), text(value)),
        Action::AssignCell(index, value) => {
            format!("{} := {}", text(&Term::Cell(Box::new(index.clone()))), text(value))
        }
        _ => unreachable!("not an update of UPPAAL"),
    });
    let labels = [
        labelled("select", selection.and_then(|it| it.last).map(|last| format!("s : int[0,{last}]"))),
        labelled("guard", unless_true(model, &edge.guard)),
        labelled("synchronisation", label(model, edge, selection, text)),
        labelled("assignment", (!updates.is_empty()).then_some(updates)),
    ];
    let ends = format!("<source ref=\"{template}_{}\"/><target ref=\"{template}_{}\"/>", edge.source, edge.target);
    format!("<transition>{ends}{}</transition>\n", labels.concat())
}

pub fn query(case: &Case) -> String {
    let model = &case.model;
    let text = |it: &Condition| condition(model, it).0;
    let negation = |it: &Condition| text(&it.clone().negate());
    match (&case.subject, case.quantifier) {
        (Subject::States(it), Quantifier::Reach) => format!("E<> {}", text(it)),
        (Subject::States(it), Quantifier::Always) => format!("A[] {}", text(it)),
        (Subject::States(it), Quantifier::Never) => format!("A[] {}", negation(it)),
        (Subject::Paths { trigger: Some(trigger), response }, _) => format!("{} --> {}", text(trigger), text(response)),
        (Subject::Paths { response, .. }, Quantifier::Reach) => format!("E[] {}", negation(response)),
        (Subject::Paths { response, .. }, _) => format!("A<> {}", text(response)),
        (Subject::Bound(measure), _) => {
            let quantity = match &measure.quantity {
                Quantity::Integer(it) => term(model, it).0,
                Quantity::Clock { clock, .. } => clock_name(model, *clock),
            };
            let when = unless_true(model, &measure.condition).map_or(String::new(), |it| format!("{{{it}}}"));
            format!("{}{when}: {quantity}", if measure.extreme == Extreme::Max { "sup" } else { "inf" })
        }
        _ => unreachable!("not a query of UPPAAL"),
    }
}
