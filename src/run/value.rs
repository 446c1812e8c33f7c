//! The extended reals, as far as runs need them.

use std::fmt;
use std::ops::{Add, Neg};

pub type Rational = num_rational::Ratio<i128>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    MinusInfinity,
    Finite(Rational),
    Infinity,
}

impl Value {
    pub const ZERO: Value = Value::Finite(Rational::ZERO);

    pub fn undefined(future: bool) -> Value {
        if future { Value::MinusInfinity } else { Value::Infinity }
    }

    pub fn finite(self) -> Option<Rational> {
        match self {
            Value::Finite(value) => Some(value),
            Value::MinusInfinity | Value::Infinity => None,
        }
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Value {
        Value::Finite(i128::from(value).into())
    }
}

/// The paper's sum, in which +∞ absorbs −∞.
impl Add for Value {
    type Output = Value;

    fn add(self, other: Value) -> Value {
        match (self, other) {
            (Value::Finite(left), Value::Finite(right)) => Value::Finite(left + right),
            (Value::Infinity, _) | (_, Value::Infinity) => Value::Infinity,
            _ => Value::MinusInfinity,
        }
    }
}

impl Neg for Value {
    type Output = Value;

    fn neg(self) -> Value {
        match self {
            Value::MinusInfinity => Value::Infinity,
            Value::Finite(value) => Value::Finite(-value),
            Value::Infinity => Value::MinusInfinity,
        }
    }
}

/// As the report spells it: `2`, `3/2`, `inf`, `-inf`.
impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::MinusInfinity => formatter.write_str("-inf"),
            Value::Finite(value) if value.is_integer() => value.numer().fmt(formatter),
            Value::Finite(value) => write!(formatter, "{}/{}", value.numer(), value.denom()),
            Value::Infinity => formatter.write_str("inf"),
        }
    }
}
