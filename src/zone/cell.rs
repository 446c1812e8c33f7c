//! The integer types in which a matrix keeps its weights.

use fearless_simd::SimdIntElement;
use fearless_simd::prelude::*;

use super::Weight;

/// A [`Weight`] in fewer bits: the same code for finite weights, and the ends of the range for the others.
pub trait Cell: SimdIntElement + bytemuck::Pod + From<i8> + Into<i64> + Send + Sync {
    /// Below every weight.
    const LEAST: Self;
    const MINUS_INFINITY: Self;
    const BELOW_INFINITY: Self;
    const INFINITY: Self;
    /// The largest magnitude of a constant. Three such terms still make a finite weight.
    const SAFE: Self;
    /// The largest value of an integer of half this width.
    const HALF_MAX: Self;

    /// The integer of half this width.
    type Half: SimdIntElement + bytemuck::Pod + From<i8>;

    fn truncate(code: i64) -> Self;

    fn narrow<S: Simd>(low: Self::Native<S>, high: Self::Native<S>) -> <Self::Half as SimdIntElement>::Native<S>;

    #[inline(always)]
    fn is_finite(self) -> bool {
        (Self::MINUS_INFINITY < self) & (self < Self::BELOW_INFINITY)
    }

    /// `None` if the weight is infinite, or too large to enter a sum.
    #[inline(always)]
    fn from_finite(Weight(code): Weight) -> Option<Self> {
        let safe: i64 = Self::SAFE.into();
        (!safe..=safe).contains(&code).then(|| Self::truncate(code))
    }

    /// `None` if the weight is too large to enter a sum.
    #[inline(always)]
    fn from_weight(weight: Weight) -> Option<Self> {
        Self::from_finite(weight).or(match weight {
            Weight::MINUS_INFINITY => Some(Self::MINUS_INFINITY),
            Weight::BELOW_INFINITY => Some(Self::BELOW_INFINITY),
            Weight::INFINITY => Some(Self::INFINITY),
            _ => None,
        })
    }

    #[inline(always)]
    fn weight(self) -> Weight {
        let code: i64 = self.into();
        // Infinite weights keep their distance from the end of the range.
        let gap = i64::MAX - Self::INFINITY.into();
        let shift = gap * (i64::from(self >= Self::BELOW_INFINITY) - i64::from(self <= Self::MINUS_INFINITY));
        Weight(code + shift)
    }
}

macro_rules! cell {
    ($cell:ty, $half:ty) => {
        impl Cell for $cell {
            const LEAST: Self = <$cell>::MIN;
            const MINUS_INFINITY: Self = <$cell>::MIN + 1;
            const BELOW_INFINITY: Self = <$cell>::MAX - 1;
            const INFINITY: Self = <$cell>::MAX;
            const SAFE: Self = <$cell>::MAX / 3 - 4;
            const HALF_MAX: Self = <$half>::MAX as $cell;

            type Half = $half;

            #[inline(always)]
            fn truncate(code: i64) -> Self {
                code as $cell
            }

            #[inline(always)]
            fn narrow<S: Simd>(low: Self::Native<S>, high: Self::Native<S>) -> <$half as SimdIntElement>::Native<S> {
                low.saturating_narrow(high)
            }
        }
    };
}

cell!(i16, i8);
cell!(i32, i16);
cell!(i64, i32);
