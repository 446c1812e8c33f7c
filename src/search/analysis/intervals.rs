//! Interval analysis: a bound that is an integer term stands for every value that it can take.

use hashbrown::HashSet;

use crate::model::{Action, Comparison, Condition, Integer, Model, Operator, Place, Term, Variable, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    const ANY: Interval = Interval { low: -limits::CONSTANT, high: limits::CONSTANT };

    pub fn point(value: i64) -> Interval {
        Interval { low: value, high: value }
    }

    fn declared(int: &Integer) -> Interval {
        Interval { low: int.min, high: int.max }
    }

    pub fn as_point(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn apply(self, operator: Operator, other: Interval) -> Interval {
        if let (Some(left), Some(right)) = (self.as_point(), other.as_point()) {
            // A fault ends the run, so any value will do for it.
            return Interval::point(operator.apply(left, right).unwrap_or(0));
        }
        let corners = |combine: fn(i64, i64) -> i64| {
            let values = [self.low, self.high].map(|left| [other.low, other.high].map(|right| combine(left, right)));
            let values = values.into_iter().flatten().map(|value| value.clamp(Interval::ANY.low, Interval::ANY.high));
            values.map(Interval::point).reduce(Interval::hull).unwrap_or(Interval::ANY)
        };
        let magnitude = |interval: Interval| interval.high.max(-interval.low);
        match operator {
            Operator::Add => corners(i64::saturating_add),
            Operator::Subtract => corners(i64::saturating_sub),
            Operator::Multiply => corners(i64::saturating_mul),
            Operator::Divide if other.low > 0 || other.high < 0 => corners(i64::saturating_div),
            Operator::Divide => Interval { low: -magnitude(self), high: magnitude(self) },
            Operator::Remainder => {
                let most = (magnitude(other) - 1).max(0);
                Interval { low: self.low.clamp(-most, 0), high: self.high.clamp(0, most) }
            }
        }
    }
}

/// Rounds after which every integer that is assigned anything but a constant gets its declared range.
const ROUNDS: usize = 4;
/// An index that may pick more cells than this stands for the declared range, so that no access costs more.
const MAX_CELLS: usize = 64;

/// An interval for each integer of the model. Locals may be anything.
#[derive(Clone)]
pub struct Ranges {
    pub ints: Vec<Interval>,
    /// For each integer, the hull of the declared ranges of its whole array.
    arrays: Vec<Interval>,
}

impl Ranges {
    /// Intervals that hold every value that the integers take in any run.
    pub fn new(model: &Model) -> Ranges {
        let mut arrays: Vec<_> = model.ints.iter().map(Interval::declared).collect();
        for array in &model.arrays.ints {
            let hull = arrays[array.cells()].iter().copied().reduce(Interval::hull).unwrap_or(Interval::ANY);
            arrays[array.cells()].fill(hull);
        }
        let mut ranges = Ranges { ints: model.ints.iter().map(|int| Interval::point(int.initial)).collect(), arrays };
        for round in 0..=ROUNDS {
            if !ranges.widen(model, round == ROUNDS) {
                break;
            }
        }
        ranges
    }

    /// Takes in what each assignment may give, and returns whether that changed anything.
    fn widen(&mut self, model: &Model, is_last: bool) -> bool {
        let (mut changed, mut given_up) = (false, HashSet::new());
        model.for_each_statement(&mut |statement| {
            if let Action::Decide(bits) = &statement.action {
                bits.iter().for_each(|&(int, _)| self.ints[int] = Interval { low: 0, high: 1 });
            }
            let Action::Assign(Variable::Global(place), term) = &statement.action else { return };
            let cells = if is_last { place.candidates() } else { self.candidates(place) };
            let (cells, value) = match cells.len() > MAX_CELLS {
                true if !given_up.insert(place.candidates()) => return,
                true => (place.candidates(), Interval::ANY),
                false if is_last => (cells, term.as_constant().map_or(Interval::ANY, Interval::point)),
                false => (cells, self.term(term)),
            };
            for cell in cells {
                let (int, old) = (&model.ints[cell], self.ints[cell]);
                let new = old.hull(value);
                self.ints[cell] = Interval { low: new.low.max(int.min), high: new.high.min(int.max) };
                changed |= self.ints[cell] != old;
            }
        });
        changed
    }

    /// The items that the place may stand for without a fault.
    pub fn candidates(&self, place: &Place) -> std::ops::Range<usize> {
        let Some(index) = &place.index else { return place.candidates() };
        let Interval { low, high } = self.term(&index.term);
        let cell = |value: i64| place.first + (value - index.lowest).clamp(0, index.len as i64) as usize;
        cell(low)..cell(high + 1)
    }

    pub fn term(&self, term: &Term) -> Interval {
        match term {
            Term::Constant(value) => Interval::point(*value),
            Term::Read(Variable::Global(place)) => match &self.ints[self.candidates(place)] {
                cells if cells.len() > MAX_CELLS => self.arrays[place.first],
                cells => cells.iter().copied().reduce(Interval::hull).unwrap_or(Interval::point(0)),
            },
            Term::Read(Variable::Local(_)) => Interval::ANY,
            Term::Negate(inner) => Interval::point(0).apply(Operator::Subtract, self.term(inner)),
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
            _ => None,
        }
    }
}
