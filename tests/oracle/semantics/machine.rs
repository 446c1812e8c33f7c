//! The values of terms, and the calls in them: from left to right, with a stack and with real references.

use std::borrow::Cow;

use super::Fault;
use crate::model::{Argument, ClockName, LARGEST_VALUE, LoopForm, Model, Operator, Slot, Statement, Term};

/// A clock, and the value that it is given.
type Setting = (usize, i64);

/// An address is the number of one of the model's integers or, past those, a place on the stack.
pub struct Machine<'a> {
    model: &'a Model,
    integers: Cow<'a, [i64]>,
    /// Each value with the largest that it may take. Nothing is ever taken off.
    stack: Vec<(i64, i64)>,
    /// For each slot of the running function, an address or a clock.
    frame: Vec<usize>,
    settings: Vec<Setting>,
}

/// How a statement ends.
enum Flow {
    Onward,
    Returned(i64),
}

/// The position that an index picks among so many.
pub fn position(index: i64, len: usize) -> Result<usize, Fault> {
    usize::try_from(index).ok().filter(|&index| index < len).ok_or(Fault)
}

fn within(value: i64, max: i64) -> Result<i64, Fault> {
    if (0..=max).contains(&value) { Ok(value) } else { Err(Fault) }
}

impl<'a> Machine<'a> {
    pub fn new(model: &'a Model, integers: &'a [i64]) -> Self {
        Machine { model, integers: integers.into(), stack: Vec::new(), frame: Vec::new(), settings: Vec::new() }
    }

    /// The integers after the term is evaluated, and what it has done to clocks.
    pub fn effects_of(mut self, term: &Term) -> Result<(Vec<i64>, Vec<Setting>), Fault> {
        self.value(term)?;
        Ok((self.integers.into_owned(), self.settings))
    }

    pub fn value(&mut self, term: &Term) -> Result<i64, Fault> {
        Ok(match term {
            Term::Constant(constant) => *constant,
            Term::Variable(_) | Term::Cell(_) | Term::Local(_) | Term::LocalCell(..) => {
                let address = self.address(term)?;
                self.load(address)
            }
            Term::Counter(_) => unreachable!("a counter is only written"),
            Term::Unary(operator, operand) => match (*operator, self.value(operand)?) {
                ("-", value) => -value,
                ("!", value) => (value == 0).into(),
                ("~", value) => !value,
                ("abs", value) => value.abs(),
                _ => unreachable!("no operator {operator}"),
            },
            Term::Binary(left, operator, right) => match (self.value(left)?, *operator) {
                (0, "&&") => 0,
                (0, "imply") | (..0 | 1.., "||") => 1,
                (_, "&&" | "||" | "imply") => (self.value(right)? != 0).into(),
                (left, _) => apply(left, operator, self.value(right)?)?,
            },
            Term::IfZero(test, then, otherwise) => *if self.value(test)? == 0 { then } else { otherwise },
            Term::Choice(parts) => {
                let branch = if self.value(&parts[0])? != 0 { 1 } else { 2 };
                self.value(&parts[branch])?
            }
            Term::Sum { instances, .. } => instances.iter().map(|it| self.value(it)).sum::<Result<_, _>>()?,
            Term::Call(function, arguments) => self.call(*function, arguments)?,
            Term::Assign(place, operator, value) => {
                let (address, value) = (self.address(place)?, self.value(value)?);
                let value = operator.map_or(Ok(value), |operator| apply(self.load(address), operator, value))?;
                self.store(address, value)?
            }
            Term::Step { place, by, is_prefix } => {
                let address = self.address(place)?;
                let after = self.store(address, self.load(address) + by)?;
                if *is_prefix { after } else { after - by }
            }
        })
    }

    fn address(&mut self, place: &Term) -> Result<usize, Fault> {
        match place {
            Term::Variable(variable) => Ok(*variable),
            Term::Cell(index) => position(self.value(index)?, self.model.cells),
            Term::Local(slot) => Ok(self.frame[*slot]),
            Term::LocalCell(slot, index) => Ok(position(self.value(index)?, self.model.cells)? + self.frame[*slot]),
            _ => unreachable!("not a place"),
        }
    }

    fn load(&self, address: usize) -> i64 {
        address.checked_sub(self.integers.len()).map_or_else(|| self.integers[address], |it| self.stack[it].0)
    }

    fn store(&mut self, address: usize, value: i64) -> Result<i64, Fault> {
        match address.checked_sub(self.integers.len()) {
            Some(height) => self.stack[height].0 = within(value, self.stack[height].1)?,
            None => self.integers.to_mut()[address] = within(value, self.model.integers[address].max)?,
        }
        Ok(value)
    }

