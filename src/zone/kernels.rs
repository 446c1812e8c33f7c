//! The loops over whole rows, in vector instructions. `tests/kernels.rs` has the scalar twin of each.
//!
//! A matrix is `dim` rows of `stride` cells, where `stride` is a whole number of vectors and the padding
//! is `(≤, ∞)`. Nothing is extrapolated, so entries can grow without bound. But constants are within
//! [`Cell::SAFE`] and finite entries within twice that, so the sum of one of each never wraps. A kernel
//! that may have broken this reports an overflow; its output is then void.
//!
//! Natively a kernel must be inlined to get the instructions of its caller. In wasm the larger ones stay
//! apart: a browser optimises each hot function whole, and would spend that time on variants that never run.

use fearless_simd::SimdIntElement;
use fearless_simd::prelude::*;

use super::Cell;
use super::vector::*;

/// An edge of the distance graph: from, to and weight.
pub type Edge<W> = (usize, usize, W);

/// Adds an edge to a closed matrix in which it makes no negative cycle, and closes it again. Returns whether
/// that overflowed.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn tighten<W: Cell, S: Simd, const GROUP: usize, const WHOLE: bool, const EXTENDED: bool>(
    simd: S,
    cells: &mut [W],
    stride: usize,
    (from, to, weight): Edge<W>,
) -> bool {
    let (stride, mut added) = (known::<W, S, GROUP, WHOLE>(stride), Extent::<W, S>::new(simd));
    for column in steps(stride, GROUP * Vector::<W, S>::LEN) {
        let mut from_edge = load_group::<W, S, GROUP>(simd, cells, to * stride + column);
        for onward in &mut from_edge {
            *onward = sum::<W, S, EXTENDED>(splat(simd, weight), *onward);
            added.include(*onward);
        }
        for_each_row(
            cells,
            stride,
            #[inline(always)]
            |row| {
                let (to_edge, mut group) = (splat(simd, row[from]), load_group::<W, S, GROUP>(simd, row, column));
                added.include(to_edge);
                for index in 0..GROUP {
                    group[index] = group[index].min(sum::<W, S, EXTENDED>(to_edge, from_edge[index]));
                }
                store_group::<W, S, GROUP>(group, row, column);
            },
        );
    }
    added.exceeds(W::SAFE)
}

/// Like [`tighten`], but skips the rows that gain nothing. In a wide matrix that is most of them, while in a
/// narrow one asking costs more than it saves.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn tighten_wide<W: Cell, S: Simd, const EXTENDED: bool>(
    simd: S,
    cells: &mut [W],
    stride: usize,
    (from, to, weight): Edge<W>,
) -> bool {
    let mut added = Extent::<W, S>::new(simd);
    for column in steps(stride, Vector::<W, S>::LEN) {
        added.include(load(simd, cells, to * stride + column));
    }
    for row in (0..cells.len()).step_by(stride) {
        let to_edge = cells[row + from];
        if to_edge.weight() + weight.weight() >= cells[row + to].weight() {
            continue;
        }
        let past_edge = sum::<W, S, EXTENDED>(splat(simd, to_edge), splat(simd, weight));
        added.include(past_edge);
        for column in steps(stride, Vector::<W, S>::LEN) {
            let through = sum::<W, S, EXTENDED>(past_edge, load(simd, cells, to * stride + column));
            store::<W, S>(through.min(load(simd, cells, row + column)), cells, row + column);
        }
    }
    added.exceeds(W::SAFE)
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

/// Lets time pass up to a row of ceilings, which are finite or absent and must hold already. Only row 0 can
/// change then: differences and lower bounds are those of the zone that time started from. Returns whether
/// that overflowed.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn elapse<W: Cell, S: Simd, const GROUP: usize, const WHOLE: bool>(
    simd: S,
    cells: &mut [W],
    ceilings: &[W],
) -> bool {
    let stride = known::<W, S, GROUP, WHOLE>(ceilings.len());
    let (ceilings, mut extent) = (&ceilings[..stride], Extent::<W, S>::new(simd));
    for column in steps(stride, GROUP * Vector::<W, S>::LEN) {
        let mut upper = load_group::<W, S, GROUP>(simd, cells, column);
        for upper in &mut upper {
            *upper = finite::<W, S>(*upper).select(splat(simd, W::BELOW_INFINITY), *upper);
        }
        for_each_bound::<W, S, GROUP>(
            simd,
            ceilings,
            #[inline(always)]
            |clock| {
                let ceiling = splat(simd, ceilings[clock]);
                let row = load_group::<W, S, GROUP>(simd, cells, clock * stride + column);
                for (upper, onward) in upper.iter_mut().zip(row) {
                    *upper = upper.min(finite::<W, S>(onward).select(finite_sum::<W, S>(ceiling, onward), onward));
                }
            },
        );
        if column == 0 {
            upper[0] = is_lane::<W, S>(simd, 0).select(splat(simd, W::from(1i8)), upper[0]);
        }
        for upper in upper {
            extent.include(upper);
        }
        store_group::<W, S, GROUP>(upper, cells, column);
    }
    extent.exceeds(W::SAFE + W::SAFE)
}

