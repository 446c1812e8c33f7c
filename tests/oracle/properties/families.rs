//! The kinds of random model. Each is asked about reachability, and about the long run.

use crate::generate::Family;
use crate::generate::Feature::*;
use crate::model::Dialect::*;
use crate::model::Kind::*;

pub const TIMED: Family = Family {
    dialects: &[TChecker, TChecker, Prototype, LiveRgta, Zl],
    clocks: &[Plain; 3],
    processes: 1..=1,
    always: &[],
    sometimes: &[Invariants, Urgency, SeveralInitial, Programs, Integers, BoundedCycles, LargeConstants],
};

pub const MIXED: Family = Family {
    dialects: &[Prototype, Zl],
    clocks: &[Plain, Plain, History, Future, Timer, Since(0), Until(0), Until(1)],
    processes: 1..=2,
    always: &[Infinities],
    sometimes: &[
        Diagonals,
        Diagonals,
        Invariants,
        Urgency,
        Programs,
        Integers,
        Boolean,
        Finally,
        Channels,
        LargeConstants,
    ],
};

pub const DIAGONALS: Family = Family { always: &[Diagonals], ..TIMED };

pub const INVARIANTS: Family =
    Family { always: &[Invariants], processes: 1..=2, sometimes: &[Diagonals, Urgency, VariableBounds], ..TIMED };

pub const EVENT_CLOCKS: Family = Family { clocks: &[Since(0), Until(0), Since(1), Until(1), Until(2)], ..MIXED };

pub const TIMERS: Family = Family {
    clocks: &[Timer, Timer, Timer, Plain],
    always: &[],
    sometimes: &[Infinities, Invariants, Urgency, Programs, VariableBounds, BoundedCycles, LargeConstants],
    ..MIXED
};

pub const UNDEFINED_CLOCKS_IN_DIAGONALS: Family = Family {
    dialects: &[Prototype, LiveRgta, Zl],
    clocks: &[History, History, Future, Future],
    processes: 1..=1,
    always: &[Diagonals, Infinities],
    sometimes: &[Boolean, Programs, FreeReleases, Initially, Invariants],
};

pub const OUTSIDE_THE_SAFE_CLASS: Family = Family {
    dialects: &[Prototype, LiveRgta, Zl],
    clocks: &[Future, Future, Future, Plain],
    processes: 1..=2,
    always: &[Diagonals, FreeReleases],
    sometimes: &[Infinities, Programs, Copies, Initially, BoundedCycles, Cycles, LargeConstants],
};

pub const SHARED_CLOCKS: Family =
    Family { processes: 2..=3, sometimes: &[Diagonals, Diagonals, Copies, Invariants, Programs], ..TIMED };

pub const DIAGONALS_ON_CLOCKS_THAT_ANOTHER_PROCESS_RESETS: Family =
    Family { processes: 2..=2, always: &[Diagonals], sometimes: &[], ..TIMED };

pub const DIAGONALS_ON_CLOCKS_THAT_ANOTHER_PROCESS_RELEASES: Family =
    Family { clocks: &[Plain, Future], processes: 2..=2, always: &[Diagonals, FreeReleases], sometimes: &[], ..MIXED };

pub const DIAGONALS_ON_THE_EVENTS_OF_ANOTHER_PROCESS: Family = Family {
    dialects: &[Prototype],
    clocks: &[Plain, Since(0), Since(1), Until(0)],
    processes: 2..=2,
    always: &[Diagonals],
    sometimes: &[],
};

pub const SYNCHRONISATION: Family = Family {
    processes: 2..=3,
    always: &[WeakSyncs, Channels],
    sometimes: &[Urgency, Urgency, Invariants, Integers, Programs, SeveralInitial, PrivateClocks],
    ..TIMED
};

pub const VARIABLE_BOUNDS: Family = Family {
    dialects: &[TChecker, Zl],
    processes: 1..=2,
    always: &[VariableBounds],
    sometimes: &[Diagonals, Invariants, BoundedCycles, LargeConstants, PrivateIntegers],
    ..TIMED
};

pub const VARIABLE_BOUNDS_OF_DIAGONALS: Family = Family {
    dialects: &[TChecker, Zl],
    processes: 1..=2,
    always: &[VariableBounds, Diagonals],
    sometimes: &[Invariants, BoundedCycles, Cycles, LargeConstants, IntegerArray, Copies, Shifts],
    ..TIMED
};