    fn push(&mut self, value: i64, max: i64) -> Result<usize, Fault> {
        self.stack.push((within(value, max)?, max));
        Ok(self.integers.len() + self.stack.len() - 1)
    }

    fn clock(&mut self, name: &ClockName) -> Result<usize, Fault> {
        match name {
            ClockName::Parameter(slot) => Ok(self.frame[*slot]),
            ClockName::Global(clock) => match &clock.index {
                Some(index) => position(self.value(index)?, self.model.array),
                None => Ok(clock.first),
            },
        }
    }

    fn call(&mut self, function: usize, arguments: &[Argument]) -> Result<i64, Fault> {
        let function = &self.model.functions[function];
        let mut frame = vec![usize::MAX; function.slots.len()];
        for (slot, argument) in arguments.iter().enumerate() {
            frame[slot] = self.pass(argument, function.slots[slot])?;
        }
        let caller = std::mem::replace(&mut self.frame, frame);
        let flow = self.run(&function.body, &function.slots)?;
        self.frame = caller;
        match (flow, function.result) {
            (Flow::Returned(value), Some(max)) => within(value, max),
            _ => Ok(0),
        }
    }

    fn pass(&mut self, argument: &Argument, slot: Slot) -> Result<usize, Fault> {
        match (argument, slot) {
            (Argument::Integer(value), Slot::Integer { max, is_reference: false }) => {
                let value = self.value(value)?;
                self.push(value, max)
            }
            (Argument::Integer(place), _) => self.address(place),
            (Argument::Array(source), _) => {
                let (first, copy) = (source.map_or(0, |slot| self.frame[slot]), self.integers.len() + self.stack.len());
                if slot == (Slot::Array { is_reference: true }) {
                    return Ok(first);
                }
                for address in first..first + self.model.cells {
                    self.push(self.load(address), self.model.integers[0].max)?;
                }
                Ok(copy)
            }
            (Argument::Clock(name), _) => self.clock(name),
        }
    }

    fn run(&mut self, block: &[Statement], slots: &[Slot]) -> Result<Flow, Fault> {
        for statement in block {
            if let returned @ Flow::Returned(_) = self.perform(statement, slots)? {
                return Ok(returned);
            }
        }
        Ok(Flow::Onward)
    }

    fn perform(&mut self, statement: &Statement, slots: &[Slot]) -> Result<Flow, Fault> {
        let mut value_or_zero = |term: &Option<Term>| term.as_ref().map_or(Ok(0), |term| self.value(term));
        match statement {
            Statement::Declare(slot, start) => {
                let Slot::Integer { max, .. } = slots[*slot] else { unreachable!("a local is an integer") };
                let start = value_or_zero(start)?;
                self.frame[*slot] = self.push(start, max)?;
            }
            Statement::Return(result) => return Ok(Flow::Returned(value_or_zero(result)?)),
            Statement::Evaluate(term) => drop(self.value(term)?),
            Statement::SetClock(name, value) => {
                let setting = (self.clock(name)?, self.value(value)?);
                self.settings.push(setting);
            }
            Statement::If(test, then, otherwise) => {
                let branch = if self.value(test)? != 0 { then } else { otherwise };
                return self.run(branch, slots);
            }
            Statement::Loop { form, counter, bound, body } => {
                for turn in 0.. {
                    self.frame[*counter] = self.push(turn, LARGEST_VALUE)?;
                    if (turn > 0 || *form != LoopForm::DoWhile) && turn >= self.value(bound)? {
                        break;
                    }
                    if let returned @ Flow::Returned(_) = self.run(body, slots)? {
                        return Ok(returned);
                    }
                }
            }
        }
        Ok(Flow::Onward)
    }
}

fn apply(left: i64, operator: Operator, right: i64) -> Result<i64, Fault> {
    Ok(match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left.checked_div(right).ok_or(Fault)?,
        "%" => left.checked_rem(right).ok_or(Fault)?,
        "**" => (0..right).map(|_| left).product(),
        "<<" => left << right,
        ">>" => left >> right,
        "&" => left & right,
        "|" => left | right,
        "^" => left ^ right,
        "<?" => left.min(right),
        ">?" => left.max(right),
        "<" => (left < right).into(),
        "<=" => (left <= right).into(),
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        ">=" => (left >= right).into(),
        ">" => (left > right).into(),
        "xor" => ((left != 0) != (right != 0)).into(),
        _ => unreachable!("no operator {operator}"),
    })
}
