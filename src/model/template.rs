//! Process declarations as they were written, before they were expanded into processes.

use super::Span;

pub type TemplateId = usize;

/// One declaration of a process. Without parameters it has exactly one instance.
#[derive(Clone, Debug)]
pub struct Template {
    pub name: String,
    /// Where each edge is written, in the order of the text. An edge under `for` or on several events is here once.
    pub edges: Vec<Span>,
}

impl Template {
    /// `P` or `P(1,2)`
    pub fn instance_name<T: ToString>(&self, arguments: impl IntoIterator<Item = T>) -> String {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| argument.to_string()).collect();
        if arguments.is_empty() { self.name.clone() } else { format!("{}({})", self.name, arguments.join(",")) }
    }
}

/// What a process was made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    pub template: TemplateId,
    /// One for each parameter of the template.
    pub arguments: Vec<i64>,
}
