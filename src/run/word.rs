//! Whether a model accepts a timed word. The stopwatch shows the time since the start.

use std::rc::Rc;

use super::simulator::{LimitReached, Milestone, Obstacle, Position, Simulator};
use crate::graph::{EdgeRef, FinalGuard};
use crate::model::{EventId, Fault};

/// A step that has all of these events, at this time.
#[derive(Debug)]
pub struct Letter {
    pub events: Vec<EventId>,
    pub time: i64,
}

#[derive(Debug)]
pub enum Acceptance {
    /// The run may end here.
    Accepted(Position),
    /// Time cannot get to the next letter from any of these.
    TooLate(Vec<Position>),
    /// None of these has a move on the next letter.
    NoMove(Vec<Position>),
    /// Here is a move on it that is blocked at its time, and what such moves reach at other times.
    Blocked {
        from: Box<Position>,
        edges: Vec<EdgeRef>,
        obstacle: Box<Obstacle>,
        otherwise: Vec<Position>,
    },
    /// The word was read, and leads to no accepting locations.
    NotAccepting(Position),
    /// It leads to accepting locations, where the final guard fails.
    Unfinished(Position),
    NoStart,
    Fault(Fault),
    Unknown,
}

impl From<LimitReached> for Acceptance {
    fn from(_: LimitReached) -> Acceptance {
        Acceptance::Unknown
    }
}

/// The positions found by silent steps between two letters. Any that are missing make a rejection unknown.
const MAX_SILENT: usize = 2_000;

pub struct WordReader<'a, 'b> {
    simulator: &'b mut Simulator<'a>,
    /// An event that counts as none.
    silent: Option<EventId>,
    cut_short: bool,
    /// The last letter that could be read, on some run.
    latest: Option<Rc<Milestone>>,
}

impl<'a, 'b> WordReader<'a, 'b> {
    /// The target of the simulator's system says which locations accept.
    pub fn new(simulator: &'b mut Simulator<'a>, silent: Option<EventId>) -> Self {
        WordReader { simulator, silent, cut_short: false, latest: None }
    }

    /// The verdict, and one run that it is about: its start, then each letter that was read.
    pub fn read(&mut self, word: &[Letter]) -> (Acceptance, Vec<Rc<Milestone>>) {
        let acceptance = match self.try_to_read(word) {
            Ok(end) => Acceptance::Accepted(end),
            Err(fault @ Acceptance::Fault(_)) => fault,
            Err(_) if self.cut_short => Acceptance::Unknown,
            Err(rejection) => rejection,
        };
        #[expect(clippy::wildcard_enum_match_arm, reason = "this only chooses the run to show")]
        let last = match &acceptance {
            Acceptance::Accepted(at) | Acceptance::Unfinished(at) => at.past.clone(),
            Acceptance::Blocked { from, .. } => from.past.clone(),
            _ => self.latest.take(),
        };
        let mut run: Vec<_> = std::iter::successors(last, |step| step.position.past.clone()).collect();
        run.reverse();
        (acceptance, run)
    }

    fn try_to_read(&mut self, word: &[Letter]) -> Result<Position, Acceptance> {
        let mut positions = Vec::new();
        for combination in 0..self.simulator.system.initial_combinations() {
            let step = self.simulator.start(combination)?;
            if let Some(Obstacle::Fault(fault)) = step.obstacle {
                return Err(Acceptance::Fault(fault));
            }
            for position in step.reached {
                self.simulator.add(&mut positions, position.marked(&[]))?;
            }
        }
        if positions.is_empty() {
            return Err(Acceptance::NoStart);
        }
        self.latest.clone_from(&positions[0].past);
        for letter in word {
            let waiting = self.silent_closure(&positions, Some(letter.time))?;
            positions = self.take(waiting, letter)?;
            self.latest.clone_from(&positions[0].past);
        }

        let mut unfinished = None;
        let ends = self.silent_closure(&positions, None)?;
        for end in &ends {
            let step = self.simulator.finish(end, FinalGuard::Tested)?;
            match (step.reached.into_iter().next(), step.obstacle) {
                (Some(accepted), _) => return Ok(accepted),
                (_, Some(Obstacle::Fault(fault))) => return Err(Acceptance::Fault(fault)),
                _ if unfinished.is_none() => {
                    unfinished = self.simulator.finish(end, FinalGuard::Ignored)?.reached.pop()
                }
                _ => {}
            }
        }
        Err(unfinished.map_or_else(|| Acceptance::NotAccepting(positions.swap_remove(0)), Acceptance::Unfinished))
    }

