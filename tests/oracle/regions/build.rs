//! Builds the region graph of a case.

use hashbrown::HashMap;

use super::ceilings::{Diagonal, ceilings};
use super::graph::{Arc, Graph, HIT, Marks, Node, STEP, TICK, holding, settled};
use super::region::{Region, halves, next_regions, spread};
use super::{Obstacle, Route};
use crate::model::{Case, Condition, Kind, Liveness, Measure, Quantity, Subject};
use crate::semantics::{Fault, Horizon, Instant, Move, Semantics, State, UNIT, then};

const NOW: Instant = Instant::known(0);

impl From<Fault> for Obstacle {
    fn from(_: Fault) -> Obstacle {
        Obstacle::Fault
    }
}

/// A clock that may start at any moment that the question is about. It is undefined while it does not run.
#[derive(Clone, Copy)]
pub enum Stopwatch {
    /// Starts where a response is due, and hits when it passes the deadline.
    Deadline { clock: usize, deadline: i128, has_trigger: bool },
    /// Starts at an occurrence, and hits at the next step on this event. It stands in for an `until`.
    Until { clock: usize, event: usize },
}

pub struct Explorer<'a> {
    pub semantics: Semantics<'a>,
    pub stopwatch: Option<Stopwatch>,
    /// The history clock whose gains the arcs record.
    pub measured: Option<usize>,
    case: &'a Case,
    /// With a route, each state has one more integer: the position on it.
    route: Option<Route<'a>>,
    diagonals: Vec<Diagonal>,
    /// The clock that ticks.
    time: Option<usize>,
}

/// The case with the clocks that its question needs besides: for the time since the start, and a stopwatch.
pub fn with_own_clocks(case: &Case) -> Case {
    let mut case = case.clone();
    case.model.clocks.extend([Kind::Observer, Kind::History]);
    case
}

impl<'a> Explorer<'a> {
    /// The case must come from [`with_own_clocks`].
    pub fn new(case: &'a Case, route: Option<Route<'a>>) -> Result<Self, Obstacle> {
        let (mut horizon, mut diagonals) = ceilings(case)?;
        let kinds = &case.model.clocks;
        let (time, clock) = (kinds.len() - 2, kinds.len() - 1);
        horizon.ceilings[time..].fill(-1);
        diagonals.retain(|it| it.clocks[0] != it.clocks[1] && it.clocks.iter().all(|&clock| clock < time));
        let (mut stopwatch, mut measured) = (None, None);
        match case.subject {
            Subject::Runs(Liveness::Response { ref trigger, deadline: Some(deadline), .. }) => {
                horizon.ceilings[clock] = deadline.into();
                stopwatch =
                    Some(Stopwatch::Deadline { clock, deadline: deadline.into(), has_trigger: trigger.is_some() });
            }
            Subject::Bound(Measure { quantity: Quantity::Clock { clock: quantity, .. }, .. }) => {
                if let Kind::Until(event) = kinds[quantity] {
                    (stopwatch, measured) = (Some(Stopwatch::Until { clock, event }), Some(clock));
                } else if !kinds[quantity].is_future() {
                    measured = Some(quantity);
                }
            }
            _ => {}
        }
        let is_timeless = matches!(
            case.subject,
            Subject::Bound(_) | Subject::Events(..) | Subject::Cycle { zeno: true, .. } | Subject::Paths { .. }
        );
        let time = (!is_timeless).then_some(time);
        horizon.counted = time.into_iter().chain(measured).collect();
        if let Some(clock) = measured {
            horizon.ceilings[clock] = horizon.ceilings[clock].max(0);
        }
        let mut semantics = Semantics::new(&case.model, UNIT);
        (0..kinds.len()).for_each(|clock| semantics.kept[clock] |= case.claim_reads(clock));
        semantics.horizon = Some(horizon);
        Ok(Explorer { semantics, stopwatch, measured, case, route, diagonals, time })
    }