/// Copies column 0 to the clock's column. Its row becomes row 0 for a reset, and unbounded for a release.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn change<W: Cell, S: Simd, const GROUP: usize, const WHOLE: bool>(
    simd: S,
    cells: &mut [W],
    stride: usize,
    clock: usize,
    release: bool,
) {
    let (stride, lanes) = (known::<W, S, GROUP, WHOLE>(stride), Vector::<W, S>::LEN);
    let (home, own_lane) = (clock % stride / lanes * lanes, is_lane::<W, S>(simd, clock % lanes));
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
/// three rows long, so three groups can be taken at a time.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn least<W: Cell, S: Simd, const GROUP: usize, const WHOLE: bool>(
    simd: S,
    table: &[W],
    starts: &[u32],
    out: &mut [W],
) {
    let step = GROUP * Vector::<W, S>::LEN;
    for at in steps(if WHOLE { 3 * step } else { out.len() }, 3 * step) {
        let mut least = [[splat(simd, W::INFINITY); GROUP]; 3];
        for &start in starts {
            let cells = &table[start as usize + at..][..3 * step];
            for (index, least) in least.as_flattened_mut().iter_mut().enumerate() {
                *least = least.min(load(simd, cells, index * Vector::<W, S>::LEN));
            }
        }
        let out = &mut out[at..][..3 * step];
        for (index, least) in least.into_iter().enumerate() {
            store_group::<W, S, GROUP>(least, out, index * step);
        }
    }
}

/// The caps of one vector of columns. In row `x` and column `y`, that is the least weight `cap` with
/// `cap + L(y) ≥ Z[x][0]`, or `Z[x][0]` itself where that is infinite.
#[derive(Clone, Copy)]
struct Caps<W: Cell, S: Simd> {
    /// What to add to a `Z[x][0]` that is strict, that is not, and that is infinite.
    offsets: [Vector<W, S>; 3],
}

impl<W: Cell, S: Simd> Caps<W, S> {
    #[inline(always)]
    fn new(simd: S, lower: Vector<W, S>) -> Self {
        let (zero, one) = (splat(simd, W::from(0i8)), splat(simd, W::from(1i8)));
        Caps { offsets: [(lower & one) - lower, one - lower, zero] }
    }

    #[inline(always)]
    fn of(&self, simd: S, floor: W) -> Vector<W, S> {
        let kind = std::hint::select_unpredictable(floor.is_finite(), floor.into() as usize & 1, 2);
        splat(simd, floor) + self.offsets[kind]
    }
}

/// Writes `min(Z[x][y], cap)` for the rows that have a threshold and the columns that have a lower bound, in
/// an order that depends on those alone, and returns their number. A row whose `Z[x][0]` is not above its
/// threshold gets the least weight. `out` needs a group of slack.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn capped<W: Cell, S: Simd, const GROUP: usize, const WHOLE: bool>(
    simd: S,
    cells: &[W],
    [thresholds, lower]: [&[W]; 2],
    out: &mut [W],
) -> usize {
    let stride = known::<W, S, GROUP, WHOLE>(thresholds.len());
    let (thresholds, lanes, mut written) = (&thresholds[..stride], Vector::<W, S>::LEN, 0);
    let bytes = Vector::<W, S>::from_bytes(SimdBase::from_fn(simd, |byte| byte as u8));
    for column in steps(stride, GROUP * lanes) {
        let (mut caps, mut gather) = ([Caps::<W, S>::new(simd, bytes); GROUP], [bytes.to_bytes(); GROUP]);
        let (mut offsets, mut count) = ([0; GROUP], 0);
        for (index, lower) in load_group::<W, S, GROUP>(simd, lower, column).into_iter().enumerate() {
            let mentioned = lower.simd_lt(W::INFINITY);
            (caps[index], gather[index]) = (Caps::new(simd, lower), bytes.compress(mentioned).to_bytes());
            offsets[index] = count;
            count += mentioned.to_bitmask().count_ones() as usize;
        }
        if count == 0 {
            continue;
        }
        for_each_bound::<W, S, GROUP>(
            simd,
            thresholds,
            #[inline(always)]
            |clock| {
                let floor = cells[clock * stride];
                let floor = std::hint::select_unpredictable(floor > thresholds[clock], floor, W::LEAST);
                let row = load_group::<W, S, GROUP>(simd, cells, clock * stride + column);
                let out = &mut out[written..][..GROUP * lanes];
                for index in 0..GROUP {
                    let entries = row[index].min(caps[index].of(simd, floor));
                    store::<W, S>(entries.swizzle_dyn(gather[index]), out, offsets[index]);
                }
                written += count;
            },
        );
    }
    written
}

