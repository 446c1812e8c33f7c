//! The values that an integer term can take, one by one.
//!
//! For a bound on one clock, G needs only the extreme value. For a bound on a difference it needs an atom for each
//! value, so a table with the entries 10 and 200 must not stand for all that lies between them.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::ranges::{IntegerRange, Ranges};
use crate::model::{Action, Condition, Model, Operator, Place, Term, Time, Variable};
use crate::small_module::sort;

/// The most values, or pairs of operands, that one operation goes through.
const MAX_LISTED: u64 = 1 << 13;
/// An integer that still gains values after this many rounds, as a counter does, gets its whole range.
const MAX_ROUNDS: usize = 64;
/// The values handled for all integers, and then for all terms. Past that, each stands for its whole range.
const INTEGER_BUDGET: u64 = 1 << 19;
const TERM_BUDGET: u64 = 1 << 22;

/// A non-empty set of integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueSet {
    pub range: IntegerRange,
    /// Its members in ascending order, unless it is the whole range.
    listed: Option<Arc<[i64]>>,
}

impl From<IntegerRange> for ValueSet {
    fn from(range: IntegerRange) -> ValueSet {
        ValueSet { range, listed: None }
    }
}

impl ValueSet {
    pub fn point(value: i64) -> ValueSet {
        IntegerRange::point(value).into()
    }

    /// `None` if there are no values.
    fn of(values: impl IntoIterator<Item = i64>) -> Option<ValueSet> {
        let mut values: Vec<_> = values.into_iter().collect();
        sort(&mut values);
        values.dedup();
        let range = IntegerRange { low: *values.first()?, high: *values.last()? };
        Some(ValueSet { range, listed: (values.len() as u64 != range.len()).then(|| values.into()) })
    }

    pub fn len(&self) -> u64 {
        self.listed.as_ref().map_or(self.range.len(), |values| values.len() as u64)
    }

    pub fn iter(&self) -> impl Iterator<Item = i64> {
        (0..self.len()).map(|index| match &self.listed {
            Some(values) => values[index as usize],
            None => self.range.low + index as i64,
        })
    }

    pub fn union(&self, other: &ValueSet) -> ValueSet {
        if self == other {
            return self.clone();
        }
        let listable = self.len().saturating_add(other.len()) <= MAX_LISTED;
        let listed = listable.then(|| ValueSet::of(self.iter().chain(other.iter()))).flatten();
        listed.unwrap_or_else(|| self.range.hull(other.range).into())
    }

    pub fn negated(&self) -> ValueSet {
        let listed = self.listed.as_ref().map(|values| values.iter().rev().map(|value| -value).collect());
        ValueSet { range: IntegerRange { low: -self.range.high, high: -self.range.low }, listed }
    }

    /// `None` if no value lies in the range.
    pub fn within(&self, range: IntegerRange) -> Option<ValueSet> {
        let (low, high) = (self.range.low.max(range.low), self.range.high.min(range.high));
        match &self.listed {
            Some(values) => ValueSet::of(values.iter().copied().filter(|value| (low..=high).contains(value))),
            None => (low <= high).then(|| IntegerRange { low, high }.into()),
        }
    }
}

/// The values of the integers on which a diagonal, or the new value of a clock, depends.
#[derive(Default)]
pub struct ValueAnalysis {
    ints: HashMap<usize, ValueSet>,
    /// The arrays and single integers whose cells are in `ints`.
    followed: HashSet<std::ops::Range<usize>>,
    /// How many more values it may handle.
    budget: u64,
}

impl ValueAnalysis {
    pub fn new(model: &Model, target: &Condition, ranges: &Ranges) -> ValueAnalysis {
        let mut analysis = ValueAnalysis { budget: INTEGER_BUDGET, ..ValueAnalysis::default() };
        let mut follow_bounds = |condition: &Condition| {
            condition.for_each_clock_test(&mut |test| {
                if test.clocks().iter().all(Option::is_some) {
                    test.for_each_summand(&mut |summand, _| {
                        if let Time::Integer(term) = summand {
                            analysis.follow(term, model);
                        }
                    });
                }
            });
        };
        follow_bounds(target);
        model.for_each_condition(&mut follow_bounds);
        model.for_each_statement(&mut |statement| {
            if let Action::SetClock { offset, .. } = &statement.action {
                analysis.follow(offset, model);
            }
        });
        let mut round = 0;
        while analysis.budget > 0 && !analysis.ints.is_empty() && analysis.assign_all(model, ranges, round) {
            round += 1;
        }
        // Short of the fixpoint, the sets may lack values.
        if analysis.budget == 0 {
            analysis.ints.clear();
        }
        ValueAnalysis { budget: TERM_BUDGET, ..analysis }
    }

    /// Starts to keep the values of the integers that the term reads. Returns whether any of them is new.
    fn follow(&mut self, term: &Term, model: &Model) -> bool {
        let before = self.ints.len();
        term.for_each_int(&mut |place| {
            if self.followed.insert(place.candidates()) && self.afford(place.candidates().len() as u64) {
                for int in place.candidates() {
                    self.ints.entry(int).or_insert_with(|| ValueSet::point(model.ints[int].initial));
                }
            }
        });
        self.ints.len() > before
    }

