//! From a cycle of the zone graph to a concrete run that goes on for ever, and has been checked.
//!
//! The cycle is unrolled, and a lap is solved for that leads back to the values that it began with. Not every cycle
//! has one. Then a lap will do that ends in the region in which it began: the same edges can be taken again.

use std::sync::Arc;

use hashbrown::HashSet;

use super::period::Period;
use super::replay::{Replay, Snapshot};
use super::timing::{Times, timing};
use super::value::{Rational, Value};
use super::witness::{PATH_LOST, Repetition, Trail, Witness, WitnessError};
use crate::graph::{Hop, Lasso, Op, Path, System};
use crate::model::{ClockKind, Variables};
use crate::slices::Meter;
use crate::small_module::sort;
use crate::spec::{Acceptance, CycleKind};
use crate::zone::{Atom, Weight, ZERO};

/// After how many laps a periodic one is tried. The zones of a cycle have settled already, so few are needed.
const UNROLLINGS: [usize; 5] = [0, 1, 2, 4, 8];
/// How many laps are timed at once, in search of a region that recurs. Simple times read better, but a value that
/// must fall on each lap then falls by whole units for as long as it can.
const SAMPLES: [(usize, Times); 4] = [(6, Times::Simple), (6, Times::Tight), (16, Times::Tight), (48, Times::Tight)];
/// The laps that are shown of a run with no period.
pub const LAPS_SHOWN: usize = 3;
/// The laps of a pump that its run takes.
const PUMPED_LAPS: usize = 2;

struct Unrolling<'a> {
    system: &'a Arc<System>,
    acceptance: &'a Acceptance,
    stem: Trail,
    lap: Vec<Hop>,
}

