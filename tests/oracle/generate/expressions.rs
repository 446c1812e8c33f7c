//! Random expressions: every operator, calls and side effects. Each has a value from 0 to `LARGEST_VALUE`.

use super::Builder;
use super::Feature::*;
use crate::model::{Argument, ClockName, Dialect, LARGEST_VALUE, Slot, Term, Writes};

/// What the expression being drawn may read and change.
#[derive(Default)]
pub struct Scope {
    /// Those of the enclosing function, if any.
    pub slots: Vec<Slot>,
    pub visible: Vec<usize>,
    pub writes: Writes,
    /// If not, even locals stay as they are.
    pub has_effects: bool,
}

const VALUES: i64 = LARGEST_VALUE + 1;

impl Builder<'_> {
    pub fn expression(&mut self, depth: u8) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        if self.uses(Functions, 45)
            && let Some(call) = self.call(depth, true)
        {
            return call;
        }
        if self.scope.has_effects
            && self.chance(35)
            && let Some(effect) = self.side_effect(depth)
        {
            return effect;
        }
        let [a, b] = [depth, 0].map(|least| {
            let depth = self.rng.u8(least..=depth);
            self.expression(depth)
        });
        let kinds = match self.model.dialect {
            _ if !self.has(Operators) => 5,
            Dialect::Uppaal => 26,
            _ => 18,
        };
        match self.rng.u8(..kinds) {
            0 | 1 => a.join("+", b).with("%", VALUES),
            2 => a.join(self.pick(&["<", "<=", "==", "!=", ">=", ">"]), b),
            3 => a.join(self.pick(&["&&", "||"]), b),
            4 => Term::Choice(Box::new([a, b, self.expression(depth)])),
            5 => a.join("*", b).with("%", VALUES),
            6 | 7 => a.join("-", b).under("abs"),
            8 => a.join("-", b).with(">?", 0),
            9..12 => a.join(self.pick(&["<?", ">?"]), b),
            12 => a.join("/", b.with("+", 1)),
            13 => a.join("-", b).with(self.pick(&["/", "%"]), 2).with("+", 1),
            14 => a.under("-").with("+", LARGEST_VALUE),
            15 => a.under("!").join("imply", b),
            16 | 17 => self.sum(depth).with("%", VALUES),
            18..21 => a.join(self.pick(&["&", "|", "^", "xor"]), b),
            21 => a.under("~").join("&", b),
            22 => a.join("<<", b).with("%", 3),
            23 => a.join("-", b).with(">>", 1).with("+", 2),
            24 => a.join(">>", b),
            _ => a.join("**", b).with("%", VALUES),
        }
    }

    fn leaf(&mut self) -> Term {
        let counts = |&slot: &usize| self.scope.slots[slot] == Slot::Counter;
        let counters: Vec<_> = self.scope.visible.iter().copied().filter(counts).collect();
        match self.counter(50) {
            Some(counter) => counter,
            None if !counters.is_empty() && self.chance(40) => Term::Local(self.pick(&counters)),
            None if self.chance(20) => Term::Constant(self.rng.i64(0..VALUES)),
            None => self.any_place_of(None, false, 0).expect("there is an integer").0,
        }
    }

    pub fn without_effects<T>(&mut self, draw: impl FnOnce(&mut Self) -> T) -> T {
        let had_effects = std::mem::take(&mut self.scope.has_effects);
        let drawn = draw(self);
        self.scope.has_effects = had_effects;
        drawn
    }

    fn sum(&mut self, depth: u8) -> Term {
        let (counter, last) = (['j', 'm', 'q', 'r', 'u', 'w'][self.counters.len()], self.rng.i64(1..=2));
        let (written, instances) = self.without_effects(|it| it.with_counter(counter, last, |it| it.expression(depth)));
        Term::Sum { counter, written: Box::new(written), instances }
    }

    /// A value up to `max`. Where faults are wanted, an update may be given a larger one.
    pub fn fitting(&mut self, max: i64, depth: u8) -> Term {
        let value = self.expression(depth);
        if self.may_fault() {
            // With a variable in it, no reader can refuse it at once.
            return value.join("+", Term::Variable(self.variable()));
        }
        if max < LARGEST_VALUE { value.with("%", max + 1) } else { value }
    }

    fn may_fault(&mut self) -> bool {
        self.scope.has_effects && self.scope.writes == Writes::Anything && self.uses(Faults, 12)
    }

    /// A variable or a cell, with its largest value. The depth is that of its index.
    fn any_place_of(&mut self, max: Option<i64>, is_written: bool, depth: u8) -> Option<(Term, i64)> {
        let model = &self.model;
        let globals = if is_written && self.scope.writes != Writes::Anything { 0 } else { self.free_integers };
        let mut places: Vec<_> = (0..globals).map(|it| (Term::Variable(it), model.integers[it].max)).collect();
        for &slot in &self.scope.visible {
            let (place, is_reference) = match self.scope.slots[slot] {
                Slot::Integer { max, is_reference } => ((Term::Local(slot), max), is_reference),
                Slot::Array { is_reference } => {
                    ((Term::LocalCell(slot, Box::new(Term::Constant(0))), model.integers[0].max), is_reference)
                }
                Slot::Clock | Slot::Counter => continue,
            };
            if !(is_written && is_reference && self.scope.writes == Writes::Nothing) {
                places.extend([place.clone(), place]);
            }
        }
        places.retain(|place| max.is_none_or(|max| max == place.1));
        let (place, max) = self.rng.choice(places)?;
        let cells = self.model.cells;
        let index = |builder: &mut Self| match depth.checked_sub(1) {
            Some(depth) => builder.fitting(cells as i64 - 1, depth),
            None => Term::Constant(builder.rng.i64(0..cells as i64)),
        };
        Some(match place {
            Term::Variable(cell) if cell < cells => (Term::Cell(Box::new(index(self))), max),
            Term::LocalCell(slot, _) => (Term::LocalCell(slot, Box::new(index(self))), max),
            _ => (place, max),
        })
    }

    /// `None` if nothing may be changed here.
    pub fn side_effect(&mut self, depth: u8) -> Option<Term> {
        let form = self.rng.u8(..10);
        // Some forms name their place twice, so that its index must not change.
        let (place, max) = match form {
            0..6 => self.any_place_of(None, true, depth + 1),
            _ => self.without_effects(|it| it.any_place_of(None, true, 1)),
        }?;
        let assign = |operator, value| Term::Assign(Box::new(place.clone()), operator, Box::new(value));
        let is_prefix = self.rng.bool();
        let step = |by| Term::Step { place: Box::new(place.clone()), by, is_prefix };
        let has_room = place.clone().with("<", max);
        Some(match form {
            _ if form < 4 || (max == 1 && self.model.style.booleans) => assign(None, self.fitting(max, depth)),
            _ if self.may_fault() => step(self.pick(&[1, 1, -1])),
            4 => assign(Some(self.pick(&["&", ">>"])), self.leaf()),
            5 if max == 2 => assign(Some(self.pick(&["/", "%"])), Term::Constant(2)),
            5 => assign(Some(self.pick(&["^", "^", "|"])), Term::Constant(1)),
            6 | 7 => Term::Choice(Box::new([has_room, step(1), step(-1)])),
            8 => has_room.join("&&", step(1)),
            _ if is_prefix => assign(Some("+"), has_room),
            _ => assign(Some("-"), place.clone().with(">", 0)),
        })
    }

    /// `None` if the function that it picks cannot be called from here.
    pub fn call(&mut self, depth: u8, needs_result: bool) -> Option<Term> {
        let functions = &self.model.functions;
        let is_allowed = |&number: &usize| match functions[number].writes {
            _ if needs_result && functions[number].result.is_none() => false,
            Writes::Nothing => needs_result,
            Writes::References => self.scope.has_effects,
            Writes::Anything => self.scope.has_effects && self.scope.writes == Writes::Anything,
        };
        let allowed: Vec<_> = (0..functions.len()).filter(is_allowed).collect();
        let number = self.rng.choice(allowed)?;
        let function = &self.model.functions[number];
        let (parameters, writes) = (function.slots[..function.parameters].to_vec(), function.writes != Writes::Nothing);
        let arguments = parameters.into_iter().map(|slot| self.argument(slot, writes, depth));
        Some(Term::Call(number, arguments.collect::<Option<_>>()?))
    }

    fn argument(&mut self, parameter: Slot, is_written: bool, depth: u8) -> Option<Argument> {
        Some(match parameter {
            Slot::Integer { max, is_reference: false } => Argument::Integer(self.fitting(max, depth)),
            Slot::Integer { max, .. } => Argument::Integer(self.any_place_of(Some(max), is_written, depth + 1)?.0),
            Slot::Array { is_reference } => {
                let Scope { slots, visible, writes, .. } = &self.scope;
                let only_reads = !(is_reference && is_written);
                let is_fit = |&slot: &usize| match slots[slot] {
                    Slot::Array { is_reference } => only_reads || !is_reference || *writes != Writes::Nothing,
                    _ => false,
                };
                let own = visible.iter().copied().filter(is_fit).map(Some);
                let arrays: Vec<_> = own.chain((only_reads || *writes == Writes::Anything).then_some(None)).collect();
                Argument::Array(self.rng.choice(arrays)?)
            }
            Slot::Clock => Argument::Clock(self.clock_name()),
            Slot::Counter => unreachable!("not a parameter"),
        })
    }

    pub fn clock_name(&mut self) -> ClockName {
        match self.scope.visible.iter().copied().find(|&slot| self.scope.slots[slot] == Slot::Clock) {
            Some(slot) if self.chance(70) => ClockName::Parameter(slot),
            _ => {
                let clock = self.any_clock();
                ClockName::Global(self.without_effects(|it| it.place(clock)))
            }
        }
    }
}
