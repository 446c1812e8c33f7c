//! What the kernels are written in: the choice of instructions, and vectors of weights.

use fearless_simd::prelude::*;
use fearless_simd::{Level, SimdIntElement};

use super::Cell;

pub type Vector<W, S> = <W as SimdIntElement>::Native<S>;
pub type Mask<W, S> = <Vector<W, S> as SimdBase<S>>::Mask;

/// The instruction set: AVX2 where the processor has it, else the one that the build may assume.
#[derive(Clone, Copy, Debug)]
pub struct Isa(pub(super) Level);

/// Runs a kernel with the token of an [`Isa`].
macro_rules! vectorized {
    ($isa:expr, $simd:ident => $kernel:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = match ($isa.0.as_avx2(), $isa.0.as_sse2()) {
            (Some($simd), _) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $kernel),
            (_, Some($simd)) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $kernel),
            _ => unreachable!("every x86-64 processor has SSE2"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($isa.0, $simd => $kernel);
        result
    }};
}
pub(super) use vectorized;

/// Runs a kernel for rows of this many vectors. It takes `$group` of them at a time, which with `$whole` is
/// all. The rows of nearly every model are one or two vectors of 16-bit cells, and so need no loop.
macro_rules! by_rows {
    (@ $isa:expr, $count:expr, $all:expr, ($simd:ident, $group:ident, $whole:ident) => $kernel:expr) => {{
        const $group: usize = $count;
        const $whole: bool = $all;
        vectorized!($isa, $simd => $kernel)
    }};
    ($isa:expr, $vectors:expr, $cell:ty, $names:tt => $kernel:expr) => {
        match $vectors {
            1 if const { size_of::<$cell>() == 2 } => by_rows!(@ $isa, 1, true, $names => $kernel),
            2 if const { size_of::<$cell>() == 2 } => by_rows!(@ $isa, 2, true, $names => $kernel),
            _ => by_rows!(@ $isa, 1, false, $names => $kernel),
        }
    };
}
pub(super) use by_rows;

impl Isa {
    pub fn best() -> Isa {
        Isa(Level::new())
    }

    pub fn lanes<W: Cell>(self) -> usize {
        vectorized!(self, simd => lanes::<W, _>(simd))
    }
}

#[inline(always)]
pub fn lanes<W: SimdIntElement, S: Simd>(_: S) -> usize {
    Vector::<W, S>::LEN
}

/// The length of a row, as a constant where [`by_rows`] knows it.
#[inline(always)]
pub fn known<W: Cell, S: Simd, const GROUP: usize, const WHOLE: bool>(stride: usize) -> usize {
    if WHOLE { GROUP * Vector::<W, S>::LEN } else { stride }
}

/// Like `step_by` where the step divides the length, at less cost for the one or two steps of most rows.
#[inline(always)]
pub fn steps(len: usize, step: usize) -> impl Iterator<Item = usize> {
    (0..len / step).map(move |index| index * step)
}

#[inline(always)]
pub fn load<W: SimdIntElement, S: Simd>(simd: S, cells: &[W], at: usize) -> Vector<W, S> {
    Vector::<W, S>::from_slice(simd, &cells[at..][..Vector::<W, S>::LEN])
}

#[inline(always)]
pub fn load_group<W: Cell, S: Simd, const GROUP: usize>(simd: S, cells: &[W], at: usize) -> [Vector<W, S>; GROUP] {
    let lanes = Vector::<W, S>::LEN;
    let (cells, mut group) = (&cells[at..][..GROUP * lanes], [splat(simd, W::INFINITY); GROUP]);
    for (index, vector) in group.iter_mut().enumerate() {
        *vector = load(simd, cells, index * lanes);
    }
    group
}

#[inline(always)]
pub fn store_group<W: Cell, S: Simd, const GROUP: usize>(group: [Vector<W, S>; GROUP], cells: &mut [W], at: usize) {
    let lanes = Vector::<W, S>::LEN;
    let cells = &mut cells[at..][..GROUP * lanes];
    for (index, vector) in group.into_iter().enumerate() {
        store::<W, S>(vector, cells, index * lanes);
    }
}

