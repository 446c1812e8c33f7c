//! A problem, compiled so that its steps are quick to take.

mod bytecode;
mod code;
mod compiler;
mod layout;
mod machine;
mod move_table;
mod op;
mod system;

pub use code::{Code, EdgeCode, GuardMode, Interpreted, OnFault};
pub use layout::{Field, Layout, copy_key, set_key, starts_with_key};
pub use machine::{ClockAssignment, Host, Machine, RunningState};
pub use move_table::{Candidate, DisabledMoves, EdgeRef, EndpointId, MoveTable};
pub use op::{Op, Operation};
pub use system::{Reductions, System, Urgent};
