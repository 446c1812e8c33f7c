//! The least fixpoint of G over the control states of one process.

use std::collections::BTreeSet;

use super::atom_set::AtomSet;
use super::control_states::ControlStates;
use super::effects::{Effect, Summariser};
use super::pre::{Diverges, Pre};
use crate::graph::compile::{EdgeRef, System};

/// For each control state, the edges that enter it: their sources and effects.
type Entries = Vec<Vec<(usize, Vec<Effect>)>>;

pub async fn solve(
    system: &System,
    states: &ControlStates,
    summariser: &mut Summariser<'_>,
    pre: &mut Pre<'_>,
) -> Result<Vec<AtomSet>, Diverges> {
    let (process, code) = (&system.model().processes[states.process], &system.processes[states.process]);
    let mut sets = vec![AtomSet::default(); states.len()];
    let mut entries: Entries = vec![Vec::new(); states.len()];
    for combination in 0..states.combinations() {
        summariser.assume(states, combination);
        for (location, invariant) in code.invariants.iter().enumerate() {
            let state = states.number(location, |int| summariser.value(int));
            pre.apply(&summariser.effects(invariant), &mut sets[state]).await?;
            pre.meter.spend(summariser.take_work()).await;
        }
        for (index, edge) in process.edges.iter().enumerate() {
            summariser.assume(states, combination);
            let source = states.number(edge.source, |int| summariser.value(int));
            let (effects, completes) = summariser.edge(EdgeRef { process: states.process as u32, edge: index as u32 });
            pre.meter.spend(summariser.take_work()).await;
            if completes {
                entries[states.number(edge.target, |int| summariser.value(int))].push((source, effects));
            } else {
                // Its guards still decide whether a fault is reached.
                let mut tested = AtomSet::default();
                pre.apply(&effects, &mut tested).await?;
                sets[source].absorb(&tested);
            }
        }
    }

    // Sweeping in this order settles everything outside cycles in one go.
    let order = targets_first(&entries);
    let mut rank = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, &state)| rank[state] = position);
    let (mut pending, mut position): (BTreeSet<usize>, _) = ((0..order.len()).collect(), 0);
    let mut sweeps = 0;
    while let Some(&next) = pending.range(position..).next().or(pending.first()) {
        if next < position {
            sweeps += 1;
            pre.check_turn(sweeps)?;
        }
        pending.remove(&next);
        position = next + 1;
        pre.meter.spend(200).await;
        for (source, effects) in &entries[order[next]] {
            let mut before = sets[order[next]].clone();
            pre.apply(effects, &mut before).await?;
            if sets[*source].absorb(&before) {
                pending.insert(rank[*source]);
            }
            pre.count_pass(&sets[*source]).await?;
        }
    }
    Ok(sets)
}

/// The reverse postorder of the reversed graph.
fn targets_first(entries: &Entries) -> Vec<usize> {
    let (mut seen, mut order) = (vec![false; entries.len()], Vec::new());
    for root in 0..entries.len() {
        let mut stack = if std::mem::replace(&mut seen[root], true) { Vec::new() } else { vec![(root, 0)] };
        while let Some((state, next)) = stack.pop() {
            let Some(&(source, _)) = entries[state].get(next) else {
                order.push(state);
                continue;
            };
            stack.push((state, next + 1));
            if !std::mem::replace(&mut seen[source], true) {
                stack.push((source, 0));
            }
        }
    }
    order.reverse();
    order
}
