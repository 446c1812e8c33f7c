//! The loops over whole rows, in vector instructions. `tests/kernels.rs` has the scalar twin of each.
//!
//! A matrix is `dim` rows of `stride` cells, where `stride` is a whole number of vectors and the padding
//! is `(≤, ∞)`. Nothing is extrapolated, so entries can grow without bound. Each kernel therefore checks
//! the cells that it adds, and reports an overflow where one is too large; its output is then void.

use fearless_simd::prelude::*;
use fearless_simd::{Level, SimdIntElement};

use super::Cell;

type Vector<W, S> = <W as SimdIntElement>::Native<S>;
type Mask<W, S> = <Vector<W, S> as SimdBase<S>>::Mask;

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

/// Like `step_by` where the step divides the length, at less cost for the one or two steps of most rows.
#[inline(always)]
fn steps(len: usize, step: usize) -> impl Iterator<Item = usize> {
    (0..len / step).map(move |index| index * step)
}

#[inline(always)]
fn load<W: SimdIntElement, S: Simd>(simd: S, cells: &[W], at: usize) -> Vector<W, S> {
    Vector::<W, S>::from_slice(simd, &cells[at..][..Vector::<W, S>::LEN])
}

#[inline(always)]
fn store<W: SimdIntElement, S: Simd>(vector: Vector<W, S>, cells: &mut [W], at: usize) {
    vector.store_slice(&mut cells[at..][..Vector::<W, S>::LEN]);
}

#[inline(always)]
fn splat<W: SimdIntElement, S: Simd>(simd: S, cell: W) -> Vector<W, S> {
    Vector::<W, S>::splat(simd, cell)
}

#[inline(always)]
fn is_lane<W: Cell, S: Simd>(simd: S, lane: usize) -> Mask<W, S> {
    Vector::<W, S>::from_fn(simd, |index| W::truncate(index as i64)).simd_eq(W::truncate(lane as i64))
}

#[inline(always)]
fn finite<W: Cell, S: Simd>(vector: Vector<W, S>) -> Mask<W, S> {
    vector.simd_gt(W::MINUS_INFINITY) & vector.simd_lt(W::BELOW_INFINITY)
}

/// The range of the finite lanes of some vectors.
struct Extent<W: Cell, S: Simd> {
    /// Both are off by two, which wraps the infinite weights around to where they count for nothing.
    highest: Vector<W, S>,
    lowest: Vector<W, S>,
}

impl<W: Cell, S: Simd> Extent<W, S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        Extent { highest: splat(simd, W::from(0i8)), lowest: splat(simd, W::from(0i8)) }
    }

    #[inline(always)]
    fn include(&mut self, vector: Vector<W, S>) {
        self.highest = self.highest.max(vector + W::from(2i8));
        self.lowest = self.lowest.min(vector - W::from(2i8));
    }

    /// Whether some finite lane was above `most` or below `!most`.
    #[inline(always)]
    fn exceeds(&self, most: W) -> bool {
        self.highest.max(!self.lowest).simd_gt(most + W::from(2i8)).any_true()
    }
}

/// Calls `visit` with the position of each cell that is not `(≤, ∞)`.
#[inline(always)]
fn for_each_bound<W: Cell, S: Simd>(simd: S, cells: &[W], mut visit: impl FnMut(usize)) {
    for at in steps(cells.len(), Vector::<W, S>::LEN) {
        let mut lanes = load(simd, cells, at).simd_lt(W::INFINITY).to_bitmask();
        while lanes != 0 {
            visit(at + lanes.trailing_zeros() as usize);
            lanes &= lanes - 1;
        }
    }
}

/// The sum of weights. Without `EXTENDED`, neither may be `(≤, −∞)`.
#[inline(always)]
fn sum<W: Cell, S: Simd, const EXTENDED: bool>(a: Vector<W, S>, b: Vector<W, S>) -> Vector<W, S> {
    let high = a.max(b);
    let plain = high.simd_lt(W::BELOW_INFINITY).select(a + b - ((a | b) & W::from(1i8)), high);
    if !EXTENDED {
        return plain;
    }
    let low = a.min(b);
    (low.simd_eq(W::MINUS_INFINITY) & high.simd_lt(W::INFINITY)).select(low, plain)
}

