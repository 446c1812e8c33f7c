//! What a discrete state asks of its zones, as rows of weights that merge in a few vector instructions.

use hashbrown::HashMap;

use super::vector::{Isa, by_rows, vectorized};
use super::{Atom, Cell, Dbm, Weight, ZERO, ZoneError, kernels};

/// G(q), in the form that the signature needs, and the ceilings of the state's invariants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds<W> {
    /// Three rows, in each of which the smaller weight wins and `(≤, ∞)` stands for none:
    ///
    /// - the negation of `U(x)`, which is the weakest finite `x ◁ c`;
    /// - `L(y)`, the strongest finite `−y ◁ c`;
    /// - the ceilings.
    rows: Vec<W>,
    stride: usize,
    /// The atoms that no delay changes: diagonals, and comparisons with ±∞.
    pub time_independent: Vec<Atom>,
}

impl<W: Cell> Bounds<W> {
    /// For zones with the clocks of this one. The atoms of G must be non-trivial.
    pub fn new(zone: &Dbm<W>, atoms: &[Atom], ceilings: &[Atom]) -> Result<Self, ZoneError> {
        let stride = zone.stride;
        let mut bounds = Bounds { rows: vec![W::INFINITY; 3 * stride], stride, time_independent: Vec::new() };
        let mut lower_to = |at: usize, weight| {
            bounds.rows[at] = bounds.rows[at].min(W::from_weight(weight).ok_or(ZoneError::Overflow)?);
            Ok(())
        };
        lower_to(0, Weight::ZERO.complement())?;
        lower_to(stride, Weight::ZERO)?;
        for atom in atoms.iter().filter(|atom| !atom.is_time_independent()) {
            match atom.minus {
                ZERO => lower_to(atom.plus.into(), atom.weight.complement())?,
                clock => lower_to(stride + usize::from(clock), atom.weight)?,
            }
        }
        ceilings.iter().try_for_each(|atom| lower_to(2 * stride + usize::from(atom.plus), atom.weight))?;
        bounds.time_independent.extend(atoms.iter().filter(|atom| atom.is_time_independent()));
        Ok(bounds)
    }

    /// The two rows that come from G.
    #[inline]
    pub(super) fn tests(&self) -> [&[W]; 2] {
        self.rows[..2 * self.stride].split_at(self.stride).into()
    }

    /// No upper bound of the zone matters to G, so that few other zones can cover it.
    pub fn is_saturated_by(&self, zone: &Dbm<W>) -> bool {
        vectorized!(zone.isa, simd => kernels::saturated(simd, &zone.cells, self.tests()))
    }

    /// For [`Dbm::confine`] and [`Dbm::elapse`].
    #[inline]
    pub fn ceilings(&self) -> &[W] {
        &self.rows[2 * self.stride..]
    }

    /// Whether signatures alone cannot settle the simulation.
    #[inline]
    pub fn has_diagonals(&self) -> bool {
        self.time_independent.iter().any(|atom| atom.is_diagonal())
    }
}

/// The rows of many [`Bounds`], each distinct one stored once.
#[derive(Debug)]
pub struct BoundsTable<W> {
    isa: Isa,
    vectors: usize,
    cells: Vec<W>,
    starts: HashMap<Vec<u8>, u32>,
}

impl<W: Cell> BoundsTable<W> {
    pub fn new(zone: &Dbm<W>) -> Self {
        BoundsTable { isa: zone.isa, vectors: zone.vectors, cells: Vec::new(), starts: HashMap::new() }
    }

    /// Returns a name for the rows. The table does not keep the time-independent atoms.
    pub fn insert(&mut self, bounds: &Bounds<W>) -> u32 {
        *self.starts.entry_ref(bytemuck::cast_slice(&bounds.rows)).or_insert_with(|| {
            self.cells.extend(&bounds.rows);
            (self.cells.len() - bounds.rows.len()) as u32
        })
    }

    /// Gives `bounds` the union of the named rows.
    #[inline]
    pub fn merge(&self, names: &[u32], bounds: &mut Bounds<W>) {
        by_rows!(self.isa, self.vectors, W, (simd, GROUP, WHOLE) => {
            kernels::least::<W, _, GROUP, WHOLE>(simd, &self.cells, names, &mut bounds.rows)
        });
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(self.cells.as_slice())
    }
}
