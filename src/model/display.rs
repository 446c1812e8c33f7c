//! Conditions and programs as a textbook would print them.

use super::{
    Action, Call, ClockId, ClockKind, Comparison, Condition, Model, Operator, Place, Port, Purpose, Role, Statement,
    Stuck, Term, Time, TimerAction, Variable,
};

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Or,
    And,
    Compare,
    /// Of powers, shifts and bit operators. Languages rank them differently, so they stand in parentheses beside any other.
    Bits,
    Sum,
    Product,
    Atom,
}

type Printed = (String, Binding);

fn within(needed: Binding, (text, binding): Printed) -> String {
    if binding < needed { format!("({text})") } else { text }
}

/// Prints the parts of a model, with real mathematical signs.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    model: &'a Model,
    /// A process whose own clocks and integers go by their short names.
    home: Option<&'a str>,
}

impl Model {
    pub fn printer(&self) -> Printer<'_> {
        Printer { model: self, home: None }
    }
}

impl Comparison {
    pub fn sign(self) -> &'static str {
        match self {
            Comparison::Less => "<",
            Comparison::AtMost => "≤",
            Comparison::Equal => "=",
            Comparison::Unequal => "≠",
            Comparison::AtLeast => "≥",
            Comparison::Greater => ">",
        }
    }
}

impl<'a> Printer<'a> {
    /// Leaves `process.` off the names of that process's own clocks and integers.
    pub fn inside(self, process: &'a str) -> Self {
        Printer { home: Some(process), ..self }
    }

    pub fn port(&self, port: Port) -> String {
        let mark = match port.role {
            Role::Plain => "",
            Role::Send => "!",
            Role::Receive => "?",
        };
        format!("{}{mark}", self.model.events[port.event].name)
    }

    /// The clock with the paper's sign: the prophecy clock of `a` is `−until(a)`.
    pub fn clock(&self, clock: ClockId) -> String {
        self.time(&Time::clock(clock))
    }

    pub fn condition(&self, condition: &Condition) -> String {
        self.print_condition(condition).0
    }

    pub fn term(&self, term: &Term) -> String {
        self.print_term(term).0
    }

    pub fn time(&self, time: &Time) -> String {
        self.print_time(time).0
    }

    pub fn statement(&self, statement: &Statement) -> String {
        match &statement.action {
            Action::Guard(condition) => self.condition(condition),
            Action::Change(clock) => match self.model.clocks[clock.first].kind {
                ClockKind::History => format!("{} := 0", self.clock_place(clock)),
                ClockKind::Future => format!("release {}", self.clock_place(clock)),
            },
            Action::SetClock { clock, source, offset } => {
                let offset_time = Time::Integer(offset.clone());
                let value = match source.clone().map(Time::Clock) {
                    None => offset_time,
                    Some(source) if offset.as_constant() == Some(0) => source,
                    Some(source) => source.plus(offset_time),
                };
                format!("{} := {}", self.clock_place(clock), self.time(&value))
            }
            Action::Timer(timer, action) => {
                let timer = self.clock_place(timer);
                match action {
                    TimerAction::Start(length) => format!("start {timer} = {}", self.term(length)),
                    TimerAction::Timeout => format!("timeout {timer}"),
                    TimerAction::Stop => format!("stop {timer}"),
                }
            }
            Action::Assign(variable, value) => {
                let truth = self.is_boolean(variable).then(|| self.truth(value)).flatten();
                format!("{} := {}", self.variable(variable), truth.unwrap_or_else(|| self.print_term(value)).0)
            }
            Action::Decide(bits) => {
                let bit = |(int, condition): &(usize, Condition)| {
                    format!("{} := {}", self.short(&self.model.ints[*int].name), self.condition(condition))
                };
                bits.iter().map(bit).collect::<Vec<_>>().join(", ")
            }
            Action::Declare(cells) => format!("local {}", self.model.locals[cells.start].name.trim_end_matches("[0]")),
            Action::If { condition, then, otherwise } => {
                let rest =
                    if otherwise.is_empty() { String::new() } else { format!(" else {}", self.block(otherwise)) };
                format!("if {} then {}{rest} end", self.condition(condition), self.block(then))
            }
            Action::While { condition, body } => {
                format!("while {} do {} end", self.condition(condition), self.block(body))
            }
            Action::Call(call) => self.call(call),
            Action::Return => "return".into(),
        }
    }

