//! The three dialects of TChecker's format.

use super::{
    assignment, clock, clock_name, condition, event_name, integer_name, joined, location_name, process_name, term, time,
};
use crate::model::{Action, Condition, Dialect, Edge, Kind, Location, Model};

pub fn label(process: usize, location: usize) -> String {
    format!("at_{process}_{location}")
}

pub fn lines(model: &Model) -> Vec<String> {
    let mut lines = vec!["system:random".to_string()];
    for event in 0..model.events.len() {
        let bits = [Kind::Since(event), Kind::Until(event)].map(|kind| u8::from(model.clocks.contains(&kind)));
        let is_plain = bits == [0, 0] || !model.declares_event_clocks();
        let clocks = if is_plain { String::new() } else { format!(":{}:{}", bits[0], bits[1]) };
        lines.push(format!("event:{}{clocks}", event_name(model, event)));
    }
    if model.array > 0 {
        lines.push(format!("clock:{}:x", model.array));
    }
    lines.extend((model.array..model.clocks.len()).filter_map(|clock| declaration(model, clock)));
    if let Some(cell) = model.integers[..model.cells].first() {
        lines.push(format!("int:{}:0:{}:{}:n", model.cells, cell.max, cell.start));
    }
    for (index, integer) in model.integers.iter().enumerate().skip(model.cells) {
        lines.push(format!("int:1:0:{}:{}:{}", integer.max, integer.start, integer_name(model, index)));
    }
    for (index, process) in model.processes.iter().enumerate() {
        let name = process_name(model, index);
        lines.push(format!("process:{name}"));
        for (number, location) in process.locations.iter().enumerate() {
            let attributes = location_attributes(model, location, label(index, number));
            lines.push(format!("location:{name}:{}{{{attributes}}}", location_name(number)));
        }
        for edge in &process.edges {
            let (source, target) = (location_name(edge.source), location_name(edge.target));
            let event = event_name(model, edge.event.expect("this format has no silent edges"));
            lines.push(format!("edge:{name}:{source}:{target}:{event}{{{}}}", edge_attributes(model, edge)));
        }
    }
    for sync in &model.syncs {
        let parts = joined(sync, ":", |part| {
            format!(
                "{}@{}{}",
                process_name(model, part.process),
                event_name(model, part.event),
                if part.weak { "?" } else { "" }
            )
        });
        lines.push(format!("sync:{parts}"));
    }
    lines
}

fn declaration(model: &Model, clock: usize) -> Option<String> {
    let name = clock_name(model, clock);
    let (prototype, livergta) = match model.clocks[clock] {
        Kind::Plain => ("normal", "history_zero"),
        Kind::History => ("history", "history_inf"),
        Kind::Future => ("prophecy", "prophecy"),
        Kind::Timer => ("timer", "prophecy"),
        Kind::Since(_) | Kind::Until(_) | Kind::Observer => return None,
    };
    Some(match model.dialect {
        Dialect::Prototype => format!("clock:{prototype}:{name}"),
        Dialect::LiveRgta => format!("clock:1:{name}{{type: {livergta}}}"),
        _ => format!("clock:1:{name}"),
    })
}

fn attributes<const N: usize>(pairs: [(&str, String); N]) -> Vec<String> {
    pairs.into_iter().filter(|(_, value)| !value.is_empty()).map(|(key, value)| format!("{key}: {value}")).collect()
}

fn location_attributes(model: &Model, location: &Location, label: String) -> String {
    let flags = [(location.initial, "initial:"), (location.urgent, "urgent:"), (location.committed, "committed:")];
    let mut all: Vec<_> = flags.iter().filter(|flag| flag.0).map(|flag| flag.1.to_string()).collect();
    all.extend(attributes([("labels", label), ("invariant", condition(model, &location.invariant))]));
    all.join(" : ")
}

fn edge_attributes(model: &Model, edge: &Edge) -> String {
    let statements = |actions: Vec<&Action>| joined(actions, "; ", |action| statement(model, action));
    match model.dialect {
        Dialect::Prototype => {
            let block = |(guard, changes): (Condition, Vec<&Action>)| {
                let changes = joined(changes, ",", |action| statement(model, action));
                format!("provided:{}; do:{changes};", condition(model, &guard))
            };
            format!("{{{}}}", joined(blocks(edge), " ", block))
        }
        Dialect::LiveRgta => {
            let (mut integer_tests, mut assignments) = (Vec::new(), Vec::new());
            let program = joined(blocks(edge), " ", |(guard, changes)| {
                let (integers, clocks): (Vec<_>, Vec<_>) =
                    guard.conjuncts().into_iter().cloned().partition(|part| matches!(part, Condition::Integers(..)));
                let (assigned, changes): (Vec<_>, Vec<_>) =
                    changes.into_iter().partition(|action| matches!(action, Action::Assign(..)));
                integer_tests.extend(integers);
                assignments.extend(assigned);
                let changes = joined(changes, ", ", |action| statement(model, action));
                format!("{}; {changes};", condition(model, &Condition::All(clocks)))
            });
            let provided = condition(model, &Condition::All(integer_tests));
            attributes([("provided", provided), ("gta_program", program), ("do", statements(assignments))]).join(" : ")
        }
        _ => {
            let updates = statements(edge.program.iter().collect());
            attributes([("provided", condition(model, &edge.guard)), ("do", updates)]).join(" : ")
        }
    }
}

/// The program as alternating guards and changes.
fn blocks(edge: &Edge) -> Vec<(Condition, Vec<&Action>)> {
    let mut blocks = vec![(edge.guard.clone(), Vec::new())];
    for action in &edge.program {
        match action {
            Action::Test(guard) => blocks.push((guard.clone(), Vec::new())),
            change => blocks.last_mut().expect("there is a first block").1.push(change),
        }
    }
    blocks
}

fn statement(model: &Model, action: &Action) -> String {
    match action {
        Action::Change(it) => match model.dialect {
            Dialect::Prototype => clock(model, it),
            Dialect::LiveRgta => format!("[{}]", clock(model, it)),
            _ => format!("{} = 0", clock(model, it)),
        },
        Action::Set { .. } | Action::Assign(..) | Action::AssignCell(..) => assignment(model, action, "="),
        Action::Start(timer, length) => format!("{}=-{}", clock_name(model, *timer), time(model, length)),
        Action::Stop(timer) => clock_name(model, *timer),
        Action::While { bound, written, .. } => {
            format!("local k; while k < {} do {}; k = k + 1 end", term(model, bound), statement(model, written))
        }
        Action::If(test, then, _) => {
            format!("if {} then {} end", condition(model, test), joined(then, "; ", |it| statement(model, it)))
        }
        Action::Test(_) | Action::Timeout(_) | Action::For { .. } | Action::Evaluate(_) => {
            unreachable!("not a statement of this format")
        }
    }
}
