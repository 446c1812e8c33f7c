//! Each answer in words.

mod bounds;
mod endless;
mod paths;
mod stuck;

pub use self::bounds::bound;
pub use self::endless::repetition;
pub use self::stuck::standstill;
use super::narrate::{Moment, Narrator};
use super::report::{PathKind, Run, Stats};
use super::values::{clock_value, int_value, number};
use crate::model::{Check, ClockKind, Condition, EventId, Model, Purpose, Quantifier, Stuck, Subject, Term};
use crate::run::{Value, Witness};
use crate::small_module::sort;
use crate::spec::{Query, sought};

/// Facts that one sentence lists before it only counts the rest.
const MAX_FACTS: usize = 4;

/// Characters of a condition that a sentence quotes.
const MAX_QUOTED: usize = 70;

/// A condition. A long one is cut short, after a connective if it has one.
pub fn brief(model: &Model, condition: &Condition) -> String {
    let text = model.printer().condition(condition);
    let Some((limit, _)) = text.char_indices().nth(MAX_QUOTED) else { return text };
    let after_connective = text[..limit].rfind(['∧', '∨']).map(|at| at + '∧'.len_utf8());
    format!("{} …", &text[..after_connective.unwrap_or(limit)])
}

/// A condition in backticks, if it is short enough to be quoted whole.
fn in_full(model: &Model, condition: &Condition) -> Option<String> {
    Some(brief(model, condition)).filter(|text| !text.ends_with('…')).map(|text| format!("`{text}`"))
}

pub fn plural(count: u64, noun: &str) -> String {
    let digits = count.to_string().into_bytes();
    let groups: Vec<_> = digits.rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{} {noun}{}", groups.join(","), if count == 1 { "" } else { "s" })
}

