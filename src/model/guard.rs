//! Conditions in negation normal form, with comparisons of clocks turned into atoms.

use std::sync::Arc;

use super::{ClockKind, ClockTest, Comparison, Condition, Model, Place, Span, Start, Stuck, Term, Time};
use crate::zone::Weight;

/// A condition whose only negations are inside its discrete parts. It is no larger than the condition,
/// up to a factor of its depth: disjunctions are split during the search, where zones prune them.
#[derive(Clone, Debug)]
pub enum Guard {
    Discrete(Condition),
    Atom(Difference),
    /// True, but its indices and bounds are evaluated, which may be a fault.
    Evaluate(Arc<ClockTest>),
    /// The state is stuck in this way, or with `false`, it is not.
    Stuck(Stuck, bool),
    All(Vec<Guard>),
    Any(Vec<Alternative>),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub guard: Guard,
    /// The negation of `guard`. If it is given, later alternatives are tried only where it holds.
    pub otherwise: Option<Guard>,
}

/// `plus − minus ◁ limit`, where a missing clock is the constant 0.
#[derive(Clone, Debug)]
pub struct Difference {
    pub plus: Option<Place>,
    pub minus: Option<Place>,
    pub limit: Limit,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Limit {
    /// The sum of the terms.
    Finite { terms: Vec<Term>, strict: bool },
    /// `< ∞`, on one clock only.
    BelowInfinity,
    /// `≤ −∞`, on one clock only.
    MinusInfinity,
}

impl Limit {
    /// The weight, with each term given by `value`.
    #[inline]
    pub fn weight<E>(&self, mut value: impl FnMut(&Term) -> Result<i64, E>) -> Result<Weight, E> {
        Ok(match self {
            Limit::Finite { terms, strict } => {
                let sum = terms.iter().try_fold(0i64, |sum, term| Ok(sum.saturating_add(value(term)?)))?;
                Weight::finite(sum, *strict)
            }
            Limit::BelowInfinity => Weight::BELOW_INFINITY,
            Limit::MinusInfinity => Weight::MINUS_INFINITY,
        })
    }

    /// The weight, unless it depends on variables.
    pub fn as_weight(&self) -> Option<Weight> {
        self.weight(|term| term.as_constant().ok_or(())).ok()
    }
}

impl Guard {
    pub fn any(guards: impl IntoIterator<Item = Guard>) -> Guard {
        Guard::Any(guards.into_iter().map(|guard| Alternative { guard, otherwise: None }).collect())
    }

    fn constant(value: bool) -> Guard {
        Guard::Discrete(Condition::Constant(value))
    }

    /// Visits the atoms, those of [`Alternative::otherwise`] included.
    pub fn for_each_atom<'a>(&'a self, visit: &mut impl FnMut(&'a Difference)) {
        match self {
            Guard::Atom(atom) => visit(atom),
            Guard::All(parts) => parts.iter().for_each(|part| part.for_each_atom(visit)),
            Guard::Any(alternatives) => {
                for Alternative { guard, otherwise } in alternatives {
                    guard.for_each_atom(visit);
                    otherwise.iter().for_each(|otherwise| otherwise.for_each_atom(visit));
                }
            }
            Guard::Discrete(_) | Guard::Evaluate(_) | Guard::Stuck(..) => {}
        }
    }

    /// The same guard with `≤` for each `<` that a delay can cross.
    pub fn closure(mut self) -> Guard {
        self.close();
        self
    }

    fn close(&mut self) {
        match self {
            Guard::Atom(Difference { plus, minus, limit: Limit::Finite { strict, .. }, .. }) => {
                *strict &= plus.is_some() == minus.is_some();
            }
            Guard::All(parts) => parts.iter_mut().for_each(Guard::close),
            Guard::Any(alternatives) => alternatives.iter_mut().for_each(|alternative| alternative.guard.close()),
            Guard::Atom(_) | Guard::Discrete(_) | Guard::Evaluate(_) | Guard::Stuck(..) => {}
        }
    }

    /// Whether some part that is no connective passes the test.
    pub(super) fn has_leaf(&self, test: &impl Fn(&Guard) -> bool) -> bool {
        match self {
            Guard::All(parts) => parts.iter().any(|part| part.has_leaf(test)),
            Guard::Any(alternatives) => alternatives.iter().any(|alternative| alternative.guard.has_leaf(test)),
            leaf => test(leaf),
        }
    }