/// Whether every row of [`capped`] is above its threshold, and every cell off the diagonal is at its cap.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn saturated<W: Cell, S: Simd>(simd: S, cells: &[W], [thresholds, lower]: [&[W]; 2]) -> bool {
    let (stride, mut below) = (thresholds.len(), Mask::<W, S>::splat(simd, false));
    for column in steps(stride, Vector::<W, S>::LEN) {
        let lower = load(simd, lower, column);
        let (mentioned, caps) = (lower.simd_lt(W::INFINITY), Caps::<W, S>::new(simd, lower));
        for_each_bound::<W, S, 1>(
            simd,
            thresholds,
            #[inline(always)]
            |clock| {
                let floor = cells[clock * stride];
                let inactive = Mask::<W, S>::splat(simd, floor <= thresholds[clock]);
                let short = load(simd, cells, clock * stride + column).simd_lt(caps.of(simd, floor));
                below |= mentioned & !is_lane::<W, S>(simd, clock.wrapping_sub(column)) & (short | inactive);
            },
        );
        if below.any_true() {
            return false;
        }
    }
    true
}

/// Halves the width of a whole number of pairs of vectors, keeping the order of weights. Returns whether
/// a finite weight did not fit.
#[inline(always)]
pub fn halve<W: Cell, S: Simd>(simd: S, cells: &[W], out: &mut [W::Half]) -> bool {
    let (pair, one) = (2 * Vector::<W, S>::LEN, W::from(1i8));
    let mut extent = Extent::<W, S>::new(simd);
    for (cells, out) in cells.chunks_exact(pair).zip(out.chunks_exact_mut(pair)) {
        let [low, high] = load_group::<W, S, 2>(simd, cells, 0);
        extent.include(low);
        extent.include(high);
        // Saturation alone would merge `(<, ∞)` with `(≤, ∞)`.
        let below = splat(simd, W::HALF_MAX - one);
        let low = low.simd_eq(W::BELOW_INFINITY).select(below, low);
        let high = high.simd_eq(W::BELOW_INFINITY).select(below, high);
        store::<W::Half, S>(W::narrow::<S>(low, high), out, 0);
    }
    extent.exceeds(W::HALF_MAX - one - one)
}

/// Folds "this cell is above `(≤, 0)`" into 64 bits, so that larger cells give a superset of bits.
#[inline(always)]
pub fn summary<W: SimdIntElement + From<i8>, S: Simd>(simd: S, cells: &[W]) -> u64 {
    let mut bits = 0;
    for (index, cells) in cells.chunks_exact(Vector::<W, S>::LEN).enumerate() {
        bits |= load(simd, cells, 0).simd_gt(W::from(1i8)).to_bitmask() << (index * Vector::<W, S>::LEN % 64);
    }
    bits
}

/// The last of the summaries that has all the bits of this one, or none besides them.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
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
    let (mut a, mut b) = (a, b);
    // Long arrays mostly differ both ways early on.
    loop {
        let len = a.len().min(32 * lanes);
        for (a, b) in a[..len].chunks_exact(lanes).zip(b[..len].chunks_exact(lanes)) {
            let (a, b) = (Block::<T, S>::from_slice(simd, a), Block::<T, S>::from_slice(simd, b));
            above |= a.simd_gt(b);
            below |= b.simd_gt(a);
        }
        let found = (above.any_true(), below.any_true());
        if len == a.len() || found == (true, true) {
            return found;
        }
        (a, b) = (&a[len..], &b[len..]);
    }
}
