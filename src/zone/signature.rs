//! The simulation test as one pointwise comparison.
//!
//! The signature `T(Z)` of a zone keeps just what the atoms of G(q) can tell apart. For the atoms that
//! are not diagonal, `Z ≼ Z'` exactly when `T(Z) ≤ T(Z')` cell by cell, provided that each history clock
//! is defined in all of a zone or in none of it. `docs/architecture.md` has the definition.

use fearless_simd::Simd;

use super::vector::{Isa, by_rows, lanes, vectorized};
use super::{Bounds, Cell, Dbm, ZoneError, kernels};

/// How one signature stands to another of the same discrete state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation {
    pub at_most: bool,
    pub at_least: bool,
}

/// A signature, and the room in which the next one is computed.
#[derive(Clone, Debug)]
pub struct Signature<W> {
    /// Cells are packed at half the width of the matrix.
    halved: bool,
    isa: Isa,
    cells: Vec<W>,
    packed: Vec<u64>,
    words: usize,
    /// How many cells were packed, padding included.
    len: usize,
}

/// Bytes in the widest pair of vectors.
const SLACK: usize = 128;
/// Bytes in the vectors that compare signatures.
const BLOCK: usize = 16;

impl<W: Cell> Signature<W> {
    /// Room for signatures of zones with the clocks of this one.
    pub fn new(zone: &Dbm<W>, halved: bool) -> Self {
        Signature { halved, isa: zone.isa, cells: Vec::new(), packed: Vec::new(), words: 0, len: 0 }
    }

    /// Becomes `T(zone)`.
    pub fn compute(&mut self, zone: &Dbm<W>, bounds: &Bounds<W>) -> Result<(), ZoneError> {
        self.reserve(zone.cells.len() + bounds.time_independent.len());
        // What a valuation of the zone can do now and for ever, its simulator must be able to do too.
        for (cell, &atom) in self.cells.iter_mut().zip(&bounds.time_independent) {
            *cell = if zone.admits(atom) { W::INFINITY } else { W::LEAST };
        }
        let start = bounds.time_independent.len();
        by_rows!(self.isa, zone.vectors, W, (simd, GROUP, WHOLE) => {
            let out = &mut self.cells[start..];
            let capped = kernels::capped::<W, _, GROUP, WHOLE>(simd, &zone.cells, bounds.tests(), out);
            self.pack(simd, start + capped)
        })
    }

    /// Becomes the whole matrix, so that the order of signatures is inclusion.
    #[inline(never)]
    pub fn copy(&mut self, zone: &Dbm<W>) -> Result<(), ZoneError> {
        self.reserve(zone.cells.len());
        for (row, out) in zone.cells.chunks_exact(zone.stride).zip(self.cells.chunks_exact_mut(zone.dim())) {
            out.copy_from_slice(&row[..zone.dim()]);
        }
        vectorized!(self.isa, simd => self.pack(simd, zone.dim() * zone.dim()))
    }

    #[inline]
    fn reserve(&mut self, cells: usize) {
        let needed = cells + 2 * SLACK / size_of::<W>();
        if self.cells.len() < needed {
            self.grow(needed);
        }
    }

    #[cold]
    fn grow(&mut self, cells: usize) {
        self.cells.resize(cells, W::LEAST);
        self.packed.resize(cells * size_of::<W>() / 8, 0);
    }

    #[cfg_attr(target_arch = "wasm32", inline(never))]
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    fn pack<S: Simd>(&mut self, simd: S, len: usize) -> Result<(), ZoneError> {
        let pair = 2 * lanes::<W, S>(simd);
        self.cells[len..][..pair].fill(W::LEAST);
        self.len = len.next_multiple_of(pair);
        let cells = &self.cells[..self.len];
        self.words = (len * size_of::<W>() / if self.halved { 2 } else { 1 }).next_multiple_of(BLOCK) / 8;
        if !self.halved {
            bytemuck::cast_slice_mut(&mut self.packed)[..cells.len()].copy_from_slice(cells);
        } else if kernels::halve(simd, cells, bytemuck::cast_slice_mut(&mut self.packed)) {
            return Err(ZoneError::Overflow);
        }
        Ok(())
    }

    /// The packed cells. Their number depends on the bounds alone.
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.packed[..self.words]
    }

    /// A digest whose bits include those of every smaller signature: most pairs differ in it both ways.
    pub fn summary(&self) -> u64 {
        use bytemuck::cast_slice;
        vectorized!(self.isa, simd => if self.halved {
            kernels::summary::<W::Half, _>(simd, &cast_slice(&self.packed)[..self.len])
        } else {
            kernels::summary::<W, _>(simd, &self.cells[..self.len])
        })
    }

    /// The last of these summaries whose signature may be above or below this one, which has that `summary`.
    #[inline]
    pub fn last_comparable(&self, summary: u64, summaries: &[u64]) -> Option<usize> {
        vectorized!(self.isa, simd => kernels::last_comparable(simd, summaries, summary))
    }

    /// Compares with the words of another signature, in both directions at once.
    #[inline]
    pub fn compare(&self, other: &[u64]) -> Relation {
        use bytemuck::cast_slice;
        let words = self.words();
        let (above, below) = vectorized!(self.isa, simd => if self.halved {
            kernels::differences::<W::Half, _>(simd, cast_slice(words), cast_slice(other))
        } else {
            kernels::differences::<W, _>(simd, cast_slice(words), cast_slice(other))
        });
        Relation { at_most: !above, at_least: !below }
    }
}
