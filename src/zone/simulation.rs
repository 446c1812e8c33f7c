//! The G-simulation where G has diagonals.
//!
//! For a diagonal φ, `Z ≼_G Z'` exactly when `Z ≼_{G−φ} Z'` and `Z ∧ φ ≼_{G−φ} Z' ∧ φ`. Unfolded, that
//! asks for the signature test under every set of diagonals; most sets can be skipped.

use super::{Bounds, Cell, Dbm, Lost, Signature};

/// The number of sets can be exponential. Past this many the answer is "no", which only costs pruning.
const MAX_CASES: u32 = 1 << 14;

/// Decides `Z ≼_G Z'` on full matrices, reusing its own room.
#[derive(Debug)]
pub struct DiagonalTest<W> {
    /// `Z` and `Z'` under the diagonals chosen so far, for each depth of the recursion.
    pairs: Vec<[Dbm<W>; 2]>,
    signatures: [Signature<W>; 2],
    cases: u32,
}

impl<W: Cell> DiagonalTest<W> {
    /// For zones with the clocks of this one.
    pub fn new(zone: &Dbm<W>) -> Self {
        let signature = Signature::new(zone, false);
        DiagonalTest { pairs: vec![[zone.clone(), zone.clone()]], signatures: [signature.clone(), signature], cases: 0 }
    }

    /// Whether `larger` simulates `smaller`, given as their cells, if their signatures say so.
    #[inline(never)]
    pub fn simulates(&mut self, larger: &[W], smaller: &[W], bounds: &Bounds<W>) -> Result<bool, Lost> {
        self.pairs[0][0].load(smaller);
        self.pairs[0][1].load(larger);
        self.cases = 0;
        self.holds(0, 0, bounds)
    }

    /// How many sets of diagonals the last test tried.
    pub fn cases(&self) -> u32 {
        self.cases
    }

    /// The test for the pair at `depth`, under the diagonals from `first` on.
    fn holds(&mut self, depth: usize, first: usize, bounds: &Bounds<W>) -> Result<bool, Lost> {
        self.cases += 1;
        let [smaller, larger] = &mut self.pairs[depth];
        if larger.includes(smaller) {
            return Ok(true);
        }
        let diagonals = bounds.steady.iter().copied().enumerate().skip(first).filter(|(_, atom)| atom.is_diagonal());
        // Where all of `Z` satisfies φ, the case with φ implies the case without.
        for (_, atom) in diagonals.clone().filter(|&(_, atom)| smaller.implies(atom)) {
            match larger.constrain(atom) {
                Err(Lost::Empty) => return Ok(false),
                other => other?,
            }
        }
        self.signatures[0].compute(smaller, bounds)?;
        self.signatures[1].compute(larger, bounds)?;
        if self.cases > MAX_CASES || !self.signatures[0].compare(self.signatures[1].words()).at_most {
            return Ok(false);
        }
        for (index, atom) in diagonals {
            let [smaller, larger] = &self.pairs[depth];
            if larger.implies(atom) || !smaller.admits(atom) {
                continue;
            }
            if self.pairs.len() == depth + 1 {
                self.pairs.push(self.pairs[depth].clone());
            }
            let (above, below) = self.pairs.split_at_mut(depth + 1);
            for (zone, source) in below[0].iter_mut().zip(&above[depth]) {
                zone.load(source.cells());
                // The signatures showed that `Z'` admits whatever `Z` does.
                zone.constrain(atom)?;
            }
            if !self.holds(depth + 1, index + 1, bounds)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
