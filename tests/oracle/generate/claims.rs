//! Random claims of the zonelab language, and models to make them about.

use fastrand::Rng;

use super::Feature::*;
use super::{Builder, Family};
use crate::model::Comparison::{AtMost, Equal, Less};
use crate::model::{Action, Case, Condition, Dialect, Edge, Event, Kind, Process, Quantifier, Subject};

const LETTERS: usize = 3;
const EVENT_CLOCKS: [Kind; 4] = [Kind::Since(0), Kind::Until(0), Kind::Since(1), Kind::Until(1)];

/// Where the words that a claim is about come from.
#[derive(Clone, Copy)]
pub enum Words {
    /// A model with one timed word, or with that word's prefixes.
    Single,
    /// A small network, which may make predictions of its own.
    Ladder,
    /// A network in TChecker's format, where one step may carry several events.
    Synchronised,
    /// A network with broadcast, urgent channels or priorities.
    Channels,
}

const WORD_MODELS: Family = Family {
    dialects: &[Dialect::Zl],
    clocks: &[Kind::Plain, Kind::Plain, Kind::Plain, Kind::Timer, Kind::Since(0), Kind::Until(1)],
    processes: 1..=2,
    always: &[Invariants],
    sometimes: &[Urgency, Integers, Channels, BoundedCycles, Finally],
};

const SYNCHRONISED_MODELS: Family = Family {
    dialects: &[Dialect::TChecker, Dialect::TChecker, Dialect::Prototype, Dialect::LiveRgta],
    clocks: &[Kind::Plain; 2],
    processes: 2..=2,
    always: &[Invariants],
    sometimes: &[Urgency, Integers, WeakSyncs],
};

const CHANNEL_MODELS: Family = Family {
    dialects: &[Dialect::Uppaal, Dialect::Uppaal, Dialect::Zl],
    clocks: &[Kind::Plain; 2],
    processes: 2..=2,
    always: &[Invariants, Broadcasts],
    sometimes: &[
        Urgency,
        Integers,
        UrgentChannels,
        ChannelPriorities,
        ChannelPriorities,
        ProcessPriorities,
        ChannelArray,
    ],
};

pub fn formula(words: Words, rng: &mut Rng) -> Case {
    let mut builder = Builder::for_words(words, rng);
    let depth = builder.pick(&[0, 1, 1, 2]);
    let condition = builder.formula(depth, &mut |builder| match builder.rng.u8(..12) {
        0 => builder.late_location(0),
        1 if builder.free_integers > 0 => builder.integer_test(),
        2 => builder.clock_test(),
        _ => builder.event_clock_test(),
    });
    let mut events = builder.spoken_events();
    builder.rng.shuffle(&mut events);
    events.truncate(builder.pick(&[1, 1, 2]));
    let quantifier = builder.quantifier();
    Case { model: builder.model, quantifier, subject: Subject::Events(events, condition) }
}

pub fn automaton(words: Words, rng: &mut Rng) -> Case {
    let mut builder = Builder::for_words(words, rng);
    let quantifier = builder.quantifier();
    let own_clock = (quantifier != Quantifier::Always && builder.chance(30)).then_some(builder.model.clocks.len());
    builder.model.clocks.extend(own_clock.map(|_| Kind::Observer));
    let automaton = builder.automaton(own_clock, quantifier);
    Case { model: builder.model, quantifier, subject: Subject::Automaton(automaton) }
}

/// A claim on `deadlock` or `timelock`: alone, negated, or combined with places and clocks.
pub fn deadlock(family: &Family, rng: &mut Rng) -> Case {
    let mut builder = Builder::new(family, rng);
    builder.add_ladders();
    // Dead ends are deadlocks of no interest.
    for process in 0..builder.process_count {
        let Process { locations, edges, .. } = builder.model.processes[process].clone();
        for location in (0..locations.len()).filter(|&it| edges.iter().all(|edge| edge.source != it)) {
            if process == 0 && builder.chance(90) {
                let idle = builder.idle_edge(location, location);
                builder.model.processes[process].edges.push(idle);
            }
        }
    }
    builder.complete(50);
    if builder.uses(Finally, 100) {
        builder.model.finally = builder.guard_without(|_| false);
    }
    let is_query = builder.model.style.query;
    let word = if builder.rng.bool() || is_query { Condition::Deadlock } else { Condition::Timelock };
    let place = Condition::At { process: 0, location: builder.rng.usize(..builder.model.processes[0].locations.len()) };
    let clocks = builder.guard_without(|_| false);
    let sought = match builder.rng.u8(..8) {
        0 | 1 => word,
        2 | 3 => word.and(place),
        4 => word.and(place).and(clocks),
        5 => word.negate().and(place).and(clocks),
        6 if !is_query => Condition::Deadlock.and(Condition::Timelock.negate()).and(place),
        _ => place.and(Condition::Implies(Box::new(clocks), Box::new(word))),
    };
    builder.claim_about_states(sought)
}

impl<'a> Builder<'a> {
    pub(super) fn quantifier(&mut self) -> Quantifier {
        self.pick(&[Quantifier::Reach, Quantifier::Never, Quantifier::Always, Quantifier::Always])
    }

    /// Any of the claims that a state which satisfies `sought` decides.
    pub(super) fn claim_about_states(mut self, sought: Condition) -> Case {
        let quantifier = self.quantifier();
        let condition = if quantifier == Quantifier::Always { sought.negate() } else { sought };
        Case { model: self.model, quantifier, subject: Subject::States(condition) }
    }

