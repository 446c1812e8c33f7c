//! The G-simulation where G has diagonals.
//!
//! For a diagonal φ, `Z ≼_G Z'` exactly when `Z ≼_{G−φ} Z'` and `Z ∧ φ ≼_{G−φ} Z' ∧ φ`. Unfolded, that
//! asks for the signature test under every set of diagonals; most sets can be skipped.

use super::{Bounds, Cell, Dbm, Signature, ZoneError};
use crate::slices::Meter;

/// The number of sets can be exponential, so a test gives up after this many.
const MAX_CASES: u32 = 1 << 14;

/// The result of a [`DiagonalTest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Simulation {
    Holds,
    Fails,
    /// The test gave up. To take that for "fails" is sound, but then a search is no longer sure to end.
    Undecided,
}

/// Decides `Z ≼_G Z'` on full matrices, reusing its memory.
#[derive(Debug)]
pub struct DiagonalTest<W> {
    /// `Z` and `Z'` under the diagonals chosen so far, for each depth of the recursion.
    pairs: Vec<[Dbm<W>; 2]>,
    /// For each depth that is open, the place in G from which diagonals are still to be tried.
    open: Vec<usize>,
    signatures: [Signature<W>; 2],
}

/// What one set of diagonals says.
enum Case {
    /// The test holds under this set and under every larger one.
    Included,
    Passed,
    Failed,
}

impl<W: Cell> DiagonalTest<W> {
    /// For zones with the clocks of this one.
    pub fn new(zone: &Dbm<W>) -> Self {
        let signature = Signature::new(zone, false);
        let pairs = vec![[zone.clone(), zone.clone()]];
        DiagonalTest { pairs, open: Vec::new(), signatures: [signature.clone(), signature] }
    }

    /// Whether `larger` simulates `smaller`, given as their cells, if their signatures say so.
    pub async fn simulates(
        &mut self,
        larger: &[W],
        smaller: &[W],
        bounds: &Bounds<W>,
        meter: &mut Meter,
    ) -> Result<Simulation, ZoneError> {
        self.pairs[0][0].load(smaller);
        self.pairs[0][1].load(larger);
        self.open.clear();
        let mut first = 0;
        for _ in 0..MAX_CASES {
            match self.test_case(first, bounds, meter)? {
                Case::Failed => return Ok(Simulation::Fails),
                Case::Passed => self.open.push(first),
                Case::Included => {}
            }
            let Some(next) = self.next_case(bounds)? else { return Ok(Simulation::Holds) };
            first = next;
            meter.spend(0).await;
        }
        Ok(Simulation::Undecided)
    }

    /// Compares the pair below the open ones, which is yet to be split by the diagonals from `first` on.
    #[inline(never)]
    fn test_case(&mut self, first: usize, bounds: &Bounds<W>, meter: &mut Meter) -> Result<Case, ZoneError> {
        let [smaller, larger] = &mut self.pairs[self.open.len()];
        meter.count(64 + 8 * larger.operation_work());
        if larger.includes(smaller) {
            return Ok(Case::Included);
        }
        meter.count(12 * bounds.time_independent.len() as u64);
        // Where all of `Z` satisfies φ, the case with φ implies the case without.
        for &atom in &bounds.time_independent[first..] {
            if atom.is_diagonal() && smaller.implies(atom) && !larger.implies(atom) {
                meter.count(larger.operation_work());
                match larger.constrain(atom) {
                    Err(ZoneError::Empty) => return Ok(Case::Failed),
                    other => other?,
                }
            }
        }
        self.signatures[0].compute(smaller, bounds)?;
        self.signatures[1].compute(larger, bounds)?;
        Ok(if self.signatures[0].compare(self.signatures[1].words()).at_most { Case::Passed } else { Case::Failed })
    }

    /// Splits the deepest open pair by its next diagonal, and returns the place after that diagonal.
    #[inline(never)]
    fn next_case(&mut self, bounds: &Bounds<W>) -> Result<Option<usize>, ZoneError> {
        while let Some(from) = self.open.pop() {
            let depth = self.open.len();
            let [smaller, larger] = &self.pairs[depth];
            let mut atoms = bounds.time_independent.iter().enumerate().skip(from);
            let Some((place, &atom)) =
                atoms.find(|&(_, &atom)| atom.is_diagonal() && !larger.implies(atom) && smaller.admits(atom))
            else {
                continue;
            };
            self.open.push(place + 1);
            if self.pairs.len() == depth + 1 {
                self.pairs.push(self.pairs[depth].clone());
            }
            let (above, below) = self.pairs.split_at_mut(depth + 1);
            for (zone, source) in below[0].iter_mut().zip(&above[depth]) {
                zone.load(source.cells());
                // The signatures showed that `Z'` admits whatever `Z` does.
                zone.constrain(atom)?;
            }
            return Ok(Some(place + 1));
        }
        Ok(None)
    }
}