    pub fn horizon(&self) -> &Horizon {
        self.semantics.horizon.as_ref().expect("it was given one")
    }

    pub fn explore(&self, budget: usize) -> Result<Graph, Obstacle> {
        let futures = || {
            let is_kept_future =
                |&clock: &usize| self.case.model.clocks[clock].is_future() && self.semantics.kept[clock];
            (0..self.case.model.clocks.len()).filter(is_kept_future)
        };
        let mut graph = Graph { predictions: futures().map(settled).sum(), ..Graph::default() };
        let mut known = HashMap::new();
        for mut state in self.semantics.initial_states()? {
            state.integers.extend(self.route.map(|_| 0));
            if let Some(Stopwatch::Deadline { clock, has_trigger: false, .. }) = self.stopwatch {
                self.enter(with_stamp(state.clone(), clock, Some(NOW)), &mut graph.nodes, &mut known)?;
            }
            self.enter(state, &mut graph.nodes, &mut known)?;
        }
        graph.initial = graph.nodes.len();
        let mut from = 0;
        while let Some(node) = graph.nodes.get(from) {
            if self.horizon().lost_track.get() {
                return Err(Obstacle::Inexact);
            }
            if graph.nodes.len() > budget {
                return Err(Obstacle::TooLarge);
            }
            let undefined: Marks = futures().filter(|&clock| node.state.stamps[clock].is_none()).map(settled).sum();
            let (always, before) = (node.truths | undefined, self.reading(&node.state));
            for (state, marks) in self.successors(node)? {
                let (marks, gain) = (marks | always, self.reading(&state) - before);
                let targets = self.enter(state, &mut graph.nodes, &mut known)?;
                graph.arcs.extend(targets.iter().map(|&to| Arc { from, to, marks, gain }));
            }
            from += 1;
        }
        Ok(graph)
    }

    /// The measured clock in halves, or 0.
    pub fn reading(&self, state: &State) -> i64 {
        self.measured.and_then(|clock| state.stamps[clock]).map_or(0, |stamp| halves(-stamp.ticks()))
    }

    /// The nodes of a state. There are several only if a condition of the claim asks for a promise.
    fn enter(&self, mut state: State, nodes: &mut Vec<Node>, known: &mut Known) -> Result<Vec<usize>, Fault> {
        let region = |state: &State| Region::of(state, self.horizon(), &self.diagonals);
        let whole = region(&state);
        if let Some(parts) = known.get(&(whole.clone(), None)) {
            return Ok(parts.clone());
        }
        spread(&mut state);
        let mut parts = vec![Node { state, truths: 0 }];
        if matches!(self.case.subject, Subject::Runs(_) | Subject::Cycle { .. } | Subject::Paths { .. }) {
            for (index, condition) in self.case.conditions().into_iter().enumerate() {
                for Node { state, truths } in std::mem::take(&mut parts) {
                    for (truth, truths) in [(true, truths | holding(index)), (false, truths)] {
                        let states = self.semantics.assume(state.clone(), condition, truth)?;
                        parts.extend(states.into_iter().map(|state| Node { state, truths }));
                    }
                }
            }
        }
        let mut number = |part: Node| {
            let key = (region(&part.state), Some(part.truths));
            known.entry(key).or_insert_with(|| {
                nodes.push(part);
                vec![nodes.len() - 1]
            })[0]
        };
        let numbers: Vec<_> = parts.into_iter().map(&mut number).collect();
        known.insert((whole, None), numbers.clone());
        Ok(numbers)
    }

