//! Makes a failing case small, by taking things out for as long as it still fails.

use crate::model::{Action, Argument, Case, Condition, Liveness, Measure, Model, Process, Statement, Subject, Term};

pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    let (mut next, mut progressed) = (0, false);
    loop {
        let mut smaller = case.clone();
        if !Cut(Some(next)).case(&mut smaller) {
            if !std::mem::take(&mut progressed) {
                return case;
            }
            next = 0;
        } else if fails(&smaller) {
            (case, progressed) = (smaller, true);
        } else {
            next += 1;
        }
    }
}

/// Counts down the things that could be taken out, and takes out the one at which it reaches zero.
struct Cut(Option<usize>);

impl Cut {
    fn is_due(&mut self) -> bool {
        let due = self.0 == Some(0);
        self.0 = self.0.and_then(|left| left.checked_sub(1));
        due
    }

    /// False if there was nothing left to take out.
    fn case(mut self, case: &mut Case) -> bool {
        // The instances of a template can change only once they are written out.
        case.model.template.take_if(|_| self.is_due());
        if case.model.template.is_none() {
            case.model.processes.iter_mut().for_each(|process| self.process(process));
        }
        case.model.functions.iter_mut().for_each(|function| self.block(&mut function.body, true));
        self.channels(&mut case.model);
        case.model.syncs.retain(|_| !self.is_due());
        self.condition(&mut case.model.initially);
        self.condition(&mut case.model.finally);
        match &mut case.subject {
            Subject::States(_) if case.model.dialect.is_tck() => {}
            Subject::States(condition)
            | Subject::Events(_, condition)
            | Subject::Runs(Liveness::Recurrence(condition) | Liveness::Persistence(condition))
            | Subject::Bound(Measure { condition, .. }) => self.condition(condition),
            Subject::Runs(Liveness::Response { trigger, response, .. }) | Subject::Paths { trigger, response } => {
                trigger.iter_mut().chain([response]).for_each(|condition| self.condition(condition));
            }
            Subject::Automaton(automaton) => self.process(automaton),
            // Without its infinite `until`, a claim on events would be about finite runs.
            Subject::EndlessEvents(..) | Subject::Cycle { .. } | Subject::Zeno => {}
        }
        self.0.is_none()
    }

    fn channels(&mut self, model: &mut Model) {
        model.priority_rises.retain(|_| !self.is_due());
        for (index, event) in model.events.iter_mut().enumerate() {
            // The cells of an array are of one kind.
            event.is_urgent = event.is_urgent && (index < model.channel_array || !self.is_due());
            if event.priority != model.default_priority && self.is_due() {
                event.priority = model.default_priority;
            }
        }
    }

    fn process(&mut self, process: &mut Process) {
        // Like the instances of a template, the edges of a selection must be written out first.
        process.selections.retain(|_| !self.is_due());
        if !process.selections.is_empty() {
            return;
        }
        process.edges.retain(|_| !self.is_due());
        for edge in &mut process.edges {
            self.actions(&mut edge.program);
            self.condition(&mut edge.guard);
        }
        for location in &mut process.locations {
            location.urgent = location.urgent && !self.is_due();
            location.committed = location.committed && !self.is_due();
            self.condition(&mut location.invariant);
        }
    }

    fn condition(&mut self, condition: &mut Condition) {
        match condition {
            Condition::All(parts) => {
                parts.retain(|_| !self.is_due());
                parts.iter_mut().for_each(|part| self.condition(part));
            }
            Condition::Any(parts) if parts.len() > 1 => parts.retain(|_| !self.is_due()),
            Condition::Not(inner) => self.condition(inner),
            _ if self.is_due() => *condition = Condition::TRUE,
            Condition::Integers(left, ..) => self.term(left),
            _ => {}
        }
    }

    fn actions(&mut self, actions: &mut Vec<Action>) {
        actions.retain(|_| !self.is_due());
        for action in actions {
            if let Action::Evaluate(term) | Action::Assign(_, term) | Action::AssignCell(_, term) = action {
                self.parts(term);
            }
        }
    }

    /// Declarations stay, and so does the `return` at the end of a body.
    fn block(&mut self, block: &mut Vec<Statement>, is_body: bool) {
        block.retain(|it| {
            matches!(it, Statement::Declare(..)) || (is_body && matches!(it, Statement::Return(_))) || !self.is_due()
        });
        for statement in block {
            match statement {
                Statement::Declare(_, Some(term)) | Statement::Return(Some(term)) => self.term(term),
                Statement::Evaluate(term) => self.parts(term),
                Statement::If(test, then, otherwise) => {
                    self.term(test);
                    self.block(then, false);
                    self.block(otherwise, false);
                }
                Statement::Loop { body, .. } => self.block(body, false),
                _ => {}
            }
        }
    }

    /// A place stays, since it may be passed by reference.
    fn term(&mut self, term: &mut Term) {
        match term {
            Term::Constant(_) | Term::Variable(_) | Term::Local(_) | Term::Cell(_) | Term::LocalCell(..) => {}
            _ if self.is_due() => *term = Term::Constant(0),
            _ => self.parts(term),
        }
    }

    fn parts(&mut self, term: &mut Term) {
        match term {
            Term::Unary(_, part) | Term::Binary(part, "/" | "%", _) | Term::Assign(_, _, part) => self.term(part),
            Term::Binary(left, _, right) => [left, right].into_iter().for_each(|part| self.term(part)),
            Term::Choice(parts) => parts.iter_mut().for_each(|part| self.term(part)),
            Term::Call(_, arguments) => {
                for argument in arguments {
                    if let Argument::Integer(part) = argument {
                        self.term(part);
                    }
                }
            }
            _ => {}
        }
    }
}
