//! Which conditions may be invariants.
//!
//! The search cuts an invariant into alternatives that exclude each other, and lets time pass within one.

use super::{Comparison, Condition, Guard, Lowering, Model, Term};

impl Model {
    /// Whether no delay can lead from one alternative of the condition into another.
    pub fn is_convex(&self, condition: &Condition) -> bool {
        is_convex(&Lowering::outline(self, condition))
    }
}

fn is_convex(guard: &Guard) -> bool {
    match guard {
        Guard::All(parts) => parts.iter().all(is_convex),
        Guard::Any(alternatives) => {
            // The alternatives that time cannot change are tested first, and a delay stays within one of them.
            let guards = alternatives.iter().map(|alternative| &alternative.guard);
            let timed: Vec<_> = guards.filter(|guard| !guard.is_time_independent()).collect();
            are_exclusive(&timed) && timed.into_iter().all(is_convex)
        }
        Guard::Discrete(_) | Guard::Atom(_) | Guard::Evaluate(_) | Guard::Stuck(..) => true,
    }
}

/// Any two require different values of some term, as the cases of `P(n).x <= 3` do of `n`.
fn are_exclusive(guards: &[&Guard]) -> bool {
    let mut cases: Vec<Vec<_>> = guards.iter().map(|guard| required_values(guard).collect()).collect();
    // In this order it is enough that neighbours first differ in a value.
    cases.sort_by_cached_key(|case| case.iter().map(|&(_, value)| value).collect::<Vec<_>>());
    cases.windows(2).all(|pair| {
        let difference = pair[0].iter().zip(&pair[1]).find(|(one, other)| one != other);
        difference.is_some_and(|(one, other)| one.0 == other.0)
    })
}

fn required_values(guard: &Guard) -> impl Iterator<Item = (&Term, i64)> {
    let parts = if let Guard::All(parts) = guard { parts.as_slice() } else { &[] };
    parts.iter().filter_map(|part| match part {
        Guard::Discrete(Condition::Compare(Comparison::Equal, term, Term::Constant(value))) => Some((term, *value)),
        _ => None,
    })
}