pub const PRIVATE_INTEGERS: Family = Family {
    dialects: &[TChecker, Zl],
    processes: 1..=2,
    always: &[PrivateIntegers],
    sometimes: &[VariableBounds, Conditionals, ClockArray, PrivateClocks, BoundedCycles, Boolean, Invariants],
    ..TIMED
};

pub const CLOCK_ARRAYS: Family = Family {
    dialects: &[TChecker, Zl],
    processes: 1..=2,
    always: &[ClockArray],
    sometimes: &[Diagonals, Invariants, Copies, BoundedCycles],
    ..TIMED
};

pub const INTEGER_ARRAYS: Family = Family {
    dialects: &[TChecker, Zl],
    processes: 1..=2,
    always: &[IntegerArray],
    sometimes: &[VariableBounds, VariableBounds, PrivateIntegers, ClockArray, Diagonals, Invariants, Faults],
    ..TIMED
};

pub const LOOPS_AND_LOCALS: Family = Family {
    dialects: &[TChecker],
    processes: 1..=2,
    always: &[Loops],
    sometimes: &[ClockArray, ClockArray, IntegerArray, Diagonals, Conditionals, Copies, Shifts, VariableBounds],
    ..TIMED
};

pub const QUANTIFIERS: Family = Family {
    dialects: &[Zl],
    always: &[Quantifiers, ClockArray, VariableBounds],
    sometimes: &[IntegerArray, Diagonals, Programs],
    ..TIMED
};

pub const TEMPLATES: Family = Family {
    dialects: &[Zl],
    processes: 2..=2,
    always: &[Template, ClockArray, IntegerArray, VariableBounds],
    sometimes: &[Invariants, Invariants, Channels, Diagonals, Quantifiers, Copies, Urgency],
    ..TIMED
};

pub const INVARIANTS_WITH_ALTERNATIVES: Family = Family {
    dialects: &[Zl],
    clocks: &[Plain, Plain, Plain, History, Timer],
    processes: 1..=2,
    always: &[Invariants, Alternatives],
    sometimes: &[Integers, VariableBounds, VariableBounds, ClockArray, Infinities, Boolean],
};

pub const FAULTS_THAT_OR_NEVER_GETS_TO: Family =
    Family { dialects: &[Zl], always: &[Faults, Boolean], sometimes: &[Diagonals, Programs], ..TIMED };

pub const CONDITIONAL_RESETS: Family = Family {
    dialects: &[TChecker],
    processes: 1..=2,
    always: &[Conditionals],
    sometimes: &[Diagonals, Invariants, Copies],
    ..TIMED
};

pub const COPIES: Family = Family {
    dialects: &[LiveRgta],
    clocks: &[Plain, Plain, History, History, Future, Future],
    always: &[Copies, Infinities],
    ..MIXED
};

pub const SHIFTS: Family = Family {
    dialects: &[TChecker, Zl],
    processes: 1..=2,
    always: &[Copies, Shifts],
    sometimes: &[Invariants, VariableBounds, BoundedCycles, Cycles, LargeConstants],
    ..TIMED
};

pub const SHIFTS_IN_DIAGONALS: Family = Family {
    dialects: &[TChecker],
    always: &[Copies, Shifts, Diagonals],
    sometimes: &[Invariants, VariableBounds, Conditionals],
    ..TIMED
};

pub const INITIAL_AND_FINAL_GUARDS: Family = Family {
    dialects: &[Zl],
    clocks: &[Plain, Plain, History, Future, Timer],
    processes: 1..=1,
    always: &[Initially, Finally],
    sometimes: &[Diagonals, Diagonals, Infinities, Infinities, Boolean, Invariants],
};

pub const BOOLEAN_GUARDS: Family = Family { dialects: &[Zl], always: &[Boolean, Infinities, Diagonals], ..MIXED };

pub const LARGE_CONSTANTS: Family = Family { always: &[LargeConstants], processes: 1..=1, ..MIXED };

pub const FAULTS_BEHIND_CLOCK_GUARDS: Family = Family {
    dialects: &[TChecker, Zl],
    processes: 1..=2,
    always: &[Faults],
    sometimes: &[Diagonals, ClockArray, Programs, Boolean, Invariants, BoundedCycles],
    ..TIMED
};

pub const CYCLIC_TIMED_AUTOMATA: Family = Family {
    processes: 1..=2,
    always: &[Cycles],
    sometimes: &[Diagonals, Invariants, Invariants, Urgency, Integers, Copies, VariableBounds],
    ..TIMED
};

pub const CYCLIC_MODELS_OF_EVERY_CLOCK: Family = Family { always: &[Cycles, Infinities], ..MIXED };
