//! The functions of a model, compiled to instructions on registers.
//!
//! The first registers are the model's locals. No function is recursive, so each also has temporaries of its own.

use std::ops::Range;

use hashbrown::HashMap;

use super::layout::{Field, Layout};
use crate::model::{
    Action, Call, Checked, Comparison, Condition, Function, Index, Lowering, Model, Operator, Place, Span, Statement,
    Term, Variable,
};
use crate::slices::Meter;
use crate::small_module::assume_full;

pub type Register = u32;
/// An index into [`Routine::labels`].
pub type Label = u32;

/// What it costs to change a clock, which leaves operations in memory. Most instructions cost 1.
const CLOCK_COST: u64 = 10;

/// A field named `int`, `local`, `clock` or `source` is a register that holds the number of one.
#[derive(Debug)]
pub enum Instruction {
    Copy {
        to: Register,
        from: Register,
    },
    Load {
        to: Register,
        field: Field,
        least: i64,
    },
    LoadIndexed {
        to: Register,
        int: Register,
    },
    Store {
        int: Register,
        from: Register,
        span: Span,
    },
    LoadLocal {
        to: Register,
        local: Register,
    },
    StoreLocal {
        local: Register,
        from: Register,
    },
    Clear(Range<usize>),
    /// The number of the cell that an index picks in the array that starts at `first`.
    Resolve {
        to: Register,
        from: Register,
        first: usize,
        index: Box<Index>,
    },
    Check(Register, Box<Checked>),
    Binary {
        operator: Operator,
        to: Register,
        left: Register,
        right: Register,
        span: Span,
    },
    Jump(Label),
    JumpIf {
        comparison: Comparison,
        left: Register,
        right: Register,
        label: Label,
    },
    /// Jumps back to the head of a loop, and pays for one turn.
    Repeat {
        label: Label,
        cost: u64,
    },
    /// Runs the function with this number, whose parameters are set.
    Call(usize),
    Return,
    SetClock {
        clock: Register,
        source: Option<Register>,
        offset: Register,
        may_be_undefined: bool,
        span: Span,
    },
}

#[derive(Debug, Default)]
pub struct Routine {
    pub instructions: Vec<Instruction>,
    /// The instruction that each label stands before.
    pub labels: Vec<usize>,
    /// Of all its instructions, each counted once.
    pub cost: u64,
}

#[derive(Debug, Default)]
pub struct Bytecode {
    /// For each function.
    pub routines: Vec<Routine>,
    /// What the registers start with. Those that hold constants are never written.
    pub registers: Vec<i64>,
}

impl Bytecode {
    pub async fn new(model: &Model, layout: &Layout, lowering: Lowering<'_>, meter: &mut Meter) -> Bytecode {
        let mut assembler = Assembler {
            layout,
            lowering,
            registers: vec![0; model.locals.len()],
            constants: HashMap::new(),
            routine: Routine::default(),
            temporaries: Vec::new(),
            in_use: 0,
        };
        let mut routines = Vec::new();
        for function in &model.functions {
            let routine = assembler.function(function);
            meter.spend(100 * (1 + routine.instructions.len() as u64)).await;
            routines.push(routine);
        }
        Bytecode { routines, registers: assembler.registers }
    }
}

struct Assembler<'a> {
    layout: &'a Layout,
    lowering: Lowering<'a>,
    registers: Vec<i64>,
    constants: HashMap<i64, Register>,
    routine: Routine,
    /// Those of the function at hand. The statement at hand has the first `in_use`.
    temporaries: Vec<Register>,
    in_use: usize,
}

