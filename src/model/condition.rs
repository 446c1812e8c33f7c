//! Boolean conditions on locations, integers and clocks.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{ClockTest, LocationId, ProcessId, Span, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Comparison {
    #[inline]
    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Comparison::Less => left < right,
            Comparison::AtMost => left <= right,
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::AtLeast => left >= right,
            Comparison::Greater => left > right,
        }
    }

    /// Whether it holds of two values that are ordered in this way.
    pub fn accepts(self, ordering: Ordering) -> bool {
        self.holds(ordering, Ordering::Equal)
    }

    /// The comparison that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Comparison::Less => Comparison::AtLeast,
            Comparison::AtMost => Comparison::Greater,
            Comparison::Equal => Comparison::Unequal,
            Comparison::Unequal => Comparison::Equal,
            Comparison::AtLeast => Comparison::Less,
            Comparison::Greater => Comparison::AtMost,
        }
    }

    /// The same comparison with its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::AtMost => Comparison::AtLeast,
            Comparison::AtLeast => Comparison::AtMost,
            Comparison::Greater => Comparison::Less,
            symmetric => symmetric,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stuck {
    /// No step is possible, now or after any delay.
    Deadlock,
    /// A deadlock in which time cannot pass for ever.
    Timelock,
}

/// `All` and `Any` read from left to right and stop early.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Constant(bool),
    Compare(Comparison, Term, Term),
    Clocks(Arc<ClockTest>),
    At(ProcessId, LocationId),
    /// Only in a check on states.
    Stuck(Stuck, Span),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    pub const TRUE: Condition = Condition::Constant(true);
    pub const FALSE: Condition = Condition::Constant(false);

    pub fn compare(comparison: Comparison, left: Term, right: Term) -> Condition {
        match (left.as_constant(), right.as_constant()) {
            (Some(a), Some(b)) => Condition::Constant(comparison.holds(a, b)),
            _ => Condition::Compare(comparison, left, right),
        }
    }

    pub fn negated(self) -> Condition {
        match self {
            Condition::Constant(value) => Condition::Constant(!value),
            Condition::Not(inner) => *inner,
            other => Condition::Not(Box::new(other)),
        }
    }

    /// A flat conjunction, without the parts that cannot matter.
    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        Condition::join(parts, true)
    }

    /// A flat disjunction, without the parts that cannot matter.
    pub fn any(parts: impl IntoIterator<Item = Condition>) -> Condition {
        Condition::join(parts, false)
    }

    fn join(parts: impl IntoIterator<Item = Condition>, conjunction: bool) -> Condition {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Condition::Constant(value) if value == conjunction => {}
                // What came before is kept: evaluating it may be a fault.
                Condition::Constant(_) => {
                    kept.push(part);
                    break;
                }
                Condition::All(inner) if conjunction => kept.extend(inner),
                Condition::Any(inner) if !conjunction => kept.extend(inner),
                other => kept.push(other),
            }
        }
        match kept.len() {
            0 => Condition::Constant(conjunction),
            1 => kept.remove(0),
            _ if conjunction => Condition::All(kept),
            _ => Condition::Any(kept),
        }
    }

    /// Visits every part that is not a Boolean connective, from left to right.
    pub fn for_each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Condition)) {
        match self {
            Condition::Not(inner) => inner.for_each_leaf(visit),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().for_each(|part| part.for_each_leaf(visit));
            }
            leaf => visit(leaf),
        }
    }

    pub fn for_each_clock_test<'a>(&'a self, visit: &mut impl FnMut(&'a ClockTest)) {
        self.for_each_leaf(&mut |leaf| {
            if let Condition::Clocks(test) = leaf {
                visit(test);
            }
        });
    }

    /// Whether locations and integers alone decide this.
    pub fn is_discrete(&self) -> bool {
        match self {
            Condition::Clocks(_) | Condition::Stuck(..) => false,
            Condition::Not(inner) => inner.is_discrete(),
            Condition::All(parts) | Condition::Any(parts) => parts.iter().all(Condition::is_discrete),
            Condition::Constant(_) | Condition::Compare(..) | Condition::At(..) => true,
        }
    }
}

impl From<ClockTest> for Condition {
    fn from(test: ClockTest) -> Self {
        Condition::Clocks(Arc::new(test))
    }
}
