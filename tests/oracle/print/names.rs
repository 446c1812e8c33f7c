//! The names of the parts of a model, in its text and in a report.

use crate::model::{Comparison, Dialect, Kind, Model};

pub fn event_name(model: &Model, event: usize) -> String {
    if event < model.channel_array { format!("e[{event}]") } else { char::from(b'a' + event as u8).to_string() }
}

/// A template of UPPAAL can read nothing that another instance owns, so there the arrays are global.
pub fn instances_own_cells(model: &Model) -> bool {
    model.template.is_some() && model.dialect != Dialect::Uppaal
}

pub fn process_name(model: &Model, process: usize) -> String {
    if instances_own_cells(model) { format!("P({process})") } else { format!("P{process}") }
}

pub fn place(model: &Model, process: usize, location: usize) -> String {
    format!("{}.{}", process_name(model, process), location_name(location))
}

pub fn function_name(function: usize) -> String {
    format!("fun{function}")
}

pub fn definition_name(definition: usize) -> String {
    format!("test{definition}_")
}

pub fn slot_name(slot: usize) -> String {
    format!("v{slot}")
}

pub fn location_name(location: usize) -> String {
    format!("l{location}")
}

pub fn integer_name(model: &Model, integer: usize) -> String {
    if integer < model.cells { cell(model, 'n', &integer.to_string()) } else { format!("n{integer}") }
}

/// What follows the index of a cell of integers.
pub fn field(model: &Model) -> &'static str {
    if model.style.structs { ".f" } else { "" }
}

pub fn cell(model: &Model, array: char, index: &str) -> String {
    match instances_own_cells(model) {
        false if array == 'n' => format!("n[{index}]{}", field(model)),
        false => format!("{array}[{index}]"),
        true if index == "i" => array.to_string(),
        true => format!("P({index}).{array}"),
    }
}

pub fn clock_name(model: &Model, clock: usize) -> String {
    let is_declared = model.declares_event_clocks();
    match model.clocks[clock] {
        _ if clock < model.array => cell(model, 'x', &clock.to_string()),
        Kind::Plain => format!("x{clock}"),
        Kind::History => format!("h{clock}"),
        Kind::Future => format!("f{clock}"),
        Kind::Timer => format!("t{clock}"),
        Kind::Observer => format!("own{clock}"),
        Kind::Since(event) if !is_declared => format!("since({})", event_name(model, event)),
        Kind::Until(event) if !is_declared => format!("until({})", event_name(model, event)),
        Kind::Since(event) => format!("{}_h", event_name(model, event)),
        Kind::Until(event) => format!("{}_p", event_name(model, event)),
    }
}

pub fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Equal => "==",
        Comparison::Unequal => "!=",
        Comparison::AtLeast => ">=",
        Comparison::Greater => ">",
    }
}