/// The run around a lasso: for ever, or for a pump, a few times and then to the target. `None` if no endless run
/// along it could be checked.
pub async fn lasso_witness(
    system: &Arc<System>,
    lasso: &Lasso,
    meter: &mut Meter,
) -> Result<Option<Witness>, WitnessError> {
    let mut path = Path::new(system, None);
    let stem = Trail::along(&mut path, &lasso.stem, meter).await?;
    let mut lap = Vec::new();
    for leg in lasso.lap.iter().chain(&lasso.exit) {
        lap.push(path.follow_leg(leg, meter).await.ok_or(PATH_LOST)?);
    }
    let exit = lap.split_off(lasso.lap.len());
    let acceptance = system.problem.cycle.as_ref().expect("a lasso answers a question on cycles");
    let unrolling = Unrolling { system, acceptance, stem, lap };
    let periods: &[Period] = match acceptance.kind {
        CycleKind::Divergent => &[Period::Positive],
        CycleKind::AnyTime => &[Period::Positive, Period::Zero],
        CycleKind::Zeno => &[Period::Zero],
        CycleKind::Pump if unrolling.laps_may_shrink() => return Ok(None),
        CycleKind::Pump => {
            let mut trail = unrolling.trail(unrolling.stem.hops.len() + PUMPED_LAPS * unrolling.lap.len());
            trail.hops.extend(exit.into_iter().chain([path.conclude(meter).await.ok_or(PATH_LOST)?]));
            return trail.witness(system, meter).await.map(Some);
        }
    };
    for &period in periods {
        for start in unrolling.starts() {
            if let Some(witness) = unrolling.periodic(start, period, meter).await {
                return Ok(Some(witness));
            }
        }
    }
    for sample in SAMPLES.into_iter().filter(|_| !unrolling.laps_may_shrink()) {
        if let Some(witness) = unrolling.with_recurring_region(sample, meter).await? {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

impl Unrolling<'_> {
    /// Time must grow, but the laps might get ever shorter. They cannot if each resets a clock that it also needs to
    /// be 1 or more, as a fixed tick does.
    fn laps_may_shrink(&self) -> bool {
        let ops = || self.lap.iter().flat_map(|hop| &hop.ops).map(|operation| operation.op);
        let resets: HashSet<_> =
            ops().filter_map(|op| if let Op::Reset(clock) = op { Some(clock) } else { None }).collect();
        let assigned: HashSet<_> =
            ops().filter(|op| matches!(op, Op::Assign { .. } | Op::Undefine(_))).map(Op::clock).collect();
        let takes_a_unit = |op| {
            matches!(op, Op::Constrain(Atom { plus: ZERO, minus, weight })
                if weight <= Weight::at_most(-1) && resets.contains(&minus) && !assigned.contains(&minus))
        };
        self.acceptance.kind.takes_time() && !ops().any(takes_a_unit)
    }

    fn hops(&self) -> impl Iterator<Item = &Hop> {
        self.stem.hops.iter().chain(self.lap.iter().cycle())
    }

    fn trail(&self, hops: usize) -> Trail {
        Trail { locations: self.stem.locations.clone(), hops: self.hops().take(hops).cloned().collect() }
    }

    fn is_observer_alone(&self, hop: &Hop) -> bool {
        hop.edges.first().is_some_and(|edge| self.system.model().observer() == Some(edge.process as usize))
    }

    /// The hops after which a lap may begin, earliest first. It begins and ends where a reader of the run, who does
    /// not see the observer, sees a state.
    fn starts(&self) -> Vec<usize> {
        let (first, len) = (self.stem.hops.len() - 1, self.lap.len());
        let waits = self.lap.iter().all(|hop| self.is_observer_alone(hop));
        let is_seen: Vec<_> =
            self.hops().take(first + 2 * len + 1).map(|hop| waits || !self.is_observer_alone(hop)).collect();
        let start =
            (first..=first + len).find(|&at| is_seen[at] && is_seen[at + len]).expect("a lap ends as it begins");
        UNROLLINGS.iter().map(|laps| start + laps * len).collect()
    }

    async fn periodic(&self, start: usize, period: Period, meter: &mut Meter) -> Option<Witness> {
        let trail = self.trail(start + self.lap.len() + 1);
        let timing = timing(self.system, &trail.hops, Times::Periodic { start, period }, meter).await?;
        // Periodic times are a guess, which the replay may refuse.
        let (mut witness, replay) = trail.replay(self.system, timing, meter).await.ok()?;
        let ((begin, before), after) = (witness.after(start), &witness.end);
        let growth = before.clocks.iter().zip(&after.clocks).map(|(&before, &after)| match (before, after) {
            (Value::Finite(before), Value::Finite(after)) => Some(after - before),
            _ => (before == after).then_some(Rational::ZERO),
        });
        let (growth, period) = (growth.collect::<Option<Vec<_>>>()?, witness.duration - begin);
        self.repeats(replay, &witness, start, self.lap.len(), growth, meter).await.then_some(())?;
        witness.repetition = Some(Repetition { from: start, period: Some(period) });
        Some(witness)
    }

    async fn with_recurring_region(
        &self,
        (laps, times): (usize, Times),
        meter: &mut Meter,
    ) -> Result<Option<Witness>, WitnessError> {
        let (first, len) = (self.starts()[0], self.lap.len());
        let trail = self.trail(first + laps * len + 1);
        let timing = timing(self.system, &trail.hops, times, meter).await.ok_or(PATH_LOST)?;
        let (mut witness, replay) = trail.replay(self.system, timing, meter).await?;
        let growth = self.idle_clocks();
        let regions: Vec<_> = (0..laps).map(|lap| region(witness.after(first + lap * len).1, &growth)).collect();
        let mut choices =
            (1..laps).flat_map(|every| (0..laps.saturating_sub(LAPS_SHOWN * every)).map(move |lap| (lap, every)));
        let recurs = |&(lap, every): &_| (1..=LAPS_SHOWN).all(|later| regions[lap + later * every] == regions[lap]);
        let Some((lap, every)) = choices.find(recurs) else { return Ok(None) };
        let from = first + lap * len;
        if !self.repeats(replay, &witness, from, every * len, growth, meter).await {
            return Ok(None);
        }
        witness.steps.truncate(from + LAPS_SHOWN * every * len);
        let (duration, end) = witness.after(witness.steps.len());
        let repetition = Some(Repetition { from, period: None });
        Ok(Some(Witness { duration, end: end.clone(), repetition, ..witness }))
    }

    /// A positive growth for each history clock that the lap neither changes nor bounds from above, and so does not
    /// need to bring back.
    fn idle_clocks(&self) -> Vec<Rational> {
        let mut is_idle: Vec<_> = self.system.future.iter().map(|future| !future).collect();
        for operation in self.lap.iter().flat_map(|hop| &hop.ops) {
            let clock = match operation.op {
                Op::Constrain(atom) | Op::Ceiling(atom) if atom.weight.is_finite() => atom.plus,
                Op::Assign { clock, source, .. } => {
                    is_idle[usize::from(source)] = false;
                    clock
                }
                Op::Reset(clock) | Op::Release(clock) | Op::Undefine(clock) => clock,
                Op::Constrain(_) | Op::Ceiling(_) | Op::Elapse | Op::Decide { .. } | Op::Choice { .. } => continue,
                Op::Jump(_) | Op::Blocked | Op::Fault(_) | Op::DeferFault { .. } => continue,
            };
            is_idle[usize::from(clock)] = false;
        }
        self.system.slots.iter().map(|&slot| i128::from(is_idle[usize::from(slot)]).into()).collect()
    }

    /// Checks by plain evaluation that these steps of the witness are an accepting lap, and stay possible however
    /// often its clocks grow by these amounts.
    async fn repeats(
        &self,
        mut replay: Replay<'_>,
        witness: &Witness,
        from: usize,
        len: usize,
        growth: Vec<Rational>,
        meter: &mut Meter,
    ) -> bool {
        let (model, steps, (mut now, first)) =
            (self.system.model(), &witness.steps[from..from + len], witness.after(from));
        let Acceptance { kind, recurring, needs_step, tick, .. } = self.acceptance;
        (replay.state, replay.growth) = (first.clone(), growth.clone());
        let mut has_recurred = vec![false; recurring.len()];
        for step in steps {
            let delay = step.time - std::mem::replace(&mut now, step.time);
            if replay.wait(delay).and_then(|()| replay.step(&step.edges, &step.released)).is_err() {
                return false;
            }
            has_recurred.iter_mut().zip(recurring).for_each(|(has, it)| *has |= replay.holds(it) == Ok(true));
            meter.spend(2 * replay.take_work()).await;
        }
        let mut leaders =
            steps.iter().map(|step| (model.observer() == Some(step.edges[0].process as usize), step.edges[0].edge));
        let is_kept = |clock: usize| {
            let is_released = steps.iter().flat_map(|step| &step.released).any(|&(other, _)| other == clock);
            is_released
                || first.clocks[clock] == Value::MinusInfinity
                || (!kind.keeps_predictions() && growth[clock] == Rational::ZERO)
        };
        (&replay.state.locations, &replay.state.ints, &replay.growth) == (&first.locations, &first.ints, &growth)
            && growth.iter().all(|&growth| growth >= Rational::ZERO)
            && (0..model.clocks.len()).filter(|&clock| model.clocks[clock].kind == ClockKind::Future).all(is_kept)
            && (!kind.takes_time() || now > witness.after(from).0)
            && !has_recurred.contains(&false)
            && (!needs_step || leaders.clone().any(|(is_observer, _)| !is_observer))
            && tick.is_none_or(|tick| leaders.any(|leader| leader == (true, tick.edge as u32)))
    }
}

/// What whole numbers can tell about the clocks that do not grow: the whole part of each, and the order of their
/// fractions. No constant cuts it off, so the same steps are possible from two states of one region in any model.
fn region(state: &Snapshot, growth: &[Rational]) -> Vec<(Value, usize)> {
    let values =
        state.clocks.iter().zip(growth).filter(|(_, growth)| **growth == Rational::ZERO).map(|(&value, _)| value);
    let fraction = |value: Value| value.finite().map_or(Rational::ZERO, |value| value - value.floor());
    let mut fractions: Vec<_> = values.clone().map(fraction).chain([Rational::ZERO]).collect();
    sort(&mut fractions);
    fractions.dedup();
    let place = |value: Value| fractions.partition_point(|&other| other < fraction(value));
    values.map(|value| (value + Value::Finite(-fraction(value)), place(value))).collect()
}
