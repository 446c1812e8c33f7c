//! The kinds of random model with UPPAAL's constructs, or with what the zonelab language has of them.

use super::families::{MIXED, TIMED};
use crate::generate::Family;
use crate::generate::Feature::*;
use crate::model::Dialect::*;
use crate::model::Kind::*;

pub const BROADCASTS: Family = Family {
    dialects: &[Uppaal, Zl],
    processes: 2..=3,
    always: &[Broadcasts],
    sometimes: &[
        Urgency,
        Urgency,
        Invariants,
        Integers,
        Integers,
        Diagonals,
        Boolean,
        Programs,
        ChannelArray,
        Selections,
        VariableBounds,
        PrivateClocks,
        BoundedCycles,
    ],
    ..TIMED
};

pub const BROADCASTS_TO_EVERY_CLOCK: Family = Family {
    dialects: &[Zl],
    processes: 2..=2,
    always: &[Broadcasts, Infinities],
    sometimes: &[Diagonals, Diagonals, Invariants, Urgency, Programs, Integers, Boolean, UrgentChannels],
    ..MIXED
};

pub const URGENT_CHANNELS: Family = Family {
    always: &[UrgentChannels, Integers, Invariants],
    sometimes: &[
        Broadcasts,
        Broadcasts,
        Invariants,
        Invariants,
        Urgency,
        ChannelArray,
        ChannelPriorities,
        Functions,
        Programs,
    ],
    ..BROADCASTS
};

pub const PRIORITIES_OF_CHANNELS: Family = Family {
    dialects: &[Uppaal],
    always: &[ChannelPriorities, Invariants],
    sometimes: &[
        Broadcasts,
        Broadcasts,
        Broadcasts,
        ProcessPriorities,
        UrgentChannels,
        Urgency,
        Integers,
        Diagonals,
        Boolean,
        VariableBounds,
        ChannelArray,
        Shifts,
        Alternatives,
    ],
    ..BROADCASTS
};

pub const PRIORITIES_OF_PROCESSES: Family = Family {
    always: &[ProcessPriorities, Invariants],
    sometimes: &[
        Broadcasts,
        Broadcasts,
        Broadcasts,
        UrgentChannels,
        Urgency,
        Integers,
        Diagonals,
        PrivateClocks,
        Functions,
        Cycles,
    ],
    ..PRIORITIES_OF_CHANNELS
};

pub const FUNCTIONS: Family = Family {
    dialects: &[Uppaal],
    processes: 1..=2,
    always: &[Functions],
    sometimes: &[
        Operators,
        Operators,
        IntegerArray,
        IntegerArray,
        VariableBounds,
        VariableBounds,
        Invariants,
        ClockArray,
        Shifts,
        Diagonals,
        Flags,
        Selections,
        Broadcasts,
        Broadcasts,
        Quantifiers,
    ],
    ..TIMED
};

pub const DEFINITIONS_AND_BLOCKS: Family = Family {
    dialects: &[Zl],
    clocks: &[Plain, Plain, Plain, History, Timer],
    processes: 1..=2,
    always: &[Blocks, Definitions],
    sometimes: &[
        Flags,
        Flags,
        Flags,
        Operators,
        Operators,
        Functions,
        Functions,
        IntegerArray,
        VariableBounds,
        ClockArray,
        Invariants,
        Diagonals,
        Broadcasts,
        Programs,
        Copies,
        Faults,
    ],
};

pub const ALL_OF_UPPAAL: Family = Family {
    dialects: &[Uppaal],
    always: &[Broadcasts],
    sometimes: &[
        UrgentChannels,
        UrgentChannels,
        ChannelPriorities,
        ChannelPriorities,
        ProcessPriorities,
        ProcessPriorities,
        Functions,
        Functions,
        Operators,
        ChannelArray,
        Selections,
        Flags,
        Invariants,
        Invariants,
        Alternatives,
        Urgency,
        Diagonals,
        Boolean,
        VariableBounds,
        IntegerArray,
        ClockArray,
        Shifts,
        Faults,
        Cycles,
    ],
    ..BROADCASTS
};
