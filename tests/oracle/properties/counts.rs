//! Breadth-first search against published counts. They pin the order of successors, the removal of covered nodes,
//! and that the simulation is no finer than the paper's: mistakes that change no verdict.

use zonelab::{Order, Pruning};

use crate::harness::Setting;

/// Nodes visited and stored.
fn counts(text: &str) -> (u64, u64) {
    let setting = Setting { order: Order::Bfs, pruning: Pruning::Simulation, bits: 8 };
    let stats = setting.check(text, Some(Vec::new()), 20_000).results[0].stats;
    (stats.visited, stats.stored)
}

#[test]
fn are_those_of_tchecker() {
    assert_eq!(counts(include_str!("../counts/order.tck")), (5, 5));
    assert_eq!(counts(include_str!("../counts/first.tck")), (528, 252));
    assert_eq!(counts(include_str!("../counts/second.tck")), (623, 410));
    assert_eq!(counts(include_str!("../counts/third.tck")), (478, 335));
}

/// A model of the gallery with another number of processes.
fn with_size(text: &str, size: u32) -> String {
    let resize =
        |line: &str| if line.starts_with("const N =") { format!("const N = {size}\n") } else { format!("{line}\n") };
    text.lines().map(resize).collect()
}

#[test]
fn are_those_of_the_paper() {
    assert_eq!(counts(&with_size(include_str!("../../../models/dining.zl"), 6)), (5_480, 5_480));
    assert_eq!(counts(&with_size(include_str!("../../../models/fddi.zl"), 10)), (10_219, 459));
}
