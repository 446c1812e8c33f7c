//! UPPAAL's expressions, with only those parentheses that its precedences need.

use crate::model::{Argument, Clock, ClockName, Comparison, Condition, Model, Operand, Operator, Summand, Term};
use crate::print::joined;
use crate::print::names::{self, cell, field, function_name, integer_name, place, slot_name, symbol};

/// The binary operators, from the loosest to the tightest.
const LEVELS: [&[Operator]; 14] = [
    &["="],
    &["?"],
    &["||", "xor", "imply"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">=", ">"],
    &["<?", ">?"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
    &["**"],
];
const UNARY: usize = LEVELS.len();
const PRIMARY: usize = UNARY + 1;

fn level(operator: Operator) -> usize {
    LEVELS.iter().position(|level| level.contains(&operator)).expect("it is an operator")
}

/// Some text, and the level of its loosest operator.
pub struct Phrase(pub String, usize);

impl Phrase {
    fn at_least(self, level: usize) -> String {
        if self.1 < level { format!("({})", self.0) } else { self.0 }
    }

    /// Fit to stand beside any operator.
    fn operand(self) -> String {
        self.at_least(PRIMARY)
    }
}

fn spelling(model: &Model, operator: Operator) -> Operator {
    match (model.style.words, operator) {
        (true, "&&") => "and",
        (true, "||") => "or",
        (true, "!") => "not ",
        _ => operator,
    }
}

fn binary(model: &Model, left: Phrase, operator: Operator, right: Phrase) -> Phrase {
    let own = level(operator);
    // The manual does not say how powers group.
    let (left, right) = match operator {
        "**" => (left.operand(), right.operand()),
        _ => (left.at_least(own), right.at_least(own + 1)),
    };
    Phrase(format!("{left} {} {right}", spelling(model, operator)), own)
}

fn unary(model: &Model, operator: Operator, operand: Phrase) -> Phrase {
    Phrase(format!("{}{}", spelling(model, operator), operand.operand()), UNARY)
}

fn choice(test: Phrase, then: Phrase, otherwise: Phrase) -> Phrase {
    let own = level("?");
    Phrase(format!("{} ? {} : {}", test.at_least(own + 1), then.at_least(own), otherwise.at_least(own)), own)
}

fn quantified(word: &str, counter: char, last: i64, body: Phrase) -> Phrase {
    Phrase(format!("({word} ({counter} : int[0,{last}]) {})", body.0), PRIMARY)
}

pub fn term(model: &Model, it: &Term) -> Phrase {
    let part = |it: &Term| term(model, it);
    let primary = |text| Phrase(text, PRIMARY);
    match it {
        Term::Constant(constant) => Phrase(constant.to_string(), if *constant < 0 { UNARY } else { PRIMARY }),
        Term::Variable(variable) => primary(integer_name(model, *variable)),
        Term::Cell(index) => primary(cell(model, 'n', &part(index).0)),
        Term::Local(slot) => primary(slot_name(*slot)),
        Term::LocalCell(slot, index) => primary(format!("{}[{}]{}", slot_name(*slot), part(index).0, field(model))),
        Term::Counter(name) => primary(name.to_string()),
        Term::Unary("abs", operand) => primary(format!("abs({})", part(operand).0)),
        Term::Unary(operator, operand) => unary(model, operator, part(operand)),
        Term::Binary(left, operator, right) => binary(model, part(left), operator, part(right)),
        Term::IfZero(test, then, otherwise) => {
            choice(part(test), part(&Term::Constant(*otherwise)), part(&Term::Constant(*then)))
        }
        Term::Choice(parts) => choice(part(&parts[0]), part(&parts[1]), part(&parts[2])),
        Term::Sum { counter, written, instances } => {
            quantified("sum", *counter, instances.len() as i64 - 1, part(written))
        }
        Term::Call(function, arguments) => {
            let arguments = joined(arguments, ", ", |argument| match argument {
                Argument::Integer(it) => part(it).0,
                Argument::Array(slot) => slot.map_or("n".into(), slot_name),
                Argument::Clock(name) => clock_name(model, name),
            });
            primary(format!("{}({arguments})", function_name(*function)))
        }
        Term::Assign(place, operator, value) => {
            Phrase(format!("{} {}= {}", part(place).0, operator.unwrap_or(""), part(value).0), level("="))
        }
        Term::Step { place, by, is_prefix } => {
            let (place, sign) = (part(place).0, if *by > 0 { "++" } else { "--" });
            Phrase(if *is_prefix { format!("{sign}{place}") } else { place + sign }, UNARY)
        }
    }
}

pub fn clock(model: &Model, it: &Clock) -> String {
    it.index
        .as_ref()
        .map_or_else(|| names::clock_name(model, it.first), |index| cell(model, 'x', &term(model, index).0))
}

fn sum(model: &Model, summands: &[Summand]) -> Phrase {
    let add = |so_far, Summand { negated, operand }: &Summand| {
        let next = match operand {
            Operand::Clock(it) => Phrase(clock(model, it), PRIMARY),
            Operand::Term(it) => term(model, it),
            Operand::Infinity | Operand::RunEnd => unreachable!("UPPAAL's clocks are finite"),
        };
        Some(match (so_far, negated) {
            (Some(so_far), _) => binary(model, so_far, if *negated { "-" } else { "+" }, next),
            (None, true) => unary(model, "-", next),
            (None, false) => next,
        })
    };
    summands.iter().fold(None, add).expect("a side is not empty")
}

pub fn clock_name(model: &Model, name: &ClockName) -> String {
    match name {
        ClockName::Global(it) => clock(model, it),
        ClockName::Parameter(slot) => slot_name(*slot),
    }
}

pub fn condition(model: &Model, it: &Condition) -> Phrase {
    let part = |it: &Condition| condition(model, it);
    let row = |parts: &[Condition], operator, empty: &str| {
        let row = parts.iter().map(part).reduce(|left, right| binary(model, left, operator, right));
        row.unwrap_or(Phrase(empty.into(), PRIMARY))
    };
    match it {
        Condition::Integers(left, Comparison::Unequal, Term::Constant(0)) => term(model, left),
        Condition::Integers(left, comparison, right) => {
            binary(model, term(model, left), symbol(*comparison), term(model, right))
        }
        Condition::Clocks(left, comparison, right) => {
            binary(model, sum(model, left), symbol(*comparison), sum(model, right))
        }
        Condition::At { process, location } => Phrase(place(model, *process, *location), PRIMARY),
        Condition::Not(inner) => unary(model, "!", part(inner)),
        Condition::All(parts) => row(parts, "&&", "true"),
        Condition::Any(parts) => row(parts, "||", "false"),
        Condition::Implies(premise, conclusion) => binary(model, part(premise), "imply", part(conclusion)),
        Condition::Quantified { last, written, meaning } => quantified(
            if matches!(**meaning, Condition::All(_)) { "forall" } else { "exists" },
            'k',
            *last,
            part(written),
        ),
        Condition::Deadlock => Phrase("deadlock".into(), PRIMARY),
        Condition::Defined { .. } | Condition::Timelock => unreachable!("not a condition of UPPAAL"),
    }
}
