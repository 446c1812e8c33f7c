//! Bounds on the value of a term, so that a range which cannot be left needs no test.

use super::Expansion;
use crate::model::{Operator, Term, Variable, limits};

const ANY: (i64, i64) = (-limits::CONSTANT, limits::CONSTANT);

impl<F> Expansion<F> {
    /// The least and the greatest value that the term can have where it is no fault.
    pub fn interval(&self, term: &Term) -> (i64, i64) {
        let local = |local: usize| (self.model.locals[local].min, self.model.locals[local].max);
        match term {
            Term::Constant(value) => (*value, *value),
            Term::Read(Variable::Global(place)) => {
                // Only the cells of a table of constants differ in their ranges, and a long one is not searched.
                let cells = &self.model.ints[place.candidates()];
                match cells.first() {
                    Some(first) if first.min < first.max => (first.min, first.max),
                    _ if cells.len() > 256 => ANY,
                    _ => cells.iter().map(|cell| (cell.min, cell.max)).reduce(hull).unwrap_or(ANY),
                }
            }
            Term::Read(Variable::Local(place)) => local(place.first),
            Term::Negate(inner) => {
                let (least, greatest) = self.interval(inner);
                (-greatest, -least)
            }
            Term::Binary { operator, left, right, .. } => {
                of_operation(*operator, self.interval(left), self.interval(right))
            }
            Term::If { then, otherwise, .. } => hull(self.interval(then), self.interval(otherwise)),
            Term::Checked(checked) => (checked.min, checked.max),
            Term::Call(call) => call.function.result.map_or(ANY, local),
        }
    }
}

fn hull((a, b): (i64, i64), (c, d): (i64, i64)) -> (i64, i64) {
    (a.min(c), b.max(d))
}

fn of_operation(operator: Operator, (a, b): (i64, i64), (c, d): (i64, i64)) -> (i64, i64) {
    let (least, greatest) = match operator {
        Operator::Add => (a + c, b + d),
        Operator::Subtract => (a - d, b - c),
        Operator::Multiply => {
            let row = |left: i64| {
                let (one, other) = (left.saturating_mul(c), left.saturating_mul(d));
                (one.min(other), one.max(other))
            };
            hull(row(a), row(b))
        }
        Operator::Divide if c > 0 => ((a / c).min(a / d), (b / c).max(b / d)),
        Operator::Remainder if c > 0 => (a.clamp(1 - d, 0), b.clamp(0, d - 1)),
        Operator::Min => (a.min(c), b.min(d)),
        Operator::Max => (a.max(c), b.max(d)),
        Operator::BitAnd if c >= 0 => (0, d),
        Operator::BitOr | Operator::BitXor if a >= 0 && c >= 0 => {
            (0, ((b.max(d) as u64 + 1).next_power_of_two() - 1) as i64)
        }
        Operator::ShiftRight => (a.min(0), b.max(0)),
        _ => ANY,
    };
    (least.clamp(ANY.0, ANY.1), greatest.clamp(ANY.0, ANY.1))
}
