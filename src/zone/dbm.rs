//! Difference bound matrices: the paper's distance graphs.

use super::vector::{Isa, by_rows, vectorized};
use super::{Atom, Cell, Slot, Weight, ZERO, kernels};

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ZoneError {
    Empty,
    /// A weight is too large for the width of the cells. The matrix is void.
    Overflow,
}

/// A non-empty zone, always in standard form and closed. Every operation is at most quadratic.
///
/// The entry in row `x` and column `y` bounds `y − x`.
#[derive(Clone, Debug)]
pub struct Dbm<W> {
    dim: usize,
    pub(super) stride: usize,
    pub(super) cells: Vec<W>,
    /// Some clock may be undefined, so sums must allow for `(≤, −∞)`.
    extended: bool,
    pub(super) isa: Isa,
    /// How many vectors a row has.
    pub(super) vectors: usize,
}

fn checked(overflow: bool) -> Result<(), ZoneError> {
    if overflow { Err(ZoneError::Overflow) } else { Ok(()) }
}

impl<W: Cell> Dbm<W> {
    /// Every valuation. `future` has an entry for each slot, the constant's included. Without `extended`,
    /// no atom may force a clock to be undefined.
    pub fn universe(future: &[bool], extended: bool) -> Self {
        Dbm::universe_on(Isa::best(), future, extended)
    }

    pub(super) fn universe_on(isa: Isa, future: &[bool], extended: bool) -> Self {
        let dim = future.len();
        let stride = dim.next_multiple_of(isa.lanes::<W>());
        let mut cells = vec![W::INFINITY; dim * stride];
        for x in 0..dim {
            for y in 0..dim {
                if x == y || (!future[x] && (y == 0 || future[y])) {
                    cells[x * stride + y] = W::from(1i8);
                }
            }
        }
        Dbm { dim, stride, cells, extended, isa, vectors: stride / isa.lanes::<W>() }
    }

    /// The number of slots, the constant's included.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The work of one operation on the matrix, in the units of a `Meter`.
    #[inline]
    pub fn operation_work(&self) -> u64 {
        4 + size_of_val(self.cells.as_slice()) as u64 / 32
    }

    /// The bound on `plus − minus`.
    #[inline]
    pub fn bound(&self, plus: Slot, minus: Slot) -> Weight {
        self.cell(minus, plus).weight()
    }

    #[inline]
    fn cell(&self, row: Slot, column: Slot) -> W {
        self.cells[usize::from(row) * self.stride + usize::from(column)]
    }

