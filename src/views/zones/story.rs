//! One sentence for each step of the search.

use super::cycles;
use super::stages::{Stages, obstacle};
use super::trace::{Arrival, SuccessorKind, Trace, TraceEntry};
use super::wording::{Wording, counted, listed};
use crate::api::{Order, Pruning};
use crate::graph::{self, Ending, Exceeded, FinalGuard, Op, Path, StateRef, StepResult, SymbolicState, ZoneGraph};
use crate::model::{Presence, Purpose};
use crate::search::{End, NodeId, Origin};
use crate::slices::{Meter, finish};
use crate::spec::Query;
use crate::views::observer_step::ObserverStep;
use crate::zone::{Atom, Dbm};

/// The ways through a final guard among which its most telling failure is looked for.
const MAX_BRANCHES: usize = 64;

/// People count nodes from 1.
pub fn number(node: NodeId) -> u32 {
    node + 1
}

pub fn sentence(trace: &Trace, at: usize) -> String {
    match trace.entries[at] {
        TraceEntry::Popped(node) => popped(trace, node),
        TraceEntry::FinalGuardFails(node) => {
            let state = trace.state(Some(node));
            let why = unfinished(trace.wording(), &state.key, &state.zone);
            format!("Node {} has {}, but no run may end there: {why}.", number(node), sought(trace))
        }
        TraceEntry::Successor(origin, kind) => successor(trace, at, origin, kind),
        TraceEntry::End(end) => ending(trace, end),
        TraceEntry::Cut(limit) => {
            format!("This view stops here, at its limit on {limit}. The search has not ended, so it has no answer yet.")
        }
    }
}

fn popped(trace: &Trace, node: NodeId) -> String {
    let which = if trace.options.order == Order::Dfs { "is the newest that waits" } else { "has waited longest" };
    let taken = format!("Node {} {which}, so it moves to the passed list.", number(node));
    let (history, children) = (trace.history(node), trace.children(Some(node)));
    // Only a later pop, or the end of the list, shows that all of its successors are known.
    let known =
        matches!(trace.entries.get(children.end), Some(TraceEntry::Popped(_) | TraceEntry::End(End::Exhausted)));
    // The observer of a search for a cycle rules out the steps that bring what the check waits for.
    let is_observed = trace.acceptance().is_some() && matches!(trace.query, Query::Check(_) | Query::InfinitePath(_));
    let culprit = match (is_observed, trace.wording().integers(&trace.state(Some(node)).key).next()) {
        (false, _) => "Tests on integers rule out",
        (true, None) => "The conditions of the check rule out",
        (true, Some(_)) => "The check or tests on integers rule out",
    };
    let disabled = match history.disabled {
        0 => String::new(),
        count => format!(" {culprit} {}.", counted(count, if children.is_empty() { "move" } else { "other move" })),
    };
    match children.len() {
        _ if !known => taken,
        0 => format!("{taken} It has no move to try.{disabled}"),
        count => format!("{taken} It has {} to try.{disabled}", counted(count, "move")),
    }
}

/// What the search looks for in a node.
fn sought(trace: &Trace) -> &'static str {
    match trace.finding_proves {
        _ if trace.path.is_some() => "a timelock that decides the check",
        Some(true) => "a state that the check asks for",
        Some(false) => "a state that breaks the check",
        None if trace.is_of_bound() => "a state to measure in",
        None => "all the labels",
    }
}

pub fn emptiness(trace: &Trace, Arrival { before, hop, .. }: &Arrival) -> String {
    Stages::new(trace.wording(), &before.key, &hop.edges, &hop.ops).failure(&before.zone)
}

fn subject(trace: &Trace, origin: Origin, arrival: &Arrival) -> String {
    let Some(parent) = origin.parent.map(number) else { return "The start".into() };
    match ObserverStep::of(&trace.system.problem, &arrival.hop.edges) {
        Some(own) => format!("In node {parent}, the observer {} (“{}”). That", own.meaning(), own.label()),
        None => format!("From node {parent}, {}", trace.wording().step(&arrival.hop.edges)),
    }
}

