//! Operations on clocks: what is left of a step once its integers are known.

use crate::model::Span;
use crate::zone::{Atom, Slot, ZERO};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Constrain(Atom),
    /// An upper bound of an invariant: it constrains now, and holds through the next `Elapse`.
    Ceiling(Atom),
    Reset(Slot),
    Release(Slot),
    /// `clock := source + offset`, where the source is defined or is the constant.
    Assign {
        clock: Slot,
        source: Slot,
        offset: i64,
    },
    /// Copies an undefined clock.
    Undefine(Slot),
    Elapse,
    /// Sets an integer that depends on the way through the disjunctions: see `Emitter::apply_integers`.
    Decide {
        int: u32,
        value: bool,
    },
    /// Starts one alternative of a disjunction; `next` is where the following one starts.
    Choice {
        next: Option<u32>,
    },
    /// Ends an alternative by going on after the last one.
    Jump(u32),
    /// An integer test failed, after something that may be a fault.
    Blocked,
    /// An index into the emitter's faults.
    Fault(u32),
    /// A fault in an observer's guard, which counts only if the step is completed. The step goes on at `resume`.
    DeferFault {
        fault: u32,
        resume: u32,
    },
}

impl Op {
    /// The same operation with time counted in units `factor` times smaller.
    pub fn scaled(self, factor: i64) -> Op {
        let scaled = |atom: Atom| Atom { weight: atom.weight.scaled(factor), ..atom };
        match self {
            Op::Constrain(atom) => Op::Constrain(scaled(atom)),
            Op::Ceiling(atom) => Op::Ceiling(scaled(atom)),
            Op::Assign { clock, source, offset } => Op::Assign { clock, source, offset: offset.saturating_mul(factor) },
            Op::Reset(_) | Op::Release(_) | Op::Undefine(_) | Op::Elapse | Op::Decide { .. } => self,
            Op::Choice { .. } | Op::Jump(_) | Op::Blocked | Op::Fault(_) | Op::DeferFault { .. } => self,
        }
    }

    /// The clock that it changes, or the later of those that it tests. The constant, if it has no clock.
    #[inline(always)]
    pub fn clock(self) -> Slot {
        match self {
            Op::Constrain(atom) | Op::Ceiling(atom) => atom.plus.max(atom.minus),
            Op::Reset(clock) | Op::Release(clock) | Op::Undefine(clock) | Op::Assign { clock, .. } => clock,
            Op::Elapse | Op::Decide { .. } | Op::Choice { .. } | Op::Jump(_) => ZERO,
            Op::Blocked | Op::Fault(_) | Op::DeferFault { .. } => ZERO,
        }
    }

    pub fn as_ceiling(self) -> Option<Atom> {
        if let Op::Ceiling(atom) = self { Some(atom) } else { None }
    }

    pub fn at(self, span: Span) -> Operation {
        Operation { op: self, span }
    }
}

/// An operation and the text that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operation {
    pub op: Op,
    pub span: Span,
}
