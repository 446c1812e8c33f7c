//! UPPAAL's declarations: of channels, priorities, variables and functions.

use super::expression::{clock_name, term};
use crate::model::{Event, Function, Kind, LARGEST_VALUE, LoopForm, Model, Slot, Statement, Term, Writes};
use crate::print::{self, event_name, function_name, integer_name, joined, slot_name};

pub fn globals(model: &Model) -> String {
    let mut lines = Vec::new();
    let channel = |event: &Event, name: String| {
        let [urgent, broadcast] =
            [(event.is_urgent, "urgent "), (event.is_broadcast, "broadcast ")].map(|it| if it.0 { it.1 } else { "" });
        format!("{urgent}{broadcast}chan {name};")
    };
    if model.channel_array > 0 {
        lines.push(channel(&model.events[0], format!("e[{}]", model.channel_array)));
    }
    let single = model.events.iter().enumerate().skip(model.channel_array);
    lines.extend(single.map(|(index, event)| channel(event, event_name(model, index))));
    lines.extend(channel_priorities(model));
    if model.array > 0 {
        lines.push(format!("clock x[{}];", model.array));
    }
    let clocks = (model.array..model.clocks.len()).filter(|&clock| model.clocks[clock] == Kind::Plain);
    lines.extend(clocks.map(|clock| format!("clock {};", print::clock_name(model, clock))));
    if let Some(cell) = model.integers[..model.cells].first() {
        let (value, start) = (integer_type(model, cell.max), cell.start.to_string());
        let (of, start) = match model.style.structs {
            true => (format!("struct {{ {value} f; }}"), format!("{{ {start} }}")),
            false => (value, start),
        };
        let starts = vec![start; model.cells].join(", ");
        lines.push(format!("typedef {of} cell_t;\ncell_t n[{}] = {{ {starts} }};", model.cells));
    }
    for (index, integer) in model.integers.iter().enumerate().skip(model.cells) {
        let start = if integer.start == 0 { String::new() } else { format!(" = {}", integer.start) };
        lines.push(format!("{} {}{start};", integer_type(model, integer.max), integer_name(model, index)));
    }
    lines.join("\n") + "\n"
}

/// Of the channels at the default level, only the first event is listed.
fn channel_priorities(model: &Model) -> Option<String> {
    let listed =
        model.events.iter().enumerate().filter(|(index, it)| *index == 0 || it.priority != model.default_priority);
    let mut entries: Vec<_> = listed.map(|(index, event)| (event.priority, event_name(model, index))).collect();
    entries.push((model.default_priority, "default".into()));
    entries.sort();
    let levels: Vec<_> = entries.chunk_by(|one, other| one.0 == other.0).collect();
    let level = |level: &&[(u8, String)]| joined(*level, ", ", |entry| entry.1.clone());
    (levels.len() > 1).then(|| format!("chan priority {};", joined(&levels, " < ", level)))
}

fn integer_type(model: &Model, max: i64) -> String {
    match max {
        1 if model.style.booleans => "bool".into(),
        LARGEST_VALUE if model.style.plain_integers => "int".into(),
        _ => format!("int[0,{max}]"),
    }
}

pub fn function(model: &Model, number: usize) -> String {
    let function = &model.functions[number];
    let result = function.result.map_or("void".into(), |max| integer_type(model, max));
    let writer = Writer { model, function };
    let parameters = joined(0..function.parameters, ", ", |slot| writer.declaration(slot));
    format!("{result} {}({parameters}) {}\n", function_name(number), writer.block(&function.body, ""))
}

struct Writer<'a> {
    model: &'a Model,
    function: &'a Function,
}

impl Writer<'_> {
    fn declaration(&self, slot: usize) -> String {
        let (model, name) = (self.model, slot_name(slot));
        let typed = |of: &str, is_reference| match (is_reference, self.function.writes) {
            (false, _) => format!("{of} {name}"),
            (true, Writes::Nothing) => format!("const {of} &{name}"),
            (true, _) => format!("{of} &{name}"),
        };
        match self.function.slots[slot] {
            Slot::Integer { max, is_reference } => typed(&integer_type(model, max), is_reference),
            Slot::Array { is_reference } => format!("{}[{}]", typed("cell_t", is_reference), model.cells),
            Slot::Clock => format!("clock &{name}"),
            Slot::Counter => typed(&integer_type(model, LARGEST_VALUE), false),
        }
    }

    fn block(&self, statements: &[Statement], indent: &str) -> String {
        let inner = format!("{indent}  ");
        let lines = joined(statements, "", |it| format!("{inner}{}\n", self.statement(it, &inner)));
        format!("{{\n{lines}{indent}}}")
    }

    fn statement(&self, statement: &Statement, indent: &str) -> String {
        let text = |it: &Term| term(self.model, it).0;
        let block = |statements| self.block(statements, indent);
        match statement {
            Statement::Declare(slot, None) => format!("{};", self.declaration(*slot)),
            Statement::Declare(slot, Some(start)) => format!("{} = {};", self.declaration(*slot), text(start)),
            Statement::Evaluate(it) => format!("{};", text(it)),
            Statement::SetClock(name, value) => format!("{} = {};", clock_name(self.model, name), text(value)),
            Statement::If(test, then, otherwise) if otherwise.is_empty() => {
                format!("if ({}) {}", text(test), block(then))
            }
            Statement::If(test, then, otherwise) => {
                format!("if ({}) {} else {}", text(test), block(then), block(otherwise))
            }
            Statement::Loop { form, counter, bound, body } => {
                let (name, body) = (slot_name(*counter), block(body));
                let test = text(&Term::Local(*counter).join("<", bound.clone()));
                let repetition = match form {
                    LoopForm::Range => return format!("for ({name} : int[0,{} - 1]) {body}", text(bound)),
                    LoopForm::While => format!("while ({test}) {{ {body} {name}++; }}"),
                    LoopForm::For => format!("for ({name} = 0; {test}; ++{name}) {body}"),
                    LoopForm::DoWhile => format!("do {{ {body} {name} += 1; }} while ({test});"),
                };
                format!("{{ {}; {repetition} }}", self.declaration(*counter))
            }
            Statement::Return(None) => "return;".into(),
            Statement::Return(Some(result)) => format!("return {};", text(result)),
        }
    }
}