/// Adds the edge `from → to` to a closed matrix in which it makes no negative cycle, and closes it again.
/// Returns whether that overflowed.
#[inline(always)]
pub fn tighten<W: Cell, S: Simd, const EXTENDED: bool>(
    simd: S,
    cells: &mut [W],
    stride: usize,
    (from, to, weight): (usize, usize, W),
) -> bool {
    let lanes = Vector::<W, S>::LEN;
    let mut added = Extent::<W, S>::new(simd);
    // In a wide matrix most rows gain nothing. In a narrow one, asking costs more than it saves.
    if stride > 4 * lanes {
        steps(stride, Vector::<W, S>::LEN).for_each(|column| added.include(load(simd, cells, to * stride + column)));
        for row in (0..cells.len()).step_by(stride) {
            let to_edge = cells[row + from];
            if to_edge.weight() + weight.weight() >= cells[row + to].weight() {
                continue;
            }
            added.include(splat(simd, to_edge));
            let past_edge = sum::<W, S, EXTENDED>(splat(simd, to_edge), splat(simd, weight));
            for column in steps(stride, Vector::<W, S>::LEN) {
                let through = sum::<W, S, EXTENDED>(past_edge, load(simd, cells, to * stride + column));
                store::<W, S>(through.min(load(simd, cells, row + column)), cells, row + column);
            }
        }
    } else {
        for column in steps(stride, Vector::<W, S>::LEN) {
            let onward = load(simd, cells, to * stride + column);
            added.include(onward);
            let from_edge = sum::<W, S, EXTENDED>(splat(simd, weight), onward);
            for_each_row(
                cells,
                stride,
                #[inline(always)]
                |row| {
                    let to_edge = splat(simd, row[from]);
                    added.include(to_edge);
                    store::<W, S>(sum::<W, S, EXTENDED>(to_edge, from_edge).min(load(simd, row, column)), row, column);
                },
            );
        }
    }
    added.exceeds(W::SAFE)
}

/// Like `chunks_exact_mut`, without its division.
#[inline(always)]
fn for_each_row<W>(mut cells: &mut [W], stride: usize, mut visit: impl FnMut(&mut [W])) {
    while let Some((row, rest)) = cells.split_at_mut_checked(stride) {
        visit(row);
        cells = rest;
    }
}

/// The first position at which `cells` is above `limits`.
#[inline(always)]
pub fn first_above<W: Cell, S: Simd>(simd: S, cells: &[W], limits: &[W]) -> Option<usize> {
    for at in steps(limits.len(), Vector::<W, S>::LEN) {
        let lanes = load(simd, cells, at).simd_gt(load(simd, limits, at)).to_bitmask();
        if lanes != 0 {
            return Some(at + lanes.trailing_zeros() as usize);
        }
    }
    None
}

/// Lets time pass up to a row of ceilings, which must hold already. Only row 0 can change then: differences
/// and lower bounds are those of the zone that time started from. Returns whether that overflowed.
#[inline(always)]
pub fn elapse<W: Cell, S: Simd, const EXTENDED: bool>(simd: S, cells: &mut [W], ceilings: &[W]) -> bool {
    let (stride, mut added) = (ceilings.len(), Extent::<W, S>::new(simd));
    for column in steps(stride, Vector::<W, S>::LEN) {
        let before = load(simd, cells, column);
        let mut after = finite::<W, S>(before).select(splat(simd, W::BELOW_INFINITY), before);
        for_each_bound(
            simd,
            ceilings,
            #[inline(always)]
            |clock| {
                let onward = load(simd, cells, clock * stride + column);
                added.include(onward);
                after = after.min(sum::<W, S, EXTENDED>(splat(simd, ceilings[clock]), onward));
            },
        );
        if column == 0 {
            after = is_lane::<W, S>(simd, 0).select(before, after);
        }
        store::<W, S>(after, cells, column);
    }
    added.exceeds(W::SAFE)
}

