//! A run that the user builds: each choice is a move and the delay before it.
//!
//! Links keep the choices. `0.2-1.0@1.5` waits 1.5, then takes edge 2 of process 0 with edge 0 of process 1; `@2` only
//! waits; a leading `s1` starts in another combination of initial locations.

use std::sync::Arc;

use hashbrown::HashSet;
use serde::Serialize;

use super::super::zones::{Highlight, Wording};
use super::broadcasts::left_out;
use super::priorities::rival;
use super::reasons::{attempt, blockage, in_no_move, leaving, ruled_out};
use super::telling::{Situation, Taken, deadline, particulars, situation, stretches, taken};
use super::times::{Typed, quoted};
use crate::graph::{EdgeRef, System};
use crate::run::{LimitReached, Position, Simulator, ValueRange, value_ranges};
use crate::zone::Weight;

const MAX_OFFERS: usize = 100;
const MAX_STARTS: usize = 50;

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Simulation {
    /// The choices that could be followed, as a link keeps them.
    choices: Vec<String>,
    /// Why the next one could not.
    problem: Option<String>,
    history: Vec<Taken>,
    /// Absent if no run can start.
    situation: Option<Situation>,
    /// The choice for each start and its locations, while there is one to make.
    starts: Vec<(String, String)>,
    /// Those that are possible come first, then waiting, then those that are blocked.
    offers: Vec<Offer>,
    /// What the offers leave unsaid.
    remarks: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
struct Offer {
    /// With a delay after it, this is a choice.
    prefix: String,
    events: String,
    changes: Vec<String>,
    highlight: Highlight,
    /// When it is possible, or why it never is.
    text: String,
    /// What tells it from its twins, whom a broadcast leaves out, and which step has priority at other times.
    notes: Vec<String>,
    /// A delay after which it is possible, unless it is blocked.
    delay: Option<String>,
    intervals: Vec<Delays>,
}

/// For drawing only: the text has the exact values.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
struct Delays {
    from: f64,
    to: Option<f64>,
    strict: [bool; 2],
}

/// Why the choices cannot be followed further.
struct Refusal(String);

impl From<LimitReached> for Refusal {
    fn from(_: LimitReached) -> Refusal {
        Refusal("This run has grown too long, or its values too large, to be followed further.".into())
    }
}

fn prefix(edges: &[EdgeRef]) -> String {
    edges.iter().map(|edge| format!("{}.{}", edge.process, edge.edge)).collect::<Vec<_>>().join("-") + "@"
}

struct Hand<'a> {
    wording: Wording<'a>,
    simulator: Simulator<'a>,
    /// They share their discrete state, and their stopwatches show 0.
    positions: Vec<Position>,
    time: i64,
    last: Vec<EdgeRef>,
    view: Simulation,
}

pub fn by_hand(system: &Arc<System>, choices: &str) -> Simulation {
    let mut choices = choices.split(',').filter(|choice| !choice.is_empty()).peekable();
    let start = choices.next_if(|choice| choice.starts_with('s'));
    let (mut scale, mut steps, mut unread) = (1, Vec::new(), None);
    for choice in choices {
        let (edges, delay) = choice.split_at(choice.find('@').map_or(0, |at| at + 1));
        match Typed::read(delay.trim()).and_then(|delay| Ok((delay, delay.refine(scale)?))) {
            Ok((delay, finer)) => {
                steps.push((choice, edges, delay));
                scale = finer;
            }
            Err(problem) => {
                unread = Some(problem);
                break;
            }
        }
    }
    let (wording, simulator) = (Wording { system, scale }, Simulator::new(system, scale));
    let mut hand =
        Hand { wording, simulator, positions: Vec::new(), time: 0, last: Vec::new(), view: Simulation::default() };
    let followed = hand.start(start).and_then(|()| {
        steps
            .into_iter()
            .try_for_each(|(choice, edges, delay)| hand.follow(choice, edges, delay.units(scale).map_err(Refusal)?))
    });
    hand.view.problem = followed.err().map(|Refusal(problem)| problem).or(unread);
    if !hand.positions.is_empty() {
        hand.view.situation = Some(situation(wording, &hand.positions, hand.time, &hand.last));
        hand.simulator = Simulator::new(system, scale);
        if hand.offer().is_err() {
            hand.view.remarks.push("There are too many moves or cases here to list them all.".into());
        }
    }
    hand.view
}

