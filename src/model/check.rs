//! The claims that a model makes about itself.

use super::{Condition, EventId, Process, Span};

#[derive(Clone, Debug)]
pub struct Check {
    /// As given, or else the text of the claim.
    pub name: String,
    pub quantifier: Quantifier,
    pub subject: Subject,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Reach,
    Never,
    Always,
}

#[derive(Clone, Debug)]
pub enum Subject {
    /// The states in which a run may end.
    States(Condition),
    /// The occurrences of these events, where the condition is read like a leading guard.
    Events(Vec<EventId>, Condition),
    /// The words of the model. The automaton's edges have the role [`Role::Plain`](super::Role::Plain).
    Automaton(Process),
}

impl Check {
    /// Visits the conditions that it tests, those of its automaton included.
    pub fn for_each_condition<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        match &self.subject {
            Subject::States(condition) | Subject::Events(_, condition) => visit(condition),
            Subject::Automaton(automaton) => automaton.for_each_condition(visit),
        }
    }
}
