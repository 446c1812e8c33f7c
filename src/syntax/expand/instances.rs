//! The processes that one template makes, by their arguments.

use std::collections::BTreeMap;

use super::choice::Choice;
use super::{Expanded, Expansion, FrontEnd, Stop};
use crate::model::{Dimension, ProcessId, Span, Term};
use crate::syntax::characters::quote;

/// The processes that one template makes.
pub struct Instances {
    pub name: String,
    /// For each parameter, from its least value to its greatest. `None` if the declaration has an error.
    pub parameters: Option<Vec<Dimension>>,
    pub by_arguments: BTreeMap<Vec<i64>, ProcessId>,
    pub span: Span,
}

impl Instances {
    pub fn new(name: &str, arity: usize, by_arguments: BTreeMap<Vec<i64>, ProcessId>, span: Span) -> Self {
        let range = |position: usize| {
            let values = || by_arguments.keys().map(|arguments| arguments[position]);
            Dimension::new(values().min().unwrap_or(1), values().max().unwrap_or(0))
        };
        Instances { name: name.to_owned(), parameters: Some((0..arity).map(range).collect()), by_arguments, span }
    }

    /// `P(1,2)`
    pub fn name_with<T: ToString>(&self, arguments: impl IntoIterator<Item = T>) -> String {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| argument.to_string()).collect();
        format!("{}({})", self.name, arguments.join(","))
    }

    /// For arguments that name no process: the first position at which no instance agrees with them, and the range
    /// of that parameter given the ones before it. A range with gaps is cut off before the argument.
    fn first_out_of_range(&self, arguments: &[i64]) -> (usize, Dimension) {
        let between = |low: &[i64], high: &[i64]| {
            self.by_arguments.range(low.to_vec()..[high, &[i64::MAX]].concat()).map(|(arguments, _)| arguments)
        };
        let is_unknown = |&position: &usize| between(&arguments[..=position], &arguments[..=position]).next().is_none();
        let position = (0..arguments.len()).find(is_unknown).expect("the arguments name no process");
        let prefix = &arguments[..position];
        let value = |instance: Option<&Vec<i64>>| instance.map(|arguments| arguments[position]);
        let lowest = value(between(prefix, prefix).next());
        let below = value(between(prefix, &arguments[..=position]).next_back());
        let highest = below.or(value(between(prefix, prefix).next_back()));
        (position, Dimension::new(lowest.unwrap_or(1), highest.unwrap_or(0)))
    }
}

impl<F: FrontEnd> Expansion<F> {
    /// The process with these arguments, each of which comes from [`Expansion::select_value`]. `span` holds them all.
    pub fn instance(&mut self, instances: &Instances, arguments: &[i64], span: Span) -> Expanded<ProcessId> {
        instances.by_arguments.get(arguments).copied().ok_or_else(|| self.no_instance(instances, arguments, span))
    }

    /// Reports arguments that name no process, as in `P(1, 2)` for `P(i in 1..2, j in 1..i)`. If a variable chose
    /// one of them, it is an index out of range, which is an error only if a run gets there.
    fn no_instance(&mut self, instances: &Instances, arguments: &[i64], span: Span) -> Stop {
        if self.skipping {
            return Stop::Failed;
        }
        if !self.chosen.iter().any(|&(index, ..)| span.to(index) == span) {
            let missing = quote(&instances.name_with(arguments));
            return self.error(span, format!("there is no process {missing}{}", self.instance_note()));
        }
        let (position, dimension) = instances.first_out_of_range(arguments);
        let array = instances.name_with(arguments[..position].iter().map(i64::to_string).chain(["…".into()]));
        let index = Choice { span, term: Term::Constant(arguments[position]), dimension, array };
        self.spend(span.range().len(), span).err().unwrap_or(Stop::NoInstance(Box::new(index)))
    }
}
