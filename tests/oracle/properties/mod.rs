//! The tests.

mod corners;
mod counts;
mod cycle_pitfalls;
mod deadlocks;
mod families;
mod long_run;
mod orders;
mod pitfalls;
mod reachability;
mod specifications;
mod termination;
