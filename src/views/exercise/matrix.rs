//! "Fill in this DBM". The answer must equal the engine's matrix, cell by cell.

use std::sync::Arc;

use num_rational::Ratio;

use super::Mark;
use super::cell::{self, Entry};
use super::hint::hint;
use crate::graph::{Reductions, StepResult, SymbolicState, System, ZoneGraph};
use crate::slices::{Meter, finish};
use crate::spec::{self, Query};
use crate::syntax;
use crate::views::lesson::Exercise;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};

struct Zone {
    system: Arc<System>,
    matrix: Dbm<i64>,
    names: Vec<String>,
}

pub fn clocks(exercise: &Exercise) -> Result<Vec<String>, String> {
    Ok(Zone::of(exercise)?.names)
}

pub fn mark(exercise: &Exercise, answer: &str) -> Result<Mark, String> {
    let zone = Zone::of(exercise)?;
    let dim = zone.names.len();
    let typed: Vec<_> = answer.split(['\n', '|']).collect();
    if typed.len() != dim * dim {
        return Ok(Mark::fail(format!("The matrix needs {dim} rows of {dim} bounds.")));
    }
    let mut given = Vec::new();
    for (at, text) in typed.into_iter().enumerate().filter(|(at, _)| at / dim != at % dim) {
        let cell = Atom { minus: (at / dim) as Slot, plus: (at % dim) as Slot, weight: Weight::INFINITY };
        match cell::read(text, cell, &zone.names) {
            Some(Entry::Bound(weight)) => given.push(Atom { weight, ..cell }),
            entry => return Ok(about(cell, zone.how_to_write(cell, text.trim(), entry))),
        }
    }
    given.retain(|atom| atom.weight < Weight::BELOW_INFINITY || zone.system.may_be_undefined());
    let real: Vec<_> =
        zone.matrix.atoms().filter(|atom| atom.weight.is_finite() || zone.system.may_be_undefined()).collect();

    let Some((atom, why)) = zone.fault(&given, &real) else {
        return Ok(Mark::pass("Every cell agrees with the checker's own matrix.".into()));
    };
    let is_mirrored = |one: &[Atom], other: &[Atom]| one.iter().all(|it| weight(other, it.minus, it.plus) == it.weight);
    if is_mirrored(&given, &real) && is_mirrored(&real, &given) {
        let (row, column) = (&zone.names[usize::from(atom.minus)], &zone.names[usize::from(atom.plus)]);
        let message = format!(
            "Your bounds are right, but rows and columns are swapped. Row `{row}`, column `{column}` bounds `{}`.",
            zone.difference(atom)
        );
        return Ok(about(atom, message));
    }
    let right = weight(&real, atom.plus, atom.minus).constant();
    let remark = match atom.weight.constant() {
        Some(typed) if Some(typed) == right => " The number is right, so look at `<` and `≤`.".into(),
        Some(typed) if typed > 0 && Some(-typed) == right => {
            let meant = Atom { weight: Weight::finite(-typed, atom.weight.is_strict()), ..atom };
            format!(" Mind the sign: `{}` is written `{}`.", zone.as_said(meant), zone.reading(meant))
        }
        _ => String::new(),
    };
    let message = format!("Your cell says `{}`. That is {why}.{remark}", zone.reading(atom));
    Ok(Mark { hint: hint(exercise, &zone.difference(atom), answer, &exercise.model), ..about(atom, message) })
}

fn about(cell: Atom, message: String) -> Mark {
    Mark { cell: Some((cell.minus.into(), cell.plus.into())), ..Mark::fail(message) }
}

/// The bound that these atoms put on `plus − minus`.
fn weight(atoms: &[Atom], plus: Slot, minus: Slot) -> Weight {
    atoms.iter().find(|atom| (atom.plus, atom.minus) == (plus, minus)).map_or(Weight::INFINITY, |atom| atom.weight)
}

