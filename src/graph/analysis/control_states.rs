//! Control states: what a process's part of G depends on.
//!
//! In the paper that is its location. But a process often keeps a mode or a counter in an integer that
//! only it writes, and reads a clock in just some of those modes. Counting such integers as part of the
//! location gives a smaller G, and so a coarser simulation.

use hashbrown::HashSet;

use super::ranges::IntegerRange;
use crate::graph::compile::{Field, Layout, System};
use crate::model::{Action, LocationId, Model, ProcessId, Term, Variable, Variables, for_each_statement};
use crate::small_module::sort;

/// Edges and locations times combinations of values, for one process and for all.
const MAX_SIZE: usize = 1 << 12;
const MAX_TOTAL_SIZE: usize = 1 << 16;

#[derive(Clone, Debug)]
pub struct ControlStates {
    pub process: ProcessId,
    locations: usize,
    location: Field,
    /// Each tracked integer, with the values that it can take.
    tracked: Vec<(usize, IntegerRange)>,
}

fn count(interval: IntegerRange) -> usize {
    usize::try_from(interval.len()).unwrap_or(usize::MAX)
}

impl ControlStates {
    /// The locations of a process, with no integers.
    pub(super) fn locations_of(system: &System, process: ProcessId) -> ControlStates {
        let (locations, location) =
            (system.model().processes[process].locations.len(), system.layout.locations[process]);
        ControlStates { process, locations, location, tracked: Vec::new() }
    }

    pub(super) fn of_each(system: &System, ranges: &[IntegerRange]) -> Vec<ControlStates> {
        let model = system.model();
        let owners = if system.reductions.private_integers { owners(model) } else { vec![None; model.ints.len()] };
        let mut total_size = 0;
        let states = model.processes.iter().enumerate().map(|(id, process)| {
            let mut states = ControlStates::locations_of(system, id);
            let mut size = process.edges.len() + process.locations.len();
            // Only an integer in a guard can make a difference, and only to a process that reads clocks.
            let mut reads_clocks = process.locations.iter().any(|location| !location.invariant.is_discrete());
            let mut guarding = Vec::new();
            for edge in &process.edges {
                reads_clocks |= !edge.guard.is_discrete()
                    || edge.program.iter().any(|step| matches!(step.action, Action::Guard(_)));
                edge.guard.for_each_int(&mut |place| guarding.extend(place.as_fixed()));
            }
            sort(&mut guarding);
            guarding.dedup();
            for int in guarding.into_iter().filter(|&int| reads_clocks && owners[int] == Some(id)) {
                let larger = size.saturating_mul(count(ranges[int]));
                if larger <= MAX_SIZE && total_size + larger <= MAX_TOTAL_SIZE {
                    states.tracked.push((int, ranges[int]));
                    size = larger;
                }
            }
            total_size += if states.tracked.is_empty() { 0 } else { size };
            states
        });
        states.collect()
    }

    pub fn len(&self) -> usize {
        self.combinations() * self.locations
    }

    /// How many combinations of values the tracked integers have.
    pub fn combinations(&self) -> usize {
        self.tracked.iter().map(|&(_, interval)| count(interval)).product()
    }

    pub fn tracked(&self) -> impl Iterator<Item = usize> {
        self.tracked.iter().map(|&(int, _)| int)
    }

    /// The value of each tracked integer in a combination.
    pub fn values(&self, mut combination: usize) -> impl Iterator<Item = (usize, i64)> {
        self.tracked.iter().rev().map(move |&(int, interval)| {
            let value = interval.low + (combination % count(interval)) as i64;
            combination /= count(interval);
            (int, value)
        })
    }

    /// The control state with this location and these values, which must be in range.
    #[inline(never)]
    pub fn number(&self, location: LocationId, value: impl Fn(usize) -> i64) -> usize {
        let digit = |number, &(int, interval): &(usize, IntegerRange)| {
            number * count(interval) + (value(int) - interval.low) as usize
        };
        self.tracked.iter().fold(0, digit) * self.locations + location
    }

    #[inline(always)]
    pub fn of(&self, layout: &Layout, key: &[u64]) -> usize {
        let location = self.location.get(key) as LocationId;
        if self.tracked.is_empty() { location } else { self.number(location, |int| layout.state(key).int(int)) }
    }

    pub fn location(&self, control: usize) -> LocationId {
        control % self.locations
    }
}

/// For each integer, the process that alone writes it, if each write is certain and reads nothing else.
fn owners(model: &Model) -> Vec<Option<ProcessId>> {
    let (mut owners, mut unfit) = (vec![None; model.ints.len()], vec![false; model.ints.len()]);
    let mut indexed = HashSet::new();
    let edges = model.processes.iter().enumerate().flat_map(|(id, it)| it.edges.iter().map(move |edge| (id, edge)));
    let bodies = model.functions.iter().map(|function| (None, &function.body));
    for (owner, program) in edges.map(|(id, edge)| (Some(id), &edge.program)).chain(bodies) {
        for_each_statement(program, false, &mut |statement, nested| {
            statement.action.for_each_integer_write(&mut |place, term| {
                let (Some(id), Some(int), Some(term)) = (owner, place.as_fixed(), term) else {
                    if indexed.insert(place.candidates()) {
                        unfit[place.candidates()].fill(true);
                    }
                    return;
                };
                let mut plain = !nested && is_arithmetic(term);
                term.for_each_int(&mut |read| plain &= read == place);
                unfit[int] |= !plain || owners[int].replace(id).is_some_and(|other| other != id);
            });
        });
    }
    owners.into_iter().zip(unfit).map(|(owner, unfit)| owner.filter(|_| !unfit)).collect()
}

fn is_arithmetic(term: &Term) -> bool {
    match term {
        Term::Constant(_) | Term::Read(Variable::Global(_)) => true,
        Term::Negate(inner) => is_arithmetic(inner),
        Term::Binary { left, right, .. } => is_arithmetic(left) && is_arithmetic(right),
        Term::Read(Variable::Local(_)) | Term::If { .. } | Term::Checked(_) | Term::Call(_) => false,
    }
}
