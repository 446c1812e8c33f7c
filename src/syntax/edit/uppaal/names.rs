//! How the labels of UPPAAL's templates use their names.

use crate::model::Operator;
use crate::syntax::edit::usage::{Usage, Use, Uses};
use crate::syntax::uppaal::built_in;
use crate::syntax::uppaal::tree::{Binder, Expression, Fold, Form, Template, content};

pub struct Walk<'t> {
    text: &'t str,
    uses: Uses<'t>,
    in_invariant: bool,
}

impl<'t> Walk<'t> {
    pub fn new(text: &'t str) -> Self {
        Walk { text, uses: Uses::default(), in_invariant: false }
    }

    pub fn finish(self) -> Vec<Use> {
        self.uses.found
    }

    pub fn template(&mut self, template: &Template<'t>, index: usize) {
        self.uses.process = Some(index);
        self.uses.bound = template.parameters.iter().map(|it| (it.declarator.name.text, it.of.span)).collect();
        self.in_invariant = true;
        template.locations.iter().filter_map(|it| content(&it.invariant)).for_each(|it| self.walk(it, Usage::Tested));
        self.in_invariant = false;
        for edge in &template.edges {
            content(&edge.select).into_iter().flatten().for_each(|binder| self.bind(binder));
            content(&edge.guard).into_iter().for_each(|guard| self.walk(guard, Usage::Tested));
            content(&edge.sync).into_iter().for_each(|(channel, _)| self.walk(channel, Usage::Marked));
            content(&edge.assign).into_iter().for_each(|update| self.update(update));
            self.uses.bound.truncate(template.parameters.len());
        }
    }

    fn bind(&mut self, binder: &Binder<'t>) {
        self.uses.bound.push((binder.name.text, binder.range.span));
    }

    fn update(&mut self, expression: &Expression<'t>) {
        match &expression.form {
            Form::Sequence(parts) => parts.iter().for_each(|part| self.update(part)),
            // A name by itself changes nothing, so it is a slip and declares nothing.
            Form::Name(_) => {}
            _ => self.walk(expression, Usage::Read),
        }
    }

    fn is_condition(&self, expression: &Expression) -> bool {
        match &expression.form {
            Form::Number(_) => matches!(&self.text[expression.span.range()], "true" | "false"),
            Form::Quantified(fold, ..) => *fold != Fold::Sum,
            Form::Not(_) | Form::Compare(..) | Form::All(_) | Form::Any(_) | Form::Imply(_) | Form::Xor(_) => true,
            _ => false,
        }
    }

    fn walk(&mut self, expression: &Expression<'t>, usage: Usage) {
        let operands = expression.form.operands();
        let inner = match &expression.form {
            Form::Name(_) | Form::Index(_) => return self.cell(expression, usage, Vec::new()),
            Form::Not(_) | Form::All(_) | Form::Any(_) | Form::Imply(_) | Form::Xor(_) => Usage::Tested,
            Form::Compare(..) if operands.iter().any(|operand| self.is_condition(operand)) => Usage::Tested,
            Form::Compare(_, pair) => {
                let subject = usize::from(number(&pair[0].form).is_some());
                self.walk(&pair[subject], if self.in_invariant { Usage::Bounded } else { Usage::Compared });
                return self.walk(&pair[1 - subject], Usage::Read);
            }
            Form::Negate(_) | Form::Arithmetic(Operator::Add | Operator::Subtract, _) if usage != Usage::Tested => {
                usage
            }
            Form::Assign(operator, pair) => return self.assignment(&pair[0], operator.is_some(), &pair[1]),
            Form::Postfix(..) => Usage::Counted,
            Form::Conditional(parts) => {
                self.walk(&parts[0], Usage::Tested);
                return parts[1..].iter().for_each(|branch| self.walk(branch, Usage::Read));
            }
            Form::Quantified(fold, binder, body) => {
                self.bind(binder);
                self.walk(body, if *fold == Fold::Sum { Usage::Read } else { Usage::Tested });
                self.uses.bound.pop();
                return;
            }
            // No use can declare a struct.
            Form::Member(..) | Form::MemberCall(..) => return,
            _ => Usage::Read,
        };
        operands.iter().for_each(|operand| self.walk(operand, inner));
    }

    fn assignment(&mut self, target: &Expression<'t>, has_operator: bool, value: &Expression<'t>) {
        let before = self.uses.found.len();
        self.walk(value, Usage::Read);
        let is_target = |read: &Use| self.text[read.name.range()] == self.text[target.span.range()];
        let usage = match (has_operator, self.is_condition(value)) {
            (true, _) => Usage::Counted,
            (_, true) => Usage::SetToTruth,
            _ => match Usage::of_assignment(number(&value.form), self.uses.found[before..].iter().any(is_target)) {
                // Every `int` is wide here.
                Usage::SetWide => Usage::Set,
                usage => usage,
            },
        };
        self.walk(target, usage);
    }

    fn cell(&mut self, expression: &Expression<'t>, usage: Usage, mut indices: Vec<&'t str>) {
        match &expression.form {
            Form::Name(name) if built_in::find(name.text).is_some() => {}
            Form::Name(name) => self.uses.add(name.text, name.span, usage, &indices),
            Form::Index(pair) => {
                self.walk(&pair[1], Usage::Index);
                indices.insert(0, &self.text[pair[1].span.range()]);
                self.cell(&pair[0], usage, indices);
            }
            _ => self.walk(expression, Usage::Read),
        }
    }
}

fn number(form: &Form) -> Option<i64> {
    match form {
        Form::Number(number) => Some(*number),
        Form::Negate(inner) => number(&inner.form)?.checked_neg(),
        _ => None,
    }
}
