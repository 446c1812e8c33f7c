//! The values of integers and clocks, as sentences give them.

use crate::model::{ClockId, ClockKind, Condition, Model, Place, Presence, Purpose, Term, Variable, Variables};
use crate::run::{Snapshot, Value};
use crate::small_module::sort;

pub fn number(value: Value) -> String {
    value.to_string().replace('-', "−").replace("inf", "∞")
}

/// The item that a place stands for. `None` if its index depends on a local of a function.
pub fn cell(place: &Place, state: &impl Variables) -> Option<usize> {
    let mut is_known = true;
    if let Some(index) = &place.index {
        index.term.for_each_term(&mut |term| is_known &= !matches!(term, Term::Read(Variable::Local(_))));
    }
    is_known.then(|| state.resolve(place).ok())?
}

/// `id = 2` in backticks, for each integer that the test reads. A test of one Boolean speaks for itself.
pub fn integers_read(model: &Model, test: &Condition, state: &impl Variables) -> Vec<String> {
    let mut read = Vec::new();
    test.for_each_int(&mut |place| read.extend(cell(place, state)));
    sort(&mut read);
    read.dedup();
    read.retain(|&id| model.ints[id].presence != Presence::Observer);
    let is_bare = |test: &Condition| matches!(test, Condition::Compare(_, Term::Read(_), Term::Constant(_)));
    let is_bare = is_bare(if let Condition::Not(inner) = test { inner } else { test });
    if is_bare && matches!(read[..], [only] if model.ints[only].boolean) {
        return Vec::new();
    }
    read.into_iter().map(|id| int_value(model, id, state)).collect()
}

pub fn int_value(model: &Model, id: usize, state: &impl Variables) -> String {
    let (int, value) = (&model.ints[id], state.int(id));
    format!("`{} = {}`", int.name, if int.boolean { (value != 0).to_string() } else { number(value.into()) })
}

/// A clock's value as a clause. A timer goes by the time that it has left.
pub fn clock_value(model: &Model, id: ClockId, state: &Snapshot) -> String {
    let (clock, value) = (&model.clocks[id], state.clocks[id]);
    match (clock.purpose, value) {
        (Purpose::Timer, Value::Finite(_)) => format!("`until({}) = {}`", clock.name, number(-value)),
        (Purpose::Timer, _) => format!("`{}` is stopped", clock.name),
        (Purpose::Event(event), Value::Infinity | Value::MinusInfinity) => {
            let verb = if clock.kind == ClockKind::Future { "follows" } else { "has happened yet" };
            format!("no `{}` {verb}", model.events[event].name)
        }
        _ => format!("`{} = {}`", clock.name, number(if clock.named_negated { -value } else { value })),
    }
}