impl Assembler<'_> {
    fn function(&mut self, function: &Function) -> Routine {
        assume_full();
        self.temporaries.clear();
        self.block(&function.body);
        self.emit(Instruction::Return);
        std::mem::take(&mut self.routine)
    }

    fn emit(&mut self, instruction: Instruction) {
        self.routine.cost += 1;
        self.routine.instructions.push(instruction);
    }

    /// Emits an instruction that writes a new temporary, and returns that.
    fn compute(&mut self, instruction: impl FnOnce(Register) -> Instruction) -> Register {
        let to = self.temporary();
        self.emit(instruction(to));
        to
    }

    fn temporary(&mut self) -> Register {
        if self.in_use == self.temporaries.len() {
            self.temporaries.push(self.registers.len() as Register);
            self.registers.push(0);
        }
        self.in_use += 1;
        self.temporaries[self.in_use - 1]
    }

    fn constant(&mut self, value: i64) -> Register {
        *self.constants.entry(value).or_insert_with(|| {
            self.registers.push(value);
            self.registers.len() as Register - 1
        })
    }

    fn label(&mut self) -> Label {
        self.routine.labels.push(0);
        self.routine.labels.len() as Label - 1
    }

    fn place_label(&mut self, label: Label) {
        self.routine.labels[label as usize] = self.routine.instructions.len();
    }

    fn block(&mut self, statements: &[Statement]) {
        for Statement { action, span } in statements {
            self.in_use = 0;
            self.action(action, *span);
        }
    }

    fn action(&mut self, action: &Action, span: Span) {
        match action {
            Action::Assign(Variable::Local(Place { first, index: None }), value) => {
                let from = self.term(value);
                self.emit(Instruction::Copy { to: *first as Register, from });
            }
            Action::Assign(Variable::Local(place), value) => {
                let (local, from) = (self.resolve(place), self.term(value));
                self.emit(Instruction::StoreLocal { local, from });
            }
            Action::Assign(Variable::Global(place), value) => {
                let (int, from) = (self.resolve(place), self.term(value));
                self.emit(Instruction::Store { int, from, span });
            }
            Action::Declare(cells) => {
                self.routine.cost += cells.len() as u64;
                self.emit(Instruction::Clear(cells.clone()));
            }
            Action::Change(clock) => self.set_clock(clock, None, &Term::Constant(0), span),
            Action::SetClock { clock, source, offset } => self.set_clock(clock, source.as_ref(), offset, span),
            Action::If { condition, then, otherwise } => {
                self.choose(condition, &mut |this, holds| this.block(if holds { then } else { otherwise }));
            }
            Action::While { condition, body } => {
                let (head, end, cost_before) = (self.label(), self.label(), self.routine.cost);
                self.place_label(head);
                self.jump_if(condition, false, end);
                self.block(body);
                self.emit(Instruction::Repeat { label: head, cost: 1 + self.routine.cost - cost_before });
                self.place_label(end);
            }
            Action::Call(call) => self.call(call),
            Action::Return => self.emit(Instruction::Return),
            Action::Guard(_) | Action::Timer(..) | Action::Decide(_) => unreachable!("a function tests no clock"),
        }
    }

    fn set_clock(&mut self, clock: &Place, source: Option<&Place>, offset: &Term, span: Span) {
        let may_be_undefined = source.is_some_and(|source| self.lowering.may_be_undefined(source));
        let (clock, source) = (self.resolve(clock), source.map(|source| self.resolve(source)));
        let offset = self.term(offset);
        self.routine.cost += CLOCK_COST;
        self.emit(Instruction::SetClock { clock, source, offset, may_be_undefined, span });
    }

    fn call(&mut self, Call { function, arguments, .. }: &Call) {
        let values: Vec<_> = arguments.iter().map(|argument| self.term(argument)).collect();
        for (&parameter, from) in function.parameters.iter().zip(values) {
            self.emit(Instruction::Copy { to: parameter as Register, from });
        }
        self.emit(Instruction::Call(function.id));
    }

    /// Emits two branches, of which the condition picks one.
    fn choose(&mut self, condition: &Condition, branch: &mut dyn FnMut(&mut Self, bool)) {
        let (otherwise, end) = (self.label(), self.label());
        self.jump_if(condition, false, otherwise);
        branch(self, true);
        self.emit(Instruction::Jump(end));
        self.place_label(otherwise);
        branch(self, false);
        self.place_label(end);
    }

    fn resolve(&mut self, &Place { first, ref index }: &Place) -> Register {
        let Some(index) = index else { return self.constant(first as i64) };
        let from = self.term(&index.term);
        self.compute(|to| Instruction::Resolve { to, from, first, index: index.clone() })
    }

    /// The register that holds the value. A local stands for itself, since nothing in a term changes the caller's.
    fn term(&mut self, term: &Term) -> Register {
        match term {
            Term::Constant(value) => self.constant(*value),
            Term::Read(Variable::Local(Place { first, index: None })) => *first as Register,
            Term::Read(Variable::Local(place)) => {
                let local = self.resolve(place);
                self.compute(|to| Instruction::LoadLocal { to, local })
            }
            Term::Read(Variable::Global(Place { first, index: None })) => {
                let (field, least) = self.layout.ints[*first];
                self.compute(|to| Instruction::Load { to, field, least })
            }
            Term::Read(Variable::Global(place)) => {
                let int = self.resolve(place);
                self.compute(|to| Instruction::LoadIndexed { to, int })
            }
            Term::Negate(inner) => self.binary(Operator::Subtract, &Term::Constant(0), inner, Span::default()),
            Term::Binary { operator, left, right, span } => self.binary(*operator, left, right, *span),
            Term::If { condition, then, otherwise } => {
                let to = self.temporary();
                self.choose(condition, &mut |this, holds| {
                    let from = this.term(if holds { then } else { otherwise });
                    this.emit(Instruction::Copy { to, from });
                });
                to
            }
            Term::Checked(checked) => {
                let value = self.term(&checked.term);
                self.emit(Instruction::Check(value, checked.clone()));
                value
            }
            Term::Call(call) => {
                self.call(call);
                // The result is copied, since the same term may call the function again.
                let from = call.function.result.expect("a call in a term has a result") as Register;
                self.compute(|to| Instruction::Copy { to, from })
            }
        }
    }

    fn binary(&mut self, operator: Operator, left: &Term, right: &Term, span: Span) -> Register {
        let (left, right) = (self.term(left), self.term(right));
        self.compute(|to| Instruction::Binary { operator, to, left, right, span })
    }

    /// Jumps if the condition has this truth value, and else goes on.
    fn jump_if(&mut self, condition: &Condition, truth: bool, label: Label) {
        let (comparison, left, right) = match condition {
            Condition::Constant(value) if *value == truth => return self.emit(Instruction::Jump(label)),
            Condition::Constant(_) => return,
            Condition::Not(inner) => return self.jump_if(inner, !truth, label),
            Condition::All(parts) | Condition::Any(parts) if matches!(condition, Condition::Any(_)) == truth => {
                return parts.iter().for_each(|part| self.jump_if(part, truth, label));
            }
            Condition::All(parts) | Condition::Any(parts) => {
                let decided = self.label();
                parts.iter().for_each(|part| self.jump_if(part, !truth, decided));
                self.emit(Instruction::Jump(label));
                return self.place_label(decided);
            }
            Condition::Compare(comparison, left, right) => (*comparison, self.term(left), self.term(right)),
            Condition::At(process, location) => {
                let field = self.layout.locations[*process];
                let actual = self.compute(|to| Instruction::Load { to, field, least: 0 });
                (Comparison::Equal, actual, self.constant(*location as i64))
            }
            Condition::Clocks(_) | Condition::Stuck(..) => unreachable!("a function tests no clock"),
        };
        let comparison = if truth { comparison } else { comparison.negated() };
        self.emit(Instruction::JumpIf { comparison, left, right, label });
    }
}
