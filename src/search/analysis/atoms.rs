//! Sets of atoms, and the paper's `pre` on them.

use hashbrown::{HashMap, HashSet};

use super::effects::{Effect, Summariser};
use super::intervals::Interval;
use crate::model::{ProcessId, Span};
use crate::search::exits::EdgeRef;
use crate::search::system::System;
use crate::zone::{Atom, Slot, Weight, ZERO};

/// Diagonals in one set, and atoms handled in all, past which G counts as infinite.
const MAX_STEADY: usize = 4_096;
const MAX_WORK: usize = 20_000_000;
/// Likewise turns of a fixpoint in a model that shifts constants, where each turn may add just one more.
const MAX_TURNS: usize = 128;

/// G is infinite or too large, most likely because of this text.
pub struct Diverges(pub Span);

#[derive(Clone, Debug, Default)]
pub struct AtomSet {
    /// For `x ◁ c` only the weakest matters, and for `−y ◁ c` the strongest: under delays they imply the rest.
    bounds: HashMap<(Slot, Slot), Weight>,
    steady: HashSet<Atom>,
}

impl AtomSet {
    fn len(&self) -> usize {
        self.bounds.len() + self.steady.len()
    }

    fn atoms(&self) -> impl Iterator<Item = Atom> {
        let bounds = self.bounds.iter().map(|(&(plus, minus), &weight)| Atom { plus, minus, weight });
        bounds.chain(self.steady.iter().copied())
    }

    /// Returns whether that changed the set.
    pub fn add(&mut self, atom: Atom) -> bool {
        if atom.is_steady() {
            return self.steady.insert(atom);
        }
        let old = self.bounds.get(&(atom.plus, atom.minus));
        let matters = old.is_none_or(|&old| if atom.minus == ZERO { atom.weight > old } else { atom.weight < old });
        if matters {
            self.bounds.insert((atom.plus, atom.minus), atom.weight);
        }
        matters
    }

    /// Adds a set that is closed like this one. Returns whether that changed it.
    pub fn absorb(&mut self, other: &AtomSet) -> bool {
        other.atoms().fold(false, |changed, atom| self.add(atom) | changed)
    }

    /// With `symmetric`, the negations too.
    pub fn into_atoms(mut self, system: &System, symmetric: bool) -> Vec<Atom> {
        if symmetric {
            for atom in self.atoms().collect::<Vec<_>>() {
                self.add(atom.mirrored());
                if atom.is_diagonal() && system.may_be_undefined() {
                    self.steady
                        .extend([atom.plus, atom.minus].map(|clock| Atom::undefined(clock, system.is_future(clock))));
                }
            }
        }
        let mut atoms: Vec<_> = self.atoms().collect();
        atoms.sort_unstable();
        atoms
    }
}

/// One way in which some process changes a clock.
#[derive(Clone, Copy)]
struct Change {
    source: Slot,
    offset: Interval,
    /// The process that does it, unless several do.
    only: Option<ProcessId>,
    span: Span,
}

/// For each clock, all that is ever done to it.
pub struct Foreign<'a> {
    system: &'a System,
    changes: Vec<Vec<Change>>,
    /// The first change that is more than a reset or a release.
    shift: Option<Span>,
}

impl<'a> Foreign<'a> {
    pub fn new(system: &'a System, summariser: &mut Summariser) -> Result<Self, Diverges> {
        let mut foreign = Foreign { system, changes: vec![Vec::new(); system.future.len()], shift: None };
        let (mut places, mut work) = (HashMap::new(), 0);
        for (process, code) in system.processes.iter().enumerate() {
            for edge in (0..code.edges.len() as u32).map(|edge| EdgeRef { process: process as u32, edge }) {
                let (effects, _) = summariser.edge(edge);
                work += effects.iter().map(Effect::size).sum::<usize>();
                if work > MAX_WORK / 4 {
                    return Err(Diverges(edge.get(system.model()).span));
                }
                foreign.record(&effects, process, &mut places);
            }
        }
        Ok(foreign)
    }

    fn record(&mut self, effects: &[Effect], process: ProcessId, places: &mut HashMap<(Slot, Slot), usize>) {
        for effect in effects {
            match effect {
                Effect::Test { .. } => {}
                Effect::Loop(body) => self.record(body, process, places),
                Effect::Change { clocks, sources, offset, span, .. } => {
                    if *sources != [ZERO] || offset.high > 0 {
                        self.shift.get_or_insert(*span);
                    }
                    for (&clock, &source) in
                        clocks.iter().flat_map(|clock| sources.iter().map(move |source| (clock, source)))
                    {
                        let changes = &mut self.changes[usize::from(clock)];
                        let place = *places.entry((clock, source)).or_insert_with(|| {
                            changes.push(Change { source, offset: *offset, only: Some(process), span: *span });
                            changes.len() - 1
                        });
                        let change = &mut changes[place];
                        change.only = change.only.filter(|&only| only == process);
                        change.offset = change.offset.hull(*offset);
                    }
                }
            }
        }
    }

    pub fn seen_by(&self, process: Option<ProcessId>) -> Closure<'_> {
        Closure { foreign: self, process, pending: Vec::new(), work: 0, last: Span::default() }
    }
}

