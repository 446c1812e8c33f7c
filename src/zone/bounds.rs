//! What a discrete state asks of its zones, as rows of weights that merge in a few vector instructions.

use hashbrown::HashMap;

use super::kernels::{self, Isa, vectorized};
use super::{Atom, Cell, Dbm, Lost, Weight, ZERO};

/// G(q), in the form that the signature needs, and the ceilings of the state's invariants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds<W> {
    /// Three rows, in each of which the smaller weight wins and `(≤, ∞)` stands for none:
    ///
    /// - the negation of `U(x)`, which is the weakest finite `x ◁ c`;
    /// - `L(y)`, the strongest finite `−y ◁ c`;
    /// - the ceilings.
    rows: Vec<W>,
    /// The atoms that no delay changes: diagonals, and comparisons with ±∞.
    pub(super) steady: Vec<Atom>,
}

impl<W: Cell> Bounds<W> {
    /// For zones with the clocks of this one. The atoms of G must be non-trivial.
    pub fn new(zone: &Dbm<W>, atoms: &[Atom], ceilings: &[Atom]) -> Result<Self, Lost> {
        let stride = zone.stride;
        let mut bounds = Bounds { rows: vec![W::INFINITY; 3 * stride], steady: Vec::new() };
        let mut lower_to = |at: usize, weight| {
            bounds.rows[at] = bounds.rows[at].min(W::from_weight(weight).ok_or(Lost::Overflow)?);
            Ok(())
        };
        lower_to(0, Weight::ZERO.complement())?;
        lower_to(stride, Weight::ZERO)?;
        for atom in atoms.iter().filter(|atom| !atom.is_steady()) {
            match atom.minus {
                ZERO => lower_to(atom.plus.into(), atom.weight.complement())?,
                clock => lower_to(stride + usize::from(clock), atom.weight)?,
            }
        }
        ceilings.iter().try_for_each(|atom| lower_to(2 * stride + usize::from(atom.plus), atom.weight))?;
        bounds.steady.extend(atoms.iter().filter(|atom| atom.is_steady()));
        Ok(bounds)
    }

    #[inline]
    pub(super) fn rows(&self) -> [&[W]; 3] {
        let (thresholds, rest) = self.rows.split_at(self.rows.len() / 3);
        let (lower, ceilings) = rest.split_at(thresholds.len());
        [thresholds, lower, ceilings]
    }

    /// For [`Dbm::confine`] and [`Dbm::elapse`].
    #[inline]
    pub fn ceilings(&self) -> &[W] {
        self.rows()[2]
    }

    /// Whether signatures alone cannot settle the simulation.
    #[inline]
    pub fn has_diagonals(&self) -> bool {
        self.steady.iter().any(|atom| atom.is_diagonal())
    }
}

/// The rows of many [`Bounds`], each distinct one stored once.
#[derive(Debug)]
pub struct BoundsTable<W> {
    isa: Isa,
    cells: Vec<W>,
    starts: HashMap<Vec<u8>, u32>,
}

impl<W: Cell> BoundsTable<W> {
    pub fn new(zone: &Dbm<W>) -> Self {
        BoundsTable { isa: zone.isa, cells: Vec::new(), starts: HashMap::new() }
    }

    /// Returns a name for the rows, and the steady atoms, which the table does not keep.
    pub fn insert(&mut self, bounds: Bounds<W>) -> (u32, Vec<Atom>) {
        let start = *self.starts.entry(bytemuck::cast_slice(&bounds.rows).to_vec()).or_insert_with(|| {
            self.cells.extend(&bounds.rows);
            (self.cells.len() - bounds.rows.len()) as u32
        });
        (start, bounds.steady)
    }

    /// Makes `bounds` the union of the named rows and of the steady atoms.
    #[inline]
    pub fn merge(&self, names: &[u32], steady: &[Atom], bounds: &mut Bounds<W>) {
        vectorized!(self.isa, simd => kernels::least(simd, &self.cells, names, &mut bounds.rows));
        if !steady.is_empty() || !bounds.steady.is_empty() {
            steady.clone_into(&mut bounds.steady);
        }
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(self.cells.as_slice())
    }
}