    fn call(&self, call: &Call) -> String {
        call.spelling.clone().unwrap_or_else(|| {
            let arguments: Vec<_> = call.arguments.iter().map(|argument| self.term(argument)).collect();
            format!("{}({})", self.short(&call.function.name), arguments.join(", "))
        })
    }

    fn block(&self, statements: &[Statement]) -> String {
        statements.iter().map(|statement| self.statement(statement)).collect::<Vec<_>>().join("; ")
    }

    fn short<'n>(&self, name: &'n str) -> &'n str {
        self.home.and_then(|home| name.strip_prefix(home)?.strip_prefix('.')).unwrap_or(name)
    }

    fn place(&self, place: &Place, name_of_first: &str) -> String {
        match &place.index {
            None => self.short(name_of_first).to_owned(),
            Some(index) => match &index.spelling {
                Some(spelling) => self.short(spelling).to_owned(),
                None => format!("{}[{}]", self.short(&index.array), self.term(&index.term)),
            },
        }
    }

    fn clock_place(&self, place: &Place) -> String {
        self.place(place, &self.model.clocks[place.first].name)
    }

    fn variable(&self, variable: &Variable) -> String {
        match variable {
            Variable::Global(place) => self.place(place, &self.model.ints[place.first].name),
            Variable::Local(place) => self.place(place, &self.model.locals[place.first].name),
        }
    }

    fn print_term(&self, term: &Term) -> Printed {
        match term {
            Term::Constant(value) => (value.to_string().replace('-', "−"), Binding::Atom),
            Term::Read(variable) => (self.variable(variable), Binding::Atom),
            Term::Negate(inner) => (format!("−{}", within(Binding::Atom, self.print_term(inner))), Binding::Atom),
            Term::Binary { operator, left, right, .. } => {
                let (sign, binding, right_binding) = match operator {
                    Operator::Add => ("+", Binding::Sum, Binding::Product),
                    Operator::Subtract => ("−", Binding::Sum, Binding::Product),
                    Operator::Multiply => ("×", Binding::Product, Binding::Atom),
                    Operator::Divide => ("/", Binding::Product, Binding::Atom),
                    Operator::Remainder => ("%", Binding::Product, Binding::Atom),
                    Operator::Power => ("**", Binding::Bits, Binding::Atom),
                    Operator::ShiftLeft => ("<<", Binding::Bits, Binding::Atom),
                    Operator::ShiftRight => (">>", Binding::Bits, Binding::Atom),
                    Operator::BitAnd => ("&", Binding::Bits, Binding::Atom),
                    Operator::BitOr => ("|", Binding::Bits, Binding::Atom),
                    Operator::BitXor => ("^", Binding::Bits, Binding::Atom),
                    Operator::Max if **right == left.clone().negated() => {
                        return (format!("abs({})", self.term(left)), Binding::Atom);
                    }
                    Operator::Min | Operator::Max => {
                        let name = if *operator == Operator::Min { "min" } else { "max" };
                        return (format!("{name}({}, {})", self.term(left), self.term(right)), Binding::Atom);
                    }
                };
                let left_binding = if binding == Binding::Bits { Binding::Atom } else { binding };
                let left = within(left_binding, self.print_term(left));
                (format!("{left} {sign} {}", within(right_binding, self.print_term(right))), binding)
            }
            // A condition counts as 1 or 0 wherever a number is wanted.
            Term::If { condition, .. } if self.is_truth(term) => {
                (within(Binding::Atom, self.print_condition(condition)), Binding::Atom)
            }
            Term::If { condition, then, otherwise } => {
                let (condition, then, otherwise) = (self.condition(condition), self.term(then), self.term(otherwise));
                (format!("(if {condition} then {then} else {otherwise})"), Binding::Atom)
            }
            Term::Checked(checked) => self.print_term(&checked.term),
            Term::Call(call) => (self.call(call), Binding::Atom),
        }
    }

    /// The magnitude of a summand as it is written, and whether a minus stands before it.
    fn signed(&self, time: &Time) -> (Printed, bool) {
        match time {
            Time::Clock(place) => {
                ((self.clock_place(place), Binding::Atom), self.model.clocks[place.first].named_negated)
            }
            Time::Integer(term @ (Term::Negate(_) | Term::Constant(..0))) => {
                (self.print_term(&term.clone().negated()), true)
            }
            Time::Integer(term) => (self.print_term(term), false),
            Time::Infinity => (("∞".into(), Binding::Atom), false),
            Time::Negate(inner) => {
                if let Time::Clock(timer) = &**inner
                    && self.model.clocks[timer.first].purpose == Purpose::Timer
                {
                    return ((format!("until({})", self.clock_place(timer)), Binding::Atom), false);
                }
                let (printed, minus) = self.signed(inner);
                (printed, !minus)
            }
            Time::Add(left, right) => {
                let (right, minus) = self.signed(right);
                let sign = if minus { "−" } else { "+" };
                ((format!("{} {sign} {}", self.time(left), within(Binding::Product, right)), Binding::Sum), false)
            }
        }
    }

    fn print_time(&self, time: &Time) -> Printed {
        match self.signed(time) {
            (printed, true) => (format!("−{}", within(Binding::Product, printed)), Binding::Product),
            (printed, false) => printed,
        }
    }

    fn is_boolean(&self, variable: &Variable) -> bool {
        matches!(variable, Variable::Global(place) if self.model.ints[place.first].boolean)
    }

    /// Whether the term is a `bool`, or a condition that is counted as 1 or 0.
    fn is_truth(&self, term: &Term) -> bool {
        match term {
            Term::Read(variable) => self.is_boolean(variable),
            Term::If { then, otherwise, .. } => (then.as_constant(), otherwise.as_constant()) == (Some(1), Some(0)),
            _ => false,
        }
    }

    /// A term with the values 1 and 0, as the condition that it stands for.
    fn truth(&self, term: &Term) -> Option<Printed> {
        match term {
            Term::Constant(value @ (0 | 1)) => Some(((*value == 1).to_string(), Binding::Atom)),
            Term::If { condition, .. } if self.is_truth(term) => Some(self.print_condition(condition)),
            _ => self.is_truth(term).then(|| self.print_term(term)),
        }
    }

    /// `b` for `b = 1`, `¬b` for `b = 0`, and `b = (n > 0)`.
    fn compared_truths(&self, comparison: Comparison, left: &Term, right: &Term) -> Option<Printed> {
        if !matches!(comparison, Comparison::Equal | Comparison::Unequal) || !self.is_truth(left) {
            return None;
        }
        let other = self.truth(right)?;
        let one = self.truth(left)?;
        Some(match right.as_constant() {
            Some(value) if comparison.holds(1, value) => one,
            Some(_) => (format!("¬{}", within(Binding::Atom, one)), Binding::Atom),
            None => {
                let [one, other] = [one, other].map(|side| within(Binding::Atom, side));
                (format!("{one} {} {other}", comparison.sign()), Binding::Compare)
            }
        })
    }

    fn print_condition(&self, condition: &Condition) -> Printed {
        let compare =
            |left, comparison: Comparison, right| (format!("{left} {} {right}", comparison.sign()), Binding::Compare);
        let join = |parts: &[Condition], sign, binding| {
            let parts: Vec<_> = parts.iter().map(|part| within(Binding::Compare, self.print_condition(part))).collect();
            (parts.join(sign), binding)
        };
        match condition {
            Condition::Constant(value) => (value.to_string(), Binding::Atom),
            Condition::Compare(comparison, left, right) => {
                if let Some(printed) = self.compared_truths(*comparison, left, right) {
                    return printed;
                }
                let [left, right] = [left, right].map(|side| within(Binding::Sum, self.print_term(side)));
                compare(left, *comparison, right)
            }
            Condition::Clocks(test) => {
                let [left, right] = [&test.left, &test.right].map(|side| within(Binding::Sum, self.print_time(side)));
                compare(left, test.comparison, right)
            }
            Condition::At(process, location) => {
                let process = &self.model.processes[*process];
                (format!("{}.{}", process.name, process.locations[*location].name), Binding::Atom)
            }
            Condition::Stuck(Stuck::Deadlock, _) => ("deadlock".into(), Binding::Atom),
            Condition::Stuck(Stuck::Timelock, _) => ("timelock".into(), Binding::Atom),
            Condition::Not(inner) => {
                (format!("¬{}", within(Binding::Atom, self.print_condition(inner))), Binding::Atom)
            }
            Condition::All(parts) => join(parts, " ∧ ", Binding::And),
            Condition::Any(parts) => join(parts, " ∨ ", Binding::Or),
        }
    }
}
