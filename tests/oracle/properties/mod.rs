//! The tests.

mod channel_pitfalls;
mod channels;
mod corners;
mod counts;
mod coverage;
mod cycle_pitfalls;
mod deadlocks;
mod families;
mod functions;
mod long_run;
mod orders;
mod pitfalls;
mod reachability;
mod specifications;
mod termination;
mod unreached;
mod uppaal_families;
