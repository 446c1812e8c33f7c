//! The paper's `pre` on sets of atoms, closed under what other processes do to the clocks.

use super::atom_set::AtomSet;
use super::clock_writes::ClockWrites;
use super::effects::Effect;
use super::values::ValueSet;
use crate::graph::compile::System;
use crate::model::{ProcessId, Span};
use crate::slices::Meter;
use crate::zone::{Atom, Slot, Weight, ZERO};

/// Diagonals in one set, and atoms handled in all, past which G counts as infinite.
const MAX_DIAGONALS: usize = 4_096;
const MAX_ATOMS: usize = 20_000_000;
/// Likewise turns of a fixpoint in a model that shifts constants, where each turn may add just one more.
const MAX_TURNS: usize = 128;
const WORK_PER_ATOM: u64 = 40;

/// G is infinite or too large, most likely because of this text.
pub struct Diverges(pub Span);

pub struct Pre<'a> {
    system: &'a System,
    writes: &'a ClockWrites,
    pub meter: &'a mut Meter,
    /// Sets are kept closed under the writes of every process but this one.
    pub process: Option<ProcessId>,
    /// The diagonal test that stands for the most atoms, with their number.
    pub widest_diagonal: Option<(u64, Span)>,
    pending: Vec<Atom>,
    atoms_handled: usize,
    /// The text of the test that was handled last.
    last_test: Span,
}

impl<'a> Pre<'a> {
    pub fn new(system: &'a System, writes: &'a ClockWrites, meter: &'a mut Meter) -> Self {
        let (pending, last_test) = (Vec::new(), Span::default());
        Pre { system, writes, meter, process: None, widest_diagonal: None, pending, atoms_handled: 0, last_test }
    }

    /// Counts one pass over the set.
    pub async fn count_pass(&mut self, set: &AtomSet) -> Result<(), Diverges> {
        self.atoms_handled += 1 + set.len();
        self.meter.spend(WORK_PER_ATOM * (1 + set.len() as u64)).await;
        self.check(set)
    }

    /// Called before each turn of a fixpoint but the first.
    pub fn check_turn(&self, turn: usize) -> Result<(), Diverges> {
        self.writes.shift.filter(|_| turn > MAX_TURNS).map_or(Ok(()), |span| Err(Diverges(span)))
    }

    fn check(&self, set: &AtomSet) -> Result<(), Diverges> {
        let within =
            set.time_independent_len() <= MAX_DIAGONALS && self.atoms_handled + self.pending.len() <= MAX_ATOMS;
        if within { Ok(()) } else { Err(Diverges(self.writes.shift.unwrap_or(self.last_test))) }
    }

    /// Turns the atoms that matter after the effects into those that matter before them.
    pub async fn apply(&mut self, effects: &[Effect], set: &mut AtomSet) -> Result<(), Diverges> {
        for effect in effects.iter().rev() {
            match effect {
                Effect::Test { plus, minus, weight, offsets, span } => {
                    self.last_test = *span;
                    let atoms = offsets.len().saturating_mul(effect.size() as u64);
                    if *plus != [ZERO] && *minus != [ZERO] && self.widest_diagonal.is_none_or(|(most, _)| atoms > most)
                    {
                        self.widest_diagonal = Some((atoms, *span));
                    }
                    for &plus in plus {
                        for &minus in minus {
                            self.push_shifted(Atom { plus, minus, weight: *weight }, offsets, *span)?;
                            self.close(set).await?;
                        }
                    }
                }
                Effect::Change { clocks, sources, offsets, certain, span } => {
                    self.count_pass(set).await?;
                    let touched = |atom: &Atom| clocks.contains(&atom.plus) || clocks.contains(&atom.minus);
                    let atoms: Vec<_> = set.atoms().filter(touched).collect();
                    if *certain && !atoms.is_empty() {
                        set.retain(|atom| !touched(atom));
                        // A copy by another process can bring the clock back into play.
                        if self.writes.shift.is_some() {
                            self.pending.extend(std::mem::take(set).atoms());
                        }
                    }
                    for atom in atoms {
                        for clock in [atom.plus, atom.minus] {
                            for &source in if clocks.contains(&clock) { sources.as_slice() } else { &[] } {
                                self.push_pre(atom, clock, source, offsets, *span)?;
                                self.check(set)?;
                            }
                        }
                        self.meter.spend(0).await;
                    }
                    self.close(set).await?;
                }
                Effect::Loop(body) => {
                    for turn in 1.. {
                        let mut before = set.clone();
                        Box::pin(self.apply(body, &mut before)).await?;
                        self.count_pass(&before).await?;
                        if !set.absorb(&before) {
                            break;
                        }
                        self.check_turn(turn)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the pending atoms to the set, with what the writes of other processes make of them.
    async fn close(&mut self, set: &mut AtomSet) -> Result<(), Diverges> {
        while let Some(atom) = self.pending.pop() {
            self.atoms_handled += 1;
            self.meter.spend(WORK_PER_ATOM).await;
            if self.is_trivial(atom) || !set.add(atom) {
                continue;
            }
            self.check(set)?;
            for clock in [atom.plus, atom.minus] {
                for write in self.writes.of(clock) {
                    if write.only.is_none() || write.only != self.process {
                        self.push_pre(atom, clock, write.source, &write.offsets, write.span)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// It tells no two valuations apart that the rest of G does not, however much time passes.
    fn is_trivial(&self, atom: Atom) -> bool {
        let future = self.system.is_future(atom.plus.max(atom.minus));
        match (atom.plus, atom.minus) {
            (ZERO, ZERO) => true,
            // `f ≤ 0`, which every G(q) has, already asks that the simulating value is no larger.
            (_, ZERO) if future => true,
            (_, ZERO) => atom.weight < Weight::ZERO,
            (ZERO, _) => !future && atom.weight >= Weight::ZERO,
            _ => false,
        }
    }

    /// The atoms that decide this one after `clock := source + offset`.
    fn push_pre(
        &mut self,
        atom: Atom,
        clock: Slot,
        source: Slot,
        offsets: &ValueSet,
        span: Span,
    ) -> Result<(), Diverges> {
        if clock == atom.plus {
            self.push_shifted(Atom { plus: source, ..atom }, &offsets.negated(), span)
        } else {
            self.push_shifted(Atom { minus: source, ..atom }, offsets, span)
        }
    }

    /// The atom with each of the offsets added to its constant. On a single clock, the extreme one is enough.
    fn push_shifted(&mut self, atom: Atom, offsets: &ValueSet, span: Span) -> Result<(), Diverges> {
        let shifted = |offset: i64| Atom { weight: atom.weight + Weight::at_most(offset), ..atom };
        self.meter.count(10 + offsets.len().min(MAX_DIAGONALS as u64));
        if atom.plus == atom.minus {
            // `x − x` is 0 or ∞, as `x` is defined or not.
            let matters = atom.plus != ZERO && self.system.may_be_undefined();
            self.pending.extend(matters.then(|| Atom::defined(atom.plus, self.system.is_future(atom.plus))));
        } else if atom.is_diagonal() && atom.weight.is_finite() {
            if offsets.len() > MAX_DIAGONALS as u64 {
                return Err(Diverges(span));
            }
            self.pending.extend(offsets.iter().map(shifted));
        } else {
            self.pending.push(shifted(if atom.minus == ZERO { offsets.range.high } else { offsets.range.low }));
        }
        Ok(())
    }
}