#[inline(always)]
pub fn store<W: SimdIntElement, S: Simd>(vector: Vector<W, S>, cells: &mut [W], at: usize) {
    vector.store_slice(&mut cells[at..][..Vector::<W, S>::LEN]);
}

#[inline(always)]
pub fn splat<W: SimdIntElement, S: Simd>(simd: S, cell: W) -> Vector<W, S> {
    Vector::<W, S>::splat(simd, cell)
}

#[inline(always)]
pub fn is_lane<W: Cell, S: Simd>(simd: S, lane: usize) -> Mask<W, S> {
    Vector::<W, S>::from_fn(simd, |index| W::truncate(index as i64)).simd_eq(W::truncate(lane as i64))
}

#[inline(always)]
pub fn finite<W: Cell, S: Simd>(vector: Vector<W, S>) -> Mask<W, S> {
    vector.simd_gt(W::MINUS_INFINITY) & vector.simd_lt(W::BELOW_INFINITY)
}

/// The range of the finite lanes of some vectors.
pub struct Extent<W: Cell, S: Simd> {
    /// Both are off by two, which wraps the infinite weights around to where they count for nothing.
    highest: Vector<W, S>,
    lowest: Vector<W, S>,
}

impl<W: Cell, S: Simd> Extent<W, S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Extent { highest: splat(simd, W::from(0i8)), lowest: splat(simd, W::from(0i8)) }
    }

    #[inline(always)]
    pub fn include(&mut self, vector: Vector<W, S>) {
        self.highest = self.highest.max(vector + W::from(2i8));
        self.lowest = self.lowest.min(vector - W::from(2i8));
    }

    /// Whether some finite lane was above `most` or below `!most`.
    #[inline(always)]
    pub fn exceeds(&self, most: W) -> bool {
        self.highest.max(!self.lowest).simd_gt(most + W::from(2i8)).any_true()
    }
}

/// Calls `visit` with the position of each cell that is not `(≤, ∞)`.
#[inline(always)]
pub fn for_each_bound<W: Cell, S: Simd, const GROUP: usize>(simd: S, row: &[W], mut visit: impl FnMut(usize)) {
    let lanes = Vector::<W, S>::LEN;
    for at in steps(row.len(), GROUP * lanes) {
        let mut bits = 0;
        for (index, vector) in load_group::<W, S, GROUP>(simd, row, at).into_iter().enumerate() {
            bits |= vector.simd_lt(W::INFINITY).to_bitmask() << (index * lanes);
        }
        while bits != 0 {
            visit(at + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

/// Like `chunks_exact_mut`, without its division.
#[inline(always)]
pub fn for_each_row<W>(mut cells: &mut [W], stride: usize, mut visit: impl FnMut(&mut [W])) {
    while let Some((row, rest)) = cells.split_at_mut_checked(stride) {
        visit(row);
        cells = rest;
    }
}

/// The sum of weights. Without `EXTENDED`, neither may be `(≤, −∞)`.
#[inline(always)]
pub fn sum<W: Cell, S: Simd, const EXTENDED: bool>(a: Vector<W, S>, b: Vector<W, S>) -> Vector<W, S> {
    let high = a.max(b);
    let plain = high.simd_lt(W::BELOW_INFINITY).select(finite_sum::<W, S>(a, b), high);
    if !EXTENDED {
        return plain;
    }
    let low = a.min(b);
    (low.simd_eq(W::MINUS_INFINITY) & high.simd_lt(W::INFINITY)).select(low, plain)
}

/// Right in the lanes where both weights are finite.
#[inline(always)]
pub fn finite_sum<W: Cell, S: Simd>(a: Vector<W, S>, b: Vector<W, S>) -> Vector<W, S> {
    a + b - ((a | b) & W::from(1i8))
}