/// Copies column 0 to the clock's column. Its row becomes row 0 for a reset, and unbounded for a release.
#[inline(always)]
pub fn change<W: Cell, S: Simd>(simd: S, cells: &mut [W], stride: usize, clock: usize, release: bool) {
    let lanes = Vector::<W, S>::LEN;
    let (home, own_lane) = (clock - clock % lanes, is_lane::<W, S>(simd, clock % lanes));
    for_each_row(
        cells,
        stride,
        #[inline(always)]
        |row| {
            store::<W, S>(own_lane.select(splat(simd, row[0]), load(simd, row, home)), row, home);
        },
    );
    for column in steps(stride, Vector::<W, S>::LEN) {
        let mut row = if release { splat(simd, W::INFINITY) } else { load(simd, cells, column) };
        if column == home {
            row = own_lane.select(splat(simd, W::from(1i8)), row);
        }
        store::<W, S>(row, cells, clock * stride + column);
    }
}

/// Makes `out` the least, cell by cell, of the arrays that start at these positions of the table. Each is
/// three rows long, so three vectors can be taken at a time.
#[inline(always)]
pub fn least<W: Cell, S: Simd>(simd: S, table: &[W], starts: &[u32], out: &mut [W]) {
    let lanes = Vector::<W, S>::LEN;
    for at in steps(out.len(), 3 * lanes) {
        let mut least = [splat(simd, W::INFINITY); 3];
        for &start in starts {
            let cells = &table[start as usize + at..][..3 * lanes];
            for (index, least) in least.iter_mut().enumerate() {
                *least = least.min(load(simd, cells, index * lanes));
            }
        }
        for (index, least) in least.into_iter().enumerate() {
            store::<W, S>(least, out, at + index * lanes);
        }
    }
}

pub struct Capped {
    pub written: usize,
    pub overflow: bool,
    /// Every row counts, and every cell is at its cap.
    pub saturated: bool,
}

/// Writes `min(Z[x][y], cap)` for the rows that have a threshold and the columns that have a lower bound, in
/// an order that depends on those alone. A row counts only while `Z[x][0]` is above its threshold. `out` needs
/// a vector of slack.
#[inline(always)]
pub fn capped<W: Cell, S: Simd>(simd: S, cells: &[W], thresholds: &[W], lower: &[W], out: &mut [W]) -> Capped {
    let (stride, least) = (lower.len(), splat(simd, W::LEAST));
    let (mut written, mut added) = (0, Extent::<W, S>::new(simd));
    let mut below_cap = Mask::<W, S>::splat(simd, false);
    let bytes = Vector::<W, S>::from_bytes(SimdBase::from_fn(simd, |byte| byte as u8));
    for column in steps(stride, Vector::<W, S>::LEN) {
        let bounds = load(simd, lower, column);
        let mentioned = bounds.simd_lt(W::INFINITY);
        let count = mentioned.to_bitmask().count_ones() as usize;
        if count == 0 {
            continue;
        }
        let gather = bytes.compress(mentioned).to_bytes();
        for_each_bound(
            simd,
            thresholds,
            #[inline(always)]
            |clock| {
                let floor = splat(simd, cells[clock * stride]);
                let active = floor.simd_gt(thresholds[clock]);
                added.include(active.select(floor, splat(simd, W::from(0i8))));
                // The least weight `cap` with `cap + L(y) ≥ Z[x][0]`, or `Z[x][0]` where that is infinite.
                let cap = finite::<W, S>(floor).select(floor + ((floor | bounds) & W::from(1i8)) - bounds, floor);
                let entries = load(simd, cells, clock * stride + column).min(cap);
                let others = mentioned & !is_lane::<W, S>(simd, clock.wrapping_sub(column));
                let counts = others & active & entries.simd_gt(W::MINUS_INFINITY);
                below_cap |= others & (entries.simd_lt(cap) | !active);
                store::<W, S>(counts.select(entries, least).swizzle_dyn(gather), out, written);
                written += count;
            },
        );
    }
    Capped { written, overflow: added.exceeds(W::SAFE), saturated: !below_cap.any_true() }
}

