//! Evaluation of integer terms and discrete conditions.

use super::{Condition, LocationId, Model, Operator, Place, ProcessId, Span, Term, Variable, limits};

/// An error of the model, which counts only if a run gets there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    OutOfRange { int: usize, value: i64 },
    OutOfBounds { array: String, index: i64, lowest: i64, len: usize },
    DivisionByZero,
    TooLarge,
    NegativeClockOffset(i64),
    EndlessLoop,
}

impl FaultKind {
    #[cold]
    pub fn at(self, span: Span) -> Box<Fault> {
        Box::new(Fault { kind: self, span })
    }

    pub fn describe(&self, model: &Model) -> String {
        match self {
            FaultKind::OutOfRange { int, value } => {
                let int = &model.ints[*int];
                format!("`{}` would become {value}, outside its range {}..{}", int.name, int.min, int.max)
            }
            FaultKind::OutOfBounds { array, index, lowest, len } => {
                let highest = lowest + *len as i64 - 1;
                format!("the index {index} is outside `{array}`, whose indices are {lowest}..{highest}")
            }
            FaultKind::DivisionByZero => "division by zero".into(),
            FaultKind::TooLarge => "this value passes 10^15, the limit on integers".into(),
            FaultKind::NegativeClockOffset(value) => {
                format!("a clock is set using {value}, but the value must not be negative")
            }
            FaultKind::EndlessLoop => {
                format!("this loop passes the limit of {} turns in one step", limits::LOOP_STEPS)
            }
        }
    }
}

impl Model {
    /// The value, if the integer may take it.
    #[inline]
    pub fn checked_value(&self, int: usize, value: i64, span: Span) -> Result<i64, Box<Fault>> {
        let in_range = (self.ints[int].min..=self.ints[int].max).contains(&value);
        if in_range { Ok(value) } else { Err(FaultKind::OutOfRange { int, value }.at(span)) }
    }
}

impl Operator {
    /// Division truncates, as in C.
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Result<i64, FaultKind> {
        let value = match self {
            Operator::Divide | Operator::Remainder if right == 0 => return Err(FaultKind::DivisionByZero),
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right),
            Operator::Remainder => left.checked_rem(right),
        };
        match value {
            Some(value) if (-limits::CONSTANT..=limits::CONSTANT).contains(&value) => Ok(value),
            _ => Err(FaultKind::TooLarge),
        }
    }
}

/// A discrete state, and the locals of the program that is running.
pub trait Variables: Sized {
    fn int(&self, int: usize) -> i64;
    fn local(&self, local: usize) -> i64;
    fn location(&self, process: ProcessId) -> LocationId;

    #[inline]
    fn resolve(&self, place: &Place) -> Result<usize, Box<Fault>> {
        let Some(index) = &place.index else { return Ok(place.first) };
        let value = self.value(&index.term)?;
        match usize::try_from(value - index.lowest) {
            Ok(offset) if offset < index.len => Ok(place.first + offset),
            _ => {
                let (array, lowest, len) = (index.array.clone(), index.lowest, index.len);
                Err(FaultKind::OutOfBounds { array, index: value, lowest, len }.at(index.span))
            }
        }
    }

    fn value(&self, term: &Term) -> Result<i64, Box<Fault>> {
        Ok(match term {
            Term::Constant(value) => *value,
            Term::Read(Variable::Global(place)) => self.int(self.resolve(place)?),
            Term::Read(Variable::Local(place)) => self.local(self.resolve(place)?),
            Term::Negate(inner) => -self.value(inner)?,
            Term::Binary { operator, left, right, span } => {
                operator.apply(self.value(left)?, self.value(right)?).map_err(|kind| kind.at(*span))?
            }
            Term::If { condition, then, otherwise } => {
                self.value(if self.holds(condition)? { then } else { otherwise })?
            }
        })
    }

    /// The truth of a discrete condition.
    fn holds(&self, condition: &Condition) -> Result<bool, Box<Fault>> {
        self.holds_with(condition, &mut |_| unreachable!("a discrete condition reads no clock"))
    }

    /// The truth of any condition, where `timed` decides the leaves that depend on clocks.
    fn holds_with(
        &self,
        condition: &Condition,
        timed: &mut dyn FnMut(&Condition) -> Result<bool, Box<Fault>>,
    ) -> Result<bool, Box<Fault>> {
        Ok(match condition {
            Condition::Constant(value) => *value,
            Condition::Compare(comparison, left, right) => comparison.holds(self.value(left)?, self.value(right)?),
            Condition::At(process, location) => self.location(*process) == *location,
            Condition::Clocks(_) | Condition::Stuck(..) => timed(condition)?,
            Condition::Not(inner) => !self.holds_with(inner, timed)?,
            Condition::All(parts) | Condition::Any(parts) => {
                let decisive = matches!(condition, Condition::Any(_));
                for part in parts {
                    if self.holds_with(part, timed)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
        })
    }
}