    fn events(&self, edges: &[EdgeRef]) -> Vec<EventId> {
        let ports = edges.iter().filter_map(|edge| edge.get(self.simulator.system.model()).port);
        ports.map(|port| port.event).filter(|&event| Some(event) != self.silent).collect()
    }

    /// Where delays and silent steps lead. The steps are taken no later than `until`; without it, time is not kept.
    fn silent_closure(&mut self, from: &[Position], until: Option<i64>) -> Result<Vec<Position>, Acceptance> {
        let (mut found, mut arrivals, mut expanded) = (Vec::new(), from.to_vec(), 0);
        loop {
            for mut arrival in arrivals.drain(..) {
                if until.is_none() {
                    arrival.zone.free(self.simulator.stopwatch(), false);
                }
                for position in self.simulator.wait(&arrival)? {
                    self.simulator.add(&mut found, position)?;
                }
            }
            let Some(position) = found.get(expanded) else { return Ok(found) };
            // Past the last letter one good end is enough, however long silent steps could go on.
            if until.is_none() && !self.simulator.finish(position, FinalGuard::Tested)?.reached.is_empty() {
                return Ok(vec![found.swap_remove(expanded)]);
            }
            if found.len() > from.len() + MAX_SILENT {
                self.cut_short = true;
                return Ok(found);
            }
            expanded += 1;
            let in_time = until.map_or(Some(position.clone()), |time| self.simulator.at(position, time, false));
            let Some(position) = in_time else { continue };
            for edges in self.simulator.moves(&position.key)? {
                if self.events(&edges).is_empty() {
                    let step = self.simulator.fire(&position, &edges)?;
                    if let Some(Obstacle::Fault(fault)) = step.obstacle {
                        return Err(Acceptance::Fault(fault));
                    }
                    arrivals.extend(step.reached);
                }
            }
        }
    }

    fn moves_on(&mut self, key: &[u64], letter: &Letter) -> Result<Vec<Vec<EdgeRef>>, LimitReached> {
        let mut moves = self.simulator.moves(key)?;
        moves.retain(|edges| letter.events.iter().all(|event| self.events(edges).contains(event)));
        Ok(moves)
    }

    fn take(&mut self, waiting: Vec<Position>, letter: &Letter) -> Result<Vec<Position>, Acceptance> {
        let on_time: Vec<_> = waiting.iter().filter_map(|from| self.simulator.at(from, letter.time, true)).collect();
        let (mut reached, mut blocked) = (Vec::new(), None);
        for from in &on_time {
            for edges in self.moves_on(&from.key, letter)? {
                let step = self.simulator.fire(from, &edges)?;
                for position in step.reached {
                    self.simulator.add(&mut reached, position.marked(&edges))?;
                }
                match step.obstacle {
                    Some(Obstacle::Fault(fault)) => return Err(Acceptance::Fault(fault)),
                    // A clock that blocks says more than an integer does.
                    Some(obstacle) if matches!(blocked, None | Some((_, _, Obstacle::Integers(_)))) => {
                        blocked = Some((from, edges, obstacle))
                    }
                    _ => {}
                }
            }
        }
        match blocked {
            _ if !reached.is_empty() => Ok(reached),
            Some((from, edges, obstacle)) => {
                let mut otherwise = Vec::new();
                for position in &waiting {
                    for edges in self.moves_on(&position.key, letter)? {
                        otherwise.extend(self.simulator.fire(position, &edges)?.reached);
                    }
                }
                Err(Acceptance::Blocked {
                    from: Box::new(from.clone()),
                    edges,
                    obstacle: Box::new(obstacle),
                    otherwise,
                })
            }
            None if on_time.is_empty() => Err(Acceptance::TooLate(waiting)),
            None => Err(Acceptance::NoMove(on_time)),
        }
    }
}
