//! Networks of generalized timed automata: what both languages compile to.

mod array;
mod check;
mod class;
mod clock_test;
mod condition;
mod convexity;
mod diagnostic;
mod display;
pub mod drawing;
mod eval;
mod fallibility;
mod guard;
pub mod limits;
mod network;
mod safety;
mod statement;
mod template;
mod term;
mod walk;

pub use array::{Array, Arrays, Dimension};
pub use check::{Check, Extreme, Liveness, Measure, Quantifier, Quantity, Subject};
pub use class::Class;
pub use clock_test::{ClockTest, Time};
pub use condition::{Comparison, Condition, Stuck};
pub use diagnostic::{Diagnostic, Mend, Severity, Span};
pub use display::Printer;
pub use eval::{Fault, FaultKind, Variables};
pub use guard::{Alternative, Difference, Guard, Limit, Lowering};
pub use network::*;
pub use statement::{Action, Statement, TimerAction};
pub use template::{Instance, Template, TemplateId};
pub use term::{Index, Operator, Place, Term, Variable};
pub use walk::for_each_statement;
