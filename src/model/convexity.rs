//! Which conditions may be invariants.
//!
//! The search cuts an invariant into alternatives that exclude each other, and lets time pass within one.

use hashbrown::HashSet;

use super::{Comparison, Condition, Guard, Lowering, Model, Term};

impl Model {
    /// Whether no delay can lead from one alternative of the condition into another.
    pub fn is_convex(&self, condition: &Condition) -> bool {
        is_convex(&Lowering::for_any_edges(self).guard(condition))
    }
}

fn is_convex(guard: &Guard) -> bool {
    match guard {
        Guard::All(parts) => parts.iter().all(is_convex),
        Guard::Any(alternatives) => {
            let rest = alternatives.iter().map(|alternative| &alternative.guard).skip_while(|guard| guard.is_steady());
            let (steady, timed): (Vec<_>, Vec<_>) = rest.partition(|guard| guard.is_steady());
            // The cut tests these ahead of their turn, where a fault would not count and yet leave no truth value.
            let can_go_first = |guard: &Guard| guard.is_discrete() || !may_fault(guard);
            steady.into_iter().all(can_go_first) && are_exclusive(&timed) && timed.into_iter().all(is_convex)
        }
        _ => true,
    }
}

fn may_fault(guard: &Guard) -> bool {
    guard.has_leaf(|leaf| match leaf {
        Guard::Discrete(condition) => condition.may_fault(),
        _ => matches!(leaf, Guard::Evaluate(_)),
    })
}

/// They require different values of the same terms, as the cases of `P(n).x <= 3` do of `n`.
fn are_exclusive(guards: &[&Guard]) -> bool {
    let cases: Vec<(Vec<_>, Vec<_>)> = guards.iter().map(|guard| required_values(guard).unzip()).collect();
    let mut seen = HashSet::new();
    cases.iter().all(|(terms, values)| *terms == cases[0].0 && seen.insert(values))
}

fn required_values(guard: &Guard) -> impl Iterator<Item = (&Term, i64)> {
    let parts = if let Guard::All(parts) = guard { parts.as_slice() } else { &[] };
    parts.iter().filter_map(|part| match part {
        Guard::Discrete(Condition::Compare(Comparison::Equal, term, Term::Constant(value))) => Some((term, *value)),
        _ => None,
    })
}
