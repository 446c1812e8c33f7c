//! The errors that a run can meet, and the tests of ranges that raise them.

use super::{Checked, CheckedAs, Index, Model, Span, limits};

/// An error of the model, which counts only if a run gets there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FaultKind {
    OutOfRange {
        int: usize,
        value: i64,
    },
    OutOfBounds {
        array: String,
        index: i64,
        lowest: i64,
        len: usize,
    },
    /// Of a local, an argument or a result.
    OutOfType {
        name: String,
        value: i64,
        min: i64,
        max: i64,
    },
    FailedAssertion(String),
    DivisionByZero,
    /// The exponent of a power, or the distance of a shift.
    NegativeExponent(i64),
    TooLarge,
    NegativeClockOffset(i64),
    EndlessLoop,
    EndlessCall(String),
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
                FaultKind::OutOfType { name: int.name.clone(), value: *value, min: int.min, max: int.max }
                    .describe(model)
            }
            FaultKind::OutOfType { name, value, min, max } => {
                format!("`{name}` would become {value}, outside its range {min}..{max}")
            }
            FaultKind::NegativeExponent(value) => {
                format!("the right side of this power or shift is {value}, but it must not be negative")
            }
            FaultKind::EndlessCall(function) => {
                format!("`{function}` does not return within the limit of {} operations", limits::CALL_STEPS)
            }
            FaultKind::OutOfBounds { array, index, lowest, len } => {
                let highest = lowest + *len as i64 - 1;
                format!("the index {index} is outside `{array}`, whose indices are {lowest}..{highest}")
            }
            FaultKind::FailedAssertion(condition) => format!("the assertion `{condition}` fails"),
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

impl Checked {
    #[inline]
    pub fn check(&self, value: i64) -> Result<i64, Box<Fault>> {
        if (self.min..=self.max).contains(&value) { Ok(value) } else { Err(self.fault(value)) }
    }

    #[cold]
    fn fault(&self, value: i64) -> Box<Fault> {
        let Checked { min, max, span, .. } = *self;
        let (name, len) = (self.name.clone(), (max - min + 1) as usize);
        match self.role {
            CheckedAs::Index => FaultKind::OutOfBounds { array: name, index: value, lowest: min, len }.at(span),
            CheckedAs::Assertion => FaultKind::FailedAssertion(name).at(span),
            CheckedAs::Value => FaultKind::OutOfType { name, value, min, max }.at(span),
        }
    }
}

impl Index {
    /// How far from the first cell the one with this index lies.
    #[inline]
    pub fn offset(&self, value: i64) -> Result<usize, Box<Fault>> {
        match usize::try_from(value - self.lowest) {
            Ok(offset) if offset < self.len => Ok(offset),
            _ => {
                let (array, lowest, len) = (self.array.clone(), self.lowest, self.len);
                Err(FaultKind::OutOfBounds { array, index: value, lowest, len }.at(self.span))
            }
        }
    }
}
