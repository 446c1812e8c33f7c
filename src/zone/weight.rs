//! The weights of the paper: a bound `< c` or `≤ c` with `c` an integer or ±∞.

use std::ops::Add;

/// `2c + 1` for `≤ c` and `2c` for `< c`, between the infinite weights, so that integers order weights.
///
/// `(<, −∞)` has no code: it is plain falsehood, and no non-empty zone holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Weight(pub(super) i64);

impl Weight {
    /// `(≤, −∞)`
    pub const MINUS_INFINITY: Weight = Weight(i64::MIN + 1);
    /// `(≤, 0)`
    pub const ZERO: Weight = Weight(1);
    /// `(<, ∞)`: finite or −∞. Not the same as no bound at all.
    pub const BELOW_INFINITY: Weight = Weight(i64::MAX - 1);
    /// `(≤, ∞)`: no bound.
    pub const INFINITY: Weight = Weight(i64::MAX);

    /// Larger magnitudes are held at this one, which every matrix refuses as an overflow.
    const HUGE: i64 = 1 << 61;

    pub fn finite(constant: i64, strict: bool) -> Weight {
        Weight(2 * constant.clamp(-Weight::HUGE, Weight::HUGE) + i64::from(!strict))
    }

    pub fn at_most(constant: i64) -> Weight {
        Weight::finite(constant, false)
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        Weight::MINUS_INFINITY < self && self < Weight::BELOW_INFINITY
    }

    pub fn constant(self) -> Option<i64> {
        self.is_finite().then_some(self.0 >> 1)
    }

    pub fn is_strict(self) -> bool {
        self.0 & 1 == 0
    }

    /// For a finite `◁ c`, the weight that bounds `−d` exactly when `d ◁ c` fails.
    pub fn complement(self) -> Weight {
        debug_assert!(self.is_finite());
        Weight(1 - self.0)
    }

    /// The same bound with time counted in units `factor` times smaller.
    pub fn scaled(self, factor: i64) -> Weight {
        self.constant().map_or(self, |constant| Weight::finite(constant.saturating_mul(factor), self.is_strict()))
    }
}

/// The sum of Definition "Order and sum of weights".
impl Add for Weight {
    type Output = Weight;

    #[inline]
    fn add(self, other: Weight) -> Weight {
        let (low, high) = (self.min(other), self.max(other));
        if high != Weight::INFINITY && low == Weight::MINUS_INFINITY {
            low
        } else if high >= Weight::BELOW_INFINITY {
            high
        } else {
            Weight::finite((low.0 >> 1) + (high.0 >> 1), low.0 & high.0 & 1 == 0)
        }
    }
}