    fn successors(&self, node: &Node) -> Result<Vec<(State, Marks)>, Fault> {
        let (state, mut successors) = (&node.state, Vec::new());
        if let Some(Stopwatch::Deadline { clock, .. }) = self.stopwatch {
            let is_answered = node.truths & holding(0) != 0;
            let is_due = node.truths & holding(1) != 0;
            match state.stamps[clock] {
                Some(_) if is_answered => return Ok(successors),
                None if is_due => successors.push((with_stamp(state.clone(), clock, Some(NOW)), 0)),
                _ => {}
            }
        }
        self.add_delays(state, &mut successors)?;
        if let Some(Route { steps, from }) = self.route {
            let mut state = state.clone();
            let position = state.integers.pop().expect("it is the last integer") as usize;
            state.integers.push(if position + 1 < steps.len() { position + 1 } else { from } as i64);
            if self.semantics.steps(&state).contains(&steps[position]) {
                self.add_step(&state, &steps[position], &mut successors)?;
            }
        } else {
            for step in self.semantics.steps(state) {
                self.add_step(state, &step, &mut successors)?;
            }
        }
        Ok(successors)
    }

    fn add_delays(&self, state: &State, successors: &mut Vec<(State, Marks)>) -> Result<(), Fault> {
        let is_due = |(kind, stamp): (&Kind, &Option<Instant>)| kind.is_future() && *stamp == Some(NOW);
        if self.semantics.is_urgent(state) || self.case.model.clocks.iter().zip(&state.stamps).any(is_due) {
            return Ok(());
        }
        for later in then(next_regions(state, self.horizon()), |it| self.semantics.within_invariants(it))? {
            let ticks = self.time.is_some_and(|clock| self.horizon().fraction(&later, clock) == Some(0));
            let marks = if ticks { TICK } else { 0 };
            successors.push(match self.stopwatch {
                Some(Stopwatch::Deadline { clock, deadline, .. })
                    if later.stamps[clock].is_some_and(|start| -start.ticks() > deadline * UNIT) =>
                {
                    (with_stamp(later, clock, None), marks | HIT)
                }
                _ => (later, marks),
            });
        }
        Ok(())
    }

    fn add_step(&self, state: &State, step: &[Move], successors: &mut Vec<(State, Marks)>) -> Result<(), Fault> {
        let reached = self.semantics.fire(state.clone(), step)?;
        if reached.is_empty() {
            return Ok(());
        }
        let released = (0..state.stamps.len()).filter(|&clock| self.semantics.releases(step, clock));
        let marks = STEP | released.map(settled).sum::<Marks>();
        let occurrences = match self.occurrence() {
            Some((events, sought)) if events.iter().any(|&event| self.semantics.carries(step, event)) => {
                self.semantics.fire_where(state.clone(), step, Some(sought))?
            }
            _ => Vec::new(),
        };
        let Some(Stopwatch::Until { clock, event }) = self.stopwatch else {
            successors.extend(reached.into_iter().map(|state| (state, marks)));
            successors.extend(occurrences.into_iter().map(|state| (state, marks | HIT)));
            return Ok(());
        };
        let is_running = state.stamps[clock].is_some();
        if is_running && self.semantics.carries(step, event) {
            successors.extend(reached.into_iter().map(|state| (with_stamp(state, clock, None), marks | HIT)));
            return Ok(());
        }
        let started = occurrences.into_iter().filter(|_| !is_running).map(|it| with_stamp(it, clock, Some(NOW)));
        successors.extend(reached.into_iter().chain(started).map(|state| (state, marks)));
        Ok(())
    }

    /// The events that the question is about, and the truth value that it seeks of a condition there.
    fn occurrence(&self) -> Option<(&[usize], (&Condition, bool))> {
        match &self.case.subject {
            Subject::Events(events, condition)
            | Subject::EndlessEvents(events, condition)
            | Subject::Bound(Measure { events, condition, .. }) => {
                Some((events, (condition, self.case.sought_truth())))
            }
            _ => None,
        }
    }
}

/// The nodes of each region: all of them, and the one with given truth values.
type Known = HashMap<(Region, Option<Marks>), Vec<usize>>;

fn with_stamp(mut state: State, clock: usize, stamp: Option<Instant>) -> State {
    state.stamps[clock] = stamp;
    state
}