    /// Locations and integers alone decide it.
    pub(super) fn is_discrete(&self) -> bool {
        !self.has_leaf(&|leaf| matches!(leaf, Guard::Atom(_) | Guard::Stuck(..)))
    }

    /// No delay changes its truth.
    pub(super) fn is_time_independent(&self) -> bool {
        !self.has_leaf(&|leaf| {
            matches!(leaf, Guard::Atom(Difference { plus, minus, limit: Limit::Finite { .. }, .. })
                if plus.is_some() != minus.is_some())
        })
    }
}

/// When the alternatives of a disjunction must exclude each other.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exclusion {
    Never,
    /// `or` stops early, so a fault counts only where the alternatives before it fail.
    BeforeFaults,
    /// So that a zone lies in one alternative of an invariant, and holds all its own delays.
    Always,
    /// Like `Never`, for an [`Alternative::otherwise`]. Its discrete parts stay whole, so that each faults exactly
    /// when its counterpart in the alternative does.
    Negation,
}

/// Turns conditions of one model into guards.
#[derive(Clone, Copy)]
pub struct Lowering<'a> {
    model: &'a Model,
    /// A copy may make any history clock undefined.
    copies_undefined: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(model: &'a Model) -> Self {
        let undefined = |clock: &super::Clock| clock.kind == ClockKind::History && clock.start != Start::Zero;
        Lowering { model, copies_undefined: model.clocks.iter().any(undefined) && model.copies_clocks() }
    }

    /// The bare shape of a guard, for a model whose edges are not all known yet.
    pub(super) fn outline(model: &Model, condition: &Condition) -> Guard {
        Lowering { model, copies_undefined: true }.lower(condition, true, Exclusion::Never)
    }

    pub fn guard(&self, condition: &Condition) -> Guard {
        self.lower(condition, true, Exclusion::BeforeFaults)
    }

    /// A guard whose alternatives exclude each other. This changes their order, so its faults do not count:
    /// those of [`Lowering::guard`] do.
    pub fn partition(&self, condition: &Condition) -> Guard {
        self.lower(condition, true, Exclusion::Always)
    }

    /// A guard whose alternatives may overlap. Like those of a partition, its faults do not count.
    pub fn overlapping(&self, condition: &Condition) -> Guard {
        self.lower(condition, true, Exclusion::Never)
    }

    pub fn may_be_undefined(&self, place: &Place) -> bool {
        place.candidates().any(|clock| {
            let clock = &self.model.clocks[clock];
            clock.kind == ClockKind::Future || clock.start != Start::Zero || self.copies_undefined
        })
    }

    /// The clock is undefined, or with `false`, it is defined.
    pub fn undefined(&self, clock: &Place, undefined: bool, span: Span) -> Guard {
        let limit = if undefined { Limit::MinusInfinity } else { Limit::BelowInfinity };
        let (plus, minus) = if undefined == self.is_future(clock) { (Some(clock), None) } else { (None, Some(clock)) };
        Guard::Atom(Difference { plus: plus.cloned(), minus: minus.cloned(), limit, span })
    }

    fn is_future(&self, clock: &Place) -> bool {
        self.model.clocks[clock.first].kind == ClockKind::Future
    }

    fn lower(&self, condition: &Condition, wanted: bool, exclusion: Exclusion) -> Guard {
        let discrete = || Guard::Discrete(if wanted { condition.clone() } else { condition.clone().negated() });
        match condition {
            Condition::Not(inner) => self.lower(inner, !wanted, exclusion),
            Condition::Stuck(stuck, _) => Guard::Stuck(*stuck, wanted),
            Condition::Clocks(test) => {
                let guard = self.comparison(test, if wanted { test.comparison } else { test.comparison.negated() });
                if test.may_fault(self.model) { Guard::All(vec![Guard::Evaluate(test.clone()), guard]) } else { guard }
            }
            Condition::All(parts) | Condition::Any(parts) if matches!(condition, Condition::All(_)) == wanted => {
                if (!wanted || exclusion == Exclusion::Negation) && condition.is_discrete() {
                    return discrete();
                }
                Guard::All(parts.iter().map(|part| self.lower(part, wanted, exclusion)).collect())
            }
            Condition::All(parts) | Condition::Any(parts) if !condition.is_discrete() => {
                self.disjunction(parts, wanted, exclusion)
            }
            Condition::Constant(_)
            | Condition::Compare(..)
            | Condition::At(..)
            | Condition::All(_)
            | Condition::Any(_) => discrete(),
        }
    }

    fn disjunction(&self, parts: &[Condition], wanted: bool, exclusion: Exclusion) -> Guard {
        let mut parts: Vec<_> = parts.iter().map(|part| (part, self.lower(part, wanted, exclusion))).collect();
        let exclusive = match exclusion {
            Exclusion::Never | Exclusion::Negation => 0,
            Exclusion::BeforeFaults => parts.iter().rposition(|(part, _)| part.may_fault(self.model)).unwrap_or(0),
            Exclusion::Always => {
                parts.sort_by_cached_key(|(_, guard)| (!guard.is_discrete(), !guard.is_time_independent()));
                parts.len() - 1
            }
        };
        // Where an alternative holds before any clock was tested, the later ones are never emitted at all.
        let discrete = parts.iter().take_while(|(_, guard)| guard.is_discrete()).count();
        let alternatives = parts.into_iter().enumerate().map(|(index, (part, guard))| {
            let negation = || {
                if index < discrete { Guard::constant(true) } else { self.lower(part, !wanted, Exclusion::Negation) }
            };
            Alternative { guard, otherwise: (index < exclusive).then(negation) }
        });
        Guard::Any(alternatives.collect())
    }

    fn comparison(&self, test: &ClockTest, comparison: Comparison) -> Guard {
        let inequalities = |first, second| [first, second].map(|comparison| self.comparison(test, comparison));
        let truth = |plus, minus| test.infinite_ordering(self.model, [plus, minus]).map(|it| comparison.accepts(it));
        let [plus, minus] = test.clocks();
        if truth(false, false).is_some() {
            // An infinite constant leaves only the question of which clocks are undefined.
            let row = |plus| [false, true].map(|minus| truth(plus, minus) == Some(true));
            let on_minus = |[defined, undefined]: [bool; 2]| match minus {
                Some(minus) if defined != undefined && self.may_be_undefined(minus) => {
                    self.undefined(minus, undefined, test.span)
                }
                _ => Guard::constant(defined),
            };
            return match plus {
                Some(plus) if row(false) != row(true) && self.may_be_undefined(plus) => Guard::any(
                    [false, true]
                        .into_iter()
                        .filter(|&case| row(case) != [false; 2])
                        .map(|case| Guard::All(vec![self.undefined(plus, case, test.span), on_minus(row(case))])),
                ),
                _ => on_minus(row(false)),
            };
        }
        let strict = matches!(comparison, Comparison::Less | Comparison::Greater);
        let upper = match comparison {
            Comparison::Equal => return Guard::All(inequalities(Comparison::AtMost, Comparison::AtLeast).into()),
            Comparison::Unequal => return Guard::any(inequalities(Comparison::Less, Comparison::Greater)),
            Comparison::Less | Comparison::AtMost => true,
            Comparison::Greater | Comparison::AtLeast => false,
        };
        let mut terms = Vec::new();
        test.for_each_summand(&mut |summand, positive| {
            if let Time::Integer(term) = summand {
                terms.push(if positive == upper { term.clone().negated() } else { term.clone() });
            }
        });
        let (above, below) = if upper { (plus, minus) } else { (minus, plus) };
        let limit = Limit::Finite { terms, strict };
        let atom = Guard::Atom(Difference { plus: above.cloned(), minus: below.cloned(), limit, span: test.span });
        // An atom fails on two undefined clocks of one kind, but the comparison as written may hold there.
        match (plus, minus) {
            (Some(plus), Some(minus))
                if self.is_future(plus) == self.is_future(minus)
                    && self.may_be_undefined(plus)
                    && self.may_be_undefined(minus)
                    && truth(true, true) == Some(true) =>
            {
                let both = [plus, minus].map(|clock| self.undefined(clock, true, test.span));
                Guard::any([atom, Guard::All(both.into())])
            }
            _ => atom,
        }
    }
}
