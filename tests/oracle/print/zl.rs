//! The zonelab language.

use super::{
    assignment, clock, clock_name, condition, definition_name, event_name, function_name, integer_name, joined, label,
    location_name, process_name, slot_name, term, those_used, time, written_edges,
};
use crate::model::{Action, Edge, Event, Integer, Kind, Model, Process, Selection, Statement};

pub fn lines(model: &Model) -> Vec<String> {
    let mut lines = Vec::new();
    if model.channel_array > 0 {
        lines.push(format!("{} e[0..{}]", keywords(model.events[0]), model.channel_array - 1));
    }
    for (index, &event) in model.events.iter().enumerate().skip(model.channel_array) {
        lines.push(format!("{} {}", keywords(event), event_name(model, index)));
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
    for (index, it) in model.integers.iter().enumerate().skip(model.cells) {
        lines.push(integer(model, &integer_name(model, index), it));
    }
    let declarations = lines.len();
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
    lines.insert(declarations, definitions(model, &lines.concat()));
    lines
}

fn keywords(event: Event) -> &'static str {
    match (event.is_channel, event.is_urgent, event.is_broadcast) {
        (false, ..) => "event",
        (true, false, false) => "channel",
        (true, false, true) => "broadcast channel",
        (true, true, false) => "urgent channel",
        (true, true, true) => "urgent broadcast channel",
    }
}

fn integer(model: &Model, name: &str, it: &Integer) -> String {
    match it.start {
        _ if !model.style.booleans || it.max != 1 => format!("int {name} in 0..{} = {}", it.max, it.start),
        0 => format!("bool {name}"),
        _ => format!("bool {name} = true"),
    }
}

/// Every named term, since a claim may use one, and the named conditions that the text uses.
fn definitions(model: &Model, users: &str) -> String {
    let terms = joined(model.functions.iter().enumerate(), "", |(number, function)| {
        let [Statement::Return(Some(result))] = &function.body[..] else { unreachable!("it is only a term") };
        let parameters = joined(0..function.parameters, ", ", slot_name);
        let parameters = if parameters.is_empty() { parameters } else { format!("({parameters})") };
        format!("define {}{parameters} = {}\n", function_name(number), term(model, result))
    });
    let define = |it| format!("define {}(p) = {}\n", definition_name(it), condition(model, &model.definitions[it]));
    terms + &those_used(model.definitions.len(), users, definition_name, define)
}

/// The declarations of the arrays or, in a template, of one cell of each.
fn arrays(model: &Model) -> impl Iterator<Item = String> {
    let indices = |len: usize| if model.template.is_some() { String::new() } else { format!("[0..{}]", len - 1) };
    let clocks = (model.array > 0).then(|| format!("clock x{}", indices(model.array)));
    let cell = model.integers[..model.cells].first();
    clocks.into_iter().chain(cell.map(|it| integer(model, &format!("n{}", indices(model.cells)), it)))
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
    let edges = written_edges(process).map(|(it, selection)| edge(model, it, selection));
    joined(locations.chain(edges), "\n", |line| format!("  {line}"))
}

fn edge(model: &Model, edge: &Edge, selection: Option<&Selection>) -> String {
    let mut line = format!("{} -> {}", location_name(edge.source), location_name(edge.target));
    if let Some(label) = label(model, edge, selection, |it| term(model, it)) {
        line += &format!(" on {label}");
    }
    if !edge.guard.is_true() {
        line += &format!(" when {}", condition(model, &edge.guard));
    }
    for it in &edge.program {
        line += &match it {
            Action::Test(test) => format!(" when {}", condition(model, test)),
            _ => format!(" do {}", action(model, it)),
        };
    }
    selection.and_then(|it| it.last).map_or(line.clone(), |last| format!("for s in 0..{last} {{ {line} }}"))
}

fn action(model: &Model, it: &Action) -> String {
    let block = |actions: &[Action]| format!("{{ {} }}", joined(actions, ", ", |it| action(model, it)));
    match it {
        Action::Change(it) if model.clocks[it.first].is_future() => format!("release {}", clock(model, it)),
        Action::Change(it) => format!("reset {}", clock(model, it)),
        Action::Start(timer, length) => format!("start {} = {}", clock_name(model, *timer), time(model, length)),
        Action::Timeout(timer) => format!("timeout {}", clock_name(model, *timer)),
        Action::Stop(timer) => format!("stop {}", clock_name(model, *timer)),
        Action::Set { .. } | Action::Assign(..) | Action::AssignCell(..) => assignment(model, it, ":="),
        Action::If(test, then, otherwise) if otherwise.is_empty() => {
            format!("if {} {}", condition(model, test), block(then))
        }
        Action::If(test, then, otherwise) => {
            format!("if {} {} else {}", condition(model, test), block(then), block(otherwise))
        }
        Action::For { last, written, .. } => format!("for k in 0..{last} {}", block(written)),
        Action::Test(_) | Action::While { .. } | Action::Evaluate(_) => unreachable!("not an action of this language"),
    }
}
