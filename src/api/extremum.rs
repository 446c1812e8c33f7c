//! Finds a `max` or a `min` by asking whether its quantity reaches one level after another.
//!
//! Stored zones do not give the bound, since the simulation drops values that no test tells apart. Each probe puts
//! its own test into G. That there is no bound is proved by one path that allows any value, or by a pump.

use super::conclusion::Conclusion;
use super::limits::{CutShort, Limits};
use super::narrate::Narrator;
use super::solver::{Found, Solver, refusal};
use crate::graph::Exceeded;
use crate::model::{Extreme, Measure};
use crate::run::Value;
use crate::slices::{SLICE, pause};
use crate::spec::{Level, Query, Threshold};

/// A pump is looked for once this many probes have succeeded and none has failed.
const PROBES_BEFORE_PUMP: u32 = 3;
/// It gets this much work, and a multiple of all before it. If that is too little, the probes get another turn.
const PUMP_WORK: u64 = 500 * SLICE;
const PUMP_MULTIPLE: u64 = 10;
/// No zone holds a level beyond this.
const HIGHEST: Level = Level(1 << 59);

/// How far the quantity gets toward its extreme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// It is infinite in the other direction.
    Nowhere,
    Level(Level),
    Unbounded,
}

/// The furthest reach, and a run that shows it. With a fault in that run, the reach means nothing.
pub async fn extremum(
    solver: &mut Solver<'_>,
    index: usize,
    measure: &Measure,
    mut limits: Limits,
) -> Result<(Reach, Found), Conclusion> {
    let model = &solver.inputs.model;
    let probe = |level| Query::Probe(index, Threshold::Level(level));
    let first = if measure.may_be_unbounded(model) { probe(Level(0)) } else { Query::Check(index) };
    let mut best = solver.find(first, limits).await?;
    let (mut impossible, mut stride, mut successes) = (None::<Level>, 1, 0);
    loop {
        let reached = match reach(solver, measure, &mut best).await? {
            Reach::Level(level) if best.witness.fault.is_none() => level,
            Reach::Nowhere if best.witness.fault.is_none() => {
                match solver.find(Query::Probe(index, Threshold::Finite), limits).await {
                    Err(Conclusion::Unreachable) => return Ok((Reach::Nowhere, best)),
                    found => best = found?,
                }
                continue;
            }
            settled => return Ok((settled, best)),
        };
        successes += 1;
        // Every other probe asks for the very next level: the best value along a path is often the best of all.
        let mut is_modest = successes % 2 == 1;
        if measure.may_be_pumped(model) && impossible.is_none() && is_modest && successes >= PROBES_BEFORE_PUMP {
            let budget = limits.with_max_work(PUMP_WORK + (1 + PUMP_MULTIPLE) * solver.work());
            match solver.find(Query::Pump(index), budget).await {
                Ok(pumped) => return Ok((Reach::Unbounded, pumped)),
                // `x := x + 1` drives a clock up in no time, which no pump shows.
                Err(Conclusion::Unreachable) if !model.copies_clocks() => impossible = Some(HIGHEST),
                Err(Conclusion::Unreachable | Conclusion::Unknown(_)) => limits.may_not_end_after(solver.work()),
                Err(error) => return Err(error),
            }
        }
        best = loop {
            let room = impossible.unwrap_or(HIGHEST).0 - reached.0;
            if room <= 1 && impossible.is_none_or(|level| level == HIGHEST) {
                return Err(Conclusion::Unknown(CutShort::by_capacity(Exceeded::Width)));
            } else if room <= 1 {
                return Ok((Reach::Level(reached), best));
            }
            stride = if is_modest { stride } else { (4 * stride).min(room / 2) };
            let level = Level(reached.0 + if is_modest { 1 } else { stride });
            // Many small searches must not add up to one long slice.
            pause().await;
            match solver.find(probe(level), limits).await {
                Err(Conclusion::Unreachable) => (impossible, is_modest) = (Some(level), false),
                found => break found?,
            }
        };
    }
}

/// How far the quantity gets on the run. If other times along the same path take it further, they become the run's.
async fn reach(solver: &mut Solver<'_>, measure: &Measure, found: &mut Found) -> Result<Reach, Conclusion> {
    let (system, model) = (&found.prepared.system, &solver.inputs.model);
    if found.witness.fault.is_some() {
        return Ok(Reach::Nowhere);
    }
    if let (&Query::Probe(_, Threshold::Level(asked)), Some(trail)) = (&found.query, &mut found.trail)
        && measure.may_be_unbounded(model)
    {
        let level = trail.stretch(system, measure.span, asked, model.largest_constant(), &mut solver.meter).await;
        found.witness =
            trail.witness(system, &mut solver.meter).await.map_err(|error| refusal(system.model(), error))?;
        return Ok(level.map_or(Reach::Unbounded, Reach::Level));
    }
    let value = Narrator::new(&system.problem, &solver.inputs.source).quantity(measure, &found.witness);
    Ok(match if measure.extreme == Extreme::Max { value } else { -value } {
        Value::Finite(value) => Reach::Level(Level::new(value.floor().to_integer() as i64, !value.is_integer())),
        Value::MinusInfinity | Value::Infinity => Reach::Nowhere,
    })
}

impl Reach {
    /// The bound, and whether it is attained.
    pub fn bound(self, extreme: Extreme) -> (Value, bool) {
        let (value, attained) = match self {
            Reach::Nowhere => (Value::MinusInfinity, false),
            Reach::Level(level) => ((level.constant() + i64::from(level.is_strict())).into(), !level.is_strict()),
            Reach::Unbounded => (Value::Infinity, false),
        };
        (if extreme == Extreme::Max { value } else { -value }, attained)
    }
}
