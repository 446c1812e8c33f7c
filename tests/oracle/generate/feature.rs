//! The constructs that a random model may have.

use crate::model::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Diagonals,
    /// Comparisons with ±∞.
    Infinities,
    Invariants,
    /// Invariants with `or`, where no delay leads from one alternative into another.
    Alternatives,
    Urgency,
    SeveralInitial,
    /// Guards in the middle of a program.
    Programs,
    /// Future clocks are released whatever their value.
    FreeReleases,
    Integers,
    /// Each integer belongs to one process.
    PrivateIntegers,
    /// Each clock belongs to one process.
    PrivateClocks,
    VariableBounds,
    ClockArray,
    IntegerArray,
    Conditionals,
    /// `while`, with a `local` that counts.
    Loops,
    Quantifiers,
    /// `x = y`.
    Copies,
    /// `x = c` and `x = y + c`.
    Shifts,
    WeakSyncs,
    Channels,
    /// `or`, `not`, `implies`, `!=`, and clocks on both sides of a comparison.
    Boolean,
    Initially,
    Finally,
    Faults,
    /// Back edges that count their turns.
    BoundedCycles,
    Cycles,
    LargeConstants,
    /// The processes are the instances of one template. It needs both arrays.
    Template,
    Broadcasts,
    UrgentChannels,
    ChannelPriorities,
    ProcessPriorities,
    /// With variable indices.
    ChannelArray,
    /// `select`, or `for` around an edge.
    Selections,
    /// In the zonelab language, terms that `define` names.
    Functions,
    /// Every operator of the dialect, and in UPPAAL side effects inside expressions.
    Operators,
    /// `bool`
    Flags,
    /// `if` and `for` as actions.
    Blocks,
    /// Conditions that `define` names.
    Definitions,
}

impl Feature {
    pub(super) fn exists_in(self, dialect: Dialect) -> bool {
        use Dialect::*;
        use Feature::*;
        match self {
            Conditionals | Loops | WeakSyncs => dialect == TChecker,
            Copies => !matches!(dialect, Prototype | Uppaal),
            VariableBounds | ClockArray | IntegerArray | Shifts | Faults => matches!(dialect, TChecker | Zl | Uppaal),
            Infinities | Programs => !matches!(dialect, TChecker | Uppaal),
            SeveralInitial | LargeConstants => dialect != Uppaal,
            Channels | Initially | Finally | Blocks | Definitions => dialect == Zl,
            Boolean | Alternatives | Quantifiers | Broadcasts | UrgentChannels | ChannelArray | Selections => {
                !dialect.is_tck()
            }
            Functions | Operators | Flags => !dialect.is_tck(),
            ChannelPriorities | ProcessPriorities => dialect == Uppaal,
            _ => true,
        }
    }

    pub(super) fn needs_integers(self) -> bool {
        use Feature::*;
        matches!(self, Integers | PrivateIntegers | VariableBounds | ClockArray | Conditionals | Loops | Faults)
            || matches!(self, ChannelArray | Selections | Functions | Operators | Flags | Blocks | Definitions)
    }
}