    fn for_words(words: Words, rng: &'a mut Rng) -> Self {
        let family = match words {
            Words::Single | Words::Ladder => &WORD_MODELS,
            Words::Synchronised => &SYNCHRONISED_MODELS,
            Words::Channels => &CHANNEL_MODELS,
        };
        let mut builder = Builder::new(family, rng);
        match words {
            Words::Single => builder.add_single_word(),
            Words::Ladder | Words::Synchronised | Words::Channels => builder.add_talkative_ladders(),
        }
        builder.complete(0);
        let missing: Vec<_> = EVENT_CLOCKS.into_iter().filter(|kind| !builder.model.clocks.contains(kind)).collect();
        builder.model.clocks.extend(missing);
        builder.features = vec![Boolean];
        builder
    }

    fn add_single_word(&mut self) {
        self.model.clocks = vec![Kind::Plain];
        self.model.events.fill(Event::default());
        let length = self.rng.usize(2..=7);
        let mut process = Process::with_locations(length + 1);
        for source in 0..=length {
            let gap = self.rng.i64(0..=3);
            process.locations[source].invariant = Condition::bound(0, AtMost, gap);
            let (event, guard) = (Some(self.pick(&[0, 0, 1, 1, 2])), Condition::bound(0, Equal, gap));
            let program = vec![Action::Change(0.into())];
            process.edges.push(Edge { source, target: source + 1, event, sends: false, guard, program });
        }
        process.edges.pop();
        process.locations[length].accepting = self.chance(70);
        if self.chance(30) {
            process.locations[length].invariant = Condition::TRUE;
        }
        self.model.processes.push(process);
    }

    fn add_talkative_ladders(&mut self) {
        self.add_ladders();
        let mut process = std::mem::take(&mut self.model.processes[0]);
        process.edges.retain(|edge| edge.source != edge.target || !edge.guard.is_true());
        let counts = |edge: &Edge| edge.source >= edge.target;
        for (index, edge) in process.edges.iter_mut().enumerate().filter(|(_, edge)| !counts(edge)) {
            if edge.event == self.idle_edge(0, 0).event && (index == 0 || self.chance(80)) {
                edge.event = Some(self.rng.usize(..2));
            }
        }
        if self.chance(60) && self.model.dialect != Dialect::Uppaal {
            process.locations.iter_mut().skip(1).for_each(|location| location.accepting = self.rng.bool());
        }
        self.model.processes[0] = process;
        self.model.syncs.clear();
        self.connect();
        if self.uses(Finally, 100) {
            self.model.finally = self.guard_without(Kind::is_event_clock);
        }
    }

    pub(super) fn spoken_events(&self) -> Vec<usize> {
        (0..LETTERS).filter(|&event| self.model.processes.iter().any(|process| process.has_edge_on(event))).collect()
    }

    fn event_clock_test(&mut self) -> Condition {
        let clocks: Vec<_> =
            (0..self.model.clocks.len()).filter(|&it| self.model.clocks[it].is_event_clock()).collect();
        let (clock, other) = (self.pick(&clocks), self.pick(&clocks));
        let other = (other != clock && self.chance(45)).then_some(other);
        // No finite run shows that an `until` is infinite, so a formula may not ask.
        let looks_back = [Some(clock), other].iter().flatten().all(|&it| !self.model.clocks[it].is_future());
        self.features.retain(|&feature| feature != Infinities);
        self.features.extend(looks_back.then_some(Infinities));
        let test = self.test_of(clock, other);
        self.features.retain(|&feature| feature != Infinities);
        test
    }

    fn automaton(&mut self, own_clock: Option<usize>, quantifier: Quantifier) -> Process {
        let size = self.rng.usize(1..=4);
        let mut automaton = Process::with_locations(size);
        let mut events = self.spoken_events();
        if events.len() > 1 && self.chance(40) {
            events.remove(self.rng.usize(..events.len()));
        }
        let is_inclusion = quantifier == Quantifier::Always;
        for source in 0..size {
            let location = &mut automaton.locations[source];
            location.initial |= self.chance(15);
            location.accepting = source == size - 1 || self.chance(if is_inclusion { 85 } else { 15 });
            if let Some(clock) = own_clock.filter(|_| self.chance(30)) {
                location.invariant = Condition::bound(clock, self.pick(&[Less, AtMost]), self.constant() + 1);
            }
            for &event in &events {
                for _ in 0..self.pick(if is_inclusion { &[1, 2, 2, 3] } else { &[0, 1, 1, 2] }) {
                    automaton.edges.push(self.watching_edge(source, size, event, own_clock));
                }
            }
        }
        if automaton.edges.is_empty() {
            automaton.edges.push(self.watching_edge(0, size, events[0], own_clock));
        }
        automaton
    }

    fn watching_edge(&mut self, source: usize, size: usize, event: usize, own_clock: Option<usize>) -> Edge {
        let mut leaf = |builder: &mut Self| match own_clock {
            Some(clock) if builder.chance(50) => builder.test_of(clock, None),
            _ if builder.chance(10) => {
                let until = builder.model.clocks.iter().position(|&kind| kind == Kind::Until(event % 2));
                Condition::stopped(until.expect("the first two events have clocks"))
            }
            _ => builder.event_clock_test(),
        };
        let guard = match self.rng.u8(..10) {
            0..3 => Condition::TRUE,
            3..8 => leaf(self),
            _ => self.formula(1, &mut leaf),
        };
        let program = own_clock.filter(|_| self.chance(40)).map(|clock| Action::Change(clock.into()));
        let target = self.rng.usize(..size);
        Edge { source, target, event: Some(event), sends: false, guard, program: program.into_iter().collect() }
    }
}
