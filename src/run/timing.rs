//! Gives a path of the zone graph its delays and predictions.
//!
//! A clock's value is the present minus an anchor: the time of its last reset, or the time that it predicts.
//! So each atom on the path bounds the difference of two points in time.

use super::constraints::{self, Constraint, ORIGIN, Point};
use super::period::{self, Period};
use super::value::{Rational, Value};
use crate::graph::{Hop, Op, System};
use crate::model::ClockId;
use crate::slices::Meter;
use crate::zone::{Atom, Slot, Weight, ZERO};

/// Every choice that a run makes besides its edges.
pub struct Timing {
    /// The value of each clock at the start.
    pub start: Vec<Value>,
    /// For each hop but the first: its time, and the value that each release gives, in order.
    pub hops: Vec<(Rational, Vec<(ClockId, Value)>)>,
}

/// Which of the times that fit a path are wanted.
#[derive(Clone, Copy)]
pub enum Times {
    /// Whole numbers where possible, and else small denominators.
    Simple,
    /// Like `Simple`, but after the model's last step no time passes just to get to a whole number.
    Prompt,
    /// A strict bound is passed by so little that all such margins together stay below 1.
    Tight,
    /// The hops after the one at `start` are a lap, which leads back to the values just after that hop's edges.
    Periodic { start: usize, period: Period },
}

/// A clock is worth `now − point + offset`, provided that the point is defined.
#[derive(Clone, Copy)]
struct Anchor {
    point: Point,
    offset: i128,
}

struct Timeline<'a> {
    system: &'a System,
    /// For each slot. The constant's anchor is the present.
    anchors: Vec<Anchor>,
    /// For each point, whether some atom needs it to be finite. An undefined clock satisfies every
    /// atom that does not, so the others are left undefined.
    defined: Vec<bool>,
    constraints: Vec<Constraint>,
}

pub async fn timing(system: &System, hops: &[Hop], wanted: Times, meter: &mut Meter) -> Option<Timing> {
    let mut timeline = Timeline::new(system);
    timeline.hop(&hops[0]);
    let start = timeline.anchors.clone();
    let (mut moments, mut lap_start) = (Vec::new(), timeline.anchors_at(ORIGIN));
    for hop in &hops[1..] {
        let now = timeline.now();
        moments.push((now, timeline.hop(hop)));
        if matches!(wanted, Times::Periodic { start, .. } if start == moments.len()) {
            lap_start = timeline.anchors_at(now);
        }
        meter.spend(100 + 30 * hop.ops.len() as u64).await;
    }
    (1..start.len() as Slot).for_each(|slot| timeline.retire(slot));
    if let (Times::Periodic { start, .. }, Some(&(end, _))) = (wanted, moments.last()) {
        timeline.close_lap(&lap_start, &timeline.anchors_at(end), &hops[start + 1..]);
    }

    let Timeline { defined, mut constraints, .. } = timeline;
    constraints.retain(|constraint| defined[constraint.plus] && defined[constraint.minus]);
    // The points that are eliminated last get their values first. Reversed, early steps get the whole numbers.
    constraints.reverse();
    let points = defined.len();
    let mut times = match wanted {
        Times::Simple | Times::Prompt => constraints::solve(points, &constraints, meter).await?,
        Times::Tight => {
            let units = 2 * points as i128;
            let in_units =
                |it: &Constraint| Constraint { bound: it.bound * units - i128::from(it.strict), strict: false, ..*it };
            constraints::solve_scaled(points, constraints.iter().map(in_units).collect(), units, meter).await?
        }
        Times::Periodic { period, .. } => period::solve(points, &constraints, period, meter).await?,
    };
    if matches!(wanted, Times::Prompt) {
        let is_unseen = |hop: &&Hop| hop.edges.iter().all(|it| system.model().observer() == Some(it.process as usize));
        let (unseen, mut is_fixed) = (hops[1..].iter().rev().take_while(is_unseen).count(), vec![false; points]);
        moments.iter().map(|&(now, _)| now).chain([ORIGIN]).for_each(|point| is_fixed[point] = true);
        for index in moments.len() - unseen..moments.len() {
            // In an urgent state a hop has the point of the one before.
            if moments[index].0 != index.checked_sub(1).map_or(ORIGIN, |before| moments[before].0) {
                constraints::hasten(moments[index].0, &is_fixed, &constraints, &mut times, meter).await;
            }
        }
    }
    let value = |slot: Slot, anchor: Anchor, now: Point| {
        let finite = Value::Finite(times[now] - times[anchor.point] + anchor.offset);
        if defined[anchor.point] { finite } else { Value::undefined(system.is_future(slot)) }
    };
    let mut hops = Vec::with_capacity(moments.len());
    for (now, released) in moments {
        meter.spend(20 + 200 * released.len() as u64).await;
        let released = released.into_iter().map(|(slot, anchor)| (system.clock(slot), value(slot, anchor, now)));
        hops.push((times[now], released.collect()));
    }
    let start = system.slots.iter().map(|&slot| value(slot, start[usize::from(slot)], ORIGIN));
    Some(Timing { start: start.collect(), hops })
}