impl Hand<'_> {
    fn start(&mut self, choice: Option<&str>) -> Result<(), Refusal> {
        let wanted = choice.and_then(|choice| choice[1..].parse::<i64>().ok());
        let mut why = "some process has no initial location".to_owned();
        for combination in 0..self.wording.system.initial_combinations().min(MAX_STARTS) {
            let arrivals = self.simulator.start(combination)?;
            if let Some(obstacle) = &arrivals.obstacle {
                why = blockage(self.wording, &self.wording.system.layout.initial, &[], obstacle);
                continue;
            }
            self.view.starts.push((format!("s{combination}"), self.wording.state(&arrivals.reached[0].key, 8)));
            if wanted == Some(combination as i64) {
                self.view.choices.push(format!("s{combination}"));
            } else if !self.positions.is_empty() {
                continue;
            }
            self.positions = arrivals.reached;
        }
        if self.view.starts.len() == 1 {
            self.view.starts.clear();
        }
        if self.positions.is_empty() { Err(Refusal(format!("No run can start: {why}."))) } else { Ok(()) }
    }

    fn waiting(&mut self) -> Result<Vec<Position>, LimitReached> {
        let mut waiting = Vec::new();
        for position in &self.positions {
            waiting.extend(self.simulator.wait(position)?);
        }
        Ok(waiting)
    }

    fn delays(&self, positions: &[Position]) -> Vec<ValueRange> {
        value_ranges(self.wording.system, positions, self.simulator.stopwatch(), false)
    }

    fn follow(&mut self, choice: &str, edges: &str, delay: i64) -> Result<(), Refusal> {
        let mut moves = self.simulator.moves(&self.positions[0].key)?.into_iter().chain([Vec::new()]);
        let edges = moves.find(|found| prefix(found) == edges);
        let edges = edges.ok_or_else(|| Refusal(format!("The model has no step {} here.", quoted(choice))))?;
        let (waiting, waited) = (self.waiting()?, self.wording.time(delay));
        let mut reached: Vec<_> = waiting.iter().filter_map(|from| self.simulator.at(from, delay, true)).collect();
        if reached.is_empty() {
            let why = deadline(self.wording, &mut self.simulator, &waiting).unwrap_or_default();
            return Err(Refusal(format!("A delay of {waited} is too long: {why}.")));
        }
        if !edges.is_empty() {
            let wording = self.wording;
            reached = attempt(wording, &mut self.simulator, &reached, &edges)?.map_err(|why| {
                Refusal(format!("After a delay of {waited}, {} is blocked: {why}.", wording.step(&edges)))
            })?;
        }
        reached.iter_mut().for_each(|position| position.zone.reset(self.simulator.stopwatch()));
        self.time = self.time.checked_add(delay).ok_or(LimitReached)?;
        self.view.history.push(taken(self.wording, self.time, &edges));
        self.view.choices.push(choice.into());
        self.view.starts.clear();
        (self.positions, self.last) = (reached, edges);
        Ok(())
    }

    fn offer(&mut self) -> Result<(), LimitReached> {
        let (waiting, key) = (self.waiting()?, self.positions[0].key.clone());
        let (moves, mut blocked) = (self.simulator.moves(&key)?, Vec::new());
        for edges in &moves {
            match attempt(self.wording, &mut self.simulator, &waiting, edges)? {
                Ok(_) if self.view.offers.len() == MAX_OFFERS => return Err(LimitReached),
                Ok(reached) => {
                    let mut notes = particulars(self.wording, edges);
                    notes.extend(left_out(self.wording, &key, edges));
                    let rival = rival(self.wording, &mut self.simulator, &waiting, edges)?;
                    notes.extend(rival.map(|rival| format!("Whenever it is possible, {rival}.")));
                    self.view.offers.push(Offer { notes, ..self.possible(edges, &self.delays(&reached)) });
                }
                Err(why) if blocked.len() < MAX_OFFERS => blocked.push(self.blocked(edges, why)),
                Err(_) => {}
            }
        }
        let why = deadline(self.wording, &mut self.simulator, &waiting);
        if self.view.offers.is_empty() {
            self.view.remarks.push(match &why {
                Some(why) => {
                    format!("A timelock: no step is possible, and time stops, since {why}.")
                }
                None => "A deadlock: no step is possible, now or after any delay.".into(),
            });
        }
        let wait = match (self.delays(&waiting), why) {
            (delays, Some(why)) if delays == [(Weight::ZERO, Weight::ZERO)] => {
                self.blocked(&[], format!("no time may pass, since {why}"))
            }
            (delays, why) => {
                let text = match why {
                    Some(why) => format!("for {}, since {why}", stretches(self.wording, &delays)),
                    None => "for as long as you like".into(),
                };
                let some_time = delays.first().map(|&(_, upper)| self.suggestion((Weight::finite(0, true), upper)));
                Offer { text, delay: some_time, ..self.possible(&[], &delays) }
            }
        };
        blocked.extend(self.unpartnered(&key, &moves));
        self.view.offers.push(wait);
        self.view.offers.extend(blocked);
        Ok(())
    }

    /// The edges out of the current locations that are part of no move.
    fn unpartnered(&self, key: &[u64], moves: &[Vec<EdgeRef>]) -> Vec<Offer> {
        let (wording, processes) = (self.wording, &self.wording.model().processes);
        let moving: HashSet<_> = moves.iter().flatten().map(|edge| (edge.process, edge.edge)).collect();
        let idle = (0..processes.len()).flat_map(|id| leaving(wording, key, id));
        let idle = idle.filter(|edge| !moving.contains(&(edge.process, edge.edge)));
        let impossible = processes.iter().enumerate().flat_map(|(id, process)| {
            ruled_out(wording, key, id).into_iter().enumerate().map(move |(index, (edge, why))| Offer {
                prefix: format!("{id}.never{index}@"),
                events: edge.channel.trim_end_matches(['!', '?']).to_owned(),
                changes: vec![format!("{}: {} → {}", process.name, process.locations[edge.source].name, edge.target)],
                ..self.blocked(&[], why)
            })
        });
        idle.map(|edge| self.blocked(&[edge], in_no_move(wording, key, edge)))
            .chain(impossible)
            .take(MAX_OFFERS)
            .collect()
    }

    fn blocked(&self, edges: &[EdgeRef], text: String) -> Offer {
        let (events, changes) = (self.wording.events(edges), self.wording.changes(edges));
        let highlight = self.wording.highlight(&self.positions[0].key, edges);
        let (notes, intervals) = (Vec::new(), Vec::new());
        Offer { prefix: prefix(edges), events, changes, highlight, text, notes, delay: None, intervals }
    }

    fn possible(&self, edges: &[EdgeRef], delays: &[ValueRange]) -> Offer {
        let length = |weight: Weight| weight.constant().map(|units| units.abs() as f64 / self.wording.scale as f64);
        let drawn = |&(lower, upper): &ValueRange| Delays {
            from: length(lower).unwrap_or(0.0),
            to: length(upper),
            strict: [lower.is_strict(), upper.is_strict()],
        };
        let text = match delays {
            [(Weight::ZERO, Weight::ZERO)] => "only at once".into(),
            [(Weight::ZERO, upper)] if !upper.is_finite() => "after any delay".into(),
            _ => format!("after {}", stretches(self.wording, delays)),
        };
        let delay = delays.first().map(|&first| self.suggestion(first));
        Offer { delay, intervals: delays.iter().map(drawn).collect(), ..self.blocked(edges, text) }
    }

    /// The least delay if there is one, else the next whole number if it fits, else the middle.
    fn suggestion(&self, (lower, upper): ValueRange) -> String {
        let (scale, least) = (self.wording.scale, -lower.constant().unwrap_or(0));
        let whole = (least / scale + 1) * scale;
        match upper.constant() {
            _ if !lower.is_strict() => self.wording.time(least),
            Some(most) if Weight::at_most(whole) > upper => {
                Wording { scale: 2 * scale, ..self.wording }.time(least + most)
            }
            _ => self.wording.time(whole),
        }
    }
}
