//! How a `.zl` text uses its names, and where it names a process.

use hashbrown::HashMap;

use crate::model::{Operator, Role};
use crate::syntax::edit::outline::Mention;
use crate::syntax::edit::usage::{Usage, Use, Uses};
use crate::syntax::zl::tree::{
    Action, Binder, Clause, Command, Declarator, Declared, Expression, Form, Item, Path, Port, Range, Segment, Subject,
    Values, Verb,
};

pub struct Walk<'t> {
    text: &'t str,
    uses: Uses<'t>,
    mentions: Vec<Mention>,
    /// The values of each process, which may share a name with a location, and whether each can be a condition.
    values: HashMap<(&'t str, &'t str), bool>,
    in_invariant: bool,
}

impl<'t> Walk<'t> {
    pub fn file(text: &'t str, items: &[Item<'t>]) -> (Vec<Use>, Vec<Mention>) {
        let mut walk = Walk {
            text,
            uses: Uses { has_events: true, ..Uses::default() },
            mentions: Vec::new(),
            values: HashMap::new(),
            in_invariant: false,
        };
        let processes = || items.iter().filter_map(|item| if let Item::Process(it) = item { Some(it) } else { None });
        for process in processes() {
            let parameters = process.parameters.iter().flatten().map(|binder| (binder.name, false));
            let declared = process.body.items.iter().filter_map(|item| match item {
                Item::Declaration(it) => {
                    Some((it.declarator.name, matches!(it.declared, Declared::Boolean(_) | Declared::Definition(_))))
                }
                _ => None,
            });
            walk.values.extend(parameters.chain(declared).map(|(name, is)| ((process.name.text, name.text), is)));
        }
        for (index, process) in processes().enumerate() {
            walk.uses.process = Some(index);
            walk.binding(process.parameters.as_deref().unwrap_or_default(), |walk| walk.items(&process.body.items));
        }
        walk.uses.process = None;
        walk.items(items);
        (walk.uses.found, walk.mentions)
    }

    fn binding(&mut self, binders: &[Binder<'t>], inner: impl FnOnce(&mut Self)) {
        let outer = self.uses.bound.len();
        for binder in binders {
            self.range(&binder.range);
            self.uses.bound.push((binder.name.text, binder.range.span));
        }
        inner(self);
        self.uses.bound.truncate(outer);
    }

    /// For what is constant or is no label, where no use can declare a name.
    fn aside(&mut self, inner: impl FnOnce(&mut Self)) {
        let process = self.uses.process.take();
        inner(self);
        self.uses.process = process;
    }

    fn range(&mut self, range: &Range<'t>) {
        self.aside(|walk| [&range.low].into_iter().chain(&range.high).for_each(|end| walk.term(end, Usage::Read)));
    }

    fn declarator(&mut self, declarator: &Declarator<'t>) {
        declarator.dimensions.iter().for_each(|range| self.range(range));
    }

    fn items(&mut self, items: &[Item<'t>]) {
        for item in items {
            match item {
                Item::Declaration(declaration) => {
                    self.declarator(&declaration.declarator);
                    self.aside(|walk| walk.declared(&declaration.declared));
                }
                Item::Initially(condition) | Item::Finally(condition) => self.aside(|walk| walk.condition(condition)),
                Item::Check(check) => self.subject(&check.subject),
                Item::For(binders, items) => self.binding(binders, |walk| walk.items(items)),
                Item::Locations(locations) => {
                    locations.names.iter().for_each(|declarator| self.declarator(declarator));
                    self.in_invariant = true;
                    self.conditions(&locations.invariant);
                    self.in_invariant = false;
                }
                Item::Edge(edge) => {
                    self.aside(|walk| [&edge.source, &edge.target].into_iter().for_each(|end| walk.within(end)));
                    self.ports(&edge.ports);
                    for clause in &edge.clauses {
                        match clause {
                            Clause::When(condition) => self.condition(condition),
                            Clause::Do(command) => self.command(command),
                        }
                    }
                }
                Item::Process(_) => {}
            }
        }
    }

    fn declared(&mut self, declared: &Declared<'t>) {
        let values = match declared {
            Declared::Definition(definition) => return self.either(&definition.body),
            Declared::Constant(values) => Some(values),
            Declared::Integer(range, values) => {
                self.range(range);
                values.as_ref()
            }
            Declared::Boolean(values) => values.as_ref(),
            Declared::Clock(_) | Declared::Event | Declared::Channel(_) | Declared::Broken(_) => None,
        };
        match values.map(|values| &**values) {
            Some(Values::One(value)) => self.either(value),
            Some(Values::List(values, _)) => values.iter().for_each(|value| self.either(value)),
            None => {}
        }
    }

    fn subject(&mut self, subject: &Subject<'t>) {
        match subject {
            Subject::States(it) | Subject::Recurrence(it) | Subject::Persistence(it) => self.condition(it),
            Subject::Events(ports, condition) => {
                self.ports(ports);
                self.conditions(condition);
            }
            Subject::Automaton(body, _) => self.items(&body.items),
            Subject::Response { trigger, response, deadline } => {
                self.conditions(trigger.iter().chain([response]));
                deadline.iter().for_each(|deadline| self.term(deadline, Usage::Read));
            }
            Subject::Bound(measure) => {
                self.ports(measure.events.as_deref().unwrap_or_default());
                self.term(&measure.quantity, Usage::Read);
                self.conditions(&measure.condition);
            }
        }
    }

    fn ports(&mut self, ports: &[Port<'t>]) {
        for port in ports {
            self.name(&port.event, if port.role == Role::Plain { Usage::Unmarked } else { Usage::Marked });
        }
    }

    fn command(&mut self, command: &Command<'t>) {
        match command {
            Command::Action(action) => self.action(action),
            Command::For(binders, body, _) => self.binding(binders, |walk| body.iter().for_each(|it| walk.command(it))),
            Command::If { condition, then, otherwise, .. } => {
                self.condition(condition);
                then.iter().chain(otherwise).for_each(|command| self.command(command));
            }
        }
    }

    fn action(&mut self, action: &Action<'t>) {
        let before = self.uses.found.len();
        action.value.iter().for_each(|value| self.either(value));
        let usage = match (action.verb, action.value.as_ref().map(|value| &value.form)) {
            (Verb::Reset, _) => Usage::Reset,
            (Verb::Release, _) => Usage::Released,
            (Verb::Start | Verb::Timeout | Verb::Stop, _) => Usage::Timed,
            (Verb::Assign, Some(value)) if is_condition(value) => Usage::SetToTruth,
            (Verb::Assign, value) => {
                let is_target = |read: &Use| self.text[read.name.range()] == *action.target.last.name.text;
                Usage::of_assignment(value.and_then(number), self.uses.found[before..].iter().any(is_target))
            }
        };
        self.path(&action.target, usage);
    }

    fn either(&mut self, expression: &Expression<'t>) {
        if is_condition(&expression.form) { self.condition(expression) } else { self.term(expression, Usage::Read) }
    }

    fn conditions<'e>(&mut self, conditions: impl IntoIterator<Item = &'e Expression<'t>>)
    where
        't: 'e,
    {
        conditions.into_iter().for_each(|condition| self.condition(condition));
    }

    fn condition(&mut self, expression: &Expression<'t>) {
        match &expression.form {
            Form::Path(path) => self.path(path, Usage::Tested),
            Form::Not(inner) => self.condition(inner),
            Form::Connected(_, operands) => self.conditions(operands),
            Form::If(parts) => self.conditions(parts.iter()),
            Form::Quantified(_, binders, body) => self.binding(binders, |walk| walk.condition(body)),
            Form::Chain(operands, _) if operands.iter().any(|it| is_condition(&it.form)) => self.conditions(operands),
            Form::Chain(operands, _) => {
                let subject = operands.iter().position(|operand| number(&operand.form).is_none());
                let usage = if self.in_invariant { Usage::Bounded } else { Usage::Compared };
                for (index, operand) in operands.iter().enumerate() {
                    self.term(operand, if Some(index) == subject { usage } else { Usage::Read });
                }
            }
            _ => self.term(expression, Usage::Read),
        }
    }

    fn term(&mut self, expression: &Expression<'t>, usage: Usage) {
        match &expression.form {
            Form::Number(_) | Form::Infinity | Form::Truth(_) => {}
            Form::Path(path) => self.path(path, usage),
            Form::Negate(inner) => self.term(inner, usage),
            Form::Arithmetic(Operator::Add | Operator::Subtract, pair) => {
                pair.iter().for_each(|it| self.term(it, usage))
            }
            Form::Arithmetic(_, pair) => pair.iter().for_each(|operand| self.term(operand, Usage::Read)),
            Form::Sum(binders, body) => self.binding(binders, |walk| walk.term(body, Usage::Read)),
            Form::If(parts) => {
                self.condition(&parts[0]);
                parts[1..].iter().for_each(|branch| self.either(branch));
            }
            Form::Chain(..) | Form::Not(_) | Form::Connected(..) | Form::Quantified(..) => self.condition(expression),
        }
    }

    fn path(&mut self, path: &Path<'t>, usage: Usage) {
        let Some(process) = &path.process else { return self.name(&path.last, usage) };
        let is_location = match self.values.get(&(process.name.text, path.last.name.text)) {
            Some(can_be_condition) => usage == Usage::Tested && !can_be_condition,
            None => true,
        };
        let location = is_location.then_some(path.last.span);
        self.mentions.push(Mention { span: path.span, process: process.name.span, location });
        self.within(process);
        self.within(&path.last);
    }

    fn name(&mut self, segment: &Segment<'t>, usage: Usage) {
        match (segment.name.text, &segment.arguments[..]) {
            ("since", [event]) => self.term(event, Usage::Since),
            ("until", [event]) => self.term(event, Usage::Until),
            (name, []) => {
                let indices: Vec<_> = segment.indices.iter().map(|index| &self.text[index.span.range()]).collect();
                self.uses.add(name, segment.name.span, usage, &indices);
                self.within(segment);
            }
            _ => self.within(segment),
        }
    }

    fn within(&mut self, segment: &Segment<'t>) {
        segment.arguments.iter().for_each(|argument| self.term(argument, Usage::Read));
        segment.indices.iter().for_each(|index| self.term(index, Usage::Index));
    }
}

fn is_condition(form: &Form) -> bool {
    matches!(form, Form::Truth(_) | Form::Chain(..) | Form::Not(_) | Form::Connected(..) | Form::Quantified(..))
}

fn number(form: &Form) -> Option<i64> {
    match form {
        Form::Number(number) => Some(*number),
        Form::Negate(inner) => number(&inner.form)?.checked_neg(),
        _ => None,
    }
}
