//! The tests.

mod counts;
mod deadlocks;
mod orders;
mod pitfalls;
mod reachability;
mod specifications;
mod termination;
