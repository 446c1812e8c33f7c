//! Whether evaluating a condition may be a fault. The search may reorder or skip only the tests that cannot.

use super::{ClockTest, Condition, Model, Operator, Term, Time, Variable, limits};

impl Term {
    /// A bound on its absolute value, or `None` if it may fault: it has a variable index, a range or a call, may
    /// divide by zero, or may pass the limit on integers.
    fn safe_magnitude(&self, model: &Model) -> Option<i64> {
        match self {
            Term::Constant(value) => Some(value.abs()),
            Term::Read(Variable::Global(place)) => {
                let int = &model.ints[place.as_fixed()?];
                Some(int.min.abs().max(int.max.abs()))
            }
            Term::Read(Variable::Local(place)) => place.as_fixed().map(|_| limits::CONSTANT),
            Term::Negate(inner) => inner.safe_magnitude(model),
            Term::Binary { operator, left, right, .. } => {
                let (first, second) = (left.safe_magnitude(model)?, right.safe_magnitude(model)?);
                let divisor = || right.as_constant().filter(|&divisor| divisor != 0).map(i64::abs);
                match operator {
                    Operator::Add | Operator::Subtract => Operator::Add.apply(first, second).ok(),
                    Operator::Multiply => Operator::Multiply.apply(first, second).ok(),
                    Operator::Divide => Some(first / divisor()?),
                    Operator::Remainder => Some(first.min(divisor()? - 1)),
                    Operator::Power | Operator::ShiftLeft => operator.apply(first.max(1), right.as_constant()?).ok(),
                    Operator::ShiftRight => right.as_constant().filter(|&distance| distance >= 0).map(|_| first),
                    Operator::BitAnd | Operator::BitOr | Operator::BitXor => {
                        Operator::Multiply.apply(2, first.max(second)).ok()
                    }
                    Operator::Min | Operator::Max => Some(first.max(second)),
                }
            }
            Term::Checked(_) | Term::Call(_) => None,
            Term::If { condition, .. } if condition.may_fault(model) => None,
            Term::If { then, otherwise, .. } => Some(then.safe_magnitude(model)?.max(otherwise.safe_magnitude(model)?)),
        }
    }

    pub fn may_fault(&self, model: &Model) -> bool {
        self.safe_magnitude(model).is_none()
    }
}

impl ClockTest {
    pub fn may_fault(&self, model: &Model) -> bool {
        let mut faults = false;
        self.for_each_summand(&mut |summand, _| match summand {
            Time::Clock(place) => faults |= place.index.is_some(),
            Time::Integer(term) => faults |= term.may_fault(model),
            Time::Infinity | Time::Negate(_) | Time::Add(..) => {}
        });
        faults
    }
}

impl Condition {
    pub fn may_fault(&self, model: &Model) -> bool {
        match self {
            Condition::Constant(_) | Condition::At(..) | Condition::Stuck(..) => false,
            Condition::Compare(_, left, right) => left.may_fault(model) || right.may_fault(model),
            Condition::Clocks(test) => test.may_fault(model),
            Condition::Not(inner) => inner.may_fault(model),
            Condition::All(parts) | Condition::Any(parts) => parts.iter().any(|part| part.may_fault(model)),
        }
    }
}