/// Keeps sets closed under the changes that any process but one may make.
pub struct Closure<'a> {
    foreign: &'a Foreign<'a>,
    process: Option<ProcessId>,
    pending: Vec<Atom>,
    work: usize,
    /// The text of the effect that was handled last.
    last: Span,
}

impl Closure<'_> {
    pub fn belongs_to(&mut self, process: ProcessId) {
        self.process = Some(process);
    }

    pub fn spend(&mut self, set: &AtomSet) -> Result<(), Diverges> {
        self.work += 1 + set.len();
        self.check(set)
    }

    /// Called before each turn of a fixpoint but the first.
    pub fn turn(&self, turn: usize) -> Result<(), Diverges> {
        self.foreign.shift.filter(|_| turn > MAX_TURNS).map_or(Ok(()), |span| Err(Diverges(span)))
    }

    fn check(&self, set: &AtomSet) -> Result<(), Diverges> {
        let within = set.steady.len() <= MAX_STEADY && self.work <= MAX_WORK;
        if within { Ok(()) } else { Err(Diverges(self.foreign.shift.unwrap_or(self.last))) }
    }

    /// Turns the atoms that matter after the effects into those that matter before them.
    pub fn pre(&mut self, effects: &[Effect], set: &mut AtomSet) -> Result<(), Diverges> {
        for effect in effects.iter().rev() {
            match effect {
                Effect::Test { plus, minus, strongest, weakest, span } => {
                    self.last = *span;
                    for (&plus, &minus) in plus.iter().flat_map(|plus| minus.iter().map(move |minus| (plus, minus))) {
                        self.push_family(plus, minus, *strongest, *weakest, *span)?;
                        self.close(set)?;
                    }
                }
                Effect::Change { clocks, sources, offset, certain, span } => {
                    self.spend(set)?;
                    let touched = |atom: &Atom| clocks.contains(&atom.plus) || clocks.contains(&atom.minus);
                    let atoms: Vec<_> = set.atoms().filter(touched).collect();
                    if *certain && !atoms.is_empty() {
                        set.bounds.retain(|&(plus, minus), &mut weight| !touched(&Atom { plus, minus, weight }));
                        set.steady.retain(|atom| !touched(atom));
                        // A copy by another process can bring the clock back into play.
                        if self.foreign.shift.is_some() {
                            self.pending.extend(std::mem::take(set).atoms());
                        }
                    }
                    for atom in atoms {
                        for clock in [atom.plus, atom.minus].into_iter().filter(|clock| clocks.contains(clock)) {
                            sources
                                .iter()
                                .try_for_each(|&source| self.push_pre(atom, clock, source, *offset, *span))?;
                        }
                    }
                    self.close(set)?;
                }
                Effect::Loop(body) => {
                    for turn in 1.. {
                        let mut before = set.clone();
                        self.pre(body, &mut before)?;
                        self.spend(&before)?;
                        if !set.absorb(&before) {
                            break;
                        }
                        self.turn(turn)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn close(&mut self, set: &mut AtomSet) -> Result<(), Diverges> {
        while let Some(atom) = self.pending.pop() {
            self.work += 1;
            if self.is_trivial(atom) || !set.add(atom) {
                continue;
            }
            self.check(set)?;
            for clock in [atom.plus, atom.minus] {
                for change in &self.foreign.changes[usize::from(clock)] {
                    if change.only.is_none() || change.only != self.process {
                        self.push_pre(atom, clock, change.source, change.offset, change.span)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// It tells no two valuations apart that the rest of G does not, however much time passes.
    fn is_trivial(&self, atom: Atom) -> bool {
        let future = self.foreign.system.is_future(atom.plus.max(atom.minus));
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
        offset: Interval,
        span: Span,
    ) -> Result<(), Diverges> {
        let shifted = |by: i64| atom.weight + Weight::at_most(by);
        if clock == atom.plus {
            self.push_family(source, atom.minus, shifted(-offset.high), shifted(-offset.low), span)
        } else {
            self.push_family(atom.plus, source, shifted(offset.low), shifted(offset.high), span)
        }
    }

    fn push_family(
        &mut self,
        plus: Slot,
        minus: Slot,
        strongest: Weight,
        weakest: Weight,
        span: Span,
    ) -> Result<(), Diverges> {
        let atom = |weight| Atom { plus, minus, weight };
        if plus == minus {
            // `x − x` is 0 or ∞, as `x` is defined or not.
            let system = self.foreign.system;
            self.pending.extend(
                (plus != ZERO && system.may_be_undefined()).then(|| Atom::defined(plus, system.is_future(plus))),
            );
        } else if let (true, Some(low), Some(high)) =
            (atom(weakest).is_diagonal(), strongest.constant(), weakest.constant())
        {
            if high - low >= MAX_STEADY as i64 {
                return Err(Diverges(span));
            }
            self.pending.extend((low..=high).map(|constant| atom(Weight::finite(constant, weakest.is_strict()))));
        } else {
            self.pending.push(atom(if minus == ZERO { weakest } else { strongest }));
        }
        Ok(())
    }
}
