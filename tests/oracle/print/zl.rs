//! The zonelab language.

use super::{
    assignment, clock, clock_name, condition, event_name, integer_name, joined, location_name, process_name, time,
};
use crate::model::{Action, Edge, Kind, Model, Process};

pub fn lines(model: &Model) -> Vec<String> {
    let mut lines = Vec::new();
    for event in 0..model.events {
        let keyword = if model.channel == Some(event) { "channel" } else { "event" };
        lines.push(format!("{keyword} {}", event_name(event)));
    }
    if model.template.is_none() {
        lines.extend(arrays(model));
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
    for (index, integer) in model.integers.iter().enumerate().skip(model.cells) {
        lines.push(format!("int {} in 0..{} = {}", integer_name(model, index), integer.max, integer.start));
    }
    for (keyword, guard) in [("initially", &model.initially), ("finally", &model.finally)] {
        if !guard.is_true() {
            lines.push(format!("{keyword} {}", condition(model, guard)));
        }
    }
    if let Some(template) = &model.template {
        let (last, own) = (model.processes.len() - 1, joined(arrays(model), "", |line| format!("  {line}\n")));
        lines.push(format!("process P(i in 0..{last}) {{\n{own}{}\n}}", body(model, template)));
    } else {
        for (index, process) in model.processes.iter().enumerate() {
            lines.push(format!("process {} {{\n{}\n}}", process_name(model, index), body(model, process)));
        }
    }
    lines
}

/// The declarations of the arrays or, in a template, of one cell of each.
fn arrays(model: &Model) -> impl Iterator<Item = String> {
    let indices = |len: usize| if model.template.is_some() { String::new() } else { format!("[0..{}]", len - 1) };
    let clocks = (model.array > 0).then(|| format!("clock x{}", indices(model.array)));
    let cell = model.integers[..model.cells].first();
    clocks.into_iter().chain(cell.map(|it| format!("int n{} in 0..{} = {}", indices(model.cells), it.max, it.start)))
}

pub fn body(model: &Model, process: &Process) -> String {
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
            Action::Start(timer, length) => {
                format!(" do start {} = {}", clock_name(model, *timer), time(model, length))
            }
            Action::Timeout(timer) => format!(" do timeout {}", clock_name(model, *timer)),
            Action::Stop(timer) => format!(" do stop {}", clock_name(model, *timer)),
            Action::Set { .. } | Action::Assign(..) | Action::AssignCell(..) => {
                format!(" do {}", assignment(model, action, ":="))
            }
            Action::If(..) | Action::While { .. } => unreachable!("not an action of this language"),
        };
    }
    line
}