/// Halves the width of a whole number of pairs of vectors, keeping the order of weights. Returns whether
/// a finite weight did not fit.
#[inline(always)]
pub fn halve<W: Cell, S: Simd>(simd: S, cells: &[W], out: &mut [W::Half]) -> bool {
    let lanes = Vector::<W, S>::LEN;
    let one = W::from(1i8);
    let mut extent = Extent::<W, S>::new(simd);
    for at in steps(cells.len(), 2 * lanes) {
        let [low, high] = [load(simd, cells, at), load(simd, cells, at + lanes)];
        extent.include(low);
        extent.include(high);
        // Saturation alone would merge `(<, ∞)` with `(≤, ∞)`.
        let below = splat(simd, W::HALF_MAX - one);
        let low = low.simd_eq(W::BELOW_INFINITY).select(below, low);
        let high = high.simd_eq(W::BELOW_INFINITY).select(below, high);
        store::<W::Half, S>(W::narrow::<S>(low, high), out, at);
    }
    extent.exceeds(W::HALF_MAX - one - one)
}

/// Folds "this cell is above `(≤, 0)`" into 64 bits, so that larger cells give a superset of bits.
#[inline(always)]
pub fn summary<W: Cell, S: Simd>(simd: S, cells: &[W]) -> u64 {
    let mut bits = 0;
    for at in steps(cells.len(), Vector::<W, S>::LEN) {
        bits |= load(simd, cells, at).simd_gt(W::from(1i8)).to_bitmask() << (at % 64);
    }
    bits
}

/// The last of the summaries that has all the bits of this one, or none besides them.
#[inline(always)]
pub fn last_comparable<S: Simd>(simd: S, summaries: &[u64], summary: u64) -> Option<usize> {
    let (lanes, mut end) = (Vector::<u64, S>::LEN, summaries.len());
    // Whole groups nearly always fail, so they are skipped first.
    while let Some(group) = end.checked_sub(4 * lanes).map(|start| &summaries[start..end]) {
        let mut any = Mask::<u64, S>::splat(simd, false);
        for at in steps(4 * lanes, lanes) {
            let others = load(simd, group, at);
            any |= (others & summary).simd_eq(summary) | (others & summary).simd_eq(others);
        }
        if any.any_true() {
            break;
        }
        end -= 4 * lanes;
    }
    summaries[..end].iter().rposition(|&other| (summary & !other == 0) | (other & !summary == 0))
}

/// Whether some cell of `a` is above its peer in `b`, and whether some is below. The arrays are a whole
/// number of 128-bit blocks: signatures are short, and wider vectors would only pad them.
#[inline(always)]
pub fn differences<T: SimdIntElement, S: Simd>(simd: S, a: &[T], b: &[T]) -> (bool, bool) {
    type Block<T, S> = <Vector<T, S> as SimdBase<S>>::Block;
    let lanes = Block::<T, S>::LEN;
    let mut above = <Block<T, S> as SimdBase<S>>::Mask::splat(simd, false);
    let mut below = above;
    for (index, (a, b)) in a.chunks_exact(lanes).zip(b.chunks_exact(lanes)).enumerate() {
        let (a, b) = (Block::<T, S>::from_slice(simd, a), Block::<T, S>::from_slice(simd, b));
        above |= a.simd_gt(b);
        below |= b.simd_gt(a);
        if index % 16 == 15 && above.any_true() && below.any_true() {
            break;
        }
    }
    (above.any_true(), below.any_true())
}
