//! The words for a search that looks for a cycle.

use super::story::number;
use super::trace::Trace;
use super::wording::listed;
use crate::spec::{Acceptance, CycleKind, Query};

/// The nodes or labels that a sentence names.
const LISTED: usize = 6;

/// What makes a cycle count, to follow "a cycle".
fn requirement(trace: &Trace, acceptance: &Acceptance) -> String {
    let mut needs = Vec::new();
    match &trace.query {
        Query::Cycle { labels, .. } if !labels.is_empty() => {
            let labels: Vec<_> = labels.iter().map(|label| format!("`{label}`")).collect();
            needs.push(format!("passes through {}", listed(&labels, LISTED)));
        }
        _ if acceptance.needs_step => needs.push("has a step of the model".into()),
        _ => {}
    }
    match acceptance.kind {
        CycleKind::Zeno => needs.push("takes less than one time unit in all".into()),
        CycleKind::AnyTime => {}
        CycleKind::Divergent | CycleKind::Pump => needs.push("has a “tick”".into()),
    }
    format!("that {}", listed(&needs, needs.len()))
}

/// The first sentence's addition.
pub fn goal(trace: &Trace, acceptance: &Acceptance) -> String {
    let tick = if acceptance.kind.takes_time() { ", which shows that time passes" } else { "" };
    format!("It looks for a cycle {}{tick}.", requirement(trace, acceptance))
}

pub fn found(trace: &Trace, verdict: &str) -> String {
    let (acceptance, component) = trace.acceptance().zip(trace.component.as_ref()).expect("the search found a cycle");
    let nodes: Vec<_> = component.nodes.iter().map(|&node| number(node).to_string()).collect();
    let place = match nodes.as_slice() {
        [only] => format!("Node {only} leads back to itself, by"),
        _ => format!("Nodes {} lead to each other. Among them is", listed(&nodes, LISTED)),
    };
    let conclusion = match (component.has_run, acceptance.has_cheap_tick()) {
        (true, _) => format!("A run can go round it for ever, so {verdict}."),
        (false, true) => "But each lap may have to be shorter than the last, so that time stays bounded. So this cycle does not decide the check.".into(),
        (false, false) => "But no run that goes round it for ever was found, so this cycle does not decide the check.".into(),
    };
    format!("{place} a cycle {}. {conclusion}", requirement(trace, acceptance))
}

pub fn not_found(trace: &Trace, acceptance: &Acceptance) -> String {
    // A cycle with a tick is of no use if a clock that it bounds is never reset, or a prediction is never kept.
    format!("The waiting list is empty, and no run can keep going round a cycle {}", requirement(trace, acceptance))
}
