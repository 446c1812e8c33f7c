//! Terms, conditions and assignments, in the zonelab language and in TChecker's family.

use super::joined;
use super::names::{cell, clock_name, definition_name, function_name, integer_name, place, slot_name, symbol};
use crate::model::{Action, Argument, Clock, Condition, Dialect, Kind, Model, Operand, Summand, Term};

pub fn clock(model: &Model, clock: &Clock) -> String {
    clock.index.as_ref().map_or_else(|| clock_name(model, clock.first), |index| cell(model, 'x', &term(model, index)))
}

pub fn term(model: &Model, it: &Term) -> String {
    let part = |it: &Term| term(model, it);
    match it {
        _ if as_condition(model, it).is_some() => format!("(if {} then 1 else 0)", truth(model, it)),
        Term::Constant(constant) => constant.to_string(),
        Term::Variable(variable) => integer_name(model, *variable),
        Term::Cell(index) => cell(model, 'n', &part(index)),
        Term::Local(slot) => slot_name(*slot),
        Term::IfZero(test, then, otherwise) => format!("(if {} == 0 then {then} else {otherwise})", part(test)),
        Term::Choice(it) => format!("(if {} then {} else {})", truth(model, &it[0]), part(&it[1]), part(&it[2])),
        Term::Counter(name) => name.to_string(),
        Term::Unary(operator, operand) => format!("({operator}({}))", part(operand)),
        Term::Binary(left, "<?", right) => format!("min({}, {})", part(left), part(right)),
        Term::Binary(left, ">?", right) => format!("max({}, {})", part(left), part(right)),
        Term::Binary(left, operator, right) => format!("({} {operator} {})", part(left), part(right)),
        Term::Sum { counter, written, instances } => {
            format!("(sum {counter} in 0..{}: {})", instances.len() - 1, part(written))
        }
        Term::Call(function, arguments) if arguments.is_empty() => function_name(*function),
        Term::Call(function, arguments) => {
            let arguments = joined(arguments, ", ", |argument| match argument {
                Argument::Integer(it) => part(it),
                _ => unreachable!("a definition takes integers"),
            });
            format!("{}({arguments})", function_name(*function))
        }
        Term::LocalCell(..) | Term::Assign(..) | Term::Step { .. } => unreachable!("only UPPAAL has this term"),
    }
}

/// The text of a term that the zonelab language takes for a condition, and not for a number.
fn as_condition(model: &Model, it: &Term) -> Option<String> {
    let is_boolean = |variable: usize| model.style.booleans && model.integers[variable].max == 1;
    let connect = |left, word, right| Some(format!("({} {word} {})", truth(model, left), truth(model, right)));
    match it {
        Term::Variable(variable) if is_boolean(*variable) => Some(integer_name(model, *variable)),
        Term::Cell(index) if is_boolean(0) => Some(cell(model, 'n', &term(model, index))),
        Term::Unary("!", operand) => Some(format!("(not {})", truth(model, operand))),
        Term::Binary(left, "&&", right) => connect(left, "and", right),
        Term::Binary(left, "||", right) => connect(left, "or", right),
        Term::Binary(left, "imply", right) => connect(left, "implies", right),
        Term::Binary(left, operator @ ("<" | "<=" | "==" | "!=" | ">=" | ">"), right) => {
            Some(format!("({})", comparison(model, left, operator, right)))
        }
        _ => None,
    }
}

/// The condition that a term is not 0.
fn truth(model: &Model, it: &Term) -> String {
    match it {
        Term::Constant(constant) => (*constant != 0).to_string(),
        _ => as_condition(model, it).unwrap_or_else(|| format!("({} != 0)", term(model, it))),
    }
}

fn comparison(model: &Model, left: &Term, operator: &str, right: &Term) -> String {
    let is_flag = |it: &Term| matches!(it, Term::Variable(_) | Term::Cell(_)) && as_condition(model, it).is_some();
    match (operator, right) {
        ("==", Term::Constant(1)) if is_flag(left) => truth(model, left),
        ("==" | "!=", _) if is_flag(left) && (is_flag(right) || matches!(right, Term::Constant(0 | 1))) => {
            format!("{} {operator} {}", truth(model, left), truth(model, right))
        }
        _ => format!("{} {operator} {}", term(model, left), term(model, right)),
    }
}

/// A term that is a length of time.
pub fn time(model: &Model, it: &Term) -> String {
    match it {
        Term::Constant(constant) => (constant * model.stretch).to_string(),
        _ if model.stretch == 1 => term(model, it),
        _ => term(model, &it.clone().with("*", model.stretch)),
    }
}

pub fn sum(model: &Model, summands: &[Summand]) -> String {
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

pub fn condition(model: &Model, it: &Condition) -> String {
    let is_zl = model.dialect == Dialect::Zl;
    let part = |part: &Condition| match part {
        Condition::All(_) | Condition::Any(_) | Condition::Implies(..) if is_zl => {
            format!("({})", condition(model, part))
        }
        _ => condition(model, part),
    };
    match it {
        Condition::Integers(left, relation, right) => comparison(model, left, symbol(*relation), right),
        Condition::Clocks(left, comparison, right) => {
            [&sum(model, left), symbol(*comparison), &sum(model, right)].join(" ")
        }
        Condition::At { process, location } => place(model, *process, *location),
        Condition::Not(inner) => format!("not {}", part(inner)),
        Condition::All(_) if it.is_true() => if is_zl { "true" } else { "" }.into(),
        Condition::All(_) => joined(it.conjuncts(), if is_zl { " and " } else { " && " }, part),
        Condition::Any(parts) => joined(parts, " or ", part),
        Condition::Implies(premise, conclusion) => format!("{} implies {}", part(premise), part(conclusion)),
        Condition::Quantified { last, written, meaning } => {
            let word = if matches!(**meaning, Condition::All(_)) { "forall" } else { "exists" };
            format!("({word} k in 0..{last}: {})", condition(model, written))
        }
        Condition::Defined { definition, argument, .. } => {
            format!("{}({})", definition_name(*definition), term(model, argument))
        }
        Condition::Deadlock => "deadlock".into(),
        Condition::Timelock => "timelock".into(),
    }
}

/// An assignment to a clock or an integer, with this sign.
pub fn assignment(model: &Model, action: &Action, sign: &str) -> String {
    let fit = |variable, value| match model.dialect {
        Dialect::Zl if as_condition(model, &Term::Variable(variable)).is_some() => truth(model, value),
        _ => term(model, value),
    };
    let (target, value) = match action {
        Action::Assign(variable, value) => (integer_name(model, *variable), fit(*variable, value)),
        Action::AssignCell(index, value) => (cell(model, 'n', &term(model, index)), fit(0, value)),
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
