//! The zonelab language.

use super::{clock, clock_name, condition, event_name, integer_name, joined, location_name, process_name, term};
use crate::model::{Action, Case, Edge, Kind, Model, Process, Quantifier, Subject};

pub fn lines(case: &Case) -> Vec<String> {
    let model = &case.model;
    let mut lines = Vec::new();
    for event in 0..model.events {
        let keyword = if model.channel == Some(event) { "channel" } else { "event" };
        lines.push(format!("{keyword} {}", event_name(event)));
    }
    if model.array > 0 {
        lines.push(format!("clock x[0..{}]", model.array - 1));
    }
    for (clock, kind) in model.clocks.iter().enumerate().skip(model.array) {
        let keyword = match kind {
            Kind::Plain => "clock",
            Kind::History => "history",
            Kind::Future => "future",
            Kind::Timer => "timer",
            Kind::Since(_) | Kind::Until(_) | Kind::Observer => continue,
        };
        lines.push(format!("{keyword} {}", clock_name(model, clock)));
    }
    for (index, integer) in model.integers.iter().enumerate() {
        lines.push(format!("int {} in 0..{} = {}", integer_name(index), integer.max, integer.start));
    }
    for (keyword, guard) in [("initially", &model.initially), ("finally", &model.finally)] {
        if !guard.is_true() {
            lines.push(format!("{keyword} {}", condition(model, guard)));
        }
    }
    for (index, process) in model.processes.iter().enumerate() {
        lines.push(format!("process {} {{\n{}\n}}", process_name(index), body(model, process)));
    }
    lines.push(check(case));
    lines
}

fn check(case: &Case) -> String {
    let model = &case.model;
    let quantifier = match case.quantifier {
        Quantifier::Reach => "reach",
        Quantifier::Never => "never",
        Quantifier::Always => "always",
    };
    let subject = match &case.subject {
        Subject::States(it) => condition(model, it),
        Subject::Events(events, it) => {
            format!("on {}: {}", joined(events.iter().copied(), ", ", event_name), condition(model, it))
        }
        Subject::Automaton(automaton) => {
            let own = model.clocks.iter().position(|&kind| kind == Kind::Observer);
            let declaration = own.map(|clock| format!("  clock {}\n", clock_name(model, clock))).unwrap_or_default();
            // An automaton watches a channel like an event.
            let unmarked = Model { channel: None, ..model.clone() };
            format!("automaton {{\n{declaration}{}\n}}", body(&unmarked, automaton))
        }
    };
    format!("check \"claim\" {quantifier} {subject}")
}

fn body(model: &Model, process: &Process) -> String {
    let locations = process.locations.iter().enumerate().map(|(index, it)| {
        let flags = [
            (it.initial, "initial "),
            (it.accepting, "accepting "),
            (it.urgent, "urgent "),
            (it.committed, "committed "),
        ];
        let flags: String = flags.iter().filter(|flag| flag.0).map(|flag| flag.1).collect();
        let mut line = format!("{flags}location {}", location_name(index));
        if !it.invariant.is_true() {
            line += &format!(" invariant {}", condition(model, &it.invariant));
        }
        line
    });
    joined(locations.chain(process.edges.iter().map(|it| edge(model, it))), "\n", |line| format!("  {line}"))
}

fn edge(model: &Model, edge: &Edge) -> String {
    let mut line = format!("{} -> {}", location_name(edge.source), location_name(edge.target));
    if let Some(event) = edge.event {
        line += &format!(" on {}", event_name(event));
        if model.channel == Some(event) {
            line += if edge.sends { "!" } else { "?" };
        }
    }
    if !edge.guard.is_true() {
        line += &format!(" when {}", condition(model, &edge.guard));
    }
    for action in &edge.program {
        line += &match action {
            Action::Test(test) => format!(" when {}", condition(model, test)),
            Action::Change(it) if model.clocks[it.first].is_future() => format!(" do release {}", clock(model, it)),
            Action::Change(it) => format!(" do reset {}", clock(model, it)),
            Action::Start(timer, length) => format!(" do start {} = {}", clock_name(model, *timer), term(length)),
            Action::Timeout(timer) => format!(" do timeout {}", clock_name(model, *timer)),
            Action::Stop(timer) => format!(" do stop {}", clock_name(model, *timer)),
            Action::Assign(variable, value) => format!(" do {} := {}", integer_name(*variable), term(value)),
            Action::Set { .. } | Action::If(..) => unreachable!("not an action of this language"),
        };
    }
    line
}