    /// Every entry off the diagonal that bounds anything.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        let slots = 0..self.dim as Slot;
        let pairs = slots.clone().flat_map(move |minus| slots.clone().map(move |plus| (plus, minus)));
        pairs
            .map(|(plus, minus)| Atom { plus, minus, weight: self.bound(plus, minus) })
            .filter(|atom| atom.plus != atom.minus && atom.weight != Weight::INFINITY)
    }

    /// The cells as they can be stored, and read back by [`Dbm::load`].
    #[inline]
    pub fn cells(&self) -> &[W] {
        &self.cells
    }

    /// Becomes the zone that these cells came from, which had the same clocks.
    #[inline]
    pub fn load(&mut self, cells: &[W]) {
        self.cells.copy_from_slice(cells);
    }

    /// Becomes a zone with the same clocks whose cells are no wider.
    pub fn widen_from<V: Cell>(&mut self, narrower: &Dbm<V>) {
        for (row, from) in self.cells.chunks_exact_mut(self.stride).zip(narrower.cells.chunks_exact(narrower.stride)) {
            for (cell, from) in row.iter_mut().zip(&from[..self.dim]) {
                let weight = from.weight();
                *cell = W::from_weight(weight).unwrap_or(W::truncate(weight.0));
            }
        }
    }

    /// The same zone with time counted in units `factor` times smaller, if its cells can hold that.
    pub fn scaled(&self, factor: i64) -> Option<Self> {
        let cells = self.cells.iter().map(|cell| W::from_weight(cell.weight().scaled(factor)));
        Some(Dbm { cells: cells.collect::<Option<_>>()?, ..*self })
    }

    /// Every valuation satisfies the atom, whose two clocks differ.
    #[inline]
    pub fn implies(&self, atom: Atom) -> bool {
        let cell = self.cell(atom.minus, atom.plus);
        W::from_finite(atom.weight).map_or_else(|| cell.weight() <= atom.weight, |weight| cell <= weight)
    }

    /// Some valuation satisfies the atom, whose two clocks differ and whose weight is not `(≤, ∞)`.
    #[inline]
    pub fn admits(&self, atom: Atom) -> bool {
        // A bound on a difference also fails where `plus` is +∞ or `minus` is −∞.
        let can_be_finite =
            || self.cell(atom.plus, ZERO) != W::MINUS_INFINITY && self.cell(ZERO, atom.minus) != W::MINUS_INFINITY;
        let excluded = match W::from_finite(atom.weight) {
            Some(weight) => self.cell(atom.plus, atom.minus) <= W::from(1i8) - weight,
            None => self.implies(atom.mirrored()),
        };
        !excluded && (!atom.is_diagonal() || can_be_finite())
    }

    pub fn includes(&self, other: &Dbm<W>) -> bool {
        !vectorized!(self.isa, simd => kernels::differences(simd, &other.cells, &self.cells)).0
    }

    /// Intersects with an atom whose two clocks differ. The zone is unchanged if that would empty it.
    #[inline]
    pub fn constrain(&mut self, atom: Atom) -> Result<(), ZoneError> {
        if self.implies(atom) {
            return Ok(());
        }
        if !self.admits(atom) {
            return Err(ZoneError::Empty);
        }
        let weight = W::from_weight(atom.weight).ok_or(ZoneError::Overflow)?;
        // Standard form: a bounded difference says that `minus` is not −∞ and `plus` is not +∞.
        if atom.is_diagonal() {
            for (from, to) in [(atom.minus, ZERO), (ZERO, atom.plus)] {
                if self.cell(from, to) == W::INFINITY {
                    self.tighten(from, to, W::BELOW_INFINITY)?;
                }
            }
        }
        self.tighten(atom.minus, atom.plus, weight)
    }

    fn tighten(&mut self, from: Slot, to: Slot, weight: W) -> Result<(), ZoneError> {
        let edge = (from.into(), to.into(), weight);
        if self.extended { self.add_edge::<true>(edge) } else { self.add_edge::<false>(edge) }
    }

    #[inline]
    fn add_edge<const EXTENDED: bool>(&mut self, edge: kernels::Edge<W>) -> Result<(), ZoneError> {
        let (stride, cells) = (self.stride, &mut self.cells[..]);
        checked(if self.vectors > 4 {
            vectorized!(self.isa, simd => kernels::tighten_wide::<W, _, EXTENDED>(simd, cells, stride, edge))
        } else {
            by_rows!(self.isa, self.vectors, W, (simd, GROUP, WHOLE) => {
                kernels::tighten::<W, _, GROUP, WHOLE, EXTENDED>(simd, cells, stride, edge)
            })
        })
    }

    /// Sets a history clock to 0.
    #[inline]
    pub fn reset(&mut self, clock: Slot) {
        self.change(clock.into(), false);
    }

    /// Gives a future clock any value in [−∞, 0].
    #[inline]
    pub fn release(&mut self, clock: Slot) {
        self.change(clock.into(), true);
    }

    #[inline]
    fn change(&mut self, clock: usize, release: bool) {
        by_rows!(self.isa, self.vectors, W, (simd, GROUP, WHOLE) => {
            kernels::change::<W, _, GROUP, WHOLE>(simd, &mut self.cells, self.stride, clock, release)
        });
    }

    /// Gives a clock any value of its kind, the undefined one included.
    pub fn free(&mut self, clock: Slot, future: bool) {
        if future {
            return self.release(clock);
        }
        self.reset(clock);
        let clock = usize::from(clock);
        for row in (0..self.dim).filter(|&row| row != clock) {
            self.cells[row * self.stride + clock] = W::INFINITY;
        }
    }

    /// `clock := source + offset`, where `source` is defined throughout the zone or is the constant.
    #[inline(never)]
    pub fn assign(&mut self, clock: Slot, source: Slot, offset: i64) -> Result<(), ZoneError> {
        let (clock, source) = (usize::from(clock), usize::from(source));
        let shifted = |cell: W, by: i64| W::from_weight(cell.weight() + Weight::at_most(by)).ok_or(ZoneError::Overflow);
        for other in (0..self.dim).filter(|&other| other != clock) {
            self.cells[other * self.stride + clock] = shifted(self.cells[other * self.stride + source], offset)?;
            self.cells[clock * self.stride + other] = shifted(self.cells[source * self.stride + other], -offset)?;
        }
        Ok(())
    }

    /// A row of upper bounds for [`Dbm::confine`] and [`Dbm::elapse`], one for each slot, that bounds nothing.
    pub fn no_ceilings(&self) -> Vec<W> {
        vec![W::INFINITY; self.stride]
    }

    /// Intersects with every ceiling.
    #[inline]
    pub fn confine(&mut self, ceilings: &[W]) -> Result<(), ZoneError> {
        while let Some(clock) = vectorized!(self.isa, simd => kernels::first_above(simd, &self.cells, ceilings)) {
            self.constrain(Atom::upper(clock as Slot, ceilings[clock].weight()))?;
        }
        Ok(())
    }

    /// Lets time pass while the ceilings hold, as they must already. They have to include `f ≤ 0` for
    /// every future clock.
    #[inline]
    pub fn elapse(&mut self, ceilings: &[W]) -> Result<(), ZoneError> {
        checked(by_rows!(self.isa, self.vectors, W, (simd, GROUP, WHOLE) => {
            kernels::elapse::<W, _, GROUP, WHOLE>(simd, &mut self.cells, ceilings)
        }))
    }

    /// Adds every valuation from which a delay leads into the zone: the mirror image of [`Dbm::elapse`].
    pub fn rewind(&mut self, future: &[bool]) {
        for row in self.cells.chunks_exact_mut(self.stride).skip(1) {
            let relaxed = if row[0].is_finite() { W::BELOW_INFINITY } else { row[0] };
            let history = (1..self.dim).filter(|&clock| !future[clock]);
            row[0] = history.map(|clock| row[clock]).fold(relaxed, Ord::min);
        }
    }
}
