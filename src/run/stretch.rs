//! How far the times along one path can drive a clock.

use super::timing::{Times, timing};
use super::witness::Trail;
use crate::graph::{Op, System};
use crate::model::Span;
use crate::slices::Meter;
use crate::spec::Level;
use crate::zone::Weight;

/// Weights hold constants up to this size exactly.
const LARGEST: i64 = 1 << 59;

impl Trail {
    /// Raises the test at `span`, which bounds the magnitude of a clock from below by `level`, as far as the path
    /// allows. Returns the new level, or `None` if the path allows any. The test then asks for more than `sample`.
    pub async fn stretch(
        &mut self,
        system: &System,
        span: Span,
        level: Level,
        sample: i64,
        meter: &mut Meter,
    ) -> Option<Level> {
        // If the other constraints bound the clock at all, they do so by a sum of their constants.
        let constants = self.hops.iter().flat_map(|hop| &hop.ops).map(|operation| match operation.op {
            Op::Constrain(atom) | Op::Ceiling(atom) => atom.weight.constant().map_or(0, i64::abs),
            Op::Assign { offset, .. } => offset.saturating_mul(2),
            Op::Reset(_) | Op::Release(_) | Op::Undefine(_) | Op::Elapse | Op::Decide { .. } | Op::Choice { .. } => 0,
            Op::Jump(_) | Op::Blocked | Op::Fault(_) | Op::DeferFault { .. } => 0,
        });
        let (sum, offsets) = (constants.fold(0, i64::saturating_add), self.has_offsets());
        // An offset stays in its clock, and so may enter each constraint.
        let sum =
            if offsets { sum.saturating_mul(self.hops.iter().map(|hop| hop.ops.len() as i64).sum()) } else { sum };
        let (mut possible, mut impossible) = (level, Level::new(sum.min(LARGEST), true));
        if self.allows(system, span, impossible, meter).await {
            possible = if sum < LARGEST { Level::new(sample + 1, false).max(level) } else { impossible };
            self.ask(span, possible);
            return (sum >= LARGEST).then_some(possible);
        }
        while impossible.0 - possible.0 > 1 {
            let middle = Level(possible.0.midpoint(impossible.0));
            *if self.allows(system, span, middle, meter).await { &mut possible } else { &mut impossible } = middle;
        }
        self.ask(span, possible);
        Some(possible)
    }

    fn has_offsets(&self) -> bool {
        self.hops
            .iter()
            .flat_map(|hop| &hop.ops)
            .any(|operation| matches!(operation.op, Op::Assign { offset: 1.., .. }))
    }

    async fn allows(&mut self, system: &System, span: Span, level: Level, meter: &mut Meter) -> bool {
        self.ask(span, level);
        timing(system, &self.hops, Times::Simple, meter).await.is_some()
    }

    fn ask(&mut self, span: Span, level: Level) {
        for operation in self.hops.iter_mut().flat_map(|hop| &mut hop.ops).filter(|operation| operation.span == span) {
            if let Op::Constrain(atom) = &mut operation.op
                && atom.weight.is_finite()
            {
                atom.weight = Weight::finite(-level.constant(), level.is_strict());
            }
        }
    }
}
