//! Parts of the tree in their author's words, without comments and with mathematical signs.

use crate::model::{Operator, Role};
use crate::syntax::zl::tree::{
    Binder, Command, Connective, Declarator, Expression, Form, Path, Port, Range, Segment, Verb,
};

/// A range or an invariant is spelt for each edge or location that it applies to, so a huge one is left out.
const MOST_BYTES: usize = 5000;

/// Holds the text, since the tree keeps no parentheses.
#[derive(Clone, Copy)]
pub struct Words<'t>(pub &'t str);

/// The items with something between each two.
pub fn list<T>(items: &[T], between: &str, spell: &dyn Fn(&T) -> String) -> String {
    let mut text = String::new();
    for (index, item) in items.iter().enumerate() {
        text += if index == 0 { "" } else { between };
        text += &spell(item);
    }
    text
}

/// Whether one of the binders' names is a word of the text.
pub fn mentions(text: &str, binders: &[&Binder]) -> bool {
    let mut words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    words.any(|word| binders.iter().any(|binder| binder.name.text == word))
}

impl Words<'_> {
    pub fn expression(self, expression: &Expression) -> String {
        if expression.span.range().len() > MOST_BYTES {
            return "…".into();
        }
        let spell = |inner: &Expression| self.expression(inner);
        let text = match &expression.form {
            Form::Number(value) => value.to_string(),
            Form::Infinity => "∞".into(),
            Form::Truth(value) => value.to_string(),
            Form::Path(path) => self.path(path),
            Form::Negate(inner) => format!("−{}", spell(inner)),
            // `not` takes in a whole comparison, and `¬` would seem not to.
            Form::Not(inner) => match spell(inner) {
                text if matches!(inner.form, Form::Chain(..)) && !self.is_enclosed(inner) => format!("¬({text})"),
                text => format!("¬{text}"),
            },
            Form::Arithmetic(operator, operands) => {
                let sign = match operator {
                    Operator::Add => " + ",
                    Operator::Subtract => " − ",
                    Operator::Multiply => " × ",
                    Operator::Divide => " / ",
                    _ => " % ",
                };
                list(&**operands, sign, &spell)
            }
            Form::Chain(operands, comparisons) => {
                let mut text = spell(&operands[0]);
                for (comparison, operand) in comparisons.iter().zip(&operands[1..]) {
                    text += &format!(" {} {}", comparison.sign(), spell(operand));
                }
                text
            }
            Form::Connected(connective, operands) => {
                let sign = match connective {
                    Connective::And => " ∧ ",
                    Connective::Or => " ∨ ",
                    Connective::Implies => " ⇒ ",
                };
                list(operands, sign, &spell)
            }
            Form::Quantified(connective, binders, body) => {
                let sign = if *connective == Connective::And { "∀" } else { "∃" };
                format!("{sign}{}: {}", self.own_binders(binders), spell(body))
            }
            Form::Sum(binders, body) => format!("sum {}: {}", self.own_binders(binders), spell(body)),
            Form::If(parts) => {
                format!("if {} then {} else {}", spell(&parts[0]), spell(&parts[1]), spell(&parts[2]))
            }
        };
        if self.is_enclosed(expression) { format!("({text})") } else { text }
    }

    /// The span of an expression takes in its parentheses, so it then starts before its first operand does.
    fn is_enclosed(self, expression: &Expression) -> bool {
        let first = match &expression.form {
            Form::Arithmetic(_, operands) => &operands[0],
            Form::Chain(operands, _) | Form::Connected(_, operands) => &operands[0],
            _ => return self.0[expression.span.range()].trim_start_matches(['+', ' ']).starts_with('('),
        };
        first.span.start != expression.span.start
    }

    pub fn range(self, range: &Range) -> String {
        let high = range.high.as_ref().map(|high| format!("..{}", self.expression(high)));
        self.expression(&range.low) + &high.unwrap_or_default()
    }

    /// `i, j ∈ 1..N, k ∈ 0..1`
    pub fn binders(self, binders: &[&Binder]) -> String {
        let mut text = String::new();
        for (index, binder) in binders.iter().enumerate() {
            let next = binders.get(index + 1);
            text += binder.name.text;
            if next.is_none_or(|next| next.range.span != binder.range.span) {
                text += &format!(" ∈ {}", self.range(&binder.range));
            }
            text += next.map_or("", |_| ", ");
        }
        text
    }

    fn own_binders(self, binders: &[Binder]) -> String {
        self.binders(&binders.iter().collect::<Vec<_>>())
    }

    /// `[i][j + 1]`
    pub fn indices(self, segment: &Segment) -> String {
        list(&segment.indices, "", &|index| format!("[{}]", self.expression(index)))
    }

    pub fn segment(self, segment: &Segment) -> String {
        let mut text = segment.name.text.to_owned();
        if !segment.arguments.is_empty() {
            text += &format!("({})", list(&segment.arguments, ", ", &|argument| self.expression(argument)));
        }
        text + &self.indices(segment)
    }

    /// `q[i]`. An index that is one of the `binders` alone becomes the range of that binder.
    pub fn declarator(self, declarator: &Declarator, binders: &[&Binder]) -> String {
        let index = |range: &Range| {
            let text = self.range(range);
            let binder = binders.iter().rfind(|binder| binder.name.text == text);
            format!("[{}]", binder.map_or(text, |binder| self.range(&binder.range)))
        };
        declarator.name.text.to_owned() + &list(&declarator.dimensions, "", &index)
    }

    fn path(self, path: &Path) -> String {
        let process = path.process.as_ref().map(|process| self.segment(process) + ".");
        process.unwrap_or_default() + &self.segment(&path.last)
    }

    pub fn port(self, port: &Port) -> String {
        self.segment(&port.event)
            + match port.role {
                Role::Plain => "",
                Role::Send => "!",
                Role::Receive => "?",
            }
    }

    /// Whether it is the `y` of `reset x, y`.
    pub fn carries_verb(command: &Command) -> bool {
        matches!(command, Command::Action(action) if action.verb != Verb::Assign && action.span.start == action.target.span.start)
    }

    pub fn command(self, command: &Command) -> String {
        let block = |commands: &[Command]| format!("{{ {} }}", list(commands, ", ", &|inner| self.command(inner)));
        match command {
            Command::Action(action) => {
                let verb = match action.verb {
                    _ if Words::carries_verb(command) => "",
                    Verb::Reset => "reset ",
                    Verb::Release => "release ",
                    Verb::Start => "start ",
                    Verb::Timeout => "timeout ",
                    Verb::Stop => "stop ",
                    Verb::Assign => "",
                };
                let sign = if action.verb == Verb::Assign { " := " } else { " = " };
                let value = action.value.as_ref().map(|value| sign.to_owned() + &self.expression(value));
                verb.to_owned() + &self.path(&action.target) + &value.unwrap_or_default()
            }
            Command::For(binders, body, _) => format!("for {} {}", self.own_binders(binders), block(body)),
            Command::If { condition, then, otherwise, .. } => {
                let rest = match otherwise.as_slice() {
                    [] => String::new(),
                    [branch @ Command::If { .. }] => format!(" else {}", self.command(branch)),
                    _ => format!(" else {}", block(otherwise)),
                };
                format!("if {} {}{rest}", self.expression(condition), block(then))
            }
        }
    }
}