impl<'a> Timeline<'a> {
    fn new(system: &'a System) -> Self {
        let anchors = vec![Anchor { point: ORIGIN, offset: 0 }; system.future.len()];
        let mut timeline = Timeline { system, anchors, defined: vec![true], constraints: Vec::new() };
        for slot in 1..system.future.len() as Slot {
            timeline.anchors[usize::from(slot)] = timeline.fresh(false);
            if !system.is_future(slot) {
                timeline.bound(Atom::lower(slot, Weight::ZERO));
            }
        }
        timeline
    }

    fn now(&self) -> Point {
        self.anchors[usize::from(ZERO)].point
    }

    /// The anchors as they were at an earlier moment of the last delay.
    fn anchors_at(&self, now: Point) -> Vec<Anchor> {
        let mut anchors = self.anchors.clone();
        anchors[usize::from(ZERO)].point = now;
        anchors
    }

    /// Each anchor that the lap renews ends one period later than it began, as the present does. The other clocks grow.
    fn close_lap(&mut self, before: &[Anchor], after: &[Anchor], lap: &[Hop]) {
        // For each slot, the one whose value at the start of the lap it ends with a copy of.
        let mut sources: Vec<_> = (0..before.len()).collect();
        for operation in lap.iter().flat_map(|hop| &hop.ops) {
            if let Op::Assign { clock, source, .. } = operation.op {
                sources[usize::from(clock)] = sources[usize::from(source)];
            } else if let Op::Reset(clock) | Op::Release(clock) | Op::Undefine(clock) = operation.op {
                sources[usize::from(clock)] = ZERO.into();
            }
        }
        let is_renewed = |&slot: &usize| (0..sources.len()).fold(slot, |slot, _| sources[slot]) == usize::from(ZERO);
        let pairs: Vec<_> = (0..sources.len()).filter(is_renewed).map(|slot| (before[slot], after[slot])).collect();
        while let Some((old, new)) = pairs.iter().find(|(old, new)| self.defined[old.point] != self.defined[new.point])
        {
            (self.defined[old.point], self.defined[new.point]) = (true, true);
        }
        for (old, new) in pairs {
            let bound = new.offset - old.offset;
            self.constraints.extend([
                Constraint { plus: new.point, minus: old.point, bound, periods: 1, strict: false },
                Constraint { plus: old.point, minus: new.point, bound: -bound, periods: -1, strict: false },
            ]);
        }
    }

    fn fresh(&mut self, defined: bool) -> Anchor {
        self.defined.push(defined);
        Anchor { point: self.defined.len() - 1, offset: 0 }
    }

    /// Returns the clocks that the hop releases, with their new anchors.
    fn hop(&mut self, hop: &Hop) -> Vec<(Slot, Anchor)> {
        let (mut released, mut ceilings) = (Vec::new(), Vec::new());
        for operation in &hop.ops {
            match operation.op {
                Op::Constrain(atom) => self.require(atom),
                Op::Ceiling(atom) => {
                    self.require(atom);
                    ceilings.push(atom);
                }
                Op::Reset(clock) => self.set(clock, self.anchors[usize::from(ZERO)]),
                Op::Assign { clock, source, offset } => {
                    let source = self.anchors[usize::from(source)];
                    self.set(clock, Anchor { offset: source.offset + i128::from(offset), ..source });
                }
                Op::Release(clock) | Op::Undefine(clock) => {
                    let anchor = self.fresh(false);
                    self.set(clock, anchor);
                    released.extend((operation.op == Op::Release(clock)).then_some((clock, anchor)));
                }
                Op::Elapse => {
                    let before = self.now();
                    self.anchors[usize::from(ZERO)] = self.fresh(true);
                    self.constraints.push(Constraint {
                        plus: before,
                        minus: self.now(),
                        bound: 0,
                        periods: 0,
                        strict: false,
                    });
                    ceilings.drain(..).for_each(|atom| self.bound(atom));
                }
                Op::Decide { .. } | Op::Choice { .. } | Op::Jump(_) => {}
                Op::Blocked | Op::Fault(_) | Op::DeferFault { .. } => {}
            }
        }
        released
    }

    fn set(&mut self, clock: Slot, anchor: Anchor) {
        self.retire(clock);
        self.anchors[usize::from(clock)] = anchor;
    }

    /// A future clock that is at most 0 when it loses its anchor has been so all along.
    fn retire(&mut self, clock: Slot) {
        if self.system.is_future(clock) {
            self.bound(Atom::upper(clock, Weight::ZERO));
        }
    }

    fn require(&mut self, atom: Atom) {
        if atom.weight != Weight::MINUS_INFINITY {
            self.defined[self.anchors[usize::from(atom.plus)].point] |= !self.system.is_future(atom.plus);
            self.defined[self.anchors[usize::from(atom.minus)].point] |= self.system.is_future(atom.minus);
        }
        self.bound(atom);
    }

    /// The atom, to hold if both of its clocks turn out to be defined.
    fn bound(&mut self, atom: Atom) {
        let (plus, minus) = (self.anchors[usize::from(atom.plus)], self.anchors[usize::from(atom.minus)]);
        let Some(constant) = atom.weight.constant() else { return };
        let (bound, strict) = (i128::from(constant) - plus.offset + minus.offset, atom.weight.is_strict());
        // Between clocks with one anchor, only an atom that fails says anything.
        if plus.point != minus.point || bound < i128::from(strict) {
            self.constraints.push(Constraint { plus: minus.point, minus: plus.point, bound, periods: 0, strict });
        }
    }
}