pub fn list(mut items: Vec<String>, conjunction: &str) -> String {
    if items.len() > MAX_FACTS {
        let rest = items.drain(MAX_FACTS - 1..).count();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub fn events(model: &Model, events: &[EventId]) -> String {
    list(events.iter().map(|&event| format!("`{}`", model.events[event].name)).collect(), "or")
}

fn labels(labels: &[String]) -> String {
    list(labels.iter().map(|label| format!("`{label}`")).collect(), "and")
}

/// What the check looks for, if that is just a deadlock or a timelock, as for `never deadlock` and `A[] not deadlock`.
fn sought_stuck(check: &Check) -> Option<Stuck> {
    let Subject::States(condition) = &check.subject else { return None };
    if let Condition::Stuck(stuck, _) = sought(check, condition) { Some(stuck) } else { None }
}

pub fn unreachable(model: &Model, query: &Query, stats: Stats) -> String {
    let check = match query {
        Query::Check(index) => &model.checks[*index],
        Query::Labels(wanted) => return format!("Unreachable: no run ends with {}.", labels(wanted)),
        Query::Cycle { labels, .. } => return format!("Unreachable: no run {}.", endless::recurring(labels)),
        _ => {
            let (states, zones) = (plural(stats.discrete, "discrete state"), plural(stats.stored, "zone"));
            return format!("Explored in full: {states} in {zones}.");
        }
    };
    let always = check.quantifier == Quantifier::Always;
    let finding = match &check.subject {
        _ if sought_stuck(check) == Some(Stuck::Deadlock) => {
            "in every state some step is possible, now or after a delay".into()
        }
        _ if sought_stuck(check) == Some(Stuck::Timelock) => "wherever time cannot go on, some step is possible".into(),
        Subject::States(_) if always => "it is true in every state that a run gets to".into(),
        Subject::States(condition) => {
            let verb =
                if model.prediction().is_none() && model.finally == Condition::TRUE { "gets to" } else { "ends in" };
            format!(
                "no run {verb} {}",
                in_full(model, condition).map_or("such a state".into(), |it| format!("a state with {it}"))
            )
        }
        Subject::Events(on, _) if always => format!("it is true at every {}", events(model, on)),
        Subject::Events(on, Condition::Constant(true)) => format!("{} never happens", events(model, on)),
        Subject::Events(on, condition) => {
            let when = in_full(model, condition).map_or("in such a state".into(), |it| format!("with {it}"));
            format!("{} never happens {when}", events(model, on))
        }
        Subject::Automaton(_) if always => "the automaton accepts every word of the model".into(),
        Subject::Automaton(_) => "the automaton accepts no word of the model".to_owned(),
        Subject::Runs(claim) => endless::holds(model, claim),
        Subject::Paths { trigger, response } => paths::none(model, check.quantifier, trigger.as_ref(), response),
        Subject::Refused(_) => unreachable!("a query that is refused has no answer"),
        Subject::Zeno => "infinitely many steps always take infinite time".into(),
        Subject::Bound(measure) => return bounds::no_value(model, measure),
    };
    format!("{}: {finding}.", if check.quantifier == Quantifier::Reach { "Fails" } else { "Holds" })
}

pub fn labels_reached(query: &Query, run: &Run) -> String {
    match query {
        Query::Labels(wanted) => format!("Reachable: a run ends with {} {}.", labels(wanted), when(run)),
        Query::Cycle { labels, .. } => format!("Reachable: a run {}; {}.", endless::recurring(labels), repetition(run)),
        _ => String::new(),
    }
}

pub fn decided(
    check: &Check,
    narrator: &Narrator,
    witness: &Witness,
    moment: &Moment,
    run: &Run,
    path: Option<PathKind>,
) -> String {
    let verdict = if check.quantifier == Quantifier::Reach { "Holds" } else { "Fails" };
    let finding = match &check.subject {
        Subject::States(_) => {
            let mut facts = facts(narrator, moment);
            if let Some(stuck) = &run.stuck {
                return format!("{verdict}: {}, {}", when(run), stuck.summary);
            }
            if facts.is_empty() {
                facts.push(format!("a run ends with {}", locations(run)));
            }
            format!("{} {}", list(facts, "and"), when(run))
        }
        Subject::Runs(claim) => endless::fails(narrator.model(), claim, moment),
        Subject::Zeno => "infinitely many steps fit into a finite time".into(),
        Subject::Paths { trigger, response } => {
            return paths::found(narrator, check.quantifier, trigger.as_ref(), response, moment, run, path);
        }
        Subject::Bound(_) | Subject::Refused(_) => unreachable!("it neither holds nor fails"),
        Subject::Events(..) => occurrence(narrator, witness, moment),
        Subject::Automaton(_) => {
            let verb = if check.quantifier == Quantifier::Always { "rejects" } else { "accepts" };
            let letters = run.steps.iter().filter(|step| step.edges[0].event.is_some()).count();
            match letters {
                0 => format!("the automaton {verb} the empty word, which the model has"),
                _ => format!("the automaton {verb} a word of the model with {}", plural(letters as u64, "event")),
            }
        }
    };
    let sequel = run.repetition.as_ref().map_or(String::new(), |_| format!("; {}", repetition(run)));
    format!("{verdict}: {finding}{sequel}.")
}

/// When a run meets the fault that it leads to.
pub fn fault_moment(run: &Run, before_step: bool) -> String {
    if before_step {
        format!("This happens in step {} of a run, at time {}", run.steps.len() + 1, run.duration)
    } else {
        format!("This happens {}", when(run))
    }
}

pub fn when(run: &Run) -> String {
    match run.steps.len() {
        0 if run.duration == "0" => "at the start".into(),
        0 => format!("at time {}", run.duration),
        steps => format!("at time {}, after {}", run.duration, plural(steps as u64, "step")),
    }
}

/// Where the processes are at the end of the run.
pub fn locations(run: &Run) -> String {
    list(run.end.locations.iter().map(|(process, location)| format!("`{process}` in `{location}`")).collect(), "and")
}

/// The locations and values that the condition reads, apart from the event clocks of a step.
fn facts(narrator: &Narrator, moment: &Moment) -> Vec<String> {
    let (model, state) = (narrator.model(), &moment.state);
    // The locations that it names and that are occupied say the most; failing those, where its processes are.
    let (mut named, mut mentioned) = (Vec::new(), Vec::new());
    let mut note = |leaf: &Condition| {
        if let Condition::At(process, location) = leaf {
            if state.locations[*process] == *location { &mut named } else { &mut mentioned }.push(*process);
        }
    };
    moment.condition.for_each_leaf(&mut note);
    // A location also counts as a number, as in `P.cs + Q.cs == 2`.
    moment.condition.for_each_term(&mut |term| {
        if let Term::If { condition, .. } = term {
            condition.for_each_leaf(&mut note);
        }
    });
    let mut processes = if named.is_empty() { mentioned } else { named };
    sort(&mut processes);
    processes.dedup();
    let locations = processes.into_iter().map(|id| {
        let process = &model.processes[id];
        format!("`{}` is in `{}`", process.name, process.locations[state.locations[id]].name)
    });
    let ints = narrator.ints_read(moment).into_iter().map(|id| int_value(model, id, state));
    let clocks = narrator.clocks_read(moment).into_iter();
    let clocks = clocks.filter(|&id| moment.step.is_none() || !matches!(model.clocks[id].purpose, Purpose::Event(_)));
    locations.chain(ints).chain(clocks.map(|id| clock_value(model, id, state))).collect()
}

/// What the event clocks say about the occurrence that decided an `on` check.
fn occurrence(narrator: &Narrator, witness: &Witness, moment: &Moment) -> String {
    let model = narrator.model();
    let port = moment.step.and_then(|step| witness.steps[step].edges.last()?.get(model).port);
    let this = port.map_or("", |port| &model.events[port.event].name);
    let duration = witness.duration;
    let mut findings = Vec::new();
    for id in narrator.clocks_read(moment) {
        let Purpose::Event(event) = model.clocks[id].purpose else { continue };
        let (other, value) = (&model.events[event].name, narrator.clock(&moment.state, id));
        let gap = if value == Value::ZERO { "with no delay".into() } else { number(value) };
        let [next, previous] = ["the next ", "the previous "].map(|word| if other == this { word } else { "" });
        findings.push(match (model.clocks[id].kind, value) {
            (ClockKind::Future, Value::Infinity) if witness.repetition.is_some() => {
                format!("no `{other}` ever follows the `{this}` at time {}", number(Value::Finite(moment.time)))
            }
            (ClockKind::Future, Value::Infinity) if duration == moment.time => format!("no `{other}` follows `{this}`"),
            (ClockKind::Future, Value::Infinity) => {
                format!("no `{other}` comes within {} of `{this}`", number(Value::Finite(duration - moment.time)))
            }
            (ClockKind::Future, _) => format!("{next}`{other}` comes {gap} after `{this}`"),
            (ClockKind::History, Value::Infinity) => format!("`{this}` comes with no `{other}` before it"),
            (ClockKind::History, _) => format!("`{this}` comes {gap} after {previous}`{other}`"),
        });
    }
    if findings.is_empty() {
        findings.push(format!("`{this}` happens at time {}", number(Value::Finite(moment.time))));
    }
    let facts = facts(narrator, moment);
    let circumstances = if facts.is_empty() { String::new() } else { format!(", while {}", list(facts, "and")) };
    list(findings, "and") + &circumstances
}
