//! Interval analysis: the least and the greatest value that an integer term can take.

use hashbrown::HashSet;

use crate::model::{Action, Comparison, Condition, Integer, Model, Operator, Place, Term, Variable, limits};
use crate::slices::Meter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerRange {
    pub low: i64,
    pub high: i64,
}

impl IntegerRange {
    pub const ANY: IntegerRange = IntegerRange { low: -limits::CONSTANT, high: limits::CONSTANT };

    pub fn point(value: i64) -> IntegerRange {
        IntegerRange { low: value, high: value }
    }

    fn declared(int: &Integer) -> IntegerRange {
        IntegerRange { low: int.min, high: int.max }
    }

    pub fn as_point(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn len(self) -> u64 {
        self.high.abs_diff(self.low).saturating_add(1)
    }

    /// The sum in a bound on clocks, which unlike that of integers may pass their limit.
    pub fn plus(self, other: IntegerRange) -> IntegerRange {
        IntegerRange { low: self.low.saturating_add(other.low), high: self.high.saturating_add(other.high) }
    }

    pub fn hull(self, other: IntegerRange) -> IntegerRange {
        IntegerRange { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The nearest part of `bounds`, which is their intersection unless that is empty.
    fn within(self, bounds: IntegerRange) -> IntegerRange {
        IntegerRange { low: self.low.clamp(bounds.low, bounds.high), high: self.high.clamp(bounds.low, bounds.high) }
    }

    fn apply(self, operator: Operator, other: IntegerRange) -> IntegerRange {
        if let (Some(left), Some(right)) = (self.as_point(), other.as_point()) {
            // A fault ends the run, so any value will do for it.
            return IntegerRange::point(operator.apply(left, right).unwrap_or(0));
        }
        let corners = |combine: fn(i64, i64) -> i64| {
            let values = [self.low, self.high].map(|left| [other.low, other.high].map(|right| combine(left, right)));
            let values =
                values.into_iter().flatten().map(|value| value.clamp(IntegerRange::ANY.low, IntegerRange::ANY.high));
            values.map(IntegerRange::point).reduce(IntegerRange::hull).unwrap_or(IntegerRange::ANY)
        };
        let magnitude = |interval: IntegerRange| interval.high.max(-interval.low);
        match operator {
            Operator::Add => corners(i64::saturating_add),
            Operator::Subtract => corners(i64::saturating_sub),
            Operator::Multiply => corners(i64::saturating_mul),
            Operator::Divide if other.low > 0 || other.high < 0 => corners(i64::saturating_div),
            Operator::Divide => IntegerRange { low: -magnitude(self), high: magnitude(self) },
            Operator::Remainder => {
                let most = (magnitude(other) - 1).max(0);
                IntegerRange { low: self.low.clamp(-most, 0), high: self.high.clamp(0, most) }
            }
            Operator::Min => corners(i64::min),
            Operator::Max => corners(i64::max),
            // A negative distance or exponent is a fault.
            Operator::ShiftLeft => corners(|left, right| left.saturating_mul(1 << right.clamp(0, 62))),
            Operator::ShiftRight => corners(|left, right| left >> right.clamp(0, 63)),
            Operator::Power => {
                let most = magnitude(self).max(1).saturating_pow(other.high.clamp(0, 64) as u32).min(limits::CONSTANT);
                IntegerRange { low: if self.low < 0 { -most } else { 0 }, high: most }
            }
            Operator::BitAnd if self.low >= 0 || other.low >= 0 => {
                let masks = [self, other].into_iter().filter(|side| side.low >= 0);
                IntegerRange { low: 0, high: masks.map(|mask| mask.high).min().unwrap_or(0) }
            }
            Operator::BitAnd | Operator::BitOr | Operator::BitXor => {
                let bits = (magnitude(self).max(magnitude(other)) as u64 + 1).next_power_of_two() as i64;
                IntegerRange { low: if self.low.min(other.low) < 0 { -bits } else { 0 }, high: bits - 1 }
                    .within(IntegerRange::ANY)
            }
        }
    }
}

/// Rounds after which every integer that is assigned anything but a constant gets its declared range.
const ROUNDS: usize = 4;
/// An index that may pick more cells than this stands for the declared range, so that no access costs more.
const MAX_CELLS: usize = 64;

/// Each of these rounds carries a range through one more local, such as from an argument to a result.
const LOCAL_ROUNDS: usize = 6;

/// An interval for each integer and each local of the model.
#[derive(Clone)]
pub struct Ranges {
    pub ints: Vec<IntegerRange>,
    locals: Vec<IntegerRange>,
    /// For each integer, the hull of the declared ranges of its whole array.
    arrays: Vec<IntegerRange>,
}

impl Ranges {
    /// Intervals that hold every value that the integers take in any run.
    pub async fn new(model: &Model, target: &Condition, meter: &mut Meter) -> Ranges {
        let mut arrays: Vec<_> = model.ints.iter().map(IntegerRange::declared).collect();
        for array in &model.arrays.ints {
            let hull = arrays[array.cells()].iter().copied().reduce(IntegerRange::hull).unwrap_or(IntegerRange::ANY);
            arrays[array.cells()].fill(hull);
        }
        let locals = model.locals.iter().map(|local| IntegerRange { low: local.min, high: local.max }).collect();
        let mut ranges = Ranges { ints: model.ints.iter().map(IntegerRange::declared).collect(), locals, arrays };
        ranges.narrow_locals(model, target, meter).await;
        ranges.ints = model.ints.iter().map(|int| IntegerRange::point(int.initial)).collect();
        for round in 0..=ROUNDS {
            meter.spend(model.pass_work()).await;
            if !ranges.widen(model, round) {
                break;
            }
        }
        ranges.narrow_locals(model, target, meter).await;
        ranges
    }

    /// Cuts the interval of each local down to what may be assigned to it. Every round leaves true bounds.
    async fn narrow_locals(&mut self, model: &Model, target: &Condition, meter: &mut Meter) {
        for _ in 0..if model.locals.is_empty() { 0 } else { LOCAL_ROUNDS } {
            meter.spend(model.pass_work() + model.locals.len() as u64).await;
            let (mut assigned, mut given_up) = (vec![IntegerRange::point(0); model.locals.len()], HashSet::new());
            for_each_local_write(model, target, &mut |place, term| match self.candidates(place) {
                cells if cells.len() <= MAX_CELLS => {
                    let value = self.term(term);
                    assigned[cells].iter_mut().for_each(|range| *range = range.hull(value));
                }
                _ if given_up.insert(place.candidates()) => assigned[place.candidates()].fill(IntegerRange::ANY),
                _ => {}
            });
            assigned.iter_mut().zip(&self.locals).for_each(|(range, &before)| *range = range.within(before));
            if std::mem::replace(&mut self.locals, assigned) == self.locals {
                break;
            }
        }
    }

    /// Takes in what each assignment may give, and returns whether that changed anything.
    fn widen(&mut self, model: &Model, round: usize) -> bool {
        let is_last = round == ROUNDS;
        let (mut changed, mut given_up) = (false, HashSet::new());
        let mut write = |place: &Place, term: Option<&Term>| {
            let cells = if is_last { place.candidates() } else { self.candidates(place) };
            let (cells, value) = match cells.len() > MAX_CELLS {
                true if !given_up.insert(place.candidates()) => return,
                true => (place.candidates(), IntegerRange::ANY),
                false if is_last => {
                    (cells, term.and_then(Term::as_constant).map_or(IntegerRange::ANY, IntegerRange::point))
                }
                false => (cells, term.map_or(IntegerRange::ANY, |term| self.term(term))),
            };
            for cell in cells {
                let (int, old) = (&model.ints[cell], self.ints[cell]);
                let new = old.hull(value);
                self.ints[cell] = IntegerRange { low: new.low.max(int.min), high: new.high.min(int.max) };
                changed |= self.ints[cell] != old;
            }
        };
        model.for_each_statement(&mut |statement| statement.action.for_each_integer_write(&mut write));
        changed
    }

    /// The items that the place may stand for without a fault.
    pub fn candidates(&self, place: &Place) -> std::ops::Range<usize> {
        let Some(index) = &place.index else { return place.candidates() };
        let IntegerRange { low, high } = self.term(&index.term);
        let cell = |value: i64| place.first + (value - index.lowest).clamp(0, index.len as i64) as usize;
        cell(low)..cell(high + 1)
    }

    pub fn term(&self, term: &Term) -> IntegerRange {
        match term {
            Term::Constant(value) => IntegerRange::point(*value),
            Term::Read(Variable::Global(place)) => match &self.ints[self.candidates(place)] {
                cells if cells.len() > MAX_CELLS => self.arrays[place.first],
                cells => cells.iter().copied().reduce(IntegerRange::hull).unwrap_or(IntegerRange::point(0)),
            },
            Term::Read(Variable::Local(place)) => match &self.locals[self.candidates(place)] {
                cells if cells.len() > MAX_CELLS => IntegerRange::ANY,
                cells => cells.iter().copied().reduce(IntegerRange::hull).unwrap_or(IntegerRange::point(0)),
            },
            Term::Checked(checked) => {
                self.term(&checked.term).within(IntegerRange { low: checked.min, high: checked.max })
            }
            Term::Call(call) => call.function.result.map_or(IntegerRange::ANY, |result| self.locals[result]),
            Term::Negate(inner) => IntegerRange::point(0).apply(Operator::Subtract, self.term(inner)),
            Term::Binary { operator, left, right, .. } => self.term(left).apply(*operator, self.term(right)),
            Term::If { condition, then, otherwise } => match self.truth(condition) {
                Some(truth) => self.term(if truth { then } else { otherwise }),
                None => self.term(then).hull(self.term(otherwise)),
            },
        }
    }

    /// The truth of a discrete condition, if the intervals decide it.
    pub fn truth(&self, condition: &Condition) -> Option<bool> {
        match condition {
            Condition::Constant(value) => Some(*value),
            Condition::Compare(comparison, left, right) => {
                let (left, right) = (self.term(left), self.term(right));
                let extremes = [comparison.holds(left.low, right.high), comparison.holds(left.high, right.low)];
                let apart = left.high < right.low || right.high < left.low;
                let monotone = !matches!(comparison, Comparison::Equal | Comparison::Unequal);
                let exact = left.as_point().and(right.as_point()).is_some();
                (extremes[0] == extremes[1] && (monotone || apart || exact)).then_some(extremes[0])
            }
            Condition::Not(inner) => self.truth(inner).map(|truth| !truth),
            Condition::All(parts) | Condition::Any(parts) => {
                let decisive = matches!(condition, Condition::Any(_));
                let truths: Vec<_> = parts.iter().map(|part| self.truth(part)).collect();
                if truths.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    truths.iter().all(Option::is_some).then_some(!decisive)
                }
            }
            Condition::Clocks(_) | Condition::At(..) | Condition::Stuck(..) => None,
        }
    }
}

/// Visits each assignment to a local, and each argument with its parameter.
fn for_each_local_write(model: &Model, target: &Condition, visit: &mut dyn FnMut(&Place, &Term)) {
    let mut calls = Vec::new();
    let mut note_call = |term| calls.extend(Term::as_call(term));
    target.for_each_term(&mut note_call);
    model.for_each_condition(&mut |condition| condition.for_each_term(&mut note_call));
    model.for_each_statement(&mut |statement| statement.action.for_each_term(&mut note_call));
    model.for_each_statement(&mut |statement| {
        if let Action::Assign(Variable::Local(place), term) = &statement.action {
            visit(place, term);
        } else if let Action::Call(call) = &statement.action {
            calls.push(call);
        }
    });
    for call in calls {
        let parameters = call.function.parameters.iter().zip(&call.arguments);
        parameters.for_each(|(&parameter, argument)| visit(&Place::fixed(parameter), argument));
    }
}

#[cfg(test)]
mod tests {
    use super::IntegerRange;
    use crate::model::Operator::*;

    #[test]
    fn the_interval_of_an_operation_holds_each_of_its_values() {
        let ends = [-9, -4, -1, 0, 1, 2, 7, 8];
        let pairs = ends.iter().flat_map(|&low| ends.iter().map(move |&high| IntegerRange { low, high }));
        let ranges: Vec<_> = pairs.filter(|range| range.low <= range.high).collect();
        let arithmetic = [Add, Subtract, Multiply, Divide, Remainder, Power, Min, Max];
        for operator in arithmetic.into_iter().chain([ShiftLeft, ShiftRight, BitAnd, BitOr, BitXor]) {
            for (left, right) in ranges.iter().flat_map(|&left| ranges.iter().map(move |&right| (left, right))) {
                let IntegerRange { low, high } = left.apply(operator, right);
                let operands = (left.low..=left.high).flat_map(|a| (right.low..=right.high).map(move |b| (a, b)));
                for value in operands.filter_map(|(a, b)| operator.apply(a, b).ok()) {
                    assert!((low..=high).contains(&value), "{left:?} {operator:?} {right:?} misses {value}");
                }
            }
        }
    }
}
