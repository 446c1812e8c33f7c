//! Runs compiled functions on a packed state.

use std::cell::{Cell, RefCell, RefMut};
use std::ops::Range;

use super::bytecode::{Bytecode, Instruction, Register};
use super::layout::Layout;
use crate::model::{Call, ClockId, Fault, FaultKind, LocationId, Model, ProcessId, Span, Variables, limits};
use crate::small_module::assume_full;

type Outcome<T> = Result<T, Box<Fault>>;

/// The memory of locals and calls. It is filled on first use, since most models have neither.
#[derive(Debug, Default)]
pub struct Machine {
    /// After the registers come the arguments of calls that have not begun.
    registers: RefCell<Vec<i64>>,
    /// The cost of the instructions since `take_work` was last called.
    work: Cell<u64>,
}

impl Machine {
    #[inline]
    pub fn take_work(&self) -> u64 {
        self.work.take()
    }
}

/// `clock := source + offset`
pub struct ClockAssignment {
    pub clock: ClockId,
    pub source: Option<ClockId>,
    pub offset: i64,
    /// The source may be.
    pub may_be_undefined: bool,
    pub span: Span,
}

/// The state that a function runs on. Only a call that is an action changes it.
pub trait Host {
    fn key(&self) -> &[u64];
    fn key_mut(&mut self) -> &mut [u64];
    fn set_clock(&mut self, assignment: ClockAssignment) -> Outcome<()>;
}

impl Host for &[u64] {
    #[inline]
    fn key(&self) -> &[u64] {
        self
    }

    fn key_mut(&mut self) -> &mut [u64] {
        unreachable!("a call in a term changes no integer")
    }

    fn set_clock(&mut self, _: ClockAssignment) -> Outcome<()> {
        unreachable!("a call in a term changes no clock")
    }
}

/// A machine with the code that it runs.
#[derive(Clone, Copy)]
pub struct Runtime<'a> {
    pub model: &'a Model,
    pub layout: &'a Layout,
    pub bytecode: &'a Bytecode,
    pub machine: &'a Machine,
}

/// A packed state in which terms may read locals and call functions.
pub struct RunningState<'a> {
    pub runtime: Runtime<'a>,
    pub key: &'a [u64],
}

impl Variables for RunningState<'_> {
    #[inline]
    fn int(&self, int: usize) -> i64 {
        self.runtime.layout.state(self.key).int(int)
    }

    #[inline]
    fn local(&self, local: usize) -> i64 {
        self.runtime.registers()[local]
    }

    #[inline]
    fn location(&self, process: ProcessId) -> LocationId {
        self.runtime.layout.state(self.key).location(process)
    }

    #[inline(never)]
    fn call(&self, call: &Call) -> Outcome<i64> {
        self.pass_arguments(call)?;
        self.runtime.run(call, &mut { self.key })
    }
}

impl RunningState<'_> {
    /// An argument may call the same function, so the parameters are set only once all are known.
    pub fn pass_arguments(&self, Call { function, arguments, .. }: &Call) -> Outcome<()> {
        let start = self.runtime.registers().len();
        let evaluated = arguments.iter().try_for_each(|argument| {
            let value = self.value(argument)?;
            self.runtime.registers().push(value);
            Ok(())
        });
        let mut registers = self.runtime.registers();
        for (argument, &parameter) in (start..registers.len()).zip(&function.parameters) {
            registers[parameter] = registers[argument];
        }
        registers.truncate(start);
        evaluated
    }
}

impl<'a> Runtime<'a> {
    #[inline]
    fn registers(self) -> RefMut<'a, Vec<i64>> {
        let mut registers = self.machine.registers.borrow_mut();
        if registers.is_empty() {
            registers.extend_from_slice(&self.bytecode.registers);
        }
        registers
    }

    pub fn set_locals(self, cells: Range<usize>, value: i64) {
        self.registers()[cells].fill(value);
    }

    /// Runs a call whose arguments were passed. Returns its result, if it has one.
    pub fn run(self, call: &Call, host: &mut impl Host) -> Outcome<i64> {
        assume_full();
        let registers = &mut self.registers()[..];
        let mut execution = Execution { runtime: self, outermost: call, registers, host, cost: 0 };
        let outcome = execution.routine(call.function.id);
        self.machine.work.set(self.machine.work.get() + execution.cost);
        outcome.map(|()| call.function.result.map_or(0, |result| registers[result]))
    }
}

struct Execution<'a, H> {
    runtime: Runtime<'a>,
    outermost: &'a Call,
    registers: &'a mut [i64],
    host: &'a mut H,
    cost: u64,
}

impl<H: Host> Execution<'_, H> {
    #[inline(always)]
    fn get(&self, register: Register) -> i64 {
        self.registers[register as usize]
    }

    /// The number of the integer, local or clock that a register holds.
    #[inline(always)]
    fn number(&self, register: Register) -> usize {
        self.get(register) as usize
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: i64) {
        self.registers[register as usize] = value;
    }

    #[inline(always)]
    fn pay(&mut self, cost: u64) -> Outcome<()> {
        self.cost += cost;
        let Call { function, span, .. } = self.outermost;
        if self.cost <= limits::CALL_STEPS {
            Ok(())
        } else {
            Err(FaultKind::EndlessCall(function.name.clone()).at(*span))
        }
    }

    fn routine(&mut self, function: usize) -> Outcome<()> {
        let Runtime { model, layout, bytecode, .. } = self.runtime;
        let (routine, mut next) = (&bytecode.routines[function], 0);
        self.pay(routine.cost)?;
        loop {
            next += 1;
            match routine.instructions[next - 1] {
                Instruction::Copy { to, from } => self.set(to, self.get(from)),
                Instruction::Load { to, field, least } => self.set(to, field.get(self.host.key()) as i64 + least),
                Instruction::LoadIndexed { to, int } => {
                    self.set(to, layout.state(self.host.key()).int(self.number(int)))
                }
                Instruction::Store { int, from, span } => {
                    let (int, value) = (self.number(int), self.get(from));
                    let (field, least) = layout.ints[int];
                    field.set(self.host.key_mut(), model.checked_value(int, value, span)?.abs_diff(least));
                }
                Instruction::LoadLocal { to, local } => self.set(to, self.registers[self.number(local)]),
                Instruction::StoreLocal { local, from } => self.set(self.get(local) as Register, self.get(from)),
                Instruction::Clear(ref cells) => self.registers[cells.clone()].fill(0),
                Instruction::Resolve { to, from, first, ref index } => {
                    self.set(to, (first + index.offset(self.get(from))?) as i64);
                }
                Instruction::Check(value, ref checked) => _ = checked.check(self.get(value))?,
                Instruction::Binary { operator, to, left, right, span } => {
                    self.set(to, operator.apply(self.get(left), self.get(right)).map_err(|kind| kind.at(span))?);
                }
                Instruction::Jump(label) => next = routine.labels[label as usize],
                Instruction::JumpIf { comparison, left, right, label } => {
                    if comparison.holds(self.get(left), self.get(right)) {
                        next = routine.labels[label as usize];
                    }
                }
                Instruction::Repeat { label, cost } => {
                    self.pay(cost)?;
                    next = routine.labels[label as usize];
                }
                Instruction::Call(function) => self.routine(function)?,
                Instruction::Return => return Ok(()),
                Instruction::SetClock { clock, source, offset, may_be_undefined, span } => {
                    let (clock, source) = (self.number(clock), source.map(|source| self.number(source)));
                    let offset = self.get(offset);
                    self.host.set_clock(ClockAssignment { clock, source, offset, may_be_undefined, span })?;
                }
            }
        }
    }
}
