//! How far the regions of a case must reach.

use std::cell::Cell;

use super::Obstacle;
use crate::model::{Action, Case, Clock, Condition, Kind, LARGEST_VALUE, Model, Operand, Summand, Term};
use crate::semantics::{Horizon, Semantics};

/// Two history clocks whose difference is compared with constants up to `ceiling`.
pub struct Diagonal {
    pub clocks: [usize; 2],
    pub ceiling: i128,
}

/// The largest magnitude of a term, over all values of the integers.
fn magnitude(model: &Model, term: &Term) -> i128 {
    if let Term::Constant(constant) = term {
        return constant.abs().into();
    }
    let valuations = model.integers.iter().fold(vec![Vec::new()], |all, integer| {
        all.iter().flat_map(|rest| (0..=integer.max).map(move |value| [&rest[..], &[value]].concat())).collect()
    });
    let semantics = Semantics::new(model, 1);
    valuations.iter().filter_map(|it| semantics.value(term, it).ok()).map(i64::abs).max().unwrap_or(0).into()
}

fn constant_of(model: &Model, summands: &[&Summand]) -> Option<i128> {
    let terms = summands.iter().map(|summand| match &summand.operand {
        Operand::Term(term) => Some(magnitude(model, term)),
        Operand::Infinity => None,
        _ => Some(0),
    });
    terms.sum()
}

fn for_each_test(case: &Case, mut visit: impl FnMut(&[&Clock], i128)) {
    for condition in case.model.conditions().chain(case.conditions()) {
        Condition::for_each_test(condition, &mut |clocks, summands| {
            if let Some(constant) = constant_of(&case.model, summands) {
                visit(clocks, constant);
            }
        });
    }
}

/// No test tells the values of a clock above this apart.
pub fn largest_constant(case: &Case) -> i128 {
    let mut largest = 0;
    for_each_test(case, |_, constant| largest = constant.max(largest));
    largest
}

pub fn ceilings(case: &Case) -> Result<(Horizon, Vec<Diagonal>), Obstacle> {
    let model = &case.model;
    let count = model.clocks.len();
    let cells = |clock: &Clock| if clock.index.is_some() { 0..model.array } else { clock.first..clock.first + 1 };
    let history: Vec<_> = (0..count).filter(|&clock| !model.clocks[clock].is_future()).collect();
    let mut ceilings: Vec<i128> = model.clocks.iter().map(|kind| if kind.is_future() { 0 } else { -1 }).collect();
    let mut raise = |clock: usize, ceiling: i128| ceilings[clock] = ceilings[clock].max(ceiling);

    let mut diagonals = Vec::new();
    for_each_test(case, |clocks, ceiling| {
        clocks.iter().flat_map(|clock| cells(clock)).for_each(|clock| raise(clock, ceiling));
        if let [first, second] = clocks
            && clocks.iter().all(|clock| history.contains(&clock.first))
        {
            let pairs = cells(first).flat_map(|first| cells(second).map(move |second| [first, second]));
            diagonals.extend(pairs.map(|clocks| Diagonal { clocks, ceiling }));
        }
    });
    let widest = diagonals.iter().map(|diagonal| diagonal.ceiling).max();

    let mut largest_setting = 0;
    for value in model.settings() {
        let setting = i128::from(if let Term::Constant(constant) = *value { constant } else { LARGEST_VALUE });
        (0..count).filter(|&clock| model.clocks[clock] == Kind::Plain).for_each(|clock| raise(clock, setting));
        largest_setting = setting.max(largest_setting);
    }
    for action in model.actions() {
        match action {
            Action::Start(timer, length) => raise(*timer, magnitude(model, length)),
            Action::Set { clock, source: None, offset } => {
                let setting = magnitude(model, offset);
                cells(clock).for_each(|clock| raise(clock, setting));
                largest_setting = setting.max(largest_setting);
            }
            Action::Set { offset, .. } if widest.is_some() && magnitude(model, offset) > 0 => {
                return Err(Obstacle::Inexact);
            }
            _ => {}
        }
    }
    if model.copies(true) {
        return Err(Obstacle::Inexact);
    }
    // After `x := c`, the difference `y − x` depends on `y` up to `c` above the constant.
    for diagonal in &diagonals {
        diagonal.clocks.iter().for_each(|&clock| raise(clock, diagonal.ceiling + largest_setting));
    }
    let highest = history.iter().map(|&clock| ceilings[clock]).max().unwrap_or(0);
    if model.copies(false) {
        history.iter().for_each(|&clock| ceilings[clock] = highest);
        let pairs = history.iter().flat_map(|&first| history.iter().map(move |&second| [first, second]));
        diagonals = pairs.filter_map(|clocks| Some(Diagonal { clocks, ceiling: widest? })).collect();
    }

    let free = history.iter().filter(|&&clock| model.initially.reads(clock)).count() as i128;
    let latest_start = (highest.max(0) + 1) * if widest.is_some() { free } else { 1 };
    Ok((Horizon { ceilings, counted: Vec::new(), latest_start, lost_track: Cell::new(false) }, diagonals))
}