fn successor(trace: &Trace, at: usize, origin: Origin, kind: SuccessorKind) -> String {
    let arrival = trace.arrival(origin);
    let subject = subject(trace, origin, &arrival);
    match kind {
        SuccessorKind::Empty => format!("{subject} gives an empty zone: {}.", emptiness(trace, &arrival)),
        SuccessorKind::Covered(by) => {
            let (own, other, by) = (&arrival.after.zone, &trace.state(Some(by)).zone, number(by));
            let how = match (other.includes(own), own.includes(other), trace.acceptance().is_some()) {
                (true, true, _) => "has the same zone",
                (_, _, true) => "allows exactly the same steps",
                (true, false, _) => "has a larger zone",
                (false, ..) => "allows all the same steps",
            };
            match trace.acceptance() {
                Some(_) => format!("{subject} gives a zone that is merged with node {by}, which {how}."),
                None => format!("{subject} gives a zone that is covered by node {by}, which {how}. It is dropped."),
            }
        }
        SuccessorKind::New(node) => {
            let olds = trace.nodes_where(&|history| history.removed == at);
            let olds: Vec<_> = olds.into_iter().map(|old| number(old).to_string()).collect();
            let covers = match olds.len() {
                0 => String::new(),
                1 => format!(" It covers node {}, which is dropped.", olds[0]),
                _ => format!(" It covers nodes {}, which are dropped.", listed(&olds, 5)),
            };
            match origin.parent {
                None if node == 0 => {
                    let goal = trace.acceptance().map(|acceptance| format!(" {}", cycles::goal(trace, acceptance)));
                    format!(
                        "The search starts with node 1 on the waiting list: where the model starts, with every wait that is allowed there.{}",
                        goal.unwrap_or_default()
                    )
                }
                _ => format!("{subject} gives the new node {}, which joins the waiting list.{covers}", number(node)),
            }
        }
    }
}

fn ending(trace: &Trace, end: End) -> String {
    let (visited, kept) = (
        trace.nodes_where(&|history| history.popped < trace.entries.len()),
        trace.nodes_where(&|history| history.removed >= trace.entries.len()),
    );
    let waiting = if kept.len() > visited.len() { ", with those that still wait" } else { "" };
    let (visited, kept) = (counted(visited.len(), "node"), counted(kept.len(), "node"));
    let counts = format!("The search visited {visited} and kept {kept}{waiting}.");
    let verdict = |found: bool| match trace.finding_proves {
        Some(_) if trace.path.is_some() && !found => "this search does not decide the check",
        Some(proves) if proves == found => "the check holds",
        Some(_) => "the check fails",
        None if trace.is_of_bound() && found => "there is a value to measure",
        None if trace.is_of_bound() => "there is no value to measure",
        None if trace.acceptance().is_some() && found => "the answer is yes",
        None if trace.acceptance().is_some() => "the answer is no",
        None if found => "the labels are reachable",
        None => "the labels are unreachable",
    };
    let model = trace.system.model();
    match end {
        End::Exhausted if trace.query == Query::Explore => {
            format!("The waiting list is empty: this is the whole zone graph. {counts}")
        }
        End::Exhausted => match trace.acceptance() {
            Some(acceptance) => format!("{}, so {}. {counts}", cycles::not_found(trace, acceptance), verdict(false)),
            None => {
                let is_unfinished = |entry: &TraceEntry| matches!(entry, TraceEntry::FinalGuardFails(_));
                let proviso = if trace.entries.iter().any(is_unfinished) { " where a run may end" } else { "" };
                format!(
                    "The waiting list is empty and no node has {}{proviso}, so {}. {counts}",
                    sought(trace),
                    verdict(false)
                )
            }
        },
        End::Cycle => format!("{} {counts}", cycles::found(trace, verdict(true))),
        End::Finding(node) => {
            let state = trace.state(Some(node));
            let mut path = Path::new(&trace.system, Some(SymbolicState::clone(&state)));
            match finish(path.conclude(&mut Meter::default())).map(|hop| hop.ending) {
                Some(Ending::Fault(fault)) => {
                    format!("Testing node {} meets an error: {}.", number(node), fault.kind.describe(model))
                }
                _ if trace.path.is_some() => {
                    format!(
                        "In node {} a path can end with time stuck and no step possible, so {}. {counts}",
                        number(node),
                        verdict(true)
                    )
                }
                _ => format!("Node {} has {}, so {}. {counts}", number(node), sought(trace), verdict(true)),
            }
        }
        End::Fault(origin) => {
            let arrival = trace.arrival(origin);
            let error =
                if let Ending::Fault(fault) = &arrival.hop.ending { fault.kind.describe(model) } else { String::new() };
            format!("{} meets an error of the model: {error}.", subject(trace, origin, &arrival))
        }
        End::NodeLimit => format!("The search stops at its limit on nodes, so the answer is unknown. {counts}"),
        End::Exceeded(Exceeded::Cases) => {
            "The guards of one step have too many alternatives to try. The search stops, and the answer is unknown."
                .into()
        }
        End::Exceeded(_) => {
            "A number in a zone grows too large to store. The search stops, and the answer is unknown.".into()
        }
    }
}