/// The first state that the graph reaches by this event, or with `None`, by anything.
fn first_reached(graph: &mut ZoneGraph<i64>, event: Option<&str>) -> Option<SymbolicState<i64>> {
    loop {
        if graph.next(&mut Meter::default()).ok()?? == StepResult::Reached {
            let model = graph.system().model();
            let port = graph.edges().first().and_then(|edge| edge.get(model).port);
            if event.is_none() || port.map(|port| &*model.events[port.event].name) == event {
                return Some(graph.reached());
            }
        }
    }
}

impl Zone {
    /// The zone after the exercise's events, each by the first step that can take it.
    fn of(exercise: &Exercise) -> Result<Zone, String> {
        let model = syntax::read(&exercise.model).model.ok_or("the exercise's model has errors")?;
        let meter = &mut Meter::default();
        let problem = finish(spec::problem(&model, &Query::Explore, meter)).map_err(|error| error.message)?;
        let system = Arc::new(finish(System::new(problem, Reductions::NONE, meter)));
        let mut graph = ZoneGraph::new(&system);
        graph.initial();
        let mut state = first_reached(&mut graph, None).ok_or("the exercise's model cannot start")?;
        for event in exercise.subject.split_whitespace() {
            graph.successors(state.as_ref());
            state = first_reached(&mut graph, Some(event))
                .ok_or_else(|| format!("the exercise's model cannot take `{event}` there"))?;
        }
        let mut names = vec!["0".to_owned()];
        for slot in 1..system.dim as Slot {
            let clock = &system.model().clocks[system.clock(slot)];
            names.push(format!("{}{}", if clock.named_negated { "−" } else { "" }, clock.name));
        }
        Ok(Zone { system, matrix: state.zone, names })
    }

    /// The first wrong cell as it was typed, and what is wrong with it.
    fn fault(&self, given: &[Atom], real: &[Atom]) -> Option<(Atom, String)> {
        if let Some(&atom) = given.iter().find(|&&atom| !self.matrix.implies(atom)) {
            let example = self.valuation(real, atom);
            return Some((atom, format!("too tight: the zone contains {example}, beyond that bound")));
        }
        // Every cell is true of the zone now, so together they leave it whole.
        let typed = |atom: &Atom| Atom { weight: weight(given, atom.plus, atom.minus), ..*atom };
        let mut described = self.system.universe::<i64>();
        given.iter().for_each(|&atom| _ = described.constrain(atom));
        if let Some(atom) = real.iter().find(|&&atom| !described.implies(atom)) {
            let example = self.valuation(given, *atom);
            return Some((typed(atom), format!("too loose: your matrix lets in {example}, outside the zone")));
        }
        let slack = real.iter().filter(|atom| typed(atom).weight != atom.weight).map(typed);
        let explained = slack.clone().find_map(|atom| Some((atom, self.tighter_sum(given, atom)?)));
        let (atom, why) = explained.or(slack.map(|atom| (atom, "the rest implies a smaller one".into())).next())?;
        Some((atom, format!("true, but not the tightest bound: {why}")))
    }

    /// Two of the given cells whose sum bounds the atom's difference better than it does.
    fn tighter_sum(&self, given: &[Atom], atom: Atom) -> Option<String> {
        given.iter().filter(|first| first.plus == atom.plus).find_map(|&first| {
            let second = *given.iter().find(|second| (second.plus, second.minus) == (first.minus, atom.minus))?;
            let strict = first.weight.is_strict() || second.weight.is_strict();
            let sum = Weight::finite(first.weight.constant()? + second.weight.constant()?, strict);
            let [first, second] = [first, second].map(|atom| self.reading(atom));
            (sum < atom.weight).then(|| format!("your `{first}` and `{second}` add up to a smaller one"))
        })
    }

