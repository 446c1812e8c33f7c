//! Operations on clocks: what is left of a step once its integers are known.

use crate::model::Span;
use crate::zone::{Atom, Slot};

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
    /// Sets an integer that depends on the way through the disjunctions: see `Emitter::settle`.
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
}

impl Op {
    /// The same operation with time counted in units `factor` times smaller.
    pub fn scaled(self, factor: i64) -> Op {
        let scaled = |atom: Atom| Atom { weight: atom.weight.scaled(factor), ..atom };
        match self {
            Op::Constrain(atom) => Op::Constrain(scaled(atom)),
            Op::Ceiling(atom) => Op::Ceiling(scaled(atom)),
            Op::Assign { clock, source, offset } => Op::Assign { clock, source, offset: offset.saturating_mul(factor) },
            other => other,
        }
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