/// Why no run may end in a zone that meets the target.
pub fn unfinished(wording: Wording, key: &[u64], zone: &Dbm<i64>) -> String {
    let system = wording.system;
    let mut furthest = Vec::new();
    // The zones of `deadlock` are the search's own, so such a target is not run again here.
    if system.problem.target.mention_of_stuck().is_none() {
        let mut graph = ZoneGraph::with_explicit_delays(system, zone.clone(), wording.scale);
        graph.target_parts(StateRef::new(key, zone), FinalGuard::Tested);
        for _ in 0..MAX_BRANCHES {
            if graph.next(&mut Meter::default()) == Ok(Some(StepResult::Empty))
                && graph.taken().count() > furthest.len()
            {
                furthest = graph.taken().collect();
            }
        }
    }
    let Some(Op::Constrain(atom)) = furthest.pop().map(|last| last.op) else {
        return "the condition after `finally` is false there".into();
    };
    let fact = obstacle(wording, graph::apply(system, zone, &furthest).as_ref().unwrap_or(zone), atom);
    match wording.clock(atom.plus.max(atom.minus)).purpose {
        Purpose::Event(event) if atom == Atom::undefined(atom.plus, true) => {
            format!("`{}` is still owed, as `{fact}`", wording.model().events[event].name)
        }
        _ if wording.clock(atom.plus.max(atom.minus)).presence == Presence::Observer => {
            format!("the run must go on for longer to prove it, as `{fact}`")
        }
        _ => format!("it needs `{}`, but `{fact}`", wording.atom(atom)),
    }
}

/// What the reader should know about this search as a whole.
pub fn caveat(trace: &Trace, at: usize) -> Option<&'static str> {
    if trace.is_of_bound() && (at == 0 || (trace.has_ended() && at + 1 == trace.len())) {
        return Some(
            "This search only finds out whether there is anything to measure. Further searches, not drawn here, find the number.",
        );
    }
    if trace.path.is_some() && (at == 0 || (trace.is_exhausted() && at + 1 == trace.len())) {
        return Some(
            "This query takes three searches, one for each way in which a path can go on or end. “Look for” picks one.",
        );
    }
    if trace.options.pruning == Pruning::Simulation && trace.analysis.diverges.is_some() {
        return Some(
            "This model has too many different clock tests for simulation, so the search prunes by inclusion.",
        );
    }
    trace
        .is_pruning_weakened()
        .then_some("There are too many tests on differences of clocks to try them all, so the search may keep a node that is covered.")
}
