//! "Fill in this DBM". The answer must equal the engine's matrix, cell by cell.

use std::sync::Arc;

use num_rational::Ratio;

use super::Mark;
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
    let about = |atom: Atom, message| Mark { cell: Some((atom.minus.into(), atom.plus.into())), ..Mark::fail(message) };
    let mut given = Vec::new();
    for (at, text) in typed.into_iter().enumerate().filter(|(at, _)| at / dim != at % dim) {
        let cell = Atom { minus: (at / dim) as Slot, plus: (at % dim) as Slot, weight: Weight::INFINITY };
        let Some(weight) = bound(text) else {
            let difference = zone.difference(cell);
            return Ok(about(
                cell,
                format!("The cell for `{difference}` needs a bound, such as `<= 3`, `< -1` or `inf`."),
            ));
        };
        given.push(Atom { weight, ..cell });
    }
    given.retain(|atom| atom.weight < Weight::BELOW_INFINITY || zone.system.may_be_undefined());

    let real: Vec<_> =
        zone.matrix.atoms().filter(|atom| atom.weight.is_finite() || zone.system.may_be_undefined()).collect();
    let typed_weight = |real: Atom| {
        let same = given.iter().find(|atom| (atom.plus, atom.minus) == (real.plus, real.minus));
        same.map_or(Weight::INFINITY, |atom| atom.weight)
    };
    if let Some(&atom) = given.iter().find(|&&atom| !zone.matrix.implies(atom)) {
        let example = zone.valuation(&real, atom);
        return Ok(about(
            atom,
            format!(
                "Your cell says `{}`. That is too tight: the zone contains {example}, beyond that bound.",
                zone.reading(atom)
            ),
        ));
    }
    // Every cell is true of the zone now, so together they leave it whole.
    let mut described = zone.system.universe::<i64>();
    given.iter().for_each(|&atom| _ = described.constrain(atom));
    let missing = real.iter().find(|&&atom| !described.implies(atom));
    let Some(&atom) = missing.or_else(|| real.iter().find(|&&atom| typed_weight(atom) != atom.weight)) else {
        return Ok(Mark::pass("Every cell agrees with the checker's own matrix.".into()));
    };
    let why = if missing.is_some() {
        format!("too loose: your matrix lets in {}, outside the zone", zone.valuation(&given, atom))
    } else {
        "true, but not the tightest bound: the other cells imply a better one".into()
    };
    let reading = zone.reading(Atom { weight: typed_weight(atom), ..atom });
    Ok(about(atom, format!("Your cell says `{reading}`. That is {why}.")))
}

/// `<= 3`, `< -1`, `inf`; a number alone means `≤`.
fn bound(text: &str) -> Option<Weight> {
    let mut plain = text.replace('≤', "<=").replace('−', "-").replace('∞', "inf");
    plain.retain(|character| !character.is_whitespace() && !"(,)".contains(character));
    let (strict, value) = match plain.strip_prefix('<') {
        Some(rest) => rest.strip_prefix('=').map_or((true, rest), |rest| (false, rest)),
        None => (false, &*plain),
    };
    match (value, strict) {
        ("inf", false) => Some(Weight::INFINITY),
        ("inf", true) => Some(Weight::BELOW_INFINITY),
        ("-inf", false) => Some(Weight::MINUS_INFINITY),
        _ => Some(Weight::finite(value.parse::<i32>().ok()?.into(), strict)),
    }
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
