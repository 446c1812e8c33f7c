//! What follows `check`. It is in the zonelab language, whatever the format of the model.

use super::{clock_name, condition, event_name, instances_own_cells, joined, sum, term, zl};
use crate::model::{
    Case, Dialect, Event, Extreme, Kind, Liveness, Measure, Model, Quantifier, Quantity, Subject, Summand,
};

pub fn claim(case: &Case) -> String {
    // An automaton watches a channel like an event.
    let events = vec![Event::default(); case.model.events.len()];
    let template = case.model.template.clone().filter(|_| instances_own_cells(&case.model));
    let model = &Model { dialect: Dialect::Zl, events, template, ..case.model.clone() };
    let quantifier = match case.quantifier {
        Quantifier::Reach => "reach",
        Quantifier::Never => "never",
        Quantifier::Always => "always",
    };
    match &case.subject {
        Subject::States(it) => format!("{quantifier} {}", condition(model, it)),
        Subject::Events(events, it) | Subject::EndlessEvents(events, it) => {
            format!("{quantifier} {}{}", on(model, events), condition(model, it))
        }
        Subject::Automaton(automaton) => {
            let own = model.clocks.iter().position(|&kind| kind == Kind::Observer);
            let declaration = own.map(|clock| format!("  clock {}\n", clock_name(model, clock))).unwrap_or_default();
            format!("{quantifier} automaton {{\n{declaration}{}\n}}", zl::body(model, automaton))
        }
        Subject::Runs(claim) => liveness(model, claim),
        Subject::Zeno => format!("{quantifier} zeno"),
        Subject::Bound(measure) => bound(model, measure),
        Subject::Paths { .. } => unreachable!("only a query asks about maximal paths"),
        Subject::Cycle { .. } => unreachable!("labels ask for a cycle"),
    }
}

fn on(model: &Model, events: &[usize]) -> String {
    if events.is_empty() {
        String::new()
    } else {
        format!("on {}: ", joined(events, ", ", |&event| event_name(model, event)))
    }
}

fn liveness(model: &Model, claim: &Liveness) -> String {
    match claim {
        Liveness::Response { trigger, response, deadline } => {
            let start = trigger.as_ref().map_or("eventually".into(), |it| format!("{} leads to", condition(model, it)));
            let end = deadline.map(|time| format!(" within {}", time * model.stretch)).unwrap_or_default();
            format!("{start} {}{end}", condition(model, response))
        }
        Liveness::Recurrence(it) => format!("always eventually {}", condition(model, it)),
        Liveness::Persistence(it) => format!("eventually always {}", condition(model, it)),
    }
}

fn bound(model: &Model, measure: &Measure) -> String {
    let extreme = if measure.extreme == Extreme::Max { "max" } else { "min" };
    let quantity = match measure.quantity {
        Quantity::Integer(ref it) => term(model, it),
        Quantity::Clock { clock, .. } if model.clocks[clock] == Kind::Observer => "time".into(),
        Quantity::Clock { clock, negated } => sum(model, &[Summand { negated, ..Summand::clock(clock) }]),
    };
    let when = if measure.condition.is_true() {
        String::new()
    } else {
        format!(" when {}", condition(model, &measure.condition))
    };
    format!("{extreme} {}{quantity}{when}", on(model, &measure.events))
}
