//! Bounds, states and moves in the user's own names.

use std::sync::Arc;

use serde::Serialize;

use crate::graph::{EdgeRef, System};
use crate::model::{Clock, ClockKind, Model, Presence, Printer, Start, Variables};
use crate::views::timeline::spelt;
use crate::zone::{Atom, Slot, Weight, ZERO};

/// What the page lights in the automata and in the source.
#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Highlight {
    /// Each with its process.
    pub locations: Vec<(String, String)>,
    pub edges: Vec<(String, u32)>,
}

#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub system: &'a Arc<System>,
    /// Weights count time in units this many times smaller than the model's.
    pub scale: i64,
}

/// `12,345`.
pub fn numeral(count: usize) -> String {
    let mut digits = count.to_string();
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    digits
}

/// `1 node`, `12,345 nodes`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", numeral(count), if count == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`, and past `most` of them, `a, b and 7 more`.
pub fn listed(items: &[String], most: usize) -> String {
    match items {
        _ if items.len() > most => format!("{} and {} more", items[..most].join(", "), items.len() - most),
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn sign(weight: Weight) -> &'static str {
    if weight.is_strict() { "<" } else { "≤" }
}

impl<'a> Wording<'a> {
    pub fn model(self) -> &'a Model {
        self.system.model()
    }

    pub fn clock(self, slot: Slot) -> &'a Clock {
        &self.model().clocks[self.system.clock(slot)]
    }

    /// The model's only process, whose name then goes without saying.
    pub fn only_process(self) -> Option<&'a str> {
        let processes = &self.model().processes;
        let own = &processes[..self.model().observer().unwrap_or(processes.len())];
        if let [only] = own { Some(&only.name) } else { None }
    }

    pub fn printer(self) -> Printer<'a> {
        self.only_process().map_or(self.model().printer(), |process| self.model().printer().inside(process))
    }

    pub fn name(self, slot: Slot) -> &'a str {
        let name = &self.clock(slot).name;
        let short = self.only_process().and_then(|process| name.strip_prefix(process)?.strip_prefix('.'));
        short.filter(|short| self.model().clocks.iter().all(|other| other.name != *short)).unwrap_or(name)
    }

    /// With the paper's sign, as matrices and plots have it: `−until(a)`.
    pub fn signed_name(self, slot: Slot) -> String {
        match slot {
            ZERO => "0".into(),
            _ if self.clock(slot).named_negated => self.model().printer().clock(self.system.clock(slot)),
            _ => self.name(slot).into(),
        }
    }

    /// The clock of a timed automaton, which is never undefined.
    pub fn is_plain(self, slot: Slot) -> bool {
        let always_defined = |clock: &Clock| clock.kind == ClockKind::History && clock.start == Start::Zero;
        slot != ZERO && always_defined(self.clock(slot))
    }

    /// As a short decimal if it has one, and else as a fraction.
    pub fn time(self, units: i64) -> String {
        let divisor = num_integer::gcd(units, self.scale);
        let (numerator, denominator) = ((units / divisor).unsigned_abs(), (self.scale / divisor).unsigned_abs());
        let (minus, whole) = (if units < 0 { "−" } else { "" }, numerator / denominator);
        if denominator == 1 {
            format!("{minus}{whole}")
        } else if 1_000_000 % denominator == 0 {
            let digits = (1_000_000 + numerator % denominator * (1_000_000 / denominator)).to_string();
            format!("{minus}{whole}.{}", digits[1..].trim_end_matches('0'))
        } else {
            format!("{minus}{numerator}/{denominator}")
        }
    }

    /// The constant of a weight, or its negation.
    pub fn constant(self, weight: Weight, negated: bool) -> String {
        match weight.constant() {
            Some(constant) => self.time(if negated { -constant } else { constant }),
            None => if (weight == Weight::MINUS_INFINITY) == negated { "∞" } else { "−∞" }.into(),
        }
    }

    pub fn atom(self, atom: Atom) -> String {
        self.range(atom, None)
    }

    /// An atom, and perhaps a finite bound on the opposite difference: `2 ≤ until(b) < 5`.
    pub fn range(self, atom: Atom, opposite: Option<Weight>) -> String {
        let (mut added, mut subtracted) = (Vec::new(), Vec::new());
        for (slot, is_plus) in [(atom.plus, true), (atom.minus, false)].into_iter().filter(|&(slot, _)| slot != ZERO) {
            if is_plus != self.clock(slot).named_negated { &mut added } else { &mut subtracted }.push(self.name(slot));
        }
        let constant = atom.weight.constant();
        let opposite_constant = opposite.and_then(Weight::constant);
        // `y − x ≥ 2` holds where both are undefined, and `x − y ≤ −2` does not.
        let defined = self.is_plain(atom.plus) || self.is_plain(atom.minus);
        let reads_better = !subtracted.is_empty()
            && (defined || opposite.is_some())
            && (constant.is_some_and(|constant| constant < 0) || (constant == Some(0) && opposite_constant > Some(0)));
        let (mut upper, mut lower) = (Some(atom.weight), opposite);
        if added.is_empty() || reads_better {
            (added, subtracted, upper, lower) = (subtracted, added, lower, upper);
        }
        let equal = opposite.is_some_and(|opposite| atom.weight + opposite == Weight::ZERO);
        let zero = constant == Some(0) && (equal || opposite.is_none());
        if let ([left], [right], true) = (added.as_slice(), subtracted.as_slice(), zero && defined) {
            return format!("{left} {} {right}", if equal { "=" } else { sign(atom.weight) });
        }
        subtracted.insert(0, "");
        let term = added.join(" + ") + &subtracted.join(" − ");
        let undefined = atom.weight == Weight::MINUS_INFINITY && !atom.is_diagonal();
        match (upper, lower) {
            (Some(upper), _) if equal || undefined => format!("{term} = {}", self.constant(upper, false)),
            (Some(upper), None) => format!("{term} {} {}", sign(upper), self.constant(upper, false)),
            (Some(upper), Some(lower)) => {
                let (least, most) = (self.constant(lower, true), self.constant(upper, false));
                format!("{least} {} {term} {} {most}", sign(lower), sign(upper))
            }
            (None, _) => {
                let sign = match atom.weight {
                    _ if undefined => "=",
                    weight if weight.is_strict() => ">",
                    _ => "≥",
                };
                format!("{term} {sign} {}", self.constant(atom.weight, true))
            }
        }
    }

    /// One text for each atom, except that neighbours which bound one difference from both sides share theirs.
    pub fn atoms(self, mut atoms: &[Atom]) -> Vec<String> {
        let mut texts = Vec::new();
        while let [atom, rest @ ..] = atoms {
            let opposes = |next: &&Atom| {
                (next.plus, next.minus) == (atom.minus, atom.plus) && (next.weight + atom.weight).is_finite()
            };
            let opposite = rest.first().filter(opposes);
            texts.push(self.range(*atom, opposite.map(|opposite| opposite.weight)));
            atoms = &rest[usize::from(opposite.is_some())..];
        }
        texts
    }

    /// For each process, its name and that of its location.
    pub fn locations(self, key: &[u64]) -> Vec<(String, String)> {
        let state = self.system.layout.state(key);
        let processes = self.model().processes.iter().enumerate();
        processes
            .map(|(id, process)| (process.name.clone(), process.locations[state.location(id)].name.clone()))
            .collect()
    }

    /// `id = 2`, for each integer that answers show.
    pub fn integers(self, key: &[u64]) -> impl Iterator<Item = String> {
        let ints = self.model().ints.iter().enumerate().filter(|(_, int)| int.presence != Presence::Observer);
        ints.map(move |(id, int)| {
            format!("{} = {}", int.name.replace('-', "−"), spelt(int, self.system.layout.state(key).int(id)))
        })
    }

    /// The locations and the integers, cut short if they are many.
    pub fn state(self, key: &[u64], most: usize) -> String {
        let locations = self.locations(key).into_iter().map(|(_, location)| location);
        let mut parts: Vec<_> = locations.chain(self.integers(key)).take(most + 1).collect();
        if parts.len() > most {
            parts[most] = "…".into();
        }
        parts.join(", ")
    }

    /// The distinct events of a move, as a timed word spells them.
    pub fn events(self, edges: &[EdgeRef]) -> String {
        let mut names = Vec::new();
        for port in edges.iter().filter_map(|edge| edge.get(self.model()).port) {
            let name = self.model().events[port.event].name.as_str();
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names.join(",")
    }

    /// `P: idle → busy` for each process that takes part. An observer that stays where it is goes unmentioned.
    pub fn changes(self, edges: &[EdgeRef]) -> Vec<String> {
        let change = |reference: &EdgeRef| {
            let (process, edge) = (&self.model().processes[reference.process as usize], reference.get(self.model()));
            let (source, target) = (&process.locations[edge.source].name, &process.locations[edge.target].name);
            let idle = process.watches.is_some() && edge.source == edge.target && edges.len() > 1;
            let owner =
                if self.only_process() == Some(&process.name) { String::new() } else { format!("{}: ", process.name) };
            (!idle).then(|| format!("{owner}{source} → {target}"))
        };
        edges.iter().filter_map(change).collect()
    }

    /// A move within a sentence.
    pub fn step(self, edges: &[EdgeRef]) -> String {
        let changes: Vec<_> = self.changes(edges).iter().map(|change| format!("`{change}`")).collect();
        match (self.events(edges), listed(&changes, 3)) {
            (events, changes) if events.is_empty() => changes,
            (events, changes) => format!("`{events}` ({changes})"),
        }
    }

    pub fn highlight(self, key: &[u64], edges: &[EdgeRef]) -> Highlight {
        let named = |edge: &EdgeRef| (self.model().processes[edge.process as usize].name.clone(), edge.edge);
        Highlight { locations: self.locations(key), edges: edges.iter().map(named).collect() }
    }
}
