//! Conditions.

use std::cmp::Ordering;

use super::{Clock, Term};

#[derive(Clone, Debug)]
pub enum Operand {
    /// With the paper's sign: `until(a)` is a negated clock.
    Clock(Clock),
    Term(Term),
    Infinity,
    /// The future clock that is 0 at the end of the run.
    RunEnd,
}

#[derive(Clone, Debug)]
pub struct Summand {
    pub negated: bool,
    pub operand: Operand,
}

impl Summand {
    pub fn clock(clock: impl Into<Clock>) -> Summand {
        Summand { negated: false, operand: Operand::Clock(clock.into()) }
    }

    pub fn term(term: Term) -> Summand {
        Summand { negated: false, operand: Operand::Term(term) }
    }

    pub fn constant(value: i64) -> Summand {
        Summand::term(Term::Constant(value))
    }

    pub fn infinity() -> Summand {
        Summand { negated: false, operand: Operand::Infinity }
    }

    pub fn negate(self) -> Summand {
        match self.operand {
            Operand::Term(Term::Constant(value)) if !self.negated => Summand::constant(-value),
            operand => Summand { negated: !self.negated, operand },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Comparison {
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Equal => ordering.is_eq(),
            Self::Unequal => ordering.is_ne(),
            Self::AtLeast => ordering.is_ge(),
            Self::Greater => ordering.is_gt(),
        }
    }

    /// Itself if `truth`, else its negation.
    pub fn being(self, truth: bool) -> Self {
        match self {
            _ if truth => self,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }

    /// With its sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Greater => Self::Less,
            symmetric => symmetric,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Condition {
    Integers(Term, Comparison, Term),
    /// Two sums; in their difference at most one clock is added and one subtracted.
    Clocks(Vec<Summand>, Comparison, Vec<Summand>),
    At {
        process: usize,
        location: usize,
    },
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Implies(Box<Condition>, Box<Condition>),
    /// `forall k in 0..last: written` or `exists …`, which means the `All` or the `Any` of its instances.
    Quantified {
        last: i64,
        written: Box<Condition>,
        meaning: Box<Condition>,
    },
    /// A use of one of the model's definitions.
    Defined {
        definition: usize,
        argument: Term,
        meaning: Box<Condition>,
    },
    Deadlock,
    Timelock,
}

impl Default for Condition {
    fn default() -> Self {
        Condition::TRUE
    }
}

impl Condition {
    pub const TRUE: Condition = Condition::All(Vec::new());

    pub fn bound(clock: usize, comparison: Comparison, value: i64) -> Condition {
        Condition::Clocks(vec![Summand::clock(clock)], comparison, vec![Summand::constant(value)])
    }

    pub fn difference(clock: usize, minus: usize, comparison: Comparison, value: i64) -> Condition {
        let difference = vec![Summand::clock(clock), Summand::clock(minus).negate()];
        Condition::Clocks(difference, comparison, vec![Summand::constant(value)])
    }

    /// The future clock is −∞.
    pub fn stopped(clock: usize) -> Condition {
        Condition::Clocks(vec![Summand::clock(clock)], Comparison::Equal, vec![Summand::infinity().negate()])
    }

    pub fn integer(variable: usize, comparison: Comparison, value: i64) -> Condition {
        Condition::Integers(Term::Variable(variable), comparison, Term::Constant(value))
    }

    pub fn negate(self) -> Condition {
        Condition::Not(Box::new(self))
    }

    pub fn and(self, other: Condition) -> Condition {
        Condition::All(self.conjuncts().into_iter().chain(other.conjuncts()).cloned().collect())
    }

    pub fn conjuncts(&self) -> Vec<&Condition> {
        match self {
            Condition::All(parts) => parts.iter().flat_map(Condition::conjuncts).collect(),
            other => vec![other],
        }
    }

    pub fn is_true(&self) -> bool {
        self.conjuncts().is_empty()
    }

    /// Visits each comparison with clocks: its clocks, and all of its summands.
    pub fn for_each_test(&self, visit: &mut impl FnMut(&[&Clock], &[&Summand])) {
        match self {
            Condition::Clocks(left, _, right) => {
                let summands: Vec<_> = left.iter().chain(right).collect();
                let clocks = summands.iter().filter_map(|summand| match &summand.operand {
                    Operand::Clock(clock) => Some(clock),
                    _ => None,
                });
                visit(&clocks.collect::<Vec<_>>(), &summands);
            }
            Condition::Not(inner)
            | Condition::Quantified { meaning: inner, .. }
            | Condition::Defined { meaning: inner, .. } => inner.for_each_test(visit),
            Condition::All(parts) | Condition::Any(parts) => parts.iter().for_each(|part| part.for_each_test(visit)),
            Condition::Implies(premise, conclusion) => {
                premise.for_each_test(visit);
                conclusion.for_each_test(visit);
            }
            _ => {}
        }
    }

    pub fn has_clocks(&self) -> bool {
        let mut found = false;
        self.for_each_test(&mut |_, _| found = true);
        found
    }

    /// Whether it names this clock with a constant index or none.
    pub fn reads(&self, clock: usize) -> bool {
        let mut found = false;
        self.for_each_test(&mut |clocks, _| found |= clocks.iter().any(|it| it.index.is_none() && it.first == clock));
        found
    }
}
