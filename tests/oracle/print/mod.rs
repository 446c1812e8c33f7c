//! Writes a case as text, and names its parts as a report does.

mod claim;
mod tchecker;
mod zl;

use crate::model::{Action, Case, Clock, Comparison, Condition, Dialect, Kind, Model, Operand, Summand, Term};

pub use claim::claim;

/// The model and, unless labels put the question, its check.
pub fn text(case: &Case) -> String {
    let check = if case.asks_for_labels() { String::new() } else { format!("check \"claim\" {}\n", claim(case)) };
    model(&case.model) + &check
}

pub fn model(model: &Model) -> String {
    let lines = if model.dialect == Dialect::Zl { zl::lines(model) } else { tchecker::lines(model) };
    lines.join("\n") + "\n"
}

/// The labels that put the question, where the text has no check to do so.
pub fn labels(case: &Case) -> Option<Vec<String>> {
    let label = |part: &Condition| match *part {
        Condition::At { process, location } => tchecker::label(process, location),
        _ => unreachable!("labels name locations"),
    };
    case.asks_for_labels().then(|| case.conditions().into_iter().flat_map(Condition::conjuncts).map(label).collect())
}

pub fn event_name(event: usize) -> String {
    char::from(b'a' + event as u8).to_string()
}

pub fn process_name(model: &Model, process: usize) -> String {
    if model.template.is_some() { format!("P({process})") } else { format!("P{process}") }
}

pub fn location_name(location: usize) -> String {
    format!("l{location}")
}

pub fn integer_name(model: &Model, integer: usize) -> String {
    if integer < model.cells { cell(model, 'n', &integer.to_string()) } else { format!("n{integer}") }
}

fn cell(model: &Model, array: char, index: &str) -> String {
    match model.template {
        None => format!("{array}[{index}]"),
        Some(_) if index == "i" => array.to_string(),
        Some(_) => format!("P({index}).{array}"),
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
        Kind::Since(event) if !is_declared => format!("since({})", event_name(event)),
        Kind::Until(event) if !is_declared => format!("until({})", event_name(event)),
        Kind::Since(event) => format!("{}_h", event_name(event)),
        Kind::Until(event) => format!("{}_p", event_name(event)),
    }
}

fn clock(model: &Model, clock: &Clock) -> String {
    clock.index.as_ref().map_or_else(|| clock_name(model, clock.first), |index| cell(model, 'x', &term(model, index)))
}

fn term(model: &Model, it: &Term) -> String {
    match it {
        Term::Constant(constant) => constant.to_string(),
        Term::Variable(variable) => integer_name(model, *variable),
        Term::Cell(index) => cell(model, 'n', &term(model, index)),
        Term::IfZero(test, then, otherwise) => format!("(if {} == 0 then {then} else {otherwise})", term(model, test)),
        Term::Counter(name) => name.to_string(),
        Term::Binary(left, operator, right) => format!("({} {operator} {})", term(model, left), term(model, right)),
    }
}

/// A term that is a length of time.
fn time(model: &Model, it: &Term) -> String {
    match it {
        Term::Constant(constant) => (constant * model.stretch).to_string(),
        _ if model.stretch == 1 => term(model, it),
        _ => term(model, &it.clone().with('*', model.stretch)),
    }
}

fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => "<=",
        Comparison::Equal => "==",
        Comparison::Unequal => "!=",
        Comparison::AtLeast => ">=",
        Comparison::Greater => ">",
    }
}

fn sum(model: &Model, summands: &[Summand]) -> String {
    let is_zl = model.dialect == Dialect::Zl;
    let mut text = String::new();
    for Summand { negated, operand } in summands {
        let (minus, operand) = match operand {
            Operand::Clock(it) => match model.clocks[it.first] {
                Kind::Until(_) if is_zl => (!negated, clock(model, it)),
                Kind::Future | Kind::Timer if is_zl && *negated && text.is_empty() => {
                    (false, format!("until({})", clock(model, it)))
                }
                _ => (*negated, clock(model, it)),
            },
            Operand::Term(Term::Constant(constant)) => {
                (*negated != (*constant < 0), (constant.abs() * model.stretch).to_string())
            }
            Operand::Term(it) => (*negated, time(model, it)),
            Operand::Infinity => (*negated, if model.dialect == Dialect::Prototype { "INF" } else { "inf" }.into()),
            Operand::RunEnd => unreachable!("only the oracle names the end of the run"),
        };
        text += match (text.is_empty(), minus) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &operand;
    }
    text
}

fn condition(model: &Model, it: &Condition) -> String {
    let is_zl = model.dialect == Dialect::Zl;
    let part = |part: &Condition| match part {
        Condition::All(_) | Condition::Any(_) | Condition::Implies(..) if is_zl => {
            format!("({})", condition(model, part))
        }
        _ => condition(model, part),
    };
    match it {
        Condition::Integers(left, comparison, right) => {
            [&term(model, left), symbol(*comparison), &term(model, right)].join(" ")
        }
        Condition::Clocks(left, comparison, right) => {
            [&sum(model, left), symbol(*comparison), &sum(model, right)].join(" ")
        }
        Condition::At { process, location } => {
            format!("{}.{}", process_name(model, *process), location_name(*location))
        }
        Condition::Not(inner) => format!("not {}", part(inner)),
        Condition::All(_) if it.is_true() => if is_zl { "true" } else { "" }.into(),
        Condition::All(_) => joined(it.conjuncts(), if is_zl { " and " } else { " && " }, part),
        Condition::Any(parts) => joined(parts, " or ", part),
        Condition::Implies(premise, conclusion) => format!("{} implies {}", part(premise), part(conclusion)),
        Condition::Quantified { last, written, meaning } => {
            let word = if matches!(**meaning, Condition::All(_)) { "forall" } else { "exists" };
            format!("({word} k in 0..{last}: {})", condition(model, written))
        }
        Condition::Deadlock => "deadlock".into(),
        Condition::Timelock => "timelock".into(),
    }
}

/// An assignment to a clock or an integer, with this sign.
fn assignment(model: &Model, action: &Action, sign: &str) -> String {
    let (target, value) = match action {
        Action::Assign(variable, value) => (integer_name(model, *variable), term(model, value)),
        Action::AssignCell(index, value) => (cell(model, 'n', &term(model, index)), term(model, value)),
        Action::Set { clock: it, source, offset } => {
            let value = match (source, offset) {
                (None, _) => time(model, offset),
                (Some(source), Term::Constant(0)) => clock(model, source),
                (Some(source), _) => format!("{} + {}", clock(model, source), time(model, offset)),
            };
            (clock(model, it), value)
        }
        _ => unreachable!("not an assignment"),
    };
    format!("{target} {sign} {value}")
}

fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}
