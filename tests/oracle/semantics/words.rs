//! Claims, evaluated directly on timed words: `since` and `until` look along the word, and nothing is predicted.

use super::{Fault, Instant, Move, Semantics, State, Timeline, then};
use crate::model::{Action, Case, Comparison, Condition, Kind, Operand, Process, Subject, Summand};

/// One step of a run.
#[derive(Clone, Debug)]
pub struct Letter {
    /// Only a `sync` line joins different events.
    pub events: Vec<usize>,
    /// The state in which the step is taken.
    pub before: State,
}

/// A location of an automaton, and when its clock was last reset.
type Thread = (usize, Instant);

impl Semantics<'_> {
    pub fn letter(&self, before: State, step: &[Move]) -> Letter {
        Letter { events: step.iter().filter_map(|&taken| self.edge(taken).event).collect(), before }
    }

    /// Whether a run that ends in `end` is one that the claim looks for.
    pub fn run_decides(&self, case: &Case, word: &[Letter], end: State) -> Result<bool, Fault> {
        for end in self.may_end(end)? {
            let decides = match &case.subject {
                Subject::States(condition) => !self.assume(end, condition, case.sought_truth())?.is_empty(),
                Subject::Events(..) => !self.deciding_steps(case, word, &end)?.is_empty(),
                Subject::Automaton(automaton) => {
                    self.is_accepting(&end) && self.automaton_may_answer(automaton, word, &end, case.sought_truth())?
                }
                _ => unreachable!("no finite run decides this"),
            };
            if decides {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The steps at which the run gives conclusive evidence on a claim about events.
    pub fn deciding_steps(&self, case: &Case, word: &[Letter], end: &State) -> Result<Vec<usize>, Fault> {
        let Subject::Events(events, condition) = &case.subject else { return Ok(Vec::new()) };
        self.occurrences(events, &self.conclusive(condition, case.sought_truth()), word, end)
    }

    /// The steps on these events at which the condition holds.
    pub fn occurrences(
        &self,
        events: &[usize],
        sought: &Condition,
        word: &[Letter],
        end: &State,
    ) -> Result<Vec<usize>, Fault> {
        let mut steps = Vec::new();
        for (position, letter) in word.iter().enumerate() {
            if letter.events.iter().any(|event| events.contains(event))
                && !self.assume(self.view(word, position, end), sought, true)?.is_empty()
            {
                steps.push(position);
            }
        }
        Ok(steps)
    }

    /// What a guard of the step at this position sees.
    fn view(&self, word: &[Letter], position: usize, end: &State) -> State {
        let mut view = State { timeline: end.timeline.clone(), end: Some(end.now), ..word[position].before.clone() };
        for (kind, stamp) in self.model.clocks.iter().zip(&mut view.stamps) {
            let occurrence = match *kind {
                Kind::Since(event) => word[..position].iter().rfind(|letter| letter.events.contains(&event)),
                Kind::Until(event) => word[position + 1..].iter().find(|letter| letter.events.contains(&event)),
                _ => continue,
            };
            *stamp = occurrence.map(|letter| letter.before.now);
        }
        view
    }

    /// The rule of conclusive evidence, applied to `condition` being `truth`.
    fn conclusive(&self, condition: &Condition, truth: bool) -> Condition {
        let join = |all: bool, parts| if all { Condition::All(parts) } else { Condition::Any(parts) };
        let each = |parts: &[Condition]| parts.iter().map(|part| self.conclusive(part, truth)).collect();
        match condition {
            Condition::Not(inner) => self.conclusive(inner, !truth),
            Condition::All(parts) => join(truth, each(parts)),
            Condition::Any(parts) => join(!truth, each(parts)),
            Condition::Implies(premise, conclusion) => {
                join(!truth, vec![self.conclusive(premise, !truth), self.conclusive(conclusion, truth)])
            }
            Condition::Clocks(left, comparison, right) => {
                let with = |comparison| self.conclusive_test(left, comparison, right);
                match comparison.being(truth) {
                    Comparison::Equal => Condition::All(vec![with(Comparison::AtMost), with(Comparison::AtLeast)]),
                    Comparison::Unequal => Condition::Any(vec![with(Comparison::Less), with(Comparison::Greater)]),
                    inequality => with(inequality),
                }
            }
            other if truth => other.clone(),
            other => other.clone().negate(),
        }
    }

    fn conclusive_test(&self, left: &[Summand], comparison: Comparison, right: &[Summand]) -> Condition {
        // `until` is a negated clock: it is bounded from below if it is added to the greater side.
        let replace = |side: &[Summand], is_greater: bool| -> Vec<Summand> {
            let replace = |summand: &Summand| match &summand.operand {
                Operand::Clock(clock)
                    if matches!(self.model.clocks[clock.first], Kind::Until(_)) && summand.negated == is_greater =>
                {
                    Summand { negated: summand.negated, operand: Operand::RunEnd }
                }
                _ => summand.clone(),
            };
            side.iter().map(replace).collect()
        };
        let left_is_greater = matches!(comparison, Comparison::Greater | Comparison::AtLeast);
        Condition::All(vec![
            Condition::Clocks(left.to_vec(), comparison, right.to_vec()),
            Condition::Clocks(replace(left, left_is_greater), comparison, replace(right, !left_is_greater)),
        ])
    }

    fn is_accepting(&self, state: &State) -> bool {
        self.model.processes.iter().zip(&state.locations).all(|(process, &location)| {
            process.locations[location].accepting || process.locations.iter().all(|location| !location.accepting)
        })
    }

    /// Whether the automaton accepts one of the words or, unless `accepts`, rejects one. All its runs are followed at
    /// once, and the words are split wherever a guard tells them apart.
    fn automaton_may_answer(
        &self,
        automaton: &Process,
        word: &[Letter],
        end: &State,
        accepts: bool,
    ) -> Result<bool, Fault> {
        let initial = (0..automaton.locations.len()).filter(|&location| automaton.locations[location].initial);
        let threads: Vec<Thread> = initial.map(|location| (location, Instant::known(0))).collect();
        let mut classes = vec![(end.timeline.clone(), threads)];
        for (position, letter) in word.iter().enumerate() {
            if letter.events.iter().any(|&event| automaton.has_edge_on(event)) {
                let view = self.view(word, position, end);
                let mut next = Vec::new();
                for (timeline, threads) in classes {
                    next.extend(self.read_letter(automaton, letter, &view, timeline, &threads)?);
                }
                classes = next;
            }
        }
        for (timeline, threads) in classes {
            let mut rejected = vec![State { timeline, ..end.clone() }];
            for &(location, reset) in threads.iter().filter(|thread| automaton.locations[thread.0].accepting) {
                let invariant = &automaton.locations[location].invariant;
                let assume =
                    |states, truth| then(states, |it| self.assume(self.as_seen_by(it, reset), invariant, truth));
                if accepts && !assume(rejected.clone(), true)?.is_empty() {
                    return Ok(true);
                }
                rejected = assume(rejected, false)?;
            }
            if !accepts && !rejected.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An automaton's invariants are upper bounds on its clock, so they are tested on leaving alone.
    fn read_letter(
        &self,
        automaton: &Process,
        letter: &Letter,
        view: &State,
        timeline: Timeline,
        threads: &[Thread],
    ) -> Result<Vec<(Timeline, Vec<Thread>)>, Fault> {
        let mut classes = vec![(timeline, Vec::new())];
        for &(location, reset) in threads {
            for edge in automaton
                .edges
                .iter()
                .filter(|edge| edge.source == location && edge.event == letter.events.first().copied())
            {
                let guard = automaton.locations[location].invariant.clone().and(edge.guard.clone());
                let resets = edge.program.iter().any(|action| matches!(action, Action::Change(_)));
                let thread = (edge.target, if resets { view.now } else { reset });
                for (timeline, reached) in std::mem::take(&mut classes) {
                    if reached.contains(&thread) {
                        classes.push((timeline, reached));
                        continue;
                    }
                    let state = self.as_seen_by(State { timeline, ..view.clone() }, reset);
                    let passed = self.assume(state.clone(), &guard, true)?;
                    classes.extend(passed.into_iter().map(|it| (it.timeline, [&reached[..], &[thread]].concat())));
                    classes.extend(
                        self.assume(state, &guard, false)?.into_iter().map(|it| (it.timeline, reached.clone())),
                    );
                }
            }
        }
        Ok(classes)
    }

    fn as_seen_by(&self, mut state: State, reset: Instant) -> State {
        if let Some(clock) = self.model.clocks.iter().position(|&kind| kind == Kind::Observer) {
            state.stamps[clock] = Some(reset);
        }
        state
    }
}