    /// What to do with an entry that is no upper bound for its cell.
    fn how_to_write(&self, cell: Atom, text: &str, entry: Option<Entry>) -> String {
        let (name, text) = (self.difference(cell), text.replace('`', "'"));
        let atoms = match entry {
            Some(Entry::Said(atoms)) => atoms,
            // `>= 2` in the cell `0 − x` is meant of `x`, unless the zone bears it out as it stands.
            Some(Entry::Unnamed(atoms)) => {
                let swapped: Vec<_> = atoms.iter().map(|&it| Atom { plus: it.minus, minus: it.plus, ..it }).collect();
                let is_true = |atoms: &[Atom]| atoms.iter().all(|&atom| self.matrix.implies(atom));
                if !is_true(&atoms) && (is_true(&swapped) || cell.plus == ZERO) { swapped } else { atoms }
            }
            _ if text.is_empty() => {
                return format!(
                    "The cell for `{name}` is empty. Write how large `{name}` can be, or `inf` if it has no bound."
                );
            }
            _ => {
                return format!(
                    "The cell for `{name}` has `{text}`, and needs a bound: `<=` or `<` and a whole number, or else `inf`."
                );
            }
        };
        let mut advice = format!("The cell for `{name}` has `{text}`, but it takes just one upper bound on `{name}`.");
        for atom in atoms {
            let (said, reading, difference) = (self.as_said(atom), self.reading(atom), self.difference(atom));
            let place = if difference == name { "this cell".into() } else { format!("the cell for `{difference}`") };
            let entry =
                format!("{} {}", if atom.weight.is_strict() { "<" } else { "<=" }, atom.weight.constant().unwrap_or(0));
            let turned = if said == reading { String::new() } else { format!(", which is `{reading}`") };
            advice += &format!(" For `{said}`{turned}, write `{entry}` in {place}.");
        }
        advice
    }

    /// A finite atom as one would say it: `x ≥ 2` for `0 − x ≤ −2`.
    fn as_said(&self, atom: Atom) -> String {
        let (constant, strict) = (atom.weight.constant().unwrap_or(0), atom.weight.is_strict());
        let (plus, minus, sign, constant) = if atom.plus == ZERO || (constant < 0 && atom.minus != ZERO) {
            (atom.minus, atom.plus, if strict { '>' } else { '≥' }, -constant)
        } else {
            (atom.plus, atom.minus, if strict { '<' } else { '≤' }, constant)
        };
        let left = if minus == ZERO {
            self.names[usize::from(plus)].clone()
        } else {
            self.difference(Atom { plus, minus, ..atom })
        };
        format!("{left} {sign} {}", constant.to_string().replace('-', "−"))
    }

    fn difference(&self, atom: Atom) -> String {
        format!("{} − {}", self.names[usize::from(atom.plus)], self.names[usize::from(atom.minus)])
    }

    fn reading(&self, atom: Atom) -> String {
        let infinite = if atom.weight == Weight::MINUS_INFINITY { "−∞" } else { "∞" };
        let value = atom.weight.constant().map_or(infinite.into(), |constant| constant.to_string().replace('-', "−"));
        format!("{} {} {value}", self.difference(atom), if atom.weight.is_strict() { '<' } else { '≤' })
    }

    /// Values that satisfy all the atoms and break one more, on the coarsest grid that has any.
    /// They go unnamed where the least of them are not finite.
    fn valuation(&self, atoms: &[Atom], broken: Atom) -> String {
        let on_grid = |parts: i64| {
            let negation = broken.weight.is_finite().then(|| broken.mirrored())?;
            let mut grid = self.system.universe::<i64>();
            for &atom in atoms.iter().chain([&negation]) {
                let scaled = |constant: i64| constant.saturating_mul(parts) - i64::from(atom.weight.is_strict());
                let weight = atom.weight.constant().map_or(atom.weight, |constant| Weight::at_most(scaled(constant)));
                grid.constrain(Atom { weight, ..atom }).ok()?;
            }
            // With no strict bound left, every clock can be at its least at once.
            let mut values = String::new();
            for (slot, name) in self.names.iter().enumerate().skip(1) {
                let least = Ratio::new(-i128::from(grid.bound(ZERO, slot as Slot).constant()?), parts.into());
                values += &format!("{}{name} = {least}", if slot > 1 { ", " } else { "" });
            }
            Some(format!("`{}`", values.replace('-', "−")))
        };
        (1..=self.names.len() as i64).find_map(on_grid).unwrap_or_else(|| "some values".into())
    }
}
