//! Fills the scopes from a finished model, so that checks can follow a model of any format.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;

use super::Elaborator;
use super::scope::{Entry, Scope, Sort};
use crate::model::{Array, Clock, ClockKind, Model, Presence, ProcessId, Purpose, Span};
use crate::syntax::expand::{Instances, NamedConstant};
use crate::syntax::zl::parser::Names;
use crate::syntax::zl::tree::ClockForm;

/// An integer, a clock or an event, or an array of them, under the name that a check gives it.
struct Declared<'m> {
    /// The process whose name and a dot come before `name`.
    owner: Option<ProcessId>,
    name: &'m str,
    entry: Entry,
}

/// What another reader made of a file.
#[derive(Clone, Copy)]
pub struct Seed<'m> {
    pub model: &'m Model,
    pub constants: &'m [NamedConstant],
    /// A dot in a name comes before a field, and an index may come before that dot: `s[0].f`.
    pub has_structs: bool,
}

impl<'m> Seed<'m> {
    /// What the parser must know of a model to read its checks.
    pub fn names(self) -> Names<'m> {
        let (mut names, model) = (Names::default(), self.model);
        for Declared { owner, name, entry } in declarations(self) {
            match self.has_structs && name.contains('.') {
                true => names.fields.add(name, owner.is_some()),
                false => names.foreign.add(name, owner.is_some()),
            }
            if owner.is_none() && entry.sort != Sort::Event {
                names.add_value(name);
            }
        }
        for process in &model.processes {
            names.foreign.add(family_and_arguments(&process.name).0, false);
            names.fields.add_process(&process.name);
        }
        for location in model.processes.iter().flat_map(|process| &process.locations) {
            names.foreign.add(&location.name, true);
            for label in &location.labels {
                names.foreign.add(label, false);
                names.add_value(label);
            }
        }
        names
    }
}

impl<'t> Elaborator<'t> {
    pub(super) fn seed(&mut self, seed: Seed<'t>) {
        let model = seed.model;
        self.constants.extend(seed.constants.iter().flat_map(|constant| &constant.values));
        (self.model, self.front.is_seeded, self.front.has_structs) = (model.clone(), true, seed.has_structs);
        let mut families: BTreeMap<&str, BTreeMap<_, _>> = BTreeMap::new();
        for (id, process) in model.processes.iter().enumerate() {
            let (family, arguments) = family_and_arguments(&process.name);
            let mut scope = Scope { template: family, name: process.name.clone(), ..Scope::default() };
            families.entry(family).or_default().insert(arguments, id);
            for (index, location) in process.locations.iter().enumerate() {
                scope.locations.insert(location.name.as_str().into(), index);
                location.labels.iter().for_each(|label| self.front.labels.entry(label).or_default().push((id, index)));
            }
            self.locations += process.locations.len();
            self.front.scopes.push(scope);
        }
        for (family, mut by_arguments) in families {
            let arity = by_arguments.keys().map(Vec::len).max().unwrap_or(0);
            by_arguments.retain(|arguments, _| arguments.len() == arity);
            self.front.templates.insert(family, Rc::new(Instances::new(family, arity, by_arguments, Span::default())));
        }
        for Declared { owner, name, entry } in declarations(seed) {
            let table = match owner {
                _ if entry.sort == Sort::Event => &mut self.front.events,
                Some(owner) => &mut self.front.scopes[owner].values,
                None => &mut self.front.globals,
            };
            table.insert(name, Rc::new(entry));
        }
    }
}

/// `P` and `[1, 2]` for `P(1,2)`. A process goes by its own name, which may not be its template's: `P1 = P(1)`.
fn family_and_arguments(process: &str) -> (&str, Vec<i64>) {
    let parts = || {
        let (family, arguments) = process.strip_suffix(')')?.split_once('(')?;
        Some((family, arguments.split(',').map(|argument| argument.trim().parse().ok()).collect::<Option<_>>()?))
    };
    parts().unwrap_or((process, Vec::new()))
}

fn declarations(Seed { model, constants, .. }: Seed<'_>) -> Vec<Declared<'_>> {
    let processes: HashMap<&str, ProcessId> = model.processes.iter().map(|process| &*process.name).zip(0..).collect();
    let mut all = Vec::new();
    let mut add = |sort, (name, array): (_, Array), span| {
        let member = |(dot, _)| Some((Some(*processes.get(&str::split_at(name, dot).0)?), &name[dot + 1..]));
        let member = str::match_indices(name, '.').filter(|_| sort != Sort::Event).find_map(member);
        let is_name =
            |(_, member): &(_, &str)| member.starts_with(|first: char| !first.is_ascii_digit() && first != '.');
        let (owner, name) = member.filter(is_name).unwrap_or((None, name));
        all.push(Declared { owner, name, entry: Entry { sort, array, span } });
    };
    let mut first = 0;
    for NamedConstant { name, dimensions, values } in constants {
        add(
            Sort::Constant,
            (name.as_str(), Array { name: name.clone(), first, dimensions: dimensions.clone() }),
            Span::default(),
        );
        first += values.len();
    }
    for (id, int) in model.ints.iter().enumerate().filter(|(_, int)| int.presence == Presence::Always) {
        starting_at(id, &int.name, &model.arrays.ints)
            .into_iter()
            .for_each(|it| add(if int.boolean { Sort::Boolean } else { Sort::Integer }, it, int.span));
    }
    for (id, clock) in model.clocks.iter().enumerate().filter(|(_, clock)| clock.presence == Presence::Always) {
        let sort = Sort::Clock(form_of(clock));
        starting_at(id, &clock.name, &model.arrays.clocks).into_iter().for_each(|it| add(sort, it, clock.span));
    }
    for (id, event) in model.events.iter().enumerate() {
        starting_at(id, &event.name, &model.arrays.events).into_iter().for_each(|it| add(Sort::Event, it, event.span));
    }
    all
}

/// The array or the single item that starts at this cell, with its name. `None` for the later cells of an array.
fn starting_at<'m>(cell: usize, name: &'m str, arrays: &'m [Array]) -> Option<(&'m str, Array)> {
    match arrays.get(arrays.partition_point(|array| array.cells().end <= cell)) {
        Some(array) if array.first <= cell => (array.first == cell).then(|| (array.name.as_str(), array.clone())),
        _ => Some((name, Array { name: name.to_owned(), first: cell, dimensions: Vec::new() })),
    }
}

fn form_of(clock: &Clock) -> ClockForm {
    match (clock.kind, clock.purpose) {
        (ClockKind::History, _) => ClockForm::Clock,
        (ClockKind::Future, Purpose::Timer) => ClockForm::Timer,
        (ClockKind::Future, _) => ClockForm::Future,
    }
}