    /// Takes in what each assignment may give, whatever its guards. Returns whether that changed anything.
    fn assign_all(&mut self, model: &Model, ranges: &Ranges, round: usize) -> bool {
        let mut changed = false;
        model.for_each_statement(&mut |statement| {
            self.afford(1);
            statement.action.for_each_integer_write(&mut |place, term| {
                let cells = ranges.candidates(place);
                if !self.afford(cells.len() as u64) || !cells.clone().any(|int| self.ints.contains_key(&int)) {
                    return;
                }
                changed |= term.is_some_and(|term| self.follow(term, model));
                let assigned = term.map_or(IntegerRange::ANY.into(), |term| self.term(term, ranges));
                for int in cells {
                    let Some(old) = self.ints.get(&int).cloned() else { continue };
                    if !self.afford(1 + listed_len(&old) + listed_len(&assigned)) {
                        return;
                    }
                    let new = assigned.within(ranges.ints[int]).map_or(old.clone(), |values| values.union(&old));
                    if new != old {
                        self.ints.insert(int, if round < MAX_ROUNDS { new } else { ranges.ints[int].into() });
                        changed = true;
                    }
                }
            });
        });
        changed
    }

    fn afford(&mut self, values: u64) -> bool {
        self.budget = self.budget.saturating_sub(values);
        self.budget > 0
    }

    /// How many values it has handled for terms.
    pub fn values_handled(&self) -> u64 {
        TERM_BUDGET - self.budget
    }

    /// Every value that the term can have without a fault, and perhaps more.
    pub fn term(&mut self, term: &Term, ranges: &Ranges) -> ValueSet {
        let range = ranges.term(term);
        let listed = match term {
            _ if range.as_point().is_some() || !self.afford(1) => None,
            Term::Constant(_) | Term::Read(Variable::Local(_)) | Term::Call(_) => None,
            Term::Checked(checked) => self.term(&checked.term, ranges).within(range),
            Term::Read(Variable::Global(place)) => self.read(place, ranges),
            Term::Negate(inner) => Some(self.term(inner, ranges).negated()),
            Term::Binary { operator, left, right, .. } => {
                let (left, right) = (self.term(left, ranges), self.term(right, ranges));
                // Where every pair faults, any value will do.
                self.combine(&left, &right, |left, right| Operator::apply(*operator, left, right).unwrap_or(range.low))
            }
            Term::If { condition, then, otherwise } => Some(match ranges.truth(condition) {
                Some(truth) => self.term(if truth { then } else { otherwise }, ranges),
                None => {
                    let (then, otherwise) = (self.term(then, ranges), self.term(otherwise, ranges));
                    self.afford(listed_len(&then) + listed_len(&otherwise));
                    then.union(&otherwise)
                }
            }),
        };
        listed.unwrap_or(range.into())
    }

    /// The values of a bound, which is a sum that cannot fault.
    pub fn sum(&mut self, terms: &[Term], ranges: &Ranges) -> ValueSet {
        terms.iter().fold(ValueSet::point(0), |sum, term| {
            let summand = self.term(term, ranges);
            self.combine(&sum, &summand, i64::saturating_add).unwrap_or(sum.range.plus(summand.range).into())
        })
    }

    fn combine(&mut self, left: &ValueSet, right: &ValueSet, apply: impl Fn(i64, i64) -> i64) -> Option<ValueSet> {
        let pairs = left.len().saturating_mul(right.len());
        (pairs <= MAX_LISTED && self.afford(pairs)).then_some(())?;
        ValueSet::of(
            left.iter().flat_map(|left| right.iter().map(move |right| (left, right))).map(|(a, b)| apply(a, b)),
        )
    }

    fn read(&mut self, place: &Place, ranges: &Ranges) -> Option<ValueSet> {
        let Some(index) = &place.index else { return Some(self.of_integer(place.first, ranges)) };
        let valid = IntegerRange { low: index.lowest, high: index.lowest + index.len as i64 - 1 };
        // An index that is always out of range reads nothing, and any value will do.
        let indices = self.term(&index.term, ranges).within(valid).unwrap_or(ValueSet::point(valid.low));
        let mut values = Vec::new();
        for value in indices.iter() {
            let cell = self.of_integer(place.first + (value - index.lowest) as usize, ranges);
            (values.len() as u64 + cell.len() <= MAX_LISTED && self.afford(cell.len())).then_some(())?;
            values.extend(cell.iter());
        }
        ValueSet::of(values)
    }

    /// A range that is a single value wins, since it may belong to one control state.
    fn of_integer(&self, int: usize, ranges: &Ranges) -> ValueSet {
        let range = ranges.ints[int];
        self.ints.get(&int).filter(|_| range.as_point().is_none()).cloned().unwrap_or(range.into())
    }
}

/// How many values an operation on the set goes through.
fn listed_len(set: &ValueSet) -> u64 {
    if set.len() <= MAX_LISTED { set.len() } else { 1 }
}
