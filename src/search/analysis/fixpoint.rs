//! The least fixpoint of G over the control states of one process.

use std::collections::BTreeSet;

use super::atoms::{AtomSet, Closure, Diverges};
use super::controls::Controls;
use super::effects::{Effect, Summariser};
use crate::search::exits::EdgeRef;
use crate::search::system::System;

/// For each control state, the edges that enter it: their sources and effects.
type Entries = Vec<Vec<(usize, Vec<Effect>)>>;

pub fn solve(
    system: &System,
    controls: &Controls,
    summariser: &mut Summariser,
    closure: &mut Closure,
) -> Result<Vec<AtomSet>, Diverges> {
    let (process, code) = (&system.model().processes[controls.process], &system.processes[controls.process]);
    let mut sets = vec![AtomSet::default(); controls.len()];
    let mut entries: Entries = vec![Vec::new(); controls.len()];
    for combination in 0..controls.combinations() {
        summariser.assume(controls, combination);
        for (location, invariant) in code.invariants.iter().enumerate() {
            let control = controls.number(location, |int| summariser.value(int));
            closure.pre(&summariser.effects(invariant), &mut sets[control])?;
        }
        for (index, edge) in process.edges.iter().enumerate() {
            summariser.assume(controls, combination);
            let source = controls.number(edge.source, |int| summariser.value(int));
            let (effects, completes) =
                summariser.edge(EdgeRef { process: controls.process as u32, edge: index as u32 });
            if completes {
                entries[controls.number(edge.target, |int| summariser.value(int))].push((source, effects));
            } else {
                // Its guards still decide whether a fault is reached.
                let mut tested = AtomSet::default();
                closure.pre(&effects, &mut tested)?;
                sets[source].absorb(&tested);
            }
        }
    }

    // Sweeping in this order settles everything outside cycles in one go.
    let order = targets_first(&entries);
    let mut rank = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, &control)| rank[control] = position);
    let (mut pending, mut position): (BTreeSet<usize>, _) = ((0..order.len()).collect(), 0);
    let mut sweeps = 0;
    while let Some(&next) = pending.range(position..).next().or(pending.first()) {
        if next < position {
            sweeps += 1;
            closure.turn(sweeps)?;
        }
        pending.remove(&next);
        position = next + 1;
        for (source, effects) in &entries[order[next]] {
            let mut before = sets[order[next]].clone();
            closure.pre(effects, &mut before)?;
            if sets[*source].absorb(&before) {
                pending.insert(rank[*source]);
            }
            closure.spend(&sets[*source])?;
        }
    }
    Ok(sets)
}

/// The reverse postorder of the reversed graph.
fn targets_first(entries: &Entries) -> Vec<usize> {
    let (mut seen, mut order) = (vec![false; entries.len()], Vec::new());
    for root in 0..entries.len() {
        let mut stack = if std::mem::replace(&mut seen[root], true) { Vec::new() } else { vec![(root, 0)] };
        while let Some((control, next)) = stack.pop() {
            let Some(&(source, _)) = entries[control].get(next) else {
                order.push(control);
                continue;
            };
            stack.push((control, next + 1));
            if !std::mem::replace(&mut seen[source], true) {
                stack.push((source, 0));
            }
        }
    }
    order.reverse();
    order
}
