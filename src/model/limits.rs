//! Sizes past which a model is refused. `docs/limits.md` lists them for users.

pub const FILE_BYTES: usize = 16 << 20;
/// Depth of a term, condition or statement. Everything after the reader recurses freely below it.
pub const NESTING: usize = 200;
pub const CLOCKS: usize = 1_000;
/// Integer variables, each cell of an array counted.
pub const INTEGERS: usize = 100_000;
/// Cells of the `local` variables of one edge.
pub const LOCALS: usize = 100_000;
pub const PROCESSES: usize = 2_000;
pub const EVENTS: usize = 200_000;
pub const LOCATIONS: usize = 200_000;
pub const EDGES: usize = 200_000;
/// Processes named in synchronisations, over all of them.
pub const SYNC_PARTS: usize = 500_000;
/// Combinations of initial locations.
pub const INITIAL_STATES: usize = 100_000;
/// Magnitude of a constant, an integer value or a bound on a clock.
pub const CONSTANT: i64 = 1_000_000_000_000_000;
/// Turns of all the `while` loops of one edge, each time that it is taken.
pub const LOOP_STEPS: u32 = 1_000_000;
/// Operations on zones spent on complementing the automaton of one check.
pub const COMPLEMENT_WORK: usize = 5_000_000;
/// Operations of one call on an edge, in an invariant or in a query, with those of the calls that it makes.
pub const CALL_STEPS: u64 = 10_000_000;
